"""Adds, copies and removes parts and loads, with their mirror images."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.errors import ModelError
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
    for part in frame_analysis_of(model).parts:
        if part.name == on and kind == PointLoad.kind:
            top = framed_of(part).nodes[framed_of(part).nodes[:, -1].argmax()].tolist()
            force = [0.0] * (len(top) - 1) + [-10.0]
            return replace(model, loads=(*model.loads, PointLoad(at=top, force=force)))  # type: ignore[arg-type]
    result = analysed(model)
    if result is None or on is None:
        raise ModelError("Draw a part for the load to stand on first.")
    assembly = result.assembly
    return replace(
        model,
        loads=(
            *model.loads,
            typical_load(
                KINDS[kind],
                assembly,
                next((x for x in assembly.members if x.part.name == on), assembly.members[0]),
            ),
        ),
    )


def _named_apart(model: Model, parts: Sequence[Part]) -> list[Part]:
    taken, named = set(names(model)), []
    for part in parts:
        stem = part.name.rstrip("0123456789 ") or part.name
        free = itertools.chain([part.name], (f"{stem} {n}" for n in itertools.count(2)))
        named.append(replace(part, name=next(name for name in free if name not in taken)))
        taken.add(named[-1].name)
    return named


def with_new_parts(model: Model, drawn: Sequence[Part | Support]) -> Model:
    """With these parts and supports, and their mirror images if the mirror is on."""
    parts, axis = [each for each in drawn if isinstance(each, Part)], model.view.mirror
    bay = (model.weather and model.weather.bay) or common_bay(model.parts)
    parts = [in_bay(part, bay) for part in parts]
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
        parts=(*model.parts, *_named_apart(model, parts)),
        loads=loads,
        supports=(*model.supports, *supports),
    )
    return _completed(grown, len(model.parts))


def _completed(model: Model, first: int) -> Model:
    """With a twin for each part from `first` on that lacks one and is clear of the axis."""
    axis = model.view.mirror
    if axis is None:
        return model
    paired, images = symmetry.twins(model.parts, axis), []
    for i, part in list(enumerate(model.parts))[first:]:
        x = [anchor[0] for anchor in editing_of(part).anchors()] or _box([part])[:, 0]
        if i not in paired and (min(x) - axis) * (max(x) - axis) >= -1e-9:
            images.append(
                replace(
                    editing_of(without_own_line(part)).mirrored(axis), name=f"{part.name}, mirrored"
                )
            )
    return replace(model, parts=(*model.parts, *_named_apart(model, images)))


def _box(parts: Sequence[Part]) -> np.ndarray:
    points = np.concatenate(
        [
            stonework(p).box
            if isinstance(p, Masonry)
            else drawing_of(p).pick_lines().reshape(-1, 2)
            for p in parts
        ]
    )
    return np.array([points.min(axis=0), points.max(axis=0)])


def with_mirror_switched(model: Model, selected: Address) -> Model:
    """Switched on, the axis is the selected arch's, or else 0, or else the middle of it all."""
    if model.view.mirror is not None:
        return with_view(model, "mirror", None)
    record, axis = record_at(model, selected), 0.0
    if isinstance(record, Part) and record.pushes:
        axis = sum(x for x, _ in editing_of(record).anchors()) / 2
    elif model.parts and (x := _box(model.parts)[:, 0]).prod() < 0:
        axis = float(x.mean())
    return _completed(with_view(model, "mirror", tidy(axis)), 0)


def duplicated(model: Model, address: Address) -> Model:
    """With a copy of a load where it is, or of a part beside it and further from the middle."""
    record = record_at(model, address)
    if not isinstance(record, Part):
        copy = replace(record, name=None) if isinstance(record, Load) else record
        return with_table(model, address.table, [*getattr(model, address.table), copy])
    whole, own = _box(model.parts)[:, 0], _box([record])[:, 0]
    gap = 0.1 * float(np.ptp(whole))
    beyond = whole[1] + gap - own[0] if own.mean() >= whole.mean() else whole[0] - gap - own[1]
    return with_new_parts(
        model,
        [
            editing_of(record).moved(
                (float(np.sign(beyond)) * Grid(1.0).snap_size(abs(beyond)), 0.0)
            )
        ],
    )


def without(model: Model, address: Address) -> Model:
    """Without a record. A part takes along the loads that lay along it, and its mirror image."""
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
