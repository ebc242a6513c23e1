"""Finds the joints between two parts, by pairing the faces that oppose each other.

No outline is changed. One joint is laid along the middle of what two stones share, however many
faces that is. Hairs, slivers and steps are left out: without friction, any two joints at an angle
would lock a stone in place.
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from statics import plans
from statics.geometry import Point
from statics.masonry.faces import (
    Face,
    Stretch,
    along,
    as_lines,
    closed_part,
    faces_in,
    shared,
    straight_runs,
    straightened,
    total_length,
)
from statics.parts.stonework import Stonework
from statics.plans import RECTANGLE, Plan

# Faces up to this many gaps apart nearly meet. A face no longer than this many may be a step.
NEARLY = 4
# An arch that overlaps a wall by up to this share of its thickness only grazes it.
GRAZE = 0.25
# A run at more than this angle to the main one may be a step.
_ASKEW = math.cos(math.radians(35))
# A face whose slope is less than this is a bed.
_BED = math.cos(math.radians(30))


class Gaps(NamedTuple):
    """The tolerances of a joint, in m."""

    # How far it may be open, and how far its faces may overlap.
    open: float
    overlap: float
    # The size of the roughness. What is no longer than this is a hair.
    grain: float

    @classmethod
    def of(cls, gap: float, usual: float) -> "Gaps":
        """From the model's gap, and the gap that its stones would have by themselves."""
        gap = max(gap, 1e-4 * usual) * (1 + 1e-6)
        return cls(gap, gap, max(gap, usual))

    def for_stones(self, size: float) -> "Gaps":
        """For stones of this size. A thin one must not be mistaken for an overlap or a hair."""
        return Gaps(self.open, min(self.overlap, size / 4), min(self.grain, size / 4))

    @property
    def reach(self) -> float:
        """Faces further apart than this have nothing to do with each other."""
        return NEARLY * max(self.open, self.grain)


class Contact(NamedTuple):
    """A joint between two parts, or between a part and the ground."""

    stretch: Stretch
    breadth: float
    plan: Plan
    core: float
    # It is too short to be a joint, unless it turns out to be a piece of a longer one.
    sliver: bool


class Meeting(NamedTuple):
    """How two parts meet, in the coordinates of the first."""

    contacts: Sequence[Contact] = ()
    # Where faces nearly meet, and make no joint.
    misses: Sequence[Stretch] = ()


@functools.lru_cache(maxsize=512)
def meeting(
    work: Stonework, other: Stonework, at: Point, gaps: Gaps, overlap: float, *, is_arch: bool
) -> Meeting:
    """Of two parts by their straight faces, with the second moved to `at`.

    `overlap` is how deep they were drawn into each other, before one of them was cut back.
    `is_arch` is of the first.
    """
    gaps = gaps.for_stones(min(work.size, other.size))
    margin = np.array([[-gaps.reach], [gaps.reach]])
    faces = faces_in(work.faces, other.box + at + margin)
    if not faces:
        return Meeting()
    ends = as_lines(faces).reshape(-1, 2)
    box = np.array([ends.min(axis=0), ends.max(axis=0)]) + margin
    found = meeting_of(faces, faces_in(other.faces, box - at, complex(*at)), gaps, overlap)
    if not is_arch:
        return found
    return found._replace(contacts=[_whole_seat(x, other, at, gaps) for x in found.contacts])


def _whole_seat(seat: Contact, pier: Stonework, at: Point, gaps: Gaps) -> Contact:
    """An arch on a ledge keeps the strip of its seat that grazes the wall behind."""
    stretch, face = seat.stretch, seat.stretch.face
    lost = face.length - stretch.length
    if (
        face.cut < 0
        or stretch.way.real < _BED
        or not 1e-6 * face.length < lost <= GRAZE * face.length
    ):
        return seat
    ends = []
    for end, corner in ((stretch.start, face.start), (stretch.end, face.end)):
        whole = end + along(corner - end, stretch.way) * stretch.way
        under = (end + whole) / 2 - 2j * gaps.grain * stretch.way - complex(*at)
        over = under + 4j * gaps.grain * stretch.way
        buried = all(shapely.contains_xy(pier.shape, x.real, x.imag) for x in (under, over))
        ends.append(whole if buried else end)
    return contact(stretch._replace(start=ends[0], end=ends[1]), seat.sliver)


@functools.lru_cache(maxsize=512)
def bearing(work: Stonework, arch: Stonework, at: Point, gaps: Gaps) -> Meeting:
    """Of the first part's underside with the curved back of an arch that is moved to `at`."""
    gaps = gaps.for_stones(min(work.size, arch.size))
    margin = np.array([[-gaps.reach], [gaps.reach]])
    near = faces_in(work.faces, arch.box + at + margin)
    soles = [face for face in near if (face.end - face.start).real > 0.5 * face.length]
    if not soles:
        return Meeting()
    ends = as_lines(soles).reshape(-1, 2)
    box = np.array([ends.min(axis=0), ends.max(axis=0)]) + margin
    stretches, misses = _paired(soles, faces_in(arch.back_faces, box - at, complex(*at)), gaps)
    if not stretches:
        return Meeting((), _real_misses(misses, [], gaps))
    # Only one flat seat bears. Faces that hug the curve would glue the stones together.
    beds = [each for each in stretches if each.way.real > math.cos(math.radians(15))]
    seats = straight_runs(beds or stretches, 2 * gaps.grain)
    main = max(seats, key=total_length)
    kept = [run for run in seats if along(straightened(run).way, straightened(main).way) > 0.99]
    return Meeting(_contacts(kept, gaps))


def meeting_of(
    faces: Sequence[Face], others: Sequence[Face], gaps: Gaps, overlap: float = 0.0
) -> Meeting:
    stretches, misses = _paired(faces, others, gaps)
    runs = _without_steps(straight_runs(stretches, 2 * gaps.grain), gaps, overlap)
    return Meeting(_contacts(runs, gaps, overlap), _real_misses(misses, stretches, gaps))


def _paired(
    faces: Sequence[Face], others: Sequence[Face], gaps: Gaps
) -> tuple[list[Stretch], list[Stretch]]:
    """The stretches where faces meet, and those where they nearly do."""
    stretches, misses = [], []
    for face, other in _candidates(faces, others, gaps.reach):
        found = shared(face, other)
        if found is None:
            continue
        closed = closed_part(*found, gaps.open, gaps.overlap)
        if closed is not None:
            stretches.append(closed)
        elif 0 < min(found[1:]) <= gaps.reach:
            misses.append(found[0])
    return stretches, misses


def _candidates(
    faces: Sequence[Face], others: Sequence[Face], reach: float
) -> list[tuple[Face, Face]]:
    """The pairs of faces that are worth a closer look."""
    if len(faces) * len(others) < 30:
        return [(face, other) for face in faces for other in others]
    mine = np.sort(as_lines(faces), axis=1)[:, None]
    theirs = np.sort(as_lines(others), axis=1)[None]
    near = (mine[:, :, 0] <= theirs[:, :, 1] + reach) & (theirs[:, :, 0] <= mine[:, :, 1] + reach)
    return [(faces[i], others[k]) for i, k in np.argwhere(near.all(axis=2)).tolist()]


def _without_steps(runs: list[list[Stretch]], gaps: Gaps, overlap: float) -> list[list[Stretch]]:
    """Without the short runs that lie across the main one."""
    if len(runs) < 2:
        return runs
    lines = [straightened(run) for run in runs]

    def importance(line: Stretch) -> float:
        # Where an overlap leaves a bed and a side of like length, the bed is what was meant.
        is_bed = abs(line.way.real) > _BED
        return line.length * (2 if overlap and is_bed else 1)

    main = max(lines, key=importance)
    longest_step = max(min(NEARLY * gaps.grain, main.length / 2), 2.5 * overlap)
    return [
        run
        for run, line in zip(runs, lines, strict=True)
        if along(line.way, main.way) > _ASKEW or line.length > longest_step
    ]


def _contacts(runs: list[list[Stretch]], gaps: Gaps, overlap: float = 0.0) -> list[Contact]:
    """One for each two stones and each straight line that they share."""
    by_stones: dict[tuple[int, int], list[Stretch]] = {}
    run_length: dict[tuple[int, int], float] = {}
    for run in runs:
        length = total_length(run)
        for stretch in run:
            stones = stretch.face.stone, stretch.other.stone
            by_stones.setdefault(stones, []).append(stretch)
            run_length[stones] = max(run_length.get(stones, 0.0), length)
    return [
        contact(joint, _is_sliver(joint, run_length[stones], gaps, overlap))
        for stones, stretches in by_stones.items()
        for joint in _joints(stretches, gaps)
    ]


def _joints(stretches: list[Stretch], gaps: Gaps) -> list[Stretch]:
    """What two stones share, as one straight joint if it is nearly one, or else as a few.

    Each joint shrinks about its own middle, so many small ones would overrate the safety factor.
    """
    if len(stretches) == 1:
        return stretches
    total = total_length(stretches)
    if abs(sum(each.end - each.start for each in stretches)) > 0.85 * total:
        whole = straightened(stretches)
        offsets = [((end - whole.start) / whole.way).imag for each in stretches for end in each[:2]]
        straight = max(offsets) - min(offsets) <= max(gaps.grain, 0.2 * whole.length)
        if straight and total > 0.6 * whole.length:
            return [whole]
    return [straightened(run) for run in straight_runs(stretches, 2 * gaps.grain)]


def _is_sliver(joint: Stretch, run: float, gaps: Gaps, overlap: float) -> bool:
    """`run` is the length of the whole line along which the two parts meet there."""
    face = min(joint.face.length, joint.other.length)
    least = min(max(face / 10, gaps.grain), 2 * gaps.grain)
    # Two corners that overlap leave a joint as short as the overlap is deep.
    least = max(least, min(1.5 * overlap, face / 5))
    if joint.length > least:
        return False
    # The flank of a thin course is short, but it is a whole face of a longer joint.
    return run <= least or joint.length < max(face / 2, gaps.grain / 4)


def contact(stretch: Stretch, sliver: bool = False) -> Contact:
    """With the plan that its two faces have in common, and the core of the first."""
    face, other = stretch.face, stretch.other
    plan, breadth = RECTANGLE, min(face.breadth, other.breadth)
    if face.plan is not RECTANGLE or other.plan is not RECTANGLE:
        line, *own = as_lines([stretch, face, other])
        sides = [(x.plan, x.breadth, ends) for x, ends in zip((face, other), own, strict=True)]
        plan, breadth = plans.common(line, *(side for side in sides if math.isfinite(side[1])))
    core = 0.5
    if face.core != 0.5:
        point = face.start + face.core * (face.end - face.start)
        share = along(point - stretch.start, stretch.way) / stretch.length
        core = sorted((face.core, share, 0.5))[1]
    return Contact(stretch, breadth, plan, core, sliver)


def _real_misses(misses: list[Stretch], stretches: list[Stretch], gaps: Gaps) -> list[Stretch]:
    """One line for each run of them, but for hairs and for stones that meet anyway."""
    if not misses:
        return misses
    met = {(each.face.stone, each.other.stone) for each in stretches}
    misses = [each for each in misses if (each.face.stone, each.other.stone) not in met]
    lines = (straightened(run) for run in straight_runs(misses, 2 * gaps.grain))
    return [line for line in lines if line.length > max(2 * gaps.grain, 2 * line.opening)]
