"""Draws bars by the force in them."""

import numpy as np

from statics.base.drawing import Layer, Segments
from statics.base.geometry import Floats

# So many bars would blot the drawing at the full weight of line.
MANY = 100


def by_force(lines: Floats, forces: Floats | None) -> list[Layer]:
    """Return the bars as layers in which struts are thick, ties thin and idle bars dashed."""
    if forces is None:
        return [Segments("bar", lines)]
    idle = np.abs(forces) <= 1e-6 * np.abs(forces).max(initial=0.0)
    kinds = (
        ("compression" if len(lines) < MANY else "fine compression", (forces < 0) & ~idle),
        ("tension", (forces > 0) & ~idle),
        ("idle bar", idle),
    )
    return [Segments(role, lines[chosen]) for role, chosen in kinds if chosen.any()]
