"""Tells the rooms and doorways that loose lines enclose from the stones round them."""

from collections.abc import Sequence

import numpy as np
import shapely

from statics.gaps import WIDEST_GAP
from statics.geometry import edges, length
from statics.outlines import is_arched, ring_of, thickness_of

# How many times as broad as the stones round it a void is: on the ground, and anywhere else.
_BROADER = 1.8, 2.5


def is_void(region: shapely.Polygon, around: Sequence[shapely.Polygon], reach: float) -> bool:
    """Whether a region is shut in by the stones `around` it, and too broad to be one of them."""
    if not around:
        return False
    sides = edges(ring_of(region.segmentize(region.length / 40)))
    runs = sides[:, 1] - sides[:, 0]
    sizes = length(runs)
    near = shapely.dwithin(shapely.points(sides.mean(axis=1))[:, None], np.array(around), reach)
    shared = near.any(axis=1)
    is_floor = runs[:, 0] > 0.7 * sizes
    if sizes[~is_floor & ~shared].sum() > 0.1 * sizes[~is_floor].sum():
        return False
    breadth = thickness_of(region)
    breadths = np.array([thickness_of(shape) for shape in around])
    roofing = np.flatnonzero(near[runs[:, 0] < -0.5 * sizes].any(axis=0))
    if any(is_arched(around[i]) and breadth > 1.3 * breadths[i] for i in roofing.tolist()):
        return True
    on_ground = sizes[is_floor & ~shared].sum() > sizes[is_floor & shared].sum()
    broader = _BROADER[0] if on_ground else _BROADER[1]
    # No one could pass through less, so it is only a large stone among small ones.
    least = 25 * min(WIDEST_GAP, reach / 2)
    return breadth > least and breadth > broader * float(np.median(breadths))
