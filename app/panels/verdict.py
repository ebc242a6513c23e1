"""The verdict above the diagrams. Its height is fixed, so that no change of words moves them."""

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from statics.views.diagrams.sheet import Words

from ..base import theme
from ..base.glossary import explained
from ..painting.verdict import HEIGHT, SIGN_WIDTH, Phrase, Sign, phrases_of


def _is_clickable(words: Words) -> bool:
    return words.doubtful or words.joint is not None


class VerdictBar(QWidget):
    # A click asks for the doubts if there are any, or else for the joint that governs.
    joint_chosen = Signal(int)
    doubts_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.words = Words(None, "", "")
        self._phrases: list[Phrase] = []
        self._moving = False
        self.theme = theme.LIGHT
        self.set_magnification(1.0)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Verdict")

    def show_words(self, words: Words, *, moving: bool = False) -> None:
        """Show the words. While they are `moving`, as in a drag, they come from cached pixels."""
        if moving != self._moving:
            self._moving = moving
            self.update()
        if words != self.words:
            if _is_clickable(words) and not _is_clickable(self.words):
                self.setCursor(Qt.CursorShape.PointingHandCursor)
            elif _is_clickable(self.words) and not _is_clickable(words):
                self.unsetCursor()
            if Sign.of(words) != Sign.of(self.words):
                self.update()
            self.words = words
            whole = f"{words.headline} {words.reason}\n{words.line}\n{words.thrust}".strip()
            self.setAccessibleDescription(whole)
            self._lay_out()

    def _lay_out(self) -> None:
        """Set the words, and repaint those that have changed. A drag changes few of them."""
        before = self._phrases
        self._phrases = phrases_of(self.words, self.width() / self._magnified)
        for phrase in set(before).symmetric_difference(self._phrases):
            self.update(self._area_of(phrase))

    def _area_of(self, phrase: Phrase) -> QRect:
        return QRectF(*[size * self._magnified for size in phrase.area]).toAlignedRect()

    def resizeEvent(self, _: QResizeEvent) -> None:
        self._lay_out()

    def set_magnification(self, magnified: float) -> None:
        self._magnified = max(min(magnified, self.screen().size().width() / 1100), 1.0)
        self.setFixedHeight(round(HEIGHT * self._magnified))
        self._lay_out()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:  # Made only when asked, and not in every frame.
            self.setToolTip(explained(self.accessibleDescription()))
        return super().event(event)

    def mouseReleaseEvent(self, _: QMouseEvent) -> None:
        if self.words.doubtful:
            self.doubts_asked.emit()
        elif self.words.joint is not None:
            self.joint_chosen.emit(self.words.joint)

    def paintEvent(self, event: QPaintEvent) -> None:
        region = event.region()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.theme.colour("paper"))
            painter.fillRect(0, self.height() - 1, self.width(), 1, self.theme.colour("rule"))
            painter.scale(self._magnified, self._magnified)
            corner = QPointF()
            if event.rect().left() < SIGN_WIDTH * self._magnified:
                Sign.of(self.words).paint(painter, corner, self.theme)
            for phrase in self._phrases:
                if not region.intersects(self._area_of(phrase)):
                    continue
                if self._moving and self._magnified == 1:
                    phrase.stamp(painter, self.theme)
                else:
                    phrase.paint(painter, corner, self.theme)
