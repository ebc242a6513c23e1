"""Where a point on or within a pier, a block or a footing goes as its outline changes."""

import numpy as np

from statics.base.geometry import Floats, Point, aligned, distance_to, edges, share_along
from statics.parts.part import shifted
from statics.parts.solid import Solid, solid_of

Range = tuple[float, float]


def _level(y: float, old: Range, new: Range) -> float:
    """Where a level between two others goes. It moves only as far as both do, if it then fits."""
    (low, high), (new_low, new_high) = old, new
    kept = y + sorted((0.0, new_low - low, new_high - high))[1]
    if low + 1e-6 < y < high - 1e-6 and new_low <= kept <= new_high:
        return kept
    return new_low + (y - low) * (new_high - new_low) / (high - low)


def _across(x: float, old: Range, new: Range) -> float:
    """Where an x goes: it keeps its share of the way from face to face, or its distance outside."""
    (left, right), (new_left, new_right) = old, new
    if x <= left + 1e-6:
        return x + new_left - left
    if x >= right - 1e-6:
        return x + new_right - right
    return new_left + (x - left) * (new_right - new_left) / (right - left)


def _heights(points: Floats) -> Range:
    return float(points[:, 1].min()), float(points[:, 1].max())


def point_in_solid(point: Point, before: Solid, after: Solid, near: float) -> Point:
    """Where a point goes. One that is so `near` a top, a ledge or a corner stays by that."""
    if (shift := solid_of(before).shift_to(after)) is not None:
        return shifted(point, shift)
    old, new = solid_of(before).outline_ring(), solid_of(after).outline_ring()
    levels = _heights(old), _heights(new)
    at = np.array(point)
    apart = distance_to(edges(old), at)
    if len(old) == len(new) and apart.min() <= near:
        nearest = int(apart.argmin())
        edge, new_edge = edges(old)[nearest], edges(aligned(new, old))[nearest]
        run, rise = np.abs(edge[1] - edge[0]).tolist()
        share = float(np.clip(share_along(edge, at), 0.0, 1.0))
        if run > rise or not 1e-6 < share < 1 - 1e-6:
            start, end = new_edge - edge
            x, y = (at + start + share * (end - start)).tolist()
            return x, y
        levels = _heights(edge), _heights(new_edge)
    y = _level(point[1], *levels)
    return _across(point[0], solid_of(before).faces_at(point[1]), solid_of(after).faces_at(y)), y
