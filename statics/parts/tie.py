"""A tie rod, or a hoop round a dome."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np
import shapely

from statics.base.drawing import Layer, Marks, Segments
from statics.base.errors import ModelError
from statics.base.fields import Number, Points
from statics.base.geometry import Floats, Point
from statics.base.handles import Handle, end_handles
from statics.base.record import behaviour_for, replace_unchecked
from statics.mechanics.materials import IRON
from statics.parts.part import Masonry, Part, flipped, shifted
from statics.parts.roles import PartBehaviour, Sketch, stonework
from statics.parts.stonework import Bar

ENDS = Points("Ends", "Each end lies in or on the masonry that it holds.", "m", count=2)
CAPACITY = Number("Capacity", "The greatest pull it can take.", "kN", blank="no limit", least=0.0)
STRESS = Number(
    "Iron allows",
    "The stress allowed in the iron, which gives the area needed. It is usually 69 to 98 MPa.",
    "MPa",
    least=1e-3,
)


@dataclass(frozen=True, kw_only=True)
class Tie(Part):
    """A weightless rod that only pulls. With both ends in one dome it is a hoop round it.

    Attributes:
        name: What the results call it.
        ends: Two points in or on the masonry that it holds, in m.
        capacity: The greatest pull that it can take in kN, or None for no limit.
        strength: The stress that its iron allows in MPa, which gives the area needed.

    Raises:
        ModelError: if a value is out of range, or the ends are one point.
    """

    kind: ClassVar[str] = "tie"

    ends: Annotated[tuple[Point, ...], ENDS]
    capacity: Annotated[float | None, CAPACITY] = None
    strength: Annotated[float, STRESS] = IRON


@behaviour_for(Tie)
class TieBehaviour(PartBehaviour[Tie]):
    """Puts a tie into the assembly as one bar, and draws and edits it."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def rod(first: Point, last: Point) -> list[Tie]:
            return [Tie(name="tie", ends=tuple(sorted((first, last))))]

        def hoop(first: Point, last: Point) -> list[Tie]:
            return [Tie(name="hoop", ends=tuple(sorted((first, (last[0], first[1])))))]

        return [
            Sketch(
                "Tie", "Tie rod", "Drag from the masonry at one end to the other.", rod, (6.0, 0.0)
            ),
            Sketch(
                "Tie",
                "Dome hoop",
                "Drag level, from one side of a dome to the other.",
                hoop,
                (6.0, 0.0),
                aimed=_into_dome,
            ),
        ]

    def check(self) -> None:
        if self.part.ends[0] == self.part.ends[1]:
            raise ModelError("ends are one point. Move them apart.", ("ends",))

    def bars(self) -> tuple[Bar, ...]:
        part = self.part
        capacity = np.inf if part.capacity is None else part.capacity
        return (Bar(np.array(part.ends), pulls=True, capacity=capacity, strength=part.strength),)

    def pick_lines(self) -> Floats:
        return np.array([self.part.ends])

    def layers(self, present: bool = True) -> list[Layer]:
        part = self.part
        return [Segments("tie", np.array([part.ends])), Marks("anchor", np.array(part.ends))]

    def anchors(self) -> tuple[Point, ...]:
        return self.part.ends

    def with_anchors(self, anchors: Sequence[Point]) -> Tie:
        return replace(self.part, ends=tuple(anchors))

    def moved(self, by: Point) -> Tie:
        return replace_unchecked(self.part, ends=tuple(shifted(end, by) for end in self.part.ends))

    def mirrored(self, axis: float) -> Tie:
        return self.with_anchors([flipped(end, axis) for end in self.part.ends[::-1]])

    def handles(self) -> Sequence[Handle[Tie]]:
        return end_handles(self.part.ends, self.with_anchors)


def _into_dome(first: Point, last: Point, parts: Sequence[Part]) -> tuple[Point, Point]:
    """The middles of a dome's two sides, if a level drag spans half of it. Else the drag's ends."""
    (left, right), y = sorted((first[0], last[0])), first[1]
    for work in (stonework(part) for part in parts if isinstance(part, Masonry)):
        low, high = work.box[:, 0].tolist()
        if work.lune is None or min(right, high) - max(left, low) < (high - low) / 2:
            continue
        level = shapely.LineString([(low, y), (high, y)])
        sides = [x for x in shapely.get_parts(work.shape.intersection(level)) if x.length]
        if len(sides) == 2:
            one, other = (round(float(side.centroid.x), 4) for side in sides)
            return (one, y), (other, y)
    return first, last
