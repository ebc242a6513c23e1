"""An arch: its fields, its handles and its voussoirs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np

from statics.drawing import Label, Layer, Marks, Segments
from statics.errors import ModelError
from statics.fields import Choice, Count, Number, Pair, Points
from statics.geometry import Floats, Point, as_point, dot, unit
from statics.handles import Grid, Handle, tidy
from statics.parts import intrados
from statics.parts.part import Part, Stonework
from statics.parts.voussoirs import cut_ring
from statics.units import metres

SHAPE = Choice("Shape", "The curve of the intrados.", options=(*intrados.CURVES, "flat"))
ORIGIN = Pair("Origin", "The left springing of the intrados.", "m")
SPAN = Number("Span", "The clear distance between the springings, on plan.", "m", least=1e-3)
RISE = Number("Rise", "The crown of the intrados above the springing line.", "m", least=0.0)
STEP = Number("Step", "The right springing above the left one, in a rampant arch.", "m")
THICKNESS = Number("Thickness", "At the crown, square to the intrados.", "m", least=1e-4)
SPRINGING = Number(
    "At springing", "The thickness at both springings.", "m", blank="the same", least=1e-4
)
SKEW = Number("Skew", "How far the end joints of a flat arch lean.", "°", least=0.0, most=60.0)
JOINTS = Choice("Joints", "How the ring is cut.", options=("radial", "vertical"))
THROUGH = Points(
    "My line",
    "Three points of your own line. Along: 0 to 1 from the left end to the right. "
    "Across the joint: 0 at the intrados, 1 at the extrados.",
    blank="not drawn yet",
    axes=("along", "across"),
    count=3,
)

# The thickness handle sits off the crown, where loads and the line's middle point gather.
THICKNESS_AT = 0.7


@dataclass(frozen=True, kw_only=True)
class Arch(Part):
    """A ring of voussoirs between two springings. Lengths are in m."""

    kind: ClassVar[str] = "arch"
    spans: ClassVar[bool] = True

    shape: Annotated[str, SHAPE] = "circular"
    origin: Annotated[Point, ORIGIN] = (0.0, 0.0)
    span: Annotated[float, SPAN]
    rise: Annotated[float, RISE] = 0.0
    step: Annotated[float, STEP] = 0.0
    thickness: Annotated[float, THICKNESS]
    springing_thickness: Annotated[float | None, SPRINGING] = None
    voussoirs: Annotated[int, Count("Voussoirs", "The number of stones in the ring.")]
    joints: Annotated[str, JOINTS] = "radial"
    skew: Annotated[float, SKEW] = 30.0
    through: Annotated[tuple[Point, ...] | None, THROUGH] = None

    def _check(self) -> None:
        def refuse(key: str, mend: str) -> ModelError:
            return ModelError(f"{key} is {getattr(self, key):g}. {mend}", (key,))

        if self.shape == "flat":
            if self.rise:
                raise refuse("rise", "A flat arch has none: leave it out, or change the shape.")
        elif not self.rise:
            raise ModelError('rise is 0 or missing. Give one, or write shape = "flat".', ("rise",))
        elif not self.span / 2000 <= self.rise <= 20 * self.span:
            raise refuse("rise", "Write between 1/2000 of the span and 20 times the span.")
        if abs(self.step) > 5 * self.span:
            raise refuse("step", "Write at most 5 times the span.")
        if self.shape in ("pointed", "basket-handle") and abs(self.step) > 1.98 * self.rise:
            raise refuse("step", "That lifts a springing to the crown: write under twice the rise.")
        for key in ("thickness", "springing_thickness"):
            value = getattr(self, key)
            if value is not None and not self.span / 1e4 <= value <= 20 * self.span:
                raise refuse(key, "Write between 1/10000 of the span and 20 times the span.")
        if self.through is not None:
            first, second, third = (along for along, _ in self.through)
            if not 0 <= first < second < third <= 1:
                mend = "The first number of each point must rise from 0 to 1."
                raise ModelError(f"through is out of order. {mend}", ("through",))

    def _uses(self, key: str) -> bool:
        if key == "skew":
            return self.shape == "flat" and self.joints == "radial"
        return key != "rise" or self.shape != "flat"

    def _edited(self, key: str, value: object) -> Self:
        if key == "shape":
            rise = 0.0 if value == "flat" else self.rise or tidy(self.span / 4 + abs(self.step) / 2)
            return replace(self, shape=str(value), rise=rise)
        return super()._edited(key, value)

    def _stone_count(self) -> int:
        return self.voussoirs

    def _intrados(self) -> intrados.Intrados:
        if self.shape == "flat":
            return intrados.flat(self.span, self.step, self.skew if self._uses("skew") else None)
        return intrados.CURVES[self.shape](self.span, self.rise, self.step)

    def _thickness(self, share: Floats) -> Floats:
        # A parabola, so that the extrados has no kink at the crown.
        growth = (self.springing_thickness or self.thickness) - self.thickness
        return self.thickness + growth * (2 * share - 1) ** 2

    def _cut(self) -> Stonework:
        return cut_ring(
            self._intrados(),
            self._thickness,
            self.voussoirs,
            np.array(self.origin),
            vertical=self.joints == "vertical",
            straight=self.shape == "flat" and self.springing_thickness in (None, self.thickness),
        )

    def _place(self, cut: int) -> str:
        share = cut / self.voussoirs
        side = "left" if share < 0.5 else "right"
        if cut in (0, self.voussoirs):
            return f"the {side} springing"
        return "the crown" if abs(share - 0.5) < 0.1 else f"the {side} haunch"

    def _reach(self) -> tuple[float, float]:
        return self.origin[0], self.origin[0] + self.span

    @property
    def _right(self) -> Point:
        return self.origin[0] + self.span, self.origin[1] + self.step

    @property
    def _crown(self) -> Point:
        return self.origin[0] + self.span / 2, self.origin[1] + self.step / 2 + self.rise

    @property
    def _dimension_level(self) -> float:
        return self.origin[1] + min(self.step, 0.0) - 0.11 * max(self.span, self.rise)

    def _dimensions(self) -> list[Layer]:
        left, right, crown = self.origin, self._right, self._crown
        level = self._dimension_level
        foot = crown[0], crown[1] - self.rise
        ends = [(left[0], level), (right[0], level)]
        lines = [[*ends], [left, ends[0]], [right, ends[1]]]
        labels = [Label("dimension", metres(self.span), (crown[0], level))]
        if self.rise:
            lines += [[left, right], [foot, crown]]
            ends.append(foot)
            labels.append(Label("dimension", metres(self.rise), (foot[0], foot[1] + self.rise / 2)))
        return [Segments("dimension", np.array(lines)), Marks("tick", np.array(ends)), *labels]

    def _handles(self) -> Sequence[Handle["Arch"]]:
        (x, y), right, crown = self.origin, self._right, self._crown

        def lift(to: Point, grid: Grid) -> "Arch":
            return replace(self, rise=grid.snap(to[1] - y - self.step / 2))

        def widen(to: Point, grid: Grid) -> "Arch":
            span = grid.snap(2 * (to[0] - crown[0]))
            return replace(self, span=span, origin=(tidy(crown[0] - span / 2), y))

        def move_left(to: Point, grid: Grid) -> "Arch":
            span, step = grid.snap_point((right[0] - to[0], right[1] - to[1]))
            origin = tidy(right[0] - span), tidy(right[1] - step)
            return replace(self, origin=origin, span=span, step=step)

        def move_right(to: Point, grid: Grid) -> "Arch":
            return replace(self, span=grid.snap(to[0] - x), step=grid.snap(to[1] - y))

        reach = f"span {metres(self.span)}, step {metres(self.step)}"
        span_at = right[0], self._dimension_level
        handles = [
            Handle("rise", "Rise", crown, metres(self.rise), lift, (0.0, 1.0)),
            Handle("span", "Span", span_at, metres(self.span), widen, (1.0, 0.0)),
            Handle("left", "Left springing", self.origin, reach, move_left),
            Handle("right", "Right springing", right, reach, move_right),
            *self._thickness_handles(),
        ]
        return handles if self._uses("rise") else handles[1:]

    def _thickness_handles(self) -> Sequence[Handle["Arch"]]:
        shares = np.array([THICKNESS_AT, 1.0])
        feet, outward = self._intrados().trace(shares)
        feet, sizes = feet + self.origin, self._thickness(shares)

        def reached(to: Point, which: int) -> float:
            way = outward[which]
            return float(dot(to - feet[which], way) / dot(way, way))

        def thicken(to: Point, grid: Grid) -> "Arch":
            crown = grid.snap(reached(to, 0) * self.thickness / sizes[0], grid.step / 5)
            springing = self.springing_thickness
            if springing is not None:
                springing = grid.snap(springing * crown / self.thickness, grid.step / 5)
            return replace(self, thickness=crown, springing_thickness=springing)

        def flare(to: Point, grid: Grid) -> "Arch":
            springing = grid.snap(reached(to, 1), grid.step / 5)
            if not grid.free and abs(springing - self.thickness) < grid.step / 8:
                return replace(self, springing_thickness=None)
            return replace(self, springing_thickness=springing)

        at = [as_point(point) for point in feet + sizes[:, None] * outward]
        axis = [as_point(way) for way in unit(outward)]
        return [
            Handle("thickness", "Thickness", at[0], metres(self.thickness), thicken, axis[0]),
            Handle("flare", "Thickness at the springings", at[1], metres(sizes[1]), flare, axis[1]),
        ]
