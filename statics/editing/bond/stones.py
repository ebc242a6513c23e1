"""The sizes that a wall is laid to, and a stone before it becomes a part."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.outlines import closed_up, polygons_in, thicker_than

# What is thinner than this, in m, is left over from rounding.
HAIR = 2e-6

Role = Literal["course", "lintel", "arch", "infill"]


@dataclass(frozen=True)
class Bond:
    """How a wall is to be laid.

    Attributes:
        course: The height of a course, in m. It is adjusted to meet sills and set-offs.
        length: The length of a stone, in m. It is adjusted to fit the wall's length.
        relieving_arches: Whether each lintel gets an arch over it.
    """

    course: float
    length: float
    relieving_arches: bool = False

    def __post_init__(self) -> None:
        if not (1e-3 <= self.course < 1e6 and 1e-3 <= self.length < 1e6):
            raise ModelError("A stone must be at least 1 mm high and long, and fit in a building.")
        if self.length < self.course / 2:
            raise ModelError("A stone must be at least half as long as its course is high.")


class Stone(NamedTuple):
    shape: shapely.Polygon
    role: Role
    # The number of its course, or of the opening that it spans.
    number: int


class Perpends(NamedTuple):
    """The upright joints of a plain wall: a stone apart, and staggered by half of that."""

    # The x of one perpend in the even courses.
    origin: float
    length: float
    # The x towards which a perpend gives way, so that a symmetric wall stays so.
    middle: float

    def within(self, course: int, left: float, right: float) -> list[float]:
        """The x of each perpend of a course between two faces."""
        start = self.origin + course % 2 * self.length / 2
        first, last = (left - start) / self.length, (right - start) / self.length
        steps = np.arange(np.ceil(first + 1e-6), last - 1e-6)
        return list((start + steps * self.length).tolist())


def pieces_of(shape: BaseGeometry) -> list[shapely.Polygon]:
    """The polygons of a shape, without the hairs that cutting leaves."""
    return polygons_in(thicker_than(shape, HAIR))


def as_one(first: shapely.Polygon, second: shapely.Polygon) -> shapely.Polygon | None:
    """Two touching shapes as one, or None if they touch only at a point."""
    joined = polygons_in(closed_up([first, second], HAIR))
    return joined[0] if len(joined) == 1 else None


def shared_length(first: BaseGeometry, second: BaseGeometry) -> float:
    """The length of the joint between two shapes."""
    return float(first.boundary.intersection(second.buffer(HAIR, join_style="mitre")).length)
