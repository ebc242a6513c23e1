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
_REWEIGHTINGS = 5
# Each strip has this many points between its crown and the groin.
_STRIP_ENDS = np.arange(1, STRIPS + 1) * STEPS_IN_STRIP + 1
_POINTS = np.arange(_STRIP_ENDS[-1])
# The share of each cell of a web, by row and step, that lies short of the groin.
_TO_GROIN = np.tri(len(_POINTS) - 1) - np.eye(len(_POINTS) - 1) / 2
# The points that are fitted and those that are backed: in each strip of both webs, then in a rib.
_FITTED = np.array([end > _POINTS for end in np.minimum([*_STRIP_ENDS, *_STRIP_ENDS, FREE], FREE)])
_BACKED = np.vstack([np.zeros_like(_FITTED[1:]), ~_FITTED[-1]])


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
    terms = np.array(
        [np.ones(height.shape), height, load_moment, height * height, height * load_moment]
    ).swapaxes(0, 1)
    horizontal = force[..., 0].copy()
    vertical_squared = force[..., 1] ** 2 + 1e-30
    # A residual counts between these bounds.
    least = np.where(fitted, -np.inf, 0.0)
    most = np.where(fitted | backed, np.inf, 0.0)
    gain = 0.1 * backed

    def fit(weight: Floats) -> tuple[Floats, Floats]:
        """The crown's thrust and moment, by least squares with these weights."""
        # These are the weighted sums of 1, y, m, y² and y·m, for the normal equations.
        total, y, m, yy, ym = (terms @ weight[..., None]).swapaxes(0, 1)
        thrust = np.maximum((y * m - total * ym) / np.maximum(total * yy - y * y, 1e-30), 0.0)
        return thrust, (m + thrust * y) / total

    lawson = fitted.astype(float)
    thrust, crown_moment = fit(lawson)
    for _ in range(_REWEIGHTINGS):
        force_squared = (horizontal + thrust) ** 2 + vertical_squared
        residual = load_moment + thrust * height - crown_moment
        strays = np.minimum(np.maximum(residual, least), most) ** 2 / force_squared
        strays /= strays.max(axis=1, keepdims=True, initial=1e-30)
        lawson *= (strays + 0.02) ** 0.75
        # A backed point starts with no weight, and gains some once the line passes below it.
        lawson = np.maximum(lawson, gain * strays * lawson.max(axis=1, keepdims=True))
        thrust, crown_moment = fit(lawson / force_squared)
    force[..., 0] += thrust
    return force, moment - crown_moment - thrust * middle[:, :1, 1]


def _outward_normals(points: Floats) -> Floats:
    """Return the unit normals of half an arch. The first, at the crown, is upright."""
    ahead = np.concatenate([points[1:], points[-1:]])
    behind = np.concatenate([points[:1], points[:-1]])
    normals = right_of(unit(behind - ahead))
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
    doming: float = 0.0  # The camber of the ridges. It lifts the web out of the backing.
    plaster: float = 0.0  # As a thickness of masonry.
    boss: float = 0.0
    ridge: float = 0.0  # For each m of the ridges.
    wall_ribs: bool = False

    @lazy
    def _edges(self) -> Floats:
        """The profile's distances from the crown, as shares of the half span."""
        return self.profile[:, 0]

    @lazy
    def _middles(self) -> Floats:
        """The middle of each step of the profile."""
        return (self.profile[:-1] + self.profile[1:]) / 2

    @lazy
    def _cover(self) -> Floats:
        """The backing and the fill over each cell of a web, as a depth of masonry."""
        height = self._middles[:, 1] + self.raised * (1 - self._middles[:, :1]) + self.web
        if self.doming:
            aside, out = self._middles[:, 0], self._middles[:, :1]
            height += (
                4 * self.doming * np.maximum(out - aside, 0.0) * (1 - out) / (1 - aside + 1e-9)
            )
        backing = np.maximum(self.backing - height, 0.0)
        fill = np.maximum(self.fill - np.maximum(height, self.backing), 0.0)
        return backing + self.fill_share * fill

    def _cells(self, across: float, along: float) -> Floats:
        """Return the weights, by row and step, of the web whose strips span `across`.

        Each row ends at the groin, which halves its last cell. Backing and fill are included.
        """
        steps = self.profile[1:] - self.profile[:-1]
        run = steps * (across / 2, 1.0)
        rows = steps[:, 0] * math.hypot(along / 2, self.raised)
        widths = length(run)
        if self.doming:
            aside, out = self._middles[:, 0], self._middles[:, :1]
            slope = 8 * self.doming / along * (1 + aside - 2 * out) / (1 - aside + 1e-9)
            widths = np.hypot(widths, run[:, 0] * slope * (_TO_GROIN > 0))
        web = (self.web + self.plaster) * widths
        cells = rows[:, None] * (web + self._cover * run[:, 0]) * _TO_GROIN
        cells[:, 0] += self.ridge / 2 * steps[:, 0] * along / 2
        return np.asarray(cells)

    @lazy
    def webs(self) -> tuple[Floats, Floats]:
        """The weights of the cells of two webs: that across the nave, and that along the wall."""
        return self._cells(self.span, self.bay), self._cells(self.bay, self.span)

    def _rib_line(self, reach: float, raised: float) -> Floats:
        """Return the middle line of a rib together with the web over it."""
        points = pair(self._edges * reach, self.profile[:, 1] + raised * (1 - self._edges))
        return points + _outward_normals(points) * (self.web - self.rib[1]) / 2

    def _rib_weights(self, line: Floats) -> Floats:
        return length(line[1:] - line[:-1]) * self.rib[0] * self.rib[1]

    @lazy
    def _diagonal_line(self) -> Floats:
        return self._rib_line(math.hypot(self.span, self.bay) / 2, self.raised)

    @lazy
    def _diagonal_weights(self) -> Floats:
        """The weight of each step of half a diagonal rib, with a quarter of the boss."""
        weights = self._rib_weights(self._diagonal_line)
        weights[0] += self.boss / 4
        return weights

    @lazy
    def _transverse_line(self) -> Floats:
        return self._rib_line(self.span / 2, 0.0)

    @lazy
    def _first_lines(self) -> tuple[Floats, Floats, Floats]:
        """The middles, forces and moments of the slices that carry no others.

        They are the strips of each web, and last the transverse rib. Every strip is run on
        unloaded to the wall, so that all can be fitted in one array.
        """
        rib = self._transverse_line
        half = np.array([self.span / 2, self.bay / 2]).repeat(STRIPS)[:, None]
        row = self._middles[:, 0].reshape(STRIPS, -1).sum(axis=1) / STEPS_IN_STRIP
        lift = self.raised * (1 - np.concatenate([row, row]))[:, None]
        middle = np.empty((*_FITTED.shape, 2))
        middle[:-1, :, 0] = self._edges * half
        middle[:-1, :, 1] = self.profile[:, 1] + lift + self.web / 2
        middle[-1] = rib
        weights = np.concatenate(self.webs).reshape(2 * STRIPS, STEPS_IN_STRIP, -1).sum(axis=1)
        loads = np.zeros((len(middle), len(rib) - 1, 2))
        loads[:-1, :, 1] = -weights
        loads[-1, :, 1] = -self._rib_weights(rib) / 2
        moments = loads[..., 1] * (middle[:, :-1, 0] + middle[:, 1:, 0]) / 2
        return middle, *_best_lines(middle, loads, moments, _FITTED, _BACKED)

    @property
    def _web_lines(self) -> list[tuple[Floats, Floats, Floats]]:
        """The middles, forces and moments of each web's strips."""
        middle, force, moment = self._first_lines
        webs = slice(STRIPS), slice(STRIPS, -1)
        return [(middle[web], force[web], moment[web]) for web in webs]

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
        loads[:, 0, 1] = -self._diagonal_weights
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
        middle, force, moment = self._first_lines
        return Slice(middle[-1], self.web + self.rib[1], force[-1], moment[-1])

    @lazy
    def weights(self) -> Floats:
        """The weight of half the vault over each step of the profile, across the nave."""
        ribs = self._diagonal_weights + self._rib_weights(self._transverse_line) / 2
        if self.wall_ribs:
            ribs[-1] += self._rib_weights(self._rib_line(self.bay / 2, 0.0)).sum() / 2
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
    at_backing = float(np.interp(backing, heights[::-1], np.arange(len(heights))[::-1]))
    at_backing /= len(heights) - 1
    last_free = min(max(at_backing, 0.2), 0.96)
    return np.interp(_POINTS, (0, FREE - 1, len(_POINTS) - 1), (0.0, last_free, 1.0))
