"""Plays and scrubs the film of a study, and shows how far the work on it has got."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QToolButton, QWidget

from statics import Model
from statics.editing.load_settings import with_study_at
from statics.views.studies.scene_sheet import Still

from ..state.document import Document
from .slider import ModelSlider

# In ms: from scene to scene, and the pause at the moment of collapse.
FRAME, DWELL = 45, 700


class Player(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._studio = document, document.studio
        self.play = QToolButton()
        self.play.setFixedWidth(self.fontMetrics().horizontalAdvance("Start again") + 20)
        self.play.clicked.connect(self.switch)
        self.scrubber = ModelSlider(document, "Scrub", self._at)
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
        # The scenes still to come, and the model of the one that it last showed.
        self._run, self._last = range(0), document.model
        self._studio.progressed.connect(self.refresh)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def _at(self, index: int) -> Model:
        film = self._studio.film
        assert film is not None
        return with_study_at(self._document.model, film.scenes[index].amount)

    def switch(self) -> None:
        """Play or pause; or, while there is no film, cancel or start again."""
        sheet = self._document.sheet
        if self._studio.film is None:
            self._studio.switch()
        elif self.playing:
            self._timer.stop()
            self._document.apply(self._document.model, "Play")
        elif isinstance(sheet, Still):
            self._run = sheet.film.run_from(sheet.index)
            self._step()

    def _step(self) -> None:
        film, index, self._run = self._studio.film, self._run[0], self._run[1:]
        assert film is not None
        self._last = self._at(index)
        if self._run:
            self._timer.start(DWELL if film.scenes[index].climax else FRAME)
            self._document.preview(self._last)
        else:
            self._document.apply(self._last, "Play")

    def refresh(self) -> None:
        document, studio, sheet = self._document, self._studio, self._document.sheet
        if self.playing and not (document.previewing and document.model == self._last):
            self._timer.stop()  # something else has taken over
        if not isinstance(sheet, Still):
            return
        working, count = studio.progress is not None, len(sheet.film.scenes)
        self.play.setText(
            "Cancel"
            if working
            else "Start again"
            if studio.cancelled
            else "Pause"
            if self.playing
            else "Play"
        )
        self.play.setEnabled(count > 1 or studio.film is None)
        self.progress.setVisible(working)
        self.progress.setValue(round(100 * (studio.progress or 0.0)))
        self.scrubber.setVisible(not working)
        self.scrubber.setEnabled(count > 1)
        self.scrubber.show_value(sheet.index, 0, count - 1)
        self.caption.setText(sheet.scene.caption)
