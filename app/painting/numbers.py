"""Places runs of numbers. Each has one place, and is left out if that is taken."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from statics.base.drawing import Numbers
from statics.base.geometry import Floats, Ints, length

from ..base.theme import Theme
from .boxes import Box, boxes_beside, first_of_each_clash
from .frame import Frame
from .labels import Placed, size_of, style_of
from .stamps import Atlas

# Numbers are shown only so many pixels apart, and skip by these steps to keep so.
SPACING = 13.0
STRIDES = 1, 2, 5, 10, 20, 50, 100, 200, 500


def _stride(numbers: Numbers, scale: float) -> int:
    """The least step in which the numbers can be shown without crowding."""
    steps = length(np.diff(numbers.points, axis=0))
    steps = steps[~np.isnan(steps)]
    spacing = scale * float(np.median(steps)) if len(steps) else math.inf
    return next((each for each in STRIDES if each * spacing >= SPACING), STRIDES[-1])


class _Uncrowded:
    """Every number of some runs, or every second, fifth or tenth where they would crowd."""

    def __init__(self, runs: Sequence[Numbers], scale: float) -> None:
        indices = []
        # The role and the text of each.
        self.names: list[tuple[str, str]] = []
        first = 0
        for run in runs:
            own = _multiples(len(run.points), _stride(run, scale))
            indices.append(first + own)
            self.names += [(run.role, str(i + 1)) for i in own.tolist()]
            first += len(run.points)
        # The place of each among the points of all the runs.
        self.indices = np.concatenate(indices)
        sizes = [size_of(text, style_of(role)) for role, text in self.names]
        self.sizes = np.array(sizes, dtype=float).reshape(-1, 2)
        self.atlas = functools.cache(functools.partial(Atlas.of, self.names))


class Chosen:
    """Those of the uncrowded numbers that are shown. A drag seldom changes which."""

    def __init__(self, among: _Uncrowded, rows: Ints) -> None:
        self._among = among
        self._rows = rows
        self.indices = among.indices[rows]
        self.sizes = among.sizes[rows]
        self._atlases: dict[tuple[Theme, float], Atlas] = {}

    @property
    def names(self) -> list[tuple[str, str]]:
        return [self._among.names[row] for row in self._rows.tolist()]

    def only(self, kept: list[int]) -> "Chosen":
        return Chosen(self._among, self._rows[kept])

    def atlas(self, theme: Theme, density: float) -> Atlas:
        """The numbers as pixels."""
        if (theme, density) not in self._atlases:
            self._atlases[theme, density] = self._among.atlas(theme, density).only(self._rows)
        return self._atlases[theme, density]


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
            among = _Uncrowded(runs, frame.scale)
            self._chosen = {counts: Chosen(among, np.arange(len(among.names)))}
        chosen = self._chosen[counts]
        points = np.concatenate([run.points for run in runs]).take(chosen.indices, axis=0)
        sides = np.concatenate([run.sides for run in runs], dtype=float).take(chosen.indices, 0)
        boxes = boxes_beside(frame.pixels(points), chosen.sizes, sides)
        kept = first_of_each_clash(boxes, frame.rect, taken)
        if len(kept) == len(boxes):
            return PlacedNumbers(chosen, boxes)
        chosen = chosen.only(kept)
        if moved:  # One that has had to give way stays out, or it would come and go.
            self._chosen[counts] = chosen
        return PlacedNumbers(chosen, boxes[kept])
