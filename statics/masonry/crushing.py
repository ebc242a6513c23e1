"""The limit on stress, as rows that are made only for the joints that break it."""

from dataclasses import dataclass

import numpy as np

from statics.geometry import Flags, Floats
from statics.masonry.equilibrium import Equilibrium
from statics.parts.stonework import Objects
from statics.plans import RECTANGLE

# With the chord that is broken most come these neighbours, which saves rounds of solving.
_NEIGHBOURS = np.array([-8, -3, -1, 0, 1, 3, 8])


@dataclass(frozen=True, eq=False)
class Crushing:
    # For each joint that has a limit, the rows of N, of N·e/h and of minus its capacity.
    rows: Floats
    plans: Objects
    rough: Floats  # (joints, chords, 3), which pass most joints at little cost
    noise: float

    @classmethod
    def of(cls, equilibrium: Equilibrium, checked: Flags) -> "Crushing | None":
        assembly = equilibrium.assembly
        limited = np.flatnonzero(np.isfinite(assembly.strength) & checked)
        if not len(limited):
            return None
        half = assembly.half_length[limited]
        rows = np.zeros((len(limited), 3, equilibrium.unknowns + 1))
        rows[:, 0], rows[:, 1] = (
            equilibrium.normal[limited],
            equilibrium.moment[limited] / half[:, None],
        )
        capacity = 2000 * half * (assembly.joints.breadth * assembly.strength)[limited]
        rows[:, 2, -1] = -capacity / equilibrium.force_unit
        plans = assembly.joints.plan[limited]
        rough = np.tile(RECTANGLE.rough_envelope, (len(plans), 1, 1))
        for joint in np.flatnonzero(plans != RECTANGLE):
            rough[joint] = plans[joint].rough_envelope
        return cls(rows, plans, rough, max(equilibrium.noise, 1e-9))

    def broken(self, x: Floats) -> Floats:
        """Limits that x does not meet; none if no joint is overstressed."""
        forces = (self.rows.reshape(-1, len(x)) @ x).reshape(-1, 3)
        doubtful = np.flatnonzero(
            (np.einsum("jck,jk->jc", self.rough, forces) > self.noise).any(axis=1)
        )
        if not len(doubtful):
            return self.rows[:0, 0]
        chords = np.array([plan.envelope for plan in self.plans[doubtful]])
        excess = np.einsum("jck,jk->jc", chords, forces[doubtful])
        over = np.flatnonzero(excess.max(axis=1) > self.noise)
        chosen = np.clip(excess[over].argmax(axis=1)[:, None] + _NEIGHBOURS, 0, excess.shape[1] - 1)
        return np.asarray(chords[over[:, None], chosen] @ self.rows[doubtful[over]]).reshape(
            -1, len(x)
        )

    @property
    def squashing(self) -> Floats:
        """No joint takes more than its whole area can. This much keeps a programme bounded."""
        return self.rows[:, 0] + self.rows[:, 2]
