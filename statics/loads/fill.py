"""Fill over an arch, up to a level or sloping line. It weighs, but carries no thrust."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Area, Layer, Segments
from statics.base.fields import Number
from statics.base.geometry import Floats, Point, pair, segments
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for
from statics.base.units import metres
from statics.loads.load import Load, LoadOnBack, LoadOnBackBehaviour, Miss
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import NO_FORCES, Forces
from statics.parts.part import Masonry
from statics.parts.roles import stones_of

LEVEL = Number("Level", "The y of its surface above the middle of the span.", "m")
SLOPE = Number(
    "Slope", "The angle at which its surface rises to the right.", "°", least=-80.0, most=80.0
)
UNIT_WEIGHT = Number("Unit weight", "Earth or rubble is about 16 to 20.", "kN/m³", least=1e-6)


@dataclass(frozen=True, kw_only=True)
class Fill(LoadOnBack):
    """Loose fill over an arch. Each voussoir carries the upright strip that stands on it.

    Attributes:
        level: The y of its surface above the middle of the span, in m.
        slope: The angle at which its surface rises to the right, in degrees.
        unit_weight: Its weight, in kN/m³.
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


@behaviour_for(Fill)
class FillBehaviour(LoadOnBackBehaviour[Fill]):
    """Weighs the strip of fill on each voussoir, and draws and edits its surface."""

    @classmethod
    def typical(cls, assembly: Assembly, member: Member) -> Fill:
        member = cls.member_with_back(assembly, member)
        low, high = member.work.outline[:, 1].min(), member.work.outline[:, 1].max()
        level = low + Grid(1.0).snap_size(high - low + 0.05 * assembly.extent)
        return Fill(on=member.part.name, level=round(level, 4), unit_weight=18.0)

    def summary(self) -> str:
        return f"to {metres(self.load.level)}"

    def _surface(self, member: Member, x: Floats) -> Floats:
        """The y of the fill's surface at each x, in m."""
        gradient = math.tan(math.radians(self.load.slope))
        return self.load.level + gradient * (x - _middle_of(member))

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
