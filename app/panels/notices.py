"""What lies over the top of the section: warnings, mends, and the offer to find an underlay.

They are not in the layout, where they would resize the views in the middle of a drag.
"""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from statics.editing.tracing import JOINTS

from ..state.document import Document
from .board import Board
from .mends import Mends

MOST_WARNINGS, LEFT, TOP = 3, 20, 42


class Notices:
    def __init__(self, board: Board, document: Document) -> None:
        self._view = view = board.section
        self._board, self._document = board, document
        self.mends = Mends(view, document)
        self.mends.tool_asked.connect(lambda: board.take(JOINTS))
        board.clicker.changed.connect(self.refresh)
        self.warnings = QLabel(view, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.warnings.setObjectName("warnings")
        self.warnings.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.lost = QPushButton(view)
        self.lost.setAccessibleName("Find the underlay")
        self._shown: object = None
        view.resized.connect(self.refresh)

    def refresh(self) -> None:
        view, document = self._view, self._document
        warnings = list(document.plate.warnings(document.details))
        if len(warnings) > MOST_WARNINGS:
            warnings[MOST_WARNINGS - 1 :] = [f"And {len(warnings) - MOST_WARNINGS + 1} more."]
        text, width = "\n".join(f"⚠  {each}" for each in warnings), min(900, view.width() - 40)
        top = round(TOP * view.magnified)
        if (text, width, top) != self._shown:
            self._shown = text, width, top
            self.warnings.setText(text)
            self.warnings.setGeometry(LEFT, top, width, self.warnings.heightForWidth(width))
            self.warnings.setVisible(bool(text))
        height = (self.warnings.height() + 6) * bool(text)
        self.mends.refresh(tool_in_hand=self._board.clicker.tracer is not None)
        if not self.mends.isHidden():
            self.mends.move(LEFT, top + height)
            height += self.mends.height() + 6
        if not document.previewing:
            view.keep_clear(height)
        backdrop = view.backdrop
        self.lost.setVisible(bool(backdrop.fault))
        if backdrop.fault and backdrop.underlay is not None:
            name = Path(backdrop.underlay.file).name.replace("&", "&&")
            why = backdrop.fault.split(". ")[0].rstrip(".")
            self.lost.setText(f"{name} is not shown: {why}. Find it…")
            self.lost.adjustSize()
            self.lost.move(LEFT, top + height)
