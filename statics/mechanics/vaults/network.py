"""A thrust network, whole, in kN and m. It proves itself from its own nodes and forces."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.mechanics.vaults.gauge import ALONG_EDGES, Gauge, Hoop, crossings
from statics.mechanics.vaults.patterns import Pattern
from statics.mechanics.vaults.shell import Shell

# Forces up to this share of the whole load count as none.
NOISE = 1e-6
# A network fits if it needs no more than the thickness and this share of it.
TOLERANCE = 1e-4
# A point touches a face if it needs this much of what the worst point needs.
_TOUCHING = 0.985


@dataclass(frozen=True, eq=False)
class Network:
    shell: Shell
    pattern: Pattern
    # The place of each node and the load on it: x, y and z.
    nodes: Floats
    loads: Floats
    # Each edge's force over its length, with compression positive.
    densities: Floats
    # The edges that are checked between their ends.
    checked: Flags
    hoops: tuple[Hoop, ...] = ()

    @lazy
    def weight(self) -> float:
        return float(-self.loads[:, 2].sum())

    @lazy
    def lines(self) -> Floats:
        return self.nodes[self.pattern.edges]

    @lazy
    def vectors(self) -> Floats:
        """The force with which each edge pushes its second node."""
        return np.asarray(self.densities[:, None] * (self.lines[:, 1] - self.lines[:, 0]))

    @lazy
    def forces(self) -> Floats:
        """Each edge's compression."""
        return np.asarray(np.sign(self.densities) * np.linalg.norm(self.vectors, axis=1))

    @lazy
    def noise(self) -> float:
        return NOISE * float(np.abs(self.loads[:, 2]).sum())

    @lazy
    def resultants(self) -> Floats:
        """The sum of the forces on each node. At a support it is the force on what lies beneath."""
        first, second = self.pattern.edges.T
        count = len(self.nodes)
        sums = [
            np.bincount(second, v, count) - np.bincount(first, v, count) for v in self.vectors.T
        ]
        return np.asarray(self.loads + np.array(sums).T)

    @property
    def support_places(self) -> Floats:
        return self.nodes[self.pattern.supports]

    @property
    def support_forces(self) -> Floats:
        """The force that the network exerts on each support."""
        return self.resultants[self.pattern.supports]

    @lazy
    def thrust(self) -> float:
        """That of a dome all round, or else the mean of that on the section's two sides."""
        places = self.support_places[:, :2]
        ways = thrust_ways(self.shell, places)
        if self.shell.form == "cloister":
            ways = ways * (0.5, 0.0)
        return float((ways * self.support_forces[:, :2]).sum())

    @lazy
    def _measured(self) -> tuple[Floats, Ints]:
        """What the nodes and the points along edges need above and below, and those edges."""
        edges = np.flatnonzero(self.checked & (np.abs(self.forces) > self.noise))
        starts, ends = self.lines[edges].swapaxes(0, 1)
        between = starts + ALONG_EDGES[:, None, None] * (ends - starts)
        points = np.concatenate([self.nodes, *between])
        needs, _ = Gauge(self.shell, points[:, :2]).needs(points[:, 2])
        return needs.reshape(2, -1), edges

    @lazy
    def _at_springings(self) -> tuple[Ints, Floats]:
        """The node over each joint of the springing, and what its reaction needs there."""
        which, ways, joints = self.shell.springings(self.support_places[:, :2])
        places = self.support_places[which.astype(np.intp)]
        forces = self.support_forces[which.astype(np.intp)]
        outward = (ways * forces[:, :2]).sum(axis=1)
        needs, _ = crossings(self.shell, joints, places[:, 2], outward, -forces[:, 2])
        return np.flatnonzero(self.pattern.supports)[which.astype(np.intp)], needs.reshape(2, -1)

    @property
    def to_springings(self) -> Floats:
        """The line of each force from its support down to the level of the joint beneath it."""
        level = self.shell.profile.face(0.0)[-1, 1]
        places, forces = self.support_places, self.support_forces
        drop = np.maximum(places[:, 2] - level, 0.0) / np.maximum(-forces[:, 2], self.noise)
        ends = places + forces * drop[:, None]
        # One that enters the backing would run on into the wall.
        is_shown = places[:, 2] > self.shell.backing
        return np.stack([places, ends], axis=1)[is_shown]

    @lazy
    def need(self) -> float:
        """The share of its thickness that the web needs. It is infinite if the state is false."""
        if not self.is_sound:
            return np.inf
        needs = self._measured[0].max(), self._at_springings[1].max(initial=0.0)
        at_hoops = (
            1 + (np.abs(self.lines[hoop.edges, :, 2] - hoop.height).max() - hoop.play) / self._half
            for hoop in self.hoops
        )
        return float(max(*needs, *at_hoops))

    @property
    def _half(self) -> float:
        return self.shell.thickness / 2

    @property
    def fits(self) -> bool:
        return self.need <= 1 + TOLERANCE

    @property
    def is_sound(self) -> bool:
        """Whether every free node is in equilibrium, and nothing pulls but iron."""
        if not np.isfinite(self.nodes).all():
            return False
        pull = np.zeros(len(self.forces))
        for hoop in self.hoops:
            pull[hoop.edges] += hoop.capacity * (1 + TOLERANCE)
        level = np.sign(self.densities) * np.hypot(*self.vectors[:, :2].T)
        return bool(
            np.abs(self.resultants[~self.pattern.supports]).max() <= self.noise
            and (np.where(pull > 0, level, self.forces) >= -pull - self.noise).all()
            and self.support_places[:, 2].min() >= -NOISE * self.shell.size
        )

    @lazy
    def _by_edge(self) -> Floats:
        """The most that each checked edge needs between its ends, above and below."""
        needs, edges = self._measured
        between = needs[:, len(self.nodes) :].reshape(2, len(ALONG_EDGES), len(edges))
        return np.asarray(between.max(axis=1))

    @property
    def strays(self) -> Ints:
        """The edges with a force that leave the masonry."""
        needs, edges = self._measured
        at_ends = needs[:, : len(self.nodes)].max(axis=0)[self.pattern.edges[edges]].max(axis=1)
        return np.asarray(edges[np.maximum(self._by_edge.max(axis=0), at_ends) > 1 + TOLERANCE])

    @lazy
    def contacts(self) -> tuple[Flags, Flags]:
        """The nodes at or beside which it touches the extrados, and those at the intrados.

        That is of a web that just holds it. The masonry would crack on the opposite face.
        """
        needs, edges = self._measured
        at_nodes = needs[:, : len(self.nodes)].copy()
        supports, at_springings = self._at_springings
        for side, own in enumerate(at_nodes):
            ends = self.pattern.edges[edges]
            nearer = np.where(own[ends[:, 0]] >= own[ends[:, 1]] - 1e-9, *ends.T)
            np.maximum.at(own, nearer, self._by_edge[side])
            np.maximum.at(own, supports, at_springings[side])
        above, below = at_nodes >= _TOUCHING * max(at_nodes.max(), 1e-9)
        return above, below


def thrust_ways(shell: Shell, places: Floats) -> Floats:
    """The direction and the share in which the force on each support counts in a search.

    A cloister vault's counts all round, lest two walls be eased at the cost of the other two.
    """
    if shell.form == "dome":
        return np.asarray(places / np.hypot(*places.T)[:, None])
    if shell.form == "cloister":
        return np.asarray(np.sign(places) * (np.abs(places) > 0.999 * np.array(shell.reach)))
    return np.outer(np.sign(places[:, 0]), (0.5, 0.0))
