"""Every state of equilibrium of an assembly with many loops, such as a wall of single stones.

The unknowns are the forces themselves: N, V and N·e / h in each joint of half length h, and then
the force in each link or prop. Each stone has three equations, in the few forces that act on it.
"""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from statics.base.geometry import Flags, Floats, Ints, cross, length
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Equilibrium, Forces, passed_down, unit_cases
from statics.masonry.tree import loose_stones, tree_of
from statics.solvers.rows import Rows, Sparse, scaled, stacked
from statics.solvers.sparse import Balance


@dataclass(frozen=True, eq=False)
class SparseEquilibrium(Equilibrium):
    """The x that keep the `balance`. Its rows for the joints are sparse."""

    balance: Balance
    # (joints, 3, 3): what turns each joint's three unknowns into its wrench.
    to_wrench: Floats

    @classmethod
    def of(cls, assembly: Assembly, forces: Forces) -> "SparseEquilibrium":
        load = forces.wrenches(assembly)
        force_unit = float(length(forces.force).sum())
        to_wrench = _to_wrench(assembly)
        in_joints = 3 * len(to_wrench)
        outside = [*unit_cases(assembly), load / force_unit]
        width = in_joints + len(outside)
        units = 1, 1, assembly.extent
        columns = [scipy.sparse.csc_array((x / units).reshape(-1, 1)) for x in outside]
        on_stones = scipy.sparse.hstack([_on_stones(assembly, to_wrench), *columns], format="csr")
        # A stone that the ground does not reach has no equations, and its joints carry nothing.
        tree = tree_of(assembly)
        equations = (_about_centroids(assembly) @ on_stones)[~tree.loose.repeat(3)]
        idle = np.flatnonzero(tree.loose[assembly.joints.behind].repeat(3))
        rows = stacked([equations, scipy.sparse.eye_array(width, format="csr")[idle]])
        rows.data[np.abs(rows.data) < 1e-13] = 0.0
        rows.eliminate_zeros()
        balance = Balance(rows, 1 / len(assembly.weight))
        singles = np.eye(len(outside) - 1, width, in_joints)
        loose = loose_stones(assembly)
        return cls(assembly, forces, load, singles, force_unit, loose, balance, to_wrench)

    @lazy
    def noise(self) -> float:
        return max(1e-10, min(1e-8, 1e-4 * self.lightest))

    def _unknown(self, which: int) -> Sparse:
        """The row of the first, second or third unknown of each joint."""
        count = len(self.to_wrench)
        entries = np.ones(count), np.arange(which, 3 * count, 3), np.arange(count + 1)
        return scipy.sparse.csr_array(entries, shape=(count, self.unknowns + 1))

    @lazy
    def normal(self) -> Rows:
        return self._unknown(0)

    @lazy
    def shear(self) -> Rows:
        return self._unknown(1)

    @lazy
    def moment(self) -> Rows:
        return scaled(self._unknown(2), self.assembly.half_length)

    @lazy
    def bending(self) -> Rows:
        about_core = self.moment - scaled(self.normal, self.assembly.core)
        back, ahead = self.assembly.room
        return stacked([scaled(about_core, -1 / back), scaled(about_core, 1 / ahead)])

    def wrench_rows(self, joints: Ints) -> Floats:
        rows = np.zeros((len(joints), 3, self.unknowns + 1))
        for row, joint in zip(rows, joints.tolist(), strict=True):
            row[:, 3 * joint : 3 * joint + 3] = self.to_wrench[joint]
        return rows

    def wrenches_at(self, x: Floats) -> Floats:
        forces = x[: 3 * len(self.to_wrench)].reshape(-1, 3, 1)
        return np.asarray(self.to_wrench @ forces)[..., 0]

    def where(self, rows: Floats) -> "SparseEquilibrium | None":
        values = np.linalg.svd(self.balance.free_part(rows[:, :-1].T), compute_uv=False)
        if values[-1] < 1e-9 * max(1.0, values[0]):
            return None
        unit_rows = rows / np.abs(rows[:, :-1]).max(axis=1, keepdims=True)
        balance = replace(self.balance, rows=stacked([self.balance.rows, unit_rows]))
        return replace(self, balance=balance)

    def varies(self, joints: Flags) -> bool:
        # A change in no special direction has a part along every way that is left open.
        change = self.balance.free_part(np.random.default_rng(0).normal(size=self.unknowns))
        return bool(np.abs(change[: 3 * len(joints)][joints.repeat(3)]).max(initial=0.0) > 1e-6)


def _to_wrench(assembly: Assembly) -> Floats:
    """For each joint, the wrenches of a unit of N, of V and of N·e / h, as columns."""
    arm = (assembly.middle - assembly.centre) / assembly.extent
    matrices = np.zeros((len(arm), 3, 3))
    for column, way in enumerate((assembly.normal, assembly.tangent)):
        matrices[:, :2, column] = way
        matrices[:, 2, column] = cross(arm, way)
    matrices[:, 2, 2] = -assembly.half_length / assembly.extent
    return matrices


def _blocks(matrices: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> Sparse:
    """The sum of matrices of 3 × 3, each at its own row and column of such blocks."""
    each, row, column = np.indices(matrices.shape).reshape(3, -1)
    places = 3 * rows[each] + row, 3 * columns[each] + column
    return scipy.sparse.csr_array((matrices.ravel(), places), shape=(3 * shape[0], 3 * shape[1]))


def _on_stones(assembly: Assembly, to_wrench: Floats) -> Sparse:
    """The matrix that takes the joints' unknowns to the wrench that they put on each stone."""
    spread = assembly.spread
    every = np.arange(len(to_wrench))
    # A bed that crosses an arch's end is checked with a share of that, which it does not pass on.
    carriers = np.append(every, spread.bed)
    owners = np.append(every, spread.joint)
    shares = passed_down(assembly, to_wrench) if len(spread.joint) else to_wrench[:0]
    wrenches = np.concatenate([to_wrench, -shares])
    behind, ahead = assembly.sides[carriers].T
    shape = len(assembly.weight), len(every)
    held = ahead >= 0
    on_ahead = _blocks(wrenches[held], ahead[held], owners[held], shape)
    return on_ahead - _blocks(wrenches, behind, owners, shape)


def _about_centroids(assembly: Assembly) -> Sparse:
    """The matrix that takes each stone's moment about its own centroid, in units of its own size.

    About one far point, that equation would be little more than a sum of the other two.
    """
    count = len(assembly.weight)
    sizes = np.full(count + 1, 1e-6 * assembly.extent)
    for stones in assembly.sides.T:
        np.maximum.at(sizes, stones, assembly.half_length)
    arm = assembly.centroid - assembly.centre
    matrices = np.tile(np.eye(3), (count, 1, 1))
    matrices[:, 2] = np.column_stack([arm[:, 1], -arm[:, 0], np.full(count, assembly.extent)])
    matrices[:, 2] /= sizes[:-1, None]
    return _blocks(matrices, np.arange(count), np.arange(count), (count, count))
