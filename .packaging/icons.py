"""Makes the icon files of Windows and macOS from the program's one SVG."""

import struct
from importlib import resources
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

ICO_SIZES = (16, 24, 32, 48, 64, 128, 256)
# An ICNS file names each size by a code.
ICNS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def svg() -> bytes:
    return (resources.files("thrustline.resources") / "icon.svg").read_bytes()


def _png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(svg()).render(painter)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def ico(folder: Path) -> Path:
    """Write the icon for Windows: a header, an entry for each size, and then their PNGs."""
    pictures = [_png(size) for size in ICO_SIZES]
    head = struct.pack("<3H", 0, 1, len(pictures))
    entry = struct.Struct("<4B2H2I")
    offset = len(head) + entry.size * len(pictures)
    for size, picture in zip(ICO_SIZES, pictures, strict=True):
        side = size % 256  # the format writes 256 as 0
        head += entry.pack(side, side, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    file = folder / "thrustline.ico"
    file.write_bytes(head + b"".join(pictures))
    return file


def icns(folder: Path) -> Path:
    """Write the icon for macOS: one chunk that holds a chunk for each size."""
    pictures = b"".join(_chunk(code, _png(size)) for code, size in ICNS_SIZES.items())
    file = folder / "thrustline.icns"
    file.write_bytes(_chunk(b"icns", pictures))
    return file


def _chunk(code: bytes, body: bytes) -> bytes:
    head = struct.Struct(">4sI")
    return head.pack(code, head.size + len(body)) + body
