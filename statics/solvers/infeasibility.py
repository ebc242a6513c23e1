"""A quick proof that limits cannot be met, begun from the proof for a similar programme."""

from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.quadratic import minimise_linear, nearest_limits
from statics.solvers.rows import LazyLimits, with_first_column

# Limits conflict if one of them must be broken by more than this.
_CLEARLY = 1e-6
_NOISE = 1e-9


class Conflict(NamedTuple):
    """A few limits that cannot all be met, and the x that comes nearest to meeting them."""

    limits: Floats
    x: Floats


def find_conflict(limits: Floats, lazy_limits: LazyLimits, similar: Conflict) -> Conflict | None:
    """A few of the limits that no x can meet; None if it finds none, which proves nothing.

    It minimises t, where few @ x ≤ t, so that t > 0 is the proof. It begins with the rows most
    nearly parallel to those of `similar`, and adds the rows that each optimum breaks most.
    """
    x = similar.x
    batch = min(4 * len(x), len(limits) - 1)
    every = np.vstack([limits, lazy_limits(x)])
    sizes = np.sqrt(np.einsum("ij,ij->i", every, every)) + 1e-300
    few = every[np.unique((similar.limits @ every.T / sizes).argmax(axis=1))]
    if (conflict := _quick_conflict(few, every, lazy_limits, x)) is not None:
        return conflict
    with Programme() as programme:
        for turn in range(8):
            if turn > 0 or not len(few):
                most_broken = np.argpartition(limits @ -x, batch)[:batch]
                few = np.vstack([few, limits[most_broken], lazy_limits(x)])
            # The first unknown is t.
            programme.set_limits(np.column_stack([-np.ones(len(few)), few]), 1e4)
            found = programme.minimise(np.eye(len(x) + 1)[0])
            if isinstance(found, NoOptimum):
                return None
            if len(few) > batch:  # a handful of limits leaves most of x open
                x = found[1:]
            if found[0] > _CLEARLY and not programme.is_held_by_bounds():
                return Conflict(few[programme.dual_values() > 0], x)
    return None


def _quick_conflict(
    likely: Floats, every: Floats, lazy_limits: LazyLimits, near: Floats
) -> Conflict | None:
    """The same proof from DAQP, which is many times quicker when it finds one."""
    excess = every @ near
    few: Floats = with_first_column(
        np.vstack([likely, every[nearest_limits(excess, len(near))]]), -1.0
    )
    start = np.append(excess.max(), near)
    given = [few]

    def broken(found: Floats) -> Floats:
        """More limits, for as long as those so far are not enough for a proof."""
        if found[0] > _CLEARLY:
            return few[:0]
        rows = np.vstack([every, lazy_limits(found[1:])])
        given.append(with_first_column(rows[rows @ found[1:] > found[0] + _CLEARLY], -1.0))
        return given[-1]

    found = minimise_linear(np.eye(len(start))[0], few, start, _NOISE, broken)
    if found is None or found[0] <= _CLEARLY:
        return None
    rows = np.vstack(given)
    return Conflict(rows[rows @ found > -_NOISE, 1:], found[1:])
