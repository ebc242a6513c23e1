"""Adds, copies and removes parts and loads, with their mirror images."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.base.handles import Grid, tidy
from statics.base.record import edited
from statics.changes import symmetry
from statics.changes.records import (
    SINGLE,
    WEATHER,
    Address,
    analysed,
    names,
    record_at,
    with_loads,
    with_table,
    with_view,
)
from statics.loads import KINDS
from statics.loads.load import Load, action_of, typical_load
from statics.loads.point import PointLoad
from statics.model.bays import common_bay, in_bay
from statics.model.model import Model
from statics.parts.framed import framed_of
from statics.parts.part import Masonry, Part, flipped, without_own_line
from statics.parts.roles import drawing_of, editing_of, stonework
from statics.parts.support import Support


def with_new_load(model: Model, kind: str, on: str | None) -> Model:
    """Return the model with a typical load of this kind on the part named `on`."""
    for part in frame_analysis_of(model).parts:
        if part.name == on and kind == PointLoad.kind:
            nodes = framed_of(part).nodes
            top = nodes[nodes[:, -1].argmax()].tolist()
            force = [0.0] * (len(top) - 1) + [-10.0]
            return replace(model, loads=(*model.loads, PointLoad(at=top, force=force)))  # type: ignore[arg-type]
    result = analysed(model)
    if result is None or on is None:
        raise ModelError("Draw a part for the load to stand on first.")
    assembly = result.assembly
    member = next((x for x in assembly.members if x.part.name == on), assembly.members[0])
    return replace(model, loads=(*model.loads, typical_load(KINDS[kind], assembly, member)))


def _uniquely_named(model: Model, parts: Sequence[Part]) -> list[Part]:
    """Return the parts, with a number added to each name that is already taken."""
    taken = set(names(model))
    named = []
    for part in parts:
        stem = part.name.rstrip("0123456789 ") or part.name
        candidates = itertools.chain([part.name], (f"{stem} {n}" for n in itertools.count(2)))
        name = next(name for name in candidates if name not in taken)
        named.append(replace(part, name=name))
        taken.add(named[-1].name)
    return named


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
    loads = model.loads
    if any(isinstance(part, Masonry) and part.spans for part in parts):
        # Loads on "the only arch" must now name it.
        bearers = [
            next((part.name for part in model.parts if action_of(load).lies_on(part)), None)
            for load in loads
        ]
        loads = [
            edited(load, "on", on) if on else load for load, on in zip(loads, bearers, strict=True)
        ]
    grown = replace(
        model,
        parts=(*model.parts, *_uniquely_named(model, parts)),
        loads=loads,
        supports=(*model.supports, *supports),
    )
    return _with_twins(grown, len(model.parts))


def _with_twins(model: Model, first: int) -> Model:
    """Add a mirror twin for each part from `first` on that lacks one and is clear of the axis."""
    axis = model.view.mirror
    if axis is None:
        return model
    paired = symmetry.twins(model.parts, axis)
    images = []
    for i, part in enumerate(model.parts[first:], first):
        x = [anchor[0] for anchor in editing_of(part).anchors()] or _box([part])[:, 0]
        is_to_one_side = (min(x) - axis) * (max(x) - axis) >= -1e-9
        if i not in paired and is_to_one_side:
            image = editing_of(without_own_line(part)).mirrored(axis)
            images.append(replace(image, name=f"{part.name}, mirrored"))
    return replace(model, parts=(*model.parts, *_uniquely_named(model, images)))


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
    if isinstance(record, Part) and record.pushes:
        axis = sum(x for x, _ in editing_of(record).anchors()) / 2
    elif model.parts:
        left, right = _box(model.parts)[:, 0].tolist()
        if left < 0 < right:
            axis = (left + right) / 2
    return _with_twins(with_view(model, "mirror", tidy(axis)), 0)


def duplicated(model: Model, address: Address) -> Model:
    """Return the model with a copy of a record.

    A part's copy stands clear of the whole model, on the side that the part is nearer to. Any
    other copy lies where its original does.
    """
    record = record_at(model, address)
    if not isinstance(record, Part):
        copy = replace(record, name=None) if isinstance(record, Load) else record
        return with_table(model, address.table, [*getattr(model, address.table), copy])
    whole = _box(model.parts)[:, 0]
    own = _box([record])[:, 0]
    gap = 0.1 * float(np.ptp(whole))
    beyond = whole[1] + gap - own[0] if own.mean() >= whole.mean() else whole[0] - gap - own[1]
    shift = float(np.sign(beyond)) * Grid(1.0).snap_size(abs(beyond))
    return with_new_parts(model, [editing_of(record).moved((shift, 0.0))])


def without(model: Model, address: Address) -> Model:
    """Return the model without a record. A part takes its loads and its mirror twin along."""
    if address == WEATHER and model.weather is None:
        raise ModelError("A roof always has its weather. Set its wind and snow to 0 instead.")
    if address in SINGLE:
        return edited(model, address.table, None)
    if address.table != "parts":
        records = getattr(model, address.table)
        return with_table(
            model, address.table, records[: address.number] + records[address.number + 1 :]
        )
    twins = {} if model.view.mirror is None else symmetry.twins(model.parts, model.view.mirror)
    gone = [model.parts[i] for i in {address.number, twins.get(address.number, address.number)}]
    parts = [part for part in model.parts if part not in gone]
    hung = [load for part, _, load in frame_analysis_of(model).taken.values() if part in gone]
    loads = [
        x
        for x in model.loads
        if parts and x not in hung and not any(map(action_of(x).lies_on, gone))
    ]
    return with_loads(model, parts, loads)
