"""Places the joints of a traced arch.

The boundary is the extrados as a polyline, with the two end faces added. A place on it is an
index: 2.5 is half way between its third and fourth points. A place on the intrados is a
distance along it, in m.
"""

import itertools
from collections.abc import Mapping

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats, cross, right_of
from statics.parts.voussoirs import Curve


def place_joints(
    intrados: Curve, boundary: Floats, fixed: Mapping[float, float | None], stones: int
) -> tuple[Floats, Floats]:
    """The place of each joint on the intrados, and its place on the boundary.

    `fixed` has the joints that must be there, from the one place to the other. Those that map
    to None are square to the intrados, as all other joints are unless they would cross.

    Raises:
        ModelError: if the fixed joints cross each other.
    """
    at_inner = _spread_joints([0.0, *fixed, float(intrados.grid[-1])], stones)
    at_outer = _normal_hits(intrados, at_inner, boundary)
    given = [i for i, at in enumerate(at_inner) if fixed.get(at) is not None]
    known = np.array([0, *given, len(at_inner) - 1])
    at_outer[known] = [0.0, *(to for to in fixed.values() if to is not None), len(boundary) - 1.0]
    for first, last in itertools.pairwise(known):
        if not (np.diff(at_outer[first : last + 1]) > 1e-6).all():
            # Square joints would cross here, so they fan out evenly.
            reach = max(at_outer[first], 1.0), min(at_outer[last], len(boundary) - 2.0)
            fan = np.interp(at_inner[first + 1 : last], at_inner[[first, last]], reach)
            at_outer[first + 1 : last] = fan
    if not (np.diff(at_outer) > 0).all():
        raise ModelError("joints cross each other. Move or remove one.", ("joints",))
    return at_inner, at_outer


def _spread_joints(fixed: list[float], stones: int) -> Floats:
    """The places of all joints: the fixed ones, and others that keep the longest stone least."""
    sizes = np.diff(fixed)
    counts = np.maximum(np.floor((stones - len(sizes)) * sizes / sizes.sum()), 1).astype(int)
    while counts.sum() < stones:
        counts[(sizes / counts).round(6).argmax()] += 1
    stretches = zip(fixed, fixed[1:], counts, strict=False)
    return np.append(
        np.concatenate([np.linspace(a, b, n, endpoint=False) for a, b, n in stretches]), fixed[-1]
    )


def _normal_hits(curve: Curve, at: Floats, boundary: Floats) -> Floats:
    """Where the normal at each place first meets the boundary, as an index along that."""
    near = np.minimum(curve.grid[-1] / 100, np.minimum(at, curve.grid[-1] - at) + 1e-9)
    outward = -right_of(curve.trace(at + near) - curve.trace(at - near))[:, None]
    run = np.diff(boundary, axis=0)
    start = boundary[:-1] - curve.trace(at)[:, None]
    towards = cross(run, outward)
    towards = np.where(towards > 0, towards, np.nan)
    share, reach = cross(outward, start) / towards, cross(run, start) / towards
    reach = np.where((share > -1e-9) & (share < 1 + 1e-9) & (reach > 0), reach, np.inf)
    side = reach.argmin(axis=1)
    return np.asarray(side + share[np.arange(len(at)), side])
