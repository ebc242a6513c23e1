"""Sets labels so that none overlaps another."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter

from statics.base.geometry import Point

# From a label to its point, in pixels.
GAP = 9.0


class Lettering:
    """Places labels in the order given, and leaves out any that finds no room on any side."""

    def __init__(self, painter: QPainter, within: QRectF) -> None:
        self._painter = painter
        self._within = within
        self._waiting: list[tuple[QRectF, str, QFont, QColor, QColor]] = []
        # The areas that no further label may cover.
        self.taken: list[QRectF] = []

    def place(
        self, text: str, at: QPointF, side: Point, font: QFont, colours: tuple[QColor, QColor]
    ) -> None:
        """Reserve room for a label near `at`. Nothing is drawn until `paint`.

        `side` is the direction that it prefers, with y up. The colours are those of the text and
        of the paper behind it.
        """
        if not self._within.contains(at):
            return
        self._painter.setFont(font)
        width = self._painter.fontMetrics().horizontalAdvance(text) + 8
        for rect in _candidates(at, side, width, font.pixelSize() + 5):
            if self._within.contains(rect) and not any(map(rect.intersects, self.taken)):
                self.taken.append(rect)
                self._waiting.append((rect, text, font, *colours))
                return

    def paint(self) -> None:
        painter = self._painter
        for rect, text, font, colour, paper in self._waiting:
            painter.fillRect(rect.toRect(), paper)
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(rect.bottomLeft() + QPointF(4, -5), text)


def _candidates(at: QPointF, side: Point, width: float, height: float) -> Iterator[QRectF]:
    """The places to try for a label of this size, the best first."""

    def centred(x: float, y: float) -> QRectF:
        return QRectF(at.x() + x - width / 2, at.y() - y - height / 2, width, height)

    if side == (0.0, 0.0):
        yield centred(0.0, 0.0)
    preferred = math.atan2(side[1], side[0]) if any(side) else math.pi / 2
    for gap in (GAP, 2 * GAP):
        for turn in (0, 1, -1, 2, -2, 3, -3, 4):
            angle = preferred + turn * math.pi / 4
            x, y = math.cos(angle), math.sin(angle)
            # Far enough along that way for the whole box to clear a line square to it.
            reach = gap + (abs(x) * width + abs(y) * height) / 2
            yield centred(x * reach, y * reach)
