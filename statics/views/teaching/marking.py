"""Marks what a step speaks of, however far the numbers round it are thinned out."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from statics.base.drawing import Label, Layer, Numbers
from statics.base.geometry import Floats, Point, as_point


def called(noun: str, first: int, last: int) -> str:
    """The words for a run of things, such as "load 4" or "loads 4 to 7". Indices count from 0."""
    if first == last:
        return f"{noun} {first + 1}"
    return f"{noun}s {first + 1} {'and' if last == first + 1 else 'to'} {last + 1}"


def mark(text: str, at: Floats, side: Floats | Point) -> Label:
    """A label that stands out as the lit lines do."""
    return Label("way", text, as_point(at), as_point(np.asarray(side)))


def without_numbers(
    layers: Iterable[Layer], loads: Collection[int] = (), rays: Collection[int] = ()
) -> list[Layer]:
    """The layers, less the numbers of the loads or stones and rays or joints at these indices."""

    def thinned(numbers: Numbers) -> Numbers:
        points = numbers.points.copy()
        points[list(loads if numbers.role == "number" else rays)] = np.nan
        return replace(numbers, points=points)

    return [thinned(layer) if isinstance(layer, Numbers) else layer for layer in layers]
