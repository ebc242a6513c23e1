"""Whether the observed cracks fit any state of equilibrium, and the thrust that they imply."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from statics.base.geometry import Floats
from statics.base.lazy import lazy
from statics.base.units import figure
from statics.masonry.limits import Limits
from statics.masonry.places import listed
from statics.masonry.state import State
from statics.model.crack import Crack, cracked_joint
from statics.results import verdict
from statics.solvers.highs import NoOptimum
from statics.solvers.linear import Programme
from statics.solvers.rows import relaxed_to_include

# No survey is exact. If no line passes through every hinge, this share of each joint is allowed.
ALLOWANCE = 0.05


class CrackAssessment:
    """The line must pass through the edge opposite each crack. Stress there is not limited."""

    def __init__(self, limits: Limits, cracks: Sequence[Crack]) -> None:
        self._limits = replace(limits, stress=False, start=None)
        self._assembly = limits.equilibrium.assembly
        self._joints, self._open = np.array(
            [cracked_joint(crack, self._assembly) for crack in cracks]
        ).T

    def _least(self, limits: Floats, cost: Floats) -> Floats | NoOptimum:
        with Programme() as programme:
            programme.set_limits(limits)
            return programme.minimise(cost)

    @lazy
    def _found(self) -> tuple[float, Floats, Floats] | None:
        """The allowance that was needed, the limits with it, and an x that meets them."""
        rows, joints = self._limits.equilibrium, self._joints
        towards = (1 - 2 * self._open) / self._assembly.half_length[joints]
        for allowance in (1e-7, ALLOWANCE) if self._limits.stands else ():
            near = (1 - 2 * allowance) * rows.normal[joints] - towards[:, None] * rows.moment[
                joints
            ]
            limits = np.vstack([self._limits.admissible, near])
            x = self._least(limits, np.zeros(limits.shape[1]))
            # With no unknowns the solver has nothing to say, so the answer is always checked.
            if not isinstance(x, NoOptimum) and (limits @ x <= 1e-8).all():
                return allowance, relaxed_to_include(limits, x), x
        return None

    @property
    def fit(self) -> bool:
        return self._found is not None

    @lazy
    def state(self) -> State | None:
        found = self._found
        return None if found is None else self._limits.state(self._limits.break_tie(*found[1:]))

    @lazy
    def thrust(self) -> Mapping[str, tuple[float, float]]:
        """The least and greatest that fit, in each arch that is cracked; or else in every arch."""
        if self._found is None:
            return {}
        rows, spans = self._limits.equilibrium, [m for m in self._assembly.members if m.part.spans]

        def extreme(row: Floats, sign: int) -> float:
            assert self._found is not None
            x = self._least(self._found[1], sign * row)
            return (
                -sign * math.inf if isinstance(x, NoOptimum) else float(row @ x) * rows.force_unit
            )

        cracked = [member for member in spans if np.isin(member.joints, self._joints).any()]
        return {
            m.part.name: (extreme(rows.thrust(m), 1), extreme(rows.thrust(m), -1))
            for m in cracked or spans
        }

    @lazy
    def note(self) -> str:
        many = len(self._joints) > 1
        subject = f"The {len(self._joints)} cracks fit" if many else "The crack fits"
        if self._found is None:
            why = "Check them, the loads and the shape." if self._limits.stands else "Nothing does."
            return f"{subject} no state of equilibrium. {why}"
        nearly = f", within {ALLOWANCE:.0%} of each joint" * (self._found[0] == ALLOWANCE)
        thrusts = [
            (figure(low, "kN") if high - low < 2e-3 * abs(low) else verdict.thrust_range(low, high))
            + f" in “{name}”" * (len(self._assembly.members) > 1)
            for name, (low, high) in self.thrust.items()
        ]
        implied = f", with a thrust of {listed(thrusts)}" * bool(thrusts)
        return f"{subject} a state of equilibrium{nearly}{implied}."
