"""Finds the modules and the data that the program needs, from the installed wheel."""

import inspect
import re
from importlib import metadata, util
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PyInstaller.utils.hooks import copy_metadata

# This is how PyInstaller lists a file: its place in the program, its source and its kind.
Entry = tuple[str, str, str]

PROJECT = "thrustline"
# Only what is imported is taken of these large dependencies. Any other is taken whole, since a
# solver may choose its compiled module as it starts, where PyInstaller cannot see it.
TAKEN_IN_PART = {"ezdxf", "numpy", "pypdfium2", "pyqtgraph", "pyside6-essentials", "scipy"}
# Compiled solvers borrow scipy's BLAS and LAPACK through these.
IMPORTED_BY_COMPILED_CODE = ["scipy.linalg.cython_blas", "scipy.linalg.cython_lapack"]
# Dependencies name these for consoles, tests and installers that the program never reaches.
UNUSED_MODULES = ["pkg_resources", "readline", "setuptools", "tkinter"]
_NOT_FOR_RUNNING = {"conftest", "examples", "test", "tests", "__main__"}


def modules() -> list[str]:
    """The modules to take, whether or not PyInstaller sees them imported."""
    whole = [PROJECT, *(name for name in _dependencies() if name not in TAKEN_IN_PART)]
    found = {module for name in whole for module in _modules_of(name)}
    return sorted({*found, *_lazy_parts_of_scipy(), *IMPORTED_BY_COMPILED_CODE})


def data() -> list[tuple[str, str]]:
    """Each data file with its folder in the program. The metadata holds versions and licences."""
    own = [
        (str(file.locate()), str(file.parent))
        for file in _files_of(PROJECT)
        if file.suffix not in (".py", ".pyc")
    ]
    return [*own, *copy_metadata(PROJECT, recursive=True)]


def _dependencies() -> list[str]:
    required = map(Requirement, metadata.requires(PROJECT) or [])
    return [
        canonicalize_name(each.name)
        for each in required
        if each.marker is None or each.marker.evaluate({"extra": ""})
    ]


def _files_of(distribution: str) -> list[metadata.PackagePath]:
    """The files in a distribution's packages, which leaves out its scripts and its metadata."""
    files = metadata.files(distribution) or []
    return [file for file in files if all(part.isidentifier() for part in file.parent.parts)]


def _modules_of(distribution: str) -> set[str]:
    found = set()
    for file in _files_of(distribution):
        name = inspect.getmodulename(file.name)
        if name is None or not name.isidentifier() or file.suffix == ".pyc":
            continue
        parts = file.parent.parts if name == "__init__" else (*file.parent.parts, name)
        if distribution == PROJECT or _NOT_FOR_RUNNING.isdisjoint(parts):
            found.add(".".join(parts))
    return found


def _lazy_parts_of_scipy() -> set[str]:
    """The packages that the source reaches as `scipy.name`, with no import statement."""
    sources = [Path(file.locate()) for file in _files_of(PROJECT) if file.suffix == ".py"]
    named = {
        name for file in sources for name in re.findall(r"scipy\.\w+", file.read_text("utf-8"))
    }
    return {name for name in named if util.find_spec(name)}
