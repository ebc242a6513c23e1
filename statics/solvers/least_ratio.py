"""Minimises the greatest of many ratios: the search behind the safety factor."""

import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.margin import MarginProgramme
from statics.solvers.quadratic import (
    even_pull,
    minimise_quadratic,
    nearest_limits,
    proof_of_no_margin,
)
from statics.solvers.rows import LazyLimits, Rows, with_first_column

# No unknown may pass these multiples of the whole load, since a flat arch would take any thrust.
# The higher costs digits, so it is tried only when the lower is in the way.
LOW_CEILING, HIGH_CEILING = 100.0, 10_000.0
# Ratios beyond these count as zero and as infinite.
ZERO_RATIO, INFINITE_RATIO = 1e-5, 1e4
PRECISION = 1e-7
# With more unknowns than this, or with a `Lead`, DAQP searches and HiGHS at most confirms.
FEW_UNKNOWNS = 6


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


class Lead(NamedTuple):
    """What the answer to a similar programme suggests. It saves steps, and proves nothing."""

    ratio: float
    # Some of the lazy limits, which are likely to bind.
    limits: Floats
    # True for the ratios from which to seek the proof first. With None it is left to HiGHS.
    binding: Flags | None = None


@dataclass(frozen=True, eq=False)
class Ratios:
    """The ratios (numerators @ x) / (denominators @ x), row by row, for x within the limits.

    Rows come in pairs of opposite sign, so that together they also forbid a negative denominator.
    """

    ceilings: ClassVar[tuple[float, float]] = LOW_CEILING, HIGH_CEILING

    numerators: Rows
    denominators: Rows
    limits: Rows
    # A value of a row that counts as zero.
    noise: float
    lazy_limits: LazyLimits | None = None
    # Whether the limits themselves keep every force below the ceilings.
    bounded: bool = False

    def greatest(self, x: Floats) -> float:
        """The greatest ratio at x; infinite if x breaks a limit or needs tension."""
        if not (self.limits @ x <= self.noise).all():
            return math.inf
        if self.lazy_limits is not None and self.lazy_limits(x).shape[0]:
            return math.inf
        return self.greatest_ignoring_limits(x)

    def greatest_ignoring_limits(self, x: Floats) -> float:
        """The greatest ratio at x; infinite only if x needs tension."""
        numerators = self.numerators @ x - self.noise
        denominators = self.denominators @ x
        if not (denominators >= -self.noise).all():
            return math.inf
        return float((numerators / np.maximum(denominators, 1e-30)).max(initial=0.0))

    def just_over(self, ratio: float) -> float:
        """A ratio so little over the least that it leaves the tie-break room, and no more."""
        return ratio * (1 + PRECISION)

    def limits_at(self, ratio: float) -> Rows:
        """The rows (numerators − ratio·denominators), followed by the other limits."""
        others = self._other_limits(ratio)
        count = len(self.numerators)
        rows = np.empty((count + len(others), others.shape[1]))
        np.multiply(self.denominators, -ratio, out=rows[:count])
        rows[:count] += self.numerators
        rows[count:] = others
        return rows

    def _other_limits(self, ratio: float) -> Rows:
        if ratio < 0.1:  # the pairs then forbid tension only faintly
            return np.concatenate([self.limits, -self.denominators[: len(self.denominators) // 2]])
        return self.limits

    def minimise(self, guess: Floats, lead: Lead | None = None) -> LeastRatio | None:
        """The least, over x, of the greatest ratio; None if no x has a finite one."""
        unknowns = len(guess) - 1
        if lead is not None and unknowns:
            guess, confirmed = self._quick_search(guess, lead)
            if confirmed is not None:
                return confirmed
        if unknowns > FEW_UNKNOWNS:
            guess, confirmed = self._quick_search(guess)
            if confirmed is not None:
                return confirmed
        return self._below_ceilings(guess)

    def _below_ceilings(self, guess: Floats) -> LeastRatio | None:
        """The search under the lower ceiling, and under the higher if that one is in the way."""
        low_ceiling, high_ceiling = self.ceilings
        low = self._search_below(low_ceiling, guess)
        if low is not None and (low.ratio < ZERO_RATIO or not low.at_ceiling):
            return low
        if low is None and self.bounded:
            return None
        high = self._search_below(high_ceiling, guess if low is None else low.x)
        if low is None or high is None or high.ratio > low.ratio * (1 - 1e-5):
            return low or high
        if np.abs(high.x).max() < high_ceiling / 2:
            return high
        # Towards its asymptote the ratio falls as 1 / thrust.
        still_to_fall = (low.ratio - high.ratio) / (high_ceiling / low_ceiling - 1)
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
        greatest = max(float(weights.max(initial=0.0)), self.noise)
        return np.asarray(np.maximum(weights / greatest, 1e-6))

    def _margin_programme(self, ratio: float, weights: Floats) -> MarginProgramme:
        others = self._other_limits(ratio)
        return MarginProgramme(self.numerators, self.denominators, ratio, weights, others)

    def _broken_lazy_limits(self, found: Floats) -> Rows:
        """The lazy limits that an answer to a margin programme breaks, as rows of that."""
        if self.lazy_limits is None:
            return np.empty((0, len(found)))
        return with_first_column(self.lazy_limits(found[1:]), 0.0)

    def _quick_search(
        self, x: Floats, lead: Lead | None = None
    ) -> tuple[Floats, LeastRatio | None]:
        """Run Dinkelbach's iteration in DAQP, with a faint pull to the last x.

        Returns the best x that it finds, and the result if that x is proved the optimum.
        """
        # The lazy limits that have been met with so far, which every later step keeps.
        added = [np.empty((0, len(x) + 1))]
        if lead is None:
            precision = 100 * PRECISION
            ratio = self.greatest(x)
            trial = min(self.greatest_ignoring_limits(x), ratio if ratio <= INFINITE_RATIO else 1.0)
        else:
            # One step may then be all, so it is held to more: as much as a plain search would give.
            precision = (10 if len(x) - 1 > FEW_UNKNOWNS else 2) * PRECISION
            ratio = math.inf
            trial = lead.ratio
            added.append(with_first_column(lead.limits, 0.0))
        # The error left by a step is about the square of the change that it made.
        settled = math.sqrt(precision / 10)
        for _ in range(12):
            found = self._quick_step(trial, x, added)
            if found is None:
                break
            better = self.greatest(found)
            if not better < ratio:
                break
            converged = abs(better - trial) < settled * better
            ratio = trial = better
            x = found
            if converged:
                break
        binding = None if lead is None else lead.binding
        return x, self._confirmed(ratio, x, added, precision, binding)

    def _quick_step(self, ratio: float, x: Floats, added: list[Floats]) -> Floats | None:
        """The x with most margin at a ratio, if DAQP finds it. Lazy limits are put in `added`."""
        step = self._margin_programme(ratio, self._weights(x))

        def broken(found: Floats) -> Floats:
            is_broken = step.excess(found[1:], found[0]) > 0.4 * self.noise
            if is_broken.any():
                return step.rows(is_broken)
            added.append(self._broken_lazy_limits(found))
            return added[-1]

        nearest = step.rows(nearest_limits(step.excess(x), len(x) + 1))
        found = minimise_quadratic(
            even_pull(len(x), 0.3),
            step.cost[:-1],
            np.concatenate([nearest, *added]),
            np.concatenate([[0.0], x]),
            self.noise / 2,
            broken,
        )
        return None if found is None else found[1:]

    def _confirmed(
        self, ratio: float, x: Floats, added: list[Floats], hair: float, binding: Flags | None
    ) -> LeastRatio | None:
        """The result, if even the few limits that x touches leave no margin a hair below it."""
        if not ZERO_RATIO <= ratio <= INFINITE_RATIO or np.abs(x).max() > LOW_CEILING / 2:
            return None
        step = self._margin_programme(ratio * (1 - hair), self._weights(x))
        touching = -1e-5 * np.abs(self.denominators @ x).max()
        touched = step.excess(x) > touching
        lazy_limits = np.concatenate(added)
        lazy_limits = lazy_limits[lazy_limits[:, 1:] @ x > touching]

        def proved_by(rows: Flags, weights: Floats) -> LeastRatio:
            dual_values = np.zeros(len(rows))
            dual_values[rows] = weights[: np.count_nonzero(rows)]
            return LeastRatio(ratio, x, dual_values[: len(self.numerators)])

        if binding is not None and len(binding) == len(self.numerators):
            likely = touched.copy()
            likely[: len(binding)] &= binding
            limits = np.concatenate([step.rows(likely), lazy_limits])
            weights = proof_of_no_margin(limits, np.concatenate([[0.0], x]), LOW_CEILING)
            if weights is not None:
                return proved_by(likely, weights)
        limits = np.concatenate([step.rows(touched), lazy_limits])
        bounds = np.full(len(x), LOW_CEILING)
        bounds[0] = 1.0
        with Programme() as programme:
            programme.set_limits(limits, bounds)
            best = programme.minimise(step.cost)
            if isinstance(best, NoOptimum) or best[0] >= 0:
                return None
            return proved_by(touched, programme.dual_values())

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
        lazy_limits = None if self.lazy_limits is None else self._broken_lazy_limits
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
                step = self._margin_programme(trial, weights)
                limits = step.all_rows()
                cost = step.cost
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
