"""An assembly whose stones have moved as rigid bodies, and its equations where it now stands.

Each joint has three forces: a compression at each end, and a shear. Each bar has one. To each force
belongs a gap: the opening at that end, the slip, or the bar's slack. The transpose of the
equilibrium matrix gives the rates of those gaps from the motion of the stones.
"""

import functools
from dataclasses import dataclass, replace

import numpy as np
import scipy
from numpy.typing import NDArray

from statics.base.geometry import Floats, Ints, cross, dot, length, right_of, unit
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly, Link, Member
from statics.masonry.equilibrium import Forces, passed_down
from statics.solvers.rows import Sparse

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Pose:
    """Where each body is: its point z, as a complex number from the centre, is at turn·z + shift.

    After the stones come two more bodies: the ground that is moved, and the ground that is not.
    """

    assembly: Assembly
    # The bodies behind and ahead of each joint.
    sides: Ints
    # Each body has one turn and one shift.
    turn: Complexes
    shift: Complexes

    @classmethod
    def at_rest(cls, assembly: Assembly, moving: Ints | None = None) -> "Pose":
        """The pose as drawn. `moving` are the joints with the ground that is to move."""
        sides = assembly.sides.copy()
        bodies = len(assembly.weight) + 2
        if moving is not None:
            sides[moving, 1] = bodies - 2
        return cls(assembly, sides, np.ones(bodies, complex), np.zeros(bodies, complex))

    def carry(self, points: Floats, bodies: Ints | int) -> Floats:
        """Where points of those bodies now are."""
        z = (points - self.assembly.centre) @ (1, 1j) * self.turn[bodies] + self.shift[bodies]
        return np.stack([z.real, z.imag], axis=-1) + self.assembly.centre

    def carrying(self, forces: Forces) -> Forces:
        """The loads in this pose. They ride on their stones, and keep their directions."""
        return replace(forces, at=self.carry(forces.at, forces.stone))

    def advanced(self, motion: Floats) -> "Pose":
        """The pose with each stone turned about the centre of its motion.

        A motion is (along x, along y, turn) about the centre, with lengths in extents.
        """
        motion = np.vstack([motion, np.zeros((2, 3))])
        angle = motion[:, 2]
        run = motion[:, :2] @ (1, 1j) * self.assembly.extent
        turn = np.exp(1j * angle)
        # A point that sets out along `run` and follows an arc ends at chord·run.
        chord = np.exp(0.5j * angle) * np.sinc(angle / (2 * np.pi))
        return replace(self, turn=turn * self.turn, shift=turn * self.shift + chord * run)

    def on_ground(self, shift: Floats, angle: float, about: Floats) -> "Pose":
        """The pose with the moving ground shifted, in m, and turned about a point, in radians.

        Both are measured from where the ground began.
        """
        turns, shifts = self.turn.copy(), self.shift.copy()
        turns[-2] = np.exp(1j * angle)
        pivot = (about - self.assembly.centre) @ (1, 1j)
        shifts[-2] = shift @ (1, 1j) + (1 - turns[-2]) * pivot
        return replace(self, turn=turns, shift=shifts)

    @lazy
    def faces(self) -> Floats:
        """The two faces of each joint: that of the stone behind, then that of the one ahead."""
        return np.array([self.carry(self.assembly.ends, side[:, None]) for side in self.sides.T])

    @lazy
    def ends(self) -> Floats:
        """The ends of each joint, half way between its faces, so that it opens square to them."""
        return np.asarray(self.faces.mean(axis=0))

    @lazy
    def _link_table(self) -> tuple[Ints, Floats, Floats]:
        """For each link: its stones, its line at rest, and 1 for a tie or -1 for a strut."""
        links = self.assembly.links
        return (
            np.array([link.stones for link in links], dtype=np.intp).reshape(-1, 2),
            np.array([link.bar.line for link in links]).reshape(-1, 2, 2),
            np.array([1.0 if link.bar.pulls else -1.0 for link in links]),
        )

    @lazy
    def bars(self) -> Floats:
        """The two ends of each link, where they now are."""
        stones, lines, _ = self._link_table
        return self.carry(lines, stones)

    @lazy
    def openings(self) -> Floats:
        """For each joint, in m: how far each end has opened, and how far it has slipped."""
        apart = self.faces[1] - self.faces[0]
        along = unit(self.ends[:, 1] - self.ends[:, 0])
        return np.column_stack(
            [dot(apart, right_of(along)[:, None]), dot(apart.mean(axis=1), along)]
        )

    @lazy
    def gaps(self) -> Floats:
        """The gap that each force works through, in extents."""
        _, rest, sign = self._link_table
        slack = sign * (length(rest[:, 1] - rest[:, 0]) - length(self.bars[:, 1] - self.bars[:, 0]))
        gaps = np.append(self.openings, slack) / self.assembly.extent
        return np.asarray(_unspread(self.assembly).T @ gaps)

    def _wrench(self, at: Floats, force: Floats) -> Floats:
        """(Fx, Fy, moment about the centre), with lengths in extents."""
        arm = (at - self.assembly.centre) / self.assembly.extent
        return np.concatenate([force, cross(arm, force)[..., None]], axis=-1)

    @lazy
    def unit_wrenches(self) -> Floats:
        """The wrench of each unit force on the stone ahead, by (joint, force, component)."""
        along = unit(self.ends[:, 1] - self.ends[:, 0])
        across = right_of(along)
        return self._wrench(self.ends[:, [0, 1, 0]], np.stack([across, across, along], axis=1))

    @lazy
    def matrix(self) -> Sparse:
        """The equilibrium matrix A, where A·forces is the wrench that they put on each stone."""
        stones, _, sign = self._link_table
        pull = unit(self.bars[:, 0] - self.bars[:, 1]) * sign[:, None]
        wrench = np.concatenate(
            [self.unit_wrenches.reshape(-1, 3), self._wrench(self.bars[:, 1], pull)]
        )
        bodies = np.concatenate([self.sides.repeat(3, axis=0), stones])
        count = len(self.assembly.weight)
        force, side = np.nonzero((bodies >= 0) & (bodies < count))
        rows = 3 * bodies[force, side, None] + np.arange(3)
        # A force acts on the body ahead, and its opposite on the body behind.
        sense = np.where(side == 1, 1.0, -1.0)
        entries = (wrench[force] * sense[:, None]).ravel(), (rows.ravel(), force.repeat(3))
        plain = scipy.sparse.csr_array(entries, shape=(3 * count, len(bodies)))
        return plain @ _unspread(self.assembly)

    @lazy
    def moved(self) -> Assembly:
        """The assembly with its joints, cuts and bars where they now are, to draw a state on."""
        assembly = self.assembly

        def moved_member(member: Member) -> Member:
            work = member.work
            # Each cut goes with the stone after it, and the last cut with the last stone.
            stones = np.searchsorted(work.course, np.arange(len(work.cuts)))
            stones = stones.clip(max=len(work.course) - 1)
            cuts = self.carry(work.cuts, member.stones.start + stones[:, None])
            return replace(member, work=replace(work, cuts=cuts))

        def moved_link(link: Link, line: Floats) -> Link:
            return replace(link, bar=replace(link.bar, line=line))

        return replace(
            assembly,
            members=tuple(map(moved_member, assembly.members)),
            joints=assembly.joints.but(lines=self.ends),
            links=tuple(map(moved_link, assembly.links, self.bars)),
        )


@functools.lru_cache(maxsize=2)
def _unspread(assembly: Assembly) -> Sparse:
    """The matrix that takes the forces that are checked to those that the stones pass on.

    They differ only in a bed that crosses an arch's end, and is checked with its share of that.
    """
    size = 3 * len(assembly.ends) + len(assembly.links)
    spread = assembly.spread
    identity = scipy.sparse.eye_array(size, format="csr")
    if not len(spread.joint):
        return identity
    wrenches = Pose.at_rest(assembly).unit_wrenches.transpose(0, 2, 1)
    shares = np.linalg.solve(wrenches[spread.bed], passed_down(assembly, wrenches))
    entry, row, column = np.indices(shares.shape).reshape(3, -1)
    places = 3 * spread.bed[entry] + row, 3 * spread.joint[entry] + column
    return identity - scipy.sparse.csr_array((shares.ravel(), places), shape=identity.shape)
