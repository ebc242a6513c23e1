"""Places runs of numbers. Each has one place, and is left out if that is taken."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from statics.base.drawing import Numbers
from statics.base.geometry import Flags, Ints, length

from .boxes import Box, boxes_at, first_of_each_clash, free, spots_beside
from .frame import Frame
from .labels import Placed, size_of, style_of

# Numbers are shown only so many pixels apart, and skip by these steps to keep so.
SPACING = 13.0
STRIDES = 1, 2, 5, 10, 20, 50, 100, 200, 500


def _stride(numbers: Numbers, scale: float) -> int:
    """The least step in which the numbers can be shown without crowding."""
    steps = length(np.diff(numbers.points, axis=0))
    steps = steps[~np.isnan(steps)]
    spacing = scale * float(np.median(steps)) if len(steps) else math.inf
    return next((each for each in STRIDES if each * spacing >= SPACING), STRIDES[-1])


class _Chosen:
    """The numbers that are shown of some runs, which a drag does not change."""

    def __init__(self, runs: Sequence[Numbers], scale: float) -> None:
        indices = []
        self.names: list[tuple[str, str]] = []
        first = 0
        for run in runs:
            own = _multiples(len(run.points), _stride(run, scale))
            indices.append(first + own)
            self.names += [(run.role, str(i + 1)) for i in own.tolist()]
            first += len(run.points)
        self.indices = np.concatenate(indices)
        sizes = [size_of(text, style_of(role)) for role, text in self.names]
        self.sizes = np.array(sizes).reshape(-1, 2)
        # One that has had to give way stays out, or it would come and go.
        self.wanted: Flags = np.ones(len(self.names), dtype=bool)


@functools.cache
def _multiples(count: int, stride: int) -> Ints:
    """The indices of the numbers that are multiples of `stride`; and of 1, if that leaves room."""
    return np.array(
        [i for i in range(count) if (i + 1) % stride == 0 or (i == 0 and stride > 2)], dtype=np.intp
    )


class Numbering:
    """Places the numbers of a view, and keeps to its choice of them until it is told to forget."""

    def __init__(self) -> None:
        self._chosen: dict[tuple[int, ...], _Chosen] = {}

    def forget(self) -> None:
        self._chosen = {}

    def arrange(
        self, runs: Sequence[Numbers], frame: Frame, taken: Sequence[Box], moved: bool
    ) -> list[Placed]:
        """The numbers that find room. `moved` says that the drawing has."""
        if not runs:
            return []
        counts = tuple(len(run.points) for run in runs)
        if counts not in self._chosen:
            self._chosen = {counts: _Chosen(runs, frame.scale)}
        chosen = self._chosen[counts]
        points = np.concatenate([run.points for run in runs])[chosen.indices]
        sides = np.concatenate([run.sides for run in runs])[chosen.indices]
        boxes = boxes_at(frame.pixels(points), chosen.sizes, spots_beside(sides))
        seen = np.flatnonzero(
            chosen.wanted & free(boxes, frame.rect, np.array(taken).reshape(-1, 4))
        )
        seen = seen[first_of_each_clash(boxes[seen], np.ones(len(seen), dtype=bool))]
        if moved:
            chosen.wanted = np.bincount(seen, minlength=len(boxes)) > 0
        each = zip(seen.tolist(), boxes[seen].tolist(), strict=True)
        return [Placed(*chosen.names[i], box, None) for i, box in each]
