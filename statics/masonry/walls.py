"""Walls of single stones: which those are, what they stand on, and how force flows in them."""

import numpy as np
import scipy

from statics.base.errors import SolverError
from statics.base.geometry import Flags, Ints, cross, dot, length
from statics.base.lazy import kept_with_first
from statics.base.progress import working_out
from statics.masonry.assembly import Assembly
from statics.masonry.chains import chains_of
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.limits import Limits
from statics.masonry.solving import has_many_loops
from statics.masonry.state import State
from statics.solvers.highs import NoOptimum
from statics.solvers.rows import Rows, relaxed_to_include, scaled, stacked
from statics.solvers.sparse import SparseProgramme

# More loose blocks than this are a wall.
FEW_BLOCKS = 6
# In the flow that is drawn, a force may go this share of the way to the edge of a wall's joint.
_REACH = 0.9
# A stone bends as a lintel does if it is more than so many times as long as it is deep.
_SLENDER = 3.0


@kept_with_first
def in_walls(assembly: Assembly) -> Flags:
    """True for each single block that lies on no one line, if there are many."""
    if not has_many_loops(assembly):
        return np.zeros(len(assembly.weight), dtype=bool)
    stones = np.array([not len(x.work.cuts) for x in assembly.members])[assembly.stone_member]
    for chain in chains_of(assembly):
        stones[chain.stones] = False
    return stones if stones.sum() > FEW_BLOCKS else np.zeros_like(stones)


def lintels(assembly: Assembly) -> Flags:
    """True for each stone of a wall that is long and level."""
    lengths, depths = np.ptp(assembly.boxes, axis=1)[assembly.stone_member].T
    return np.asarray(in_walls(assembly) & (lengths > _SLENDER * depths))


def wall_joints(assembly: Assembly) -> Flags:
    """True for each joint that a stone of a wall has a side in."""
    return np.asarray(np.append(in_walls(assembly), False)[assembly.sides].any(axis=1))


@kept_with_first
def footholds(assembly: Assembly) -> list[Ints]:
    """The joints with the ground, in groups that touch, from left to right."""
    joints = assembly.grounded
    ends = assembly.ends[joints]
    apart = length(ends[:, None, :, None] - ends[None, :, None]).min(axis=(2, 3))
    touches = apart < 2 * assembly.gaps.grain
    # Each takes the least number of those that it touches, until none changes.
    group = np.arange(len(joints))
    while (
        (least := np.where(touches, group, len(group)).min(axis=1, initial=len(group))) < group
    ).any():
        group = least[least]
    groups = [joints[group == each] for each in np.unique(group)]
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
    strains = stacked([*_in_joints(equilibrium), _in_lintels(equilibrium)])[:, :-1]
    programme = SparseProgramme(equilibrium.balance)
    programme.set_limits(rows, lazy_limits=limits.stress_limits)
    try:
        found = programme.minimise(np.zeros(len(known)), strains.T @ strains)
    except SolverError:
        return None  # it is only a picture
    state = None if isinstance(found, NoOptimum) else limits.state(found)
    return state if state is not None and state.holds else None


def _in_joints(equilibrium: Equilibrium) -> list[Rows]:
    """Rows whose squares are the energy about the joints, in the bars, and in soft fill.

    In stone of length l and section A, that goes as (N² + 2V² + 3(N·e/h)²)·l / A.
    """
    assembly = equilibrium.assembly
    arms = assembly.centroid[assembly.sides] - assembly.middle[:, None]
    lengths = (np.abs(dot(arms, assembly.normal[:, None])) * (assembly.sides >= 0)).sum(axis=1)
    lengths = np.maximum(lengths, np.median(lengths) / 4)
    breadths = assembly.joints.breadth / np.median(assembly.joints.breadth)
    softness = np.sqrt(lengths / (2 * assembly.half_length * breadths))
    return [
        scaled(equilibrium.normal, softness),
        scaled(equilibrium.shear, 2**0.5 * softness),
        scaled(equilibrium.moment, 3**0.5 * softness / assembly.half_length),
        np.median(softness) * equilibrium.bars,
        100 * np.median(softness) * equilibrium.props,
    ]


def _in_lintels(equilibrium: Equilibrium) -> Rows:
    """Rows whose squares are the energy of bending in each lintel.

    With a moment M at its middle, that of a stone l long and d deep goes as 4M²·l / d³. It is why
    a lintel sheds its load on to the arch above it.
    """
    assembly = equilibrium.assembly
    lengths, depths = np.ptp(assembly.boxes, axis=1)[assembly.stone_member].T
    is_lintel = np.append(lintels(assembly), False)
    moments = []
    for stones, sense in zip(assembly.sides.T, (-1.0, 1.0), strict=True):
        arms = assembly.middle - assembly.centroid[stones]
        of_joints = scaled(equilibrium.normal, cross(arms, assembly.normal)) - equilibrium.moment
        of_joints += scaled(equilibrium.shear, cross(arms, assembly.tangent))
        # It is half the moment of all that is on one side, less half of that on the other.
        joints = np.flatnonzero(is_lintel[stones])
        halves = sense * np.sign(arms[joints, 0].round(6)) / 2
        shape = len(lengths), len(arms)
        moments.append(
            scipy.sparse.csr_array((halves, (stones[joints], joints)), shape) @ of_joints
        )
    return scaled(sum(moments), np.sqrt(4 * lengths / depths**3))


@kept_with_first
def ring_joints(assembly: Assembly) -> Flags:
    """True for each joint along which one ring of an arch lies on another."""
    along_curves = np.zeros(len(assembly.ends), dtype=np.intp)
    for member in assembly.members:
        if member.part.spans:
            along_curves[member.joints[member.in_cuts :]] += 1
    return np.asarray(along_curves == 2)


def side_by_side(assembly: Assembly) -> Flags:
    """True for each joint that shares its bed with others: those of walls and of rings."""
    of_rings = np.isin(assembly.sides, assembly.sides[ring_joints(assembly)]).any(axis=1)
    return np.asarray(wall_joints(assembly) | of_rings)
