"""An elastic rib of any shape and constant section, on two hinges or three, that only bends."""

import math
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, cross, dot, length, unit


@dataclass(frozen=True, eq=False)
class Bending:
    # The horizontal force that holds its right foot in: the abutment's, or the tie's.
    thrust: float
    moment: Floats  # at each node; positive where the underside is stretched
    axial: Floats  # at each node; tension is positive
    reactions: Floats  # at its two feet


def _forces(points: Floats, loads: Floats) -> tuple[Floats, Floats, Floats]:
    """On a pin and a roller: the moments, the force that passes each piece, and the reactions."""
    arm = points - points[0]
    right = np.array([0.0, -float(cross(arm, loads).sum()) / arm[-1, 0]])
    left = -loads.sum(axis=0) - right
    passing = (left + loads.cumsum(axis=0))[:-1]
    moment = np.append(0.0, cross(np.diff(points, axis=0), passing).cumsum())
    return moment, passing, np.array([left, right])


def _product(points: Floats, first: Floats, second: Floats) -> float:
    """The integral along the rib of two figures that are straight between nodes."""
    ends = 2 * (first[:-1] * second[:-1] + first[1:] * second[1:])
    mixed = first[:-1] * second[1:] + first[1:] * second[:-1]
    return float(length(np.diff(points, axis=0)) @ (ends + mixed)) / 6


def bend(points: Floats, loads: Floats, closing: Floats, hinge: int | None, tied: bool) -> Bending:
    """`closing` is what a unit thrust puts on each node: at the feet, and through any hangers."""
    moment, passing, reactions = _forces(points, loads)
    unit_moment, unit_passing, unit_reactions = _forces(points, closing)
    if hinge is None:  # the feet do not move apart
        thrust = -_product(points, moment, unit_moment) / _product(points, unit_moment, unit_moment)
    else:
        thrust = float(-moment[hinge] / unit_moment[hinge])
    along = -dot(passing + thrust * unit_passing, unit(np.diff(points, axis=0)))
    axial = np.concatenate([along[:1], (along[:-1] + along[1:]) / 2, along[-1:]])
    outer = unit_reactions + (0.0 if tied else closing[[0, -1]])
    return Bending(thrust, moment + thrust * unit_moment, axial, reactions + thrust * outer)


def depth_needed(moment: Floats, axial: Floats, width: float, stress: float) -> float:
    """Of a rectangle in which N/(b·d) + 6M/(b·d²) keeps within the stress, in MPa."""
    strength, pressing = 1000 * stress * width, np.abs(axial)
    depths = (pressing + np.sqrt(pressing**2 + 24 * strength * np.abs(moment))) / (2 * strength)
    return math.fabs(depths.max())
