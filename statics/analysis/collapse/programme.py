"""The sparse linear programme over all joint forces. Its dual solution moves the stones."""

import math
from dataclasses import dataclass

import highspy
import numpy as np
import scipy

from statics.analysis.collapse.pose import Pose, Sparse
from statics.base.errors import SolverError
from statics.base.geometry import Floats, Ints, length
from statics.masonry.assembly import Assembly
from statics.masonry.crushing import Chords
from statics.masonry.equilibrium import Forces
from statics.masonry.state import State
from statics.solvers.programme import NoOptimum

_STATUS = highspy.HighsModelStatus
# Each attempt's presolve, simplex method and tolerance.
_ATTEMPTS = ("off", 1, 1e-9), ("off", 4, 1e-9), ("on", 1, 1e-8)
# A load this many times the held ones counts as unlimited.
UNLIMITED = 1e6
# Joints shrink by this share of the model, so that an arch that nothing disturbs takes its least
# thrust and not any thrust. Gaps are scaled up so that the solver can tell so little.
SHRINKAGE, GAP_SCALE = 1e-8, 1e3
NOISE = 1e-8


@dataclass(frozen=True, eq=False)
class Solution:
    pose: Pose
    factor: float
    forces: Floats  # as in `Pose`, in kN
    motion: Floats  # as in `Pose.advanced`
    load: Forces
    friction: float | None

    @property
    def state(self) -> State:
        pose, joints = self.pose, 3 * len(self.pose.sides)
        wrench = np.einsum("jfc,jf->jc", pose.unit_wrenches, self.forces[:joints].reshape(-1, 3))
        return State(
            pose.moved,
            self.load.wrenches(pose.assembly),
            wrench * (1, 1, pose.assembly.extent),
            self.forces[joints:],
            10 * NOISE * float(length(self.load.force).sum()),
            self.friction,
        )


class JointProgramme:
    """A run of programmes on one assembly under one set of held loads."""

    def __init__(self, assembly: Assembly, friction: float | None, held: Forces) -> None:
        self._assembly, self._friction, self._held = assembly, friction, held
        self._unit = float(length(held.force).sum())
        count, links = len(assembly.ends), assembly.links
        self._size, sunk = 3 * count + len(links), np.flatnonzero(assembly.joints.sunk)
        # A joint that runs on into a pier has no second end: its second force is a pure couple.
        self._to_ends = scipy.sparse.eye_array(self._size) - scipy.sparse.csr_array(
            (np.ones(len(sunk)), (3 * sunk, 3 * sunk + 1)), shape=(self._size,) * 2
        )
        self._lower = np.append(np.tile([0.0, 0.0, -np.inf], count), np.zeros(len(links)))
        self._upper = np.append(
            np.full(3 * count, np.inf), [x.capacity / self._unit for x in links]
        )
        self._limits, self._bounds = scipy.sparse.csr_array((0, self._size)), np.empty(0)
        free = np.flatnonzero(~assembly.joints.bonded)
        for way in () if friction is None else (1.0, -1.0):
            self._limit(
                free, np.tile([-(friction or 0), -(friction or 0), way], (len(free), 1)), 0 * free
            )
        self._chords = Chords.of(assembly, assembly.strength, self._unit)
        if self._chords is not None:
            joints = self._chords.joints
            self._limit(joints, np.tile([1.0, 1.0, 0.0], (len(joints), 1)), self._chords.capacity)
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._basis: highspy.HighsBasis | None = None

    def _limit(self, joints: Ints, rows: Floats, bounds: Floats | Ints) -> Sparse:
        """Keep each row of a joint's three forces within its bound, from now on."""
        places = np.arange(len(joints)).repeat(3), (3 * joints[:, None] + np.arange(3)).ravel()
        more = scipy.sparse.csr_array((rows.ravel(), places), shape=(len(joints), self._size))
        more = more @ self._to_ends
        self._limits = scipy.sparse.vstack([self._limits, more], format="csr")
        self._bounds = np.append(self._bounds, bounds)
        return more

    def _wrenches(self, forces: Forces) -> Floats:
        return (forces.wrenches(self._assembly) / (1, 1, self._assembly.extent)).ravel()

    def collapse(self, growing: Forces) -> Solution | None:
        """At the greatest factor on the growing loads; None if it has no limit.

        The held loads alone must be known to stand.
        """
        size = float(length(growing.force).sum())
        if not size:
            return None
        pose, cost = Pose.at_rest(self._assembly), np.append(np.zeros(self._size), -1.0)
        found = self._solve(pose, self._held, self._wrenches(growing) / size, cost)
        if found is NoOptimum.INFEASIBLE:
            raise SolverError("the solver lost a state that it had found before")
        if isinstance(found, NoOptimum) or found[0][-1] > UNLIMITED:
            return None
        factor = max(float(found[0][-1]), 0.0) * self._unit / size
        return self._solution(
            pose, factor, Forces.joined([self._held, growing.times(factor)]), *found
        )

    def settling(self, pose: Pose) -> Solution | NoOptimum:
        """The forces in this pose, and the motion that would close its gaps and lower it most.

        Infeasible if it cannot stand so, and unbounded if no motion would free the stones.
        """
        held, gaps = pose.carrying(self._held), self._to_ends.T @ pose.gaps
        cost = GAP_SCALE * np.append(gaps + SHRINKAGE * (self._lower == 0), 0.0)
        found = self._solve(pose, held, None, cost)
        if isinstance(found, NoOptimum):
            return found
        return self._solution(pose, 0.0, held, found[0], found[1] / GAP_SCALE)

    def giving_way(self, pose: Pose) -> Floats | None:
        """After `settling` found no state: a motion in which the loads do work, if one is known."""
        _, known, ray = self._highs.getDualRay()  # type: ignore[attr-defined]
        motion = np.asarray(ray)[: 3 * len(self._assembly.weight)]
        work = float(self._wrenches(pose.carrying(self._held)) @ motion) if known else 0.0
        return math.copysign(1.0, work) * motion.reshape(-1, 3) if work else None

    def _solution(
        self, pose: Pose, factor: float, load: Forces, x: Floats, dual: Floats
    ) -> Solution:
        forces = self._to_ends @ x[:-1] * self._unit
        return Solution(pose, factor, forces, -dual.reshape(-1, 3), load, self._friction)

    def _solve(
        self, pose: Pose, held: Forces, growing: Floats | None, cost: Floats
    ) -> tuple[Floats, Floats] | NoOptimum:
        """The forces followed by the factor, and the dual of each stone's three equations."""
        highs, load = self._highs, -self._wrenches(held) / self._unit
        column = np.zeros(len(load)) if growing is None else growing
        balance = scipy.sparse.hstack([pose.matrix @ self._to_ends, column[:, None]], format="csr")
        # The factor may fall a hair below 0, for a model that only just stands.
        lower = np.append(self._lower, 0.0 if growing is None else -1e-3)
        upper = np.append(self._upper, 0.0 if growing is None else np.inf)
        highs.clearModel()
        highs.addVars(len(cost), lower, upper)
        highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        self._add(balance, load, load)
        self._add(self._limits, np.full(len(self._bounds), -np.inf), self._bounds)
        if self._basis is not None:
            highs.setBasis(self._basis)
        self._basis = None
        for _ in range(200):
            if (outcome := self._run()) is not None:
                return outcome
            solution = highs.getSolution()
            x = np.array(solution.col_value)
            if not self._crushes(x):
                break
        else:
            raise SolverError("the limits on stress did not settle")
        faults = (
            np.abs(balance @ x - load),
            self._limits @ x[:-1] - self._bounds,
            lower - x,
            x - upper,
        )
        if not np.concatenate(faults).max() <= 10 * NOISE * max(1.0, np.abs(x).max()):
            raise SolverError("the solver's state does not meet the limits it was set")
        self._basis = highs.getBasis()
        return x, np.array(solution.row_dual)[: len(load)]

    def _crushes(self, x: Floats) -> bool:
        """Whether x overstresses a joint. The limits that it breaks are then added."""
        if self._chords is None:
            return False
        joints, capacity = self._chords.joints, self._chords.capacity
        first, second = x[3 * joints], x[3 * joints + 1]
        forces = np.column_stack([first + second, second - first, -capacity])
        over, chords = self._chords.broken(forces, 2 * NOISE)
        if len(over):
            over, (a, b, c) = over.repeat(chords.shape[1]), chords.reshape(-1, 3).T
            bounds = c * capacity[over]
            rows = self._limit(joints[over], np.column_stack([a - b, a + b, 0 * a]), bounds)
            self._add(rows, np.full(len(bounds), -np.inf), bounds)
        return bool(len(over))

    def _add(self, rows: Sparse, lower: Floats, upper: Floats) -> None:
        rows = rows.tocsr()
        starts, columns = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
        status = self._highs.addRows(len(lower), lower, upper, rows.nnz, starts, columns, rows.data)
        if status == highspy.HighsStatus.kError:
            raise SolverError("the solver could not take in the programme")

    def _run(self) -> NoOptimum | None:
        highs = self._highs
        for presolve, method, tolerance in _ATTEMPTS:
            highs.setOptionValue("presolve", presolve)
            highs.setOptionValue("simplex_strategy", method)
            highs.setOptionValue("primal_feasibility_tolerance", tolerance)
            highs.setOptionValue("dual_feasibility_tolerance", tolerance)
            highs.run()
            status = highs.getModelStatus()
            if status in (_STATUS.kOptimal, _STATUS.kInfeasible, _STATUS.kUnbounded):
                answers = {
                    _STATUS.kInfeasible: NoOptimum.INFEASIBLE,
                    _STATUS.kUnbounded: NoOptimum.UNBOUNDED,
                }
                return answers.get(status)
            highs.clearSolver()
        raise SolverError(f"the solver stopped with: {highs.modelStatusToString(status)}")
