"""A handle: a point to drag, and the pure function that says what dragging it does."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np

from statics.base.geometry import Floats, Point, distance_to, length
from statics.base.units import coordinates

Moved = TypeVar("Moved", covariant=True)


@dataclass(frozen=True, eq=False)
class Grid:
    """What a drag snaps to. A freed grid still rounds, so that files stay readable."""

    step: float
    free: bool = False
    # Edges of other parts, which draw a point that comes near.
    magnets: Floats | None = None
    # How near a point must come for a magnet to draw it, in m.
    reach: float = 0.0

    def snap(self, value: float, step: float | None = None) -> float:
        step = (step or self.step) / (100 if self.free else 1)
        return tidy(round(value / step) * step)

    def snap_point(self, point: Point) -> Point:
        return self.snap(point[0]), self.snap(point[1])

    def attract(self, point: Point, strength: float = 1.0) -> Point:
        """The point on a corner or an edge of another part if one is near, or else on the grid."""
        snapped = self.snap_point(point)
        if self.free or self.magnets is None or not len(self.magnets):
            return snapped
        reach = self.reach
        # Of a wall's thousands of edges, few are anywhere near.
        across = self.magnets[..., 0] - point[0]
        far = max(strength, 1.0) * reach
        magnets = self.magnets[~((across > far).all(axis=1) | (across < -far).all(axis=1))]
        if not len(magnets):
            return snapped
        corners = magnets.reshape(-1, 2)
        distance = length(corners - point)
        if distance.min() < 0.7 * reach:
            x, y = corners[distance.argmin()]
            return tidy(x), tidy(y)
        distance = distance_to(magnets, np.array(point))
        if distance.min() > strength * reach:
            return snapped
        start, end = magnets[distance.argmin()]
        if (start == end).all():  # a surveyed point
            return tidy(start[0]), tidy(start[1])
        # The point stays on the edge, and keeps to the grid along the axis that the edge follows.
        axis = 1 if abs(end[1] - start[1]) > abs(end[0] - start[0]) else 0
        share = min(max((snapped[axis] - start[axis]) / (end[axis] - start[axis]), 0.0), 1.0)
        x, y = start + share * (end - start)
        return tidy(x), tidy(y)

    def snap_size(self, size: float) -> float:
        """The size of a force, rounded to two significant figures."""
        if size > 0:
            step = 10.0 ** (math.floor(math.log10(size)) - 1)
            return self.snap(size, step)
        return 0.0


def rounded_up(size: float, digits: int) -> float:
    """A positive size rounded up to so many significant figures."""
    step = 10.0 ** (math.floor(math.log10(size)) - digits + 1)
    return round(math.ceil(size / step) * step, 12)


def tidy(value: float) -> float:
    """The value without the noise that sums of decimals leave."""
    return round(value * 1e9) / 1e9


@dataclass(frozen=True)
class Handle(Generic[Moved]):
    """A point that can be dragged. `move` gives the edited record for each place it reaches."""

    # It names the handle, and stays the same throughout a drag.
    key: str
    label: str
    at: Point
    value: str
    # Raises ModelError for a point that gives no valid shape.
    move: Callable[[Point, Grid], Moved]
    # The direction it slides in, if it is not free in the plane.
    axis: Point | None = None
    role: Literal["shape", "edge", "load", "line"] = "shape"


def end_handles(
    line: Sequence[Point], with_ends: Callable[[tuple[Point, ...]], Moved]
) -> list[Handle[Moved]]:
    """A handle on each end of a straight line."""

    def end(index: int) -> Handle[Moved]:
        def move(to: Point, grid: Grid) -> Moved:
            return with_ends((*line[:index], grid.attract(to), *line[index + 1 :]))

        return Handle(f"end {index}", "End", line[index], coordinates(line[index]), move)

    return [end(0), end(1)]
