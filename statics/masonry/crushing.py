"""The limit on stress, as rows that are made only for the joints that break it."""

from dataclasses import dataclass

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
    """The joints that have a limit on stress, and the chords of the curve that bounds it.

    A chord (a, b, c) requires a·N + b·N·e/h ≤ c·capacity, for a normal force N at an
    eccentricity e in a joint of half length h.
    """

    joints: Ints
    capacity: Floats  # the allowed stress times length and breadth, in the programme's unit
    plans: Objects
    shaped: Flags  # true where a plan is no rectangle
    # (3, chords, joints): a few chords well within the curve, which pass most joints cheaply.
    rough: Floats

    @classmethod
    def of(cls, assembly: Assembly, strength: Floats, force_unit: float) -> "Chords | None":
        """The chords for the stress that each joint may take, in MPa; None if none is finite."""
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
        """The overstressed joints, as places in `joints`, and the chords nearest to each.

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
            chords = RECTANGLE.envelope[None]
            excess = forces[doubtful] @ RECTANGLE.envelope.T
        overstressed = (excess.max(axis=1) > noise).nonzero()[0]
        chosen = excess[overstressed].argmax(axis=1)[:, None] + _NEIGHBOURS
        chosen = np.minimum(np.maximum(chosen, 0), excess.shape[1] - 1)
        return doubtful[overstressed], chords[overstressed[:, None] % len(chords), chosen]


@dataclass(frozen=True, eq=False)
class Crushing:
    """The limits on stress, as rows over the unknowns of one equilibrium."""

    chords: Chords
    # For each of the chords' joints, the rows of N, of N·e/h and of minus its capacity.
    rows: Floats
    noise: float

    @classmethod
    def of(cls, equilibrium: Equilibrium, strength: Floats) -> "Crushing | None":
        """The limits for the stress that each joint may take, in MPa; None if none is finite."""
        chords = Chords.of(equilibrium.assembly, strength, equilibrium.force_unit)
        if chords is None:
            return None
        joints = chords.joints
        rows = np.zeros((len(joints), 3, equilibrium.unknowns + 1))
        rows[:, 0] = equilibrium.normal[joints]
        rows[:, 1] = equilibrium.moment[joints] / equilibrium.assembly.half_length[joints, None]
        rows[:, 2, -1] = -chords.capacity
        return cls(chords, rows, max(equilibrium.noise, 1e-9))

    def broken_limits(self, x: Floats) -> Floats:
        """The limits that x does not meet; none if no joint is overstressed."""
        forces = (self.rows.reshape(-1, len(x)) @ x).reshape(-1, 3)
        overstressed, chords = self.chords.broken(forces, self.noise)
        if not len(overstressed):
            return np.empty((0, len(x)))
        return np.asarray(chords @ self.rows[overstressed]).reshape(-1, len(x))

    @property
    def squash_limits(self) -> Floats:
        """The limits N ≤ capacity, which are enough to keep a programme bounded."""
        return self.rows[:, 0] + self.rows[:, 2]
