"""Finds the walls of a building: the masonry that closes its rooms, and so catches a bay's wind.

Solids that touch count as one mass, so it makes no difference how they are cut into parts.
"""

import functools
from collections.abc import Sequence

import numpy as np

from statics.geometry import Floats, Ints, length
from statics.masonry.assembly import Assembly
from statics.parts.stonework import Stonework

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
    joints = np.flatnonzero(between & covers[sides].any(axis=1))
    cover, wall = np.where(covers[sides[joints, :1]], sides[joints], sides[joints, ::-1]).T
    levels = assembly.ends[joints, :, 1].max(axis=1)
    borne += zip(wall, levels, assembly.boxes[cover, 1, 1], strict=True)
    walls, levels, tops = np.array(borne).reshape(-1, 3).T
    np.maximum.at(bearing, mass[walls.astype(int)], levels)
    np.maximum.at(reach, mass[walls.astype(int)], tops)
    reach[np.isfinite(reach) & (reach >= reach.max() - assembly.gaps.reach)] = np.inf

    ledge = np.full(len(spans), -np.inf)
    covered = _covered(assembly, np.flatnonzero(touching))
    for member in (each for each in assembly.members if reach[mass[each.number]] > -np.inf):
        for height, stone, width in () if member.part.spans else _tops(member.work):
            if width - covered.get(member.stones.start + stone, 0.0) > assembly.gaps.reach:
                ledge[mass[member.number]] = max(ledge[mass[member.number]], height)
                break
    return np.where(spans, of_spans, np.maximum(bearing, np.minimum(reach, ledge))[mass])


@functools.lru_cache(maxsize=4)
def _masses(count: int, touching: tuple[tuple[int, int], ...]) -> Ints:
    """For each part, a number that it shares with all that it touches."""
    mass = np.arange(count)
    for first, second in set(touching):
        mass[mass == mass[first]] = mass[second]
    return mass


@functools.lru_cache(maxsize=128)
def _tops(work: Stonework) -> list[tuple[float, int, float]]:
    """From the highest down, each stone that has a top: its height, its number and its width."""
    lines = work.faces.lines
    run = lines[:, 0] - lines[:, 1]
    found: dict[int, tuple[float, int, float]] = {}
    for face in np.flatnonzero(run[:, 0] > _LEDGE * length(run)).tolist():
        stone = work.faces.behind.item(face)
        height, _, width = found.get(stone, (-np.inf, stone, 0.0))
        found[stone] = max(height, *lines[face, :, 1].tolist()), stone, width + run.item(face, 0)
    return sorted(found.values(), reverse=True)


def _covered(assembly: Assembly, joints: Ints) -> dict[int, float]:
    """For each stone under one of these joints, how much of its top they cover."""
    covered: dict[int, float] = {}
    for joint in joints.tolist():
        if abs(upwards := assembly.normal.item(joint, 1)) > _LEDGE:
            stone = assembly.sides.item(joint, int(upwards < 0))
            width = 2 * assembly.half_length.item(joint) * abs(upwards)
            covered[stone] = covered.get(stone, 0.0) + width
    return covered
