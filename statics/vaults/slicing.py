"""Slices a cross vault: strips of web bear on the diagonal ribs, and the ribs on the springer.

Both barrels have one profile, stretched to the two sides of the bay, so the groins are straight
on plan. Everything is for one quarter of the bay, per unit of the masonry's unit weight, with
heights from the springing and distances from the crown.
"""

import math
from dataclasses import dataclass

import numpy as np

from statics.geometry import Floats, cross, length, pair, right_of, unit
from statics.lazy import lazy

STRIPS, STEPS_IN_STRIP = 8, 4


@dataclass(frozen=True, eq=False)
class Slice:
    """Half an arch, from its crown outwards, with the line that fits its middle best."""

    middle: Floats
    depth: float
    # The force that crosses each point of `middle`, and its moment about the origin.
    force: Floats
    moment: Floats

    @classmethod
    def of(cls, middle: Floats, depth: float, loads: Floats, at: Floats, free: int) -> "Slice":
        """Loads (steps, kinds, 2) act at `at`. Only the first `free` points are clear of backing.

        The crown's thrust and its height make the squared moments about those points least.
        """
        force = np.vstack([(0.0, 0.0), loads.sum(axis=1).cumsum(axis=0)])
        moment = np.append(0.0, cross(at, loads).sum(axis=1).cumsum())
        left_over, height = (moment - cross(middle, force))[:free], middle[:free, 1]
        drop = height - height.mean()
        thrust = max(-float(left_over @ drop) / max(float(drop @ drop), 1e-18), 0.0)
        return cls(
            middle,
            depth,
            force + np.array([thrust, 0.0]),
            moment - (left_over + thrust * height).mean(),
        )

    @property
    def across(self) -> Floats:
        """The direction of each joint."""
        ways = -right_of(unit(np.gradient(self.middle, axis=0)))
        ways[0] = 0.0, 1.0
        return ways

    @property
    def offset(self) -> Floats:
        """How far outside the middle the line crosses each joint."""
        normal = cross(self.across, self.force)
        return (self.moment - cross(self.middle, self.force)) / np.where(
            normal < -1e-12, normal, np.nan
        )


@dataclass(frozen=True, eq=False)
class CrossVault:
    span: float
    bay: float
    # The web's soffit from crown to springing: shares of the half span, and heights.
    profile: Floats
    web: float
    rib: tuple[float, float]  # width, and depth below the web; zeros in a groin vault
    raised: float
    backing: float
    fill: float
    fill_share: float  # the fill's unit weight over the masonry's

    @lazy
    def _edges(self) -> Floats:
        return self.profile[:, 0]

    @lazy
    def _middles(self) -> Floats:
        return (self.profile[:-1] + self.profile[1:]) / 2

    @lazy
    def free(self) -> int:
        """How many points of the profile are clear of the backing."""
        return max(3, int((self.profile[:, 1] >= self.backing).sum()))

    def _cells(self, across: float, along: float) -> Floats:
        """Weights (row, step) of the web whose strips span `across`, each row to the groin."""
        run = np.diff(self.profile, axis=0) * (across / 2, 1.0)
        rows = np.diff(self._edges) * math.hypot(along / 2, self.raised)
        height = self._middles[:, 1] + self.raised * (1 - self._middles[:, :1]) + self.web
        over = np.maximum(self.backing - height, 0.0)
        over += self.fill_share * np.maximum(self.fill - np.maximum(height, self.backing), 0.0)
        count = len(rows)
        to_groin = np.tri(count) - np.eye(count) / 2
        return np.asarray(rows[:, None] * (self.web * length(run) + over * run[:, 0]) * to_groin)

    @lazy
    def webs(self) -> tuple[Floats, Floats]:
        """The web that spans the nave, and the one that spans along the wall."""
        return self._cells(self.span, self.bay), self._cells(self.bay, self.span)

    def _rib_line(self, reach: float, raised: float) -> Floats:
        """The middle of a rib together with the web over it."""
        points = pair(self._edges * reach, self.profile[:, 1] + raised * (1 - self._edges))
        outward = -right_of(unit(np.gradient(points, axis=0)))
        outward[0] = 0.0, 1.0
        return points + outward * (self.web - self.rib[1]) / 2

    def _rib_weights(self, line: Floats) -> Floats:
        return length(np.diff(line, axis=0)) * self.rib[0] * self.rib[1]

    @lazy
    def _diagonal_line(self) -> Floats:
        return self._rib_line(math.hypot(self.span, self.bay) / 2, self.raised)

    @lazy
    def _transverse_line(self) -> Floats:
        return self._rib_line(self.span / 2, 0.0)

    def _strips(self, cells: Floats, across: float) -> list[Slice]:
        strips = []
        for first in range(0, len(cells), STEPS_IN_STRIP):
            end = first + STEPS_IN_STRIP
            weights = cells[first:end, :end].sum(axis=0)
            lift = self.raised * (1 - self._edges[first : end + 1].mean()) + self.web / 2
            middle = self.profile[: end + 1] * (across / 2, 1.0) + (0.0, lift)
            loads = pair(np.zeros(end), -weights)[:, None]
            strips.append(
                Slice.of(
                    middle, self.web, loads, (middle[:-1] + middle[1:])[:, None] / 2, self.free
                )
            )
        return strips

    @lazy
    def strips(self) -> tuple[list[Slice], list[Slice]]:
        return self._strips(self.webs[0], self.span), self._strips(self.webs[1], self.bay)

    @lazy
    def diagonal(self) -> Slice:
        """Each strip's force goes to the rib; what acts across the rib stays in the web."""
        line, diagonal = self._diagonal_line, math.hypot(self.span, self.bay)
        middles = (line[:-1] + line[1:]) / 2
        loads, at = np.zeros((len(middles), 3, 2)), np.repeat(middles[:, None], 3, axis=1)
        loads[:, 0, 1] = -self._rib_weights(line)
        for kind, (strips, cells, across) in enumerate(
            zip(self.strips, self.webs, (self.span, self.bay), strict=True), 1
        ):
            ends = np.array([(*strip.force[-1], strip.moment[-1]) for strip in strips])
            rows = cells.sum(axis=1).reshape(-1, STEPS_IN_STRIP)
            thrust, down, moment = (
                (ends[:, None] * (rows / rows.sum(axis=1, keepdims=True))[..., None])
                .reshape(-1, 3)
                .T
            )
            # Each row bears where its line of action is over the groin.
            height = (self._middles[:, 0] * across / 2 * down - moment) / np.maximum(thrust, 1e-12)
            loads[:, kind] = pair(thrust * across / diagonal, down)
            at[:, kind] = pair(
                self._middles[:, 0] * diagonal / 2, np.where(thrust > 1e-12, height, 0.0)
            )
        return Slice.of(line, self.web + self.rib[1], loads, at, self.free)

    @lazy
    def transverse(self) -> Slice | None:
        """Half the breadth of the transverse rib, under its own weight."""
        if not self.rib[1]:
            return None
        line = self._transverse_line
        loads = pair(np.zeros(len(line) - 1), -self._rib_weights(line) / 2)[:, None]
        return Slice.of(
            line, self.web + self.rib[1], loads, (line[:-1] + line[1:])[:, None] / 2, self.free
        )

    @lazy
    def weights(self) -> Floats:
        """Of half the vault, as they lie on plan: between each two edges across the nave."""
        ribs = self._rib_weights(self._diagonal_line) + self._rib_weights(self._transverse_line) / 2
        return np.asarray(2 * (self.webs[0].sum(axis=0) + self.webs[1].sum(axis=1) + ribs))

    @lazy
    def thrust(self) -> float:
        """Of half the vault, across the nave."""
        diagonal = self.diagonal.force[-1, 0] * self.span / math.hypot(self.span, self.bay)
        return 2 * float(diagonal + (self.transverse.force[-1, 0] if self.transverse else 0.0))

    @lazy
    def entry(self) -> float:
        """The height at which that thrust enters the wall."""
        reach = math.hypot(self.span, self.bay) / 2
        ribs = [
            (self.diagonal, reach),
            *([(self.transverse, self.span / 2)] if self.transverse else []),
        ]
        moments = [(x * rib.force[-1, 1] - rib.moment[-1]) * self.span / 2 / x for rib, x in ribs]
        return 2 * float(sum(moments)) / self.thrust
