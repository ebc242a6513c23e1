"""Finds the runs of single blocks that pass a force on from one to the next, as voussoirs do."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, Ints, cross, dot
from statics.masonry.assembly import Assembly

# Blocks whose volumes are within this ratio may be stones of one ring.
ALIKE = 4.0
# A stone that is up to this share of a ring may be bent, as the keystone of a pointed arch is.
KEYSTONE = 0.22
# Joints that fan out by more than this, in radians, are those of an arch.
LEAST_TURN = 0.3
# The cosine of the sharpest turn from the joint on one side of a stone to that on the other.
_ONWARDS = 0.2


@dataclass(frozen=True, eq=False)
class Chain:
    """A row of blocks, from left to right."""

    stones: Ints
    # The joints before, between and after them. A free end has none.
    joints: Ints
    # -1 where a joint has the later stone behind it.
    sense: Floats

    @property
    def is_held(self) -> bool:
        """Whether it has a joint at both ends."""
        return len(self.joints) == len(self.stones) + 1

    def cuts(self, assembly: Assembly) -> Floats:
        """The ends of its joints, each from the intrados to the extrados."""
        ends = assembly.ends[self.joints]
        return np.where(self.sense[:, None, None] > 0, ends, ends[:, ::-1])

    def turn(self, assembly: Assembly) -> float:
        """How far its joints fan out, in radians. Over an arch this is positive."""
        ways = assembly.normal[self.joints] * self.sense[:, None]
        return -float(np.arctan2(cross(ways[:-1], ways[1:]), dot(ways[:-1], ways[1:])).sum())


@functools.lru_cache(maxsize=2)
def chains_of(assembly: Assembly) -> tuple[Chain, ...]:
    """A chain for each run of two blocks or more."""
    blocks = {int(x.stones.start): x.joints for x in assembly.members if not len(x.work.cuts)}
    if len(blocks) < 2:
        return ()
    ring_joints = {stone: _ring_joints(assembly, stone, blocks) for stone in blocks}
    # Where a block has more than two like neighbours, as in a wall, no chain runs through it.
    ring_joints = {
        stone: own for stone, own in ring_joints.items() if _is_passage(assembly, stone, own)
    }
    ring_joints = {
        stone: _most_opposite(assembly, stone, own, blocks[stone])
        for stone, own in ring_joints.items()
    }
    # A joint counts only if the blocks on both sides of it have kept it.
    ring_joints = {
        stone: [
            joint
            for joint in own
            if joint in ring_joints.get(_other_stone(assembly, joint, stone), ())
        ]
        for stone, own in ring_joints.items()
    }
    chains = []
    seen: set[int] = set()
    for stone in sorted(ring_joints, key=lambda stone: float(assembly.centroid[stone, 0])):
        if len(ring_joints[stone]) == 1 and stone not in seen:
            chains.append(_walk(assembly, stone, ring_joints, blocks))
            seen.update(chains[-1].stones.tolist())
    return tuple(chains)


def _other_stone(assembly: Assembly, joint: int, stone: int) -> int:
    behind, ahead = assembly.sides[joint].tolist()
    return int(ahead if behind == stone else behind)


def _outwards(assembly: Assembly, joint: int, stone: int) -> Floats:
    """The normal of a joint, pointing out of one of its stones."""
    sign = 1.0 if assembly.joints.behind[joint] == stone else -1.0
    return np.asarray(sign * assembly.normal[joint])


def _ring_joints(assembly: Assembly, stone: int, blocks: dict[int, Ints]) -> list[int]:
    """The joints of a block with the blocks that could be next to it in a ring."""
    found = []
    for joint in blocks[stone].tolist():
        other = _other_stone(assembly, joint, stone)
        if other in blocks:
            small, large = sorted(assembly.member_of(x).work.area for x in (stone, other))
            if large < ALIKE * small or max(len(blocks[stone]), len(blocks[other])) <= 2:
                found.append(joint)
    return found


def _is_passage(assembly: Assembly, stone: int, joints: Sequence[int]) -> bool:
    """Whether a force could only go in at one of these joints and on through the other."""
    if len(joints) != 2:
        return len(joints) == 1
    first, second = (_outwards(assembly, joint, stone) for joint in joints)
    return float(first @ second) < -_ONWARDS


def _most_opposite(
    assembly: Assembly, stone: int, ring_joints: list[int], joints: Ints
) -> list[int]:
    """The ring joints that are among the block's two most opposite joints.

    Two springers that touch back to back are then no stones of one ring.
    """
    if len(joints) <= 2:
        return ring_joints
    normals = np.array([_outwards(assembly, joint, stone) for joint in joints.tolist()])
    # Only a pair with a ring joint in it can carry the chain on.
    products = np.where(np.isin(joints, ring_joints)[:, None], normals @ normals.T, np.inf)
    first, second = divmod(int(products.argmin()), len(joints))
    pair = joints[[first, second]].tolist()
    return [joint for joint in ring_joints if joint in pair]


def _walk(
    assembly: Assembly, first: int, ring_joints: dict[int, list[int]], blocks: dict[int, Ints]
) -> Chain:
    """The chain that begins with this stone."""
    stones = [first]
    joints = list(ring_joints[first])
    while True:
        stones.append(_other_stone(assembly, joints[-1], stones[-1]))
        onward = [joint for joint in ring_joints[stones[-1]] if joint != joints[-1]]
        if not onward:
            break
        joints += onward
    sense = [
        1.0 if assembly.joints.behind[joint] == stone else -1.0
        for joint, stone in zip(joints, stones, strict=False)
    ]
    before = _end_joint(assembly, stones[0], joints[0], blocks)
    after = _end_joint(assembly, stones[-1], joints[-1], blocks)
    if before is not None:
        joints.insert(0, before)
        sense.insert(0, -1.0 if assembly.joints.behind[before] == stones[0] else 1.0)
    if after is not None:
        joints.append(after)
        sense.append(1.0 if assembly.joints.behind[after] == stones[-1] else -1.0)
    return Chain(np.array(stones), np.array(joints), np.array(sense))


def _end_joint(assembly: Assembly, stone: int, inner: int, blocks: dict[int, Ints]) -> int | None:
    """The joint of an end stone that lies most nearly opposite its joint with the chain."""
    others: list[int] = [joint for joint in blocks[stone].tolist() if joint != inner]
    inwards = _outwards(assembly, inner, stone)
    return min(others, key=lambda x: float(_outwards(assembly, x, stone) @ inwards), default=None)
