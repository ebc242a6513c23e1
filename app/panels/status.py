"""The status bar: a hint or the figures under the pointer, and the comparison with the ghost."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar

from statics.design.ghost import comparison
from statics.views.diagrams.plate import Plate
from statics.views.teaching.course import unfinished_step

from ..state.document import Document


class Status(QStatusBar):
    def __init__(self, document: Document) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document = document
        self.readout = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.readout.setContentsMargins(12, 2, 0, 2)
        self.comparison = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.comparison.setObjectName("ghost")
        self.comparison.setContentsMargins(10, 2, 10, 2)
        self.addWidget(self.readout, 1)
        self.addPermanentWidget(self.comparison)

    def say(self, text: str) -> None:
        self.showMessage(text, 12_000)

    def refresh(self) -> None:
        plate = self._document.plate
        text = ""
        is_judged = not (plate.failure or plate.waiting or unfinished_step(plate))
        if isinstance(plate, Plate) and plate.model.ghost and is_judged:
            text = comparison(plate.assessment, plate.model.ghost)
        self.comparison.setText(text)
        self.comparison.setVisible(bool(text))
