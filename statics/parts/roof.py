"""A pitched or lean-to roof, taken as a rigid body on two walls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Self

import numpy as np

from statics.base.drawing import Area, Layer, Segments
from statics.base.errors import ModelError
from statics.base.fields import Choice, Number, Pair
from statics.base.geometry import Floats, Point, cross, edges, segments
from statics.base.handles import Grid, Handle, end_handles, tidy
from statics.base.lazy import lazy
from statics.parts.part import Sketch, flipped, shifted
from statics.parts.roofing import Roofing

# The right wall's share of the sideways force.
SHARES = {"in proportion": None, "left wall": 0.0, "right wall": 1.0}

FORM = Choice("Form", "Two slopes, or one against a higher wall.", options=("pitched", "lean-to"))
ORIGIN = Pair("Origin", "Where its left end bears; of a lean-to, its lower end.", "m")
SPAN = Number("Span", "Between its bearings, on plan.", "m", least=1e-3)
PITCH = Number("Pitch", "Of its slopes.", "°", least=1.0, most=85.0)
STEP = Number("Step", "The right bearing above the left one.", "m")
RISES = Choice("Rises to the", "The side of the higher wall.", options=("right", "left"))
SIDEWAYS = Choice(
    "Sideways to",
    "The wind's sideways force is shared in proportion to its vertical ones, or all given to "
    "one wall.",
    options=tuple(SHARES),
)


@dataclass(frozen=True, kw_only=True)
class Roof(Roofing):
    """A roof that does not thrust: it hands the walls its weight, its snow and its wind."""

    kind: ClassVar[str] = "roof"

    form: Annotated[str, FORM] = "pitched"
    origin: Annotated[Point, ORIGIN]
    span: Annotated[float, SPAN]
    pitch: Annotated[float, PITCH]
    step: Annotated[float, STEP] = 0.0
    rises: Annotated[str, RISES] = "right"
    sideways: Annotated[str, SIDEWAYS] = "in proportion"

    @classmethod
    def _sketches(cls) -> list[Sketch]:
        def pitched(first: Point, last: Point) -> list[Roof]:
            usual = cls(name="roof", origin=first, span=1.0, pitch=50.0, bay=6.0)
            return [usual._anchored(sorted((first, last)))]

        def lean_to(first: Point, last: Point) -> list[Roof]:
            usual = cls(name="lean-to", form="lean-to", origin=first, span=1.0, pitch=30.0, bay=6.0)
            return [usual._anchored(sorted((first, last)))]

        return [
            Sketch("Roof", "Pitched roof", "Drag from wall top to wall top.", pitched, (8.0, 0.0)),
            Sketch(
                "Roof", "Lean-to roof", "Drag from its eave up to the wall.", lean_to, (5.0, 3.0)
            ),
        ]

    def _check(self) -> None:
        if self.form == "pitched" and abs(self.step) >= 0.98 * self.span * self._gradient:
            raise ModelError(
                "step leaves it one slope. Steepen it, or make it a lean-to.", ("step",)
            )

    def _uses(self, key: str) -> bool:
        return {"step": "pitched", "rises": "lean-to"}.get(key, self.form) == self.form

    @property
    def _gradient(self) -> float:
        return math.tan(math.radians(self.pitch))

    def _anchors(self) -> tuple[Point, ...]:
        if self.form == "pitched":
            return self.origin, shifted(self.origin, (self.span, self.step))
        run = self.span if self.rises == "right" else -self.span
        return tuple(sorted((self.origin, shifted(self.origin, (run, self.span * self._gradient)))))

    def _anchored(self, anchors: Sequence[Point]) -> Self:
        left, right = anchors
        span, step = tidy(right[0] - left[0]), tidy(right[1] - left[1])
        if self.form == "pitched":
            return replace(self, origin=left, span=span, step=step)
        pitch = round(math.degrees(math.atan2(abs(step), span)), 6)
        origin, rises = (left, "right") if step > 0 else (right, "left")
        return replace(self, origin=origin, span=span, pitch=pitch, rises=rises)

    def _moved(self, by: Point) -> Self:
        return self._as_is(origin=shifted(self.origin, by))

    def _mirrored(self, axis: float) -> Self:
        swapped = {"left wall": "right wall", "right wall": "left wall"}
        image = self._anchored([flipped(end, axis) for end in self._anchors()[::-1]])
        return replace(image, pitch=self.pitch, sideways=swapped.get(self.sideways, self.sideways))

    @lazy
    def _profile(self) -> Floats:
        left, right = self._anchors()
        if self.form == "lean-to":
            return np.array([left, right])
        run = (self.span + self.step / self._gradient) / 2
        return np.array([left, (left[0] + run, left[1] + run * self._gradient), right])

    def _slopes(self) -> Floats:
        return segments(self._profile[:-1], self._profile[1:])

    def _handed(self, loads: Floats, share: float | None = None) -> Floats:
        (x0, y0), (x1, y1) = self._anchors()
        moment = float(cross(self._slopes().mean(axis=1) - (x0, y0), loads).sum())
        sideways, upwards = loads.sum(axis=0).tolist()

        def with_share(share: float) -> Floats:
            right = (moment + (y1 - y0) * share * sideways) / (x1 - x0)
            return np.array([((1 - share) * sideways, upwards - right), (share * sideways, right)])

        share = share if (fixed := SHARES[self.sideways]) is None else fixed
        if share is None:
            left, right = with_share(0.5)[:, 1].tolist()
            # A bearing that is lifted has no grip, so the other takes it all.
            share = right / (left + right) if left * right > 0 else float(right < left)
        return with_share(share)

    def _lines(self) -> Floats:
        return edges(self._body())

    def _body(self) -> Floats:
        profile = self._profile
        if self.form == "pitched":
            return profile
        return np.vstack([profile, (profile[profile[:, 1].argmax(), 0], self.origin[1])])

    def _layers(self, present: bool = True) -> list[Layer]:
        return self._timbers if present else [Segments("beyond", self._lines())]

    @lazy
    def _timbers(self) -> list[Layer]:
        body = self._body()
        # A king post and its struts, only to make it read as a roof.
        top, feet = body[body[:, 1].argmax()], np.delete(body, body[:, 1].argmax(), axis=0)
        foot = np.array([top[0], np.interp(top[0], *feet[feet[:, 0].argsort()].T)])
        slopes = self._slopes()
        timbers = segments(foot, np.vstack([top, slopes.mean(axis=1)]))
        return [Area("loft", body), Segments("timber", timbers), Segments("rafter", slopes)]

    def _handles(self) -> Sequence[Handle["Roof"]]:
        profile = self._profile
        x, y = profile[1] if self.form == "pitched" else profile.mean(axis=0)

        def steepen(to: Point, grid: Grid) -> "Roof":
            pitch = math.atan2(to[1] - self.origin[1], abs(x - self.origin[0]))
            return replace(self, pitch=grid.snap(math.degrees(pitch), 1.0))

        pitch = Handle("pitch", "Pitch", (x, y), f"{self.pitch:.4g}°", steepen, (0.0, 1.0))
        return [pitch, *end_handles(self._anchors(), self._anchored)]
