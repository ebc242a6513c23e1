"""The models and lessons that ship with the program."""

import tomllib
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from statics import Model, ModelError
from statics.base.disk import reason, write_atomically
from statics.formats.reader import from_text

# These are folders of the resources.
EXAMPLES = "examples"
LESSONS = "lessons"
# The gallery lists the lessons under this name.
LESSONS_GROUP = "Lessons"


class Entry(NamedTuple):
    """One file in the gallery, with the line that describes it."""

    folder: str
    name: str
    about: str


def names(folder: str = EXAMPLES) -> list[str]:
    files = (resources.files("thrustline.resources") / folder).iterdir()
    return sorted(file.name for file in files if file.name.endswith(".toml"))


def _text(name: str, folder: str) -> str:
    return (resources.files("thrustline.resources") / folder / name).read_text(encoding="utf-8")


def example(name: str | None = None, folder: str = EXAMPLES) -> Model:
    """The model in the named file. With no name it is the first, which a new window opens on."""
    return from_text(_text(name or names(folder)[0], folder))


def examples(folder: str = EXAMPLES) -> dict[str, Model]:
    """Every model in the folder, by the name of its file."""
    return {name: example(name, folder) for name in names(folder)}


def title(name: str, folder: str) -> str:
    return str(tomllib.loads(_text(name, folder))["title"])


def text_titled(wanted: str) -> str | None:
    """The text of the example or lesson that has this title, if there is one."""
    for folder in (EXAMPLES, LESSONS):
        for name in names(folder):
            if title(name, folder) == wanted:
                return _text(name, folder)
    return None


def groups() -> dict[str, list[Entry]]:
    """The entries of each tab of the gallery, with the lessons last."""
    gallery = resources.files("thrustline.resources") / "gallery.toml"
    listed = tomllib.loads(gallery.read_text("utf-8"))
    found = {
        group: [Entry(EXAMPLES, f"{stem}.toml", about) for stem, about in entries.items()]
        for group, entries in listed.items()
    }
    about = "A text beside a live model, with a task that is checked as you work."
    return found | {LESSONS_GROUP: [Entry(LESSONS, name, about) for name in names(LESSONS)]}


def copy_to(target: Path, folder: str) -> list[str]:
    """Copy the folder's files, and return the names that a different file already has there."""
    skipped = []
    try:
        target.mkdir(parents=True, exist_ok=True)
        for name in names(folder):
            path = target / name
            data = _text(name, folder).encode()
            if not path.exists():
                write_atomically(path, data)
            elif not path.is_file() or path.read_bytes() != data:
                skipped.append(name)
    except OSError as error:
        raise ModelError(f"{target}: not copied there: {reason(error)}.") from None
    return skipped
