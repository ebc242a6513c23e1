"""The straight faces by which stones may touch, and the stretches that two of them share.

Points are complex numbers here, since for a few faces at a time they are quicker than arrays.
Dividing by a unit direction turns a point into axes along that direction and across it.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats
from statics.mechanics.plans import RECTANGLE, Plan
from statics.parts.stonework import Edges

GROUND = -1
# Two faces oppose each other if they are within the angle of this cosine of being parallel.
OPPOSED = math.cos(math.radians(12))
# Stretches are one straight run if they are within the angle of this cosine of the longest.
_IN_LINE = math.cos(math.radians(25))


class Face(NamedTuple):
    """A straight face, which runs with its stone on the left. Its fields are those of `Edges`."""

    start: complex
    end: complex
    stone: int
    cut: int = -1
    breadth: float = math.inf
    plan: Plan = RECTANGLE
    core: float = 0.5
    bonded: bool = False
    # Its place among the faces of its part, or among the supports.
    number: int = -1

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


class Stretch(NamedTuple):
    """What two faces share. It runs along the middle between them, the way that `face` does."""

    start: complex
    end: complex
    # How far apart they are on average, in m; negative where they overlap.
    opening: float
    face: Face
    other: Face

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def way(self) -> complex:
        """The unit vector from its start to its end."""
        return (self.end - self.start) / abs(self.end - self.start)

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2


def as_lines(things: Iterable[Face | Stretch]) -> Floats:
    """The ends of faces or stretches, as an array of shape (n, 2, 2)."""
    ends = np.array([each[:2] for each in things], dtype=complex)
    return ends.view(float).reshape(-1, 2, 2)


def along(vector: complex, way: complex) -> float:
    """The component of a vector in the direction of a unit vector."""
    return vector.real * way.real + vector.imag * way.imag


def faces_of(edges: Edges, chosen: Sequence[int], by: complex = 0j) -> list[Face]:
    """Some of the edges as faces, moved by a vector."""
    found = []
    for i in chosen:
        (x0, y0), (x1, y1) = edges.lines[i].tolist()
        found.append(
            Face(
                complex(x0, y0) + by,
                complex(x1, y1) + by,
                edges.behind.item(i),
                edges.cut.item(i),
                edges.breadth.item(i),
                edges.plan[i],
                edges.core.item(i),
                edges.bonded.item(i),
                i,
            )
        )
    return found


def faces_in(edges: Edges, box: Floats, by: complex = 0j) -> list[Face]:
    """The edges that reach into a box, as faces that are then moved by a vector."""
    first, last = edges.lines[:, 0], edges.lines[:, 1]
    by_axis = (np.minimum(first, last) <= box[1]) & (np.maximum(first, last) >= box[0])
    inside = by_axis[:, 0] & by_axis[:, 1]
    return faces_of(edges, inside.nonzero()[0].tolist(), by)


def shared(face: Face, other: Face) -> tuple[Stretch, float, float] | None:
    """What two faces share if they oppose each other, and how far apart they are at its ends."""
    run = face.end - face.start
    other_run = other.start - other.end
    sizes = abs(run) * abs(other_run)
    if along(run, other_run) <= OPPOSED * sizes:
        return None
    way = run / abs(run) + other_run / abs(other_run)
    way /= abs(way)
    # Seen along their bisector from the start of the face, both run to the right.
    end = run / way
    first = (other.end - face.start) / way
    last = (other.start - face.start) / way
    low = max(0.0, first.real)
    high = min(end.real, last.real)
    if high - low <= 1e-9 * end.real:
        return None
    ends, openings = [], []
    for x in (low, high):
        mine = end.imag * x / end.real
        theirs = first.imag + (last.imag - first.imag) * (x - first.real) / (last - first).real
        # The ground is where the stone meets it.
        y = mine if other.stone == GROUND else (mine + theirs) / 2
        ends.append(face.start + complex(x, y) * way)
        openings.append(mine - theirs)
    return Stretch(ends[0], ends[1], sum(openings) / 2, face, other), openings[0], openings[1]


def closed_part(
    stretch: Stretch, first: float, last: float, gap: float, overlap: float
) -> Stretch | None:
    """As much of a stretch as is a joint, given how far it is open at its two ends.

    It may be open by the `gap`, or overlap by the `overlap`. One that does so on average may pass
    these by half at an uneven corner. Of a wedge that opens further, only the closed end counts.
    """
    least, most = min(first, last), max(first, last)
    if -overlap <= stretch.opening <= gap and least >= -1.5 * overlap and most <= 1.5 * gap:
        return stretch
    if least >= gap or most <= -overlap:
        return None
    shares = sorted((limit - first) / (last - first) for limit in (-overlap, gap))
    low, high = max(shares[0], 0.0), min(shares[1], 1.0)
    run = stretch.end - stretch.start
    if high - low < 1e-6:
        return None
    return stretch._replace(
        start=stretch.start + low * run,
        end=stretch.start + high * run,
        opening=first + (last - first) * (low + high) / 2,
    )


def total_length(stretches: Iterable[Stretch]) -> float:
    return sum(stretch.length for stretch in stretches)


def straight_runs(stretches: Sequence[Stretch], slack: float) -> list[list[Stretch]]:
    """The stretches in groups that each lie along one line, in order along it.

    A run ends where the next stretch is off its line by more than `slack`, or far along it.
    """
    if len(stretches) == 1:
        return [list(stretches)]
    runs: list[list[Stretch]] = []
    remaining = sorted(stretches, key=lambda stretch: -stretch.length)
    while remaining:
        way = remaining[0].way
        alike = [each for each in remaining if along(each.way, way) > _IN_LINE]
        remaining = [each for each in remaining if along(each.way, way) <= _IN_LINE]
        pending: list[list[Stretch]] = []
        for stretch in sorted(alike, key=lambda each: along(each.middle, way)):
            run = next((run for run in pending if _follows(run[-1], stretch, slack)), None)
            if run is None:
                pending.append([stretch])
            else:
                run.append(stretch)
        runs += pending
    return runs


def _follows(last: Stretch, stretch: Stretch, slack: float) -> bool:
    """Whether a stretch carries on the line of the last."""
    jump = (stretch.start - last.end) / last.way
    return abs(jump.imag) <= slack and jump.real <= slack + min(last.length, stretch.length)


def straightened(stretches: Sequence[Stretch]) -> Stretch:
    """One stretch along the line that these lie about, with the faces of the longest."""
    if len(stretches) == 1:
        return stretches[0]
    way = moment = 0j
    total = mortar = 0.0
    for start, end, opening, _, _ in stretches:
        length = abs(end - start)
        way += end - start
        moment += (start + end) / 2 * length
        total += length
        mortar += opening * length
    way /= abs(way)
    centre = moment / total
    places = [((end - centre) / way).real for each in stretches for end in each[:2]]
    first, last = min(places), max(places)
    longest = max(stretches, key=lambda each: abs(each.end - each.start))
    opening = mortar / (last - first)
    return Stretch(centre + first * way, centre + last * way, opening, longest.face, longest.other)
