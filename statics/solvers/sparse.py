"""Programmes whose unknowns are many, and are tied to each other by equations."""

from dataclasses import dataclass

import numpy as np
import scipy

from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.interior import minimise_sparse
from statics.solvers.rows import MOST_ROUNDS, LazyLimits, Rows, Sparse, stacked


@dataclass(frozen=True, eq=False)
class Balance:
    """Independent rows that must all be zero."""

    rows: Sparse
    # The size of a usual unknown.
    unit: float

    @lazy
    def matrix(self) -> Sparse:
        return self.rows[:, :-1]

    @lazy
    def _factors(self) -> Sparse:
        return scipy.sparse.linalg.splu((self.matrix @ self.matrix.T).tocsc(), "MMD_AT_PLUS_A")

    def free_part(self, moves: Floats) -> Floats:
        """What is left of changes to the unknowns, as columns, once they upset no row."""
        return np.asarray(moves - self.matrix.T @ self._factors.solve(self.matrix @ moves))

    def nearest(self, x: Floats) -> Floats:
        """The nearest x at which every row is zero, as exactly as floats allow."""
        change: Floats = np.append(self.matrix.T @ self._factors.solve(self.rows @ x), 0.0)
        return x - change

    def least_squares(self, curvature: Sparse) -> Floats:
        """The x that makes x·curvature·x least."""
        programme = SparseProgramme(self)
        programme.set_limits(self.rows[:0])
        found = programme.minimise(np.zeros(self.rows.shape[1]), curvature)
        # Any state in balance will do, since it is only a first guess or a picture of a fall.
        return (
            self.nearest(np.eye(1, self.rows.shape[1])[0, ::-1])
            if isinstance(found, NoOptimum)
            else found
        )


class SparseProgramme:
    """Does as `Programme` does, among the x that keep a balance.

    The limits may have more unknowns than the balance. Those come first.
    """

    def __init__(self, balance: Balance) -> None:
        self._balance = balance
        self._dual_values = np.empty(0)

    def __enter__(self) -> "SparseProgramme":
        return self

    def __exit__(self, *_: object) -> None:
        """There is no solver to hand back."""

    def set_limits(self, limits: Rows, *, lazy_limits: LazyLimits | None = None) -> None:
        self._limits = scipy.sparse.csr_array(limits)
        self._lazy_limits = lazy_limits

    def minimise(self, cost: Floats, curvature: Sparse | None = None) -> Floats | NoOptimum:
        """The x within the limits that makes the row `cost` least, with x·curvature·x / 2."""
        balance = self._balance
        unit = balance.unit
        extra = len(cost) - balance.rows.shape[1]
        beside = scipy.sparse.csr_array((balance.rows.shape[0], extra))
        equations = _in_units(scipy.sparse.hstack([beside, balance.rows], format="csr"), unit)
        for _ in range(MOST_ROUNDS):
            found = minimise_sparse(cost[:-1], equations, _in_units(self._limits, unit), curvature)
            if found.fault is not None:
                return found.fault
            x = np.append(found.x * unit, 1.0)
            x[extra:] = balance.nearest(x[extra:])
            self._dual_values = found.of_limits
            if self._lazy_limits is None or not (broken := self._lazy_limits(x)).shape[0]:
                return x
            if (broken @ x).max() <= 2 * (self._limits @ x).max():
                return x  # the solver would not mend what is within its own error
            self._limits = stacked([self._limits, broken])
        raise logged_failure("the limits on stress did not settle")

    def dual_values(self) -> Floats:
        """How hard each limit holds back the last optimum; next to 0 for one that does not bind."""
        return self._dual_values


def _in_units(rows: Sparse, unit: float) -> tuple[Sparse, Floats]:
    """The matrix and the sides of these rows, for unknowns that are measured in a unit."""
    return rows[:, :-1], -rows[:, [-1]].toarray().ravel() / unit
