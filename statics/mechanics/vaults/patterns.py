"""The plans of thrust networks. Each lies in the square from -1 to 1, and is stretched to a bay.

A network's plan decides which ways the forces can take, and so decides its answer.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints, Point, cross
from statics.base.lazy import lazy

Face = Sequence[Point]
# Takes the nodes of a plan, and says which of them are supports.
Held = Callable[[Floats], Flags]
_NEAR = 1e-9
_SHORT = 1e-4


@dataclass(frozen=True, eq=False)
class Pattern:
    """A plane mesh. Its edges can carry compression, and its faces share out the weight."""

    name: str
    nodes: Floats
    supports: Flags
    # For each corner of each face, anticlockwise: its node, the next node, and the face.
    corners: Ints
    # A turn about the middle by this share of a circle maps it onto itself.
    turns: int = 4

    @lazy
    def _sides(self) -> tuple[Ints, Ints]:
        return np.unique(np.sort(self.corners[:, :2], axis=1), axis=0, return_inverse=True)

    @property
    def edges(self) -> Ints:
        """The two nodes of each edge, the lower first."""
        return self._sides[0]

    @property
    def corner_edges(self) -> Ints:
        """The edge that leaves each corner of a face."""
        return self._sides[1].ravel()

    @lazy
    def on_border(self) -> Flags:
        """True for each edge that has a face on one side only."""
        return np.asarray(np.bincount(self.corner_edges) == 1)

    @lazy
    def on_open_side(self) -> Flags:
        """True for each node on a straight side of the plan that has no support under it."""
        return np.asarray((np.abs(self.nodes).max(axis=1) > 1 - _NEAR) & ~self.supports)

    @lazy
    def slack(self) -> Flags:
        """True for each edge that could only push a support, or push an open side outwards."""
        into_side = self.on_open_side[self.edges].any(axis=1) & ~self.on_border
        return np.asarray(self.supports[self.edges].all(axis=1) | into_side)

    def face_centres(self, points: Floats) -> Floats:
        """The mean of each face's corners, given a point for each node."""
        node, _, face = self.corners.T
        sums = [np.bincount(face, column) for column in points[node].T]
        return np.array(sums).T / np.bincount(face)[:, None]

    def shares_of(self, points: Floats) -> Floats:
        """How much of a unit load at each point goes to each node, so that its centre is kept."""
        first, second, face = self.corners.T
        centres = self.face_centres(self.nodes)[face]
        one, other = self.nodes[first] - centres, self.nodes[second] - centres
        offsets = points[:, None] - centres
        of_first = cross(offsets, other) / cross(one, other)
        of_second = cross(one, offsets) / cross(one, other)
        weights = np.array([of_first, of_second, 1 - of_first - of_second])
        shares = np.zeros((len(points), len(self.nodes)))
        # A point beyond the plan goes to the triangle that it is least far out of.
        for index, corner in enumerate(weights.min(axis=0).argmax(axis=1).tolist()):
            near = np.maximum(weights[:, index, corner], 0.0)
            near /= near.sum()
            of_face = first[face == face[corner]]
            shares[index, of_face] = near[2] / len(of_face)
            shares[index, [first[corner], second[corner]]] += near[:2]
        return shares


def at_corners(nodes: Floats) -> Flags:
    return np.asarray(np.abs(nodes).min(axis=1) > 1 - _NEAR)


def on_springers(nodes: Floats) -> Flags:
    """The corners again, but with a support for each edge, which may enter at its own height."""
    return np.asarray(np.abs(nodes).min(axis=1) > 1 - 2 * _SHORT)


def _cut_short(face: Face) -> Face:
    """A face whose sides end just short of a corner of the bay."""
    points: list[Point] = []
    for index, (x, y) in enumerate(face):
        if min(abs(x), abs(y)) < 1 - _NEAR:
            points.append((x, y))
            continue
        for other in (face[index - 1], face[(index + 1) % len(face)]):
            if (reach := math.dist(other, (x, y))) > _NEAR:
                share = _SHORT / reach
                points.append((x + share * (other[0] - x), y + share * (other[1] - y)))
    return points


def on_two_walls(nodes: Floats) -> Flags:
    return np.asarray(np.abs(nodes[:, 0]) > 1 - _NEAR)


def on_four_walls(nodes: Floats) -> Flags:
    return np.asarray(np.abs(nodes).max(axis=1) > 1 - _NEAR)


def _on_circle(nodes: Floats) -> Flags:
    return np.asarray(np.hypot(*nodes.T) > 1 - _NEAR)


def _meshed(name: str, faces: Iterable[Face], held: Held, turns: int = 4) -> Pattern:
    """The pattern of these faces. Corners that coincide become one node."""
    numbers: dict[Point, int] = {}
    points: list[Point] = []
    corners = []
    for index, face in enumerate(map(_cut_short, faces) if held is on_springers else faces):
        sides = itertools.pairwise([*face, face[0]])
        is_clockwise = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in sides) < 0
        own = []
        for x, y in face[::-1] if is_clockwise else face:
            own.append(numbers.setdefault((round(x, 9), round(y, 9)), len(numbers)))
            if len(points) < len(numbers):
                points.append((x, y))
        own = list(dict.fromkeys(own))
        corners += [(node, after, index) for node, after in itertools.pairwise([*own, own[0]])]
    nodes = np.array(points)
    return Pattern(name, nodes, held(nodes), np.array(corners), turns)


def _in_all_quarters(faces: Sequence[Face]) -> list[Face]:
    signs = itertools.product((1.0, -1.0), repeat=2)
    return [[(x * right, y * up) for x, y in face] for right, up in signs for face in faces]


def _steps(count: int, angle: float) -> list[float]:
    """From 0 to 1, in steps that are even along an arc of that angle. At 0 they are even."""
    shares = np.linspace(0.0, 1.0, count + 1)
    return list((np.sin(angle * shares) / math.sin(angle) if angle else shares).tolist())


def _cells(steps: Sequence[float], braced: bool, bow: float = 0.0) -> list[Face]:
    """The faces of a quarter of a grid. Cells on the diagonal are halved, or all if `braced`."""

    def node(i: int, j: int) -> Point:
        x, y = steps[i], steps[j]
        if max(x, y) > 1 - _NEAR:
            return x, y
        return x * (1 - bow * (1 - y * y)), y * (1 - bow * (1 - x * x))

    faces: list[Face] = []
    last = len(steps) - 2
    for i, j in itertools.product(range(last + 1), repeat=2):
        a, b, c, d = node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)
        # The outermost bowed strips run to the corner. On the diagonals alone the web could spin.
        if bow and (i, j) == (last, last - 1):
            faces += [(a, b, c), (a, c, (1.0, 1.0)), (a, (1.0, 1.0), d)]
        elif bow and (i, j) == (last - 1, last):
            faces += [(a, c, d), (a, b, (1.0, 1.0)), (a, (1.0, 1.0), c)]
        elif not (bow and i == j == last):
            faces += [(a, b, c), (a, c, d)] if braced or i == j else [(a, b, c, d)]
    return faces


@functools.cache
def grid(count: int, held: Held, angle: float = 0.0) -> Pattern:
    """Strips both ways, `count` to a side, and both diagonals."""
    faces = _cells(_steps(count // 2, angle), braced=False)
    return _meshed("strips and diagonals", _in_all_quarters(faces), held)


@functools.cache
def braced_grid(count: int, held: Held, angle: float = 0.0, bow: float = 0.0) -> Pattern:
    """A grid with a brace in each cell.

    Its strips may `bow` inwards on plan. Each is then an arch in that sense too, against which the
    web can press from within.
    """
    faces = _cells(_steps(count // 2, angle), braced=True, bow=bow)
    return _meshed("bowed strips" if bow else "braced strips", _in_all_quarters(faces), held)


@functools.cache
def strips(across: int, along: int, angle: float = 0.0) -> Pattern:
    """Arches side by side, from one wall to the other."""
    steps = (
        itertools.pairwise(each) for each in (_steps(across // 2, angle), _steps(along // 2, 0))
    )
    faces: list[Face] = [
        ((left, near), (right, near), (right, far), (left, far))
        for (left, right), (near, far) in itertools.product(*steps)
    ]
    return _meshed("arches side by side", _in_all_quarters(faces), on_two_walls)


@functools.cache
def fans(count: int, hoops: int, held: Held, angle: float = 0.0) -> Pattern:
    """`count` fans from each corner to the ridges, crossed by `hoops` in the width of the bay."""
    along = _steps(count // 2, 0.0)
    tips = [(0.0, y) for y in along[::-1]] + [(x, 0.0) for x in along[1:]]
    faces: list[Face] = []
    for near, far in itertools.pairwise(_steps(hoops // 2, angle)):
        for one, other in itertools.pairwise(tips):
            ring = (one, near), (other, near), (other, far), (one, far)
            faces.append([(x + (1 - x) * share, y + (1 - y) * share) for (x, y), share in ring])
    return _meshed("fans from the corners", _in_all_quarters(faces), held)


@functools.lru_cache(maxsize=16)
def radial(
    meridians: int, hoops: int, angle: float = 0.0, eye: float = 0.0, braced: bool = False
) -> Pattern:
    """Meridians and hoops, round an opening of radius `eye`. Braces alternate from lune to lune."""
    first = math.asin(eye * math.sin(angle)) / angle if angle else eye
    shares = np.linspace(first, 1.0, hoops + 1)
    radii = (np.sin(angle * shares) / math.sin(angle) if angle else shares).tolist()
    turn = 2 * math.pi / meridians
    ways = [(math.cos(i * turn), math.sin(i * turn)) for i in range(meridians + 1)]
    faces: list[Face] = []
    for ring, (inner, outer) in enumerate(itertools.pairwise(radii)):
        for lune, (one, other) in enumerate(itertools.pairwise(ways)):
            corners = (one, inner), (one, outer), (other, outer), (other, inner)
            a, b, c, d = ((x * radius, y * radius) for (x, y), radius in corners)
            if not (braced and inner):
                faces.append((a, b, c, d))
            elif (lune + ring) % 2:
                faces += [(a, b, c), (a, c, d)]
            else:
                faces += [(a, b, d), (b, c, d)]
    name = "braced meridians and hoops" if braced else "meridians and hoops"
    return _meshed(name, faces, _on_circle, meridians // 2 if braced else meridians)
