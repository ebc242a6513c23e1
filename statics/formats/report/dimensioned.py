"""Draws each part by itself, with its sizes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from statics.base.drawing import (
    Drawing,
    Label,
    Layer,
    PiercedArea,
    Segments,
    Text,
    box_around,
    points_of,
)
from statics.base.geometry import Floats, as_point
from statics.base.sizes import DimensionLine, dimension_layers
from statics.base.units import metres
from statics.changes.symmetry import twins
from statics.model.model import Model, resolved_parts
from statics.parts.part import Masonry, Part
from statics.parts.roles import drawing_of, editing_of, stones_of, stonework
from statics.parts.solid import Solid, solid_of

# With more single blocks than this, none of them gets a drawing of its own.
MOST_BLOCKS = 12
# An overall dimension stands off by this share of the drawing's larger side.
STAND_OFF = 0.08
# More heights of springings than this would crowd the drawing of the whole.
MOST_SPRINGINGS = 4


def _shapes(part: Part) -> list[Layer]:
    layers = drawing_of(part).layers()
    if not isinstance(part, Masonry):
        return [layer for layer in layers if not isinstance(layer, Text)]
    work = stonework(part)
    stone = PiercedArea.of("stone", work.outline, work.openings)
    return [stone, Segments("joint", work.cuts), *layers]


def _points(layers: Sequence[Layer]) -> Floats:
    shapes = (points_of(x).reshape(-1, 2) for x in layers if not isinstance(x, Text))
    points = np.concatenate(list(shapes))
    return np.asarray(points[np.isfinite(points[:, 0])])


def _overall(points: Floats) -> list[Layer]:
    """The run and the rise of the box round the points, measured from the outermost of them."""
    left, bottom, right, top = box_around(points)
    off = STAND_OFF * max(right - left, top - bottom)
    from_below = points[np.lexsort(points.T)]
    from_left = points[np.lexsort(points.T[::-1])]
    leftmost = as_point(from_left[0])
    rightmost = as_point(from_below[from_below[:, 0].argmax()])
    lowest = as_point(from_below[from_below[:, 1] <= bottom][-1])
    highest = as_point(from_below[-1])
    drawn = [
        (DimensionLine.level(leftmost, rightmost, bottom - off, -1.0), right - left),
        (DimensionLine.plumb(lowest, highest, right + off, 1.0), top - bottom),
    ]
    return dimension_layers(
        [(line, metres(size)) for line, size in drawn if size > 1e-6], "measure"
    )


def _top_width(part: Part) -> list[Layer]:
    """The width of a solid's flat top, where that is not its greatest."""
    if not isinstance(part, Solid):
        return []
    ring = solid_of(part).outline_ring()
    width, height = np.ptp(ring, axis=0).tolist()
    y = float(ring[:, 1].max())
    top = ring[ring[:, 1] > y - 1e-6, 0]
    left, right = float(top.min()), float(top.max())
    if not 1e-3 < right - left < width - 1e-3:
        return []
    line = DimensionLine.level((left, y), (right, y), y + STAND_OFF / 2 * max(width, height), 1.0)
    return dimension_layers([(line, metres(right - left))], "measure")


def _springings(parts: Sequence[Part], points: Floats) -> list[Layer]:
    """How high the arches and roofs spring above the lowest of the points, lowest first."""
    left, bottom, right, top = box_around(points)
    off = STAND_OFF * max(right - left, top - bottom)
    ends = (at for x in parts if x.pushes for at in editing_of(x).anchors())
    # Of the ends at one level, the leftmost is put in last.
    levels = {round(y - bottom, 3): (x, y) for x, y in sorted(ends, reverse=True)}
    heights = sorted(height for height in levels if height > 0)[:MOST_SPRINGINGS]
    drawn = [
        (DimensionLine.plumb((left, bottom), levels[height], left - row * off), metres(height))
        for row, height in enumerate(heights, start=1)
    ]
    return dimension_layers(drawn, "measure")


def _drawing(layers: Sequence[Layer]) -> Drawing:
    # Sizes are faint on the screen, where they are an aid. Here they are the subject.
    inked = [replace(x, role="measure") if x.role == "dimension" else x for x in layers]
    return Drawing(tuple(inked), box_around(_points(inked)), "", "")


def part_drawing(part: Part) -> Drawing:
    """A part with its sizes; or with its overall run and rise, if its kind has none."""
    shapes = _shapes(part)
    sizes = drawing_of(part).dimensions()
    if not any(size.line for size in editing_of(part).sizes()):
        sizes = [*sizes, *_overall(_points(shapes))]
    return _drawing([*shapes, *sizes, *_top_width(part)])


def whole_drawing(parts: Sequence[Part], names: Sequence[Label]) -> Drawing:
    """All the parts in their places, with the overall sizes and the heights of the springings."""
    shapes = [layer for part in parts for layer in _shapes(part)]
    points = _points(shapes)
    sizes = *_overall(points), *_springings(parts, points)
    return replace(_drawing([*shapes, *sizes, *names]), unit="m")


def _middle(parts: Sequence[Part]) -> float:
    left, _, right, _ = box_around(_points([x for part in parts for x in _shapes(part)]))
    return (left + right) / 2


def _mirror_images(model: Model, parts: Sequence[Part]) -> dict[int, int]:
    """For each part that mirrors an earlier one, the index of that one."""
    axes = [_middle(parts), *(_middle([part]) for part in parts if part.spans)]
    if model.view.mirror is not None:
        axes.append(model.view.mirror)
    images: dict[int, int] = {}
    for axis in dict.fromkeys(round(axis, 6) for axis in axes):
        for later, first in twins(parts, axis).items():
            is_free = first not in images and later not in images.values()
            if first < later and is_free:
                images.setdefault(later, first)
    return images


def drawn_parts(model: Model) -> list[tuple[Part, list[str]]]:
    """Each part that gets a drawing of its own, with the names of its mirror images."""
    parts = resolved_parts(model)
    blocks = {x.name for x in parts if isinstance(x, Masonry) and stones_of(x).is_one_stone}
    if len(blocks) > MOST_BLOCKS:
        parts = tuple(part for part in parts if part.name not in blocks)
    if not parts:
        return []
    images = _mirror_images(model, parts)
    return [
        (part, [parts[later].name for later, first in images.items() if first == index])
        for index, part in enumerate(parts)
        if index not in images
    ]
