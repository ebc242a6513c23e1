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
from statics.mechanics.vaults.loading import Loading
from statics.mechanics.vaults.shell import Shell
from statics.mechanics.vaults.web import Web
from statics.parts import intrados
from statics.parts.arch import SPRINGING
from statics.parts.arched import Arched, ArchedBehaviour, share_of, springings
from statics.parts.part import FINE_RING, USUAL_WEIGHT, finer_count
from statics.parts.roles import Sketch
from statics.parts.stonework import Bar, Edges, Stonework, following_corners
from statics.parts.voussoirs import Curve, cut_between, extrados, plumb

SHAPE = Choice("Shape", "The curve of the intrados.", options=tuple(intrados.CURVES))
COURSES = Count(
    "Courses", "The number of rings of stone from the springing to the crown.", most=2000
)
LUNES = Count("Lunes", "The dome is cut into this many lunes. The section carries two of them.")
OCULUS = Number("Oculus", "The diameter of the opening at the crown.", "m", least=0.0)
LANTERN = Number("Lantern", "The whole weight that stands on the crown.", "kN", least=0.0)
DRUM = Number(
    "Drum height", "The height of the drum, a round wall below the springing.", "m", least=0.0
)
DRUM_THICKNESS = Number(
    "Drum thickness", "The thickness of the drum's wall.", "m", blank="the dome's", least=1e-4
)

RINGS = Switch(
    "Lunes press", "Whether the lunes may press on one another, in rings. They never pull."
)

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
        part = self.part
        super().check()
        if part.lunes < 2:
            raise self.refusal("lunes", "Write 2 or more; 2 puts the whole dome in the section.")
        if part.oculus and not part.span / 1000 <= part.oculus <= 0.9 * part.span:
            raise self.refusal("oculus", "Write 0, or up to nine tenths of the span.")

    def uses(self, key: str) -> bool:
        if key == "drum_thickness":
            return self.part.drum > 0
        return key != "depth"

    @property
    def stilt(self) -> float:
        return self.part.drum

    @property
    def springing_thickness(self) -> float | None:
        return self.part.springing_thickness

    @property
    def _drum_courses(self) -> int:
        return DRUM_COURSES if self.part.drum else 0

    def stone_count(self) -> int:
        part = self.part
        count = 2 * (part.courses + self._drum_courses)
        # The ring round an oculus is one more stone.
        return count + 1 if part.oculus else count

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        part = self.part
        height = float(work.cuts[cut, 0, 1]) - part.origin[1]
        if height < -1e-6:
            return "the drum" if height + part.drum > 1e-6 else "the foot of the drum"
        if height < 1e-6:
            return "the springing"
        return "the crown" if height > 0.9 * part.rise else "the haunch"

    def cut_stones(self) -> Stonework:
        part = self.part
        curve = self.intrados_curve()
        inner = Curve.of(curve)
        rim = 0.5  # the share of the intrados at which the left lune ends
        if part.oculus:
            rim = float(plumb(inner, np.array([(part.span - part.oculus) / 2]))[1])
        half = np.linspace(0.0, rim, part.courses + 1)
        other_half = 1 - half[::-1]
        # Without an oculus, the two halves share the joint at the crown.
        at_inner = np.concatenate([half, other_half if part.oculus else other_half[1:]])
        outer, at_outer = extrados(curve, self.thickness_at, at_inner)
        if part.drum:
            # The drum is never thinner than the joint that stands on it.
            width = max(
                part.drum_thickness or 0.0, -float(outer.trace(at_outer[:1])[0, 0]), part.thickness
            )
            inner, at_inner = self._on_drum(inner, at_inner, 0.0)
            outer, at_outer = self._on_drum(outer, at_outer, width)
        flat = cut_between(inner, outer, (at_inner, at_outer), np.array(part.origin), 1.0)
        return self._as_lunes(flat)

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
        part = self.part
        angle = 2 * math.pi / part.lunes
        axis = np.array([self.crown[0], part.origin[1]])
        area, of_x, of_xx, of_xy = _area_moments(flat, axis)

        count = len(area)
        crown = np.arange((count - 1) // 2, count // 2 + 1)
        volume = angle * np.abs(of_x) * flat.volume / area
        if part.oculus:
            # The ring round the opening passes the thrust across, and weighs nothing.
            volume[crown] = 0.0
            of_x[crown] = 1.0
            of_xx[crown] = 0.0
            of_xy[crown] = flat.centroid[crown, 1] - axis[1]
        stones_in_lune = int(crown[0]) if part.oculus else int(crown[0]) + 1
        burden = np.zeros(count)
        burden[crown] = 2 * part.lantern / part.lunes / len(crown)

        centroid = np.column_stack([of_xx, of_xy]) / of_x[:, None] + axis

        def broadened(flat_edges: Edges) -> Edges:
            # At the very crown a lune has no breadth, but there the cap acts as a whole.
            radii = np.abs(flat_edges.lines[..., 0] - axis[0])
            radii = np.maximum(radii, part.thickness).round(6)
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
            bars=self._rings(flat, centroid, stones_in_lune),
            trim=self._trim(flat, int(crown[0])),
            lune=angle,
        )

    def _rings(self, flat: Stonework, centroid: Floats, count: int) -> tuple[Bar, ...]:
        """Struts between opposite stones, among the first `count` but not in the drum.

        A ring of compression C pushes each lune outwards with C times the lune's angle.
        """
        if not self.part.rings:
            return ()
        angle = 2 * math.pi / self.part.lunes
        spaced = np.linspace(self._drum_courses, count - 1, MOST_RINGS).round().astype(int)
        return tuple(
            Bar(centroid[[i, -1 - i]], pulls=False, area=angle * float(flat.volume[i]), ring=True)
            for i in dict.fromkeys(spaced.tolist())
        )

    @property
    def has_web(self) -> bool:
        return True

    def web(self) -> Web:
        part = self.part
        profile = self.web_profile
        middle = profile.face(0.0)[:, 0]
        reach = float(middle.max())
        eye = (
            float(np.interp(part.oculus / 2, profile.soffit[:, 0], middle)) if part.oculus else 0.0
        )
        shell = Shell(form="dome", profile=profile, reach=(reach, reach), eye=eye)
        return Web(shell, Loading(unit_weight=self.unit_weight() or 0.0, crown=part.lantern))

    def with_finer_stones(self, course: float) -> Dome:
        return replace_unchecked(self.part, courses=finer_count(self.part.courses, FINE_RING // 2))

    def _trim(self, work: Stonework, crown: int) -> tuple[Shape, ...]:
        """The drawing of the oculus and the lantern."""
        part = self.part
        layers: list[Shape] = []
        if part.oculus:
            layers.append(Area("opening", work.corners[work.corner_stone == crown]))
        if part.lantern:
            half = max(part.oculus / 2 + part.thickness / 2, part.span / 16)
            y = work.cuts[crown, 1, 1]
            shape = np.array(
                [(-1, 0), (1, 0), (1, 1.6), (1.2, 1.6), (0, 2.7), (-1.2, 1.6), (-1, 1.6)]
            )
            layers.append(Segments("beyond", edges(shape * half + (self.crown[0], y))))
        return tuple(layers)

    def handles(self) -> Sequence[Handle[Dome]]:
        part = self.part
        x, y = part.origin
        middle, top = self.crown

        def open_up(to: Point, grid: Grid) -> Dome:
            return replace(part, oculus=max(0.0, grid.snap(2 * (middle - to[0]))))

        def lengthen(to: Point, grid: Grid) -> Dome:
            return replace(
                part, drum=max(0.0, grid.snap(y - to[1])), drum_thickness=grid.snap(x - to[0])
            )

        width = part.drum_thickness or part.springing_thickness or part.thickness
        rim = (middle - part.oculus / 2, top + part.thickness)
        drum = f"{metres(part.drum)} high, {metres(width)} thick"
        return [
            *super().handles(),
            Handle("oculus", "Oculus", rim, metres(part.oculus), open_up, (-1.0, 0.0)),
            Handle("drum", "Drum", (x - width, y - part.drum), drum, lengthen),
        ]


def _area_moments(work: Stonework, origin: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each stone's ∫ dA, ∫ x dA, ∫ x² dA and ∫ xy dA about an origin, by Green's theorem."""
    stone = work.corner_stone
    starts = work.corners - origin
    ends = starts[following_corners(stone)]
    (x0, y0), (x1, y1) = starts.T, ends.T
    twice_area = cross(starts, ends)
    return (
        np.bincount(stone, twice_area) / 2,
        np.bincount(stone, twice_area * (x0 + x1)) / 6,
        np.bincount(stone, twice_area * (x0 * x0 + x0 * x1 + x1 * x1)) / 12,
        np.bincount(stone, twice_area * (x0 * (2 * y0 + y1) + x1 * (y0 + 2 * y1))) / 24,
    )
