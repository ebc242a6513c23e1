"""What a vault or a dome weighs and carries, as forces on the nodes of a network, in kN and m."""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Point, cross
from statics.mechanics.vaults.patterns import Pattern
from statics.mechanics.vaults.shell import Shell
from statics.mechanics.vaults.symmetry import Symmetry

# A lantern stands on a ring of about this share of a dome's radius.
_LANTERN = 0.1
# A patch is taken as points at these shares of its half size, across and along.
_PATCH = np.array(list(itertools.product((-2 / 3, 0.0, 2 / 3), np.linspace(-1, 1, 49)[1::2])))


class Patch(NamedTuple):
    """A load spread evenly over a rectangle of the plan."""

    at: Point
    # To the right, and upwards.
    force: Point
    # Along the nave it is infinite for a load that lies all along the bay.
    half_size: Point


@dataclass(frozen=True, kw_only=True)
class Loading:
    """The weights of a bay, and the loads on it."""

    unit_weight: float
    # For each m² of the web.
    plaster: float = 0.0
    # The height to which loose fill lies, and its unit weight.
    fill: float = 0.0
    fill_weight: float = 0.0
    # For each m of a diagonal rib and of a wall rib. Half of a transverse rib is the next bay's.
    rib: float = 0.0
    wall_rib: float = 0.0
    # A boss or a lantern, and the weight on each m of the plan of the ridges.
    crown: float = 0.0
    ridge: float = 0.0
    # The factor on all of those, and the share of them that also pushes to the right.
    factor: float = 1.0
    push: float = 0.0
    patches: tuple[Patch, ...] = ()

    def symmetry(self, shell: Shell) -> Symmetry:
        def rounded(patch: Patch, right: float = 1.0, up: float = 1.0) -> tuple[float, ...]:
            (x, y), (sideways, upwards), size = patch
            return tuple(round(v, 9) for v in (x * right, y * up, sideways * right, upwards, *size))

        def mirrors(right: float, up: float) -> bool:
            images = sorted(rounded(patch, right, up) for patch in self.patches)
            return images == sorted(map(rounded, self.patches))

        is_even = not (self.push or self.patches)
        turns = shell.has_rim and shell.stretch == 1 and is_even
        return Symmetry(mirrors(-1, 1) and not self.push, mirrors(1, -1), turns)


def _along_lines(pattern: Pattern, points: Floats, on: Flags) -> Floats:
    """Each node's share of the length of the edges that are `on` some line."""
    ends = pattern.edges[on]
    lengths = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
    return np.bincount(ends.ravel(), lengths.repeat(2) / 2, len(points)).astype(float)


def _facets(pattern: Pattern, points: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The triangles from each face's centre to its sides: that centre, two sides, and the area."""
    first, second, face = pattern.corners.T
    centres = pattern.face_centres(points).take(face, axis=0)
    one, other = points.take(first, axis=0) - centres, points.take(second, axis=0) - centres
    ones = np.ones(3)
    squares = (one * one @ ones) * (other * other @ ones) - (one * other @ ones) ** 2
    return centres, one, other, np.sqrt(np.maximum(squares, 0.0)) / 2


def _web_and_cover(shell: Shell, loading: Loading, pattern: Pattern, middle: Floats) -> Floats:
    """Each node takes, of each face round it, the piece between the middles of two sides."""
    first, second, _ = pattern.corners.T
    centres, one, other, area = _facets(pattern, middle)
    flat = cross(one[:, :2], other[:, :2]) / 2
    # Flat facets miss the true area by a little, which is spread over them all.
    lift = np.outer(shell.lift(middle[:, :2]), (0.0, 0.0, 1.0))
    area *= shell.area / (_facets(pattern, middle - lift)[3] if lift.any() else area).sum()
    weights = np.zeros(len(middle))
    for node, near, far in ((first, one, other), (second, other, one)):
        inside = centres + near / 2 + far / 6
        thickness = shell.thickness
        if shell.form == "dome":
            face_out = shell.profile.face(0.0)[:, 0]
            thickness = 2 * np.interp(np.hypot(*inside[:, :2].T), face_out, shell.profile.half)
        weight = area / 2 * (loading.unit_weight * thickness + loading.plaster)
        if shell.backing or loading.fill:
            back = shell.height(inside[:, :2], 1.0)
            backing = np.maximum(shell.backing - back, 0.0)
            fill = np.maximum(loading.fill - np.maximum(back, shell.backing), 0.0)
            weight += flat / 2 * (loading.unit_weight * backing + loading.fill_weight * fill)
        weights += np.bincount(node, weight, len(middle))
    return weights


def _weights(shell: Shell, loading: Loading, pattern: Pattern) -> Floats:
    plan = pattern.nodes * shell.reach
    middle = np.column_stack([plan, shell.height(plan)])
    weights = _web_and_cover(shell, loading, pattern, middle)
    across, along = np.abs(pattern.nodes[pattern.edges]).transpose(2, 0, 1)
    if loading.rib:
        for weight, is_on in (
            (loading.rib, np.abs(across - along) < 1e-9),
            (loading.rib / 2, along > 1 - 1e-9),
            (loading.wall_rib, across > 1 - 1e-9),
        ):
            weights += weight * _along_lines(pattern, middle, is_on.all(axis=1))
    if loading.ridge:
        on_ridge = (across < 1e-9).all(axis=1)
        if shell.form == "cross":
            on_ridge |= (along < 1e-9).all(axis=1)
        weights += loading.ridge * _along_lines(pattern, plan, on_ridge)
    if loading.crown:
        radii = np.hypot(*pattern.nodes.T)
        is_closed_dome = shell.form == "dome" and not shell.eye
        apart = np.abs(radii - (_LANTERN if is_closed_dome else 0.0))
        innermost = apart < apart.min() + 1e-9
        weights += loading.crown * innermost / innermost.sum()
    return weights * loading.factor


def node_loads(shell: Shell, loading: Loading, pattern: Pattern) -> Floats:
    """The force on each node of a pattern: x, y and z."""
    loads = np.outer(_weights(shell, loading, pattern), (loading.push, 0.0, -1.0))
    for at, (sideways, upwards), half_size in loading.patches:
        points = np.clip((at + _PATCH * np.minimum(half_size, shell.reach)) / shell.reach, -1, 1)
        loads += np.outer(pattern.shares_of(points).mean(axis=0), (sideways, 0.0, upwards))
    # An arch against a wall cannot be pushed out of its plane. The web beside it takes that.
    against_wall = pattern.on_open_side & (np.abs(pattern.nodes[:, 0]) > 1 - 1e-9)
    within = np.flatnonzero(~pattern.on_open_side & ~pattern.supports)
    for node in np.flatnonzero(against_wall & (loads[:, 0] != 0)).tolist():
        distances = np.hypot(*(pattern.nodes[within] - pattern.nodes[node]).T)
        nearest = within[distances < distances.min() + 1e-9]
        loads[nearest, 0] += loads[node, 0] / len(nearest)
        loads[node, 0] = 0.0
    return loads
