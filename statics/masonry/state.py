"""One state of equilibrium: the force at every joint, and what follows from it."""

import itertools
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, cross, dot, length, right_of, totals, unit
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Equilibrium
from statics.mechanics.plans import RECTANGLE

# A force within this share of a joint's half length from its edge is at the edge.
AT_EDGE = 1e-5


@dataclass(frozen=True, eq=False)
class State:
    assembly: Assembly
    load: Floats
    # (Fx, Fy, moment about the centre) from the stone behind on the one ahead, in kN and m.
    wrench: Floats
    bars: Floats
    noise: float
    friction: float | None

    @classmethod
    def of(cls, equilibrium: Equilibrium, x: Floats, friction: float | None) -> "State":
        assembly, force_unit = equilibrium.assembly, equilibrium.force_unit
        wrench = equilibrium.wrench @ x * force_unit * (1, 1, assembly.extent)
        return cls(
            assembly,
            equilibrium.load,
            wrench,
            equilibrium.bars @ x * force_unit,
            10 * equilibrium.noise * force_unit,
            friction,
        )

    @property
    def force(self) -> Floats:
        return self.wrench[:, :2]

    @lazy
    def normal(self) -> Floats:
        """Compression is positive."""
        return dot(self.force, self.assembly.normal)

    @lazy
    def shear(self) -> Floats:
        return dot(self.force, self.assembly.tangent)

    @lazy
    def _moment(self) -> Floats:
        return cross(self.assembly.middle - self.assembly.centre, self.force) - self.wrench[:, 2]

    def _per_normal(self, values: Floats) -> Floats:
        return values / np.where(np.abs(self.normal) > self.noise, self.normal, np.nan)

    @lazy
    def eccentricity(self) -> Floats:
        """From the joint's middle towards its second end; NaN where nothing presses on it."""
        return self._per_normal(self._moment)

    @lazy
    def point(self) -> Floats:
        return self.assembly.middle + self.eccentricity[:, None] * self.assembly.tangent

    @lazy
    def _bending(self) -> Floats:
        about_core = self._moment - self.assembly.core * self.normal
        (back, ahead) = self.assembly.room
        return np.asarray(np.maximum(about_core / -back, about_core / ahead))

    @lazy
    def reach(self) -> Floats:
        """How far the force has gone from the joint's core, as a share of the way to its edge."""
        return np.abs(self._per_normal(self._bending))

    @lazy
    def tightest(self) -> Flags:
        reach = np.fmax(self.reach, 0.0)
        return reach >= float(reach.max(initial=0.0)) * (1 - 1e-4)

    @lazy
    def outside(self) -> Flags:
        """Joints that would need tension: the force misses them, or pulls."""
        return self._bending > self.normal * (1 + 1e-7) + self.noise

    @lazy
    def hinged(self) -> Flags:
        return (self.reach >= 1 - AT_EDGE) & ~self.outside

    @lazy
    def friction_needed(self) -> Floats:
        """|shear| / normal; infinite where a shear has no compression to hold it."""
        shear, pressed = np.abs(self.shear), self.normal > self.noise
        needed = np.where(pressed, self._per_normal(shear), np.where(shear > self.noise, np.inf, 0))
        return np.where(self.assembly.joints.bonded, 0.0, needed)

    @lazy
    def sliding(self) -> Flags:
        if self.friction is None:
            return np.zeros(len(self.wrench), dtype=bool)
        slips = np.abs(self.shear) > self.friction * self.normal * (1 + 1e-7) + self.noise
        return slips & ~self.assembly.joints.bonded

    @lazy
    def share(self) -> Floats:
        """Where the force crosses each joint, from 0 at its first end to 1 at its second."""
        return 0.5 + np.where(np.isnan(self.eccentricity), 0.0, self.eccentricity) / (
            2 * self.assembly.half_length
        )

    @lazy
    def buried(self) -> Flags:
        """Joints that run on into a pier, and whose force crosses them there."""
        return self.assembly.joints.sunk & (self.share > 1)

    @lazy
    def stress(self) -> Floats:
        """Peak compression in a joint that takes no tension, in MPa.

        Inside the kern the stress is linear over the whole joint. Outside it the joint opens; in
        a rectangle, a triangle three times the distance to the edge then carries the load.
        """
        joints = self.assembly.joints
        mean = np.maximum(self.normal, 0.0) / (2000 * self.assembly.half_length * joints.breadth)
        off = np.abs(2 * self.share - 1)
        peak = np.where(off <= 1 / 3, 1 + 3 * off, 4 / 3 / np.maximum(1 - off, 1e-12))
        for joint in np.flatnonzero((joints.plan != RECTANGLE) & (off < 1)):
            peak[joint] = max(joints.plan[joint].pressure(self.share[joint])[2:])
        stress = np.where(self.outside | (off > 1 - AT_EDGE), np.inf, mean * peak)
        return np.where(joints.sunk, 0.0, stress)

    @lazy
    def bearing_stress(self) -> Floats:
        """As `stress`, but 0 in a joint that carries next to nothing, and may hinge unharmed."""
        return np.where(self.normal > 1e4 * self.noise, self.stress, 0.0)

    @lazy
    def overstressed(self) -> Flags:
        limited = np.isfinite(self.assembly.strength)
        if not limited.any():
            return limited
        return self.bearing_stress > self.assembly.strength * (1 + 1e-4)

    @lazy
    def overloaded(self) -> Flags:
        """True for each tie or strut that is over its capacity."""
        capacity: Floats = np.array([link.capacity for link in self.assembly.links])
        return (self.bars > capacity + self.noise) | (self.bars < -self.noise)

    @lazy
    def failing(self) -> Flags:
        return self.outside | self.sliding | self.overstressed

    @property
    def holds(self) -> bool:
        return not (self.failing.any() or self.overloaded.any())

    def thrust(self, member: Member) -> float:
        """The horizontal force at an arch's left end, with that of any strut it carries."""
        return float(self.end_force(member, 0)[0])

    def end_force(self, member: Member, end: int) -> Floats:
        """The force that crosses an arch's left (0) or right (1) end, from left to right."""
        force = self.across(member)[-end, :2]
        for link, size in zip(self.assembly.links, self.bars, strict=True):
            if link.part is member.part and not link.bar.ring:
                force = force + size * unit(link.bar.line[1] - link.bar.line[0])
        return np.asarray(force)

    @lazy
    def _cut_wrenches(self) -> list[Floats]:
        members = self.assembly.members
        first = np.cumsum([0, *(len(member.work.cuts) for member in members)])
        cut = np.concatenate([member.cut for member in members])
        cut = np.where(cut < 0, -1, cut + first[:-1].repeat([len(each.cut) for each in members]))
        each = self.wrench[np.concatenate([member.joints for member in members])]
        each *= np.concatenate([member.sense for member in members])[:, None]
        return self._by_member(totals(cut + 1, each, first[-1] + 1)[1:])

    def _by_member(self, of_cuts: Floats) -> list[Floats]:
        ends = [0, *itertools.accumulate(len(each.work.cuts) for each in self.assembly.members)]
        return [of_cuts[start:end] for start, end in itertools.pairwise(ends)]

    @lazy
    def _lines(self) -> list[Floats]:
        cuts = np.concatenate([member.work.cuts for member in self.assembly.members])
        wrench = np.concatenate(self._cut_wrenches)
        force, way = wrench[:, :2], unit(cuts[:, 1] - cuts[:, 0])
        normal = dot(force, right_of(way))
        crosses = np.abs(normal) > np.maximum(self.noise, 1e-9 * length(force))
        moment = cross(cuts[:, 0] - self.assembly.centre, force) - wrench[:, 2]
        points = cuts[:, 0] + (moment / np.where(crosses, normal, np.nan))[:, None] * way
        return self._by_member(points)

    def across(self, member: Member) -> Floats:
        """The wrench that crosses each of a part's cuts."""
        return self._cut_wrenches[member.number]

    def line_of_thrust(self, member: Member) -> Floats:
        """Where the resultant crosses each cut; NaN where there is none, or it runs along it."""
        return self._lines[member.number]
