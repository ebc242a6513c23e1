"""A model's masonry under each combination of its loads."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.analysis.frame_analysis import FrameAnalysis, frame_analysis_of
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
from statics.masonry.equilibrium import NO_FORCES, Equilibrium, Forces
from statics.masonry.limits import Limits
from statics.masonry.no_joint import NoJoint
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
QUICK_COMBINATIONS = 2


@dataclass(frozen=True)
class Given:
    """All of a model that bears on its results."""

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
    case: str
    # Its place among the model's loads.
    number: int
    forces: Forces
    # Whether it hangs on a roof, and goes when that goes.
    on_roof: bool = False


class MasonryAnalysis:
    def __init__(self, given: Given, framing: FrameAnalysis) -> None:
        self.framing = framing
        self.given, self.friction, self.weather = given, given.friction, given.weather
        self.cases, self.combinations = given.cases, given.combinations
        supports = tuple(each.line for each in given.supports)
        self.assembly = assemble(given.parts, supports, given.gap, given.no_joints)
        self.roofs = [
            part for part in given.parts if isinstance(part, Roofing) and roofing_of(part).is_roof
        ]
        self._own: list[_OwnLoad] = []
        for number, load in enumerate(given.loads):
            with placed("load", number):
                if number not in framing.taken:
                    self._own.append(
                        _OwnLoad(load.case, number, action_of(load).forces(self.assembly))
                    )
        for part in (each for each in framing.parts if editing_of(each).anchors()):
            for case, number, loads in framing.own(part):
                handed = self.on_bearings(part, framed_of(part).passed_down(loads))
                self._own.append(_OwnLoad(case, number, handed, roofing_of(part).is_roof))
        self._limits: dict[tuple[float, ...], Limits] = {}
        self._winds: dict[tuple[str, bool], Wind] = {}
        # The worst combination or what stopped the search for it, once either is known.
        self.outcome: Combination | SolverError | None = None
        if len(self.combinations) == 1:
            self.outcome = self.combinations[0]
        self._unknowns = Equilibrium.count_unknowns(self.assembly)

    def own(self, case: str, roofed: bool = False) -> list[Forces]:
        """The forces of the model's own loads in that case."""
        return [
            load.forces
            for load in self._own
            if spelling(load.case) == spelling(case) and (roofed or not load.on_roof)
        ]

    def _natural(self, case: str, roofed: bool) -> list[Forces]:
        """The weight of the stones or of the roofs, the snow or the wind."""
        if case == DEAD:
            return [Forces.self_weight(self.assembly)]
        if self.weather is None or case not in (ROOF, *SNOWS, *WINDS):
            return []
        roofs = self.roofs if roofed else ()
        groups = [
            self.on_bearings(roof, roofing_of(roof).case_bearings(case, self.weather))
            for roof in roofs
        ]
        if wind := self.wind(case, roofed):
            groups.append(wind.forces)
        return groups

    def of_case(self, case: str, roofed: bool) -> Forces:
        """A roof that is off hands on no snow or wind, and shelters nothing."""
        return Forces.joined([NO_FORCES, *self._natural(case, roofed), *self.own(case, roofed)])

    def forces(self, combination: Combination) -> Forces:
        """The stones' own weights come first."""
        roofed = bool(factor_on(combination, ROOF))
        groups = [
            forces.times(factor)
            for case in self.cases
            if (factor := factor_on(combination, case))
            for forces in self._natural(case, roofed)
        ]
        groups += [
            load.forces.times(factor)
            for load in self._own
            if (factor := factor_on_load(combination, load.case, load.number))
            if roofed or not load.on_roof
        ]
        return Forces.joined(groups)

    def limits(self, combination: Combination) -> Limits:
        """Kept for the model's combinations and its dead loads, but not for a slider's."""
        acting = (
            *(factor_on(combination, case) for case in self.cases),
            *(factor_on_load(combination, load.case, load.number) for load in self._own),
        )
        limits = self._limits.get(acting)
        if limits is None:
            limits = self.under(self.forces(combination))
            if combination in (*self.combinations, DEAD_LOAD, NO_ROOF):
                limits = self._limits.setdefault(acting, limits)
        return limits

    def under(self, forces: Forces) -> Limits:
        return Limits(Equilibrium.of(self.assembly, forces), self.friction)

    @property
    def settled(self) -> bool:
        """Whether `worst` has nothing left to solve."""
        return self.outcome is not None and self.framing.settled

    @property
    def is_quick(self) -> bool:
        """Whether all its combinations can be solved within one frame of a drag."""
        few = 1 < len(self.combinations) <= QUICK_COMBINATIONS and self.framing.settled
        return few and self._unknowns <= FEW_UNKNOWNS

    def settle(self) -> Iterator[None]:
        """Solve each combination, with a chance to give up between them."""
        ranks = {}
        yield from self.framing.settle()
        try:
            for each in () if self.outcome else self.combinations:
                limits = self.limits(each)
                # Rounded, so that of two mirror images the first is always named.
                ranks[each] = limits.stands, float(f"{limits.safety_factor:.4g}")
                yield
        except SolverError as error:
            self.outcome = error
        else:
            self.outcome = self.outcome or self._least(ranks)

    def _least(self, ranks: dict[Combination, tuple[bool, float]]) -> Combination:
        tied = [each for each in ranks if ranks[each] == min(ranks.values())]
        least = min(self.limits(each).safety_factor for each in tied)
        return next(e for e in tied if self.limits(e).safety_factor <= least * (1 + 3e-5))

    @property
    def worst(self) -> Combination:
        """One that does not stand if there is any, and among equals the least safe."""
        for _ in self.settle():
            pass
        if isinstance(self.outcome, SolverError):
            raise self.outcome
        assert self.outcome is not None
        return self.outcome

    @property
    def calm(self) -> Combination:
        return calm_of(self.combinations)

    @lazy
    def _bearings(self) -> dict[str, tuple[Ints, list[bool]]]:
        """The stone at each anchor of each roof, and whether it had to be the nearest."""
        found, assembly = {}, self.assembly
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
        """A frame's support that reaches no masonry is the ground's."""
        stones, missed = self._bearings[roof.name]
        borne = ~(np.array(missed, dtype=bool) & isinstance(roof, Framed))
        return Forces(
            stones[borne], np.array(editing_of(roof).anchors()).reshape(-1, 2)[borne], forces[borne]
        )

    def on_walls(self, roof: Roofing, combination: Combination) -> Floats:
        """The force on the masonry at each of its anchors, with the loads that hang on it."""
        if not (isinstance(roof, Framed) and roof in self.framing.present(combination)):
            return roofing_of(roof).bearings(combination, self.framing.weather)
        forces = framed_of(roof).passed_down(self.framing.loads(roof, combination))
        return np.where(np.array(self._bearings[roof.name][1])[:, None], 0.0, forces)

    def grounded(self, part: Roofing) -> list[Point]:
        """Its anchors that reach no masonry."""
        missed = self._bearings[part.name][1]
        return [at for at, off in zip(editing_of(part).anchors(), missed, strict=True) if off]

    @lazy
    def bay(self) -> float | None:
        """The length of wall that catches the wind; None for each part's own depth."""
        longest = max(bays_of(self.given.parts).values(), default=None)
        return (self.weather and self.weather.bay) or longest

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
        if case not in WINDS or self.weather is None or not self.weather.walls:
            return None
        if (case, roofed) not in self._winds:
            faces = faces_of(self.assembly, self._wall_tops, self.roofs if roofed else ())
            self._winds[case, roofed] = Wind.on(faces, WINDS[case], self.weather, self.bay)
        return self._winds[case, roofed]

    def weather_layers(self, combination: Combination, labelled: bool = False) -> list[Layer]:
        # Rounded, so that a roof's layers serve from frame to frame.
        weather, arrow = self.weather, float(f"{WIND_ARROW * self.assembly.extent:.2g}")
        if weather is None:
            return []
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
                layers += wind.labels(factor * arrow) if labelled else ()
        return layers


_loading = functools.lru_cache(maxsize=2)(MasonryAnalysis)


def masonry_analysis_of(model: Model) -> MasonryAnalysis:
    """The user's own line and the view change no limit, so they find it already worked out."""
    return _loading(
        Given(
            resolved_parts(model),
            tuple(model.loads),
            tuple(model.supports),
            model.gap,
            tuple(model.no_joints),
            model.friction,
            cases_of(model).weather,
            cases_of(model).names,
            cases_of(model).combinations,
        ),
        frame_analysis_of(model),
    )
