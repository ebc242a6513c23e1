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

# With more single blocks than this, none of them gets a drawing of its own.
MOST_BLOCKS = 12
# An overall dimension stands off by this share of the drawing's larger side.
STAND_OFF = 0.08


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
    return _drawing([*shapes, *sizes])


def whole_drawing(parts: Sequence[Part], names: Sequence[Label]) -> Drawing:
    """All the parts in their places, with the overall width and height."""
    shapes = [layer for part in parts for layer in _shapes(part)]
    return replace(_drawing([*shapes, *_overall(_points(shapes)), *names]), unit="m")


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
