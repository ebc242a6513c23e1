"""Makes joints of the faces that oppose each other.

No outline is changed. One joint is laid along the middle of what two stones share, however many
faces that is. Hairs, slivers and steps are left out: without friction, any two joints at an angle
would lock a stone in place.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from statics.masonry.faces import (
    GROUND,
    Face,
    Stretch,
    along,
    as_lines,
    closed_part,
    shared,
    straight_runs,
    straightened,
    total_length,
)
from statics.mechanics import plans
from statics.mechanics.plans import RECTANGLE, Plan

# Faces up to this many gaps apart nearly meet. A face no longer than this many may be a step.
NEARLY = 4
# An arch that overlaps a wall by up to this share of its thickness only grazes it.
GRAZE = 0.25
# A run may be a step if the cosine of its angle to the main one is less than this.
_ASKEW = math.cos(math.radians(35))
# A face is a bed if the cosine of its slope is more than this.
BED = math.cos(math.radians(30))


class Gaps(NamedTuple):
    """The tolerances of a joint, in m."""

    # How far it may be open, and how far its faces may overlap.
    open: float
    overlap: float
    # The size of the roughness. What is no longer than this is a hair.
    grain: float

    @classmethod
    def of(cls, gap: float, usual: float) -> "Gaps":
        """The tolerances for the model's gap, given the usual one for its stones."""
        gap = max(gap, 1e-4 * usual) * (1 + 1e-6)
        return cls(gap, gap, max(gap, usual))

    def for_stones(self, size: float) -> "Gaps":
        """The tolerances for stones of this size, so that a thin one is not taken for a hair."""
        return Gaps(self.open, min(self.overlap, size / 4), min(self.grain, size / 4))

    @property
    def reach(self) -> float:
        """Faces further apart than this have nothing to do with each other."""
        return NEARLY * max(self.open, self.grain)


class Bed(NamedTuple):
    """A joint of other masonry that ends on a contact. See `Spread` for its sense and side."""

    number: int
    sense: int
    at: complex
    side: int
    # The stone beyond it.
    beyond: int


class Contact(NamedTuple):
    """A joint between two parts, or between a part and the ground."""

    stretch: Stretch
    breadth: float
    plan: Plan
    core: float
    # It is too short to be a joint, unless it turns out to be a piece of a longer one.
    sliver: bool
    # If it lies across several stones, the beds between them, from the first stone on.
    beds: tuple[Bed, ...] = ()


class Meeting(NamedTuple):
    """How two parts meet, in the coordinates of the first."""

    contacts: Sequence[Contact] = ()
    # Where faces nearly meet, and make no joint.
    misses: Sequence[Stretch] = ()


def meeting_of(
    faces: Sequence[Face], others: Sequence[Face], gaps: Gaps, overlap: float = 0.0
) -> Meeting:
    """How two sets of faces meet. `overlap` is how deep their parts were drawn into each other."""
    stretches, misses = paired(faces, others, gaps)
    if not stretches and not misses:
        return Meeting()
    runs = _without_steps(straight_runs(stretches, 2 * gaps.grain), gaps, overlap)
    return Meeting(contacts_of(runs, gaps, overlap), real_misses(misses, stretches, gaps))


def paired(
    faces: Sequence[Face], others: Sequence[Face], gaps: Gaps
) -> tuple[list[Stretch], list[Stretch]]:
    """The stretches where faces meet, and those where they nearly do."""
    stretches, misses = [], []
    for face, other in _candidates(faces, others, gaps.reach):
        found = shared(face, other)
        if found is None:
            continue
        stretch, at_start, at_end = found
        closed = closed_part(stretch, at_start, at_end, gaps.open, gaps.overlap)
        if closed is not None:
            stretches.append(closed)
        elif 0 < min(at_start, at_end) <= gaps.reach:
            misses.append(stretch)
        elif other.stone == GROUND and -gaps.reach <= stretch.opening < 0:
            # A foot that is sunk through the ground misses it too.
            faces_down = face.end.real > face.start.real
            if faces_down:
                misses.append(stretch)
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
    """The runs, without the short ones that lie across the main one."""
    if len(runs) < 2:
        return runs
    lines = [straightened(run) for run in runs]

    def importance(line: Stretch) -> float:
        # Where an overlap leaves a bed and a side of like length, the bed is what was meant.
        is_bed = abs(line.way.real) > BED
        return 2 * line.length if overlap and is_bed else line.length

    main = max(lines, key=importance)
    longest_step = max(min(NEARLY * gaps.grain, main.length / 2), 2.5 * overlap)
    return [
        run
        for run, line in zip(runs, lines, strict=True)
        if along(line.way, main.way) > _ASKEW or line.length > longest_step
    ]


def contacts_of(runs: list[list[Stretch]], gaps: Gaps, overlap: float = 0.0) -> list[Contact]:
    """A contact for each two stones and each straight line that they share."""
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
        for joint in joints_along(stretches, gaps)
    ]


def joints_along(stretches: list[Stretch], gaps: Gaps) -> list[Stretch]:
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
    """Whether a joint is too short to count.

    `run` is the length of the whole line along which the two parts meet there.
    """
    face = min(joint.face.length, joint.other.length)
    least = min(max(face / 10, gaps.grain), 2 * gaps.grain)
    # Two corners that overlap leave a joint as short as the overlap is deep.
    least = max(least, min(1.5 * overlap, face / 5))
    if joint.length > least:
        return False
    # The flank of a thin course is short, but it is a whole face of a longer joint.
    return run <= least or joint.length < max(face / 2, gaps.grain / 4)


def contact(stretch: Stretch, sliver: bool = False) -> Contact:
    """A contact with the plan that its two faces have in common, and the core of the first."""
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
        # The core keeps its place, but comes no further out than it was, nor past the middle.
        core = sorted((face.core, share, 0.5))[1]
    return Contact(stretch, breadth, plan, core, sliver)


def real_misses(misses: list[Stretch], stretches: list[Stretch], gaps: Gaps) -> list[Stretch]:
    """One line for each run of near misses, except for hairs and for stones that meet anyway."""
    if not misses:
        return misses
    met = {(each.face.stone, each.other.stone) for each in stretches}
    misses = [each for each in misses if (each.face.stone, each.other.stone) not in met]
    lines = (straightened(run) for run in straight_runs(misses, 2 * gaps.grain))
    return [line for line in lines if line.length > max(2 * gaps.grain, 2 * line.opening)]
