"""Writes a model into the text that someone typed, so that its comments and layout are kept."""

from collections.abc import Sequence

from statics.base.errors import ModelError
from statics.base.fields import spelling
from statics.base.record import Record, declared
from statics.formats import toml_text
from statics.formats.pairing import traced_origins
from statics.formats.reader import from_data
from statics.formats.toml_editing import Data, edited
from statics.formats.toml_values import Origins
from statics.formats.writer import as_data, written_values
from statics.model.model import SINGLES, TABLES, Model


def merged(text: str, model: Model, versions: Sequence[Model] = ()) -> str:
    """The text of a valid model file, changed to hold `model`.

    `versions` are the models that the edits went through, if they are known.
    """
    typed = toml_text.parse(text)
    old = from_data(typed)
    typed_keys = {spelling(key): key for key in typed}
    data = _record_data(typed, old, model)
    origins: dict[str, Origins] = {}
    for table in TABLES:
        name = table.removesuffix("s")
        key = typed_keys.get(name, name)
        old_records = getattr(old, table)
        steps = [getattr(version, table) for version in (*versions, model)]
        origins[key] = traced_origins(old_records, steps)
        data[key] = [
            written_values(record)
            if origin is None
            else _record_data(typed[key][origin], old_records[origin], record)
            for record, origin in zip(getattr(model, table), origins[key], strict=True)
        ]
        # A file must have `part`, even if it is empty.
        if not data[key] and name != "part" and typed.get(key) != []:
            del data[key]
    for name in SINGLES:
        key = typed_keys.get(name, name)
        old_record, record = getattr(old, name), getattr(model, name)
        if record is None:
            if old_record is not None:
                del data[key]
        elif key in typed and old_record is not None:
            data[key] = _record_data(typed[key], old_record, record)
        elif values := written_values(record):
            data[key] = values
    if old == model and repr(data) == repr(typed):  # repr also compares the order of the keys
        return text
    return edited(text, data, origins)


def _record_data(typed: Data, old: Record, new: Record) -> Data:
    """The table that was typed for `old`, with only what differs in `new` changed."""
    fields = declared(type(new))
    same_kind = type(old) is type(new)
    needed = written_values(new)
    data = {}
    for typed_key, typed_value in typed.items():
        key = spelling(typed_key)
        if key == "kind":
            data[typed_key] = typed_value if same_kind else needed[key]
        elif key not in fields:
            if same_kind:  # it is `format` or a table of the model
                data[typed_key] = typed_value
        elif _unchanged(old, new, key):
            data[typed_key] = typed_value
        elif _can_be_written(new, key):
            data[typed_key] = as_data(getattr(new, key))
        needed.pop(key, None)
    for key, value in needed.items():
        if not (same_kind and _unchanged(old, new, key)):
            data[key] = value
    return data


def _unchanged(old: Record, new: Record, key: str) -> bool:
    before, after = as_data(getattr(old, key, None)), as_data(getattr(new, key))
    if isinstance(before, dict) and isinstance(after, dict):
        return list(before.items()) == list(after.items())
    return before == after


def _can_be_written(record: Record, key: str) -> bool:
    """False for a value, such as None, that a file can give only by leaving its key out."""
    try:
        declared(type(record))[key].clean(getattr(record, key))
    except ModelError:
        return False
    return True
