"""A dome, cut into lunes. The section shows two opposite ones, leaning on each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Area, Segments, Shape
from statics.base.fields import Choice, Count, Number, Switch
from statics.base.geometry import Floats, Point, cross, edges
from statics.base.handles import Grid, Handle
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import metres
from statics.mechanics.plans import Plan
from statics.parts import intrados
from statics.parts.arch import SPRINGING
from statics.parts.arched import Arched, ArchedBehaviour, share_of, springings
from statics.parts.part import FINE_RING, USUAL_WEIGHT, finer_count
from statics.parts.roles import Sketch
from statics.parts.stonework import Bar, Edges, Stonework
from statics.parts.voussoirs import Curve, cut_between, extrados, plumb

SHAPE = Choice("Shape", "The curve of the intrados.", options=tuple(intrados.CURVES))
COURSES = Count("Courses", "The rings of stone from the springing to the crown.", most=2000)
LUNES = Count("Lunes", "The dome is cut into this many. The section carries two of them.")
OCULUS = Number("Oculus", "The diameter of the opening at the crown.", "m", least=0.0)
LANTERN = Number("Lantern", "The whole weight that stands on the crown.", "kN", least=0.0)
DRUM = Number("Drum height", "A round wall below the springing.", "m", least=0.0)
DRUM_THICKNESS = Number("Drum thickness", "Of that wall.", "m", blank="the dome's", least=1e-4)

RINGS = Switch("Lunes press", "Whether they may press on one another, in rings. They never pull.")

DRUM_COURSES = 8
# Each ring is one more unknown, so in a dome of more courses only some press.
MOST_RINGS = 24


@dataclass(frozen=True, kw_only=True)
class Dome(Arched):
    """A dome of lunes with no tension between them. The section shows two opposite lunes.

    Attributes:
        shape: The curve of the intrados: any shape of an Arch but "flat".
        origin: The left springing of the intrados, in m.
        span: The inner diameter at the springing, in m.
        rise: The height of the crown of the intrados above the springing, in m.
        thickness: The thickness at the crown, in m.
        springing_thickness: The thickness at the springing in m, if it differs.
        courses: The number of rings of stone from the springing to the crown.
        lunes: The number of lunes that the whole dome is cut into.
        rings: Whether the lunes may press on one another, in rings of compression.
        oculus: The diameter of the opening at the crown, in m.
        lantern: The whole weight that stands on the crown, in kN.
        drum: The height of a round wall below the springing, in m.
        drum_thickness: The thickness of that wall in m, if it differs from the dome's.
        through: Three points of the user's own line of thrust, each as shares (along, across).
        name, material, unit_weight, strength, wind_breadth: As for all masonry: the name in the
            results, a named material, kN/m³, the allowed stress in MPa, and the breadth to the wind
            in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "dome"

    shape: Annotated[str, SHAPE] = "circular"
    springing_thickness: Annotated[float | None, SPRINGING] = None
    courses: Annotated[int, COURSES] = 12
    lunes: Annotated[int, LUNES] = 16
    rings: Annotated[bool, RINGS] = True
    oculus: Annotated[float, OCULUS] = 0.0
    lantern: Annotated[float, LANTERN] = 0.0
    drum: Annotated[float, DRUM] = 0.0
    drum_thickness: Annotated[float | None, DRUM_THICKNESS] = None


@behaviour_for(Dome)
class DomeBehaviour(ArchedBehaviour[Dome]):
    """Cuts a dome as an arch of unit depth, then gives each stone the breadth of its lune."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(first: Point, last: Point) -> list[Dome]:
            origin, span = springings(first, last)
            thickness = share_of(span, 0.05)
            return [
                Dome(
                    name="dome",
                    origin=origin,
                    span=span,
                    rise=span / 2,
                    thickness=thickness,
                    unit_weight=USUAL_WEIGHT,
                )
            ]

        return [Sketch("Dome", "Dome", "Drag from one springing to the other.", make, (10.0, 0.0))]

    def check(self) -> None:
        super().check()
        if self.part.lunes < 2:
            raise self.refusal("lunes", "Write 2 or more; 2 puts the whole dome in the section.")
        if (
            self.part.oculus
            and not self.part.span / 1000 <= self.part.oculus <= 0.9 * self.part.span
        ):
            raise self.refusal("oculus", "Write 0, or up to nine tenths of the span.")

    def uses(self, key: str) -> bool:
        return key != "depth" and (key != "drum_thickness" or self.part.drum > 0)

    @property
    def stilt(self) -> float:
        return self.part.drum

    def stone_count(self) -> int:
        return (
            2 * self.part.courses + bool(self.part.oculus) + 2 * DRUM_COURSES * bool(self.part.drum)
        )

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        height = float(work.cuts[cut, 0, 1]) - self.part.origin[1]
        if height < -1e-6:
            return "the drum" if height + self.part.drum > 1e-6 else "the foot of the drum"
        return (
            "the springing"
            if height < 1e-6
            else "the crown"
            if height > 0.9 * self.part.rise
            else "the haunch"
        )

    def cut_stones(self) -> Stonework:
        curve = self.intrados_curve()
        inner, rim = Curve.of(curve), 0.5
        if self.part.oculus:
            rim = float(plumb(inner, np.array([(self.part.span - self.part.oculus) / 2]))[1])
        half = np.linspace(0.0, rim, self.part.courses + 1)
        at_inner = np.concatenate([half, 1 - half[::-1][0 if self.part.oculus else 1 :]])
        outer, at_outer = extrados(curve, self.thickness_at, at_inner)
        if self.part.drum:
            # The drum is never thinner than the joint that stands on it.
            width = max(
                self.part.drum_thickness or 0.0,
                -float(outer.trace(at_outer[:1])[0, 0]),
                self.part.thickness,
            )
            inner, at_inner = self._on_drum(inner, at_inner, 0.0)
            outer, at_outer = self._on_drum(outer, at_outer, width)
        return self._as_lunes(
            cut_between(inner, outer, (at_inner, at_outer), np.array(self.part.origin), 1.0)
        )

    def _on_drum(self, curve: Curve, at: Floats, width: float) -> tuple[Curve, Floats]:
        """The curve continued down the drum on both sides, and its parameters at the joints.

        Each leg takes two more units of the parameter. It lies `width` outside the springing.
        """
        end = float(curve.grid[-1])
        leg = Curve.through(
            np.array([(-width, -self.part.drum), (-width, 0.0), curve.trace(at[:1])[0]])
        )

        def trace(u: Floats) -> Floats:
            points = curve.trace(np.clip(u, 0.0, end))
            points[u < 0] = leg.trace(u[u < 0] + 2)
            points[u > end] = leg.trace(end + 2 - u[u > end]) * (-1, 1) + (self.part.span, 0.0)
            return points

        beds = np.arange(DRUM_COURSES) / DRUM_COURSES - 2
        grid = np.concatenate([(-2, -1), curve.grid, (end + 1, end + 2)])
        return Curve(trace, grid), np.concatenate([beds, at, end - beds[::-1]])

    def _as_lunes(self, flat: Stonework) -> Stonework:
        """The stonework with each stone and joint as broad as the lune is at its radius.

        By Pappus's theorem, a stone's volume is the lune's angle times ∫ x dA, where x is the
        distance from the axis. Its centroid is (∫ x² dA, ∫ xy dA) / ∫ x dA.
        """
        angle, axis = 2 * math.pi / self.part.lunes, np.array([self.crown[0], self.part.origin[1]])
        stone, p = flat.corner_stone, flat.corners - axis
        following = np.arange(1, len(p) + 1)
        following[np.diff(stone, append=-1) != 0] = np.flatnonzero(np.diff(stone, prepend=-1))
        q = p[following]
        (x0, y0), (x1, y1), twice = p.T, q.T, cross(p, q)
        area, of_x = np.bincount(stone, twice) / 2, np.bincount(stone, twice * (x0 + x1)) / 6
        of_xx = np.bincount(stone, twice * (x0 * x0 + x0 * x1 + x1 * x1)) / 12
        of_xy = np.bincount(stone, twice * (x0 * (2 * y0 + y1) + x1 * (y0 + 2 * y1))) / 24

        count = len(area)
        crown = np.unique([(count - 1) // 2, count // 2])
        if (
            self.part.oculus
        ):  # the ring round the opening passes the thrust across, and weighs nothing
            of_x[crown], of_xx[crown], of_xy[crown] = 1.0, 0.0, flat.centroid[crown, 1] - axis[1]
        volume = angle * np.abs(of_x) * flat.volume / area
        volume[crown] *= not self.part.oculus
        burden = np.zeros(count)
        burden[crown] = 2 * self.part.lantern / self.part.lunes / len(crown)

        centroid = np.column_stack([of_xx, of_xy]) / of_x[:, None] + axis

        def broadened(flat_edges: Edges) -> Edges:
            # At the very crown a lune has no breadth, but there the cap acts as a whole.
            radii = np.maximum(
                np.abs(flat_edges.lines[..., 0] - axis[0]), self.part.thickness
            ).round(6)
            each = [Plan.of(np.array([0.0, 1.0]), angle * pair) for pair in radii]
            return flat_edges.but(
                plan=np.array([plan for plan, _ in each]), breadth=angle * radii.max(axis=1)
            )

        return replace(
            flat,
            volume=volume,
            centroid=centroid,
            joints=broadened(flat.joints),
            faces=broadened(flat.faces),
            back=None,
            burden=burden,
            bars=self._rings(flat, centroid, int(crown[0]) + (not self.part.oculus)),
            trim=self._trim(flat, int(crown[0])),
            lune=angle,
        )

    def _rings(self, flat: Stonework, centroid: Floats, count: int) -> tuple[Bar, ...]:
        """Struts between opposite stones, among the first `count` but not in the drum.

        A ring of compression C pushes each lune outwards with C times the lune's angle.
        """
        if not self.part.rings:
            return ()
        first, angle = DRUM_COURSES * bool(self.part.drum), 2 * math.pi / self.part.lunes
        stones = np.unique(np.linspace(first, count - 1, MOST_RINGS).round().astype(int))
        return tuple(
            Bar(centroid[[i, -1 - i]], pulls=False, area=angle * float(flat.volume[i]), ring=True)
            for i in stones.tolist()
        )

    def with_finer_stones(self, course: float) -> Dome:
        return replace_unchecked(self.part, courses=finer_count(self.part.courses, FINE_RING // 2))

    def _trim(self, work: Stonework, crown: int) -> tuple[Shape, ...]:
        """The drawing of the oculus and the lantern."""
        layers: list[Shape] = []
        if self.part.oculus:
            layers.append(Area("opening", work.corners[work.corner_stone == crown]))
        if self.part.lantern:
            half = max(self.part.oculus / 2 + self.part.thickness / 2, self.part.span / 16)
            y = work.cuts[crown, 1, 1]
            shape = np.array(
                [(-1, 0), (1, 0), (1, 1.6), (1.2, 1.6), (0, 2.7), (-1.2, 1.6), (-1, 1.6)]
            )
            layers.append(Segments("beyond", edges(shape * half + (self.crown[0], y))))
        return tuple(layers)

    def handles(self) -> Sequence[Handle[Dome]]:
        (x, y), (middle, top) = self.part.origin, self.crown

        def open_up(to: Point, grid: Grid) -> Dome:
            return replace(self.part, oculus=max(0.0, grid.snap(2 * (middle - to[0]))))

        def lengthen(to: Point, grid: Grid) -> Dome:
            return replace(
                self.part, drum=max(0.0, grid.snap(y - to[1])), drum_thickness=grid.snap(x - to[0])
            )

        width = self.part.drum_thickness or self.part.springing_thickness or self.part.thickness
        rim = (middle - self.part.oculus / 2, top + self.part.thickness)
        drum = f"{metres(self.part.drum)} high, {metres(width)} thick"
        return [
            *super().handles(),
            Handle("oculus", "Oculus", rim, metres(self.part.oculus), open_up, (-1.0, 0.0)),
            Handle("drum", "Drum", (x - width, y - self.part.drum), drum, lengthen),
        ]
