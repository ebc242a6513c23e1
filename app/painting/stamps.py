"""Labels as cached pixels, which are many times quicker to copy than words are to write."""

import functools
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, cast

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPixmap
from shiboken6 import Shiboken

from statics.base.geometry import Floats, Ints

from ..base.theme import Theme
from .labels import Style, pattern_of, size_of, style_of, write

# How far a digit's ink may reach to the left of its place, in pixels.
OVERHANG = 2
# The letters of scripts that run from right to left, in which a digit's place is not plain.
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufefc]")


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


class Atlas:
    """Many labels side by side as pixels, which are all painted in one call."""

    def __init__(self, pixmap: QPixmap, fragments: Floats, density: float) -> None:
        """`fragments` has a row for each label, laid out as Qt's `PixmapFragment` is.

        That is the x and y of its middle, the left, top, width and height of its pixels, its two
        scales, its turn and its opacity.
        """
        self._pixmap = pixmap
        self._fragments = fragments
        self._density = density
        self._halves = fragments[:, 4:6] / 2
        # Qt reads on from the first.
        first = Shiboken.wrapInstance(fragments.ctypes.data, QPainter.PixmapFragment)
        self._first = cast(QPainter.PixmapFragment, first)

    @classmethod
    def of(cls, names: Sequence[tuple[str, str]], theme: Theme, density: float) -> "Atlas":
        """The atlas of labels with these roles and texts."""
        images = {name: stamp_of(name[1], style_of(name[0]), theme, density) for name in names}
        width = max((image.width() for image in images.values()), default=0) + 1
        height = max((image.height() for image in images.values()), default=0) + 1
        columns = math.isqrt(len(images)) + 1
        whole = _clear_image(columns * width, columns * height, 1.0)
        cells = {}
        with QPainter(whole) as painter:
            for number, (name, image) in enumerate(images.items()):
                row, column = divmod(number, columns)
                cells[name] = column * width, row * height, image.width(), image.height()
                painter.drawImage(QRectF(*cells[name]), image)
        rows = [(0, 0, *cells[name], 1 / density, 1 / density, 0, 1) for name in names]
        return cls(QPixmap.fromImage(whole), np.array(rows, dtype=float).reshape(-1, 10), density)

    def only(self, kept: Ints) -> "Atlas":
        return Atlas(self._pixmap, self._fragments[kept], self._density)

    def paint(self, painter: QPainter, corners: Floats) -> None:
        """Paint each label with its top left on the pixel that is nearest to its corner."""
        middles = np.rint(corners * self._density) + self._halves
        np.divide(middles, self._density, out=self._fragments[:, :2])
        painter.drawPixmapFragments(self._first, len(middles), self._pixmap)


def stamp_figure(
    painter: QPainter, left: int, top: int, text: str, style: Style, theme: Theme, density: float
) -> None:
    """Paint a label whose digits keep changing, from the pixels of each digit and of the rest."""
    form = _form(pattern_of(text), style, theme, density)
    if form is None:
        painter.drawImage(left, top, stamp_of(text, style, theme, density))
        return
    image, gaps = form
    painter.drawImage(left, top, image)
    for place, across, down, digits in gaps:
        painter.drawImage(left + across, top + down, digits[text[place]])


@functools.lru_cache(maxsize=256)
def _form(
    pattern: str, style: Style, theme: Theme, density: float
) -> tuple[QImage, list[_Gap]] | None:
    """A label as pixels with a gap for each digit, and those gaps; None if it cannot be cut so."""
    if _RIGHT_TO_LEFT.search(pattern):
        return None
    size = size_of(pattern, style)
    image = _clear_image(*size, density)
    places = (zero.start() for zero in re.finditer("0", pattern))
    gaps: list[_Gap] = []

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
