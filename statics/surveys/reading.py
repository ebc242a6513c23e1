"""Reads a drawing in whichever format it is, and keeps it until its file changes."""

import functools
from pathlib import Path

from statics.errors import ModelError
from statics.files.disk import read_bytes
from statics.surveys.linework import MOST_BYTES, Linework


def read_linework(path: Path) -> Linework:
    """A message does not repeat the file's name."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        raise ModelError("there is no such file. Check its name and folder.") from None
    found = _read(path, status.st_mtime_ns, status.st_size)
    if isinstance(found, ModelError):
        raise ModelError(str(found))
    return found


@functools.lru_cache(maxsize=2)
def _read(path: Path, *_: int) -> Linework | ModelError:
    try:
        data = read_bytes(path, MOST_BYTES)
        if data.startswith(b"AC1") or path.suffix.lower() == ".dwg":
            raise ModelError(
                "it is a DWG, which cannot be read. Save it as DXF in your CAD program."
            )
        if path.suffix.lower() == ".svg":  # each library is slow to load
            from statics.surveys.svg import read_svg as read
        elif path.suffix.lower() == ".dxf":
            from statics.surveys.dxf import read_dxf as read
        else:
            raise ModelError("that is no format to import. Use .dxf, .svg, or .csv for points.")
        found = read(data)
        if not found.strokes:
            raise ModelError(f"it holds no lines. {found.skips}".strip())
    except ModelError as error:
        return error
    return found
