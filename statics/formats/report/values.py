"""A record's fields as text, with its lists of coordinates apart from its other values."""

from collections.abc import Iterator, Mapping

from statics.base import units
from statics.base.fields import Field
from statics.base.record import Record, fields_in_use
from statics.base.units import shown

# A list is broken into rows of so many entries, since no row of a table can cross a page.
ENTRIES_IN_A_ROW = 40


def _value(value: object, field: Field) -> str:
    """A field's value as text, without its unit."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return units.for_reading(value, field.unit).replace("-", "−")
    if isinstance(value, Mapping):
        return ", ".join(f"{key}: {_value(item, field)}" for key, item in value.items())
    if isinstance(value, tuple):
        return f"({', '.join(_value(item, field) for item in value)})"
    return str(value)


def _fields_set(record: Record) -> Iterator[tuple[Field, object]]:
    for key, field in fields_in_use(record).items():
        value = getattr(record, key)
        if value not in (None, ()) and key not in ("name", "through"):
            yield field, value


def _entries(value: object, field: Field) -> list[str]:
    """The entries of a list of points or of a table, as text. Any other value has none."""
    if isinstance(value, Mapping):
        return [f"{key}: {_value(item, field)}" for key, item in value.items()]
    if isinstance(value, tuple) and (len(value) > 3 or isinstance(value[0], tuple)):
        return [_value(item, field) for item in value]
    return []


def single_values(record: Record) -> list[tuple[str, str]]:
    """The label and the text of each field that is set, and is no list."""
    rows = []
    for field, value in _fields_set(record):
        if not isinstance(value, Mapping) and not _entries(value, field):
            unit = f" {shown(field.unit)}".rstrip().replace(" °", "°")
            rows.append((field.label, f"{_value(value, field)}{unit}"))
    return rows


def in_a_line(record: Record) -> str:
    """The single values of a record, one after another."""
    return "; ".join(f"{label.lower()} {text}" for label, text in single_values(record))


def lists(record: Record) -> Iterator[tuple[str, str]]:
    """The label and the text of each field that is a list. A long one takes several rows."""
    for field, value in _fields_set(record):
        entries = _entries(value, field)
        label = f"{field.label}, {shown(field.unit)}" if field.unit else field.label
        for start in range(0, len(entries), ENTRIES_IN_A_ROW):
            yield "" if start else label, ", ".join(entries[start : start + ENTRIES_IN_A_ROW])
