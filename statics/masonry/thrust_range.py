"""A limit on the thrust of a vault, which the section cannot know by itself."""

import math
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.state import State


class ThrustRange(NamedTuple):
    """The least and the most that a vault can thrust, as the mean of its two ends, in kN."""

    name: str
    member: int
    least: float
    most: float
    # A force to which the thrust is roughly in proportion, for a guess at a similar vault's.
    scale: float = 1.0

    def thrust(self, equilibrium: Equilibrium) -> Floats:
        """The row of that mean, in the equilibrium's unit of force."""
        member = equilibrium.assembly.members[self.member]
        row = equilibrium.thrust(member)
        # A level load on the vault adds to the thrust at its right end.
        row[-1] += equilibrium.load[member.stones, 0].sum() / 2 / equilibrium.force_unit
        return row

    def allows(self, state: State) -> bool:
        """Whether a state's thrust is within the range, or within a hundredth of it."""
        member = state.assembly.members[self.member]
        thrust = state.thrust(member) + float(state.load[member.stones, 0].sum()) / 2
        return 0.99 * self.least <= thrust <= 1.01 * self.most

    def limits(self, equilibrium: Equilibrium) -> Floats:
        """Rows that must not be positive."""
        row = self.thrust(equilibrium)
        limits = np.array([-row, row])
        limits[:, -1] += np.array([self.least, -self.most]) / equilibrium.force_unit
        return limits[:1] if math.isinf(self.most) else limits
