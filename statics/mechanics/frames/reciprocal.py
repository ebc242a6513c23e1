"""Cremona's reciprocal figure of a plane truss, in Bow's notation."""

import math
import string
from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.geometry import Floats, Ints, cross, length, right_of, unit
from statics.mechanics.frames.skeleton import Forces, Skeleton


@dataclass(frozen=True, eq=False)
class Reciprocal:
    """Each space between bars and outer forces is a point, and each bar joins its two spaces."""

    names: list[str]  # letters outside, clockwise, and numbers within
    points: Floats  # kN
    sides: Ints  # the spaces to the left and to the right of each bar
    places: Floats  # where each name goes in the truss
    outer: int  # how many of the spaces lie outside

    @property
    def lines(self) -> Floats:
        return self.points[self.sides]


def _letters(number: int) -> str:
    return string.ascii_lowercase[number % 26] + "'" * (number // 26)


def _faces(skeleton: Skeleton) -> list[list[int]]:
    """Rings of half bars, each with its face on its left. Half 2k runs as bar k, 2k + 1 back."""
    starts = skeleton.bars.ravel().tolist()
    run = (skeleton.lines[:, ::-1] - skeleton.lines).reshape(-1, 2)
    leaving: dict[int, list[int]] = {}
    for half in np.argsort(np.arctan2(run[:, 1], run[:, 0])).tolist():
        leaving.setdefault(starts[half], []).append(half)
    following = {
        half ^ 1: around[i - 1] for around in leaving.values() for i, half in enumerate(around)
    }
    faces = []
    while following:
        ring = [half := min(following)]
        while (half := following.pop(half)) != ring[0]:
            ring.append(half)
        faces.append(ring)
    return faces


def reciprocal(skeleton: Skeleton, loads: Floats, forces: Forces) -> Reciprocal | str:
    """The figure, or why there is none."""
    nodes, starts = skeleton.nodes, skeleton.bars.ravel()
    if not shapely.is_simple(shapely.multilinestrings(skeleton.lines)):
        return "bars cross without a node"
    faces = _faces(skeleton)
    if len(nodes) - len(skeleton.bars) + len(faces) != 2:
        return "it is in several pieces"
    local = skeleton.lines - nodes[0]
    swept = cross(local, local[:, ::-1]).ravel().tolist()
    outside = faces.pop(min(range(len(faces)), key=lambda i: sum(swept[half] for half in faces[i])))
    pushed = {*np.flatnonzero(loads.any(axis=1)).tolist(), *skeleton.held.tolist()}
    if inner := pushed - set(starts[outside].tolist()):
        return f"an outer force acts on the inner node {skeleton.names[min(inner)]}"
    first = min(
        range(len(outside)),
        key=lambda i: (starts[outside[i]] not in pushed, *nodes[starts[outside[i]]]),
    )
    spaces: list[list[int]] = []
    for half in outside[first:] + outside[:first]:
        if starts[half] in pushed or not spaces:
            pushed.discard(starts[half])
            spaces.append([])
        spaces[-1].append(half)
    corners = nodes[starts]
    faces.sort(key=lambda ring: tuple(corners[ring].mean(axis=0).round(6)))
    space = np.empty(len(starts), dtype=np.intp)
    for number, ring in enumerate(spaces + faces):
        space[ring] = number
    sides = space.reshape(-1, 2)
    pulls = unit(skeleton.lines[:, 1] - skeleton.lines[:, 0]) * forces.bars[:, None]
    middle = np.array([ring[len(ring) // 2] for ring in spaces])
    run = nodes[starts[middle ^ 1]] - corners[middle]
    away = 0.045 * float(np.ptp(nodes, axis=0).max())
    places = [
        *(corners[middle] + run / 2 - right_of(unit(run)) * away),
        *(corners[ring].mean(axis=0) for ring in faces),
    ]
    names = [*map(_letters, range(len(spaces))), *map(str, range(1, len(faces) + 1))]
    return Reciprocal(
        names, _points(sides, pulls, len(names)), sides, np.array(places), len(spaces)
    )


def _points(sides: Ints, pulls: Floats, count: int) -> Floats:
    """Going clockwise round a node, each bar that is crossed adds its force on that node."""
    steps: list[list[tuple[int, complex]]] = [[] for _ in range(count)]
    for (left, right), pull in zip(sides.tolist(), (pulls @ (1, 1j)).tolist(), strict=True):
        steps[left].append((right, pull))
        steps[right].append((left, -pull))
    points, queue = {0: 0j}, [0]
    for space in queue:
        for other, pull in steps[space]:
            if other not in points:
                points[other] = points[space] + pull
                queue.append(other)
    return np.array([(points[i].real, points[i].imag) for i in range(count)])


def meeting(first: Floats, way: Floats, second: Floats, other_way: Floats) -> Floats | None:
    """Where two lines of action meet; None if they are parallel."""
    turn = float(cross(way, other_way))
    if abs(turn) <= 1e-9 * math.prod(length(np.array([way, other_way]))):
        return None
    return np.asarray(first + way * cross(second - first, other_way) / turn)


def funicular(
    start: Floats, ray: Floats, at: Floats, loads: Floats, end: Floats, way: Floats
) -> Floats:
    """From a point along a ray, turning on each load's line, to the line through `end`."""
    points = [start]
    for point, load in zip([*at, end], [*loads, way], strict=True):
        corner = meeting(points[-1], ray, point, load)
        points.append(point if corner is None else corner)
        ray = ray + load
    return np.array(points)
