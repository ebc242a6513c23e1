"""What all the states that hold have in common: the region of poles and the band of lines."""

import functools
import math

import numpy as np

from statics.base.geometry import Floats
from statics.base.progress import working_out
from statics.masonry.assembly import Member
from statics.masonry.limits import Limits

# The band is worked out at up to this many cuts, and interpolated between them.
MOST_CUTS = 120
# That is so many where each is a solve of the whole model.
MOST_SPARSE_CUTS = 17


@functools.lru_cache(maxsize=2)
@working_out("the region of poles")
def pole_region(limits: Limits, member: Member) -> Floats:
    """The convex polygon of poles for which a line holds, in kN from the load line's start.

    Each corner is the pole of a state that holds. Sides are pushed outwards until none could
    move by more than about 0.4 % of the part's load, so the polygon errs only on the safe side.
    """
    rows = -limits.equilibrium.across(member, 0)[:2]
    own_load = (
        limits.equilibrium.load[member.stones, :2].sum(axis=0) / limits.equilibrium.force_unit
    )
    probe = limits.region_probe()
    tolerance = 0.004 * float(np.hypot(*own_load))

    def furthest(way: complex) -> complex:
        x, y = (rows @ probe.minimise(-way.real * rows[0] - way.imag * rows[1])).tolist()
        return complex(x, y)

    def corners_between(
        first: complex, first_way: complex, last: complex, last_way: complex, depth: int
    ) -> list[complex]:
        """The corners from `first` up to `last`, which lie furthest in the ways given."""
        side = last - first
        if abs(side) < 1e-9:
            return []
        way = side / abs(side) * -1j
        # What is missing lies in the triangle under the two supporting lines.
        turns = (way / first_way), (last_way / way)
        slopes = [abs(turn.imag) / max(turn.real, 1e-9) for turn in turns]
        if abs(side) * slopes[0] * slopes[1] <= tolerance * (sum(slopes) + 1e-12) or depth > 8:
            return [first]
        corner = furthest(way)
        if ((corner - first) / way).real < 1e-7:
            return [first]
        before = corners_between(first, first_way, corner, way, depth + 1)
        after = corners_between(corner, way, last, last_way, depth + 1)
        return before + after

    ways = [1 + 0j, 1j, -1 + 0j, -1j]
    found = [furthest(way) for way in ways]
    corners = [
        corner
        for i in range(-1, 3)
        for corner in corners_between(found[i], ways[i], found[i + 1], ways[i + 1], 0)
    ]
    polygon: Floats = np.array([(corner.real, corner.imag) for corner in corners or found[:1]])
    return polygon * limits.equilibrium.force_unit


@working_out("the band of lines")
def band(limits: Limits, member: Member) -> Floats:
    """For each cut, the least and greatest share along it at which a line that holds crosses."""
    equilibrium = limits.equilibrium
    cuts = member.work.cuts
    most = MOST_CUTS if equilibrium.balance is None else MOST_SPARSE_CUTS
    chosen = np.unique(np.linspace(0, len(cuts) - 1, most).round().astype(int))
    wrench = np.array([equilibrium.across(member, cut) for cut in chosen])
    # The share is a ratio of two rows: moments about the cut's two ends.
    numerators = -equilibrium.moment_about(wrench, cuts[chosen, 0])
    denominators = numerators + equilibrium.moment_about(wrench, cuts[chosen, 1])
    size = np.maximum(np.abs(denominators).max(axis=1, keepdims=True), 1e-300)
    numerators, denominators = numerators / size, denominators / size

    shares = np.full((len(chosen), 2), math.nan)
    probe = limits.region_probe()
    # First the least share at each cut, and then the greatest.
    for side, (sign, edge) in enumerate(((1.0, 0.0), (-1.0, 1.0))):
        for i in range(len(chosen)):
            share = 0.5 + sign / 2
            for _ in range(20):  # Dinkelbach's iteration
                x = probe.minimise(sign * (numerators[i] - share * denominators[i]))
                if denominators[i] @ x < equilibrium.noise:
                    break
                previous = share
                share = float(numerators[i] @ x / (denominators[i] @ x))
                shares[i, side] = share
                if abs(share - previous) < 1e-6 or abs(share - edge) < 1e-6:
                    break
    known = ~np.isnan(shares).any(axis=1)
    if not known.any():
        return np.full((len(cuts), 2), 0.5)
    every = np.arange(len(cuts))
    return np.column_stack([np.interp(every, chosen[known], side[known]) for side in shares.T])
