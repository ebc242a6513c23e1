"""Keeps the pixels of the layers that are slow to paint and seldom change, as in a large wall."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPixmap

from statics.base.drawing import Layer

from ..base.theme import Theme
from ..painting.frame import Frame
from ..painting.painter import paint_shapes

# After a pan or a zoom, the old pixels stand in for this long, in ms.
SETTLING = 120


class KeptPicture:
    def __init__(self, repaint: Callable[[], None], timer: QTimer) -> None:
        self._pixels = QPixmap()
        self._of: object = None
        self._frame: Frame | None = None
        # The frame that was last asked for, and whether it has stayed so for long enough.
        self._asked: Frame | None = None
        self._timer = timer
        timer.setSingleShot(True)
        timer.setInterval(SETTLING)
        timer.timeout.connect(repaint)

    def paint(
        self, painter: QPainter, layers: tuple[Layer, ...], frame: Frame, theme: Theme
    ) -> None:
        density = painter.device().devicePixelRatioF()
        is_same = (layers, theme, frame.rect, density) == self._of
        if is_same and frame is not self._asked:
            self._timer.start()
        self._asked = frame
        if not is_same or (frame is not self._frame and not self._timer.isActive()):
            self._of = layers, theme, frame.rect, density
            self._frame = frame
            self._pixels = QPixmap((frame.rect.size() * density).toSize())
            self._pixels.setDevicePixelRatio(density)
            self._pixels.fill(Qt.GlobalColor.transparent)
            with QPainter(self._pixels) as own:
                paint_shapes(own, layers, frame, theme, on_screen=True)
        assert self._frame is not None
        old = self._frame
        corners = (frame.pixel(old.point(x)) for x in (old.rect.topLeft(), old.rect.bottomRight()))
        if old is frame:
            painter.drawPixmap(0, 0, self._pixels)
        else:
            painter.drawPixmap(QRectF(*corners), self._pixels, QRectF(self._pixels.rect()))
