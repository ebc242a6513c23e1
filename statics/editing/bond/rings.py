"""Sets out a ring of voussoirs over a curved soffit."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import shapely

from statics.base.geometry import Floats, distances_along, length, pair
from statics.base.outlines import turns_of
from statics.editing.bond.levels import nearest
from statics.editing.bond.stones import Bond

# A ring is at least a course thick, and at least this share of its span.
_THICKNESS = 1 / 8
# At its soffit a voussoir is about this share of a course wide, or of the ring's thickness.
_WIDTH = 0.7
_LEAST_APEX = math.radians(20)
# An end joint within this angle of level is laid level, on the bed of the wall.
_NEARLY_LEVEL = math.radians(14)
# A voussoir that ends within this share of a course under the bed over the crown is carried up
# to it, since the wall's stone between them would be a feather edge.
_FEATHER = 0.3


def voussoirs_over(
    soffit: Floats, levels: Sequence[float], bond: Bond, overshoot: float = 0.0
) -> list[shapely.Polygon]:
    """The voussoirs of a ring from left to right, each with a straight back and a straight soffit.

    They reach into the opening by `overshoot`, for the wall's own outline to trim them.
    """
    span = float(soffit[-1, 0] - soffit[0, 0])
    crown = float(soffit[:, 1].max())
    apex = _apex_of(soffit)
    thickness = max(bond.course, _THICKNESS * span)
    to_bed = nearest(levels, crown + thickness) - crown
    if apex is None and 0.75 * thickness <= to_bed <= 1.35 * thickness:
        thickness = to_bed
    feet, ways = _joints(soffit, apex, _WIDTH * math.sqrt(bond.course * thickness))
    for end in (0, -1):
        if abs(ways[end, 1]) < math.sin(_NEARLY_LEVEL):
            ways[end] = np.sign(ways[end, 0]), 0.0
            bed = nearest(levels, feet[end, 1])
            if abs(bed - feet[end, 1]) < 0.2 * length(feet[1] - feet[0]):
                feet[end, 1] = bed
    backs = feet + thickness * ways
    bed = min((y for y in levels if y >= backs[:, 1].max() - 1e-9), default=math.inf)
    stones = []
    for first, last in itertools.pairwise(range(len(feet))):
        ends = [last, first]
        back = backs[ends]
        is_flat = ways[ends, 1].min() > 0.75 * length(ways[ends]).max()
        if is_flat and bed - back[:, 1].mean() < _FEATHER * bond.course:
            top = back + ways[ends] * ((bed - back[:, 1]) / ways[ends, 1])[:, None]
            back = np.array([back[0], *top, back[1]])
        inner = (feet - overshoot * ways)[[first, last]]
        stones.append(shapely.Polygon([*inner, *back]))
    return stones


def _apex_of(soffit: Floats) -> int | None:
    """Which point is the apex of a pointed head. A round head has none."""
    if len(soffit) < 3:
        return None
    turns = -turns_of(soffit)[1:-1]
    top = int(soffit[1:-1, 1].argmax())
    sharpest_other = np.delete(turns, top).max(initial=0.0)
    return top + 1 if turns[top] > max(_LEAST_APEX, 1.4 * sharpest_other) else None


def _joints(soffit: Floats, apex: int | None, width: float) -> tuple[Floats, Floats]:
    """Where each joint meets the soffit, and its run for each metre of the ring's thickness.

    A round head gets a keystone, and a pointed one a joint at its apex.
    """
    reach = float(distances_along(soffit)[-1])
    if apex is None:
        return _radial(soffit, max(2 * round((reach / width - 1) / 2) + 1, 5))
    count = max(round(reach / 2 / width), 2)
    left, left_ways = _radial(soffit[: apex + 1], count)
    right, right_ways = _radial(soffit[apex:], count)
    mitre = (left_ways[-1] + right_ways[0]) / max(1 + left_ways[-1] @ right_ways[0], 0.5)
    return np.vstack([left, right[1:]]), np.vstack([left_ways[:-1], mitre, right_ways[1:]])


def _radial(curve: Floats, count: int) -> tuple[Floats, Floats]:
    """The points that divide a curve into equal lengths, and its outward normal at each.

    A chord has the slope of the arc at its middle, so a circle's normals are true however few
    points it is drawn with.
    """
    along = distances_along(curve)
    at = np.linspace(0.0, along[-1], count + 1)
    runs = np.diff(curve, axis=0)
    slopes = np.arctan2(runs[:, 1], runs[:, 0])
    middles = (along[:-1] + along[1:]) / 2
    if len(slopes) > 1:
        rates = np.diff(slopes) / np.diff(middles)
        first = slopes[0] - rates[0] * middles[0]
        last = slopes[-1] + rates[-1] * (along[-1] - middles[-1])
        slopes = np.clip([first, *slopes, last], -math.pi / 2, math.pi / 2)
        middles = np.array([0.0, *middles, along[-1]])
    # Joints must fan out, or those of a rough soffit could cross.
    slope = np.sort(np.interp(at, middles, slopes))[::-1]
    points = pair(np.interp(at, along, curve[:, 0]), np.interp(at, along, curve[:, 1]))
    return points, pair(-np.sin(slope), np.cos(slope))
