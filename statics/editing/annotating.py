"""The handles of notes and dimensions, and what typing a dimension does."""

import math
from dataclasses import replace

from statics.base.errors import ModelError
from statics.base.geometry import Point
from statics.base.handles import Grid, Handle, end_handles, tidy
from statics.base.sizes import Size
from statics.base.units import coordinates, metres
from statics.changes.carrying import part_under
from statics.changes.records import Address, with_record
from statics.changes.values import with_value
from statics.model.annotations import Dimension, Note, way_of
from statics.model.model import Model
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


def with_dimension_typed(model: Model, index: int, length: float) -> Model:
    """The model changed so that one of the user's dimensions has a length.

    Between two parts, the one at its second end moves. On one part, it must be one of its sizes.
    """
    dimension = model.dimensions[index]
    first, last = (part_under(model.parts, end) for end in dimension.between)
    old = line_of(dimension)[1]
    if length <= 0:
        raise ModelError("a length must be more than 0.")
    if last is None:
        raise ModelError("its second end lies on no part, so there is nothing to move.")
    editing = editing_of(model.parts[last])
    if first != last:
        (x0, y0), (x1, y1) = line_of(dimension)[0].ends
        more = (length - old) / max(old, 1e-9)
        by = tidy((x1 - x0) * more), tidy((y1 - y0) * more)
        return with_record(model, Address("parts", last), editing.moved(by))
    for size in editing.sizes():
        if size.field.unit == "m" and math.isclose(size.value, old, abs_tol=1e-4):
            return with_value(model, Address("parts", last), size.key, length)
    raise ModelError("it measures none of the part's sizes. Drag the part's handles instead.")
