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

# Each web is cut into strips, and each strip's breadth is this many steps of the profile.
STRIPS = 8
STEPS_IN_STRIP = 5
# This many points of a profile are clear of the backing: always the same, so that nothing jumps.
FREE = 6 * STEPS_IN_STRIP + 1
_REWEIGHTINGS = 6
# Each strip has this many points between its crown and the groin.
_STRIP_ENDS = np.arange(1, STRIPS + 1) * STEPS_IN_STRIP + 1


def _best_lines(
    middle: Floats, loads: Floats, moments: Floats, fitted: Flags, backed: Flags
) -> tuple[Floats, Floats]:
    """Fit a line of thrust to each of several half arches.

    Return the force that crosses each point of `middle`, and its moment about the origin. `loads`
    and their `moments` about the origin are those on each step between the points.

    The line's moment about a point is m + H·y − M₀, where m is that of the loads and y is the
    point's height above the crown. Divided by the force there, it is the line's distance from the
    point. The crown's thrust H and moment M₀ are fitted by least squares, and Lawson's reweighting
    then brings that close to the line that strays least from the `fitted` points: the safest. It
    may rise into the backing, so a `backed` point counts only as far as the line passes below it.
    """
    force = np.zeros(middle.shape)
    force[:, 1:] = loads.cumsum(axis=1)
    moment = np.zeros(fitted.shape)
    moment[:, 1:] = moments.cumsum(axis=1)
    load_moment = moment - cross(middle, force)
    height = middle[..., 1] - middle[:, :1, 1]
    terms = np.stack(
        [np.ones_like(height), height, load_moment, height * height, height * load_moment], axis=1
    )
    vertical_squared = force[..., 1] ** 2
    weight = lawson = fitted.astype(float)
    for _ in range(_REWEIGHTINGS):
        # These are the weighted sums of 1, y, m, y² and y·m, for the normal equations.
        total, y, m, yy, ym = (terms @ weight[..., None]).transpose(1, 0, 2)
        thrust = np.maximum((y * m - total * ym) / np.maximum(total * yy - y * y, 1e-30), 0.0)
        crown_moment = (m + thrust * y) / total
        force_squared = (force[..., 0] + thrust) ** 2 + vertical_squared + 1e-30
        residual = load_moment + thrust * height - crown_moment
        strays = np.where(fitted, residual, np.maximum(residual, 0.0) * backed) ** 2 / force_squared
        strays /= strays.max(axis=1, keepdims=True).clip(1e-30)
        lawson = lawson * (strays + 0.02) ** 0.75
        # A backed point starts with no weight, and gains some once the line passes below it.
        lawson = np.maximum(lawson, 0.1 * backed * strays * lawson.max(axis=1, keepdims=True))
        weight = lawson / force_squared
    force[..., 0] += thrust
    return force, moment - crown_moment - thrust * middle[:, :1, 1]


def _outward_normals(points: Floats) -> Floats:
    """Return the unit normals of half an arch. The first, at the crown, is upright."""
    normals = -right_of(unit(np.gradient(points, axis=0)))
    normals[0] = 0.0, 1.0
    return normals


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
        """Fit the line to `loads` of shape (steps, kinds, 2), which act at the points `at`.

        The first `free` points of `middle` are clear of the backing.
        """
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
        """The unit vector along each joint, from the soffit outwards."""
        return _outward_normals(self.middle)

    @property
    def offset(self) -> Floats:
        """The distance outside the middle at which the line crosses each joint.

        It is NaN where the joint is not in compression.
        """
        normal = cross(self.across, self.force)
        pressing = np.where(normal < -1e-12, normal, np.nan)
        return (self.moment - cross(self.middle, self.force)) / pressing


@dataclass(frozen=True, eq=False)
class CrossVault:
    """One bay of a cross vault, with its sizes in m.

    Its weights and forces are in m³: multiply them by the masonry's unit weight for kN.
    """

    span: float  # Across the nave.
    bay: float  # Along the wall.
    # The web's soffit from crown to springing is given as shares of the half span, and heights.
    profile: Floats
    web: float  # The web's thickness.
    rib: tuple[float, float]  # Width, and depth below the web. Both are 0 in a groin vault.
    raised: float  # How far the crown lies above those of the arches round the bay.
    backing: float  # The height to which solid masonry fills the haunches.
    fill: float  # The height to which loose fill lies on that.
    fill_share: float  # The fill's unit weight over the masonry's.

    @lazy
    def _edges(self) -> Floats:
        """The profile's distances from the crown, as shares of the half span."""
        return self.profile[:, 0]

    @lazy
    def _middles(self) -> Floats:
        """The middle of each step of the profile."""
        return (self.profile[:-1] + self.profile[1:]) / 2

    def _cells(self, across: float, along: float) -> Floats:
        """Return the weights, by row and step, of the web whose strips span `across`.

        Each row ends at the groin, which halves its last cell. Backing and fill are included.
        """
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
        """The weights of the cells of two webs: that across the nave, and that along the wall."""
        return self._cells(self.span, self.bay), self._cells(self.bay, self.span)

    def _rib_line(self, reach: float, raised: float) -> Floats:
        """Return the middle line of a rib together with the web over it."""
        points = pair(self._edges * reach, self.profile[:, 1] + raised * (1 - self._edges))
        return points + _outward_normals(points) * (self.web - self.rib[1]) / 2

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
        """The middles, forces and moments of each web's strips.

        Every strip is run on unloaded to the wall, so that all can be fitted in one array.
        """
        weights = np.concatenate(self.webs).reshape(2 * STRIPS, STEPS_IN_STRIP, -1).sum(axis=1)
        half = np.repeat([self.span / 2, self.bay / 2], STRIPS)[:, None]
        row = np.tile(self._middles[:, 0].reshape(STRIPS, -1).mean(axis=1), 2)[:, None]
        middle = np.stack(
            [self._edges * half, self.profile[:, 1] + self.raised * (1 - row) + self.web / 2],
            axis=-1,
        )
        fitted = np.arange(len(self.profile)) < np.tile(np.minimum(_STRIP_ENDS, FREE), 2)[:, None]
        loads = weights[..., None] * (0.0, -1.0)
        moments = -weights * self._middles[:, 0] * half
        force, moment = _best_lines(middle, loads, moments, fitted, np.zeros_like(fitted))
        return [
            (middle[web], force[web], moment[web]) for web in (slice(STRIPS), slice(STRIPS, None))
        ]

    @lazy
    def strips(self) -> list[list[Slice]]:
        """The strips of each of the two webs, from the shortest to the longest."""
        return [
            [
                Slice(middle[i, :end], self.web, force[i, :end], moment[i, :end])
                for i, end in enumerate(_STRIP_ENDS)
            ]
            for middle, force, moment in self._web_lines
        ]

    @lazy
    def diagonal(self) -> Slice:
        """The diagonal rib, under its own weight and the force of each strip.

        Only the share of a strip's thrust that acts along the rib loads it. What acts across
        the rib stays in the web.
        """
        line = self._diagonal_line
        diagonal = math.hypot(self.span, self.bay)
        middles = (line[:-1] + line[1:]) / 2
        # Each step has three kinds of load: the rib's weight, and one from each web.
        loads = np.zeros((len(middles), 3, 2))
        at = np.repeat(middles[:, None], 3, axis=1)
        loads[:, 0, 1] = -self._rib_weights(line)
        for kind, ((_, forces, moments), cells, across) in enumerate(
            zip(self._web_lines, self.webs, (self.span, self.bay), strict=True), 1
        ):
            ends = np.column_stack([forces[:, -1], moments[:, -1]])
            rows = cells.sum(axis=1).reshape(-1, STEPS_IN_STRIP)
            # A strip's force is shared among its rows in proportion to their weights.
            shares = rows / rows.sum(axis=1, keepdims=True)
            thrust, down, moment = (ends[:, None] * shares[..., None]).reshape(-1, 3).T
            # Each row bears where its line of action is over the groin.
            height = (self._middles[:, 0] * across / 2 * down - moment) / np.maximum(thrust, 1e-12)
            loads[:, kind] = pair(thrust * across / diagonal, down)
            at[:, kind] = pair(
                self._middles[:, 0] * diagonal / 2, np.where(thrust > 1e-12, height, 0.0)
            )
        return Slice.of(line, self.web + self.rib[1], loads, at, FREE)

    @lazy
    def transverse(self) -> Slice | None:
        """Half the breadth of the transverse rib under its own weight. A groin vault has none."""
        if not self.rib[1]:
            return None
        line = self._transverse_line
        loads = pair(np.zeros(len(line) - 1), -self._rib_weights(line) / 2)[:, None]
        return Slice.of(
            line, self.web + self.rib[1], loads, (line[:-1] + line[1:])[:, None] / 2, FREE
        )

    @property
    def misfit(self) -> float:
        """The furthest that any slice's line strays from its middle. At 1 it reaches a face."""
        slices = [self.diagonal, *self.strips[0], *self.strips[1]]
        return max(
            float(np.nan_to_num(np.abs(each.offset[:FREE])).max()) * 2 / each.depth
            for each in slices
        )

    @lazy
    def weights(self) -> Floats:
        """The weight of half the vault over each step of the profile, across the nave."""
        ribs = self._rib_weights(self._diagonal_line) + self._rib_weights(self._transverse_line) / 2
        return np.asarray(2 * (self.webs[0].sum(axis=0) + self.webs[1].sum(axis=1) + ribs))

    @lazy
    def thrust(self) -> float:
        """The horizontal thrust of half the vault, across the nave."""
        diagonal = self.diagonal.force[-1, 0] * self.span / math.hypot(self.span, self.bay)
        return 2 * float(diagonal + (self.transverse.force[-1, 0] if self.transverse else 0.0))

    @lazy
    def entry(self) -> float:
        """The height at which that thrust enters the wall."""
        reach = math.hypot(self.span, self.bay) / 2
        ribs = [(self.diagonal, reach)]
        if self.transverse:
            ribs.append((self.transverse, self.span / 2))
        # Each rib's moment about its springing is resolved into the plane across the nave.
        moments = [(x * rib.force[-1, 1] - rib.moment[-1]) * self.span / 2 / x for rib, x in ribs]
        return 2 * float(sum(moments)) / self.thrust


def shares_of(heights: Floats, backing: float) -> Floats:
    """Return where to sample half an arch, as shares of the way from its crown to its springing.

    `heights` are its heights at even steps. The first FREE samples lie above the `backing`.
    """
    at_backing = float(np.interp(backing, heights[::-1], np.linspace(1, 0, len(heights))))
    last_free = min(max(at_backing, 0.2), 0.96)
    count = _STRIP_ENDS[-1]
    return np.interp(np.arange(count), (0, FREE - 1, count - 1), (0.0, last_free, 1.0))
