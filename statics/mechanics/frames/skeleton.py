"""A pin-jointed frame: its stability by the rank of its equilibrium matrix, and its forces.

The nodes are in equilibrium when A·t + p = 0, where A is the equilibrium matrix, t lists the bar
forces and then the reactions, and p lists the loads. If A has rank r, the frame has (rows − r)
mechanisms and (columns − r) redundants.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.quadratic import minimise_quadratic

# The inverse of a singular value is about the force that a unit load can cause.
# One below SINGULAR counts as zero, and one below SHAKY makes the frame nearly a mechanism.
SINGULAR = 1e-7
SHAKY = 2e-3
# A matrix with no singular value below this is inverted without them, which is many times quicker.
FIRM = 1e-4


@dataclass(frozen=True, eq=False)
class Forces:
    """The forces in a frame, in the unit of its loads."""

    bars: Floats  # Tension is positive.
    reactions: Floats  # The force on each node from its support.


class _Inverse(NamedTuple):
    """What solves an equilibrium matrix A."""

    # The pseudo-inverse A⁺.
    matrix: Floats
    # The matrix S whose orthonormal rows are the sets of forces that balance with no load.
    self_stresses: Floats
    # No singular value that counts is less than this.
    floor: float

    @property
    def rank(self) -> int:
        return len(self.matrix) - len(self.self_stresses)


def _firm_inverse(matrix: Floats) -> _Inverse | None:
    """The inverse by Aᵀ = Q·R, if that shows the frame to be far from a mechanism.

    No singular value is less than 1 / ‖A⁺‖, in Frobenius's norm.
    """
    rows, columns = matrix.shape
    if rows > columns:
        return None
    self_stresses = matrix[:0]
    try:
        if rows == columns:
            inverse = np.asarray(np.linalg.inv(matrix), dtype=float)
        else:
            basis, triangle = np.linalg.qr(matrix.T, mode="complete")
            inverse = np.linalg.solve(triangle[:rows], basis[:, :rows].T).T
            self_stresses = basis[:, rows:].T
    except np.linalg.LinAlgError:
        return None
    norm = math.sqrt(np.vdot(inverse, inverse))
    return _Inverse(inverse, self_stresses, 1 / norm) if norm < 1 / FIRM else None


@dataclass(frozen=True, eq=False)
class Skeleton:
    """The nodes, bars and restraints of a frame in two or three dimensions."""

    names: tuple[str, ...]  # The name of each node.
    nodes: Floats  # Shape (nodes, 2 or 3), in m. The last coordinate is up.
    bars: Ints  # The two nodes of each bar.
    # Restraint i holds the node held[i] along the unit vector ways[i].
    held: Ints
    ways: Floats
    stiffness: Floats  # EA of each bar, on any common scale.
    pulls_only: Flags  # True for each tie, which goes slack rather than push.

    @lazy
    def lines(self) -> Floats:
        """The two ends of each bar."""
        return self.nodes[self.bars]

    @lazy
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.lines[:, 1] - self.lines[:, 0], axis=1))

    @lazy
    def size(self) -> float:
        """The longest side of the box round it, in m."""
        return float(max(max(axis) - min(axis) for axis in self.nodes.T.tolist()))

    @lazy
    def labels(self) -> list[str]:
        return [f"{self.names[first]}-{self.names[last]}" for first, last in self.bars.tolist()]

    @lazy
    def matrix(self) -> Floats:
        """The equilibrium matrix A, from bar forces and reactions to the force on each node."""
        count = len(self.bars)
        directions = (self.lines[:, 1] - self.lines[:, 0]) / self.lengths[:, None]
        matrix = np.zeros((*self.nodes.shape, count + len(self.held)))
        matrix[self.bars[:, 0], :, np.arange(count)] = directions
        matrix[self.bars[:, 1], :, np.arange(count)] = -directions
        matrix[self.held, :, count + np.arange(len(self.held))] = self.ways
        return matrix.reshape(self.nodes.size, -1)

    @lazy
    def _svd(self) -> tuple[Floats, Floats, Floats]:
        """U, Σ and Vᵀ, where A = U·Σ·Vᵀ. Σ has only the values above SINGULAR."""
        try:
            left, values, right = np.linalg.svd(self.matrix)
        except np.linalg.LinAlgError:
            raise logged_failure("the rank of the frame's matrix could not be found") from None
        return left, values[values > SINGULAR], right

    @lazy
    def _inverse(self) -> _Inverse:
        if (firm := _firm_inverse(self.matrix)) is not None:
            return firm
        left, values, right = self._svd
        rank = len(values)
        inverse = right[:rank].T / values @ left[:, :rank].T
        return _Inverse(inverse, right[rank:], float(values.min(initial=1.0)))

    @lazy
    def mechanisms(self) -> int:
        """The number of independent ways in which it can move with no bar changing length."""
        return int(self.nodes.size - self._inverse.rank)

    @lazy
    def redundants(self) -> int:
        """The degree to which it is statically indeterminate."""
        return int(self.matrix.shape[1] - self._inverse.rank)

    @property
    def shakiness(self) -> float | None:
        """About how many times a load its forces can be, or None unless it is nearly a mechanism.

        It is 1 / σ, where σ is the least singular value. A true mechanism gives None.
        """
        if self.mechanisms or self._inverse.floor >= SHAKY:
            return None
        _, values, _ = self._svd
        least = float(values.min(initial=1.0))
        return 1 / least if least < SHAKY else None

    @lazy
    def motion(self) -> Floats:
        """The movement of each node in a mechanism, or the nearest to one. The greatest is 1."""
        left, _, _ = self._svd
        motion = left[:, -1].reshape(self.nodes.shape)
        return np.asarray(motion / np.linalg.norm(motion, axis=1).max())

    def elastic(self, loads: Floats) -> Forces:
        """Return the forces under a load on each node, with even the ties free to push.

        In a mechanism, the share of the loads that no forces can balance is left out.
        """
        return self._as_forces(self._elastic(loads))

    def _elastic(self, loads: Floats) -> Floats:
        """Return t by the force method.

        t₀ = −A⁺·p balances the loads. The self-stress Sᵀ·x that is added to it makes the
        strain energy tᵀ·F·t / 2 least, so (S·F·Sᵀ)·x = −S·F·t₀.
        """
        found = self._inverse.matrix @ -loads.ravel()
        if self.redundants:
            states = self._inverse.self_stresses
            misfits = states @ (self._flexibility * found)
            found -= states.T @ np.linalg.solve(self._redundant_flexibility, misfits)
        return np.asarray(found)

    @lazy
    def _flexibility(self) -> Floats:
        """The diagonal of F: L / EA for each bar, scaled to at most 1, and 0 for each restraint."""
        own = self.lengths / self.stiffness
        return np.append(own / own.max(), np.zeros(len(self.held)))

    @lazy
    def _redundant_flexibility(self) -> Floats:
        """The matrix S·F·Sᵀ, which is the curvature of the strain energy in the redundants."""
        states = self._inverse.self_stresses
        return np.asarray(states * self._flexibility @ states.T)

    def solve(self, loads: Floats) -> Forces | None:
        """Return the forces of least strain energy in which no tie pushes.

        The result is None if the frame is a mechanism, or becomes one as its ties go slack.
        Raises SolverError if the solver can show neither that nor the forces.
        """
        if self.mechanisms:
            return None
        found = self._elastic(loads)
        ties = self.pulls_only.nonzero()[0]
        if not len(ties):
            return self._as_forces(found)
        size = max(float(np.abs(found).max(initial=0.0)), 1e-300)
        if found[ties].min(initial=0.0) > -1e-9 * size:
            return self._as_forces(found)
        if not self.redundants:
            return None
        # Some tie would push, so more self-stress x is added, with t + Sᵀ·x ≥ 0 in every tie.
        states = self._inverse.self_stresses
        limits = -np.column_stack([states.T[ties], found[ties] / size])
        nil = np.zeros(len(states))
        curvature = self._redundant_flexibility / np.abs(self._redundant_flexibility).max()
        more = minimise_quadratic(curvature, nil, limits, np.append(nil, 1.0), 1e-8)
        if more is not None:
            return self._as_forces(found + size * states.T @ more[:-1])
        with Programme() as programme:
            programme.set_limits(limits)
            if programme.minimise(np.append(nil, 0.0)) is NoOptimum.INFEASIBLE:
                return None
        raise logged_failure("the forces in the frame's ties did not settle")

    def _as_forces(self, found: Floats) -> Forces:
        """Split t into bar forces and reactions, with rounding errors set to zero."""
        sizes = np.abs(found)
        found = np.where(sizes > 2e-8 * sizes.max(initial=0.0), found, 0.0)
        count = len(self.bars)
        reactions = self.matrix[:, count:] @ found[count:] + 0.0  # which turns -0.0 into 0.0
        return Forces(found[:count], reactions.reshape(self.nodes.shape))
