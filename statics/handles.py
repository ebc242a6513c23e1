"""A handle: a point to drag, and the pure function that says what dragging it does."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from statics.geometry import Point

Moved = TypeVar("Moved", covariant=True)


@dataclass(frozen=True)
class Grid:
    """What a drag snaps to. A freed grid still rounds, so that files stay readable."""

    step: float
    free: bool = False

    def snap(self, value: float, step: float | None = None) -> float:
        step = (step or self.step) / (100 if self.free else 1)
        return tidy(round(value / step) * step)

    def snap_point(self, point: Point) -> Point:
        return self.snap(point[0]), self.snap(point[1])

    def snap_size(self, size: float) -> float:
        """A force to two significant figures."""
        return self.snap(size, 10.0 ** (math.floor(math.log10(size)) - 1)) if size > 0 else 0.0


def tidy(value: float) -> float:
    """The value without the noise that sums of decimals leave."""
    return round(float(value), 9) + 0.0


@dataclass(frozen=True)
class Handle(Generic[Moved]):
    # The same from frame to frame.
    key: str
    label: str
    at: Point
    value: str
    # Raises ModelError for a point that gives no valid shape.
    move: Callable[[Point, Grid], Moved]
    # The direction it slides in, if it is not free in the plane.
    axis: Point | None = None
    role: Literal["shape", "load", "line"] = "shape"
