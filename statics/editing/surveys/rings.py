"""Tells which closed rings lie within which, and clips strokes to an area."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import Floats
from statics.editing.surveys.linework import Stroke

# A ring lies within another if this share of its area does. A doorway touches its wall's foot,
# and rounding may put it a hair outside.
_SHARE_WITHIN = 0.99


def area_within(ring: Floats) -> BaseGeometry:
    """Return the area that a ring encloses, as a valid shape even if the ring crosses itself."""
    if len(ring) < 4:
        return shapely.Polygon()
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def enclosing_rings(rings: Sequence[Floats]) -> list[list[int]]:
    """Return, for each ring, the indices of the larger rings that it lies within."""
    if len(rings) < 2:
        return [[] for _ in rings]
    shapes = [area_within(ring) for ring in rings]
    areas = shapely.area(shapes)
    candidates = shapely.STRtree(shapely.point_on_surface(shapes)).query(shapes, "contains")
    enclosing: list[list[int]] = [[] for _ in rings]
    for outer, inner in candidates.T.tolist():
        if areas[outer] > areas[inner] * (1 + 1e-9):
            shared = shapes[outer].intersection(shapes[inner]).area
            if shared >= _SHARE_WITHIN * areas[inner]:
                enclosing[inner].append(outer)
    return enclosing


def solids(rings: Sequence[Stroke]) -> Iterator[tuple[Stroke, BaseGeometry]]:
    """Yield each outer ring of one filled shape, with its area less that of its holes."""
    shapes = [area_within(ring.points) for ring in rings]
    holes: list[list[BaseGeometry]] = [[] for _ in rings]
    for inner, outers in enumerate(enclosing_rings([ring.points for ring in rings])):
        if rings[inner].hole:
            for outer in outers:
                holes[outer].append(shapes[inner])
    for ring, shape, own_holes in zip(rings, shapes, holes, strict=True):
        if not ring.hole:
            yield ring, shape.difference(shapely.union_all(own_holes)) if own_holes else shape


def lie_within(strokes: Sequence[Stroke], area: BaseGeometry, *, filled: bool) -> bool:
    """True if no part of one shape's strokes, or of its fill, is outside the area."""
    shapely.prepare(area)
    if not all(area.covers(shapely.LineString(stroke.points)) for stroke in strokes):
        return False
    # The area may have a hole that no line crosses.
    if filled and shapely.get_num_interior_rings(shapely.get_parts(area)).any():
        rings = [stroke for stroke in strokes if stroke.is_ring]
        return all(area.covers(solid) for _, solid in solids(rings))
    return True


def clipped(strokes: Sequence[Stroke], area: BaseGeometry, *, filled: bool) -> list[Stroke]:
    """Return what is left of one shape's strokes within an area.

    A ring stays closed, along the edge of the area. If the shape is not filled, a ring of which
    no line shows is dropped, even though it may surround the area.
    """
    rings = [stroke for stroke in strokes if stroke.is_ring]
    if not filled:
        rings = [ring for ring in rings if area.intersects(shapely.LineString(ring.points))]
    kept: list[Stroke] = []
    for ring, solid in solids(rings):
        kept += _outlines(solid.intersection(area), like=ring)
    for stroke in strokes:
        if not stroke.is_ring:
            kept += _pieces_within(stroke, area)
    return kept


def _outlines(shape: BaseGeometry, like: Stroke) -> Iterator[Stroke]:
    for part in shapely.get_parts(shape):
        if isinstance(part, shapely.Polygon) and not part.is_empty:
            yield like._replace(points=shapely.get_coordinates(part.exterior))
            for hole in part.interiors:
                yield like._replace(points=shapely.get_coordinates(hole), hole=True)


def _pieces_within(stroke: Stroke, area: BaseGeometry) -> Iterator[Stroke]:
    inside = shapely.LineString(stroke.points).intersection(area)
    for piece in shapely.get_parts(shapely.line_merge(inside)):
        yield stroke._replace(points=np.array(piece.coords))
