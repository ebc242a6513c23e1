"""A thrust network, whole, in kN and m. It proves itself from its own nodes and forces."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.mechanics.vaults.heights import ALONG_EDGES, Gauge, Hoop, crossings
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
        """A dome's thrust all round. A vault's across the nave, as the mean of its two sides."""
        ways = thrust_ways(self.shell, self.support_places[:, :2])
        return float((ways * self.support_forces[:, :2]).sum())

    @lazy
    def _measured(self) -> tuple[Floats, Floats, Ints]:
        """The points that are checked, what each needs above and below, and the edge of each."""
        edges = np.flatnonzero(self.checked & (np.abs(self.forces) > self.noise))
        starts, ends = self.lines[edges].swapaxes(0, 1)
        between = starts + ALONG_EDGES[:, None, None] * (ends - starts)
        points = np.concatenate([self.nodes, *between])
        needs, _ = Gauge(self.shell, points[:, :2]).needs(points[:, 2])
        on = np.append(np.full(len(self.nodes), -1), np.tile(edges, len(ALONG_EDGES)))
        return points, needs.reshape(2, -1), on

    @lazy
    def _at_springings(self) -> tuple[Floats, Floats]:
        """Where the springings' joints lie, and what the reactions need of them."""
        which, ways, joints = self.shell.springings(self.support_places[:, :2])
        places = self.support_places[which.astype(np.intp)]
        forces = self.support_forces[which.astype(np.intp)]
        outward = (ways * forces[:, :2]).sum(axis=1)
        needs, _ = crossings(self.shell, joints, places[:, 2], outward, -forces[:, 2])
        return np.column_stack([places[:, :2], joints[0]]), needs.reshape(2, -1)

    @lazy
    def need(self) -> float:
        """The share of its thickness that the web needs. It is infinite if the state is false."""
        if not self.is_sound:
            return np.inf
        needs = self._measured[1].max(), self._at_springings[1].max(initial=0.0)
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
            and self.support_forces[:, 2].max() <= self.noise
        )

    @lazy
    def contacts(self) -> tuple[Floats, Floats]:
        """Where it touches the extrados, and where the intrados, of a web that just holds it.

        The masonry would crack on the opposite face.
        """
        points = np.concatenate([self._measured[0], self._at_springings[0]])
        needs = np.hstack([self._measured[1], self._at_springings[1]])
        above, below = needs >= _TOUCHING * needs.max()
        return points[above], points[below]


def thrust_ways(shell: Shell, places: Floats) -> Floats:
    """The direction and the share in which the force on each support counts towards the thrust."""
    if shell.form == "dome":
        return np.asarray(places / np.hypot(*places.T)[:, None])
    is_on_side = np.abs(places[:, 0]) > shell.reach[0] * 0.999
    return np.outer(np.sign(places[:, 0]) * is_on_side, (0.5, 0.0))
