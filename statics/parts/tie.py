"""A tie rod, or a hoop round a dome."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np

from statics.base.drawing import Layer, Marks, Segments
from statics.base.errors import ModelError
from statics.base.fields import Number, Points
from statics.base.geometry import Point
from statics.base.handles import Handle, end_handles
from statics.mechanics.materials import IRON
from statics.parts.part import Part, Sketch, flipped, shifted
from statics.parts.stonework import Bar

ENDS = Points("Ends", "Each lies in or on the masonry that it holds.", "m", count=2)
CAPACITY = Number("Capacity", "The greatest pull it can take.", "kN", blank="no limit", least=0.0)
STRESS = Number("Iron allows", "For the area of iron needed: 69 to 98.", "MPa", least=1e-3)


@dataclass(frozen=True, kw_only=True)
class Tie(Part):
    """A weightless rod that only pulls. With both ends in one dome it is a hoop round it."""

    kind: ClassVar[str] = "tie"

    ends: Annotated[tuple[Point, ...], ENDS]
    capacity: Annotated[float | None, CAPACITY] = None
    strength: Annotated[float, STRESS] = IRON

    @classmethod
    def _sketches(cls) -> list[Sketch]:
        def rod(first: Point, last: Point) -> list[Tie]:
            return [cls(name="tie", ends=tuple(sorted((first, last))))]

        def hoop(first: Point, last: Point) -> list[Tie]:
            return [cls(name="hoop", ends=tuple(sorted((first, (last[0], first[1])))))]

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
            ),
        ]

    def _check(self) -> None:
        if self.ends[0] == self.ends[1]:
            raise ModelError("ends are one point. Move them apart.", ("ends",))

    def _bars(self) -> tuple[Bar, ...]:
        return (Bar(np.array(self.ends), True, np.inf if self.capacity is None else self.capacity),)

    def _layers(self, present: bool = True) -> list[Layer]:
        return [Segments("tie", np.array([self.ends])), Marks("anchor", np.array(self.ends))]

    def _anchors(self) -> tuple[Point, ...]:
        return self.ends

    def _anchored(self, anchors: Sequence[Point]) -> Self:
        return replace(self, ends=tuple(anchors))

    def _moved(self, by: Point) -> Self:
        return self._as_is(ends=tuple(shifted(end, by) for end in self.ends))

    def _mirrored(self, axis: float) -> Self:
        return self._anchored([flipped(end, axis) for end in self.ends[::-1]])

    def _handles(self) -> Sequence[Handle["Tie"]]:
        return end_handles(self.ends, self._anchored)
