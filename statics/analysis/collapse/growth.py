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

    analysis: MasonryAnalysis
    held: Combination
    growing: Forces

    @property
    def stands(self) -> bool:
        """Whether it stands under the held loads alone."""
        return self.analysis.limits(self.held).stands

    @lazy
    def collapse(self) -> Solution | None:
        """The state at collapse; None if it does not stand to begin with, or never falls."""
        if not self.stands:
            return None
        analysis = self.analysis
        programme = JointProgramme(analysis.assembly, analysis.friction, analysis.forces(self.held))
        return programme.collapse(self.growing)

    @property
    def factor(self) -> float | None:
        """The greatest λ with which held + λ·growing stands; None if it falls with λ = 0."""
        if self.collapse is None:
            return math.inf if self.stands else None
        return self.collapse.factor

    @lazy
    def kinematics(self) -> Kinematics | None:
        """The mechanism of the collapse; None if there is no collapse."""
        found = self.collapse
        return None if found is None else Kinematics(found.pose, found.motion, found.friction)

    @property
    def beyond_their_webs(self) -> list[str]:
        """The vaults that have a thrust at collapse which their networks cannot give."""
        if self.collapse is None:
            return []
        state = self.collapse.state
        return [
            each.name for each in self.analysis.limits(self.held).thrusts if not each.allows(state)
        ]

    def at(self, factor: float) -> Forces:
        """All the loads, with this factor on those that grow."""
        return Forces.joined([self.analysis.forces(self.held), self.growing.times(factor)])


def dead_loads(analysis: MasonryAnalysis) -> list[Combination]:
    """The dead loads with the roof and without it, since it must never count as a help."""
    return [DEAD_LOAD, NO_ROOF] if ROOF in analysis.cases else [DEAD_LOAD]


def weakest(growths: list[Growth]) -> Growth | None:
    """The growth with the least factor. One that does not stand at all comes first."""
    return min(growths, key=lambda x: -1.0 if x.factor is None else x.factor, default=None)


def _of_case(analysis: MasonryAnalysis, case: str) -> list[Growth]:
    """Growths of one load case, with the roof and without it, wherever that case has a load."""
    each = (
        Growth(analysis, held, analysis.of_case(case, bool(factor_on(held, ROOF))))
        for held in dead_loads(analysis)
    )
    return [growth for growth in each if growth.growing.force.any()]


def of_live(analysis: MasonryAnalysis) -> list[Growth]:
    """Growths of the live load; none if the model has none."""
    return _of_case(analysis, LIVE)


def of_wind(analysis: MasonryAnalysis, way: int) -> list[Growth]:
    """Growths of the wind that blows to the right (1) or the left (-1).

    Any case with wind in its name counts, by the direction of its resultant.
    """
    found = [x for case, blows in WINDS.items() if blows == way for x in _of_case(analysis, case)]
    for case in analysis.cases:
        if is_wind(case) and case not in WINDS:
            each = _of_case(analysis, case)
            found += [x for x in each if math.copysign(1, x.growing.force[:, 0].sum()) == way]
    return found


def of_tilt(analysis: MasonryAnalysis, way: int) -> list[Growth]:
    """Growths in which each dead weight is pushed sideways by 1 g, so that λ = tan(tilt)."""

    def pushed(weights: np.ndarray) -> np.ndarray:
        return pair(way * np.maximum(-weights[:, 1], 0.0), np.zeros(len(weights)))

    found = []
    for held in dead_loads(analysis):
        roofed = bool(factor_on(held, ROOF))
        dead = [analysis.of_case(DEAD, roofed)]
        if roofed:
            dead += analysis.own(ROOF, roofed=True)
        weights = Forces.joined(dead)
        groups = [Forces(weights.stone, weights.at, pushed(weights.force))]
        for roof in analysis.roofs_present(roofed):
            assert analysis.weather is not None
            groups.append(
                analysis.on_bearings(roof, way * roofing_of(roof).tilt_bearings(analysis.weather))
            )
        found.append(Growth(analysis, held, Forces.joined(groups)))
    return found
