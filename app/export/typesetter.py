"""Measures and paints words and drawings on paper. All text is plain, and never markup."""

import bisect
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QTextOption

from statics.base.drawing import Drawing, Room

from ..base.theme import PRINT, serif
from ..painting.backdrop import Backdrop
from ..painting.frame import Frame, Margins, margins_of, room_in
from ..painting.painter import paint

LEFT = Qt.AlignmentFlag.AlignLeft
RIGHT = Qt.AlignmentFlag.AlignRight
HEADINGS = {0: serif(26), 1: serif(18, bold=True), 2: serif(14, italic=True, bold=True)}
TEXT = serif(13)
SMALL = serif(11)
SMALL_ITALIC = serif(11, italic=True)
# Figures are painted this much smaller than on the screen, to suit the type.
SHRINK = 0.72
# An underlay has this many pixels to each of a figure's, which is about 270 to the inch.
PICTURE_DENSITY = 2.0


def _wrapping(align: Qt.AlignmentFlag = LEFT) -> QTextOption:
    option = QTextOption(align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option


class Typesetter:
    """Works in pixels of 1/96 inch, with the inks of print."""

    def __init__(self, painter: QPainter) -> None:
        self.painter = painter

    def put(
        self,
        text: str,
        rect: QRectF,
        font: QFont,
        align: Qt.AlignmentFlag = LEFT,
        colour: str = "ink",
    ) -> None:
        self.painter.setFont(font)
        self.painter.setPen(PRINT.colour(colour))
        self.painter.drawText(rect, text, _wrapping(align))

    def measure(self, text: str, font: QFont, width: float = 1e5) -> QRectF:
        self.painter.setFont(font)
        return self.painter.boundingRect(QRectF(0, 0, width, 1e6), text, _wrapping())

    def height(self, text: str, font: QFont, width: float) -> float:
        return self.measure(text, font, width).height()

    def shortened(self, text: str, font: QFont, width: float, lines: int, mark: str = "…") -> str:
        """The text as one paragraph. If that takes more lines, it is cut and ends in `mark`."""
        text = " ".join(text.split())
        most = (lines + 0.5) * self.height("x", font, width)
        if self.height(text, font, width) <= most:
            return text
        too_long = bisect.bisect(
            range(len(text)), most, key=lambda end: self.height(text[:end] + mark, font, width)
        )
        return text[: max(too_long - 1, 0)].rstrip() + mark

    def rule(self, left: float, y: float, width: float, colour: str = "rule") -> None:
        self.painter.fillRect(QRectF(left, y, width, 0.5), PRINT.colour(colour))

    def drawing(
        self,
        given: Drawing | Callable[[Room], Drawing],
        rect: QRectF,
        margins: Margins | None = None,
        backdrop: Backdrop | None = None,
    ) -> None:
        painter = self.painter
        large = QRectF(0, 0, rect.width() / SHRINK, rect.height() / SHRINK)
        drawing = given if isinstance(given, Drawing) else given(room_in(large))
        painter.save()
        painter.translate(rect.topLeft())
        painter.scale(SHRINK, SHRINK)
        painter.setClipRect(large)
        frame = Frame.fitting(drawing.box, large, margins or margins_of(drawing, large))
        if backdrop is not None:
            painter.drawImage(QPointF(), backdrop.image(frame, PRINT, PICTURE_DENSITY))
        paint(painter, drawing, frame, PRINT)
        painter.restore()
