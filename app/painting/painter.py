"""Paints a drawing with its caption, scale bar and key. The screen and every export use this."""

import itertools
from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QPainter

from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Layer,
    Marks,
    PiercedArea,
    Polyline,
    Segments,
    Shape,
    Text,
    points_of,
    rings_in,
)
from statics.base.geometry import Floats

from ..base.inks import INKS
from ..base.theme import Theme
from .annotations import Annotations
from .frame import Frame
from .lettering import Lettering
from .strokes import Strokes
from .words import paint_words, stamp_words

_NO_POINTS = np.empty((0, 2))
_ORDER = {role: index for index, role in enumerate(INKS)}


def _in_pixels(shapes: Sequence[Shape], frame: Frame) -> list[Floats]:
    """The points of each shape as an array (n, 2). They are all converted at once, for speed."""
    arrays = [points_of(shape).reshape(-1, 2) for shape in shapes]
    pixels = frame.pixels(np.concatenate([_NO_POINTS, *arrays]))
    bounds = itertools.accumulate([len(each) for each in arrays], initial=0)
    return [pixels[first:end] for first, end in itertools.pairwise(bounds)]


def paint_shapes(
    painter: QPainter,
    layers: Sequence[Layer],
    frame: Frame,
    theme: Theme,
    *,
    on_screen: bool = False,
) -> None:
    """Paint every layer but the labels, in the order of their inks."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    strokes = Strokes(painter, theme, on_screen=on_screen)
    shapes = [layer for layer in layers if not isinstance(layer, Text)]
    shapes.sort(key=lambda shape: _ORDER[shape.role])
    rings: list[Floats] = []
    for shape, points, following in itertools.zip_longest(
        shapes, _in_pixels(shapes, frame), shapes[1:]
    ):
        ink = INKS[shape.role]
        match shape:
            case Segments():
                strokes.segments(ink, points)
            case PiercedArea():
                strokes.pierced_area(ink, rings_in(points))
            case Area():
                # A run of areas with one role is painted in one call.
                rings.append(points)
                if not (type(following) is Area and following.role == shape.role):
                    strokes.areas(ink, rings)
                    rings = []
            case Polyline():
                strokes.polyline(ink, points)
            case Arrows():
                strokes.arrows(ink, points)
            case Marks():
                strokes.marks(ink, points)


def paint(
    painter: QPainter,
    drawing: Drawing,
    frame: Frame,
    theme: Theme,
    overlay: Sequence[Layer] = (),
    lettering: Lettering | None = None,
    *,
    on_screen: bool = False,
    painted: int = 0,
) -> None:
    """Paint the whole drawing, with the layers of `overlay` added to it.

    A view passes the same `lettering` each time, so that its labels keep their places. With
    `on_screen`, words and symbols are copied from cached pixels, which would not do for a PDF.
    The shapes of the first so many layers may have been `painted` already.
    """
    paint_shapes(painter, [*drawing.layers[painted:], *overlay], frame, theme, on_screen=on_screen)
    annotations = Annotations.of(drawing, frame, theme)
    paint_annotations = annotations.stamp if on_screen else annotations.paint
    covered = paint_annotations(painter, frame.rect)
    lettering = lettering or Lettering()
    lettering.arrange(drawing, overlay, frame, covered)
    (stamp_words if on_screen else paint_words)(painter, lettering, theme)
