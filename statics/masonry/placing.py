"""Puts the contacts of two parts in their place: in the model's coordinates, and its numbers."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from statics.base.geometry import Floats
from statics.masonry import curved, pairs
from statics.masonry.contacts import Bed, Contact, Gaps, Meeting
from statics.masonry.faces import GROUND, Face, Stretch, as_lines, faces_of
from statics.masonry.fitting import Site
from statics.parts.part import shifted


class PlacedContact(NamedTuple):
    """A contact in the model's coordinates and numbering."""

    parts: tuple[int, int]  # the second may be GROUND
    contact: Contact
    # Whether it lies on the end or on a curve of an arch, and so is no joint of a wall.
    on_arch: bool


class NearMiss(NamedTuple):
    """Two faces that nearly meet, and make no joint."""

    parts: tuple[int, int]
    line: Floats
    # How far apart they are in m; None where they touch, but only by a sliver.
    opening: float | None


PlacedMeeting = tuple[Sequence[PlacedContact], Sequence[NearMiss]]


@functools.lru_cache(maxsize=256)
def between(first: Site, second: Site, gaps: Gaps, overlap: float) -> PlacedMeeting:
    """How two parts meet. `overlap` is how deep they were drawn into each other."""
    if second.spans and not first.spans:  # a joint is seen from the arch, where there is one
        first, second = second, first
    at = shifted(second.origin, (-first.origin[0], -first.origin[1]))
    if first.spans and not second.spans:
        meeting = pairs.arch_and_solid(first.work, second.work, at, gaps)
    else:
        meeting = pairs.solids(first.work, second.work, at, gaps, overlap)
    # For each meeting: the part that it is seen from, the other, and whether it is on a curve.
    meetings = [(first, second, meeting, False)]
    for own, arch, to_arch in ((second, first, (-at[0], -at[1])), (first, second, at)):
        if arch.spans:
            ways = curved.on_back, curved.ring_on_ring if own.spans else curved.under_soffit
            meetings += [(own, arch, way(own.work, arch.work, to_arch, gaps), True) for way in ways]
    found: list[PlacedContact] = []
    misses: list[NearMiss] = []
    for own, other, meeting, on_back in meetings:
        if meeting.contacts or meeting.misses:
            contacts, missed = placed(meeting, own, other, on_back=on_back)
            found += contacts
            misses += missed
    return found, misses


def placed(
    meeting: Meeting, own: Site, other: Site | None, *, on_back: bool = False
) -> PlacedMeeting:
    """Place a meeting that was worked out about `own`'s origin. `other` is None for the ground."""
    parts = own.number, GROUND if other is None else other.number
    found = [
        PlacedContact(
            parts, _moved(x, own, other), on_back or (own.spans and x.stretch.face.cut >= 0)
        )
        for x in meeting.contacts
    ]
    misses = [
        NearMiss(parts, as_lines([x])[0] + own.origin, abs(x.opening)) for x in meeting.misses
    ]
    return found, misses


def _moved(contact: Contact, own: Site, site: Site | None) -> Contact:
    origin = complex(*own.origin)
    first_stone, first_joint = (0, 0) if site is None else (site.first_stone, site.first_joint)
    start, end, opening, face, other = contact.stretch
    stretch = Stretch(
        start + origin,
        end + origin,
        opening,
        Face(face.start + origin, face.end + origin, face.stone + own.first_stone, *face[3:]),
        Face(other.start + origin, other.end + origin, other.stone + first_stone, *other[3:]),
    )
    beds = tuple(
        Bed(number + first_joint, sense, at + origin, side, beyond + first_stone)
        for number, sense, at, side, beyond in contact.beds
    )
    return Contact(stretch, contact.breadth, contact.plan, contact.core, contact.sliver, beds)


@functools.lru_cache(maxsize=64)
def on_assumed_ground(site: Site, faces: tuple[int, ...]) -> Sequence[PlacedContact]:
    """The joints of these faces of a part, each with ground along the whole of it."""
    contacts = []
    for face in faces_of(site.work.faces, faces):
        ground = Face(face.end, face.start, GROUND)
        stretch = Stretch(face.start, face.end, 0.0, face, ground)
        contacts.append(Contact(stretch, face.breadth, face.plan, face.core, sliver=False))
    return placed(Meeting(contacts), site, None)[0]
