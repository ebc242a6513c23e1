"""A coarse map of what is drawn, from which a label finds the clearest place."""

import functools
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from statics.base.drawing import (
    Area,
    Arrows,
    Layer,
    Marks,
    PiercedArea,
    Polyline,
    Segments,
    rings_in,
)
from statics.base.geometry import Floats, segments

from ..base.inks import INKS, NEVER_COVERED, Ink
from .boxes import Box
from .frame import Frame
from .strokes import draw_lines, polygon_of

# The side of one cell of the map, in pixels.
CELL = 2
# How much a thin line and a thick one are shunned, unless their ink says otherwise.
THIN, THICK = 36, 140
# What it costs a label to cover one cell, by how much that cell is shunned.
_COSTS = np.append(np.arange(NEVER_COVERED) / NEVER_COVERED, 60.0)

_Drawn = Area | Polyline | Segments | Arrows


@functools.cache
def _shunned(ink: Ink) -> int:
    if ink.shunned is not None:
        return ink.shunned
    if ink.line is None:
        return 0
    return THICK if ink.width >= 1.4 else THIN


@functools.cache
def _grey(level: int) -> QColor:
    return QColor(level, level, level)


@functools.cache
def _hairline(level: int) -> QPen:
    return QPen(_grey(level), 0)


@functools.cache
def _clearance(role: str) -> float:
    """How far labels keep from a symbol's centre, in pixels. They may cover a small one."""
    ink = INKS[role]
    is_large = ink.size >= 4.5 and ink.shunned != 0
    return ink.size + 1 if is_large or role.endswith("handle") else 0.0


def mark_boxes(layers: Sequence[Layer], frame: Frame) -> list[Box]:
    """The boxes of the symbols that no label may cover: poles, handles, hinges and the like."""
    return [
        (x - half, y - half, x + half, y + half)
        for layer in layers
        if type(layer) is Marks and (half := _clearance(layer.role))
        for x, y in frame.coordinates(layer.points.tolist())
    ]


class Obstacles:
    """What it costs to cover any box of a frame with a label."""

    def __init__(self, layers: Sequence[Layer], frame: Frame) -> None:
        self._corner = np.array([frame.rect.left(), frame.rect.top()] * 2)
        width, height = (frame.rect.size() / CELL).toSize().toTuple()
        image = QImage(max(width, 1), max(height, 1), QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.black)
        cells = Frame(QRectF(image.rect()), frame.centre, frame.scale / CELL)
        drawn = (x for x in layers if isinstance(x, _Drawn))
        shapes = [shape for shape in drawn if _shunned(INKS[shape.role])]
        with QPainter(image) as painter:
            # What is shunned most is painted last.
            for shape in sorted(shapes, key=lambda shape: _shunned(INKS[shape.role])):
                _paint(painter, shape, cells)
        pixels = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)
        # Each entry is the cost of all the cells above it and to its left.
        self._sums = np.zeros((image.height() + 1, image.width() + 1))
        np.cumsum(_COSTS.take(pixels[..., 1]).cumsum(axis=1), axis=0, out=self._sums[1:, 1:])
        self._last = np.array([image.width(), image.height()] * 2)

    def cost(self, boxes: Floats) -> Floats:
        """The cost of each box, given by its left, top, right and bottom in pixels."""
        cells = np.rint((boxes - self._corner) / CELL).astype(np.intp)
        left, top, right, bottom = np.minimum(np.maximum(cells, 0), self._last).T
        sums = self._sums
        return np.asarray(
            sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
        )


def _paint(painter: QPainter, shape: _Drawn, cells: Frame) -> None:
    ink = INKS[shape.role]
    level = _shunned(ink)
    if isinstance(shape, Area):
        # A fill is shunned only if its ink says how much.
        filled = ink.fill is not None and ink.shunned is not None
        painter.setBrush(_grey(level) if filled else Qt.BrushStyle.NoBrush)
        painter.setPen(_hairline(max(level, THIN) if ink.line else level))
        ring = rings_in(shape.ring)[0] if isinstance(shape, PiercedArea) else shape.ring
        painter.drawPolygon(polygon_of(cells.pixels(ring)))
        return
    painter.setPen(_hairline(level))
    if isinstance(shape, Polyline):
        points = cells.pixels(shape.points)
        draw_lines(painter, segments(points[:-1], points[1:]))
    else:
        draw_lines(painter, cells.pixels(shape.lines))
