"""The sentence of the construction's step, and the controls that go through the steps."""

import re
from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QToolButton, QVBoxLayout

from statics import Model
from statics.changes.records import first_selection
from statics.views.teaching.course import step_of, steps_of, with_step

from ..base.theme import serif
from ..state.document import Document
from .slider import ModelSlider

# How long a film dwells on a step for each of its words, and on one that only repeats.
MS_PER_WORD = 130
MS_PER_REPEAT = 350
_SPACE_BEFORE_UNIT = re.compile(r"(?<=\d) (?=\w{1,2}\b)")
PRESENTING = (
    "Space or → builds it step by step  ·  C: the chain  ·  1 to 4: the lines  ·  Esc leaves"
)


class Narration(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("strip")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._document = document
        self._presenting = False
        self.title = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.sentence = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.slider = ModelSlider(document, "Step", self._model_at)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._play_on)
        self._row = row = QHBoxLayout()
        row.addWidget(self.title, 3)
        self.back = self._button("Back", "Page Up", lambda: self.go(-1))
        self.next = self._button("Next", "Page Down", lambda: self.go(1))
        self.film = self._button("Pause", "Shift+P", self.play)
        self.film.setFixedWidth(self.film.sizeHint().width() + 8)
        row.addWidget(self.slider, 1)
        self.handout = self._button("Handout…", "The steps as a PDF", lambda: None)
        self.leave = self._button("Close", "S", self.switch)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 6, 10, 2)
        column.setSpacing(2)
        column.addLayout(row)
        column.addWidget(self.sentence)
        self.set_magnification(1.0)
        document.changed.connect(self.refresh)

    def _button(self, text: str, tip: str, run: Callable[[], None]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setToolTip(tip)
        button.clicked.connect(run)
        self._row.addWidget(button)
        return button

    def set_magnification(self, magnified: float) -> None:
        self._presenting = magnified > 1
        self.title.setFont(serif(round(17 * magnified), bold=True))
        self.sentence.setFont(serif(round(15 * magnified)))
        self.refresh()

    @property
    def _number(self) -> int:
        """The number of the step that is shown, counted from 1; or 0 if none is."""
        plate = self._document.plate
        return steps_of(plate).index(step) + 1 if (step := step_of(plate)) else 0

    @property
    def _count(self) -> int:
        return len(steps_of(self._document.plate))

    def _model_at(self, number: int) -> Model:
        return with_step(self._document.plate, number)

    def switch(self) -> None:
        """Begin at the first step, or leave the steps if they are shown."""
        self._timer.stop()
        leaving = self._number > 0
        model = with_step(self._document.plate, None if leaving else 1)
        if leaving:
            self._document.apply(model, "Leave the steps")
        else:
            self._document.apply(model, "Step through", first_selection(model))

    def go(self, by: int) -> None:
        """Go on by so many steps, or back if `by` is negative."""
        self._timer.stop()
        if self._number:
            self._show(min(max(self._number + by, 1), self._count))
        elif by > 0:
            self.switch()

    def _show(self, number: int) -> None:
        self._document.apply(self._model_at(number), "Step", again=True)

    def play(self) -> None:
        """Play the steps as a film, or pause it if it is playing."""
        if self._timer.isActive():
            self._timer.stop()
            self.refresh()
            return
        if not self._number:
            self.switch()
        elif self._number == self._count:
            self._show(1)
        self._schedule_next()

    def _schedule_next(self) -> None:
        if (step := step_of(self._document.plate)) and self._number < self._count:
            self._timer.start(
                MS_PER_REPEAT if step.repeats else MS_PER_WORD * len(step.sentence.split())
            )
        self.refresh()

    def _play_on(self) -> None:
        if not self._document.previewing:  # The film waits during a drag.
            self._show(self._number + 1)
        self._schedule_next()

    def refresh(self) -> None:
        step = step_of(self._document.plate)
        self.setVisible(step is not None or self._presenting)
        if self.isHidden():
            self._timer.stop()
            return
        self.title.setVisible(step is not None)
        for control in (self.back, self.next, self.film, self.slider, self.handout, self.leave):
            control.setVisible(step is not None and not self._presenting)
        # Fixed, so that no sentence resizes the diagrams.
        self.sentence.setFixedHeight(
            round(1.55 * self.sentence.font().pixelSize()) * (3 if step else 1)
        )
        if step is None:
            self._timer.stop()
            self.sentence.setText(PRESENTING)
            return
        number = self._number
        count = self._count
        self.title.setText(f"{number} of {count}.  {' '.join(step.title.split())}")
        self.sentence.setText(_SPACE_BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", step.sentence))
        self.slider.show_value(number, 1, count)
        self.film.setText("Pause" if self._timer.isActive() else "Play")
