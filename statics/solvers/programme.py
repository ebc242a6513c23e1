"""The solvers: HiGHS for linear programmes, and DAQP for quadratic ones.

Limits are rows over x, the unknowns followed by a 1, and hold where `limits @ x <= 0`.
"""

import enum
import threading
from collections.abc import Callable
from typing import NamedTuple

import daqp
import highspy
import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats

# Further limits, too many to list: given an x, those of them that it breaks.
Broken = Callable[[Floats], Floats] | None

_STATUS = highspy.HighsModelStatus
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
}
# Each attempt's tolerance, scaling and simplex method. The rows come scaled, so the first nearly
# always serves; but under a vast thrust it is finer than floats are. Callers check what they get.
_ATTEMPTS = (1e-10, 0, 1), (1e-10, 2, 1), (1e-9, 2, 4), (1e-8, 0, 1), (1e-7, 2, 1)
_MOST_ROUNDS, _FEW_LIMITS = 100, 200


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
    """A run of linear programmes, each starting from the basis of the last where it can.

    No basis outlives the run, so the solver carries nothing from one model to the next.
    """

    def __init__(self) -> None:
        self._basis: highspy.HighsBasis | None = None
        self._rows = 0
        self._attempt = 0.0, 0, 0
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

    def limit(self, limits: Floats, bound: Floats | float = np.inf, broken: Broken = None) -> None:
        """Set the limits, and the greatest size of each unknown."""
        columns, rows = limits.shape[1] - 1, self._rows
        self._columns, self._broken = np.arange(columns, dtype=np.int32), broken
        bounds = np.full(columns, bound)
        self._highs.clearModel()
        self._highs.addVars(columns, -bounds, bounds)
        self._rows = 0
        self._add(limits)
        if self._basis is not None and self._rows == rows:
            self._highs.setBasis(self._basis)

    def _add(self, limits: Floats) -> None:
        matrix, rows = limits[:, :-1], len(limits)
        row, column = np.nonzero(np.abs(matrix) > 1e-12)
        starts = np.searchsorted(row, np.arange(rows)).astype(np.int32)
        status = self._highs.addRows(
            rows,
            np.full(rows, -np.inf),
            -limits[:, -1],
            len(row),
            starts,
            column.astype(np.int32),
            matrix[row, column],
        )
        if status == highspy.HighsStatus.kError or not np.isfinite(limits).all():
            raise SolverError("the solver could not take in the programme")
        self._rows += rows

    def least(self, cost: Floats, *, keep_basis: bool = False) -> Floats | NoOptimum:
        """The x that makes the row `cost` least."""
        if not len(self._columns):
            return np.ones(1)
        self._highs.changeColsCost(len(self._columns), self._columns, cost[:-1])
        for _ in range(_MOST_ROUNDS):
            x = self._solved()
            if isinstance(x, NoOptimum):
                return x
            more = np.empty((0, len(x))) if self._broken is None else self._broken(x)
            # What is broken by less than the solver's tolerance, it would not mend.
            if not (more @ x > 1.5 * self._attempt[0]).any():
                if keep_basis:
                    self._basis = self._highs.getBasis()
                return x
            self._add(more)
        raise SolverError("the limits on stress did not settle")

    def refactor(self) -> None:
        """Have the next `least` work out the present basis afresh.

        The solver updates its factors from step to step. Under a vast thrust the rounding in
        those updates can outgrow its tolerance without its noticing.
        """
        basis = self._highs.getBasis()
        self._highs.clearSolver()
        self._highs.setBasis(basis)

    def prices(self) -> Floats:
        """After `least`: how hard each limit holds the optimum back."""
        return np.abs(self._highs.getSolution().row_dual)

    def meets_bounds(self) -> bool:
        """After `least`: whether a bound on an unknown holds the optimum back."""
        return bool(np.abs(self._highs.getSolution().col_dual).max() > 1e-12)

    def _solved(self) -> Floats | NoOptimum:
        highs = self._highs
        for attempt in _ATTEMPTS:
            if attempt != self._attempt:
                self._attempt = attempt
                for name, value in zip(
                    ("primal_feasibility_tolerance", "simplex_scale_strategy", "simplex_strategy"),
                    attempt,
                    strict=True,
                ):
                    highs.setOptionValue(name, value)
            highs.run()
            status = highs.getModelStatus()
            if status == _STATUS.kOptimal:
                return np.array([*highs.getSolution().col_value, 1.0])
            if status == _STATUS.kInfeasible:
                return NoOptimum.INFEASIBLE
            if status == _STATUS.kUnbounded:
                return NoOptimum.UNBOUNDED
            highs.clearSolver()  # an old basis can mislead it: try again from nothing
        raise SolverError(f"the solver stopped with: {highs.modelStatusToString(status)}")


def quadratic(
    curvature: Floats,
    slope: Floats,
    limits: Floats,
    start: Floats,
    noise: float,
    broken: Broken = None,
) -> Floats | None:
    """The x = start + m within the limits that makes m·curvature·m/2 + slope·m least.

    None if DAQP finds none. Whatever it finds is checked, so its failures cannot alter a verdict.
    """
    working, nearest = limits, 3 * len(start)
    if len(limits) > max(_FEW_LIMITS, nearest) and len(start) > 8:
        # Few limits ever bind. Begin with the nearest, and take in others as they are broken.
        room = noise / 4 - limits @ start
        working = limits[room <= max(np.partition(room, nearest)[nearest], 0.0)]
    for _ in range(_MOST_ROUNDS):
        matrix, room = np.ascontiguousarray(working[:, :-1]), noise / 4 - working @ start
        move, _, outcome, _ = daqp.solve(curvature, slope, matrix, room, primal_tol=noise / 8)
        if outcome < 1 or not (matrix @ move <= room + noise / 2).all():
            return None
        x = start.copy()
        x[:-1] += move
        more = limits[limits @ x > 0.8 * noise]
        if not len(more) and (broken is None or not len(more := broken(x))):
            return x
        working = np.concatenate([working, more])
    return None


class Refutation(NamedTuple):
    """A few limits that cannot all be met, and the x that comes nearest to meeting them."""

    limits: Floats
    x: Floats


def refuted(
    limits: Floats, broken: Callable[[Floats], Floats], like: Refutation
) -> Refutation | None:
    """Proof that no x meets the limits, begun from a like programme's. None proves nothing."""
    x, most = like.x, min(4 * len(like.x), len(limits) - 1)
    every = np.vstack([limits, broken(x)])
    sizes = np.sqrt(np.einsum("ij,ij->i", every, every)) + 1e-300
    few = every[np.unique((like.limits @ every.T / sizes).argmax(axis=1))]
    with Programme() as programme:
        for turn in range(8):
            if turn or not len(few):
                few = np.vstack([few, limits[np.argpartition(limits @ -x, most)[:most]], broken(x)])
            # The first unknown is how far the worst of them is broken.
            programme.limit(np.column_stack([-np.ones(len(few)), few]), 1e4)
            found = programme.least(np.eye(len(x) + 1)[0])
            if isinstance(found, NoOptimum):
                return None
            x = found[1:] if len(few) > most else x  # a handful of limits leaves most of x open
            if found[0] > 1e-6 and not programme.meets_bounds():
                return Refutation(few[programme.prices() > 0], x)
    return None


def eased(limits: Floats, known: Floats) -> Floats:
    """The limits, let out by the hair that a known state may overstep them."""
    limits = limits.copy()
    limits[:, -1] -= np.maximum(limits @ known, 0.0)
    return limits


class Sounding:
    """Quick linear programmes over fixed limits, for pictures and never for a verdict.

    A faint pull towards a known state makes each a quadratic programme, which DAQP solves in a
    fraction of the time that HiGHS takes to start. Every answer is within the limits.
    """

    def __init__(self, limits: Floats, known: Floats, reach: float, broken: Broken) -> None:
        unknowns = len(known) - 1
        box = np.zeros((2 * unknowns, unknowns + 1))
        box[:, :-1] = np.vstack([np.eye(unknowns), -np.eye(unknowns)])
        box[:, -1] = -reach - np.abs(known).max()
        self._limits = np.vstack([eased(limits, known), box])
        self._known = known
        self._broken = broken
        self._pull = np.eye(unknowns) * 0.01 / reach

    def least(self, cost: Floats) -> Floats:
        way = cost[:-1] / max(float(np.abs(cost[:-1]).max(initial=0.0)), 1e-300)
        found: Floats | NoOptimum | None = quadratic(
            self._pull, way, self._limits, self._known, 1e-9, self._broken
        )
        if found is None:
            with Programme() as programme:
                programme.limit(self._limits, broken=self._broken)
                found = programme.least(cost)
        if isinstance(found, NoOptimum):
            raise SolverError("the solver lost a state that it had found before")
        return found
