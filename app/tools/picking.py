"""Finds what the pointer is on among the things that keep their size on the screen."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from statics import Model
from statics.base.geometry import Point, distance_to
from statics.base.sizes import DimensionLine
from statics.base.units import metres
from statics.changes.records import Address
from statics.editing.dragging import Grip
from statics.views.diagrams.annotations import line_of, note_text

from ..canvas.view import DiagramView

# How near the pointer must come to a handle and to a dimension line, in pixels.
HANDLE_REACH = 11
LINE_REACH = 4
# On a small part a handle reaches less far, down to this, and leaves the middle to move it by.
LEAST_REACH = 3.5
# The handle of an edge gives way to that of a corner which is nearer than this, in pixels.
CROWDED = 15


def uncrowded(grips: Sequence[Grip], scale: float) -> list[Grip]:
    """The grips without those of edges that are too short on the screen."""
    corners = [grip.handle.at for grip in grips if grip.handle.key.startswith("corner")]

    def is_crowded(grip: Grip) -> bool:
        is_edge = grip.handle.key.startswith("edge")
        return is_edge and any(math.dist(grip.handle.at, x) * scale < CROWDED for x in corners)

    return [grip for grip in grips if not is_crowded(grip)] if corners else list(grips)


def handle_at(grips: Sequence[Grip], point: Point, scale: float) -> Grip | None:
    # Of two handles on one spot the later wins: a load's before the part's.
    nearest = min(grips[::-1], key=lambda each: math.dist(each.handle.at, point), default=None)
    if nearest is None:
        return None
    own = [x.handle.at for x in grips if x.owner == nearest.owner and x.handle.role == "shape"]
    reach = float(HANDLE_REACH)
    if nearest.owner.table == "parts" and len(own) > 2:
        low, high = np.min(own, axis=0), np.max(own, axis=0)
        if (low < point).all() and (point < high).all():
            reach = min(reach, max(0.25 * scale * float((high - low).min()), LEAST_REACH))
    return nearest if math.dist(nearest.handle.at, point) * scale <= reach else None


def _text_at(view: DiagramView, pixel: QPointF, role: str) -> str | None:
    """The words of the label of this role that lies under the pixel."""
    at = pixel / view.magnified
    for label in view.lettering.placed:
        left, top, right, bottom = label.box
        if label.role == role and QRectF(left, top, right - left, bottom - top).contains(at):
            return label.text
    return None


def dimension_at(
    view: DiagramView, pixel: QPointF, drawn: Sequence[tuple[DimensionLine, str]], role: str
) -> int | None:
    """The place among those `drawn` of the dimension whose figure or line is under the pixel."""
    point = view.frame.point(pixel)
    text = _text_at(view, pixel, role)
    if alike := [i for i, (_, own) in enumerate(drawn) if own == text]:
        return min(alike, key=lambda i: math.dist(drawn[i][0].middle, point))
    if not drawn:
        return None
    apart = distance_to(np.array([line.ends for line, _ in drawn]), np.array(point))
    apart = np.nan_to_num(apart, nan=np.inf)
    return int(apart.argmin()) if apart.min() * view.frame.scale <= LINE_REACH else None


def annotation_at(view: DiagramView, model: Model, pixel: QPointF) -> Address | None:
    """The note or the user's own dimension under the pixel."""
    if model.notes and (text := _text_at(view, pixel, "note")) is not None:
        point = view.frame.point(pixel)
        alike = [i for i, note in enumerate(model.notes) if note_text(note) == text]
        if alike:
            return Address("notes", min(alike, key=lambda i: math.dist(model.notes[i].at, point)))
    if not model.dimensions:
        return None
    drawn = [(line, metres(size)) for line, size in map(line_of, model.dimensions)]
    found = dimension_at(view, pixel, drawn, "measure")
    return None if found is None else Address("dimensions", found)
