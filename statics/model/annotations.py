"""Notes and dimensions that the user puts on the drawing. They change no figure."""

import math
from dataclasses import dataclass
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Choice, Number, Pair, Points, Text
from statics.base.geometry import Point
from statics.base.record import Record

AT = Pair("At", "The point that the note is about. On a part, it follows that part.", "m")
BETWEEN = Points(
    "Between", "The two points that it measures. They follow their parts.", "m", count=2
)
MEASURES = Choice(
    "Measures",
    "The distance from point to point, or only its level or its plumb part.",
    options=("direct", "level", "plumb"),
)
OFFSET = Number(
    "Offset",
    "How far its line lies from the first point: to the left, seen from there along the line.",
    "m",
)


@dataclass(frozen=True, kw_only=True)
class Note(Record):
    """Words on the drawing, with a leader to a point.

    Attributes:
        at: The point that it is about, in m.
        text: Its words.

    Raises:
        ModelError: if the text is empty, or longer than 1,000 letters.
    """

    at: Annotated[Point, AT]
    text: Annotated[str, Text("Text", "The words of the note.")]


@dataclass(frozen=True, kw_only=True)
class Dimension(Record):
    """A dimension line on the drawing.

    Attributes:
        between: The two points that it measures, in m.
        measures: "direct" for their distance; "level" or "plumb" for that part of it alone.
        offset: How far its line lies from the first point, in m: to the left, as seen from there
            along the line.

    Raises:
        ModelError: if `between` is not two different points.
    """

    between: Annotated[tuple[Point, ...], BETWEEN]
    measures: Annotated[str, MEASURES] = "direct"
    offset: Annotated[float, OFFSET] = 0.0

    def _check(self) -> None:
        if math.dist(*self.between) < 1e-9:
            raise ModelError("between has the same point twice. Move them apart.", ("between",))


def way_of(dimension: Dimension) -> Point:
    """The unit vector along a dimension's line. A level one runs to the right, a plumb one up."""
    if dimension.measures != "direct":
        return (1.0, 0.0) if dimension.measures == "level" else (0.0, 1.0)
    (x0, y0), (x1, y1) = dimension.between
    size = math.hypot(x1 - x0, y1 - y0)
    return (x1 - x0) / size, (y1 - y0) / size
