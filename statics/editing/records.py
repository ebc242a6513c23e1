"""Finds, changes, adds and removes the records of a model."""

import functools
from dataclasses import replace
from typing import Literal, NamedTuple

from statics.errors import ModelError
from statics.fields import Record
from statics.loads import KINDS
from statics.loads.load import Load
from statics.model import Model
from statics.parts.part import Part
from statics.result import Result, analyse

LOAD_KINDS = {kind: load.noun for kind, load in KINDS.items()}


class Address(NamedTuple):
    table: Literal["model", "parts", "loads", "supports"]
    number: int = 0


WHOLE = Address("model")


@functools.lru_cache(maxsize=2)
def analysed(model: Model) -> Result:
    """Checking an edit and then drawing it share one analysis."""
    return analyse(model)


def record_at(model: Model, address: Address) -> Record:
    record: Record = model if address == WHOLE else getattr(model, address.table)[address.number]
    return record


def exists(model: Model, address: Address) -> bool:
    return address == WHOLE or address.number < len(getattr(model, address.table))


def contents(model: Model) -> dict[Address, str]:
    """A line of text for everything that can be selected."""
    lines = {WHOLE: model.title or "Whole model"}
    for i, part in enumerate(model.parts):
        lines[Address("parts", i)] = part.name
    for i, load in enumerate(model.loads):
        lines[Address("loads", i)] = f"{load.noun}, {load._summary()}"
    for i in range(len(model.supports)):
        lines[Address("supports", i)] = f"Support {i + 1}"
    return {address: " ".join(line.split()) for address, line in lines.items()}


def noun(record: Record) -> str:
    return record.noun if isinstance(record, Load) else type(record).__name__


def address_of(model: Model, name: str) -> Address:
    return Address("parts", [part.name for part in model.parts].index(name))


def with_record(model: Model, address: Address, record: Record) -> Model:
    """The model with one record replaced. Loads stay on a part that changes shape."""
    if isinstance(record, Model):
        return record
    records = list(getattr(model, address.table))
    before, records[address.number] = records[address.number], record
    changes: dict[str, object] = {address.table: records}
    if isinstance(record, Part) and record._bare() != before._bare():
        changes["loads"] = [load._carried(before._bare(), record._bare()) for load in model.loads]
    return replace(model, **changes)  # type: ignore[arg-type]


def with_value(model: Model, address: Address, key: str, value: object) -> Model:
    return with_record(model, address, record_at(model, address)._edited(key, value))


def with_view(model: Model, key: str, value: object) -> Model:
    return replace(model, view=model.view._edited(key, value))


def with_new_load(model: Model, kind: str, on: str) -> Model:
    assembly = analysed(model)._assembly
    return replace(model, loads=(*model.loads, KINDS[kind]._typical(assembly, assembly.member(on))))


def can_remove(model: Model, address: Address) -> bool:
    return address != WHOLE and (address.table != "parts" or len(model.parts) > 1)


def without(model: Model, address: Address) -> Model:
    """The model without a record, and without the loads that lay along it if it is a part."""
    if not can_remove(model, address):
        raise ModelError("A model needs at least one part.")
    records = list(getattr(model, address.table))
    gone = records.pop(address.number)
    changes: dict[str, object] = {address.table: records}
    if isinstance(gone, Part):
        changes["loads"] = [load for load in model.loads if not load._lies_on(gone)]
    return replace(model, **changes)  # type: ignore[arg-type]
