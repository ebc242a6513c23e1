"""What arches, vaults and domes share: a span, a rise and a thickness, with their handles."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, TypeVar, cast

import numpy as np

from statics.base.drawing import Layer, Segments
from statics.base.errors import ModelError
from statics.base.fields import Number, Pair
from statics.base.geometry import Floats, Point, as_point, dot, unit
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import declared, edited, replace_unchecked
from statics.base.sizes import DimensionLine, Size
from statics.base.units import metres, size
from statics.mechanics.vaults.shell import Profile
from statics.parts import intrados
from statics.parts.masonry_roles import SpanBehaviour
from statics.parts.part import Span, shifted
from statics.parts.stonework import Stonework
from statics.parts.webs import profile_of, shares_from_crown

ORIGIN = Pair("Origin", "The left springing of the intrados.", "m")
SPAN = Number("Span", "The clear distance between the springings, on plan.", "m", least=1e-3)
RISE = Number(
    "Rise", "The height of the crown of the intrados above the springing line.", "m", least=0.0
)
THICKNESS = Number(
    "Thickness", "The thickness at the crown, measured square to the intrados.", "m", least=1e-4
)

# The thickness handle sits off the crown, where loads and the line's middle point gather.
THICKNESS_AT = 0.7


@dataclass(frozen=True, kw_only=True)
class Arched(Span):
    """The fields that arches, vaults and domes share."""

    pushes: ClassVar[bool] = True

    shape: str = "circular"
    origin: Annotated[Point, ORIGIN] = (0.0, 0.0)
    span: Annotated[float, SPAN]
    rise: Annotated[float, RISE] = 0.0
    thickness: Annotated[float, THICKNESS]


ArchedT = TypeVar("ArchedT", bound=Arched)


class ArchedBehaviour(SpanBehaviour[ArchedT]):
    """The checks, dimensions and handles of a part that has a span, a rise and a thickness."""

    def refusal(self, key: str, mend: str) -> ModelError:
        """The error that quotes a field's value, and then says how to mend it."""
        unit = declared(type(self.part))[key].unit
        return ModelError(f"{key} is {getattr(self.part, key) / size(unit):g}. {mend}", (key,))

    def check(self) -> None:
        part = self.part
        super().check()
        if self.uses("rise") and not part.span / 2000 <= part.rise <= 20 * part.span:
            if not part.rise:
                raise ModelError(
                    "rise is 0 or missing. Give one, unless the arch is flat.", ("rise",)
                )
            raise self.refusal("rise", "Write between 1/2000 of the span and 20 times the span.")
        sizes = {"thickness": part.thickness, "springing_thickness": self.springing_thickness}
        for key, value in sizes.items():
            if value is not None and not part.span / 1e4 <= value <= 20 * part.span:
                raise self.refusal(key, "Write between 1/10000 of the span and 20 times the span.")

    @property
    def step(self) -> float:
        """The height of the right springing above the left one, in m."""
        return 0.0

    @property
    def stilt(self) -> float:
        """How far below its springings the part stands, in m."""
        return 0.0

    @property
    def springing_thickness(self) -> float | None:
        """The thickness at the springings in m, or None if it is that of the crown."""
        return None

    def intrados_curve(self) -> intrados.Intrados:
        return _curve(self.part.shape, self.part.span, self.part.rise, self.step)

    def thickness_at(self, share: Floats) -> Floats:
        """The thickness in m at shares of the length of the intrados, from 0 to 1."""
        # A parabola, so that the extrados has no kink at the crown.
        crown = self.part.thickness
        growth = (self.springing_thickness or crown) - crown
        return crown + growth * (2 * share - 1) ** 2

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        return place_in_arch(cut, work)

    @property
    def is_ceiling(self) -> bool:
        return True

    def anchors(self) -> tuple[Point, ...]:
        x, springing = self.part.origin
        y = tidy(springing - self.stilt)
        return (x, y), (tidy(x + self.part.span), tidy(y + self.step))

    def with_anchors(self, anchors: Sequence[Point]) -> ArchedT:
        (left, y), (right, other) = anchors
        y = other if y == self.anchors()[0][1] else y  # both ends go with the one that moved
        return replace(self.part, origin=(left, tidy(y + self.stilt)), span=tidy(right - left))

    def moved(self, by: Point) -> ArchedT:
        return replace_unchecked(self.part, origin=shifted(self.part.origin, by))

    @property
    def crown(self) -> Point:
        """The point of the intrados over the middle of the span."""
        part = self.part
        x, y = part.origin
        return x + part.span / 2, y + self.step / 2 + part.rise

    def with_web(self, thickness: float) -> ArchedT:
        if springing := self.springing_thickness:
            springing *= thickness / self.part.thickness
            return replace_unchecked(self.part, thickness=thickness, springing_thickness=springing)
        return replace_unchecked(self.part, thickness=thickness)

    def web_origin(self) -> Point:
        return self.crown[0], self.part.origin[1]

    @lazy
    def web_profile(self) -> Profile:
        """The left half of its arch, as a shell has it."""
        curve = self.intrados_curve()
        shares = shares_from_crown(curve)
        return profile_of(curve, self.part.span, shares, self.thickness_at(shares))

    @property
    def _dimension_level(self) -> float:
        part = self.part
        return part.origin[1] + min(self.step, 0.0) - 0.11 * max(part.span, part.rise)

    def sizes(self) -> Sequence[Size[ArchedT]]:
        part = self.part
        left = part.origin
        right = left[0] + part.span, left[1] + self.step
        crown = self.crown
        foot = crown[0], crown[1] - part.rise
        lines = {"span": DimensionLine.level(left, right, self._dimension_level)}
        if part.rise:
            lines["rise"] = DimensionLine.plumb(foot, crown, crown[0])
        fields = cast("dict[str, Number]", declared(type(part)))
        return [
            Size(key, fields[key], getattr(part, key), functools.partial(self.edited, key), line)
            for key, line in lines.items()
        ]

    def dimensions(self) -> list[Layer]:
        """Its sizes, and the chord from which its rise is measured."""
        left = self.part.origin
        chord = left, (left[0] + self.part.span, left[1] + self.step)
        return [*super().dimensions(), Segments("dimension", np.array([chord]))]

    def handles(self) -> Sequence[Handle[ArchedT]]:
        return [*self._shape_handles(), *self.thickness_handles()]

    def handles_like(self, key: str) -> Sequence[Handle[ArchedT]]:
        if key in ("rise", "span", "left", "right"):
            return self._shape_handles()
        return self.handles()

    def _shape_handles(self) -> list[Handle[ArchedT]]:
        part = self.part
        left, right = self.anchors()
        crown = self.crown

        def lift(to: Point, grid: Grid) -> ArchedT:
            return replace(part, rise=grid.snap(to[1] - crown[1] + part.rise))

        def widen(to: Point, grid: Grid) -> ArchedT:
            span = grid.snap(2 * (to[0] - crown[0]))
            return replace(part, span=span, origin=(tidy(crown[0] - span / 2), part.origin[1]))

        def landing(to: Point, grid: Grid, other: Point) -> Point:
            """Where a dragged springing lands: on another part, or a round way from the other."""
            if (drawn := grid.attract(to)) != grid.snap_point(to):
                return drawn
            across, up = grid.snap_point((to[0] - other[0], to[1] - other[1]))
            return tidy(other[0] + across), tidy(other[1] + up)

        def move_left(to: Point, grid: Grid) -> ArchedT:
            return self.with_anchors([landing(to, grid, right), right])

        def move_right(to: Point, grid: Grid) -> ArchedT:
            return self.with_anchors([left, landing(to, grid, left)])

        reach = f"span {metres(part.span)}"
        if self.step:
            reach += f", step {metres(self.step)}"
        span_at = right[0], self._dimension_level
        handles = [
            Handle("rise", "Rise", crown, metres(part.rise), lift, (0.0, 1.0)),
            Handle("span", "Span", span_at, metres(part.span), widen, (1.0, 0.0)),
            Handle("left", "Left springing", left, reach, move_left),
            Handle("right", "Right springing", right, reach, move_right),
        ]
        return handles if self.uses("rise") else handles[1:]

    def thickness_handles(self) -> list[Handle[ArchedT]]:
        """The handle for the thickness at the crown, then the one for the springings."""
        part = self.part
        shares = np.array([THICKNESS_AT, 1.0])
        feet, outward = self.intrados_curve().trace(shares)
        feet = feet + part.origin
        sizes = self.thickness_at(shares)

        def reached(to: Point, which: int) -> float:
            way = outward[which]
            return float(dot(to - feet[which], way) / dot(way, way))

        def thicken(to: Point, grid: Grid) -> ArchedT:
            crown = grid.snap(reached(to, 0) * part.thickness / sizes[0], grid.step / 5)
            thicker = replace(part, thickness=crown)
            if springing := self.springing_thickness:
                springing = grid.snap(springing * crown / part.thickness, grid.step / 5)
                return edited(thicker, "springing_thickness", springing)
            return thicker

        def flare(to: Point, grid: Grid) -> ArchedT:
            springing = grid.snap(reached(to, 1), grid.step / 5)
            same = not grid.free and abs(springing - part.thickness) < grid.step / 8
            return self.edited("springing_thickness", None if same else springing)

        at = [as_point(point) for point in feet + sizes[:, None] * outward]
        axis = [as_point(way) for way in unit(outward)]
        return [
            Handle("thickness", "Thickness", at[0], metres(part.thickness), thicken, axis[0]),
            Handle("flare", "Thickness at the springings", at[1], metres(sizes[1]), flare, axis[1]),
        ]


@functools.lru_cache(maxsize=16)
def _curve(shape: str, span: float, rise: float, step: float) -> intrados.Intrados:
    return intrados.CURVES[shape](span, rise, step)


def springings(first: Point, last: Point) -> tuple[Point, float]:
    """The origin and the span of a level drag."""
    return (min(first[0], last[0]), first[1]), tidy(abs(last[0] - first[0]))


def share_of(span: float, share: float) -> float:
    """A share of a span, rounded to a size that a builder would choose."""
    return Grid(1.0).snap_size(span * share)


def place_in_arch(cut: int, work: Stonework) -> str:
    """The name of the place where a cut lies: a springing, a haunch or the crown."""
    last = len(work.cuts) - 1
    side = "left" if cut < last / 2 else "right"
    end = 0 if side == "left" else last
    # Several joints may fan out from the springing.
    if cut == end or work.cuts[cut, 0].tolist() == work.cuts[end, 0].tolist():
        return f"the {side} springing"
    return "the crown" if abs(cut / last - 0.5) < 0.1 else f"the {side} haunch"
