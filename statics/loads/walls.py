"""Finds the walls of a building: the masonry that closes its rooms, and so catches a bay's wind.

Solids that touch count as one mass, so it makes no difference how they are cut into parts.
"""

import functools
import math
from collections.abc import Iterable, Sequence

import numpy as np

from statics.base.geometry import Floats, length
from statics.masonry.assembly import Assembly
from statics.parts.roles import stones_of
from statics.parts.stonework import Stonework

# The cosine of the steepest slope that is a ledge or a coping, and no side of a spire.
_LEDGE = 0.5


def wall_tops(assembly: Assembly, eaves: Sequence[tuple[int, float]]) -> Floats:
    """For each part, the height up to which it stands for a wall as broad as the bay.

    A mass is a wall up to the top of the vault, arch or roof that bears on it; the highest, up to
    its own top. A spire above its last ledge is a pinnacle. `eaves` are the stone and the height
    of each bearing of a roof.
    """
    # Plain lists, which for a few dozen parts are quicker than arrays.
    members = assembly.members
    covers = [stones_of(member.part).is_ceiling for member in members]
    of_spans = [math.inf if cover else -math.inf for cover in covers]
    if not eaves and not any(covers):
        return np.array([-math.inf if member.part.spans else math.inf for member in members])

    sides = assembly.stone_member[assembly.sides]
    joints = np.flatnonzero((assembly.joints.ahead >= 0) & (sides[:, 0] != sides[:, 1]))
    borne = [(assembly.stone_member.item(stone), y, y) for stone, y in eaves]
    touching = {}
    for joint, (first, second) in zip(joints.tolist(), sides[joints].tolist(), strict=True):
        if not (members[first].part.spans or members[second].part.spans):
            touching[joint] = first, second
        elif covers[first] or covers[second]:
            cover, wall = (first, second) if covers[first] else (second, first)
            level = max(assembly.ends.item(joint, end, 1) for end in (0, 1))
            borne.append((wall, level, assembly.boxes.item(cover, 1, 1)))
    mass = _masses(len(members), frozenset(touching.values()))

    # For each mass: where the highest thing bears on it, and how high those things reach.
    tops: dict[int, float] = {}
    reach: dict[int, float] = {}
    for wall, level, top in borne:
        tops[mass[wall]] = max(level, tops.get(mass[wall], level))
        reach[mass[wall]] = max(top, reach.get(mass[wall], top))
    near = assembly.gaps.reach
    highest = max(reach.values(), default=0.0) - near
    covered = _covered(assembly, touching)
    for member, own in zip(members, mass, strict=True):
        if own not in reach:
            continue
        for height, stone, width in _tops(member.work):
            if width - covered.get(member.stones.start + stone, 0.0) > near:
                ledge = height if reach[own] >= highest else min(height, reach[own])
                tops[own] = max(tops[own], ledge)
                break
    of_solids = [tops.get(own, -math.inf) for own in mass]
    spans = [member.part.spans for member in members]
    return np.where(spans, of_spans, of_solids)


@functools.lru_cache(maxsize=4)
def _masses(count: int, touching: frozenset[tuple[int, int]]) -> list[int]:
    """For each part, a number that it shares with all that it touches."""
    mass = np.arange(count)
    for first, second in touching:
        mass[mass == mass[first]] = mass[second]
    return list(mass.tolist())


@functools.lru_cache(maxsize=128)
def _tops(work: Stonework) -> list[tuple[float, int, float]]:
    """The height, number and width of each stone that has a top, from the highest down."""
    lines = work.faces.lines
    run = lines[:, 0] - lines[:, 1]
    found: dict[int, tuple[float, int, float]] = {}
    for face in np.flatnonzero(run[:, 0] > _LEDGE * length(run)).tolist():
        stone = work.faces.behind.item(face)
        height, _, width = found.get(stone, (-np.inf, stone, 0.0))
        found[stone] = max(height, *lines[face, :, 1].tolist()), stone, width + run.item(face, 0)
    return sorted(found.values(), reverse=True)


def _covered(assembly: Assembly, joints: Iterable[int]) -> dict[int, float]:
    """For each stone under one of these joints, how much of its top they cover."""
    covered: dict[int, float] = {}
    for joint in joints:
        if abs(upwards := assembly.normal.item(joint, 1)) > _LEDGE:
            stone = assembly.sides.item(joint, 1 if upwards < 0 else 0)
            width = 2 * assembly.half_length.item(joint) * abs(upwards)
            covered[stone] = covered.get(stone, 0.0) + width
    return covered
