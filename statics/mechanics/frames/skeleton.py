"""A pin-jointed frame: its stability by the rank of its equilibrium matrix, and its forces."""

from dataclasses import dataclass

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.solvers.programme import NoOptimum, Programme, quadratic

# A singular value below this counts as nil. Its inverse is the force that a unit load can cause.
SINGULAR, SHAKY = 1e-7, 2e-3


@dataclass(frozen=True, eq=False)
class Forces:
    bars: Floats  # tension is positive
    reactions: Floats  # on each node, from its support


@dataclass(frozen=True, eq=False)
class Skeleton:
    names: tuple[str, ...]
    nodes: Floats  # (nodes, 2 or 3); the last axis is up
    bars: Ints
    # Each restraint holds one node in one direction.
    held: Ints
    ways: Floats
    stiffness: Floats  # EA of each bar, on any common scale
    pulls_only: Flags

    @lazy
    def lines(self) -> Floats:
        return self.nodes[self.bars]

    @lazy
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.lines[:, 1] - self.lines[:, 0], axis=1))

    @lazy
    def labels(self) -> list[str]:
        return [f"{self.names[first]}-{self.names[last]}" for first, last in self.bars.tolist()]

    @lazy
    def matrix(self) -> Floats:
        """From bar forces, and then reactions, to the force on each node."""
        count, way = len(self.bars), (self.lines[:, 1] - self.lines[:, 0]) / self.lengths[:, None]
        matrix = np.zeros((*self.nodes.shape, count + len(self.held)))
        matrix[self.bars[:, 0], :, np.arange(count)] = way
        matrix[self.bars[:, 1], :, np.arange(count)] = -way
        matrix[self.held, :, count + np.arange(len(self.held))] = self.ways
        return matrix.reshape(self.nodes.size, -1)

    @lazy
    def _factors(self) -> tuple[Floats, Floats, Floats]:
        try:
            left, values, right = np.linalg.svd(self.matrix)
        except np.linalg.LinAlgError:
            raise SolverError("the rank of the frame's matrix could not be found") from None
        return left, values[values > SINGULAR], right

    @property
    def solved(self) -> bool:
        return "_factors" in self.__dict__

    @property
    def mechanisms(self) -> int:
        return int(self.nodes.size - len(self._factors[1]))

    @property
    def redundants(self) -> int:
        return int(self.matrix.shape[1] - len(self._factors[1]))

    @property
    def shakiness(self) -> float | None:
        """If it is nearly a mechanism: about how many times a load its forces can be."""
        least = float(self._factors[1].min(initial=1.0))
        return 1 / least if least < SHAKY and not self.mechanisms else None

    @lazy
    def motion(self) -> Floats:
        """How the nodes move in a mechanism, or in what is nearest to one. The greatest is 1."""
        motion = self._factors[0][:, -1].reshape(self.nodes.shape)
        return np.asarray(motion / np.linalg.norm(motion, axis=1).max())

    def elastic(self, loads: Floats) -> Forces:
        """With every bar free to push. In a mechanism, what no force can hold is left out."""
        return self._forces(self._elastic(loads))

    def _elastic(self, loads: Floats) -> Floats:
        left, values, right = self._factors
        found = right[: len(values)].T @ (left[:, : len(values)].T @ -loads.ravel() / values)
        if self.redundants:  # the force method: the self-stress that makes strain energy least
            states = right[len(values) :]
            found -= states.T @ np.linalg.solve(
                self._curvature, states @ (self._flexibility * found)
            )
        return np.asarray(found)

    @lazy
    def _flexibility(self) -> Floats:
        own = self.lengths / self.stiffness
        return np.append(own / own.max(), np.zeros(len(self.held)))

    @lazy
    def _curvature(self) -> Floats:
        states = self._factors[2][len(self._factors[1]) :]
        return np.asarray(states * self._flexibility @ states.T)

    def solve(self, loads: Floats) -> Forces | None:
        """None if it is a mechanism, or becomes one as its ties go slack."""
        if self.mechanisms:
            return None
        found, ties = self._elastic(loads), np.flatnonzero(self.pulls_only)
        size = max(float(np.abs(found).max(initial=0.0)), 1e-300)
        if found[ties].min(initial=0.0) > -1e-9 * size:
            return self._forces(found)
        if not self.redundants:
            return None
        states = self._factors[2][len(self._factors[1]) :]
        limits, nil = -np.column_stack([states.T[ties], found[ties] / size]), np.zeros(len(states))
        more = quadratic(
            self._curvature / np.abs(self._curvature).max(), nil, limits, np.append(nil, 1.0), 1e-8
        )
        if more is not None:
            return self._forces(found + size * states.T @ more[:-1])
        with Programme() as programme:
            programme.limit(limits)
            if programme.least(np.append(nil, 0.0)) is NoOptimum.INFEASIBLE:
                return None
        raise SolverError("the forces in the frame's ties did not settle")

    def _forces(self, found: Floats) -> Forces:
        found = np.where(np.abs(found) > 2e-8 * np.abs(found).max(initial=0.0), found, 0.0)
        reactions = np.zeros(self.nodes.shape)
        np.add.at(reactions, self.held, found[len(self.bars) :, None] * self.ways)
        return Forces(found[: len(self.bars)], reactions)
