"""A state of equilibrium as plain figures."""

import math
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Point, as_point
from statics.masonry.state import State


@dataclass(frozen=True, kw_only=True)
class Joint:
    """A joint and the force on it.

    Attributes:
        start: one end of the joint, in m.
        end: its other end, in m.
        point: where the line of thrust crosses it, in m; None if nothing presses on it.
        normal: the force square to it, in kN. Compression is positive.
        shear: the force along it, in kN.
        eccentricity: the distance from its middle to `point`, in m, positive towards `end`;
            None if nothing presses on it.
        stress: the peak compression, in MPa.
        friction_needed: the coefficient of friction that keeps it from sliding.
        hinge: whether the line reaches its edge, so that it acts as a hinge.
        holds: whether it is within all its limits.
    """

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
    """A force that the ground exerts on the model.

    Attributes:
        part: the name of the part that it acts on.
        at: where it acts, in m: (x, y), or (x, y, z) on a space frame.
        force: its components along the same axes, in kN.
    """

    part: str
    at: tuple[float, ...]
    force: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Line:
    """One state of equilibrium, as one part sees it.

    Attributes:
        joints: the part's joints, with the force on each.
        thrust: the horizontal force at the left end of an arch, in kN; None unless it spans.
        hinges: the points at which the line makes a hinge in the part, in m.
        holds: whether the whole model holds in this state.
        reactions: the forces that the ground exerts on the whole model.
    """

    joints: tuple[Joint, ...]
    thrust: float | None
    hinges: tuple[Point, ...]
    holds: bool
    reactions: tuple[Reaction, ...]


def joint_figures(state: State, joint: int, sense: float = 1.0) -> Joint:
    """The figures of one joint. With a `sense` of -1, its two ends change places."""
    start, end = state.assembly.ends[joint, :: int(sense)]
    pressed = not math.isnan(state.eccentricity[joint])
    return Joint(
        start=as_point(start),
        end=as_point(end),
        point=as_point(state.point[joint]) if pressed else None,
        normal=state.without_noise(state.normal[joint]),
        shear=state.without_noise(state.shear[joint]),
        eccentricity=float(sense * state.eccentricity[joint]) if pressed else None,
        stress=float(state.stress[joint]),
        friction_needed=float(state.friction_needed[joint]),
        hinge=bool(state.hinged[joint]),
        holds=not state.failing[joint],
    )


def reactions_of(state: State) -> tuple[Reaction, ...]:
    """The reaction at each joint with the ground. An unpressed joint has it at its middle."""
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
