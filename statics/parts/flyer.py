"""A flying buttress: a curved intrados under a straight coping."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Area, Segments, Shape
from statics.base.errors import ModelError
from statics.base.fields import Choice, Count, Number, Pair
from statics.base.geometry import (
    Floats,
    Point,
    as_point,
    cross,
    dot,
    right_of,
    segments,
    totals,
    unit,
)
from statics.base.handles import Grid, Handle
from statics.base.lazy import lazy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import coordinates, figure, metres
from statics.parts.arched import share_of
from statics.parts.intrados import Arc, Intrados, of_arcs
from statics.parts.masonry_roles import SpanBehaviour
from statics.parts.part import FINE_RING, USUAL_WEIGHT, Span, finer_count, flipped, shifted
from statics.parts.roles import Sketch
from statics.parts.stonework import Bar, Stonework
from statics.parts.voussoirs import Curve, cut_between, end_faces, without_repeats

# The angle between each form's intrados and its chord, as a share of the chord's slope.
BULGES = {"quarter-circle": 1.0, "half-pointed": 0.7, "steep": 0.3, "open": 0.8}

FORM = Choice(
    "Form",
    "A quarter circle meets the wall level, a half pointed arch still rising, and a steep flyer "
    "is nearly straight. An open one carries a straight strut on posts.",
    options=tuple(BULGES),
)
HEAD = Pair("Head", "The point where the intrados meets the wall.", "m")
FOOT = Pair("Foot", "The point where the intrados meets the buttress.", "m")
CURVATURE = Number(
    "Curvature", "How far the intrados rises from its chord.", "m", blank="by its form", least=1e-3
)
AT_HEAD = Number(
    "At the head", "The height from the intrados up to the coping, at this end.", "m", least=1e-3
)
AT_FOOT = Number(
    "At the foot",
    "The height from the intrados up to the coping, at this end.",
    "m",
    blank="in proportion",
    least=1e-3,
)
OPENING = Number(
    "Opening", "The height of the opening, from the coping up to the strut.", "m", least=0.0
)
STRUT = Number("Strut", "The upright thickness of the strut.", "m", least=1e-3)

# The share of an open flyer's arcade that is stone.
POSTS = 0.25


@dataclass(frozen=True, kw_only=True)
class Flyer(Span):
    """A flying buttress. Its foot is bonded into the buttress; its head butts against the wall.

    Attributes:
        form: "quarter-circle", "half-pointed", "steep" or "open".
        head: Where the intrados meets the wall, in m.
        foot: Where the intrados meets the buttress, in m.
        curvature: The rise of the intrados from its chord in m, or None to go by the form.
        thickness: The height from the intrados to the coping at the head, in m.
        foot_thickness: That height at the foot in m, or None to keep it in proportion.
        opening: The height from the coping up to the strut of an open flyer, in m.
        strut: The upright thickness of that strut, in m.
        voussoirs: The number of stones.
        through: Three points of the user's own line of thrust, each as shares (along, across).
        name, depth, material, unit_weight, strength, wind_breadth: As for all masonry: the name in
            the results, the size out of the plane in m, a named material, kN/m³, the allowed stress
            in MPa, and the breadth to the wind in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "flyer"

    form: Annotated[str, FORM] = "quarter-circle"
    head: Annotated[Point, HEAD]
    foot: Annotated[Point, FOOT]
    curvature: Annotated[float | None, CURVATURE] = None
    thickness: Annotated[float, AT_HEAD]
    foot_thickness: Annotated[float | None, AT_FOOT] = None
    opening: Annotated[float, OPENING] = 1.2
    strut: Annotated[float, STRUT] = 0.4
    voussoirs: Annotated[int, Count("Voussoirs", "The number of stones.")] = 14


@behaviour_for(Flyer)
class FlyerBehaviour(SpanBehaviour[Flyer]):
    """Cuts a flyer into voussoirs between its arc and its coping, and edits it."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(form: str, tiers: int, first: Point, last: Point) -> list[Flyer]:
            foot, head = sorted((first, last), key=lambda point: point[1])
            span = abs(head[0] - foot[0])
            thickness = share_of(math.dist(head, foot), 0.17)
            lower = Flyer(
                name="flyer",
                form=form,
                head=head,
                foot=foot,
                thickness=thickness,
                depth=0.6,
                unit_weight=USUAL_WEIGHT,
            )
            if form == "open":
                lower = replace(lower, opening=share_of(span, 0.25), strut=share_of(span, 0.08))
            if tiers == 1:
                return [lower]
            behaviour = FlyerBehaviour(lower)
            above = share_of(behaviour._heights[1 - behaviour._head_side] + 0.15 * span, 1.0)
            return [lower, replace(behaviour.moved((0.0, above)), name="upper flyer")]

        hint = "Drag from its foot on the buttress up to its head on the wall."
        return [
            Sketch("Flyer", label, hint, functools.partial(make, form, tiers), usual)
            for label, form, tiers, usual in (
                ("Quarter-circle flyer", "quarter-circle", 1, (4.0, 3.4)),
                ("Half-pointed flyer", "half-pointed", 1, (4.0, 4.2)),
                ("Steep flyer", "steep", 1, (3.5, 5.0)),
                ("Open flyer, with a strut", "open", 1, (4.0, 3.0)),
                ("Two tiers of flyers", "quarter-circle", 2, (4.0, 3.0)),
            )
        ]

    def check(self) -> None:
        part = self.part
        super().check()
        span = abs(part.head[0] - part.foot[0])
        rise = part.head[1] - part.foot[1]
        if span < 1e-3 or not 0 <= rise <= 5 * span:
            mend = "Put it beside the foot, no lower, and at most 5 spans higher."
            raise ModelError(f"head is out of reach of the foot. {mend}", ("head",))

    def uses(self, key: str) -> bool:
        return key not in ("opening", "strut") or self.part.form == "open"

    def edited(self, key: str, value: object) -> Flyer:
        part = super().edited(key, value)
        return replace(part, curvature=None) if key == "form" else part

    @property
    def _head_side(self) -> int:
        """The index of the head among the anchors: 0 on the left, and 1 on the right."""
        return int(self.part.head[0] > self.part.foot[0])

    def anchors(self) -> tuple[Point, ...]:
        part = self.part
        return (part.foot, part.head) if self._head_side else (part.head, part.foot)

    def with_anchors(self, anchors: Sequence[Point]) -> Flyer:
        return replace(self.part, head=anchors[self._head_side], foot=anchors[1 - self._head_side])

    def moved(self, by: Point) -> Flyer:
        part = self.part
        return replace_unchecked(part, head=shifted(part.head, by), foot=shifted(part.foot, by))

    def mirrored(self, axis: float) -> Flyer:
        part = self.part
        return replace(part, head=flipped(part.head, axis), foot=flipped(part.foot, axis))

    def with_finer_stones(self, course: float) -> Flyer:
        return replace_unchecked(self.part, voussoirs=finer_count(self.part.voussoirs, FINE_RING))

    def stone_count(self) -> int:
        return self.part.voussoirs

    @lazy
    def _arc(self) -> Arc:
        part = self.part
        chord = math.dist(part.head, part.foot)
        slope = math.asin((part.head[1] - part.foot[1]) / chord)
        bulge = max(BULGES[part.form] * slope, 0.15)
        if part.curvature is not None:
            bulge = 2 * math.atan(2 * part.curvature / chord)
        left, right = self.anchors()
        # Any more and it would curl back under its foot.
        return Arc.between(left, right, min(bulge, math.pi / 2 - slope))

    @lazy
    def _heights(self) -> tuple[float, float]:
        """The heights from the intrados up to the coping at the left and the right end, in m."""
        part = self.part
        at_head = part.thickness
        at_foot = part.foot_thickness or self._least_foot_thickness()
        return (at_foot, at_head) if self._head_side else (at_head, at_foot)

    def _least_foot_thickness(self) -> float:
        """The least height at the foot that leaves the waist six tenths as thick as the head."""
        part = self.part
        (head_x, head_y), (foot_x, foot_y) = part.head, part.foot
        points = self._intrados_curve.trace(np.linspace(0.0, 1.0, 25))[0]
        share = np.abs(points[:, 0] - head_x) / abs(foot_x - head_x)
        top = points[:, 1] + part.thickness * (1 - 0.4 * np.minimum(4 * share, 1))
        off_head = share > 1e-6
        fall = (top - head_y - part.thickness)[off_head] / share[off_head]
        return float(fall.max()) + head_y + part.thickness - foot_y

    @lazy
    def _intrados_curve(self) -> Intrados:
        return of_arcs([self._arc], [0.0, 1.0])

    def cut_stones(self) -> Stonework:
        return self.cut_against((0.0, 0.0))

    def cut_against(self, leans: tuple[float, float]) -> Stonework:
        part = self.part
        curve = self._intrados_curve
        ends = np.array(self.anchors())
        ups = np.column_stack([leans, (1.0, 1.0)])
        tops = ends + np.array(self._heights)[:, None] * ups
        boundary = np.array([ends[0], tops[0], tops[1], ends[1]])
        if np.any(cross(tops[1] - tops[0], curve.trace(curve.grid)[0] - tops[0]) > -1e-6):
            raise ModelError(
                "the intrados cuts through the coping. Make it thicker, or less curved."
            )

        # Each joint is radial, and ends on whichever it meets first: a wall or the coping.
        shares = np.arange(part.voussoirs + 1) / part.voussoirs
        points, outward = (each[1:-1, None] for each in curve.trace(shares))
        run = np.diff(boundary, axis=0)
        start = boundary[:-1] - points
        towards = cross(run, outward)
        reach = np.where(towards > 1e-12, cross(run, start) / np.maximum(towards, 1e-12), np.inf)
        side = reach.argmin(axis=1)
        each = np.arange(len(reach))
        hit = (points + reach[each, side, None, None] * outward)[:, 0] - boundary[side]
        along = np.clip(dot(hit, run[side]) / dot(run[side], run[side]), 1e-9, 1.0)
        at_outer = np.concatenate([[0.0], side + along, [3.0]])

        inner = replace(Curve.of(curve), grid=curve.grid[::3])
        work = cut_between(
            inner, Curve.through(boundary), (shares, at_outer), np.zeros(2), part.depth
        )
        cuts = work.cuts.copy()
        cuts[[0, -1]] = segments(ends, tops)
        work = replace(
            work,
            cuts=cuts,
            outline=without_repeats(work.outline),
            joints=work.joints.but(sunk=side != 1, bonded=side != 1),
            faces=end_faces(cuts, part.depth).but(bonded=np.arange(2) != self._head_side),
        )
        return self._with_strut(work, tops, ups) if part.form == "open" else work

    def _with_strut(self, work: Stonework, tops: Floats, ups: Floats) -> Stonework:
        """The stonework of an open flyer, with the weight of its strut and posts added.

        The arch carries that weight, so the strut takes a straight thrust.
        """
        part = self.part
        assert work.back is not None
        under, middle, over = (
            tops + (part.opening + share * part.strut) * ups for share in (0, 0.5, 1)
        )
        back = work.back
        count = len(work.volume)
        added = np.diff(back.points[:, 0]) * (part.strut + POSTS * part.opening) * part.depth
        at = (back.points[:-1] + back.points[1:]) / 2 + (0.0, 0.75 * part.opening)
        volume = work.volume + np.bincount(back.stone, added, count)
        moments = totals(back.stone, added[:, None] * at, count)
        share = np.linspace(0.1, 0.9, 6)[:, None]
        posts = segments(
            tops[0] + share * (tops[1] - tops[0]), under[0] + share * (under[1] - under[0])
        )
        section = part.strut * part.depth * unit(np.diff(middle, axis=0))[0, 0]
        trim: tuple[Shape, ...] = (
            Area("stone", np.vstack([under, over[::-1]])),
            Segments("post", posts),
        )
        return replace(
            work,
            volume=volume,
            centroid=(work.centroid * work.volume[:, None] + moments) / volume[:, None],
            bars=(Bar(middle, pulls=False, area=section),),
            trim=trim,
        )

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        return place_in_flyer(cut, work, self._head_side)

    def note_on_ends(self, left: Point, right: Point) -> str:
        thrust, lift = right if self._head_side else (left[0], -left[1])
        if abs(lift) < 0.02 * abs(thrust):
            return "its head pushes the wall level"
        verb = "lifts" if lift > 0 else "loads"
        return f"its head {verb} the wall with {figure(abs(lift), 'kN')}"

    def _end_handle(self, key: str) -> Handle[Flyer]:
        def move(to: Point, grid: Grid) -> Flyer:
            return self.edited(key, grid.attract(to, strength=3.0))

        at = getattr(self.part, key)
        return Handle(key, key.capitalize(), at, coordinates(at), move)

    def handles_like(self, key: str) -> Sequence[Handle[Flyer]]:
        return [self._end_handle(key)] if key in ("head", "foot") else self.handles()

    def handles(self) -> Sequence[Handle[Flyer]]:
        part = self.part
        left, right = np.array(self.anchors())
        middle = (left + right) / 2
        way = -right_of(unit(right - left))
        crest = self._intrados_curve.trace(np.array([0.5]))[0][0]

        def top(key: str, label: str, end: Point, height: float) -> Handle[Flyer]:
            def move(to: Point, grid: Grid) -> Flyer:
                return self.edited(key, grid.snap(to[1] - end[1], grid.step / 2))

            return Handle(key, label, shifted(end, (0.0, height)), metres(height), move, (0.0, 1.0))

        def bend(to: Point, grid: Grid) -> Flyer:
            return replace(part, curvature=grid.snap(float(dot(to - middle, way)), grid.step / 5))

        return [
            self._end_handle("head"),
            self._end_handle("foot"),
            Handle(
                "curvature",
                "Curvature",
                as_point(crest),
                metres(float(dot(crest - middle, way))),
                bend,
                as_point(way),
            ),
            top("thickness", "Depth at the head", part.head, part.thickness),
            top(
                "foot_thickness", "Depth at the foot", part.foot, self._heights[1 - self._head_side]
            ),
        ]


def place_in_flyer(cut: int, work: Stonework, head_side: int) -> str:
    """The name of the place where a cut lies. `head_side` is 0 for left and 1 for right."""
    share = cut / (len(work.cuts) - 1)
    from_foot = share if head_side else 1 - share
    if from_foot < 0.25:
        return "the foot"
    return "the head" if from_foot > 0.9 else "the waist"
