"""Whether the observed cracks fit any state of equilibrium, and the thrust that they imply."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.base.units import figure
from statics.masonry.limits import Limits
from statics.masonry.places import listed
from statics.masonry.solving import programme_on
from statics.masonry.state import State
from statics.model.crack import Crack, cracked_joint
from statics.results import verdict
from statics.solvers.highs import NoOptimum
from statics.solvers.rows import Rows, relaxed_to_include, scaled, stacked

# No survey is exact. If no line passes through every hinge, this share of each joint is allowed.
ALLOWANCE = 0.05


class _Fit(NamedTuple):
    """A state of equilibrium that fits the cracks."""

    # The share of each cracked joint by which the line may miss its hinge.
    allowance: float
    # The rows of the inequalities limits @ x <= 0, with those of the cracks among them.
    limits: Rows
    x: Floats


class CrackAssessment:
    """What observed cracks say. The line must pass through the edge opposite each crack.

    The stress at that edge is not limited.
    """

    def __init__(self, limits: Limits, cracks: Sequence[Crack]) -> None:
        self._limits = replace(limits, stress=False, start=None)
        self._assembly = limits.equilibrium.assembly
        cracked = np.array([cracked_joint(crack, self._assembly) for crack in cracks])
        self._joints, self._open_ends = cracked.T

    def _least(self, limits: Rows, cost: Floats) -> Floats | NoOptimum:
        with programme_on(self._limits.equilibrium) as programme:
            programme.set_limits(limits)
            return programme.minimise(cost)

    @lazy
    def _found(self) -> _Fit | None:
        """A state that fits the cracks, with the least allowance; None if there is none.

        At each crack, e / h >= 1 - 2 * allowance. Here e = M / N is the eccentricity towards the
        closed end, and h is half the joint's length.
        """
        if not self._limits.stands:
            return None
        equilibrium = self._limits.equilibrium
        towards_hinge = (1 - 2 * self._open_ends) / self._assembly.half_length[self._joints]
        normal = equilibrium.normal[self._joints]
        moment = scaled(equilibrium.moment[self._joints], towards_hinge)
        for allowance in (1e-7, ALLOWANCE):
            near_hinge = (1 - 2 * allowance) * normal - moment
            limits = stacked([self._limits.admissible, near_hinge])
            x = self._least(limits, np.zeros(limits.shape[1]))
            # With no unknowns the solver has nothing to say, so the answer is always checked.
            if not isinstance(x, NoOptimum) and (limits @ x <= max(1e-8, equilibrium.noise)).all():
                return _Fit(allowance, relaxed_to_include(limits, x), x)
        return None

    @property
    def fit(self) -> bool:
        return self._found is not None

    @lazy
    def state(self) -> State | None:
        """The state to draw among those that fit the cracks; None if none fits."""
        found = self._found
        if found is None:
            return None
        return self._limits.state(self._limits.break_tie(found.limits, found.x))

    @lazy
    def thrust(self) -> Mapping[str, tuple[float, float]]:
        """The least and greatest thrust that fit, in kN: in each cracked arch, or else in all."""
        found = self._found
        if found is None:
            return {}
        equilibrium = self._limits.equilibrium

        def extreme(row: Floats, sign: int) -> float:
            x = self._least(found.limits, sign * row)
            if isinstance(x, NoOptimum):
                return -sign * math.inf
            return float(row @ x) * equilibrium.force_unit

        arches = [member for member in self._assembly.members if member.part.spans]
        cracked = [member for member in arches if np.isin(member.joints, self._joints).any()]
        thrusts = {}
        for member in cracked or arches:
            row = equilibrium.thrust(member)
            thrusts[member.part.name] = extreme(row, 1), extreme(row, -1)
        return thrusts

    @property
    def note(self) -> str:
        """The finding, in a sentence."""
        many = len(self._joints) > 1
        subject = f"The {len(self._joints)} cracks fit" if many else "The crack fits"
        if self._found is None:
            why = "Check them, the loads and the shape." if self._limits.stands else "Nothing does."
            return f"{subject} no state of equilibrium. {why}"
        nearly = ""
        if self._found.allowance == ALLOWANCE:
            nearly = f", within {ALLOWANCE:.0%} of each joint"
        thrusts = []
        for name, (low, high) in self.thrust.items():
            is_one_figure = high - low < 2e-3 * abs(low)
            text = figure(low, "kN") if is_one_figure else verdict.thrust_range(low, high)
            if len(self._assembly.members) > 1:
                text += f" in “{name}”"
            thrusts.append(text)
        implied = f", with a thrust of {listed(thrusts)}" if thrusts else ""
        return f"{subject} a state of equilibrium{nearly}{implied}."
