"""The analysis of a model. Costly figures are worked out when first asked for."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from statics import verdict
from statics.checks.parts import Check, checks_of, wedge_warning, worst_of
from statics.errors import placed
from statics.geometry import Floats, Point, as_point
from statics.lazy import lazy
from statics.loads.load import Load
from statics.masonry.assembly import Member, assemble
from statics.masonry.equilibrium import Equilibrium, Forces
from statics.masonry.limits import Limits
from statics.masonry.own_line import Through, through_points
from statics.masonry.state import State
from statics.model import Model, Support
from statics.parts.part import Part, Span


@dataclass(frozen=True, kw_only=True)
class Joint:
    """A joint and the force on it, in m, kN and MPa."""

    start: Point
    end: Point
    point: Point | None
    normal: float
    shear: float
    eccentricity: float | None
    stress: float
    friction_needed: float
    hinge: bool
    holds: bool


@dataclass(frozen=True, kw_only=True)
class Reaction:
    """What the ground exerts on the model."""

    part: str
    at: Point
    force: Point


@dataclass(frozen=True, kw_only=True)
class Line:
    """One state of equilibrium, as one part sees it."""

    joints: tuple[Joint, ...]
    # The horizontal force at the left end of an arch.
    thrust: float | None
    hinges: tuple[Point, ...]
    # Whether the whole model holds in this state.
    holds: bool
    reactions: tuple[Reaction, ...]


def joint_figures(state: State, joint: int, sense: float = 1.0) -> Joint:
    start, end = state.assembly.ends[joint, :: int(sense)]
    pressed = not math.isnan(state.eccentricity[joint])
    return Joint(
        start=as_point(start),
        end=as_point(end),
        point=as_point(state.point[joint]) if pressed else None,
        normal=float(state.normal[joint]),
        shear=float(state.shear[joint]),
        eccentricity=float(sense * state.eccentricity[joint]) if pressed else None,
        stress=float(state.stress[joint]),
        friction_needed=float(state.friction_needed[joint]),
        hinge=bool(state.hinged[joint]),
        holds=not state.failing[joint],
    )


def reactions_of(state: State) -> tuple[Reaction, ...]:
    assembly = state.assembly
    at = np.where(np.isnan(state.point), assembly.middle, state.point)
    return tuple(
        Reaction(
            part=assembly.member_of(assembly.sides[joint, 0]).part.name,
            at=as_point(at[joint]),
            force=as_point(0.0 - state.force[joint]),
        )
        for joint in assembly.grounded
    )


class PartResult:
    """The figures of one part. Thrusts are None unless it is an arch and the model stands."""

    def __init__(self, limits: Limits, member: Member, part: Part) -> None:
        self._limits, self._member = limits, member
        self._through: Through | None = getattr(part, "through", None)

    @property
    def weight(self) -> float:
        return float(self._limits.equilibrium.assembly.weight[self._member.stones].sum())

    @property
    def thrust_min(self) -> float | None:
        return self._thrust(0, -math.inf)

    @property
    def thrust_max(self) -> float | None:
        """Infinite where only crushing would set a limit."""
        return self._thrust(1, math.inf)

    @property
    def joints(self) -> tuple[Joint, ...]:
        return self.safest.joints

    @lazy
    def checks(self) -> tuple[Check, ...]:
        """In the safest state of the whole model."""
        return checks_of(self._limits, self._member)

    @lazy
    def figures(self) -> Mapping[str, float]:
        """Figures of its own kind, in kN: see the manual for a vault's and a dome's."""
        member = self._member
        figures = dict(member.part._figures(member.part._own_weight() or 0.0))
        if member.work.lune is not None:
            lunes = 2 * math.pi / member.work.lune
            figures["whole_weight"] = self.weight * lunes / 2
            if self.thrust_min is not None:
                figures["thrust_all_round"] = self.thrust_min * lunes
        return figures

    @lazy
    def notes(self) -> Mapping[str, str]:
        """In words, such as whether a flyer's head loads or lifts the wall."""
        if self._note(self._limits.best) is None:
            return {}
        states = {"passive": self._state("least"), "active": self._state("most")}
        return {key: note for key, state in states.items() if state and (note := self._note(state))}

    def _note(self, state: State) -> str | None:
        member = self._member
        if not isinstance(member.part, Span):
            return None
        return member.part._note(*(as_point(state.end_force(member, end)) for end in (0, 1)))

    @lazy
    def safest(self) -> Line:
        """The safest line or, if none holds, the least bad."""
        return self._line(self._limits.best)

    @lazy
    def least(self) -> Line | None:
        return None if (state := self._state("least")) is None else self._line(state)

    @lazy
    def most(self) -> Line | None:
        return None if (state := self._state("most")) is None else self._line(state)

    @lazy
    def mine(self) -> Line | None:
        """The line through the part's `through` points, if it has them and one exists."""
        return None if (state := self._state("mine")) is None else self._line(state)

    @lazy
    def _thrust_row(self) -> Floats:
        return self._limits.equilibrium.thrust(self._member)

    @lazy
    def _extremes(self) -> tuple[Floats | None, Floats | None] | None:
        ranged = self._member.part.spans and self._limits.stands
        return self._limits.extremes(self._thrust_row) if ranged else None

    def _thrust(self, which: int, unbounded: float) -> float | None:
        if self._extremes is None:
            return None
        x = self._extremes[which]
        force_unit = self._limits.equilibrium.force_unit
        return unbounded if x is None else float(self._thrust_row @ x) * force_unit

    def _state(self, line: str) -> State | None:
        if line == "safest":
            return self._limits.best
        if line == "mine":
            through = self._through
            return through_points(self._limits, self._member, through) if through else None
        x = self._extremes[line == "most"] if self._extremes else None
        return None if x is None else self._limits.state_at(self._thrust_row, x)

    def _line(self, state: State) -> Line:
        member = self._member
        pairs = zip(member.joints, member.sense, strict=True)
        joints = tuple(joint_figures(state, joint, sense) for joint, sense in pairs)
        return Line(
            joints=joints,
            thrust=state.thrust(member) if member.part.spans else None,
            hinges=tuple(joint.point for joint in joints if joint.hinge and joint.point),
            holds=state.holds and not self._limits.equilibrium.loose.any(),
            reactions=reactions_of(state),
        )


class TieResult:
    """The figures of a tie rod, or of a hoop, in kN and cm²."""

    def __init__(self, limits: Limits, index: int) -> None:
        self._limits, self._index = limits, index
        self._link = limits.equilibrium.assembly.links[index]

    @property
    def force(self) -> float:
        """In the safest state."""
        return max(0.0, float(self._limits.best.bars[self._index])) * self._link.gearing

    @lazy
    def force_min(self) -> float | None:
        """The least with which the model stands; None if it does not."""
        if not self._limits.stands:
            return None
        equilibrium = self._limits.equilibrium
        row = equilibrium.bars[self._index]
        x = self._limits.extremes(row)[0]
        return (
            max(0.0, 0.0 if x is None else float(row @ x))
            * equilibrium.force_unit
            * self._link.gearing
        )

    @property
    def iron_area(self) -> float:
        """What `force` needs."""
        return 10 * self.force / float(getattr(self._link.part, "strength"))  # noqa: B009


class Result:
    """What `analyse` returns. Any figure may raise SolverError; none is ever a guess."""

    def __init__(self, model: Model) -> None:
        self.model = model
        # The user's own line changes no limit, so dragging it finds them already worked out.
        parts = model._resolved()
        self._limits = _limits_of(parts, tuple(model.loads), tuple(model.supports), model.friction)
        self._assembly = self._limits.equilibrium.assembly

    @property
    def stands(self) -> bool:
        return self._limits.stands

    @property
    def safety_factor(self) -> float:
        """Geometric. Infinite when unlimited, and 0 when no thickness of joint would do."""
        return self._limits.safety_factor

    @property
    def weight(self) -> float:
        return float(self._assembly.weight.sum())

    @property
    def friction_needed(self) -> float:
        """The least friction with which some line fits; infinite if none fits."""
        return self._limits.friction_needed

    @lazy
    def parts(self) -> Mapping[str, PartResult]:
        """The parts of masonry."""
        named = {part.name: part for part in self.model.parts}
        return {
            member.part.name: PartResult(self._limits, member, named[member.part.name])
            for member in self._assembly.members
        }

    @lazy
    def ties(self) -> Mapping[str, TieResult]:
        """The ties and hoops that have masonry at both ends."""
        links = enumerate(self._assembly.links)
        return {link.part.name: TieResult(self._limits, i) for i, link in links if link.bar.pulls}

    @property
    def volume(self) -> float:
        return sum(float(member.work.volume.sum()) for member in self._assembly.members)

    @lazy
    def checks(self) -> tuple[Check, ...]:
        """For each kind of check, the worst in any part."""
        return worst_of([check for part in self.parts.values() for check in part.checks])

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        return reactions_of(self._limits.best)

    @lazy
    def verdict(self) -> str:
        return " ".join(verdict.verdict_of(self._limits)[:2])

    @lazy
    def warnings(self) -> tuple[str, ...]:
        wedges = (wedge_warning(check) for part in self.parts.values() for check in part.checks)
        return (*self._plain_warnings, *filter(None, wedges if self.stands else ()))

    @lazy
    def _plain_warnings(self) -> tuple[str, ...]:
        """Those that need nothing solved."""
        of_loads = (load._warning(self._assembly) for load in self.model.loads)
        return (*verdict.warnings(self._assembly), *filter(None, of_loads))


@functools.lru_cache(maxsize=2)
def _limits_of(
    parts: tuple[Part, ...],
    loads: tuple[Load, ...],
    supports: tuple[Support, ...],
    friction: float | None,
) -> Limits:
    assembly = assemble(parts, tuple(support.line for support in supports))
    forces = [Forces.self_weight(assembly)]
    for index, load in enumerate(loads):
        with placed("load", index):
            forces.append(load._forces(assembly))
    return Limits(Equilibrium.of(assembly, Forces.joined(forces)), friction)


def analyse(model: Model) -> Result:
    """Analyse a model. Raises ModelError if its stones or loads cannot be made."""
    return Result(model)
