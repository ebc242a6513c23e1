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


def of_rib(points: Floats, bending: Bending, caption: str) -> Drawing:
    """Diagrams of the moment and the axial force, along the rib laid straight."""
    along = distances_along(points)
    along /= along[-1]
    layers: list[Layer] = []
    most_axial = np.abs(bending.axial).max()
    # A moment that is only rounding is not blown up to fill its diagram.
    most_moment = max(np.abs(bending.moment).max(), 1e-4 * most_axial)
    for title, values, measure, base, most in (
        ("Moment", bending.moment, "kN·m", 0.9, most_moment),
        ("Axial force", bending.axial, "kN", 0.25, most_axial),
    ):
        curve = pair(along, base + 0.22 * values / max(most, 1e-9))
        layers += [
            Area("diagram", np.vstack([(0.0, base), curve[::2], (1.0, base)])),
            Label("name", title, (0.0, base + 0.3), (1.0, 0.0)),
        ]
        for i, side in ((values.argmax(), 1.0), (values.argmin(), -1.0)):
            if side * values[i] > 1e-6 * most:
                text = figure(float(values[i]), measure)
                layers.append(Label("thrust", text, as_point(curve[i]), (0.0, side)))
    return Drawing(tuple(layers), (0.0, 0.0, 1.0, 1.25), "", caption)
