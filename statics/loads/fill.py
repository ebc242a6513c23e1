"""Fill over an arch, up to a level or sloping line. It weighs, but carries no thrust."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, TypeVar

import numpy as np

from statics.base.drawing import Area, Layer, Segments
from statics.base.errors import ModelError
from statics.base.fields import Number, spelling
from statics.base.geometry import Flags, Floats, Point, as_point, pair, segments
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for
from statics.base.units import metres
from statics.loads import soil
from statics.loads.load import Load, LoadOnBack, LoadOnBackBehaviour, Miss, action_of
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import NO_FORCES, Forces
from statics.masonry.props import NO_PROPS, Props
from statics.mechanics.combinations import DEAD
from statics.parts.part import Masonry
from statics.parts.roles import stones_of

Height = TypeVar("Height", float, Floats)
# A load this near the back, as a share of the model's size, is on the stone and not on the fill.
ON_BACK = 1e-3

LEVEL = Number("Level", "The y of its surface above the middle of the span.", "m")
SLOPE = Number(
    "Slope", "The angle at which its surface rises to the right.", "°", least=-80.0, most=80.0
)
UNIT_WEIGHT = Number("Unit weight", "Earth or rubble is about 16 to 20.", "kN/m³", least=1e-6)
SPREAD = Number(
    "Spread",
    "A load on it spreads this far from plumb. About 30° is usual for packed fill.",
    "°",
    blank="none",
    least=0.0,
    most=45.0,
)
PASSIVE = Number(
    "Passive share",
    "Where the arch moves into it, it resists with up to this share of Rankine's passive "
    "pressure. A third is usual: the whole needs more movement than an arch can make.",
    blank="none",
    least=0.0,
    most=1.0,
)
FRICTION_ANGLE = Number(
    "Friction angle", "The angle of its own internal friction.", "°", least=0.0, most=55.0
)


@dataclass(frozen=True, kw_only=True)
class Fill(LoadOnBack):
    """Loose fill over an arch. Each voussoir carries the upright strip that stands on it.

    Attributes:
        level: The y of its surface above the middle of the span, in m.
        slope: The angle at which its surface rises to the right, in degrees.
        unit_weight: Its weight, in kN/m³.
        spread: The angle from plumb to which it spreads a load that stands on it, in degrees.
        passive: The share of Rankine's passive pressure with which it may resist the arch.
        friction_angle: The angle of internal friction for that pressure, in degrees.
        on: The name of the arch that carries it, or None for the only arch.
        name, case: As for all loads: an optional name, and the load case, such as "dead".

    Raises:
        ModelError: if a value is out of range.
    """

    kind: ClassVar[str] = "fill"
    noun: ClassVar[str] = "Fill"

    level: Annotated[float, LEVEL]
    slope: Annotated[float, SLOPE] = 0.0
    unit_weight: Annotated[float, UNIT_WEIGHT]
    spread: Annotated[float | None, SPREAD] = None
    passive: Annotated[float | None, PASSIVE] = None
    friction_angle: Annotated[float, FRICTION_ANGLE] = 30.0


@behaviour_for(Fill)
class FillBehaviour(LoadOnBackBehaviour[Fill]):
    """Weighs the strip of fill on each voussoir, and draws and edits its surface."""

    def check(self) -> None:
        load = self.load
        if (load.spread or load.passive) and spelling(load.case) != DEAD:
            key = "passive" if load.passive else "spread"
            mend = "Make its case “dead”, or leave this out."
            raise ModelError(f"{key} needs fill that is always there. {mend}", (key,))

    def uses(self, key: str) -> bool:
        return key != "friction_angle" or bool(self.load.passive)

    @classmethod
    def typical(cls, assembly: Assembly, member: Member) -> Fill:
        member = cls.member_with_back(assembly, member)
        low, high = member.work.outline[:, 1].min(), member.work.outline[:, 1].max()
        level = low + Grid(1.0).snap_size(high - low + 0.05 * assembly.extent)
        return Fill(on=member.part.name, level=round(level, 4), unit_weight=18.0)

    def summary(self) -> str:
        return f"to {metres(self.load.level)}"

    def _surface(self, member: Member, x: Floats) -> Floats:
        return fill_surface(self.load, member, x)

    def forces(self, assembly: Assembly) -> Forces:
        member, back = self.bearer(assembly)
        # With heights taken from its surface, the fill is level. That shear keeps areas.
        x = back.points[:, 0]
        heights = back.points[:, 1] - self._surface(member, x)
        if heights.min() >= 0:
            return NO_FORCES
        firsts = np.flatnonzero(np.diff(back.stone, prepend=-1))
        moments = np.add.reduceat(_strip_moments(x, heights), firsts)
        covered = moments[:, 0] > 0
        area = moments[covered, :1]
        at = moments[covered, 1:] / area
        at[:, 1] += self._surface(member, at[:, 0])
        weight = area * self.load.unit_weight * float(member.work.faces.breadth[0])
        return Forces(back.stone[firsts[covered]] + member.stones.start, at, weight * (0.0, -1.0))

    def as_weight(self) -> Fill:
        load = self.load
        return replace(load, spread=None, passive=None) if load.spread or load.passive else load

    def props(self, assembly: Assembly) -> Props:
        load = self.load
        if not load.passive:
            return NO_PROPS
        member, back = self.bearer(assembly)
        depths = self._surface(member, back.points[:, 0]) - back.points[:, 1]
        pressure = load.passive * soil.rankine_passive(load.friction_angle) * load.unit_weight
        breadth = float(member.work.faces.breadth[0])
        props = soil.props_on(back, member.stones.start, depths, pressure * breadth)
        if len(member.joints) == member.in_cuts:
            return props
        # Fill does not reach a stone that has masonry on its back.
        on_curves = member.joints[member.in_cuts :]
        x, y = assembly.middle[on_curves].T
        on_back = np.abs(y - np.interp(x, *back.points.T)) < member.work.size / 4
        return props.only(~np.isin(props.stone, assembly.sides[on_curves[on_back]]))

    def _standing(self, assembly: Assembly, load: Load) -> tuple[Forces, Flags] | None:
        """Another load's forces as they stand on it, and which of them it spreads; None if none."""
        if not self.load.spread:
            return None
        member, back = self.bearer(assembly)
        forces = action_of(load).standing_on(assembly, functools.partial(self._surface, member))
        if forces is None:
            return None
        x, y = forces.at.T
        is_on_it = np.array([self.holds(assembly, as_point(at)) for at in forces.at])
        is_clear = y > np.interp(x, *back.points.T) + ON_BACK * assembly.extent
        spreads = is_on_it & is_clear & member.holds(forces.stone) & (forces.force[:, 1] < 0)
        return (forces, spreads) if spreads.any() else None

    def spreading(self, assembly: Assembly, load: Load, forces: Forces) -> Forces:
        if (standing := self._standing(assembly, load)) is None:
            return forces
        member, back = self.bearer(assembly)
        own, spreads = standing
        angle = math.radians(self.load.spread or 0.0)
        spread = soil.spread_on(
            back, member.stones.start, own.at[spreads], own.force[spreads], angle
        )
        return Forces.joined(
            [spread, Forces(own.stone[~spreads], own.at[~spreads], own.force[~spreads])]
        )

    def spread_lines(self, assembly: Assembly, load: Load) -> list[Layer]:
        if (standing := self._standing(assembly, load)) is None:
            return []
        _, back = self.bearer(assembly)
        own, spreads = standing
        ends = own.at[spreads][[0, -1]]
        angles = soil.widest_spread(back, ends, math.radians(self.load.spread or 0.0)) * (-1, 1)
        return [
            Segments("leader", segments(ends, soil.landings(back, ends, angles[:, None])[1][:, 0]))
        ]

    def miss(self, assembly: Assembly, loads: Sequence[Load]) -> Miss | None:
        member, back = self.bearer(assembly)
        if np.any(self._surface(member, back.points[:, 0]) > back.points[:, 1]):
            return None
        name = member.part.name
        finding = f"is fill that lies below the extrados of “{name}”, and weighs nothing."
        return Miss(
            name, finding, "is meant to weigh nothing", (_middle_of(member), self.load.level)
        )

    def holds(self, assembly: Assembly, point: Point) -> bool:
        x, y = point
        member, back = self.bearer(assembly)
        top = float(self._surface(member, np.array(x))) + 0.02 * assembly.extent
        return back.reach[0] <= x <= back.reach[1] and back.height(x) <= y <= top

    def layers(self, assembly: Assembly) -> list[Layer]:
        member, back = self.bearer(assembly)
        x, y = back.points.T
        top = pair(x, np.maximum(self._surface(member, x), y))
        strip_edges = np.flatnonzero(np.diff(back.stone, prepend=-1, append=-1))
        ends = x[[0, -1]]
        # Where the surface is buried in the arch, the stone is painted over it.
        covered = np.flatnonzero((top[:-1, 1] > y[:-1]) | (top[1:, 1] > y[1:]))
        runs = np.split(covered, np.flatnonzero(np.diff(covered) > 1) + 1)
        lines = [top[[run[0], run[-1] + 1]] for run in runs if len(run)]
        turns = np.unique([0, len(x) - 1, *np.flatnonzero(top[:, 1] <= y)])
        return [
            Area("fill", np.concatenate([back.points, top[turns[::-1]]])),
            Segments("strip", segments(back.points[strip_edges], top[strip_edges])),
            Segments("surface", np.array(lines or [pair(ends, self._surface(member, ends))])),
        ]

    def handles(self, assembly: Assembly) -> Sequence[Handle[Fill]]:
        load = self.load
        member, back = self.bearer(assembly)
        middle = _middle_of(member)
        x = np.array([back.reach[0], back.reach[1], (3 * back.reach[0] + middle) / 4])
        y = self._surface(member, x)

        def lift(to: Point, grid: Grid) -> Fill:
            return replace(load, level=grid.snap(load.level + to[1] - y[2]))

        def tilt(end: int, to: Point, grid: Grid) -> Fill:
            """Turn the surface about its other end."""
            other = 1 - end
            slope = math.degrees(math.atan((to[1] - y[other]) / (x[end] - x[other])))
            slope = grid.snap(slope, 0.5)
            if slope == load.slope:
                return load
            level = y[other] + math.tan(math.radians(slope)) * (middle - x[other])
            return replace(load, slope=slope, level=round(level, 3))

        def handle(index: int, key: str, label: str, value: str) -> Handle[Fill]:
            move = lift if index == 2 else functools.partial(tilt, index)
            return Handle(key, label, (x[index], y[index]), value, move, (0.0, 1.0), "load")

        return [
            handle(2, "level", "Fill level", metres(load.level)),
            handle(0, "left", "Fill slope", f"{load.slope:.4g}°"),
            handle(1, "right", "Fill slope", f"{load.slope:.4g}°"),
        ]

    def moved(self, by: Point) -> Fill:
        return replace(self.load, level=tidy(self.load.level + by[1]))

    def mirrored(self, axis: float) -> Fill:
        return replace(self.load, slope=0.0 - self.load.slope)

    def carried(self, before: Masonry, after: Masonry) -> Fill:
        """The fill keeps its level as its arch is reshaped, and goes along if that only moves."""
        if not self.lies_on(before):
            return self.load
        (old, (_, was)), (new, (_, now)) = stones_of(before).at_origin, stones_of(after).at_origin
        load = self.moved((0.0, now - was)) if old == new else self.load
        return replace(load, on=after.name) if load.on else load


def fill_surface(fill: Fill, member: Member, x: Height) -> Height:
    """The y of a fill's surface at x, in m."""
    return fill.level + math.tan(math.radians(fill.slope)) * (x - _middle_of(member))


def _middle_of(member: Member) -> float:
    """The x of the middle of a member's span."""
    return sum(stones_of(member.part).load_range()) / 2


def _strip_moments(x: Floats, heights: Floats) -> Floats:
    """For each step of a line, the area between it and the level 0 above, and its two moments.

    That is a trapezium of width w and depths a and b. Its area is w(a + b) / 2, its moment about
    its left side w²(a + 2b) / 6, and that about the level −w(a² + ab + b²) / 6.
    """
    depths = np.maximum(-heights, 0.0)
    a, b = depths[:-1], depths[1:]
    width = x[1:] - x[:-1]
    # Where the line crosses the level, only the share of the step that is under it counts.
    crosses = heights[:-1] * heights[1:] < 0
    under = np.divide(a + b, np.abs(heights[1:] - heights[:-1]), np.ones(len(a)), where=crosses)
    width *= under
    left = np.where(a > 0, x[:-1], x[1:] - width)
    area = width * (a + b) / 2
    about_y = area * left + width * width * (a + 2 * b) / 6
    about_x = -width * (a * a + a * b + b * b) / 6
    return np.array([area, about_y, about_x]).T
