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
    for x, y in points.tolist():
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
    steps = np.rint(points * (density * STEPS_IN_PIXEL))
    pixels, within = np.divmod(steps, STEPS_IN_PIXEL)
    corners = (pixels - _margin(ink, density)) / density
    for (left, top), (across, down) in zip(corners.tolist(), within.tolist(), strict=True):
        painter.drawImage(QPointF(left, top), stamps[int(across)][int(down)])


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
