"""Parts that are a polygon of masonry: piers, blocks and footings."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, TypeVar, cast

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import (
    Floats,
    Point,
    anticlockwise,
    around,
    distance_to,
    edges,
    share_along,
)
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_of, replace_unchecked
from statics.base.units import coordinates, metres
from statics.parts.masonry_roles import MasonryBehaviour
from statics.parts.openings import (
    OPENINGS,
    Rings,
    checked_openings,
    opening_handles,
    without_handle,
)
from statics.parts.part import Masonry, flipped, shifted
from statics.parts.roles import stones_of
from statics.parts.stonework import Stonework


@dataclass(frozen=True, kw_only=True)
class Solid(Masonry):
    """Masonry that is a polygon in the section."""


SolidT = TypeVar("SolidT", bound=Solid)


class SolidBehaviour(MasonryBehaviour[SolidT]):
    """A polygon of masonry that other parts hold on to. It holds on to none itself."""

    def anchors(self) -> tuple[Point, ...]:
        return ()

    def with_anchors(self, anchors: Sequence[Point]) -> SolidT:
        return self.part

    @abstractmethod
    def outline_ring(self) -> Floats:
        """The corners of the outline as it stands, anticlockwise."""

    def opening_rings(self) -> tuple[Floats, ...]:
        """The corners of each opening as it stands, clockwise."""
        return ()

    @abstractmethod
    def cut_within(self, ring: Floats, openings: Sequence[Floats] = ()) -> Stonework:
        """The stones within an outline, which is the part's own less what others occupy."""

    def cut_stones(self) -> Stonework:
        return self.cut_within(self.outline_ring(), self.opening_rings())

    def shift_to(self, other: "Solid") -> Point | None:
        """How far it has moved, if the other is the same part elsewhere."""
        mine, (x, y) = self.at_origin
        theirs, to = stones_of(other).at_origin
        return shifted(to, (-x, -y)) if mine == theirs else None

    def followed(self, point: Point, after: "Solid", near: float, *, stands: bool = False) -> Point:
        """Where a point on its outline, or so `near` it, goes as it changes.

        What `stands` on it is left where it is by a top that only widens or narrows.
        """
        if (shift := self.shift_to(after)) is not None:
            return shifted(point, shift)
        old = self.outline_ring().tolist()
        new = solid_of(after).outline_ring().tolist()
        return _followed(point, old, new, near, stands)

    def faces_at(self, y: float) -> tuple[float, float]:
        """The part's least and greatest x at a height, or as near to that as it reaches."""
        return _faces_at(self.outline_ring().tolist(), y)

    def raised(self, by: float, near: float) -> SolidT:
        """The part with its top lifted to meet what rests on it.

        Corners within `near` of the highest one count as the top.
        """
        return self.part


def solid_of(part: SolidT) -> SolidBehaviour[SolidT]:
    return cast("SolidBehaviour[SolidT]", behaviour_of(part))


@dataclass(frozen=True, kw_only=True)
class Outlined(Solid):
    """A solid drawn corner by corner, with a handle on each corner and each edge."""

    outline: tuple[Point, ...]
    openings: Annotated[Rings, OPENINGS] = ()


OutlinedT = TypeVar("OutlinedT", bound=Outlined)


class OutlinedBehaviour(SolidBehaviour[OutlinedT]):
    """Edits a solid by its corners, its edges and its openings."""

    def check(self) -> None:
        part = self.part
        super().check()
        if part.openings:
            object.__setattr__(part, "openings", checked_openings(part.openings, part.outline))

    def leaned(self, point: Point, sign: int = 1) -> Point:
        """Where a point of the outline really is; with sign -1, the reverse."""
        return point

    def outline_ring(self) -> Floats:
        return self._corners

    @lazy
    def _corners(self) -> Floats:
        ring = anticlockwise(tuple(map(self.leaned, self.part.outline)))
        ring.flags.writeable = False
        return ring

    def opening_rings(self) -> tuple[Floats, ...]:
        return tuple(anticlockwise(tuple(map(self.leaned, x)))[::-1] for x in self.part.openings)

    def reference_point(self) -> Point:
        return self.part.outline[0]

    def with_outline(self, corners: Sequence[Point]) -> OutlinedT:
        return replace(self.part, outline=tuple((tidy(x), tidy(y)) for x, y in corners))

    def moved(self, by: Point) -> OutlinedT:
        return self._mapped(lambda corner: shifted(corner, by))

    def mirrored(self, axis: float) -> OutlinedT:
        return self._mapped(lambda corner: flipped(corner, axis))

    def _mapped(self, place: Callable[[Point], Point]) -> OutlinedT:
        """The part with `place` applied to each corner of its outline and its openings."""
        part = self.part
        return replace_unchecked(
            part,
            outline=tuple(map(place, part.outline)),
            openings=tuple(tuple(map(place, ring)) for ring in part.openings),
        )

    def with_opening(self, corners: Sequence[Point]) -> OutlinedT:
        """The part with one more opening, whose corners are given as they stand."""
        ring = tuple(shifted(self.leaned(corner, -1), (0.0, 0.0)) for corner in corners)
        return replace(self.part, openings=(*self.part.openings, ring))

    def raised(self, by: float, near: float) -> OutlinedT:
        top = max(y for _, y in self.part.outline) - near
        return self.with_outline([(x, y + by if y >= top else y) for x, y in self.part.outline])

    def with_corner(self, near: Point, reach: float) -> OutlinedT | None:
        """The part with one more corner, or None if the point is on no edge."""
        part = self.part
        if distance_to(edges(self.outline_ring()), np.array(near)).min() > reach:
            return None
        point, sides = np.array(self.leaned(near, -1)), edges(np.array(part.outline))
        index = int(distance_to(sides, point).argmin())
        share = round(min(max(float(share_along(sides[index], point)), 0.05), 0.95), 2)
        x, y = sides[index, 0] + share * (sides[index, 1] - sides[index, 0])
        return self.with_outline([*part.outline[: index + 1], (x, y), *part.outline[index + 1 :]])

    def without_handle(self, handle: str) -> OutlinedT | None:
        part = self.part
        word, _, index = handle.partition(" ")
        if word == "opening":
            return replace(part, openings=without_handle(part.openings, index))
        if word != "corner":
            return None
        if len(part.outline) <= 3:
            raise ModelError("An outline needs three corners.")
        return self.with_outline([each for i, each in enumerate(part.outline) if i != int(index)])

    def handles(self) -> Sequence[Handle[OutlinedT]]:
        part = self.part
        corners = part.outline

        def moved(places: dict[int, Point]) -> OutlinedT:
            return self.with_outline([places.get(index, old) for index, old in enumerate(corners)])

        def corner(index: int) -> Handle[OutlinedT]:
            def move(to: Point, grid: Grid) -> OutlinedT:
                return moved({index: self.leaned(grid.attract(to), -1)})

            at = self.leaned(corners[index])
            return Handle(f"corner {index}", "Corner", at, coordinates(at), move)

        def edge(index: int) -> Handle[OutlinedT]:
            ends = {i: corners[i] for i in (index, (index + 1) % len(corners))}
            (x0, y0), (x1, y1) = ends.values()
            at = self.leaned(((x0 + x1) / 2, (y0 + y1) / 2))
            # A steep edge moves sideways and a flat one up and down, so its neighbours stay true.
            is_flat = abs(x1 - x0) > abs(y1 - y0)
            axis = 1 if is_flat else 0
            start = y0 if is_flat else x0

            def move(to: Point, grid: Grid) -> OutlinedT:
                shift = grid.snap(start + to[axis] - at[axis]) - start
                by = (0.0, shift) if is_flat else (shift, 0.0)
                return moved({i: shifted(end, by) for i, end in ends.items()})

            value = f"{'y' if is_flat else 'x'} = {metres(at[axis])}"
            way = (0.0, 1.0) if is_flat else (1.0, 0.0)
            return Handle(f"edge {index}", "Edge", at, value, move, way, "edge")

        size = math.hypot(*(max(axis) - min(axis) for axis in zip(*corners, strict=True)))
        long = [i for i in range(len(corners)) if math.dist(corners[i - 1], corners[i]) > size / 40]
        return [
            *(edge((i - 1) % len(corners)) for i in long),
            *map(corner, range(len(corners))),
            *opening_handles(part.openings, self.leaned, lambda x: replace(part, openings=x)),
        ]


def outlined_of(part: OutlinedT) -> OutlinedBehaviour[OutlinedT]:
    return cast("OutlinedBehaviour[OutlinedT]", behaviour_of(part))


def box_between(first: Point, last: Point) -> tuple[float, float, float, float]:
    """The left, bottom, right and top of the box that has these opposite corners."""
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(first, last, strict=True))
    return left, bottom, right, top


def rectangle(first: Point, last: Point) -> tuple[Point, ...]:
    left, bottom, right, top = box_between(first, last)
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _faces_at(ring: list[list[float]], y: float) -> tuple[float, float]:
    """The least and greatest x of an outline at a height, or as near to it as it reaches."""
    heights = [corner[1] for corner in ring]
    y = min(max(y + 1e-7, min(heights) + 1e-7), max(heights) - 1e-7)
    sides = around(ring)
    x = [
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in sides
        if (y0 < y) != (y1 < y)
    ]
    return min(x), max(x)


def _followed(
    point: Point, before: list[list[float]], after: list[list[float]], near: float, stands: bool
) -> Point:
    """Where a point on an outline goes as the outline changes.

    On a top or a ledge it keeps its place along that edge. On a face it keeps its height.
    """
    x, y = point
    if len(before) == len(after):
        for i in range(len(before)):
            (x0, y0), (x1, y1) = before[i - 1], before[i]
            if abs(x1 - x0) <= abs(y1 - y0):
                continue
            share = (x - x0) / (x1 - x0)
            beyond = near / max(abs(x1 - x0), near)
            if not (-beyond < share < 1 + beyond and abs(y0 + share * (y1 - y0) - y) < near):
                continue
            (u0, v0), (u1, v1) = after[i - 1], after[i]
            if stands:
                # The median is as far as both ends of the edge move the same way.
                across = sorted((0.0, u0 - x0, u1 - x1))[1]
            else:
                across = u0 - x0 + share * (u1 - x1 - u0 + x0)
            return shifted(point, (across, v0 - y0 + share * (v1 - y1 - v0 + y0)))
    old, new = _faces_at(before, y), _faces_at(after, y)
    side = 1 if abs(old[1] - x) < abs(old[0] - x) else 0
    return tidy(x + new[side] - old[side]), y
