"""A model's masonry under each combination of its loads."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis, frame_analysis_of
from statics.analysis.webs import Webs
from statics.base.drawing import Layer
from statics.base.errors import SolverError, placed
from statics.base.fields import spelling
from statics.base.geometry import Floats, Ints, Point
from statics.base.lazy import lazy
from statics.loads.load import Load, action_of
from statics.loads.point import bearers
from statics.loads.walls import wall_tops
from statics.loads.wind import Wind, faces_of
from statics.masonry.assembly import assemble
from statics.masonry.equilibrium import NO_FORCES, Forces
from statics.masonry.limits import Limits
from statics.masonry.no_joint import NoJoint
from statics.masonry.solving import equilibrium_of
from statics.masonry.thrust_range import ThrustRange
from statics.masonry.tree import redundants_of
from statics.masonry.warm_start import WarmStart
from statics.mechanics.combinations import (
    DEAD,
    DEAD_LOAD,
    NO_ROOF,
    ROOF,
    SNOWS,
    WINDS,
    Combination,
    calm_of,
    factor_on,
    factor_on_load,
)
from statics.mechanics.weather import Weather, full_wind
from statics.model.bays import bays_of
from statics.model.load_cases import cases_of
from statics.model.model import Model, resolved_parts
from statics.parts.framed import Framed, framed_of
from statics.parts.part import Part
from statics.parts.roles import editing_of
from statics.parts.roofing import Roofing, roofing_of
from statics.parts.support import Support
from statics.solvers.least_ratio import FEW_UNKNOWNS

# The length of the arrows of a full wind, as a share of the model's size.
WIND_ARROW = 0.055
# A small model with up to this many combinations has them all solved in each frame of a drag.
QUICK_COMBINATIONS = 2


@dataclass(frozen=True)
class AnalysisInput:
    """All of a model that bears on its results. Equal inputs share one analysis."""

    parts: tuple[Part, ...]
    loads: tuple[Load, ...]
    supports: tuple[Support, ...]
    gap: float | None
    no_joints: tuple[NoJoint, ...]
    friction: float | None
    weather: Weather | None
    cases: tuple[str, ...]
    combinations: tuple[Combination, ...]


class _OwnLoad(NamedTuple):
    """One of the loads that the model lists, as forces on stones."""

    case: str
    # Its place among the model's loads.
    number: int
    forces: Forces
    # Whether it hangs on a roof, and goes when that goes.
    on_roof: bool = False


class MasonryAnalysis:
    """The assembled masonry, the forces on it in each combination, and what it can bear.

    The window's thread and the workers share it without a lock. Nothing in it changes but what it
    remembers, and each such value follows from the input alone and is stored whole, in one step.
    At worst two threads work out the same value.
    """

    def __init__(self, given: AnalysisInput, frames: FrameAnalysis) -> None:
        self.frames = frames
        self.given = given
        self.friction = given.friction
        self.weather = given.weather
        self.cases = given.cases
        self.combinations = given.combinations
        supports = tuple(each.line for each in given.supports)
        self.assembly = assemble(given.parts, supports, given.gap, given.no_joints)
        for number, load in enumerate(given.loads):
            with placed("load", number):
                if len(props := action_of(load).props(self.assembly)):
                    self.assembly = replace(
                        self.assembly, props=self.assembly.props.with_more(props)
                    )
        self.roofs = [
            part for part in given.parts if isinstance(part, Roofing) and roofing_of(part).is_roof
        ]
        self._own: list[_OwnLoad] = []
        for number, load in enumerate(given.loads):
            with placed("load", number):
                if number not in frames.taken:
                    forces = self.forces_of(load)
                    self._own.append(_OwnLoad(load.case, number, forces))
        listed = [(each.number, given.loads[each.number], each.forces) for each in self._own]
        self.webs = Webs(self.assembly, listed)
        for part in (each for each in frames.parts if editing_of(each).anchors()):
            for case, number, loads in frames.point_loads(part):
                handed = self.on_bearings(part, framed_of(part).passed_down(loads))
                self._own.append(_OwnLoad(case, number, handed, roofing_of(part).is_roof))
        self._limits: dict[tuple[float, ...], Limits] = {}
        self._winds: dict[tuple[str, bool], Wind] = {}
        # The worst combination or what stopped the search for it, once either is known.
        self.outcome: Combination | SolverError | None = None
        if len(self.combinations) == 1:
            self.outcome = self.combinations[0]
        self._unknowns = redundants_of(self.assembly)

    def forces_of(self, load: Load) -> Forces:
        """The forces of a load on the stones, once any fill that it stands on has spread it."""
        forces = action_of(load).forces(self.assembly)
        for other in self._helping:
            forces = action_of(other).spreading(self.assembly, load, forces)
        return forces

    @lazy
    def _helping(self) -> list[Load]:
        """The loads that do more than weigh."""
        return [load for load in self.given.loads if action_of(load).as_weight() is not load]

    def spread_lines(self, load: Load) -> list[Layer]:
        """The drawing of how fill spreads a load."""
        fills = map(action_of, self._helping)
        return [layer for fill in fills for layer in fill.spread_lines(self.assembly, load)]

    @property
    def has_helping_fill(self) -> bool:
        return bool(self._helping)

    def roofs_present(self, roofed: bool) -> list[Roofing]:
        """The roofs, or none in a combination that has the roof off."""
        return self.roofs if roofed else []

    def own(self, case: str, roofed: bool = False) -> list[Forces]:
        """The forces of the loads that the model lists in that case.

        Those that hang on a roof are among them only if `roofed`.
        """
        return [
            load.forces
            for load in self._own
            if spelling(load.case) == spelling(case) and (roofed or not load.on_roof)
        ]

    def _automatic_loads(self, case: str, roofed: bool) -> list[Forces]:
        """The loads that need no listing: the weight of the stones or roofs, snow, or wind."""
        if case == DEAD:
            return [Forces.self_weight(self.assembly)]
        if self.weather is None or case not in (ROOF, *SNOWS, *WINDS):
            return []
        roofs = self.roofs_present(roofed)
        groups = [
            self.on_bearings(roof, roofing_of(roof).case_bearings(case, self.weather))
            for roof in roofs
        ]
        if wind := self.wind(case, roofed):
            groups.append(wind.forces)
        return groups

    def of_case(self, case: str, roofed: bool) -> Forces:
        """All the forces of one load case, with no factor.

        A roof that is off hands on no snow or wind, and shelters nothing.
        """
        return Forces.joined(
            [NO_FORCES, *self._automatic_loads(case, roofed), *self.own(case, roofed)]
        )

    def forces(self, combination: Combination) -> Forces:
        """The sum of factor × forces over all the cases. The stones' own weights come first."""
        roofed = bool(factor_on(combination, ROOF))
        groups = [
            forces.times(factor)
            for case in self.cases
            if (factor := factor_on(combination, case))
            for forces in self._automatic_loads(case, roofed)
        ]
        groups += [
            load.forces.times(factor)
            for load in self._own
            if (factor := factor_on_load(combination, load.case, load.number))
            if roofed or not load.on_roof
        ]
        return Forces.joined(groups)

    def listed_loads(self, combination: Combination) -> dict[int, Forces]:
        """The forces of each listed load that acts on the stones directly, by its place."""
        return {
            load.number: load.forces.times(factor)
            for load in self._own
            if load.number not in self.frames.taken
            if (factor := factor_on_load(combination, load.case, load.number))
        }

    def roof_loads(self, combination: Combination) -> dict[str, Forces]:
        """The forces that each roof or frame hands to the stones, by its name."""
        return {
            part.name: self.on_bearings(part, self.on_walls(part, combination))
            for part in self.given.parts
            if isinstance(part, Roofing) and editing_of(part).anchors()
        }

    def limits(self, combination: Combination, start: WarmStart | None = None) -> Limits:
        """The states that hold in a combination. `start` is used if they are not yet known.

        They are kept for the model's combinations and its dead loads, but not for a slider's.
        """
        # Combinations that differ only in loads that the model lacks share their limits.
        factors = (
            *(factor_on(combination, case) for case in self.cases),
            *(factor_on_load(combination, load.case, load.number) for load in self._own),
        )
        limits = self._limits.get(factors)
        if limits is None:
            limits = self.under(self.forces(combination), start, self.webs.ranges(combination))
            if combination in (*self.combinations, DEAD_LOAD, NO_ROOF):
                limits = self._limits.setdefault(factors, limits)
        return limits

    def guessed_limits(
        self, combination: Combination, start: WarmStart | None, last: Sequence[ThrustRange]
    ) -> Limits:
        """As `limits`, without waiting for the vaults' networks. `last` is a similar model's."""
        return self.under(self.forces(combination), start, self.webs.guessed(combination, last))

    def under(
        self, forces: Forces, start: WarmStart | None = None, thrusts: tuple[ThrustRange, ...] = ()
    ) -> Limits:
        """The states that hold under any forces. They are not kept."""
        equilibrium = equilibrium_of(self.assembly, forces)
        return Limits(equilibrium, self.friction, start=start, thrusts=thrusts)

    @property
    def settled(self) -> bool:
        """Whether `worst` has nothing left to solve."""
        return self.outcome is not None and self.frames.settled and self.has_networks

    @property
    def has_networks(self) -> bool:
        """Whether the thrust that each vault can give is known."""
        return isinstance(self.outcome, SolverError) or self.webs.are_solved(self.combinations)

    @property
    def is_quick(self) -> bool:
        """Whether all its combinations can be solved within one frame of a drag."""
        few = 1 < len(self.combinations) <= QUICK_COMBINATIONS and self.frames.settled
        return few and self._unknowns <= FEW_UNKNOWNS and self.has_networks

    def settle(self) -> Iterator[None]:
        """Solve every combination, yielding between them so that the caller can give up.

        A SolverError is kept, and raised by `worst`.
        """
        yield from self.frames.settle()
        if isinstance(self.outcome, SolverError):
            return
        ranks = {}
        try:
            yield from self.webs.solve(self.combinations)
            if self.outcome is not None:
                return
            for combination in self.combinations:
                limits = self.limits(combination)
                # It is rounded, so that of two mirror images the first is always named.
                ranks[combination] = limits.stands, float(f"{limits.safety_factor:.4g}")
                yield
        except SolverError as error:
            self.outcome = error
        else:
            self.outcome = self.outcome or self._least_safe(ranks)

    def _least_safe(self, ranks: dict[Combination, tuple[bool, float]]) -> Combination:
        """The first combination of lowest rank whose factor is within a hair of the least."""
        lowest = min(ranks.values())
        factors = {x: self.limits(x).safety_factor for x, rank in ranks.items() if rank == lowest}
        least = min(factors.values())
        return next(x for x, factor in factors.items() if factor <= least * (1 + 3e-5))

    @property
    def worst(self) -> Combination:
        """A combination that does not stand if there is any, and among equals the least safe."""
        for _ in self.settle():
            pass
        if isinstance(self.outcome, SolverError):
            raise self.outcome
        assert self.outcome is not None
        return self.outcome

    @property
    def calm(self) -> Combination:
        """The everyday combination: the first that has the roof on, or else the first of all."""
        return calm_of(self.combinations)

    @lazy
    def _bearings(self) -> dict[str, tuple[Ints, list[bool]]]:
        """The stone at each anchor of each roof, and whether it had to be the nearest."""
        assembly = self.assembly
        found = {}
        for roof in (part for part in self.given.parts if isinstance(part, Roofing)):
            touched = [
                assembly.stone_at(at, assembly.gaps.grain) for at in editing_of(roof).anchors()
            ]
            stones = [
                bearers(at, assembly)[0][0] if stone is None else stone
                for at, stone in zip(editing_of(roof).anchors(), touched, strict=True)
            ]
            found[roof.name] = np.array(stones, dtype=np.intp), [stone is None for stone in touched]
        return found

    def on_bearings(self, roof: Roofing, forces: Floats) -> Forces:
        """Forces at a roof's anchors, as forces on stones.

        A frame's support that reaches no masonry stands on the ground, and is left out.
        """
        stones, missed = self._bearings[roof.name]
        if isinstance(roof, Framed):
            borne = ~np.array(missed, dtype=bool)
        else:
            borne = np.ones(len(missed), dtype=bool)
        return Forces(
            stones[borne], np.array(editing_of(roof).anchors()).reshape(-1, 2)[borne], forces[borne]
        )

    def on_walls(self, roof: Roofing, combination: Combination) -> Floats:
        """The force on the masonry at each of a roof's anchors, with the loads that hang on it."""
        if not (isinstance(roof, Framed) and roof in self.frames.present(combination)):
            return roofing_of(roof).bearings(combination, self.frames.weather)
        forces = framed_of(roof).passed_down(self.frames.loads(roof, combination))
        return np.where(np.array(self._bearings[roof.name][1])[:, None], 0.0, forces)

    def grounded(self, part: Roofing) -> list[Point]:
        """The anchors of a roof or frame that reach no masonry."""
        missed = self._bearings[part.name][1]
        return [at for at, off in zip(editing_of(part).anchors(), missed, strict=True) if off]

    @lazy
    def bay(self) -> float | None:
        """The length of wall that catches the wind, in m; None for each part's own depth."""
        longest = max(bays_of(self.given.parts).values(), default=None)
        if self.weather is not None and self.weather.bay:
            return self.weather.bay
        return longest

    @lazy
    def _wall_tops(self) -> Floats:
        eaves = [
            (stone, y)
            for roof in self.roofs
            for stone, missed, (_, y) in zip(
                *self._bearings[roof.name], editing_of(roof).anchors(), strict=True
            )
            if not (missed and isinstance(roof, Framed))
        ]
        return wall_tops(self.assembly, eaves)

    def wind(self, case: str, roofed: bool) -> Wind | None:
        """The wind on the walls in that case; None if it has none."""
        if case not in WINDS or self.weather is None or not self.weather.walls:
            return None
        if (case, roofed) not in self._winds:
            faces = faces_of(self.assembly, self._wall_tops, self.roofs_present(roofed))
            self._winds[case, roofed] = Wind.on(faces, WINDS[case], self.weather, self.bay)
        return self._winds[case, roofed]

    def weather_layers(self, combination: Combination, labelled: bool = False) -> list[Layer]:
        """The drawing of the snow and the wind that act in a combination."""
        weather = self.weather
        if weather is None:
            return []
        # It is rounded, so that a roof's layers serve from frame to frame.
        arrow = float(f"{WIND_ARROW * self.assembly.extent:.2g}")
        layers = [
            x
            for roof in self.roofs
            for x in roofing_of(roof).weather_layers(combination, weather, arrow)
        ]
        for case in WINDS:
            factor = factor_on(combination, case)
            if factor and (wind := self.wind(case, bool(factor_on(combination, ROOF)))):
                length = factor * arrow / (full_wind(weather) or 1.0)
                layers.append(wind.layer(0.75 * arrow, length))
                if labelled:
                    layers += wind.labels(factor * arrow)
        return layers


_cached_analysis = functools.lru_cache(maxsize=2)(MasonryAnalysis)


def masonry_analysis_of(model: Model) -> MasonryAnalysis:
    """The analysis of a model's masonry.

    Models that differ only in the view or the user's own line share one.
    """
    cases = cases_of(model)
    return _cached_analysis(
        AnalysisInput(
            resolved_parts(model),
            tuple(model.loads),
            tuple(model.supports),
            model.gap,
            tuple(model.no_joints),
            model.friction,
            cases.weather,
            cases.names,
            cases.combinations,
        ),
        frame_analysis_of(model),
    )
