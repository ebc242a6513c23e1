"""Where a drawing falls on a screen or a page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from statics.base.drawing import Box, Drawing, Room
from statics.base.geometry import Floats, Point
from statics.base.lazy import lazy

# Left, top, right and bottom, in pixels.
Margins = tuple[float, float, float, float]
# What a drawing keeps clear for the caption, the scale bars and the key, if it is laid out.
_LAID_OUT = 10, 38, 10, 50


def margins_of(drawing: Drawing, rect: QRectF) -> Margins:
    """The room that a drawing leaves round itself for its labels and annotations."""
    if drawing.laid_out:
        return _LAID_OUT
    side = min(0.085 * rect.width(), 48)
    return side, 46, side, min(0.125 * rect.height(), 80)


def room_in(rect: QRectF) -> Room:
    """The room to lay a drawing out in, for it to fill `rect` at its own size."""
    left, top, right, bottom = _LAID_OUT
    return max(rect.width() - left - right, 50), max(rect.height() - top - bottom, 50)


@dataclass(frozen=True)
class Frame:
    """A mapping from a drawing's coordinates, with y up, to the pixels of `rect`, with y down."""

    rect: QRectF
    centre: Point
    scale: float  # pixels to the metre or the kilonewton

    @classmethod
    def around(cls, drawing: Drawing, rect: QRectF, slack: float = 1.0) -> "Frame":
        """The frame that fits a drawing with its usual margins. One laid out needs no slack."""
        slack = 1.0 if drawing.laid_out else slack
        return cls.fitting(drawing.box, rect, margins_of(drawing, rect), slack)

    @classmethod
    def fitting(cls, box: Box, rect: QRectF, margins: Margins, slack: float = 1.0) -> "Frame":
        """The frame that centres `box` within the margins. A `slack` over 1 leaves spare room."""
        left, top, right, bottom = margins
        width = max(rect.width() - left - right, 10)
        height = max(rect.height() - top - bottom, 10)
        x0, y0, x1, y1 = box
        scale = 1 / (slack * max((x1 - x0) / width, (y1 - y0) / height, 1e-15))
        middle = (x0 + x1) / 2, (y0 + y1 + (top - bottom) / scale) / 2
        return cls(rect, middle, scale)

    def shrunk(self, times: float) -> "Frame":
        """The same view, for a painter that is scaled up so many times."""
        if times == 1:
            return self
        return Frame(
            QRectF(self.rect.topLeft(), self.rect.size() / times), self.centre, self.scale / times
        )

    def cropped(self, rect: QRectF) -> "Frame":
        """The same view, of only some of its pixels."""
        return Frame(rect, self.point(rect.center()), self.scale)

    def pixels(self, points: Floats) -> Floats:
        """Convert an array of points in the drawing to pixels."""
        pixels = np.multiply(points, self.scale, order="C", dtype=float)
        # numpy is many times quicker on one row of complex numbers than on many pairs.
        numbers = pixels.view(complex)
        np.conjugate(numbers, out=numbers)
        numbers += complex(*self._origin)
        return pixels

    @lazy
    def _origin(self) -> Point:
        """The pixel at which the drawing's (0, 0) falls."""
        middle = self.rect.center()
        x, y = self.centre
        return middle.x() - self.scale * x, middle.y() + self.scale * y

    def coordinates(self, points: Iterable[Sequence[float]]) -> list[Point]:
        """Do as `pixels` does, for a few points. They are quicker so than as an array."""
        scale = self.scale
        right, down = self._origin
        return [(x * scale + right, down - y * scale) for x, y in points]

    def pixel(self, point: Point) -> QPointF:
        """Convert one point in the drawing to a pixel."""
        off = QPointF(point[0] - self.centre[0], self.centre[1] - point[1])
        return self.rect.center() + off * self.scale

    def point(self, pixel: QPointF) -> Point:
        """Convert a pixel to a point in the drawing."""
        off = pixel - self.rect.center()
        return self.centre[0] + off.x() / self.scale, self.centre[1] - off.y() / self.scale

    @property
    def box(self) -> Box:
        """The part of the drawing that is in view."""
        x, y = self.centre
        across = self.rect.width() / 2 / self.scale
        up = self.rect.height() / 2 / self.scale
        return x - across, y - up, x + across, y + up

    def holds(self, box: Box) -> bool:
        """Whether the box is in view, and clear of the edges."""
        inner = self.rect.adjusted(8, 8, -8, -8)
        return inner.contains(self.pixel(box[:2])) and inner.contains(self.pixel(box[2:]))
