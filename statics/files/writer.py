"""Writes a model file that is pleasant to read and to edit."""

import dataclasses
import json
import os
from pathlib import Path

from statics.fields import Record, declared
from statics.files.disk import write_atomically
from statics.files.reader import FORMAT
from statics.model import Model

WIDTH = 96
# Written even at their default, because a reader looks for them.
ALWAYS = ("shape", "origin", "depth")


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Save the model. On OSError, any old file is still whole."""
    write_atomically(Path(path), to_text(model).encode())


def to_text(model: Model) -> str:
    blocks = [[f"format = {FORMAT}", *_lines(model)]]
    for table, records in (
        ("part", model.parts),
        ("load", model.loads),
        ("support", model.supports),
    ):
        blocks += [[f"[[{table}]]", *_lines(record)] for record in records]
    if view := _lines(model.view):
        blocks.append(["[view]", *view])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _lines(record: Record) -> list[str]:
    defaults = {field.name: field.default for field in dataclasses.fields(record)}
    kind = getattr(record, "kind", None)
    lines = [] if kind is None else [f"kind = {_value(kind)}"]
    for key in declared(type(record)):
        value = getattr(record, key)
        if value is None or (value == defaults[key] and key not in ALWAYS):
            continue
        line = f"{key} = {_value(value)}"
        if len(line) > WIDTH and isinstance(value, tuple):
            line = "\n".join([f"{key} = [", *(f"    {_value(item)}," for item in value), "]"])
        lines.append(line)
    return lines


def _value(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    # For the text, numbers and switches that fields allow, JSON's spelling is also TOML's.
    return json.dumps(value, ensure_ascii=False)
