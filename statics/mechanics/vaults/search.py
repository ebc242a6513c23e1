"""Searches one pattern for the network that needs least thickness, or has least or most thrust."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.base.lazy import lazy
from statics.mechanics.vaults.gauge import Hoop
from statics.mechanics.vaults.heights import Heights
from statics.mechanics.vaults.network import TOLERANCE, Network, thrust_ways
from statics.mechanics.vaults.patterns import Pattern
from statics.mechanics.vaults.setting import Setting
from statics.mechanics.vaults.shell import Shell
from statics.mechanics.vaults.symmetry import Symmetry, reduced
from statics.solvers.quadratic import minimise_quadratic
from statics.solvers.sequential import Programme, descend

MOST_STEPS = 60
_WORK = 1500
_FITTED_SHARE = 0.96
# What a thrust of the whole load may cost, against needing twice the thickness.
_PRICE = 3.0
# A search that ends outside the web goes back towards its start, to these shares of the way.
_WAY_BACK = 1.0, 0.995, 0.98, 0.9, 0.7, 0.4, 0.0
# A search for the most thrust goes on in stages, each to at most so many times the last.
_GROWTH = 3.0
# Of networks that are equally safe, one of less thrust is preferred by so much.
_THRIFT = 2e-3
# A thrust of so many times the whole load is taken to have no bound.
BOUNDLESS = 10.0


@dataclass(frozen=True, eq=False)
class Search:
    """The networks on one pattern. Each search may begin at a network on the same pattern."""

    setting: Setting
    # For each support, the direction and the share in which its force counts as thrust.
    ways: Callable[[Shell, Floats], Floats] = thrust_ways

    @classmethod
    def of(
        cls,
        shell: Shell,
        pattern: Pattern,
        loads: Floats,
        symmetry: Symmetry,
        checked: Flags,
        hoops: tuple[Hoop, ...] = (),
    ) -> "Search | None":
        """None if no forces in the pattern can balance the loads on plan."""
        classes = reduced(pattern, symmetry)
        scale = shell.size / np.abs(loads[:, 2]).sum()
        balancing = classes.balancing(loads[:, :2] / shell.reach * scale)
        if balancing is None:
            return None
        return cls(Setting(shell, classes, loads, balancing, checked, hoops))

    def _at(self, x: Floats) -> Heights:
        return Heights(self.setting, x)

    def _within_bounds(self, curvature: Floats, slope: Floats, least: Floats) -> Floats | None:
        """The least of a quadratic, among the unknowns that exceed the bounds by `least`'s q."""
        bounds = self.setting.bounds.copy()
        bounds[:, -1] -= bounds[:, : len(least)] @ least
        origin = np.append(np.zeros(len(slope)), 1.0)
        found = minimise_quadratic(curvature, slope, bounds, origin, 1e-9)
        return None if found is None else found[:-1]

    @lazy
    def _fitted(self) -> Floats | None:
        """The unknowns that come nearest to holding the loads on the middle surface."""
        setting = self.setting
        classes = setting.reduced
        shell = setting.shell
        # No network is as steep as a round arch at its springing, so its rim is left out.
        middle = shell.height(setting.plan * _FITTED_SHARE) / shell.size
        free = ~classes.supports
        rises = (classes.incidence @ middle) * classes.edge_counts
        # Each node's error counts as a share of its load, lest the light ones be left to fly off.
        scale = np.abs(setting.weights[free]) + 0.05 * np.abs(setting.weights).mean()
        lifts = (classes.incidence.T * rises)[free] / scale[:, None]
        terms = lifts @ classes.states
        wanted = setting.weights[free] / scale - lifts @ setting.balancing
        count = terms.shape[1]
        curvature = np.eye(count + int(classes.supports.sum()))
        squares = terms.T @ terms
        curvature[:count, :count] = squares + 1e-6 * np.trace(squares) / count * np.eye(count)
        slope = -np.append(terms.T @ wanted, middle[classes.supports])
        # A fit could leave every edge at a node slack, so each is made to take a little.
        work = (classes.states @ classes.all_pressed * rises) @ (classes.incidence @ middle)
        held = np.abs(setting.weights) @ (middle - middle.min())
        return self._within_bounds(curvature, slope, 0.1 * held / work * classes.all_pressed)

    def _unknowns_near(self, network: Network) -> Floats | None:
        """The unknowns that are nearest to a network's, which may be of a slightly other shell."""
        setting = self.setting
        classes = setting.reduced
        size = network.shell.size
        q = network.densities[classes.edges] * size / np.abs(network.loads[:, 2]).sum()
        heights = network.nodes[classes.nodes[classes.supports], 2] / size
        x = np.append(classes.states.T @ (q - setting.balancing), heights)
        if (setting.bounds @ np.append(x, 1.0)).max() <= 1e-7:
            return x
        return self._within_bounds(np.eye(len(x)), -x, x[:0])

    def _network(self, heights: Heights) -> Network:
        setting = self.setting
        classes = setting.reduced
        shell = setting.shell
        pattern = classes.pattern
        nodes = np.column_stack(
            [pattern.nodes * shell.reach, heights.z[classes.node_class] * shell.size]
        )
        densities = heights.q[classes.edge_class] * setting.whole_load / shell.size
        return Network(
            shell, pattern, nodes, setting.loads, densities, setting.checked, setting.hoops
        )

    def _descend(
        self, programme: Programme[Heights], x: Floats, damping: float, steps: int
    ) -> Heights | None:
        try:
            with np.errstate(all="ignore"):
                return descend(programme, self._at(x), damping, steps)
        except np.linalg.LinAlgError:
            return None

    def safest(self, near: Network | None = None, steps: int = MOST_STEPS) -> Network | None:
        """The network that needs least thickness; None if no sound one is found."""
        x = self._fitted if near is None else self._unknowns_near(near)
        if x is None:
            return None
        setting = self.setting
        programme = Programme(self._at, setting.bounds, _THRIFT * self._thrust_row, 1.0, 0.0)
        found = self._descend(programme, x, 1.0 if near is None else 0.05, steps)
        network = None if found is None else self._network(found)
        return network if network is not None and np.isfinite(network.need) else None

    @lazy
    def _thrust_row(self) -> Floats:
        """How the thrust changes with the unknowns."""
        setting = self.setting
        pattern = setting.reduced.pattern
        plan = pattern.nodes * setting.shell.reach
        ways = np.zeros(plan.shape)
        ways[pattern.supports] = self.ways(setting.shell, plan[pattern.supports])
        first, second = pattern.edges.T
        of_edges = ((ways[second] - ways[first]) * (plan[second] - plan[first])).sum(axis=1)
        of_classes = np.bincount(setting.reduced.edge_class, of_edges) / setting.shell.size
        row = np.zeros(setting.bounds.shape[1] - 1)
        row[: setting.reduced.states.shape[1]] = of_classes @ setting.reduced.states
        return row

    def extreme(self, sign: float, near: Network, steps: int = MOST_STEPS) -> Network | None:
        """The network of least thrust, or with a `sign` of -1 of most; None if none fits."""
        x = self._unknowns_near(near)
        if x is None:
            return None
        # A step costs as the cube of the unknowns, and the last few gain little.
        steps = min(steps, max(_WORK // len(x), 8))
        best = None
        ceiling = 0.0
        while ceiling < 2 * BOUNDLESS:
            # With no ceiling near, a search for the most would leave the web too far to return.
            ceiling = min(_GROWTH * max(float(self._thrust_row @ x), 0.02), 2 * BOUNDLESS)
            if (found := self._extreme_below(ceiling, sign, x, steps)) is None:
                break
            x = best = found
            if sign > 0 or self._thrust_row @ x < 0.6 * ceiling:
                break
        network = None if best is None else self._network(self._at(best))
        return network if network is not None and network.fits else None

    def _extreme_below(self, ceiling: float, sign: float, x: Floats, steps: int) -> Floats | None:
        """The unknowns of least or most thrust up to a ceiling; None if none are found that fit."""
        bounds = np.vstack([self.setting.bounds, np.append(self._thrust_row, -ceiling)])
        cost = sign * self._thrust_row / max(abs(float(self._thrust_row @ x)), 0.02)
        best = None
        # If the thrust gains more by leaving the web than that costs, the price goes up.
        for price in (_PRICE, 30 * _PRICE):
            programme = Programme(self._at, bounds, cost, price, 1 - TOLERANCE)
            if (found := self._descend(programme, x, 0.3, steps)) is None:
                break
            for share in _WAY_BACK:
                within = x + share * (found.x - x)
                if self._at(within).needs.max() <= 1 + TOLERANCE:
                    x = best = within
                    break
            if best is not None and share >= _WAY_BACK[1]:
                break
        return best
