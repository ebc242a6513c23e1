"""Finds the joints on the curved faces of an arch: its back and its soffit.

Masonry that was cut to the curve meets each voussoir in a joint of its own, as the next ring does.
A flat face only touches the curve. It makes one joint if it is a foot on the back, or else none.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np

from statics.base.geometry import Floats, Point, edges, length
from statics.masonry.contacts import (
    Contact,
    Gaps,
    Meeting,
    contact,
    contacts_of,
    joints_along,
    paired,
    real_misses,
)
from statics.masonry.faces import (
    Face,
    Stretch,
    along,
    faces_of,
    straight_runs,
    straightened,
    total_length,
)
from statics.masonry.pairs import FEW_FACES, NO_MEETING, all_faces, joints_in, opposite, within
from statics.masonry.spread import spread_out
from statics.parts.stonework import Stonework

_NEARLY_LEVEL = math.cos(math.radians(15))
# A face is a sole if the cosine of its slope is more than this.
_SOLE = 0.5
# With a cosine of less than this it is plumb, as a wall is that an arch only springs beside.
_PLUMB = 0.02
# A face was cut to the curve if this share of it lies on that.
_FITTED = 0.75
# Faces are one flat seat if the cosine of the angle between them is more than this.
_IN_ONE_SEAT = 0.99


@functools.lru_cache(maxsize=512)
def on_back(work: Stonework, arch: Stonework, at: Point, gaps: Gaps) -> Meeting:
    """How a part's underside meets the back of an arch that is moved to `at`."""
    faces = within(_looking(work, 1), arch, at, gaps.reach)
    if not faces or not _may_touch(faces, arch, complex(*at), gaps.reach, 1):
        return NO_MEETING
    gaps = gaps.for_stones(min(work.size, arch.size))
    stretches, misses = paired(faces, opposite(faces, arch.back_faces, at, gaps), gaps)
    fitted = _fitted(stretches)
    seat = _flat_seat([each for each in stretches if _cosine(each.face) > _SOLE], gaps)
    in_seat = [each for run in seat for each in run]
    if beyond := [each for each in fitted if not any(each is other for other in in_seat)]:
        return Meeting(_stone_by_stone([*in_seat, *beyond], gaps))
    if not seat:
        return Meeting((), real_misses([x for x in misses if _cosine(x.face) > _SOLE], [], gaps))
    return Meeting(spread_out(contacts_of(seat, gaps), joints_in(arch), gaps, on_back=True))


@functools.lru_cache(maxsize=512)
def under_soffit(work: Stonework, arch: Stonework, at: Point, gaps: Gaps) -> Meeting:
    """How a solid meets the soffit of an arch that is moved to `at`, as infill does."""
    faces = within(_looking(work, -1), arch, at, gaps.reach) if arch.back is not None else []
    # The top that an arch springs from lies no higher than its springing.
    lowest = at[1] + min(arch.cuts.item(0, 0, 1), arch.cuts.item(-1, 0, 1)) + gaps.reach
    faces = [face for face in faces if max(face.start.imag, face.end.imag) > lowest]
    if not faces or not _may_touch(faces, arch, complex(*at), gaps.reach, -1):
        return NO_MEETING
    gaps = gaps.for_stones(min(work.size, arch.size))
    stretches, _ = paired(faces, opposite(faces, arch.soffit_faces, at, gaps), gaps)
    return Meeting(_stone_by_stone(_fitted(stretches), gaps))


@functools.lru_cache(maxsize=64)
def ring_on_ring(outer: Stonework, inner: Stonework, at: Point, gaps: Gaps) -> Meeting:
    """How the soffit of one arch lies on the back of another, which is moved to `at`."""
    if outer.back is None or not _may_lie_on(outer, inner, at, gaps.reach):
        return NO_MEETING
    gaps = gaps.for_stones(min(outer.size, inner.size))
    faces = faces_of(outer.soffit_faces, range(len(outer.soffit_faces.cut)))
    stretches, misses = paired(faces, opposite(faces, inner.back_faces, at, gaps), gaps)
    contacts = _stone_by_stone(stretches, gaps)
    return Meeting(contacts, () if contacts else real_misses(misses, [], gaps))


def _may_lie_on(outer: Stonework, inner: Stonework, at: Point, reach: float) -> bool:
    """A quick test, which rules out arches that only come near each other."""
    soffit, back = outer.cuts[1:-1, 0] @ (1, 1j), (inner.cuts[:, 1] + at) @ (1, 1j)
    chords = np.diff(back)
    # Each point is measured along and across each chord, in lengths of that chord.
    seen = (soffit[:, None] - back[:-1]) / np.where(chords == 0, 1e-30, chords)
    near = reach / np.maximum(np.abs(chords), 1e-30) + 0.15
    return bool(((np.abs(seen.real - 0.5) <= 0.6) & (np.abs(seen.imag) < near)).any())


def _cosine(face: Face) -> float:
    """That of its slope: positive if it looks down, and negative if it looks up."""
    return (face.end - face.start).real / face.length


def _fitted(stretches: Sequence[Stretch]) -> list[Stretch]:
    """The stretches of the faces that lie on the curve nearly all along."""
    covered: dict[int, float] = {}
    for each in stretches:
        covered[each.face.number] = covered.get(each.face.number, 0.0) + each.length
    return [each for each in stretches if covered[each.face.number] > _FITTED * each.face.length]


def _flat_seat(stretches: Sequence[Stretch], gaps: Gaps) -> list[list[Stretch]]:
    """The runs of the longest flat seat, or of the longest level one if there is any."""
    if not stretches:
        return []
    level = [each for each in stretches if each.way.real > _NEARLY_LEVEL]
    seats = straight_runs(level or stretches, 2 * gaps.grain)
    way = straightened(max(seats, key=total_length)).way
    return [run for run in seats if along(straightened(run).way, way) > _IN_ONE_SEAT]


def _stone_by_stone(stretches: Sequence[Stretch], gaps: Gaps) -> list[Contact]:
    """A contact for each two stones, but for those that share a mere hair."""
    by_stones: dict[tuple[int, int], list[Stretch]] = {}
    for each in stretches:
        by_stones.setdefault((each.face.stone, each.other.stone), []).append(each)
    joints = (joint for own in by_stones.values() for joint in joints_along(own, gaps))
    return [contact(joint) for joint in joints if joint.length > gaps.grain]


def _may_touch(faces: list[Face], arch: Stonework, at: complex, reach: float, down: int) -> bool:
    """A quick test that rules out most faces, since those of a curve are slow to make."""
    boxes = _boxes_of_curve(arch, down)
    for face in faces:
        start, end = face.start - at, face.end - at
        low = min(start.real, end.real) - reach, min(start.imag, end.imag) - reach
        high = max(start.real, end.real) + reach, max(start.imag, end.imag) + reach
        if (boxes < (*high, -low[0], -low[1])).all(axis=1).any():
            return True
    return False


@functools.lru_cache(maxsize=32)
def _boxes_of_curve(arch: Stonework, down: int) -> Floats:
    """The left, bottom, minus right and minus top of each edge that opposes such faces."""
    lines = edges(arch.outline)
    first, last = lines[down * (lines[:, 1, 0] - lines[:, 0, 0]) < 0].swapaxes(0, 1)
    return np.concatenate([np.minimum(first, last), -np.maximum(first, last)], axis=1)


@functools.lru_cache(maxsize=256)
def _looking(work: Stonework, down: int) -> list[Face]:
    """The faces that look down, or with -1 those that look up."""
    if len(work.faces.cut) <= FEW_FACES:
        return [face for face in all_faces(work) if down * _cosine(face) > _PLUMB]
    runs = work.faces.lines[:, 1] - work.faces.lines[:, 0]
    return faces_of(work.faces, np.flatnonzero(down * runs[:, 0] > _PLUMB * length(runs)).tolist())
