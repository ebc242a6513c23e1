"""Plays and scrubs the film of a study, and shows how far the work on it has got."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QToolButton, QWidget

from statics import Model
from statics.editing.load_settings import with_study_at
from statics.views.studies.scene_sheet import Still

from ..state.document import Document
from .slider import ModelSlider

MS_PER_SCENE = 45
MS_AT_COLLAPSE = 700


class Player(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._study_runner = document.study_runner
        self.play = QToolButton()
        self.play.setFixedWidth(self.fontMetrics().horizontalAdvance("Start again") + 20)
        self.play.clicked.connect(self.switch)
        self.scrubber = ModelSlider(document, "Scrub", self._model_at)
        self.progress = QProgressBar(maximum=100)
        self.progress.setAccessibleName("Progress")
        self.caption = QLabel()
        self.caption.setFixedWidth(self.fontMetrics().horizontalAdvance("88.8°, 0.8888 g "))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget, stretch in (
            (self.play, 0),
            (self.scrubber, 1),
            (self.progress, 1),
            (self.caption, 0),
        ):
            row.addWidget(widget, stretch)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._step)
        # The indices of the scenes still to be played, and the model of the last one played.
        self._remaining = range(0)
        self._last_shown = document.model
        self._study_runner.progressed.connect(self.refresh)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def _model_at(self, index: int) -> Model:
        film = self._study_runner.film
        assert film is not None
        return with_study_at(self._document.model, film.scenes[index].amount)

    def switch(self) -> None:
        """Play or pause; or, while there is no film, cancel or start again."""
        sheet = self._document.sheet
        if self._study_runner.film is None:
            self._study_runner.switch()
        elif self.playing:
            self._timer.stop()
            self._document.apply(self._document.model, "Play")
        elif isinstance(sheet, Still):
            self._remaining = sheet.film.run_from(sheet.index)
            self._step()

    def _step(self) -> None:
        film = self._study_runner.film
        index = self._remaining[0]
        self._remaining = self._remaining[1:]
        assert film is not None
        self._last_shown = self._model_at(index)
        if self._remaining:
            self._timer.start(MS_AT_COLLAPSE if film.scenes[index].climax else MS_PER_SCENE)
            self._document.preview(self._last_shown)
        else:
            self._document.apply(self._last_shown, "Play")

    def refresh(self) -> None:
        document = self._document
        study_runner = self._study_runner
        sheet = document.sheet
        if self.playing and not (document.previewing and document.model == self._last_shown):
            self._timer.stop()  # Something else has taken over.
        if not isinstance(sheet, Still):
            return
        working = study_runner.progress is not None
        count = len(sheet.film.scenes)
        if working:
            self.play.setText("Cancel")
        elif study_runner.cancelled:
            self.play.setText("Start again")
        else:
            self.play.setText("Pause" if self.playing else "Play")
        self.play.setEnabled(count > 1 or study_runner.film is None)
        self.progress.setVisible(working)
        self.progress.setValue(round(100 * (study_runner.progress or 0.0)))
        self.scrubber.setVisible(not working)
        self.scrubber.setEnabled(count > 1)
        self.scrubber.show_value(sheet.index, 0, count - 1)
        self.caption.setText(sheet.scene.caption)
