"""Small, dense linear programmes, solved by HiGHS."""

import threading

import numpy as np

from statics.base.geometry import Floats
from statics.solvers.failure import logged_failure
from statics.solvers.highs import Attempt, Basis, Highs, NoOptimum
from statics.solvers.rows import MOST_ROUNDS, LazyLimits

# The rows come already scaled, so HiGHS need not scale them and can be held to a fine tolerance.
_FIRST_ATTEMPT = Attempt(1e-10, scale=False)
_NEGLIGIBLE = 1e-12
# A solver that has held more rows than this is not reused, since it keeps their memory.
_MOST_ROWS_KEPT = 3000


class _Pool(threading.local):
    """Each thread's idle solvers. They are reused, since making one costs as much as a solve."""

    def __init__(self) -> None:
        self.solvers: list[Highs] = []


_pool = _Pool()


class Programme:
    """A run of programmes of the form: minimise cost @ x, where limits @ x ≤ 0.

    Use it in a `with` block. Each solve starts from the basis of the last where it can. No basis
    outlives the block, so the solver carries nothing from one model to the next.
    """

    def __init__(self) -> None:
        self._highs = _pool.solvers.pop() if _pool.solvers else Highs(_FIRST_ATTEMPT, _NEGLIGIBLE)
        self._basis: Basis | None = None
        self._row_count = 0
        self._lazy_limits: LazyLimits | None = None

    def __enter__(self) -> "Programme":
        return self

    def __exit__(self, *_: object) -> None:
        if self._row_count <= _MOST_ROWS_KEPT:
            _pool.solvers.append(self._highs)

    def set_limits(
        self, limits: Floats, bound: Floats | float = np.inf, lazy_limits: LazyLimits | None = None
    ) -> None:
        """Replace the limits. `bound` is the greatest size that each unknown may have."""
        rows_before = self._row_count
        bounds = np.full(limits.shape[1] - 1, bound)
        self._highs.reset(-bounds, bounds)
        self._lazy_limits = lazy_limits
        self._row_count = 0
        self._add(limits)
        if self._basis is not None and self._row_count == rows_before:
            self._highs.set_basis(self._basis)

    def minimise(self, cost: Floats, *, keep_basis: bool = False) -> Floats | NoOptimum:
        """The x within the limits that makes the row `cost` least.

        With `keep_basis`, the next limits of the same size are solved from where this ends.
        """
        if len(cost) == 1:  # there are no unknowns
            return np.ones(1)
        self._highs.set_cost(cost[:-1])
        for _ in range(MOST_ROUNDS):
            if (no_optimum := self._highs.solve()) is not None:
                return no_optimum
            x = np.array([*self._highs.optimum(), 1.0])
            if not self._add_broken_limits(x):
                if keep_basis:
                    self._basis = self._highs.basis()
                return x
        raise logged_failure("the limits on stress did not settle")

    def refactor(self) -> None:
        """Have the next solve factor its basis afresh, after an optimum that broke its limits."""
        self._highs.refactor()

    def dual_values(self) -> Floats:
        """How hard each limit holds back the last optimum; 0 for a limit that does not bind."""
        return np.abs(self._highs.row_duals())

    def is_held_by_bounds(self) -> bool:
        """Whether the bound on an unknown holds back the last optimum."""
        return bool(np.abs(self._highs.column_duals()).max() > 1e-12)

    def _add_broken_limits(self, x: Floats) -> bool:
        """Take in the lazy limits that x breaks, and return whether there were any."""
        if self._lazy_limits is None:
            return False
        broken = self._lazy_limits(x)
        # The solver would not mend what is broken by less than its tolerance.
        if not (broken @ x > 1.5 * self._highs.tolerance).any():
            return False
        self._add(broken)
        return True

    def _add(self, limits: Floats) -> None:
        if not np.isfinite(limits).all():
            raise logged_failure("the solver could not take in the programme")
        matrix = limits[:, :-1]
        count = len(limits)
        row, column = np.nonzero(np.abs(matrix) > _NEGLIGIBLE)
        starts = np.searchsorted(row, np.arange(count))
        lower = np.full(count, -np.inf)
        self._highs.add_rows(lower, -limits[:, -1], starts, column, matrix[row, column])
        self._row_count += count
