"""Finds how two parts meet. That is worked out about the first one's origin, and cached.

Parts that move together in a drag are then not joined again.
"""

import functools

import numpy as np
import shapely

from statics.base.geometry import Point
from statics.masonry.contacts import (
    BED,
    GRAZE,
    Contact,
    Gaps,
    Meeting,
    contact,
    meeting_of,
)
from statics.masonry.faces import (
    Face,
    along,
    faces_in,
    faces_of,
)
from statics.masonry.spread import Joints, spread_out
from statics.parts.stonework import Edges, Stonework

# So few faces are quicker to go through one by one than as arrays.
FEW_FACES = 6
NO_MEETING = Meeting()


@functools.lru_cache(maxsize=512)
def solids(work: Stonework, other: Stonework, at: Point, gaps: Gaps, overlap: float) -> Meeting:
    """How two parts meet by their straight faces, with the second moved to `at`.

    `overlap` is how deep they were drawn into each other, before one of them was cut back.
    """
    gaps = gaps.for_stones(min(work.size, other.size))
    faces = _near(work, other, at, gaps)
    return meeting_of(faces, opposite(faces, other.faces, at, gaps), gaps, overlap)


@functools.lru_cache(maxsize=512)
def arch_and_solid(arch: Stonework, solid: Stonework, at: Point, gaps: Gaps) -> Meeting:
    """How an arch meets a solid that is moved to `at`. Each end of the arch makes one joint."""
    gaps = gaps.for_stones(min(arch.size, solid.size))
    faces = _near(arch, solid, at, gaps)
    found = meeting_of(faces, opposite(faces, solid.faces, at, gaps), gaps)
    contacts = spread_out(found.contacts, joints_in(solid), gaps, on_back=False)
    return Meeting([_whole_seat(each, solid, at, gaps) for each in contacts], found.misses)


@functools.lru_cache(maxsize=128)
def joints_in(work: Stonework) -> Joints:
    """The number of each joint within a part, by its two stones."""
    sides = zip(work.joints.behind.tolist(), work.joints.ahead.tolist(), strict=True)
    return {stones: number for number, stones in enumerate(sides)}


def _near(work: Stonework, other: Stonework, at: Point, gaps: Gaps) -> list[Face]:
    """The faces of a part that come near the box of another."""
    if len(work.faces.cut) <= FEW_FACES:
        return within(all_faces(work), other, at, gaps.reach)
    return faces_in(work.faces, other.box + at + [[-gaps.reach], [gaps.reach]])


@functools.lru_cache(maxsize=128)
def all_faces(work: Stonework) -> list[Face]:
    return faces_of(work.faces, range(len(work.faces.cut)))


def within(faces: list[Face], other: Stonework, at: Point, reach: float) -> list[Face]:
    """The faces that come within reach of the box of a part that is moved to `at`."""
    (left, bottom), (right, top) = other.box.tolist()
    left, right = left + at[0] - reach, right + at[0] + reach
    bottom, top = bottom + at[1] - reach, top + at[1] + reach
    return [
        face
        for face in faces
        if min(face.start.imag, face.end.imag) <= top
        and max(face.start.imag, face.end.imag) >= bottom
        and min(face.start.real, face.end.real) <= right
        and max(face.start.real, face.end.real) >= left
    ]


def opposite(faces: list[Face], others: Edges, at: Point, gaps: Gaps) -> list[Face]:
    """The edges of another part that come near the faces, once that part is moved to `at`."""
    if not faces:
        return []
    origin = complex(*at)
    ends = [end - origin for face in faces for end in face[:2]]
    across, up = [end.real for end in ends], [end.imag for end in ends]
    low = min(across) - gaps.reach, min(up) - gaps.reach
    high = max(across) + gaps.reach, max(up) + gaps.reach
    return faces_in(others, np.array([low, high]), origin)


def _whole_seat(seat: Contact, pier: Stonework, at: Point, gaps: Gaps) -> Contact:
    """The seat of an arch on a ledge, with the strip of it that grazes the wall behind."""
    stretch, face = seat.stretch, seat.stretch.face
    lost = face.length - stretch.length
    is_seat = face.cut >= 0 and stretch.way.real >= BED
    if not is_seat or not 1e-6 * face.length < lost <= GRAZE * face.length:
        return seat
    ends = []
    for end, corner in ((stretch.start, face.start), (stretch.end, face.end)):
        whole = end + along(corner - end, stretch.way) * stretch.way
        # The strip is kept if there is masonry both just under it and just over it.
        under = (end + whole) / 2 - 2j * gaps.grain * stretch.way - complex(*at)
        over = under + 4j * gaps.grain * stretch.way
        buried = all(shapely.contains_xy(pier.shape, x.real, x.imag) for x in (under, over))
        ends.append(whole if buried else end)
    return contact(stretch._replace(start=ends[0], end=ends[1]), seat.sliver)
