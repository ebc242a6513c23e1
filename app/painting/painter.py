"""Paints a drawing with its caption, scale bar and key. The screen and every export use this."""

import itertools
from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    PiercedArea,
    Polyline,
    Segments,
    rings_in,
)
from statics.base.geometry import Floats

from ..base.inks import INKS
from ..base.theme import Theme, serif
from .annotations import BACKING_ALPHA, Annotations
from .frame import Frame
from .lettering import Lettering
from .strokes import Strokes

_ORDER = {role: index for index, role in enumerate(INKS)}
# These labels get the first choice of place.
_LABEL_ORDER = {"value": 0, "fault": 1}


def paint_shapes(painter: QPainter, layers: Sequence[Layer], frame: Frame, theme: Theme) -> None:
    """Paint every layer but the labels, in the order of their inks."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    strokes = Strokes(painter, theme)
    ordered = sorted(layers, key=lambda layer: _ORDER.get(layer.role, 0))
    rings: list[Floats] = []
    for layer, following in itertools.zip_longest(ordered, ordered[1:]):
        match layer:
            case PiercedArea():
                strokes.pierced_area(INKS[layer.role], rings_in(frame.pixels(layer.ring)))
            case Area():
                # A run of areas with one role is painted in one call.
                rings.append(frame.pixels(layer.ring))
                if not (type(following) is Area and following.role == layer.role):
                    strokes.areas(INKS[layer.role], rings)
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
    *,
    on_screen: bool = False,
) -> None:
    """Paint the whole drawing, with the layers of `overlay` added to it.

    With `on_screen`, the annotations are copied from cached pixels, which would not do for a PDF.
    """
    layers = [*drawing.layers, *overlay]
    lettering = Lettering(painter, frame.rect)
    paint_shapes(painter, layers, frame, theme)
    annotations = Annotations.of(drawing, frame, theme)
    paint_annotations = annotations.stamp if on_screen else annotations.paint
    lettering.taken += paint_annotations(painter, frame.rect)
    for layer in overlay:
        if isinstance(layer, Marks) and layer.role.endswith("handle"):
            lettering.taken += [
                QRectF(x - 7, y - 7, 14, 14) for x, y in frame.pixels(layer.points).tolist()
            ]

    labels = [layer for layer in layers if isinstance(layer, Label)]
    for label in sorted(labels, key=lambda label: _LABEL_ORDER.get(label.role, 2)):
        if label.role == "value":
            font = serif(15, bold=True)
            colours = theme.colour("paper"), theme.colour("ink")
        else:
            name = "faint" if label.role == "dimension" else INKS[label.role].line or "ink"
            font = serif(14, italic=label.role == "name", bold=label.role == "fault")
            colours = theme.colour(name), theme.colour("paper", BACKING_ALPHA)
        lettering.place(label.text, frame.pixel(label.at), label.side, font, colours)
    lettering.paint()
