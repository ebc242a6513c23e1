"""The one wrapper for Clarabel, which solves large, sparse programmes by an interior point method.

It lets other threads run, and can be given up between its steps. Its answers are less exact than
those of the simplex method, so callers check an optimum against the limits that they set.
"""

import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import scipy

from statics.base.geometry import Floats
from statics.base.progress import report_progress
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.rows import Sparse, scaled, stacked

_log = logging.getLogger(__name__)

_TOLERANCE = 1e-10
# An answer that stalls short of the tolerance still counts if it is within this.
_LOOSE_TOLERANCE = 1e-6
# What is changed for each attempt, until one gives an answer.
_ATTEMPTS: tuple[dict[str, float], ...] = (
    {},
    {"static_regularization_constant": 1e-10, "max_step_fraction": 0.9},
    {"static_regularization_constant": 1e-7, "equilibrate_enable": False},
)
_NO_OPTIMUM = {"PrimalInfeasible": NoOptimum.INFEASIBLE, "DualInfeasible": NoOptimum.UNBOUNDED}


class Answer(NamedTuple):
    """An optimum; or why there is none, with the dual values that prove it infeasible."""

    fault: NoOptimum | None
    x: Floats
    # By how much the least cost falls as each equation's side, or each limit's bound, rises.
    of_equations: Floats
    of_limits: Floats


def minimise_sparse(
    cost: Floats,
    equations: tuple[Sparse, Floats],
    limits: tuple[Sparse, Floats],
    curvature: Sparse | None = None,
) -> Answer:
    """Minimise x·curvature·x / 2 + cost·x, where A·x = b or, for the `limits`, A·x ≤ b.

    The unknowns should be of about the size of 1. Raises SolverError if there is no answer.
    """
    import clarabel  # it would slow the start of the program

    # The tolerance grows with the greatest bound, such as that of a strong joint.
    shrinking = 1 / np.maximum(np.abs(limits[1]), 1.0)
    matrix = scipy.sparse.csc_matrix(stacked([equations[0], scaled(limits[0], shrinking)]))
    matrix.eliminate_zeros()
    sides = np.concatenate([equations[1], limits[1] * shrinking])
    if not (np.isfinite(matrix.data).all() and np.isfinite(sides).all()):
        raise logged_failure("the solver could not take in the programme")
    count = len(equations[1])
    cones = [clarabel.ZeroConeT(count), clarabel.NonnegativeConeT(len(limits[1]))]
    upper = (len(cost),) * 2 if curvature is None else scipy.sparse.triu(curvature)
    programme = scipy.sparse.csc_matrix(upper), cost, matrix, sides, cones
    status = ""
    for changes in _ATTEMPTS:
        if status:
            _log.warning("Clarabel stopped with “%s”; retrying with %s", status, changes)
        settings = _settings(clarabel.DefaultSettings(), changes)
        found = _run(clarabel.DefaultSolver(*programme, settings))
        status = str(found.status)
        plain = status.removeprefix("Almost")
        if plain == "Solved" or plain in _NO_OPTIMUM:
            duals = np.array(found.z)
            of_limits = duals[count:] * shrinking
            return Answer(_NO_OPTIMUM.get(plain), np.array(found.x), duals[:count], of_limits)
    raise logged_failure(f"the solver stopped with: {status}")


def _settings(settings: Any, changes: dict[str, float]) -> Any:
    settings.verbose = False
    settings.direct_solve_method = "qdldl"
    settings.max_threads = 1
    for kind in ("feas", "gap_abs", "gap_rel"):
        setattr(settings, f"tol_{kind}", _TOLERANCE)
        setattr(settings, f"reduced_tol_{kind}", _LOOSE_TOLERANCE)
    for name, value in changes.items():
        setattr(settings, name, value)
    return settings


def _run(solver: Any) -> Any:
    """Solve, and report each step. What that raises is kept from Clarabel, which would hide it."""
    raised: list[BaseException] = []

    def should_stop(_: object) -> bool:
        try:
            report_progress()
        except BaseException as error:
            raised.append(error)
        return bool(raised)

    solver.set_termination_callback(should_stop)
    with _keeping_interrupts(raised):
        found = solver.solve()
    if raised:
        raise raised[0]
    return found


@contextmanager
def _keeping_interrupts(raised: list[BaseException]) -> Iterator[None]:
    """Put Ctrl+C among what is raised. It would otherwise strike as a step is reported, unheard."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: raised.append(KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
