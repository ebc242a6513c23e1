"""Writes data as TOML in the program's own layout."""

import json
import re
from collections.abc import Mapping

WIDTH = 96


def table_text(header: str, values: Mapping[str, object]) -> str:
    """A header such as `[[part]]`, and a line for each value. The top of a file has no header."""
    lines = [header] if header else []
    subtables: list[str] = []
    for key, value in values.items():
        line = f"{key_text(key)} = {folded(key, value)}"
        # Braces must close on their own line, so a long table gets a header instead.
        if isinstance(value, Mapping) and len(line) > WIDTH:
            subtables += ["", f"[{header.strip('[]')}.{key}]"]
            subtables += (f"{key_text(name)} = {value_text(item)}" for name, item in value.items())
        else:
            lines.append(line)
    return "\n".join(lines + subtables) + "\n"


def folded(key: str, value: object) -> str:
    """The value on the line of its key if it fits there, and otherwise on several lines."""
    return _folded(value, room=WIDTH - len(f"{key} = "), indent="")


def _folded(value: object, room: int, indent: str) -> str:
    if isinstance(value, str) and "\n" in value:
        lines = (value_text(line)[1:-1] for line in value.split("\n"))
        return '"""\n{}"""'.format("\n".join(lines))
    text = value_text(value)
    if len(text) <= room or not isinstance(value, list) or not isinstance(value[0], list | dict):
        return text
    inner = indent + "    "
    items = (f"{inner}{_folded(item, WIDTH - len(inner), inner)},\n" for item in value)
    return f"[\n{''.join(items)}{indent}]"


def value_text(value: object) -> str:
    """The value on one line."""
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    if isinstance(value, Mapping):
        entries = ", ".join(f"{key_text(key)} = {value_text(item)}" for key, item in value.items())
        return f"{{ {entries} }}" if entries else "{}"
    # For the text, numbers and switches that fields allow, JSON's spelling is also TOML's.
    return json.dumps(value, ensure_ascii=False)


def key_text(key: str) -> str:
    """The key, in quotes if it needs them."""
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else value_text(key)
