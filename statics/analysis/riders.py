"""Finds the masonry that stands on the back of a vault or a dome."""

from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Ints
from statics.masonry.assembly import Assembly, Member


class Riders(NamedTuple):
    # Each group of parts that stands on the web and on nothing else.
    borne: list[list[Member]]
    # The joints on its back with masonry that stands elsewhere too, and so has no known load.
    shared: Ints


def between_springers(member: Member, stones: Ints) -> Flags:
    """True for a web's stones but its first and last, whose loads go straight to the supports."""
    return (stones > int(member.stones.start)) & (stones < int(member.stones.stop) - 1)


def riders_on(assembly: Assembly, member: Member) -> Riders:
    if not (member.cut < 0).any():
        return Riders([], member.joints[:0])
    # Only the second side of a joint is ever the ground.
    sides = assembly.sides.copy()
    sides[assembly.grounded, 1] = -1
    members = np.append(assembly.stone_member, -1)[sides]
    is_own = members == member.number
    own_stone = np.where(is_own[:, 0], sides[:, 0], sides[:, 1])
    other = np.where(is_own[:, 0], members[:, 1], members[:, 0])
    is_inner = between_springers(member, own_stone)
    is_bed = np.abs(assembly.normal[:, 1]) > 0.5
    on_back = np.flatnonzero((is_own.sum(axis=1) == 1) & (other >= 0) & is_inner & is_bed)
    between_others = members[~is_own.any(axis=1)]
    groups: list[set[int]] = []
    for first in np.unique(other[on_back]).tolist():
        group = {first}
        while not (reached := _touching(between_others, group)) <= group:
            group |= reached
        if group not in groups:
            groups.append(group)
    borne = [group for group in groups if -1 not in group]
    is_borne = np.isin(other[on_back], [number for group in borne for number in group])
    return Riders([[assembly.members[x] for x in sorted(g)] for g in borne], on_back[~is_borne])


def _touching(pairs: Ints, group: set[int]) -> set[int]:
    """The members on either side of each joint that one of the group has. The ground is -1."""
    return set(pairs[np.isin(pairs, list(group - {-1})).any(axis=1)].ravel().tolist())
