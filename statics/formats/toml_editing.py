"""Changes typed TOML to hold other data, and touches as little of the text as it can."""

import itertools
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from statics.formats.toml_sections import Entry, Keys, Section, split
from statics.formats.toml_values import Origins, edited_value
from statics.formats.toml_writing import folded, key_text, table_text

Data = dict[str, Any]
# A section together with those of its subtables, such as [[part]] and [part.nodes].
Group = list[Section]


def edited(text: str, data: Data, origins: Mapping[str, Origins]) -> str:
    """The text, changed to hold `data`.

    The keys of `data` are spelt as in the text. `origins` has an entry for each array of tables,
    which says which of the typed tables each new one continues.
    """
    (top, *sections), closing = split(text.removesuffix("\n") + "\n")
    groups = _grouped(sections)
    # `part = []` gives way to [[part]] sections when there is a first part.
    top.entries = [x for x in top.entries if x.value != "[]" or not data.get(x.keys[0])]
    inline = {entry.keys[0] for entry in top.entries}
    headed = [key for key, value in data.items() if _is_table(value) and key not in inline]
    _update(top, {key: data[key] for key in data if key not in headed}, origins)

    for key in dict.fromkeys(section.keys[0] for section in sections):
        if key not in headed:
            for group in _groups_of(key, groups):
                _remove(group)
    for key in headed:
        if isinstance(data[key], list):
            _update_array(groups, key, data[key], origins[key])
        elif typed := _groups_of(key, groups):
            _update_group([section for group in typed for section in group], data[key])
        else:
            groups.append(_new_group(f"[{key}]", data[key]))
    return "".join(section.text() for section in itertools.chain([top], *groups)) + closing


def _is_table(value: object) -> bool:
    """Whether the value is a table or an array of tables."""
    first = value[0] if isinstance(value, list) and value else value
    return isinstance(first, dict)


def _grouped(sections: list[Section]) -> list[Group]:
    groups: list[Group] = []
    latest_item: dict[str, Group] = {}
    for section in sections:
        key = section.keys[0]
        if len(section.keys) > 1 and key in latest_item:
            latest_item[key].append(section)
            continue
        groups.append([section])
        if section.is_array_item:
            latest_item[key] = groups[-1]
    return groups


def _groups_of(key: str, groups: list[Group]) -> list[Group]:
    return [group for group in groups if group[0].keys[:1] == (key,)]


def _new_group(header: str, values: Data) -> Group:
    (_, *group), _ = split("\n" + table_text(header, values))
    return group


def _remove(group: Group) -> None:
    """Leave nothing of the group but the free-standing comments before it."""
    gap = group[0].gap
    group[:] = [Section(gap=gap.rstrip() + "\n" if gap.strip() else "")]


def _update_array(groups: list[Group], key: str, items: list[Data], origins: Origins) -> None:
    """Make the [[key]] sections hold the items, among whatever other sections stand between."""
    slots = _groups_of(key, groups)
    typed = [list(group) for group in slots]
    continued = set(origins)
    for index, group in enumerate(slots):
        if index not in continued:
            _remove(group)
    free_slots = iter(_groups_of(key, groups))

    position = _first_position(groups, slots)
    for item, origin in zip(items, origins, strict=True):
        if origin is None:
            groups.insert(position, _new_group(f"[[{key}]]", item))
        else:
            slot = next(free_slots)
            head, *subtables = typed[origin]
            slot[:] = [replace(head, gap=slot[0].gap), *subtables]
            _update_group(slot, item)
            while groups[position] is not slot:
                position += 1
        position += 1


def _first_position(groups: list[Group], slots: list[Group]) -> int:
    """Where an array's first table goes: where it was, or else after the other arrays."""
    if slots:
        return next(index for index, group in enumerate(groups) if group is slots[0])
    arrays = [index for index, group in enumerate(groups) if group[0].is_array_item]
    return arrays[-1] + 1 if arrays else 0


def _update_group(group: Group, values: Data) -> None:
    subtables = {section.keys[1] for section in group if len(section.keys) > 1}
    for section in group:
        if len(section.keys) == 1:
            _update(section, {key: values[key] for key in values if key not in subtables}, {})
        elif section.keys[1] in values:
            _update(section, values[section.keys[1]], {})
        else:
            _update(section, {}, {})
            section.header = ""


def _update(section: Section, values: Data, origins: Mapping[str, Origins]) -> None:
    """Make the section's entries say these values."""
    typed = {entry.keys: entry for entry in section.entries}
    dotted = {keys[:length] for keys in typed for length in range(1, len(keys))}
    wanted = dict(_flattened(values, dotted))
    indent = re.split(r"\S", section.entries[-1].start)[0] if section.entries else ""
    entries = []
    for keys, value in wanted.items():
        name = ".".join(map(key_text, keys))
        if entry := typed.get(keys):
            text = edited_value(name, entry.value, value, origins.get(name))
            entries.append(replace(entry, value=text))
        else:
            entries.append(Entry(keys, "", f"{indent}{name} = ", folded(name, value), "\n"))
    for index, entry in enumerate(section.entries):
        if entry.keys not in wanted:
            entries.insert(index, _commented_out(entry))
    section.entries = entries


def _flattened(values: Data, dotted: set[Keys], outer: Keys = ()) -> Iterator[tuple[Keys, object]]:
    """Each value with its keys. The tables that were typed with dotted keys are opened up."""
    for key, value in values.items():
        keys = (*outer, key)
        if keys in dotted and value:
            yield from _flattened(value, dotted, keys)
        else:
            yield keys, value


def _commented_out(entry: Entry) -> Entry:
    """What is left of an entry that has gone: nothing, unless it had a comment to keep."""
    if "#" not in entry.above + entry.end:
        return Entry(entry.keys, entry.above, "", "", "")
    lines = (entry.start + entry.value).replace("\n", "\n# ")
    return Entry(entry.keys, entry.above, "# ", lines, entry.end)
