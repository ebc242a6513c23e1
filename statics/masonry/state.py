"""One state of equilibrium: the force at every joint, and what follows from it."""

import itertools
from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Flags, Floats, cross, dot, length, right_of, totals, unit
from statics.base.lazy import lazy
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import NO_FORCES, Equilibrium, Forces, of_props, thrust_gauge
from statics.mechanics.plans import RECTANGLE

# A force within this share of a joint's half length from its edge is at the edge.
AT_EDGE = 1e-5


@dataclass(frozen=True, eq=False)
class State:
    """The forces in an assembly, in kN and m."""

    assembly: Assembly
    # The wrench of the loads on each stone.
    load: Floats
    # (Fx, Fy, moment about the centre) from the stone behind on the one ahead, in kN and m.
    wrench: Floats
    # The pull in each tie, or the push in each strut.
    bars: Floats
    # A force that counts as none.
    noise: float
    friction: float | None
    # The x that gives it among all the states of its equilibrium, if it was found from one.
    x: Floats | None = None
    # The pushes of the fill's props, which are among the loads.
    resisted: Forces = NO_FORCES

    @classmethod
    def of(cls, equilibrium: Equilibrium, x: Floats, friction: float | None) -> "State":
        assembly = equilibrium.assembly
        force_unit = equilibrium.force_unit
        wrench = equilibrium.wrenches_at(x) * force_unit * (1, 1, assembly.extent)
        load, resisted = equilibrium.load, NO_FORCES
        if len(assembly.props):
            resisted = of_props(assembly, equilibrium.props @ x * force_unit)
            load = load + resisted.wrenches(assembly)
        return cls(
            assembly,
            load,
            wrench,
            equilibrium.bars @ x * force_unit,
            10 * equilibrium.noise * force_unit,
            friction,
            equilibrium.among_all(x),
            resisted,
        )

    @property
    def force(self) -> Floats:
        return self.wrench[:, :2]

    @lazy
    def normal(self) -> Floats:
        """The normal force N in each joint, with compression positive."""
        return dot(self.force, self.assembly.normal)

    @lazy
    def shear(self) -> Floats:
        """The shear V in each joint, towards its second end."""
        return dot(self.force, self.assembly.tangent)

    def without_noise(self, force: float) -> float:
        """A force as it is shown: 0 if it is no more than the solver's rounding."""
        return float(force) if abs(force) > self.noise else 0.0

    @lazy
    def _moment(self) -> Floats:
        """N·e in each joint."""
        return cross(self.assembly.middle - self.assembly.centre, self.force) - self.wrench[:, 2]

    def _per_normal(self, values: Floats) -> Floats:
        """Each joint's value over its N; NaN where there is no N."""
        return values / np.where(np.abs(self.normal) > self.noise, self.normal, np.nan)

    @lazy
    def eccentricity(self) -> Floats:
        """e = M / N, in m from the middle towards the second end; NaN where there is no N."""
        return self._per_normal(self._moment)

    @lazy
    def point(self) -> Floats:
        """Where the force crosses the line of each joint."""
        return self.assembly.middle + self.eccentricity[:, None] * self.assembly.tangent

    @lazy
    def _bending(self) -> Floats:
        """N·e / h in each joint, where e and h run from its core to the force and to that edge."""
        about_core = self._moment - self.assembly.core * self.normal
        back, ahead = self.assembly.room
        return np.asarray(np.maximum(about_core / -back, about_core / ahead))

    @lazy
    def reach(self) -> Floats:
        """How far the force has gone from the joint's core, as a share of the way to its edge."""
        return np.abs(self._per_normal(self._bending))

    @lazy
    def tightest(self) -> Flags:
        """True for the joints whose force comes nearest to the edge."""
        reach = np.fmax(self.reach, 0.0)
        return reach >= float(reach.max(initial=0.0)) * (1 - 1e-4)

    @lazy
    def outside(self) -> Flags:
        """True for each joint that would need tension: the force misses it, or pulls."""
        return self._bending > self.normal * (1 + 1e-7) + self.noise

    @lazy
    def hinged(self) -> Flags:
        """True for each joint whose force is at its edge."""
        return (self.reach >= 1 - AT_EDGE) & ~self.outside

    @lazy
    def friction_needed(self) -> Floats:
        """|V| / N in each joint; infinite where a shear has no compression to hold it."""
        shear = np.abs(self.shear)
        if_unpressed = np.where(shear > self.noise, np.inf, 0)
        needed = np.where(self.normal > self.noise, self._per_normal(shear), if_unpressed)
        return np.where(self.assembly.joints.bonded, 0.0, needed)

    @lazy
    def sliding(self) -> Flags:
        """True for each joint in which |V| > μ·N."""
        if self.friction is None:
            return np.zeros(len(self.wrench), dtype=bool)
        slips = np.abs(self.shear) > self.friction * self.normal * (1 + 1e-7) + self.noise
        return slips & ~self.assembly.joints.bonded

    @lazy
    def share(self) -> Floats:
        """Where the force crosses each joint, from 0 at its first end to 1 at its second."""
        eccentricity = np.where(np.isnan(self.eccentricity), 0.0, self.eccentricity)
        return 0.5 + eccentricity / (2 * self.assembly.half_length)

    @lazy
    def buried(self) -> Flags:
        """True for each joint that runs on into a pier, if its force crosses it there."""
        return self.assembly.joints.sunk & (self.share > 1)

    @lazy
    def has_buried(self) -> bool:
        return bool(self.buried.any())

    @lazy
    def stress(self) -> Floats:
        """Peak compression in a joint that takes no tension, in MPa.

        Inside the kern the stress is linear over the whole joint. Outside it the joint opens; in
        a rectangle, a triangle three times the distance to the edge then carries the load.
        With r = |e| / h, the peak over the mean is 1 + 3r inside, and 4 / (3(1 − r)) outside.
        """
        joints = self.assembly.joints
        # The length is twice the half length, and a MPa is 1000 kN/m².
        mean = np.maximum(self.normal, 0.0) / (2000 * self.assembly.half_length * joints.breadth)
        offset = np.abs(2 * self.share - 1)
        peak = np.where(offset <= 1 / 3, 1 + 3 * offset, 4 / 3 / np.maximum(1 - offset, 1e-12))
        shaped = ((joints.plan != RECTANGLE) & (offset < 1)).nonzero()[0]
        each = zip(joints.plan[shaped].tolist(), self.share[shaped].tolist(), strict=True)
        peak[shaped] = [max(plan.pressure(share)[2:]) for plan, share in each]
        stress = np.where(self.outside | (offset > 1 - AT_EDGE), np.inf, mean * peak)
        return np.where(joints.sunk, 0.0, stress)

    @lazy
    def bearing_stress(self) -> Floats:
        """The `stress`, but 0 in a joint that carries next to nothing and may hinge unharmed."""
        return np.where(self.normal > 1e4 * self.noise, self.stress, 0.0)

    @lazy
    def overstressed(self) -> Flags:
        """True for each joint whose peak stress is more than it may take."""
        limited = np.isfinite(self.assembly.strength)
        if not limited.any():
            return limited
        return self.bearing_stress > self.assembly.strength * (1 + 1e-4)

    @lazy
    def overloaded(self) -> Flags:
        """True for each tie or strut that is over its capacity, or is loaded the wrong way."""
        capacity: Floats = np.array([link.capacity for link in self.assembly.links])
        return (self.bars > capacity + self.noise) | (self.bars < -self.noise)

    @lazy
    def failing(self) -> Flags:
        """True for each joint that needs tension, slides or is overstressed."""
        return self.outside | self.sliding | self.overstressed

    @property
    def holds(self) -> bool:
        return not (self.failing.any() or self.overloaded.any())

    def thrust(self, member: Member) -> float:
        """The horizontal force at an arch's left end, with that of any strut it carries."""
        cut, of_links, loaded = thrust_gauge(self.assembly, member)
        at_cut = self.across(member)[cut, 0] + of_links @ self.bars
        return float(at_cut - self.load[loaded, 0].sum())

    def end_force(self, member: Member, end: int) -> Floats:
        """The force that crosses an arch's left (0) or right (1) end, from left to right."""
        force = self.across(member)[-end, :2]
        for link, size in zip(self.assembly.links, self.bars, strict=True):
            if link.part is member.part and not link.bar.ring:
                force = force + size * unit(link.bar.line[1] - link.bar.line[0])
        return np.asarray(force)

    @lazy
    def _cut_wrenches(self) -> list[Floats]:
        """For each part, the wrench that crosses each of its cuts."""
        return self._by_member(self._all_cut_wrenches)

    @lazy
    def _all_cut_wrenches(self) -> Floats:
        members = self.assembly.members
        first = [0, *itertools.accumulate(len(member.work.cuts) for member in members)]
        # The cuts of all parts are numbered in one run.
        cut = np.concatenate([x.cut[: x.in_cuts] for x in members])
        cut += np.array(first[:-1]).repeat([x.in_cuts for x in members])
        each = self.wrench[np.concatenate([x.joints[: x.in_cuts] for x in members])]
        each *= np.concatenate([x.sense[: x.in_cuts] for x in members])[:, None]
        return totals(cut, each, first[-1])

    def _by_member(self, of_cuts: Floats) -> list[Floats]:
        """Values for the cuts of all parts, split into those of each part."""
        ends = [0, *itertools.accumulate(len(each.work.cuts) for each in self.assembly.members)]
        return [of_cuts[start:end] for start, end in itertools.pairwise(ends)]

    @lazy
    def _lines(self) -> list[Floats]:
        """For each part, its line of thrust."""
        cuts = np.concatenate([member.work.cuts for member in self.assembly.members])
        wrench = self._all_cut_wrenches
        force = wrench[:, :2]
        way = unit(cuts[:, 1] - cuts[:, 0])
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
