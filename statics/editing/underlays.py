"""Lays a picture, a drawing or points under the model, and sets a picture to scale and level."""

import functools
import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats, as_point, length, segments
from statics.editing.surveys.linework import Linework, Stroke, origin_for
from statics.editing.surveys.reading import read_linework
from statics.model.model import Model
from statics.model.underlay import (
    SQUARE,
    Survey,
    Underlay,
    is_convex,
    is_drawing,
    placement,
    projected,
    projection,
    with_corners,
)
from statics.parts.part import Masonry
from statics.parts.roles import stonework

# A picture is this high until it is scaled, in m.
USUAL_HEIGHT = 20.0


def _corners(box: Floats) -> tuple[tuple[float, float], ...]:
    """Return the four corners of a box, anticlockwise from the lower left."""
    return tuple(map(as_point, box[0] + SQUARE * (box[1] - box[0])))


def with_picture(model: Model, file: Path, aspect: float, page: int = 1) -> Model:
    """Return the model with a picture behind its masonry. `aspect` is width over height."""
    boxes = [stonework(part).box for part in model.parts if isinstance(part, Masonry)]
    points = np.concatenate(boxes) if boxes else np.zeros((1, 2))
    left, bottom = points.min(axis=0)
    right, top = points.max(axis=0)
    height = 1.3 * max(top - bottom, (right - left) / aspect) or USUAL_HEIGHT
    middle = (left + right) / 2
    half_width = height * aspect / 2
    box = np.array([(middle - half_width, bottom), (middle + half_width, bottom + height)])
    return replace(model, underlay=Underlay(file=str(file), page=page, corners=_corners(box)))


def with_drawing(model: Model, file: Path, found: Linework, unit: float) -> Model:
    """Return the model with a drawing as its underlay. `unit` is the metres in one of its units.

    The drawing keeps its own coordinates, unless they are far from the origin.
    """
    source = found.box + np.array([[-1.0], [1.0]]) * 1e-3 * np.ptp(found.box, axis=0).max()
    box = source * unit - origin_for(found.box * unit)
    underlay = Underlay(
        file=str(file), corners=_corners(box), source=tuple(map(as_point, source)), opacity=1.0
    )
    return replace(model, underlay=underlay)


def with_points(model: Model, points: Floats) -> Model:
    """Return the model with these surveyed points, in m, brought near the origin if far from it."""
    points = points - origin_for(np.array([points.min(axis=0), points.max(axis=0)]))
    return replace(model, survey=Survey(points=tuple(map(as_point, points.round(7)))))


def linework_of(underlay: Underlay | None) -> Linework | None:
    """Return an underlay's lines, or None for a picture or a drawing that cannot be read."""
    try:
        return read_linework(Path(underlay.file)) if underlay and is_drawing(underlay) else None
    except ModelError:
        return None


def strokes_of(underlay: Underlay | None) -> list[Stroke]:
    """Return the strokes of an underlay's visible layers, in the model's coordinates."""
    found = linework_of(underlay)
    return [] if found is None or underlay is None else _placed(underlay, found)


def lines_of(underlay: Underlay | None) -> list[Floats]:
    return [stroke.points for stroke in strokes_of(underlay)]


@functools.lru_cache(maxsize=2)
def _placed(underlay: Underlay, found: Linework) -> list[Stroke]:
    low, high = found.box if underlay.source is None else np.array(underlay.source)
    placed = []
    for stroke in (each for each in found.strokes if each.layer not in underlay.hidden):
        points = projected(placement(underlay), (stroke.points - low) / (high - low))
        if stroke.is_ring:
            points[-1] = points[0]  # Equal rows need not be rounded alike.
        placed.append(stroke._replace(points=points))
    return placed


@functools.lru_cache(maxsize=2)
def _edges(underlay: Underlay | None, _: Linework | None, survey: Survey | None) -> Floats:
    """Return the magnets. The linework is only part of the cache's key, for a file that changes."""
    points = np.array(survey.points if survey else ()).reshape(-1, 2)
    return np.concatenate(
        [segments(points, points), *(segments(x[:-1], x[1:]) for x in lines_of(underlay))]
    )


def magnets_of(model: Model) -> Floats:
    """Return the drawing's lines, and each surveyed point as a line of no length."""
    return _edges(model.underlay, linework_of(model.underlay), model.survey)


def _with_underlay_at(model: Model, corners: Floats) -> Model:
    assert model.underlay is not None
    return replace(model, underlay=with_corners(model.underlay, corners))


def _underlay_corners(model: Model) -> Floats:
    assert model.underlay is not None
    return np.array(model.underlay.corners)


def scaled(model: Model, ends: Floats, known: float) -> Model:
    """Return the model with its underlay scaled so that two points are `known` metres apart.

    The ground line stays where it is.
    """
    about = np.array([ends[:, 0].mean(), 0.0])
    return _with_underlay_at(
        model, about + (_underlay_corners(model) - about) * known / math.dist(*ends)
    )


def levelled(model: Model, ends: Floats) -> Model:
    """Return the model with its underlay turned so that two points lie on the ground line.

    If the line between them is steep, it is made plumb instead.
    """
    run = complex(*(ends[1] - ends[0]))
    angle = (np.angle(run) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    # As complex numbers, the corners are turned about the first point by a product.
    offsets = (_underlay_corners(model) - ends[0]) @ (1, 1j)
    turned = offsets * np.exp(-1j * angle) + complex(*ends[0])
    is_floor = abs(run.real) > abs(run.imag)
    drop = ends[0, 1] if is_floor else 0.0
    return _with_underlay_at(model, np.column_stack([turned.real, turned.imag - drop]))


def in_order(corners: Floats) -> Floats:
    """Return four corners in order, anticlockwise from the lower left."""
    off = corners - corners.mean(axis=0)
    ring = corners[np.arctan2(off[:, 1], off[:, 0]).argsort()]
    return np.asarray(np.roll(ring, -int(ring.sum(axis=1).argmin()), axis=0))


def sides_of(corners: Floats) -> list[float]:
    """Return the width and the height that four corners seem to have."""
    ring = in_order(corners)
    return list(length(ring - np.roll(ring, -1, axis=0)).reshape(2, 2).mean(axis=0).tolist())


def straightened(model: Model, corners: Floats, width: float, height: float) -> Model:
    """Return the model with its photograph rectified: four points become a rectangle, in m.

    Raises ModelError if no view of a rectangle could give those points.
    """
    ring = in_order(corners)
    if not is_convex(ring):
        raise ModelError("Those four points make no rectangle, however it is seen.")
    middle = ring.mean(axis=0)
    matrix = projection(ring - middle, ring[0] + SQUARE * (width, height))
    if ((_underlay_corners(model) - middle) @ matrix[2, :2] + 1).min() < 0.05:
        raise ModelError(
            "The photograph is too oblique: it holds that wall's horizon. Crop it first."
        )
    return _with_underlay_at(model, projected(matrix, _underlay_corners(model) - middle))
