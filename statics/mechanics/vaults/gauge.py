"""Measures a network against its masonry.

A `need` is the share of its thickness that the web must keep, about its middle, to hold a point.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.base.lazy import lazy
from statics.mechanics.vaults.shell import Shell

# Each edge is checked at these shares of its length.
ALONG_EDGES = np.array([0.25, 0.5, 0.75])


class Hoop(NamedTuple):
    """Iron round a dome, by which the edges of one ring of a network may pull."""

    edges: Flags
    capacity: float
    # The ring must lie within `play` of the iron's height.
    height: float
    play: float


@dataclass(frozen=True, eq=False)
class Gauge:
    """Measures points over fixed places of the plan against the masonry."""

    shell: Shell
    plan: Floats

    @lazy
    def _lift_and_ribs(self) -> tuple[Floats, Floats]:
        return self.shell.lift(self.plan), self.shell.rib_depths(self.plan)

    def needs(self, heights: Floats) -> tuple[Floats, Floats]:
        """What each point needs above the middle and then below it, and the slopes of that in z.

        The top of the backing counts as thinned by as much as the extrados is.
        """
        lift, ribs = self._lift_and_ribs
        offset, slope, half = self.shell.offsets(self.plan, heights - lift)
        above, rising = offset, slope
        if self.shell.backing:
            backed = half + heights - self.shell.backing
            above = np.minimum(offset, backed)
            rising = np.where(backed < offset, 1.0, slope)
        needs = np.array([above, -offset - ribs]) / half
        return needs.ravel(), (np.array([rising, -slope]) / half).ravel()


def crossings(
    shell: Shell, joints: Floats, heights: Floats, outward: Floats, down: Floats
) -> tuple[Floats, Floats]:
    """What reactions need where they cross their joints, outside the middle and then inside it.

    A force (H, −V) from a height h over the joint's middle crosses it at e = h·H / (n·(V, H)), for
    the joint's direction n. The slopes that are returned are in the height, in H and in V.
    """
    level, across, up, half = joints
    pressing = np.maximum(across * down + up * outward, 1e-12)
    offset = (heights - level) * outward / pressing
    slopes = np.array([outward, heights - level - offset * up, -offset * across]) / pressing
    outside, rising = offset, slopes
    if shell.backing:
        backed = half + heights - shell.backing
        outside = np.minimum(offset, backed)
        rising = np.where(backed < offset, np.array([[1.0], [0.0], [0.0]]), slopes)
    return np.append(outside / half, -offset / half), np.hstack([rising / half, -slopes / half])
