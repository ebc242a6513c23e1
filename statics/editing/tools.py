"""The tools that draw parts, as the window lists them."""

import numpy as np

from statics.base.drawing import Area, Drawing, Layer, Segments, box_around
from statics.model.model import Model
from statics.parts import KINDS
from statics.parts.framed import Framed
from statics.parts.part import Masonry
from statics.parts.roles import Sketch, drawing_of, sketches_of, stonework
from statics.parts.support import Support

__all__ = ["Sketch", "alone", "groups", "picture"]


def groups() -> dict[str, list[Sketch]]:
    """Return the drawing tools of every kind of part, by the group that each is listed under."""
    found: dict[str, list[Sketch]] = {}
    for kind in KINDS.values():
        for sketch in sketches_of(kind):
            found.setdefault(sketch.group, []).append(sketch)
    return found


def alone(sketch: Sketch) -> Model | None:
    """Return a model of what a tool draws, or None if that needs masonry to stand on."""
    parts = [part for part in sketch.make((0.0, 0.0), sketch.usual) if isinstance(part, Framed)]
    return Model(title=sketch.label, parts=parts) if parts else None


def picture(sketch: Sketch) -> Drawing:
    """Return a drawing of what a tool draws, for its icon."""
    layers: list[Layer] = []
    points = []
    for part in sketch.make((0.0, 0.0), sketch.usual):
        if isinstance(part, Masonry):
            work = stonework(part)
            layers += [
                Area("stone", work.outline),
                *(x for x in work.trim if x.role in ("stone", "web")),
            ]
            points.append(work.outline)
        if isinstance(part, Support):
            layers.append(Segments("ground", np.array([part.line])))
            points.append(np.array(part.line))
            continue
        layers += drawing_of(part).layers()
        points.append(drawing_of(part).pick_lines().reshape(-1, 2))
    points += [layer.ring for layer in layers if isinstance(layer, Area)]
    return Drawing(tuple(layers), box_around(np.concatenate(points)), "m", "")
