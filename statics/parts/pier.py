"""A pier, wall, buttress or pinnacle: any outline, laid in level courses."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.errors import ModelError
from statics.base.fields import Choice, Count, Number, Numbers, Outline, Points
from statics.base.geometry import Floats, Point
from statics.base.handles import Grid, Handle
from statics.base.record import behaviour_for, replace_unchecked
from statics.mechanics import plans
from statics.parts.abilities import Profiled, TakesJoints
from statics.parts.courses import Beds, bed_name, lay
from statics.parts.freehand import HOW, cleaned
from statics.parts.outlined import Outlined, OutlinedBehaviour
from statics.parts.part import USUAL_WEIGHT, finer_count
from statics.parts.pier_profiles import PROFILES, Profile
from statics.parts.roles import Sketch
from statics.parts.solid import box_between
from statics.parts.stonework import Objects, Stonework

LEAN = Number(
    "Lean",
    "The angle by which it leans out of plumb, to the right. The beds stay level.",
    "°",
    least=-30,
    most=30,
)
BEDS = Numbers(
    "Real beds", "The heights of more bed joints above the foot, parted by semicolons.", "m"
)
PLAN = Choice(
    "Plan",
    "The shape of each bed. A circle, octagon or diagonal square is as deep as it is wide.",
    options=("rectangle", *plans.REGULAR, "T", "polygon"),
)
WALL_SIDE = Choice("Wall on the", "The side of a T that is the wall.", options=("left", "right"))
WALL_THICKNESS = Number(
    "Wall thickness", "The thickness of the wall, in a T-shaped plan.", "m", blank="", least=1e-4
)
WALL_LENGTH = Number(
    "Wall length",
    "The length of the wall in a T-shaped plan, which is usually the bay.",
    "m",
    blank="",
    least=1e-4,
)
POLYGON = Outline(
    "Plan corners",
    "The corners of the plan, which is stretched along x to fit each bed.",
    "m",
    blank="",
    axes=("x", "across"),
)
PROPORTION = Number(
    "Depth ÷ width", "The depth of each bed is this share of its width.", blank="fixed", least=1e-3
)
DEPTHS = Points(
    "Depths",
    "The depth at given heights above the foot. It tapers between them, and two at one height "
    "make a step.",
    "m",
    blank="",
    axes=("height", "depth"),
)

# More courses than this make next to no difference.
FINE_PIER = 32
OUTLINE = Outline("Outline", "The corners of the pier, in order around it.", "m")


@dataclass(frozen=True, kw_only=True)
class Pier(Outlined):
    """A wall, buttress or pinnacle, with a bed joint at each course and at each corner.

    Attributes:
        outline: The corners in order, in m.
        openings: The outline of each hole right through it, in m.
        courses: The number of layers of equal height.
        beds: The heights of more bed joints above the foot, in m.
        lean: The angle out of plumb to the right, in degrees.
        plan: The shape of each bed: "rectangle", "T", "polygon", or a regular shape such as
            "circle" or "octagon".
        wall_side: The side of a T that is the wall, "left" or "right".
        wall_thickness, wall_length: The sizes of that wall, in m.
        plan_outline: The corners of a "polygon" plan as (x, across), in m.
        proportion: The depth as a share of each bed's width, in place of a fixed depth.
        depths: Pairs of (height above the foot, depth) in m, between which the depth tapers.
        name, depth, material, unit_weight, strength, wind_breadth: As for all masonry: the name in
            the results, the size out of the plane in m, a named material, kN/m³, the allowed stress
            in MPa, and the breadth to the wind in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "pier"

    outline: Annotated[tuple[Point, ...], OUTLINE]
    courses: Annotated[int, Count("Courses", "The number of layers of equal height.")]
    beds: Annotated[tuple[float, ...], BEDS] = ()
    lean: Annotated[float, LEAN] = 0.0
    plan: Annotated[str, PLAN] = "rectangle"
    wall_side: Annotated[str, WALL_SIDE] = "left"
    wall_thickness: Annotated[float | None, WALL_THICKNESS] = None
    wall_length: Annotated[float | None, WALL_LENGTH] = None
    plan_outline: Annotated[tuple[Point, ...] | None, POLYGON] = None
    proportion: Annotated[float | None, PROPORTION] = None
    depths: Annotated[tuple[Point, ...] | None, DEPTHS] = None


@behaviour_for(Pier)
class PierBehaviour(OutlinedBehaviour[Pier], TakesJoints, Profiled):
    """Lays a pier in courses of its plan, and edits it."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(profile: Profile, first: Point, last: Point) -> list[Pier]:
            _, bottom, _, top = box_between(first, last)
            run = last[0] - first[0]
            height = top - bottom
            outline = tuple(
                (round(first[0] + x * run, 4), round(bottom + y * height, 4))
                for x, y in profile.corners
            )
            return [_usual(profile.name, outline, profile.courses)]

        def from_stroke(stroke: Floats, grid: Grid) -> Pier:
            return _usual("buttress", cleaned(stroke, grid))

        hint = "Drag from corner to corner, starting on the side that stays upright."
        sketches = [
            Sketch(each.group, each.label, hint, functools.partial(make, each), each.usual)
            for each in PROFILES
        ]
        hint = f"{HOW} Over a pier, it redraws that pier."
        # A mere click draws the stepped one.
        freehand = replace(sketches[1], label="Freehand buttress", hint=hint)
        return [*sketches, replace(freehand, from_stroke=from_stroke)]

    def check(self) -> None:
        part = self.part
        super().check()
        for key in ("wall_thickness", "wall_length", "plan_outline"):
            if self.uses(key) and getattr(part, key) is None:
                raise ModelError(f'{key} is missing. The plan "{part.plan}" needs it.', ("plan",))
        if part.depths is not None:
            heights, depths = np.array(part.depths).reshape(-1, 2).T
            if not len(depths) or depths.min() < 1e-4 or np.any(np.diff(heights) < 0):
                mend = "Write [height, depth] from the foot up, each depth above 0."
                raise ModelError(f"depths is out of order or not positive. {mend}", ("depths",))

    def uses(self, key: str) -> bool:
        part = self.part
        if key.startswith("wall_"):
            return part.plan == "T"
        if key == "plan_outline":
            return part.plan == "polygon"
        has_depth = part.plan in ("rectangle", "T")
        return {
            "proportion": has_depth,
            "depths": has_depth and part.proportion is None,
            "depth": has_depth and part.proportion is None and part.depths is None,
        }.get(key, True)

    def edited(self, key: str, value: object) -> Pier:
        part = self.part
        width, height = np.ptp(part.outline, axis=0).round(3).tolist()
        if (key, value) == ("plan", "T"):
            thickness = part.wall_thickness or round(width / 3, 2)
            length = part.wall_length or 4 * part.depth
            return replace(part, plan="T", wall_thickness=thickness, wall_length=length)
        if (key, value) == ("plan", "polygon") and part.plan_outline is None:
            half = part.depth / 2
            keel = (0, -half), (0.7 * width, -half), (width, 0), (0.7 * width, half), (0, half)
            return replace(part, plan="polygon", plan_outline=keel)
        if (key, value) == ("depths", [[0.0, 0.0]]):  # the first row of an empty list
            return replace(part, depths=((0.0, part.depth), (height, part.depth)))
        return super().edited(key, value)

    @property
    def _foot(self) -> float:
        """The y of the lowest corner, in m."""
        return min(y for _, y in self.part.outline)

    def leaned(self, point: Point, sign: int = 1) -> Point:
        if not self.part.lean:
            return point
        x, y = point
        return x + sign * math.tan(math.radians(self.part.lean)) * (y - self._foot), y

    def mirrored(self, axis: float) -> Pier:
        part = self.part
        # Subtracting from 0.0 never gives -0.0, which would show in the file.
        lean = 0.0 - part.lean
        outline = part.plan_outline and tuple((0.0 - x, z) for x, z in part.plan_outline)
        side = "right" if part.plan == "T" and part.wall_side == "left" else "left"
        return replace_unchecked(
            super().mirrored(axis), lean=lean, wall_side=side, plan_outline=outline
        )

    def beds(self, ring: Floats, openings: Sequence[Floats]) -> Beds:
        part = self.part
        steps = [height for height, _ in part.depths or ()] if self.uses("depths") else []
        more = np.array([*steps, *part.beds]) + self._foot
        return Beds.of([ring, *openings], part.courses, more)

    def with_finer_stones(self, course: float) -> Pier:
        """The pier with more beds. The tip of a spire stays one stone, as its finial is."""
        part = self.part
        height = max(y for _, y in part.outline) - self._foot
        each = max(round(height / part.courses / course), 1)
        count = min(part.courses * each, finer_count(part.courses, FINE_PIER))
        tip = float(np.ptp(self.faces_at(self._foot + height)))
        beds = [height * i / count for i in range(count) if i % (count // part.courses)]
        widths = (np.ptp(self.faces_at(self._foot + bed)) for bed in beds)
        kept = [
            bed
            for bed, width in zip(beds, widths, strict=True)
            if width > 2 * course or width < 2 * tip
        ]
        return replace_unchecked(part, beds=(*part.beds, *kept))

    def stone_count(self) -> int:
        return _beds_of(self.at_origin[0]).stones

    def _plans(self, width: Floats, y: Floats) -> tuple[Objects, Floats]:
        """The plan and the greatest breadth of level slices of these widths, at these heights."""
        part = self.part
        if part.plan in plans.REGULAR:
            return np.full(len(y), plans.REGULAR[part.plan]), width
        if part.plan_outline is not None and part.plan == "polygon":
            plan, breadth = plans.of_polygon(part.plan_outline)
            return np.full(len(y), plan), np.full(len(y), breadth)
        if part.proportion is not None:
            depth = part.proportion * width
        else:
            heights, depths = np.array(part.depths or [(0, part.depth)]).T
            depth = np.interp(y - self._foot, heights, depths)
        if part.plan == "rectangle" or part.wall_thickness is None or part.wall_length is None:
            return np.full(len(y), plans.RECTANGLE), depth
        wall = np.minimum(part.wall_thickness / np.maximum(width, 1e-12), 1.0).round(6)
        tees = [
            _tee(*each, part.wall_length, part.wall_side)
            for each in zip(wall, depth.round(6), strict=True)
        ]
        return np.array([plan for plan, _ in tees]), np.array([breadth for _, breadth in tees])

    def cut_stones(self) -> Stonework:
        return lay(_beds_of(self.part), self._plans)

    def cut_within(self, ring: Floats, openings: Sequence[Floats] = ()) -> Stonework:
        return lay(self.beds(ring, openings), self._plans)

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        return bed_name(cut, work)

    def with_joint(self, ends: Sequence[Point]) -> list[Pier]:
        """The pier with one more bed. Beds are level, so only the line's mean height counts."""
        (_, first), (_, last) = ends
        height = round((first + last) / 2 - self._foot, 4)
        return [replace(self.part, beds=(*self.part.beds, height))]

    def upright(self) -> Pier:
        return replace(self.part, lean=0.0)

    def with_profile(self, outline: Sequence[Point]) -> Pier:
        return replace(self.part, outline=tuple(outline), lean=0.0)

    def handles(self) -> Sequence[Handle[Pier]]:
        part = self.part
        xs, ys = zip(*part.outline, strict=True)
        left, right = min(xs), max(xs)
        foot, top = min(ys), max(ys)
        above = top + 0.05 * (top - foot) + 0.2 * min(right - left, top - foot)
        upright = float(left + right) / 2, float(above)

        def tilt(to: Point, grid: Grid) -> Pier:
            angle = math.degrees(math.atan2(to[0] - upright[0], upright[1] - foot))
            return replace(part, lean=grid.snap(angle, 0.25))

        lean = Handle(
            "lean", "Lean", self.leaned(upright), f"{part.lean:.4g}°", tilt, (1.0, 0.0), "edge"
        )
        return [lean, *super().handles()]


def _usual(name: str, outline: tuple[Point, ...], courses: int | None = None) -> Pier:
    """A newly drawn pier. Unless `courses` are given, it has about one to the metre."""
    height = max(y for _, y in outline) - min(y for _, y in outline)
    courses = courses or min(max(round(height), 4), 24)
    return Pier(name=name, outline=outline, courses=courses, unit_weight=USUAL_WEIGHT)


@functools.lru_cache(maxsize=256)
def _beds_of(pier: Pier) -> Beds:
    behaviour = PierBehaviour(pier)
    return behaviour.beds(behaviour.outline_ring(), behaviour.opening_rings())


@functools.lru_cache(maxsize=1024)
def _tee(wall: float, depth: float, length: float, side: str) -> tuple[plans.Plan, float]:
    """The plan of a T and its greatest breadth. `wall` is the wall's share of the width."""
    stem = depth if wall < 1 else length
    plan, breadth = plans.Plan.of(
        np.array([0, wall, wall, 1]), np.array([length, length, stem, stem])
    )
    return plan if side == "left" else plan.reversed, breadth
