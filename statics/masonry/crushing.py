"""The limit on stress, as rows that are made only for the joints that break it."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, Ints
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Equilibrium
from statics.mechanics.plans import RECTANGLE
from statics.parts.stonework import Objects
from statics.solvers.rows import Rows, scaled, shifted

# With the chord that is broken most come these neighbours, which saves rounds of solving.
_NEIGHBOURS = np.array([-8, -3, -1, 0, 1, 3, 8])
# The middle of those, which is enough where the state is nearly known.
_NEXT = slice(2, 5)
# A joint is close to its limit within this share of its normal force.
_CLOSE = 0.01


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
        if shaped.any():
            rough[..., shaped] = np.array([plan.rough_envelope for plan in plans[shaped]]).T
        return cls(joints, capacity / force_unit, plans, shaped, rough)

    @property
    def at_kern(self) -> Floats:
        """For each joint, the two chords that hold while its force is within its kern."""
        return self.rough.T[:, 2:4]

    def broken(self, forces: Floats, noise: Floats | float) -> tuple[Ints, Floats]:
        """The overstressed joints, as places in `joints`, and the chords nearest to each.

        `forces` are each joint's N, N·e/h and minus its capacity. A chord is broken if it is
        passed by more than `noise`, which may be given for each joint.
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
        allowed = noise[doubtful] if isinstance(noise, np.ndarray) else noise
        overstressed = (excess.max(axis=1) > allowed).nonzero()[0]
        chosen = excess[overstressed].argmax(axis=1)[:, None] + _NEIGHBOURS
        chosen = np.minimum(np.maximum(chosen, 0), excess.shape[1] - 1)
        return doubtful[overstressed], chords[overstressed[:, None] % len(chords), chosen]


@dataclass(frozen=True, eq=False)
class Crushing:
    """The limits on stress, as rows over the unknowns of one equilibrium."""

    chords: Chords
    # For each of the chords' joints, the rows of N and of N·e/h.
    normal: Rows
    bending: Rows
    noise: float

    @classmethod
    def of(cls, equilibrium: Equilibrium, strength: Floats) -> "Crushing | None":
        """The limits for the stress that each joint may take, in MPa; None if none is finite."""
        chords = Chords.of(equilibrium.assembly, strength, equilibrium.force_unit)
        if chords is None:
            return None
        joints = chords.joints
        bending = scaled(equilibrium.moment[joints], 1 / equilibrium.assembly.half_length[joints])
        return cls(chords, equilibrium.normal[joints], bending, max(equilibrium.noise, 1e-9))

    def broken_limits(self, x: Floats) -> Rows:
        """The limits that x does not meet; none if no joint is overstressed."""
        return self._limits(*self.chords.broken(self.forces(x), self.noise))

    def limits_near(self, x: Floats) -> Rows:
        """The limits that x breaks or comes close to, and so may bind in a similar state."""
        forces = self.forces(x)
        joints, chords = self.chords.broken(forces, self.noise - _CLOSE * forces[:, 0])
        return self._limits(joints, chords[:, _NEXT])

    def forces(self, x: Floats, share: float = 1.0) -> Floats:
        """Each joint's N, N·e/h and minus this share of its capacity."""
        return np.array([self.normal @ x, self.bending @ x, -share * self.chords.capacity]).T

    def demands(self, joints: Ints, chords: Floats) -> tuple[Rows, Floats]:
        """For several chords at each of these joints, the row a·N + b·N·e/h and its bound."""
        owners = joints.repeat(chords.shape[1])
        a, b, c = chords.reshape(-1, 3).T
        rows = scaled(self.normal[owners], a) + scaled(self.bending[owners], b)
        return rows, c * self.chords.capacity[owners]

    def _limits(self, joints: Ints, chords: Floats) -> Rows:
        if not len(joints):
            return self.normal[:0]
        rows, bounds = self.demands(joints, chords)
        return shifted(rows, -bounds)

    @property
    def squash_limits(self) -> Rows:
        """The limits N ≤ capacity, which are enough to keep a programme bounded."""
        return shifted(self.normal, -self.chords.capacity)
