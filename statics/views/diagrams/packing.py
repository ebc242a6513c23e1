"""Lays several figures out in one pane, in columns, as large as they will go.

Figures keep their order, down each column and then from left to right. Each belongs to one of two
groups, and all of a group share one scale. Sizes on the page are in pixels, with y up.
"""

import functools
import itertools
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import Box, Label, Room
from statics.base.geometry import Floats, Point

# About how wide a letter of a title is, and how high a line of it.
LETTER_WIDTH = 6.0
LINE_HEIGHT = 15.0
# A title is broken into lines of at most this many letters.
TITLE_LETTERS = 14
# The sizes that are tried for the second group's largest figure, against the first group's.
_PROPORTIONS = 0.3, 0.4, 0.5, 0.65, 0.8, 1.0, 1.3, 1.7, 2.3, 3.0
# A figure is never drawn smaller than this to make room. The page grows instead.
_LEAST_LARGEST = 60.0
# A figure of the first group is hard to read if it is smaller than this.
_LEGIBLE = 63.0


@functools.lru_cache(maxsize=1024)
def wrapped(name: str) -> tuple[str, ...]:
    """A name in three short lines at most."""
    return tuple(textwrap.wrap(" ".join(name.split()), TITLE_LETTERS, max_lines=3, placeholder="…"))


@dataclass(frozen=True)
class Cell:
    """The room that one figure needs."""

    title: str
    # 0 for the group whose size matters most, and 1 for the other.
    group: int
    # The figure's width and height, in its own unit.
    size: Point
    # Room for its labels: left, top, right and bottom.
    padding: Box = 8.0, 8.0, 8.0, 8.0
    # The least width and height that it takes up, within that padding.
    least: Point = 0.0, 0.0
    # The greatest scale that suits it, in pixels to its unit.
    greatest_scale: float = math.inf

    @property
    def title_lines(self) -> tuple[str, ...]:
        return wrapped(self.title)


@dataclass(frozen=True)
class Packing:
    """Where each cell lies on the page, and the scale of each group."""

    # Pixels to the unit.
    scales: tuple[float, float]
    boxes: tuple[Box, ...]
    page: Box
    # How large the figures are, by which two packings of the same figures can be compared.
    merit: float

    @property
    def rules(self) -> Floats:
        """A line between each column and the next."""
        bottom = min(box[1] for box in self.boxes)
        top = max(box[3] for box in self.boxes)
        lefts = sorted({box[0] for box in self.boxes})[1:]
        return np.array([[(x, bottom), (x, top)] for x in lefts]).reshape(-1, 2, 2)

    def title(self, index: int, cell: Cell) -> Label:
        left, _, right, top = self.boxes[index]
        lines = cell.title_lines
        at = (left + right) / 2, top - LINE_HEIGHT * len(lines) / 2 - 1
        return Label("title", "\n".join(lines), at)

    def inner(self, index: int, cell: Cell) -> Box:
        """The box that is left for a cell's figure, under its title and within its padding."""
        left, bottom, right, top = self.boxes[index]
        to_left, above, to_right, below = cell.padding
        top -= LINE_HEIGHT * len(cell.title_lines)
        return left + to_left, bottom + below, right - to_right, top - above

    def shift(self, index: int, cell: Cell, box: Box) -> Floats:
        """What to add to a figure, once scaled, to hang its `box` from the top of its cell."""
        left, _, right, top = self.inner(index, cell)
        scale = self.scales[cell.group]
        return np.array([(left + right - scale * (box[0] + box[2])) / 2, top - scale * box[3]])


def _columns(sizes: Sequence[Point], height: float) -> tuple[float, list[int]]:
    """The least total width of columns no higher than `height`, and where each column starts."""
    best = [0.0] + [math.inf] * len(sizes)
    start = [0] * (len(sizes) + 1)
    for end in range(1, len(sizes) + 1):
        widest = filled = 0.0
        for first in range(end - 1, -1, -1):
            widest = max(widest, sizes[first][0])
            filled += sizes[first][1]
            if filled > height:
                break
            if best[first] + widest < best[end]:
                best[end] = best[first] + widest
                start[end] = first
    starts = [len(sizes)]
    while starts[0]:
        starts.insert(0, start[starts[0]])
    return best[-1], starts


class _Sizes:
    """The sizes of cells on the page, at any pair of scales."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        titles = [cell.title_lines for cell in cells]
        self._groups = np.array([cell.group for cell in cells])
        self._figures = np.array([cell.size for cell in cells])
        self._least = np.array([cell.least for cell in cells])
        padding = np.array([cell.padding for cell in cells])
        self._round = padding[:, :2] + padding[:, 2:]
        self._round[:, 1] += [LINE_HEIGHT * len(lines) for lines in titles]
        self._titles = np.array(
            [(LETTER_WIDTH * max(map(len, lines), default=0) + 8, 0.0) for lines in titles]
        )
        self._caps = [
            min((cell.greatest_scale for cell in cells if cell.group == group), default=math.inf)
            for group in (0, 1)
        ]
        sizes = self._figures[self._groups == 0].max(axis=1)
        # The longer side of the first group's smallest figure, as a share of its largest's.
        self.smallest = float(sizes.min() / max(sizes.max(), 1e-12)) if len(sizes) else 1.0
        # The longer side of each group's largest figure, or 0 if it has none.
        self.largest = [float(self._figures[self._groups == x].max(initial=0.0)) for x in (0, 1)]

    def scales(self, pixels: float, proportion: float) -> tuple[float, float]:
        """The scales at which the first group's largest figure measures so many pixels."""
        first, second = (max(each, 1e-12) for each in self.largest)
        return min(pixels / first, self._caps[0]), min(pixels * proportion / second, self._caps[1])

    def at(self, scales: tuple[float, float]) -> list[Point]:
        figures = np.maximum(self._figures * np.array(scales)[self._groups, None], self._least)
        return list(np.maximum(figures + self._round, self._titles).tolist())


def _largest_fit(sizes: _Sizes, proportion: float, room: Room) -> float:
    """How many pixels the first group's largest figure can measure, with all still in the room."""
    fits, too_large = 0.0, max(room)
    for _ in range(9):
        pixels = (fits + too_large) / 2
        if _columns(sizes.at(sizes.scales(pixels, proportion)), room[1])[0] <= room[0]:
            fits = pixels
        else:
            too_large = pixels
    return fits


def _merit(sizes: _Sizes, pixels: float, proportion: float) -> float:
    """How good a pair of scales is. A pixel more counts for less, the larger a figure is."""
    each = zip(sizes.scales(pixels, proportion), sizes.largest, strict=True)
    first, second = (scale * largest or pixels for scale, largest in each)
    legible = 1.4 if sizes.smallest * first >= _LEGIBLE else 1.0
    # Of two that are near, the one that leaves less of the page bare is the better.
    filled = sum(across * up for across, up in sizes.at(sizes.scales(pixels, proportion)))
    return float(first / (first + 200) * (second / (second + 300)) ** 0.8 * legible * filled**0.6)


def _best_scales(sizes: _Sizes, room: Room) -> tuple[tuple[float, float], Room, float]:
    """The scales, the room and their merit. The room grows if nothing would fit the one given."""
    proportions = _PROPORTIONS if all(sizes.largest) else (1.0,)
    while True:
        tried = [(_largest_fit(sizes, each, room), each) for each in proportions]
        best = max(tried, key=lambda each: _merit(sizes, *each))
        if best[0] >= _LEAST_LARGEST:
            return sizes.scales(*best), room, _merit(sizes, *best)
        room = 1.2 * room[0], 1.2 * room[1]


def _spread(sizes: Sequence[Point], room: Room) -> list[int]:
    """Where each column starts, when the columns are made as even in height as the width lets."""
    too_low, high_enough = 0.0, room[1]
    for _ in range(7):
        height = (too_low + high_enough) / 2
        if _columns(sizes, height)[0] <= room[0]:
            high_enough = height
        else:
            too_low = height
    return _columns(sizes, high_enough)[1]


def pack(cells: Sequence[Cell], room: Room) -> Packing:
    """Lay the cells out. The page is the room, unless they are too many for it."""
    return _pack(tuple(cells), room)


@functools.lru_cache(maxsize=16)
def _pack(cells: tuple[Cell, ...], room: Room) -> Packing:
    sizer = _Sizes(cells)
    scales, (width, height), merit = _best_scales(sizer, room)
    sizes = sizer.at(scales)
    starts = _spread(sizes, (width, height))
    columns = [sizes[first:end] for first, end in itertools.pairwise(starts)]
    widths = [max(across for across, _ in column) for column in columns]
    heights = [sum(up for _, up in column) for column in columns]
    spare = (width - sum(widths)) / len(columns)
    boxes = []
    left = 0.0
    for column, across, filled in zip(columns, widths, heights, strict=True):
        top = (height + max(heights)) / 2
        gap = min((max(heights) - filled) / len(column), 30.0)
        for _, up in column:
            boxes.append((left, top - up, left + across + spare, top))
            top -= up + gap
        left += across + spare
    return Packing(scales, tuple(boxes), (0.0, 0.0, width, height), merit * room[0] / width)
