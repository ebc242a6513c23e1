"""Schwedler's dome of ribs, rings and crossed diagonals."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, NamedTuple

import numpy as np

from statics.base.drawing import Drawing
from statics.base.errors import ModelError
from statics.base.fields import Count, Number, Points, Switch
from statics.base.geometry import Floats, Point, length
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.record import behaviour_for
from statics.base.units import coordinates
from statics.mechanics.combinations import ROOF, SNOWS, WINDS
from statics.mechanics.frames.skeleton import Skeleton
from statics.mechanics.materials import KG
from statics.mechanics.weather import Weather, snow_on, wind_on
from statics.parts.framed import Findings, Outcome
from statics.parts.roles import Sketch
from statics.parts.roofing import COVERINGS
from statics.parts.turned import Turned, TurnedBehaviour, ring_of
from statics.parts.turned_forces import rib_forces

# Diagonals are light rods. So slack a stiffness leaves them no force that equilibrium can spare.
DIAGONAL_STIFFNESS, MOST_NODES = 1e-4, 400

RINGS = Points(
    "Meridian", "Each ring, from the lantern down to the wall.", "m", axes=("radius", "height")
)
DEAD = Number("Dead load", "For each m² of plan.", "kN/m²", blank="the covering's", least=0.0)
LIVE = Number(
    "Live load", "For each m² of plan. It acts as the snow.", "kN/m²", blank="the snow", least=0.0
)
CAPPED = Switch(
    "Braced lantern",
    "Rafters from its ring to a point. With an open, pinned ring, uneven load finds little hold.",
)


class Rules(NamedTuple):
    """Schwedler's forces, from the lantern down; tension is positive."""

    rib_dead: Floats
    rib_live: Floats
    ring_dead: Floats
    ring_least: Floats
    ring_greatest: Floats
    diagonal: Floats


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

    ribs: Annotated[int, Count("Ribs", "All round.", most=64)] = 16
    rings: Annotated[tuple[Point, ...], RINGS]
    lantern: Annotated[float, Number("Lantern", "Its whole weight.", "kN", least=0.0)] = 0.0
    capped: Annotated[bool, CAPPED] = True
    live: Annotated[float | None, LIVE] = None
    weight: Annotated[float | None, DEAD] = None


@behaviour_for(RibbedDome)
class RibbedDomeBehaviour(TurnedBehaviour[RibbedDome]):
    """Solves a ribbed dome as a space frame, and compares that with Schwedler's rules."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(first: Point, last: Point) -> list[RibbedDome]:
            radius, shares = abs(last[0] - first[0]) / 2, np.linspace(0.2, 1.0, 5)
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
        steps = np.diff(np.array(self.part.rings).reshape(-1, 2), axis=0) * (1, -1)
        if len(self.part.rings) < 2 or self.part.rings[0][0] < 1e-3 or steps.min() < 1e-4:
            raise ModelError(
                "rings must each be wider and lower than the last. Give two or more.", ("rings",)
            )
        if self.part.ribs < 3 or self.part.ribs * len(self.part.rings) > MOST_NODES:
            raise ModelError(
                f"ribs must be 3 or more, and times the rings at most {MOST_NODES}.", ("ribs",)
            )

    def uses(self, key: str) -> bool:
        return super().uses(key) and (key != "covering" or self.part.weight is None)

    @lazy
    def meridian(self) -> Floats:
        return np.array(self.part.rings)

    def widened(self, radius: float) -> RibbedDome:
        return replace(
            self.part,
            rings=tuple((tidy(r * radius / self.part.rings[-1][0]), z) for r, z in self.part.rings),
        )

    @lazy
    def skeleton(self) -> Skeleton:
        """The space frame. Bars are in order: ribs, rings, diagonals (each top down), cap."""
        count = self.part.ribs
        nodes = np.concatenate(
            [ring_of(radius, height, count) for radius, height in self.part.rings]
        )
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
        if self.part.capped:
            (radius, height), names = self.part.rings[0], [*names, "top"]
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
        radii = self.meridian[:, 0]
        plan = math.pi * np.diff(
            np.append((radii[:-1] + radii[1:]) / 2, radii[-1]) ** 2, prepend=0.0
        )
        if case != ROOF:
            return np.asarray(
                plan * (snow_on(weather, 0.0) if self.part.live is None else self.part.live)
            )
        dead = plan * (
            COVERINGS[self.part.covering] * KG / np.cos(self._pitches)
            if self.part.weight is None
            else self.part.weight
        )
        return np.asarray(dead + np.eye(len(dead))[0] * self.part.lantern)

    @lazy
    def _pitches(self) -> Floats:
        """The pitch of the surface at each ring, in radians."""
        run = np.gradient(self.meridian, axis=0)
        return np.asarray(np.arctan2(-run[:, 1], run[:, 0]))

    def node_loads(self, case: str, weather: Weather) -> Floats:
        return np.pad(self._ring_loads(case, weather), ((0, int(self.part.capped)), (0, 0)))

    def _ring_loads(self, case: str, weather: Weather) -> Floats:
        outward = ring_of(1.0, 0.0, self.part.ribs)
        if case in WINDS:
            pitch, facing = self._pitches, -WINDS[case] * outward[:, 0]
            area = (
                RibbedDomeBehaviour(replace(self.part, live=1.0))._zones("snow", weather)
                / np.cos(pitch)
                / self.part.ribs
            )
            sides = [
                wind_on(weather, np.degrees(pitch), side, True)[:, None] for side in (True, False)
            ]
            push = area[:, None] * np.where(facing > 0, *sides) * facing**2
            normal = np.sin(pitch)[:, None, None] * outward + np.cos(pitch)[:, None, None] * (
                0,
                0,
                1,
            )
            return np.asarray(-push[..., None] * normal).reshape(-1, 3)
        side = np.sign(outward[:, 0].round(9))
        share = (
            np.ones(self.part.ribs)
            if case == ROOF
            else sum((1 + way * side) / 2 for way in SNOWS[case])
        )
        return np.outer(
            np.outer(self._zones(case, weather) / self.part.ribs, share), (0.0, 0.0, -1.0)
        )

    def _rules(self, weather: Weather) -> Rules:
        """The forces by Schwedler's rules, in kN.

        With n ribs, a load W above a storey of pitch a puts -W / (n sin a) in each of its ribs. It
        puts W cot a / (2n sin(π/n)) of tension in the ring below, and as much compression in the
        ring above.
        """
        run, count = np.diff(self.meridian, axis=0), self.part.ribs
        rib, chords = length(run), 2 * self.meridian[:, 0] * math.sin(math.pi / count)
        sine, cotangent = -run[:, 1] / rib, -run[:, 0] / run[:, 1]
        dead, live = (self._zones(case, weather)[:-1] for case in (ROOF, "snow"))
        # What a unit load in each zone (across) puts in each ring (down).
        spread = np.tri(len(run)) * cotangent[:, None] / (2 * count * math.sin(math.pi / count))
        rings = np.pad(spread, ((1, 0), (0, 0))) - np.pad(spread, ((0, 1), (0, 0)))
        rib_live = -live.cumsum() / count / sine
        return Rules(
            -dead.cumsum() / count / sine,
            rib_live,
            rings @ dead,
            np.minimum(rings, 0.0) @ live,
            np.maximum(rings, 0.0) @ live,
            -rib_live * np.sqrt(rib**2 + chords[:-1] * chords[1:]) / rib,
        )

    def _grouped(self, bars: Floats) -> Floats:
        """Bar forces indexed by (solution, tier, place round the dome).

        The tiers are the ribs, the rings and the diagonals, each from the top down. Of two crossed
        diagonals, the greater force is kept.
        """
        tiers = bars.reshape(len(bars), bars.shape[1] // self.part.ribs, self.part.ribs)
        storeys = len(self.part.rings) - 1
        tiers = tiers[:, : 4 * storeys + 1]
        crossed = np.maximum(tiers[..., -storeys:, :], tiers[..., -2 * storeys : -storeys, :])
        return np.concatenate([tiers[..., : -2 * storeys, :], crossed], axis=-2)

    def findings(self, outcomes: Mapping[str, Outcome], weather: Weather) -> Findings:
        rules, storeys = self._rules(weather), len(self.part.rings) - 1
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
        columns: list[Sequence[float | None]] = [np.concatenate(each).tolist() for each in by_rule]
        dead = self.node_loads(ROOF, weather)
        alone, one_sided = (
            self.skeleton.solve(dead + more)
            for more in (0.0, self.node_loads("snow on left", weather))
        )
        for group in ([alone], [one_sided], [each.forces for each in outcomes.values()]):
            bars = self._grouped(
                np.array([x.bars for x in group if x]).reshape(-1, len(self.skeleton.bars))
            )
            for extreme in (np.min, np.max)[: 1 + (group[0] is not alone or len(group) > 1)]:
                columns.append(
                    extreme(bars, axis=(0, 2)).tolist() if len(bars) else [None] * len(names)
                )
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
            list(zip(names, *columns, strict=False)),
        )

    def force_diagram(self, loads: Floats | None, weather: Weather) -> Drawing:
        return rib_forces(self.meridian, self._zones(ROOF, weather)[:-1] / self.part.ribs)

    def handles(self) -> Sequence[Handle[RibbedDome]]:
        x, y = self.part.origin

        def ring(index: int) -> Handle[RibbedDome]:
            def move(to: Point, grid: Grid) -> RibbedDome:
                radius, height = grid.snap_point((to[0] - x, to[1] - y))
                moved = (
                    radius,
                    self.part.rings[-1][1] if index == len(self.part.rings) - 1 else height,
                )
                return replace(
                    self.part,
                    rings=(*self.part.rings[:index], moved, *self.part.rings[index + 1 :]),
                )

            radius, height = self.part.rings[index]
            return Handle(
                f"ring {index}",
                f"Ring {index + 1}",
                (x + radius, y + height),
                coordinates(self.part.rings[index]),
                move,
            )

        return list(map(ring, range(len(self.part.rings))))
