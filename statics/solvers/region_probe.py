"""Finds the extreme points of a region quickly, for pictures and never for a verdict."""

import functools
import logging

import numpy as np

from statics.base.geometry import Floats
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.quadratic import Workspace, even_pull
from statics.solvers.rows import LazyLimits, Rows, relaxed_to_include, shifted, stacked
from statics.solvers.sparse import Balance, SparseProgramme

_log = logging.getLogger(__name__)

# By how much an answer may break a limit.
_NOISE = 1e-9


@functools.lru_cache(maxsize=8)
def _both_ways(unknowns: int) -> Floats:
    """The row of each unknown, and then of minus each."""
    rows = np.eye(unknowns, unknowns + 1)
    return np.concatenate([rows, -rows])


class RegionProbe:
    """Minimises many costs over the same limits.

    A faint pull towards a known point makes each a quadratic programme, which DAQP solves in a
    fraction of the time that HiGHS takes to start. Every answer is within the limits.
    """

    def __init__(
        self, limits: Floats, known: Floats, reach: float, lazy_limits: LazyLimits | None
    ) -> None:
        """`known` is within the limits. An endless region is cut off about `reach` beyond it."""
        unknowns = len(known) - 1
        box = _both_ways(unknowns).copy()
        box[:, -1] = -reach - np.abs(known).max()
        self._limits = np.concatenate([relaxed_to_include(limits, known), box])
        self._lazy_limits = lazy_limits
        pull = even_pull(unknowns, 0.01 / reach)
        self._workspace = Workspace(pull, self._limits, known, _NOISE, lazy_limits)

    def minimise(self, cost: Floats) -> Floats:
        """An x within the limits at which the row `cost` is very nearly least."""
        slope = cost[:-1]
        if not len(slope):
            return np.ones(1)  # With no unknowns there is one state, and DAQP would refuse.
        quick = self._workspace.minimise(slope / max([*map(abs, slope.tolist()), 1e-300]))
        if quick is not None:
            return quick
        _log.info("DAQP found no extreme point of a region; retrying with HiGHS")
        with Programme() as programme:
            programme.set_limits(self._limits, lazy_limits=self._lazy_limits)
            found = programme.minimise(cost)
        if isinstance(found, NoOptimum):
            raise logged_failure("the solver lost a state that it had found before")
        return found


class SparseProbe:
    """Does as `RegionProbe` does, among the x that keep a balance. Each cost is a whole solve."""

    def __init__(
        self, balance: Balance, limits: Rows, reach: float, lazy_limits: LazyLimits | None
    ) -> None:
        self._programme = SparseProgramme(balance)
        self._limits = limits
        self._reach = reach
        self._lazy_limits = lazy_limits

    def minimise(self, cost: Floats) -> Floats:
        cost = cost / max(float(np.abs(cost[:-1]).max()), 1e-300)
        floor = shifted(-cost[None], -self._reach)
        for limits in (self._limits, stacked([self._limits, floor])):
            self._programme.set_limits(limits, lazy_limits=self._lazy_limits)
            if not isinstance(found := self._programme.minimise(cost), NoOptimum):
                return found
        raise logged_failure("the solver lost a state that it had found before")
