"""The analysis of a model. Costly figures are worked out when first asked for."""

import functools
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from statics import verdict
from statics.errors import ModelError
from statics.geometry import Floats, Point, as_point
from statics.loads.load import Load
from statics.masonry.assembly import Member, assemble
from statics.masonry.equilibrium import Equilibrium, Forces
from statics.masonry.limits import Limits
from statics.masonry.own_line import Through, through_points
from statics.masonry.state import State
from statics.model import Model, Support
from statics.parts.part import Part, stonework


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
        holds=not (state.outside[joint] or state.sliding[joint]),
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

    @functools.cached_property
    def safest(self) -> Line:
        """The safest line or, if none holds, the least bad."""
        return self._line(self._limits.best)

    @functools.cached_property
    def least(self) -> Line | None:
        return None if (state := self._state("least")) is None else self._line(state)

    @functools.cached_property
    def most(self) -> Line | None:
        return None if (state := self._state("most")) is None else self._line(state)

    @functools.cached_property
    def mine(self) -> Line | None:
        """The line through the part's `through` points, if it has them and one exists."""
        return None if (state := self._state("mine")) is None else self._line(state)

    @functools.cached_property
    def _thrust_row(self) -> Floats:
        return self._limits.equilibrium.across(self._member, 0)[0, :]

    @functools.cached_property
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
            thrust=float(state.across(member)[0, 0]) if member.part.spans else None,
            hinges=tuple(joint.point for joint in joints if joint.hinge and joint.point),
            holds=state.holds and not self._limits.equilibrium.loose.any(),
            reactions=reactions_of(state),
        )


class Result:
    """What `analyse` returns. Any figure may raise SolverError; none is ever a guess."""

    def __init__(self, model: Model) -> None:
        self.model = model
        # The user's own line changes no limit, so dragging it finds them already worked out.
        parts = tuple(part._bare() for part in model.parts)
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

    @functools.cached_property
    def parts(self) -> Mapping[str, PartResult]:
        pairs = zip(self._assembly.members, self.model.parts, strict=True)
        return {part.name: PartResult(self._limits, member, part) for member, part in pairs}

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        return reactions_of(self._limits.best)

    @functools.cached_property
    def verdict(self) -> str:
        return " ".join(verdict.sentences(self._limits))

    @functools.cached_property
    def warnings(self) -> tuple[str, ...]:
        of_loads = (load._warning(self._assembly) for load in self.model.loads)
        return (*verdict.warnings(self._assembly), *filter(None, of_loads))


@contextmanager
def _placed(table: str, index: int) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise ModelError(str(error), (table, index, *error.place)) from None


@functools.lru_cache(maxsize=2)
def _limits_of(
    parts: tuple[Part, ...],
    loads: tuple[Load, ...],
    supports: tuple[Support, ...],
    friction: float | None,
) -> Limits:
    for index, part in enumerate(parts):
        with _placed("part", index):
            stonework(part)
    assembly = assemble(parts, tuple(support.line for support in supports))
    forces = [Forces.self_weight(assembly)]
    for index, load in enumerate(loads):
        with _placed("load", index):
            forces.append(load._forces(assembly))
    return Limits(Equilibrium.of(assembly, Forces.joined(forces)), friction)


def analyse(model: Model) -> Result:
    """Analyse a model. Raises ModelError if its stones or loads cannot be made."""
    return Result(model)
