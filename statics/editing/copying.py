"""Copies records out of a model as a model of their own, and puts such a piece into another."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.fields import spelling
from statics.base.geometry import Point
from statics.base.handles import Grid, tidy
from statics.changes.carrying import shape_of
from statics.changes.load_twins import bearers_of, on_renamed
from statics.changes.records import Address, names, with_view
from statics.editing.adding import unused_name, with_bearers_named, with_twins
from statics.editing.groups import (
    PLACED,
    Group,
    box_of,
    everything,
    flipped_record,
    moved_record,
    numbers_in,
    with_belongings,
)
from statics.loads.load import Load, LoadOnBack
from statics.mechanics.materials import available
from statics.model.model import Model
from statics.parts.part import Masonry, Part

# The changed model, and the addresses of what is new in it.
Pasted = tuple[Model, list[Address]]


def piece_of(model: Model, group: Group) -> Model:
    """A group with its belongings and its own materials, as a model that need not stand."""
    group = with_belongings(model, group)
    model = with_bearers_named(model)
    tables: dict[str, Any] = {
        table: [getattr(model, table)[i] for i in numbers_in(group, table)] for table in PLACED
    }
    named = {part.name for part in tables["parts"]}
    tables["loads"] = [
        replace(load, on=None) if isinstance(load, LoadOnBack) and load.on not in named else load
        for load in tables["loads"]
    ]
    used = {spelling(x.material or "") for x in tables["parts"] if isinstance(x, Masonry)}
    return Model(
        **tables,
        materials=[each for each in model.materials if spelling(each.name) in used],
        no_joints=[each for each in model.no_joints if named.issuperset(each.between)],
    )


def _moved(piece: Model, by: Point) -> Model:
    tables: dict[str, Any] = {x: [moved_record(r, by) for r in getattr(piece, x)] for x in PLACED}
    no_joints = [replace(x, at=(x.at[0] + by[0], x.at[1] + by[1])) for x in piece.no_joints]
    return replace(piece, **tables, no_joints=no_joints)


def _box(model: Model) -> tuple[float, float, float, float]:
    return box_of(model, everything(model))


def _in_the_way(model: Model, piece: Model) -> Part | None:
    """A part of the model that one of the piece's would lie over, and not merely touch."""
    taken = np.array([shape_of(part) for part in model.parts])
    for shape in map(shape_of, piece.parts if model.parts else ()):
        measure = shapely.area if shape.area else shapely.length
        shared = measure(shapely.intersection(taken, shape))
        if shared.sum() > 0.3 * measure(shape):
            return model.parts[int(shared.argmax())]
    return None


def _clear_of(model: Model, piece: Model) -> Model:
    """The piece where it was; or if that place is taken, beside the model on the nearer side."""
    if _in_the_way(model, piece) is None:
        return piece
    left, _, right, _ = _box(model)
    own_left, _, own_right, _ = _box(piece)
    gap = 0.1 * (right - left)
    if own_left + own_right >= left + right - 1e-9:
        return _moved(piece, (Grid(1.0).snap_size(right + gap - own_left), 0.0))
    return _moved(piece, (-Grid(1.0).snap_size(own_right - left + gap), 0.0))


def _with_materials(model: Model, piece: Model) -> tuple[Model, Model]:
    """The model with the piece's materials. One whose name is taken there gets another."""
    for material in piece.materials:
        known = available(model.materials)
        if known.get(spelling(material.name)) == material:
            continue
        new = replace(material, name=unused_name(material.name, [x.name for x in known.values()]))
        model = replace(model, materials=(*model.materials, new))
        parts = [
            replace(part, material=new.name)
            if isinstance(part, Masonry)
            and spelling(part.material or "") == spelling(material.name)
            else part
            for part in piece.parts
        ]
        piece = replace(piece, parts=parts, materials=[*dict.fromkeys((*piece.materials, new))])
    return model, piece


def _laid_on(load: Load, arch: str | None) -> Load:
    return replace(load, on=arch) if isinstance(load, LoadOnBack) and load.on is None else load


def _joined(model: Model, piece: Model, onto: str | None) -> Pasted:
    """The model with a piece added where it lies. Loads that name no arch go `onto` that one."""
    model, piece = _with_materials(with_bearers_named(model), with_bearers_named(piece))
    taken = names(model)
    renamed = {}
    for name in names(piece):
        renamed[name] = unused_name(name, taken)
        taken.append(renamed[name])
    new: dict[str, Any] = {table: getattr(piece, table) for table in PLACED}
    new["parts"] = [replace(part, name=renamed[part.name]) for part in piece.parts]
    new["loads"] = [
        _laid_on(on_renamed(replace(load, name=load.name and renamed[load.name]), renamed), onto)
        for load in piece.loads
    ]
    added = [
        Address(table, len(getattr(model, table)) + i)
        for table in PLACED
        for i in range(len(new[table]))
    ]
    new["no_joints"] = [
        replace(each, between=tuple(renamed[name] for name in each.between))
        for each in piece.no_joints
    ]
    new = {table: (*getattr(model, table), *records) for table, records in new.items()}
    grown = replace(model, **new)
    parts = [address for address in added if address.table == "parts"]
    return with_twins(grown, len(model.parts), len(model.loads)), parts or added


def with_piece(model: Model, piece: Model, at: Point | None, selected: Group = ()) -> Pasted:
    """The model with a piece added: with its lower left corner `at` a point, or else clear.

    A load that comes without its arch is laid on the selected arch, or on the first.
    """
    if not everything(piece):
        raise ModelError("there is no part, load, note or dimension in it.")
    if piece.loads and not (piece.parts or model.parts):
        raise ModelError("there is only a load in it, and nothing here to carry it.")
    left, bottom, _, _ = _box(piece)
    # A load with no part to show it on has no box.
    if at is not None and math.isfinite(left):
        piece = _moved(piece, (tidy(at[0] - left), tidy(at[1] - bottom)))
    else:
        piece = _clear_of(model, piece)
    chosen = [model.parts[i] for i in numbers_in(selected, "parts")]
    arch = next((part.name for part in (*chosen, *model.parts) if part.spans), None)
    return _joined(model, piece, arch)


def duplicated(model: Model, group: Group) -> Pasted:
    """The model with a copy of a group. Parts stand clear, and the rest lies where it did."""
    bearers = bearers_of(model)
    arches = [Address("parts", bearers[i] or 0) for i in numbers_in(group, "loads")]
    return with_piece(model, piece_of(model, group), None, arches)


def mirrored_copy(model: Model, group: Group) -> Pasted:
    """The model with a group's mirror image added.

    The axis is the mirror's; or else that of the widest arch outside the group; or else it lies
    beside the model.

    Raises:
        ModelError: if a part already stands where the image about such an axis belongs.
    """
    axis = model.view.mirror
    own = numbers_in(group, "parts")
    arches = [
        shapely.bounds(shape_of(x)).tolist()
        for i, x in enumerate(model.parts)
        if x.pushes and x.spans and i not in own
    ]
    has_axis = axis is not None or bool(arches)
    if axis is None and arches:
        left, _, right, _ = max(arches, key=lambda box: box[2] - box[0])
        axis = round((left + right) / 2, 6)
    elif axis is None:
        left, _, right, _ = box_of(model, group)
        axis = 0.0 if left * right >= 0 else round((left + right) / 2, 6)
    piece = piece_of(model, group)
    tables: dict[str, Any] = {
        x: [flipped_record(r, axis) for r in getattr(piece, x)] for x in PLACED
    }
    piece = replace(piece, **tables, no_joints=())
    if has_axis and (other := _in_the_way(model, piece)) is not None:
        raise ModelError(f"“{other.name}” already stands where the mirror image would go.")
    copied, added = with_piece(with_view(model, "mirror", None), piece, None)
    return replace(copied, view=model.view), added
