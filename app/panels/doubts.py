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
from statics.views.teaching.course import unfinished_step

from ..base import theme
from ..state.document import Document
from ..state.messages import complain

NO_DOUBT = "There is no doubt. What every analysis assumes is under Help → About."
# The padding of a row and the room for a scroll bar, in pixels.
_MARGINS = 42


class Doubts(QWidget):
    # It carries the doubt that the user has chosen.
    chosen = Signal(object)
    # It carries the number of doubts that are open.
    counted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.theme = theme.LIGHT
        self._document = document
        self._doubts: tuple[Doubt, ...] = ()
        self._listed: object = None
        # The doubt that the user last chose, which may be out of the list while it catches up.
        self._chosen_key: object = None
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
        self.button.clicked.connect(self._accept_or_reopen)
        self.reason.returnPressed.connect(self._accept)
        document.reworded.connect(self.refresh)

    def _lay_out(self) -> None:
        self._footer = QWidget()
        footer = QVBoxLayout(self._footer)
        for widget in (self.remedy, self.reason, self.button):
            footer.addWidget(widget)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.note, 1)
        column.addWidget(self.list, 1)
        column.addWidget(self._footer)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        plate = self._document.plate
        details = self._document.details
        current = plate.judgement(details) is not None or plate.words.stands is None
        # Until the hand rests, the last list stands in.
        if current or details.judgement is None:
            self._doubts = plate.doubts(details)
        stands = plate.words.stands
        if unfinished_step(plate):
            self._doubts, stands = (), None
        if current or not self._document.previewing:
            self.counted.emit(sum(doubt.reason is None for doubt in self._doubts))
        if not self.isVisible():
            return
        self.list.setVisible(bool(self._doubts))
        self._footer.setVisible(bool(self._doubts))
        self._footer.setEnabled(current)
        self.note.setVisible(not self._doubts)
        self.note.setText(_note_for_empty_list(stands, current=current))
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
            self.list.setCurrentRow(keys.index(self._chosen_key) if self._chosen_key in keys else 0)
        self._fit_row_heights()
        self._describe()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_row_heights()

    def _fit_row_heights(self) -> None:
        """Make each row as tall as its wrapped text and its padding, which a list leaves out."""
        width = self.width() - _MARGINS
        metrics = self.list.fontMetrics()
        for item in map(self.list.item, range(self.list.count())):
            text = metrics.boundingRect(0, 0, width, 9999, Qt.TextFlag.TextWordWrap, item.text())
            item.setSizeHint(QSize(width, text.height() + 18))

    @property
    def _current(self) -> Doubt | None:
        row = self.list.currentRow()
        return self._doubts[row] if 0 <= row < len(self._doubts) else None

    def _describe(self) -> None:
        """Show the current doubt's remedy and reason under the list."""
        if (doubt := self._current) is not None:
            self.remedy.setText(f"To settle it: {doubt.remedy}")
            self.reason.setText(doubt.reason or "")
            self.button.setText("Accept This Doubt" if doubt.reason is None else "Open It Again")

    def _choose(self, row: int) -> None:
        if 0 <= row < len(self._doubts):
            doubt = self._doubts[row]
            self._chosen_key = doubt.key
            self._describe()
            self.chosen.emit(doubt)

    def show_first(self) -> None:
        """Go to the first doubt that is open."""
        rows = (row for row, doubt in enumerate(self._doubts) if doubt.reason is None)
        if (row := next(rows, None)) is not None:
            with QSignalBlocker(self.list):
                self.list.setCurrentRow(row)
            self._choose(row)

    def _accept_or_reopen(self) -> None:
        if (doubt := self._current) is not None and doubt.reason is not None:
            self._chosen_key = doubt.key
            self._document.apply(with_reopened(self._document.model, doubt), "Open a doubt again")
        else:
            self._accept()

    def _accept(self) -> None:
        if (doubt := self._current) is None:
            return
        self._chosen_key = doubt.key
        try:
            model = with_accepted(self._document.model, doubt, self.reason.text())
        except ModelError as error:
            complain(self.window(), "That cannot be accepted.", f"The {error}")
        else:
            self._document.apply(model, "Accept a doubt")


def _note_for_empty_list(stands: bool | None, *, current: bool) -> str:
    """The note that takes the place of an empty list."""
    if stands is None:
        return "There is no verdict yet, and so nothing to doubt."
    if not stands:
        return "It does not stand. Doubts are weighed once it does."
    return NO_DOUBT if current else "Looking for doubts…"
