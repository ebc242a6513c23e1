"""Every state of equilibrium of an assembly, in terms of a few unknowns.

Write the force that each joint passes on as a wrench: (Fx, Fy, moment about one fixed point).
The equilibrium matrix is then the incidence matrix of the graph of stones and joints, once for
each of the three components. A spanning tree from the ground solves it exactly: the joints left
out of the tree each close a loop and carry three unknowns, and each joint in the tree carries
the sum of everything that acts on the stones beyond it.
"""

import functools
from dataclasses import dataclass, replace

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Flags, Floats, Ints, Point, cross, length, right_of, totals, unit
from statics.base.lazy import kept_with_first, lazy
from statics.masonry.assembly import Assembly, Link, Member
from statics.parts.roles import stones_of

# The programmes are dense, so their size is bounded before they are made.
MOST_ENTRIES = 2_000_000


@dataclass(frozen=True, eq=False)
class Forces:
    """Forces from outside, each at a point and on a stone."""

    stone: Ints
    at: Floats
    force: Floats

    @classmethod
    def joined(cls, groups: list["Forces"]) -> "Forces":
        return cls(
            np.concatenate([group.stone for group in groups]),
            np.concatenate([group.at for group in groups]),
            np.concatenate([group.force for group in groups]),
        )

    @classmethod
    def self_weight(cls, assembly: Assembly) -> "Forces":
        """The weight of each stone and of its burden, at its centroid."""
        down = (assembly.weight + assembly.burden)[:, None] * np.array([0.0, -1.0])
        return cls(np.arange(len(down)), assembly.centroid, down)

    def times(self, factor: float) -> "Forces":
        return self if factor == 1 else Forces(self.stone, self.at, self.force * factor)

    def wrenches(self, assembly: Assembly) -> Floats:
        """The sum on each stone: (Fx, Fy, moment about the centre), in kN and kN·m."""
        moment = cross(self.at - assembly.centre, self.force)
        each = np.concatenate([self.force, moment[:, None]], axis=1)
        return totals(self.stone, each, len(assembly.weight))


NO_FORCES = Forces(np.empty(0, dtype=np.intp), np.empty((0, 2)), np.empty((0, 2)))


@dataclass(frozen=True, eq=False)
class _Tree:
    """A spanning tree of the stones, rooted in the ground."""

    # The stones that the ground reaches, so ordered that all beyond a stone follow it directly.
    order: Ints
    beyond: Ints  # for each place in that order, where its followers end
    joint: Ints  # the joint that reaches it
    sense: Floats  # 1 where that joint has it behind
    loops: Floats  # (joints, loops): what a unit wrench around each loop puts in each joint
    loose: Flags  # true for each stone that the ground does not reach


@functools.lru_cache(maxsize=8)
def _tree(stones: int, packed_sides: bytes) -> _Tree:
    """The spanning tree. Raises ModelError if it has too many loops to be solved.

    The joints' sides come as bytes, so that the tree is kept while a drag only moves them.
    """
    sides = np.frombuffer(packed_sides, dtype=np.intp).reshape(-1, 2)
    # The ground's index of -1 is the last entry of these lists.
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(stones + 1)]
    for joint, (behind, ahead) in enumerate(sides.tolist()):
        neighbours[behind].append((ahead, joint))
        neighbours[ahead].append((behind, joint))

    # Breadth first, which keeps the loops short and the programmes sparse.
    reached_by = {-1: -1}
    queue = [-1]
    children: list[list[int]] = [[] for _ in neighbours]
    for stone in queue:
        for other, joint in neighbours[stone]:
            if other not in reached_by:
                reached_by[other] = joint
                children[stone].append(other)
                queue.append(other)
    size = [1] * len(neighbours)
    for stone in reversed(queue):
        size[stone] += sum(size[child] for child in children[stone])
    visited = []
    stack = children[-1][:]
    while stack:
        visited.append(stack.pop())
        stack += children[visited[-1]]

    order = np.array(visited, dtype=np.intp)
    joints = np.array([reached_by[stone] for stone in visited], dtype=np.intp)
    places = np.arange(len(order))
    beyond = places + np.array(size)[order]
    sense = np.where(sides[joints, 0] == order, 1.0, -1.0)
    place = np.full(stones + 1, -1)
    place[order] = places

    closes = place[sides[:, 0]] >= 0
    closes[joints] = False
    closing = np.flatnonzero(closes)
    if 3 * len(closing) * len(sides) > MOST_ENTRIES:
        raise ModelError(
            f"the stones meet in {len(sides):,} joints that close {len(closing):,} loops, which is "
            "more than can be solved. Draw walls as piers rather than as single blocks."
        )
    ends = place[sides[closing]]
    # A loop runs through a joint of the tree if just one side of its closing joint lies beyond.
    inside = (ends[None] >= places[:, None, None]) & (ends[None] < beyond[:, None, None])
    loops = np.zeros((len(sides), len(closing)))
    loops[joints] = sense[:, None] * (inside[..., 1].astype(float) - inside[..., 0])
    loops[closing, np.arange(len(closing))] = 1.0
    return _Tree(order, beyond, joints, sense, loops, place[:-1] < 0)


def _tree_of(assembly: Assembly) -> _Tree:
    return _tree(len(assembly.weight), assembly.sides.astype(np.intp).tobytes())


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """The states `wrench @ x`, where x is the unknowns followed by a 1.

    Forces are in units of the whole load and lengths in units of the extent, so that a model's
    size makes no difference to the solver. A row is any linear function of x.
    """

    assembly: Assembly
    forces: Forces
    load: Floats  # their wrench on each stone, in kN and m
    wrench: Floats  # (joints, 3, unknowns + 1): what the stone behind exerts on the one ahead
    bars: Floats  # the row of each link's force: the pull of a tie, the push of a strut
    force_unit: float  # the sum of the sizes of the loads, in kN
    # Stones that no chain of joints ties to the ground, or whose part has a foot adrift.
    loose: Flags
    # If `where` has left it only some of the states: what turns its x into that of all of them.
    basis: Floats | None = None

    @staticmethod
    def count_unknowns(assembly: Assembly) -> int:
        """The number of unknowns: three for each loop and one for each link.

        Raises ModelError if there are too many.
        """
        return 3 * int(_tree_of(assembly).loops.shape[1]) + len(assembly.links)

    @classmethod
    def of(cls, assembly: Assembly, forces: Forces) -> "Equilibrium":
        """All the states in which each stone's joints and bars balance the forces on it."""
        tree = _tree_of(assembly)
        load = forces.wrenches(assembly)
        force_unit = float(length(forces.force).sum())
        # Each bar's force is one more unknown, and loads the tree as the weights do.
        cases = [
            *(_unit_pull(link).wrenches(assembly) for link in assembly.links),
            load / force_unit,
        ]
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
        bars = np.eye(looped + len(cases))[looped:-1]
        loose = tree.loose | assembly.adrift_stones if assembly.adrift else tree.loose
        return cls(assembly, forces, load, wrench, bars, force_unit, loose)

    @property
    def unknowns(self) -> int:
        return int(self.wrench.shape[2]) - 1

    @property
    def gravity(self) -> float:
        """The factor on the stones' own weights, which come first among the forces."""
        own = self.assembly.weight + self.assembly.burden
        return float(-self.forces.force[: len(own), 1].sum() / own.sum())

    @lazy
    def noise(self) -> float:
        """A force that counts as none. It is small even beside the lightest stone."""
        weight = self.assembly.weight
        lightest = float(weight[weight > 1e-6 * weight.max()].min())
        return max(1e-13, min(1e-9, 1e-5 * lightest / self.force_unit))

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
        """The row of each joint's normal force N, with compression positive."""
        return np.asarray(self._joint_rows[0])

    @lazy
    def shear(self) -> Floats:
        """The row of each joint's shear V, towards its second end."""
        return np.asarray(self._joint_rows[1])

    @lazy
    def moment(self) -> Floats:
        """The rows of N·e, for the eccentricity e in m from the middle to the second end."""
        return np.asarray(self._joint_rows[2])

    @lazy
    def bending(self) -> Floats:
        """The rows of N·e / h: towards each joint's first end, and then towards each second.

        Here e and h run from the joint's core, to the force and to that end. A joint holds while
        neither row is more than N.
        """
        return self._joint_rows[3:].reshape(-1, self.unknowns + 1)

    def moment_about(self, wrench: Floats, points: Floats) -> Floats:
        """The row of each wrench's moment about its own point: M − r × F."""
        arm = (points - self.assembly.centre) / self.assembly.extent
        return wrench[:, 2] - arm[:, :1] * wrench[:, 1] + arm[:, 1:] * wrench[:, 0]

    def across(self, member: Member, cut: int) -> Floats:
        """The three rows of the wrench that crosses one of a part's cuts."""
        chosen = member.cut == cut
        each = member.sense[chosen, None, None] * self.wrench[member.joints[chosen]]
        return np.asarray(each.sum(axis=0))

    def where(self, rows: Floats) -> "Equilibrium | None":
        """The states in which every row is zero, or None if the rows are not independent."""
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
            bars=self.bars @ change,
            basis=change if self.basis is None else self.basis @ change,
        )

    def nearest(self, x: Floats) -> Floats:
        """Its own x that is nearest to an x of all the states."""
        return x if self.basis is None else np.append(x @ self.basis[:, :-1], 1.0)

    def thrust(self, member: Member) -> Floats:
        """The row of the horizontal force at an arch's left end, with that of its strut."""
        cut, of_links, loaded = thrust_gauge(self.assembly, member)
        row = self.across(member, cut)[0, :] + of_links @ self.bars
        row[-1] -= self.load[loaded, 0].sum() / self.force_unit
        return row


def thrust_gauge(assembly: Assembly, member: Member) -> tuple[int, Floats, slice]:
    """Where a part's thrust is read: a cut, the share of each link, and the stones before the cut.

    That is its left end. But a vault whose stones only stand for its web may lean on its wall
    above that, and so is read at the crown, less the level loads between.
    """
    is_idealised = stones_of(member.part).is_idealised
    cut = len(member.work.cuts) // 2 if is_idealised else 0
    shares = [
        abs(unit(link.bar.line[1] - link.bar.line[0])[0])
        if link.part is member.part and (is_idealised or not link.bar.ring)
        else 0.0
        for link in assembly.links
    ]
    return cut, np.array(shares), slice(member.stones.start, member.stones.start + cut)


def _unit_pull(link: Link) -> Forces:
    """What a unit force in a link puts on its two stones."""
    line = link.bar.line
    inwards = unit(line[::-1] - line) * (1.0 if link.bar.pulls else -1.0)
    return Forces(np.array(link.stones), line, inwards)


def passed_down(assembly: Assembly, wrench: Floats) -> Floats:
    """For each bed that ends on a joint, the wrench that a linear stress puts beyond it."""
    return _passing(assembly) @ wrench[assembly.spread.joint]


@kept_with_first
def _passing(assembly: Assembly) -> Floats:
    """For each such bed, the matrix that turns the joint's wrench into that beyond the bed."""
    spread = assembly.spread
    middles = (assembly.middle[spread.joint] - assembly.centre) / assembly.extent
    sizes = 2 * assembly.half_length[spread.joint] / assembly.extent
    columns = middles, assembly.tangent[spread.joint], sizes, spread.share, spread.side
    matrices = np.array(list(map(_beyond_bed, *(each.tolist() for each in columns))))
    return np.asarray(matrices.swapaxes(1, 2) * spread.sense[:, None, None])


def _beyond_bed(
    middle: Point, tangent: Point, size: float, a: float, side: float
) -> list[tuple[float, float, float]]:
    """The wrench beyond a bed, for a unit of each component of the joint's wrench in turn.

    Let the joint have length L, normal force N, shear V and moment M about its middle. The share a
    of it that lies beyond the bed takes a normal force a·N + 6a(1 − a)·M / L, a shear a·V, and
    a moment about the bed of a²·N·L / 2 + a²(3 − 2a)·M.
    """
    along_x, along_y = tangent
    to_bed = side * size * (0.5 - a)
    bed_x, bed_y = middle[0] + along_x * to_bed, middle[1] + along_y * to_bed
    wrenches = []
    # These are N, V and M under a unit Fx, a unit Fy and a unit moment.
    for pressing, sliding, bending in (
        (along_y, along_x, -side * middle[1]),
        (-along_x, along_y, side * middle[0]),
        (0.0, 0.0, -side),
    ):
        beyond = a * pressing + 6 * a * (1 - a) * bending / size
        over_bed = a * a * (pressing * size / 2 + bending * (3 - 2 * a))
        x = beyond * along_y + a * sliding * along_x
        y = a * sliding * along_y - beyond * along_x
        wrenches.append((x, y, bed_x * y - bed_y * x - side * over_bed))
    return wrenches
