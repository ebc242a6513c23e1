"""Reads and sets one value of a record: a field of its own, or a size that follows from several."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from statics.base.errors import ModelError
from statics.base.fields import Field
from statics.base.handles import tidy
from statics.base.record import Record, declared, edited, fields_in_use
from statics.base.sizes import Size
from statics.changes import symmetry
from statics.changes.attachment import attachments_of
from statics.changes.records import Address, record_at, with_parts, with_record, with_view
from statics.model.bays import bays_of, in_bay
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.part import Part
from statics.parts.roles import editing_of
from statics.parts.solid import Solid, solid_of


def derived_sizes(record: Record) -> dict[str, Size[Part]]:
    """The sizes of a part that are none of its fields, by key."""
    sizes = editing_of(record).sizes() if isinstance(record, Part) else ()
    return {size.key: size for size in sizes if size.key not in declared(type(record))}


def fields_of(record: Record) -> dict[str, Field]:
    """A record's fields, with its derived sizes straight after its name."""
    own = declared(type(record))
    sizes = {key: size.field for key, size in derived_sizes(record).items()}
    return {"name": own["name"], **sizes, **own} if sizes else own


def values_in_use(model: Model, record: Record) -> dict[str, object]:
    """The value of each size and field of a record that means anything in this model."""
    values: dict[str, object] = {key: tidy(x.value) for key, x in derived_sizes(record).items()}
    values |= {key: getattr(record, key) for key in fields_in_use(record)}
    if cases_of(model).weather is None and values.get("wind_breadth", 0) is None:
        del values["wind_breadth"]
    return values


def _value_of(record: Record, key: str) -> object:
    size = derived_sizes(record).get(key)
    return getattr(record, key, None) if size is None else size.value


def _keeps(old: object, typed: object, found: object) -> bool:
    """Whether a value still has all that was typed. Of a list, only what was changed counts."""
    if isinstance(old, tuple) and isinstance(typed, tuple) and isinstance(found, tuple):
        if len(old) == len(typed) == len(found):
            return all(map(_keeps, old, typed, found))
        return typed == found
    if old == typed:
        return True
    if isinstance(typed, float) and isinstance(found, float):
        return math.isclose(typed, found, abs_tol=1e-7)
    return typed == found


def with_value(model: Model, address: Address, key: str, value: object) -> Model:
    """Return the model with one value of one record changed, and all that follows from that."""
    before = record_at(model, address)
    if not isinstance(before, Part):
        after = edited(before, key, value)
        changed = with_record(model, address, after)
    else:
        after = _part_with(model, address.number, key, value)
        old, typed = _value_of(before, key), _value_of(after, key)
        changed = _with_typed_part(
            model, address.number, after, lambda part: _keeps(old, typed, _value_of(part, key))
        )
    if key == "bay" and model.view.attach:
        return _with_bays_changed(changed, getattr(before, key), getattr(after, key))
    return changed


def _part_with(model: Model, index: int, key: str, value: object) -> Part:
    before = model.parts[index]
    if (size := derived_sizes(before).get(key)) is None:
        return edited(before, key, value)
    try:
        number = size.field.clean(value)
    except ModelError as error:
        raise ModelError(f"{key} {error}") from None
    after = size.with_value(number)
    return _with_loaded_face_kept(model, index, after) if key == "width" else after


def _with_loaded_face_kept(model: Model, index: int, after: Part) -> Part:
    """A widened pier, moved so that it still meets the arches that spring from one side of it."""
    before = model.parts[index]
    if not (isinstance(before, Solid) and isinstance(after, Solid)):
        return after
    attachments = attachments_of(tuple(model.parts), model.gap)
    # An arch's left end (0) lies on a right face (1).
    faces = {
        1 - end: editing_of(model.parts[i]).anchors()[end][1]
        for i, hosts in attachments.hosts.items()
        for end, host in enumerate(hosts)
        if host == index and model.parts[i].spans
    }
    if len(faces) != 1:
        return after
    ((face, y),) = faces.items()
    moved = solid_of(after).faces_at(y)[face] - solid_of(before).faces_at(y)[face]
    return editing_of(after).moved((-round(moved, 6), 0.0))


def _symmetric_forms(before: Part, after: Part, axis: float) -> Iterator[Part]:
    """The ways in which a part on the axis can take a change and stay symmetric."""
    forms = [editing_of(after).moved((axis - symmetry.middle_of(after), 0.0))]
    with suppress(ModelError):
        forms.append(symmetry.centred(before, after, axis))
    return (form for form in forms if symmetry.twins([form], axis))


def _with_typed_part(model: Model, index: int, after: Part, keeps: Callable[[Part], bool]) -> Model:
    """The model with a part that was typed. What was typed holds, whatever the mirror would do."""
    axis = model.view.mirror
    if axis is None or (twins := symmetry.twins(model.parts, axis)).get(index) != index:
        return with_parts(model, {index: after})
    for form in filter(keeps, _symmetric_forms(model.parts[index], after, axis)):
        return with_parts(model, {index: form})
    changed = with_parts(with_view(model, "mirror", None), {index: after})
    # If the whole section has gone along, so does its axis.
    moved = tidy(symmetry.middle_of(after))
    follows = symmetry.twins(changed.parts, moved) == twins
    return with_view(changed, "mirror", moved if follows else axis)


def _with_bays_changed(model: Model, old: float | None, new: float | None) -> Model:
    """Give the new bay to whatever had the old one, since a building has one bay."""
    if old is None or new is None:
        return model
    alike = {name for name, bay in bays_of(model.parts).items() if bay == old}
    parts = [in_bay(part, new) if part.name in alike else part for part in model.parts]
    weather = model.weather
    if weather is not None and weather.bay == old:
        weather = replace(weather, bay=new)
    return replace(model, parts=parts, weather=weather)
