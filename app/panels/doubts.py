"""Every doubt, with what would settle it. A click goes to its place, and a button accepts it."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from statics import Doubt, ModelError
from statics.editing.accepting import with_accepted, with_reopened

from ..base import theme
from ..state.document import Document
from ..state.messages import complain

NO_DOUBT = "There is no doubt. What every analysis assumes is under Help → About."
# The padding of a row and the room for a scroll bar, in pixels.
_MARGINS = 42


class Doubts(QWidget):
    chosen = Signal(object)
    # How many are open.
    counted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.theme = theme.LIGHT
        self._document = document
        self._doubts: tuple[Doubt, ...] = ()
        self._listed: object = None
        # The doubt that the user last chose, which may be out of the list while it catches up.
        self._key: object = None
        self.note = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText, margin=10)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setObjectName("doubts")
        self.list.setAccessibleName("Doubts")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.remedy = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.reason = QLineEdit(placeholderText="Your reason, for the report", maxLength=1000)
        self.reason.setAccessibleName("Reason for accepting it")
        self.button = QPushButton("Accept This Doubt")
        self._lay_out()
        self.list.currentRowChanged.connect(self._choose)
        self.list.itemClicked.connect(lambda item: self._choose(self.list.row(item)))
        self.button.clicked.connect(self._switch)
        self.reason.returnPressed.connect(self._accept)
        document.changed.connect(self.refresh)

    def _lay_out(self) -> None:
        self._foot = QWidget()
        foot = QVBoxLayout(self._foot)
        for widget in (self.remedy, self.reason, self.button):
            foot.addWidget(widget)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.note, 1)
        column.addWidget(self.list, 1)
        column.addWidget(self._foot)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        plate, details = self._document.plate, self._document.details
        current = plate.judgement(details) is not None or plate.words.stands is None
        # Until the hand rests, the last list stands in.
        if current or details.judgement is None:
            self._doubts = plate.doubts(details)
        if current or not self._document.previewing:
            self.counted.emit(sum(doubt.reason is None for doubt in self._doubts))
        if not self.isVisible():
            return
        self.list.setVisible(bool(self._doubts))
        self._foot.setVisible(bool(self._doubts))
        self._foot.setEnabled(current)
        self.note.setVisible(not self._doubts)
        self.note.setText(_without_doubts(plate.words.stands, current=current))
        if self._listed != (self._doubts, self.theme):
            self._listed = self._doubts, self.theme
            self._fill()

    def _fill(self) -> None:
        keys = [doubt.key for doubt in self._doubts]
        with QSignalBlocker(self.list):
            self.list.clear()
            for doubt in self._doubts:
                accepted = doubt.reason is not None
                item = QListWidgetItem(f"{'Accepted:' if accepted else '⚠ '} {doubt.finding}")
                item.setForeground(self.theme.colour("faint" if accepted else "ink"))
                self.list.addItem(item)
            self.list.setCurrentRow(keys.index(self._key) if self._key in keys else 0)
        self._wrap()
        self._describe()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._wrap()

    def _wrap(self) -> None:
        """A list wraps its rows, but leaves their padding out of their height."""
        width, metrics = self.width() - _MARGINS, self.list.fontMetrics()
        for item in map(self.list.item, range(self.list.count())):
            text = metrics.boundingRect(0, 0, width, 9999, Qt.TextFlag.TextWordWrap, item.text())
            item.setSizeHint(QSize(width, text.height() + 18))

    @property
    def _current(self) -> Doubt | None:
        row = self.list.currentRow()
        return self._doubts[row] if 0 <= row < len(self._doubts) else None

    def _describe(self) -> None:
        if (doubt := self._current) is not None:
            self.remedy.setText(f"To settle it: {doubt.remedy}")
            self.reason.setText(doubt.reason or "")
            self.button.setText("Accept This Doubt" if doubt.reason is None else "Open It Again")

    def _choose(self, row: int) -> None:
        if 0 <= row < len(self._doubts):
            doubt = self._doubts[row]
            self._key = doubt.key
            self._describe()
            self.chosen.emit(doubt)

    def show_first(self) -> None:
        """Go to the first that is open."""
        rows = (row for row, doubt in enumerate(self._doubts) if doubt.reason is None)
        if (row := next(rows, None)) is not None:
            with QSignalBlocker(self.list):
                self.list.setCurrentRow(row)
            self._choose(row)

    def _switch(self) -> None:
        if (doubt := self._current) is not None and doubt.reason is not None:
            self._key = doubt.key
            self._document.apply(with_reopened(self._document.model, doubt), "Open a doubt again")
        else:
            self._accept()

    def _accept(self) -> None:
        if (doubt := self._current) is None:
            return
        self._key = doubt.key
        try:
            model = with_accepted(self._document.model, doubt, self.reason.text())
        except ModelError as error:
            complain(self.window(), "That cannot be accepted.", f"The {error}")
        else:
            self._document.apply(model, "Accept a doubt")


def _without_doubts(stands: bool | None, *, current: bool) -> str:
    if stands is None:
        return "There is no verdict yet, and so nothing to doubt."
    if not stands:
        return "It does not stand. Doubts are weighed once it does."
    return NO_DOUBT if current else "Looking for doubts…"
