"""Finds the masonry that tips as one body, however it is cut into plinths, lifts and pinnacles."""

import functools
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.base.outlines import closed_up, polygons_in, real_corners, ring_of
from statics.masonry.assembly import Assembly
from statics.masonry.chains import LEAST_TURN, chains_of
from statics.masonry.contacts import BED
from statics.parts.block import TALLEST_STONE

# What a stone rests on, if that is no one stone: the ground, an arch, or two piers.
_NO_STONE = -1


@dataclass(frozen=True, eq=False)
class Stack:
    """A run of courses, from the foot up, each of which bears all that is above it."""

    assembly: Assembly
    courses: Ints
    # For each course, the joints that it rests on.
    beds: tuple[Ints, ...]
    # For each stone of the model: the highest of the courses that bears all of it, or -1.
    borne_by: Ints
    # True for the courses and the jambs of their openings, but not for a turret on a ledge.
    solid: Flags

    @lazy
    def levels(self) -> Floats:
        """The height of each bed, and then of the top."""
        beds = [self.assembly.middle[joints, 1].mean() for joints in self.beds]
        top = self.assembly.polygons[self.courses[-1]].bounds[3]
        return np.maximum.accumulate([*beds, top])

    @lazy
    def set_offs(self) -> Ints:
        """The courses that begin at the foot, or at a corner of the outline."""
        gaps = self.assembly.gaps
        mass = closed_up(list(self.assembly.polygons[self.solid]), gaps.open)
        rings = (ring_of(piece) for piece in polygons_in(mass))
        corners = np.concatenate([x[real_corners(x, gaps.grain / 2), 1] for x in rings])
        apart = np.abs(self.levels[:-1, None] - corners)
        nearest = apart.argmin(axis=0)[apart.min(axis=0) <= gaps.grain]
        return np.unique([0, *nearest])

    @lazy
    def joints(self) -> Flags:
        """True for each joint under one of its courses."""
        return np.isin(np.arange(len(self.assembly.ends)), np.concatenate(self.beds))


@functools.lru_cache(maxsize=2)
def stacks_of(assembly: Assembly) -> tuple[Stack, ...]:
    """A stack for every pier, wall and pinnacle, but none for a few loose stones in a pile."""
    beds = beds_under(assembly)
    bearer, jambs = _bearers(assembly, beds)
    carried = assembly.weight.copy()
    for stone in reversed(bearer):
        if bearer[stone] != _NO_STONE:
            carried[bearer[stone]] += carried[stone]
    # Where blocks lie side by side, each is free to move, and the stack ends under them.
    bonded = {bearer[x] for x in jambs if not len(assembly.member_of(x).work.cuts)}
    # Of the stones that one bears, the most heavily loaded comes last, and is its next course.
    following: dict[int, int] = {}
    for stone in sorted(bearer.keys() - jambs, key=lambda stone: (carried[stone], -stone)):
        if bearer[stone] not in {_NO_STONE, *bonded} and bearer[stone] not in jambs:
            following[bearer[stone]] = stone
    feet = bearer.keys() - jambs - set(following.values())
    stacks = (_stack(assembly, foot, following, bearer, jambs, beds) for foot in sorted(feet))
    return tuple(stack for stack in stacks if _is_masonry(stack))


def in_arches(assembly: Assembly) -> Flags:
    """True for each stone of a part that spans, or of an arch of single blocks."""
    in_arch = np.array([member.part.spans for member in assembly.members])[assembly.stone_member]
    for chain in chains_of(assembly):
        in_arch[chain.stones] |= chain.turn(assembly) > LEAST_TURN
    return in_arch


def beds_under(assembly: Assembly) -> dict[int, dict[int, int]]:
    """For each stone that is in no arch and has a bed: its joints there, and what is under each."""
    in_arch = in_arches(assembly)
    beds: dict[int, dict[int, int]] = {}
    for joint in np.flatnonzero(np.abs(assembly.normal[:, 1]) > BED).tolist():
        behind, ahead = assembly.sides[joint].tolist()
        upper, lower = (behind, ahead) if assembly.normal[joint, 1] < 0 else (ahead, behind)
        if upper >= 0 and not in_arch[upper]:
            beds.setdefault(upper, {})[joint] = lower
    return beds


def _bearers(
    assembly: Assembly, beds: dict[int, dict[int, int]]
) -> tuple[dict[int, int], set[int]]:
    """For each stone, from the lowest up, the highest one through which all its weight passes.

    With them come the jambs: the stones that share a load which one stone below takes up again.
    """
    bearer: dict[int, int] = {}
    jambs: set[int] = set()
    for stone in sorted(beds, key=lambda stone: assembly.middle[list(beds[stone]), 1].mean()):
        ends = {lower if lower in bearer else _NO_STONE for lower in beds[stone].values()}
        passed = set()
        while len(ends) > 1:
            highest = max(ends - {_NO_STONE}, key=lambda each: assembly.centroid[each, 1])
            passed.add(highest)
            ends = ends - {highest} | {bearer[highest]}
        (bearer[stone],) = ends
        if bearer[stone] != _NO_STONE:
            jambs |= passed
    return bearer, jambs


def _stack(
    assembly: Assembly,
    foot: int,
    following: dict[int, int],
    bearer: dict[int, int],
    jambs: set[int],
    beds: dict[int, dict[int, int]],
) -> Stack:
    """The stack that rises from the stone `foot`."""
    courses = [foot]
    while courses[-1] in following:
        courses.append(following[courses[-1]])
    # The last entry stays -1, for what rests on no one stone.
    borne_by = np.full(len(assembly.weight) + 1, -1)
    solid = np.zeros(len(borne_by), dtype=bool)
    borne_by[courses] = np.arange(len(courses))
    solid[courses] = True
    for stone, under in bearer.items():
        if not solid[stone]:
            borne_by[stone] = borne_by[under]
            solid[stone] = stone in jambs and solid[under] and borne_by[under] < len(courses) - 1
    joints = tuple(np.array(list(beds[stone])) for stone in courses)
    return Stack(assembly, np.array(courses), joints, borne_by[:-1], solid[:-1])


def _is_masonry(stack: Stack) -> bool:
    """Whether a stack has a part in courses, or is taller than any one stone would be."""
    coursed = any(len(stack.assembly.member_of(stone).work.cuts) for stone in stack.courses)
    return coursed or stack.levels[-1] - stack.levels[0] > TALLEST_STONE
