"""Picks the state that is shown, of many that are equally good.

It is the one that makes x·Q·x least: the squared joint moments and a trace of the squared forces.
That is strictly convex, so the state is unique, and symmetric in a symmetric model.
"""

import numpy as np

from statics.base.geometry import Floats, totals
from statics.masonry.equilibrium import Equilibrium
from statics.solvers.quadratic import minimise_quadratic
from statics.solvers.rows import LazyLimits, relaxed_to_include


class TieBreak:
    """The measure x·Q·x on the states of one equilibrium."""

    def __init__(self, equilibrium: Equilibrium) -> None:
        assembly = equilibrium.assembly
        towards_first_end = equilibrium.bending[: len(equilibrium.normal)]
        bending = np.where(assembly.joints.sunk[:, None], 0.0, towards_first_end)
        weights = np.ones((len(bending), 1))
        if len(assembly.members) > 1:
            # Weigh each joint by its own force, or heavy piers would push every flyer's line to
            # its edge.
            x = _unconstrained_minimum(_sum_of_squares(bending, equilibrium, weights))
            owners = assembly.stone_member[assembly.joints.behind]
            part_weights = totals(assembly.stone_member, assembly.weight)
            size = np.hypot(equilibrium.normal @ x, equilibrium.shear @ x) + 1e-6
            size += part_weights[owners] / equilibrium.force_unit / 4
            weights = size.min(initial=1.0) / size[:, None]
        self._squares = _sum_of_squares(bending, equilibrium, weights)
        self._noise = equilibrium.noise

    def unconstrained(self) -> Floats:
        """The x that it picks with no limits at all."""
        return _unconstrained_minimum(self._squares)

    def within(self, limits: Floats, known: Floats, lazy_limits: LazyLimits | None) -> Floats:
        """The x that it picks within the limits; `known`, which meets them, if DAQP finds none."""
        squares = self._squares / np.abs(self._squares[:-1, :-1]).max()
        found = minimise_quadratic(
            np.ascontiguousarray(squares[:-1, :-1]),
            squares[:-1] @ known,
            relaxed_to_include(limits, known),
            known,
            self._noise,
            lazy_limits,
        )
        return known if found is None else found


def _sum_of_squares(bending: Floats, equilibrium: Equilibrium, weights: Floats) -> Floats:
    """Q, where x·Q·x = Σ w²·bending² + 0.0001·Σ w²·|force|², over the joints and the bars."""
    moments = bending * weights
    forces = (equilibrium.wrench[:, :2] * weights[..., None]).reshape(-1, bending.shape[1])
    bars = equilibrium.bars * weights.min(initial=1.0)
    return np.asarray(moments.T @ moments + 1e-4 * (forces.T @ forces + bars.T @ bars))


def _unconstrained_minimum(squares: Floats) -> Floats:
    """The x that makes x·squares·x least, with no limits at all."""
    curvature = squares[:-1, :-1]
    ridge = 1e-14 * np.abs(curvature).max(initial=0.0) * np.eye(len(curvature))
    return np.append(np.linalg.solve(curvature + ridge, -squares[:-1, -1]), 1.0)
