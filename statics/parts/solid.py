"""Parts that are a polygon of masonry: piers, blocks and footings."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar, cast

from statics.base.geometry import (
    Floats,
    Point,
    around,
)
from statics.base.handles import tidy
from statics.base.record import behaviour_of
from statics.parts.masonry_roles import MasonryBehaviour
from statics.parts.part import Masonry, shifted
from statics.parts.roles import stones_of
from statics.parts.stonework import Stonework


@dataclass(frozen=True, kw_only=True)
class Solid(Masonry):
    """Masonry that is a polygon in the section."""


SolidT = TypeVar("SolidT", bound=Solid)


class SolidBehaviour(MasonryBehaviour[SolidT]):
    """A polygon of masonry that other parts hold on to. It holds on to none itself."""

    def anchors(self) -> tuple[Point, ...]:
        return ()

    def with_anchors(self, anchors: Sequence[Point]) -> SolidT:
        return self.part

    @abstractmethod
    def outline_ring(self) -> Floats:
        """The corners of the outline as it stands, anticlockwise."""

    def opening_rings(self) -> tuple[Floats, ...]:
        """The corners of each opening as it stands, clockwise."""
        return ()

    @abstractmethod
    def cut_within(self, ring: Floats, openings: Sequence[Floats] = ()) -> Stonework:
        """The stones within an outline, which is the part's own less what others occupy."""

    def cut_stones(self) -> Stonework:
        return self.cut_within(self.outline_ring(), self.opening_rings())

    def shift_to(self, other: "Solid") -> Point | None:
        """How far it has moved, if the other is the same part elsewhere."""
        mine, (x, y) = self.at_origin
        theirs, to = stones_of(other).at_origin
        return shifted(to, (-x, -y)) if mine == theirs else None

    def followed(self, point: Point, after: "Solid", near: float, *, stands: bool = False) -> Point:
        """Where a point on its outline, or so `near` it, goes as it changes.

        What `stands` on it is left where it is by a top that only widens or narrows.
        """
        if (shift := self.shift_to(after)) is not None:
            return shifted(point, shift)
        old = self.outline_ring().tolist()
        new = solid_of(after).outline_ring().tolist()
        return _followed(point, old, new, near, stands)

    def faces_at(self, y: float) -> tuple[float, float]:
        """The part's least and greatest x at a height, or as near to that as it reaches."""
        return _faces_at(self.outline_ring().tolist(), y)

    def raised(self, by: float, near: float) -> SolidT:
        """The part with its top lifted to meet what rests on it.

        Corners within `near` of the highest one count as the top.
        """
        return self.part


def solid_of(part: SolidT) -> SolidBehaviour[SolidT]:
    return cast("SolidBehaviour[SolidT]", behaviour_of(part))


def box_between(first: Point, last: Point) -> tuple[float, float, float, float]:
    """The left, bottom, right and top of the box that has these opposite corners."""
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(first, last, strict=True))
    return left, bottom, right, top


def rectangle(first: Point, last: Point) -> tuple[Point, ...]:
    left, bottom, right, top = box_between(first, last)
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _faces_at(ring: list[list[float]], y: float) -> tuple[float, float]:
    """The least and greatest x of an outline at a height, or as near to it as it reaches."""
    heights = [corner[1] for corner in ring]
    y = min(max(y + 1e-7, min(heights) + 1e-7), max(heights) - 1e-7)
    sides = around(ring)
    x = [
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in sides
        if (y0 < y) != (y1 < y)
    ]
    return min(x), max(x)


def _followed(
    point: Point, before: list[list[float]], after: list[list[float]], near: float, stands: bool
) -> Point:
    """Where a point on an outline goes as the outline changes.

    On a top or a ledge it keeps its place along that edge. On a face it keeps its height.
    """
    x, y = point
    if len(before) == len(after):
        for i in range(len(before)):
            (x0, y0), (x1, y1) = before[i - 1], before[i]
            if abs(x1 - x0) <= abs(y1 - y0):
                continue
            share = (x - x0) / (x1 - x0)
            beyond = near / max(abs(x1 - x0), near)
            if not (-beyond < share < 1 + beyond and abs(y0 + share * (y1 - y0) - y) < near):
                continue
            (u0, v0), (u1, v1) = after[i - 1], after[i]
            if stands:
                # The median is as far as both ends of the edge move the same way.
                across = sorted((0.0, u0 - x0, u1 - x1))[1]
            else:
                across = u0 - x0 + share * (u1 - x1 - u0 + x0)
            return shifted(point, (across, v0 - y0 + share * (v1 - y1 - v0 + y0)))
    old, new = _faces_at(before, y), _faces_at(after, y)
    side = 1 if abs(old[1] - x) < abs(old[0] - x) else 0
    return tidy(x + new[side] - old[side]), y
