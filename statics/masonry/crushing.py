"""The limit on stress, as rows that are made only for the joints that break it."""

from dataclasses import dataclass

import numpy as np

from statics.geometry import Flags, Floats
from statics.masonry.equilibrium import Equilibrium

# With the chord that is broken most come these neighbours, which saves rounds of solving.
_NEIGHBOURS = np.array([-8, -3, -1, 0, 1, 3, 8])


@dataclass(frozen=True, eq=False)
class Crushing:
    # For each joint that has a limit, the rows of N, of N·e/h and of minus its capacity.
    rows: Floats
    chords: Floats  # (joints, chords, 3), as in Plan.envelope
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
        chords = np.array([plan.envelope for plan in assembly.joints.plan[limited]])
        return cls(rows, chords, equilibrium.noise)

    def broken(self, x: Floats) -> Floats:
        """Limits that x does not meet; none if no joint is overstressed."""
        forces = self.rows @ x
        excess = (self.chords @ forces[..., None])[..., 0]
        worst = excess.argmax(axis=1)
        joints = np.flatnonzero(excess[np.arange(len(worst)), worst] > self.noise)
        chosen = np.clip(worst[joints, None] + _NEIGHBOURS, 0, excess.shape[1] - 1)
        return np.asarray(self.chords[joints[:, None], chosen] @ self.rows[joints]).reshape(
            -1, len(x)
        )

    @property
    def squashing(self) -> Floats:
        """No joint takes more than its whole area can. This much keeps a programme bounded."""
        return self.rows[:, 0] + self.rows[:, 2]
