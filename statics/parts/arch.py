"""An arch: a ring of voussoirs, with solid backing over its haunches if wanted."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Polyline
from statics.base.errors import ModelError
from statics.base.fields import Choice, Count, Number
from statics.base.geometry import Floats, Point, cross, length, segments
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import metres
from statics.parts import intrados
from statics.parts.abilities import Reshapeable
from statics.parts.arched import Arched, ArchedBehaviour, share_of, springings
from statics.parts.part import FINE_RING, USUAL_WEIGHT, finer_count
from statics.parts.roles import Sketch
from statics.parts.stonework import Edges, Stonework
from statics.parts.voussoirs import cut_ring

SHAPE = Choice("Shape", "The curve of the intrados.", options=(*intrados.CURVES, "flat"))
STEP = Number(
    "Step", "The height of the right springing above the left one, in a rampant arch.", "m"
)
SPRINGING = Number(
    "At springing", "The thickness at both springings.", "m", blank="the same", least=1e-4
)
SKEW = Number(
    "Skew", "The angle by which the end joints of a flat arch lean.", "°", least=0.0, most=60.0
)
JOINTS = Choice(
    "Joints",
    "The direction of the joints that cut the ring into voussoirs.",
    options=("radial", "vertical"),
)
BACKING = Number(
    "Backing",
    "Solid masonry fills the haunches to this height above each springing. It carries thrust.",
    "m",
    blank="none",
    least=1e-4,
)
BACKING_WIDTH = Number(
    "Backing width",
    "The backing reaches this far outwards from each springing.",
    "m",
    blank="the ring's",
    least=1e-4,
)


@dataclass(frozen=True, kw_only=True)
class Arch(Arched):
    """A ring of voussoirs between two springings.

    Attributes:
        shape: "circular", "pointed", "parabolic", "catenary", "elliptical", "basket-handle" or
            "flat".
        origin: The left springing of the intrados, in m.
        span: The clear distance between the springings, on plan, in m.
        rise: The height of the crown of the intrados above the springing line, in m.
        step: The height of the right springing above the left one, in m.
        thickness: The thickness of the ring at the crown, in m.
        springing_thickness: The thickness at the springings in m, if it differs.
        voussoirs: The number of stones.
        joints: "radial" or "vertical".
        skew: The lean of a flat arch's end joints, in degrees.
        backing: The height of solid masonry over the haunches above each springing, in m.
        backing_width: The width of the backing from each springing outwards, in m.
        through: Three points of the user's own line of thrust, each as shares (along, across).
        name, depth, material, unit_weight, strength, wind_breadth: As for all masonry: the name in
            the results, the size out of the plane in m, a named material, kN/m³, the allowed stress
            in MPa, and the breadth to the wind in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "arch"

    shape: Annotated[str, SHAPE] = "circular"
    springing_thickness: Annotated[float | None, SPRINGING] = None
    step: Annotated[float, STEP] = 0.0
    voussoirs: Annotated[int, Count("Voussoirs", "The number of stones in the ring.")]
    joints: Annotated[str, JOINTS] = "radial"
    skew: Annotated[float, SKEW] = 30.0
    backing: Annotated[float | None, BACKING] = None
    backing_width: Annotated[float | None, BACKING_WIDTH] = None


@behaviour_for(Arch)
class ArchBehaviour(ArchedBehaviour[Arch], Reshapeable):
    """Cuts an arch into voussoirs, with its backing, and edits it."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(shape: str, rise: float, first: Point, last: Point) -> list[Arch]:
            origin, span = springings(first, last)
            return [
                Arch(
                    name="arch",
                    shape=shape,
                    origin=origin,
                    span=span,
                    rise=round(span * rise, 4),
                    thickness=share_of(span, 0.1),
                    voussoirs=20,
                    unit_weight=USUAL_WEIGHT,
                )
            ]

        hint = "Drag from one springing to the other."
        return [
            Sketch("Arch", label, hint, functools.partial(make, shape, rise), (6.0, 0.0))
            for label, shape, rise in (
                ("Round arch", "circular", 0.5),
                ("Pointed arch", "pointed", 0.75),
                ("Segmental arch", "circular", 0.2),
            )
        ]

    def check(self) -> None:
        part = self.part
        super().check()
        if part.shape == "flat" and part.rise:
            raise self.refusal("rise", "A flat arch has none: leave it out, or change the shape.")
        if abs(part.step) > 5 * part.span:
            raise self.refusal("step", "Write at most 5 times the span.")
        if part.shape in ("pointed", "basket-handle") and abs(part.step) > 1.98 * part.rise:
            raise self.refusal(
                "step", "That lifts a springing to the crown: write under twice the rise."
            )

    def uses(self, key: str) -> bool:
        part = self.part
        is_flat = part.shape == "flat"
        if key == "skew":
            return is_flat and part.joints == "radial"
        if key == "backing_width":
            return not is_flat and part.backing is not None
        if key in ("rise", "backing"):
            return not is_flat
        return True

    def edited(self, key: str, value: object) -> Arch:
        part = self.part
        if key != "shape":
            return super().edited(key, value)
        if value == "flat":
            return replace(part, shape="flat", rise=0.0)
        rise = part.rise or tidy(part.span / 4 + abs(part.step) / 2)
        return replace(part, shape=str(value), rise=rise)

    @property
    def step(self) -> float:
        return self.part.step

    @property
    def springing_thickness(self) -> float | None:
        return self.part.springing_thickness

    def with_anchors(self, anchors: Sequence[Point]) -> Arch:
        left, right = anchors
        return replace(
            self.part, origin=left, span=tidy(right[0] - left[0]), step=tidy(right[1] - left[1])
        )

    def with_finer_stones(self, course: float) -> Arch:
        return replace_unchecked(self.part, voussoirs=finer_count(self.part.voussoirs, FINE_RING))

    def crown_to_keep(self) -> Point:
        if self.uses("backing_width"):
            raise ModelError("Its backing would be lost. Remove that first.")
        return self.crown

    def stone_count(self) -> int:
        return self.part.voussoirs

    def intrados_curve(self) -> intrados.Intrados:
        part = self.part
        if part.shape == "flat":
            skew = part.skew if self.uses("skew") else None
            return intrados.flat(part.span, part.step, skew)
        return super().intrados_curve()

    def cut_stones(self) -> Stonework:
        part = self.part
        curve = self.intrados_curve()
        vertical = part.joints == "vertical"
        ring = cut_ring(
            curve, self.thickness_at, part.voussoirs, np.array(part.origin), part.depth, vertical
        )
        if part.shape == "flat" and part.springing_thickness in (None, part.thickness):
            # Its soffit and its top are straight, so other parts may bear on them.
            lines = ring.cuts
            stones = np.tile(np.arange(part.voussoirs), 2)
            soffit = segments(lines[:-1, 0], lines[1:, 0])
            top = segments(lines[1:, 1], lines[:-1, 1])
            straight = Edges.of(np.concatenate([soffit, top]), stones, part.depth)
            return replace(ring, faces=Edges.joined([ring.faces, straight]))
        return self._with_backing(curve, ring) if self.uses("backing_width") else ring

    def _backing_corners(self, ring: Stonework) -> Floats:
        """The outer top corner of the backing on each side, measured from the origin."""
        part = self.part
        left, right = ring.box[:, 0] - part.origin[0]
        if part.backing_width is not None:
            left, right = -part.backing_width, part.span + part.backing_width
        # No higher than the crown, where the two sides would have to agree.
        crown = part.rise + part.step / 2
        tops = np.minimum(np.array([0.0, part.step]) + part.backing, crown)
        return np.column_stack([(left, right), tops])

    def _with_backing(self, curve: intrados.Intrados, ring: Stonework) -> Stonework:
        """The stones of the ring, lengthened to take in the backing.

        The joints run on through the backing, but still shrink about the middle of the ring.
        """
        part = self.part
        corners = self._backing_corners(ring)

        def reaches(share: Floats) -> tuple[Floats, Floats]:
            """How far along each joint the backing ends, and on which side its corner lies."""
            points, outward = curve.trace(share)
            is_right = outward[:, 0] > 0
            room = corners[is_right.astype(int)] - points
            sign = np.sign(outward[:, 0])
            to_side = room[:, 0] * sign / np.maximum(np.abs(outward[:, 0]), 1e-12)
            to_top = room[:, 1] / np.maximum(outward[:, 1], 1e-12)
            return np.minimum(to_side, to_top), cross(outward, room)

        def thickness(share: Floats) -> Floats:
            return np.maximum(self.thickness_at(share), reaches(share)[0])

        # The outline has a kink at each corner of the backing, and where that meets the ring.
        fine = np.linspace(0.0, 1.0, 2001)
        reach, corner = reaches(fine)
        kinks = [curve.grid]
        for gap in (corner, reach - self.thickness_at(fine)):
            at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
            kinks.append(fine[at] + fine[1] * gap[at] / (gap[at] - gap[at + 1]))
        kinked = replace(curve, grid=np.unique(np.concatenate(kinks)))
        work = cut_ring(
            kinked,
            thickness,
            part.voussoirs,
            np.array(part.origin),
            part.depth,
            part.joints == "vertical",
        )
        ring_joints = length(np.diff(ring.cuts, axis=1))[:, 0]
        whole_joints = length(np.diff(work.cuts, axis=1))[:, 0]
        core = ring_joints / whole_joints / 2
        assert ring.back is not None
        return replace(
            work,
            joints=work.joints.but(core=core[1:-1]),
            faces=work.faces.but(core=np.array([1 - core[0], core[-1]])),
            trim=(Polyline("joint", ring.back.points),),
        )

    def handles(self) -> Sequence[Handle[Arch]]:
        part = self.part
        if part.backing is None or not self.uses("backing"):
            return super().handles()
        x, y = part.origin

        def move_backing(to: Point, grid: Grid) -> Arch:
            return replace(part, backing=grid.snap(to[1] - y), backing_width=grid.snap(x - to[0]))

        width = part.backing_width or float(self.thickness_at(np.zeros(1))[0])
        value = f"{metres(part.backing)} high, {metres(width)} wide"
        return [
            *super().handles(),
            Handle("backing", "Backing", (x - width, y + part.backing), value, move_backing),
        ]
