"""Roofs that stand round an upright axis, in rings of nodes: ribbed domes and spires."""

import functools
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, TypeVar

import numpy as np

from statics.base.fields import Number, Pair
from statics.base.geometry import Floats, Point, segments
from statics.base.handles import tidy
from statics.base.record import replace_unchecked
from statics.parts.framed import Framed, FramedBehaviour
from statics.parts.part import flipped, shifted

CARRIED = Number(
    "Share carried",
    "The share of all its loads that the two walls of this section carry.",
    least=0.0,
    most=1.0,
)


@dataclass(frozen=True, kw_only=True)
class Turned(Framed):
    """A roof round an upright axis. Its foot ring holds its thrust, so walls get the resultant."""

    slow: ClassVar[bool] = True

    origin: Annotated[Point, Pair("Origin", "The middle of its base.", "m")] = (0.0, 0.0)
    carried: Annotated[float, CARRIED] = 1.0
    bay: Annotated[float | None, Number("Bay", "", blank="", listed=False)] = None  # type: ignore[assignment]


TurnedT = TypeVar("TurnedT", bound=Turned)


class TurnedBehaviour(FramedBehaviour[TurnedT]):
    """Edits a roof round an axis, and shares its resultant between the two walls of a section."""

    def uses(self, key: str) -> bool:
        return key != "bay"

    @property
    @abstractmethod
    def meridian(self) -> Floats:
        """The roof's profile as (radius, height) from the top down, in m."""

    @abstractmethod
    def widened(self, radius: float) -> TurnedT:
        """The part stretched sideways so that its base has this radius, in m."""

    @property
    def breadth(self) -> float:
        return 2 * float(self.meridian[-1, 0])

    def on_axis(self, points: Floats) -> Floats:
        """Points in space, moved from the middle of the base to where the part stands."""
        return np.asarray(points + np.array([self.part.origin[0], 0.0, self.part.origin[1]]))

    def slopes(self) -> Floats:
        profile = np.concatenate([self.meridian[::-1] * (-1, 1), self.meridian]) + self.part.origin
        slopes = segments(profile[:-1], profile[1:])
        return np.asarray(slopes[slopes[:, 1, 0] > slopes[:, 0, 0]])

    def anchors(self) -> tuple[Point, ...]:
        half = self.breadth / 2
        return shifted(self.part.origin, (-half, 0.0)), shifted(self.part.origin, (half, 0.0))

    def with_anchors(self, anchors: Sequence[Point]) -> TurnedT:
        (left, y), (right, other) = anchors
        y = other if y == self.part.origin[1] else y  # both ends go with the one that moved
        origin = tidy((left + right) / 2), y
        return replace_unchecked(self.widened(tidy((right - left) / 2)), origin=origin)

    def moved(self, by: Point) -> TurnedT:
        return replace_unchecked(self.part, origin=shifted(self.part.origin, by))

    def mirrored(self, axis: float) -> TurnedT:
        return replace_unchecked(self.part, origin=flipped(self.part.origin, axis))

    def resultant(self, loads: Floats) -> tuple[float, float, float]:
        """The loads' sum to the right and downwards in kN, and their moment in kN·m.

        The moment is about the middle of the base, and is positive if it tips the part right.
        """
        x, z = (self.nodes[:, [0, 2]] - self.part.origin).T
        return (
            float(loads[:, 0].sum()),
            float(-loads[:, 2].sum()),
            float(z @ loads[:, 0] - x @ loads[:, 2]),
        )

    def passed_down(self, loads: Floats) -> Floats:
        across, down, tipping = self.resultant(loads)
        couple = tipping / self.breadth
        whole: Floats = np.array([(across, 2 * couple - down), (across, -2 * couple - down)])
        return whole * self.part.carried / 2


def ring_of(radius: float, height: float, count: int, turn: float = 0.5) -> Floats:
    """A level ring of nodes, anticlockwise. The first is `turn` of a side round from x."""
    ring: Floats = _unit_ring(count, turn) * (radius, radius, height)
    return ring


@functools.lru_cache(maxsize=32)
def _unit_ring(count: int, turn: float) -> Floats:
    """A ring with a radius of 1, at a height of 1."""
    angles = (np.arange(count) + turn) * 2 * np.pi / count
    return np.column_stack([np.cos(angles), np.sin(angles), np.ones(count)])
