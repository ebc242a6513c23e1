"""The curves of arches, from the left springing at (0, 0) to the right one at (span, step).

Each passes through the crown, `rise` above the middle of the chord between the springings.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, Point, length, pair, right_of, unit

# Enough for weights to a part in a million, since each step is then integrated as a parabola.
STEPS = 96

Trace = Callable[[Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Arc:
    """A circular arc that runs clockwise. Its angles are those of the outward normal."""

    centre: Point
    radius: float
    start: float
    end: float

    @classmethod
    def leaving(cls, point: Point, radius: float, start: float, end: float) -> "Arc":
        """The arc that starts at a point."""
        centre = point[0] - radius * math.cos(start), point[1] - radius * math.sin(start)
        return cls(centre, radius, start, end)

    @classmethod
    def between(cls, first: Point, last: Point, bulge: float) -> "Arc":
        """The arc that leaves its chord at the angle `bulge`."""
        across = math.atan2(last[1] - first[1], last[0] - first[0]) + math.pi / 2
        radius = math.dist(first, last) / (2 * math.sin(bulge))
        return cls.leaving(first, radius, across + bulge, across - bulge)

    @property
    def last(self) -> Point:
        x, y = self.centre
        return x + self.radius * math.cos(self.end), y + self.radius * math.sin(self.end)


@dataclass(frozen=True, eq=False)
class Intrados:
    """The inner curve of an arch, with the direction of its joints."""

    # From shares of the length, 0 to 1, to points and the direction of the joint at each.
    # One unit of that direction crosses one unit of thickness.
    trace: Trace
    # Shares between which the curve is smooth and turns little.
    grid: Floats
    # The two arcs of a pointed crown, which lies at the share 1/2.
    apex: tuple[Arc, Arc] | None = None


def of_arcs(arcs: list[Arc], shares: list[float], pointed: bool = False) -> Intrados:
    """The curve of arcs end to end. `shares` are where each begins along it, and then 1."""
    begins = np.array(shares)
    table = np.array([(*arc.centre, arc.radius, arc.start, arc.end - arc.start) for arc in arcs])

    def trace(share: Floats) -> tuple[Floats, Floats]:
        # One arc serves all the shares at once, which is quicker.
        index = begins[1:-1].searchsorted(share if len(arcs) > 1 else share[:1])
        arc = table[index]
        begin = begins[index]
        angle = arc[:, 3] + arc[:, 4] * (share - begin) / (begins[index + 1] - begin)
        normal = pair(np.cos(angle), np.sin(angle))
        return arc[:, :2] + arc[:, 2:3] * normal, normal

    grid = np.interp(np.arange(STEPS + 1) * len(arcs) / STEPS, np.arange(len(shares)), begins)
    return Intrados(trace, grid, (arcs[0], arcs[1]) if pointed else None)


def _of_formula(curve: Trace) -> Intrados:
    """The intrados of a formula that gives points and tangents for a parameter from 0 to 1."""
    parameter = np.linspace(0.0, 1.0, 1025)
    points, tangents = curve(parameter)
    shares = np.concatenate([[0.0], np.cumsum(length(np.diff(points, axis=0)))])
    shares /= shares[-1]
    heading = np.unwrap(np.arctan2(tangents[:, 1], tangents[:, 0]))
    # Steps are short where the curve turns fast, since the extrados fans out there.
    effort = shares + (heading[0] - heading) / math.pi

    def trace(share: Floats) -> tuple[Floats, Floats]:
        point, tangent = curve(np.interp(share, shares, parameter))
        return point, -right_of(unit(tangent))

    return Intrados(trace, np.interp(np.linspace(0.0, effort[-1], STEPS + 1), effort, shares))


def circular(span: float, rise: float, step: float) -> Intrados:
    """One circular arc through both springings and the crown."""
    bulge = math.atan2(rise + step / 2, span / 2) + math.atan2(rise - step / 2, span / 2)
    return of_arcs([Arc.between((0.0, 0.0), (span, step), bulge)], [0.0, 1.0])


def pointed(span: float, rise: float, step: float) -> Intrados:
    """Two arcs, each centred level with its springing while it is at least as high as wide.

    A lower one has its centre below the springing. Its bulge falls faster than a segment's, so
    that the crown keeps its point and the shape changes smoothly through the semicircle.
    """

    def bulge(height: float) -> float:
        slope = math.atan2(height, span / 2)
        return math.pi / 2 - slope if height >= span / 2 else slope * 2 * height / span

    crown = span / 2, rise + step / 2
    left = Arc.between((0.0, 0.0), crown, bulge(rise + step / 2))
    right = Arc.between(crown, (span, step), bulge(rise - step / 2))
    return of_arcs([left, right], [0.0, 0.5, 1.0], pointed=left.end - right.start > 1e-6)


def basket_handle(span: float, rise: float, step: float) -> Intrados:
    """A three-centred curve. Each half is two arcs, which meet parallel to its chord."""

    def half(height: float) -> tuple[float, float, float]:
        """The radii at the haunch and at the crown, and the slope of the half's chord."""
        chord = math.hypot(span / 2, height)
        excess = span / 2 - height
        haunch = chord * (chord - excess) / span
        crown = chord * (chord + excess) / (2 * height)
        return haunch, crown, math.atan2(height, span / 2)

    left_haunch, left_crown, left_slope = half(rise + step / 2)
    right_haunch, right_crown, right_slope = half(rise - step / 2)
    angles = [math.pi, math.pi / 2 + left_slope, math.pi / 2, math.pi / 2 - right_slope, 0.0]
    arcs: list[Arc] = []
    for i, radius in enumerate((left_haunch, left_crown, right_crown, right_haunch)):
        start = arcs[-1].last if arcs else (0.0, 0.0)
        arcs.append(Arc.leaving(start, radius, angles[i], angles[i + 1]))
    run = np.cumsum([0.0] + [arc.radius * (arc.start - arc.end) for arc in arcs])
    return of_arcs(arcs, list(run / run[-1]))


def parabolic(span: float, rise: float, step: float) -> Intrados:
    """The parabola y = step·u + 4·rise·u·(1 - u), where u = x / span."""

    def curve(u: Floats) -> tuple[Floats, Floats]:
        points = pair(span * u, step * u + 4 * rise * u * (1 - u))
        return points, pair(np.full_like(u, span), step + 4 * rise * (1 - 2 * u))

    return _of_formula(curve)


def elliptical(span: float, rise: float, step: float) -> Intrados:
    """Half an ellipse, upright at both springings."""

    def curve(u: Floats) -> tuple[Floats, Floats]:
        cos, sin = np.cos(math.pi * u), np.sin(math.pi * u)
        points = pair(span * (1 - cos) / 2, step * (1 - cos) / 2 + rise * sin)
        return points, pair(span * sin / 2, step * sin / 2 + rise * cos)

    return _of_formula(curve)


def catenary(span: float, rise: float, step: float) -> Intrados:
    """y = c - a·cosh((x - x₀)/a), found by bisection on the steepness k = span/(2a)."""

    def lean(k: float) -> float:
        return math.asinh(step * k / (span * math.sinh(k)))

    low, high = 1e-9, 40.0
    for _ in range(60):
        k = math.sqrt(low * high)
        too_high = span / k * math.cosh(lean(k)) * math.sinh(k / 2) ** 2 > rise
        low, high = (low, k) if too_high else (k, high)
    first = -k - lean(k)

    def curve(u: Floats) -> tuple[Floats, Floats]:
        height = -span / k * np.sinh(first + k * u) * np.sinh(k * u)
        return pair(span * u, height), pair(np.ones_like(u), -np.sinh(first + 2 * k * u))

    return _of_formula(curve)


def flat(span: float, step: float, skew: float | None) -> Intrados:
    """A straight soffit. Joints fan out to `skew` degrees from square, or without it are plumb."""
    chord = np.array([span, step])
    along = unit(chord)

    def trace(share: Floats) -> tuple[Floats, Floats]:
        if skew is None:
            lean = np.full_like(share, step / span)
        else:
            lean = math.tan(math.radians(skew)) * (2 * share - 1)
        return share[:, None] * chord, lean[:, None] * along - right_of(along)

    return Intrados(trace, np.linspace(0.0, 1.0, STEPS // 2 + 1))


CURVES: dict[str, Callable[[float, float, float], Intrados]] = {
    "circular": circular,
    "pointed": pointed,
    "parabolic": parabolic,
    "catenary": catenary,
    "elliptical": elliptical,
    "basket-handle": basket_handle,
}
