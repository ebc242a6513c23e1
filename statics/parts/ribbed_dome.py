"""Schwedler's dome of ribs, rings and crossed diagonals."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np

from statics.base.drawing import Drawing
from statics.base.errors import ModelError
from statics.base.fields import Count, Number, Points, Switch
from statics.base.geometry import Floats, Point
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for
from statics.base.units import coordinates
from statics.mechanics.combinations import ROOF, SNOWS, WINDS
from statics.mechanics.frames.skeleton import Forces, Skeleton
from statics.mechanics.weather import Weather, snow_on, wind_on
from statics.parts.framed import Findings, Outcome
from statics.parts.hand_rules import dome_rules
from statics.parts.roles import Sketch
from statics.parts.turned import Turned, TurnedBehaviour, ring_of
from statics.parts.turned_forces import rib_forces

# Diagonals are light rods. So slack a stiffness leaves them no force that equilibrium can spare.
DIAGONAL_STIFFNESS = 1e-4
MOST_NODES = 400

Column = Sequence[float | None]

RINGS = Points(
    "Meridian",
    "The radius and height of each ring, from the lantern down to the wall.",
    "m",
    axes=("radius", "height"),
)
DEAD = Number(
    "Dead load", "The dead load on each m² of plan.", "kN/m²", blank="the covering's", least=0.0
)
LIVE = Number(
    "Live load",
    "The live load on each m² of plan. It acts as the snow.",
    "kN/m²",
    blank="the snow",
    least=0.0,
)
CAPPED = Switch(
    "Braced lantern",
    "Rafters brace the lantern's ring to a point. An open, pinned ring has little hold against "
    "uneven load.",
)
LANTERN = Number("Lantern", "The whole weight of the lantern.", "kN", least=0.0)


@dataclass(frozen=True, kw_only=True)
class RibbedDome(Turned):
    """Schwedler's dome of bars. Its feet may slide outwards, so the wall ring takes the thrust.

    Attributes:
        origin: The middle of its base, in m.
        ribs: The number of ribs all round.
        rings: The (radius, height) of each ring from the lantern down to the wall, in m.
        lantern: The whole weight of the lantern, in kN.
        capped: Whether rafters brace the lantern's ring to a point.
        weight: The dead load in kN/m² of plan, or None for that of the named `covering`.
        live: The live load in kN/m² of plan, or None for the snow.
        carried: The share of all its loads that the two walls of this section carry.
        name: What the results call it.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "ribbed dome"
    noun: ClassVar[str] = "Ribbed dome"

    ribs: Annotated[int, Count("Ribs", "The number of ribs all round the dome.", most=64)] = 16
    rings: Annotated[tuple[Point, ...], RINGS]
    lantern: Annotated[float, LANTERN] = 0.0
    capped: Annotated[bool, CAPPED] = True
    live: Annotated[float | None, LIVE] = None
    weight: Annotated[float | None, DEAD] = None


@behaviour_for(RibbedDome)
class RibbedDomeBehaviour(TurnedBehaviour[RibbedDome]):
    """Solves a ribbed dome as a space frame, and compares that with Schwedler's rules."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(first: Point, last: Point) -> list[RibbedDome]:
            radius = abs(last[0] - first[0]) / 2
            shares = np.linspace(0.2, 1.0, 5)
            rings = np.column_stack([shares, 0.6 * (1 - shares**2.4)]) * radius
            origin = tidy((first[0] + last[0]) / 2), first[1]
            return [
                RibbedDome(
                    name="ribbed dome",
                    origin=origin,
                    rings=rings.round(4).tolist(),
                    covering="metal",
                )
            ]

        return [
            Sketch("Roof", "Ribbed dome", "Drag from one wall to the other.", make, (16.0, 0.0))
        ]

    def check(self) -> None:
        part = self.part
        steps = np.diff(np.array(part.rings).reshape(-1, 2), axis=0) * (1, -1)
        if len(part.rings) < 2 or part.rings[0][0] < 1e-3 or steps.min() < 1e-4:
            raise ModelError(
                "rings must each be wider and lower than the last. Give two or more.", ("rings",)
            )
        if part.ribs < 3 or part.ribs * len(part.rings) > MOST_NODES:
            raise ModelError(
                f"ribs must be 3 or more, and times the rings at most {MOST_NODES}.", ("ribs",)
            )

    def uses(self, key: str) -> bool:
        return super().uses(key) and (key != "covering" or self.part.weight is None)

    @lazy
    def meridian(self) -> Floats:
        return np.array(self.part.rings)

    def widened(self, radius: float) -> RibbedDome:
        rings = self.part.rings
        base = rings[-1][0]
        return replace(self.part, rings=tuple((tidy(r * radius / base), z) for r, z in rings))

    @lazy
    def skeleton(self) -> Skeleton:
        """The space frame. Bars are in order: ribs, rings, diagonals (each top down), cap."""
        part = self.part
        count = part.ribs
        nodes = np.concatenate([ring_of(radius, height, count) for radius, height in part.rings])
        here = np.arange(len(nodes)).reshape(-1, count)
        next_to = np.roll(here, -1, axis=1)
        pairs = (
            (here[:-1], here[1:]),
            (here, next_to),
            (here[:-1], next_to[1:]),
            (next_to[:-1], here[1:]),
        )
        bars = np.concatenate([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])
        diagonal = np.arange(len(bars)) >= 2 * len(nodes) - count
        names = [f"{ring + 1}.{rib + 1}" for ring in range(len(here)) for rib in range(count)]
        if part.capped:
            radius, height = part.rings[0]
            names.append("top")
            bars = np.vstack([bars, np.column_stack([np.full(count, len(nodes)), here[0]])])
            nodes = np.vstack([nodes, (0.0, 0.0, height + radius / 2)])
            diagonal = np.pad(diagonal, (0, count))
        # Each foot is held along one side of the wall ring. Held square to its radius, a ring of
        # an even number of sides could move in and out by turns.
        round_it = np.cross((0.0, 0.0, 1.0), ring_of(1.0, 0.0, count, turn=1.0))
        return Skeleton(
            tuple(names),
            self.on_axis(nodes),
            bars,
            np.tile(here[-1], 2),
            np.concatenate([np.tile((0.0, 0.0, 1.0), (count, 1)), round_it]),
            np.where(diagonal, DIAGONAL_STIFFNESS, 1.0),
            diagonal,
        )

    def _zones(self, case: str, weather: Weather) -> Floats:
        """The weight that each ring gathers, out to half way to the next, in kN."""
        part = self.part
        if case != ROOF:
            live = snow_on(weather, 0.0) if part.live is None else part.live
            return np.asarray(self._zone_areas * live)
        weight = self.covering_weight
        # A named covering is weighed on the slope, but a given weight is on plan.
        on_plan = weight / np.cos(self._pitches) if part.weight is None else weight
        dead: Floats = self._zone_areas * on_plan
        dead[0] += part.lantern
        return dead

    @lazy
    def _zone_areas(self) -> Floats:
        """The area on plan that each ring gathers, in m²."""
        radii = self.meridian[:, 0]
        outer = np.append((radii[:-1] + radii[1:]) / 2, radii[-1])
        return math.pi * np.diff(outer**2, prepend=0.0)

    @lazy
    def _pitches(self) -> Floats:
        """The pitch of the surface at each ring, in radians."""
        run = np.gradient(self.meridian, axis=0)
        return np.asarray(np.arctan2(-run[:, 1], run[:, 0]))

    def node_loads(self, case: str, weather: Weather) -> Floats:
        loads = self._wind_loads(case, weather) if case in WINDS else self._weights(case, weather)
        if self.part.capped:
            return np.vstack([loads, np.zeros(3)])  # the point of the cap takes no load
        return loads

    def _wind_loads(self, case: str, weather: Weather) -> Floats:
        """The wind on each node of the rings in kN. It falls off round the dome as cos²."""
        ribs = self.part.ribs
        outward = ring_of(1.0, 0.0, ribs)
        pitch = self._pitches
        facing = -WINDS[case] * outward[:, 0]
        area = self._zone_areas / np.cos(pitch) / ribs
        windward = wind_on(weather, np.degrees(pitch), True, True)[:, None]
        leeward = wind_on(weather, np.degrees(pitch), False, True)[:, None]
        push = area[:, None] * np.where(facing > 0, windward, leeward) * facing**2
        up = (0, 0, 1)
        normal = np.sin(pitch)[:, None, None] * outward + np.cos(pitch)[:, None, None] * up
        return np.asarray(-push[..., None] * normal).reshape(-1, 3)

    def _weights(self, case: str, weather: Weather) -> Floats:
        """The covering or the snow on each node of the rings, in kN."""
        ribs = self.part.ribs
        outward = ring_of(1.0, 0.0, ribs)
        side = np.sign(outward[:, 0].round(9))
        share = np.ones(ribs) if case == ROOF else sum((1 + way * side) / 2 for way in SNOWS[case])
        weights = np.outer(self._zones(case, weather) / ribs, share)
        return np.outer(weights, (0.0, 0.0, -1.0))

    def _grouped(self, bars: Floats) -> Floats:
        """Bar forces indexed by (solution, tier, place round the dome).

        The tiers are the ribs, the rings and the diagonals, each from the top down. Of two crossed
        diagonals, the greater force is kept.
        """
        part = self.part
        tiers = bars.reshape(len(bars), bars.shape[1] // part.ribs, part.ribs)
        storeys = len(part.rings) - 1
        tiers = tiers[:, : 4 * storeys + 1]
        crossed = np.maximum(tiers[..., -storeys:, :], tiers[..., -2 * storeys : -storeys, :])
        return np.concatenate([tiers[..., : -2 * storeys, :], crossed], axis=-2)

    def _extremes(self, solutions: Sequence[Forces | None]) -> tuple[Column, Column]:
        """The least and the greatest force in each tier, or blanks if nothing was solved."""
        solved = np.array([forces.bars for forces in solutions if forces])
        bars = self._grouped(solved.reshape(-1, len(self.skeleton.bars)))
        if not len(bars):
            blanks = [None] * bars.shape[1]
            return blanks, blanks
        return bars.min(axis=(0, 2)).tolist(), bars.max(axis=(0, 2)).tolist()

    def findings(self, outcomes: Mapping[str, Outcome], weather: Weather) -> Findings:
        dead_zones, live_zones = (self._zones(case, weather)[:-1] for case in (ROOF, "snow"))
        rules = dome_rules(self.meridian, self.part.ribs, dead_zones, live_zones)
        storeys = len(self.part.rings) - 1
        nil = np.zeros(storeys)
        names = [
            f"{kind} {i + 1}"
            for kind, n in (("rib", storeys), ("ring", storeys + 1), ("diagonal", storeys))
            for i in range(n)
        ]
        by_rule = [
            (rules.rib_dead, rules.ring_dead, nil),
            (rules.rib_live, rules.ring_least, nil),
            (nil, rules.ring_greatest, rules.diagonal),
        ]
        columns: list[Column] = [np.concatenate(each).tolist() for each in by_rule]
        dead = self.node_loads(ROOF, weather)
        alone = self.skeleton.solve(dead)
        one_sided = self.skeleton.solve(dead + self.node_loads("snow on left", weather))
        least_dead, _ = self._extremes([alone])
        columns.append(least_dead)
        columns += self._extremes([one_sided])
        columns += self._extremes([each.forces for each in outcomes.values()])
        headings = (
            "Rule: dead",
            "Rule: live, least",
            "Rule: live, greatest",
            "Exact: dead",
            "Exact: dead and one side, least",
            "greatest",
            "Exact: all combinations, least",
            "greatest",
        )
        figures = {
            "wall_ring_dead": (float(rules.ring_dead[-1]), "kN"),
            "wall_ring_live": (float(rules.ring_greatest[-1]), "kN"),
        }
        return Findings(
            figures,
            [("Member", ""), *((x, "kN") for x in headings)],
            list(zip(names, *columns, strict=True)),
        )

    def force_diagram(
        self, loads: Callable[[], Floats] | None, weather: Weather, captioned: Callable[[str], str]
    ) -> Drawing | None:
        """Schwedler's polygon, which holds only while every rib is loaded alike and vertically.

        Under any other loads it is drawn for the dead load, and its caption says so.
        """
        if loads is None:
            return None
        acting = loads()
        on_rings = len(self.part.rings) * self.part.ribs
        weights = -acting[: on_rings : self.part.ribs, 2]
        alike = np.zeros_like(acting)
        alike[:on_rings, 2] = -np.repeat(weights, self.part.ribs)
        if np.allclose(acting, alike, rtol=1e-9, atol=1e-9):
            return rib_forces(self.meridian, weights[:-1], captioned("One rib of"))
        dead = self._zones(ROOF, weather)[:-1] / self.part.ribs
        return rib_forces(self.meridian, dead, "One rib under dead load, not the combination shown")

    def handles(self) -> Sequence[Handle[RibbedDome]]:
        part = self.part
        x, y = part.origin

        def ring(index: int) -> Handle[RibbedDome]:
            def move(to: Point, grid: Grid) -> RibbedDome:
                radius, height = grid.snap_point((to[0] - x, to[1] - y))
                rings = list(part.rings)
                if index == len(rings) - 1:  # the wall ring stays on the wall
                    height = rings[index][1]
                rings[index] = radius, height
                return replace(part, rings=tuple(rings))

            radius, height = part.rings[index]
            return Handle(
                f"ring {index}",
                f"Ring {index + 1}",
                (x + radius, y + height),
                coordinates(part.rings[index]),
                move,
            )

        return list(map(ring, range(len(part.rings))))
