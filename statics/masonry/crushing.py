"""The limit on stress, as rows that are made only for the joints that break it."""

from dataclasses import dataclass, field

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Equilibrium
from statics.mechanics.plans import RECTANGLE
from statics.parts.stonework import Objects

# With the chord that is broken most come these neighbours, which saves rounds of solving.
_NEIGHBOURS = np.array([-8, -3, -1, 0, 1, 3, 8])


@dataclass(frozen=True, eq=False)
class Chords:
    """The joints that have a limit, and the chords of the curve that bounds their forces."""

    joints: Ints
    capacity: Floats  # the allowed stress times length and breadth, in the programme's unit
    plans: Objects
    shaped: Flags  # true where a plan is no rectangle
    rough: Floats  # (3, chords, joints), which pass most joints at little cost

    @classmethod
    def of(cls, assembly: Assembly, strength: Floats, force_unit: float) -> "Chords | None":
        joints = np.flatnonzero(np.isfinite(strength))
        if not len(joints):
            return None
        areas = 2 * assembly.half_length * assembly.joints.breadth
        capacity = 1000 * (areas * strength)[joints]
        plans = assembly.joints.plan[joints]
        rough = RECTANGLE.rough_envelope.T[..., None].repeat(len(plans), axis=2)
        shaped = plans != RECTANGLE
        for joint in np.flatnonzero(shaped):
            rough[..., joint] = plans[joint].rough_envelope.T
        return cls(joints, capacity / force_unit, plans, shaped, rough)

    def broken(self, forces: Floats, noise: float) -> tuple[Ints, Floats]:
        """Which of the joints are overstressed, and for each some chords that would mend it.

        `forces` are each joint's N, N·e/h and minus its capacity.
        """
        excess = np.einsum("kcj,kj->cj", self.rough, np.ascontiguousarray(forces.T))
        doubtful = (excess.max(axis=0) > noise).nonzero()[0]
        if not len(doubtful):
            return doubtful, self.rough.T[:0]
        if self.shaped[doubtful].any():
            chords = np.array([plan.envelope for plan in self.plans[doubtful]])
            excess = (chords @ forces[doubtful, :, None])[..., 0]
        else:  # the usual case, in which no table of chords need be made
            chords, excess = RECTANGLE.envelope[None], forces[doubtful] @ RECTANGLE.envelope.T
        over = (excess.max(axis=1) > noise).nonzero()[0]
        chosen = excess[over].argmax(axis=1)[:, None] + _NEIGHBOURS
        chosen = np.minimum(np.maximum(chosen, 0), excess.shape[1] - 1)
        return doubtful[over], chords[over[:, None] % len(chords), chosen]


@dataclass(frozen=True, eq=False)
class Crushing:
    chords: Chords
    # For each of their joints, the rows of N, of N·e/h and of minus its capacity.
    rows: Floats
    noise: float
    # The last x that broke nothing. Each search asks about its answer several times over.
    _sound: list[bytes] = field(default_factory=list)

    @classmethod
    def of(cls, equilibrium: Equilibrium, strength: Floats) -> "Crushing | None":
        """`strength` is what each joint may take, in MPa. None if it is infinite for all."""
        chords = Chords.of(equilibrium.assembly, strength, equilibrium.force_unit)
        if chords is None:
            return None
        joints = chords.joints
        rows = np.zeros((len(joints), 3, equilibrium.unknowns + 1))
        rows[:, 0] = equilibrium.normal[joints]
        rows[:, 1] = equilibrium.moment[joints] / equilibrium.assembly.half_length[joints, None]
        rows[:, 2, -1] = -chords.capacity
        return cls(chords, rows, max(equilibrium.noise, 1e-9))

    def broken(self, x: Floats) -> Floats:
        """Limits that x does not meet; none if no joint is overstressed."""
        if x.tobytes() in self._sound:
            return np.empty((0, len(x)))
        forces = (self.rows.reshape(-1, len(x)) @ x).reshape(-1, 3)
        over, chords = self.chords.broken(forces, self.noise)
        if not len(over):
            self._sound[:] = [x.tobytes()]
            return np.empty((0, len(x)))
        return np.asarray(chords @ self.rows[over]).reshape(-1, len(x))

    @property
    def squashing(self) -> Floats:
        """No joint takes more than its whole area can. This much keeps a programme bounded."""
        return self.rows[:, 0] + self.rows[:, 2]
