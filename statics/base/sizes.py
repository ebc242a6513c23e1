"""A size of a part that can be read off the drawing and typed, and how a dimension is drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from statics.base.drawing import Label, Layer, Marks, Segments
from statics.base.fields import Number
from statics.base.geometry import Point
from statics.base.units import figure, metres

Sized = TypeVar("Sized", covariant=True)


class DimensionLine(NamedTuple):
    """Where a dimension is drawn: the two points that it measures, and the ends of its line."""

    points: tuple[Point, Point]
    ends: tuple[Point, Point]
    # The side of the line that its figure prefers; (0, 0) puts it on the line.
    side: Point = (0.0, 0.0)

    @classmethod
    def level(cls, first: Point, last: Point, y: float, side: float = 0.0) -> "DimensionLine":
        return cls((first, last), ((first[0], y), (last[0], y)), (0.0, side))

    @classmethod
    def plumb(cls, first: Point, last: Point, x: float, side: float = 0.0) -> "DimensionLine":
        return cls((first, last), ((x, first[1]), (x, last[1])), (side, 0.0))

    @property
    def middle(self) -> Point:
        (x0, y0), (x1, y1) = self.ends
        return (x0 + x1) / 2, (y0 + y1) / 2


@dataclass(frozen=True)
class Size(Generic[Sized]):
    """One size of a part. It may be one of its fields, or follow from several."""

    key: str
    field: Number
    value: float
    # Makes the part with another value. Raises ModelError if that gives no valid shape.
    with_value: Callable[[float], Sized]
    # None if it is not drawn.
    line: DimensionLine | None = None

    @property
    def text(self) -> str:
        unit = self.field.unit
        return metres(self.value) if unit == "m" else figure(self.value, unit)


def dimension_layers(drawn: Sequence[tuple[DimensionLine, str]], role: str) -> list[Layer]:
    """Dimension lines with their witness lines, ticks and figures."""
    if not drawn:
        return []
    lines = [
        each for line, _ in drawn for each in (line.ends, *zip(line.points, line.ends, strict=True))
    ]
    ticks = [end for line, _ in drawn if line.ends[0] != line.ends[1] for end in line.ends]
    return [
        Segments(role, np.array(lines)),
        Marks("tick", np.array(ticks).reshape(-1, 2)),
        *(Label(role, text, line.middle, line.side) for line, text in drawn),
    ]
