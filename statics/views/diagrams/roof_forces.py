"""The force diagram of a rib that bends."""

import numpy as np

from statics.base.drawing import (
    Area,
    Drawing,
    Label,
    Layer,
)
from statics.base.geometry import Floats, as_point, distances_along, pair
from statics.base.units import figure
from statics.mechanics.frames.bending import Bending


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
