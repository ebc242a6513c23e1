"""Makes the greatest of many ratios least: the search behind the safety factor."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.errors import SolverError
from statics.geometry import Floats
from statics.masonry.programme import NoOptimum, Programme

# No unknown may pass these multiples of the whole load, since a flat arch would take any thrust.
# The higher costs digits, so it is tried only when the lower is in the way.
CEILINGS = 100.0, 10_000.0
# Ratios beyond these count as zero and as infinite.
LEAST, MOST = 1e-5, 1e4
PRECISION = 1e-7


class Least(NamedTuple):
    ratio: float
    x: Floats
    # Where the ratio goes on falling as the forces grow: what it falls to.
    limit: float | None = None


@dataclass(frozen=True, eq=False)
class Ratios:
    """The ratios |over @ x| / (under @ x), row by row, for x within the `limits`."""

    over: Floats
    under: Floats
    limits: Floats
    noise: float

    def greatest(self, x: Floats) -> float:
        """The greatest ratio; infinite if x breaks a limit or needs tension."""
        over, under = np.abs(self.over @ x) - self.noise, self.under @ x
        if not (under >= -self.noise).all() or not (self.limits @ x <= self.noise).all():
            return math.inf
        return float((over / np.maximum(under, 1e-30)).max(initial=0.0))

    def within(self, ratio: float) -> Floats:
        """The limits under which no ratio passes `ratio`."""
        reach = ratio * self.under
        # The first two imply that there is no tension, but only faintly when the ratio is small.
        pressing = -self.under if ratio < 0.1 else self.under[:0]
        return np.concatenate([self.over - reach, -self.over - reach, self.limits, pressing])

    def least(self, guess: Floats) -> Least | None:
        """The least greatest ratio and an x that has it, or None if no x has a finite one."""
        lower, higher = CEILINGS
        first = self._least_below(lower, guess)
        if first is not None and (first.ratio < LEAST or np.abs(first.x).max() < lower / 2):
            return first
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

    def _least_below(self, ceiling: float, guess: Floats) -> Least | None:
        """The same, with no unknown above the ceiling.

        Dinkelbach's iteration: ask for a state a hair better than the best so far, with as much
        to spare as can be. That converges in a few solves, unless some joint is idle in every
        state; bisection then takes every other turn. The ratio returned is measured on the x
        returned, never taken on the solver's word.
        """
        low, high, best = 0.0, self.greatest(guess), guess
        if len(guess) == 1:
            return Least(high, best) if high <= MOST else None
        with Programme() as programme:
            for turn in range(200):
                if high < LEAST or low >= high * (1 - 2 * PRECISION):
                    return Least(high, best)
                if low >= MOST:
                    return None
                if high > MOST:
                    trial, weight = max(1.0, 10 * low), np.ones(len(self.under))
                else:
                    bisect = turn > 6 and turn % 2
                    trial = (low + high) / 2 if bisect else high * (1 - PRECISION)
                    weight = self.under @ best
                    weight = np.maximum(weight / max(weight.max(), self.noise), 1e-6)
                found = self._with_most_to_spare(programme, trial, weight, ceiling)
                if found is None:
                    return None
                x, spare = found
                ratio = self.greatest(x)
                if ratio < high:
                    high, best = ratio, x
                if ratio > trial:
                    if spare * weight.min() > 1e-7:
                        raise SolverError("the solver's state does not meet the limits it was set")
                    low = trial
        raise SolverError("the search for the safest line did not settle")

    def _with_most_to_spare(
        self, programme: Programme, ratio: float, weight: Floats, ceiling: float
    ) -> tuple[Floats, float] | None:
        rows = self.within(ratio)
        limits = np.zeros((len(rows), rows.shape[1] + 1))
        limits[:, 1:] = rows
        limits[: 2 * len(weight), 0] = np.tile(weight, 2)
        bound = np.full(rows.shape[1], ceiling)
        bound[0] = np.inf
        cost = np.zeros(limits.shape[1])
        cost[0] = -1.0
        programme.limit(limits, bound)
        found = programme.least(cost, keep_basis=True)
        if found is NoOptimum.INFEASIBLE and len(self.limits):
            return None
        if isinstance(found, NoOptimum):
            raise SolverError("the solver found no optimum where there must be one")
        return found[1:], float(found[0])
