"""The one wrapper for HiGHS.

The rule for retries: optimal, infeasible and unbounded are answers, and are never retried. After
any other status HiGHS forgets its basis, which can mislead it, and tries each of `RETRIES` in turn.
If none gives an answer, that is a SolverError. Each retry is logged as a warning and each failure
as an error. The next solve begins again with the first settings.

Retries loosen the tolerance, so callers check an optimum against the limits that they set.
"""

import enum
import logging
from typing import NamedTuple

import highspy
import numpy as np

from statics.base.geometry import Floats, Ints
from statics.solvers.failure import logged_failure

_log = logging.getLogger(__name__)

Basis = highspy.HighsBasis


class NoOptimum(enum.Enum):
    """The two answers other than an optimum. A failure is neither: it raises SolverError."""

    INFEASIBLE = enum.auto()
    UNBOUNDED = enum.auto()


class Attempt(NamedTuple):
    """The settings for one run of the simplex method."""

    # By how much a limit may be broken. A retry never goes below that of the first attempt.
    tolerance: float
    # Whether HiGHS scales the rows and columns itself.
    scale: bool
    # Whether it uses the primal method in place of the dual.
    primal: bool = False
    presolve: bool = False


# Under a vast thrust the first tolerance can be finer than floats are, so these grow coarser.
RETRIES = (
    Attempt(1e-10, scale=True),
    Attempt(1e-9, scale=True, primal=True),
    Attempt(1e-8, scale=False),
    Attempt(1e-7, scale=True),
    Attempt(1e-8, scale=True, presolve=True),
)

_ANSWERS = {
    highspy.HighsModelStatus.kOptimal: None,
    highspy.HighsModelStatus.kInfeasible: NoOptimum.INFEASIBLE,
    highspy.HighsModelStatus.kUnbounded: NoOptimum.UNBOUNDED,
}
# The numbers by which HiGHS knows its strategies.
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_NO_SCALING, _EQUILIBRATION = 0, 2


class Highs:
    """Minimises cost·x, where lower ≤ x ≤ upper, and each row of A·x lies between two bounds.

    Only one thread at a time may use an instance.
    """

    def __init__(self, first_attempt: Attempt, negligible: float = 1e-9) -> None:
        """Entries of A that are no larger than `negligible` count as zero."""
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("solver", "simplex")
        self._highs.setOptionValue("dual_feasibility_tolerance", 1e-9)
        self._highs.setOptionValue("small_matrix_value", negligible)
        self._first_attempt = first_attempt
        self._use(first_attempt)

    def reset(self, lower: Floats, upper: Floats) -> None:
        """Begin a new programme, with no rows and with these bounds on its unknowns."""
        self._highs.clearModel()
        self._highs.addVars(len(lower), lower, upper)

    def add_rows(
        self, lower: Floats, upper: Floats, starts: Ints, columns: Ints, values: Floats
    ) -> None:
        """Add rows to A in compressed form: `starts` is where each row's values begin."""
        status = self._highs.addRows(
            len(lower),
            lower,
            upper,
            len(values),
            starts.astype(np.int32),
            columns.astype(np.int32),
            values,
        )
        if status == highspy.HighsStatus.kError:
            raise logged_failure("the solver could not take in the programme")

    def set_cost(self, cost: Floats) -> None:
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def basis(self) -> Basis:
        return self._highs.getBasis()

    def set_basis(self, basis: Basis) -> None:
        """Start the next solve from the basis of an earlier programme of the same size."""
        self._highs.setBasis(basis)

    def refactor(self) -> None:
        """Have the next solve factor the present basis afresh.

        HiGHS updates its factors from step to step. Under a vast thrust the rounding in those
        updates can outgrow its tolerance without its noticing.
        """
        _log.warning("HiGHS's optimum breaks its limits; retrying with fresh factors")
        basis = self._highs.getBasis()
        self._highs.clearSolver()
        self._highs.setBasis(basis)

    def solve(self) -> NoOptimum | None:
        """Solve under the rule for retries. Returns None if there is an optimum to be read."""
        if self._attempt is not self._first_attempt:
            self._use(self._first_attempt)
        status = self._run()
        for retry in RETRIES:
            if status in _ANSWERS:
                break
            tolerance = max(retry.tolerance, self._first_attempt.tolerance)
            self._use(retry._replace(tolerance=tolerance))
            _log.warning(
                "HiGHS stopped with “%s” on %d rows and %d columns; retrying with %s",
                self._highs.modelStatusToString(status),
                self._highs.getNumRow(),
                self._highs.getNumCol(),
                self._attempt,
            )
            self._highs.clearSolver()
            status = self._run()
        if status not in _ANSWERS:
            self._highs.clearSolver()
            reason = self._highs.modelStatusToString(status)
            raise logged_failure(f"the solver stopped with: {reason}")
        return _ANSWERS[status]

    @property
    def tolerance(self) -> float:
        """The tolerance of the attempt that gave the last answer."""
        return self._attempt.tolerance

    def optimum(self) -> list[float]:
        return self._highs.getSolution().col_value

    def row_duals(self) -> Floats:
        """The rate at which the least cost changes with the bound on each row."""
        return np.array(self._highs.getSolution().row_dual)

    def column_duals(self) -> Floats:
        """The rate at which the least cost changes with the bound on each unknown."""
        return np.array(self._highs.getSolution().col_dual)

    def dual_ray(self) -> Floats | None:
        """The weights on the rows that prove a programme infeasible, if HiGHS has them."""
        _, known, ray = self._highs.getDualRay()  # type: ignore[attr-defined]
        return np.asarray(ray) if known else None

    def _run(self) -> highspy.HighsModelStatus:
        self._highs.run()
        return self._highs.getModelStatus()

    def _use(self, attempt: Attempt) -> None:
        self._attempt = attempt
        set_option = self._highs.setOptionValue
        set_option("primal_feasibility_tolerance", attempt.tolerance)
        set_option("simplex_scale_strategy", _EQUILIBRATION if attempt.scale else _NO_SCALING)
        set_option("simplex_strategy", _PRIMAL_SIMPLEX if attempt.primal else _DUAL_SIMPLEX)
        set_option("presolve", "on" if attempt.presolve else "off")
