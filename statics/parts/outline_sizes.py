"""The width, the height and the set-offs of an outline, as sizes that can be typed."""

import functools
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Generic

from statics.base.errors import ModelError
from statics.base.fields import Number
from statics.base.geometry import Point
from statics.base.sizes import DimensionLine, Size
from statics.parts.part import PartT

WIDTH = Number("Width", "From face to face, where it is widest.", "m", least=1e-3)
HEIGHT = Number("Height", "From its foot to its top.", "m", least=1e-3)
# An edge is a set-off if it steps in by at least this share of its rise.
LEAST_STEP = 0.3
# An outline with more set-offs than this is taken to be a curve.
MOST_SET_OFFS = 8
# The distance of a dimension line from the outline, as a share of the outline's longer side.
CLEAR = 0.04

# Moves the corner with this index, or with None a corner of an opening.
Move = Callable[[int | None, Point], Point]


@functools.cache
def _set_off_fields(number: int) -> tuple[Number, Number]:
    below = "the foot" if number == 1 else "the set-off below"
    return (
        Number(
            f"Stage {number}",
            f"The height of the face from {below} to this set-off.",
            "m",
            least=1e-3,
        ),
        Number(f"Set-off {number}", "How far the face steps back.", "m", least=1e-3),
    )


def _faces(corners: Sequence[Point]) -> dict[int, list[int]]:
    """The corners of the left (-1) and of the right (1) face, from the foot up."""
    count = len(corners)
    doubled_area = sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise((*corners, corners[0])))
    anticlockwise = 1 if doubled_area > 0 else -1
    faces = {}
    for side in (-1, 1):
        foot = min(range(count), key=lambda i: (round(corners[i][1], 6), -side * corners[i][0]))
        top = max(range(count), key=lambda i: (round(corners[i][1], 6), side * corners[i][0]))
        step = side * anticlockwise
        faces[side] = [(foot + step * n) % count for n in range((top - foot) * step % count + 1)]
    return faces


class OutlineSizes(Generic[PartT]):
    """The sizes of one outline.

    `remade` makes the part with its corners moved, and `leaned` says where a corner really stands.
    """

    def __init__(
        self,
        corners: Sequence[Point],
        remade: Callable[[Move], PartT],
        leaned: Callable[[Point], Point],
    ) -> None:
        self._corners = corners
        self._remade = remade
        self._leaned = leaned
        self._faces = _faces(corners)
        xs, ys = zip(*corners, strict=True)
        self._edges = {-1: min(xs), 1: max(xs)}
        self._foot, self._top = min(ys), max(ys)
        self._width = max(xs) - min(xs)
        self._clear = CLEAR * max(self._width, self._top - self._foot)
        left, right = (self._spread(side) for side in (-1, 1))
        self._tapers_evenly = left > 1e-6 and abs(left - right) < 1e-6
        # The outer face is the one that is shaped; or else the one that was drawn last.
        is_right = right > left if abs(left - right) > 1e-6 else 0 in self._faces[-1]
        self._outer = 1 if is_right else -1

    def _spread(self, side: int) -> float:
        xs = [self._corners[i][0] for i in self._faces[side]]
        return max(xs) - min(xs)

    def _level(self, first: Point, last: Point, y: float, side: float) -> DimensionLine:
        return DimensionLine.level(self._leaned(first), self._leaned(last), y, side)

    def _plumb(self, first: Point, last: Point, side: int, row: float) -> DimensionLine:
        x = self._edges[side] + side * row * self._clear
        # Of two lines side by side, the outer one has its figure outside.
        return DimensionLine.plumb(self._leaned(first), self._leaned(last), x, side * (row > 2))

    def all(self) -> list[Size[PartT]]:
        corners = self._corners
        steps = [(side, n) for side in (self._outer, -self._outer) for n in self._steps(side)]
        if len(steps) > MOST_SET_OFFS:
            steps = []
        widest = [
            max((corners[i] for i in self._faces[side]), key=lambda at: side * at[0])
            for side in (-1, 1)
        ]
        face = self._faces[self._outer]
        across = self._level(widest[0], widest[1], self._foot - self._clear, -1.0)
        up = self._plumb(corners[face[0]], corners[face[-1]], self._outer, 3 if steps else 1.3)
        return [
            Size("width", WIDTH, self._width, self._widened, across),
            Size("height", HEIGHT, self._top - self._foot, self._heightened, up),
            *self._set_offs(steps),
        ]

    def _steps(self, side: int) -> Iterator[int]:
        """The place in a face of the lower corner of each of its set-offs."""
        face = [self._corners[i] for i in self._faces[side]]
        for place, ((x0, y0), (x1, y1)) in enumerate(pairwise(face[:-1])):
            if place and y1 >= y0 and side * (x0 - x1) > max(LEAST_STEP * (y1 - y0), 1e-6):
                yield place

    def _set_offs(self, steps: Sequence[tuple[int, int]]) -> Iterator[Size[PartT]]:
        below = {side: self._corners[face[0]] for side, face in self._faces.items()}
        for number, (side, place) in enumerate(steps, start=1):
            face = self._faces[side]
            lower, upper = (self._corners[i] for i in face[place : place + 2])
            stage, set_off = _set_off_fields(number)
            rise, depth = lower[1] - below[side][1], abs(lower[0] - upper[0])
            lifted = functools.partial(self._lifted, face, place, rise)
            stepped = functools.partial(self._stepped, side, place, depth)
            up = self._plumb(below[side], lower, side, 1.3)
            across = self._level(lower, upper, upper[1] + 0.4 * self._clear, 1.0)
            yield Size(f"stage {number}", stage, rise, lifted, up)
            yield Size(f"set-off {number}", set_off, depth, stepped, across)
            below[side] = lower

    def _shifted(self, corners: Sequence[int], by: Point) -> PartT:
        return self._remade(lambda i, at: (at[0] + by[0], at[1] + by[1]) if i in corners else at)

    def _lifted(self, face: Sequence[int], place: int, old: float, new: float) -> PartT:
        below, lower, upper, above = (self._corners[i][1] for i in face[place - 1 : place + 3])
        if not below - lower < new - old < above - upper:
            raise ModelError("that would take the set-off past the corner above or below it.")
        return self._shifted(face[place : place + 2], (0.0, new - old))

    def _stepped(self, side: int, place: int, old: float, new: float) -> PartT:
        """The part with all of a face above a set-off moved in or out."""
        moving = self._faces[side][place + 1 :]
        if new - old >= self._room(side, moving):
            raise ModelError("that would leave nothing of the masonry above the set-off.")
        return self._shifted(moving, (side * (old - new), 0.0))

    def _room(self, side: int, moving: Sequence[int]) -> float:
        """How far some corners of a face can move in before they reach the other face."""
        lowest = min(self._corners[i][1] for i in moving)
        opposite = [self._corners[i] for i in self._faces[-side]]
        nearest = max(side * x for x, y in opposite if y >= lowest - 1e-9)
        return min(side * self._corners[i][0] for i in moving) - nearest

    def _widened(self, width: float) -> PartT:
        """The part with its outer face moved; or stretched, if that would spoil its shape."""
        side = self._outer
        more = width - self._width
        if self._room(side, self._faces[side]) > max(-more, 0.0) + 1e-6 and not self._tapers_evenly:
            return self._shifted(self._faces[side], (side * more, 0.0))
        fixed = sum(self._edges.values()) / 2 if self._tapers_evenly else self._edges[-side]
        times = width / self._width
        return self._remade(lambda _, at: (fixed + (at[0] - fixed) * times, at[1]))

    def _heightened(self, height: float) -> PartT:
        """The part with its flat top moved; or stretched, if it has none or that would spoil it."""
        top = [i for i, (_, y) in enumerate(self._corners) if y > self._top - 1e-6]
        next_highest = max(y for _, y in self._corners if y <= self._top - 1e-6)
        if len(top) > 1 and self._foot + height > next_highest + 1e-3:
            return self._shifted(top, (0.0, self._foot + height - self._top))
        times = height / (self._top - self._foot)
        return self._remade(lambda _, at: (at[0], self._foot + (at[1] - self._foot) * times))
