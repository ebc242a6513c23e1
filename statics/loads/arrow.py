"""The arrow of a load, and the handles for its size and direction."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from statics.base.errors import ModelError
from statics.base.geometry import Point
from statics.base.handles import Grid, Handle, tidy
from statics.base.units import figure

Loaded = TypeVar("Loaded")


@dataclass(frozen=True)
class Arrow:
    """A load's arrow. Its length grows as the root of the force, so that small and large show."""

    tip: Point
    force: Point
    unit: str
    # A force of `usual` is drawn `usual_length` long.
    usual: float
    usual_length: float

    @property
    def size(self) -> float:
        return math.hypot(*self.force)

    @property
    def way(self) -> Point:
        """The unit vector along the force, or downwards if there is no force."""
        return (self.force[0] / self.size, self.force[1] / self.size) if self.size else (0.0, -1.0)

    @property
    def length(self) -> float:
        return self.usual_length * (0.4 + 0.6 * min(math.sqrt(self.size / self.usual), 12.0))

    @property
    def text(self) -> str:
        return figure(self.size, self.unit)

    def behind(self, share: float = 1.0) -> Point:
        """The point that lies this share of the arrow's length back from its tip."""
        back = share * self.length
        return self.tip[0] - back * self.way[0], self.tip[1] - back * self.way[1]

    def handles(self, with_force: Callable[[Point], Loaded]) -> list[Handle[Loaded]]:
        """The handles for size and direction. `with_force` makes the load with another force."""

        def resize(to: Point, grid: Grid) -> Loaded:
            length = (self.tip[0] - to[0]) * self.way[0] + (self.tip[1] - to[1]) * self.way[1]
            root = (length / self.usual_length - 0.4) / 0.6
            if root < 0.01:
                raise ModelError("a load needs a size")
            size = grid.snap_size(self.usual * root**2)
            return with_force((tidy(size * self.way[0]), tidy(size * self.way[1])))

        def turn(to: Point, grid: Grid) -> Loaded:
            pointed = math.degrees(math.atan2(self.tip[0] - to[0], to[1] - self.tip[1]))
            angle = math.radians(grid.snap(pointed, 5.0))
            size = self.size
            return with_force((tidy(size * math.sin(angle)), tidy(-size * math.cos(angle))))

        lean = f"{math.degrees(math.atan2(self.way[0], -self.way[1])) + 0.0:.4g}° from plumb"
        outwards = -self.way[0], -self.way[1]
        return [
            Handle("size", "Size", self.behind(), self.text, resize, outwards, "load"),
            Handle("direction", "Direction", self.behind(0.6), lean, turn, None, "load"),
        ]
