"""Turns the curve and the sizes of a vault or a dome into the shell that networks are laid in."""

import numpy as np

from statics.base.geometry import Floats, pair
from statics.mechanics.vaults.shell import Profile
from statics.parts.intrados import Intrados

# The unit weight of lime plaster, in kN/m³.
PLASTER_WEIGHT = 17.0
_EVEN = np.linspace(0.0, 1.0, 129)


def shares_from_crown(curve: Intrados) -> Floats:
    """Where to sample the left half of a curve: closely where it turns fast.

    A horseshoe ends at its widest. What lies below that is a support, which the section checks.
    """
    left = np.append(curve.grid[curve.grid < 0.5], 0.5)
    upwards = curve.trace(left)[1][:, 1]
    if upwards[0] < -1e-9:
        left = np.append(np.interp(0.0, upwards, left), left[upwards > 1e-6])
    return np.asarray(np.interp(_EVEN, np.linspace(0.0, 1.0, len(left)), left[::-1]))


def profile_of(curve: Intrados, span: float, shares: Floats, thickness: Floats) -> Profile:
    points, normals = curve.trace(shares)
    soffit = pair(span / 2 - points[:, 0], points[:, 1])
    return Profile(soffit, pair(np.maximum(-normals[:, 0], 0.0), normals[:, 1]), thickness / 2)
