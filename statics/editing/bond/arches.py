"""Turns an arch that lies in a wall into single voussoirs, and fits the wall to them."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import Floats, length, unit
from statics.base.outlines import closed_up, ring_of
from statics.editing.bond.stones import HAIR, as_one, pieces_of
from statics.parts.stonework import Stonework


def lies_in(arch: Stonework, wall: shapely.Polygon, reach: float) -> bool:
    """Whether an arch is in the wall or in its opening, rather than springing from it."""
    if not arch.shape.dwithin(wall, reach):
        return False
    if arch.shape.intersection(wall.convex_hull).area > 0.9 * arch.shape.area:
        return True
    # A spandrel wall may stop short of the springings.
    under_wall = shapely.dwithin(shapely.points(arch.cuts[:, 1]), wall, reach)
    return bool(under_wall.mean() > 0.6)


def voussoirs_of(
    arch: Stonework, walls: BaseGeometry, reach: float, lining: float
) -> list[shapely.Polygon]:
    """The stones of an arch, with straight backs where the walls come within `reach` of them.

    Each takes in what a wall has under its soffit, if that is much thinner than `lining`. Such a
    rim is left where the opening is drawn with fewer points than the arch.
    """
    stones = []
    for stone, first, last in zip(arch.polygons, arch.cuts, arch.cuts[1:], strict=False):
        shape = _with_straight_back(stone, first, last, walls, reach)
        inner = [cut[0] - lining * unit(cut[1] - cut[0]) for cut in (first, last)]
        beneath = shapely.MultiPoint([*inner, first[0], last[0]]).convex_hull
        beneath = shapely.union_all([beneath, _hollow_of(stone, first, last)]).difference(stone)
        rim = beneath.intersection(walls)
        if rim.area < 0.6 * beneath.area:
            for piece in pieces_of(rim):
                shape = as_one(shape, piece) or shape
        stones.append(shape)
    return stones


def _stretch(stone: shapely.Polygon, start: Floats, end: Floats) -> tuple[Floats, int]:
    """A stone's corners from the one nearest to `start`, and which of them is nearest to `end`."""
    ring = ring_of(stone)
    ring = np.roll(ring, -int(length(ring - start).argmin()), axis=0)
    return ring, int(length(ring - end).argmin())


def _hollow_of(stone: shapely.Polygon, first: Floats, last: Floats) -> BaseGeometry:
    """The segment between a voussoir's soffit and its chord."""
    ring, end = _stretch(stone, first[0], last[0])
    return shapely.MultiPoint(ring[: end + 1]).convex_hull.buffer(0)


def _with_straight_back(
    stone: shapely.Polygon, first: Floats, last: Floats, walls: BaseGeometry, reach: float
) -> shapely.Polygon:
    """A voussoir whose back is one face or a few, since a joint must be straight."""
    ring, end = _stretch(stone, last[1], first[1])
    if end < 2 or not shapely.dwithin(shapely.points(ring[end // 2]), walls, reach):
        return stone
    back = shapely.LineString(ring[: end + 1])
    straight = shapely.get_coordinates(back.simplify(min(back.length / 20, reach / 3)))
    return shapely.Polygon([*straight, *ring[end + 1 :]])


def fitted_to(
    wall: shapely.Polygon, voussoirs: Sequence[shapely.Polygon], reach: float
) -> BaseGeometry:
    """The wall less the voussoirs, and carried up to them across any chink within `reach`."""
    near = [stone for stone in voussoirs if stone.dwithin(wall, reach)]
    if not near:
        return wall
    ring = closed_up(near, HAIR)
    chinks = closed_up([wall, *near], reach / 1.5).difference(wall).difference(ring)
    between = [x for x in pieces_of(chinks) if x.dwithin(wall, HAIR) and x.dwithin(ring, HAIR)]
    return shapely.MultiPolygon(pieces_of(closed_up([wall, *between], HAIR).difference(ring)))
