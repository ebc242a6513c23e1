"""The force diagrams of a rib, a ribbed dome and a spire."""

import math

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis
from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, distances_along, pair, segments
from statics.base.units import figure
from statics.mechanics.combinations import ROOF
from statics.mechanics.frames.bending import Bending
from statics.parts.ribbed_dome import RibbedDome
from statics.parts.spire import Spire
from statics.views.diagrams import truss


def of_rib(points: Floats, found: Bending) -> Drawing:
    """The moment and the axial force, along the rib laid straight."""
    along = distances_along(points)
    along /= along[-1]
    layers: list[Layer] = []
    for title, values, measure, base, most in (
        (
            "Moment",
            found.moment,
            "kN·m",
            0.9,
            max(np.abs(found.moment).max(), 1e-4 * np.abs(found.axial).max()),
        ),
        ("Axial force", found.axial, "kN", 0.25, np.abs(found.axial).max()),
    ):
        curve = pair(along, base + 0.22 * values / max(most, 1e-9))
        layers += [
            Area("diagram", np.vstack([(0.0, base), curve[::2], (1.0, base)])),
            Label("name", title, (0.0, base + 0.3), (1.0, 0.0)),
        ]
        for i, side in ((values.argmax(), 1.0), (values.argmin(), -1.0)):
            if side * values[i] > 1e-6 * most:
                layers.append(
                    Label(
                        "thrust", figure(float(values[i]), measure), as_point(curve[i]), (0.0, side)
                    )
                )
    return Drawing(tuple(layers), (0.0, 0.0, 1.0, 1.25), "", "Along the rib")


def of_ribbed_dome(dome: RibbedDome, framing: FrameAnalysis) -> Drawing:
    """One rib under dead load: its loads and forces, and between their poles the rings'."""
    loads = dome._zones(ROOF, framing.weather)[:-1] / dome.ribs
    line = pair(0 * np.append(0.0, loads), -np.append(0.0, loads).cumsum())
    run = np.diff(dome._meridian, axis=0)
    poles = pair(line[1:, 1] * -run[:, 0] / run[:, 1], 0 * loads)
    gap = 0.06 * float(np.ptp(np.vstack([poles, line]), axis=0).max())
    ends = np.vstack([(0.0, 0.0), poles, (0.0, 0.0)])
    lifts = pair(np.zeros(len(ends) - 1), gap * np.arange(1.0, len(ends)))
    rings = segments(ends[:-1], ends[1:]) + lifts[:, None]
    layers = (
        Segments("compression", segments(poles, line[1:])),
        *truss.by_force(rings, np.diff(ends[:, 0])),
        Segments("strip", segments(poles, poles + lifts[1:])),
        Polyline("load line", line),
        Marks("division", line),
        *(
            Label("name", f"ring {i + 1}", as_point(ring[ring[:, 0].argmax()]), (1.0, 0.0))
            for i, ring in enumerate(rings)
        ),
        Label("load", f"loads {figure(float(loads.sum()), 'kN')}", as_point(line[-1]), (0.0, -1.0)),
    )
    return Drawing(
        layers, box_around(np.vstack([line, *rings, (1e-6, 0.0)])), "kN", "One rib, under dead load"
    )


def of_spire(spire: Spire, loads: Floats) -> Drawing:
    across, down, _ = spire._resultant(loads)
    corners = np.array([(0.0, 0.0), (across, 0.0), (across, -down)])
    layers = (
        Arrows("load", segments(corners[:-1], corners[1:])[(abs(across) < 1e-9) * 1 :]),
        Arrows("reaction", corners[None, [2, 0]]),
        Label("load", f"wind {figure(abs(round(across, 9)), 'kN')}", (across / 2, 0.0), (0.0, 1.0)),
        Label(
            "load",
            f"weight {figure(down, 'kN')}",
            (across, -down / 2),
            (math.copysign(1.0, across), 0.0),
        ),
    )
    return Drawing(
        layers, box_around(np.vstack([corners, (1e-6, 1e-6)])), "kN", f"Forces: {spire.name}"
    )
