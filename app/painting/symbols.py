"""Paints the round and square symbols that mark points: poles, hinges, nodes and handles."""

import functools
import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from statics.base.geometry import Floats

from ..base.inks import Ink
from ..base.theme import Theme
from .pens import brush, pen

# A symbol that is copied from cached pixels has so many places within each pixel, each way.
STEPS_IN_PIXEL = 4


def paint_symbols(painter: QPainter, ink: Ink, theme: Theme, points: Floats) -> None:
    painter.setPen(pen(ink, theme))
    painter.setBrush(brush(ink, theme))
    size = ink.size
    for x, y in _finite(points):
        if ink.symbol == "square":
            painter.drawRect(QRectF(x - size, y - size, 2 * size, 2 * size))
        elif ink.symbol == "diamond":
            corners = (x, y - size), (x + size, y), (x, y + size), (x - size, y)
            painter.drawConvexPolygon([QPointF(*corner) for corner in corners])
        else:
            painter.drawEllipse(QPointF(x, y), size, size)
            if ink.symbol == "target":
                painter.drawEllipse(QPointF(x, y), 1.0, 1.0)


def stamp_symbols(painter: QPainter, ink: Ink, theme: Theme, points: Floats) -> None:
    """Do as `paint_symbols` does from cached pixels, which is quicker."""
    density = painter.device().devicePixelRatioF()
    stamps = _stamps(ink, theme, density)
    margin = _margin(ink, density)
    steps = density * STEPS_IN_PIXEL
    for x, y in _finite(points):
        left, across = divmod(round(x * steps), STEPS_IN_PIXEL)
        top, down = divmod(round(y * steps), STEPS_IN_PIXEL)
        corner = QPointF((left - margin) / density, (top - margin) / density)
        painter.drawImage(corner, stamps[across][down])


def _finite(points: Floats) -> list[list[float]]:
    """The points, but for any that has a NaN in it."""
    return [point for point in points.tolist() if math.isfinite(point[0] + point[1])]


def _margin(ink: Ink, density: float) -> int:
    """How many of the screen's pixels a symbol's stamp reaches from its centre."""
    return math.ceil((ink.size + ink.width) * density) + 1


@functools.lru_cache(maxsize=64)
def _stamps(ink: Ink, theme: Theme, density: float) -> list[list[QImage]]:
    """The symbol as pixels, at each step across a pixel and down it."""
    margin = _margin(ink, density)

    def stamp(across: int, down: int) -> QImage:
        image = QImage(2 * margin + 1, 2 * margin + 1, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(density)
        image.fill(Qt.GlobalColor.transparent)
        centre = (margin + np.array([[across, down]]) / STEPS_IN_PIXEL) / density
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_symbols(painter, ink, theme, centre)
        return image

    steps = range(STEPS_IN_PIXEL)
    return [[stamp(across, down) for down in steps] for across in steps]
