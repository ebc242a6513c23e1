"""The one wrapper for DAQP, which solves small, dense quadratic programmes."""

import logging

import daqp
import numpy as np

from statics.base.geometry import Floats
from statics.solvers.rows import MOST_ROUNDS, LazyLimits

_log = logging.getLogger(__name__)

# Up to this many limits are all handed to DAQP at once.
_FEW_LIMITS = 200


def minimise_quadratic(
    curvature: Floats,
    slope: Floats,
    limits: Floats,
    start: Floats,
    noise: float,
    lazy_limits: LazyLimits | None = None,
) -> Floats | None:
    """The x = start + m that minimises m·curvature·m / 2 + slope·m, where limits @ x ≤ noise.

    Returns None if DAQP finds no such x, which proves nothing: callers then keep a state that they
    know, or ask HiGHS. What it does find is checked, so its failures cannot alter a verdict.
    """
    working = limits
    nearest = 3 * len(start)
    if len(limits) > max(_FEW_LIMITS, nearest) and len(start) > 8:
        # Few limits ever bind. Begin with the nearest, and take in others as they are broken.
        room = noise / 4 - limits @ start
        working = limits[room <= max(np.partition(room, nearest)[nearest], 0.0)]
    for _ in range(MOST_ROUNDS):
        matrix = np.ascontiguousarray(working[:, :-1])
        room = noise / 4 - working @ start
        move, _, exit_flag, _ = daqp.solve(curvature, slope, matrix, room, primal_tol=noise / 8)
        if exit_flag < 1 or not (matrix @ move <= room + noise / 2).all():
            # This is routine in the search for the safest line, and so is no warning.
            _log.debug("DAQP found no point within %d limits (flag %d)", len(working), exit_flag)
            return None
        x = start.copy()
        x[:-1] += move
        broken = limits[limits @ x > 0.8 * noise]
        if not len(broken) and lazy_limits is not None:
            broken = lazy_limits(x)
        if not len(broken):
            return x
        working = np.concatenate([working, broken])
    _log.debug("DAQP still broke limits after %d rounds", MOST_ROUNDS)
    return None
