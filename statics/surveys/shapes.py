"""Makes a part of an outline, whether that was traced or read from a drawing."""

import numpy as np
import shapely

from statics.outlines import holes_of, listed, ring_of
from statics.parts.block import Block
from statics.parts.part import Masonry
from statics.parts.pier import Pier
from statics.surveys.arches import arch_of

MADE_AS = "block", "pier", "arch", "flyer", "auto"


def part_of(shape: shapely.Polygon, kind: str, unit_weight: float, voussoirs: int = 30) -> Masonry:
    """A block, a pier, an arch or a flyer. Raises ModelError if the shape makes none."""
    if kind in ("arch", "flyer"):
        return arch_of(shape, kind, unit_weight, voussoirs)
    # Each corner of a pier is a bed, so a curve keeps only those that it needs.
    slack = 1e-6 * shape.length if kind == "block" else 2e-3 * shape.area / shape.length
    plain = shape.simplify(slack)
    assert isinstance(plain, shapely.Polygon)
    ring = ring_of(plain)
    outline, openings = listed(ring), tuple(map(listed, holes_of(plain)))
    if kind == "block":
        return Block(name="stone", outline=outline, openings=openings, unit_weight=unit_weight)
    width, height = np.ptp(ring, axis=0)
    courses = int(min(max(round(3 * height / width), 4), 24))
    return Pier(
        name="pier", outline=outline, openings=openings, courses=courses, unit_weight=unit_weight
    )
