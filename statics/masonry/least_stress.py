"""The least stress with which any line fits: a fact about the structure, not about one line."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, totals
from statics.base.lazy import kept_with_first
from statics.masonry.crushing import Crushing
from statics.masonry.limits import Limits
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme


class LeastStress(NamedTuple):
    """The least stress that some line needs, and where it needs it."""

    # The stress over the allowed stress. It is infinite if a line fits only along a joint's edge.
    share: float
    # It is needed either in this joint, or in the strut that is this link.
    joint: int | None
    link: int | None
    # The stress that is allowed there, in MPa.
    allowed: float


@kept_with_first
def allowed_share(limits: Limits) -> LeastStress | None:
    """The least share of the allowed stresses with which a line fits.

    Returns None if the model limits no stress, or if no line fits.
    """
    assembly = limits.equilibrium.assembly
    struts = [getattr(link.part, "strength", None) or np.inf for link in assembly.links]
    return _least_share(limits, assembly.strength, np.array(struts))


@kept_with_first
def least_peak(limits: Limits, unlimited_only: bool = False) -> LeastStress | None:
    """The least peak stress in the masonry with which a line fits; None if no line fits.

    It is measured against 1 MPa, so that the share is the stress in MPa. With `unlimited_only`,
    only the masonry whose stress the model does not limit counts.
    """
    assembly = limits.equilibrium.assembly
    counted = ~assembly.joints.sunk & ~assembly.on_soil
    struts = np.ones(len(assembly.links))
    if unlimited_only:
        counted &= np.isinf(assembly.strength)
        struts[[math.isfinite(link.capacity) for link in assembly.links]] = np.inf
    return _least_share(limits, np.where(counted, 1.0, np.inf), struts)


def _least_share(limits: Limits, strength: Floats, strut_strength: Floats) -> LeastStress | None:
    """The least s for which no joint or strut passes s times its strength.

    Each chord of a joint's limit is linear in s, so this is one linear programme, with s as one
    more unknown, put first.
    """
    equilibrium = limits.equilibrium
    unstressed = replace(limits, stress=False)
    crushing = Crushing.of(equilibrium, strength)
    if crushing is None or not unstressed.stands:
        return None
    chords = crushing.chords
    count = len(strength)
    # Each joint's capacity moves from the constant to the column of s.
    joint_rows = crushing.rows(np.arange(len(crushing.normal)))
    joint_rows = np.insert(joint_rows, 0, joint_rows[..., -1] * (0, 0, 1), axis=2)
    joint_rows[:, 2, -1] = 0.0
    area = np.array([np.inf if x.bar.pulls else x.bar.area for x in equilibrium.assembly.links])
    capacity = 1000 * area * strut_strength / equilibrium.force_unit
    struts = np.flatnonzero(np.isfinite(capacity))
    fit_limits = np.insert(unstressed.admissible, 0, 0.0, axis=1)
    squash_limits = joint_rows[:, 0] + joint_rows[:, 2]
    strut_limits = np.insert(equilibrium.bars[struts], 0, -capacity[struts], axis=1)
    stress_limits = np.vstack([squash_limits, strut_limits])
    # The joint or, numbered after them, the strut that each limit on stress belongs to.
    owners = [chords.joints, count + struts]
    # The capacity in each of those limits, which turns its dual value into work.
    sizes = [-stress_limits[:, 0]]

    def broken_limits(x: Floats) -> Floats:
        overstressed, broken_chords = chords.broken(joint_rows @ x, crushing.noise)
        added = np.asarray(broken_chords @ joint_rows[overstressed]).reshape(-1, len(x))
        owners.append(chords.joints[overstressed].repeat(broken_chords.shape[1]))
        sizes.append(-added[:, 0])
        return added

    with Programme() as programme:
        programme.set_limits(np.vstack([fit_limits, stress_limits]), lazy_limits=broken_limits)
        found = programme.minimise(np.eye(fit_limits.shape[1])[0])
        dual_values = programme.dual_values()[len(fit_limits) :]
    if found is NoOptimum.UNBOUNDED:
        raise logged_failure("the solver found no least stress, where there must be one")
    if isinstance(found, NoOptimum):
        share = math.inf
        owner = int(chords.joints[unstressed.blame[chords.joints].argmax()])
    else:
        work = dual_values * np.concatenate(sizes)[: len(dual_values)]
        by_owner = totals(np.concatenate(owners)[: len(dual_values)], work)
        share = max(float(found[0]), 0.0)
        owner = int(by_owner.round(6).argmax())
    if owner < count:
        return LeastStress(share, owner, None, float(strength[owner]))
    return LeastStress(share, None, owner - count, float(strut_strength[owner - count]))
