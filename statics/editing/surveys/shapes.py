"""Makes a part of an outline, whether that was traced or read from a drawing."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.gaps import roughness, stone_size
from statics.base.geometry import Floats, Point
from statics.base.outlines import drop_at, holes_of, listed, polygons_in, ring_of, turns_of
from statics.editing.surveys.arches import arch_of
from statics.parts.block import Block
from statics.parts.part import Masonry
from statics.parts.pier import Pier

# An import can make these of its outlines. With "auto" it tells them apart by shape.
PART_KINDS = "block", "pier", "arch", "flyer", "auto"


def part_of(shape: shapely.Polygon, kind: str, unit_weight: float, voussoirs: int = 30) -> Masonry:
    """Make a block, pier, arch or flyer of a shape in m. Raises ModelError if it makes none."""
    if kind in ("arch", "flyer"):
        return arch_of(shape, kind, unit_weight, voussoirs)
    plain = shape.simplify(1e-6 * shape.length) if kind == "block" else _smoothed(shape)
    assert isinstance(plain, shapely.Polygon)
    ring = ring_of(plain)
    outline = listed(ring)
    openings = _openings(plain)
    if kind == "block":
        return Block(name="stone", outline=outline, openings=openings, unit_weight=unit_weight)
    outline = listed(_without_lips(ring, plain))
    width, height = np.ptp(ring, axis=0)
    courses = int(min(max(round(3 * height / width), 4), 24))
    return Pier(
        name="pier", outline=outline, openings=openings, courses=courses, unit_weight=unit_weight
    )


def _openings(shape: shapely.Polygon) -> tuple[tuple[Point, ...], ...]:
    """Return a shape's holes. If any touches another ring at a point, all are shrunk by a hair."""
    if shape.boundary.is_simple:
        return tuple(map(listed, holes_of(shape)))
    holes = (shapely.Polygon(ring) for ring in holes_of(shape))
    inset = (hole.buffer(-1e-5 * shape.length, join_style="mitre") for hole in holes)
    return tuple(listed(ring_of(piece)) for hole in inset for piece in polygons_in(hole))


def _smoothed(shape: shapely.Polygon) -> BaseGeometry:
    """Return a shape without the corners of mere roughness, since a pier has a bed at each."""
    gap = roughness(stone_size(shape.area, shape.length))
    without_teeth: BaseGeometry = shapely.coverage_simplify(shape, gap)
    return without_teeth.simplify(gap / 5)


def _without_lips(ring: Floats, shape: shapely.Polygon) -> Floats:
    """Return a ring without the drips of its mouldings, which a level bed would leave hanging."""
    size = stone_size(shape.area, shape.length)
    deepest = min(8 * roughness(size), size / 5)
    heights = ring[:, 1].copy()
    for corner in np.flatnonzero(heights > heights.min() + 2 * deepest).tolist():
        level = heights[corner] + drop_at(heights, corner)
        hangs = turns_of(ring)[corner] > 0 and heights[corner] < level <= heights[corner] + deepest
        if not hangs:
            continue
        for lip, step in ((corner, 1), (corner - 1, -1)):
            while heights[lip % len(ring)] < level:
                heights[lip % len(ring)] = level
                lip += step
    trimmed = np.column_stack([ring[:, 0], heights])
    return trimmed if shapely.Polygon(trimmed, holes_of(shape)).is_valid else ring
