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
    """A joint's breadth along its length, both as shares of 1, in straight pieces.

    The section bends about one axis only, so the breadth at each place is all that counts.
    """

    along: Floats
    breadth: Floats

    @classmethod
    def of(cls, along: Floats, breadth: Floats) -> "tuple[Plan, float]":
        """The plan of these breadths in m, and the greatest of them."""
        widest = max(float(breadth.max()), 1e-9)
        shares = np.maximum(breadth / widest, 1e-9)
        if shares.min() > 1 - 1e-9:
            return RECTANGLE, widest
        return _shared_plan(along.round(10).tobytes(), shares.round(10).tobytes()), widest

    @lazy
    def reversed(self) -> "Plan":
        return Plan.of(1 - self.along[::-1], self.breadth[::-1])[0]

    def _moments(self, start: Floats) -> Floats:
        """∫b, ∫b·u and ∫b·u² to the end, with u from each start. Simpson's rule is exact here."""
        first, last = np.maximum(self.along[:-1], start[:, None]), self.along[1:]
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
    def _whole(self) -> tuple[float, float, float]:
        area, first, second = self._moments(np.zeros(1))[:, 0].tolist()
        return area, first / area, second / area - (first / area) ** 2

    @property
    def area(self) -> float:
        return self._whole[0]

    @property
    def centroid(self) -> float:
        return self._whole[1]

    @property
    def kern(self) -> tuple[float, float]:
        """Between these, a force opens no part of the joint: J/(F·z) each way from the centroid."""
        _, centroid, gyration = self._whole
        return centroid - gyration / (1 - centroid), centroid + gyration / centroid

    def _wedges(self, neutral: Floats) -> tuple[Floats, Floats]:
        """The force, and its place, of stress that grows from nil at `neutral` to 1 at the end."""
        _, first, second = self._moments(neutral)
        return first / (1 - neutral), neutral + second / first

    def pressure(self, at: float) -> tuple[float, float, float, float]:
        """For a unit force at `at`: where the bearing starts and ends, and the stress at each."""
        area, centroid, gyration = self._whole
        low, high = self.kern
        if at < low:
            start, end, first, last = self.reversed.pressure(1 - min(at, low - 1e-9))
            return 1 - end, 1 - start, last, first
        if at <= high:
            tilt = (at - centroid) / gyration
            return 0.0, 1.0, (1 - tilt * centroid) / area, (1 + tilt * (1 - centroid)) / area
        edge, bearing, peak = self._opening
        at = math.log(max(1 - at, 1e-300))
        return (
            1 - math.exp(np.interp(at, edge, bearing)),
            1.0,
            0.0,
            math.exp(np.interp(at, edge, peak)),
        )

    @lazy
    def _opening(self) -> Floats:
        """As the joint opens, the logarithms of the force's distance from the edge, of the
        bearing length and of the peak. These lie so nearly straight that a table gives 5 digits."""
        bearing = np.concatenate([np.geomspace(3e-5, 0.1, 60), np.linspace(0.101, 1, 500)])
        force, place = self._wedges(1 - bearing)
        return np.log([1 - place, bearing, 1 / force])

    @lazy
    def _limit(self) -> Floats:
        """Points (N, B) at which the peak stress is 1: a convex curve from (0, 0) and back."""
        neutral = 1 - 1.12 ** -np.arange(50.0)

        def side(plan: Plan, sign: float) -> Floats:
            force, place = plan._wedges(neutral)
            return np.column_stack([force, sign * force * (2 * place - 1)])

        even = self.area, self.area * (2 * self.centroid - 1)
        return np.vstack([(0, 0), side(self.reversed, -1)[::-1], even, side(self, 1), (0, 0)])

    @lazy
    def envelope(self) -> Floats:
        """Rows (a, b, c): the peak stress is at most σ while a·N + b·B ≤ c·σ·length·breadth.

        B is N times the force's place, from -1 to 1. The true limit is curved once the joint
        opens. These are its chords, which lie within it and give away at most 0.4 % of σ.
        """
        return _chords(self._limit)

    @lazy
    def rough_envelope(self) -> Floats:
        """A few longer chords, which lie within the others."""
        return _chords(self._limit[[0, 38, 50, 51, 52, 64, 102]])


def _chords(ring: Floats) -> Floats:
    run = np.diff(ring, axis=0)
    rows = np.column_stack([run[:, 1], -run[:, 0], cross(ring[:-1], run)])
    return np.asarray(rows / np.maximum(np.hypot(run[:, :1], run[:, 1:]), 1e-300))


@functools.lru_cache(maxsize=512)
def _shared_plan(along: bytes, breadth: bytes) -> Plan:
    """Equal plans are one object, so that what is worked out for one serves all."""
    return Plan(np.frombuffer(along), np.frombuffer(breadth))


def _circle() -> Plan:
    # Breadths a hair over the chords make the area exact, and the other moments to 4e-6.
    angle = np.linspace(0.0, math.pi, 721)
    return Plan(
        (1 - np.cos(angle)) / 2, np.maximum(np.sin(angle) * angle[1] / np.sin(angle[1]), 1e-9)
    )


_SIDE = math.tan(math.pi / 8)
RECTANGLE = Plan(np.array([0.0, 1.0]), np.ones(2))
# Plans that are as broad as they are long.
REGULAR = {
    "circle": _circle(),
    "octagon": Plan(np.array([0, 1 - _SIDE, 1 + _SIDE, 2]) / 2, np.array([_SIDE, 1, 1, _SIDE])),
    "diagonal": Plan(np.array([0.0, 0.5, 1.0]), np.array([1e-9, 1.0, 1e-9])),
}


@functools.lru_cache(maxsize=32)
def of_polygon(outline: tuple[Point, ...]) -> tuple[Plan, float]:
    """The plan of a polygon whose x runs along the joint."""
    polygon = shapely.Polygon(outline)
    left, near, right, far = polygon.bounds
    corners = np.unique([x for x, _ in outline])
    # Measured inside each piece, since the breadth may jump at a corner.
    x = corners[:-1, None] + np.diff(corners)[:, None] * (0.25, 0.75)
    lines = shapely.linestrings(x.reshape(-1, 1).repeat(2, axis=1), (near, far))
    inner = np.reshape(shapely.length(shapely.intersection(polygon, lines)), (-1, 2))
    along = (corners.repeat(2)[1:-1] - left) / (right - left)
    return Plan.of(along, (1.5 * inner - 0.5 * inner[:, ::-1]).ravel())


def common(line: Floats, *sides: tuple[Plan, float, Floats]) -> tuple[Plan, float]:
    """What plans have in common along a line. Each comes with its breadth and its own line."""
    return _common(
        tuple(
            (plan, round(breadth, 9), *share_along(line, own).round(9).tolist())
            for plan, breadth, own in sides
        )
    )


@functools.lru_cache(maxsize=256)
def _common(sides: tuple[tuple[Plan, float, float, float], ...]) -> tuple[Plan, float]:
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
