"""The solvers: HiGHS for linear programmes, and DAQP for the quadratic one that breaks ties.

Limits are rows over x, the unknowns followed by a 1, and hold where `limits @ x <= 0`.
"""

import enum
import threading

import daqp
import highspy
import numpy as np

from statics.errors import SolverError
from statics.geometry import Floats

_STATUS = highspy.HighsModelStatus
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,  # the rows come scaled
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
# Under a vast thrust the first is finer than floats are. Callers check the states they get.
_TOLERANCES = 1e-10, 1e-10, 1e-8


class NoOptimum(enum.Enum):
    """The two answers other than a state. A failure is neither: it raises."""

    INFEASIBLE = enum.auto()
    UNBOUNDED = enum.auto()


class _Spare(threading.local):
    """Solvers that are free for reuse, since making one costs as much as a solve."""

    def __init__(self) -> None:
        self.solvers: list[highspy.Highs] = []


_spare = _Spare()


class Programme:
    """A run of linear programmes of one shape, each starting from the basis of the last.

    No basis outlives the run, so a model's results never depend on the models before it.
    """

    def __init__(self) -> None:
        self._basis: highspy.HighsBasis | None = None
        self._rows = 0
        if _spare.solvers:
            self._highs = _spare.solvers.pop()
            return
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)

    def __enter__(self) -> "Programme":
        return self

    def __exit__(self, *_: object) -> None:
        _spare.solvers.append(self._highs)

    def limit(self, limits: Floats, bound: Floats | float = np.inf) -> None:
        """Set the limits, and the greatest size of each unknown."""
        matrix = limits[:, :-1]
        rows, columns = matrix.shape
        row, column = np.nonzero(np.abs(matrix) > 1e-12)
        self._columns = np.arange(columns, dtype=np.int32)
        bounds = np.full(columns, bound)
        status = self._highs.passModel(
            columns,
            rows,
            len(row),
            int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMinimize),
            0.0,
            np.zeros(columns),
            -bounds,
            bounds,
            np.full(rows, -np.inf),
            -limits[:, -1],
            np.searchsorted(row, np.arange(rows)).astype(np.int32),
            column.astype(np.int32),
            matrix[row, column],
            np.zeros(columns, dtype=np.int32),
        )
        if status == highspy.HighsStatus.kError or not np.isfinite(limits).all():
            raise SolverError("the solver could not take in the programme")
        if self._basis is not None and self._rows == rows:
            self._highs.setBasis(self._basis)
        self._rows = rows

    def least(self, cost: Floats, *, keep_basis: bool = False) -> Floats | NoOptimum:
        """The x that makes the row `cost` least."""
        if not len(self._columns):
            return np.ones(1)
        highs = self._highs
        highs.changeColsCost(len(self._columns), self._columns, cost[:-1])
        for tolerance in _TOLERANCES:
            highs.setOptionValue("primal_feasibility_tolerance", tolerance)
            highs.run()
            status = highs.getModelStatus()
            if status == _STATUS.kOptimal:
                if keep_basis:
                    self._basis = highs.getBasis()
                return np.array([*highs.getSolution().col_value, 1.0])
            if status == _STATUS.kInfeasible:
                return NoOptimum.INFEASIBLE
            if status == _STATUS.kUnbounded:
                return NoOptimum.UNBOUNDED
            highs.clearSolver()  # an old basis can mislead it: try again from nothing
        raise SolverError(f"the solver stopped with: {highs.modelStatusToString(status)}")


def nearest(squares: Floats, limits: Floats, known: Floats, noise: float) -> Floats:
    """The x within the limits that makes x·squares·x least.

    `known` is within them. It is kept when the solver cannot better it, so a failure here can
    cost the picture its symmetry but cannot alter a verdict.
    """
    if len(known) == 1:
        return known
    room = np.maximum(-(limits @ known), 0.0)
    move, _, outcome, _ = daqp.solve(
        np.ascontiguousarray(squares[:-1, :-1]),
        squares[:-1] @ known,
        np.ascontiguousarray(limits[:, :-1]),
        room + noise / 4,
        primal_tol=1e-12,
    )
    if outcome != 1 or not np.all(limits[:, :-1] @ move <= room + noise):
        return known
    return np.append(known[:-1] + move, 1.0)


class Sounding:
    """Quick linear programmes over fixed limits, for pictures and never for a verdict.

    A faint pull towards a known state makes each a quadratic programme, which DAQP solves in a
    fraction of the time that HiGHS takes to start. Every answer is within the limits.
    """

    def __init__(self, limits: Floats, known: Floats, reach: float) -> None:
        self._limits, self._known, self._reach = limits, known, reach
        self._matrix = np.ascontiguousarray(limits[:, :-1])
        self._room = np.maximum(-(limits @ known), 0.0) + 1e-10
        self._pull = np.eye(len(known) - 1) * 0.01 / reach
        # DAQP reads the first bounds as those of the unknowns.
        self._upper = np.concatenate([reach + np.abs(known[:-1]), self._room])
        self._lower = np.concatenate([-reach - np.abs(known[:-1]), np.full(len(limits), -1e30)])

    def least(self, cost: Floats) -> Floats:
        way = cost[:-1] / max(float(np.abs(cost[:-1]).max(initial=0.0)), 1e-300)
        move, _, outcome, _ = daqp.solve(
            self._pull, way, self._matrix, self._upper, self._lower, primal_tol=1e-9
        )
        if outcome == 1 and (self._matrix @ move <= self._room + 1e-8).all():
            x = self._known.copy()
            x[:-1] += move
            return x
        with Programme() as programme:
            programme.limit(self._limits, self._reach + float(np.abs(self._known).max()))
            found = programme.least(cost)
        if isinstance(found, NoOptimum):
            raise SolverError("the solver lost a state that it had found before")
        return found
