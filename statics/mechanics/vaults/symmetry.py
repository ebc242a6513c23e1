"""Merges the nodes and edges that symmetry makes alike, and finds a pattern's states of stress.

An edge's force density q is its force over its length, with compression positive. A free node i is
in equilibrium on plan if Σ q·(xᵢ − xⱼ) + pᵢ = 0, and likewise in y, for a load p. The q that do
that with no load are the states of stress. Stretching the plan leaves them as they are.
"""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.mechanics.vaults.patterns import Pattern
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.quadratic import minimise_quadratic


class Symmetry(NamedTuple):
    """What maps a vault with its loads onto itself."""

    left_to_right: bool = False
    front_to_back: bool = False
    # Whether every turn of its pattern does.
    turning: bool = False


def _maps(symmetry: Symmetry, turns: int) -> list[Floats]:
    cos, sin = math.cos(2 * math.pi / turns), math.sin(2 * math.pi / turns)
    each = [[-1.0, 0.0], [0.0, 1.0]], [[1.0, 0.0], [0.0, -1.0]], [[cos, sin], [-sin, cos]]
    return [np.array(matrix) for matrix, holds in zip(each, symmetry, strict=True) if holds]


def _images(points: Floats, matrix: Floats) -> Ints:
    """The place among the points of each one's image."""
    # No two points of a pattern lie equally far along so odd a direction.
    way = np.array([1.0, math.e / math.pi])
    images = np.empty(len(points), dtype=np.intp)
    images[(points @ matrix @ way).argsort()] = (points @ way).argsort()
    return images


def _orbits(points: Floats, maps: list[Floats]) -> tuple[Ints, Ints]:
    """The first point of each class that the maps join, and the class of each point."""
    images = [_images(points, matrix) for matrix in maps]
    first = np.arange(len(points))
    while True:
        least = functools.reduce(np.minimum, (first[each] for each in images), first)
        if np.array_equal(least, first):
            return np.unique(first, return_inverse=True)
        first = least


@dataclass(frozen=True, eq=False)
class Reduced:
    """A pattern with one node and one edge for each class of them."""

    pattern: Pattern
    # One node and one edge of each class, and the class of each node and each edge.
    nodes: Ints
    edges: Ints
    node_class: Ints
    edge_class: Ints

    @lazy
    def supports(self) -> Flags:
        return self.pattern.supports[self.nodes]

    @lazy
    def ends(self) -> Ints:
        """The classes of the two nodes of each class of edge."""
        return self.node_class[self.pattern.edges[self.edges]]

    @lazy
    def edge_counts(self) -> Ints:
        return np.bincount(self.edge_class)

    @lazy
    def node_counts(self) -> Ints:
        return np.bincount(self.node_class)

    @lazy
    def incidence(self) -> Floats:
        """The matrix that takes the heights of nodes to the rise of each edge."""
        matrix = np.zeros((len(self.edges), len(self.nodes)))
        rows = np.arange(len(self.edges))
        matrix[rows, self.ends[:, 1]] += 1
        matrix[rows, self.ends[:, 0]] -= 1
        return matrix

    @lazy
    def pushes(self) -> Floats:
        """The force on one node of each class, in x and in y, for a unit q in each class."""
        pattern = self.pattern
        matrix = np.zeros((len(self.nodes), 2, len(self.edges)))
        for node, other in (pattern.edges.T, pattern.edges.T[::-1]):
            own = self.nodes[self.node_class[node]] == node
            away = pattern.nodes[node[own]] - pattern.nodes[other[own]]
            places = self.node_class[node[own], None], np.arange(2), self.edge_class[own, None]
            np.add.at(matrix, places, away)
        return matrix

    @lazy
    def _equations(self) -> Floats:
        return self.pushes[~self.supports].reshape(-1, len(self.edges))

    def _states_of(self, taut: Flags) -> Floats:
        """Orthonormal columns that span the states of stress of some of the edges."""
        _, sizes, right = np.linalg.svd(self._equations[:, taut])
        rank = int((sizes > 1e-9 * sizes[0]).sum())
        states = np.zeros((len(taut), len(right) - rank))
        states[taut] = right[rank:].T
        states[np.abs(states).max(axis=1) < 1e-9] = 0.0
        return states

    @lazy
    def can_press(self) -> Flags:
        """True for each class of edge that has a force in some state in which none pulls."""
        states = self._states_of(~self.pattern.slack[self.edges])
        rows = states[states.any(axis=1)]
        count, size = rows.shape
        # The further unknowns are s, with 0 ≤ s ≤ 1 and s ≤ q, and their sum is made greatest.
        limits = np.zeros((3, count, size + count + 1))
        limits[:, :, size:-1] = np.eye(count) * np.array([1.0, 1.0, -1.0])[:, None, None]
        limits[0, :, :size] = -rows
        limits[1, :, -1] = -1.0
        with Programme() as programme:
            programme.set_limits(limits.reshape(3 * count, -1), bound=1e6)
            x = programme.minimise(np.append(np.zeros(size), -np.ones(count + 1)))
        if isinstance(x, NoOptimum):
            raise logged_failure("the solver found no state of stress in a network")
        return np.asarray(states @ x[:size] > 0.5)

    @lazy
    def states(self) -> Floats:
        """Orthonormal columns of q that span the states of stress that masonry could have."""
        return self._states_of(self.can_press)

    @lazy
    def all_pressed(self) -> Floats:
        """The amounts of the states that give 1 or more in each edge that can press."""
        lengths = np.hypot(*np.diff(self.pattern.nodes[self.pattern.edges[self.edges]], axis=1).T)
        forces = (self.states * lengths.T)[self.can_press]
        count = forces.shape[1]
        limits = np.column_stack([-forces, np.ones(len(forces))])
        origin = np.append(np.zeros(count), 1.0)
        found = minimise_quadratic(forces.T @ forces, np.zeros(count), limits, origin, 1e-6)
        if found is None:
            raise logged_failure("the solver found no state of stress in a network")
        return found[:-1]

    @lazy
    def _inverse(self) -> Floats:
        return np.asarray(np.linalg.pinv(self._equations * self.can_press, rcond=1e-9))

    def balancing(self, loads: Floats) -> Floats | None:
        """Some q that balances level loads on the nodes; None if the pattern has none."""
        wanted = -loads[self.nodes[~self.supports]].ravel()
        if not wanted.any():
            return np.zeros(len(self.edges))
        q = self._inverse @ wanted
        left_over = np.abs(self._equations @ q - wanted).max()
        return q if left_over <= 1e-8 * np.abs(wanted).max() else None


@functools.lru_cache(maxsize=32)
def reduced(pattern: Pattern, symmetry: Symmetry) -> Reduced:
    maps = _maps(symmetry, pattern.turns)
    nodes, node_class = _orbits(pattern.nodes, maps)
    edges, edge_class = _orbits(pattern.nodes[pattern.edges].mean(axis=1), maps)
    return Reduced(pattern, nodes, edges, node_class, edge_class)
