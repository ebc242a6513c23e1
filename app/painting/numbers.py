"""Places runs of numbers. Each has one place, and is left out if that is taken."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from statics.base.drawing import Numbers
from statics.base.geometry import Floats, Ints, length

from ..base.theme import Theme
from .boxes import Box, boxes_at, first_of_each_clash, spots_beside
from .frame import Frame
from .labels import Placed, size_of, style_of
from .stamps import stamp_of

# Numbers are shown only so many pixels apart, and skip by these steps to keep so.
SPACING = 13.0
STRIDES = 1, 2, 5, 10, 20, 50, 100, 200, 500


def _stride(numbers: Numbers, scale: float) -> int:
    """The least step in which the numbers can be shown without crowding."""
    steps = length(np.diff(numbers.points, axis=0))
    steps = steps[~np.isnan(steps)]
    spacing = scale * float(np.median(steps)) if len(steps) else math.inf
    return next((each for each in STRIDES if each * spacing >= SPACING), STRIDES[-1])


class Chosen:
    """Some of the numbers of a drawing's runs. A drag seldom changes which."""

    def __init__(self, indices: Ints, names: Sequence[tuple[str, str]]) -> None:
        # Each number's place among the points of all the runs, and its role and its text.
        self.indices = indices
        self.names = names
        sizes = [size_of(text, style_of(role)) for role, text in names]
        self.sizes = np.array(sizes, dtype=float).reshape(-1, 2)
        self._stamps: dict[tuple[Theme, float], list[QImage]] = {}

    @classmethod
    def uncrowded(cls, runs: Sequence[Numbers], scale: float) -> "Chosen":
        """Every number of each run, or every second, fifth or tenth if they would crowd."""
        indices = []
        names = []
        first = 0
        for run in runs:
            own = _multiples(len(run.points), _stride(run, scale))
            indices.append(first + own)
            names += [(run.role, str(i + 1)) for i in own.tolist()]
            first += len(run.points)
        return cls(np.concatenate(indices), names)

    def only(self, kept: list[int]) -> "Chosen":
        return Chosen(self.indices[kept], [self.names[i] for i in kept])

    def stamps(self, theme: Theme, density: float) -> list[QImage]:
        """Each number as pixels."""
        if (theme, density) not in self._stamps:
            made = [stamp_of(text, style_of(role), theme, density) for role, text in self.names]
            self._stamps[theme, density] = made
        return self._stamps[theme, density]


class PlacedNumbers(NamedTuple):
    """The numbers that have found room, and the box of each."""

    chosen: Chosen
    boxes: Floats

    def as_labels(self) -> list[Placed]:
        each = zip(self.chosen.names, self.boxes.tolist(), strict=True)
        return [Placed(role, text, box, None) for (role, text), box in each]


@functools.cache
def _multiples(count: int, stride: int) -> Ints:
    """The indices of the numbers that are multiples of `stride`; and of 1, if that leaves room."""
    return np.array(
        [i for i in range(count) if (i + 1) % stride == 0 or (i == 0 and stride > 2)], dtype=np.intp
    )


class Numbering:
    """Places the numbers of a view, and keeps to its choice of them until it is told to forget."""

    def __init__(self) -> None:
        self._chosen: dict[tuple[int, ...], Chosen] = {}

    def forget(self) -> None:
        self._chosen = {}

    def arrange(
        self, runs: Sequence[Numbers], frame: Frame, taken: Sequence[Box], moved: bool
    ) -> PlacedNumbers | None:
        """The numbers that find room, or None with no runs. `moved` says that the drawing has."""
        if not runs:
            return None
        counts = tuple([len(run.points) for run in runs])
        if counts not in self._chosen:
            self._chosen = {counts: Chosen.uncrowded(runs, frame.scale)}
        chosen = self._chosen[counts]
        points = np.concatenate([run.points for run in runs]).take(chosen.indices, axis=0)
        sides = np.concatenate([run.sides for run in runs]).take(chosen.indices, axis=0)
        boxes = boxes_at(frame.pixels(points), chosen.sizes, spots_beside(sides))
        kept = first_of_each_clash(boxes, frame.rect, taken)
        if len(kept) == len(boxes):
            return PlacedNumbers(chosen, boxes)
        chosen = chosen.only(kept)
        if moved:  # One that has had to give way stays out, or it would come and go.
            self._chosen[counts] = chosen
        return PlacedNumbers(chosen, boxes[kept])
