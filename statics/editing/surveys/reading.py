"""Reads a drawing in whichever format it is, and keeps it until its file changes."""

import functools
from pathlib import Path

import numpy as np

from statics.base import units
from statics.base.disk import read_bytes
from statics.base.errors import ModelError
from statics.editing.surveys.linework import MOST_BYTES, PAGE_UNITS, Linework, Stroke
from statics.editing.surveys.points import read_points
from statics.editing.surveys.tables import table_text

# The endings of the files that hold a list of points.
POINTS = ".csv", ".tsv", ".txt"

_UNIT_CHOICES = "m, cm, mm, ft, in, pt or px"


def read_linework(path: Path) -> Linework:
    """Read a DXF drawing, an SVG drawing, or a list of points as one closed stroke.

    The result is shared between callers, who must not change it. A bad file raises
    ModelError, with a message that does not repeat the file's name.
    """
    if path.suffix.lower() in POINTS:
        return _read_outline(path)
    try:
        status = path.stat()
    except (OSError, ValueError):
        raise ModelError("there is no such file. Check its name and folder.") from None
    found = _cached_drawing(path, status.st_mtime_ns, status.st_size)
    if isinstance(found, ModelError):
        raise ModelError(str(found))
    return found


def metres_in_unit(found: Linework, unit: str | None) -> float:
    """Return the metres in one unit of a drawing: the unit that is named, or else its own."""
    if unit is None:
        if found.unit is None:
            raise ModelError(f"it does not say its unit. Give one with --unit: {_UNIT_CHOICES}.")
        return found.unit
    name = unit.strip().lower()
    if name in PAGE_UNITS:
        return PAGE_UNITS[name]
    try:
        return units.typed(f"1 {unit}", "m")
    except ModelError:
        raise ModelError(f"“{unit}” is no unit of length. Use {_UNIT_CHOICES}.") from None


def _read_outline(path: Path) -> Linework:
    points, unit, notes = read_points(table_text(path))
    if (points[0] != points[-1]).any():
        points = np.vstack([points, points[:1]])
    return Linework(unit, [Stroke("0", points)], notes=notes)


@functools.lru_cache(maxsize=2)
def _cached_drawing(path: Path, *_stamp: int) -> Linework | ModelError:
    """Read a drawing once for each stamp, which is the time and the size of its file."""
    # The error is kept too, since the window asks for its underlay at every repaint.
    try:
        return _read_drawing(path)
    except ModelError as error:
        return error


def _read_drawing(path: Path) -> Linework:
    data = read_bytes(path, MOST_BYTES)
    if not data.strip():
        raise ModelError("it is empty. Save or copy it again.")
    ending = path.suffix.lower()
    if data.startswith(b"AC1") or ending == ".dwg":
        raise ModelError("it is a DWG, which cannot be read. Save it as DXF in your CAD program.")
    # Each reader's libraries are slow to load, so only the one that is needed is imported.
    if ending == ".svg":
        from statics.editing.surveys.svg import read_svg as read
    elif ending == ".dxf":
        from statics.editing.surveys.dxf import read_dxf as read
    else:
        raise ModelError("that is no format to import. Use .dxf, .svg, or .csv for points.")
    found = read(data)
    if not found.strokes:
        raise ModelError(f"it holds no lines. {found.skipped_note}".strip())
    return found
