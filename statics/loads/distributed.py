"""A load spread evenly over a stretch of an arch's plan."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Arrows, Label, Layer, Polyline
from statics.base.errors import ModelError
from statics.base.fields import Pair
from statics.base.geometry import Floats, Point, pair, segments
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for
from statics.base.units import figure, metres, rough_length
from statics.base.wording import later, phrase
from statics.loads.arrow import Arrow
from statics.loads.load import Load, LoadOnBack, LoadOnBackBehaviour, Miss, carried_x
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.parts.part import Masonry
from statics.parts.roles import stones_of

BETWEEN = Pair("Between", "The x at which it begins and ends.", "m", axes=("from", "to"))
INTENSITY = Pair("Intensity", "The force on each metre of plan, to the right and upwards.", "kN/m")
# On fill that spreads it, it stands in so many strips.
_STRIPS = 24


@dataclass(frozen=True, kw_only=True)
class DistributedLoad(LoadOnBack):
    """A force spread evenly over a stretch of an arch's plan, acting on the extrados.

    Attributes:
        between: The x at which it begins and the x at which it ends, in m.
        intensity: The force to the right and upwards, in kN for each metre of plan.
        on: The name of the arch that carries it, or None for the only arch.
        name, case: As for all loads: an optional name, and the load case, such as "dead".

    Raises:
        ModelError: if a value is out of range, or `between` runs backwards.
    """

    kind: ClassVar[str] = "distributed"
    noun: ClassVar[str] = "Distributed load"

    between: Annotated[Point, BETWEEN]
    intensity: Annotated[Point, INTENSITY]


@behaviour_for(DistributedLoad)
class DistributedLoadBehaviour(LoadOnBackBehaviour[DistributedLoad]):
    """Shares a distributed load among the stones under it, and draws and edits it."""

    def check(self) -> None:
        if self.load.between[0] >= self.load.between[1]:
            raise ModelError("between runs backwards. Write the smaller x first.", ("between",))

    @classmethod
    def typical(cls, assembly: Assembly, member: Member) -> DistributedLoad:
        member = cls.member_with_back(assembly, member)
        left, right = stones_of(member.part).load_range()
        size = Grid(1.0).snap_size(0.15 * assembly.weight[member.stones].sum() / (right - left))
        between = tidy(left + 0.1 * (right - left)), tidy(left + 0.45 * (right - left))
        return DistributedLoad(on=member.part.name, between=between, intensity=(0.0, -size))

    def summary(self) -> str:
        return figure(math.hypot(*self.load.intensity), "kN/m")

    @property
    def sideways_force(self) -> float:
        return self.load.intensity[0] * (self.load.between[1] - self.load.between[0])

    def forces(self, assembly: Assembly) -> Forces:
        member, back = self.bearer(assembly)
        x = np.clip(back.points[:, 0], *self.load.between)
        middle = (x[:-1] + x[1:]) / 2
        at = pair(middle, np.interp(middle, *back.points.T))
        return Forces(
            back.stone + member.stones.start, at, np.diff(x)[:, None] * self.load.intensity
        )

    def standing_on(self, assembly: Assembly, surface: Callable[[Floats], Floats]) -> Forces:
        member, back = self.bearer(assembly)
        first, last = np.clip(self.load.between, *back.reach).tolist()
        ends = np.linspace(first, last, _STRIPS + 1)
        x = (ends[:-1] + ends[1:]) / 2
        steps = (np.searchsorted(back.points[:, 0], x) - 1).clip(0, len(back.stone) - 1)
        at = pair(x, np.maximum(surface(x), np.interp(x, *back.points.T)))
        force = np.diff(ends)[:, None] * self.load.intensity
        return Forces(back.stone[steps] + member.stones.start, at, force)

    def miss(self, assembly: Assembly, loads: Sequence[Load]) -> Miss | None:
        load = self.load
        member, back = self.bearer(assembly)
        first, last = np.clip(load.between, *back.reach).tolist()
        begin, end = load.between
        missed = end - begin - (last - first)
        name = member.part.name
        if missed < 1e-3 * assembly.extent:
            return None
        finding = phrase(
            "runs {} past “{}”, and that much of it is left out.", later(rough_length, missed), name
        )
        x = end if first == begin else begin
        return Miss(
            name,
            finding,
            f"is carried by something else beyond “{name}”",
            (x, back.height(x)),
            missed,
        )

    def _arrow(self, assembly: Assembly) -> Arrow:
        member, back = self.bearer(assembly)
        width = back.reach[1] - back.reach[0]
        usual = 0.15 * float(assembly.weight[member.stones].sum()) / width
        x = sum(self.load.between) / 2
        return Arrow(
            (x, back.height(x)), self.load.intensity, "kN/m", usual, 0.08 * assembly.extent
        )

    def layers(self, assembly: Assembly) -> list[Layer]:
        arrow = self._arrow(assembly)
        _, back = self.bearer(assembly)
        first, last = self.load.between
        intervals = 2 * min(20, math.ceil((last - first) / assembly.extent * 11))
        x = np.linspace(first, last, 4 * intervals + 1)
        tips = pair(x, np.interp(x, *back.points.T))
        tails = tips - arrow.length * np.array(arrow.way)
        return [
            Polyline("spread", tails),
            Arrows("spread", segments(tails[::4], tips[::4])),
            Label("load", arrow.text, arrow.behind(), (-arrow.way[0], -arrow.way[1])),
        ]

    def handles(self, assembly: Assembly) -> Sequence[Handle[DistributedLoad]]:
        load = self.load
        arrow = self._arrow(assembly)
        _, back = self.bearer(assembly)
        first, last = load.between

        def begin(to: Point, grid: Grid) -> DistributedLoad:
            return replace(load, between=(max(grid.snap(to[0]), tidy(back.reach[0])), last))

        def end(to: Point, grid: Grid) -> DistributedLoad:
            return replace(load, between=(first, min(grid.snap(to[0]), tidy(back.reach[1]))))

        def place(to: Point, grid: Grid) -> DistributedLoad:
            shift = grid.snap(to[0] - arrow.tip[0])
            shift = min(max(shift, back.reach[0] - first), back.reach[1] - last)
            return replace(load, between=(tidy(first + shift), tidy(last + shift)))

        reach = f"{metres(first)} to {metres(last)}"
        level = 1.0, 0.0
        return [
            Handle(
                "from", "From", (first, back.height(first)), metres(first), begin, level, "load"
            ),
            Handle("to", "To", (last, back.height(last)), metres(last), end, level, "load"),
            Handle("place", "Place", arrow.tip, reach, place, level, "load"),
            *arrow.handles(lambda force: replace(load, intensity=force)),
        ]

    def moved(self, by: Point) -> DistributedLoad:
        first, last = self.load.between
        return replace(self.load, between=(tidy(first + by[0]), tidy(last + by[0])))

    def mirrored(self, axis: float) -> DistributedLoad:
        first, last = self.load.between
        sideways, upwards = self.load.intensity
        between = tidy(2 * axis - last), tidy(2 * axis - first)
        return replace(self.load, between=between, intensity=(0.0 - sideways, upwards))

    def carried(self, before: Masonry, after: Masonry) -> DistributedLoad:
        load = self.load
        if not self.lies_on(before):
            return load
        first, last = (carried_x(x, before, after) for x in load.between)
        on = after.name if load.on else None
        return replace(load, between=(first, last), on=on)
