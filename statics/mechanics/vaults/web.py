"""The web of a vault or a dome on fixed supports: the best networks that several patterns give.

A network that fits proves that the web stands. That none is found proves nothing.
"""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.base.lazy import lazy
from statics.mechanics.vaults import patterns
from statics.mechanics.vaults.gauge import Hoop
from statics.mechanics.vaults.loading import Loading, node_loads
from statics.mechanics.vaults.network import TOLERANCE, Network
from statics.mechanics.vaults.patterns import Pattern
from statics.mechanics.vaults.search import BOUNDLESS, Search
from statics.mechanics.vaults.shell import Shell

# The steps that a frame of a drag may take if one is not enough. The next goes on from there.
_STEPS_IN_A_DRAG = 4
# A web that needs up to so many times its thickness is tried with finer patterns.
_NEAR_MISS = 2.0
# The weights on the ridges that are tried, as shares of the vault's own.
_RIDGE_SHARES = 0.02, 0.04, 0.08, 0.15, 0.25, 0.4, 0.6, 1.0


class Iron(NamedTuple):
    """A hoop round a dome: its height in m, and the pull that it can take in kN."""

    height: float
    capacity: float


class Attempt(NamedTuple):
    search: Search
    safest: Network


@dataclass(frozen=True, eq=False)
class Web:
    shell: Shell
    loading: Loading
    irons: tuple[Iron, ...] = ()
    # What is known so far. Each entry follows from the rest, and is stored in one step.
    _attempts: dict[tuple[Pattern, int], Attempt | None] = field(default_factory=dict, init=False)
    _extremes: dict[tuple[Search, int], Network | None] = field(default_factory=dict, init=False)
    _solved: set[bool] = field(default_factory=set, init=False)

    @lazy
    def patterns(self) -> tuple[Pattern, ...]:
        """The patterns that suit its form and its loads, the quickest first."""
        shell = self.shell
        symmetry = self.loading.symmetry(shell)
        # Steps are even along the arch, and so crowd on plan where that is steep.
        angle = 1.5 if shell.profile.normals[-1, 1] < 0.3 else 0.8
        if shell.form == "dome":
            eye = round(shell.eye / shell.reach[0], 4)
            hoops = 10 if symmetry.left_to_right or symmetry.front_to_back else 8
            braced = () if symmetry.turning else (patterns.radial(24, hoops, angle, eye, True),)
            return patterns.radial(24, 24, angle, eye), *braced
        if shell.form == "barrel":
            is_even = all(each.half_size[1] >= shell.reach[1] for each in self.loading.patches)
            braced = () if is_even else (patterns.braced_grid(12, patterns.on_two_walls, angle),)
            return patterns.strips(48, 10, angle), *braced
        if shell.form == "cloister":
            held = patterns.on_four_walls
            count = 14 if symmetry.left_to_right and symmetry.front_to_back else 10
            return patterns.braced_grid(count, held, angle), patterns.grid(16, held, angle)
        held = patterns.on_springers
        count = 14 if symmetry.left_to_right and symmetry.front_to_back else 12
        return (
            patterns.grid(20, held, 1.1),
            patterns.fans(14, 18, held, 1.1),
            patterns.braced_grid(count, held, 1.1, 0.03),
            patterns.braced_grid(count, held, 1.1, 0.12),
        )

    def search(self, pattern: Pattern, hoops: tuple[Hoop, ...] = ()) -> Search | None:
        """The search in one pattern; None if that cannot balance the loads on plan."""
        symmetry = self.loading.symmetry(self.shell)
        checked = np.ones(len(pattern.edges), dtype=bool)
        if symmetry.turning and self.shell.form == "dome":
            # Under even loads the edges of a ring stand for a true circle.
            checked = ~_on_rings(pattern)
        loads = node_loads(self.shell, self.loading, pattern)
        return Search.of(self.shell, pattern, loads, symmetry, checked, hoops)

    def _hoops_on(self, pattern: Pattern, heights: Floats) -> tuple[Hoop, ...]:
        """Each iron takes the ring that is nearest to its height, if the nodes have these."""
        rings = _on_rings(pattern) & ~pattern.slack
        radii = np.hypot(*pattern.nodes[pattern.edges[:, 0]].T).round(9)
        levels = heights[pattern.edges].mean(axis=1)
        spacing = float(np.ptp(levels[rings])) / len(np.unique(radii[rings]))
        hoops = []
        for iron in self.irons:
            nearest = np.where(rings, np.abs(levels - iron.height), np.inf).argmin()
            play = (self.shell.thickness + spacing) / 2
            hoops.append(Hoop(rings & (radii == radii[nearest]), iron.capacity, iron.height, play))
        return tuple(hoops)

    def _attempt(
        self, pattern: Pattern, bare: Network | None = None, way: int = 0
    ) -> Attempt | None:
        """The safest network in a pattern. Given the `bare` one, it is that with the hoops.

        They go by the heights of the middle surface (`way` 1), or by those of the bare network (2).
        """
        if (pattern, way) not in self._attempts:
            hoops: tuple[Hoop, ...] = ()
            if bare is not None:
                middle = self.shell.height(bare.nodes[:, :2])
                hoops = self._hoops_on(pattern, middle if way == 1 else bare.nodes[:, 2])
            search = self.search(pattern, hoops)
            safest = None if search is None else search.safest(bare)
            self._attempts[pattern, way] = Attempt(search, safest) if search and safest else None
        return self._attempts[pattern, way]

    def attempts(self) -> Iterator[Attempt]:
        """The safest network in each pattern. Each is worked out when it is reached."""
        least = math.inf
        for attempt in self._attempts_in(self.patterns):
            least = min(least, attempt.safest.need)
            yield attempt
        if 1 + TOLERANCE < least < _NEAR_MISS:
            yield from self._attempts_in(self._finer_patterns())

    def _finer_patterns(self) -> Iterator[Pattern]:
        """Slower patterns, for a cross vault under even loads that does not yet fit."""
        if self.shell.form == "cross" and all(self.loading.symmetry(self.shell)[:2]):
            yield patterns.fans(16, 36, patterns.on_springers, 1.1)
            yield patterns.braced_grid(18, patterns.on_springers, 1.1, 0.07)
            yield patterns.braced_grid(18, patterns.on_springers, 1.1, 0.2)

    def _attempts_in(self, among: Iterable[Pattern]) -> Iterator[Attempt]:
        for pattern in among:
            if (attempt := self._attempt(pattern)) is not None:
                yield attempt
                for way in (1, 2) if self.irons else ():
                    if (hooped := self._attempt(pattern, attempt.safest, way)) is not None:
                        yield hooped

    @property
    def fits(self) -> bool:
        return any(attempt.safest.fits for attempt in self.attempts())

    @lazy
    def safest(self) -> Network | None:
        """The network that needs least thickness; None if no pattern can carry the loads."""
        networks = [attempt.safest for attempt in self.attempts()]
        # Of near equals the first is taken, as it is the plainest.
        least = min((network.need for network in networks), default=0.0)
        return next((x for x in networks if x.need <= least + 1e-3 * abs(least)), None)

    @property
    def least_thickness(self) -> float | None:
        """At the crown, about the same middle surface and with the same weights, in m."""
        return None if self.safest is None else max(self.safest.need, 0.0) * self.shell.thickness

    def extremes(self, sign: int) -> Iterator[Network]:
        """In each pattern that fits, the network of least thrust, or with -1 that of most."""
        for search, safest in self.attempts():
            if safest.fits:
                if (search, sign) not in self._extremes:
                    self._extremes[search, sign] = search.extreme(sign, safest)
                found = self._extremes[search, sign] or safest
                yield min(found, safest, key=lambda network: sign * network.thrust)

    def extreme(self, sign: int) -> Network | None:
        return min(self.extremes(sign), key=lambda network: sign * network.thrust, default=None)

    def thrust(self, sign: int) -> float | None:
        """The least thrust in kN, or with -1 the most, which may be infinite."""
        network = self.extreme(sign)
        return None if network is None else thrust_of(network)

    @lazy
    def allowed_thrust(self) -> tuple[float, float] | None:
        """The thrusts that a section may count on; None if no pattern can carry the loads.

        If no network fits, they begin at the thrust of the one that comes nearest. They widen from
        there as that fits worse, since it then says less about the web.
        """
        least, most = self.thrust(1), self.thrust(-1)
        if least is not None and most is not None:
            return least, most
        return (
            None
            if self.safest is None
            else (self.safest.thrust, self.safest.thrust * self.safest.need)
        )

    def solve(self) -> Iterator[None]:
        """Find the safest network and both thrusts, yielding so that the caller can give up."""
        if not self.is_solved:
            for _ in itertools.chain(self.attempts(), self.extremes(1), self.extremes(-1)):
                yield
            self._solved.add(True)

    @property
    def is_solved(self) -> bool:
        return bool(self._solved)

    def network(self, line: str) -> Network | None:
        """The network of "least" or "most" thrust, if there is one; or else the safest."""
        found = self.extreme(1 if line == "least" else -1) if line in ("least", "most") else None
        return self.safest if found is None or math.isinf(thrust_of(found)) else found

    def following(self, last: Network, line: str = "safest") -> Network | None:
        """A network near one of a slightly other web, found quickly. It need not be the best."""
        pattern = last.pattern
        if self.shell.form != "cross" and pattern not in self.patterns:
            pattern = next((x for x in self.patterns if x.name == last.pattern.name), last.pattern)
        is_alike = pattern.nodes.shape == last.pattern.nodes.shape
        if (search := self.search(pattern, last.hoops if is_alike else ())) is None:
            return None
        if not is_alike:
            return search.safest()
        if line in ("least", "most"):
            return search.extreme(1 if line == "least" else -1, last, _STEPS_IN_A_DRAG)
        found = search.safest(last, 1)
        if found is not None and found.need > 1.03 * last.need:
            found = search.safest(found, _STEPS_IN_A_DRAG)
        return found or search.safest()

    @lazy
    def ridge_weight_needed(self) -> float | None:
        """A further weight on the ridges with which a network fits, in kN/m; None if none does."""
        shell = self.shell
        network = self.safest
        if network is None or shell.has_rim:
            return None
        length = 2 * sum(shell.reach) if shell.form == "cross" else 2 * shell.reach[1]
        own = network.weight / self.loading.factor
        for share in _RIDGE_SHARES:
            more = float(f"{share * own / length:.2g}")
            heavier = Web(shell, replace(self.loading, ridge=self.loading.ridge + more))
            search = heavier.search(network.pattern)
            found = None if search is None else search.safest(network)
            if found is None or found.need > network.need:
                return None
            if found.fits:
                return more
            network = found
        return None


def _on_rings(pattern: Pattern) -> Flags:
    return np.asarray(np.ptp(np.hypot(*pattern.nodes.T)[pattern.edges], axis=1) < 1e-9)


def thrust_of(network: Network) -> float:
    """A network's thrust in kN. It is infinite if the search for the most met no bound."""
    return math.inf if network.thrust > BOUNDLESS * network.weight else network.thrust
