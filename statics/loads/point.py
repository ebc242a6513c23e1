"""A force at a point."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np
import shapely

from statics.base.drawing import Arrows, Label, Layer, Segments
from statics.base.errors import ModelError
from statics.base.fields import Number, Vector
from statics.base.geometry import Floats, Ints, Point, as_point
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for
from statics.base.units import coordinates, figure, rough_length
from statics.base.wording import later, phrase
from statics.loads.arrow import Arrow
from statics.loads.load import Load, LoadBehaviour, Miss, action_of, carried_x
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.mechanics.vaults.loading import Patch
from statics.parts.part import Masonry
from statics.parts.roles import stones_of, stonework
from statics.parts.solid import Solid, solid_of
from statics.parts.stonework import Stonework

# A load this near a joint, as a share of the model's size, is on it.
ON_JOINT = 5e-6

AT = Vector("At", "It acts here, on the stone that holds the point or lies nearest.", "m")
FORCE = Vector(
    "Force", "It is measured to the right and upwards, so a weight has a negative y.", "kN"
)
ALONG = Number(
    "Along",
    "On a vault or a dome, how far behind the middle of the bay it stands. Left out, it is in the "
    "middle, or all along a barrel vault.",
    "m",
    blank="the middle",
)


@dataclass(frozen=True, kw_only=True)
class PointLoad(Load):
    """A force at a point, in any direction.

    Attributes:
        at: Where it acts, in m: (x, y), or (x, y, z) on a space frame. On masonry it goes to the
            stone that holds the point or lies nearest.
        force: Its components in kN. Up is positive, so a weight is negative.
        along: On a vault or a dome, how far behind the middle of the bay it stands, in m. None is
            the middle, or all along a barrel vault.
        name, case: As for all loads: an optional name, and the load case, such as "dead".

    Raises:
        ModelError: if a value is out of range, or `at` and `force` differ in length.
    """

    kind: ClassVar[str] = "point"
    noun: ClassVar[str] = "Point load"

    at: Annotated[Point, AT]
    force: Annotated[Point, FORCE]
    along: Annotated[float | None, ALONG] = None


@behaviour_for(PointLoad)
class PointLoadBehaviour(LoadBehaviour[PointLoad]):
    """Gives a point load to the nearest stones, and draws and edits its arrow."""

    def check(self) -> None:
        load = self.load
        if len(load.at) != len(load.force):
            mend = (
                "Write two of each, or three for a space frame. Decimals take a point, not a comma."
            )
            raise ModelError(
                f"at and force differ in how many numbers they have. {mend}",
                ("force" if len(load.force) == 3 else "at",),
            )

    @classmethod
    def typical(cls, assembly: Assembly, member: Member) -> PointLoad:
        left, right = stones_of(member.part).load_range()
        x = Grid(1.0).snap_size((right - left) * 0.3) + left
        size = Grid(1.0).snap_size(0.04 * float(assembly.weight[member.stones].sum()))
        return PointLoad(at=(tidy(x), top_of(member.work, x)), force=(0.0, -size))

    def summary(self) -> str:
        return figure(math.hypot(*self.load.force), "kN")

    @property
    def sideways_force(self) -> float:
        return self.load.force[0]

    def forces(self, assembly: Assembly) -> Forces:
        load = self.load
        stones, _ = bearers(load.at, assembly)
        each = np.ones((len(stones), 1))
        return Forces(stones, each * load.at, each * load.force / len(stones))

    def standing_on(self, assembly: Assembly, surface: Callable[[Floats], Floats]) -> Forces:
        stone = bearers(self.load.at, assembly)[0][:1]
        return Forces(stone, np.array([self.load.at]), np.array([self.load.force]))

    def on_web(self, forces: Forces, member: Member) -> tuple[float, list[Patch]]:
        load = self.load
        stones = stones_of(member.part)
        middle, springing = stones.web_origin()
        web = stones.web()
        if web is None or load.at[1] < springing:  # it is on a drum
            return 0.0, []
        # It spreads at 45° through the web, from a foot a twenty-fifth of the span wide.
        half = web.shell.thickness + web.shell.reach[0] / 25
        is_line = load.along is None and web.shell.form == "barrel"
        at = tidy(load.at[0] - middle), load.along or 0.0
        force = as_point(forces.force.sum(axis=0))
        return 0.0, [Patch(at, force, (half, math.inf if is_line else half))]

    def _beyond_web(self, assembly: Assembly, stone: int) -> float:
        """How far `along` puts it beyond the plan of the vault or the dome that it is on, in m."""
        stones = stones_of(assembly.member_of(stone).part)
        if not self.load.along or (web := stones.web()) is None:
            return 0.0
        along = abs(self.load.along)
        if web.shell.form == "dome":
            along = math.hypot(along, self.load.at[0] - stones.web_origin()[0])
        return max(along - web.shell.reach[1] - web.shell.thickness / 2, 0.0)

    def miss(self, assembly: Assembly, loads: Sequence[Load]) -> Miss | None:
        stones, nearest = bearers(self.load.at, assembly)
        apart = math.hypot(math.dist(self.load.at, nearest), self._beyond_web(assembly, stones[0]))
        if apart <= max(assembly.gaps.reach, 0.01 * assembly.extent):
            return None
        if any(action_of(load).holds(assembly, self.load.at) for load in loads):
            return None
        name = assembly.member_of(stones[0]).part.name
        apart_by = later(rough_length, apart)
        finding = phrase(
            "lies {} from any masonry, and is given to the nearest stone of “{}”.", apart_by, name
        )
        return Miss(name, finding, f"really bears on “{name}”", self.load.at, apart)

    def _arrow(self, assembly: Assembly) -> Arrow:
        usual = 0.04 * float(assembly.weight.sum()) / math.sqrt(len(assembly.members))
        return Arrow(self.load.at, self.load.force, "kN", usual, 0.11 * assembly.extent)

    def layers(self, assembly: Assembly) -> list[Layer]:
        load = self.load
        arrow = self._arrow(assembly)
        return [
            # A load off the masonry shows which stone it has gone to.
            Segments("leader", np.array([[load.at, bearers(load.at, assembly)[1]]])),
            Arrows("load", np.array([[arrow.behind(), load.at]])),
            Label("load", arrow.text, arrow.behind(), (-arrow.way[0], -arrow.way[1])),
        ]

    def handles(self, assembly: Assembly) -> Sequence[Handle[PointLoad]]:
        load = self.load

        def place(to: Point, grid: Grid) -> PointLoad:
            x, y = grid.attract(to)
            for member in assembly.members:
                back = member.work.back
                if back is not None and not grid.free and back.reach[0] <= x <= back.reach[1]:
                    gap = shapely.distance(shapely.LineString(back.points), shapely.Point(to))
                    if gap < 1.3 * grid.reach:
                        return replace(load, at=(x, round(back.height(x), 6)))
            return replace(load, at=(x, y))

        where = coordinates(load.at)
        return [
            Handle("place", "Place", load.at, where, place, None, "load"),
            *self._arrow(assembly).handles(lambda force: replace(load, force=force)),
        ]

    def moved(self, by: Point) -> PointLoad:
        at = self.load.at
        return self.edited("at", (tidy(at[0] + by[0]), *at[1:-1], tidy(at[-1] + by[1])))

    def mirrored(self, axis: float) -> PointLoad:
        x, *others = self.load.at
        sideways, *rest = self.load.force
        image = self.edited("at", (tidy(2 * axis - x), *others))
        return action_of(image).edited("force", (0.0 - sideways, *rest))

    def carried(self, before: Masonry, after: Masonry) -> PointLoad:
        load = self.load
        if len(load.at) == 3:
            return load
        old, new = stonework(before).back, stonework(after).back
        x, y = load.at
        size = float(np.ptp(stonework(before).box, axis=0).max())
        if not shapely.dwithin(stonework(before).shape, shapely.Point(load.at), 2e-3 * size):
            return load
        if isinstance(before, Solid) and isinstance(after, Solid):
            return replace(load, at=solid_of(before).followed(load.at, after, 1e-4 * size))
        if (old is None or new is None) and stones_of(after).has_web:
            new_x = carried_x(x, before, after)
            below = y - top_of(stonework(before), x)
            return replace(load, at=(new_x, round(top_of(stonework(after), new_x) + below, 6)))
        if old is None or new is None:
            return load
        new_x = min(max(carried_x(x, before, after), new.reach[0]), new.reach[1])
        below = y - old.height(x)
        if abs(below) < 1e-4 * size:
            below = 0.0
        if new_x == x and new.height(x) == old.height(x):
            return load
        return replace(load, at=(new_x, round(new.height(new_x) + below, 6)))


def top_of(work: Stonework, x: float) -> float:
    """The y of the top of a part's stones at an x, or at the nearest that they reach."""
    if work.back is not None:
        return round(work.back.height(x), 6)
    (left, bottom), (right, top) = work.box.tolist()
    x = min(max(x, left + 1e-9), right - 1e-9)
    plumb = shapely.LineString([(x, bottom), (x, top)])
    return round(float(shapely.intersection(work.shape, plumb).bounds[3]), 6)


@functools.lru_cache(maxsize=8)
def bearers(at: Point, assembly: Assembly) -> tuple[Ints, Floats]:
    """The stones that share a load, and the point of the masonry nearest to it."""
    polygons = assembly.polygons
    point = shapely.Point(at)
    distance = shapely.distance(polygons, point)
    nearest = polygons[distance <= distance.min() + 1e-11 * assembly.extent]
    touched = shapely.get_coordinates(shapely.shortest_line(nearest, point))[::2]
    near = shapely.dwithin(polygons, shapely.multipoints(touched), ON_JOINT * assembly.extent)
    return np.flatnonzero(near), touched[0]
