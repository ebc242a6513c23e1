"""Minimises the greatest of many ratios: the search behind the safety factor."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, totals
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.quadratic import minimise_quadratic
from statics.solvers.rows import LazyLimits

# No unknown may pass these multiples of the whole load, since a flat arch would take any thrust.
# The higher costs digits, so it is tried only when the lower is in the way.
LOW_CEILING, HIGH_CEILING = 100.0, 10_000.0
# Ratios beyond these count as zero and as infinite.
ZERO_RATIO, INFINITE_RATIO = 1e-5, 1e4
PRECISION = 1e-7
# With more unknowns than the first of these, DAQP searches and HiGHS only confirms. With more than
# the second, as in a wall of single blocks, DAQP's dense factors cost more than they save.
FEW_UNKNOWNS, MANY_UNKNOWNS = 6, 200


class LeastRatio(NamedTuple):
    """The least value that the greatest ratio can have, and an x at which it has it."""

    ratio: float
    x: Floats
    # How hard each ratio holds the result back; None if that is not known.
    dual_values: Floats | None = None
    # What the ratio tends to, if it goes on falling as the forces grow.
    asymptote: float | None = None
    # Whether a higher ceiling might lower it.
    at_ceiling: bool = False


@dataclass(frozen=True, eq=False)
class Ratios:
    """The ratios (numerators @ x) / (denominators @ x), row by row, for x within the limits.

    Rows come in pairs of opposite sign, so that together they also forbid a negative denominator.
    """

    numerators: Floats
    denominators: Floats
    limits: Floats
    # A value of a row that counts as zero.
    noise: float
    lazy_limits: LazyLimits | None = None
    # Whether the limits themselves keep every force below the ceilings.
    bounded: bool = False

    def greatest(self, x: Floats) -> float:
        """The greatest ratio at x; infinite if x breaks a limit or needs tension."""
        if not (self.limits @ x <= self.noise).all():
            return math.inf
        if self.lazy_limits is not None and len(self.lazy_limits(x)):
            return math.inf
        return self.greatest_ignoring_limits(x)

    def greatest_ignoring_limits(self, x: Floats) -> float:
        """The greatest ratio at x; infinite only if x needs tension."""
        numerators = self.numerators @ x - self.noise
        denominators = self.denominators @ x
        if not (denominators >= -self.noise).all():
            return math.inf
        return float((numerators / np.maximum(denominators, 1e-30)).max(initial=0.0))

    def limits_at(self, ratio: float) -> Floats:
        """The rows (numerators − ratio·denominators), followed by the other limits."""
        rows = [self.numerators - ratio * self.denominators, self.limits]
        if ratio < 0.1:  # the pairs then forbid tension only faintly
            rows.append(-self.denominators[: len(self.denominators) // 2])
        return np.concatenate(rows)

    def minimise(self, guess: Floats) -> LeastRatio | None:
        """The least, over x, of the greatest ratio; None if no x has a finite one."""
        if FEW_UNKNOWNS < len(guess) - 1 <= MANY_UNKNOWNS:
            guess, confirmed = self._quick_search(guess)
            if confirmed is not None:
                return confirmed
        low = self._search_below(LOW_CEILING, guess)
        if low is not None and (low.ratio < ZERO_RATIO or not low.at_ceiling):
            return low
        if low is None and self.bounded:
            return None
        high = self._search_below(HIGH_CEILING, guess if low is None else low.x)
        if low is None or high is None or high.ratio > low.ratio * (1 - 1e-5):
            return low or high
        if np.abs(high.x).max() < HIGH_CEILING / 2:
            return high
        # Towards its asymptote the ratio falls as 1 / thrust.
        still_to_fall = (low.ratio - high.ratio) / (HIGH_CEILING / LOW_CEILING - 1)
        if high.ratio - still_to_fall < 0.05 * high.ratio:
            return high._replace(asymptote=0.0)
        far_out = self.greatest(high.x + 1000 * (high.x - low.x))
        return high._replace(asymptote=min(high.ratio, far_out))

    def _oversteps(self, x: Floats, limits: Floats) -> bool:
        """Whether the solver's answer breaks the very limits that it was set."""
        return bool((limits @ x).max(initial=0.0) > self.noise)

    def _weights(self, x: Floats) -> Floats:
        """Each denominator at x, as a share of the greatest."""
        weights = np.abs(self.denominators @ x)
        return np.maximum(weights / max(float(weights.max(initial=0.0)), self.noise), 1e-6)

    def _margin_programme(
        self, ratio: float, weights: Floats
    ) -> tuple[Floats, Floats, LazyLimits | None]:
        """The limits, cost and lazy limits of one step of the search.

        The step maximises a margin s, where (numerators − ratio·denominators) @ x + weights·s ≤ 0.
        The margin is one more unknown, put first.
        """
        limits = _with_margin(self.limits_at(ratio))
        limits[: len(weights), 0] = weights
        cost = np.zeros(limits.shape[1])
        cost[0] = -1.0
        lazy_limits = self.lazy_limits
        if lazy_limits is None:
            return limits, cost, None
        return limits, cost, lambda x: _with_margin(lazy_limits(x[1:]))

    def _quick_search(self, x: Floats) -> tuple[Floats, LeastRatio | None]:
        """Run Dinkelbach's iteration in DAQP, with a faint pull to the last x.

        Returns the best x that it finds, and the result if HiGHS proves that x the optimum.
        """
        ratio = self.greatest(x)
        trial = min(self.greatest_ignoring_limits(x), ratio if ratio <= INFINITE_RATIO else 1.0)
        pull = np.eye(len(x)) * 0.3
        # The lazy limits that have been broken so far, which every later step keeps.
        added = [np.empty((0, len(x) + 1))]

        def add_broken(found: Floats) -> Floats:
            assert self.lazy_limits is not None
            added.append(_with_margin(self.lazy_limits(found[1:])))
            return added[-1]

        for _ in range(12):
            limits, cost, lazy_limits = self._margin_programme(trial, self._weights(x))
            found = minimise_quadratic(
                pull,
                cost[:-1],
                np.vstack([limits, *added]),
                np.append(0.0, x),
                self.noise / 2,
                None if lazy_limits is None else add_broken,
            )
            if found is None:
                break
            better = self.greatest(found[1:])
            if not better < ratio:
                break
            converged = abs(better - trial) < 1e-3 * better
            ratio = trial = better
            x = found[1:]
            if converged:
                break
        return x, self._confirmed(ratio, x, added)

    def _confirmed(self, ratio: float, x: Floats, added: list[Floats]) -> LeastRatio | None:
        """The result, if even the few limits that x touches leave no margin a hair below it."""
        if not ZERO_RATIO <= ratio <= INFINITE_RATIO or np.abs(x).max() > LOW_CEILING / 2:
            return None
        limits, cost, _ = self._margin_programme(ratio * (1 - 100 * PRECISION), self._weights(x))
        limits = np.vstack([limits, *added])
        touched = np.flatnonzero(limits[:, 1:] @ x > -1e-5 * np.abs(self.denominators @ x).max())
        with Programme() as programme:
            programme.set_limits(limits[touched], np.append(1.0, np.full(len(x) - 1, LOW_CEILING)))
            best = programme.minimise(cost)
            if isinstance(best, NoOptimum) or best[0] >= 0:
                return None
            dual_values = totals(touched, programme.dual_values(), len(limits))
        return LeastRatio(ratio, x, dual_values[: len(self.numerators)])

    def _search_below(self, ceiling: float, guess: Floats) -> LeastRatio | None:
        """The least ratio with no unknown above the ceiling.

        Dinkelbach's iteration: ask for a state a hair better than the best so far, with as much
        margin as can be. That converges in a few solves, unless some joint is idle in every
        state; bisection then takes every other turn. The ratio returned is measured on the x
        returned, never taken on the solver's word.
        """
        # The answer lies between these, and `best` is the x that has the higher.
        low, high = 0.0, self.greatest(guess)
        best = guess
        dual_values = None
        at_ceiling = False
        if len(guess) == 1:
            return LeastRatio(high, best) if high <= INFINITE_RATIO else None
        bounds = np.append(np.inf, np.full(len(guess) - 1, ceiling))
        with Programme() as programme:
            for turn in range(200):
                if high < ZERO_RATIO or low >= high * (1 - 2 * PRECISION):
                    return LeastRatio(high, best, dual_values, at_ceiling=at_ceiling)
                if low >= INFINITE_RATIO:
                    return None
                if high > INFINITE_RATIO:
                    trial = max(1.0, 10 * low)
                    weights = np.ones(len(self.denominators))
                else:
                    bisect = turn > 6 and turn % 2 == 1
                    trial = (low + high) / 2 if bisect else high * (1 - PRECISION)
                    weights = self._weights(best)
                limits, cost, lazy_limits = self._margin_programme(trial, weights)
                programme.set_limits(limits, bounds, lazy_limits)
                found = programme.minimise(cost, keep_basis=True)
                if not isinstance(found, NoOptimum) and self._oversteps(found, limits):
                    programme.refactor()
                    found = programme.minimise(cost, keep_basis=True)
                if found is NoOptimum.INFEASIBLE and len(self.limits):
                    return None
                if isinstance(found, NoOptimum):
                    raise logged_failure("the solver found no optimum where there must be one")
                margin = found[0] * weights.min()
                x = found[1:]
                ratio = self.greatest(x)
                if ratio > trial and margin > 1e-7:
                    # Far out, the solver loses digits. Part of the way there may be sound.
                    part_way = (best + share * (x - best) for share in (0.5, 0.02, 1e-4))
                    x = min(part_way, key=self.greatest)
                    ratio = self.greatest(x)
                    if not ratio < high:
                        raise logged_failure(
                            "the solver's state does not meet the limits it was set"
                        )
                elif ratio > trial:
                    low = trial
                    dual_values = programme.dual_values()[: len(self.numerators)]
                    at_ceiling = programme.is_held_by_bounds()
                if ratio < high:
                    high, best = ratio, x
        raise logged_failure("the search for the safest line did not settle")


def _with_margin(rows: Floats) -> Floats:
    """The rows with a column of zeros put first, for the margin."""
    widened = np.zeros((len(rows), rows.shape[1] + 1))
    widened[:, 1:] = rows
    return widened
