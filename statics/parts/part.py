"""The fields that parts have in common. What a part does is in `roles.py`."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, TypeVar

from statics.base.fields import MaterialName, Number, Points, Text
from statics.base.geometry import Point
from statics.base.handles import tidy
from statics.base.record import Behaviour, Record, behaviour_of, replace_unchecked
from statics.mechanics.materials import STRENGTH, UNIT_WEIGHT

DEPTH = Number("Depth", "The size out of the plane of the drawing.", "m", least=1e-4)
MATERIAL = MaterialName(
    "Material", "The material gives a unit weight and an allowed stress.", blank="none"
)
WIND_BREADTH = Number(
    "Wind breadth",
    "How broad it is to the wind. Left out, a wall is as broad as the bay, and a pinnacle or a "
    "flyer as its own depth.",
    "m",
    blank="as found",
    least=0.0,
)
THROUGH = Points(
    "My line",
    "Your own line passes through these three points. “Along” runs from 0 at the left end to 1 "
    "at the right, and “across” from 0 at the intrados to 1 at the extrados.",
    blank="not drawn yet",
    axes=("along", "across"),
    count=3,
)
# The unit weight of a newly drawn part.
USUAL_WEIGHT = 22.0
# More stones than this in a ring make next to no difference.
FINE_RING = 36


@dataclass(frozen=True, kw_only=True)
class Part(Record):
    """Anything in the section that carries load: masonry, a tie or a roof."""

    kind: ClassVar[str]
    # Whether it spans between two ends, and so has a thrust and a line of the user's own.
    spans: ClassVar[bool] = False
    # Whether moving an end takes along what that end rests on, rather than sliding over it.
    pushes: ClassVar[bool] = False
    listed_last: ClassVar[tuple[str, ...]] = (
        "depth",
        "material",
        "unit_weight",
        "strength",
        "wind_breadth",
        "through",
    )

    name: Annotated[str, Text("Name", "The verdict and the results call the part by this name.")]

    def _check(self) -> None:
        behaviour = behaviour_of(self)
        if type(behaviour) is Behaviour:
            raise TypeError(f"{type(self).__name__} needs a class marked with @behaviour_for.")
        behaviour.check()


PartT = TypeVar("PartT", bound=Part)


@dataclass(frozen=True, kw_only=True)
class Masonry(Part):
    """A part that is made of stones."""

    depth: Annotated[float, DEPTH] = 1.0
    material: Annotated[str | None, MATERIAL] = None
    unit_weight: Annotated[float | None, replace(UNIT_WEIGHT, blank="the material's")] = None
    strength: Annotated[float | None, replace(STRENGTH, blank="the material's")] = None
    wind_breadth: Annotated[float | None, WIND_BREADTH] = None


MasonryT = TypeVar("MasonryT", bound=Masonry)


@dataclass(frozen=True, kw_only=True)
class Span(Masonry):
    """Masonry that spans between its two anchors, the left one first."""

    spans: ClassVar[bool] = True

    through: Annotated[tuple[Point, ...] | None, THROUGH] = None


SpanT = TypeVar("SpanT", bound=Span)


def own_line_of(part: Part) -> tuple[Point, ...] | None:
    """The three points of the line that the user drew in a part, if there is one."""
    return part.through if isinstance(part, Span) else None


def without_own_line(part: PartT) -> PartT:
    """The part without the user's own line, which changes no stone."""
    return replace_unchecked(part, through=None) if own_line_of(part) else part


def finer_count(count: int, least: int) -> int:
    """The first multiple of the count that reaches `least`, so that the old joints remain."""
    return count * math.ceil(least / count)


def shifted(point: Point, by: Point) -> Point:
    """The point moved by a vector, with rounding noise removed."""
    return tidy(point[0] + by[0]), tidy(point[1] + by[1])


def flipped(point: Point, axis: float) -> Point:
    """The point's mirror image in the upright line x = axis."""
    return tidy(2 * axis - point[0]), point[1]
