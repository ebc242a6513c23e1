"""An elastic rib of any shape and constant section, on two hinges or three, that only bends."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, cross, dot, length, unit


@dataclass(frozen=True, eq=False)
class Bending:
    """The forces in a rib under one set of loads, in kN and kN·m."""

    # This horizontal force holds the right foot in. It is the abutment's, or the tie's.
    thrust: float
    moment: Floats  # At each node. It is positive where the underside is stretched.
    axial: Floats  # At each node. Tension is positive.
    reactions: Floats  # At the two feet.


def _simply_supported(points: Floats, loads: Floats) -> tuple[Floats, Floats, Floats]:
    """Solve the rib on a pin and a roller.

    Return the moment at each node, the force that passes through each piece, and the reactions.
    """
    arm = points - points[0]
    right = np.array([0.0, -float(cross(arm, loads).sum()) / arm[-1, 0]])
    left = -loads.sum(axis=0) - right
    passing = (left + loads.cumsum(axis=0))[:-1]
    moment = np.append(0.0, cross(np.diff(points, axis=0), passing).cumsum())
    return moment, passing, np.array([left, right])


def _integral_of_product(points: Floats, first: Floats, second: Floats) -> float:
    """Return ∫ f·g ds along the rib, where f and g are linear between nodes.

    A piece of length L gives L·(2·f₁·g₁ + 2·f₂·g₂ + f₁·g₂ + f₂·g₁) / 6.
    """
    ends = 2 * (first[:-1] * second[:-1] + first[1:] * second[1:])
    mixed = first[:-1] * second[1:] + first[1:] * second[:-1]
    return float(length(np.diff(points, axis=0)) @ (ends + mixed)) / 6


def bend(points: Floats, loads: Floats, closing: Floats, hinge: int | None, tied: bool) -> Bending:
    """Solve a rib by the force method, with its thrust H as the unknown.

    The moment is M = M₀ + H·m, where M₀ is that of the loads on a pin and a roller, and m that
    of a unit thrust. With a third hinge, at the node `hinge`, M is 0 there. With two hinges the
    feet do not move apart, so H = −∫ M₀·m ds / ∫ m² ds.

    `points` are the nodes in m, and `loads` the forces on them in kN. `closing` is what a unit
    thrust puts on each node: at the feet, and through any hangers. If the rib is `tied`, the
    thrust stays in the tie and is no part of the reactions.
    """
    moment, passing, reactions = _simply_supported(points, loads)
    unit_moment, unit_passing, unit_reactions = _simply_supported(points, closing)
    if hinge is None:
        spread_by_loads = _integral_of_product(points, moment, unit_moment)
        spread_by_unit_thrust = _integral_of_product(points, unit_moment, unit_moment)
        thrust = -spread_by_loads / spread_by_unit_thrust
    else:
        thrust = float(-moment[hinge] / unit_moment[hinge])
    along = -dot(passing + thrust * unit_passing, unit(np.diff(points, axis=0)))
    axial = np.concatenate([along[:1], (along[:-1] + along[1:]) / 2, along[-1:]])
    reactions_per_thrust = unit_reactions if tied else unit_reactions + closing[[0, -1]]
    return Bending(
        thrust, moment + thrust * unit_moment, axial, reactions + thrust * reactions_per_thrust
    )


def depth_needed(moment: Floats, axial: Floats, width: float, stress: float) -> float:
    """Return the least depth d, in m, at which |N| / (b·d) + 6·|M| / (b·d²) ≤ σ at every node.

    The moments M are in kN·m, the axial forces N in kN, the width b in m and the stress σ in MPa.
    """
    strength = 1000 * stress * width
    pressing = np.abs(axial)
    depths = (pressing + np.sqrt(pressing**2 + 24 * strength * np.abs(moment))) / (2 * strength)
    return float(depths.max())
