"""Tells the border of a sheet from the outline of a wall that has openings in it."""

import re
from collections.abc import Sequence

import numpy as np
import shapely

from statics.surveys.linework import Stroke
from statics.surveys.network import network_of
from statics.surveys.rings import area_within

# The long side over the short one: of the A sizes, and of Letter, Legal and Tabloid.
_PAPER = np.array([2**0.5, 11 / 8.5, 14 / 8.5, 17 / 11])
_BORDER_LAYER = re.compile(r"border|frame|sheet|title|rahmen|cadre|cartouche", re.IGNORECASE)


def without_border(strokes: Sequence[Stroke], reach: float) -> list[Stroke] | None:
    """The strokes without a border and its title block; None if they have no border.

    A border is a rectangle round everything, well clear of masonry within it. What lies within a
    wall instead is a few plain shapes, each on its own.
    """
    points = np.concatenate([stroke.points for stroke in strokes])
    box = shapely.box(*points.min(axis=0), *points.max(axis=0))
    lines = np.array([shapely.LineString(stroke.points) for stroke in strokes])
    rim = box.exterior.buffer(reach)
    in_rim = shapely.within(lines, rim)
    if not in_rim.any() or not shapely.union_all(lines[in_rim]).buffer(2 * reach).contains(
        box.exterior
    ):
        return None
    touching = shapely.intersects(lines, rim)
    inner = [stroke for stroke, touches in zip(strokes, touching, strict=True) if not touches]
    is_hatched = any(x.hatch for x, touches in zip(strokes, touching, strict=True) if touches)
    if is_hatched or all(stroke.hole for stroke in inner):
        return None
    shapes = _shapes(inner, reach)
    edging = [x for x, at_rim in zip(strokes, touching & ~in_rim, strict=True) if at_rim]
    if not shapes or sum(area_within(x.points).area for x in edging if x.is_ring) > box.area / 4:
        return None
    named = all(_BORDER_LAYER.search(x.layer) for x, on in zip(strokes, in_rim, strict=True) if on)
    if _are_openings(shapes, reach) and not (named or _is_paper(box)):
        return None
    # A ground line may run out to the border, and still closes the masonry that stands on it.
    masonry = shapely.STRtree(lines[~touching])
    return [
        stroke
        for stroke, line, touches, on in zip(strokes, lines, touching, in_rim, strict=True)
        if not touches
        or (not on and not stroke.is_ring and len(masonry.query(line, "dwithin", reach)))
    ]


def _shapes(strokes: Sequence[Stroke], reach: float) -> list[shapely.Geometry]:
    closed = [area_within(stroke.points) for stroke in strokes if stroke.is_ring]
    loose = network_of([stroke.points for stroke in strokes if not stroke.is_ring], reach)
    return [*(shape for shape in closed if not shape.is_empty), *loose.regions]


def _are_openings(shapes: list[shapely.Geometry], reach: float) -> bool:
    plain = shapely.area(shapes) > 0.93 * shapely.area(shapely.convex_hull(shapes))
    apart = shapely.STRtree(shapes).query(shapes, "dwithin", reach).shape[1] == len(shapes)
    return bool(plain.all()) and apart


def _is_paper(box: shapely.Polygon) -> bool:
    left, bottom, right, top = box.bounds
    short, long = sorted((right - left, top - bottom))
    return bool((np.abs(long / short / _PAPER - 1) < 3e-3).any())
