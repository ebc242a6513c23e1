"""Traces evenly spaced lines along the greatest compression in a field of stress.

The field lies on a grid of square cells. Points are complex numbers, in cells from its corner.
"""

import cmath
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Ints

# A line ends where the stress is less than this share of the greatest.
_FAINTEST = 0.004
# It ends too where it would turn by more than the angle of this cosine in one step.
_SHARPEST = 0.7


class Trajectory(NamedTuple):
    points: Floats
    # The greatest compression at each point.
    stress: Floats


class Field:
    """`stress` is (xx, yy, xy) by column and row, with compression positive."""

    def __init__(self, stress: Floats, inside: Flags) -> None:
        xx, yy, xy = stress
        # Its angle is twice that of the greatest compression, so that opposite ways are alike.
        doubled = (xx - yy) / 2 + 1j * xy
        self.greatest = np.where(inside, (xx + yy) / 2 + np.abs(doubled), 0.0)
        self.lean = np.abs(np.cos(np.angle(doubled) / 2))
        self._doubled = np.pad(doubled, 1, mode="edge").tolist()
        self._is_stressed = (self.greatest > _FAINTEST * self.greatest.max()).tolist()
        self._columns, self._rows = inside.shape

    def holds(self, point: complex) -> bool:
        is_on_grid = 0 <= point.real < self._columns and 0 <= point.imag < self._rows
        return is_on_grid and self._is_stressed[int(point.real)][int(point.imag)]

    def way_at(self, point: complex, last: complex) -> complex:
        """The direction of the greatest compression, going on from the last."""
        column, across = divmod(min(max(point.real, 0.0), self._columns - 0.51) + 0.5, 1)
        row, up = divmod(min(max(point.imag, 0.0), self._rows - 0.51) + 0.5, 1)
        left, right = self._doubled[int(column) : int(column) + 2]
        low, high = (
            left[each] * (1 - across) + right[each] * across for each in (int(row), int(row) + 1)
        )
        way = cmath.exp(0.5j * cmath.phase(low * (1 - up) + high * up))
        return way if (way / last).real >= 0 else -way


def trajectories(field: Field, spacing: int) -> list[Trajectory]:
    """Lines about so many cells apart. Those that lean under most stress are traced first."""
    # The cells in which no line may begin, and those in which another line must end.
    crowded = np.zeros(field.greatest.shape, dtype=bool)
    taken = np.zeros_like(crowded)
    found = []
    order = np.argsort(
        -(field.greatest * (0.02 + field.lean**4)).round(9), axis=None, kind="stable"
    )
    for column, row in zip(
        *(x.tolist() for x in np.unravel_index(order, taken.shape)), strict=True
    ):
        start = complex(column + 0.5, row + 0.5)
        if crowded[column, row] or not field.holds(start):
            continue
        way = field.way_at(start, 1j)
        line = [
            *_traced(field, start, -way, taken)[::-1],
            start,
            *_traced(field, start, way, taken),
        ]
        if len(line) < 2 * spacing:
            continue
        points = np.array(line).view(float).reshape(-1, 2)
        cells = points.astype(np.intp)
        found.append(Trajectory(points, field.greatest[tuple(cells.T)]))
        _mark(crowded, cells, spacing - 1)
        _mark(taken, cells, spacing // 3)
    return found


def _traced(field: Field, point: complex, way: complex, taken: Flags) -> list[complex]:
    """The points that follow one, a cell apart, by the midpoint rule."""
    points: list[complex] = []
    while len(points) < 2 * sum(taken.shape):
        ahead = field.way_at(point + field.way_at(point, way) / 2, way)
        point += ahead
        if (ahead / way).real < _SHARPEST or not field.holds(point):
            break
        if taken[int(point.real), int(point.imag)]:
            break
        way = ahead
        points.append(point)
    return points


def _mark(marks: Flags, cells: Ints, reach: int) -> None:
    """Mark the cells that are within reach of these."""
    steps = np.arange(-reach, reach + 1)
    around = np.array(
        [(x, y) for x in steps for y in steps if x * x + y * y <= reach * (reach + 1)]
    )
    near = (cells[:, None] + around).reshape(-1, 2).clip(0, np.array(marks.shape) - 1)
    marks[tuple(near.T)] = True
