"""The handles of notes and dimensions, and the sizes that a sheet shows."""

from dataclasses import replace

from statics.base.geometry import Point
from statics.base.handles import Grid, Handle, end_handles
from statics.base.sizes import Size
from statics.base.units import coordinates, metres
from statics.model.annotations import Dimension, Note, way_of
from statics.parts.part import Part
from statics.parts.roles import editing_of
from statics.views.diagrams.annotations import line_of
from statics.views.diagrams.sheet import Sheet
from statics.views.teaching.course import unfinished_step


def note_handles(note: Note) -> list[Handle[Note]]:
    def move(to: Point, grid: Grid) -> Note:
        return replace(note, at=grid.attract(to))

    return [Handle("place", "Place", note.at, coordinates(note.at), move)]


def through(dimension: Dimension, point: Point) -> Dimension:
    """The dimension with its line through a point."""
    (x, y), _ = dimension.between
    along, up = way_of(dimension)
    return replace(dimension, offset=round((point[1] - y) * along - (point[0] - x) * up, 4) + 0.0)


def placed_at(first: Point, last: Point, point: Point) -> Dimension:
    """A dimension whose line runs through a point: level if that is over or under both ends, plumb
    if it is beside both, and otherwise direct.
    """
    is_between = [min(a, b) <= c <= max(a, b) for a, b, c in zip(first, last, point, strict=True)]
    is_square = first[0] == last[0] or first[1] == last[1]
    measures = "direct"
    if is_between[0] != is_between[1] and not is_square:
        measures = "level" if is_between[0] else "plumb"
    return through(Dimension(between=(first, last), measures=measures), point)


def dimension_handles(dimension: Dimension) -> list[Handle[Dimension]]:
    def move(to: Point, grid: Grid) -> Dimension:
        return through(dimension, grid.snap_point(to))

    (start, end), (along, up) = line_of(dimension)[0].ends, way_of(dimension)
    at = 0.75 * start[0] + 0.25 * end[0], 0.75 * start[1] + 0.25 * end[1]
    return [
        *end_handles(dimension.between, lambda ends: replace(dimension, between=ends)),
        Handle("offset", "Offset", at, metres(dimension.offset), move, (-up, along), "edge"),
    ]


def drawn_sizes(sheet: Sheet) -> list[Size[Part]]:
    """The sizes that are dimensioned on a sheet. Steps that are unfinished leave them out."""
    part = None if unfinished_step(sheet) else sheet.dimensioned
    return [size for size in editing_of(part).sizes() if size.line] if part else []
