"""Describes what a version of Thrustline promises. It uses only the public interface.

To record a release, make a folder here that is named after its commit, and put model files in it
that cover every kind and table. Then, with that release installed, run:

    python tests/promises/describe.py FOLDER

The release saves each model again, and writes `promises.json` beside them.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import statics

Main = Callable[[list[str]], int]

COMMANDS = ("check", "export", "report", "import", "examples", "size")
# In these objects of the JSON, the keys are names that the user has chosen.
KEYED_BY_NAME = {"parts", "combinations", "factors", "thrust", "bars", "forces", "reactions"}


def members(name: str) -> list[str]:
    """The public fields, properties and methods of an exported class, less an exception's own."""
    exported = getattr(statics, name)
    if not inspect.isclass(exported):
        return []
    found = set(dir(exported)) - set(dir(Exception))
    if dataclasses.is_dataclass(exported):
        found |= {field.name for field in dataclasses.fields(exported)}
    return sorted(member for member in found if not member.startswith("_"))


def arguments(name: str) -> dict[str, list[str]]:
    """How an exported function or record is called. Results are not made by users."""
    exported = getattr(statics, name)
    is_record = any(base.__name__ == "Record" for base in getattr(exported, "__mro__", ()))
    if not (is_record or inspect.isfunction(exported)):
        return {"all": [], "positional": [], "required": []}
    parameters = inspect.signature(exported).parameters.values()
    return {
        "all": [each.name for each in parameters],
        "positional": [each.name for each in parameters if each.kind != each.KEYWORD_ONLY],
        "required": [each.name for each in parameters if each.default is each.empty],
    }


def _output(main: Main, *words: str) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main(list(words))
    return text.getvalue()


def flags(main: Main, command: str) -> list[str]:
    return sorted(set(re.findall(r"--[a-z-]+", _output(main, command, "--help"))))


def json_keys(main: Main, folder: Path) -> list[str]:
    """The path of every key that `check` and `size` print for the folder's models."""
    commands = [["check", str(file)] for file in sorted(folder.glob("*.toml"))]
    commands.append(["size", str(folder / "bridge.toml"), "--part", "arch", "--vary", "thickness"])
    paths: set[str] = set()
    for command in commands:
        paths.update(_paths(json.loads(_output(main, *command, "--json")), command[0]))
    return sorted(paths)


def _paths(value: object, path: str) -> Iterator[str]:
    yield path
    if isinstance(value, list):
        for item in value:
            yield from _paths(item, path)
    elif isinstance(value, dict):
        is_keyed_by_name = path.rpartition(".")[2] in KEYED_BY_NAME and "force" not in value
        for key, item in value.items():
            yield from _paths(item, f"{path}.{'*' if is_keyed_by_name else key}")


def values(file: Path) -> dict[str, Any]:
    """Every value that is read from a model file, defaults included, as JSON holds it."""
    read: dict[str, Any] = _as_json(statics.load(file))
    if underlay := read["underlay"]:
        underlay["file"] = Path(os.path.relpath(underlay["file"], file.parent)).as_posix()
    return read


def _as_json(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        return {"class": type(value).__name__, **_as_json(fields)}
    if isinstance(value, Mapping):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_as_json(item) for item in value]
    return value


def record(main: Main, folder: Path) -> None:
    files = sorted(folder.glob("*.toml"))
    for file in files:
        model = statics.load(file)
        file.unlink()  # so that nothing is kept of the text that was there
        statics.save(model, file)
    promises = {
        "members": {name: members(name) for name in statics.__all__},
        "arguments": {name: arguments(name) for name in statics.__all__},
        "flags": {command: flags(main, command) for command in COMMANDS},
        "json_keys": json_keys(main, folder),
        "values": {file.name: values(file) for file in files},
    }
    # Lists that hold no list or object go on one line, to keep the file short.
    text = re.sub(
        r"\[[^\[\]{}]{,600}\]",
        lambda found: re.sub(r"\n *", "", found[0].replace(",\n", ", \n")),
        json.dumps(promises, indent=1),
    )
    (folder / "promises.json").write_text(text + "\n")


if __name__ == "__main__":
    from importlib import metadata

    [command] = metadata.entry_points(group="console_scripts", name="thrustline")
    record(command.load(), Path(sys.argv[1]).absolute())
