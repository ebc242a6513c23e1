"""The plan of a joint, its kern, and the stress in it when it takes no tension."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.geometry import Floats, Point, cross, share_along
from statics.base.lazy import lazy


@dataclass(frozen=True, eq=False)
class Plan:
    """The shape of a joint seen face on, as its breadth at each place along its length.

    The section bends about one axis only, so the breadth at each place is all that counts.
    Places are shares of the joint's length, and breadths are shares of its greatest breadth.
    Areas are therefore shares of length × breadth, and stresses multiples of N over that.
    """

    along: Floats  # Places from 0 to 1, between which the breadth is linear.
    breadth: Floats

    @classmethod
    def of(cls, along: Floats, breadth: Floats) -> "tuple[Plan, float]":
        """Return the plan of these breadths in m, and the greatest of them."""
        widest = max(float(breadth.max()), 1e-9)
        shares = np.maximum(breadth / widest, 1e-9)
        if shares.min() > 1 - 1e-9:
            return RECTANGLE, widest
        return _shared_plan(along.round(10).tobytes(), shares.round(10).tobytes()), widest

    @lazy
    def reversed(self) -> "Plan":
        """The same plan, measured from the other end."""
        return Plan.of(1 - self.along[::-1], self.breadth[::-1])[0]

    def _moments(self, start: Floats) -> Floats:
        """Return ∫b du, ∫b·u du and ∫b·u² du from each start to the end, with u = 0 at the start.

        Simpson's rule is exact here, since the breadth b is linear in each piece.
        """
        first = np.maximum(self.along[:-1], start[:, None])
        last = self.along[1:]
        width = np.maximum(last - first, 0.0)
        slope = np.diff(self.breadth) / np.maximum(np.diff(self.along), 1e-12)
        total = np.zeros((3, len(start)))
        for back, weight in ((0.0, 1 / 6), (0.5, 4 / 6), (1.0, 1 / 6)):
            u = last - back * width
            piece = weight * width * (self.breadth[1:] - slope * back * width)
            u = u - start[:, None]
            total += (piece.sum(axis=1), (piece * u).sum(axis=1), (piece * u * u).sum(axis=1))
        return total

    @lazy
    def _section(self) -> tuple[float, float, float]:
        """The area A, the centroid c, and the square of the radius of gyration, r² = I / A."""
        area, first, second = self._moments(np.zeros(1))[:, 0].tolist()
        return area, first / area, second / area - (first / area) ** 2

    @property
    def area(self) -> float:
        return self._section[0]

    @property
    def centroid(self) -> float:
        return self._section[1]

    @lazy
    def kern(self) -> tuple[float, float]:
        """The places between which a force opens no part of the joint.

        They are c − r² / (1 − c) and c + r² / c: the middle third of a rectangle.
        """
        _, centroid, gyration_squared = self._section
        return centroid - gyration_squared / (1 - centroid), centroid + gyration_squared / centroid

    def _stress_triangles(self, neutral: Floats) -> tuple[Floats, Floats]:
        """Return the force, and its place, of a stress that rises from 0 at `neutral` to 1 at 1."""
        _, first, second = self._moments(neutral)
        return first / (1 - neutral), neutral + second / first

    def pressure(self, at: float) -> tuple[float, float, float, float]:
        """Return the stress under a unit force at the place `at`, with no tension.

        The result is where the bearing starts and ends, and the stress at each of those places.
        Inside the kern, σ(u) = (1 + (at − c)(u − c) / r²) / A. Outside it the joint opens, and
        the stress is a triangle whose resultant lies at `at`.
        """
        area, centroid, gyration_squared = self._section
        low, high = self.kern
        if at < low:
            start, end, first, last = self.reversed.pressure(1 - min(at, low - 1e-9))
            return 1 - end, 1 - start, last, first
        if at <= high:
            tilt = (at - centroid) / gyration_squared
            return 0.0, 1.0, (1 - tilt * centroid) / area, (1 + tilt * (1 - centroid)) / area
        log_edges, log_bearings, log_peaks = self._open_joint_table
        log_edge = math.log(max(1 - at, 1e-300))
        bearing = math.exp(np.interp(log_edge, log_edges, log_bearings))
        peak = math.exp(np.interp(log_edge, log_edges, log_peaks))
        return 1 - bearing, 1.0, 0.0, peak

    @lazy
    def _open_joint_table(self) -> Floats:
        """The logarithms of the force's distance from the edge, the bearing length and the peak.

        As the joint opens they vary so nearly linearly that interpolation gives 5 digits.
        """
        bearing = np.concatenate([np.geomspace(3e-5, 0.1, 60), np.linspace(0.101, 1, 500)])
        force, place = self._stress_triangles(1 - bearing)
        return np.log([1 - place, bearing, 1 / force])

    @lazy
    def _interaction_curve(self) -> Floats:
        """The points (N, B) at which the peak stress is 1: a convex curve from (0, 0) and back."""
        neutral = 1 - 1.12 ** -np.arange(50.0)

        def side(plan: Plan, sign: float) -> Floats:
            force, place = plan._stress_triangles(neutral)
            return np.column_stack([force, sign * force * (2 * place - 1)])

        uniform = self.area, self.area * (2 * self.centroid - 1)
        return np.vstack([(0, 0), side(self.reversed, -1)[::-1], uniform, side(self, 1), (0, 0)])

    @lazy
    def envelope(self) -> Floats:
        """The rows (a, b, c) such that the peak stress is at most σ if a·N + b·B ≤ c·σ·L·W.

        L and W are the joint's length and greatest breadth, and B = N·e / (L / 2), where e is the
        force's distance from mid-length. The true limit is curved once the joint opens. These
        are its chords, which lie within it and give away at most 0.4 % of σ.
        """
        return _chords(self._interaction_curve)

    @lazy
    def rough_envelope(self) -> Floats:
        """A few longer chords within `envelope`, which clear most joints at little cost."""
        return _chords(self._interaction_curve[[0, 38, 50, 51, 52, 64, 102]])


def _chords(ring: Floats) -> Floats:
    """Return a row (a, b, c) for each side of an anticlockwise ring: a·x + b·y ≤ c inside it."""
    run = np.diff(ring, axis=0)
    rows = np.column_stack([run[:, 1], -run[:, 0], cross(ring[:-1], run)])
    return np.asarray(rows / np.maximum(np.hypot(run[:, :1], run[:, 1:]), 1e-300))


@functools.lru_cache(maxsize=512)
def _shared_plan(along: bytes, breadth: bytes) -> Plan:
    """Return one object for equal plans, so that what is worked out for one serves all."""
    return Plan(np.frombuffer(along), np.frombuffer(breadth))


def _circle() -> Plan:
    # Breadths a hair over the chords make the area exact, and the other moments to 4e-6.
    angle = np.linspace(0.0, math.pi, 721)
    return Plan(
        (1 - np.cos(angle)) / 2, np.maximum(np.sin(angle) * angle[1] / np.sin(angle[1]), 1e-9)
    )


# This is the side of a regular octagon that is 1 across its flats.
_SIDE = math.tan(math.pi / 8)
RECTANGLE = Plan(np.array([0.0, 1.0]), np.ones(2))
# These plans are as broad as they are long.
REGULAR = {
    "circle": _circle(),
    "octagon": Plan(np.array([0, 1 - _SIDE, 1 + _SIDE, 2]) / 2, np.array([_SIDE, 1, 1, _SIDE])),
    "diagonal": Plan(np.array([0.0, 0.5, 1.0]), np.array([1e-9, 1.0, 1e-9])),
}


@functools.lru_cache(maxsize=32)
def of_polygon(outline: tuple[Point, ...]) -> tuple[Plan, float]:
    """Return the plan of a polygon whose x runs along the joint, and its greatest breadth."""
    polygon = shapely.Polygon(outline)
    left, near, right, far = polygon.bounds
    corners = np.unique([x for x, _ in outline])
    # The breadth may jump at a corner, so it is measured inside each piece and extrapolated.
    x = corners[:-1, None] + np.diff(corners)[:, None] * (0.25, 0.75)
    lines = shapely.linestrings(x.reshape(-1, 1).repeat(2, axis=1), (near, far))
    inner = np.reshape(shapely.length(shapely.intersection(polygon, lines)), (-1, 2))
    along = (corners.repeat(2)[1:-1] - left) / (right - left)
    return Plan.of(along, (1.5 * inner - 0.5 * inner[:, ::-1]).ravel())


def common(line: Floats, *sides: tuple[Plan, float, Floats]) -> tuple[Plan, float]:
    """Return the plan that several faces share along a line, and its greatest breadth in m.

    Each face is its plan, its greatest breadth, and the line along which that plan runs.
    """
    return _common(
        tuple(
            (plan, round(breadth, 9), *share_along(line, own).round(9).tolist())
            for plan, breadth, own in sides
        )
    )


@functools.lru_cache(maxsize=256)
def _common(sides: tuple[tuple[Plan, float, float, float], ...]) -> tuple[Plan, float]:
    """Return the narrowest breadth at each place. Each face ends with its first and last place."""
    placed = []
    for plan, breadth, first, last in sides:
        plan = plan if first < last else plan.reversed
        placed.append((min(first, last) + plan.along * abs(last - first), plan.breadth * breadth))
    nodes = np.unique(np.clip(np.concatenate([(0, 1), *(u for u, _ in placed)]), 0, 1).round(9))
    along = nodes.repeat(2)[1:-1]
    inside = along + np.tile((2e-9, -2e-9), len(nodes) - 1)
    each = np.array([np.interp(inside, u, b) for u, b in placed])
    # Where two plans cross within a piece, the narrower changes there.
    gap = (each[0] - each[-1]).reshape(-1, 2)
    pieces = np.flatnonzero(gap[:, 0] * gap[:, 1] < -1e-14)
    crossings = (
        nodes[pieces] + np.diff(nodes)[pieces] * gap[pieces, 0] / -np.diff(gap[pieces])[:, 0]
    )
    breadths = np.insert(each.min(axis=0), 2 * pieces + 1, np.interp(crossings, *placed[0]))
    return Plan.of(np.insert(along, 2 * pieces + 1, crossings), breadths)
