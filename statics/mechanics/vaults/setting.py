"""A pattern laid in a shell under its loads, with one node and one edge for each class.

Its forces are in units of the whole load, and its lengths in units of the shell's size.
"""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.mechanics.vaults.gauge import ALONG_EDGES, Gauge, Hoop
from statics.mechanics.vaults.shell import Shell
from statics.mechanics.vaults.symmetry import Reduced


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
