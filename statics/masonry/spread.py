"""Makes one joint of a face that lies across several stones of the masonry beside it.

An arch's end meets a pier in one joint, however many courses or lifts it lies against. So does a
flat foot on the back of an arch. Separate joints would tie those stones together, and each would
shrink about its own middle.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.geometry import Floats, Ints
from statics.masonry.contacts import Contact, Gaps, contact
from statics.masonry.faces import along, straight_runs, straightened

# The sine of the least slope at which an arch's end counts as lying across the courses.
STEEP = 0.25


class Crossing(NamedTuple):
    """A bed that ends on a joint. The fields are those of `Spread`."""

    bed: int
    sense: float
    share: float
    side: float


@dataclass(frozen=True, eq=False)
class Spread:
    """Where one joint lies across several stones.

    Its force goes to the first of them. Each bed that ends on the joint carries the share that a
    linear stress puts on the joint beyond that bed.
    """

    joint: Ints
    bed: Ints
    sense: Floats  # 1 where the bed has its further stone behind
    share: Floats  # of the joint's length, beyond the bed
    side: Floats  # 1 where that share is at the joint's second end

    @classmethod
    def of(cls, crossings: Sequence[tuple[int, Crossing]]) -> "Spread":
        """From each joint's number and a bed that ends on it."""
        table = np.array([(joint, *crossing) for joint, crossing in crossings]).reshape(-1, 5).T
        return cls(table[0].astype(np.intp), table[1].astype(np.intp), *table[2:])


def spread_out(
    pieces: Sequence[Contact], beds: Mapping[tuple[int, int], int], gaps: Gaps, *, on_back: bool
) -> list[tuple[Contact, list[Crossing]]]:
    """The joints that the contacts of one stone make, each with the beds that end on it.

    `beds` gives the number of a joint from the stones behind and ahead of it.
    """
    if len(pieces) == 1:
        return [] if pieces[0].sliver else [(pieces[0], [])]
    of_stretch = {id(piece.stretch): piece for piece in pieces}
    joints = []
    for stretches in straight_runs([piece.stretch for piece in pieces], 2 * gaps.grain):
        run = [of_stretch[id(stretch)] for stretch in stretches]
        # On a pier the force goes to the lowest course.
        side = 1.0 if on_back or run[-1].stretch.end.imag > run[0].stretch.start.imag else -1.0
        for group in _bedded(run[:: int(side)], beds):
            joints += _as_one(group, beds, side, gaps, on_back)
    return joints


def _stones(piece: Contact, following: Contact) -> tuple[int, int]:
    return piece.stretch.other.stone, following.stretch.other.stone


def _bedded(run: list[Contact], beds: Mapping[tuple[int, int], int]) -> list[list[Contact]]:
    """The run, parted wherever one stone has no joint with the next."""
    groups = [run[:1]]
    for piece in run[1:]:
        stones = _stones(groups[-1][-1], piece)
        if stones in beds or stones[::-1] in beds:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return groups


def _as_one(
    group: list[Contact],
    beds: Mapping[tuple[int, int], int],
    side: float,
    gaps: Gaps,
    on_back: bool,
) -> list[tuple[Contact, list[Crossing]]]:
    line = straightened([piece.stretch for piece in group])
    crosses = on_back or abs(line.way.imag) > STEEP
    if len(group) == 1 or not crosses:
        return [(piece, []) for piece in group if not piece.sliver]
    if line.length <= 2 * gaps.grain and all(piece.sliver for piece in group):
        return []
    # It is no broader than the narrowest course that it really lies against.
    real = [piece for piece in group if not piece.sliver] or group
    narrowest = min(real, key=lambda piece: piece.stretch.other.breadth).stretch.other
    whole = contact(line._replace(other=narrowest._replace(stone=group[0].stretch.other.stone)))
    crossings = []
    for piece, following in itertools.pairwise(group):
        near, far = _stones(piece, following)
        bed, sense = (beds[far, near], 1.0) if (far, near) in beds else (beds[near, far], -1.0)
        before, after = (piece, following)[:: int(side)]
        at = (before.stretch.end + after.stretch.start) / 2
        share = along(at - line.start, line.way) / line.length
        crossings.append(Crossing(bed, sense, 1 - share if side > 0 else share, side))
    return [(whole, crossings)]
