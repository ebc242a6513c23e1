"""Parts that are a polygon of masonry: piers, blocks and footings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from statics.errors import ModelError
from statics.geometry import Floats, Point, anticlockwise, as_point, distance_to, edges, share_along
from statics.handles import Grid, Handle, tidy
from statics.parts.part import Masonry, flipped, shifted
from statics.parts.stonework import Stonework
from statics.units import metres


@dataclass(frozen=True, kw_only=True)
class Solid(Masonry):
    def _ring(self) -> Floats:
        """Its outline as it stands, anticlockwise."""
        raise NotImplementedError

    def _cut_ring(self, ring: Floats) -> Stonework:
        """Its stones within this outline, which is its own less what other parts occupy."""
        raise NotImplementedError

    def _cut(self) -> Stonework:
        return self._cut_ring(self._ring())

    def _finely(self, ring: Floats) -> Stonework | None:
        """Its stones in thin courses, for tracing a crack; None if it is a single stone."""
        return None

    def _raised(self, by: float) -> Self:
        """With its top higher, to meet what rests on it."""
        return self


@dataclass(frozen=True, kw_only=True)
class Outlined(Solid):
    """A solid drawn corner by corner, with a handle on each corner and each edge."""

    outline: tuple[Point, ...]

    def _standing(self, point: Point, sign: int = 1) -> Point:
        """Where a point of the outline really is; with sign -1, the reverse."""
        return point

    def _ring(self) -> Floats:
        return anticlockwise(tuple(map(self._standing, self.outline)))

    def _with(self, corners: Sequence[Point]) -> Self:
        return replace(self, outline=tuple((tidy(x), tidy(y)) for x, y in corners))

    def _moved(self, by: Point) -> Self:
        return self._with([shifted(corner, by) for corner in self.outline])

    def _mirrored(self, axis: float) -> Self:
        return self._with([flipped(corner, axis) for corner in self.outline])

    def _raised(self, by: float) -> Self:
        top = max(y for _, y in self.outline)
        return self._with([(x, y + by if y == top else y) for x, y in self.outline])

    def _with_corner(self, near: Point) -> Self:
        """With one more corner, on the edge nearest to the point."""
        point, sides = np.array(self._standing(near, -1)), edges(np.array(self.outline))
        index = int(distance_to(sides, point).argmin())
        share = round(min(max(float(share_along(sides[index], point)), 0.05), 0.95), 2)
        x, y = sides[index, 0] + share * (sides[index, 1] - sides[index, 0])
        return self._with([*self.outline[: index + 1], (x, y), *self.outline[index + 1 :]])

    def _without(self, handle: str) -> Self | None:
        """Without the corner that the handle holds; None if it holds none."""
        word, _, index = handle.partition(" ")
        if word != "corner":
            return None
        if len(self.outline) <= 3:
            raise ModelError("An outline needs three corners.")
        return self._with([each for i, each in enumerate(self.outline) if i != int(index)])

    def _handles(self) -> Sequence[Handle["Outlined"]]:
        corners = self.outline

        def moved(places: dict[int, Point]) -> "Outlined":
            return self._with([places.get(index, old) for index, old in enumerate(corners)])

        def corner(index: int) -> Handle["Outlined"]:
            def move(to: Point, grid: Grid) -> "Outlined":
                return moved({index: self._standing(grid.attract(to), -1)})

            at = self._standing(corners[index])
            return Handle(f"corner {index}", "Corner", at, ", ".join(map(metres, at)), move)

        def edge(index: int) -> Handle["Outlined"]:
            ends = {i: corners[i] for i in (index, (index + 1) % len(corners))}
            (x0, y0), (x1, y1) = ends.values()
            at = self._standing(((x0 + x1) / 2, (y0 + y1) / 2))
            # A steep edge moves sideways and a flat one up and down, so its neighbours stay true.
            way = int(abs(x1 - x0) > abs(y1 - y0))

            def move(to: Point, grid: Grid) -> "Outlined":
                shift = grid.snap((x0, y0)[way] + to[way] - at[way]) - (x0, y0)[way]
                by = (0.0, shift) if way else (shift, 0.0)
                return moved({i: shifted(end, by) for i, end in ends.items()})

            value = f"{'xy'[way]} = {metres(at[way])}"
            return Handle(f"edge {index}", "Edge", at, value, move, (1.0 - way, way), "edge")

        size = math.dist(*np.ptp(corners, axis=0) * np.array([[0], [1]]))
        long = [i for i in range(len(corners)) if math.dist(corners[i - 1], corners[i]) > size / 40]
        return [*(edge((i - 1) % len(corners)) for i in long), *map(corner, range(len(corners)))]


def box_between(first: Point, last: Point) -> tuple[float, float, float, float]:
    """Left, bottom, right and top."""
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(first, last, strict=True))
    return left, bottom, right, top


def rectangle(first: Point, last: Point) -> tuple[Point, ...]:
    left, bottom, right, top = box_between(first, last)
    return (left, bottom), (right, bottom), (right, top), (left, top)


def shift_between(before: Floats, after: Floats) -> Point | None:
    """How far an outline has moved, if it has kept its shape."""
    if before.shape != after.shape or np.ptp(after - before, axis=0).max() > 1e-7:
        return None
    return tidy(after[0, 0] - before[0, 0]), tidy(after[0, 1] - before[0, 1])


def _faces_at(ring: Floats, y: float) -> Floats:
    """The least and greatest x of an outline at a height, or as near to it as it reaches."""
    (x0, y0), (x1, y1) = ring.T, np.roll(ring, -1, axis=0).T
    y = min(max(y + 1e-7, y0.min() + 1e-7), y0.max() - 1e-7)
    crosses = (y0 - y) * (y1 - y) < 0
    x = x0[crosses] + (x1 - x0)[crosses] * (y - y0[crosses]) / (y1 - y0)[crosses]
    return np.array([x.min(), x.max()]) if len(x) else np.array([x0.min(), x0.max()])


def followed(point: Point, before: Floats, after: Floats) -> Point:
    """Where a point on an outline goes as the outline changes.

    On a top or a ledge it keeps its place along that edge. On a face it keeps its height.
    """
    if (shift := shift_between(before, after)) is not None:
        return shifted(point, shift)
    at, sides = np.array(point), edges(before)
    run, near = sides[:, 1] - sides[:, 0], 1e-4 * float(np.ptp(before, axis=0).max())
    on = distance_to(sides, at) < near
    tops = np.flatnonzero(on & (np.abs(run[:, 1]) < np.abs(run[:, 0])))
    if len(tops) and before.shape == after.shape:
        share, moves = share_along(sides[tops[0]], at), edges(after - before)[tops[0]]
        return shifted(point, as_point(moves[0] + share * (moves[1] - moves[0])))
    old, new = _faces_at(before, point[1]), _faces_at(after, point[1])
    side = int(np.abs(old - point[0]).argmin())
    return tidy(round(point[0] + new[side] - old[side], 7)), point[1]
