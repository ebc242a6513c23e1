"""Reads the text of parts, as it is copied from a window or from a model file."""

import re

from statics.base.errors import ModelError
from statics.base.fields import spelling
from statics.formats import toml_text
from statics.formats.reader import FORMAT, from_data
from statics.model.model import Model

_TABLE_OR_KEY = re.compile(
    r"^\s*(\[\[\s*\w+\s*\]\]|(format|kind)\s*=)", re.MULTILINE | re.IGNORECASE
)


def is_model_text(text: str) -> bool:
    """Whether text is meant as a piece of a model file, even if it has a fault."""
    return bool(_TABLE_OR_KEY.search(text))


def piece_from_text(text: str) -> Model:
    """The records in some text. It needs no `format`, and a single part needs no header.

    Raises:
        ModelError: if it is no valid piece of a model file.
    """
    document = toml_text.parse(text)
    keys = set(map(spelling, document))
    if "kind" in keys:
        document, keys = {"part": [document]}, {"part"}
    needed = {"format": FORMAT, "part": []}
    try:
        return from_data({key: x for key, x in needed.items() if key not in keys} | document)
    except ModelError as error:
        line = toml_text.line_of(text, error.place) if error.place else None
        raise ModelError(f"line {line}: {error}" if line else str(error)) from None
