"""A spire or a pyramid roof: square, octagonal, or a cone."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Drawing
from statics.base.errors import ModelError
from statics.base.fields import Choice, Count, Number
from statics.base.geometry import Floats, Point, segments
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for
from statics.base.units import KG, factor, figure, metres
from statics.mechanics.combinations import ROOF, WINDS
from statics.mechanics.frames.bracing import BRACINGS, spire_frame
from statics.mechanics.frames.skeleton import Skeleton
from statics.mechanics.weather import Weather, snow_on
from statics.parts.framed import Findings, Outcome
from statics.parts.hand_rules import octagon_rules
from statics.parts.roles import Sketch
from statics.parts.turned import Turned, TurnedBehaviour, ring_of
from statics.parts.turned_forces import spire_forces

# Each plan's sides, and its wind as a share of pressure times width times height.
PLANS = {"square": (4, 0.5), "octagon": (8, 0.414), "cone": (24, 0.39)}
FRICTION = 0.5
# The factor against overturning that an anchored spire must have.
ANCHORED_MARGIN = 2.0

PLAN = Choice("Plan", "A cone is checked only as a whole.", options=tuple(PLANS))
BRACING = Choice("Bracing", "The pattern of the braces in an octagonal spire.", options=BRACINGS)
PRESSURE = Number("Wind", "Landsberg takes 200 kg/m², or 250 where exposed.", "kN/m²", least=0.0)
CROSS = Number("Wind on cross", "The whole force on the cross.", "kN", least=0.0)
CROSS_HEIGHT = Number(
    "Cross's height", "The wind on the cross acts this high above the apex.", "m", least=0.0
)
TIMBER = Number(
    "Frame's weight",
    "The weight of the bare frame, before the covering is on.",
    "kN",
    blank="a third of the roof's",
    least=0.0,
)
ANCHORS = Number(
    "Anchors hold",
    "The weight of masonry that the anchors hold on each side.",
    "kN",
    blank="no anchors",
    least=0.0,
)
WIDTH = Number("Width", "The width across the flats of its base.", "m", least=1e-2)
HEIGHT = Number("Height", "The height of its apex above its base.", "m", least=1e-2)
STOREYS = Count("Storeys", "The number of storeys between its rings.", most=20)


@dataclass(frozen=True, kw_only=True)
class Spire(Turned):
    """A spire or pyramid roof of timber or iron, checked against the wind.

    Attributes:
        origin: The middle of its base, in m.
        plan: "square", "octagon" or "cone". A cone is checked only as a whole.
        width: The size across the flats of its base, in m.
        height: The height of its apex above its base, in m.
        storeys: The number of storeys between its rings.
        bracing: The pattern of an octagon's braces, such as "full".
        pressure: The pressure of the wind, in kN/m².
        cross: The whole force of the wind on the cross, in kN.
        cross_height: The height of that force above the apex, in m.
        timber: The weight of the bare frame in kN, or None for a third of the roof's.
        anchors: The weight of masonry that anchors hold on each side, in kN.
        carried: The share of all its loads that the two walls of this section carry.
        name, covering, weight: As for all roofs: the name in the results, a named covering, and a
            weight in kN/m² of slope to use in place of the covering's.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "spire"

    plan: Annotated[str, PLAN] = "octagon"
    width: Annotated[float, WIDTH]
    height: Annotated[float, HEIGHT]
    storeys: Annotated[int, STOREYS] = 4
    bracing: Annotated[str, BRACING] = "full"
    pressure: Annotated[float, PRESSURE] = round(200 * KG, 4)
    cross: Annotated[float, CROSS] = 0.0
    cross_height: Annotated[float, CROSS_HEIGHT] = 0.0
    timber: Annotated[float | None, TIMBER] = None
    anchors: Annotated[float | None, ANCHORS] = None


@behaviour_for(Spire)
class SpireBehaviour(TurnedBehaviour[Spire]):
    """Solves a spire as a space frame, and checks it against overturning and sliding."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(plan: str, tall: float, first: Point, last: Point) -> list[Spire]:
            width = tidy(abs(last[0] - first[0]))
            origin = (tidy((first[0] + last[0]) / 2), first[1])
            storeys = 4 if tall > 1 else 2
            bare = Spire(
                name="spire",
                plan=plan,
                origin=origin,
                width=width,
                height=tall * width,
                storeys=storeys,
            )
            # Enough against overturning and against sliding.
            needed = SpireBehaviour(bare).wind * max(ANCHORED_MARGIN * tall / 3, 1.0)
            return [replace(bare, anchors=Grid(1.0).snap_size(1.1 * needed))]

        kinds = (
            ("Octagonal spire", "octagon", 3.0),
            ("Pyramid roof", "square", 0.75),
            ("Cone", "cone", 2.0),
        )
        hint = "Drag across its base."
        return [
            Sketch("Roof", label, hint, functools.partial(make, plan, tall), (6.0, 0.0))
            for label, plan, tall in kinds
        ]

    def check(self) -> None:
        part = self.part
        if not 0.1 <= part.height / part.width <= 20:
            raise ModelError(
                "height must be from a tenth of the width to 20 times it.", ("height",)
            )
        if self.uses("bracing") and part.bracing != "full" and part.storeys < 2:
            raise ModelError("storeys must be 2 or more for this bracing.", ("storeys",))

    def uses(self, key: str) -> bool:
        part = self.part
        return {
            "bay": False,
            "bracing": part.plan == "octagon",
            "storeys": part.plan != "cone",
        }.get(key, True)

    @property
    def meridian(self) -> Floats:
        return np.array([(0.0, self.part.height), (self.part.width / 2, 0.0)])

    def widened(self, radius: float) -> Spire:
        return replace(self.part, width=2 * radius)

    @lazy
    def skeleton(self) -> Skeleton | None:
        part = self.part
        if part.plan == "cone":
            return None
        bracing = part.bracing if self.uses("bracing") else "full"
        sides, _ = PLANS[part.plan]
        frame = spire_frame(sides, part.width, part.height, part.storeys, bracing)
        return replace(frame, nodes=self.on_axis(frame.nodes))

    @lazy
    def nodes(self) -> Floats:
        part = self.part
        if self.skeleton is not None:
            return self.skeleton.nodes
        return self.on_axis(np.vstack([ring_of(part.width / 2, 0.0, 24), (0.0, 0.0, part.height)]))

    def pick_lines(self) -> Floats:
        if self.skeleton:
            return super().pick_lines()
        # A cone shows the near half of its 24 rafters, and its base.
        flat = self.nodes[:, [0, 2]]
        return np.vstack([segments(flat[:12], flat[-1]), flat[None, [0, 11]]])

    @property
    def _whole_weight(self) -> float:
        part = self.part
        sides, _ = PLANS[part.plan]
        perimeter = sides * math.tan(math.pi / sides) * part.width
        slant = math.hypot(part.height, part.width / 2)
        return perimeter * slant / 2 * self.covering_weight

    @property
    def wind(self) -> float:
        """The whole force of the wind on the spire without its cross, in kN."""
        return PLANS[self.part.plan][1] * self.part.pressure * self.part.width * self.part.height

    def node_loads(self, case: str, weather: Weather) -> Floats:
        """The load on each node, in kN.

        Weight and wind both thin out evenly to the apex, so each acts a third of the way up.
        """
        part = self.part
        local = self.nodes - self.on_axis(np.zeros(3))
        levels, level = np.unique((local[:, 2] / part.height).round(9), return_inverse=True)
        rise = np.diff(levels)
        wide = 2 * (1 - levels)
        # Each storey is a trapezium, whose load goes to its two levels by the lever rule.
        to_lower = rise * (2 * wide[:-1] + wide[1:]) / 6
        to_upper = rise * (wide[:-1] + 2 * wide[1:]) / 6
        share = np.append(to_lower, 0.0) + np.append(0.0, to_upper)
        loads = np.zeros_like(local)
        if case in WINDS:
            apex = level == len(levels) - 1
            top_ring = level == len(levels) - 2
            facing = np.maximum(-WINDS[case] * local[:, 0], 0.0)
            facing[apex] += 1e-9  # the apex faces no way, but takes all of its level's share
            loads[:, 0] = self.wind * share[level] * facing / np.bincount(level, facing)[level]
            # The cross's moment reaches the frame as a couple between the apex and the top ring.
            lever = part.cross_height / (float(rise[-1]) * part.height)
            loads[apex, 0] += part.cross * (1 + lever)
            loads[top_ring, 0] -= part.cross * (lever / top_ring.sum())
            return loads * WINDS[case]
        pitch = math.degrees(math.atan2(2 * part.height, part.width))
        if case == ROOF:
            whole = self._whole_weight
        else:
            covered = 1.0 if case == "snow" else 0.5
            whole = float(snow_on(weather, pitch)) * part.width**2 * covered
        loads[:, 2] = -whole * share[level] / np.bincount(level)[level]
        return loads

    @property
    def _frame_weight(self) -> float:
        """The weight that holds the spire down before its covering is on, in kN."""
        return self._whole_weight / 3 if self.part.timber is None else self.part.timber

    def outcome(self, loads: Floats) -> Outcome:
        """How the spire fares. Its bare frame must hold it down; with anchors, twice over."""
        part = self.part
        if self.skeleton:
            found = super().outcome(loads)
        else:
            found = Outcome(loads, words=lambda: "holds down")
        across, _, tipping = map(abs, self.resultant(loads))
        if found.fault or across < 1e-9:
            return found
        anchors = part.anchors or 0.0
        held = (self._frame_weight / 2 + anchors) * part.width / tipping
        needed = ANCHORED_MARGIN if anchors else 1.0
        if held < needed:
            more = ANCHORED_MARGIN * tipping / part.width - self._frame_weight / 2
            return replace(
                found,
                fault=lambda: (
                    f"is held {factor(held)} times against overturning: it needs "
                    f"anchors that hold {figure(more, 'kN')} on each side"
                ),
            )
        if across >= FRICTION * (self._frame_weight + 2 * anchors):
            return replace(
                found, fault=lambda: "slides: its wind is over half the weight that holds it"
            )

        def words() -> str:
            margin = f"is held {factor(held)} times against overturning"
            return f"{margin}, and {found.words()}" if self.skeleton else margin

        return replace(found, words=words, effort=found.effort + across)

    def findings(self, outcomes: Mapping[str, Outcome], weather: Weather) -> Findings:
        part = self.part
        moment = self.wind * part.height / 3 + part.cross * (part.height + part.cross_height)
        weight = self._frame_weight
        anchors = part.anchors or 0.0
        figures = {
            "wind": (self.wind + part.cross, "kN"),
            "overturning_moment": (moment, "kN·m"),
            "resisting_moment": ((weight / 2 + anchors) * part.width, "kN·m"),
            "wind_at_sliding": (FRICTION * (weight + 2 * anchors), "kN"),
            "anchor_pull": (max(moment / part.width - weight / 2, 0.0), "kN"),
            "anchors_needed": (max(ANCHORED_MARGIN * moment / part.width - weight / 2, 0.0), "kN"),
        }
        if part.plan == "octagon":
            rules = octagon_rules(part.width, part.height, part.storeys, part.pressure, moment)
            figures |= {name: (force, "kN") for name, force in rules.items()}
        return replace(super().findings(outcomes, weather), figures=figures)

    def force_diagram(
        self, loads: Callable[[], Floats] | None, weather: Weather, captioned: Callable[[str], str]
    ) -> Drawing | None:
        if loads is None:
            return None
        across, down, _ = self.resultant(loads())
        return spire_forces(across, down, captioned("Forces on"))

    def handles(self) -> Sequence[Handle[Spire]]:
        part = self.part
        x, y = part.origin

        def lift(to: Point, grid: Grid) -> Spire:
            return replace(part, height=grid.snap(to[1] - y))

        def widen(to: Point, grid: Grid) -> Spire:
            return replace(part, width=grid.snap(2 * (to[0] - x)))

        return [
            Handle("height", "Height", (x, y + part.height), metres(part.height), lift, (0.0, 1.0)),
            Handle(
                "width", "Width", (x + part.width / 2, y), metres(part.width), widen, (1.0, 0.0)
            ),
        ]
