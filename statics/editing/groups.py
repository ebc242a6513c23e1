"""Edits several records at once: finds them, moves them, flips them and sets their values."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np
import shapely

from statics.base.drawing import Area, Arrows, Box, Layer, Marks, Segments
from statics.base.errors import ModelError
from statics.base.fields import Field, Points
from statics.base.geometry import Point
from statics.base.handles import tidy
from statics.base.record import Record
from statics.changes import symmetry
from statics.changes.carrying import parts_under, shape_of
from statics.changes.load_twins import bearers_of, flipped_load
from statics.changes.records import (
    Address,
    Listed,
    analysed,
    record_at,
    with_parts,
    with_record,
    with_table,
    with_view,
)
from statics.changes.values import fields_of, values_in_use, with_value
from statics.loads.load import Load, action_of
from statics.loads.point import PointLoad
from statics.model.annotations import Dimension, Note
from statics.model.crack import Crack
from statics.model.model import Model
from statics.parts.part import Masonry, Part, flipped, shifted, without_own_line
from statics.parts.roles import drawing_of, editing_of, stonework
from statics.parts.support import Support
from statics.views.diagrams.annotations import line_of

Group = Collection[Address]
# The tables whose records lie somewhere on the drawing, and so can be selected together.
PLACED: tuple[Listed, ...] = "parts", "loads", "supports", "cracks", "notes", "dimensions"


class _Mixed:
    """Stands for a value that differs among the records of a group."""


MIXED = _Mixed()


def everything(model: Model) -> list[Address]:
    return [Address(table, i) for table in PLACED for i in range(len(getattr(model, table)))]


def numbers_in(group: Group, table: str) -> list[int]:
    return sorted(address.number for address in group if address.table == table)


def marked(model: Model, address: Address) -> list[Layer]:
    """What shows that a record is one of a selection."""
    record = record_at(model, address)
    match record:
        case Masonry():
            return [Area("grouped", stonework(record).outline)]
        case Part():
            return [Segments("grouped", drawing_of(record).pick_lines())]
        case Support():
            return [Segments("grouped", np.array([record.line]))]
        case Dimension():
            return [Segments("grouped", np.array([line_of(record)[0].ends]))]
        case Note() | Crack() | PointLoad():
            return [Marks("grouped", np.array([(record.at[0], record.at[-1])]))]
        case Load() if (result := analysed(model)) is not None:
            layers = action_of(record).layers(result.assembly)
            areas: list[Layer] = [Area("grouped", x.ring) for x in layers if type(x) is Area]
            return areas or [Segments("grouped", x.lines) for x in layers if type(x) is Arrows]
    return []


def _geometry(layers: Sequence[Layer]) -> shapely.Geometry:
    shapes: list[shapely.Geometry] = []
    for layer in layers:
        if isinstance(layer, Area):
            shapes.append(shapely.make_valid(shapely.Polygon(layer.ring)))
        elif isinstance(layer, Segments):
            shapes.append(shapely.MultiLineString(layer.lines.tolist()))
        elif isinstance(layer, Marks):
            shapes.append(shapely.MultiPoint(layer.points))
    return shapely.GeometryCollection(shapes)


def in_box(model: Model, first: Point, last: Point) -> list[Address]:
    """What a box takes: all that it encloses if drawn to the right, or else all that it touches."""
    box = shapely.MultiPoint([first, last]).envelope
    takes = box.covers if last[0] >= first[0] else box.intersects
    return [x for x in everything(model) if takes(_geometry(marked(model, x)))]


def box_of(model: Model, group: Group) -> Box:
    """The box round a group's parts, or if it has none round the rest."""
    parts: list[shapely.Geometry] = [shape_of(model.parts[i]) for i in numbers_in(group, "parts")]
    shapes = parts or [_geometry(marked(model, address)) for address in group]
    left, bottom, right, top = shapely.total_bounds(shapes).tolist()
    return left, bottom, right, top


def with_belongings(model: Model, group: Group) -> list[Address]:
    """A group with the loads, notes and dimensions that lie on its parts."""
    parts = numbers_in(group, "parts")
    if not parts:
        return list(group)

    def are_on(points: Sequence[Point]) -> bool:
        return all(index in parts for index in parts_under(model.parts, points))

    more = [Address("loads", i) for i, part in enumerate(bearers_of(model)) if part in parts]
    more += [Address("notes", i) for i, note in enumerate(model.notes) if are_on([note.at])]
    more += [Address("dimensions", i) for i, x in enumerate(model.dimensions) if are_on(x.between)]
    return list(dict.fromkeys([*group, *more]))


def _with_points(record: Record, place: Callable[[Point], Point]) -> Record:
    match record:
        case Support():
            return replace(record, line=tuple(map(place, record.line)))
        case Dimension():
            return replace(record, between=tuple(map(place, record.between)))
    assert isinstance(record, Note | Crack)
    return replace(record, at=place(record.at))


def moved_record(record: Record, by: Point) -> Record:
    if isinstance(record, Part):
        return editing_of(record).moved(by)
    if isinstance(record, Load):
        return action_of(record).moved(by)
    return _with_points(record, lambda point: shifted(point, by))


def flipped_record(record: Record, axis: float) -> Record:
    if isinstance(record, Part):
        return editing_of(without_own_line(record)).mirrored(axis)
    if isinstance(record, Load):
        return flipped_load(record, axis)
    if isinstance(record, Dimension) and record.measures != "level":
        record = replace(record, offset=0.0 - record.offset)
    return _with_points(record, lambda point: flipped(point, axis))


def _changed_together(model: Model, group: Group, change: Callable[[Record], Record]) -> Model:
    """The model with each record of a group changed, and whatever is attached following."""
    new = {address: change(record_at(model, address)) for address in group}
    parts = {x.number: record for x, record in new.items() if isinstance(record, Part)}
    changed = with_parts(model, parts, as_one=True) if parts else model
    for address, record in new.items():
        if address.table != "parts" and parts:
            records = list(getattr(changed, address.table))
            records[address.number] = record
            changed = with_table(changed, address.table, records)
        elif address.table != "parts":
            changed = with_record(changed, address, record)
    return changed


def moved(model: Model, group: Group, by: Point, held_at: Point) -> Model:
    """The model with a group moved. Of two twins in it, the one on the side that is held leads."""
    axis = model.view.mirror
    parts = numbers_in(group, "parts")
    if axis is None or not parts:
        return _changed_together(model, group, lambda record: moved_record(record, by))
    if len(parts) == len(model.parts):
        whole = moved(with_view(model, "mirror", None), group, by, held_at)
        return with_view(whole, "mirror", tidy(axis + by[0]))
    twins = symmetry.twins(model.parts, axis)

    def shift(index: int) -> Point:
        if twins.get(index) == index:
            return 0.0, by[1]
        is_beyond = (symmetry.middle_of(model.parts[index]) - axis) * (held_at[0] - axis) < 0
        return (-by[0], by[1]) if is_beyond and twins.get(index) in parts else by

    shifted_parts = {i: editing_of(model.parts[i]).moved(shift(i)) for i in parts}
    changed = with_parts(model, shifted_parts, as_one=True)
    # What has not gone with its part moves by itself.
    rest = [x for x in group if x.table != "parts" and record_at(changed, x) == record_at(model, x)]
    return _changed_together(changed, rest, lambda record: moved_record(record, by))


def flipped_over(model: Model, group: Group) -> Model:
    """The model with a group and its belongings turned left to right, about their own middle."""
    left, _, right, _ = box_of(model, group)
    axis = round((left + right) / 2, 6)
    loose = with_view(model, "attach", False)
    group = with_belongings(model, group)
    changed = _changed_together(loose, group, lambda record: flipped_record(record, axis))
    return replace(changed, view=model.view)


def common_fields(records: Sequence[Record]) -> dict[str, Field]:
    """The fields that several records share, less those that are each one's own."""
    first, *others = map(fields_of, records)
    if not others:
        return first

    def is_shared(key: str, field: Field) -> bool:
        alike = (x.get(key) for x in others)
        options = getattr(field, "options", None)
        return all(type(x) is type(field) and getattr(x, "options", None) == options for x in alike)

    return {
        key: field
        for key, field in first.items()
        if key != "name" and not isinstance(field, Points) and is_shared(key, field)
        if not hasattr(field, "axes") or key in ("force", "intensity")
    }


def common_values(model: Model, records: Sequence[Record]) -> dict[str, object]:
    """The values that all of some records use. One that differs among them is `MIXED`."""
    first, *others = (values_in_use(model, record) for record in records)
    return {
        key: value if all(other[key] == value for other in others) else MIXED
        for key, value in first.items()
        if all(key in other for other in others)
    }


def with_common_value(model: Model, group: Group, key: str, value: object) -> Model:
    """The model with one value set in each record of a group."""
    for address in group:
        record = record_at(model, address)
        try:
            model = with_value(model, address, key, value)
        except ModelError as error:
            if len(group) == 1 or not isinstance(record, Part):
                raise
            raise ModelError(f"in “{record.name}”, {error}", error.place) from None
    return model
