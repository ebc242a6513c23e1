"""Slices a cross vault: strips of web bear on the diagonal ribs, and the ribs on the springer.

Both barrels have one profile, stretched to the two sides of the bay, so the groins are straight
on plan. Everything is for one quarter of the bay, per unit of the masonry's unit weight, with
heights from the springing and distances from the crown.
"""

import math
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, cross, length, pair, right_of, unit
from statics.base.lazy import lazy

STRIPS, STEPS_IN_STRIP = 8, 5
# This many points of a profile are clear of the backing: always the same, so that nothing jumps.
FREE = 6 * STEPS_IN_STRIP + 1
_REWEIGHTINGS = 6
_STRIP_ENDS = np.arange(1, STRIPS + 1) * STEPS_IN_STRIP + 1


def _best_lines(
    middle: Floats, loads: Floats, moments: Floats, fitted: Flags, backed: Flags
) -> tuple[Floats, Floats]:
    """For several half arches, the force and moment at each point of their middles.

    The crown's thrust and its height are fitted by least squares. Lawson's reweighting then
    brings that close to the line that strays least from the fitted points: the safest. It may
    rise into the backing, so a backed point counts only as far as the line passes below it.
    """
    force, moment = np.zeros(middle.shape), np.zeros(fitted.shape)
    force[:, 1:], moment[:, 1:] = loads.cumsum(axis=1), moments.cumsum(axis=1)
    left_over, height = moment - cross(middle, force), middle[..., 1] - middle[:, :1, 1]
    terms = np.stack(
        [np.ones_like(height), height, left_over, height * height, height * left_over], axis=1
    )
    down, weight, votes = force[..., 1] ** 2, fitted * 1.0, fitted * 1.0
    for _ in range(_REWEIGHTINGS):
        total, y, m, yy, ym = (terms @ weight[..., None]).transpose(1, 0, 2)
        thrust = np.maximum((y * m - total * ym) / np.maximum(total * yy - y * y, 1e-30), 0.0)
        level = (m + thrust * y) / total
        squared = (force[..., 0] + thrust) ** 2 + down + 1e-30
        off = left_over + thrust * height - level
        strays = np.where(fitted, off, np.maximum(off, 0.0) * backed) ** 2 / squared
        strays /= strays.max(axis=1, keepdims=True).clip(1e-30)
        votes = votes * (strays + 0.02) ** 0.75
        votes = np.maximum(votes, 0.1 * backed * strays * votes.max(axis=1, keepdims=True))
        weight = votes / squared
    force[..., 0] += thrust
    return force, moment - level - thrust * middle[:, :1, 1]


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
        """Loads (steps, kinds, 2) act at `at`. The first `free` points are clear of backing."""
        fitted = np.arange(len(middle))[None] < free
        force, moment = _best_lines(
            middle[None],
            loads.sum(axis=1)[None],
            cross(at, loads).sum(axis=1)[None],
            fitted,
            ~fitted,
        )
        return cls(middle, depth, force[0], moment[0])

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

    @lazy
    def _web_lines(self) -> list[tuple[Floats, Floats, Floats]]:
        """Middles, forces and moments of each web's strips, all run on unloaded to the wall."""
        weights = np.concatenate(self.webs).reshape(2 * STRIPS, STEPS_IN_STRIP, -1).sum(axis=1)
        half = np.repeat([self.span / 2, self.bay / 2], STRIPS)[:, None]
        row = np.tile(self._middles[:, 0].reshape(STRIPS, -1).mean(axis=1), 2)[:, None]
        middle = np.stack(
            [self._edges * half, self.profile[:, 1] + self.raised * (1 - row) + self.web / 2],
            axis=-1,
        )
        fitted = np.arange(len(self.profile)) < np.tile(np.minimum(_STRIP_ENDS, FREE), 2)[:, None]
        loads, moments = weights[..., None] * (0.0, -1.0), -weights * self._middles[:, 0] * half
        force, moment = _best_lines(middle, loads, moments, fitted, np.zeros_like(fitted))
        return [
            (middle[web], force[web], moment[web]) for web in (slice(STRIPS), slice(STRIPS, None))
        ]

    @lazy
    def strips(self) -> list[list[Slice]]:
        """Of each web, from the shortest."""
        return [
            [
                Slice(middle[i, :end], self.web, force[i, :end], moment[i, :end])
                for i, end in enumerate(_STRIP_ENDS)
            ]
            for middle, force, moment in self._web_lines
        ]

    @lazy
    def diagonal(self) -> Slice:
        """Each strip's force goes to the rib; what acts across the rib stays in the web."""
        line, diagonal = self._diagonal_line, math.hypot(self.span, self.bay)
        middles = (line[:-1] + line[1:]) / 2
        loads, at = np.zeros((len(middles), 3, 2)), np.repeat(middles[:, None], 3, axis=1)
        loads[:, 0, 1] = -self._rib_weights(line)
        for kind, ((_, forces, moments), cells, across) in enumerate(
            zip(self._web_lines, self.webs, (self.span, self.bay), strict=True), 1
        ):
            ends = np.column_stack([forces[:, -1], moments[:, -1]])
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
        return Slice.of(line, self.web + self.rib[1], loads, at, FREE)

    @lazy
    def transverse(self) -> Slice | None:
        """Half the breadth of the transverse rib, under its own weight."""
        if not self.rib[1]:
            return None
        line = self._transverse_line
        loads = pair(np.zeros(len(line) - 1), -self._rib_weights(line) / 2)[:, None]
        return Slice.of(
            line, self.web + self.rib[1], loads, (line[:-1] + line[1:])[:, None] / 2, FREE
        )

    @property
    def misfit(self) -> float:
        """The furthest that a slice's line strays, where 1 is the face of the masonry."""
        slices = [self.diagonal, *self.strips[0], *self.strips[1]]
        return max(
            float(np.nan_to_num(np.abs(each.offset[:FREE])).max()) * 2 / each.depth
            for each in slices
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


def shares_of(heights: Floats, backing: float) -> Floats:
    """Where to sample half an arch from its crown, given its heights at even steps."""
    top = min(
        max(float(np.interp(backing, heights[::-1], np.linspace(1, 0, len(heights)))), 0.2), 0.96
    )
    return np.interp(
        np.arange(_STRIP_ENDS[-1]), (0, FREE - 1, _STRIP_ENDS[-1] - 1), (0.0, top, 1.0)
    )
