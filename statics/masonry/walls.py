"""Walls of single stones: which those are, what they stand on, and how force flows in them."""

import numpy as np
import scipy

from statics.base.errors import SolverError
from statics.base.geometry import Flags, Ints, length
from statics.base.lazy import kept_with_first
from statics.base.progress import working_out
from statics.masonry.assembly import Assembly
from statics.masonry.chains import chains_of
from statics.masonry.limits import Limits
from statics.masonry.state import State
from statics.solvers.highs import NoOptimum
from statics.solvers.rows import relaxed_to_include, scaled, stacked
from statics.solvers.sparse import SparseProgramme

# More loose blocks than this are a wall.
FEW_BLOCKS = 6
# In the flow that is drawn, a force may go this share of the way to the edge of a wall's joint.
_REACH = 0.9


@kept_with_first
def in_walls(assembly: Assembly) -> Flags:
    """True for each single block that lies on no one line, if there are more than a few."""
    stones = np.array([not len(x.work.cuts) for x in assembly.members])[assembly.stone_member]
    for chain in chains_of(assembly):
        stones[chain.stones] = False
    return stones if stones.sum() > FEW_BLOCKS else np.zeros_like(stones)


def wall_joints(assembly: Assembly) -> Flags:
    """True for each joint that a stone of a wall has a side in."""
    return np.asarray(np.append(in_walls(assembly), False)[assembly.sides].any(axis=1))


@kept_with_first
def footholds(assembly: Assembly) -> list[Ints]:
    """The joints with the ground, in groups that touch, from left to right."""
    joints = assembly.grounded
    ends = assembly.ends[joints]
    apart = length(ends[:, None, :, None] - ends[None, :, None]).min(axis=(2, 3))
    count, group = scipy.sparse.csgraph.connected_components(apart < 2 * assembly.gaps.grain)
    groups = [joints[group == each] for each in range(count)]
    return sorted(groups, key=lambda each: float(assembly.middle[each, 0].mean()))


@kept_with_first
@working_out("the flow of force")
def least_strained(limits: Limits) -> State | None:
    """Of the states that hold, the one that would strain elastic stones least.

    The safest state of a wall wedges its stones together as hard as friction allows, which no wall
    does by itself. This one is nearer to life. Other masonry keeps as safe as it can be.
    Returns None if there is no large wall, or if none is found.
    """
    equilibrium = limits.equilibrium
    assembly = equilibrium.assembly
    if equilibrium.balance is None or not in_walls(assembly).any() or not limits.stands:
        return None
    known = limits.best_x
    safest = float(np.fmax(limits.best.reach, 0.0).max())
    reach = np.tile(np.where(wall_joints(assembly), max(safest, _REACH), safest + 1e-3), 2)
    within = equilibrium.bending - scaled(stacked([equilibrium.normal] * 2), reach.clip(max=1.0))
    rows = relaxed_to_include(stacked([limits.admissible, within]), known)
    # In a joint of area A, the energy goes as (N² + 2V² + 3(N·e/h)²) / A.
    area = assembly.half_length * assembly.joints.breadth
    softness = np.sqrt(np.median(area) / area)
    strains = stacked(
        [
            scaled(equilibrium.normal, softness),
            scaled(equilibrium.shear, 2**0.5 * softness),
            scaled(equilibrium.moment, 3**0.5 * softness / assembly.half_length),
            equilibrium.bars,
        ]
    )[:, :-1]
    programme = SparseProgramme(equilibrium.balance)
    programme.set_limits(rows, lazy_limits=limits.stress_limits)
    try:
        found = programme.minimise(np.zeros(len(known)), strains.T @ strains)
    except SolverError:
        return None  # it is only a picture
    state = None if isinstance(found, NoOptimum) else limits.state(found)
    return state if state is not None and state.holds else None
