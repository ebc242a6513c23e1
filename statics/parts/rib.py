"""An arch rib of timber or iron, which bends: with two hinges or three, and perhaps a tie."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Layer, Marks, Polyline, Segments
from statics.base.errors import ModelError
from statics.base.fields import Choice, Count, Number, Pair
from statics.base.geometry import Floats, Ints, Point, length, pair, segments
from statics.base.handles import Grid, Handle, end_handles, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import figure, metres
from statics.mechanics.frames.bending import Bending, bend, depth_needed
from statics.mechanics.materials import KG_PER_CM2
from statics.mechanics.weather import Weather
from statics.parts import intrados
from statics.parts.arched import springings
from statics.parts.framed import Findings, Framed, FramedBehaviour, Outcome
from statics.parts.part import flipped, shifted
from statics.parts.roles import Sketch

# The number of straight pieces that stand for the curve.
PIECES = 180

SHAPE = Choice("Shape", "The curve of its axis.", options=tuple(intrados.CURVES))
HINGES = Choice(
    "Hinges", "Two hinges are at its feet. A third is at its crown.", options=("two", "three")
)
TIE = Choice("Tie", "A tied rib stands on a pin and a roller.", options=("none", "level", "raised"))
CAMBER = Number(
    "Tie's rise", "The height by which a raised tie rises in the middle.", "m", least=0.0
)
HANGERS = Count("Hangers", "The number of evenly spaced hangers that carry the tie.", most=30)
WIDTH = Number("Width", "The width of the rib's cross-section.", "m", least=1e-3)
SECTION = Number(
    "Depth",
    "The depth of the rib's cross-section. If it is given, the stress is checked.",
    "m",
    blank="as needed",
    least=1e-3,
)
STRENGTH = Number(
    "Allowed stress", "Timber may take about 12 MPa, and iron about 70 MPa.", "MPa", least=1e-3
)


@dataclass(frozen=True, kw_only=True)
class Rib(Framed):
    """An arch rib of timber or iron that carries a roof, and can bend.

    Attributes:
        shape: The curve of its axis: any shape of an Arch but "flat".
        origin: The left hinge, in m.
        span: The distance between its feet, in m.
        rise: The height of its axis at the crown, in m.
        hinges: "two", at the feet, or "three", with one at the crown.
        tie: "none", "level" or "raised".
        camber: The rise of a raised tie, in m.
        hangers: The number of evenly spaced hangers that carry the tie.
        width: The width of its section, in m.
        section: The depth of its section in m, or None to find the depth that it needs.
        strength: The allowed stress, in MPa.
        bay: The length of roof that it carries, in m.
        name, covering, weight: As for all roofs: the name in the results, a named covering, and a
            weight in kN/m² of slope to use in place of the covering's.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "rib"
    pushes: ClassVar[bool] = True

    shape: Annotated[str, SHAPE] = "circular"
    origin: Annotated[Point, Pair("Origin", "The place of its left hinge.", "m")] = (0.0, 0.0)
    span: Annotated[float, Number("Span", "The distance between its feet.", "m", least=1e-2)]
    rise: Annotated[float, Number("Rise", "The height of its axis at the crown.", "m", least=1e-3)]
    hinges: Annotated[str, HINGES] = "two"
    tie: Annotated[str, TIE] = "none"
    camber: Annotated[float, CAMBER] = 0.0
    hangers: Annotated[int, HANGERS] = 3
    width: Annotated[float, WIDTH] = 0.2
    section: Annotated[float | None, SECTION] = None
    strength: Annotated[float, STRENGTH] = round(120 * KG_PER_CM2, 3)


@behaviour_for(Rib)
class RibBehaviour(FramedBehaviour[Rib]):
    """Solves a rib as a chain of short straight pieces, and draws and edits it."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(hinges: str, tie: str, first: Point, last: Point) -> list[Rib]:
            origin, span = springings(first, last)
            return [
                Rib(
                    name="rib",
                    origin=origin,
                    span=span,
                    rise=round(span / 4, 4),
                    hinges=hinges,
                    tie=tie,
                    bay=3.0,
                    covering="metal",
                )
            ]

        kinds = (
            ("Two-hinged rib", "two", "none"),
            ("Three-hinged rib", "three", "none"),
            ("Tied rib", "two", "level"),
        )
        hint = "Drag from one foot to the other."
        return [
            Sketch("Roof", label, hint, functools.partial(make, hinges, tie), (12.0, 0.0))
            for label, hinges, tie in kinds
        ]

    def check(self) -> None:
        part = self.part
        most = 0.5 if part.shape == "circular" else 3.0
        if not 0.02 <= part.rise / part.span <= most * (1 + 1e-9):
            raise ModelError(f"rise must be from 1/50 to {most:g} of the span.", ("rise",))
        if part.tie == "raised" and part.camber > 0.9 * part.rise:
            raise ModelError("camber lifts the tie to the rib. Lower it.", ("camber",))

    def uses(self, key: str) -> bool:
        if key == "camber":
            return self.part.tie == "raised"
        if key == "hangers":
            return self._is_tied
        return True

    def edited(self, key: str, value: object) -> Rib:
        changed = super().edited(key, value)
        if (key, value) == ("tie", "raised") and not changed.camber:
            return replace(changed, camber=tidy(self.part.rise / 4))
        return changed

    @property
    def _is_tied(self) -> bool:
        return self.part.tie != "none"

    @lazy
    def nodes(self) -> Floats:
        part = self.part
        curve = intrados.CURVES[part.shape](part.span, part.rise, 0.0)
        return curve.trace(np.linspace(0.0, 1.0, PIECES + 1))[0] + part.origin

    @lazy
    def _tie(self) -> tuple[Ints, Floats]:
        """The rib's nodes that hold the tie, feet included, and the tie's corners under them."""
        part = self.part
        x = self.nodes[:, 0] - part.origin[0]
        hangers = part.hangers if self._is_tied else 0
        wanted = np.linspace(0.0, part.span, hangers + 2)[1:-1]
        hung = np.unique([0, PIECES, *np.abs(x[:, None] - wanted).argmin(axis=0)])
        camber = part.camber if part.tie == "raised" else 0.0
        lift = 4 * x[hung] * (part.span - x[hung]) / part.span**2 * camber
        return hung, pair(self.nodes[hung, 0], part.origin[1] + lift)

    @lazy
    def _gradients(self) -> Floats:
        """The slope dy/dx of each length of the tie."""
        run = np.diff(self._tie[1], axis=0)
        return np.asarray(run[:, 1] / run[:, 0])

    def _bend(self, loads: Floats) -> Bending:
        """The thrust, moments and axial forces under these loads on the nodes."""
        # The forces that a unit of thrust, or of pull in the tie, puts on the nodes.
        closing = np.zeros_like(loads)
        closing[self._tie[0], 1] = np.diff(self._gradients, prepend=0.0, append=0.0)
        closing[[0, -1], 0] = 1.0, -1.0
        crown_hinge = PIECES // 2 if self.part.hinges == "three" else None
        return bend(self.nodes, loads, closing, crown_hinge, self._is_tied)

    def slopes(self) -> Floats:
        return segments(self.nodes[:-1], self.nodes[1:])

    def node_loads(self, case: str, weather: Weather) -> Floats:
        halves = np.pad(self.slope_loads(case, weather) / 2, ((1, 1), (0, 0)))
        return np.asarray(halves[:-1] + halves[1:])

    def passed_down(self, loads: Floats) -> Floats:
        return -self._bend(loads).reactions

    def outcome(self, loads: Floats) -> Outcome:
        part = self.part
        found = self._bend(loads)
        depth = depth_needed(found.moment, found.axial, part.width, part.strength)
        section = part.section
        tied = self._is_tied

        def needs() -> str:
            return f"needs a section {metres(math.ceil(depth * 1000) / 1000)} deep"

        def words() -> str:
            acts = "pulls its tie with" if tied else "thrusts with"
            moment = figure(float(np.abs(found.moment).max()), "kN·m")
            return f"{acts} {figure(found.thrust, 'kN')}, bends by up to {moment} and {needs()}"

        sound = Outcome(loads, bending=found, words=words, effort=depth)
        if section is not None and depth > section:
            return replace(sound, fault=lambda: f"{needs()}, and has {metres(section)}")
        if tied and found.thrust < -1e-9:
            return replace(sound, fault=lambda: "would have its tie push")
        return sound

    def findings(self, outcomes: Mapping[str, Outcome], weather: Weather) -> Findings:
        rows = [
            (
                name,
                bent.thrust,
                float(bent.moment.min()),
                float(bent.moment.max()),
                float(bent.axial.min()),
                each.effort,
            )
            for name, each in outcomes.items()
            if (bent := each.bending)
        ]
        thrust = max((row[1] for row in rows), default=0.0)
        figures = {
            "greatest_thrust": (thrust, "kN"),
            "depth_needed": (max((row[-1] for row in rows), default=0.0), "m"),
        }
        if self._is_tied:
            secants = length(pair(self._gradients, np.ones_like(self._gradients)))
            figures["tie_force"] = thrust * float(secants.max()), "kN"
            figures["hanger_force"] = thrust * float(-np.diff(self._gradients).min()) + 0.0, "kN"
        columns = (
            ("Combination", ""),
            ("Thrust", "kN"),
            ("Least moment", "kN·m"),
            ("Greatest moment", "kN·m"),
            ("Least axial force", "kN"),
            ("Depth needed", "m"),
        )
        return Findings(figures, columns, rows)

    def anchors(self) -> tuple[Point, ...]:
        return self.part.origin, shifted(self.part.origin, (self.part.span, 0.0))

    def with_anchors(self, anchors: Sequence[Point]) -> Rib:
        (left, y), (right, other) = anchors
        y = other if y == self.part.origin[1] else y  # both ends go with the one that moved
        return replace(self.part, origin=(left, y), span=tidy(right - left))

    def moved(self, by: Point) -> Rib:
        return replace_unchecked(self.part, origin=shifted(self.part.origin, by))

    def mirrored(self, axis: float) -> Rib:
        return replace_unchecked(self.part, origin=flipped(self.anchors()[1], axis))

    def pick_lines(self) -> Floats:
        return segments(self.nodes[:-6:6], self.nodes[6::6])

    def layers(self, present: bool = True) -> list[Layer]:
        if not present:
            return [Polyline("beyond", self.nodes[::6])]
        hinges = [0, -1, PIECES // 2] if self.part.hinges == "three" else [0, -1]
        layers: list[Layer] = [Polyline("rib", self.nodes[::3]), Marks("node", self.nodes[hinges])]
        if self._is_tied:
            hung, corners = self._tie
            layers.append(Polyline("tension", corners))
            layers.append(Segments("timber", segments(corners, self.nodes[hung])))
        return layers

    def handles(self) -> Sequence[Handle[Rib]]:
        part = self.part
        x, y = part.origin
        middle = x + part.span / 2

        def upright(key: str, label: str, height: float) -> Handle[Rib]:
            def move(to: Point, grid: Grid) -> Rib:
                return self.edited(key, grid.snap(to[1] - y))

            return Handle(key, label, (middle, y + height), metres(height), move, (0.0, 1.0))

        handles = [upright("rise", "Rise", part.rise)]
        if part.tie == "raised":
            handles.append(upright("camber", "Tie's rise", part.camber))
        return [*handles, *end_handles(self.anchors(), self.with_anchors)]
