"""The least stress with which any line fits: a fact about the structure, not about one line."""

import math
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, Ints, totals
from statics.base.lazy import kept_with_first
from statics.base.progress import working_out
from statics.masonry.crushing import Crushing
from statics.masonry.limits import Limits
from statics.masonry.solving import programme_on
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum
from statics.solvers.rows import Rows, stacked, with_first_column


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


@working_out("the least stress")
def _least_share(limits: Limits, strength: Floats, strut_strength: Floats) -> LeastStress | None:
    """The least s for which no joint or strut passes s times its strength.

    Each chord of a joint's limit is linear in s, so this is one linear programme, with s as one
    more unknown, put first.
    """
    equilibrium = limits.equilibrium
    unstressed = limits.unstressed
    crushing = Crushing.of(equilibrium, strength)
    if crushing is None or not unstressed.stands:
        return None
    chords = crushing.chords
    count = len(strength)
    area = np.array([np.inf if x.bar.pulls else x.bar.area for x in equilibrium.assembly.links])
    capacity = 1000 * area * strut_strength / equilibrium.force_unit
    struts = np.flatnonzero(np.isfinite(capacity))
    # The joint or, numbered after them, the strut that each limit on stress belongs to.
    owners = [chords.joints, count + struts]
    # The capacity in each of those limits, which turns its dual value into work.
    sizes = [chords.capacity, capacity[struts]]
    # The first unknown is s times this, so that it is a force like the others.
    unit = 1.0 if equilibrium.balance is None else float(np.median(chords.capacity))

    def limits_of(joints: Ints, chosen: Floats) -> Rows:
        rows, bounds = crushing.demands(joints, chosen)
        owners.append(chords.joints[joints].repeat(chosen.shape[1]))
        sizes.append(bounds)
        return with_first_column(rows, -bounds / unit)

    def broken_limits(x: Floats) -> Rows:
        forces = crushing.forces(x[1:], x[0] / unit)
        return limits_of(*chords.broken(forces, crushing.noise))

    fit_limits = with_first_column(unstressed.admissible, 0.0)
    squashed = stacked([crushing.normal, equilibrium.bars[struts]])
    known = [fit_limits, with_first_column(squashed, -np.concatenate(sizes) / unit)]
    if equilibrium.balance is not None:
        # Each round of broken limits is then a whole solve, so the kern's two come at once.
        known.append(limits_of(np.arange(len(chords.joints)), chords.at_kern))
    with programme_on(equilibrium) as programme:
        programme.set_limits(stacked(known), lazy_limits=broken_limits)
        found = programme.minimise(np.eye(1, fit_limits.shape[1])[0])
        dual_values = programme.dual_values()[fit_limits.shape[0] :]
    if found is NoOptimum.UNBOUNDED:
        raise logged_failure("the solver found no least stress, where there must be one")
    if isinstance(found, NoOptimum):
        share = math.inf
        owner = int(chords.joints[unstressed.blame[chords.joints].argmax()])
    else:
        work = dual_values * np.concatenate(sizes)[: len(dual_values)]
        by_owner = totals(np.concatenate(owners)[: len(dual_values)], work)
        share = max(float(found[0]) / unit, 0.0)
        owner = int(by_owner.round(6).argmax())
    if owner < count:
        return LeastStress(share, owner, None, float(strength[owner]))
    return LeastStress(share, None, owner - count, float(strut_strength[owner - count]))
