"""Paints lines, areas, arrows and symbols that are already in pixels."""

import functools
import math
from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np
from pyqtgraph.functions import arrayToQPath, create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF
from shiboken6 import Shiboken

from statics.base.geometry import Floats, segments

from ..base.inks import Ink
from ..base.theme import Theme
from .pens import brush, pen
from .symbols import paint_symbols, stamp_symbols

_SMOOTH = QPainter.RenderHint.Antialiasing
_MANY_AREAS = 400
_NO_PEN = Qt.PenStyle.NoPen
_NO_BRUSH = Qt.BrushStyle.NoBrush
# The corners of an arrow's head and the ends of an open one's strokes, from its tip. They are
# complex factors of the vector that runs from its neck to its tip.
_HEAD = np.array([0, -1 - 0.32j, -1 + 0.32j])
_OPEN_BARBS = np.array([-1 - 0.416j, -1 + 0.416j])
# The symbols that are made of straight strokes, at a size of 1.
_LINE_SYMBOLS = {
    "slash": [[(-1, 1), (1, -1)]],
    "dash": [[(-1, 0), (1, 0)]],
    "plus": [[(-1, 0), (1, 0)], [(0, -1), (0, 1)]],
    "cross": [[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]],
}


@functools.cache
def _symbol_ends(ink: Ink) -> Floats:
    """The ends of the strokes of a symbol, from its centre."""
    return np.asarray(ink.size * np.array(_LINE_SYMBOLS[ink.symbol])).reshape(-1, 2)


@functools.lru_cache(maxsize=512)
def _buffer(count: int) -> tuple[QPolygonF, Floats]:
    polygon: QPolygonF = create_qpolygonf(count)
    return polygon, ndarray_from_qpolygonf(polygon)


@functools.cache
def _line_buffer(bits: int) -> tuple[QLineF, Floats]:
    """Room for 2 ** bits lines, and the first of them, from which Qt reads on.

    Buffers are shared, since only the window's thread paints.
    """
    ends = np.empty((2**bits, 4))
    return cast(QLineF, Shiboken.wrapInstance(ends.ctypes.data, QLineF)), ends


def polygon_of(points: Floats) -> QPolygonF:
    """The points as Qt takes them. Use it at once: the next call may write over it."""
    polygon, corners = _buffer(len(points))
    corners[:] = points
    return polygon


def draw_lines(painter: QPainter, lines: Floats) -> None:
    """Draw segments with the painter's pen, but for any that has a NaN in it."""
    flat = lines.reshape(-1, 4)
    if not math.isfinite(np.vdot(flat, flat)):
        flat = flat[np.isfinite(flat).all(axis=1)]
    if count := len(flat):
        first, ends = _line_buffer(max(count.bit_length(), 10))
        ends[:count] = flat
        painter.drawLines(first, count)


class Strokes:
    """Paints each kind of layer with a given ink, in one theme's colours.

    With `on_screen`, symbols are copied from cached pixels.
    """

    def __init__(self, painter: QPainter, theme: Theme, *, on_screen: bool = False) -> None:
        self._symbols = stamp_symbols if on_screen else paint_symbols
        self._on_screen = on_screen
        self._painter = painter
        self._theme = theme

    def _use_ink(self, ink: Ink) -> None:
        self._painter.setPen(pen(ink, self._theme))
        self._painter.setBrush(brush(ink, self._theme))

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
        gaps = np.isnan(points[:, 0]).nonzero()[0].tolist()
        for before, after in zip([-1, *gaps], [*gaps, len(points)], strict=True):
            if after - before > 2:
                self._painter.drawPolyline(polygon_of(points[before + 1 : after]))

    def areas(self, ink: Ink, rings: Sequence[Floats]) -> None:
        painter = self._painter
        if len(rings) > _MANY_AREAS and self._on_screen:
            self._many_areas(ink, rings)
            return
        if ink.fill is not None:
            # Smoothing a large fill is slow, and its edge lies under a line anyway.
            painter.setRenderHint(_SMOOTH, False)
            painter.setPen(_NO_PEN)
            painter.setBrush(brush(ink, self._theme))
            for ring in rings:
                painter.drawPolygon(polygon_of(ring))
        painter.setRenderHint(_SMOOTH)
        if ink.line is not None:
            painter.setPen(pen(ink, self._theme))
            painter.setBrush(_NO_BRUSH)
            for ring in rings:
                painter.drawPolygon(polygon_of(ring))

    def _many_areas(self, ink: Ink, rings: Sequence[Floats]) -> None:
        """Paint many areas in two calls, since each call lets a busy worker take a turn."""
        corners = np.concatenate(rings)
        ends = np.cumsum([len(ring) for ring in rings])
        if ink.fill is not None:
            goes_on = np.ones(len(corners), dtype=np.int32)
            goes_on[ends - 1] = 0
            path = arrayToQPath(*corners.T, goes_on, finiteCheck=False)
            path.setFillRule(Qt.FillRule.WindingFill)
            self._painter.setRenderHint(_SMOOTH, False)
            self._painter.fillPath(path, brush(ink, self._theme))
            self._painter.setRenderHint(_SMOOTH)
        if ink.line is not None:
            following = np.arange(1, len(corners) + 1)
            following[ends - 1] = np.append(0, ends[:-1])
            self._painter.setOpacity(0.3)  # so many full lines would darken the whole
            self.segments(ink, segments(corners, corners[following]))
            self._painter.setOpacity(1.0)

    def pierced_area(self, ink: Ink, rings: Iterable[Floats]) -> None:
        """Paint the first ring, with the others as holes in it."""
        path = QPainterPath()
        for ring in rings:
            path.addPolygon(polygon_of(ring))
            path.closeSubpath()
        self._use_ink(ink)
        self._painter.drawPath(path)

    def arrows(self, ink: Ink, lines: Floats) -> None:
        ends = np.array(lines, dtype=float, order="C").view(complex).reshape(-1, 2)
        tips = ends[:, 1:].copy()
        run = tips - ends[:, :1]
        head = run * (ink.size / np.maximum(np.abs(run), ink.size))
        if ink.symbol == "open":  # Open heads take one call, however many there are.
            strokes = np.empty((len(ends), 3, 2), dtype=complex)
            strokes[:, 0, 0] = ends[:, 0]
            strokes[:, 1:, 0] = tips + head * _OPEN_BARBS
            strokes[..., 1] = tips
            self.segments(ink, strokes.view(float))
            return
        ends[:, 1:] -= head
        self.segments(ink, ends.view(float))
        self._painter.setPen(_NO_PEN)
        self._painter.setBrush(pen(ink, self._theme).brush())
        for corners in (tips + head * _HEAD).view(float).reshape(-1, 3, 2):
            self._painter.drawPolygon(polygon_of(corners))

    def marks(self, ink: Ink, points: Floats) -> None:
        if ink.symbol in _LINE_SYMBOLS:
            self.segments(ink, points[:, None] + _symbol_ends(ink))
        else:
            self._symbols(self._painter, ink, self._theme, points)
