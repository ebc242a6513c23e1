"""The paper with the underlay on it. It is kept as pixels, so a drag only copies it."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QTransform

from statics import ModelError, Underlay
from statics.base.geometry import Floats, length, segments
from statics.base.record import behaviour_of
from statics.editing.surveys.reading import read_linework
from statics.editing.underlays import lines_of
from statics.model.underlay import SQUARE, is_drawing, projection

from ..base.inks import INKS
from ..base.theme import Theme
from ..painting.frame import Frame
from ..painting.pictures import levels_of
from ..painting.strokes import Strokes


class Backdrop:
    def __init__(self) -> None:
        self.underlay: Underlay | None = None
        # Why the underlay cannot be shown, if it cannot.
        self.fault = ""
        self._levels: list[QImage] = []
        self._lines: Floats = np.empty((0, 2, 2))
        self._kept: tuple[object, QImage] = None, QImage()

    def show(self, underlay: Underlay | None) -> None:
        if underlay == self.underlay and (not self.fault or underlay is self.underlay):
            return
        self.underlay, self.fault, self._levels, self._lines = underlay, "", [], self._lines[:0]
        self._kept = None, QImage()
        try:
            if underlay is not None and is_drawing(underlay):
                read_linework(Path(underlay.file))
                self._lines = np.concatenate(
                    [self._lines, *(segments(x[:-1], x[1:]) for x in lines_of(underlay))]
                )
            elif underlay is not None:
                self._levels = levels_of(
                    Path(underlay.file), underlay.page if behaviour_of(underlay).uses("page") else 1
                )
        except ModelError as error:
            self.fault = str(error)

    def paint(self, painter: QPainter, frame: Frame, theme: Theme) -> None:
        density = painter.device().devicePixelRatioF()
        if self._kept[0] != (key := (frame, theme, density)):
            image = QImage((frame.rect.size() * density).toSize(), QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(density)
            image.fill(theme.colour("paper"))
            with QPainter(image) as own:
                self._draw(own, frame, theme, density)
            self._kept = key, image
        painter.drawImage(QPointF(), self._kept[1])

    def _draw(self, painter: QPainter, frame: Frame, theme: Theme, density: float) -> None:
        assert self.underlay is not None
        painter.setOpacity(self.underlay.opacity)
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        Strokes(painter, theme).segments(INKS["underlay"], frame.pixels(self._lines))
        if not self._levels:
            return
        corners = frame.pixels(np.array(self.underlay.corners))
        across = density * float(length(corners[[1, 2]] - corners[[0, 3]]).max())
        image = next((x for x in self._levels[::-1] if x.width() >= across), self._levels[0])
        matrix = projection(
            SQUARE * (1, -1) * image.size().toTuple() + (0, image.height()), corners
        )
        painter.setTransform(QTransform(*matrix.T.ravel().tolist()))
        painter.drawImage(QRectF(image.rect()), image)
