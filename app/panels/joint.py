"""The joint under the pointer, or else the one last clicked: its plan and its stress."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from statics.views.diagrams.joint import JointDetail, joint_detail, pinned_joint

from ..base import theme
from ..painting.frame import Frame
from ..painting.painter import paint
from ..state.document import Document

# These sizes are in pixels.
ROW_HEIGHT = 19
TITLE_HEIGHT = 30
MARGIN = 12
# Room for this many rows of figures is kept under the drawing.
ROW_COUNT = 8


class JointPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.theme = theme.LIGHT
        self.setAccessibleName("Joint")
        self._document = document
        self._pointed: int | None = None

    def point_at(self, joint: int | None) -> None:
        self._pointed = joint
        self.update()

    def detail(self) -> JointDetail | None:
        """The detail of the joint that is pointed at, or else clicked, or else governs."""
        sheet = self._document.sheet
        joints = self._pointed, pinned_joint(sheet, self._document.joint), sheet.words.joint
        return joint_detail(sheet, next((joint for joint in joints if joint is not None), None))

    def paintEvent(self, _: QPaintEvent) -> None:
        detail = self.detail()
        colour = self.theme.colour
        width = self.width()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour("paper"))
            painter.setPen(colour("ink"))
            painter.setFont(theme.serif(16, italic=True))
            studying = self._document.sheet is not self._document.plate
            hint = (
                "Leave the study to see joints." if studying else "Point at a joint, or click one."
            )
            title = detail.title if detail else hint
            painter.drawText(
                QPointF(MARGIN, 24),
                painter.fontMetrics().elidedText(
                    title, Qt.TextElideMode.ElideMiddle, width - 2 * MARGIN
                ),
            )
            if detail is None:
                return
            room = QRectF(
                0,
                TITLE_HEIGHT,
                width,
                min(self.height() - TITLE_HEIGHT - ROW_HEIGHT * ROW_COUNT - MARGIN, 1.35 * width),
            )
            painter.setFont(self.font())
            for number, (label, text) in enumerate(detail.rows, start=1):
                y = room.bottom() + number * ROW_HEIGHT
                painter.setPen(colour("faint"))
                painter.drawText(QPointF(MARGIN, y), label)
                painter.setPen(colour("ink"))
                painter.drawText(
                    QPointF(width - MARGIN - painter.fontMetrics().horizontalAdvance(text), y), text
                )
            painter.setClipRect(room)
            paint(
                painter,
                detail.drawing,
                Frame.fitting(detail.drawing.box, room, margins=(42, 10, 42, 92)),
                self.theme,
            )
