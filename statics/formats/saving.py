"""Saves a model, and keeps the comments and layout of the file that it came from."""

import codecs
import dataclasses
import logging
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from statics.base.disk import MOST_BYTES, decode, read_bytes, write_atomically
from statics.base.errors import ModelError
from statics.base.record import replace_unchecked
from statics.formats import toml_text
from statics.formats.reader import from_data, underlay_path
from statics.formats.writer import to_text
from statics.model.model import Model

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Original:
    """The text of a model file as it was found, with what is needed to write it the same way."""

    text: str
    line_end: str = "\n"
    encoding: str = "utf-8"


def read_original(path: Path) -> Original | None:
    """The text that is in the file now, or None if there is none that can be read."""
    try:
        if not path.is_file():  # reading a pipe would wait for ever
            return None
        data = read_bytes(path, MOST_BYTES)
        text = decode(data)
    except (ModelError, OSError):
        return None
    is_from_windows = b"\r\n" in data.replace(b"\0", b"")  # UTF-16 has zeros between the two
    return Original(text, "\r\n" if is_from_windows else "\n", _encoding_to_keep(data, text))


def _encoding_to_keep(data: bytes, text: str) -> str:
    """The encoding in which to write a file that was read as `text`.

    A code page is only ever guessed. If the guess was wrong, UTF-8 would garble the user's words
    for good, while the same code page gives them back byte for byte.
    """
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    if not text.isascii() and text.splitlines() == data.decode("cp1252", "replace").splitlines():
        return "cp1252"
    return "utf-8"


def _encoded(text: str, original: Original) -> bytes:
    """The text in the original's encoding, or in UTF-8 if it would not read back from that."""
    typed = text.replace("\n", original.line_end)
    with suppress(UnicodeEncodeError, ModelError):
        data = typed.encode(original.encoding)
        if decode(data) == text:
            return data
    return typed.encode("utf-8")


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Save a model as a TOML file.

    If a model file is there already, its comments, order, spelling and line ends are kept, and
    only what differs is rewritten. A file that holds no readable model is replaced.

    Args:
        model: The model to save.
        path: The file to write. Its folder must exist.

    Raises:
        OSError: The file cannot be written. Any old file is then still whole.
    """
    save_like(read_original(Path(path)), model, Path(path))


def save_like(
    original: Original | None, model: Model, path: Path, versions: Sequence[Model] = ()
) -> None:
    """Save the model in the manner of `original`, whatever the file holds now.

    `versions` are the models that the edits went through, oldest first. They help to keep each
    comment with its part.
    """
    original = original or Original("")
    typed_model = _model_in(original.text)
    model = _with_relative_underlay(model, path, typed_model)
    text = to_text(model)
    if typed_model is None and original.text.strip():
        log.warning("The old text of %s is no model, so its comments are not kept.", path.name)
    if typed_model is not None and original.text != to_text(typed_model):
        text = _checked_merge(original.text, model, versions) or text
    write_atomically(path, _encoded(text, original))


def _model_in(text: str) -> Model | None:
    try:
        return from_data(toml_text.parse(text))
    except ModelError:
        return None


def _checked_merge(typed: str, model: Model, versions: Sequence[Model]) -> str | None:
    """The merged text, if it reads back as the model. The data matter more than the comments."""
    from statics.formats.merging import merged  # not needed to start the program

    try:
        text = merged(typed, model, versions)
    except Exception:
        log.exception("The typed text could not be edited, so the plain form is saved.")
        return None
    read_back = _model_in(text)
    # An optional table with nothing in it is left out, and reads back as None from either form.
    if read_back is not None and (read_back == model or read_back == _model_in(to_text(model))):
        return text
    log.warning("The edited text did not read back as the model, so the plain form is saved.")
    return None


def _with_relative_underlay(model: Model, path: Path, typed_model: Model | None) -> Model:
    """The model with its underlay's path as the file gives it: as typed, if that is still right."""
    if model.underlay is None:
        return model
    typed = typed_model.underlay if typed_model else None
    if typed is not None and underlay_path(typed.file, path) == model.underlay.file:
        file = typed.file
    else:
        try:
            file = Path(os.path.relpath(model.underlay.file, path.absolute().parent)).as_posix()
        except ValueError:  # on another drive there is no relative path
            return model
    return dataclasses.replace(model, underlay=replace_unchecked(model.underlay, file=file))
