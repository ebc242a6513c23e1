"""Cuts the plain part of a wall into courses, and each course into stones in running bond."""

import itertools
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import Floats, edges
from statics.base.outlines import closed_up, is_arched, polygons_in, ring_of, turns_of
from statics.editing.bond.stones import HAIR, Bond, Perpends, Stone, pieces_of, shared_length

# A stretch of a course that is shorter than this many stones is one stone.
_NARROW = 1.5
# A strip under this share of its course's height, and this many times as long as it is thick,
# goes to the course that it lies against.
_THIN, _SLENDER = 0.35, 9.0
# The least lap over another upright joint, and the shifts that are tried to get it, in stones.
_LEAST_LAP = 0.2
_SHIFTS = 0.0, 0.1, -0.1, 0.2, -0.2, 0.28, -0.28


def perpends_of(
    wall: BaseGeometry, levels: Sequence[float], bond: Bond, axis: float | None
) -> Perpends:
    """The perpends that bring whole and half stones to the wall's two chief faces.

    With a mirror's `axis`, a wall and its twin get the same bond from opposite ends.
    """
    left, bottom, right, top = wall.bounds
    heights = [(low + high) / 2 for low, high in itertools.pairwise(levels)]
    lines = [shapely.LineString([(left, y), (right, y)]) for y in heights if bottom < y < top]
    faces = [cut.bounds[::2] for cut in map(wall.intersection, lines) if not cut.is_empty]
    if faces:
        # Of the courses in order of width, one of the wider half passes under a gable.
        faces.sort(key=lambda each: round(each[1] - each[0], 6))
        left, right = faces[2 * len(faces) // 3]
    middle = (left + right) / 2
    stones = (right - left) / bond.length + 1e-6
    is_on_axis = axis is not None and abs(middle - axis) < 1e-6
    count = round(stones) if is_on_axis else round(2 * stones) / 2
    size = (right - left) / count if stones >= _NARROW else bond.length
    return Perpends(right if axis is not None and middle > axis else left, size, middle)


def coursed(
    wall: BaseGeometry,
    levels: Sequence[float],
    perpends: Perpends,
    bond: Bond,
    neighbours: Sequence[shapely.Polygon],
) -> list[Stone]:
    """The stones of a wall, each with the number of its course among the levels.

    Their perpends keep clear of those of the `neighbours`, which are stones that are laid already.
    """
    stones: list[Stone] = []
    standing = np.concatenate([np.empty((0, 3)), *map(_uprights, neighbours)])
    beneath: list[float] = []
    for number, course in enumerate(_courses(wall, levels)):
        low, high = levels[number : number + 2]
        margin = (high - low) / 10
        adjoins = (standing[:, 1] <= high + margin) & (standing[:, 2] >= low - margin)
        laid: list[float] = []
        for stretch in course:
            left, bottom, right, top = stretch.bounds
            found = []
            if right - left >= _NARROW * bond.length - 1e-6:
                upright = np.concatenate([standing[adjoins], _uprights(stretch)])[:, 0]
                # A perpend near an end leaves a small stone, which is merged later.
                inner = upright[(upright > left + margin) & (upright < right - margin)]
                found = _staggered(perpends, number, left, right, np.append(inner, beneath))
            laid += found
            for start, end in itertools.pairwise([left - 1, *found, right + 1]):
                piece = stretch.intersection(shapely.box(start, bottom - 1, end, top + 1))
                for shape in pieces_of(piece):
                    halves = _unarched(shape)
                    stones += [Stone(half, "course", number) for half in halves]
                    laid += sorted(half.bounds[0] for half in halves)[1:]
        beneath = laid
    return stones


def _unarched(stone: shapely.Polygon) -> list[shapely.Polygon]:
    """The stone, or its pieces if it would saddle the back of a ring and break there."""
    if len(stone.exterior.coords) <= 5 or not is_arched(stone):
        return [stone]
    left, bottom, right, top = stone.bounds
    ring = ring_of(stone)
    choices = []
    for x, y in ring[turns_of(ring) < 0].tolist():
        for half in (shapely.box(left, bottom, x, top), shapely.box(left, bottom, right, y)):
            pieces = [*pieces_of(stone & half), *pieces_of(stone - half)]
            if not any(map(is_arched, pieces)):
                choices.append(pieces)
    return max(choices, key=lambda pieces: min(x.area for x in pieces), default=[stone])


def _uprights(shape: shapely.Polygon) -> Floats:
    """The x, the bottom and the top of each upright face of a shape."""
    sides = edges(ring_of(shape))
    width, height = np.abs(sides[:, 1] - sides[:, 0]).T
    sides = sides[(height > 8 * width) & (height > 0.02 * np.sqrt(shape.area))]
    x, y = sides[:, :, 0], sides[:, :, 1]
    return np.column_stack([x.mean(axis=1), y.min(axis=1), y.max(axis=1)])


def _staggered(
    perpends: Perpends, course: int, left: float, right: float, taken: Floats
) -> list[float]:
    """A course's perpends, each moved or left out if it would stand over or under another."""
    found = []
    for x in perpends.within(course, left, right):
        inwards = perpends.length if x < perpends.middle else -perpends.length
        for shift in _SHIFTS:
            moved = x + shift * inwards
            lap = np.abs(taken - moved).min(initial=np.inf) / perpends.length
            if left < moved < right and lap >= _LEAST_LAP - 1e-6:
                found.append(moved)
                break
    return found


def _courses(wall: BaseGeometry, levels: Sequence[float]) -> list[list[shapely.Polygon]]:
    """The unbroken stretches of each course."""
    if wall.is_empty:
        return []
    left, _, right, _ = wall.bounds
    bands = list(itertools.pairwise(levels))
    courses = [
        pieces_of(wall.intersection(shapely.box(left - 1, low, right + 1, high)))
        for low, high in bands
    ]
    for number, (low, high) in enumerate(bands):
        thin = _THIN * (high - low)
        for other, bed, edge in ((number - 1, low, low + thin), (number + 1, high, high - thin)):
            if not 0 <= other < len(courses):
                continue
            for strip in [x for each in courses[number] for x in _strips(each, bed, edge)]:
                if any(shared_length(strip, each) > strip.length / 4 for each in courses[other]):
                    courses[other] = polygons_in(closed_up([*courses[other], strip], HAIR))
                    rest = shapely.MultiPolygon(courses[number]).difference(strip)
                    courses[number] = pieces_of(rest)
    return courses


def _strips(stretch: shapely.Polygon, bed: float, edge: float) -> list[shapely.Polygon]:
    """The long, thin parts of a course that lie along its bed, and do not reach the `edge`.

    They are left where a sill or a ledge just misses a bed, and under a gentle slope.
    """
    left, _, right, _ = stretch.bounds
    low, high = sorted((bed, edge))
    band = stretch.intersection(shapely.box(left, low, right, high))
    crossing = stretch.intersection(shapely.LineString([(left, edge), (right, edge)]))
    # A rough jamb leans a little, and must stay with its own course from top to bottom.
    sides = edges(ring_of(stretch))
    width, height = np.abs(sides[:, 1] - sides[:, 0]).T
    jambs = shapely.linestrings(sides[height > 8 * width])
    thick = [
        shapely.box(line.bounds[0], low - 1, line.bounds[2], high + 1)
        for line in (*shapely.get_parts(crossing), *np.atleast_1d(jambs))
        if line.length > 0 and line.bounds[1] <= edge <= line.bounds[3]
    ]
    pieces = pieces_of(band - shapely.union_all([x for x in thick if x.area > 0]))
    return [x for x in pieces if (x.bounds[2] - x.bounds[0]) ** 2 > _SLENDER * x.area]
