"""Changes one typed value, and keeps the layout and comments inside its brackets."""

import difflib
from collections.abc import Sequence
from typing import Any

from statics.formats import toml_text
from statics.formats.toml_writing import folded, value_text

# For each item of a new list, its index in the old list, or None if it is new.
Origins = Sequence[int | None]


def edited_value(key: str, text: str, new: object, origins: Origins | None = None) -> str:
    """The text of the key's value, changed to say `new`.

    `origins` is for a list whose items the caller can tell apart better than their values can.
    """
    import tomlkit  # slow to load, and needed only here

    old = toml_text.parse(f"value = {text}")["value"]
    if _identical(old, new):
        return text
    if not _can_edit(old, new):
        return folded(key, new)
    typed = tomlkit.value(toml_text.strict(text))
    _edit(typed, old, new, origins)
    return typed.as_string()


def _identical(old: object, new: object) -> bool:
    """Whether they are equal, with their keys in the same order."""
    if isinstance(old, dict) and isinstance(new, dict):
        return list(old.items()) == list(new.items())
    return old == new


def _can_edit(old: object, new: object) -> bool:
    """Whether `new` can be made by changing `old` inside its brackets."""
    if isinstance(old, dict) and isinstance(new, dict):
        # tomlkit adds keys only at the end, and does not mend the commas when one is removed.
        return bool(old) and list(old) == list(new)
    return isinstance(old, list) and isinstance(new, list) and bool(old) and bool(new)


def _edit(typed: Any, old: Any, new: Any, origins: Origins | None = None) -> None:
    """Change tomlkit's array or inline table from `old` to `new`."""
    if isinstance(new, dict):
        for key, value in new.items():
            _set(typed, key, old[key], value)
        return
    if origins is None:
        origins = _origins_by_value(old, new)
    matcher = difflib.SequenceMatcher(None, range(len(old)), origins, autojunk=False)
    # From the end, so that the indices still to come stay true.
    for change, old_start, old_end, new_start, new_end in reversed(matcher.get_opcodes()):
        items = new[new_start:new_end]
        if change == "equal":
            for index, item in enumerate(items, start=old_start):
                _set(typed, index, old[index], item)
            continue
        for index, item in enumerate(items, start=old_end):
            typed.insert(index, _item(item))
        for index in reversed(range(old_start, old_end)):
            del typed[index]


def _set(typed: Any, key: str | int, old: object, new: object) -> None:
    if _identical(old, new):
        return
    if _can_edit(old, new):
        _edit(typed[key], old, new)
    else:
        typed[key] = _item(new)


def _item(value: object) -> object:
    import tomlkit

    return tomlkit.value(value_text(value))


def _origins_by_value(old: list[object], new: list[object]) -> Origins:
    """Equal items are the same item. So are changed ones that stand between the same two."""
    if len(old) == len(new):
        return range(len(new))
    origins: list[int | None] = [None] * len(new)
    matcher = difflib.SequenceMatcher(None, _comparable(old), _comparable(new))
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        count = min(old_end - old_start, new_end - new_start)
        origins[new_start : new_start + count] = range(old_start, old_start + count)
    return origins


def _comparable(items: list[Any]) -> tuple[object, ...]:
    """The list as nested tuples, which can be hashed."""
    return tuple(_comparable(item) if isinstance(item, list) else item for item in items)
