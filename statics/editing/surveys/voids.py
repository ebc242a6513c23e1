"""Tells the rooms and doorways that loose lines enclose from the stones round them."""

import functools
import math
from collections.abc import Sequence

import numpy as np
import shapely

from statics.base.gaps import WIDEST_GAP
from statics.base.geometry import Flags, Floats, cross, dot, edges, length
from statics.base.outlines import is_arched, ring_of, thickness_of

# A void is this many times as broad as the stones round it: on the ground, and anywhere else.
_BROADER_ON_GROUND = 1.8
_BROADER_ALOFT = 2.5
# A void is this many times as thick as the ring over it.
_THICKER = 1.3

# Each region is measured again as the neighbour of several others.
_breadth = functools.lru_cache(maxsize=1024)(thickness_of)


def is_void(
    region: shapely.Polygon,
    stones: Sequence[shapely.Polygon],
    voids: Sequence[shapely.Polygon],
    reach: float,
) -> bool:
    """True if a region lies under an arch, or is shut in and too broad to be a stone.

    `stones` and `voids` are the regions that touch it.
    """
    # No one could pass through less, so it is only a large stone among small ones.
    least = 25 * min(WIDEST_GAP, reach / 2)
    if not stones or region.area < least**2 / 4:
        return False
    sides = edges(ring_of(region.segmentize(region.length / 40)))
    runs = sides[:, 1] - sides[:, 0]
    sizes = length(runs)
    middles = shapely.points(sides.mean(axis=1))
    near = shapely.dwithin(np.asarray(middles)[:, None], np.array(stones), reach / 2)
    breadth = _breadth(region)
    breadths = np.array([_breadth(stone) for stone in stones])
    is_thinner = _THICKER * breadths < breadth
    is_floor = runs[:, 0] > 0.7 * sizes
    is_top = runs[:, 0] < -0.5 * sizes
    if _follows_a_soffit(sides, near[:, is_thinner].any(axis=1) & ~is_floor, reach):
        return True

    # A springing line or a tie may part it from the void above.
    open_above = is_top & shapely.dwithin(middles, shapely.union_all(voids), reach / 2)
    shared = near.any(axis=1)
    if sizes[~is_floor & ~shared & ~open_above].sum() > 0.1 * sizes[~is_floor].sum():
        return False
    roofing = np.flatnonzero(near[is_top].any(axis=0) & is_thinner)
    if any(is_arched(stones[i]) for i in roofing.tolist()):
        return True
    on_ground = sizes[is_floor & ~shared].sum() > sizes[is_floor & shared].sum()
    broader = _BROADER_ON_GROUND if on_ground else _BROADER_ALOFT
    return breadth > least and breadth > broader * float(np.median(breadths))


def _follows_a_soffit(sides: Floats, against: Flags, reach: float) -> bool:
    """True if the sides that lie against thinner stones curve as the underside of an arch does."""
    first = int(np.argmin(against))
    order = np.roll(np.arange(len(sides)), -first)
    for run in np.split(order, np.flatnonzero(np.diff(against[order])) + 1):
        line = shapely.LineString([*sides[run, 0], sides[run[-1], 1]])
        # A straight joint sags from its chord by no more than its roughness.
        if not against[run[0]] or len(line.simplify(reach / 4).coords) < 3:
            continue
        steps = np.diff(shapely.get_coordinates(line.simplify(reach / 20)), axis=0)
        steps = steps[length(steps) > reach]  # Shorter ones may point in any direction.
        turns = np.arctan2(cross(steps[:-1], steps[1:]), dot(steps[:-1], steps[1:]))
        # A curve turns a little at a time and always the same way; a corner turns all at once.
        bends = turns[np.abs(turns) < math.radians(40)]
        sizes = length(steps)
        looks_up = sizes[steps[:, 0] < -0.1 * sizes].sum() > 0.1 * sizes.sum()
        if looks_up and len(bends) > 1 and bends.sum() > max(0.1, 0.8 * np.abs(bends).sum()):
            return True
    return False
