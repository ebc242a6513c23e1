"""The least stress with which any line fits: a fact about the structure, not about one line."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.base.errors import SolverError
from statics.base.geometry import Floats, totals
from statics.base.lazy import kept_with_first
from statics.masonry.crushing import Crushing
from statics.masonry.limits import Limits
from statics.solvers.programme import NoOptimum, Programme


class LeastStress(NamedTuple):
    # Of the allowed stress. It is infinite if a line fits only along the edge of a joint.
    share: float
    # Where it is needed: in a joint, or in the strut that is this link. And what is allowed there.
    joint: int | None
    link: int | None
    allowed: float


@kept_with_first
def allowed_share(limits: Limits) -> LeastStress | None:
    """Against the stresses that the model allows. None if it sets none, or if no line fits."""
    assembly = limits.equilibrium.assembly
    struts = [getattr(link.part, "strength", None) or np.inf for link in assembly.links]
    return _least_share(limits, assembly.strength, np.array(struts))


@kept_with_first
def least_peak(limits: Limits, unlimited_only: bool = False) -> LeastStress | None:
    """Against 1 MPa in all masonry, so that the share is the stress. None if no line fits.

    With `unlimited_only`, it is of the masonry for which the model allows any stress.
    """
    assembly = limits.equilibrium.assembly
    counted = ~assembly.joints.sunk & ~assembly.on_soil
    struts = np.ones(len(assembly.links))
    if unlimited_only:
        counted &= np.isinf(assembly.strength)
        struts[[math.isfinite(link.capacity) for link in assembly.links]] = np.inf
    return _least_share(limits, np.where(counted, 1.0, np.inf), struts)


def _least_share(limits: Limits, strength: Floats, of_struts: Floats) -> LeastStress | None:
    """Makes s least, where no joint or strut passes s times its strength.

    Each chord of a joint's limit is linear in s, so this is one linear programme, with s as one
    more unknown, put first.
    """
    rows, free = limits.equilibrium, replace(limits, stress=False)
    crushing = Crushing.of(rows, strength)
    if crushing is None or not free.stands:
        return None
    chords, count = crushing.chords, len(strength)
    of_joints = np.insert(crushing.rows, 0, crushing.rows[..., -1] * (0, 0, 1), axis=2)
    of_joints[:, 2, -1] = 0.0
    area = np.array([np.inf if x.bar.pulls else x.bar.area for x in rows.assembly.links])
    capacity = 1000 * area * of_struts / rows.force_unit
    struts = np.flatnonzero(np.isfinite(capacity))
    fitting = np.insert(free.admissible, 0, 0.0, axis=1)
    stressing = np.vstack(
        [of_joints[:, 0] + of_joints[:, 2], np.insert(rows.bars[struts], 0, -capacity[struts], 1)]
    )
    # The joint or, numbered after them, the strut that each limit on stress belongs to.
    owners = [chords.joints, count + struts]
    sizes = [-stressing[:, 0]]

    def broken(x: Floats) -> Floats:
        over, cutting = chords.broken(of_joints @ x, crushing.noise)
        added = np.asarray(cutting @ of_joints[over]).reshape(-1, len(x))
        owners.append(chords.joints[over].repeat(cutting.shape[1]))
        sizes.append(-added[:, 0])
        return added

    with Programme() as programme:
        programme.limit(np.vstack([fitting, stressing]), broken=broken)
        found = programme.least(np.eye(fitting.shape[1])[0])
        prices = programme.prices()[len(fitting) :]
    if found is NoOptimum.UNBOUNDED:
        raise SolverError("the solver found no least stress, where there must be one")
    if isinstance(found, NoOptimum):
        share, owner = math.inf, int(chords.joints[free.blame[chords.joints].argmax()])
    else:
        work = prices * np.concatenate(sizes)[: len(prices)]
        by_owner = totals(np.concatenate(owners)[: len(prices)], work)
        share, owner = max(float(found[0]), 0.0), int(by_owner.round(6).argmax())
    if owner < count:
        return LeastStress(share, owner, None, float(strength[owner]))
    return LeastStress(share, None, owner - count, float(of_struts[owner - count]))
