"""A limit on the thrust of a vault, which the section cannot know by itself."""

import math
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Equilibrium
from statics.masonry.state import State


class ThrustRange(NamedTuple):
    """The least and the most that a vault can thrust, as the mean of its two ends, in kN."""

    name: str
    member: int
    # The cut at which the thrust is measured, and by how much it exceeds that mean there.
    cut: int
    least: float
    most: float
    excess: float = 0.0
    # A force to which the thrust is roughly in proportion, for a guess at a similar vault's.
    scale: float = 1.0

    def thrust(self, equilibrium: Equilibrium) -> Floats:
        """The row of that mean, in the equilibrium's unit of force."""
        member = equilibrium.assembly.members[self.member]
        row = equilibrium.across(member, self.cut)[0, :]
        row += equilibrium.bars[self._rings(equilibrium.assembly)].sum(axis=0)
        row[-1] -= self.excess / equilibrium.force_unit
        return row

    def _rings(self, assembly: Assembly) -> Flags:
        """True for each link that passes the cut: those that stand for a cloister's end webs."""
        part = assembly.members[self.member].part
        return np.array([link.part is part and link.bar.ring for link in assembly.links], bool)

    def allows(self, state: State) -> bool:
        """Whether a state's thrust is within the range, or within a hundredth of it."""
        at_cut = state.across(state.assembly.members[self.member])[self.cut, 0]
        thrust = at_cut + state.bars[self._rings(state.assembly)].sum() - self.excess
        return bool(0.99 * self.least <= thrust <= 1.01 * self.most)

    def limits(self, equilibrium: Equilibrium) -> Floats:
        """Rows that must not be positive."""
        row = self.thrust(equilibrium)
        limits = np.array([-row, row])
        limits[:, -1] += np.array([self.least, -self.most]) / equilibrium.force_unit
        return limits[:1] if math.isinf(self.most) else limits
