"""The paper with the underlay on it. It is kept as pixels, so a drag only copies it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QTransform

from statics import ModelError, Underlay
from statics.base.drawing import Area, Drawing
from statics.base.geometry import Floats, length, segments
from statics.base.record import behaviour_of
from statics.editing.surveys.reading import read_linework
from statics.editing.underlays import lines_of
from statics.model.underlay import SQUARE, is_drawing, projection

from ..base.inks import INKS
from ..base.theme import Theme
from .frame import Frame
from .pictures import levels_of
from .strokes import Strokes


def with_translucent_stone(drawing: Drawing) -> Drawing:
    """The drawing with stone that lets the underlay show through."""
    layers = (
        type(x)("veil", x.ring) if x.role == "stone" and isinstance(x, Area) else x
        for x in drawing.layers
    )
    return replace(drawing, layers=tuple(layers))


class Backdrop:
    def __init__(self) -> None:
        self.underlay: Underlay | None = None
        # Why the underlay cannot be shown, if it cannot.
        self.fault = ""
        # A picture at ever smaller sizes, or else the lines of a drawing.
        self._levels: list[QImage] = []
        self._lines: Floats = np.empty((0, 2, 2))
        # The pixels last painted, after the view that they are of.
        self._cached: tuple[object, QImage] = None, QImage()

    def show(self, underlay: Underlay | None) -> None:
        """Load the underlay if it has changed. One that could not be read is tried again."""
        if underlay == self.underlay and (not self.fault or underlay is self.underlay):
            return
        self.underlay = underlay
        self.fault = ""
        self._levels = []
        self._lines = np.empty((0, 2, 2))
        self._cached = None, QImage()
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
        painter.drawImage(QPointF(), self.image(frame, theme, painter.device().devicePixelRatioF()))

    def image(self, frame: Frame, theme: Theme, density: float) -> QImage:
        """The paper and the underlay within the frame, with `density` pixels to each of its own."""
        key = frame, theme, density
        if self._cached[0] != key:
            image = QImage((frame.rect.size() * density).toSize(), QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(density)
            image.fill(theme.colour("paper"))
            with QPainter(image) as own:
                self._draw(own, frame, theme, density)
            self._cached = key, image
        return self._cached[1]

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
        sharp_enough = (level for level in reversed(self._levels) if level.width() >= across)
        image = next(sharp_enough, self._levels[0])
        # The image's own corners, in the same order. Its y runs downwards.
        image_corners = SQUARE * (1, -1) * image.size().toTuple() + (0, image.height())
        matrix = projection(image_corners, corners)
        painter.setTransform(QTransform(*matrix.T.ravel().tolist()))
        painter.drawImage(QRectF(image.rect()), image)
