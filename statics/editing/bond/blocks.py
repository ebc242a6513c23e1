"""Makes named blocks of the stones of a part."""

import itertools
import math
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np
import shapely

from statics.base.geometry import Floats, Point
from statics.base.outlines import holes_of, listed, real_corners, ring_of
from statics.editing.bond.stones import HAIR, Stone
from statics.parts.block import Block
from statics.parts.part import Masonry
from statics.parts.pier import Pier


def labelled(stones: Sequence[Stone]) -> dict[str, shapely.Polygon]:
    """A wall's stones by their labels, from the foot up and from left to right.

    "3.12" is the twelfth stone of the third course, and "arch 2.5" the fifth voussoir over the
    second opening.
    """
    plain = [stone for stone in stones if stone.role == "course"]
    plain.sort(key=lambda stone: (stone.number, stone.shape.centroid.x))
    courses = {number: i for i, number in enumerate(sorted({x.number for x in plain}), start=1)}
    dressings = sorted((x for x in stones if x.role != "course"), key=lambda stone: stone.number)
    places: Counter[str] = Counter()
    shapes = {}
    for shape, role, number in (*plain, *dressings):
        row = str(courses[number]) if role == "course" else f"{role} {number}"
        places[row] += 1
        shapes[row if role == "lintel" else f"{row}.{places[row]}"] = shape
    return shapes


def blocks_of(
    part: Masonry, shapes: dict[str, shapely.Polygon], taken: Collection[str], axis: float | None
) -> list[Block]:
    """A block of the part's stone for each labelled shape, under a name that is not taken."""
    stems = itertools.chain([part.name], (f"{part.name} ({n})" for n in itertools.count(2)))
    stem = next(x for x in stems if not any(f"{x} {label}" in taken for label in shapes))
    # A tenth of a millimetre is close enough for a building, and keeps the file readable.
    size = math.sqrt(float(np.median(shapely.area(list(shapes.values()))))) if shapes else 1.0
    digits = 4 if size > 0.1 else 6
    return [
        Block(
            name=f"{stem} {label}",
            outline=_rounded(ring_of(shape), digits, axis),
            openings=tuple(_rounded(hole, digits, axis) for hole in holes_of(shape)),
            depth=_depth_at(part, shape.centroid.y),
            material=part.material,
            unit_weight=part.unit_weight,
            strength=part.strength,
            wind_breadth=part.wind_breadth,
        )
        for label, shape in shapes.items()
    ]


def _rounded(ring: Floats, digits: int, axis: float | None) -> tuple[Point, ...]:
    """The true corners from the lower left. They are rounded about the axis, so twins stay so."""
    origin = np.array([axis or 0.0, 0.0])
    corners = (ring[real_corners(ring, HAIR)] - origin).round(8).round(digits) + origin
    # Rounding may fold a hair over, or bring two corners together.
    mended = shapely.make_valid(shapely.Polygon(corners), method="structure")
    corners = ring_of(max(shapely.get_parts(mended), key=lambda piece: piece.area))
    corners = corners[real_corners(corners, HAIR)]
    return listed(np.roll(corners, -int(corners.sum(axis=1).argmin()), axis=0))


def _depth_at(part: Masonry, y: float) -> float:
    """The part's depth at a height. At a stone's centroid, it keeps the weight of a taper."""
    if not isinstance(part, Pier) or part.depths is None:
        return part.depth
    heights, depths = np.array(part.depths).T
    foot = min(corner[1] for corner in part.outline)
    return round(float(np.interp(y - foot, heights, depths)), 6)
