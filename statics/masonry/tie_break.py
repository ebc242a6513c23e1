"""Picks the state that is shown, of many that are equally good.

It is the one that makes x·Q·x least: the squared joint moments and a trace of the squared forces.
That is strictly convex, so the state is unique, and symmetric in a symmetric model.
"""

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats, totals
from statics.base.progress import working_out
from statics.masonry.equilibrium import Equilibrium
from statics.solvers.highs import NoOptimum
from statics.solvers.quadratic import minimise_quadratic, split_limits
from statics.solvers.rows import LazyLimits, Rows, Sparse, relaxed_to_include, scaled, stacked
from statics.solvers.sparse import Balance, SparseProgramme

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
        bars = _TRACE * equilibrium.singles
        # Fill is drawn on only as far as it must be.
        bars[len(assembly.links) :] /= _TRACE
        self._squares = _sum_of_squares(rows, bars)
        if len(assembly.members) > 1:
            weights = _joint_weights(equilibrium, self.unconstrained())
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


class SparseTieBreak:
    """The same measure, on the states of an equilibrium whose unknowns keep a balance."""

    def __init__(self, equilibrium: Equilibrium, balance: Balance) -> None:
        self._noise = equilibrium.noise
        self._balance = balance
        self._squares = self._weighed(equilibrium, np.ones(len(equilibrium.assembly.ends)))
        if len(equilibrium.assembly.members) > 1:
            weights = _joint_weights(equilibrium, self.unconstrained())
            self._squares = self._weighed(equilibrium, weights)

    @staticmethod
    def _weighed(equilibrium: Equilibrium, weights: Floats) -> Sparse:
        is_free = ~equilibrium.assembly.joints.sunk
        rows = stacked(
            [
                scaled(equilibrium.bending[: len(weights)], weights * np.where(is_free, 1.0, 1e-4)),
                scaled(equilibrium.normal, _TRACE * weights),
                scaled(equilibrium.shear, _TRACE * weights),
                _TRACE * weights.min(initial=1.0) * equilibrium.bars,
                equilibrium.props,
            ]
        )[:, :-1]
        return rows.T @ rows / (_TRACE * np.median(weights)) ** 2

    def unconstrained(self) -> Floats:
        return self._balance.least_squares(self._squares)

    def within(
        self, limits: Rows, known: Floats, lazy_limits: LazyLimits | None, *_: object
    ) -> Floats:
        """The x that it picks within the limits; `known`, which meets them, if none is found."""
        limits = relaxed_to_include(limits, known)
        programme = SparseProgramme(self._balance)
        programme.set_limits(limits, lazy_limits=lazy_limits)
        try:
            with working_out("the forces"):
                found = programme.minimise(np.zeros(len(known)), self._squares)
        except SolverError:
            return known
        if isinstance(found, NoOptimum):
            return known
        if lazy_limits is not None:
            limits = stacked([limits, lazy_limits(found)])
        return found if (limits @ found).max() <= self._noise else known


def _joint_weights(equilibrium: Equilibrium, x: Floats) -> Floats:
    """Each joint counts by its own force, or heavy piers would push a flyer's line to its edge."""
    assembly = equilibrium.assembly
    owners = assembly.stone_member[assembly.joints.behind]
    part_weights = totals(assembly.stone_member, assembly.weight)
    size = np.hypot(equilibrium.normal @ x, equilibrium.shear @ x) + 1e-6
    size += part_weights[owners] / equilibrium.force_unit / 4
    return np.asarray(size.min(initial=1.0) / size)


def _sum_of_squares(of_joints: Floats, of_bars: Floats) -> Floats:
    """Q, where x·Q·x is the sum of the squares of all these rows."""
    rows = of_joints.reshape(-1, of_joints.shape[-1])
    return np.asarray(rows.T @ rows + of_bars.T @ of_bars)
