"""The heights of a network as a function of its unknowns, with their needs and their slopes.

The unknowns x are the amounts a of the states of stress, and then the heights of the supports. The
force densities are q = q₀ + B·a. The free nodes' heights z solve Σ q·(zᵢ − zⱼ) = wᵢ, for the
weights w.
"""

import numpy as np

from statics.base.geometry import Floats, Ints
from statics.base.lazy import lazy
from statics.mechanics.vaults.gauge import crossings
from statics.mechanics.vaults.setting import Setting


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

    @property
    def metric(self) -> Floats:
        return self._metric

    @lazy
    def _metric(self) -> Floats:
        """A step is long if it changes a density by as much as its nodes have, or a height much."""
        reduced = self.setting.reduced
        count = reduced.states.shape[1]
        at_nodes = np.bincount(reduced.ends.ravel(), np.abs(self.q).repeat(2))
        usual = at_nodes[reduced.ends].min(axis=1) + 1e-3 * np.abs(self.q).mean()
        relative = reduced.states / usual[:, None]
        metric = np.eye(len(self.x)) / max(len(self.x) - count, 1)
        metric[:count, :count] = relative.T @ relative / self.setting.carries.sum()
        return metric * (self.setting.shell.size / self.setting.shell.thickness)
