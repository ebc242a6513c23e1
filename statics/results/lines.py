"""A state of equilibrium as plain figures."""

import math
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Point, as_point
from statics.masonry.state import State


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
    at: tuple[float, ...]
    force: tuple[float, ...]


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
