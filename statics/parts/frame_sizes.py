"""The span and the pitch of a plane frame, as sizes that can be typed."""

import math
from collections.abc import Callable

import numpy as np

from statics.base.fields import Number
from statics.base.geometry import Floats, as_point
from statics.base.sizes import DimensionLine, Size
from statics.parts.part import PartT

SPAN = Number(
    "Span", "From bearing to bearing, or a canopy's reach. The pitch stays.", "m", least=0.01
)
PITCH = Number("Pitch", "The slope from the eaves to the ridge.", "°", least=0.5, most=85)


def frame_sizes(
    nodes: Floats, bearings: Floats, with_nodes: Callable[[Floats], PartT]
) -> list[Size[PartT]]:
    """The sizes of a frame with these nodes, whose `bearings` are given from left to right."""
    if not (extent := float(np.ptp(nodes[:, 0]))):
        return []
    left, right = nodes[nodes[:, 0].argmin()], nodes[nodes[:, 0].argmax()]
    if len(bearings) and np.ptp(bearings[:, 0]) > 0.2 * extent:
        left, right = bearings[[0, -1]]
    ridge = nodes[nodes[:, 1].argmax()]
    # The eaves are the highest of the nodes that lie furthest from the ridge.
    reach = np.abs(nodes[:, 0] - ridge[0])
    eaves = max(nodes[reach > 0.98 * reach.max()], key=lambda at: (at[1], -at[0]))
    run, rise = np.abs(ridge - eaves).tolist()
    span = float(right[0] - left[0])
    fixed = float((bearings[0] if len(bearings) else left)[0])

    def stretched(across: float, up: float) -> PartT:
        points = nodes.copy()
        points[:, 0] = fixed + (nodes[:, 0] - fixed) * across
        points[:, 1] += np.maximum(nodes[:, 1] - eaves[1], 0.0) * (up - 1)
        return with_nodes(points)

    def widened(new: float) -> PartT:
        return stretched(new / span, new / span)

    def pitched(angle: float) -> PartT:
        return stretched(1.0, run * math.tan(math.radians(angle)) / rise)

    under = float(nodes[:, 1].min()) - 0.06 * extent
    line = DimensionLine.level(as_point(left), as_point(right), under)
    sizes = [Size("span", SPAN, span, widened, line)]
    if rise > 1e-6:
        at = as_point(eaves + 0.12 * (ridge - eaves))
        mark = DimensionLine((at, at), (at, at), (math.copysign(0.6, eaves[0] - ridge[0]), 0.8))
        sizes.append(Size("pitch", PITCH, math.degrees(math.atan2(rise, run)), pitched, mark))
    return sizes
