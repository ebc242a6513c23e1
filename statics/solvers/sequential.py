"""Damped sequential quadratic programming, for a cost plus the greatest of many functions.

It minimises cost·x + price·max(floor, needs(x)), where bounds @ (x, 1) ≤ 0. It finds a local
optimum at best: a point that it returns can be checked, and its failure to find one proves nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from statics.base.geometry import Floats, Ints
from statics.solvers.quadratic import minimise_quadratic

_NOISE = 1e-8
# It stops when a step promises less than this share of the merit.
_SETTLED = 2e-5
# It also stops when so many steps together have gained less than this share.
_PATIENCE = 8
_STALLED = 1e-3
_LEAST_DAMPING = 1e-4
_MOST_DAMPING = 1e6


class Trial(Protocol):
    """A point, with the functions' values there."""

    @property
    def x(self) -> Floats: ...

    @property
    def needs(self) -> Floats: ...

    def slopes(self, rows: Ints) -> Floats:
        """The gradients of some of the needs."""

    def changes(self, step: Floats) -> Floats:
        """How all of the needs change with a step, to first order."""

    @property
    def metric(self) -> Floats:
        """A positive definite matrix, by which a step of size 1 is a long one."""


TrialT = TypeVar("TrialT", bound=Trial)


@dataclass(frozen=True, eq=False)
class Programme(Generic[TrialT]):
    at: Callable[[Floats], TrialT]
    bounds: Floats
    cost: Floats
    price: float
    floor: float

    def merit(self, trial: Trial) -> float:
        worst = float(trial.needs.max())
        if not np.isfinite(worst):
            return np.inf
        return float(self.cost @ trial.x) + self.price * max(worst, self.floor)

    def step(self, trial: Trial, damping: float, needs: Floats) -> tuple[Floats, float] | None:
        """The damped step for these values of the needs, and the merit that it promises."""
        count = len(trial.x)
        worst = max(float(needs.max()), self.floor)

        def rows_of(chosen: Ints) -> Floats:
            rows = np.empty((len(chosen), count + 2))
            rows[:, :count] = trial.slopes(chosen)
            rows[:, count] = -1.0
            rows[:, -1] = needs[chosen] - worst
            return rows

        given = np.zeros(len(needs), dtype=bool)

        def broken(move: Floats) -> Floats:
            excess = needs + trial.changes(move[:count]) - worst - move[count]
            excess[given] = 0.0
            chosen = _greatest(excess, 2 * count + 20)
            chosen = chosen[excess[chosen] > 1e-6]
            given[chosen] = True
            return rows_of(chosen)

        first = _greatest(needs, 3 * count + 20)
        given[first] = True
        bounds = np.zeros((len(self.bounds) + 1, count + 2))
        bounds[:-1, :count] = self.bounds[:, :-1]
        bounds[:-1, -1] = np.minimum(self.bounds[:, :-1] @ trial.x + self.bounds[:, -1], 0.0)
        bounds[-1, count:] = -1.0, self.floor - worst
        curvature = np.zeros((count + 1, count + 1))
        curvature[:count, :count] = damping * trial.metric
        curvature[count, count] = 1e-3 * self.price / max(worst, 1.0)
        origin = np.append(np.zeros(count + 1), 1.0)
        slope = np.append(self.cost, self.price)
        limits = np.concatenate([bounds, rows_of(first)])
        move = minimise_quadratic(curvature, slope, limits, origin, _NOISE, broken)
        if move is None:
            return None
        promised = self.cost @ (trial.x + move[:count]) + self.price * (worst + move[count])
        return move[:count], float(promised)


def _greatest(values: Floats, count: int) -> Ints:
    if count >= len(values):
        return np.arange(len(values))
    return np.argpartition(values, -count)[-count:]


def descend(programme: Programme[TrialT], trial: TrialT, damping: float, most_steps: int) -> TrialT:
    """The best point that is found from a first trial, which must keep within the bounds."""
    merit = programme.merit(trial)
    merits = []
    for _ in range(most_steps):
        scale = abs(float(programme.cost @ trial.x)) if programme.floor else merit
        merits.append(merit)
        is_within = not programme.floor or trial.needs.max() <= programme.floor + _STALLED / 10
        if len(merits) > _PATIENCE and is_within and merits[-_PATIENCE] - merit < _STALLED * scale:
            break
        found = programme.step(trial, damping, trial.needs)
        if found is None:
            damping *= 10
            if damping > _MOST_DAMPING:
                break
            continue
        step, promised = found
        hoped = merit - promised
        if hoped <= _SETTLED * scale:
            break
        after = programme.at(trial.x + step)
        gained = merit - programme.merit(after)
        if gained < 0.5 * hoped and np.isfinite(gained):
            # The needs curve away from their tangents, so the step is made again to allow for that.
            corrected = programme.step(trial, damping, after.needs - trial.changes(step))
            if corrected is not None:
                other = programme.at(trial.x + corrected[0])
                after = min(after, other, key=programme.merit)
                gained = merit - programme.merit(after)
        if gained > 0:
            trial, merit = after, merit - gained
        if gained > 0.6 * hoped:
            damping = max(damping / 5, _LEAST_DAMPING)
        elif gained < 0.2 * hoped:
            damping *= 4
    return trial
