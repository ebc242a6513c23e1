"""Where a drawing falls on a screen or a page."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from statics.base.drawing import Box
from statics.base.geometry import Floats, Point
from statics.base.lazy import lazy

# Left, top, right and bottom, in pixels: room for labels, the caption and the scale bar.
MARGINS = 48, 48, 48, 80


@dataclass(frozen=True)
class Frame:
    rect: QRectF
    centre: Point
    scale: float  # pixels to the metre or the kilonewton

    @classmethod
    def fitting(
        cls,
        box: Box,
        rect: QRectF,
        slack: float = 1.0,
        margins: tuple[int, int, int, int] = MARGINS,
    ) -> "Frame":
        left, top, right, bottom = margins
        room = max(rect.width() - left - right, 10), max(rect.height() - top - bottom, 10)
        size = box[2] - box[0], box[3] - box[1]
        scale = 1 / (slack * max(size[0] / room[0], size[1] / room[1], 1e-15))
        middle = (box[0] + box[2]) / 2, (box[1] + box[3] + (top - bottom) / scale) / 2
        return cls(rect, middle, scale)

    def shrunk(self, times: float) -> "Frame":
        """For a painter that is scaled up so many times."""
        if times == 1:
            return self
        return Frame(
            QRectF(self.rect.topLeft(), self.rect.size() / times), self.centre, self.scale / times
        )

    def pixels(self, points: Floats) -> Floats:
        stretch, shift = self._mapping
        return points * stretch + shift

    @lazy
    def _mapping(self) -> tuple[Floats, Floats]:
        middle, stretch = self.rect.center(), np.array([self.scale, -self.scale])
        return stretch, np.array([middle.x(), middle.y()]) - stretch * self.centre

    def pixel(self, point: Point) -> QPointF:
        off = QPointF(point[0] - self.centre[0], self.centre[1] - point[1])
        return self.rect.center() + off * self.scale

    def point(self, pixel: QPointF) -> Point:
        off = pixel - self.rect.center()
        return self.centre[0] + off.x() / self.scale, self.centre[1] - off.y() / self.scale

    def holds(self, box: Box) -> bool:
        inner = self.rect.adjusted(12, 12, -12, -12)
        return inner.contains(self.pixel(box[:2])) and inner.contains(self.pixel(box[2:]))
