"""The spanning tree of an assembly's stones, which finds its loops and its loose stones."""

import functools
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly


@dataclass(frozen=True, eq=False)
class Tree:
    """A spanning tree of the stones, rooted in the ground."""

    # The stones that the ground reaches, so ordered that all beyond a stone follow it directly.
    order: Ints
    beyond: Ints  # for each place in that order, where its followers end
    joint: Ints  # the joint that reaches it
    sense: Floats  # 1 where that joint has it behind
    closing: Ints  # the joints that are left out of it, each of which closes a loop
    places: Ints  # the places of the two stones of every joint; -1 for the ground or a loose one
    loose: Flags  # true for each stone that the ground does not reach

    @lazy
    def loops(self) -> Floats:
        """(joints, loops): what a unit wrench around each loop puts in each joint."""
        ends = self.places[self.closing][None]
        starts = np.arange(len(self.order))[:, None, None]
        # A loop runs through a joint of the tree if just one side of its closing joint lies beyond.
        inside = (ends >= starts) & (ends < self.beyond[:, None, None])
        loops = np.zeros((len(self.places), len(self.closing)))
        loops[self.joint] = self.sense[:, None] * (inside[..., 1].astype(float) - inside[..., 0])
        loops[self.closing, np.arange(len(self.closing))] = 1.0
        return loops


@functools.lru_cache(maxsize=8)
def _tree(stones: int, packed_sides: bytes) -> Tree:
    """The joints' sides come as bytes, so that the tree is kept while a drag only moves them."""
    sides = np.frombuffer(packed_sides, dtype=np.intp).reshape(-1, 2)
    # The ground's index of -1 is the last entry of these lists.
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(stones + 1)]
    for joint, (behind, ahead) in enumerate(sides.tolist()):
        neighbours[behind].append((ahead, joint))
        neighbours[ahead].append((behind, joint))

    # Breadth first, which keeps the loops short and the programmes sparse.
    reached_by = {-1: -1}
    queue = [-1]
    children: list[list[int]] = [[] for _ in neighbours]
    for stone in queue:
        for other, joint in neighbours[stone]:
            if other not in reached_by:
                reached_by[other] = joint
                children[stone].append(other)
                queue.append(other)
    size = [1] * len(neighbours)
    for stone in reversed(queue):
        size[stone] += sum(size[child] for child in children[stone])
    visited = []
    stack = children[-1][:]
    while stack:
        visited.append(stack.pop())
        stack += children[visited[-1]]

    order = np.array(visited, dtype=np.intp)
    joints = np.array([reached_by[stone] for stone in visited], dtype=np.intp)
    places = np.arange(len(order))
    beyond = places + np.array(size)[order]
    sense = np.where(sides[joints, 0] == order, 1.0, -1.0)
    place = np.full(stones + 1, -1)
    place[order] = places

    closes = place[sides[:, 0]] >= 0
    closes[joints] = False
    closing = np.flatnonzero(closes)
    return Tree(order, beyond, joints, sense, closing, place[sides], place[:-1] < 0)


def tree_of(assembly: Assembly) -> Tree:
    return _tree(len(assembly.weight), assembly.sides.astype(np.intp).tobytes())


def loose_stones(assembly: Assembly) -> Flags:
    """True for each stone that the ground does not reach, or whose part has a foot adrift."""
    loose = tree_of(assembly).loose
    return loose | assembly.adrift_stones if assembly.adrift else loose


def redundants_of(assembly: Assembly) -> int:
    """How many forces equilibrium leaves open: three for each loop, one for each link or prop."""
    return 3 * len(tree_of(assembly).closing) + len(assembly.links) + len(assembly.props)
