"""Draws the parallelogram of forces on the section, wherever a thrust meets a weight."""

import functools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from statics.base.drawing import Area, Arrows, Label, Layer
from statics.base.geometry import Floats, Point
from statics.base.units import bare, figure
from statics.masonry.assembly import Assembly
from statics.views.diagrams.lens import entries_of
from statics.views.load_path.handovers import Wrench
from statics.views.load_path.path import LEAST_SLANT, LoadPath
from statics.views.load_path.polygons import Polygon

# As shares of the section's extent: how long a thrust is drawn, and the most that any side may be.
THRUST_LENGTH = 0.1
LONGEST = 0.28
# How far outside its pier two lines of action may cross, likewise.
FURTHEST = 0.01
# With more than so many, they are drawn at this share of their size, with one label each.
FEW = 4
CROWDED_SIZE = 0.4


class _Force(NamedTuple):
    name: str
    # (Fx, Fy, moment about the centre), in kN and kN·m.
    wrench: Sequence[float]

    @property
    def size(self) -> float:
        return math.hypot(self.wrench[0], self.wrench[1])


def _plus(one: Sequence[float], other: Sequence[float]) -> Wrench:
    return one[0] + other[0], one[1] + other[1], one[2] + other[2]


def _minus(one: Sequence[float], other: Sequence[float]) -> Wrench:
    return one[0] - other[0], one[1] - other[1], one[2] - other[2]


def _meetings(polygon: Polygon) -> Iterator[tuple[_Force, _Force, Point]]:
    """Each pair of forces that meet in a pier, with the point where the first comes in.

    Thrusts that come in together meet one another first, and their sum then meets the weight.
    """
    groups = entries_of(polygon)
    sums = polygon.sums.tolist() if groups else []
    for number, sides in enumerate(groups):
        at = sides[0].handover.at
        first, *others = (_minus(sums[side.corner + 1], sums[side.corner]) for side in sides)
        thrust = _Force("together" if others else "thrust", functools.reduce(_plus, others, first))
        if others:
            yield _Force("thrust", first), _Force("thrust", _minus(thrust.wrench, first)), at
            if abs(thrust.wrench[0]) < LEAST_SLANT * thrust.size:
                continue  # They cancel, and no thrust is left to meet the weight.
        last = sides[-1].corner + 1
        if sides[0].corner == 0:
            # Nothing lies above it, so it meets the pier's own weight, as far as the next thrust.
            is_last = number + 1 == len(groups)
            last = int(polygon.rays[0]) if is_last else groups[number + 1][0].corner
        above = _minus(sums[last], thrust.wrench)
        # What comes from above has been turned aside if a thrust came in higher up.
        is_plumb = abs(above[0]) <= 0.02 * abs(above[1])
        name = "weight below" if sides[0].corner == 0 else "weight"
        yield thrust, _Force(name if is_plumb else "from above", above), at


def _crossing(first: Sequence[float], second: Sequence[float], centre: Sequence[float]) -> Point:
    """Where the lines of action of two wrenches meet. It is infinitely far if they do not."""
    turn = first[0] * second[1] - first[1] * second[0]
    if not turn:
        return math.inf, math.inf
    x, y = ((second[2] * first[i] - first[2] * second[i]) / turn + centre[i] for i in (0, 1))
    return x, y


def _corner(thrust: _Force, other: _Force, at: Point, beds: Floats, assembly: Assembly) -> Point:
    """Where a parallelogram is drawn from: where its lines of action cross, if that is in the pier.

    Otherwise it is the point of their resultant that is nearest to `at`, or else `at` itself.
    `beds` are the ends of the pier's joints.
    """
    x, y = assembly.centre.tolist()
    crossing = _crossing(thrust.wrench, other.wrench, (x, y))
    both = _plus(thrust.wrench, other.wrench)
    square = both[1], -both[0], -(at[0] - x) * both[0] - (at[1] - y) * both[1]
    margin = FURTHEST * assembly.extent
    heights = beds[..., 1].ravel().tolist()
    lowest = min(heights)
    top = max(at[1], *heights)
    for point in (crossing, _crossing(both, square, (x, y))):
        if not lowest <= point[1] <= top + margin:
            continue
        apart = [abs(height - point[1]) for height in heights[::2]]
        across = beds[apart.index(min(apart)), :, 0].tolist()
        if min(across) - margin <= point[0] <= max(across) + margin:
            return point
    return at


def _labels(forces: Sequence[_Force], tips: Sequence[Point], way: float) -> list[Layer]:
    """The figures of a thrust, a resultant and a weight. The thrust lies towards `way`."""
    roles = "small load", "small thrust", "small load"
    sides = (way, 0.0), (0.3 * way, -1.0), (-way, 0.0)
    return [
        Label(role, f"{force.name} {figure(force.size, 'kN')}".strip(), tip, side)
        for force, role, tip, side in zip(forces, roles, tips, sides, strict=True)
    ]


def _one_label(forces: Sequence[_Force], tip: Point, way: float) -> Label:
    """The three figures in one label, at the tip of the resultant."""
    thrust, both, other = (force.size for force in forces)
    text = f"{bare(thrust, 'kN')} and {bare(other, 'kN')}:\nresultant {figure(both, 'kN')}"
    return Label("sum", text, tip, (way, 0.0))


def parallelograms(path: LoadPath) -> list[Layer]:
    """A parallelogram with its figures for each meeting.

    Of twins, the one that has no letters has them.
    """
    assembly = path.state.assembly
    ground = float(assembly.boxes[:, 0, 1].min())
    piers = (x for x in path.polygons if x.cuts and not x.spans and x not in path.twins.values())
    meetings = [(body, *each) for body in piers for each in _meetings(path.polygons[body])]
    is_crowded = len(meetings) > FEW
    extent = assembly.extent * (CROWDED_SIZE if is_crowded else 1.0)
    rings = []
    labels: list[Layer] = []
    for body, thrust, other, at in meetings:
        forces = thrust, _Force("", _plus(thrust.wrench, other.wrench)), other
        sizes = [force.size for force in forces]
        if min(sizes) <= 1e-6 * max(sizes):
            continue
        x, y = _corner(thrust, other, at, assembly.ends[body.joints], assembly)
        if y < ground + THRUST_LENGTH * extent:
            x, y = at
        longest = min(LONGEST * extent, max(y - ground, THRUST_LENGTH * extent))
        scale = min(THRUST_LENGTH * extent / sizes[0], longest / max(sizes))
        tips = [(x + scale * f.wrench[0], y + scale * f.wrench[1]) for f in forces]
        rings.append([(x, y), *tips])
        turn = other.wrench[0] * thrust.wrench[1] - other.wrench[1] * thrust.wrench[0]
        way = math.copysign(1.0, turn)
        labels += [_one_label(forces, tips[1], way)] if is_crowded else _labels(forces, tips, way)
    if not rings:
        return []
    corners = np.array(rings)
    return [
        *(Area("parallelogram", ring) for ring in corners),
        Arrows("component", np.concatenate([corners[:, [0, 1]], corners[:, [0, 3]]])),
        Arrows("diagonal", corners[:, [0, 2]]),
        *labels,
    ]
