"""Reads a model file. Every refusal names the file, the place and the mend."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from statics import loads, parts
from statics.base.disk import read_text
from statics.base.errors import ModelError, Place, placed
from statics.base.fields import Choice, shown, spelling, suggestion
from statics.base.record import Record, declared, replace_unchecked
from statics.formats import toml_text
from statics.model.alternative import OF_A_DESIGN, Alternative, Ghost
from statics.model.model import MOST_COMBINATIONS, MOST_LOADS, MOST_STONES, SINGLES, TABLES, Model
from statics.parts.framed import Framed
from statics.parts.part import Masonry
from statics.results.assessing import assess

FORMAT = 1

R = TypeVar("R", bound=Record)


def load(path: str | os.PathLike[str]) -> Model:
    """Read a model from a TOML file.

    Args:
        path: The file. It may be in UTF-8, UTF-16, UTF-32 or Windows-1252.

    Returns:
        The model, in m and kN. The path of its underlay, if it has one, is absolute.

    Raises:
        ModelError: The file cannot be read, or is not a valid model. The message names the line.
    """
    try:
        model = from_text(read_text(Path(path)))
    except ModelError as error:
        raise ModelError(f"{os.fspath(path)}: {error}", error.place) from None
    if model.underlay is None:
        return model
    # In memory the path is absolute, so that the model can be saved anywhere.
    file = underlay_path(model.underlay.file, Path(path))
    return dataclasses.replace(model, underlay=replace_unchecked(model.underlay, file=file))


def underlay_path(written: str, model_file: Path) -> str:
    """The absolute path of an underlay, from the path that a model file gives for it."""
    return os.path.normpath(model_file.absolute().parent / written.replace("\\", "/"))


def from_text(text: str) -> Model:
    """The model in the text of a file. A refusal begins with the line and the table at fault."""
    document = toml_text.parse(text)
    try:
        model = from_data(document)
        if any(isinstance(part, Masonry | Framed) for part in model.parts):
            assess(model)  # some faults show only when the stones are cut; nothing is solved yet
    except ModelError as error:
        line = toml_text.line_of(text, error.place) if error.place else None
        where = [f"line {line}" if line else "", _table_name(document, error.place)]
        prefix = ", ".join(filter(None, where))
        raise ModelError(f"{prefix}: {error}" if prefix else str(error), error.place) from None
    return model


def _table_name(document: dict[str, Any], place: Place) -> str:
    """The words for one table of an array, such as `part "nave"` or `load 2`."""
    if len(place) < 2 or not isinstance(place[1], int):
        return ""
    tables = next(value for key, value in document.items() if spelling(key) == place[0])
    name = tables[place[1]].get("name")
    return f"{place[0]} {shown(name) if isinstance(name, str) else place[1] + 1}"


def _with_standard_keys(
    table: Mapping[str, Any], valid: list[str] | None, place: Place
) -> dict[str, Any]:
    """The table with its keys in their standard spelling."""
    values = {}
    for typed, value in table.items():
        key = spelling(typed)
        if valid is not None and key not in valid:
            message = f"the key {shown(typed)} is not known. {suggestion(key, valid)}"
            if key in declared(Model):
                message = f"{key} belongs to the whole model. Move it above the first [[part]]."
            raise ModelError(message, (*place, key))
        if key in values:
            raise ModelError(f"{key} is given twice. Remove one.", (*place, key))
        values[key] = value
    return values


def _record(kind: type[R], table: Mapping[str, Any], place: Place, *also: str) -> R:
    """The record that a table describes. The keys in `also` are allowed, and passed over."""
    values = _with_standard_keys(table, [*also, *declared(kind)], place)
    for field in dataclasses.fields(kind):
        if field.default is dataclasses.MISSING and field.name not in values:
            about = declared(kind)[field.name]
            unit = f", in {about.unit}" if about.unit else ""
            raise ModelError(f"{field.name} is missing. Add it{unit}. {about.help}", place)
    with placed(*place):
        return kind(**{key: value for key, value in values.items() if key not in also})


def _of_kind(
    kinds: Mapping[str, type[R]], table: Mapping[str, Any], place: Place, usual: str | None = None
) -> R:
    """The record of the kind that the table names. Only the `usual` kind need not be named."""
    word = _with_standard_keys(table, None, place).get("kind")
    if word is None:
        # Report a misspelt "kind" as that, not as missing.
        every = ["kind", *dict.fromkeys(key for kind in kinds.values() for key in declared(kind))]
        keys = _with_standard_keys(table, every, place)
        telling_keys = declared(kinds[usual]).keys() - {"case", "name"} if usual else set()
        if telling_keys.isdisjoint(keys):
            raise ModelError(f"kind is missing. Add one of {', '.join(kinds)}.", place)
    try:
        word = Choice("", "", options=tuple(kinds)).clean(usual if word is None else word)
    except ModelError as error:
        raise ModelError(f"kind {error}", (*place, "kind")) from None
    return _record(kinds[word], table, place, "kind")


def _pop_tables(values: dict[str, Any], key: str, most: int) -> list[tuple[dict[str, Any], Place]]:
    """Take an array of tables out of `values`, and give each table with its place."""
    tables = values.pop(key, [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise ModelError(f"{key} is not a list of tables. Head each with [[{key}]].", (key,))
    if len(tables) > most:
        raise ModelError(f"there are {len(tables):,} of [[{key}]]. Use at most {most:,}.")
    return [(table, (key, index)) for index, table in enumerate(tables)]


def _pop_table(values: dict[str, Any], key: str) -> dict[str, Any]:
    table = values.pop(key, {})
    if not isinstance(table, dict):
        raise ModelError(f"{key} is not a table. Head it with [{key}].", (key,))
    return table


def _check_format(version: object) -> None:
    if version is None:
        raise ModelError(f"format is missing. A model file begins with format = {FORMAT}.")
    if isinstance(version, int | float) and version > FORMAT:
        message = f"format {shown(version)} is newer than this program reads. Upgrade Thrustline."
        raise ModelError(message, ("format",))
    if isinstance(version, bool) or version != FORMAT:
        raise ModelError(f"format is {shown(version)}. Write format = {FORMAT}.", ("format",))


def from_data(document: dict[str, Any]) -> Model:
    """The model in parsed TOML. Its values are checked, but its stones are not cut."""
    # The format is checked first, because a newer one will have keys that this one does not know.
    if (version := _with_standard_keys(document, None, ()).get("format")) is not None:
        _check_format(version)
    tables = [*(table.removesuffix("s") for table in TABLES), *SINGLES]
    values = _with_standard_keys(document, ["format", *declared(Model), *tables], ())
    _check_format(values.pop("format", None))
    if "part" not in values:
        raise ModelError("the model has no parts. Add a [[part]] table.")
    for key in filter(values.__contains__, SINGLES):
        # An empty [weather] still brings the wind.
        if (table := _pop_table(values, key)) or key == "weather":
            values[key] = _record(SINGLES[key], table, (key,))
    records = {table: _records(table, values, table.removesuffix("s")) for table in TABLES}
    return Model(**records, **values)


def _records(table: str, values: dict[str, Any], key: str, within: Place = ()) -> Any:
    """Take the array of tables under `key` out of `values`, as the records of a model's table."""
    most = {"parts": MOST_STONES, "combinations": MOST_COMBINATIONS}.get(table, MOST_LOADS)
    with placed(*within):
        found = _pop_tables(values, key, most)
        if table == "parts":
            return [_of_kind(parts.KINDS, *each) for each in found]
        if table == "loads":
            return [_of_kind(loads.KINDS, *each, usual="point") for each in found]
        if table == "alternatives":
            return [_alternative(*each) for each in found]
        return [_record(TABLES[table], *each) for each in found]


def _alternative(table: Mapping[str, Any], place: Place) -> Alternative:
    values = _with_standard_keys(table, list(declared(Alternative)), place)
    values |= {own: _records(own, values, own, place) for own in OF_A_DESIGN}
    if "ghost" in values:
        with placed(*place):
            values["ghost"] = _record(Ghost, _pop_table(values, "ghost"), ("ghost",))
    return _record(Alternative, values, place)
