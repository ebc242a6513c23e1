"""The plain form of a model file: what the program writes when no typed text is to be kept."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from statics.base.record import Record, behaviour_of, declared
from statics.formats.reader import FORMAT
from statics.formats.toml_writing import table_text
from statics.model.model import SINGLES, TABLES, Model

# These are written even at their default, because a reader looks for them.
ALWAYS = ("shape", "origin", "depth", "covering", "rule")


def to_text(model: Model) -> str:
    """The model as TOML, in the program's own layout."""
    top = {"format": FORMAT, **written_values(model)}
    if not model.parts:
        top["part"] = []
    blocks = [table_text("", top)]
    for table in TABLES:
        header = f"[[{table.removesuffix('s')}]]"
        blocks += [table_text(header, written_values(record)) for record in getattr(model, table)]
    for table in SINGLES:
        record = getattr(model, table)
        if record is not None and (values := written_values(record)):
            blocks.append(table_text(f"[{table}]", values))
    return "\n".join(blocks)


def written_values(record: Record) -> dict[str, Any]:
    """The record's kind, and the values that a file needs to give for it, in their order."""
    defaults = {field.name: field.default for field in dataclasses.fields(record)}
    kind = getattr(record, "kind", None)
    values = {} if kind is None else {"kind": kind}
    for key in declared(type(record)):
        value = getattr(record, key)
        is_expected = key in ALWAYS and behaviour_of(record).uses(key)
        if value is not None and (value != defaults[key] or is_expected):
            values[key] = as_data(value)
    return values


def as_data(value: object) -> object:
    """A field's value in lists and dicts, as a TOML parser gives it."""
    if isinstance(value, tuple):
        return [as_data(item) for item in value]
    if isinstance(value, Record):
        return written_values(value)
    if isinstance(value, Mapping):
        return {key: as_data(item) for key, item in value.items()}
    return value
