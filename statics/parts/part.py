"""What every kind of part declares."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np

from statics.base.drawing import Layer
from statics.base.errors import ModelError
from statics.base.fields import MaterialName, Number, Points, Text
from statics.base.geometry import Floats, Point
from statics.base.handles import Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import Record
from statics.mechanics.materials import STRENGTH, UNIT_WEIGHT
from statics.mechanics.vaults.slicing import CrossVault
from statics.parts.stonework import Bar, Stonework
from statics.parts.support import Support

DEPTH = Number("Depth", "The size out of the plane of the drawing.", "m", least=1e-4)
MATERIAL = MaterialName("Material", "Gives a unit weight and an allowed stress.", blank="none")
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
    "Three points of your own line. Along: 0 to 1 from the left end to the right. "
    "Across the joint: 0 at the intrados, 1 at the extrados.",
    blank="not drawn yet",
    axes=("along", "across"),
    count=3,
)
# The unit weight of a newly drawn part.
USUAL_WEIGHT = 22.0
# More stones than this in a ring make next to no difference.
FINE_RING = 36


@dataclass(frozen=True)
class Sketch:
    """A tool that draws new parts between the two ends of a drag."""

    group: str
    label: str
    hint: str
    make: Callable[[Point, Point], Sequence["Part | Support"]]
    # The drag that draws a typical one, from (0, 0): for a mere click, and for the tool's icon.
    usual: Point


@dataclass(frozen=True, kw_only=True)
class Part(Record):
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

    name: Annotated[str, Text("Name", "What the verdict and the results call this part.")]

    @classmethod
    def _sketches(cls) -> list[Sketch]:
        raise NotImplementedError

    def _stone_count(self) -> int:
        """How many stones it makes, worked out without making them."""
        return 0

    def _bars(self) -> tuple[Bar, ...]:
        return ()

    def _layers(self, present: bool = True) -> list[Layer]:
        """How it is drawn, apart from any stones. A roof is not `present` once it is taken off."""
        return []

    def _lines(self) -> Floats:
        """The straight lines by which it is picked, apart from any stones."""
        return np.array([bar.line for bar in self._bars()]).reshape(-1, 2, 2)

    def _handles(self) -> Sequence[Handle["Part"]]:
        raise NotImplementedError

    def _dimensions(self) -> list[Layer]:
        """The dimension lines shown while it is selected."""
        return []

    def _anchors(self) -> tuple[Point, ...]:
        """The points by which it holds on to piers, and follows them."""
        return ()

    @property
    def _covers(self) -> bool:
        """Whether it is the ceiling of a room, so that what it stands on are walls."""
        return False

    def _with_corner(self, near: Point, reach: float) -> Self | None:
        """What a double click there makes of it, if anything."""
        return None

    def _without(self, handle: str) -> Self | None:
        """Without the point that the handle holds; None if it holds none."""
        return None

    def _anchored(self, anchors: Sequence[Point]) -> Self:
        raise NotImplementedError

    def _moved(self, by: Point) -> Self:
        raise NotImplementedError

    def _mirrored(self, axis: float) -> Self:
        raise NotImplementedError

    def _bare(self) -> Self:
        """The part without the user's own line, which changes no stone."""
        return self._as_is(through=None) if getattr(self, "through", None) else self


@dataclass(frozen=True, kw_only=True)
class Masonry(Part):
    depth: Annotated[float, DEPTH] = 1.0
    material: Annotated[str | None, MATERIAL] = None
    unit_weight: Annotated[float | None, replace(UNIT_WEIGHT, blank="the material's")] = None
    strength: Annotated[float | None, replace(STRENGTH, blank="the material's")] = None
    wind_breadth: Annotated[float | None, WIND_BREADTH] = None

    def _check(self) -> None:
        if self._own_weight() is None and self.material is None:
            raise ModelError("unit_weight is missing. Add it, in kN/m³, or name a material.")

    def _own_weight(self) -> float | None:
        return self.unit_weight

    def _edited(self, key: str, value: object) -> Self:
        if key == "material":
            weight = None if value else self.unit_weight or USUAL_WEIGHT
            return replace(self, material=None if value is None else str(value), unit_weight=weight)
        return super()._edited(key, value)

    def _corner(self) -> Point:
        """Any one point of it, by which it is told from a copy that lies elsewhere."""
        return self._anchors()[0]

    @lazy
    def _local(self) -> "tuple[Self, Point]":
        """The part moved to the origin, and where it came from. Copies share their stones."""
        x, y = corner = self._corner()
        return self._moved((-x, -y))._as_is(name="part"), corner

    def _cut(self) -> Stonework:
        raise NotImplementedError

    def _finer(self, course: float) -> "Masonry":
        """The part with more joints between those that it has, in courses about so high."""
        return self

    def _place(self, cut: int, work: Stonework) -> str:
        """Where a cut lies, in the words of the trade: "the left haunch"."""
        raise NotImplementedError

    def _ground_strength(self) -> float | None:
        """The pressure that the ground beneath it may take, in MPa."""
        return None

    def _slices(self) -> "CrossVault | None":
        """What the vault view shows of it."""
        return None

    def _figures(self, unit_weight: float) -> Mapping[str, float]:
        """Figures of its own kind for the results, in kN."""
        return {}

    def _reach(self) -> tuple[float, float]:
        """The two abscissae that loads on it keep their place between."""
        left, right = stonework(self).box[:, 0].tolist()
        return left, right


@dataclass(frozen=True, kw_only=True)
class Span(Masonry):
    """Masonry that spans between its two anchors, the left one first."""

    spans: ClassVar[bool] = True

    through: Annotated[tuple[Point, ...] | None, THROUGH] = None

    def _check(self) -> None:
        super()._check()
        if self.through is not None:
            first, second, third = (along for along, _ in self.through)
            if not 0 <= first < second < third <= 1:
                mend = "The first number of each point must rise from 0 to 1."
                raise ModelError(f"through is out of order. {mend}", ("through",))

    def _cut_against(self, leans: tuple[float, float]) -> Stonework:
        """Its stones, where its ends butt on faces that lean by dx/dy."""
        return local_stonework(self)

    def _mirrored(self, axis: float) -> Self:
        return self._anchored([flipped(anchor, axis) for anchor in self._anchors()[::-1]])

    def _reach(self) -> tuple[float, float]:
        (left, _), (right, _) = self._anchors()
        return left, right

    def _note(self, left: Point, right: Point) -> str | None:
        """What is worth saying of the forces that cross its ends, from left to right."""
        return None


def stonework(part: Masonry) -> Stonework:
    """Its stones as drawn, before they are fitted to other parts."""
    local, corner = part._local
    return local_stonework(local).moved(corner)


@functools.lru_cache(maxsize=128)
def local_stonework(local: Masonry) -> Stonework:
    return local._cut()


def finer_count(count: int, least: int) -> int:
    """The first multiple of the count that reaches `least`, so that the old joints remain."""
    return count * math.ceil(least / count)


def shifted(point: Point, by: Point) -> Point:
    return tidy(point[0] + by[0]), tidy(point[1] + by[1])


def flipped(point: Point, axis: float) -> Point:
    return tidy(2 * axis - point[0]), point[1]
