"""A force at a point."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np
import shapely

from statics.base.drawing import Arrows, Label, Layer, Segments
from statics.base.errors import ModelError
from statics.base.fields import Vector
from statics.base.geometry import Floats, Ints, Point
from statics.base.handles import Grid, Handle, tidy
from statics.base.units import coordinates, figure, rough_length
from statics.loads.arrow import Arrow
from statics.loads.load import Load, Miss, carried_x
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.parts.part import Masonry, stonework
from statics.parts.solid import Solid

# A load this near a joint, as a share of the model's size, is on it.
ON_JOINT = 5e-6

AT = Vector("At", "It acts here, on the stone that holds the point or lies nearest.", "m")
FORCE = Vector("Force", "To the right and upwards, so a weight has a negative y.", "kN")


@dataclass(frozen=True, kw_only=True)
class PointLoad(Load):
    """A force in kN, in any direction."""

    kind: ClassVar[str] = "point"
    noun: ClassVar[str] = "Point load"

    at: Annotated[Point, AT]
    force: Annotated[Point, FORCE]

    def _check(self) -> None:
        if len(self.at) != len(self.force):
            mend = (
                "Write two of each, or three for a space frame. Decimals take a point, not a comma."
            )
            raise ModelError(
                f"at and force differ in how many numbers they have. {mend}",
                ("force" if len(self.force) == 3 else "at",),
            )

    @classmethod
    def _typical(cls, assembly: Assembly, member: Member) -> Self:
        left, right = member.part._reach()
        x = Grid(1.0).snap_size((right - left) * 0.3) + left
        plumb = shapely.LineString(
            [(x, y) for y in assembly.centre[1] + [-1, 1] * np.array(assembly.extent)]
        )
        top = shapely.intersection(member.work.shape, plumb).bounds[3]
        back = member.work.back
        size = Grid(1.0).snap_size(0.04 * float(assembly.weight[member.stones].sum()))
        return cls(at=(tidy(x), round(back.height(x) if back else top, 6)), force=(0.0, -size))

    def _summary(self) -> str:
        return figure(math.hypot(*self.force), "kN")

    @property
    def _sideways(self) -> float:
        return self.force[0]

    def _forces(self, assembly: Assembly) -> Forces:
        stones, _ = bearers(self.at, assembly)
        each = np.ones((len(stones), 1))
        return Forces(stones, each * self.at, each * self.force / len(stones))

    def _miss(self, assembly: Assembly, loads: Sequence[Load]) -> Miss | None:
        stones, nearest = bearers(self.at, assembly)
        apart = math.dist(self.at, nearest)
        if apart <= max(assembly.gaps.reach, 0.01 * assembly.extent):
            return None
        if any(load._holds(assembly, self.at) for load in loads):
            return None
        name = assembly.member_of(stones[0]).part.name
        apart_by = rough_length(apart)
        finding = (
            f"lies {apart_by} from any masonry, and is given to the nearest stone of “{name}”."
        )
        return Miss(name, finding, f"really bears on “{name}”", self.at, apart)

    def _arrow(self, assembly: Assembly) -> Arrow:
        usual = 0.04 * float(assembly.weight.sum()) / math.sqrt(len(assembly.members))
        return Arrow(self.at, self.force, "kN", usual, 0.11 * assembly.extent)

    def _layers(self, assembly: Assembly) -> list[Layer]:
        arrow = self._arrow(assembly)
        return [
            # A load off the masonry shows which stone it has gone to.
            Segments("leader", np.array([[self.at, bearers(self.at, assembly)[1]]])),
            Arrows("load", np.array([[arrow.behind(), self.at]])),
            Label("load", arrow.text, arrow.behind(), (-arrow.way[0], -arrow.way[1])),
        ]

    def _handles(self, assembly: Assembly) -> Sequence[Handle["PointLoad"]]:
        def place(to: Point, grid: Grid) -> "PointLoad":
            x, y = grid.attract(to)
            for member in assembly.members:
                back = member.work.back
                if back is not None and not grid.free and back.reach[0] <= x <= back.reach[1]:
                    gap = shapely.distance(shapely.LineString(back.points), shapely.Point(to))
                    if gap < 1.3 * grid.reach:
                        return replace(self, at=(x, round(back.height(x), 6)))
            return replace(self, at=(x, y))

        where = coordinates(self.at)
        return [
            Handle("place", "Place", self.at, where, place, None, "load"),
            *self._arrow(assembly).handles(lambda force: replace(self, force=force)),
        ]

    def _carried(self, before: Masonry, after: Masonry) -> Self:
        if len(self.at) == 3:
            return self
        old, new = stonework(before).back, stonework(after).back
        (x, y), size = self.at, float(np.ptp(stonework(before).box, axis=0).max())
        if not shapely.dwithin(stonework(before).shape, shapely.Point(self.at), 2e-3 * size):
            return self
        if isinstance(before, Solid) and isinstance(after, Solid):
            return replace(self, at=before._follow(self.at, after, 1e-4 * size))
        if old is None or new is None:
            return self
        new_x = min(max(carried_x(x, before, after), new.reach[0]), new.reach[1])
        below = y - old.height(x)
        below = 0.0 if abs(below) < 1e-4 * size else below
        if new_x == x and new.height(x) == old.height(x):
            return self
        return replace(self, at=(new_x, round(new.height(new_x) + below, 6)))


@functools.lru_cache(maxsize=8)
def bearers(at: Point, assembly: Assembly) -> tuple[Ints, Floats]:
    """The stones that share a load, and the point of the masonry nearest to it."""
    polygons, point = assembly.polygons, shapely.Point(at)
    distance = shapely.distance(polygons, point)
    nearest = polygons[distance <= distance.min() + 1e-11 * assembly.extent]
    touched = shapely.get_coordinates(shapely.shortest_line(nearest, point))[::2]
    near = shapely.dwithin(polygons, shapely.multipoints(touched), ON_JOINT * assembly.extent)
    return np.flatnonzero(near), touched[0]
