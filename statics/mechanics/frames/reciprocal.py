"""Cremona's reciprocal figure of a plane truss, in Bow's notation."""

import functools
import math
import string
from dataclasses import dataclass
from typing import NamedTuple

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


class _Faces:
    """The faces of a truss, which stay as they are until a bar swings past another.

    Each is a ring of half-edges that have the face on their left. Half-edge 2k runs the same way
    as bar k, and 2k + 1 runs back, so `half ^ 1` is the reverse.
    """

    def __init__(self, starts: list[int], in_turn: list[int]) -> None:
        """Each half-edge leaves its node in `starts`. `in_turn` has each node's anticlockwise."""
        self.starts = starts
        leaving: dict[int, list[int]] = {}
        for half in in_turn:
            leaving.setdefault(starts[half], []).append(half)
        following = {
            half ^ 1: around[i - 1] for around in leaving.values() for i, half in enumerate(around)
        }
        self.rings: list[list[int]] = []
        # The face of each half-edge.
        self.face = np.empty(len(starts), dtype=np.intp)
        while following:
            ring = [min(following)]
            while (half := following.pop(ring[-1])) != ring[0]:
                ring.append(half)
            self.face[ring] = len(self.rings)
            self.rings.append(ring)
        self._counts = np.bincount(self.face)

    def middles(self, corners: Floats) -> Floats:
        """The mean of each face's corners, given the start of each half-edge."""
        return np.asarray(totals(self.face, corners) / self._counts[:, None])


@functools.lru_cache(maxsize=8)
def _faces_of(starts: tuple[int, ...], in_turn: tuple[int, ...]) -> _Faces:
    return _Faces(list(starts), list(in_turn))


class _Spaces(NamedTuple):
    """The spaces of Bow's notation. `names`, `sides` and `outer` are as in `Reciprocal`."""

    names: list[str]
    sides: Ints
    outer: int
    # The half-edge in the middle of each outer space.
    middles: Ints
    # Times the force of each bar on its first node, this gives the point of each space.
    walk: Floats


@functools.lru_cache(maxsize=8)
def _spaces_of(
    faces: _Faces, outside: tuple[int, ...], loaded: frozenset[int], inner: tuple[int, ...]
) -> _Spaces:
    """The spaces, given the half-edges round the `outside` and the `inner` faces, both in order."""
    waiting = set(loaded)
    spaces: list[list[int]] = []
    for half in outside:
        if faces.starts[half] in waiting or not spaces:
            waiting.discard(faces.starts[half])
            spaces.append([])
        spaces[-1].append(half)
    space = np.empty(len(faces.starts), dtype=np.intp)
    for number, ring in enumerate(spaces + [faces.rings[face] for face in inner]):
        space[ring] = number
    sides = space.reshape(-1, 2)
    names = [*map(_letters, range(len(spaces))), *map(str, range(1, len(inner) + 1))]
    middles = np.array([ring[len(ring) // 2] for ring in spaces])
    return _Spaces(names, sides, len(spaces), middles, _walk(sides, len(names)))


def _walk(sides: Ints, count: int) -> Floats:
    """For each space, the bars that are crossed on the way out from space 0, each as 1 or -1.

    Going clockwise round a node, each bar that is crossed adds its force on that node.
    """
    steps: list[list[tuple[int, int, int]]] = [[] for _ in range(count)]
    for bar, (left, right) in enumerate(sides.tolist()):
        steps[left].append((right, bar, 1))
        steps[right].append((left, bar, -1))
    walk = np.zeros((count, len(sides)))
    reached = {0}
    queue = [0]
    for space in queue:
        for other, bar, sense in steps[space]:
            if other not in reached:
                walk[other] = walk[space]
                walk[other, bar] = sense
                reached.add(other)
                queue.append(other)
    return walk


def reciprocal(skeleton: Skeleton, loads: Floats, forces: Forces) -> Reciprocal | str:
    """Return the reciprocal figure of a solved truss, or the reason why it has none."""
    nodes = skeleton.nodes
    if not shapely.is_simple(shapely.multilinestrings(skeleton.lines)):
        return "bars cross without a node"
    starts = skeleton.bars.ravel()
    corners = skeleton.lines.reshape(-1, 2)
    runs = skeleton.lines[:, ::-1].reshape(-1, 2) - corners
    in_turn = np.lexsort((np.arctan2(runs[:, 1], runs[:, 0]), starts))
    faces = _faces_of(tuple(starts.tolist()), tuple(in_turn.tolist()))
    # By Euler's formula, nodes − edges + faces = 2 for a plane graph in one piece.
    if len(nodes) - len(skeleton.bars) + len(faces.rings) != 2:
        return "it is in several pieces"
    # The outside is the one face that runs clockwise, so its signed area is the least.
    outside = int(np.bincount(faces.face, cross(corners - nodes[0], runs)).argmin())
    ring = faces.rings[outside]
    rim = [faces.starts[half] for half in ring]
    loaded = frozenset(loads.nonzero()[0].tolist() + skeleton.held.tolist())
    if within := loaded.difference(rim):
        return f"an outer force acts on the inner node {skeleton.names[min(within)]}"
    # The lettering starts at the leftmost outer force, and moves on at each of the others.
    points = nodes.tolist()
    *_, first = min((node not in loaded, points[node], i) for i, node in enumerate(rim))
    # The inner spaces are numbered from left to right.
    centres = faces.middles(corners)
    inner = np.lexsort(centres.round(6).T[::-1]).tolist()
    inner.remove(outside)
    spaces = _spaces_of(faces, (*ring[first:], *ring[:first]), loaded, tuple(inner))
    ways = unit(runs)
    pulls = ways[::2] * forces.bars[:, None]
    # A letter is written beside the middle bar of its space, and a number in the middle of its.
    away = 0.045 * skeleton.size
    letters = (corners + runs / 2 - right_of(ways) * away)[spaces.middles]
    places = np.concatenate([letters, centres[inner]])
    return Reciprocal(spaces.names, spaces.walk @ pulls, spaces.sides, places, spaces.outer)


def meeting(first: Floats, direction: Floats, second: Floats, other: Floats) -> Floats | None:
    """Return where two lines meet, or None if they are parallel.

    One runs through `first` along `direction`, and the other through `second` along `other`.
    """
    found = _meeting(first.tolist(), direction.tolist(), second.tolist(), other.tolist())
    return None if found is None else np.array(found)


def _meeting(
    first: list[float], direction: list[float], second: list[float], other: list[float]
) -> list[float] | None:
    (x, y), (other_x, other_y) = direction, other
    turn = x * other_y - y * other_x
    if abs(turn) <= 1e-9 * math.hypot(x, y) * math.hypot(other_x, other_y):
        return None
    times = ((second[0] - first[0]) * other_y - (second[1] - first[1]) * other_x) / turn
    return [first[0] + x * times, first[1] + y * times]


def funicular(
    start: Floats, ray: Floats, at: Floats, loads: Floats, end: Floats, direction: Floats
) -> Floats:
    """Return the corners of a funicular polygon that leaves `start` along the force `ray`.

    It turns on the line of action of each of the `loads`, which act through the points `at`. It
    stops on the line through `end` along `direction`.
    """
    points = [start.tolist()]
    x, y = ray.tolist()
    each = zip([*at.tolist(), end.tolist()], [*loads.tolist(), direction.tolist()], strict=True)
    for point, load in each:
        points.append(_meeting(points[-1], [x, y], point, load) or point)
        x += load[0]
        y += load[1]
    return np.array(points)
