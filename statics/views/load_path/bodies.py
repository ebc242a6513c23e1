"""Groups stones into the bodies that each get a polygon of forces.

A body is a part; or a run of single blocks that works as an arch or a pier; or a heap of blocks.
"""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, Ints
from statics.base.units import counted
from statics.masonry.assembly import Assembly, Member
from statics.masonry.chains import Chain, chains_of
from statics.masonry.state import State
from statics.masonry.walls import FEW_BLOCKS

# The sine of the steepest joint that counts as a level bed.
LEVEL = 0.03


@dataclass(frozen=True, eq=False)
class Body:
    """Stones in courses, with a cut before and after each course.

    Courses run from left to right in a body that spans, and otherwise upwards.
    """

    name: str
    spans: bool
    stones: Ints
    # The course that each of those stones is in.
    course: Ints
    # The number of its cuts. A block or a heap has none.
    cuts: int
    # Its joints that lie in a cut, and that cut.
    joints: Ints
    joint_cut: Ints
    # The part that it is, unless it is made of several.
    member: Member | None = None

    @property
    def courses(self) -> int:
        return max(self.cuts - 1, 1)

    def line_of_thrust(self, state: State) -> Floats:
        """Where the force crosses each cut; NaN where there is none."""
        if self.member is not None and self.cuts:
            return state.line_of_thrust(self.member)
        line = np.full((self.cuts, 2), np.nan)
        line[self.joint_cut] = state.point[self.joints]
        return line


@functools.lru_cache(maxsize=256)
def _numbers(start: int, stop: int) -> Ints:
    numbers = np.arange(start, stop)
    numbers.flags.writeable = False
    return numbers


def body_of_member(member: Member) -> Body:
    cuts = len(member.work.cuts)
    stones = _numbers(member.stones.start, member.stones.stop)
    course = member.work.course if cuts else np.zeros_like(stones)
    joints, cut = member.joints[: member.in_cuts], member.cut[: member.in_cuts]
    return Body(member.part.name, member.part.spans, stones, course, cuts, joints, cut, member)


def body_of_arch(chain: Chain) -> Body:
    """The body of a row of blocks that is held at both ends."""
    count = len(chain.stones)
    cut = np.arange(count + 1)
    return Body(
        f"arch of {count} blocks", True, chain.stones, cut[:-1], count + 1, chain.joints, cut
    )


def _spans(assembly: Assembly, chain: Chain) -> bool:
    across, up = assembly.middle[chain.joints[-1]] - assembly.middle[chain.joints[0]]
    return chain.is_held and bool(abs(across) > 0.4 * abs(up))


def _without_piers(assembly: Assembly, chain: Chain) -> list[Chain]:
    """A run of blocks cut into an arch and its piers, which are the ends with level beds."""
    level = np.abs(assembly.tangent[chain.joints, 1]) < LEVEL
    if not _spans(assembly, chain) or level.all():
        return [chain]
    count = len(chain.stones)
    first = max(int(level.argmin()) - 1, 0)
    end = count - max(int(level[::-1].argmin()) - 1, 0)
    return [
        Chain(
            chain.stones[start:stop], chain.joints[start : stop + 1], chain.sense[start : stop + 1]
        )
        for start, stop in ((0, first), (first, end), (end, count))
        if stop > start
    ]


def _runs_of(assembly: Assembly) -> list[Chain]:
    return [run for chain in chains_of(assembly) for run in _without_piers(assembly, chain)]


def arches_of_blocks(assembly: Assembly) -> list[Chain]:
    """The runs of single blocks that work as arches."""
    return [run for run in _runs_of(assembly) if _spans(assembly, run)]


def _of_chain(assembly: Assembly, chain: Chain) -> Body:
    if _spans(assembly, chain):
        return body_of_arch(chain)
    count = len(chain.stones)
    begins_free = count > 1 and chain.stones[1] in assembly.sides[chain.joints[0]]
    course = np.arange(count)
    cut = np.arange(len(chain.joints)) + int(begins_free)
    if assembly.middle[chain.joints[0], 1] > assembly.centroid[chain.stones[-1], 1]:
        course = course[::-1]
        cut = count - cut
    return Body(
        f"pier of {counted(count, 'block')}",
        False,
        chain.stones,
        course,
        count + 1,
        chain.joints,
        cut,
    )


def _heaps(assembly: Assembly, blocks: Sequence[Member]) -> Iterator[Body]:
    """A body for each group of these blocks that touch one another."""
    group = {block.stones.start: [block] for block in blocks}
    for behind, ahead in assembly.sides.tolist():
        if behind in group and ahead in group and group[behind] is not group[ahead]:
            joined = group[behind] + group[ahead]
            group.update((block.stones.start, joined) for block in joined)
    for heap in {id(each): each for each in group.values()}.values():
        if len(heap) == 1:
            yield body_of_member(heap[0])
        else:
            stones = np.array([block.stones.start for block in heap])
            none = stones[:0]
            yield Body(f"{len(heap)} blocks", False, stones, 0 * stones, 0, none, none)


def bodies_of(assembly: Assembly) -> list[Body]:
    """The bodies of an assembly. Each stone is in exactly one."""
    chains = _runs_of(assembly)
    chained = {stone for chain in chains for stone in chain.stones.tolist()}
    parts = [member for member in assembly.members if len(member.work.cuts)]
    blocks = [x for x in assembly.members if not len(x.work.cuts) and x.stones.start not in chained]
    loose = _heaps(assembly, blocks) if len(blocks) > FEW_BLOCKS else map(body_of_member, blocks)
    return [*map(body_of_member, parts), *(_of_chain(assembly, chain) for chain in chains), *loose]
