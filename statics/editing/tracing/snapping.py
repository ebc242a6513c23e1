"""Draws a click to the lines near it, and squares it with the corners before it."""

from collections.abc import Sequence

import numpy as np

from statics.base.geometry import Floats, Point, distance_to
from statics.base.handles import Grid
from statics.editing import dragging
from statics.model.model import Model
from statics.parts.abilities import TakesBars, ability_of
from statics.parts.part import Masonry
from statics.parts.roles import stonework


def magnets(model: Model) -> Floats:
    """Return the lines that a click snaps to: the underlay, piers, arch ends and frames' nodes."""
    ends = [stonework(x).cuts[[0, -1]] for x in model.parts if isinstance(x, Masonry) and x.spans]
    # The crown of an arch, by which its height is dimensioned.
    ends += [
        stonework(x).cuts[[len(stonework(x).cuts) // 2]]
        for x in model.parts
        if isinstance(x, Masonry) and x.pushes
    ]
    frames = filter(None, (ability_of(part, TakesBars) for part in model.parts))
    ends += [frame.open_nodes()[:, None].repeat(2, axis=1) for frame in frames]
    return np.concatenate([*ends, dragging.magnets(model)])


def squared(point: Point, picked: Sequence[Point], grid: Grid, *, held: bool) -> Point:
    """Return the point made level or plumb with the first or last corner, if it is nearly so.

    A point that is `held` by a magnet may only slide along that.
    """
    x, y = point
    for other in (*picked[:1], *picked[-1:]):
        if abs(other[0] - point[0]) < grid.reach / 2:
            x = other[0]
        if abs(other[1] - point[1]) < grid.reach / 2:
            y = other[1]
    if held and grid.magnets is not None:
        leaves_magnet = distance_to(grid.magnets, np.array([x, y])).min() > 1e-9
        if leaves_magnet:
            return point
    return x, y
