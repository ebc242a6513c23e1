"""Finds the head of each opening in a wall, whether that is a hole or a notch in the outline."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from statics.base.geometry import Floats, cross, edges, length
from statics.base.outlines import holes_of, real_corners, ring_of, turns_of

# An edge that is steeper than this is a jamb, and one that is flatter than this is level.
_JAMB = math.radians(82)
_LEVEL = math.radians(8)
# A head ends at a corner that juts into the opening by more than this angle.
_JUTTING = math.radians(20)
# A head is flat if it rises by less than this share of its span,
_LEAST_RISE = 0.04
# or if one level edge makes up this share of it, as between two chamfers.
_MOSTLY = 0.6


class Head(NamedTuple):
    """The soffit of an opening, from left to right."""

    points: Floats
    is_flat: bool
    # The height from which its lintel or its arch starts.
    level: float

    @property
    def left(self) -> float:
        return float(self.points[0, 0])

    @property
    def right(self) -> float:
        return float(self.points[-1, 0])

    @property
    def span(self) -> float:
        return self.right - self.left

    @property
    def crown(self) -> float:
        return float(self.points[:, 1].max())


def heads_of(wall: shapely.Polygon, roughness: float) -> list[Head]:
    """The heads of a wall's openings, from the lowest up and from left to right.

    `roughness` is how far the outline may be out of true, in m.
    """
    heads = [
        head for ring in (ring_of(wall), *holes_of(wall)) for head in _heads_in(ring, roughness)
    ]
    return sorted(heads, key=lambda head: (round(head.level / (10 * roughness)), head.left))


def _heads_in(ring: Floats, roughness: float) -> list[Head]:
    """The heads along a ring that has the masonry on its left, so that a soffit runs rightwards."""
    kept = real_corners(ring, roughness)
    corners = ring[kept]
    count = len(corners)
    runs = np.roll(corners, -1, axis=0) - corners
    slopes = np.arctan2(runs[:, 1], runs[:, 0])
    is_soffit = np.abs(slopes) < _JAMB
    # Whether each edge carries on the soffit of the one before it.
    carries_on = is_soffit & np.roll(is_soffit, 1) & (turns_of(corners) < _JUTTING)
    heads = []
    for first in np.flatnonzero(is_soffit & ~carries_on).tolist():
        last = first
        while carries_on[(last + 1) % count]:
            last = (last + 1) % count
        end = (last + 1) % count
        # A foot or a corbel looks down too, but has no jamb under each of its ends.
        rises = slopes[first] > _LEVEL or math.sin(slopes[first - 1]) > 0.5
        falls = slopes[last] < -_LEVEL or math.sin(slopes[end]) < -0.5
        if not (rises and falls):
            continue
        head = _head(_between(corners, first, end))
        if not head.is_flat:
            head = _curved_head(ring, int(kept[first]), int(kept[end]), roughness)
        if head.span > 4 * roughness:
            heads.append(head)
    return heads


def _between(ring: Floats, first: int, last: int) -> Floats:
    """The corners from one to another, going forwards round the ring."""
    return np.roll(ring, -first, axis=0)[: (last - first) % len(ring) + 1]


def _head(points: Floats) -> Head:
    chord = points[-1] - points[0]
    rise = float(cross(chord, points - points[0]).max() / length(chord))
    lowest = float(points[:, 1].min())
    if rise < _LEAST_RISE * chord[0]:
        return Head(points, True, lowest)
    runs = np.diff(points, axis=0)
    widest = int(runs[:, 0].argmax())
    width, height = runs[widest]
    if width > _MOSTLY * chord[0] and abs(math.atan2(height, width)) < _LEVEL:
        return Head(points, True, float(points[widest : widest + 2, 1].min()))
    return Head(points, False, lowest)


def _curved_head(ring: Floats, first: int, last: int, roughness: float) -> Head:
    """A curved head down to its true springings, which smoothing takes for part of the jambs."""
    sides = edges(ring)
    runs = sides[:, 1] - sides[:, 0]
    sizes = length(runs)
    turns = turns_of(ring)
    count = len(ring)

    def is_of_curve(edge: int, neighbour: int, corner: int) -> bool:
        leans_in = runs[edge, 0] > 1e-6 * sizes[edge]
        return bool(leans_in and turns[corner] < 0 and sizes[edge] < 2 * sizes[neighbour])

    while is_of_curve(first - 1, first, first):
        first = (first - 1) % count
    while is_of_curve(last, last - 1, last):
        last = (last + 1) % count
    points = _between(ring, first, last)
    if (turns_of(points)[1:-1] > 1e-6).any():
        points = shapely.get_coordinates(shapely.LineString(points).simplify(roughness / 2))
    points = _on_one_level(points)
    return Head(points, False, float(points[[0, -1], 1].min()))


def _on_one_level(points: Floats) -> Floats:
    """The head with its higher end carried down the jamb, if both ends run smoothly into theirs.

    In a rough drawing it is chance where such a curve seems to begin.
    """
    (left, left_y), (right, right_y) = points[[0, -1]].tolist()
    runs = np.abs(np.diff(points, axis=0))[[0, -1]]
    is_upright = (runs[:, 1] > 1.5 * runs[:, 0]).all()
    if not is_upright or not 0.01 < abs(left_y - right_y) / (right - left) < 0.2:
        return points
    if left_y > right_y:
        return np.vstack([(left, right_y), points])
    return np.vstack([points, (right, left_y)])
