"""Counts once the stone that two solids share, where they overlap by more than a joint may.

The shapes decide which of them keeps it, and their order only where the shapes cannot.
"""

import functools
from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.geometry import Point
from statics.base.outlines import holes_of, polygons_in, ring_of, thicker_than, thickness_of
from statics.masonry.contacts import Gaps
from statics.parts.solid import Solid, solid_of
from statics.parts.stonework import Stonework

# Other parts about their own origins, each with where that origin lies.
Others = tuple[tuple[Stonework, Point], ...]


def shape_at(work: Stonework, at: Point) -> BaseGeometry:
    """A part's outline as a valid shape, with its origin moved to `at`."""
    return shapely.make_valid(shapely.transform(work.shape, lambda points: points + at))


@functools.lru_cache(maxsize=128)
def _interior(work: Stonework, depth: float) -> BaseGeometry:
    """The part's shape without a skin of this depth, which is all that a mere touch reaches."""
    return shapely.buffer(work.shape, -depth, join_style="mitre")


def deep_overlap(work: Stonework, other: Stonework, at: Point, gaps: Gaps) -> BaseGeometry | None:
    """Where two parts overlap by more than a joint may, with the second moved to `at`."""
    slight = gaps.for_stones(min(work.size, other.size)).overlap
    (low, high), (other_low, other_high) = work.box.tolist(), other.box.tolist()
    for axis in (0, 1):
        shared = min(high[axis], other_high[axis] + at[axis])
        shared -= max(low[axis], other_low[axis] + at[axis])
        if shared <= slight:
            return None
    if not shapely.intersects(_interior(other, slight / 2), shapely.polygons(work.outline - at)):
        return None
    both = shapely.intersection(shapely.make_valid(work.shape), shape_at(other, at))
    deep = thicker_than(shapely.MultiPolygon(polygons_in(both)), slight)
    return None if deep.is_empty else shapely.intersection(shapely.make_valid(deep), both)


@functools.lru_cache(maxsize=512)
def overlap_of(work: Stonework, other: Stonework, at: Point, gaps: Gaps) -> tuple[float, bool]:
    """How deep two solids overlap, in m, and whether the first of them keeps what they share.

    The one whose face runs straighter through the other keeps it, as a block does from one that
    is sunk into it. Between equals the upper one keeps it, since a notch in the underside of a
    pier would leave a lip hanging.
    """
    deep = deep_overlap(work, other, at, gaps)
    if deep is None:
        return 0.0, True
    shape, other_shape = work.shape, shape_at(other, at)
    # Faces that are flush with each other run through neither.
    inset = -gaps.overlap / 2
    mine = shape.boundary.intersection(other_shape.buffer(inset, join_style="mitre")).length
    theirs = other_shape.boundary.intersection(shape.buffer(inset, join_style="mitre")).length
    here, there = shape.centroid, other_shape.centroid
    if abs(mine - theirs) > 2 * gaps.grain:
        keeps = mine < theirs
    elif abs(here.y - there.y) > gaps.grain:
        keeps = here.y > there.y
    else:
        keeps = here.x < there.x
    return max(map(thickness_of, polygons_in(deep)), default=0.0), keeps


@functools.lru_cache(maxsize=512)
def cut_back(part: Solid, work: Stonework, keepers: Others, gaps: Gaps) -> Stonework:
    """The stones of a solid, without what other solids keep. Raises ModelError if that parts it."""
    taken = shapely.union_all([shape_at(*keeper) for keeper in keepers])
    rest = shapely.difference(work.shape, taken)
    left = [piece for piece in polygons_in(rest) if piece.area > 1e-3 * gaps.grain * piece.length]
    pieces = _without_fins(left, taken, gaps.for_stones(work.size).grain)
    if len(pieces) != 1:  # what is left is itself thin, or has a thin neck
        pieces = left
    if not pieces:
        raise ModelError("it lies wholly inside other parts. Move it out.")
    if len(pieces) > 1:
        raise ModelError("another part cuts it in two. Draw the pieces apart.")
    piece = shapely.simplify(pieces[0], 1e-4 * gaps.grain)
    assert isinstance(piece, shapely.Polygon)
    return solid_of(part).cut_within(ring_of(piece), holes_of(piece))


def _without_fins(
    pieces: Sequence[shapely.Polygon], taken: BaseGeometry, grain: float
) -> list[shapely.Polygon]:
    """The pieces, without the hairs that are left beside faces that were nearly flush."""
    rest = shapely.MultiPolygon(pieces)
    body = shapely.make_valid(thicker_than(rest, grain))
    # Away from the cut, thin corners are as they were drawn.
    untouched = shapely.difference(rest, taken.buffer(2 * grain, join_style="mitre"))
    kept = shapely.union(shapely.intersection(rest, body), untouched, grid_size=1e-6 * grain)
    return [piece for piece in polygons_in(kept) if piece.area > grain * piece.length / 2]
