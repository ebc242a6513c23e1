"""The least profile that would do for a buttress, under the forces that it carries now.

All above its highest thrust stays as it is drawn. From there down, each slice is made just wide
enough that the line, with the weight of the slices so far, reaches its edge, or that of its kern.
"""

import math
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, cross
from statics.masonry.assembly import Member
from statics.masonry.state import State
from statics.mechanics.plans import RECTANGLE
from statics.parts.abilities import Profiled, ability_of

# A pier is cut into about this many slices.
SLICES = 40
# A thrust is a change of sideways force by at least this share of the greatest.
LEAST_THRUST = 0.1
# A pier is no buttress if it is pushed by less than this share of what it carries.
LEAST_PUSH = 0.005
# Where the line may lie, as a share of the width from the loaded face.
EDGE, KERN = 1.0, 2 / 3


class LeastProfiles(NamedTuple):
    """Two outer faces, each from the top down, in m."""

    edge: Floats
    kern: Floats


class _Slice(NamedTuple):
    """A level, and what acts on it from all but the slices. x runs outwards."""

    y: float
    inner: float
    # The weight of the slice over it, for each metre of width.
    weight: float
    # The force that presses on it, and its moment outwards about x = 0.
    pressing: float
    moment: float


def _outer_face(slices: list[_Slice], share: float) -> list[tuple[float, float]]:
    """The face that keeps the line at `share` of each width, and never overhangs."""
    face = []
    weight = moment = 0.0
    outer = -math.inf
    for y, inner, per_metre, pressing, pushed in slices:
        down = pressing + weight
        turning = pushed + moment - down * inner
        # turning + per_metre·w²/2 = share·w·(down + per_metre·w)
        square = per_metre * (share - 0.5)
        root = math.sqrt((share * down) ** 2 + 4 * square * max(turning, 0.0))
        width = 2 * max(turning, 0.0) / max(share * down + root, 1e-12)
        outer = max(outer, inner + width)
        weight += per_metre * (outer - inner)
        moment += per_metre * (outer - inner) * (outer + inner) / 2
        face.append((outer, y))
    return face


def has_least_profiles(member: Member) -> bool:
    """Whether a part is a pier of rectangular plan, with one stone to each course."""
    work = member.work
    is_plain = len(work.volume) == len(work.cuts) - 1 and work.faces.plan[0] is RECTANGLE
    return is_plain and ability_of(member.part, Profiled) is not None


def least_profiles(state: State, member: Member, gravity: float = 1.0) -> LeastProfiles | None:
    """The two least faces of a pier, or None unless it is a pushed one of rectangular plan."""
    if not has_least_profiles(member):
        return None
    work = member.work
    across = state.across(member)[:-1]
    steps = np.abs(across[:, 0] - np.append(across[1:, 0], 0.0))
    if steps.max() < LEAST_PUSH * -across[0, 1] or across[0, 1] >= 0:
        return None
    top = int(np.flatnonzero(steps >= LEAST_THRUST * steps.max())[-1])
    sign = math.copysign(1.0, across[: top + 1, 0].sum())
    centre = state.assembly.centre
    weights = gravity * state.assembly.weight[member.stones][: top + 1]
    own = np.outer(weights, (0.0, -1.0))
    own = np.column_stack([own, cross(work.centroid[: top + 1] - centre, own)])
    applied = across[: top + 1] - own[::-1].cumsum(axis=0)[::-1]
    corners = work.corners.reshape(-1, 4, 2)[: top + 1]
    inner = sign * corners[:, (0, 3) if sign > 0 else (1, 2), 0]
    levels = work.cuts[: top + 2, 0, 1]
    widths = (corners[:, 1, 0] - corners[:, 0, 0] + corners[:, 2, 0] - corners[:, 3, 0]) / 2
    # Each course lends its weight for each metre of width, which takes in its depth.
    per_metre = weights / np.maximum(widths, 1e-9)
    height = float(levels[-1] - levels[0])
    slices: list[_Slice] = []
    courses = zip(
        levels, levels[1:], inner.tolist(), per_metre.tolist(), applied.tolist(), strict=False
    )
    for low, high, (below, above), weight, (x, y, moment) in reversed(list(courses)):
        # A thrust comes in somewhere within the top course, so only its bed is sure.
        count = 1 if not slices else max(round(SLICES * (high - low) / height), 1)
        for step in range(1, count + 1):
            level = float(high + (low - high) * step / count)
            outwards = -sign * (moment + (level - centre[1]) * x + centre[0] * y)
            face = above + (below - above) * step / count
            slices.append(_Slice(level, face, weight / count, -y, outwards))
    edge, kern = (np.array(_outer_face(slices, share)) * (sign, 1.0) for share in (EDGE, KERN))
    return LeastProfiles(edge, kern)
