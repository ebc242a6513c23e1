"""Loads that grow until the model falls: the live load, the wind, and a tilt."""

import math
from dataclasses import dataclass

import numpy as np

from statics.analysis.collapse.mechanism import Kinematics
from statics.analysis.collapse.programme import JointProgramme, Solution
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import pair
from statics.base.lazy import lazy
from statics.masonry.equilibrium import Forces
from statics.mechanics.combinations import (
    DEAD,
    DEAD_LOAD,
    LIVE,
    NO_ROOF,
    ROOF,
    WINDS,
    Combination,
    factor_on,
)
from statics.model.usual_combinations import is_wind
from statics.parts.roofing import roofing_of


@dataclass(frozen=True, eq=False)
class Growth:
    """The dead loads held, with or without the roof, and one load that grows from nothing."""

    loading: MasonryAnalysis
    held: Combination
    growing: Forces

    @property
    def stands(self) -> bool:
        """Under the held loads alone."""
        return self.loading.limits(self.held).stands

    @lazy
    def collapse(self) -> Solution | None:
        """None if it does not stand to begin with, or if nothing brings it down."""
        if not self.stands:
            return None
        loading = self.loading
        programme = JointProgramme(loading.assembly, loading.friction, loading.forces(self.held))
        return programme.collapse(self.growing)

    @property
    def factor(self) -> float | None:
        if self.collapse is None:
            return math.inf if self.stands else None
        return self.collapse.factor

    @lazy
    def kinematics(self) -> Kinematics | None:
        found = self.collapse
        return None if found is None else Kinematics(found.pose, found.motion, found.friction)

    def at(self, factor: float) -> Forces:
        return Forces.joined([self.loading.forces(self.held), self.growing.times(factor)])


def dead_loads(loading: MasonryAnalysis) -> list[Combination]:
    """With the roof and without it, since it must never count as a help."""
    return [DEAD_LOAD, NO_ROOF] if ROOF in loading.cases else [DEAD_LOAD]


def weakest(growths: list[Growth]) -> Growth | None:
    return min(growths, key=lambda x: -1.0 if x.factor is None else x.factor, default=None)


def _of_case(loading: MasonryAnalysis, case: str) -> list[Growth]:
    each = (
        Growth(loading, held, loading.of_case(case, bool(factor_on(held, ROOF))))
        for held in dead_loads(loading)
    )
    return [growth for growth in each if growth.growing.force.any()]


def of_live(loading: MasonryAnalysis) -> list[Growth]:
    return _of_case(loading, LIVE)


def of_wind(loading: MasonryAnalysis, way: int) -> list[Growth]:
    """Blowing to the right (1) or the left. Any case with wind in its name counts."""
    found = [x for case, blows in WINDS.items() if blows == way for x in _of_case(loading, case)]
    for case in loading.cases:
        if is_wind(case) and case not in WINDS:
            each = _of_case(loading, case)
            found += [x for x in each if math.copysign(1, x.growing.force[:, 0].sum()) == way]
    return found


def of_tilt(loading: MasonryAnalysis, way: int) -> list[Growth]:
    """Every dead weight is pushed sideways by 1 g."""

    def pushed(weights: np.ndarray) -> np.ndarray:
        return pair(way * np.maximum(-weights[:, 1], 0.0), np.zeros(len(weights)))

    found = []
    for held in dead_loads(loading):
        roofed = bool(factor_on(held, ROOF))
        weights = Forces.joined(
            [loading.of_case(DEAD, roofed), *(loading.own(ROOF) if roofed else ())]
        )
        groups = [Forces(weights.stone, weights.at, pushed(weights.force))]
        for roof in loading.roofs if roofed else ():
            assert loading.weather is not None
            groups.append(
                loading.on_bearings(roof, way * roofing_of(roof).tilt_bearings(loading.weather))
            )
        found.append(Growth(loading, held, Forces.joined(groups)))
    return found
