"""The one wrapper for DAQP, which solves small, dense quadratic programmes."""

import functools
import logging
from typing import NamedTuple

import daqp
import numpy as np

from statics.base.geometry import Flags, Floats
from statics.solvers.rows import MOST_ROUNDS, LazyLimits

_log = logging.getLogger(__name__)

# Up to this many limits are all handed to DAQP at once.
_FEW_LIMITS = 200
# The pull that makes a linear programme quadratic, and the most steps that it is given.
_PULL = 0.01
_MOST_STEPS = 6
# A slope that counts as none. HiGHS is held to the same.
_LEVEL = 1e-9
# The pull where only the dual values are wanted.
_FAINTEST_PULL = 1e-5
# By this share of its size, each term of a sum in floats may put the sum out.
_ROUNDING = 2.3e-16
# DAQP's exit flag for limits that cannot be met.
_INFEASIBLE = -1


class _Optimum(NamedTuple):
    x: Floats
    # The limits that DAQP was given in the end, and how hard each holds x back.
    limits: Floats
    dual_values: Floats


@functools.lru_cache(maxsize=32)
def even_pull(unknowns: int, strength: float) -> Floats:
    """The curvature that pulls each unknown alike. It is shared, and must not be changed."""
    return np.eye(unknowns) * strength


def minimise_quadratic(
    curvature: Floats,
    slope: Floats,
    limits: Floats,
    start: Floats,
    noise: float,
    lazy_limits: LazyLimits | None = None,
) -> Floats | None:
    """The x = start + m that minimises m·curvature·m / 2 + slope·m, where limits @ x ≤ noise.

    DAQP is given all of `limits` at once, and `lazy_limits` as they are broken.

    Returns None if DAQP finds no such x, which proves nothing: callers then keep a state that they
    know, or ask HiGHS. What it does find is checked, so its failures cannot alter a verdict.
    """
    optimum = _solve(curvature, slope, limits, start, noise, lazy_limits)
    return None if optimum is None else optimum.x


def minimise_linear(
    cost: Floats, limits: Floats, start: Floats, noise: float, lazy_limits: LazyLimits | None
) -> Floats | None:
    """The x that makes the row `cost` least, where limits @ x ≤ noise; None proves nothing.

    Each step has a faint pull towards the last. An x is returned only with its proof: weights
    y ≥ 0 on the limits that it touches, such that cost + y·limits has no slope.
    """
    slope = cost[:-1] / max(float(np.abs(cost[:-1]).max(initial=0.0)), 1e-300)
    pull = even_pull(len(slope), _PULL)
    x = start
    for _ in range(_MOST_STEPS):
        optimum = _solve(pull, slope, limits, x, noise, lazy_limits)
        if optimum is None:
            return None
        x, limits, dual_values = optimum
        weights = np.maximum(dual_values, 0.0)
        is_level = np.abs(slope + weights @ limits[:, :-1]).max() <= _LEVEL
        if is_level and weights @ (limits @ x) >= -noise:
            return x
        # The next step hardly moves, and so needs few limits but those that bind.
        lazy_limits = _as_lazy(limits, noise, lazy_limits)
        limits = limits[weights > 0]
    return None


def proof_of_no_margin(limits: Floats, near: Floats, ceiling: float) -> Floats | None:
    """Weights that prove x[0] < 0 at every x within the limits and with no other above the ceiling.

    None proves nothing. DAQP only suggests the weights y ≥ 0. The sum y·limits is then itself a
    limit, a·x[0] + b·x + c ≤ 0, and the proof is that a > 0 and c > ceiling·Σ|b|.
    """
    unknowns = len(near) - 1
    slope = np.zeros(unknowns)
    slope[0] = -1.0
    matrix = np.ascontiguousarray(limits[:, :-1])
    pull = even_pull(unknowns, _FAINTEST_PULL)
    _, _, exit_flag, found = daqp.solve(pull, slope, matrix, -limits @ near, primal_tol=1e-10)
    if exit_flag < 1:
        return None
    weights: Floats = np.maximum(found["lam"], 0.0)
    margin, *others, constant = (weights @ limits).tolist()
    rounding = _ROUNDING * len(limits) * float((weights @ np.abs(limits)).sum())
    is_proof = margin > 0 and constant > ceiling * (sum(map(abs, others)) + rounding)
    return weights if is_proof else None


class Workspace:
    """Does as `minimise_quadratic` does, for one slope after another.

    DAQP keeps its factors, and begins each solve at the last one's limits.
    """

    def __init__(
        self,
        curvature: Floats,
        limits: Floats,
        start: Floats,
        noise: float,
        lazy_limits: LazyLimits | None,
    ) -> None:
        self._curvature = curvature
        self._limits, self._others = split_limits(limits, start, noise, lazy_limits)
        self._start = start
        self._noise = noise
        # DAQP reads these in place, so they must live as long as it does.
        self._matrix = np.ascontiguousarray(self._limits[:, :-1])
        self._room = noise / 4 - self._limits @ start
        self._slope = np.zeros(len(curvature))
        self._model = daqp.Model()
        set_up, _ = self._model.setup(curvature, self._slope, self._matrix, self._room)
        self._is_set_up = set_up >= 0
        if self._is_set_up:
            self._model.settings = {"primal_tol": noise / 8}

    def minimise(self, slope: Floats) -> Floats | None:
        if self._is_set_up:
            self._slope = slope
            self._model.update(f=slope)
            move, _, exit_flag, _ = self._model.solve()
            x = self._start.copy()
            x[:-1] += move
            is_within = exit_flag >= 1 and _is_within(self._limits, x, self._noise)
            if is_within and (self._others is None or not len(self._others(x))):
                return x
        return minimise_quadratic(
            self._curvature, slope, self._limits, self._start, self._noise, self._others
        )


def _is_within(limits: Floats, x: Floats, noise: float) -> bool:
    return bool((limits @ x).max(initial=0.0) <= 0.75 * noise)


def _run(
    curvature: Floats, slope: Floats, limits: Floats, start: Floats, noise: float, **settings: float
) -> tuple[Floats, int, Floats]:
    """DAQP's x, its exit flag and its dual values."""
    matrix = np.ascontiguousarray(limits[:, :-1])
    room = noise / 4 - limits @ start
    move, _, exit_flag, found = daqp.solve(
        curvature, slope, matrix, room, primal_tol=noise / 8, **settings
    )
    x = start.copy()
    x[:-1] += move
    return x, exit_flag, found["lam"]


def _solve(
    curvature: Floats,
    slope: Floats,
    limits: Floats,
    start: Floats,
    noise: float,
    lazy_limits: LazyLimits | None,
) -> _Optimum | None:
    for _ in range(MOST_ROUNDS):
        x, exit_flag, dual_values = _run(curvature, slope, limits, start, noise)
        is_found = exit_flag >= 1 and _is_within(limits, x, noise)
        if not is_found and exit_flag != _INFEASIBLE:
            # Neighbouring joints give limits that are nearly parallel. Among those DAQP may cycle
            # or lose digits, and a second run from where it stopped often mends that.
            x = x if exit_flag >= 1 else start
            from_there = slope + curvature @ (x - start)[:-1]
            x, exit_flag, dual_values = _run(
                curvature, from_there, limits, x, noise, sing_tol=1e-13
            )
            is_found = exit_flag >= 1 and _is_within(limits, x, noise)
        if not is_found:
            # This is routine in the search for the safest line, and so is no warning.
            _log.debug("DAQP found no point within %d limits (flag %d)", len(limits), exit_flag)
            return None
        if lazy_limits is None or not len(broken := lazy_limits(x)):
            return _Optimum(x, limits, dual_values)
        limits = np.concatenate([limits, broken])
    _log.debug("DAQP still broke limits after %d rounds", MOST_ROUNDS)
    return None


def nearest_limits(excess: Floats, length: int) -> Flags:
    """True for the limits to begin with, given the value of each at an x of this length.

    Few limits ever bind, so of many only the nearest are taken. Others follow as they are broken.
    """
    count = 3 * length
    if len(excess) <= max(_FEW_LIMITS, count) or length <= 8:
        return np.ones(len(excess), dtype=bool)
    return np.asarray(excess >= min(np.partition(excess, -count - 1)[-count - 1], 0.0))


def split_limits(
    limits: Floats, near: Floats, noise: float, lazy_limits: LazyLimits | None
) -> tuple[Floats, LazyLimits | None]:
    """The limits to begin with, for an answer close to `near`, and all the rest as lazy limits."""
    nearest = nearest_limits(limits @ near, len(near))
    if nearest.all():
        return limits, lazy_limits
    return limits[nearest], _as_lazy(limits, noise, lazy_limits)


def _as_lazy(limits: Floats, noise: float, lazy_limits: LazyLimits | None) -> LazyLimits:
    """These limits as lazy ones, followed by those that are lazy already."""

    def broken(x: Floats) -> Floats:
        rows: Floats = limits[limits @ x > 0.8 * noise]
        return rows if len(rows) or lazy_limits is None else lazy_limits(x)

    return broken
