"""One state of equilibrium: the force at every joint, and what follows from it."""

import functools
from dataclasses import dataclass

import numpy as np

from statics.geometry import Flags, Floats, cross, dot, length, right_of, unit
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Equilibrium

# A force within this share of a joint's half length from its edge is at the edge.
AT_EDGE = 1e-5


@dataclass(frozen=True, eq=False)
class State:
    assembly: Assembly
    load: Floats
    # (Fx, Fy, moment about the centre) from the stone behind on the one ahead, in kN and m.
    wrench: Floats
    noise: float
    friction: float | None

    @classmethod
    def of(cls, equilibrium: Equilibrium, x: Floats, friction: float | None) -> "State":
        assembly, force_unit = equilibrium.assembly, equilibrium.force_unit
        wrench = equilibrium.wrench @ x * force_unit * (1, 1, assembly.extent)
        return cls(
            assembly, equilibrium.load, wrench, 10 * equilibrium.noise * force_unit, friction
        )

    @property
    def force(self) -> Floats:
        return self.wrench[:, :2]

    @functools.cached_property
    def normal(self) -> Floats:
        """Compression is positive."""
        return dot(self.force, self.assembly.normal)

    @functools.cached_property
    def shear(self) -> Floats:
        return dot(self.force, self.assembly.tangent)

    @functools.cached_property
    def _moment(self) -> Floats:
        return cross(self.assembly.middle - self.assembly.centre, self.force) - self.wrench[:, 2]

    def _per_normal(self, values: Floats) -> Floats:
        return values / np.where(np.abs(self.normal) > self.noise, self.normal, np.nan)

    @functools.cached_property
    def eccentricity(self) -> Floats:
        """From the joint's middle towards its second end; NaN where nothing presses on it."""
        return self._per_normal(self._moment)

    @functools.cached_property
    def point(self) -> Floats:
        return self.assembly.middle + self.eccentricity[:, None] * self.assembly.tangent

    @functools.cached_property
    def reach(self) -> Floats:
        """The eccentricity as a share of the way to the edge."""
        return np.abs(self.eccentricity) / self.assembly.half_length

    @functools.cached_property
    def outside(self) -> Flags:
        """Joints that would need tension: the force misses them, or pulls."""
        bending = np.abs(self._moment) / self.assembly.half_length
        return bending > self.normal * (1 + 1e-7) + self.noise

    @functools.cached_property
    def hinged(self) -> Flags:
        return (self.reach >= 1 - AT_EDGE) & ~self.outside

    @functools.cached_property
    def friction_needed(self) -> Floats:
        """|shear| / normal; infinite where a shear has no compression to hold it."""
        shear, pressed = np.abs(self.shear), self.normal > self.noise
        return np.where(pressed, self._per_normal(shear), np.where(shear > self.noise, np.inf, 0))

    @functools.cached_property
    def sliding(self) -> Flags:
        if self.friction is None:
            return np.zeros(len(self.wrench), dtype=bool)
        return np.abs(self.shear) > self.friction * self.normal * (1 + 1e-7) + self.noise

    @functools.cached_property
    def stress(self) -> Floats:
        """Peak compression in a rectangular joint that takes no tension, in MPa.

        Inside the kern the stress is linear over the whole joint. Outside it the joint
        opens, and a triangle three times the distance to the edge carries the load.
        """
        mean = self.normal / (2000 * self.assembly.half_length * self.assembly.depth)
        reach = np.nan_to_num(self.reach)
        peak = np.where(reach <= 1 / 3, 1 + 3 * reach, 4 / 3 / np.maximum(1 - reach, AT_EDGE))
        return np.where(self.outside | self.hinged, np.inf, np.maximum(mean, 0.0) * peak)

    @property
    def holds(self) -> bool:
        return not (self.outside.any() or self.sliding.any())

    def across(self, member: Member) -> Floats:
        """The wrench that crosses each of a part's cuts."""
        in_cut = member.cut >= 0
        wrench = np.zeros((len(member.work.cuts), 3))
        each = member.sense[in_cut, None] * self.wrench[member.joints[in_cut]]
        np.add.at(wrench, member.cut[in_cut], each)
        return wrench

    def line_of_thrust(self, member: Member) -> Floats:
        """Where the resultant crosses each cut; NaN where there is none, or it runs along it."""
        wrench, cuts = self.across(member), member.work.cuts
        force, way = wrench[:, :2], unit(cuts[:, 1] - cuts[:, 0])
        normal = dot(force, right_of(way))
        crosses = np.abs(normal) > np.maximum(self.noise, 1e-9 * length(force))
        moment = cross(cuts[:, 0] - self.assembly.centre, force) - wrench[:, 2]
        return cuts[:, 0] + (moment / np.where(crosses, normal, np.nan))[:, None] * way
