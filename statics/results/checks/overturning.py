"""Overturning of a stack: about each set-off, and with a wedge split off behind its toe."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, Ints, cross, unit
from statics.base.lazy import kept_with_first
from statics.masonry.limits import Limits
from statics.masonry.stacks import Stack
from statics.masonry.state import State
from statics.results.checks.profile import profile_of

# A stack that is held more than so many times is not being tipped at all.
UNTIPPED = 100.0


class Pushes(NamedTuple):
    """The forces on a stack, but for its own weight and what it rests on."""

    # For each force: where it acts in m, and its components in kN.
    at: Floats
    force: Floats
    # Each acts on all the beds that are lower than this.
    height: Floats

    def tipping(self, levels: Floats) -> Floats:
        """The moment of the horizontal forces above each level, in kN·m: M = Σ H (y - level).

        It is positive if it tips the stack to the right.
        """
        arms = (self.height > levels[:, None]) * (self.at[:, 1] - levels[:, None])
        return arms @ self.force[:, 0]


class Limit(NamedTuple):
    """The limit at which a stack overturns if its horizontal forces grow and the others stay."""

    course: int
    # The horizontal force on all that is above that bed, in kN, and the factor on it.
    thrust: float
    factor: float
    # How far up the inner face the wedge reaches, in m.
    crack: float = 0.0


@dataclass(frozen=True, eq=False)
class Overturning:
    """How far a stack is from overturning, both as a solid body and with a wedge split off."""

    # For each bed, the moment of the vertical forces about its toe over that of the horizontal.
    held: Floats
    # Each is None if nothing tips the stack.
    solid: Limit | None = None
    split: Limit | None = None


def pushes_on(limits: Limits, stack: Stack) -> Pushes:
    """The forces of other masonry, loads, ties and struts on a stack, in the safest state."""
    state = limits.best
    forces = limits.equilibrium.forces
    assembly = stack.assembly
    # The extra entry stands for the ground, whose index is -1.
    within = np.append(stack.borne_by >= 0, False)
    behind, ahead = within[assembly.sides].T
    joints = np.flatnonzero((behind != ahead) & ~stack.joints)
    point = np.where(np.isnan(state.point), assembly.middle, state.point)[joints]
    touched = np.where(ahead, *assembly.sides.T[::-1])[joints]
    groups = [(touched, point, state.force[joints] * np.where(ahead, 1, -1)[joints, None])]

    # The stones' own weights come first among the forces.
    is_own = np.append(stack.solid, np.zeros(len(forces.stone) - len(stack.solid), dtype=bool))
    loads = within[forces.stone] & ~is_own
    groups.append((forces.stone[loads], forces.at[loads], forces.force[loads]))
    for link, size in zip(assembly.links, state.bars, strict=True):
        stones = np.array(link.stones)
        line = link.bar.line
        pull = unit(line[::-1] - line) * (size if link.bar.pulls else -size)
        groups.append((stones[within[stones]], line[within[stones]], pull[within[stones]]))

    stone, at, force = map(np.concatenate, zip(*groups, strict=True))
    course = stack.borne_by[stone]
    margin = 1e-9 * assembly.extent
    ceiling = stack.levels[course + 1] - margin
    # The end of an arch is given to the lowest of the courses that it lies against.
    across = np.flatnonzero(np.isin(joints, assembly.spread.joint))
    ceiling[across] = assembly.ends[joints[across], :, 1].max(axis=1) - margin
    return Pushes(at, force, np.clip(at[:, 1], stack.levels[course] + margin, ceiling))


@kept_with_first
def overturning_of(limits: Limits, stack: Stack) -> Overturning:
    """The overturning of a stack in the safest state."""
    pushes = pushes_on(limits, stack)
    tipping = pushes.tipping(stack.levels[:-1])
    held = np.array(
        [
            _overturning_factor(limits.best, joints, moment)
            for joints, moment in zip(stack.beds, tipping, strict=True)
        ]
    )
    if not held.min() < UNTIPPED:
        return Overturning(held)
    course = int(held.round(9).argmin())
    thrust = _thrust(pushes, stack.levels[course], tipping[course])
    solid = Limit(course, thrust, float(held[course]))
    splits = (
        _split_limit(limits, stack, pushes, int(toe), float(held[toe]))
        for toe in stack.set_offs
        if 0 < held[toe] < UNTIPPED
    )
    split = min([solid, *filter(None, splits)], key=lambda limit: limit.factor)
    return Overturning(held, solid, split)


def _overturning_factor(state: State, joints: Ints, tipping: float) -> float:
    """The moment that holds a bed over the moment that tips it, both about its toe.

    The force on the bed has the moment M = M_tipping - M_holding about the toe. So the factor
    M_holding / M_tipping is 1 - M / M_tipping. It is infinite if nothing tips the bed.
    """
    assembly = state.assembly
    if abs(tipping) < 1e3 * state.noise * assembly.extent:
        return math.inf
    ends = assembly.ends[joints].reshape(-1, 2)
    toe = ends[(tipping * ends[:, 0]).argmax()] - assembly.centre
    downwards = -np.sign(assembly.normal[joints, 1]) @ state.wrench[joints]
    return max(0.0, 1 + float(downwards[2] - cross(toe, downwards[:2])) / tipping)


def _thrust(pushes: Pushes, level: float, tipping: float) -> float:
    """The net horizontal force above a level, in kN.

    If forces from both sides all but cancel, it is the sum of those that tip the stack.
    """
    towards = np.sign(tipping) * pushes.force[pushes.height > level, 0]
    tipping_only = float(towards[towards > 0].sum())
    return float(towards.sum()) if towards.sum() > 0.05 * tipping_only else tipping_only


def _crack_ceiling(pushes: Pushes, foot: float, sign: int) -> float:
    """The height that a crack stays below: that by which half the tipping moment has come in."""
    order = np.argsort(pushes.height)
    moments = np.maximum(sign * pushes.force[order, 0], 0.0) * (pushes.at[order, 1] - foot)
    below = np.cumsum(moments * (pushes.height[order] > foot))
    return float(pushes.height[order][np.argmax(below >= below[-1] / 2)])


def _split_limit(
    limits: Limits, stack: Stack, pushes: Pushes, toe: int, solid: float
) -> Limit | None:
    """The limit of Ochsendorf's fractured buttress about one bed; None if no wedge splits off.

    Masonry takes no tension, so as the buttress tips, a wedge stays behind on the bed. Its crack
    runs straight from the toe up to where the line of thrust last leaves the kern. Each level
    that it might reach has two factors on the horizontal forces, and it ends where they meet:

        opens = Σ W (x_kern - x) / M(level)
        tips = solid - Σ W_wedge (x_toe - x) / M(bed)

    W are the vertical forces above the level, x is where each acts, and M is the tipping moment.
    `solid` is the factor at which it tips with no wedge lost.
    """
    profile = profile_of(stack)
    foot = stack.levels[toe]
    moment = float(pushes.tipping(np.array([foot]))[0])
    thrust = _thrust(pushes, foot, moment)
    sign = 1 if moment > 0 else -1
    ceiling = _crack_ceiling(pushes, foot, sign)
    middles = profile.levels.mean(axis=1)
    bands = np.flatnonzero((middles > foot) & (middles < ceiling))
    if len(bands) < 2:
        return None

    # Mirrored if need be, so that it tips to the right.
    level = middles[bands]
    inner_side, outer_side = (0, 1) if sign > 0 else (1, 0)
    inner = sign * profile.faces[bands, inner_side]
    kern = sign * profile.kern[bands, outer_side]
    left, right = sign * profile.ends.T[::sign]
    outer = (sign * stack.assembly.ends[stack.beds[toe], :, 0]).max()
    weight = profile.weight * limits.equilibrium.gravity

    # The factor on the horizontal forces at which the line leaves the kern, at each level.
    # A slice counts in full above a level, by half in the level's own band, and not below.
    slices_above = (np.sign(profile.band - bands[:, None]) + 1) / 2
    pushes_above = pushes.height > level[:, None]
    down = slices_above @ weight - pushes_above @ pushes.force[:, 1]
    leverage = slices_above @ (weight * profile.arm)
    leverage -= pushes_above @ (pushes.force[:, 1] * pushes.at[:, 0])
    tipping = sign * pushes.tipping(level)
    opens = (down * kern - sign * leverage) / np.maximum(tipping, 1e-200)
    opened = np.maximum.accumulate(np.where(tipping > 0, opens, np.inf))

    # The factor at which it tips without the wedge, for a crack up to each level.
    rise = (middles[profile.band] - foot) / (level[:, None] - foot)
    crack = np.clip(outer + (inner[:, None] - outer) * rise, left, right)
    in_wedge = (rise > 0) & (rise < 1)
    lost = np.where(in_wedge, weight * (crack - left) / (right - left), 0.0)
    tips = solid - (lost * (outer - (left + crack) / 2)).sum(axis=1) / abs(moment)

    gap = np.maximum.accumulate(np.minimum(opened, 1e9) - tips)
    if gap[0] >= 0:
        return None
    factor = float(np.interp(0.0, gap, tips))
    top = float(np.interp(0.0, gap, level))
    return Limit(toe, thrust, max(factor, 0.0), top - float(foot))
