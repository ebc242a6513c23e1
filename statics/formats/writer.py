"""Writes a model file that is pleasant to read and to edit."""

import contextlib
import dataclasses
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path

from statics.base.disk import write_atomically
from statics.base.record import Record, behaviour_of, declared, replace_unchecked
from statics.formats.reader import FORMAT
from statics.model.model import SINGLES, TABLES, Model

WIDTH = 96
# Written even at their default, because a reader looks for them.
ALWAYS = ("shape", "origin", "depth", "covering", "rule")


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Save the model. On OSError, any old file is still whole."""
    if model.underlay is not None:
        with contextlib.suppress(ValueError):  # on another drive there is no relative path
            file = os.path.relpath(model.underlay.file, Path(path).absolute().parent)
            model = dataclasses.replace(
                model, underlay=replace_unchecked(model.underlay, file=Path(file).as_posix())
            )
    write_atomically(Path(path), to_text(model).encode())


def to_text(model: Model) -> str:
    blocks = [[f"format = {FORMAT}", *_lines(model), *([] if model.parts else ["part = []"])]]
    for table in TABLES:
        name = table[:-1]
        blocks += [[f"[[{name}]]", *_lines(record, name)] for record in getattr(model, table)]
    for table in SINGLES:
        if (record := getattr(model, table)) is not None and (lines := _lines(record, table)):
            blocks.append([f"[{table}]", *lines])
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _lines(record: Record, table: str = "") -> list[str]:
    defaults = {field.name: field.default for field in dataclasses.fields(record)}
    kind = getattr(record, "kind", None)
    lines = [] if kind is None else [f"kind = {_value(kind)}"]
    after: list[str] = []
    for key in declared(type(record)):
        value = getattr(record, key)
        if value is None or (
            value == defaults[key] and not (key in ALWAYS and behaviour_of(record).uses(key))
        ):
            continue
        text = f"{key} = {_folded(value, WIDTH - len(key) - 3)}"
        if isinstance(value, Mapping) and len(text) > WIDTH:  # braces must close on their line
            after += ["", f"[{table}.{key}]"]
            after += (f"{_key(name)} = {_value(item)}" for name, item in value.items())
        else:
            lines.append(text)
    return lines + after


def _folded(value: object, room: int, indent: str = "") -> str:
    """On one line if it fits, and else with one item on each."""
    text = _value(value)
    if isinstance(value, str) and "\n" in value:
        lines = (_value(line)[1:-1] for line in value.split("\n"))
        return '"""\n{}"""'.format("\n".join(lines))
    if len(text) <= room or not isinstance(value, tuple) or not isinstance(value[0], tuple):
        return text
    inner = indent + "    "
    items = (f"{inner}{_folded(item, WIDTH - len(inner), inner)},\n" for item in value)
    return f"[\n{''.join(items)}{indent}]"


def _value(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, Mapping):
        entries = ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items())
        return f"{{ {entries} }}" if entries else "{}"
    # For the text, numbers and switches that fields allow, JSON's spelling is also TOML's.
    return json.dumps(value, ensure_ascii=False)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)
