"""Leaves out the parts of Qt that the program does not use."""

from fnmatch import fnmatch
from pathlib import PurePath

from contents import Entry
from PyInstaller.depend.bindepend import get_imports

# pyqtgraph and PySide6 name these, and do without them.
UNUSED_MODULES = ["PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools"]

# The plugins that are kept, for every system, by folder and by name without `lib` or an ending.
# None is for OpenGL. All is painted in software, so no graphics driver is ever loaded.
PLUGINS = {
    "iconengines": ["qsvgicon"],
    "imageformats": ["qgif", "qico", "qjpeg", "qsvg", "qtiff", "qwebp"],
    "platforminputcontexts": ["compose*", "ibus*"],
    "platforms": ["qcocoa", "qoffscreen", "qwayland", "qwindows", "qxcb"],
    "platformthemes": ["qxdgdesktopportal"],
    "printsupport": ["*"],
    "wayland-decoration-client": ["*"],
    "wayland-shell-integration": ["xdg-shell"],
}


def without_unused(files: list[Entry]) -> list[Entry]:
    """The files, less Qt's unused ones and the libraries that only those need."""
    unused = [entry for entry in files if _is_unused(PurePath(entry[0]))]
    kept = [entry for entry in files if entry not in unused]
    doubtful = _needed_by(unused)
    needed = _needed_by([entry for entry in kept if not _is_among(entry, doubtful)])
    # What is needed may in turn need another of the doubtful libraries.
    rescued = doubtful & needed
    while rescued:
        doubtful -= rescued
        rescued = doubtful & _needed_by([entry for entry in kept if _is_among(entry, rescued)])
    return [entry for entry in kept if not _is_among(entry, doubtful)]


def _is_unused(place: PurePath) -> bool:
    if place.parts[0] != "PySide6":
        return False
    if "plugins" in place.parts:
        name = place.stem.removeprefix("lib")
        return not any(fnmatch(name, kept) for kept in PLUGINS.get(place.parent.name, []))
    # The program loads no translation, and the other is OpenGL in software, on Windows.
    return "translations" in place.parts or place.name == "opengl32sw.dll"


def _is_among(entry: Entry, names: set[str]) -> bool:
    place = PurePath(entry[0])
    # On macOS a library of Qt is a folder, which must go or stay whole.
    frameworks = {folder.stem for folder in place.parents if folder.suffix == ".framework"}
    return place.name in names or not frameworks.isdisjoint(names)


def _needed_by(files: list[Entry]) -> set[str]:
    """The names of the libraries that these files are linked to."""
    compiled = [source for _, source, kind in files if kind in ("BINARY", "EXTENSION")]
    return {PurePath(name).name for source in compiled for name, _ in get_imports(source)}
