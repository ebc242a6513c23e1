"""Fits the parts to each other, so that stone which two of them share is counted once.

Of two solids the earlier keeps the shared stone, and any solid keeps it from an arch. Each part is
fitted about its own origin, so parts that move together are not fitted again.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.errors import ModelError, placed
from statics.geometry import Point, around
from statics.masonry.contacts import neighbours, tolerance
from statics.masonry.springers import with_springers
from statics.masonry.trimming import largest_ring, lightened, trimmed
from statics.parts.part import Masonry, Part, Span, local_stonework, shifted
from statics.parts.solid import Solid
from statics.parts.stonework import Stonework

# Other parts about their own origins, each with where that origin lies.
Others = tuple[tuple[Stonework, Point], ...]


def fitted(parts: Sequence[Part]) -> list[Stonework]:
    """The stones of each part that is masonry."""
    numbers = [i for i, part in enumerate(parts) if isinstance(part, Masonry)]
    local = [part._local for part in parts if isinstance(part, Masonry)]
    works = []
    for number, (part, _) in zip(numbers, local, strict=True):
        with placed("part", number):
            works.append(local_stonework(part))
    if len(works) > 1:
        box = np.array([work.box for work in works]) + np.array([[at] for _, at in local])
        # A power of two, so that it seldom changes and fitted parts can be used again.
        near = 2.0 ** math.floor(math.log2(tolerance(float(np.ptp(box, axis=(0, 1)).max()))))
        spans = [part.spans for part, _ in local]
        close: list[list[int]] = [[] for _ in local]
        for row, other in zip(*(each.tolist() for each in neighbours(box, box, near)), strict=True):
            close[row].append(other)

        def others(row: int, spanning: bool, before: int) -> Others:
            x, y = local[row][1]
            chosen = (i for i in close[row] if spans[i] == spanning and i < before)
            return tuple((works[i], shifted(local[i][1], (-x, -y))) for i in chosen)

        for row in np.argsort(spans, kind="stable").tolist():
            part = local[row][0]
            with placed("part", numbers[row]):
                if isinstance(part, Span):
                    works[row] = _span(
                        part, others(row, False, len(works)), others(row, True, row), near
                    )
                elif isinstance(part, Solid) and (before := others(row, False, row)):
                    works[row] = _solid(part, before, near)
    return [work.moved(at) for work, (_, at) in zip(works, local, strict=True)]


@functools.lru_cache(maxsize=64)
def _core(work: Stonework, near: float) -> BaseGeometry:
    """What lies deeper in it than a mere touch."""
    return shapely.buffer(work.shape, -near, join_style="mitre")


def _depth(work: Stonework, other: Stonework, at: Point) -> float:
    """How far the two boxes overlap."""
    (low, high), (other_low, other_high) = work.box.tolist(), other.box.tolist()
    return float(
        min(min(high[i], other_high[i] + at[i]) - max(low[i], other_low[i] + at[i]) for i in (0, 1))
    )


def _entered(work: Stonework, others: Others, near: float) -> BaseGeometry | None:
    shapes = [
        shapely.make_valid(shapely.Polygon(other.outline + at))
        for other, at in others
        if _depth(work, other, at) > near
        and shapely.intersects(_core(other, near), shapely.polygons(work.outline - at))
    ]
    return shapely.union_all(shapes) if shapes else None


@functools.lru_cache(maxsize=64)
def _solid(part: Solid, earlier: Others, near: float) -> Stonework:
    work = local_stonework(part)
    if (taken := _entered(work, earlier, near)) is None:
        return work
    rest = shapely.difference(work.shape, taken)
    pieces = [piece for piece in shapely.get_parts(rest) if piece.area > near * piece.length / 2]
    if not pieces:
        raise ModelError("it lies wholly inside other parts. Move it out.")
    if len(pieces) > 1 or pieces[0].interiors:
        raise ModelError("an earlier part cuts it in two, or lies in it. Draw the pieces apart.")
    return part._cut_ring(largest_ring(rest, near))


def _leans(part: Span, solids: Others, near: float) -> tuple[float, float]:
    """dx/dy of the face that rises from each anchor, or 0 if there is none."""
    leans = [0.0, 0.0]
    for solid, (right, up) in solids:
        ring = solid.outline.tolist()
        for (x0, y0), (x1, y1) in around(ring):
            if not 0 < abs(x1 - x0) < abs(y1 - y0):
                continue
            lean = (x1 - x0) / (y1 - y0)
            for end, (x, y) in enumerate(part._anchors()):
                rises = min(y0, y1) - near <= y - up < max(y0, y1) - near
                if rises and abs(x0 + lean * (y - up - y0) - x + right) <= near:
                    leans[end] = round(lean, 9)
    return leans[0], leans[1]


@functools.lru_cache(maxsize=64)
def _span(part: Span, solids: Others, spans: Others, near: float) -> Stonework:
    leans = _leans(part, solids, near) if solids else (0.0, 0.0)
    work = part._cut_against(leans) if any(leans) else local_stonework(part)
    if part._covers:
        work = with_springers(work, solids, near)
    if (taken := _entered(work, solids, near)) is not None:
        work = trimmed(work, taken, near)
    # Two arches that spring from one pier each keep their joints, but weigh what they share once.
    if (taken := _entered(work, spans, near)) is not None:
        work = lightened(work, taken)[0]
    return work
