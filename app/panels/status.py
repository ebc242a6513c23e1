"""The status bar: a hint or the figures under the pointer, and the comparison with the ghost."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar

from statics import Model
from statics.design.alternatives import basis_of_ghost, present_ghost
from statics.design.ghost import comparison
from statics.model.alternative import Ghost
from statics.results.assessment import Assessment
from statics.results.side_figures import NOT_FOUND
from statics.views.diagrams.plate import Plate
from statics.views.teaching.course import unfinished_step

from ..base.background import Background
from ..state.document import Document
from .progress import Progress


class _Solved(NamedTuple):
    # None if the figures of its design could not be found.
    ghost: Ghost | None


def _solved(model: Model) -> Iterator[_Solved]:
    yield _Solved(present_ghost(model))


class Status(QStatusBar):
    def __init__(self, document: Document) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document = document
        self._background = Background(self)
        # What the ghost's figures follow from, and those figures once they have come.
        self._basis: object = None
        self._solved: _Solved | None = None
        self.readout = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.readout.setContentsMargins(12, 2, 0, 2)
        self.comparison = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.comparison.setObjectName("ghost")
        self.comparison.setContentsMargins(10, 2, 10, 2)
        self.addWidget(self.readout, 1)
        self.progress = Progress(document)
        self.addPermanentWidget(self.progress)
        self.progress.refresh()
        self.addPermanentWidget(self.comparison)
        document.refused.connect(lambda why: self.say(f"⚠  That cannot be done. {why}"))

    def say(self, text: str) -> None:
        self.showMessage(text, 12_000)

    def _follow_ghost(self) -> None:
        """Have the ghost's design solved anew, if anything that bears on it has changed."""
        model = self._document.model
        if (basis := basis_of_ghost(model)) == self._basis:
            return
        self._basis = basis
        self._solved = None
        self._background.stop()
        if basis is not None:
            self._background.start(functools.partial(_solved, model), self._take_ghost)

    def _take_ghost(self, solved: _Solved) -> None:
        self._solved = solved
        self.refresh()

    def _against(self, result: Assessment, ghost: Ghost) -> str:
        if self._basis is None:
            return comparison(result, ghost)
        if self._solved is None:
            return f"Against “{ghost.name}”: working out its figures…"
        if self._solved.ghost is None:
            return f"Against “{ghost.name}”: its figures {NOT_FOUND}"
        return comparison(result, replace(self._solved.ghost, name=ghost.name))

    def refresh(self) -> None:
        self._follow_ghost()
        plate = self._document.plate
        text = ""
        is_judged = not (plate.failure or plate.waiting or unfinished_step(plate))
        if isinstance(plate, Plate) and plate.model.ghost and is_judged:
            text = self._against(plate.assessment, plate.model.ghost)
        self.comparison.setText(text)
        self.comparison.setVisible(bool(text))
