"""Limits as rows, as both solvers take them."""

from collections.abc import Callable

import numpy as np

from statics.base.geometry import Floats

# Limits that are too many to list, such as those on stress: given an x, the rows that it breaks.
LazyLimits = Callable[[Floats], Floats]
# A programme takes in broken limits and is solved again at most this many times.
MOST_ROUNDS = 100


def checking_once(lazy_limits: LazyLimits) -> LazyLimits:
    """The same limits, which do not check again the last x that broke none of them.

    A search asks about each of its answers twice. Make one of these for each search, so that no
    two threads share it.
    """
    last_sound = None

    def broken(x: Floats) -> Floats:
        nonlocal last_sound
        if x.tobytes() == last_sound:
            return np.empty((0, len(x)))
        rows = lazy_limits(x)
        if not len(rows):
            last_sound = x.tobytes()
        return rows

    return broken


def relaxed_to_include(limits: Floats, known: Floats) -> Floats:
    """The limits, each moved out by the rounding error with which `known` oversteps it."""
    limits = limits.copy()
    limits[:, -1] -= np.maximum(limits @ known, 0.0)
    return limits
