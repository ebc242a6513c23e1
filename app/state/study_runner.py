"""Works out the film of the model's study off the window's thread."""

from PySide6.QtCore import QObject, Signal

from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.studies.catalogue import film_key, filmed, placeholder
from statics.views.studies.film import Film
from statics.views.studies.scene_sheet import Still

from ..base.background import Background

# This many films are kept, so that a support dragged from track to track finds its own again.
MOST_FILMS = 6


class StudyRunner(QObject):
    # The film has arrived, or has been given up.
    changed = Signal()
    # The work has gone a step further.
    progressed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._background = Background(self)
        self._background.failed.connect(self.switch)
        self._films: dict[object, Film] = {}
        self._plate: Plate | None = None
        self._key: object = None
        # The share of the work that is done, or None if none is under way.
        self.progress: float | None = None

    @property
    def film(self) -> Film | None:
        """The film of the model as it is now, or None if that is not ready."""
        return self._films.get(self._key)

    @property
    def cancelled(self) -> bool:
        return self._key is not None and self.film is None and self.progress is None

    def follow(self, plate: Sheet) -> Sheet:
        """Start work on the plate's study if need be, and return its scene, or else the plate."""
        study = plate.model.study
        if study is None or not isinstance(plate, Plate):
            self._key = None
            self._plate = None
            self.stop()
            return plate
        self._plate = plate
        key = film_key(plate.masonry_analysis, study)
        if key != self._key:
            self._key = key
            if self.film:
                self.stop()
            else:
                self._start()
        if (film := self.film) is None:
            message = "Cancelled." if self.cancelled else "Working…"
            film = placeholder(plate.masonry_analysis, study, message)
        return Still(plate.model, film, film.index(study.at))

    def _start(self) -> None:
        assert self._plate is not None
        analysis = self._plate.masonry_analysis
        study = self._plate.model.study
        assert study is not None
        self.progress = 0.0
        self._background.start(lambda: filmed(analysis, study), self._take)

    def _take(self, found: float | Film) -> None:
        """Take what the work has yielded: the share that is done, or at last the film."""
        if isinstance(found, Film):
            oldest_first = [*self._films.items(), (self._key, found)]
            self._films = dict(oldest_first[-MOST_FILMS:])
            self.progress = None
            self.changed.emit()
        else:
            self.progress = found
            self.progressed.emit()

    def stop(self) -> None:
        self._background.stop()
        self.progress = None

    def switch(self) -> None:
        """Give up the work, or take it up again."""
        if self.cancelled:
            self._start()
        else:
            self.stop()
        self.changed.emit()
