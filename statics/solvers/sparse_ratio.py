"""The search for the least ratio, where the unknowns are many and keep a balance."""

import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from statics.base.geometry import Floats
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.least_ratio import INFINITE_RATIO, ZERO_RATIO, Lead, LeastRatio, Ratios
from statics.solvers.rows import Rows, scaled, shifted, stacked, with_first_column
from statics.solvers.sparse import Balance, SparseProgramme

# A trial ratio is too low if every x passes it by more than this.
_CLEARLY = 1e-7
_PRECISION = 2e-5
_MOST_TURNS = 60


class _Step(NamedTuple):
    """The x that passes a trial ratio by least, by how much, and how hard each ratio holds it."""

    x: Floats
    excess: float
    dual_values: Floats
    at_ceiling: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class SparseRatios(Ratios):
    """Each solve is from cold, so it takes as few as it can: by Newton's method, from below."""

    ceilings: ClassVar[tuple[float, float]] = 10.0, 1000.0

    balance: Balance

    def just_over(self, ratio: float) -> float:
        return ratio * (1 + 3e-4) + 1e-4

    def limits_at(self, ratio: float) -> Rows:
        return stacked([self.numerators - ratio * self.denominators, self._no_tension, self.limits])

    @property
    def _no_tension(self) -> Rows:
        return -self.denominators[: self.denominators.shape[0] // 2]

    def minimise(self, guess: Floats, lead: Lead | None = None) -> LeastRatio | None:
        return self._below_ceilings(guess)

    def _weights(self, x: Floats) -> Floats:
        """Each denominator at x. That of an idle joint counts as a small stone's weight."""
        return np.asarray(np.maximum(np.abs(self.denominators @ x), self.balance.unit / 20))

    def _step(self, trial: float, near: Floats, ceiling: float, added: list[Rows]) -> _Step | None:
        """None if the other limits leave no x. The lazy ones that it meets are put in `added`."""
        weights = self._weights(near)
        unit = self.balance.unit
        ratios = scaled(self.numerators - trial * self.denominators, unit / weights)
        # The first unknown is the excess, in units. No ratio can be less than zero.
        floor = np.zeros((1, len(near) + 1))
        floor[0, [0, -1]] = -1.0, -trial * unit
        others = stacked([self._no_tension, self.limits, *added])

        def broken(found: Floats) -> Rows:
            x = found[1:]
            rows = [self.limits[:0] if self.lazy_limits is None else self.lazy_limits(x)]
            # Ceilings that are not needed would cost digits.
            if (self.denominators @ x).max() > ceiling * 1.01:
                rows.append(shifted(-self._no_tension / ceiling, -1.0))
            added.extend(rows)
            return with_first_column(stacked(rows), 0.0)

        programme = SparseProgramme(self.balance)
        limits = [with_first_column(ratios, -1.0), with_first_column(others, 0.0), floor]
        programme.set_limits(stacked(limits), lazy_limits=broken)
        found = programme.minimise(np.eye(1, len(near) + 1)[0])
        if found is NoOptimum.INFEASIBLE:
            return None
        if isinstance(found, NoOptimum):
            raise logged_failure("the solver found no optimum where there must be one")
        x = found[1:]
        dual_values = programme.dual_values()[: len(weights)] / weights
        at_ceiling = bool((self.denominators @ x).max() > 0.99 * ceiling)
        return _Step(x, found[0] / unit, dual_values, at_ceiling)

    def _search_below(self, ceiling: float, guess: Floats) -> LeastRatio | None:
        """The ratio returned is measured on the x returned, never taken on the solver's word."""
        # The answer lies between these, and `best` is the x that has the higher.
        low, high = 0.0, self.greatest(guess)
        best = near = guess
        proof: _Step | None = None
        added: list[Rows] = []
        trial = ZERO_RATIO / 2
        for _ in range(_MOST_TURNS):
            if high < ZERO_RATIO or low >= high - self._hair(high):
                if proof is None:
                    return LeastRatio(high, best)
                return LeastRatio(high, best, proof.dual_values, at_ceiling=proof.at_ceiling)
            if low >= INFINITE_RATIO:
                return None
            if (step := self._step(trial, near, ceiling, added)) is None:
                if math.isfinite(high):
                    raise logged_failure("the solver lost a state that it had found before")
                return None
            near = step.x
            if (ratio := self.greatest(near)) < high:
                high, best = ratio, near
            if step.excess > _CLEARLY * max(trial, 1.0):
                low, proof = trial, step
            elif high > trial + self._hair(trial) / 2 and high > ZERO_RATIO:
                raise logged_failure("the solver's state does not meet the limits it was set")
            trial = self._next_trial(trial, step, low, high)
        raise logged_failure("the search for the safest line did not settle")

    def _hair(self, ratio: float) -> float:
        """A difference that does not matter in a ratio of this size."""
        return _PRECISION * min(ratio, INFINITE_RATIO) + 10 * _CLEARLY

    def _next_trial(self, trial: float, step: _Step, low: float, high: float) -> float:
        """Where the excess would be zero, going by its slope; or else half way."""
        slope = float(step.dual_values @ (self.denominators @ step.x))
        root = trial + step.excess / max(slope, 1e-12)
        highest = min(high - 0.9 * self._hair(high), max(1.0, 10 * low))
        if abs(step.excess) > _CLEARLY and root > low:
            # It aims a little past the root, so that the next step closes in from the other side.
            return min(root + math.copysign(0.4 * self._hair(root), step.excess), highest)
        # A joint that is idle in every state leaves no margin, and so no slope.
        return min((low + high) / 2, highest)
