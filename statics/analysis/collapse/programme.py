"""The sparse linear programme over all joint forces. Its dual solution moves the stones."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from statics.analysis.collapse.pose import Pose
from statics.base.geometry import Floats, Ints, length
from statics.base.progress import working_out
from statics.masonry.assembly import Assembly
from statics.masonry.crushing import Chords
from statics.masonry.equilibrium import NO_FORCES, Forces, of_props, unit_cases
from statics.masonry.solving import has_many_loops
from statics.masonry.state import State
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.runs import InteriorRun, Optimum, SimplexRun

# With more stones than this, and many loops, the simplex method is the slower by far.
MOST_FOR_SIMPLEX = 250
# A load this many times the held ones counts as unlimited.
UNLIMITED = 1e6
# Joints shrink by this share of the model, so that an arch that nothing disturbs takes its least
# thrust and not any thrust.
SHRINKAGE = 1e-8
# Gaps are scaled up by this, so that the solver can tell so little shrinkage from none.
GAP_SCALE = 1e3
# A force that counts as none, as a share of the held loads.
NOISE = 1e-8


@dataclass(frozen=True, eq=False)
class Solution:
    """The forces in one pose, and the motion that goes with them."""

    pose: Pose
    factor: float  # on the growing loads
    forces: Floats  # as in `Pose`, in kN
    motion: Floats  # as in `Pose.advanced`
    load: Forces
    friction: float | None
    # The pushes of the fill, which are among the `load`.
    resisted: Forces = NO_FORCES

    @property
    def state(self) -> State:
        """The forces as a state of the moved assembly, which can be drawn."""
        pose = self.pose
        first_link = 3 * len(pose.sides)
        in_joints = self.forces[:first_link].reshape(-1, 3)
        wrench = np.einsum("jfc,jf->jc", pose.unit_wrenches, in_joints)
        return State(
            pose.moved,
            self.load.wrenches(pose.assembly),
            wrench * (1, 1, pose.assembly.extent),
            self.forces[first_link:],
            10 * NOISE * float(length(self.load.force).sum()),
            self.friction,
            resisted=self.resisted,
        )


class JointProgramme:
    """A run of programmes on one assembly under one set of held loads.

    The unknowns are the forces f of `Pose`, the pushes of any fill, and a load factor λ. They are
    in units of the held loads.
    Each stone is in equilibrium: A·f + held + λ·growing = 0. No end of a joint is in tension, and
    where the model says so no joint slides or is overstressed, and no bar passes its capacity.
    """

    def __init__(self, assembly: Assembly, friction: float | None, held: Forces) -> None:
        self._assembly = assembly
        self._friction = friction
        self._held = held
        self._force_unit = float(length(held.force).sum())
        joint_count = len(assembly.ends)
        links = assembly.links
        self._force_count = 3 * joint_count + len(links)

        # A joint that runs on into a pier has no second end: its second unknown is a pure couple.
        sunk = np.flatnonzero(assembly.joints.sunk)
        couples = scipy.sparse.csr_array(
            (np.ones(len(sunk)), (3 * sunk, 3 * sunk + 1)), shape=(self._force_count,) * 2
        )
        self._to_forces = scipy.sparse.eye_array(self._force_count) - couples

        capacities = [link.capacity / self._force_unit for link in links]
        self._lower = np.append(np.tile([0.0, 0.0, -np.inf], joint_count), np.zeros(len(links)))
        self._upper = np.append(np.full(3 * joint_count, np.inf), capacities)

        self._limits = scipy.sparse.csr_array((0, self._force_count))
        self._bounds = np.empty(0)
        if friction is not None:
            free = np.flatnonzero(~assembly.joints.bonded)
            for sign in (1.0, -1.0):
                rows = np.tile([-friction, -friction, sign], (len(free), 1))
                self._add_limits(free, rows, np.zeros(len(free)))
        self._chords = Chords.of(assembly, assembly.strength, self._force_unit)
        if self._chords is not None:
            joints = self._chords.joints
            rows = np.tile([1.0, 1.0, 0.0], (len(joints), 1))
            self._add_limits(joints, rows, self._chords.capacity)

        cases = np.array(unit_cases(assembly)[len(links) :]).reshape(-1, len(assembly.weight), 3)
        columns = (cases / (1, 1, assembly.extent)).reshape(len(cases), 3 * len(assembly.weight))
        self._of_props = scipy.sparse.csr_array(columns.T)

        stones = len(assembly.weight)
        self._solver = (
            InteriorRun(1 / stones)
            if stones > MOST_FOR_SIMPLEX and has_many_loops(assembly)
            else SimplexRun()
        )

    @working_out("the load at collapse")
    def collapse(self, growing: Forces) -> Solution | None:
        """The solution at the greatest factor λ on the growing loads; None if λ has no limit.

        The held loads alone must be known to stand.
        """
        size = float(length(growing.force).sum())
        if not size:
            return None
        pose = Pose.at_rest(self._assembly)
        cost = np.append(np.zeros(self._force_count + len(self._assembly.props)), -1.0)
        found = self._solve(pose, self._held, self._wrenches(growing) / size, cost)
        if found is NoOptimum.INFEASIBLE:
            raise logged_failure("the solver lost a state that it had found before")
        if isinstance(found, NoOptimum) or found.x[-1] > UNLIMITED:
            return None
        factor = max(float(found.x[-1]), 0.0) * self._force_unit / size
        resisted = of_props(self._assembly, found.x[self._force_count : -1] * self._force_unit)
        load = Forces.joined([self._held, growing.times(factor), resisted])
        return replace(self._solution(pose, factor, load, found.x, found.duals), resisted=resisted)

    def settling(self, pose: Pose) -> Solution | NoOptimum:
        """The forces in this pose, and the motion that would close its gaps and lower it most.

        It minimises gaps·f, whose dual is the least potential energy. The programme is infeasible
        if the stones cannot stand so, and unbounded if no motion would free them.
        """
        held = pose.carrying(self._held)
        gaps = self._to_forces.T @ pose.gaps
        shrinkage = np.where(self._lower == 0, SHRINKAGE, 0.0)  # none for the shears
        cost = np.append(gaps + shrinkage, np.zeros(len(self._assembly.props) + 1))
        found = self._solve(pose, held, None, GAP_SCALE * cost)
        if isinstance(found, NoOptimum):
            return found
        return self._solution(pose, 0.0, held, found.x, found.duals / GAP_SCALE)

    def falling_motion(self, pose: Pose) -> Floats | None:
        """A motion in which the loads do work, once `settling` has found this pose infeasible.

        Returns None if the solver knows of none.
        """
        ray = self._solver.dual_ray()
        if ray is None:
            return None
        motion = ray[: 3 * len(self._assembly.weight)]
        work = float(self._wrenches(pose.carrying(self._held)) @ motion)
        return math.copysign(1.0, work) * motion.reshape(-1, 3) if work else None

    def _add_limits(self, joints: Ints, rows: Floats, bounds: Floats) -> None:
        """Require row·(a joint's three forces) ≤ bound from now on."""
        row = np.arange(len(joints)).repeat(3)
        column = (3 * joints[:, None] + np.arange(3)).ravel()
        shape = len(joints), self._force_count
        added = scipy.sparse.csr_array((rows.ravel(), (row, column)), shape=shape) @ self._to_forces
        self._limits = scipy.sparse.vstack([self._limits, added], format="csr")
        self._bounds = np.append(self._bounds, bounds)

    def _wrenches(self, forces: Forces) -> Floats:
        """The three components of the load on each stone in turn, with lengths in extents."""
        return (forces.wrenches(self._assembly) / (1, 1, self._assembly.extent)).ravel()

    def _solution(
        self, pose: Pose, factor: float, load: Forces, x: Floats, duals: Floats
    ) -> Solution:
        forces = self._to_forces @ x[: self._force_count] * self._force_unit
        return Solution(pose, factor, forces, -duals.reshape(-1, 3), load, self._friction)

    def _solve(
        self, pose: Pose, held: Forces, growing: Floats | None, cost: Floats
    ) -> Optimum | NoOptimum:
        """Minimise the cost, and check the optimum. With no growing loads, λ is held at 0."""
        load = -self._wrenches(held) / self._force_unit
        props = self._assembly.props
        most_pushes = props.capacity / self._force_unit
        if growing is None:
            growing = np.zeros(len(load))
            most_pushes = np.zeros(len(props))  # fill does not follow a support that gives way
            least_factor, greatest_factor = 0.0, 0.0
        else:
            # The factor may fall a hair below 0, for a model that only just stands.
            least_factor, greatest_factor = -1e-3, np.inf
        lower = np.concatenate([self._lower, np.zeros(len(props)), [least_factor]])
        upper = np.concatenate([self._upper, most_pushes, [greatest_factor]])
        balance = scipy.sparse.hstack(
            [pose.matrix @ self._to_forces, self._of_props, growing[:, None]], format="csr"
        )

        for _ in range(200):
            limits = scipy.sparse.hstack(
                [self._limits, scipy.sparse.csr_array((len(self._bounds), len(props) + 1))]
            )
            found = self._solver.minimise(
                cost, (balance, load), (limits, self._bounds), lower, upper
            )
            if isinstance(found, NoOptimum):
                return found
            x = found.x
            if not self._add_broken_stress_limits(x):
                break
        else:
            raise logged_failure("the limits on stress did not settle")

        errors = (
            np.abs(balance @ x - load),
            limits @ x - self._bounds,
            lower - x,
            x - upper,
        )
        if not np.concatenate(errors).max() <= 10 * NOISE * max(1.0, np.abs(x).max()):
            raise logged_failure("the solver's state does not meet the limits it was set")
        return found

    def _add_broken_stress_limits(self, x: Floats) -> bool:
        """Take in the limits on stress that x breaks, and return whether there were any."""
        if self._chords is None:
            return False
        joints, capacity = self._chords.joints, self._chords.capacity
        first, second = x[3 * joints], x[3 * joints + 1]
        # With these forces at the two ends, N = first + second, and N·e/h = second − first.
        forces = np.column_stack([first + second, second - first, -capacity])
        overstressed, chords = self._chords.broken(forces, 2 * NOISE)
        if not len(overstressed):
            return False
        owner = overstressed.repeat(chords.shape[1])
        a, b, c = chords.reshape(-1, 3).T
        bounds = c * capacity[owner]
        rows = np.column_stack([a - b, a + b, np.zeros(len(a))])
        self._add_limits(joints[owner], rows, bounds)
        return True
