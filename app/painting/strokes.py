"""Paints lines, areas, arrows and symbols that are already in pixels."""

import functools
import math
from collections.abc import Iterable

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath, QPen, QPolygonF

from statics.base.geometry import Floats, length, right_of, segments, unit

from ..base.inks import Ink
from ..base.theme import Theme

_SMOOTH = QPainter.RenderHint.Antialiasing
_NO_PEN = Qt.PenStyle.NoPen
_NO_BRUSH = Qt.BrushStyle.NoBrush
# One buffer of each kind serves all, since only the window's thread paints.
_LINES = PrimitiveArray(QLineF, 4)
_HEAD = create_qpolygonf(3)
_HEAD_CORNERS = ndarray_from_qpolygonf(_HEAD)
# The symbols that are made of straight strokes, at a size of 1.
_LINE_SYMBOLS = {
    "slash": [[(-1, 1), (1, -1)]],
    "dash": [[(-1, 0), (1, 0)]],
    "plus": [[(-1, 0), (1, 0)], [(0, -1), (0, 1)]],
    "cross": [[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]],
}


@functools.cache
def pen(ink: Ink, theme: Theme) -> QPen:
    if ink.line is None:
        return QPen(Qt.PenStyle.NoPen)
    made = QPen(theme.colour(ink.line), ink.width)
    made.setCapStyle(Qt.PenCapStyle.FlatCap if ink.dashed else Qt.PenCapStyle.SquareCap)
    if ink.dashed:
        # The pattern is in widths of the line, which would leave a thick one with few dashes.
        made.setDashPattern([size / max(ink.width / 1.8, 1.0) for size in (4.0, 3.0)])
    return made


@functools.cache
def _brush(ink: Ink, theme: Theme) -> QBrush:
    return QBrush() if ink.fill is None else QBrush(theme.colour(ink.fill, ink.alpha))


def polygon_of(points: Floats) -> QPolygonF:
    polygon: QPolygonF = create_qpolygonf(len(points))
    ndarray_from_qpolygonf(polygon)[:] = points
    return polygon


def draw_lines(painter: QPainter, lines: Floats) -> None:
    """Draw segments with the painter's pen, but for any that has a NaN in it."""
    flat = lines.reshape(-1, 4)
    if not math.isfinite(flat.sum()):
        flat = flat[np.isfinite(flat).all(axis=1)]
    if len(flat):
        _LINES.resize(len(flat))
        _LINES.ndarray()[:] = flat
        painter.drawLines(*_LINES.drawargs())


class Strokes:
    """Paints each kind of layer with a given ink, in one theme's colours."""

    def __init__(self, painter: QPainter, theme: Theme) -> None:
        self._painter = painter
        self._theme = theme

    def _use_ink(self, ink: Ink) -> None:
        self._painter.setPen(pen(ink, self._theme))
        self._painter.setBrush(_brush(ink, self._theme))

    def segments(self, ink: Ink, lines: Floats) -> None:
        self._painter.setPen(pen(ink, self._theme))
        draw_lines(self._painter, lines)

    def polyline(self, ink: Ink, points: Floats) -> None:
        """Paint a line through the points. A point that is NaN breaks it."""
        if len(points) > 100 and ink.width > 1:
            # Qt fills a thick polyline as one outline, which is slower than its pieces.
            self.segments(ink, segments(points[:-1], points[1:]))
            return
        self._use_ink(ink)
        gaps = np.flatnonzero(np.isnan(points[:, 0])).tolist()
        for before, after in zip([-1, *gaps], [*gaps, len(points)], strict=True):
            if after - before > 2:
                self._painter.drawPolyline(polygon_of(points[before + 1 : after]))

    def areas(self, ink: Ink, rings: Iterable[Floats]) -> None:
        painter = self._painter
        polygons = [polygon_of(ring) for ring in rings]
        if ink.fill is not None:
            # Smoothing a large fill is slow, and its edge lies under a line anyway.
            painter.setRenderHint(_SMOOTH, False)
            painter.setPen(_NO_PEN)
            painter.setBrush(_brush(ink, self._theme))
            for polygon in polygons:
                painter.drawPolygon(polygon)
        painter.setRenderHint(_SMOOTH)
        if ink.line is not None:
            painter.setPen(pen(ink, self._theme))
            painter.setBrush(_NO_BRUSH)
            for polygon in polygons:
                painter.drawPolygon(polygon)

    def pierced_area(self, ink: Ink, rings: Iterable[Floats]) -> None:
        """Paint the first ring, with the others as holes in it."""
        path = QPainterPath()
        for ring in rings:
            path.addPolygon(polygon_of(ring))
            path.closeSubpath()
        self._use_ink(ink)
        self._painter.drawPath(path)

    def arrows(self, ink: Ink, lines: Floats) -> None:
        tips = lines[:, 1]
        run = tips - lines[:, 0]
        head = unit(run) * np.minimum(ink.size, length(run))[:, None]
        necks = tips - head
        barb = 0.32 * right_of(head)
        if ink.symbol == "open":  # Open heads take one call, however many there are.
            tails = np.concatenate([lines[:, 0], necks + 1.3 * barb, necks - 1.3 * barb])
            self.segments(ink, segments(tails, np.tile(tips, (3, 1))))
            return
        self.segments(ink, np.stack([lines[:, 0], necks], axis=1))
        self._painter.setPen(_NO_PEN)
        self._painter.setBrush(pen(ink, self._theme).brush())
        for corners in np.stack([tips, necks + barb, necks - barb], axis=1):
            _HEAD_CORNERS[:] = corners
            self._painter.drawConvexPolygon(_HEAD)

    def marks(self, ink: Ink, points: Floats) -> None:
        if ink.symbol in _LINE_SYMBOLS:
            self.segments(
                ink, points[:, None, None] + ink.size * np.array(_LINE_SYMBOLS[ink.symbol])
            )
            return
        self._use_ink(ink)
        painter = self._painter
        size = ink.size
        for x, y in points[np.isfinite(points[:, 0])].tolist():
            if ink.symbol == "square":
                painter.drawRect(QRectF(x - size, y - size, 2 * size, 2 * size))
            elif ink.symbol == "diamond":
                corners = (x, y - size), (x + size, y), (x, y + size), (x - size, y)
                painter.drawConvexPolygon([QPointF(*corner) for corner in corners])
            else:
                painter.drawEllipse(QPointF(x, y), size, size)
                if ink.symbol == "target":
                    painter.drawEllipse(QPointF(x, y), 1.0, 1.0)
