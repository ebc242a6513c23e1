"""The openings in a pier or a block, such as a wall passage or a triforium."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.fields import Outline, Outlines
from statics.base.geometry import Point, as_point
from statics.base.handles import Grid, Handle
from statics.base.units import coordinates
from statics.parts.part import shifted

Rings = tuple[tuple[Point, ...], ...]
Moved = TypeVar("Moved")

OPENINGS = Outlines("Openings", "The outline of each hole right through it.", "m", listed=False)


def checked_openings(openings: Rings, outline: tuple[Point, ...]) -> Rings:
    """The openings in their stored form. Raises ModelError unless masonry surrounds each."""
    room = shapely.Polygon(outline)
    rings = []
    for number, opening in enumerate(openings, start=1):
        try:
            rings.append(Outline("", "").clean(opening))
        except ModelError as error:
            raise ModelError(f"opening {number} {error}", ("openings",)) from None
        hole = shapely.Polygon(rings[-1])
        if not room.contains_properly(hole):
            mend = "Keep it within the outline, and clear of the other openings."
            raise ModelError(f"opening {number} has no masonry round it. {mend}", ("openings",))
        room = shapely.Polygon(outline, rings)
    return tuple(rings)


def _with_ring(openings: Rings, number: int, ring: tuple[Point, ...] | None) -> Rings:
    """The openings with one of them replaced by `ring`, or removed if that is None."""
    changed = () if ring is None else (ring,)
    return (*openings[:number], *changed, *openings[number + 1 :])


def opening_handles(
    openings: Rings, standing: Callable[[Point, int], Point], changed: Callable[[Rings], Moved]
) -> list[Handle[Moved]]:
    """A handle on each corner of each opening, and one in its middle that moves it.

    `standing` gives where a point of the part really is, or with -1 the reverse. `changed` makes
    the part with other openings.
    """

    def whole(number: int) -> Handle[Moved]:
        ring = openings[number]
        at = standing(as_point(np.mean(ring, axis=0)), 1)

        def move(to: Point, grid: Grid) -> Moved:
            by = grid.snap_point((to[0] - at[0], to[1] - at[1]))
            return changed(_with_ring(openings, number, tuple(shifted(x, by) for x in ring)))

        return Handle(f"opening {number}", "Opening", at, coordinates(at), move)

    def corner(number: int, index: int) -> Handle[Moved]:
        ring = openings[number]
        at = standing(ring[index], 1)

        def move(to: Point, grid: Grid) -> Moved:
            moved = (*ring[:index], standing(grid.snap_point(to), -1), *ring[index + 1 :])
            return changed(_with_ring(openings, number, moved))

        key = f"opening {number} {index}"
        return Handle(key, "Corner of the opening", at, coordinates(at), move, None, "edge")

    handles = [whole(number) for number in range(len(openings))]
    for number, ring in enumerate(openings):
        handles += [corner(number, index) for index in range(len(ring))]
    return handles


def without_handle(openings: Rings, key: str) -> Rings:
    """The openings without the corner or the whole opening that a handle holds.

    `key` is the number of the opening, and then that of the corner if it holds one.
    """
    number, *corner = map(int, key.split())
    ring = openings[number]
    if not corner or len(ring) == 3:
        return _with_ring(openings, number, None)
    return _with_ring(openings, number, ring[: corner[0]] + ring[corner[0] + 1 :])
