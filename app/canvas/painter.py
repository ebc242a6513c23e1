"""Paints a drawing with its caption, scale bar and key. The screen and every export use this."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from app.canvas.frame import Frame
from app.canvas.furniture import Furniture
from app.canvas.lettering import Lettering
from app.canvas.strokes import Strokes
from app.theme import INKS, Theme, serif
from statics.drawing import Area, Arrows, Drawing, Label, Layer, Marks, Polyline, Segments

_ORDER = {role: index for index, role in enumerate(INKS)}
_LABEL_ORDER = {"value": 0, "fault": 1}


def paint(
    painter: QPainter,
    drawing: Drawing,
    frame: Frame,
    theme: Theme,
    overlay: Sequence[Layer] = (),
    *,
    on_screen: bool = False,
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    strokes, lettering = Strokes(painter, theme), Lettering(painter, frame.rect)
    layers = [*drawing.layers, *overlay]
    shapes = [layer for layer in layers if not isinstance(layer, Label)]
    for layer in sorted(shapes, key=lambda layer: _ORDER[layer.role]):
        ink = INKS[layer.role]
        match layer:
            case Area():
                strokes.area(ink, frame.pixels(layer.ring))
            case Polyline():
                strokes.polyline(ink, frame.pixels(layer.points))
            case Segments():
                strokes.segments(ink, frame.pixels(layer.lines))
            case Arrows():
                strokes.arrows(ink, frame.pixels(layer.lines))
            case Marks():
                points = frame.pixels(layer.points)
                strokes.marks(ink, points)
                if layer.role.endswith("handle"):
                    lettering.taken += [QRectF(x - 7, y - 7, 14, 14) for x, y in points.tolist()]

    furniture = Furniture.of(drawing, frame, theme)
    lettering.taken += (furniture.stamp if on_screen else furniture.paint)(painter, frame.rect)
    labels = [layer for layer in layers if isinstance(layer, Label)]
    for label in sorted(labels, key=lambda label: _LABEL_ORDER.get(label.role, 2)):
        if label.role == "value":
            font, colours = serif(15, bold=True), (theme.colour("paper"), theme.colour("ink"))
        else:
            name = "faint" if label.role == "dimension" else INKS[label.role].line or "ink"
            font = serif(14, bold=label.role == "fault")
            colours = theme.colour(name), theme.colour("paper", 225)
        lettering.place(label.text, frame.pixel(label.at), label.side, font, colours)
    lettering.paint()
