"""Draws the flow of force through a wall of single stones, which has no one line of thrust.

Within each stone, struts run from where forces enter it to where they leave. They meet those of
the next stone at the point where the force crosses the joint. The heavier a strut, the wider it
is, and one that leans is picked out, since that is where an arch has formed.
"""

import math

import numpy as np

from statics.base.drawing import Layer, Segments
from statics.base.geometry import Flags, Floats, Ints, dot, length, ranges, segments, totals, unit
from statics.masonry.state import State

# There are so many widths of line.
WIDTHS = 8
# A strut leans if it is further from plumb than the angle of this sine.
_LEANING = math.sin(math.radians(14))
# The widest line stands for the force that this share of the struts do not pass.
_USUAL = 0.97
# A strut is left out if it has less than this share of that force.
_FAINTEST = 0.012


def flow_through(state: State, stones: Flags) -> list[Layer]:
    """The struts within the chosen stones."""
    lines, forces = struts(state, stones)
    if not len(forces):
        return []
    leans = np.abs(unit(lines[:, 1] - lines[:, 0])[:, 0]) > _LEANING
    shares = forces / np.quantile(forces, _USUAL)
    widths = np.ceil(WIDTHS * shares.clip(max=1.0) ** 0.8)
    layers = []
    for kind, chosen in (("plumb", ~leans), ("leaning", leans)):
        for width in range(1, WIDTHS + 1):
            own = chosen & (widths == width) & (shares > _FAINTEST)
            if own.any():
                layers.append(Segments(f"{kind} flow {width}", lines[own]))
    return list(layers)


def struts(state: State, stones: Flags) -> tuple[Floats, Floats]:
    """The two ends of each strut within the chosen stones, and its force in kN."""
    stone, at, push = _pushes(state, stones)
    first, second = _pairs(stone)
    way = unit(at[second] - at[first])
    size = length(push)
    heading = push / size[:, None]
    # A strut suits two pushes that each run along it, towards the other.
    fit = np.maximum(dot(heading[first], way), 0.0) * np.maximum(-dot(heading[second], way), 0.0)
    forces = np.minimum(size[first], size[second]) * fit**6
    # Each push is shared among its struts, as far as the pushes at their other ends allow.
    for _ in range(8):
        taken = totals(np.append(first, second), np.tile(forces, 2), len(size))
        times = size / np.maximum(taken, 1e-3 * size)
        forces = forces * np.sqrt(times[first] * times[second])
    forces = np.minimum(forces, np.minimum(size[first], size[second]))
    is_felt = (forces > state.noise) & (fit > 0.05)
    return segments(at[first], at[second])[is_felt], forces[is_felt]


def _pushes(state: State, stones: Flags) -> tuple[Ints, Floats, Floats]:
    """The forces of the joints on the stones, stone by stone: on which, where, and what."""
    assembly = state.assembly
    # A force that misses its joint is drawn from the nearer end.
    offset = np.nan_to_num(state.eccentricity).clip(-assembly.half_length, assembly.half_length)
    at = np.tile(assembly.middle + offset[:, None] * assembly.tangent, (2, 1))
    stone = assembly.sides.T.ravel()
    push = np.concatenate([-state.force, state.force])
    chosen = np.flatnonzero((stone >= 0) & stones[stone] & (length(push) > 100 * state.noise))
    chosen = chosen[stone[chosen].argsort(kind="stable")]
    return stone[chosen], at[chosen], push[chosen]


def _pairs(stone: Ints) -> tuple[Ints, Ints]:
    """Each two places in a sorted array that hold the same stone."""
    following = np.arange(len(stone)) + 1
    second, first = ranges(following, np.searchsorted(stone, stone, "right") - following)
    return first, second
