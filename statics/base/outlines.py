"""Polygons as rings of corners, and the shape of a rough one: its real corners and hollows."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import Floats, Ints, Point, as_point, cross, dot


def ring_of(shape: shapely.Polygon) -> Floats:
    """The corners of the outer boundary, anticlockwise."""
    ring = shapely.get_coordinates(shape.exterior)[:-1]
    return ring if shape.exterior.is_ccw else ring[::-1]


def holes_of(shape: shapely.Polygon) -> tuple[Floats, ...]:
    """The corners of each hole, clockwise, so that the masonry is on the left of every edge."""
    return tuple(ring_of(shapely.Polygon(hole))[::-1] for hole in shape.interiors)


def listed(points: Floats) -> tuple[Point, ...]:
    """The points as the tuples that a part holds, rounded to a tenth of a micron."""
    return tuple(map(as_point, points.round(7) + 0.0))


def polygons_in(shape: BaseGeometry | NDArray[np.object_]) -> list[shapely.Polygon]:
    """The pieces of a shape that have an area, the largest first."""
    pieces = shapely.get_parts(shapely.get_parts(shape))
    found = [piece for piece in pieces if isinstance(piece, shapely.Polygon) and piece.area > 0]
    return sorted(found, key=lambda piece: -piece.area)


def real_corners(ring: Floats, slack: float) -> Ints:
    """Which corners of a ring are left, in order, when those within `slack` of a side go."""
    # The simplifier keeps the ends of its line, so the line starts at a corner that is sure.
    first = int((ring[:, 0] + 0.7 * ring[:, 1]).argmax())
    order = np.roll(np.arange(len(ring)), -first)
    numbered = np.column_stack([ring, np.arange(len(ring))])[np.append(order, first)]
    line = shapely.simplify(shapely.linestrings(numbered), slack, preserve_topology=False)
    kept = np.unique(shapely.get_coordinates(line, include_z=True)[:, 2]).astype(np.intp)
    return kept if len(kept) >= 3 else np.arange(len(ring))


def turns_of(ring: Floats) -> Floats:
    """The angle in radians by which a ring turns at each corner. To the left is positive."""
    before = ring - np.roll(ring, 1, axis=0)
    after = np.roll(ring, -1, axis=0) - ring
    return np.arctan2(cross(before, after), dot(before, after))


def drop_at(heights: Floats, corner: int) -> float:
    """How far a corner hangs below the outline: the least climb from it to a lower corner."""
    climbs = []
    for way in (1, -1):
        ahead = np.roll(heights, -corner)[::way]
        lower = np.flatnonzero(ahead < heights[corner])
        climbs.append(ahead[: lower[0] if len(lower) else None].max(initial=heights[corner]))
    return float(min(climbs) - heights[corner])


def thickness_of(shape: shapely.Polygon) -> float:
    """The diameter of the largest circle that fits in it."""
    precision = 0.05 * shape.area / shape.length
    return 2 * float(shapely.maximum_inscribed_circle(shape, precision).length)


def closed_up(shapes: list[shapely.Polygon], gap: float) -> BaseGeometry:
    """The shapes as one mass, with the joints between them filled."""
    swell = 0.75 * gap
    swollen = shapely.union_all(shapely.buffer(shapes, swell, join_style="mitre"))
    mass = shapely.buffer(swollen, -swell, join_style="mitre")
    return shapely.make_valid(shapely.simplify(mass, 1e-4 * gap), method="structure")


def thicker_than(shape: BaseGeometry, width: float) -> BaseGeometry:
    """The shape without whatever of it is thinner than the width."""
    core = shapely.buffer(shape, -width / 2, join_style="mitre")
    return shapely.buffer(core, width / 2, join_style="mitre", mitre_limit=50.0)


def is_arched(shape: shapely.Polygon) -> bool:
    """Whether it spans a hollow as an arch or a flyer does, and as no single voussoir would."""
    ring = ring_of(shape)
    thickness = 2 * shape.area / shape.length
    on_hull = np.flatnonzero(
        shapely.dwithin(shape.convex_hull.boundary, shapely.points(ring), 1e-6 * thickness)
    ).tolist()
    for first, last in zip(on_hull, [*on_hull[1:], on_hull[0] + len(ring)], strict=True):
        soffit = ring[np.arange(first, last + 1) % len(ring)]
        chord = soffit[-1] - soffit[0]
        span = float(np.hypot(*chord))
        if chord[0] < 0.2 * span or span == 0:  # this hollow does not open downwards
            continue
        rise = float(cross(chord, soffit - soffit[0]).max()) / span
        deep = rise > 0.12 * span and span > 2 * thickness and rise > 0.4 * thickness
        long = span > 8 * thickness and rise > 0.4 * thickness
        if deep or long:
            return True
    return False
