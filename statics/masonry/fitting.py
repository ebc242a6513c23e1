"""Fits the parts to each other, so that stone which two of them share is counted once.

Of two solids the earlier keeps the shared stone, and any solid keeps it from an arch.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.errors import ModelError, placed
from statics.geometry import Floats, Point, distance_to, edges
from statics.masonry.contacts import tolerance
from statics.masonry.trimming import largest_ring, lightened, trimmed
from statics.parts.part import Masonry, Part, Span, stonework
from statics.parts.solid import Solid
from statics.parts.stonework import Stonework


def fitted(parts: Sequence[Part]) -> dict[int, Stonework]:
    """The stones of each part that has any, by its index."""
    works, boxes = {}, {}
    for index, part in enumerate(parts):
        with placed("part", index):
            if isinstance(part, Masonry):
                works[index] = stonework(part)
                boxes[index] = works[index].box
    if len(works) < 2:
        return works
    index_of, box = np.array(list(boxes)), np.array(list(boxes.values()))
    # A power of two, so that it seldom changes and fitted parts can be used again.
    near = 2.0 ** math.floor(math.log2(tolerance(float(np.ptp(box, axis=(0, 1)).max()))))
    common = (np.minimum(box[:, None, 1], box[:, 1]) - np.maximum(box[:, None, 0], box[:, 0])).min(
        axis=2
    )

    for row, index in enumerate(boxes):
        part, apart = parts[index], common[row]
        with placed("part", index):
            if isinstance(part, Solid):
                earlier = [
                    works[i] for i in index_of[:row][apart[:row] > near] if not parts[i].spans
                ]
                works[index] = _solid(part, tuple(earlier), near) if earlier else works[index]
    for row, index in enumerate(boxes):
        part, apart = parts[index], common[row]
        with placed("part", index):
            if isinstance(part, Span):
                solids = [works[i] for i in index_of[apart > -near] if not parts[i].spans]
                spans = [works[i] for i in index_of[:row][apart[:row] > near] if parts[i].spans]
                works[index] = _span(part, tuple(solids), tuple(spans), near)
    return works


@functools.lru_cache(maxsize=512)
def _core(work: Stonework, near: float) -> BaseGeometry:
    """What lies deeper in it than a mere touch."""
    core = shapely.buffer(work.shape, -near, join_style="mitre")
    shapely.prepare(core)
    return core


def _entered(work: Stonework, others: Sequence[Stonework], near: float) -> BaseGeometry | None:
    shapes = [other.shape for other in others if shapely.intersects(_core(other, near), work.shape)]
    return shapely.union_all(shapes) if shapes else None


@functools.lru_cache(maxsize=256)
def _solid(part: Solid, earlier: tuple[Stonework, ...], near: float) -> Stonework:
    work = stonework(part)
    if (taken := _entered(work, earlier, near)) is None:
        return work
    rest = shapely.difference(work.shape, taken)
    pieces = [piece for piece in shapely.get_parts(rest) if piece.area > near * piece.length / 2]
    if not pieces:
        raise ModelError("it lies wholly inside other parts. Move it out.")
    if len(pieces) > 1 or pieces[0].interiors:
        raise ModelError(
            "an earlier part cuts it in two, or lies within it. Draw the pieces separately."
        )
    return part._cut_ring(largest_ring(rest, near))


def _lean(anchor: Point, solids: Sequence[Stonework], near: float) -> float:
    """dx/dy of the face that rises from the anchor, or 0 if there is none."""
    for solid in solids:
        sides: Floats = edges(solid.outline)
        run = sides[:, 1] - sides[:, 0]
        rises = (np.abs(run[:, 1]) > np.abs(run[:, 0])) & (
            sides[..., 1].max(axis=1) > anchor[1] + near
        )
        for x, y in run[rises & (distance_to(sides, np.array(anchor)) <= near)]:
            return round(float(x / y), 9)
    return 0.0


@functools.lru_cache(maxsize=256)
def _span(
    part: Span, solids: tuple[Stonework, ...], spans: tuple[Stonework, ...], near: float
) -> Stonework:
    left, right = (_lean(anchor, solids, near) for anchor in part._anchors())
    work = part._cut_against((left, right)) if left or right else stonework(part)
    if (taken := _entered(work, solids, near)) is not None:
        work = trimmed(work, taken, near)
    # Two arches that spring from one pier each keep their joints, but weigh what they share once.
    if (taken := _entered(work, spans, near)) is not None:
        work = lightened(work, taken)[0]
    return work
