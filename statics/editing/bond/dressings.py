"""The stones that span a wall's openings: lintels, rings of voussoirs and relieving arches."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import pair
from statics.editing.bond.heads import Head
from statics.editing.bond.levels import nearest
from statics.editing.bond.rings import voussoirs_over
from statics.editing.bond.stones import HAIR, Bond, Perpends, Role, Stone, pieces_of

# A lintel is about this share of its span high, if that is more than a course.
_LINTEL_HEIGHT = 1 / 7
# The bearings that are tried for a lintel, as shares of a stone's length, the best first.
_BEARINGS = 0.4, 0.5, 0.3, 0.6
# Half the angle that a relieving arch turns through.
_HALF_ANGLE = math.radians(50)


class Dressings(NamedTuple):
    stones: list[Stone]
    # What is left of the wall, to be laid in courses.
    rest: BaseGeometry
    # How many lintels have no room for the relieving arch that was asked for.
    unrelieved: int


class _Design(NamedTuple):
    """The stones over one head as they are set out, before anything trims them."""

    role: Role
    stones: Sequence[BaseGeometry]
    relieving_ring: Sequence[BaseGeometry] = ()
    infill: Sequence[BaseGeometry] = ()


def dressed(
    wall: BaseGeometry,
    heads: Sequence[Head],
    levels: Sequence[float],
    perpends: Perpends,
    bond: Bond,
) -> Dressings:
    """Cut a lintel or a ring for each head out of the wall."""
    stones: list[Stone] = []
    designs = [_design(head, levels, perpends, bond) for head in heads]
    extents = [shapely.union_all([*each.stones, *each.relieving_ring]) for each in designs]
    rooms = [_room_of(index, heads, extents, bond) for index in range(len(heads))]

    def cut(shapes: Sequence[BaseGeometry], role: Role, index: int) -> None:
        nonlocal wall
        for shape in shapes:
            # A piece beyond another opening is no part of this stone.
            for piece in pieces_of(wall & shape & rooms[index])[:1]:
                stones.append(Stone(piece, role, index + 1))
                wall = shapely.MultiPolygon(pieces_of(wall - piece))

    for index, design in enumerate(designs):
        cut(design.stones, design.role, index)
    unrelieved = 0
    for index, design in enumerate(designs):
        whole = shapely.union_all([*design.relieving_ring, *design.infill]) & rooms[index]
        if (whole - wall).area > 0.03 * whole.area:
            unrelieved += 1
        else:
            cut(design.relieving_ring, "arch", index)
            cut(design.infill, "infill", index)
    return Dressings(stones, wall, unrelieved)


def _design(head: Head, levels: Sequence[float], perpends: Perpends, bond: Bond) -> _Design:
    # The head of a slit is cut out of one stone, whatever its shape.
    is_slit = head.span < bond.course
    if not (head.is_flat or is_slit):
        overshoot = min(head.span / 10, bond.course / 4)
        return _Design("arch", voussoirs_over(head.points, levels, bond, overshoot))
    lintel = _lintel(head, levels, perpends, bond)
    if is_slit or not bond.relieving_arches:
        return _Design("lintel", [lintel])
    return _Design("lintel", [lintel], *_relieving_arch(lintel, levels, bond))


def _room_of(
    index: int, heads: Sequence[Head], extents: Sequence[BaseGeometry], bond: Bond
) -> shapely.Polygon:
    """The box that a head's stones keep within. Two that would clash share the pier between."""
    head = heads[index]
    left, bottom, right, top = extents[index].buffer(bond.length).bounds
    for other, extent in zip(heads, extents, strict=True):
        if not extent.dwithin(extents[index], HAIR):
            continue
        if other.right <= head.left:
            left = max(left, (other.right + head.left) / 2)
        elif other.left >= head.right:
            right = min(right, (head.right + other.left) / 2)
    return shapely.box(left, bottom, right, top)


def _lintel(head: Head, levels: Sequence[float], perpends: Perpends, bond: Bond) -> shapely.Polygon:
    """A lintel that bears alike on both jambs, reaches up to a bed, and breaks the joints."""
    bed = nearest(levels, head.level)
    bottom = bed if abs(bed - head.level) < 0.2 * bond.course else head.level
    height = max(bond.course, _LINTEL_HEIGHT * head.span)
    high_enough = [y for y in levels if y >= head.crown + 0.7 * height]
    top = min(high_enough, default=levels[-1])
    course = int(np.searchsorted(levels, bottom + bond.course / 4)) - 1
    reach = 2 * perpends.length + head.span
    beneath = np.array(perpends.within(course - 1, head.left - reach, head.right + reach))

    def lap(bearing: float) -> float:
        ends = np.array([[head.left - bearing], [head.right + bearing]])
        return round(min(float(np.abs(beneath - ends).min()) / perpends.length, 0.25), 6)

    bearing = max((max(x * perpends.length, head.span / 10) for x in _BEARINGS), key=lap)
    left, right = head.left - bearing, head.right + bearing
    lintel = shapely.box(left, bottom, right, top)
    if bottom <= head.level:
        return lintel
    # The soffit hangs a little under the bed, and that is part of the lintel too.
    soffit = shapely.box(head.left, head.level - bond.course / 10, head.right, top)
    return shapely.Polygon(shapely.get_coordinates(lintel.union(soffit)))


def _relieving_arch(
    lintel: shapely.Polygon, levels: Sequence[float], bond: Bond
) -> tuple[list[shapely.Polygon], list[BaseGeometry]]:
    """A segmental ring that springs from over the ends of a lintel, and the infill under it."""
    left, _, right, top = lintel.bounds
    radius = (right - left) / 2 / math.sin(_HALF_ANGLE)
    angles = np.linspace(-_HALF_ANGLE, _HALF_ANGLE, 65)
    soffit = pair(
        (left + right) / 2 + radius * np.sin(angles),
        top + radius * (np.cos(angles) - math.cos(_HALF_ANGLE)),
    )
    ring = voussoirs_over(soffit, levels, bond)
    feet = [stone.exterior.coords[0] for stone in ring]
    lunette = shapely.Polygon([*feet, ring[-1].exterior.coords[1]])
    # The two ends taper to nothing, so each is half as long again as the stones between them.
    count = max(round((right - left) / bond.length) - 1, 1)
    between = np.linspace(left, right, 2 * count + 3)[3:-2:2].tolist()
    infill = [
        lunette.intersection(shapely.box(start, top, end, top + radius))
        for start, end in itertools.pairwise([left, *between, right])
    ]
    return ring, infill
