"""What arches, vaults and domes share: a span, a rise and a thickness, with their handles."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np

from statics.base.drawing import Label, Layer, Marks, Segments
from statics.base.errors import ModelError
from statics.base.fields import Number, Pair
from statics.base.geometry import Floats, Point, as_point, dot, unit
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import declared
from statics.base.units import metres, size
from statics.parts import intrados
from statics.parts.part import Span, shifted
from statics.parts.stonework import Stonework

ORIGIN = Pair("Origin", "The left springing of the intrados.", "m")
SPAN = Number("Span", "The clear distance between the springings, on plan.", "m", least=1e-3)
RISE = Number("Rise", "The crown of the intrados above the springing line.", "m", least=0.0)
THICKNESS = Number("Thickness", "At the crown, square to the intrados.", "m", least=1e-4)

# The thickness handle sits off the crown, where loads and the line's middle point gather.
THICKNESS_AT = 0.7


@dataclass(frozen=True, kw_only=True)
class Arched(Span):
    pushes: ClassVar[bool] = True

    shape: str = "circular"
    origin: Annotated[Point, ORIGIN] = (0.0, 0.0)
    span: Annotated[float, SPAN]
    rise: Annotated[float, RISE] = 0.0
    thickness: Annotated[float, THICKNESS]

    def _refusal(self, key: str, mend: str) -> ModelError:
        return ModelError(
            f"{key} is {getattr(self, key) / size(declared(type(self))[key].unit):g}. {mend}",
            (key,),
        )

    def _check(self) -> None:
        super()._check()
        if self._uses("rise") and not self.span / 2000 <= self.rise <= 20 * self.span:
            if not self.rise:
                raise ModelError(
                    "rise is 0 or missing. Give one, unless the arch is flat.", ("rise",)
                )
            raise self._refusal("rise", "Write between 1/2000 of the span and 20 times the span.")
        for key in ("thickness", "springing_thickness"):
            value = getattr(self, key, None)
            if value is not None and not self.span / 1e4 <= value <= 20 * self.span:
                raise self._refusal(key, "Write between 1/10000 of the span and 20 times the span.")

    @property
    def _step(self) -> float:
        return 0.0

    @property
    def _stilt(self) -> float:
        """How far below its springings it stands."""
        return 0.0

    def _intrados(self) -> intrados.Intrados:
        return _curve(self.shape, self.span, self.rise, self._step)

    def _thickness(self, share: Floats) -> Floats:
        # A parabola, so that the extrados has no kink at the crown.
        growth = (getattr(self, "springing_thickness", None) or self.thickness) - self.thickness
        return self.thickness + growth * (2 * share - 1) ** 2

    def _place(self, cut: int, work: Stonework) -> str:
        return place_in_arch(cut, work)

    @property
    def _covers(self) -> bool:
        return True

    def _anchors(self) -> tuple[Point, ...]:
        x, y = self.origin[0], tidy(self.origin[1] - self._stilt)
        return (x, y), (tidy(x + self.span), tidy(y + self._step))

    def _anchored(self, anchors: Sequence[Point]) -> Self:
        (left, y), (right, other) = anchors
        y = other if y == self._anchors()[0][1] else y  # both ends go with the one that moved
        return replace(self, origin=(left, tidy(y + self._stilt)), span=tidy(right - left))

    def _moved(self, by: Point) -> Self:
        return self._as_is(origin=shifted(self.origin, by))

    @property
    def _crown(self) -> Point:
        return self.origin[0] + self.span / 2, self.origin[1] + self._step / 2 + self.rise

    @property
    def _dimension_level(self) -> float:
        return self.origin[1] + min(self._step, 0.0) - 0.11 * max(self.span, self.rise)

    def _dimensions(self) -> list[Layer]:
        left, crown, level = self.origin, self._crown, self._dimension_level
        right, foot = (left[0] + self.span, left[1] + self._step), (crown[0], crown[1] - self.rise)
        ends = [(left[0], level), (right[0], level)]
        lines = [[*ends], [left, ends[0]], [right, ends[1]]]
        labels = [Label("dimension", metres(self.span), (crown[0], level))]
        if self.rise:
            lines += [[left, right], [foot, crown]]
            ends.append(foot)
            labels.append(Label("dimension", metres(self.rise), (foot[0], foot[1] + self.rise / 2)))
        return [Segments("dimension", np.array(lines)), Marks("tick", np.array(ends)), *labels]

    def _handles(self) -> Sequence[Handle["Arched"]]:
        (left, right), crown = self._anchors(), self._crown

        def lift(to: Point, grid: Grid) -> "Arched":
            return replace(self, rise=grid.snap(to[1] - crown[1] + self.rise))

        def widen(to: Point, grid: Grid) -> "Arched":
            span = grid.snap(2 * (to[0] - crown[0]))
            return replace(self, span=span, origin=(tidy(crown[0] - span / 2), self.origin[1]))

        def landing(to: Point, grid: Grid, other: Point) -> Point:
            if (drawn := grid.attract(to)) != grid.snap_point(to):
                return drawn
            across, up = grid.snap_point((to[0] - other[0], to[1] - other[1]))
            return tidy(other[0] + across), tidy(other[1] + up)

        def move_left(to: Point, grid: Grid) -> "Arched":
            return self._anchored([landing(to, grid, right), right])

        def move_right(to: Point, grid: Grid) -> "Arched":
            return self._anchored([left, landing(to, grid, left)])

        reach = f"span {metres(self.span)}" + (f", step {metres(self._step)}" if self._step else "")
        span_at = right[0], self._dimension_level
        handles = [
            Handle("rise", "Rise", crown, metres(self.rise), lift, (0.0, 1.0)),
            Handle("span", "Span", span_at, metres(self.span), widen, (1.0, 0.0)),
            Handle("left", "Left springing", left, reach, move_left),
            Handle("right", "Right springing", right, reach, move_right),
            *self._thickness_handles(),
        ]
        return handles if self._uses("rise") else handles[1:]

    def _thickness_handles(self) -> list[Handle["Arched"]]:
        shares = np.array([THICKNESS_AT, 1.0])
        feet, outward = self._intrados().trace(shares)
        feet, sizes = feet + self.origin, self._thickness(shares)

        def reached(to: Point, which: int) -> float:
            way = outward[which]
            return float(dot(to - feet[which], way) / dot(way, way))

        def thicken(to: Point, grid: Grid) -> "Arched":
            crown = grid.snap(reached(to, 0) * self.thickness / sizes[0], grid.step / 5)
            part = replace(self, thickness=crown)
            if springing := getattr(self, "springing_thickness", None):
                springing = grid.snap(springing * crown / self.thickness, grid.step / 5)
                return part._edited("springing_thickness", springing)
            return part

        def flare(to: Point, grid: Grid) -> "Arched":
            springing = grid.snap(reached(to, 1), grid.step / 5)
            same = not grid.free and abs(springing - self.thickness) < grid.step / 8
            return self._edited("springing_thickness", None if same else springing)

        at = [as_point(point) for point in feet + sizes[:, None] * outward]
        axis = [as_point(way) for way in unit(outward)]
        return [
            Handle("thickness", "Thickness", at[0], metres(self.thickness), thicken, axis[0]),
            Handle("flare", "Thickness at the springings", at[1], metres(sizes[1]), flare, axis[1]),
        ]


@functools.lru_cache(maxsize=16)
def _curve(shape: str, span: float, rise: float, step: float) -> intrados.Intrados:
    return intrados.CURVES[shape](span, rise, step)


def springings(first: Point, last: Point) -> tuple[Point, float]:
    """The origin and the span of a level drag."""
    return (min(first[0], last[0]), first[1]), tidy(abs(last[0] - first[0]))


def share_of(span: float, share: float) -> float:
    """That share of a span, as a round size."""
    return Grid(1.0).snap_size(span * share)


def place_in_arch(cut: int, work: Stonework) -> str:
    last = len(work.cuts) - 1
    side = "left" if cut < last / 2 else "right"
    if cut in (0, last) or np.array_equal(
        work.cuts[cut, 0], work.cuts[0 if side == "left" else last, 0]
    ):
        return f"the {side} springing"
    return "the crown" if abs(cut / last - 0.5) < 0.1 else f"the {side} haunch"
