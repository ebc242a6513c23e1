"""Draws the parallelogram of forces on the section, wherever a thrust meets a weight."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from statics.base.drawing import Area, Arrows, Label, Layer
from statics.base.geometry import Point
from statics.base.units import figure
from statics.views.diagrams.lens import entries_of
from statics.views.load_path.path import LoadPath
from statics.views.load_path.polygons import Polygon, Side

# As shares of the section's extent: how long a thrust is drawn, and the most that any side may be.
THRUST_LENGTH = 0.075
LONGEST = 0.2
# How far the two lines of action may meet from where the thrust comes in, likewise.
FURTHEST = 0.25


def _meetings(polygon: Polygon) -> Iterator[tuple[list[float], list[float], Sequence[Side]]]:
    """The wrenches of the weight and of the thrust at each place where thrusts come in."""
    groups = entries_of(polygon)
    for number, sides in enumerate(groups):
        last = sides[-1].corner + 1
        if sides[0].corner == 0:
            # Nothing lies above it, so it meets the pier's own weight, as far as the next thrust.
            following = groups[number + 1][0].corner if number + 1 < len(groups) else None
            last = int(polygon.rays[0]) if following is None else following
        thrust = sum(polygon.sums[x.corner + 1] - polygon.sums[x.corner] for x in sides)
        yield (polygon.sums[last] - thrust).tolist(), np.asarray(thrust).tolist(), sides


def _crossing(first: Sequence[float], second: Sequence[float], centre: Sequence[float]) -> Point:
    """Where the lines of action of two wrenches meet. It is infinitely far if they do not."""
    turn = first[0] * second[1] - first[1] * second[0]
    if not turn:
        return math.inf, math.inf
    x, y = ((second[2] * first[i] - first[2] * second[i]) / turn + centre[i] for i in (0, 1))
    return x, y


def parallelograms(path: LoadPath) -> list[Layer]:
    """A parallelogram with its three figures for each meeting. Of twins, only one has them."""
    assembly = path.state.assembly
    centre = assembly.centre.tolist()
    # With several parts side by side, each has less room.
    extent = assembly.extent * (1.0 if len(assembly.members) < 7 else 0.6)
    rings = []
    labels: list[Layer] = []
    for body in (each for each in path.shown if each.cuts and not each.spans):
        for weight, thrust, sides in _meetings(path.polygons[body]):
            x, y = _crossing(weight, thrust, centre)
            if not math.dist((x, y), sides[0].handover.at) < FURTHEST * assembly.extent:
                x, y = sides[0].handover.at
            both = weight[0] + thrust[0], weight[1] + thrust[1]
            sizes = [math.hypot(*force[:2]) for force in (thrust, both, weight)]
            if min(sizes) <= 1e-6 * max(sizes):
                continue
            scale = extent * min(THRUST_LENGTH / sizes[0], LONGEST / max(sizes))
            tips = [(x + scale * f[0], y + scale * f[1]) for f in (thrust, both, weight)]
            rings.append([(x, y), *tips])
            way = math.copysign(1.0, thrust[0])
            labels += [
                Label("small load", f"thrust {figure(sizes[0], 'kN')}", tips[0], (way, 0.3)),
                Label("small thrust", figure(sizes[1], "kN"), tips[1], (way, -0.5)),
                Label("small load", f"weight {figure(sizes[2], 'kN')}", tips[2], (-way, 0.0)),
            ]
    if not rings:
        return []
    corners = np.array(rings)
    return [
        *(Area("parallelogram", ring) for ring in corners),
        Arrows("component", np.concatenate([corners[:, [0, 1]], corners[:, [0, 3]]])),
        Arrows("diagonal", corners[:, [0, 2]]),
        *labels,
    ]
