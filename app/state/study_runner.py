"""Works out the film of the model's study off the window's thread."""

from PySide6.QtCore import QObject, Signal

from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.studies.catalogue import film_key, filmed, placeholder
from statics.views.studies.film import Film
from statics.views.studies.scene_sheet import Still

from ..base.background import Background

# A support that is dragged from track to track finds its films again.
KEPT = 6


class Studio(QObject):
    # The film has arrived or been given up; or the work has gone a step further.
    changed = Signal()
    progressed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._background = Background(self)
        self._films: dict[object, Film] = {}
        self._plate: Plate | None = None
        self._key: object = None
        # The share of the work that is done, or None if none is under way.
        self.progress: float | None = None

    @property
    def film(self) -> Film | None:
        """Only ever that of the model as it is now."""
        return self._films.get(self._key)

    @property
    def cancelled(self) -> bool:
        return self._key is not None and self.film is None and self.progress is None

    def follow(self, plate: Sheet) -> Sheet:
        """What to show for this plate: itself, or a scene of its study."""
        study = plate.model.study
        if study is None or not isinstance(plate, Plate):
            self._key = self._plate = None
            self.stop()
            return plate
        key, self._plate = film_key(plate.loading, study), plate
        if key != self._key:
            self._key = key
            self.stop() if self.film else self._start()
        if (film := self.film) is None:
            film = placeholder(plate.loading, study, "Cancelled." if self.cancelled else "Working…")
        return Still(plate.model, film, film.index(study.at))

    def _start(self) -> None:
        assert self._plate is not None
        loading, study = self._plate.loading, self._plate.model.study
        assert study is not None
        self.progress = 0.0
        self._background.start(lambda: filmed(loading, study), self._take)

    def _take(self, found: float | Film) -> None:
        if isinstance(found, Film):
            self._films = dict([*self._films.items(), (self._key, found)][-KEPT:])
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
        self._start() if self.cancelled else self.stop()
        self.changed.emit()
