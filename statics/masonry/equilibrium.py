"""The loads on an assembly, and what all its states of equilibrium have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints, Point, cross, totals, unit
from statics.base.lazy import kept_with_first, lazy
from statics.masonry.assembly import Assembly, Link, Member
from statics.parts.roles import stones_of
from statics.solvers.rows import Rows
from statics.solvers.sparse import Balance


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
class Equilibrium(ABC):
    """The states of equilibrium, each given by an x: the unknowns followed by a 1.

    Forces are in units of the whole load and lengths in units of the extent, so that a model's
    size makes no difference to the solver. A row is any linear function of x.
    """

    assembly: Assembly
    forces: Forces
    load: Floats  # their wrench on each stone, in kN and m
    singles: Floats  # the row of each link's force, and then of each prop's
    force_unit: float  # the sum of the sizes of the loads, in kN
    # Stones that no chain of joints ties to the ground, or whose part has a foot adrift.
    loose: Flags
    # The equations that x must meet; None if every x is in equilibrium.
    balance: Balance | None

    @property
    def unknowns(self) -> int:
        return int(self.singles.shape[1]) - 1

    @lazy
    def bars(self) -> Floats:
        """The row of each link's force: the pull of a tie, the push of a strut."""
        return self.singles[: len(self.assembly.links)]

    @property
    def props(self) -> Floats:
        """The row of the push of each of the fill's props."""
        return self.singles[len(self.assembly.links) :]

    @property
    def gravity(self) -> float:
        """The factor on the stones' own weights, which come first among the forces."""
        own = self.assembly.weight + self.assembly.burden
        return float(-self.forces.force[: len(own), 1].sum() / own.sum())

    @property
    def lightest(self) -> float:
        """The weight of the lightest stone that counts."""
        weight = self.assembly.weight
        return float(weight[weight > 1e-6 * weight.max()].min()) / self.force_unit

    @lazy
    @abstractmethod
    def noise(self) -> float:
        """A force that counts as none. It is small even beside the lightest stone."""

    @lazy
    @abstractmethod
    def normal(self) -> Rows:
        """The row of each joint's normal force N, with compression positive."""

    @lazy
    @abstractmethod
    def shear(self) -> Rows:
        """The row of each joint's shear V, towards its second end."""

    @lazy
    @abstractmethod
    def moment(self) -> Rows:
        """The rows of N·e, for the eccentricity e in m from the middle to the second end."""

    @lazy
    @abstractmethod
    def bending(self) -> Rows:
        """The rows of N·e / h: towards each joint's first end, and then towards each second.

        Here e and h run from the joint's core, to the force and to that end. A joint holds while
        neither row is more than N.
        """

    @abstractmethod
    def wrench_rows(self, joints: Ints) -> Floats:
        """For a few joints, the three rows of what the stone behind exerts on the one ahead."""

    @abstractmethod
    def wrenches_at(self, x: Floats) -> Floats:
        """That wrench in every joint, in one state."""

    @abstractmethod
    def where(self, rows: Floats) -> "Equilibrium | None":
        """The states in which every row is zero, or None if the rows are not independent."""

    @abstractmethod
    def varies(self, joints: Flags) -> bool:
        """Whether the force in any of these joints differs from state to state."""

    @property
    def is_narrowed(self) -> bool:
        """Whether `where` has left it fewer unknowns than all the states have."""
        return False

    def nearest(self, x: Floats) -> Floats:
        """Its own x that is nearest to an x of all the states."""
        return x

    def among_all(self, x: Floats) -> Floats:
        """The x of all the states that is the same state as its own x."""
        return x

    def moment_about(self, wrench: Floats, points: Floats) -> Floats:
        """The row of each wrench's moment about its own point: M − r × F."""
        arm = (points - self.assembly.centre) / self.assembly.extent
        return wrench[:, 2] - arm[:, :1] * wrench[:, 1] + arm[:, 1:] * wrench[:, 0]

    def across(self, member: Member, cut: int) -> Floats:
        """The three rows of the wrench that crosses one of a part's cuts."""
        chosen = member.cut == cut
        each = member.sense[chosen, None, None] * self.wrench_rows(member.joints[chosen])
        return np.asarray(each.sum(axis=0))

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


def unit_cases(assembly: Assembly) -> list[Floats]:
    """The wrench on each stone of a unit force in each link, and then in each prop."""
    cases = [_unit_pull(link) for link in assembly.links]
    props = assembly.props
    cases += [Forces(props.stone[[i]], props.at[[i]], props.way[[i]]) for i in range(len(props))]
    return [each.wrenches(assembly) for each in cases]


def of_props(assembly: Assembly, pushes: Floats) -> Forces:
    """The forces of the fill's props on the stones, when each pushes so hard."""
    props = assembly.props
    return Forces(props.stone, props.at, props.way * pushes[:, None])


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
