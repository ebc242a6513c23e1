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
    rings_in,
)
from statics.base.geometry import Floats

from ..base.inks import INKS
from ..base.theme import Theme
from .annotations import Annotations
from .frame import Frame
from .labels import paint_labels
from .lettering import Lettering
from .strokes import Strokes

_ORDER = {role: index for index, role in enumerate(INKS)}


def _in_pixels(rings: Sequence[Floats], frame: Frame) -> list[Floats]:
    pixels = frame.pixels(np.concatenate(rings))
    bounds = itertools.accumulate(map(len, rings), initial=0)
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
    ordered = sorted(layers, key=lambda layer: _ORDER.get(layer.role, 0))
    rings: list[Floats] = []
    for layer, following in itertools.zip_longest(ordered, ordered[1:]):
        match layer:
            case PiercedArea():
                strokes.pierced_area(INKS[layer.role], rings_in(frame.pixels(layer.ring)))
            case Area():
                # A run of areas with one role is painted in one call.
                rings.append(layer.ring)
                if not (type(following) is Area and following.role == layer.role):
                    strokes.areas(INKS[layer.role], _in_pixels(rings, frame))
                    rings = []
            case Polyline():
                strokes.polyline(INKS[layer.role], frame.pixels(layer.points))
            case Segments():
                strokes.segments(INKS[layer.role], frame.pixels(layer.lines))
            case Arrows():
                strokes.arrows(INKS[layer.role], frame.pixels(layer.lines))
            case Marks():
                strokes.marks(INKS[layer.role], frame.pixels(layer.points))


def paint(
    painter: QPainter,
    drawing: Drawing,
    frame: Frame,
    theme: Theme,
    overlay: Sequence[Layer] = (),
    lettering: Lettering | None = None,
    *,
    on_screen: bool = False,
) -> None:
    """Paint the whole drawing, with the layers of `overlay` added to it.

    A view passes the same `lettering` each time, so that its labels keep their places. With
    `on_screen`, words and symbols are copied from cached pixels, which would not do for a PDF.
    """
    paint_shapes(painter, [*drawing.layers, *overlay], frame, theme, on_screen=on_screen)
    annotations = Annotations.of(drawing, frame, theme)
    paint_annotations = annotations.stamp if on_screen else annotations.paint
    covered = paint_annotations(painter, frame.rect)
    placed = (lettering or Lettering()).arrange(drawing, overlay, frame, covered)
    paint_labels(painter, placed, theme, on_screen=on_screen)
