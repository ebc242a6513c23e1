"""Tells what a draughtsman adds to a section from its masonry: grid lines and scale bars."""

from collections.abc import Sequence

import numpy as np
import shapely

from statics.base.geometry import Floats, edges, length
from statics.base.outlines import closed_up, polygons_in, ring_of

# A line is no edge of a stone if it runs on into nothing by more than this many times the reach.
_OVERRUN = 8


def grid_lines(lines: Sequence[Floats], outlines: Sequence[Floats], reach: float) -> list[Floats]:
    """Return the upright straight lines that run well past all they cross, at one end or both."""
    drawn = shapely.STRtree([shapely.LineString(line) for line in (*lines, *outlines)])
    found = []
    for number, line in enumerate(lines):
        width, height = np.ptp(line, axis=0)
        if width > height / 100 or height < 4 * _OVERRUN * reach:
            continue
        tips = shapely.points(line[[0, -1]])
        near = drawn.query(tips, "dwithin", _OVERRUN * reach)
        tips_near_others = set(near[0, near[1] != number].tolist())
        if len(tips_near_others) < 2:
            found.append(line)
    return found


def is_bounded_by(region: shapely.Polygon, lines: Sequence[Floats], reach: float) -> bool:
    """True if over a twentieth of the region's boundary lies on the lines."""
    if not lines:
        return False
    sides = edges(ring_of(region))
    on_lines = shapely.dwithin(
        shapely.points(sides.mean(axis=1)), shapely.MultiLineString(list(lines)), reach / 10
    )
    return bool(length(sides[:, 1] - sides[:, 0])[on_lines].sum() > region.length / 20)


def scale_bars(shapes: Sequence[shapely.Polygon], reach: float) -> list[shapely.Polygon]:
    """Return the boxes of each long, thin, level row that lies apart from everything else."""
    extent = float(np.ptp(shapely.bounds(shapes).reshape(-1, 2), axis=0).max())
    boxes = [x for x in shapes if x.bounds[3] - x.bounds[1] < extent / 30 and _is_box(x)]
    if not boxes:
        return []
    tree = shapely.STRtree(shapes)
    found: list[shapely.Polygon] = []
    for row in polygons_in(closed_up(boxes, reach)):
        left, bottom, right, top = row.bounds
        near = tree.query(row, "dwithin", 10 * reach)
        own = [shapes[i] for i in near if row.contains(shapes[i].point_on_surface())]
        is_thin = top - bottom < min(extent / 30, (right - left) / 10)
        if is_thin and 2 <= len(own) == len(near) < len(shapes):
            found += own
    return found


def _is_box(shape: shapely.Polygon) -> bool:
    return bool(shape.area > 0.98 * shape.envelope.area)
