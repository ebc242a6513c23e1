"""Finds and changes the records of a model."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.errors import ModelError
from statics.base.fields import Field, spelling
from statics.base.geometry import as_point
from statics.base.record import Record, edited, fields_in_use, replace_unchecked
from statics.changes.attachment import rearranged
from statics.loads import KINDS
from statics.loads.load import Load, action_of
from statics.masonry.assembly import Assembly
from statics.masonry.no_joint import NoJoint
from statics.mechanics.combinations import CASES
from statics.mechanics.weather import Weather, weather_summary
from statics.model.acceptance import Acceptance
from statics.model.bays import bays_of, in_bay
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed, framed_of
from statics.parts.part import Masonry, Part, without_own_line
from statics.parts.roles import stonework
from statics.results.assessing import assess
from statics.results.assessment import Assessment

LOAD_KINDS = {kind: load.noun for kind, load in KINDS.items()}


class Address(NamedTuple):
    """Where a record is in a model: the model's field, and the index in it if that is a list."""

    table: Literal["model", "parts", "loads", "supports", "cracks", "weather", "underlay", "survey"]
    number: int = 0


WHOLE = Address("model")
WEATHER = Address("weather")
UNDERLAY = Address("underlay")
SURVEY = Address("survey")
# A model has at most one of each of these.
SINGLE = WEATHER, UNDERLAY, SURVEY


@functools.lru_cache(maxsize=2)
def analysed(model: Model) -> Assessment | None:
    """Return the model's result, or None if it has no masonry yet.

    It is cached, so that checking an edit and then drawing it share one analysis.
    """
    return assess(model) if any(isinstance(part, Masonry) for part in model.parts) else None


def assembly_of(model: Model) -> Assembly:
    """Return the model's stones and joints. Raises ModelError if it has no masonry."""
    result = analysed(model)
    if result is None:
        raise ModelError("There is no masonry yet.")
    return result.assembly


def record_at(model: Model, address: Address) -> Record:
    if address == WEATHER:
        return cases_of(model).weather or Weather()
    if address == WHOLE:
        return model
    found = getattr(model, address.table)
    record: Record = found if address in SINGLE else found[address.number]
    return record


def exists(model: Model, address: Address) -> bool:
    """True if the model has a record at this address."""
    if address == WEATHER:
        return cases_of(model).weather is not None
    if address in SINGLE:
        return getattr(model, address.table) is not None
    return address == WHOLE or address.number < len(getattr(model, address.table))


def first_selection(model: Model) -> Address:
    """Return what to select in a model that has just been opened.

    That is the part being constructed, or the only frame, or the only part, or else the whole.
    """
    if (built := model.construction) and any(part.name == built.part for part in model.parts):
        return address_of(model, built.part or "")
    framed = [i for i, part in enumerate(model.parts) if isinstance(part, Framed)]
    only = framed or range(len(model.parts))
    return Address("parts", only[0]) if len(only) == 1 else WHOLE


def contents(model: Model) -> dict[Address, str]:
    """Return a line of text for everything that can be selected."""
    lines = {WHOLE: model.title or "Whole section"}
    if (weather := cases_of(model).weather) is not None:
        lines[WEATHER] = f"Weather: {weather_summary(weather)}"
    if model.underlay is not None:
        lines[UNDERLAY] = f"Underlay: {Path(model.underlay.file).name}"
    if model.survey is not None:
        lines[SURVEY] = f"{len(model.survey.points)} surveyed points"
    for i, part in enumerate(model.parts):
        lines[Address("parts", i)] = part.name
    for i, load in enumerate(model.loads):
        lines[Address("loads", i)] = f"{load.name or load.noun}, {action_of(load).summary()}"
    for i in range(len(model.supports)):
        lines[Address("supports", i)] = f"Support {i + 1}"
    for i in range(len(model.cracks)):
        lines[Address("cracks", i)] = f"Crack {i + 1}"
    return {address: " ".join(line.split()) for address, line in lines.items()}


def fields_shown(model: Model, record: Record) -> dict[str, Field]:
    """Return the fields of a record that mean anything in this model."""
    fields = fields_in_use(record)
    if cases_of(model).weather is None and getattr(record, "wind_breadth", 0) is None:
        del fields["wind_breadth"]
    return fields


def noun(record: Record) -> str:
    """Return what the window calls this kind of record."""
    return getattr(record, "noun", type(record).__name__)


def address_of(model: Model, name: str) -> Address:
    """Return the address of the part, or else the load, that has this name."""
    named = [part.name for part in model.parts]
    if name in named:
        return Address("parts", named.index(name))
    return Address("loads", [load.name for load in model.loads].index(name))


def names(model: Model) -> list[str]:
    """Return the names of all the parts, and of the loads that have one."""
    return [part.name for part in model.parts] + [load.name for load in model.loads if load.name]


def with_table(model: Model, table: str, records: Sequence[Record]) -> Model:
    """Return the model with one of its lists of records replaced."""
    if table == "loads":
        return with_loads(model, model.parts, records)  # type: ignore[arg-type]
    return replace(model, **{table: records})  # type: ignore[arg-type]


def with_loads(model: Model, parts: Sequence[Part], loads: Sequence[Load]) -> Model:
    """Return the model with these parts and loads, and no reference to any that has gone.

    A case that loses its last load leaves the combinations. A part that goes takes its removed
    joints and its accepted doubts along.
    """
    known = {*map(spelling, CASES), *(spelling(load.case) for load in loads)}
    combinations = [
        replace(each, factors={c: x for c, x in each.factors.items() if spelling(c) in known})
        for each in model.combinations
    ]
    named = {part.name for part in parts}
    no_joints = [each for each in model.no_joints if named.issuperset(each.between)]
    acceptances = [each for each in model.acceptances if each.part in named]
    return replace(
        model,
        parts=parts,
        loads=loads,
        combinations=combinations,
        no_joints=no_joints,
        acceptances=acceptances,
    )


def with_record(
    model: Model, address: Address, record: Record, *, carry_loads: bool = True
) -> Model:
    """Return the model with one record replaced.

    Parts stay attached and symmetric. Loads on masonry move with it, if `carry_loads` is true.
    """
    if isinstance(record, Model):
        return record
    if address in SINGLE:
        return edited(model, address.table, record)
    records = list(getattr(model, address.table))
    before = records[address.number]
    records[address.number] = record
    if not isinstance(record, Part) or without_own_line(record) == without_own_line(before):
        return with_table(model, address.table, records)
    parts = rearranged(model, address.number, record)
    moved = [
        (without_own_line(old), without_own_line(new))
        for old, new in zip(model.parts, parts, strict=True)
        if carry_loads and old is not new and isinstance(old, Masonry) and isinstance(new, Masonry)
    ]
    loads = [_carried_load(load, moved) for load in model.loads]
    for index, (part, _, load) in frame_analysis_of(model).taken.items():
        after = parts[[each.name for each in model.parts].index(part.name)]
        assert isinstance(after, Framed)
        loads[index] = edited(load, "at", framed_of(part).node_after(load.at, after))
    no_joints = [_carried_no_joint(each, model.parts, parts) for each in model.no_joints]
    acceptances = [_renamed(each, before.name, record.name) for each in model.acceptances]
    return replace(model, parts=parts, loads=loads, no_joints=no_joints, acceptances=acceptances)


def _carried_load(load: Load, moved: Sequence[tuple[Masonry, Masonry]]) -> Load:
    """Return a load as the first part that moves it leaves it. Each pair is before and after."""
    for before, after in moved:
        carried = action_of(load).carried(before, after)
        if carried != load:
            return carried
    return load


def _renamed(acceptance: Acceptance, old: str, new: str) -> Acceptance:
    keys = [key for key in ("part", "subject") if getattr(acceptance, key) == old]
    return replace_unchecked(acceptance, **dict.fromkeys(keys, new))


def _carried_no_joint(no_joint: NoJoint, before: Sequence[Part], after: Sequence[Part]) -> NoJoint:
    """Return a removed joint with its parts' new names, and at its old place on the first."""
    now = {old.name: (old, new) for old, new in zip(before, after, strict=True)}
    old, new = now[no_joint.between[0]]
    assert isinstance(old, Masonry)
    assert isinstance(new, Masonry)
    low, high = stonework(old).box
    new_low, new_high = stonework(new).box
    at = new_low + (no_joint.at - low) / (high - low) * (new_high - new_low)
    between = tuple(now[name][1].name for name in no_joint.between)
    return NoJoint(between=between, at=as_point(at.round(4)))


def with_value(model: Model, address: Address, key: str, value: object) -> Model:
    """Return the model with one field of one record changed, and all that follows from that."""
    before = record_at(model, address)
    changed = with_record(model, address, edited(before, key, value))
    if key == "bay" and model.view.attach:
        after = record_at(changed, address)
        return _with_bays_changed(changed, getattr(before, key), getattr(after, key))
    return changed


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


def with_view(model: Model, key: str, value: object) -> Model:
    return replace(model, view=edited(model.view, key, value))
