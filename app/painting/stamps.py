"""Labels as cached pixels, which are many times quicker to copy than words are to write."""

import functools
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from ..base.theme import Theme
from .labels import Style, pattern_of, size_of, write

# How far a digit's ink may reach to the left of its place, in pixels.
OVERHANG = 2


class _Gap(NamedTuple):
    """The place in a form for one digit."""

    # Where the digit is in the text, and where its stamp goes from the corner of the label.
    place: int
    left: int
    top: int
    digits: dict[str, QImage]


def _clear_image(width: float, height: float, density: float) -> QImage:
    size = math.ceil(width * density), math.ceil(height * density)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(Qt.GlobalColor.transparent)
    return image


@contextmanager
def _smooth_painter(image: QImage) -> Iterator[QPainter]:
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield painter


@functools.lru_cache(maxsize=1024)
def stamp_of(text: str, style: Style, theme: Theme, density: float) -> QImage:
    """A whole label as pixels."""
    size = size_of(text, style)
    image = _clear_image(*size, density)
    with _smooth_painter(image) as painter:
        write(painter, text, style, QRectF(0, 0, *size), theme)
    return image


def stamp_figure(
    painter: QPainter, left: int, top: int, text: str, style: Style, theme: Theme, density: float
) -> None:
    """Paint a label whose digits keep changing, from the pixels of each digit and of the rest."""
    image, gaps = _form(pattern_of(text), style, theme, density)
    painter.drawImage(left, top, image)
    for place, across, down, digits in gaps:
        painter.drawImage(left + across, top + down, digits[text[place]])


@functools.lru_cache(maxsize=256)
def _form(pattern: str, style: Style, theme: Theme, density: float) -> tuple[QImage, list[_Gap]]:
    """A label as pixels, but with a gap for each of its digits; and those gaps."""
    size = size_of(pattern, style)
    image = _clear_image(*size, density)
    places = (zero.start() for zero in re.finditer("0", pattern))
    gaps = []

    def write_line(start: QPointF, line: str) -> None:
        font = painter.font()
        for piece in re.finditer("0|[^0]+", line):
            x = start.x() + QFontMetricsF(font).horizontalAdvance(line[: piece.start()])
            if piece[0] != "0":
                painter.drawText(QPointF(x, start.y()), piece[0])
                continue
            left = math.floor(x) - OVERHANG
            top = math.floor(start.y()) - font.pixelSize()
            # Qt places a letter to a quarter of a pixel.
            origin = math.floor(4 * (x - left)) / 4, start.y() - top
            digits = _digits(font, theme, style.colour, origin, density)
            gaps.append(_Gap(next(places), left, top, digits))

    with _smooth_painter(image) as painter:
        write(painter, pattern, style, QRectF(0, 0, *size), theme, write_line)
    return image, gaps


@functools.lru_cache(maxsize=256)
def _digits(
    font: QFont, theme: Theme, colour: str, origin: tuple[float, float], density: float
) -> dict[str, QImage]:
    """Each digit as pixels, written at `origin`."""
    images = {}
    for digit in "0123456789":
        images[digit] = _clear_image(font.pixelSize() + OVERHANG, 1.4 * font.pixelSize(), density)
        with _smooth_painter(images[digit]) as painter:
            painter.setFont(font)
            painter.setPen(theme.colour(colour))
            painter.drawText(QPointF(*origin), digit)
    return images
