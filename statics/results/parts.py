"""The figures of each part, worked out when first asked for."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Floats, Point, as_point
from statics.base.lazy import lazy
from statics.loads.wind import Exposure
from statics.masonry.assembly import Member
from statics.masonry.limits import Limits
from statics.masonry.own_line import Through, through_points
from statics.masonry.state import State
from statics.mechanics.combinations import ROOF, SNOWS, WINDS, Combination
from statics.parts.masonry_roles import span_of
from statics.parts.part import Part, Span, own_line_of
from statics.parts.roles import stones_of
from statics.parts.roofing import Roofing, roofing_of
from statics.results.checks.parts import LocatedCheck, checks_of
from statics.results.lines import Joint, Line, joint_figures, reactions_of
from statics.results.webs import WebAssessment


class OwnBest(NamedTuple):
    """The best that one part can do. Its limits are not kept, since they take megabytes."""

    combination: Combination
    safety_factor: float
    state: State


class PartAssessment:
    """The figures of one part. Thrusts are None unless it is an arch and the model stands."""

    def __init__(
        self,
        masonry_analysis: MasonryAnalysis,
        limits: Limits,
        member: Member,
        part: Part,
        web: Callable[[], WebAssessment | None],
    ) -> None:
        self.masonry_analysis = masonry_analysis
        self.limits = limits
        self.member = member
        self.own_line: Through | None = own_line_of(part)
        self._web = web

    @lazy
    def web(self) -> WebAssessment | None:
        """The figures of a vault or a dome in three dimensions; None for any other part."""
        return self._web()

    @property
    def weight(self) -> float:
        return float(self.limits.equilibrium.assembly.weight[self.member.stones].sum())

    @property
    def safety_factor(self) -> float | None:
        """The best geometric factor that this part can have while the rest merely stands.

        It is the least over all the model's combinations, and None if any of them falls.
        """
        return None if self.own_best is None else self.own_best.safety_factor

    @lazy
    def own_best(self) -> OwnBest | None:
        """Its own best, in the combination that is worst for it."""
        analysis = self.masonry_analysis
        limits_in = {each: analysis.limits(each) for each in analysis.combinations}
        if not all(limits.stands for limits in limits_in.values()):
            return None
        # It can do no worse than in the line that is drawn, which spares most of the solving.
        reach = {
            combination: np.fmax(limits.best.reach[self.member.joints], 0.0).max(initial=0.0)
            for combination, limits in limits_in.items()
        }
        worst = None
        for combination in sorted(limits_in, key=lambda each: -round(reach[each], 6)):
            if worst is not None and reach[combination] <= (1 + 1e-6) / worst.safety_factor:
                break
            own = limits_in[combination].for_joints(analysis.assembly.joints_of(self.member))
            if worst is None or own.safety_factor < worst.safety_factor:
                worst = OwnBest(combination, own.safety_factor, own.best)
        return worst

    @lazy
    def wind(self) -> tuple[Exposure, ...]:
        """How broad its sides are to the wind that blows on them, with any roof on."""
        found = []
        for case, way in WINDS.items():
            wind = self.masonry_analysis.wind(case, roofed=True)
            exposures = wind.exposures(self.member.stones) if wind else []
            windward = "left" if way > 0 else "right"
            found += [each for each in exposures if each.side == windward]
        return tuple(found)

    @property
    def thrust_min(self) -> float | None:
        return self._thrust(self._at_least_thrust, -math.inf)

    @property
    def thrust_max(self) -> float | None:
        """The greatest horizontal thrust, in kN. Infinite if only crushing would limit it."""
        return self._thrust(self._at_most_thrust, math.inf)

    @property
    def joints(self) -> tuple[Joint, ...]:
        return self.safest.joints

    @property
    def checks(self) -> tuple[LocatedCheck, ...]:
        """The part's checks, in the safest state of the whole model."""
        return checks_of(self.limits, self.member, self.web)

    @lazy
    def figures(self) -> Mapping[str, float]:
        """The figures that only a vault or a dome has, in kN. The manual lists them."""
        member = self.member
        stones = stones_of(member.part)
        figures = dict(stones.figures(stones.unit_weight() or 0.0))
        if member.work.lune is not None:
            lunes = 2 * math.pi / member.work.lune
            figures["whole_weight"] = self.weight * lunes / 2
            if self.thrust_min is not None:
                figures["thrust_all_round"] = self.thrust_min * lunes
        return figures

    @property
    def notes(self) -> Mapping[str, str]:
        """Remarks on the "passive" and "active" lines, such as whether a flyer lifts its wall."""
        if self.note_on(self.limits.best) is None:
            return {}
        states = self._extreme_states.items()
        return {key: note for key, state in states if state and (note := self.note_on(state))}

    @lazy
    def _extreme_states(self) -> dict[str, State | None]:
        return {"passive": self.state_of("least"), "active": self.state_of("most")}

    def note_on(self, state: State) -> str | None:
        """A remark on the forces at the part's two ends in a state, if its kind makes one."""
        member = self.member
        if not isinstance(member.part, Span):
            return None
        return span_of(member.part).note_on_ends(
            *(as_point(state.end_force(member, end)) for end in (0, 1))
        )

    @lazy
    def safest(self) -> Line:
        """The safest line or, if none holds, the least bad."""
        return self._line(self.limits.best)

    @lazy
    def least(self) -> Line | None:
        return self._named_line("least")

    @lazy
    def most(self) -> Line | None:
        return self._named_line("most")

    @lazy
    def mine(self) -> Line | None:
        """The line through the part's `through` points, if it has them and one exists."""
        return self._named_line("mine")

    def _named_line(self, name: str) -> Line | None:
        state = self.state_of(name)
        return None if state is None else self._line(state)

    @lazy
    def _thrust_row(self) -> Floats:
        return self.limits.equilibrium.thrust(self.member)

    @property
    def _has_range(self) -> bool:
        return self.member.part.spans and self.limits.stands

    @lazy
    def _at_least_thrust(self) -> Floats | None:
        """The unknowns at the least thrust; None if there is no bound."""
        return self.limits.least(self._thrust_row) if self._has_range else None

    @lazy
    def _at_most_thrust(self) -> Floats | None:
        return self.limits.least(-self._thrust_row) if self._has_range else None

    def _thrust(self, x: Floats | None, unbounded: float) -> float | None:
        if x is None:
            return unbounded if self._has_range else None
        return float(self._thrust_row @ x) * self.limits.equilibrium.force_unit

    def state_of(self, line: str) -> State | None:
        """The state of the "safest", "least", "most" or "mine" line; None if there is none."""
        if line == "safest":
            return self.limits.best
        if line == "mine":
            through = self.own_line
            return through_points(self.limits, self.member, through) if through else None
        row = -self._thrust_row if line == "most" else self._thrust_row
        if self.member.part.spans and (quick := self.limits.state_from_start(row)) is not None:
            return quick
        x = self._at_most_thrust if line == "most" else self._at_least_thrust
        return None if x is None else self.limits.state_at(self._thrust_row, x)

    def _line(self, state: State) -> Line:
        member = self.member
        pairs = zip(member.joints, member.sense, strict=True)
        joints = tuple(joint_figures(state, joint, sense) for joint, sense in pairs)
        return Line(
            joints=joints,
            thrust=state.thrust(member) if member.part.spans else None,
            hinges=tuple(joint.point for joint in joints if joint.hinge and joint.point),
            holds=state.holds and not self.limits.equilibrium.loose.any(),
            reactions=reactions_of(state),
        )


class TieAssessment:
    """The figures of a tie rod, or of a hoop, in kN and cm²."""

    def __init__(self, limits: Limits, index: int) -> None:
        self._limits = limits
        self._index = index
        self._link = limits.equilibrium.assembly.links[index]

    @property
    def force(self) -> float:
        """The pull in the safest state, in kN."""
        return max(0.0, float(self._limits.best.bars[self._index])) * self._link.gearing

    @lazy
    def force_min(self) -> float | None:
        """The least pull with which the model stands, in kN; None if it does not stand."""
        if not self._limits.stands:
            return None
        equilibrium = self._limits.equilibrium
        row = equilibrium.bars[self._index]
        x = self._limits.least(row)
        pull = 0.0 if x is None else max(0.0, float(row @ x))
        return pull * equilibrium.force_unit * self._link.gearing

    @property
    def iron_area(self) -> float:
        """The section of iron that `force` needs, in cm²: A = F / σ, and 1 kN/MPa is 10 cm²."""
        return 10 * self.force / self._link.bar.strength


class RoofAssessment:
    """The forces in kN that a roof hands to the masonry: at its left bearing, then its right."""

    def __init__(
        self, masonry_analysis: MasonryAnalysis, roof: Roofing, combination: Combination
    ) -> None:
        assert masonry_analysis.weather is not None
        self._roof = roof
        self._weather = masonry_analysis.weather
        self._combination = combination

    @property
    def weight(self) -> float:
        return float(-roofing_of(self._roof).slope_loads(ROOF, self._weather)[:, 1].sum())

    @property
    def bearings(self) -> tuple[Point, ...]:
        """The two forces in the assessment's combination."""
        forces = roofing_of(self._roof).bearings(self._combination, self._weather)
        return tuple(map(as_point, forces))

    @property
    def cases(self) -> Mapping[str, tuple[Point, ...]]:
        """The two forces from its weight and from each snow and wind, by case."""
        roofing = roofing_of(self._roof)
        # Adding zero turns -0.0 into 0.0.
        return {
            case: tuple(map(as_point, roofing.case_bearings(case, self._weather) + 0.0))
            for case in (ROOF, *SNOWS, *WINDS)
        }
