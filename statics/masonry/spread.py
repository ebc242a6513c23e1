"""Makes one joint of a face that lies across several stones of the masonry beside it.

An arch's end meets a pier in one joint, however many courses or lifts it lies against. So does a
flat foot on the back of an arch. Separate joints would tie those stones together, and each would
shrink about its own middle.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, Ints
from statics.masonry.contacts import Bed, Contact, Gaps, contact
from statics.masonry.faces import straight_runs, straightened

# The sine of the least slope at which an arch's end counts as lying across the courses.
STEEP = 0.25

# The number of each joint, by the stones behind and ahead of it.
Joints = Mapping[tuple[int, int], int]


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
    def of(cls, contacts: Sequence[Contact], first: int) -> "Spread":
        """The table for these contacts, whose joints are numbered from `first`."""
        rows = []
        for joint, each in enumerate(contacts, first):
            start, end = each.stretch[:2]
            for bed in each.beds:
                share = ((bed.at - start) / (end - start)).real
                beyond = 1 - share if bed.side > 0 else share
                rows.append((joint, bed.number, bed.sense, beyond, bed.side))
        if not rows:
            return _NO_SPREAD
        joints, beds, senses, shares, sides = np.array(rows).T
        return cls(joints.astype(np.intp), beds.astype(np.intp), senses, shares, sides)


_NO_SPREAD = Spread(*np.empty((2, 0), dtype=np.intp), *np.empty((3, 0)))


def spread_out(
    contacts: Sequence[Contact], joints: Joints, gaps: Gaps, *, on_back: bool
) -> list[Contact]:
    """The contacts, with those that lie in one line on stones that are bedded together made one."""
    by_face: dict[tuple[int, int], list[Contact]] = {}
    for each in contacts:
        by_face.setdefault((each.stretch.face.stone, each.stretch.face.cut), []).append(each)
    merged = []
    for (_, cut), pieces in by_face.items():
        if len(pieces) == 1 or not (on_back or cut >= 0):
            merged += pieces
            continue
        of_stretch = {id(piece.stretch): piece for piece in pieces}
        for stretches in straight_runs([piece.stretch for piece in pieces], 2 * gaps.grain):
            run = [of_stretch[id(stretch)] for stretch in stretches]
            # On a pier the force goes to the lowest course.
            side = 1 if on_back or stretches[-1].end.imag > stretches[0].start.imag else -1
            for group in _bedded(run[::side], joints):
                merged += _as_one(group, joints, side, gaps, on_back)
    return merged


def _stones_under(piece: Contact, following: Contact) -> tuple[int, int]:
    """The stones that lie under two pieces where they meet."""
    last = piece.beds[-1].beyond if piece.beds else piece.stretch.other.stone
    return last, following.stretch.other.stone


def _bedded(run: list[Contact], joints: Joints) -> list[list[Contact]]:
    """The run, parted wherever one stone has no joint with the next."""
    groups = [run[:1]]
    for piece in run[1:]:
        stones = _stones_under(groups[-1][-1], piece)
        if stones in joints or stones[::-1] in joints:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return groups


def _as_one(
    group: list[Contact], joints: Joints, side: int, gaps: Gaps, on_back: bool
) -> list[Contact]:
    """The group as one contact; or as it is, if it lies along the courses and not across them."""
    line = straightened([piece.stretch for piece in group])
    if len(group) == 1 or not (on_back or abs(line.way.imag) > STEEP):
        return group
    real = [piece for piece in group if not piece.sliver]
    # It is no broader than the narrowest course that it really lies against.
    narrowest = min(real or group, key=lambda piece: piece.stretch.other.breadth).stretch.other
    line = line._replace(other=narrowest._replace(stone=group[0].stretch.other.stone))
    beds = list(group[0].beds)
    for piece, following in itertools.pairwise(group):
        near, far = _stones_under(piece, following)
        if (far, near) in joints:
            number, sense = joints[far, near], 1
        else:
            number, sense = joints[near, far], -1
        before, after = (piece, following) if side > 0 else (following, piece)
        at = (before.stretch.end + after.stretch.start) / 2
        beds += [Bed(number, sense, at, side, far), *following.beds]
    sliver = not real and line.length <= 2 * gaps.grain
    return [contact(line, sliver)._replace(beds=tuple(beds))]
