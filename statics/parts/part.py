"""What every kind of part declares, and the stonework that it hands to the assembly."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np
import shapely
from numpy.typing import NDArray

from statics.drawing import Layer
from statics.fields import Number, Record, Text
from statics.geometry import Flags, Floats, Ints, Point
from statics.handles import Grid, Handle
from statics.units import metres


@dataclass(frozen=True, eq=False)
class Back:
    """The upper surface that loads lie on: a polyline from left to right."""

    points: Floats
    stone: Ints  # of each segment

    def height(self, x: float) -> float:
        return float(np.interp(x, self.points[:, 0], self.points[:, 1]))

    @property
    def reach(self) -> tuple[float, float]:
        return float(self.points[0, 0]), float(self.points[-1, 0])


@dataclass(frozen=True, eq=False)
class Stonework:
    """A part as stones. Stones are numbered from 0 within the part.

    A joint runs from one end to the other with its `behind` stone on the left. A face is a
    straight edge that another part may touch; it has its own stone on the left. A cut is a
    line right through the part, made of one or more joints or faces. The cuts, in order, carry
    the part's line of thrust and the rays of its force polygon.
    """

    area: Floats
    centroid: Floats
    course: Ints  # the cut that comes before each stone
    corners: Floats  # of all stones, each anticlockwise
    corner_stone: Ints
    outline: Floats

    joints: Floats
    joint_stones: Ints  # (behind, ahead)
    joint_cut: Ints

    faces: Floats
    face_stone: Ints
    face_cut: Ints  # -1 for a face in no cut
    face_is_foot: Flags  # it stands on the ground unless it touches something

    cuts: Floats
    back: Back | None = None

    @functools.cached_property
    def polygons(self) -> NDArray[np.object_]:
        rings = shapely.linearrings(self.corners, indices=self.corner_stone)
        return np.asarray(shapely.polygons(rings))


@dataclass(frozen=True, kw_only=True)
class Part(Record):
    kind: ClassVar[str]
    # Whether it spans between two ends, and so has a thrust and a line of the user's own.
    spans: ClassVar[bool] = False
    listed_last: ClassVar[tuple[str, ...]] = ("depth", "unit_weight", "through")

    name: Annotated[str, Text("Name", "What the verdict and the results call this part.")]
    depth: Annotated[
        float, Number("Depth", "The size out of the plane of the drawing.", "m", least=1e-4)
    ] = 1.0
    unit_weight: Annotated[
        float, Number("Unit weight", "Brick is about 16, ashlar 20 to 24.", "kN/m³", least=1e-6)
    ]

    def _stone_count(self) -> int:
        """How many stones it makes, worked out without making them."""
        raise NotImplementedError

    def _cut(self) -> Stonework:
        raise NotImplementedError

    def _handles(self) -> Sequence[Handle["Part"]]:
        raise NotImplementedError

    def _place(self, cut: int) -> str:
        """Where a cut lies, in the words of the trade: "the left haunch"."""
        raise NotImplementedError

    def _bare(self) -> Self:
        """The part without the user's own line, which changes no stone."""
        return self._edited("through", None) if getattr(self, "through", None) else self

    def _dimensions(self) -> list[Layer]:
        """The dimension lines shown while it is selected."""
        return []

    def _reach(self) -> tuple[float, float]:
        """The two abscissae that loads on it keep their place between."""
        x = stonework(self).outline[:, 0]
        return float(x.min()), float(x.max())


@functools.lru_cache(maxsize=256)
def stonework(part: Part) -> Stonework:
    return part._cut()


@dataclass(frozen=True, kw_only=True)
class OutlinedPart(Part):
    """A part drawn as a polygon, with a handle on each corner."""

    outline: tuple[Point, ...]

    def _handles(self) -> Sequence[Handle["OutlinedPart"]]:
        def corner(index: int, at: Point) -> Handle["OutlinedPart"]:
            def move(to: Point, grid: Grid) -> "OutlinedPart":
                before, after = self.outline[:index], self.outline[index + 1 :]
                return replace(self, outline=(*before, grid.snap_point(to), *after))

            return Handle(f"corner {index}", "Corner", at, ", ".join(map(metres, at)), move)

        return [corner(index, at) for index, at in enumerate(self.outline)]
