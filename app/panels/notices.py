"""What lies over the top of the section: warnings, repairs, and the offer to find an underlay.

They are not in the layout, where they would resize the views in the middle of a drag.
"""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from statics.editing.tracing import JOINTS
from statics.views.teaching import showing

from ..state.document import Document
from .board import Board
from .repairs import RepairButtons

MOST_WARNINGS = 3
# Where the notices begin in the view, in pixels.
LEFT = 20
TOP = 42


class Notices:
    def __init__(self, board: Board, document: Document) -> None:
        self._view = view = board.section
        self._board = board
        self._document = document
        self.repairs = RepairButtons(view, document)
        self.repairs.tool_asked.connect(lambda: board.take(JOINTS))
        board.clicker.changed.connect(self.refresh)
        self.warnings = QLabel(view, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.warnings.setObjectName("warnings")
        self.warnings.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.more = QPushButton(view)
        self.more.setCheckable(True)
        self.more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.more.toggled.connect(self.refresh)
        self.find_underlay = QPushButton(view)
        self.find_underlay.setAccessibleName("Find the underlay")
        self._shown: object = None
        view.resized.connect(self.refresh)

    def refresh(self) -> None:
        view = self._view
        document = self._document
        warnings = list(showing.warnings(document.plate, document.details))
        hidden = len(warnings) - MOST_WARNINGS + 1 if len(warnings) > MOST_WARNINGS else 0
        if hidden and not self.more.isChecked():
            del warnings[-hidden:]
        text = "\n".join(f"⚠  {each}" for each in warnings)
        width = min(900, view.width() - 40)
        top = round(TOP * view.magnified)
        if (text, width, top) != self._shown:
            self._shown = text, width, top
            self.warnings.setText(text)
            self.warnings.setGeometry(LEFT, top, width, self.warnings.heightForWidth(width))
            self.warnings.setVisible(bool(text))
        height = self.warnings.height() + 6 if text else 0
        self.more.setVisible(bool(hidden))
        if hidden:
            self.more.setText("Show fewer" if self.more.isChecked() else f"And {hidden} more…")
            self.more.adjustSize()
            self.more.move(LEFT, min(top + height, view.height() - self.more.height()))
            height += self.more.height() + 6
        self.repairs.refresh(tool_in_hand=self._board.clicker.tracer is not None)
        if not self.repairs.isHidden():
            self.repairs.move(LEFT, top + height)
            height += self.repairs.height() + 6
        if not (document.previewing or (hidden and self.more.isChecked())):
            view.keep_clear(height)
        backdrop = view.backdrop
        self.find_underlay.setVisible(bool(backdrop.fault))
        if backdrop.fault and backdrop.underlay is not None:
            name = Path(backdrop.underlay.file).name.replace("&", "&&")
            why = backdrop.fault.split(". ")[0].rstrip(".")
            self.find_underlay.setText(f"{name} is not shown: {why}. Find it…")
            self.find_underlay.adjustSize()
            self.find_underlay.move(LEFT, top + height)
