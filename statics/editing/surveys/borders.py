"""Tells the border of a sheet from the outline of a wall that has openings in it."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np
import shapely

from statics.editing.surveys.linework import Stroke
from statics.editing.surveys.network import network_of
from statics.editing.surveys.rings import area_within

# The long side over the short one: of the A sizes, and of Letter, Legal and Tabloid.
_PAPER_RATIOS = np.array([2**0.5, 11 / 8.5, 14 / 8.5, 17 / 11])
_RATIO_TOLERANCE = 3e-3
_BORDER_LAYER = re.compile(r"border|frame|sheet|title|rahmen|cadre|cartouche", re.IGNORECASE)
# Outlines against the border are masonry, and no title block, if they cover more of it than this.
_LARGEST_TITLE_BLOCK = 0.25
# A shape is plain, as an opening is, if it fills this share of its convex hull.
_PLAIN = 0.93


def without_border(strokes: Sequence[Stroke], reach: float) -> list[Stroke] | None:
    """Return the strokes less a border and its title block, or None if they have no border.

    A border is a rectangle round everything, well clear of masonry within it. What lies within a
    wall instead is a few plain shapes, each on its own.
    """
    points = np.concatenate([stroke.points for stroke in strokes])
    box = shapely.box(*points.min(axis=0), *points.max(axis=0))
    lines = np.array([shapely.LineString(stroke.points) for stroke in strokes])
    rim = box.exterior.buffer(reach)
    along_rim = shapely.within(lines, rim)
    if not shapely.union_all(lines[along_rim]).buffer(2 * reach).contains(box.exterior):
        return None
    touches_rim = shapely.intersects(lines, rim)
    border = list(compress(strokes, along_rim))
    adjoining = list(compress(strokes, touches_rim & ~along_rim))
    inner = list(compress(strokes, ~touches_rim))
    if _is_wall(box, border, adjoining, inner, reach):
        return None

    # A ground line may run out to the border, and still closes the masonry that stands on it.
    masonry = shapely.STRtree(lines[~touches_rim])
    is_kept = ~touches_rim
    for index in np.flatnonzero(touches_rim & ~along_rim).tolist():
        if not strokes[index].is_ring:
            is_kept[index] = len(masonry.query(lines[index], "dwithin", reach)) > 0
    return list(compress(strokes, is_kept))


def _is_wall(
    box: shapely.Polygon,
    border: list[Stroke],
    adjoining: list[Stroke],
    inner: list[Stroke],
    reach: float,
) -> bool:
    """True if the rectangle round everything is masonry, by the strokes on, at and within it."""
    is_hatched = any(stroke.hatch for stroke in [*border, *adjoining])
    if is_hatched or all(stroke.hole for stroke in inner):
        return True
    shapes = _closed_shapes(inner, reach)
    covered = sum(area_within(stroke.points).area for stroke in adjoining if stroke.is_ring)
    if not shapes or covered > _LARGEST_TITLE_BLOCK * box.area:
        return True
    is_named_border = all(_BORDER_LAYER.search(stroke.layer) for stroke in border)
    return _are_openings(shapes, reach) and not (is_named_border or _is_paper(box))


def _closed_shapes(strokes: Sequence[Stroke], reach: float) -> list[shapely.Geometry]:
    """Return the areas of the rings, and the regions that the other lines close."""
    areas = [area_within(stroke.points) for stroke in strokes if stroke.is_ring]
    network = network_of([stroke.points for stroke in strokes if not stroke.is_ring], reach)
    return [*(area for area in areas if not area.is_empty), *network.regions]


def _are_openings(shapes: list[shapely.Geometry], reach: float) -> bool:
    is_plain = shapely.area(shapes) > _PLAIN * shapely.area(shapely.convex_hull(shapes))
    # Each shape is near itself, so any further pair is of two that touch.
    near_pairs = shapely.STRtree(shapes).query(shapes, "dwithin", reach).shape[1]
    return bool(is_plain.all()) and near_pairs == len(shapes)


def _is_paper(box: shapely.Polygon) -> bool:
    left, bottom, right, top = box.bounds
    short, long = sorted((right - left, top - bottom))
    return bool((np.abs(long / short / _PAPER_RATIOS - 1) < _RATIO_TOLERANCE).any())
