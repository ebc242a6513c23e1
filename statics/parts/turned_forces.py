"""The force diagrams of a ribbed dome and of a spire."""

import math

import numpy as np

from statics.base.drawing import (
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, pair, segments
from statics.base.units import figure
from statics.mechanics.frames.bar_layers import by_force


def rib_forces(meridian: Floats, loads: Floats, caption: str) -> Drawing:
    """The force diagram of one rib under these weights. Ring forces lie between its poles."""
    carried = np.append(0.0, loads).cumsum()
    line = pair(np.zeros_like(carried), -carried)
    run = np.diff(meridian, axis=0)
    poles = pair(line[1:, 1] * -run[:, 0] / run[:, 1], np.zeros_like(loads))
    gap = 0.06 * float(np.ptp(np.vstack([poles, line]), axis=0).max())
    ends = np.vstack([(0.0, 0.0), poles, (0.0, 0.0)])
    lifts = pair(np.zeros(len(ends) - 1), gap * np.arange(1.0, len(ends)))
    rings = segments(ends[:-1], ends[1:]) + lifts[:, None]
    layers = (
        Segments("compression", segments(poles, line[1:])),
        *by_force(rings, np.diff(ends[:, 0])),
        Segments("strip", segments(poles, poles + lifts[1:])),
        Polyline("load line", line),
        Marks("division", line),
        *(
            Label("name", f"ring {i + 1}", as_point(ring[ring[:, 0].argmax()]), (1.0, 0.0))
            for i, ring in enumerate(rings)
        ),
        *(
            Label("name", f"rib {i + 1}", as_point(end), (1.0, 0.0))
            for i, end in enumerate(line[1:])
        ),
        Label("load", f"loads {figure(float(loads.sum()), 'kN')}", as_point(line[-1]), (0.0, -1.0)),
    )
    return Drawing(layers, box_around(np.vstack([line, *rings, (1e-6, 0.0)])), "kN", caption)


def spire_forces(across: float, down: float, caption: str) -> Drawing:
    """The triangle of a spire's wind, its weight and their reaction, in kN."""
    corners = np.array([(0.0, 0.0), (across, 0.0), (across, -down)])
    wind_and_weight = segments(corners[:-1], corners[1:])
    is_calm = abs(across) < 1e-9
    outwards = math.copysign(1.0, across)
    weight = f"weight {figure(down, 'kN')}"
    reaction = f"reaction {figure(math.hypot(across, down), 'kN')}"
    layers: list[Layer] = [
        Arrows("load", wind_and_weight[1:] if is_calm else wind_and_weight),
        Arrows("reaction", corners[None, [2, 0]]),
        Label("load", weight, (across, -down / 2), (outwards, 0.0)),
        Label("reaction", reaction, (across / 2, -down / 2), (-outwards, 0.0)),
    ]
    if not is_calm:
        wind = f"wind {figure(abs(across), 'kN')}"
        layers.append(Label("load", wind, (across / 2, 0.0), (0.0, 1.0)))
    return Drawing(tuple(layers), box_around(np.vstack([corners, (1e-6, 1e-6)])), "kN", caption)
