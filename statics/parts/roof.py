"""A pitched or lean-to roof, taken as a rigid body on two walls."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Area, Layer, Segments
from statics.base.errors import ModelError
from statics.base.fields import Choice, Number, Pair
from statics.base.geometry import Floats, Point, cross, edges, segments
from statics.base.handles import Grid, Handle, end_handles, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for, replace_unchecked
from statics.mechanics.combinations import ROOF
from statics.mechanics.weather import Weather
from statics.parts.part import flipped, shifted
from statics.parts.roles import Sketch, editing_of
from statics.parts.roofing import Roofing, RoofingBehaviour

# The right wall's share of the sideways force.
SHARES = {"in proportion": None, "left wall": 0.0, "right wall": 1.0}

FORM = Choice(
    "Form",
    "A roof has two slopes, or one that leans against a higher wall.",
    options=("pitched", "lean-to"),
)
ORIGIN = Pair("Origin", "The point where its left end bears or, for a lean-to, its lower end.", "m")
SPAN = Number("Span", "The distance between its bearings, on plan.", "m", least=1e-3)
PITCH = Number("Pitch", "The angle of its slopes from the level.", "°", least=1.0, most=85.0)
STEP = Number("Step", "The height of the right bearing above the left one.", "m")
RISES = Choice("Rises to the", "The side of the higher wall.", options=("right", "left"))
SIDEWAYS = Choice(
    "Sideways to",
    "The wind's sideways force is shared in proportion to its vertical ones, or all given to "
    "one wall.",
    options=tuple(SHARES),
)


@dataclass(frozen=True, kw_only=True)
class Roof(Roofing):
    """A roof that does not thrust: it hands the walls its weight, its snow and its wind.

    Attributes:
        form: "pitched" or "lean-to".
        origin: Where its left end bears, or the lower end of a lean-to, in m.
        span: The distance between its bearings, on plan, in m.
        pitch: The angle of its slopes, in degrees.
        step: The height of a pitched roof's right bearing above its left one, in m.
        rises: The side of a lean-to's higher wall, "left" or "right".
        sideways: What takes the wind's sideways force: "left wall", "right wall", or both "in
            proportion" to their vertical forces.
        bay: The length of roof that this section carries, in m.
        name, covering, weight: As for all roofs: the name in the results, a named covering, and a
            weight in kN/m² of slope to use in place of the covering's.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "roof"
    pushes: ClassVar[bool] = True

    form: Annotated[str, FORM] = "pitched"
    origin: Annotated[Point, ORIGIN]
    span: Annotated[float, SPAN]
    pitch: Annotated[float, PITCH]
    step: Annotated[float, STEP] = 0.0
    rises: Annotated[str, RISES] = "right"
    sideways: Annotated[str, SIDEWAYS] = "in proportion"


@behaviour_for(Roof)
class RoofBehaviour(RoofingBehaviour[Roof]):
    """Shares a rigid roof's loads between its two walls, and draws and edits it."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def pitched(first: Point, last: Point) -> list[Roof]:
            usual = Roof(name="roof", origin=first, span=1.0, pitch=50.0, bay=6.0)
            return [editing_of(usual).with_anchors(sorted((first, last)))]

        def lean_to(first: Point, last: Point) -> list[Roof]:
            usual = Roof(
                name="lean-to", form="lean-to", origin=first, span=1.0, pitch=30.0, bay=6.0
            )
            return [editing_of(usual).with_anchors(sorted((first, last)))]

        return [
            Sketch("Roof", "Pitched roof", "Drag from wall top to wall top.", pitched, (8.0, 0.0)),
            Sketch(
                "Roof", "Lean-to roof", "Drag from its eave up to the wall.", lean_to, (5.0, 3.0)
            ),
        ]

    def check(self) -> None:
        part = self.part
        if part.form == "pitched" and abs(part.step) >= 0.98 * part.span * self._gradient:
            mend = "Steepen it, or make it a lean-to."
            raise ModelError(f"step leaves it one slope. {mend}", ("step",))

    def uses(self, key: str) -> bool:
        if key == "step":
            return self.part.form == "pitched"
        if key == "rises":
            return self.part.form == "lean-to"
        return True

    @property
    def _gradient(self) -> float:
        return math.tan(math.radians(self.part.pitch))

    def anchors(self) -> tuple[Point, ...]:
        part = self.part
        if part.form == "pitched":
            return part.origin, shifted(part.origin, (part.span, part.step))
        run = part.span if part.rises == "right" else -part.span
        top = shifted(part.origin, (run, part.span * self._gradient))
        return tuple(sorted((part.origin, top)))

    def with_anchors(self, anchors: Sequence[Point]) -> Roof:
        part = self.part
        left, right = anchors
        span, step = tidy(right[0] - left[0]), tidy(right[1] - left[1])
        if part.form == "pitched":
            return replace(part, origin=left, span=span, step=step)
        pitch = round(math.degrees(math.atan2(abs(step), span)), 6)
        origin, rises = (left, "right") if step > 0 else (right, "left")
        return replace(part, origin=origin, span=span, pitch=pitch, rises=rises)

    def moved(self, by: Point) -> Roof:
        return replace_unchecked(self.part, origin=shifted(self.part.origin, by))

    def mirrored(self, axis: float) -> Roof:
        part = self.part
        swapped = {"left wall": "right wall", "right wall": "left wall"}
        image = self.with_anchors([flipped(end, axis) for end in self.anchors()[::-1]])
        return replace(image, pitch=part.pitch, sideways=swapped.get(part.sideways, part.sideways))

    @lazy
    def _profile(self) -> Floats:
        """The corners of the roof's surface, from left to right."""
        part = self.part
        left, right = self.anchors()
        if part.form == "lean-to":
            return np.array([left, right])
        run = (part.span + part.step / self._gradient) / 2
        return np.array([left, (left[0] + run, left[1] + run * self._gradient), right])

    def slopes(self) -> Floats:
        return segments(self._profile[:-1], self._profile[1:])

    @functools.lru_cache(maxsize=64)  # noqa: B019  # bounded, and keyed by value
    def case_bearings(self, case: str, weather: Weather) -> Floats:
        return self._handed_down(self.slope_loads(case, weather))

    def tilt_bearings(self, weather: Weather) -> Floats:
        return self._handed_down(-self.slope_loads(ROOF, weather)[:, ::-1], 0.5)

    def _handed_down(self, loads: Floats, share: float | None = None) -> Floats:
        """The force on the masonry at each anchor, from one at the middle of each slope.

        `share` is the right wall's part of a sideways force, where the roof leaves that open.
        """
        (x0, y0), (x1, y1) = self.anchors()
        moment = float(cross(self.slopes().mean(axis=1) - (x0, y0), loads).sum())
        sideways, upwards = loads.sum(axis=0).tolist()

        def with_share(share: float) -> Floats:
            right = (moment + (y1 - y0) * share * sideways) / (x1 - x0)
            return np.array([((1 - share) * sideways, upwards - right), (share * sideways, right)])

        if (chosen := SHARES[self.part.sideways]) is not None:
            share = chosen
        if share is None:
            left, right = with_share(0.5)[:, 1].tolist()
            # A bearing that is lifted has no grip, so the other takes it all.
            all_or_none = 1.0 if right < left else 0.0
            share = right / (left + right) if left * right > 0 else all_or_none
        return with_share(share)

    def pick_lines(self) -> Floats:
        return edges(self._body())

    def _body(self) -> Floats:
        """The outline of the loft, which is a triangle."""
        profile = self._profile
        if self.part.form == "pitched":
            return profile
        return np.vstack([profile, (profile[profile[:, 1].argmax(), 0], self.part.origin[1])])

    def layers(self, present: bool = True) -> list[Layer]:
        return self._timbers if present else [Segments("beyond", self.pick_lines())]

    @lazy
    def _timbers(self) -> list[Layer]:
        body = self._body()
        # A king post and its struts, only to make it read as a roof.
        highest = body[:, 1].argmax()
        top = body[highest]
        feet = np.delete(body, highest, axis=0)
        foot = np.array([top[0], np.interp(top[0], *feet[feet[:, 0].argsort()].T)])
        slopes = self.slopes()
        timbers = segments(foot, np.vstack([top, slopes.mean(axis=1)]))
        return [Area("loft", body), Segments("timber", timbers), Segments("rafter", slopes)]

    def handles(self) -> Sequence[Handle[Roof]]:
        part = self.part
        profile = self._profile
        x, y = profile[1] if part.form == "pitched" else profile.mean(axis=0)

        def steepen(to: Point, grid: Grid) -> Roof:
            pitch = math.atan2(to[1] - part.origin[1], abs(x - part.origin[0]))
            return replace(part, pitch=grid.snap(math.degrees(pitch), 1.0))

        pitch = Handle("pitch", "Pitch", (x, y), f"{part.pitch:.4g}°", steepen, (0.0, 1.0))
        return [pitch, *end_handles(self.anchors(), self.with_anchors)]
