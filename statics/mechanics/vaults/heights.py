"""The heights of a network as a function of its unknowns, and how thick a web they need.

The unknowns x are the amounts a of the states of stress, and then the heights of the supports. The
force densities are q = q₀ + B·a. The free nodes' heights z solve Σ q·(zᵢ − zⱼ) = wᵢ, for the
weights w. Forces are in units of the whole load, and lengths in units of the shell's size.

A `need` is the share of its thickness that the web must keep, about its middle, to hold a point.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.mechanics.vaults.shell import Shell
from statics.mechanics.vaults.symmetry import Reduced

# Each edge is checked at these shares of its length.
ALONG_EDGES = np.array([0.25, 0.5, 0.75])


class Hoop(NamedTuple):
    """Iron round a dome, by which the edges of one ring of a network may pull."""

    edges: Flags
    capacity: float
    # The ring must lie within `play` of the iron's height.
    height: float
    play: float


@dataclass(frozen=True, eq=False)
class Gauge:
    """Measures points over fixed places of the plan against the masonry."""

    shell: Shell
    plan: Floats

    @lazy
    def _lift_and_ribs(self) -> tuple[Floats, Floats]:
        return self.shell.lift(self.plan), self.shell.rib_depths(self.plan)

    def needs(self, heights: Floats) -> tuple[Floats, Floats]:
        """What each point needs above the middle and then below it, and the slopes of that in z.

        The top of the backing counts as thinned by as much as the extrados is.
        """
        lift, ribs = self._lift_and_ribs
        offset, slope, half = self.shell.offsets(self.plan, heights - lift)
        above, rising = offset, slope
        if self.shell.backing:
            backed = half + heights - self.shell.backing
            above = np.minimum(offset, backed)
            rising = np.where(backed < offset, 1.0, slope)
        needs = np.array([above, -offset - ribs]) / half
        return needs.ravel(), (np.array([rising, -slope]) / half).ravel()


def crossings(
    shell: Shell, joints: Floats, heights: Floats, outward: Floats, down: Floats
) -> tuple[Floats, Floats]:
    """What reactions need where they cross their joints, outside the middle and then inside it.

    A force (H, −V) from a height h over the joint's middle crosses it at e = h·H / (n·(V, H)), for
    the joint's direction n. The slopes that are returned are in the height, in H and in V.
    """
    level, across, up, half = joints
    pressing = np.maximum(across * down + up * outward, 1e-12)
    offset = (heights - level) * outward / pressing
    slopes = np.array([outward, heights - level - offset * up, -offset * across]) / pressing
    outside, rising = offset, slopes
    if shell.backing:
        backed = half + heights - shell.backing
        outside = np.minimum(offset, backed)
        rising = np.where(backed < offset, np.array([[1.0], [0.0], [0.0]]), slopes)
    return np.append(outside / half, -offset / half), np.hstack([rising / half, -slopes / half])


@dataclass(frozen=True, eq=False)
class Setting:
    """One pattern laid in a shell under its loads: all that the unknowns do not change."""

    shell: Shell
    reduced: Reduced
    # The force on each node of the whole pattern, in kN, and the q₀ that balances it on plan.
    loads: Floats
    balancing: Floats
    # The edges of the whole pattern that are checked between their ends.
    checked: Flags
    hoops: tuple[Hoop, ...] = ()

    @lazy
    def whole_load(self) -> float:
        return float(np.abs(self.loads[:, 2]).sum())

    @lazy
    def plan(self) -> Floats:
        """Each class of node's place on plan, in m."""
        return np.asarray(self.reduced.pattern.nodes[self.reduced.nodes] * self.shell.reach)

    @lazy
    def weights(self) -> Floats:
        """The weight on all the nodes of each class."""
        return np.bincount(self.reduced.node_class, -self.loads[:, 2]) / self.whole_load

    @lazy
    def carries(self) -> Flags:
        """True for each class of edge that can have a force."""
        return np.asarray(self.reduced.states.any(axis=1) | (np.abs(self.balancing) > 1e-12))

    @lazy
    def points(self) -> tuple[Ints, Ints, Floats, Gauge]:
        """The points that are checked: each lies a share of the way from one node to another."""
        reduced = self.reduced
        edges = np.flatnonzero(self.checked[reduced.edges] & self.carries)
        shares = np.tile(ALONG_EDGES, len(edges))
        edges = edges.repeat(len(ALONG_EDGES))
        ends = reduced.pattern.nodes[reduced.pattern.edges[reduced.edges[edges]]] * self.shell.reach
        between = ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])
        nodes = np.arange(len(reduced.nodes))
        return (
            np.append(nodes, reduced.ends[edges, 0]),
            np.append(nodes, reduced.ends[edges, 1]),
            np.append(np.zeros(len(nodes)), shares),
            Gauge(self.shell, np.concatenate([self.plan, between])),
        )

    @lazy
    def pushes(self) -> Floats:
        """The force on one node of each class, in x and in y, for a unit q in each class."""
        return np.asarray(
            self.reduced.pushes * (np.array(self.shell.reach)[:, None] / self.shell.size)
        )

    @lazy
    def springings(self) -> tuple[Ints, Floats, Floats, Floats]:
        """Each joint's node, its outward force as a row on q and a load, and its figures."""
        supports = np.flatnonzero(self.reduced.supports)
        which, ways, joints = self.shell.springings(self.plan[supports])
        nodes = supports[which.astype(np.intp)]
        rows = np.einsum("ij,ijk->ik", ways, self.pushes[nodes])
        loads = (ways * self.loads[self.reduced.nodes[nodes], :2]).sum(axis=1) / self.whole_load
        return nodes, rows, loads, joints

    @lazy
    def hooped(self) -> tuple[Ints, Floats, Floats]:
        """The nodes that a hoop holds, each twice; which way each may stray; and how far."""
        rows = [
            (node, way, way * hoop.height + hoop.play)
            for hoop in self.hoops
            for node in np.unique(self.reduced.ends[hoop.edges[self.reduced.edges]])
            for way in (1.0, -1.0)
        ]
        nodes, ways, limits = np.array(rows).reshape(-1, 3).T
        return nodes.astype(np.intp), ways, limits

    @lazy
    def least_densities(self) -> Floats:
        """The least q of each class of edge: 0, unless a hoop lets it pull."""
        pattern = self.reduced.pattern
        least = np.zeros(len(pattern.edges))
        for hoop in self.hoops:
            first, second = pattern.nodes[pattern.edges[hoop.edges].T] * self.shell.reach
            lengths = np.hypot(*(second - first).T) / self.shell.size
            least[hoop.edges] -= min(hoop.capacity / self.whole_load, 10.0) / lengths
        return np.asarray(least[self.reduced.edges])

    @lazy
    def bounds(self) -> Floats:
        """Rows on (x, 1) that must not be positive: no edge pulls, and no support is below 0."""
        states = self.reduced.states[self.carries]
        supports = int(self.reduced.supports.sum())
        rows = np.zeros((len(states) + supports, states.shape[1] + supports + 1))
        rows[: len(states), : states.shape[1]] = -states
        rows[: len(states), -1] = (self.least_densities - self.balancing)[self.carries]
        rows[len(states) :, states.shape[1] : -1] = -np.eye(supports)
        return rows

    def at(self, x: Floats) -> "Heights":
        return Heights(self, x)


class Heights:
    """The network for one set of unknowns."""

    def __init__(self, setting: Setting, x: Floats) -> None:
        self.setting = setting
        self.x = x
        reduced = setting.reduced
        count = reduced.states.shape[1]
        self.q = setting.balancing + reduced.states @ x[:count]
        held = reduced.supports
        first, second = reduced.ends.T
        size = len(held)
        joining = np.bincount(first * size + second, self.q * reduced.edge_counts, size * size)
        joining = joining.reshape(size, size)
        self._stiffness = -(joining + joining.T)
        self._stiffness.flat[:: size + 1] -= self._stiffness.sum(axis=1)
        free = self._stiffness[~held]
        # A node whose edges all go slack flies off, rather than make the matrix singular.
        self._free = free[:, ~held] + 1e-13 * np.eye(len(free))
        self.z = np.empty(size)
        self.z[held] = x[count:]
        loads = setting.weights[~held] - free[:, held] @ x[count:]
        self.z[~held] = np.linalg.solve(self._free, loads)
        self._measure()

    def _measure(self) -> None:
        setting = self.setting
        shell = setting.shell
        first, second, shares, gauge = setting.points
        heights = self.z * shell.size
        in_web, self._rising = gauge.needs(
            heights[first] + shares * (heights[second] - heights[first])
        )
        nodes, rows, loads, joints = setting.springings
        down = setting.weights[nodes] - self._stiffness[nodes] @ self.z
        down /= setting.reduced.node_counts[nodes]
        at_joints, self._turning = crossings(
            shell, joints, heights[nodes], rows @ self.q + loads, down
        )
        hooped, ways, limits = setting.hooped
        at_hoops = 1 + (ways * heights[hooped] - limits) / (shell.thickness / 2)
        self.needs = np.concatenate([in_web, at_joints, at_hoops])

    @lazy
    def _derivatives(self) -> tuple[Floats, Floats]:
        """How the heights change with x, and how the force on each class of node does."""
        reduced = self.setting.reduced
        held = reduced.supports
        count = reduced.states.shape[1]
        rises = (reduced.incidence @ self.z) * reduced.edge_counts
        direct = np.hstack(
            [reduced.incidence.T @ (rises[:, None] * reduced.states), self._stiffness[:, held]]
        )
        of_heights = np.zeros(direct.shape)
        of_heights[held, count:] = np.eye(len(self.x) - count)
        of_heights[~held] = -np.linalg.solve(self._free, direct[~held])
        return of_heights, direct

    @lazy
    def _other_slopes(self) -> Floats:
        """The gradients of the needs at the springings and at the hoops."""
        setting = self.setting
        of_heights, direct = self._derivatives
        states = setting.reduced.states
        free = ~setting.reduced.supports
        nodes, rows, _, _ = setting.springings
        outward = np.zeros((len(nodes), len(self.x)))
        outward[:, : states.shape[1]] = rows @ states
        down = -(direct[nodes] + self._stiffness[nodes][:, free] @ of_heights[free])
        down /= setting.reduced.node_counts[nodes, None]
        each = np.tile(np.array([of_heights[nodes] * setting.shell.size, outward, down]), (1, 2, 1))
        hooped, ways, _ = setting.hooped
        at_hoops = (
            ways[:, None] * of_heights[hooped] * 2 * setting.shell.size / setting.shell.thickness
        )
        return np.concatenate([(self._turning[..., None] * each).sum(axis=0), at_hoops])

    def slopes(self, rows: Ints) -> Floats:
        first, second, shares, _ = self.setting.points
        of_heights = self._derivatives[0]
        in_web = rows < len(self._rising)
        found = np.empty((len(rows), len(self.x)))
        points = rows[in_web] % len(first)
        share = shares[points, None]
        moves = (1 - share) * of_heights[first[points]] + share * of_heights[second[points]]
        found[in_web] = moves * (self._rising[rows[in_web], None] * self.setting.shell.size)
        if not in_web.all():
            found[~in_web] = self._other_slopes[rows[~in_web] - len(self._rising)]
        return found

    def changes(self, step: Floats) -> Floats:
        first, second, shares, _ = self.setting.points
        nodes = self._derivatives[0] @ step * self.setting.shell.size
        moves = nodes[first] + shares * (nodes[second] - nodes[first])
        in_web = (self._rising.reshape(2, -1) * moves).ravel()
        if len(in_web) == len(self.needs):
            return in_web
        return np.append(in_web, self._other_slopes @ step)

    @lazy
    def metric(self) -> Floats:
        """A step is long if it changes a density by as much as its nodes have, or a height much."""
        reduced = self.setting.reduced
        count = reduced.states.shape[1]
        at_nodes = np.bincount(reduced.ends.ravel(), np.abs(self.q).repeat(2))
        usual = at_nodes[reduced.ends].min(axis=1) + 1e-3 * np.abs(self.q).mean()
        relative = reduced.states / usual[:, None]
        metric = np.eye(len(self.x)) / max(len(self.x) - count, 1)
        metric[:count, :count] = relative.T @ relative / self.setting.carries.sum()
        return metric * (self.setting.shell.size / self.setting.shell.thickness)
