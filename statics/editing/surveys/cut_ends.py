"""Finds where a drawing stops short: the head of a flyer with no wall, or half an arch's crown."""

from collections.abc import Iterator

import numpy as np
import shapely

from statics.base.geometry import Floats, edges, length, unit
from statics.base.outlines import real_corners, ring_of
from statics.masonry.assembly import Assembly

# The sine of the greatest lean of such an end, and the fewest voussoirs that lead up to it.
_LEAN = 0.2
_FEWEST_JOINTS = 3


def cut_ends(assembly: Assembly, mass: shapely.Polygon, feet: Floats) -> Iterator[Floats]:
    """The upright faces in which half an arch ends, out in the air. `feet` are lines of ground."""
    grain, ring = assembly.gaps.grain, ring_of(mass)
    feet = feet[shapely.dwithin(shapely.points(feet.mean(axis=1)), mass, 2 * grain)]
    if not len(feet):
        return
    sides = edges(ring[real_corners(ring, grain / 2)])
    runs = sides[:, 1] - sides[:, 0]
    for way in (-1, 1):
        last_foot, furthest = (way * feet[..., 0]).max(), (way * ring[:, 0]).max()
        overhang = furthest - last_foot
        if not _is_arch_ring(assembly, mass, way, last_foot):
            continue
        # With the masonry on its left, a face that looks this way runs up on the right.
        looks_out = (way * runs[:, 1] > 0) & (np.abs(unit(runs)[:, 0]) < _LEAN)
        outermost = (way * sides[..., 0]).max(axis=1) > furthest - max(grain, overhang / 100)
        faces = sides[looks_out & outermost & (length(runs) > 2 * grain)]
        if len(faces):
            yield faces


def _is_arch_ring(assembly: Assembly, mass: shapely.Polygon, way: int, last_foot: float) -> bool:
    """Whether what overhangs on one side has radial joints. A corbel has level ones."""
    beyond = way * assembly.middle[:, 0] > last_foot
    # A radial joint runs up and back towards the foot.
    leans = -way * assembly.tangent[:, 0] * assembly.tangent[:, 1]
    radial = np.flatnonzero(beyond & (leans > 0.1) & (assembly.joints.ahead >= 0))
    near = shapely.dwithin(shapely.points(assembly.middle[radial]), mass, assembly.gaps.reach)
    return int(np.sum(near)) >= _FEWEST_JOINTS
