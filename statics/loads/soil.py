"""What fill does beside weighing: it spreads a load, and it resists an arch that moves into it."""

import math

import numpy as np

from statics.base.geometry import Floats, Ints, pair, totals
from statics.masonry.equilibrium import Forces
from statics.masonry.props import Props
from statics.parts.stonework import Back

# A load is spread along so many rays.
_RAYS = 24


def widest_spread(back: Back, at: Floats, angle: float) -> Floats:
    """For each point, the angle from plumb up to which rays to both sides reach the back."""
    ends = back.points[[0, -1], None] - at
    to_ends = np.arctan2(np.abs(ends[..., 0]), np.maximum(-ends[..., 1], 0.0))
    return np.asarray(np.minimum(to_ends.min(axis=0), angle))


def landings(back: Back, at: Floats, angles: Floats) -> tuple[Ints, Floats]:
    """The step of the back that each ray from a point strikes first, and where.

    The angles are from plumb, to the right, and have a row for each point.
    """
    offsets = back.points - at[:, None]
    bearings = np.arctan2(offsets[..., 0], -offsets[..., 1])
    steps = np.empty(angles.shape, dtype=np.intp)
    places = np.empty((*angles.shape, 2))
    for row, (own, wanted) in enumerate(zip(bearings, angles, strict=True)):
        # Going out from under the load, a hollow that lies behind a hump is in its shadow.
        under = int(np.searchsorted(back.points[:, 0], at[row, 0]))
        seen = np.append(
            np.minimum.accumulate(own[:under][::-1])[::-1], np.maximum.accumulate(own[under:])
        )
        steps[row] = (np.searchsorted(seen, wanted) - 1).clip(0, len(back.stone) - 1)
        places[row] = pair(*(np.interp(wanted, seen, each) for each in back.points.T))
    return steps, places


def spread_on(back: Back, first_stone: int, at: Floats, force: Floats, angle: float) -> Forces:
    """Forces at points above a back, each shared among the stones within an angle of plumb.

    Each runs along rays from its point, whose shares go as cos² of their angle, as in Flamant's
    solution. So the stones get the same force and moment as the fill does.
    """
    angles = widest_spread(back, at, angle)[:, None] * np.linspace(-1, 1, 2 * _RAYS + 1)[1::2]
    shares = np.cos(angles) ** 2
    shares /= shares.sum(axis=1, keepdims=True)
    across = shares * (force[:, :1] - force[:, 1:] * np.tan(angles))
    each = np.stack([across, shares * force[:, 1:]], axis=-1).reshape(-1, 2)
    stones = back.stone[landings(back, at, angles)[0]]
    points = np.arange(len(at)).repeat(_RAYS)
    pairs, pair_of = np.unique([points, stones.ravel()], axis=1, return_inverse=True)
    return Forces(pairs[1] + first_stone, at[pairs[0]], totals(pair_of.ravel(), each))


def rankine_passive(friction_angle: float) -> float:
    """The ratio of the greatest level pressure in soil to the upright, for an angle in degrees."""
    return math.tan(math.radians(45 + friction_angle / 2)) ** 2


def props_on(back: Back, first_stone: int, depths: Floats, per_depth: float) -> Props:
    """A prop for each stone whose back slopes under fill.

    `depths` are those of the back's points. A metre of height and of depth gives `per_depth` kN.
    """
    rises = np.diff(back.points[:, 1])
    depths = np.maximum(depths, 0.0)
    pushes = per_depth * np.abs(rises) * (depths[:-1] + depths[1:]) / 2
    middles = (back.points[:-1] + back.points[1:]) / 2
    # The keystone may slope both ways, and then has a prop on each side.
    sides, side_of = np.unique([back.stone, rises > 0], axis=1, return_inverse=True)
    capacity = totals(side_of.ravel(), pushes)
    acts = capacity > 1e-4 * capacity.max()
    at = totals(side_of.ravel(), middles * pushes[:, None])[acts] / capacity[acts, None]
    way = np.outer(2.0 * sides[1, acts] - 1, (1.0, 0.0))
    return Props(sides[0, acts] + first_stone, at, way, capacity[acts])
