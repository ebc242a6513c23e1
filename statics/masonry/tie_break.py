"""Picks the state that is shown, of many that are equally good.

It is the one that makes x·Q·x least: the squared joint moments and a trace of the squared forces.
That is strictly convex, so the state is unique, and symmetric in a symmetric model.
"""

import numpy as np

from statics.base.geometry import Floats, totals
from statics.masonry.equilibrium import Equilibrium
from statics.solvers.quadratic import minimise_quadratic, split_limits
from statics.solvers.rows import LazyLimits, relaxed_to_include

# How much a force counts beside a joint's bending.
_TRACE = 0.01


class TieBreak:
    """The measure x·Q·x on the states of one equilibrium."""

    def __init__(self, equilibrium: Equilibrium) -> None:
        assembly = equilibrium.assembly
        count = len(equilibrium.normal)
        # For each joint, the rows whose squares are summed: its bending, and a trace of its force.
        rows = np.empty((3, count, equilibrium.unknowns + 1))
        rows[0] = equilibrium.bending[:count]
        rows[0, assembly.joints.sunk] = 0.0
        np.multiply(equilibrium.normal, _TRACE, out=rows[1])
        np.multiply(equilibrium.shear, _TRACE, out=rows[2])
        bars = _TRACE * equilibrium.bars
        self._squares = _sum_of_squares(rows, bars)
        if len(assembly.members) > 1:
            # Weigh each joint by its own force, or heavy piers would push every flyer's line to
            # its edge.
            x = self.unconstrained()
            owners = assembly.stone_member[assembly.joints.behind]
            part_weights = totals(assembly.stone_member, assembly.weight)
            size = np.hypot(equilibrium.normal @ x, equilibrium.shear @ x) + 1e-6
            size += part_weights[owners] / equilibrium.force_unit / 4
            weights = size.min(initial=1.0) / size
            rows *= weights[:, None]
            self._squares = _sum_of_squares(rows, bars * weights.min(initial=1.0))
        self._noise = equilibrium.noise

    def unconstrained(self) -> Floats:
        """The x that it picks with no limits at all."""
        curvature = self._squares[:-1, :-1]
        ridge = 1e-14 * np.abs(curvature).max(initial=0.0) * np.eye(len(curvature))
        return np.append(np.linalg.solve(curvature + ridge, -self._squares[:-1, -1]), 1.0)

    def within(
        self,
        limits: Floats,
        known: Floats,
        lazy_limits: LazyLimits | None,
        near: Floats,
        likely: Floats,
    ) -> Floats:
        """The x that it picks within the limits; `known`, which meets them, if DAQP finds none.

        It saves steps if the answer is close to `near`, and if the lazy limits that bind are among
        those that are `likely`.
        """
        squares = self._squares / np.abs(self._squares[:-1, :-1]).max()
        limits = relaxed_to_include(limits, known)
        nearest, others = split_limits(limits, near, self._noise, lazy_limits)
        found = minimise_quadratic(
            np.ascontiguousarray(squares[:-1, :-1]),
            squares[:-1] @ known,
            np.concatenate([nearest, likely]),
            known,
            self._noise,
            others,
        )
        return known if found is None else found


def _sum_of_squares(of_joints: Floats, of_bars: Floats) -> Floats:
    """Q, where x·Q·x is the sum of the squares of all these rows."""
    rows = of_joints.reshape(-1, of_joints.shape[-1])
    return np.asarray(rows.T @ rows + of_bars.T @ of_bars)
