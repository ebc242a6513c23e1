"""What stands around a drawing: its caption, its scale bars and its key."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter

from statics.base.drawing import Area, Drawing, Marks, Text
from statics.base.units import round_step, shown, size

from ..base.inks import INKS
from ..base.theme import Theme, serif
from .frame import Frame
from .strokes import Strokes

# In pixels to the metre or the kN. Only a drawing of nothing has more, and that needs no bar.
_GREATEST_SCALE = 1e9
# The margin at the left and the right, in pixels.
EDGE = 20
# How opaque the paper behind words is, for where a drawing runs under them.
BACKING_ALPHA = 225
_KEY_NAMES = [(role, ink.key) for role, ink in INKS.items() if ink.key]


class _Bar(NamedTuple):
    name: str
    # Its unit as it is shown, and the pixels to one of that unit.
    unit: str
    scale: float


@dataclass(frozen=True)
class Annotations:
    """The caption, scale bar and key of one drawing. Equal ones share their cached pixels."""

    caption: str
    bars: tuple[_Bar, ...]
    # The roles that the key names, each with its kind of layer.
    key: tuple[tuple[str, type], ...]
    theme: Theme

    @classmethod
    def of(cls, drawing: Drawing, frame: Frame, theme: Theme) -> "Annotations":
        kinds = {layer.role: type(layer) for layer in drawing.layers if not isinstance(layer, Text)}
        # Roles that share a name in the key get one entry.
        named = {name: role for role, name in _KEY_NAMES if role in kinds}
        key = tuple((role, kinds[role]) for role in named.values())
        bars = tuple(
            _Bar(name, shown(unit), frame.scale * times * size(unit))
            for name, unit, times in drawing.all_scales
            if frame.scale * times < _GREATEST_SCALE
        )
        return cls(drawing.caption, bars, key, theme)

    def paint(self, painter: QPainter, rect: QRectF) -> list[QRectF]:
        """Paint them within `rect`, and return the areas that they cover."""
        caption = _caption(painter, self.caption, rect, self.theme)
        bars = _scale_bars(painter, self.bars, rect, self.theme)
        return [caption, bars, *_key(painter, self.key, rect, bars, self.theme)]

    def stamp(self, painter: QPainter, rect: QRectF) -> list[QRectF]:
        """Do as `paint` does, from pixels that are cached while nothing changes, as in a drag."""
        density = painter.device().devicePixelRatioF()
        stamps = _stamps(self, int(rect.width()), int(rect.height()), density)
        for area, image in stamps:
            painter.drawImage(area.topLeft(), image)
        return [area for area, _ in stamps]


@functools.lru_cache(maxsize=8)
def _stamps(
    annotations: Annotations, width: int, height: int, density: float
) -> list[tuple[QRectF, QImage]]:
    """Paint the annotations off the screen, and cut out each with the area where it goes."""
    sheet = QImage(QSize(width, height) * density, QImage.Format.Format_ARGB32_Premultiplied)
    sheet.setDevicePixelRatio(density)
    sheet.fill(Qt.GlobalColor.transparent)
    with QPainter(sheet) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        areas = annotations.paint(painter, QRectF(0, 0, width, height))
    stamps = []
    for area in filter(QRectF.isValid, areas):
        pixels: QRect = QRectF(area.topLeft() * density, area.size() * density).toAlignedRect()
        at = QRectF(QPointF(pixels.topLeft()) / density, area.size())
        stamps.append((at, sheet.copy(pixels)))
        # Erase what was copied, since two areas may overlap and nothing may be stamped twice.
        with QPainter(sheet) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
            painter.fillRect(
                QRectF(at.topLeft(), pixels.size().toSizeF() / density), Qt.GlobalColor.black
            )
    return stamps


def _text(painter: QPainter, text: str, x: float, y: float, align: float = 0.0) -> float:
    """Write on the baseline y, with the share `align` of the text left of x. Returns its width."""
    width = painter.fontMetrics().horizontalAdvance(text)
    painter.drawText(QPointF(x - align * width, y), text)
    return width


def _caption(painter: QPainter, caption: str, rect: QRectF, theme: Theme) -> QRectF:
    """Paint the caption at the top left, and return the area that it covers."""
    painter.setPen(theme.colour("faint"))
    room = int(rect.width()) - 2 * EDGE
    for pixels in (17, 15, 13):
        painter.setFont(serif(pixels, italic=True))
        if painter.fontMetrics().horizontalAdvance(caption) <= room:
            break
    text = painter.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, room)
    width = painter.fontMetrics().horizontalAdvance(text)
    taken = QRectF(rect.left() + EDGE, rect.top() + 12, width + 4, 24) if text else QRectF()
    painter.fillRect(taken, theme.colour("paper", BACKING_ALPHA))
    _text(painter, text, rect.left() + EDGE, rect.top() + 30)
    return taken


def _scale_bars(painter: QPainter, bars: tuple[_Bar, ...], rect: QRectF, theme: Theme) -> QRectF:
    """Paint the bars in a row from the bottom left, and return the area that they cover."""
    taken = QRectF()
    # On half pixels, so that their outlines are sharp.
    corner = QPointF(round(rect.left()) + EDGE + 0.5, round(rect.bottom()) - 24.5)
    least = 60 if len(bars) == 1 or rect.width() > 220 * len(bars) else 40
    for bar in bars:
        taken |= _scale_bar(painter, bar, corner, least, theme)
        corner.setX(round(taken.right()) + 18.5)
    return taken


def _scale_bar(painter: QPainter, bar: _Bar, corner: QPointF, least: int, theme: Theme) -> QRectF:
    """Paint a bar of a round length, `least` pixels or more, and return the area that it covers."""
    step = round_step(least / bar.scale)
    width = step * bar.scale
    left, top = corner.x(), corner.y()
    # A bar of 2, 20 or 200 divides evenly by four, and one of 1 or 5 by five.
    parts = 4 if f"{step:e}".startswith("2") else 5
    painter.fillRect(
        QRectF(left - 5, top - 19, width + 20, 26), theme.colour("paper", BACKING_ALPHA)
    )
    for part in range(0, parts, 2):
        painter.fillRect(
            QRectF(left + width * part / parts, top, width / parts, 5), theme.colour("ink")
        )
    painter.setPen(theme.colour("ink"))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(left, top, width, 5))
    painter.setFont(serif(13))
    _text(painter, "0", left, top - 6, 0.5)
    overhang = _text(painter, f"{step:,.10g} {bar.unit}", left + width, top - 6, 0.5) / 2
    taken = QRectF(left - 5, top - 20, width + overhang + 5, 28)
    if bar.name:
        painter.setFont(serif(13, italic=True))
        painter.setPen(theme.colour("faint"))
        taken |= QRectF(left, top + 6, _text(painter, bar.name, left, top + 18) + 3, 17)
    return taken


def _key(
    painter: QPainter, key: tuple[tuple[str, type], ...], rect: QRectF, bar: QRectF, theme: Theme
) -> list[QRectF]:
    """Paint a sample and a name for each role, in rows from the bottom right, clear of `bar`.

    Returns the area of each row.
    """
    strokes = Strokes(painter, theme)
    painter.setFont(serif(13, italic=True))
    right = rect.right() - EDGE
    x, y = right, rect.bottom() - 22
    rows: dict[float, QRectF] = {}
    for role, kind in reversed(key):
        ink = INKS[role]
        width = painter.fontMetrics().horizontalAdvance(ink.key) + 28
        while True:
            beside_bar = y + 9 > bar.top()
            left = bar.right() if beside_bar else rect.left()
            fits = x - width >= left + 10
            has_whole_row = x == right and not beside_bar
            if fits or has_whole_row:
                break
            x, y = right, y - 19  # Start a new row above.
        x -= width
        entry = QRectF(x, y - 9, width + 4, 18)
        painter.fillRect(entry, theme.colour("paper", BACKING_ALPHA))
        rows[y] = rows.get(y, QRectF()) | entry
        if kind is Area:
            strokes.areas(ink, [np.array([(2, -4), (22, -4), (22, 5), (2, 5)]) + np.array([x, y])])
        elif kind is Marks:
            strokes.marks(ink, np.array([[x + 16, y]]))
        else:
            strokes.segments(ink, np.array([[[x + 2, y + 0.5], [x + 21, y + 0.5]]]))
        painter.setPen(theme.colour("faint"))
        _text(painter, ink.key, x + 28, y + 4)
        x -= 16
    return list(rows.values())
