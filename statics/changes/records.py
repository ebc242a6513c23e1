"""Finds and changes the records of a model."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from statics.base.errors import ModelError
from statics.base.fields import spelling
from statics.base.record import Record, edited
from statics.changes import symmetry
from statics.changes.attachment import rearranged
from statics.changes.carrying import with_all_carried, with_references_renamed
from statics.changes.load_twins import image_of, twin_of
from statics.loads import KINDS
from statics.loads.load import Load, action_of
from statics.masonry.assembly import Assembly
from statics.masonry.solving import has_many_loops
from statics.mechanics.combinations import CASES
from statics.mechanics.weather import Weather, weather_summary
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed
from statics.parts.part import Masonry, Part, without_own_line
from statics.results.assessing import assess
from statics.results.assessment import Assessment

MANY_PARTS = 150
LOAD_KINDS = {kind: load.noun for kind, load in KINDS.items()}


# The tables whose records can be selected one by one.
Listed = Literal["parts", "loads", "supports", "cracks", "notes", "dimensions"]


class Address(NamedTuple):
    """Where a record is in a model: the model's field, and the index in it if that is a list."""

    table: Literal["model", "weather", "underlay", "survey"] | Listed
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


def has_many_parts(model: Model) -> bool:
    """Whether even finding its joints would hold up the hand."""
    return len(model.parts) > MANY_PARTS


def is_slow(model: Model) -> bool:
    """Whether the model takes too long to be solved in each frame of a drag."""
    if has_many_parts(model):
        return True
    result = analysed(model)
    return result is not None and has_many_loops(result.assembly)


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


def in_section(model: Model) -> Model:
    """Return the model with its section in view, in place of any study or vault view."""
    return replace(model, study=None, view=replace(model.view, vault="off"))


def with_vault_view(model: Model, kind: str) -> Model:
    """Return the model showing a vault's "network" or "slices", or its section for "off"."""
    if kind == "off":
        return with_view(model, "vault", kind)
    view = replace(model.view, vault=kind, chain=False)
    return replace(model, view=view, study=None, construction=None)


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
    for i, note in enumerate(model.notes):
        lines[Address("notes", i)] = note.text
    for i in range(len(model.dimensions)):
        lines[Address("dimensions", i)] = f"Dimension {i + 1}"
    return {address: " ".join(line.split()) for address, line in lines.items()}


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


def with_parts(
    model: Model, parts: Mapping[int, Part], *, carry_loads: bool = True, as_one: bool = False
) -> Model:
    """Return the model with parts replaced by their indices, and all that is on them following.

    Parts that move `as_one` do not push their piers along.
    """
    return with_all_carried(model, rearranged(model, parts, as_one), carry_loads=carry_loads)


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
    index = address.number
    before = records[index]
    axis = model.view.mirror
    if isinstance(record, Part) and without_own_line(record) != without_own_line(before):
        if axis is not None and symmetry.twins([before], axis):
            record = symmetry.centred(before, record, axis)
        return with_parts(model, {index: record}, carry_loads=carry_loads)
    records[index] = record
    if isinstance(record, Load):
        twin = twin_of(model, index)
        if twin is not None and (image := image_of(model, record)) is not None:
            records[twin] = replace(image, name=records[twin].name)
        if before.name and record.name and before.name != record.name:
            model = with_references_renamed(model, {before.name: record.name})
    return with_table(model, address.table, records)


def with_view(model: Model, key: str, value: object) -> Model:
    return replace(model, view=edited(model.view, key, value))
