"""Cremona's reciprocal figure of a plane truss, in Bow's notation."""

import math
import string
from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.geometry import Floats, Ints, cross, right_of, totals, unit
from statics.mechanics.frames.skeleton import Forces, Skeleton


@dataclass(frozen=True, eq=False)
class Reciprocal:
    """A force diagram: each space between bars and outer forces is a point in it.

    The line between the points of a bar's two spaces is that bar's force.
    """

    names: list[str]  # Outer spaces have letters, clockwise, and inner ones have numbers.
    points: Floats  # The point of each space, in kN.
    sides: Ints  # The spaces to the left and to the right of each bar.
    places: Floats  # Where each name is written in the truss, in m.
    outer: int  # The number of outer spaces, which come first.

    @property
    def lines(self) -> Floats:
        """The two ends of each bar's line in the diagram."""
        return self.points[self.sides]


def _letters(number: int) -> str:
    """Return the name of an outer space: a to z, then a' to z', and so on."""
    return string.ascii_lowercase[number % 26] + "'" * (number // 26)


def _faces(skeleton: Skeleton) -> list[list[int]]:
    """Return each face of the truss as a ring of half-edges that have the face on their left.

    Half-edge 2k runs the same way as bar k, and 2k + 1 runs back, so `half ^ 1` is the reverse.
    """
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
        ring = [min(following)]
        while (half := following.pop(ring[-1])) != ring[0]:
            ring.append(half)
        faces.append(ring)
    return faces


def reciprocal(skeleton: Skeleton, loads: Floats, forces: Forces) -> Reciprocal | str:
    """Return the reciprocal figure of a solved truss, or the reason why it has none."""
    nodes = skeleton.nodes
    starts = skeleton.bars.ravel()
    if not shapely.is_simple(shapely.multilinestrings(skeleton.lines)):
        return "bars cross without a node"
    faces = _faces(skeleton)
    # By Euler's formula, nodes − edges + faces = 2 for a plane graph in one piece.
    if len(nodes) - len(skeleton.bars) + len(faces) != 2:
        return "it is in several pieces"
    local = skeleton.lines - nodes[0]
    swept = cross(local, local[:, ::-1]).ravel().tolist()
    # The outside is the one face that runs clockwise, so its signed area is the least.
    areas = [sum(swept[half] for half in ring) for ring in faces]
    outside = faces.pop(areas.index(min(areas)))
    loaded = {*np.flatnonzero(loads.any(axis=1)).tolist(), *skeleton.held.tolist()}
    if inner := loaded - set(starts[outside].tolist()):
        return f"an outer force acts on the inner node {skeleton.names[min(inner)]}"
    # The lettering starts at the leftmost outer force, and moves on at each of the others.
    first = min(
        range(len(outside)),
        key=lambda i: (starts[outside[i]] not in loaded, *nodes[starts[outside[i]]]),
    )
    spaces: list[list[int]] = []
    for half in outside[first:] + outside[:first]:
        if starts[half] in loaded or not spaces:
            loaded.discard(starts[half])
            spaces.append([])
        spaces[-1].append(half)
    corners = nodes[starts]
    faces, centres = _from_left_to_right(faces, corners)
    space = np.empty(len(starts), dtype=np.intp)
    for number, ring in enumerate(spaces + faces):
        space[ring] = number
    sides = space.reshape(-1, 2)
    pulls = unit(skeleton.lines[:, 1] - skeleton.lines[:, 0]) * forces.bars[:, None]
    # A letter is written beside the middle bar of its space, and a number in the middle of its.
    middle = np.array([ring[len(ring) // 2] for ring in spaces])
    run = nodes[starts[middle ^ 1]] - corners[middle]
    away = 0.045 * float(np.ptp(nodes, axis=0).max())
    places = np.vstack([corners[middle] + run / 2 - right_of(unit(run)) * away, centres])
    names = [*map(_letters, range(len(spaces))), *map(str, range(1, len(faces) + 1))]
    return Reciprocal(names, _points(sides, pulls, len(names)), sides, places, len(spaces))


def _from_left_to_right(faces: list[list[int]], corners: Floats) -> tuple[list[list[int]], Floats]:
    """Return the faces in the order of their middles, and those middles."""
    counts = np.array([len(ring) for ring in faces], dtype=np.intp)
    halves = np.array([half for ring in faces for half in ring], dtype=np.intp)
    centres = totals(np.arange(len(faces)).repeat(counts), corners[halves]) / counts[:, None]
    order = np.lexsort(centres.round(6).T[::-1])
    return [faces[i] for i in order.tolist()], centres[order]


def _points(sides: Ints, pulls: Floats, count: int) -> Floats:
    """Return the point of each space, walking outwards from space 0 at the origin.

    Going clockwise round a node, each bar that is crossed adds its force on that node.
    """
    steps: list[list[tuple[int, complex]]] = [[] for _ in range(count)]
    for (left, right), pull in zip(sides.tolist(), (pulls @ (1, 1j)).tolist(), strict=True):
        steps[left].append((right, pull))
        steps[right].append((left, -pull))
    points = {0: 0j}
    queue = [0]
    for space in queue:
        for other, pull in steps[space]:
            if other not in points:
                points[other] = points[space] + pull
                queue.append(other)
    return np.array([(points[i].real, points[i].imag) for i in range(count)])


def meeting(first: Floats, direction: Floats, second: Floats, other: Floats) -> Floats | None:
    """Return where two lines meet, or None if they are parallel.

    One runs through `first` along `direction`, and the other through `second` along `other`.
    """
    (x, y), (other_x, other_y) = direction.tolist(), other.tolist()
    turn = x * other_y - y * other_x
    if abs(turn) <= 1e-9 * math.hypot(x, y) * math.hypot(other_x, other_y):
        return None
    apart_x, apart_y = (second - first).tolist()
    return np.asarray(first + direction * ((apart_x * other_y - apart_y * other_x) / turn))


def funicular(
    start: Floats, ray: Floats, at: Floats, loads: Floats, end: Floats, direction: Floats
) -> Floats:
    """Return the corners of a funicular polygon that leaves `start` along the force `ray`.

    It turns on the line of action of each of the `loads`, which act through the points `at`. It
    stops on the line through `end` along `direction`.
    """
    points = [start]
    for point, load in zip([*at, end], [*loads, direction], strict=True):
        corner = meeting(points[-1], ray, point, load)
        points.append(point if corner is None else corner)
        ray = ray + load
    return np.array(points)
