"""Finds the walls of a building: the masonry that closes its rooms, and so catches a bay's wind.

Solids that touch count as one mass, so it makes no difference how they are cut into parts.
"""

import functools
from collections.abc import Sequence

import numpy as np

from statics.geometry import Floats, Ints, length
from statics.masonry.assembly import Assembly
from statics.masonry.contacts import NEARLY

# The cosine of the steepest slope that is a ledge or a coping, and no side of a spire.
_LEDGE = 0.5


def wall_tops(assembly: Assembly, eaves: Sequence[tuple[int, float]]) -> Floats:
    """For each part, the height up to which it stands for a wall as broad as the bay.

    A mass is a wall up to the top of the vault, arch or roof that bears on it; the highest, up to
    its own top. A spire above its last ledge is a pinnacle. `eaves` are the stone and the height
    of each bearing of a roof.
    """
    spans = np.array([member.part.spans for member in assembly.members])
    covers = np.array([member.part._covers for member in assembly.members])
    of_spans = np.where(covers, np.inf, -np.inf)
    if not eaves and not covers.any():
        return np.where(spans, of_spans, np.inf)

    sides = assembly.stone_member[assembly.sides]
    between = (assembly.joints.ahead >= 0) & (sides[:, 0] != sides[:, 1])
    touching = between & ~spans[sides].any(axis=1)
    mass = _masses(len(spans), tuple(map(tuple, sides[touching].tolist())))

    # For each mass: where the highest thing bears on it, and how high those things reach.
    bearing, reach = np.full((2, len(spans)), -np.inf)
    borne = [(assembly.stone_member[stone], y, y) for stone, y in eaves]
    for joint in np.flatnonzero(between & covers[sides].any(axis=1)).tolist():
        cover, wall = sides[joint, :: 1 if covers[sides[joint, 0]] else -1]
        borne.append((wall, assembly.ends[joint, :, 1].max(), assembly.boxes[cover, 1, 1]))
    for wall, level, top in borne:
        bearing[mass[wall]] = max(bearing[mass[wall]], level)
        reach[mass[wall]] = max(reach[mass[wall]], top)
    reach[np.isfinite(reach) & (reach >= reach.max() - assembly.gaps.reach)] = np.inf

    ledge = np.full(len(spans), -np.inf)
    np.maximum.at(ledge, mass[assembly.stone_member], _ledges(assembly, np.flatnonzero(touching)))
    return np.where(spans, of_spans, np.maximum(bearing, np.minimum(reach, ledge))[mass])


@functools.lru_cache(maxsize=4)
def _masses(count: int, touching: tuple[tuple[int, int], ...]) -> Ints:
    """For each part, a number that it shares with all that it touches."""
    mass = np.arange(count)
    for first, second in set(touching):
        mass[mass == mass[first]] = mass[second]
    return mass


def _ledges(assembly: Assembly, joints: Ints) -> Floats:
    """For each stone, the height of a top of it that these joints leave open; or minus infinity."""
    solids = [member for member in assembly.members if not member.part.spans]
    count = len(assembly.weight)
    heights = np.full(count, -np.inf)
    if not solids:
        return heights
    lines = np.concatenate([member.work.faces.lines for member in solids])
    stone = np.concatenate([member.work.faces.behind + member.stones.start for member in solids])
    run = lines[:, 0] - lines[:, 1]
    looks_up = run[:, 0] > _LEDGE * length(run)
    np.maximum.at(heights, stone[looks_up], lines[looks_up, :, 1].max(axis=1))

    joints = joints[np.abs(assembly.normal[joints, 1]) > _LEDGE]
    under = np.where(assembly.normal[joints, 1] > 0, *assembly.sides[joints].T)
    covered = np.abs(assembly.ends[joints, 1, 0] - assembly.ends[joints, 0, 0])
    left_open = np.bincount(stone[looks_up], run[looks_up, 0], count)
    left_open = left_open - np.bincount(under, covered, count)
    return np.where(left_open > NEARLY * assembly.gaps.grain, heights, -np.inf)
