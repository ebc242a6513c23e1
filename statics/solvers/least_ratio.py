"""Makes the greatest of many ratios least: the search behind the safety factor."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats, totals
from statics.solvers.programme import Broken, NoOptimum, Programme, quadratic

# No unknown may pass these multiples of the whole load, since a flat arch would take any thrust.
# The higher costs digits, so it is tried only when the lower is in the way.
CEILINGS = 100.0, 10_000.0
# Ratios beyond these count as zero and as infinite.
LEAST, MOST = 1e-5, 1e4
PRECISION = 1e-7
# With more unknowns than this, DAQP goes ahead and HiGHS only confirms. With very many, as in
# a wall of single blocks, DAQP's dense factors cost more than they save.
FEW_UNKNOWNS, MANY_UNKNOWNS = 6, 200


class Least(NamedTuple):
    ratio: float
    x: Floats
    # How hard each ratio holds the result back; None if that is not known.
    prices: Floats | None = None
    # Where the ratio goes on falling as the forces grow: what it falls to.
    limit: float | None = None
    # Whether a higher ceiling might lower it.
    capped: bool = False


@dataclass(frozen=True, eq=False)
class Ratios:
    """The ratios (over @ x) / (under @ x), row by row, for x within the limits.

    Rows come in pairs of opposite sign, so that together they also forbid a negative `under`.
    """

    over: Floats
    under: Floats
    limits: Floats
    noise: float
    broken: Broken = None
    # Whether the limits themselves keep every force below the ceilings.
    bounded: bool = False

    def greatest(self, x: Floats) -> float:
        """The greatest ratio; infinite if x breaks a limit or needs tension."""
        if not (self.limits @ x <= self.noise).all() or (self.broken and len(self.broken(x))):
            return math.inf
        return self.greatest_regardless(x)

    def greatest_regardless(self, x: Floats) -> float:
        """The greatest ratio, whatever other limits x breaks."""
        over, under = self.over @ x - self.noise, self.under @ x
        if not (under >= -self.noise).all():
            return math.inf
        return float((over / np.maximum(under, 1e-30)).max(initial=0.0))

    def within(self, ratio: float) -> Floats:
        """The limits under which no ratio passes `ratio`."""
        # The pairs forbid tension only faintly when the ratio is small.
        pressing = -self.under[: len(self.under) // 2 if ratio < 0.1 else 0]
        return np.concatenate([self.over - ratio * self.under, self.limits, pressing])

    def least(self, guess: Floats) -> Least | None:
        """The least greatest ratio and an x that has it, or None if no x has a finite one."""
        lower, higher = CEILINGS
        if FEW_UNKNOWNS < len(guess) - 1 <= MANY_UNKNOWNS:
            guess, confirmed = self._ahead(guess)
            if confirmed is not None:
                return confirmed
        first = self._least_below(lower, guess)
        if first is not None and (first.ratio < LEAST or not first.capped):
            return first
        if first is None and self.bounded:
            return None
        second = self._least_below(higher, guess if first is None else first.x)
        if first is None or second is None or second.ratio > first.ratio * (1 - 1e-5):
            return first or second
        if np.abs(second.x).max() < higher / 2:
            return second
        # Towards its limit the ratio falls as 1 / thrust.
        if second.ratio - (first.ratio - second.ratio) / (higher / lower - 1) < 0.05 * second.ratio:
            return second._replace(limit=0.0)
        further = self.greatest(second.x + 1000 * (second.x - first.x))
        return second._replace(limit=min(second.ratio, further))

    def _oversteps(self, x: Floats, limits: Floats) -> bool:
        """Whether the solver's answer breaks the very limits that it was set."""
        return bool((limits @ x).max(initial=0.0) > self.noise)

    def _weights(self, x: Floats) -> Floats:
        weight = np.abs(self.under @ x)
        return np.maximum(weight / max(float(weight.max(initial=0.0)), self.noise), 1e-6)

    def _sparing(self, ratio: float, weight: Floats) -> tuple[Floats, Floats, Broken]:
        """Limits and a cost with one more unknown, put first: how much there is to spare."""

        def widened(rows: Floats) -> Floats:
            limits = np.zeros((len(rows), rows.shape[1] + 1))
            limits[:, 1:] = rows
            return limits

        limits, broken = widened(self.within(ratio)), self.broken
        limits[: len(weight), 0] = weight
        cost = np.zeros(limits.shape[1])
        cost[0] = -1.0
        return limits, cost, broken and (lambda x: widened(broken(x[1:])))

    def _ahead(self, x: Floats) -> tuple[Floats, Least | None]:
        """The same iteration in DAQP, with a faint pull to the last x; then HiGHS's proof.

        The proof is that even the few limits which x touches leave nothing to spare at a ratio
        a hair lower. Without it, x is only a good guess.
        """
        ratio, pull, added = self.greatest(x), np.eye(len(x)) * 0.3, [np.empty((0, len(x) + 1))]
        trial = min(self.greatest_regardless(x), ratio if ratio <= MOST else 1.0)
        for _ in range(12):
            limits, cost, broken = self._sparing(trial, self._weights(x))

            def noted(y: Floats, broken: Broken = broken) -> Floats:
                added.append(added[0] if broken is None else broken(y))
                return added[-1]

            found = quadratic(
                pull,
                cost[:-1],
                np.vstack([limits, *added]),
                np.append(0.0, x),
                self.noise / 2,
                noted,
            )
            if found is None or not (better := self.greatest(found[1:])) < ratio:
                break
            settled = abs(better - trial) < 1e-3 * better
            ratio = better
            trial = better
            x = found[1:]
            if settled:
                break
        if not LEAST <= ratio <= MOST or np.abs(x).max() > CEILINGS[0] / 2:
            return x, None
        limits, cost, _ = self._sparing(ratio * (1 - 100 * PRECISION), self._weights(x))
        limits = np.vstack([limits, *added])
        touched = np.flatnonzero(limits[:, 1:] @ x > -1e-5 * np.abs(self.under @ x).max())
        with Programme() as programme:
            programme.limit(limits[touched], np.append(1.0, np.full(len(x) - 1, CEILINGS[0])))
            best = programme.least(cost)
            if isinstance(best, NoOptimum) or best[0] >= 0:
                return x, None
            prices = totals(touched, programme.prices(), len(limits))
        return x, Least(ratio, x, prices[: len(self.over)])

    def _least_below(self, ceiling: float, guess: Floats) -> Least | None:
        """The least ratio with no unknown above the ceiling.

        Dinkelbach's iteration: ask for a state a hair better than the best so far, with as much
        to spare as can be. That converges in a few solves, unless some joint is idle in every
        state; bisection then takes every other turn. The ratio returned is measured on the x
        returned, never taken on the solver's word.
        """
        low, high, best, prices = 0.0, self.greatest(guess), guess, None
        capped = False
        if len(guess) == 1:
            return Least(high, best) if high <= MOST else None
        with Programme() as programme:
            for turn in range(200):
                if high < LEAST or low >= high * (1 - 2 * PRECISION):
                    return Least(high, best, prices, capped=capped)
                if low >= MOST:
                    return None
                if high > MOST:
                    trial, weight = max(1.0, 10 * low), np.ones(len(self.under))
                else:
                    bisect = turn > 6 and turn % 2
                    trial = (low + high) / 2 if bisect else high * (1 - PRECISION)
                    weight = self._weights(best)
                limits, cost, broken = self._sparing(trial, weight)
                programme.limit(limits, np.append(np.inf, np.full(len(guess) - 1, ceiling)), broken)
                found = programme.least(cost, keep_basis=True)
                if not isinstance(found, NoOptimum) and self._oversteps(found, limits):
                    programme.refactor()
                    found = programme.least(cost, keep_basis=True)
                if found is NoOptimum.INFEASIBLE and len(self.limits):
                    return None
                if isinstance(found, NoOptimum):
                    raise SolverError("the solver found no optimum where there must be one")
                spare, x = found[0] * weight.min(), found[1:]
                if (ratio := self.greatest(x)) > trial and spare > 1e-7:
                    # Far out, the solver loses digits. Part of the way there may be sound.
                    x = min(
                        (best + share * (x - best) for share in (0.5, 0.02, 1e-4)),
                        key=self.greatest,
                    )
                    if not (ratio := self.greatest(x)) < high:
                        raise SolverError("the solver's state does not meet the limits it was set")
                elif ratio > trial:
                    low, prices = trial, programme.prices()[: len(self.over)]
                    capped = programme.meets_bounds()
                if ratio < high:
                    high, best = ratio, x
        raise SolverError("the search for the safest line did not settle")
