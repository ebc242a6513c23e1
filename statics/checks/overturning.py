"""Overturning of a pier: about each set-off, and with a wedge split off behind its toe."""

import math
from dataclasses import dataclass

import numpy as np

from statics.geometry import Floats, cross, unit
from statics.masonry.assembly import Member
from statics.masonry.equilibrium import Forces
from statics.masonry.state import State
from statics.parts.stonework import Stonework


@dataclass(frozen=True)
class Capacity:
    """The horizontal force in kN at which a buttress overturns, with its other loads held."""

    thrust: float  # what it has now
    solid: float
    split: float
    crack: float  # how far up the inner face the wedge reaches, m


def pushes_on(state: State, member: Member, forces: Forces) -> tuple[Floats, Floats]:
    """Where and with what a pier is loaded, but for its own weight and the ground under it."""
    assembly = state.assembly
    joints = member.joints[(member.cut != 0)]
    behind, ahead = (member.holds(side[joints]) for side in assembly.sides.T)
    joints, sign = joints[behind != ahead], np.where(ahead, 1.0, -1.0)[behind != ahead]
    at = np.where(np.isnan(state.point[joints]), assembly.middle[joints], state.point[joints])
    # The stones' own weights come first among the forces.
    loads = member.holds(forces.stone) & (np.arange(len(forces.stone)) >= len(assembly.weight))
    points = [at, forces.at[loads]]
    pushes = [state.force[joints] * sign[:, None], forces.force[loads]]
    for link, size in zip(assembly.links, state.bars, strict=True):
        ends, line = member.holds(np.array(link.stones)), link.bar.line
        points.append(line[ends])
        pushes.append(unit(line[::-1] - line)[ends] * (size if link.bar.pulls else -size))
    return np.concatenate(points), np.concatenate(pushes)


def set_offs(work: Stonework) -> np.ndarray:
    """The cuts at the foot and at each corner of the outline."""
    levels = work.cuts[:-1, 0, 1]
    return np.flatnonzero(
        np.abs(levels[:, None] - work.outline[:, 1]).min(axis=1) < 1e-6 * np.ptp(work.box)
    )


def against_overturning(
    state: State, member: Member, pushes: tuple[Floats, Floats], cut: int
) -> float:
    """The moment of the vertical forces about the bed's toe, over that of the horizontal ones."""
    (at, force), level = pushes, member.work.cuts[cut, 0, 1]
    tipping = float(force[:, 0] @ np.maximum(at[:, 1] - level, 0.0))
    x = state.assembly.ends[member.joints[member.cut == cut], :, 0]
    if abs(tipping) < 1e3 * state.noise * state.assembly.extent or not x.size:
        return math.inf
    toe = np.array([x.max() if tipping > 0 else x.min(), level]) - state.assembly.centre
    wrench = state.across(member)[cut]
    return 1 + float(wrench[2] - cross(toe, wrench[:2])) / tipping


def capacity(fine: Stonework, unit_weight: float, pushes: tuple[Floats, Floats]) -> Capacity | None:
    """Ochsendorf's fractured buttress, for a pier in thin courses; None if nothing tips it.

    Masonry takes no tension, so as the buttress tips, a wedge stays behind on the ground. Its
    crack runs straight from the toe up to where the line of thrust last leaves the kern.
    """
    at, force = pushes
    count = len(fine.volume)
    if count != len(fine.cuts) - 1:
        return None
    sign = math.copysign(1.0, float(force[:, 0] @ (at[:, 1] - fine.box[0, 1])))
    # Mirrored if need be, so that it tips to the right.
    level, weight, arm = fine.cuts[:-1, 0, 1], fine.volume * unit_weight, sign * fine.centroid[:, 0]
    sides = np.sort(sign * fine.corners.reshape(count, 4, 2)[..., 0].reshape(count, 2, 2), axis=2)
    inner, outer = sides[:, 0].T.copy()
    inner[1:] = np.maximum(inner[1:], sides[:-1, 1, 0])
    outer[1:] = np.minimum(outer[1:], sides[:-1, 1, 1])
    above = at[:, 1] > level[:, None]
    tipping = (above * sign * force[:, 0] * (at[:, 1] - level[:, None])).sum(axis=1)
    down = weight[::-1].cumsum()[::-1] - above @ force[:, 1]
    leverage = (weight * arm)[::-1].cumsum()[::-1] - above @ (force[:, 1] * sign * at[:, 0])
    thrust = float(sign * force[:, 0].sum())
    if thrust <= 1e-4 * down[0] or tipping[0] <= 0:
        return None

    def factor_to_reach(x: Floats) -> Floats:
        return np.where(tipping > 0, (down * x - leverage) / np.maximum(tipping, 1e-300), np.inf)

    plans = np.append(fine.faces.plan[:1], fine.joints.plan)
    kern = np.array([plan.kern[1] if sign > 0 else 1 - plan.kern[0] for plan in plans])
    solid, opens = factor_to_reach(outer), factor_to_reach(inner + kern * (outer - inner))
    left, right = sides.mean(axis=1).T
    split, crack = float(solid.min()), 0.0
    for toe in set_offs(fine):
        # A crack ends below the lowest real thrust above its toe.
        entries = at[above[toe] & (sign * force[:, 0] > 0.05 * thrust), 1]
        ends = np.arange(toe + 1, np.searchsorted(level, entries.min(initial=np.inf)))
        if tipping[toe] <= 0 or not len(entries) or len(ends) < 2:
            continue
        rise = (fine.centroid[:, 1] - level[toe]) / (level[ends, None] - level[toe])
        x = np.clip(outer[toe] + (inner[ends, None] - outer[toe]) * rise, left, right)
        lost = (
            weight
            * (x - left)
            / (right - left)
            * (outer[toe] - (left + x) / 2)
            * ((rise > 0) & (rise < 1))
        )
        tips = solid[toe] - lost.sum(axis=1) / tipping[toe]
        opened = np.maximum.accumulate(opens[toe:])[1 : len(ends) + 1]
        gap = np.minimum(opened, 1e9) - tips
        if gap[0] < 0 and (found := float(np.interp(0.0, gap, tips))) < split:
            split, crack = found, float(np.interp(0.0, gap, level[ends]) - level[toe])
    return Capacity(thrust, float(solid.min()) * thrust, split * thrust, crack)
