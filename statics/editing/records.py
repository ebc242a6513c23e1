"""Finds, changes, adds and removes the records of a model."""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from statics.combinations import CASES
from statics.editing import symmetry
from statics.editing.attachment import rearranged
from statics.errors import ModelError
from statics.fields import Record, spelling
from statics.handles import Grid, tidy
from statics.loads import KINDS
from statics.loads.framing import framing_of
from statics.loads.load import Load
from statics.loads.point import PointLoad
from statics.model import Model
from statics.parts.framed import Framed
from statics.parts.part import Masonry, Part, flipped, stonework
from statics.result import Result, analyse
from statics.support import Support
from statics.weather import Weather

LOAD_KINDS = {kind: load.noun for kind, load in KINDS.items()}


class Address(NamedTuple):
    table: Literal["model", "parts", "loads", "supports", "cracks", "weather", "underlay", "survey"]
    number: int = 0


WHOLE, WEATHER = Address("model"), Address("weather")
UNDERLAY, SURVEY = Address("underlay"), Address("survey")
# The records of which there is only one.
SINGLE = WEATHER, UNDERLAY, SURVEY


@functools.lru_cache(maxsize=2)
def analysed(model: Model) -> Result | None:
    """None for a sheet with no masonry yet. Checking an edit and then drawing it share this."""
    return analyse(model) if any(isinstance(part, Masonry) for part in model.parts) else None


def record_at(model: Model, address: Address) -> Record:
    if address == WEATHER:
        return model._weather or Weather()
    if address == WHOLE:
        return model
    found = getattr(model, address.table)
    record: Record = found if address in SINGLE else found[address.number]
    return record


def exists(model: Model, address: Address) -> bool:
    if address in SINGLE:
        return (model._weather if address == WEATHER else getattr(model, address.table)) is not None
    return address == WHOLE or address.number < len(getattr(model, address.table))


def first_selection(model: Model) -> Address:
    """The part whose own diagram the model is for: the one being constructed, or the only one."""
    if (built := model.construction) and any(part.name == built.part for part in model.parts):
        return address_of(model, built.part or "")
    framed = [i for i, part in enumerate(model.parts) if isinstance(part, Framed)]
    only = framed or range(len(model.parts))
    return Address("parts", only[0]) if len(only) == 1 else WHOLE


def contents(model: Model) -> dict[Address, str]:
    """A line of text for everything that can be selected."""
    lines = {WHOLE: model.title or "Whole section"}
    if model._weather is not None:
        lines[WEATHER] = f"Weather: {model._weather._summary()}"
    if model.underlay is not None:
        lines[UNDERLAY] = f"Underlay: {Path(model.underlay.file).name}"
    if model.survey is not None:
        lines[SURVEY] = f"{len(model.survey.points)} surveyed points"
    for i, part in enumerate(model.parts):
        lines[Address("parts", i)] = part.name
    for i, load in enumerate(model.loads):
        lines[Address("loads", i)] = f"{load.name or load.noun}, {load._summary()}"
    for i in range(len(model.supports)):
        lines[Address("supports", i)] = f"Support {i + 1}"
    for i in range(len(model.cracks)):
        lines[Address("cracks", i)] = f"Crack {i + 1}"
    return {address: " ".join(line.split()) for address, line in lines.items()}


def noun(record: Record) -> str:
    return getattr(record, "noun", type(record).__name__)


def address_of(model: Model, name: str) -> Address:
    """Of the part, or else the load, that has this name."""
    named = [part.name for part in model.parts]
    if name in named:
        return Address("parts", named.index(name))
    return Address("loads", [load.name for load in model.loads].index(name))


def names(model: Model) -> list[str]:
    return [part.name for part in model.parts] + [load.name for load in model.loads if load.name]


def _with_table(model: Model, table: str, records: Sequence[Record]) -> Model:
    if table == "loads":
        return _with_loads(model, model.parts, records)  # type: ignore[arg-type]
    return replace(model, **{table: records})  # type: ignore[arg-type]


def _with_loads(model: Model, parts: Sequence[Part], loads: Sequence[Load]) -> Model:
    """A case that loses its last load leaves the combinations too."""
    known = {*map(spelling, CASES), *(spelling(load.case) for load in loads)}
    combinations = [
        replace(each, factors={c: x for c, x in each.factors.items() if spelling(c) in known})
        for each in model.combinations
    ]
    return replace(model, parts=parts, loads=loads, combinations=combinations)


def with_record(
    model: Model, address: Address, record: Record, *, carry_loads: bool = True
) -> Model:
    """The model with one record replaced. Parts stay attached and symmetric; loads ride along."""
    if isinstance(record, Model):
        return record
    if address in SINGLE:
        return model._edited(address.table, record)
    records = list(getattr(model, address.table))
    before, records[address.number] = records[address.number], record
    if not isinstance(record, Part) or record._bare() == before._bare():
        return _with_table(model, address.table, records)
    parts = rearranged(model.parts, address.number, record, model.view.attach, model.view.mirror)
    moved = [
        (old._bare(), new._bare())
        for old, new in zip(model.parts, parts, strict=True)
        if carry_loads and old is not new and isinstance(old, Masonry) and isinstance(new, Masonry)
    ]
    # A load where two parts meet rides on the first of them only.
    loads = [
        next((now for pair in moved if (now := load._carried(*pair)) != load), load)
        for load in model.loads
    ]
    for index, (part, _, load) in framing_of(model).taken.items():
        after = parts[[each.name for each in model.parts].index(part.name)]
        assert isinstance(after, Framed)
        loads[index] = load._edited("at", part._carry(load.at, after))
    return replace(model, parts=parts, loads=loads)


def with_value(model: Model, address: Address, key: str, value: object) -> Model:
    return with_record(model, address, record_at(model, address)._edited(key, value))


def with_view(model: Model, key: str, value: object) -> Model:
    return replace(model, view=model.view._edited(key, value))


def with_new_load(model: Model, kind: str, on: str | None) -> Model:
    for part in framing_of(model).parts:
        if part.name == on and kind == PointLoad.kind:
            top = part._nodes[part._nodes[:, -1].argmax()].tolist()
            force = [0.0] * (len(top) - 1) + [-10.0]
            return replace(model, loads=(*model.loads, PointLoad(at=top, force=force)))  # type: ignore[arg-type]
    result = analysed(model)
    if result is None or on is None:
        raise ModelError("Draw a part for the load to stand on first.")
    assembly = result._assembly
    return replace(
        model,
        loads=(
            *model.loads,
            KINDS[kind]._typical(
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
            next((part.name for part in model.parts if load._lies_on(part)), None) for load in loads
        ]
        loads = [
            load._edited("on", on) if on else load for load, on in zip(loads, bearers, strict=True)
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
        x = [anchor[0] for anchor in part._anchors()] or _box([part])[:, 0]
        if i not in paired and (min(x) - axis) * (max(x) - axis) >= -1e-9:
            images.append(replace(part._bare()._mirrored(axis), name=f"{part.name}, mirrored"))
    return replace(model, parts=(*model.parts, *_named_apart(model, images)))


def _box(parts: Sequence[Part]) -> np.ndarray:
    points = np.concatenate(
        [stonework(p).box if isinstance(p, Masonry) else p._lines().reshape(-1, 2) for p in parts]
    )
    return np.array([points.min(axis=0), points.max(axis=0)])


def with_mirror_switched(model: Model, selected: Address) -> Model:
    """Switched on, the axis is the selected arch's, or else 0, or else the middle of it all."""
    if model.view.mirror is not None:
        return with_view(model, "mirror", None)
    record, axis = record_at(model, selected), 0.0
    if isinstance(record, Part) and record.pushes:
        axis = sum(x for x, _ in record._anchors()) / 2
    elif model.parts and (x := _box(model.parts)[:, 0]).prod() < 0:
        axis = float(x.mean())
    return _completed(with_view(model, "mirror", tidy(axis)), 0)


def duplicated(model: Model, address: Address) -> Model:
    """With a copy of a load where it is, or of a part beside it and further from the middle."""
    record = record_at(model, address)
    if not isinstance(record, Part):
        copy = replace(record, name=None) if isinstance(record, Load) else record
        return _with_table(model, address.table, [*getattr(model, address.table), copy])
    whole, own = _box(model.parts)[:, 0], _box([record])[:, 0]
    gap = 0.1 * float(np.ptp(whole))
    beyond = whole[1] + gap - own[0] if own.mean() >= whole.mean() else whole[0] - gap - own[1]
    return with_new_parts(
        model, [record._moved((float(np.sign(beyond)) * Grid(1.0).snap_size(abs(beyond)), 0.0))]
    )


def without(model: Model, address: Address) -> Model:
    """Without a record. A part takes along the loads that lay along it, and its mirror image."""
    if address == WEATHER and model.weather is None:
        raise ModelError("A roof always has its weather. Set its wind and snow to 0 instead.")
    if address in SINGLE:
        return model._edited(address.table, None)
    if address.table != "parts":
        records = getattr(model, address.table)
        return _with_table(
            model, address.table, records[: address.number] + records[address.number + 1 :]
        )
    twins = {} if model.view.mirror is None else symmetry.twins(model.parts, model.view.mirror)
    gone = [model.parts[i] for i in {address.number, twins.get(address.number, address.number)}]
    parts = [part for part in model.parts if part not in gone]
    hung = [load for part, _, load in framing_of(model).taken.values() if part in gone]
    loads = [x for x in model.loads if parts and x not in hung and not any(map(x._lies_on, gone))]
    return _with_loads(model, parts, loads)
