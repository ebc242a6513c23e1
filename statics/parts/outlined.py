"""Solids that are drawn corner by corner: piers and blocks."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, TypeVar, cast

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import (
    Floats,
    Point,
    anticlockwise,
    distance_to,
    edges,
    share_along,
)
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_of, replace_unchecked
from statics.base.sizes import Size
from statics.base.units import coordinates, metres
from statics.parts.openings import (
    OPENINGS,
    Rings,
    checked_openings,
    opening_handles,
    without_handle,
)
from statics.parts.outline_sizes import Move, OutlineSizes
from statics.parts.part import flipped, shifted
from statics.parts.solid import Solid, SolidBehaviour


@dataclass(frozen=True, kw_only=True)
class Outlined(Solid):
    """A solid drawn corner by corner, with a handle on each corner and each edge."""

    outline: tuple[Point, ...]
    openings: Annotated[Rings, OPENINGS] = ()


OutlinedT = TypeVar("OutlinedT", bound=Outlined)


@functools.lru_cache(maxsize=64)
def _shifted_ring(ring: tuple[Point, ...], by: Point) -> tuple[Point, ...]:
    """The corners moved by a vector. A drag asks for each several times."""
    right, up = by
    return tuple([(tidy(x + right), tidy(y + up)) for x, y in ring])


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
        part = self.part
        openings = tuple(_shifted_ring(ring, by) for ring in part.openings)
        return replace_unchecked(part, outline=_shifted_ring(part.outline, by), openings=openings)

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

    def sizes(self) -> Sequence[Size[OutlinedT]]:
        return self._sizes

    @lazy
    def _sizes(self) -> Sequence[Size[OutlinedT]]:
        return OutlineSizes(self.part.outline, self._remade, self.leaned).all()

    def _remade(self, move: Move) -> OutlinedT:
        """The part with each corner of its outline and its openings moved, and checked anew."""
        part = self.part
        outline = (move(index, corner) for index, corner in enumerate(part.outline))
        openings = ((move(None, corner) for corner in ring) for ring in part.openings)
        return replace(
            part,
            outline=tuple((tidy(x), tidy(y)) for x, y in outline),
            openings=tuple(tuple((tidy(x), tidy(y)) for x, y in ring) for ring in openings),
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
        point = np.array(self.leaned(near, -1))
        sides = edges(np.array(part.outline))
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

    def _with_corners_at(self, places: dict[int, Point]) -> OutlinedT:
        return self.with_outline([places.get(i, old) for i, old in enumerate(self.part.outline)])

    def _corner_handle(self, index: int) -> Handle[OutlinedT]:
        def move(to: Point, grid: Grid) -> OutlinedT:
            return self._with_corners_at({index: self.leaned(grid.attract(to), -1)})

        at = self.leaned(self.part.outline[index])
        return Handle(f"corner {index}", "Corner", at, coordinates(at), move)

    def _edge_handle(self, index: int) -> Handle[OutlinedT]:
        corners = self.part.outline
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
            return self._with_corners_at({i: shifted(end, by) for i, end in ends.items()})

        value = f"{'y' if is_flat else 'x'} = {metres(at[axis])}"
        way = (0.0, 1.0) if is_flat else (1.0, 0.0)
        return Handle(f"edge {index}", "Edge", at, value, move, way, "edge")

    def handles_like(self, key: str) -> Sequence[Handle[OutlinedT]]:
        word, _, index = key.partition(" ")
        make = {"corner": self._corner_handle, "edge": self._edge_handle}.get(word)
        if make is None or int(index) >= len(self.part.outline):
            return self.handles()
        return [make(int(index))]

    def handles(self) -> Sequence[Handle[OutlinedT]]:
        part = self.part
        corners = part.outline
        size = math.hypot(*(max(axis) - min(axis) for axis in zip(*corners, strict=True)))
        long = [i for i in range(len(corners)) if math.dist(corners[i - 1], corners[i]) > size / 40]
        return [
            *(self._edge_handle((i - 1) % len(corners)) for i in long),
            *map(self._corner_handle, range(len(corners))),
            *opening_handles(part.openings, self.leaned, lambda x: replace(part, openings=x)),
        ]


def outlined_of(part: OutlinedT) -> OutlinedBehaviour[OutlinedT]:
    return cast("OutlinedBehaviour[OutlinedT]", behaviour_of(part))
