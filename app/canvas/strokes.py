"""Paints lines, areas, arrows and symbols that are already in pixels."""

import functools
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen, QPolygonF

from app.theme import Ink, Theme
from statics.geometry import Floats, length, right_of, segments, unit

_STROKED = {
    "slash": [[(-1, 1), (1, -1)]],
    "dash": [[(-1, 0), (1, 0)]],
    "plus": [[(-1, 0), (1, 0)], [(0, -1), (0, 1)]],
    "cross": [[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]],
}
_FILLED = {
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "diamond": [(0, -1), (1, 0), (0, 1), (-1, 0)],
}


@functools.cache
def pen(ink: Ink, theme: Theme) -> QPen:
    if ink.line is None:
        return QPen(Qt.PenStyle.NoPen)
    made = QPen(theme.colour(ink.line), ink.width)
    made.setCapStyle(Qt.PenCapStyle.FlatCap if ink.dashed else Qt.PenCapStyle.SquareCap)
    if ink.dashed:
        made.setDashPattern([4.0, 3.0])
    return made


@functools.cache
def _brush(ink: Ink, theme: Theme) -> QBrush:
    return QBrush() if ink.fill is None else QBrush(theme.colour(ink.fill, ink.alpha))


def _polygon(points: Floats) -> QPolygonF:
    polygon: QPolygonF = create_qpolygonf(len(points))
    ndarray_from_qpolygonf(polygon)[:] = points
    return polygon


class Strokes:
    def __init__(self, painter: QPainter, theme: Theme) -> None:
        self._painter, self._theme = painter, theme
        self._lines = PrimitiveArray(QLineF, 4)

    def _take(self, ink: Ink) -> None:
        self._painter.setPen(pen(ink, self._theme))
        self._painter.setBrush(_brush(ink, self._theme))

    def segments(self, ink: Ink, lines: Floats) -> None:
        flat = lines.reshape(-1, 4)
        flat = flat[np.isfinite(flat).all(axis=1)]
        if len(flat):
            self._take(ink)
            self._lines.resize(len(flat))
            self._lines.ndarray()[:] = flat
            self._painter.drawLines(*self._lines.drawargs())

    def polyline(self, ink: Ink, points: Floats) -> None:
        if len(points) > 100 and ink.width > 1:
            # Qt fills a thick polyline as one outline, which is slower than its pieces.
            self.segments(ink, segments(points[:-1], points[1:]))
            return
        self._take(ink)
        gaps = np.flatnonzero(np.isnan(points[:, 0])).tolist()
        for before, after in zip([-1, *gaps], [*gaps, len(points)], strict=True):
            if after - before > 2:
                self._painter.drawPolyline(_polygon(points[before + 1 : after]))

    def areas(self, ink: Ink, rings: Iterable[Floats]) -> None:
        painter, polygons = self._painter, [_polygon(ring) for ring in rings]
        passes = []
        if ink.fill is not None:
            passes.append((Ink(fill=ink.fill, alpha=ink.alpha), False))
        if ink.line is not None:
            passes.append((replace(ink, fill=None), True))
        for each, smooth in passes:
            # Smoothing a large fill is slow, and its edge lies under a line anyway.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
            self._take(each)
            for polygon in polygons:
                painter.drawPolygon(polygon)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def arrows(self, ink: Ink, lines: Floats) -> None:
        run, tips = lines[:, 1] - lines[:, 0], lines[:, 1]
        head = unit(run) * np.minimum(ink.size, length(run))[:, None]
        necks, barb = tips - head, 0.32 * right_of(head)
        self.segments(ink, np.stack([lines[:, 0], necks], axis=1))
        self._take(Ink(fill=ink.line))
        for corners in np.stack([tips, necks + barb, necks - barb], axis=1):
            self._painter.drawConvexPolygon(_polygon(corners))

    def marks(self, ink: Ink, points: Floats) -> None:
        if ink.symbol in _STROKED:
            self.segments(ink, points[:, None, None] + ink.size * np.array(_STROKED[ink.symbol]))
            return
        self._take(ink)
        for point in points[np.isfinite(points[:, 0])]:
            if ink.symbol in _FILLED:
                corners = point + ink.size * np.array(_FILLED[ink.symbol])
                self._painter.drawConvexPolygon(_polygon(corners))
                continue
            self._painter.drawEllipse(QPointF(*point), ink.size, ink.size)
            if ink.symbol == "target":
                self._painter.drawEllipse(QPointF(*point), 1.0, 1.0)
