"""Adds and removes parts and loads, with their mirror images."""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.base.handles import tidy
from statics.base.record import edited
from statics.changes import symmetry
from statics.changes.load_twins import bearers_of, twin_of, with_images
from statics.changes.records import (
    SINGLE,
    WEATHER,
    Address,
    analysed,
    names,
    record_at,
    with_loads,
    with_view,
)
from statics.editing.groups import PLACED, Group, numbers_in, with_belongings
from statics.loads import KINDS
from statics.loads.load import Load, action_of, typical_load
from statics.model.bays import common_bay, in_bay
from statics.model.model import Model
from statics.parts.part import Masonry, Part, flipped, without_own_line
from statics.parts.roles import drawing_of, editing_of, stonework
from statics.parts.support import Support


def with_load(model: Model, load: Load) -> Model:
    """Return the model with one more load, and its image if the mirror is on."""
    return with_images(replace(model, loads=(*model.loads, load)), [load])


def can_bear_fill(model: Model) -> bool:
    """Whether the model has an arch with a back, for fill or a distributed load to lie on."""
    return any(isinstance(x, Masonry) and x.spans and stonework(x).back for x in model.parts)


def with_new_load(model: Model, kind: str, on: str | None) -> Model:
    """Return the model with a typical load of this kind on the part named `on`."""
    result = analysed(model)
    if result is None or on is None:
        raise ModelError("Draw an arch for the load to lie on first.")
    assembly = result.assembly
    member = next((x for x in assembly.members if x.part.name == on), assembly.members[0])
    return with_load(model, typical_load(KINDS[kind], assembly, member))


def unused_name(name: str, taken: Collection[str]) -> str:
    """Return the name, with a number added if it is taken."""
    stem = name.rstrip("0123456789 ") or name
    candidates = itertools.chain([name], (f"{stem} {n}" for n in itertools.count(2)))
    return next(each for each in candidates if each not in taken)


def _uniquely_named(model: Model, parts: Sequence[Part]) -> list[Part]:
    taken = names(model)
    for part in parts:
        taken.append(unused_name(part.name, taken))
    new = taken[len(taken) - len(parts) :]
    return [replace(part, name=name) for part, name in zip(parts, new, strict=True)]


def with_bearers_named(model: Model) -> Model:
    """Return the model with its loads on "the only arch" naming it, to make way for another."""

    def named(load: Load) -> Load:
        on = next((part.name for part in model.parts if action_of(load).lies_on(part)), None)
        return edited(load, "on", on) if on else load

    return replace(model, loads=list(map(named, model.loads)))


def with_new_parts(model: Model, drawn: Sequence[Part | Support]) -> Model:
    """Return the model with these parts and supports, and their images if the mirror is on."""
    axis = model.view.mirror
    bay = (model.weather and model.weather.bay) or common_bay(model.parts)
    parts = [in_bay(each, bay) for each in drawn if isinstance(each, Part)]
    supports = [each for each in drawn if isinstance(each, Support)]
    if axis is not None:
        supports += [
            Support(line=tuple(flipped(end, axis) for end in each.line))
            for each in supports
            if (each.line[0][0] - axis) * (each.line[1][0] - axis) >= 0
        ]
    if any(isinstance(part, Masonry) and part.spans for part in parts):
        model = with_bearers_named(model)
    grown = replace(
        model,
        parts=(*model.parts, *_uniquely_named(model, parts)),
        supports=(*model.supports, *supports),
    )
    return with_twins(grown, len(model.parts), len(model.loads))


def with_twins(model: Model, first_part: int, first_new_load: int) -> Model:
    """Add a mirror twin for each part from `first_part` on that lacks one and is clear of the axis.

    The loads on parts that lie to one side are mirrored too, and so are the new loads.
    """
    axis = model.view.mirror
    if axis is None:
        return model
    paired = symmetry.twins(model.parts, axis)
    images = []
    to_one_side = set()
    for i, part in enumerate(model.parts[first_part:], first_part):
        x = [anchor[0] for anchor in editing_of(part).anchors()] or _box([part])[:, 0]
        if i not in paired and (min(x) - axis) * (max(x) - axis) >= -1e-9:
            to_one_side.add(i)
            image = editing_of(without_own_line(part)).mirrored(axis)
            images.append(replace(image, name=f"{part.name}, mirrored"))
    if any(part.spans for part in images):
        model = with_bearers_named(model)
    each = enumerate(zip(model.loads, bearers_of(model), strict=True))
    loads = [load for i, (load, on) in each if on in to_one_side or i >= first_new_load]
    return with_images(replace(model, parts=(*model.parts, *_uniquely_named(model, images))), loads)


def _box(parts: Sequence[Part]) -> Floats:
    """Return the lower left and the upper right corner of the box round some parts."""
    points = np.concatenate([_extreme_points(part) for part in parts])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _extreme_points(part: Part) -> Floats:
    if isinstance(part, Masonry):
        return stonework(part).box
    return drawing_of(part).pick_lines().reshape(-1, 2)


def with_mirror_switched(model: Model, selected: Address) -> Model:
    """Return the model with its mirror switched off, or switched on and its twins added.

    The axis is that of the selected arch. Failing that, it is the middle of a model that lies
    across x = 0, and otherwise x = 0 itself.
    """
    if model.view.mirror is not None:
        return with_view(model, "mirror", None)
    record = record_at(model, selected)
    axis = 0.0
    if isinstance(record, Part) and record.pushes and record.spans:
        axis = sum(x for x, _ in editing_of(record).anchors()) / 2
    elif model.parts:
        left, right = _box(model.parts)[:, 0].tolist()
        if left < 0 < right:
            axis = (left + right) / 2
    return with_twins(with_view(model, "mirror", tidy(axis)), 0, len(model.loads))


def without(model: Model, group: Group) -> Model:
    """Return the model without some records, their belongings and their mirror twins."""
    for address in set(group).intersection(SINGLE):
        if address == WEATHER and model.weather is None:
            raise ModelError("A roof always has its weather. Set its wind and snow to 0 instead.")
        model = edited(model, address.table, None)
    twins = {} if model.view.mirror is None else symmetry.twins(model.parts, model.view.mirror)
    gone = {*group, *(Address("parts", twins.get(i, i)) for i in numbers_in(group, "parts"))}
    images = (twin_of(model, i) for i in numbers_in(group, "loads"))
    gone.update(Address("loads", i) for i in images if i is not None)
    gone.update(with_belongings(model, gone))
    kept: dict[str, Any] = {
        table: [x for i, x in enumerate(getattr(model, table)) if Address(table, i) not in gone]
        for table in PLACED
    }
    parts, loads = kept.pop("parts"), kept.pop("loads")
    return replace(with_loads(model, parts, loads if parts else ()), **kept)
