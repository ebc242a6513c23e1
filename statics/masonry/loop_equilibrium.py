"""Every state of equilibrium of an assembly with few loops, in terms of a few unknowns.

Write the force that each joint passes on as a wrench: (Fx, Fy, moment about one fixed point).
The equilibrium matrix is then the incidence matrix of the graph of stones and joints, once for
each of the three components. A spanning tree from the ground solves it exactly: the joints left
out of the tree each close a loop and carry three unknowns, and each joint in the tree carries
the sum of everything that acts on the stones beyond it.
"""

from dataclasses import dataclass, replace

import numpy as np

from statics.base.geometry import Flags, Floats, Ints, length, right_of
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Equilibrium, Forces, passed_down, unit_cases
from statics.masonry.tree import loose_stones, tree_of


@dataclass(frozen=True, eq=False)
class LoopEquilibrium(Equilibrium):
    """The states `wrench @ x`. Its rows are dense."""

    wrench: Floats  # (joints, 3, unknowns + 1): what the stone behind exerts on the one ahead
    # If `where` has left it only some of the states: what turns its x into that of all of them.
    basis: Floats | None = None

    @classmethod
    def of(cls, assembly: Assembly, forces: Forces) -> "LoopEquilibrium":
        """All the states in which each stone's joints and bars balance the forces on it."""
        tree = tree_of(assembly)
        load = forces.wrenches(assembly)
        force_unit = float(length(forces.force).sum())
        # Each bar or prop is one more unknown, and loads the tree as the weights do.
        cases = [*unit_cases(assembly), load / force_unit]
        summed = np.zeros((len(tree.order) + 1, 3, len(cases)))
        np.array(cases).transpose(1, 2, 0)[tree.order].cumsum(axis=0, out=summed[1:])
        summed[:, 2] /= assembly.extent

        looped = 3 * tree.loops.shape[1]
        wrench = np.zeros((len(tree.loops), 3, looped + len(cases)))
        for component in range(3):
            wrench[:, component, component:looped:3] = tree.loops
        wrench[tree.joint, :, looped:] = tree.sense[:, None, None] * (
            summed[tree.beyond] - summed[:-1]
        )
        if len(assembly.spread.joint):
            shares = passed_down(assembly, wrench)
            for bed, share in zip(assembly.spread.bed.tolist(), shares, strict=True):
                wrench[bed] += share
        singles = np.eye(looped + len(cases))[looped:-1]
        return cls(
            assembly, forces, load, singles, force_unit, loose_stones(assembly), None, wrench
        )

    @lazy
    def noise(self) -> float:
        return max(1e-13, min(1e-9, 1e-5 * self.lightest))

    @lazy
    def _joint_rows(self) -> Floats:
        """The rows of N, V and N·e, and the two of `bending`: (5, joints, unknowns + 1)."""
        assembly = self.assembly
        # Each is a sum of the three components of the joint's wrench, with these factors.
        factors = np.zeros((5, len(self.wrench), 3))
        normal, shear, moment, backwards, forwards = factors
        normal[:, :2] = assembly.normal
        shear[:, :2] = assembly.tangent
        moment[:, :2] = right_of(assembly.centre - assembly.middle)
        moment[:, 2] = -assembly.extent
        about_core = moment - assembly.core[:, None] * normal
        back, ahead = assembly.room
        backwards[:] = about_core / -back[:, None]
        forwards[:] = about_core / ahead[:, None]
        rows = np.empty((5, len(self.wrench), self.unknowns + 1))
        np.matmul(factors.swapaxes(0, 1), self.wrench, out=rows.swapaxes(0, 1))
        return rows

    @lazy
    def normal(self) -> Floats:
        return np.asarray(self._joint_rows[0])

    @lazy
    def shear(self) -> Floats:
        return np.asarray(self._joint_rows[1])

    @lazy
    def moment(self) -> Floats:
        return np.asarray(self._joint_rows[2])

    @lazy
    def bending(self) -> Floats:
        return self._joint_rows[3:].reshape(-1, self.unknowns + 1)

    def wrench_rows(self, joints: Ints) -> Floats:
        return self.wrench[joints]

    def wrenches_at(self, x: Floats) -> Floats:
        return (self.wrench.reshape(-1, len(x)) @ x).reshape(-1, 3)

    def varies(self, joints: Flags) -> bool:
        return bool(np.abs(self.wrench[joints, :, :-1]).max(initial=0.0) > 1e-9)

    def where(self, rows: Floats) -> "LoopEquilibrium | None":
        if len(rows) > self.unknowns:
            return None
        left, values, right = np.linalg.svd(rows[:, :-1])
        if values[-1] < 1e-7 * max(1.0, values[0]):
            return None
        change = np.zeros((self.unknowns + 1, self.unknowns + 1 - len(rows)))
        change[:-1, :-1] = right[len(rows) :].T
        change[:-1, -1] = right[: len(rows)].T @ (left.T @ -rows[:, -1] / values)
        change[-1, -1] = 1.0
        wrench = self.wrench.reshape(-1, len(change)) @ change
        return replace(
            self,
            wrench=wrench.reshape(len(self.wrench), 3, change.shape[1]),
            singles=self.singles @ change,
            basis=change if self.basis is None else self.basis @ change,
        )

    def nearest(self, x: Floats) -> Floats:
        return x if self.basis is None else np.append(x @ self.basis[:, :-1], 1.0)

    def among_all(self, x: Floats) -> Floats:
        return x if self.basis is None else self.basis @ x

    @property
    def is_narrowed(self) -> bool:
        return self.basis is not None
