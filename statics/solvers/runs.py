"""A run of similar sparse linear programmes, by the simplex method or from the interior.

Each minimises cost·x between bounds, where A·x = b for the equations and A·x ≤ b for the limits.
"""

from typing import NamedTuple

import numpy as np
import scipy

from statics.base.geometry import Floats
from statics.base.progress import report_progress
from statics.solvers.highs import Attempt, Basis, Highs, NoOptimum
from statics.solvers.interior import minimise_sparse
from statics.solvers.rows import Sparse, stacked

# A matrix A and its sides b.
System = tuple[Sparse, Floats]


class Optimum(NamedTuple):
    x: Floats
    # The rate at which the least cost changes with the side of each equation.
    duals: Floats


class SimplexRun:
    """Each solve begins at the last one's basis. A programme may add limits, but drop none."""

    def __init__(self) -> None:
        self._highs = Highs(Attempt(1e-9, scale=True))
        self._basis: Basis | None = None
        self._limit_count = 0

    def minimise(
        self, cost: Floats, equations: System, limits: System, lower: Floats, upper: Floats
    ) -> Optimum | NoOptimum:
        report_progress()
        highs = self._highs
        highs.reset(lower, upper)
        highs.set_cost(cost)
        self._add(equations[0], equations[1], equations[1])
        matrix, bounds = limits[0].tocsr(), limits[1]
        known = self._limit_count
        self._add(matrix[:known], np.full(known, -np.inf), bounds[:known])
        if self._basis is not None:
            highs.set_basis(self._basis)
        self._add(matrix[known:], np.full(len(bounds) - known, -np.inf), bounds[known:])
        self._limit_count = len(bounds)
        self._basis = None
        if (no_optimum := highs.solve()) is not None:
            return no_optimum
        self._basis = highs.basis()
        return Optimum(np.array(highs.optimum()), highs.row_duals()[: len(equations[1])])

    def dual_ray(self) -> Floats | None:
        """The weights on the rows that prove the last programme infeasible, if they are known."""
        return self._highs.dual_ray()

    def _add(self, rows: Sparse, lower: Floats, upper: Floats) -> None:
        rows = rows.tocsr()
        self._highs.add_rows(lower, upper, rows.indptr[:-1], rows.indices, rows.data)


class InteriorRun:
    """Each solve is from cold. `unit` is the size of a usual unknown."""

    def __init__(self, unit: float) -> None:
        self._unit = unit
        self._ray: Floats | None = None

    def minimise(
        self, cost: Floats, equations: System, limits: System, lower: Floats, upper: Floats
    ) -> Optimum | NoOptimum:
        each = scipy.sparse.eye_array(len(cost), format="csr")
        is_fixed = lower == upper
        has_lower, has_upper = np.isfinite(lower) & ~is_fixed, np.isfinite(upper) & ~is_fixed
        matrix = stacked([limits[0], -each[has_lower], each[has_upper]])
        bounds = np.concatenate([limits[1], -lower[has_lower], upper[has_upper]]) / self._unit
        sides = np.append(equations[1], lower[is_fixed]) / self._unit
        size = float(np.abs(cost).max())
        found = minimise_sparse(
            cost / size, (stacked([equations[0], each[is_fixed]]), sides), (matrix, bounds)
        )
        duals = -size * found.of_equations[: len(equations[1])]
        self._ray = duals if found.fault is NoOptimum.INFEASIBLE else None
        return found.fault or Optimum(found.x * self._unit, duals)

    def dual_ray(self) -> Floats | None:
        return self._ray
