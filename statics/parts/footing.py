"""A footing: a block of masonry that spreads a pier's load on the soil."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.fields import Number, Pair
from statics.base.geometry import Floats, Point
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import metres
from statics.mechanics.materials import SOIL
from statics.mechanics.plans import RECTANGLE
from statics.parts.courses import Beds, bed_name, lay
from statics.parts.part import USUAL_WEIGHT, flipped, shifted
from statics.parts.roles import Sketch
from statics.parts.solid import Solid, SolidBehaviour, box_between, rectangle
from statics.parts.stonework import Objects, Stonework

ALLOWED = Number(
    "Soil allows",
    "The greatest pressure on the soil: 0.25 to 0.3 for ordinary soil, 0.5 for very good.",
    "MPa",
    least=1e-6,
)
WIDTH = Number("Width", "The width of the footing in the plane of the drawing.", "m", least=1e-3)
HEIGHT = Number("Height", "The height from its top down to the soil.", "m", least=1e-3)


@dataclass(frozen=True, kw_only=True)
class Footing(Solid):
    """One rigid block on soil that takes no tension and only so much pressure.

    Attributes:
        at: The middle of its top, in m.
        width: The size in the plane of the drawing, in m.
        height: The distance from its top down to the soil, in m.
        soil: The greatest pressure that the soil allows, in MPa.
        name, depth, material, unit_weight, strength, wind_breadth: As for all masonry: the name in
            the results, the size out of the plane in m, a named material, kN/m³, the allowed stress
            in MPa, and the breadth to the wind in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "footing"

    at: Annotated[Point, Pair("At", "The middle of its top.", "m")]
    width: Annotated[float, WIDTH]
    height: Annotated[float, HEIGHT]
    soil: Annotated[float, ALLOWED] = SOIL


@behaviour_for(Footing)
class FootingBehaviour(SolidBehaviour[Footing]):
    """Makes a footing's one stone, and edits it by its sides and its sole."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(first: Point, last: Point) -> list[Footing]:
            left, bottom, right, top = box_between(first, last)
            width = tidy(right - left)
            height = tidy(top - bottom)
            at = (tidy((left + right) / 2), top)
            return [
                Footing(
                    name="footing",
                    at=at,
                    width=width,
                    height=height,
                    depth=width,
                    unit_weight=USUAL_WEIGHT,
                )
            ]

        return [
            Sketch(
                "Footing", "Footing", "Drag from corner to corner, under a pier.", make, (3.0, -1.2)
            )
        ]

    def outline_ring(self) -> Floats:
        part = self.part
        x, y = part.at
        half = part.width / 2
        return np.array(rectangle((x - half, y - part.height), (x + half, y)))

    def stone_count(self) -> int:
        return 1

    def cut_within(self, ring: Floats, openings: Sequence[Floats] = ()) -> Stonework:
        def planner(width: Floats, y: Floats) -> tuple[Objects, Floats]:
            return np.full(len(y), RECTANGLE), np.full(len(y), self.part.depth)

        return lay(Beds.of([ring, *openings], 1, np.empty(0)), planner)

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        return bed_name(cut, work) if cut else "the sole"

    def ground_strength(self) -> float:
        return self.part.soil

    def moved(self, by: Point) -> Footing:
        return replace_unchecked(self.part, at=shifted(self.part.at, by))

    def reference_point(self) -> Point:
        return self.part.at

    def mirrored(self, axis: float) -> Footing:
        return replace(self.part, at=flipped(self.part.at, axis))

    def handles(self) -> Sequence[Handle[Footing]]:
        part = self.part
        x, y = part.at

        def side(sign: int) -> Handle[Footing]:
            other = x - sign * part.width / 2

            def move(to: Point, grid: Grid) -> Footing:
                width = grid.snap(sign * (to[0] - other))
                return replace(part, width=width, at=(tidy(other + sign * width / 2), y))

            at = x + sign * part.width / 2, y - part.height / 2
            return Handle(f"side {sign}", "Width", at, metres(part.width), move, (sign, 0.0))

        def deepen(to: Point, grid: Grid) -> Footing:
            return replace(part, height=grid.snap(y - to[1]))

        sole = x, y - part.height
        return [
            side(-1),
            side(1),
            Handle("sole", "Height", sole, metres(part.height), deepen, (0.0, -1.0)),
        ]
