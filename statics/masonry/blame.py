"""Ranks the joints that limit a result, so that a verdict names the part that is the cause.

A joint's blame is the work that its part does in the mechanism, over that of the part that does
most. A light flyer whose line is drawn out to help a heavy wall does little, and the wall much.
A pier that does any work gets 1 more, since an arch in its mechanism falls because it gives way.
"""

import numpy as np

from statics.base.geometry import Flags, Floats, totals
from statics.masonry.assembly import Assembly
from statics.masonry.state import State
from statics.solvers.least_ratio import LeastRatio


def for_hinging(state: State, dual_values: Floats | None) -> Floats:
    """The blame of each joint whose force comes nearest to the edge; 0 for the others.

    `dual_values` are those of the rows of `Equilibrium.bending`, if they are known.
    """
    work = np.abs(state.normal) * state.assembly.half_length
    if dual_values is not None and len(dual_values) == 2 * len(work):
        work = dual_values.reshape(2, -1).sum(axis=0) * np.abs(state.normal)
    return _by_part(state.tightest, work, state.assembly)


def for_sliding(state: State) -> Floats:
    """The blame of each joint that slides; 0 for the others."""
    return _by_part(state.sliding, np.abs(state.shear), state.assembly)


def for_least_friction(state: State, least: LeastRatio, can_slide: Flags) -> Floats:
    """The blame of each joint that needs all of the least friction; 0 for the others.

    `least` is the least greatest |V| / N over the joints that `can_slide`, and `state` has it.
    """
    work = np.abs(state.shear)
    if least.dual_values is not None:
        dual_values = np.zeros(len(work))
        dual_values[can_slide] = least.dual_values.reshape(2, -1).sum(axis=0)
        work = dual_values * np.abs(state.normal)
    return _by_part(state.friction_needed >= least.ratio * (1 - 1e-3), work, state.assembly)


def _by_part(joints: Flags, work: Floats, assembly: Assembly) -> Floats:
    """The blame of each of these joints, given the work that each does; 0 for the others."""
    if len(assembly.members) == 1:
        return joints.astype(float)
    owner = assembly.stone_member[assembly.joints.behind]
    by_part = totals(owner, np.where(joints, work, 0.0))[owner]
    share = np.where(joints, by_part, 0.0) / max(float(by_part.max(initial=0.0)), 1e-300)
    if not share.any():
        return joints.astype(float)
    is_pier = np.array([len(x.work.cuts) > 0 and not x.part.spans for x in assembly.members])
    share_with_piers_first = np.where(is_pier[owner], share + 1, share)
    return np.where(share > 1e-6, share_with_piers_first, 0.0)
