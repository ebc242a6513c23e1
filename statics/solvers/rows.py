"""Limits as rows, as the solvers take them: dense for a few unknowns, and sparse for many."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy

from statics.base.geometry import Floats

# SciPy gives its sparse arrays no types.
Sparse = Any
# An array of rows, dense or sparse.
Rows = Any
# Limits that are too many to list, such as those on stress: given an x, the rows that it breaks.
LazyLimits = Callable[[Floats], Rows]
# A programme takes in broken limits and is solved again at most this many times.
MOST_ROUNDS = 100


def checking_once(lazy_limits: LazyLimits) -> LazyLimits:
    """The same limits, which do not check again the last x that broke none of them.

    A search asks about each of its answers twice. Make one of these for each search, so that no
    two threads share it.
    """
    last_sound = None

    def broken(x: Floats) -> Rows:
        nonlocal last_sound
        if x.tobytes() == last_sound:
            return np.empty((0, len(x)))
        rows = lazy_limits(x)
        if not rows.shape[0]:
            last_sound = x.tobytes()
        return rows

    return broken


def relaxed_to_include(limits: Rows, known: Floats) -> Rows:
    """The limits, each moved out by the rounding error with which `known` oversteps it."""
    return shifted(limits, -np.maximum(limits @ known, 0.0))


def stacked(groups: Sequence[Rows]) -> Rows:
    """The rows one after another. They are sparse if any of them are."""
    for rows in groups:
        if not isinstance(rows, np.ndarray):
            return scipy.sparse.vstack(list(map(scipy.sparse.csr_array, groups)), format="csr")
    return np.concatenate(groups)


def scaled(rows: Rows, factors: Floats) -> Rows:
    """Each row times its own factor."""
    if isinstance(rows, np.ndarray):
        return rows * factors[:, None]
    return scipy.sparse.csr_array(rows.multiply(factors[:, None]))


def shifted(rows: Rows, constants: Floats | float) -> Rows:
    """The rows, each with a constant added."""
    if isinstance(rows, np.ndarray):
        rows = rows.copy()
        rows[:, -1] += constants
        return rows
    count, width = rows.shape
    entries = np.full(count, constants), (np.arange(count), np.full(count, width - 1))
    return rows + scipy.sparse.csr_array(entries, shape=rows.shape)


def with_first_column(rows: Rows, values: Floats | float) -> Rows:
    """The rows with one more unknown, put first, and these factors on it."""
    if isinstance(rows, np.ndarray):
        widened = np.empty((len(rows), rows.shape[1] + 1))
        widened[:, 0] = values
        widened[:, 1:] = rows
        return widened
    column = scipy.sparse.csr_array(np.full(rows.shape[0], values)[:, None])
    return scipy.sparse.hstack([column, rows], format="csr")
