"""The list of what the model holds."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QListWidget

from statics.changes.records import WHOLE, Address, contents

from ..state.document import Document


class Contents(QListWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Parts and loads")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setUniformItemSizes(True)
        self._document = document
        self._lines: dict[Address, str] = {}
        self.currentRowChanged.connect(self._choose)
        document.changed.connect(self.refresh)

    def refresh(self) -> None:
        lines = contents(self._document.model)
        with QSignalBlocker(self):
            if list(lines) != list(self._lines):
                self.clear()
                self.addItems([""] * len(lines))
                self._lines = {}
            for row, (address, text) in enumerate(lines.items()):
                if text != self._lines.get(address):
                    self.item(row).setText(text if address == WHOLE else f"    {text}")
            self._lines = lines
            self.setCurrentRow(list(lines).index(self._document.selection))

    def _choose(self, row: int) -> None:
        if row >= 0:
            self._document.select(list(self._lines)[row])
