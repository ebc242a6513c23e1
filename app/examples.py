"""The models that ship with the program."""

from importlib import resources

from statics import Model
from statics.files.reader import from_text


def examples() -> dict[str, Model]:
    """By file name. The first is the one that a new window opens on."""
    return {name: example(name) for name in _names()}


def _names() -> list[str]:
    files = (resources.files("resources") / "examples").iterdir()
    return sorted(file.name for file in files if file.name.endswith(".toml"))


def example(name: str | None = None) -> Model:
    file = resources.files("resources") / "examples" / (name or _names()[0])
    return from_text(file.read_text(encoding="utf-8"))
