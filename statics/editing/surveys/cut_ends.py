"""Finds where a drawing stops short: the head of a flyer with no wall, or half an arch's crown."""

from collections.abc import Iterator

import numpy as np
import shapely

from statics.base.geometry import Floats, edges, length, unit
from statics.base.outlines import real_corners, ring_of
from statics.masonry.assembly import Assembly

# This is the sine of the greatest lean of such an end.
_MOST_LEAN = 0.2
# At least this many radial joints must lead up to it.
_FEWEST_JOINTS = 3


def cut_ends(assembly: Assembly, mass: shapely.Polygon, feet: Floats) -> Iterator[Floats]:
    """Yield the upright faces in which half an arch ends in the air, for each side that has any.

    `feet` are the lines on which the masonry already bears.
    """
    grain = assembly.gaps.grain
    ring = ring_of(mass)
    feet = feet[shapely.dwithin(shapely.points(feet.mean(axis=1)), mass, 2 * grain)]
    if not len(feet):
        return
    sides = edges(ring[real_corners(ring, grain / 2)])
    runs = sides[:, 1] - sides[:, 0]
    for direction in (-1, 1):
        last_foot = (direction * feet[..., 0]).max()
        furthest = (direction * ring[:, 0]).max()
        overhang = furthest - last_foot
        if not _is_arch_ring(assembly, mass, direction, last_foot):
            continue
        # The ring runs anticlockwise, so a face runs up if it looks right, and down if left.
        looks_out = (direction * runs[:, 1] > 0) & (np.abs(unit(runs)[:, 0]) < _MOST_LEAN)
        outermost = (direction * sides[..., 0]).max(axis=1) > furthest - max(grain, overhang / 100)
        faces = sides[looks_out & outermost & (length(runs) > 2 * grain)]
        if len(faces):
            yield faces


def _is_arch_ring(
    assembly: Assembly, mass: shapely.Polygon, direction: int, last_foot: float
) -> bool:
    """True if the overhang to the left (-1) or right (1) has radial joints, unlike a corbel."""
    beyond = direction * assembly.middle[:, 0] > last_foot
    # A radial joint runs up and back towards the foot.
    leans = -direction * assembly.tangent[:, 0] * assembly.tangent[:, 1]
    radial = np.flatnonzero(beyond & (leans > 0.1) & (assembly.joints.ahead >= 0))
    near = shapely.dwithin(shapely.points(assembly.middle[radial]), mass, assembly.gaps.reach)
    return int(np.sum(near)) >= _FEWEST_JOINTS
