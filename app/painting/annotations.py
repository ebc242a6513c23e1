"""What stands around a drawing: its caption, its scale bar and its key."""

import functools
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter

from statics.base.drawing import Area, Drawing, Label, Marks
from statics.base.units import round_step, shown, size

from ..base.inks import INKS
from ..base.theme import Theme, serif
from .frame import Frame
from .strokes import Strokes

EDGE = 20
# How opaque the paper behind words is, for where a drawing runs under them.
BACKING = 225
_KEYED = [(role, ink.key) for role, ink in INKS.items() if ink.key]


@dataclass(frozen=True)
class Furniture:
    caption: str
    unit: str
    scale: float
    # The roles that the key names, each with its kind of layer.
    key: tuple[tuple[str, type], ...]
    theme: Theme

    @classmethod
    def of(cls, drawing: Drawing, frame: Frame, theme: Theme) -> "Furniture":
        kinds = {layer.role: type(layer) for layer in drawing.layers if type(layer) is not Label}
        named = {name: role for role, name in _KEYED if role in kinds}
        key = tuple((role, kinds[role]) for role in named.values())
        return cls(
            drawing.caption, shown(drawing.unit), frame.scale * size(drawing.unit), key, theme
        )

    def paint(self, painter: QPainter, rect: QRectF) -> list[QRectF]:
        """Returns the room that it took."""
        caption = _caption(painter, self.caption, rect, self.theme)
        bar = (
            _scale_bar(painter, self.unit, self.scale, rect, self.theme) if self.unit else QRectF()
        )
        return [caption, bar, _key(painter, self.key, rect, bar, self.theme)]

    def stamp(self, painter: QPainter, rect: QRectF) -> list[QRectF]:
        """As `paint`, from pixels that are kept while nothing changes, as in a drag."""
        density = painter.device().devicePixelRatioF()
        stamps = _stamps(self, int(rect.width()), int(rect.height()), density)
        for room, image in stamps:
            painter.drawImage(room.topLeft(), image)
        return [room for room, _ in stamps]


@functools.lru_cache(maxsize=8)
def _stamps(
    furniture: Furniture, width: int, height: int, density: float
) -> list[tuple[QRectF, QImage]]:
    sheet = QImage(QSize(width, height) * density, QImage.Format.Format_ARGB32_Premultiplied)
    sheet.setDevicePixelRatio(density)
    sheet.fill(Qt.GlobalColor.transparent)
    with QPainter(sheet) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        rooms = furniture.paint(painter, QRectF(0, 0, width, height))
    stamps = []
    for room in filter(QRectF.isValid, rooms):
        pixels: QRect = QRectF(room.topLeft() * density, room.size() * density).toAlignedRect()
        at = QRectF(QPointF(pixels.topLeft()) / density, room.size())
        stamps.append((at, sheet.copy(pixels)))
        with QPainter(sheet) as painter:  # two rooms may overlap, and nothing is stamped twice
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
    painter.setFont(serif(17, italic=True))
    painter.setPen(theme.colour("faint"))
    room = int(rect.width()) - 2 * EDGE
    text = painter.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, room)
    width = painter.fontMetrics().horizontalAdvance(text)
    taken = QRectF(rect.left() + EDGE, rect.top() + 12, width + 4, 24) if text else QRectF()
    painter.fillRect(taken, theme.colour("paper", BACKING))
    _text(painter, text, rect.left() + EDGE, rect.top() + 30)
    return taken


def _scale_bar(painter: QPainter, unit: str, scale: float, rect: QRectF, theme: Theme) -> QRectF:
    step = round_step(60 / scale)
    width = step * scale
    left, top = round(rect.left()) + EDGE + 0.5, round(rect.bottom()) - 24.5
    parts = 4 if f"{step:e}".startswith("2") else 5
    painter.fillRect(QRectF(left - 5, top - 19, width + 20, 26), theme.colour("paper", BACKING))
    for part in range(0, parts, 2):
        painter.fillRect(
            QRectF(left + width * part / parts, top, width / parts, 5), theme.colour("ink")
        )
    painter.setPen(theme.colour("ink"))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(left, top, width, 5))
    painter.setFont(serif(13))
    _text(painter, "0", left, top - 6, 0.5)
    past = _text(painter, f"{step:,.10g} {unit}", left + width, top - 6, 0.5) / 2
    return QRectF(left - 5, top - 20, width + past + 5, 28)


def _key(
    painter: QPainter, key: tuple[tuple[str, type], ...], rect: QRectF, bar: QRectF, theme: Theme
) -> QRectF:
    """A sample and a name for each role, in rows from the bottom right."""
    strokes = Strokes(painter, theme)
    painter.setFont(serif(13, italic=True))
    right, y = rect.right() - EDGE, rect.bottom() - 22
    x, taken = right, QRectF()
    for role, kind in reversed(key):
        ink = INKS[role]
        width = painter.fontMetrics().horizontalAdvance(ink.key) + 28
        while x - width < (bar.right() if y + 9 > bar.top() else rect.left()) + 10:
            if x == right and y + 9 <= bar.top():
                break
            x, y = right, y - 19
        x -= width
        painter.fillRect(room := QRectF(x, y - 9, width + 4, 18), theme.colour("paper", BACKING))
        taken |= room
        if kind is Area:
            strokes.areas(ink, [np.array([(2, -4), (22, -4), (22, 5), (2, 5)]) + np.array([x, y])])
        elif kind is Marks:
            strokes.marks(ink, np.array([[x + 16, y]]))
        else:
            strokes.segments(ink, np.array([[[x + 2, y + 0.5], [x + 21, y + 0.5]]]))
        painter.setPen(theme.colour("faint"))
        _text(painter, ink.key, x + 28, y + 4)
        x -= 16
    return taken
