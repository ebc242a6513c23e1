"""Fits a ring of voussoirs to the back of an arch, and keeps it there as that arch changes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, as_point, length, unit
from statics.base.outlines import listed
from statics.parts.arch import Arch
from statics.parts.part import Part
from statics.parts.roles import stonework
from statics.parts.traced import TracedArch

# A ring fits if its soffit is within this share of its thickness of the back beneath it.
_CLOSE = 0.01
# A ring that is traced gets so many points on each of its curves.
_POINTS = 25
_KEPT = "name", "voussoirs", "depth", "material", "unit_weight", "strength", "wind_breadth"


def takes_a_ring(part: Part) -> bool:
    return isinstance(part, Arch) and part.shape != "flat" and part.backing is None


def rings_of(parts: Sequence[Part]) -> dict[int, int]:
    """For each arch that has a ring on its whole back, the index of that ring."""
    arches = {i: part for i, part in enumerate(parts) if isinstance(part, Arch | TracedArch)}
    return {
        inner: outer
        for inner, arch in arches.items()
        for outer, ring in arches.items()
        if isinstance(arch, Arch) and takes_a_ring(arch) and _fits(ring, arch)
    }


def ring_on(arch: Arch, like: Arch | TracedArch) -> Arch | TracedArch:
    """A ring on an arch's back, with the name, stones and thickness of `like`."""
    work = stonework(arch)
    kept = {key: getattr(like, key) for key in _KEPT}
    cuts = stonework(like).cuts
    at_crown = round(float(length(np.diff(cuts[len(cuts) // 2], axis=0))[0]), 4)
    thickness = like.thickness if isinstance(like, Arch) else at_crown
    (left, low), (right, high) = work.cuts[[0, -1], 1].round(6).tolist()
    assert work.back is not None
    rise = round(float(work.back.points[:, 1].max()) - (low + high) / 2, 6)
    sizes = {"origin": (left, low), "span": round(right - left, 6), "step": round(high - low, 6)}
    try:
        even = replace(arch, thickness=thickness, springing_thickness=None, through=None)
        ring = replace(even, rise=rise, **(kept | sizes))
        if _fits(ring, arch):
            return ring
    except ModelError:
        pass  # the curve beside one of its kind is of another kind
    cuts = stonework(replace(arch, voussoirs=_POINTS - 1)).cuts
    outer = cuts[:, 1] + thickness * unit(cuts[:, 1] - cuts[:, 0])
    intrados, extrados = _points(cuts[:, 1], arch), _points(outer, arch)
    traced = TracedArch(intrados=intrados, extrados=extrados, **kept)
    if not _fits(traced, arch):
        raise ModelError(f"No ring was found that fits the back of “{arch.name}”. Trace one.")
    return traced


def _points(curve: Floats, arch: Arch) -> tuple[tuple[float, float], ...]:
    """A curve's points, with that of a pointed crown twice."""
    points = list(listed(curve.round(5)))
    if arch.shape == "pointed":
        points.insert(len(points) // 2, as_point(curve[len(points) // 2].round(5)))
    return tuple(points)


def _fits(ring: Arch | TracedArch, arch: Arch) -> bool:
    soffit, work = stonework(ring).cuts[:, 0], stonework(arch)
    close = _CLOSE * arch.thickness + 0.002
    if length(soffit[[0, -1]] - work.cuts[[0, -1], 1]).max() > close:
        return False
    return bool(np.max(shapely.distance(shapely.points(soffit), work.shape.exterior)) <= close)
