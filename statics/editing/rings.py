"""Lays another ring of voussoirs on the back of an arch."""

from dataclasses import replace

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, as_point, length, unit
from statics.base.outlines import listed
from statics.changes.records import Address, names
from statics.changes.symmetry import twins
from statics.editing.adding import unused_name, with_bearers_named
from statics.loads.load import action_of
from statics.model.model import Model
from statics.parts.arch import Arch
from statics.parts.part import Part
from statics.parts.roles import stonework
from statics.parts.traced import TracedArch

# A ring fits if its soffit is within this share of its thickness of the back beneath it.
_CLOSE = 0.01
# A ring that is traced gets so many points on each of its curves.
_POINTS = 25
_SHARED = "depth", "material", "unit_weight", "strength", "wind_breadth"


def takes_a_ring(part: Part) -> bool:
    return isinstance(part, Arch) and part.shape != "flat" and part.backing is None


def with_ring(model: Model, number: int) -> tuple[Model, Address]:
    """The model with a ring on an arch and on its mirror twin, and that ring's address.

    What lay on the arch then lies on the ring.
    """
    axis = model.view.mirror
    twin = number if axis is None else twins(model.parts, axis).get(number, number)
    address = Address("parts", len(model.parts))
    model = with_bearers_named(model)
    for index in dict.fromkeys([number, twin]):
        arch = model.parts[index]
        if not (isinstance(arch, Arch) and takes_a_ring(arch)):
            raise ModelError("Select a curved arch with no backing.")
        ring = _ring_on(arch, unused_name(arch.name, names(model)))
        loads = [action_of(load).carried(arch, ring) for load in model.loads]
        model = replace(model, parts=(*model.parts, ring), loads=loads)
    return model, address


def _ring_on(arch: Arch, name: str) -> Arch | TracedArch:
    """A ring as thick as the arch's crown, with more stones, so that their joints are staggered."""
    work = stonework(arch)
    count = arch.voussoirs + (2 if arch.shape == "pointed" else 1)
    (left, low), (right, high) = work.cuts[[0, -1], 1].round(6).tolist()
    assert work.back is not None
    rise = round(float(work.back.points[:, 1].max()) - (low + high) / 2, 6)
    sizes = {"origin": (left, low), "span": round(right - left, 6), "step": round(high - low, 6)}
    try:
        like = replace(
            arch,
            name=name,
            rise=rise,
            voussoirs=count,
            springing_thickness=None,
            through=None,
            **sizes,
        )
        if _fits(like, arch):
            return like
    except ModelError:
        pass  # the curve beside one of its kind is of another kind
    cuts = stonework(replace(arch, voussoirs=_POINTS - 1)).cuts
    outer = cuts[:, 1] + arch.thickness * unit(cuts[:, 1] - cuts[:, 0])
    intrados, extrados = _points(cuts[:, 1], arch), _points(outer, arch)
    shared = {key: getattr(arch, key) for key in _SHARED}
    traced = TracedArch(name=name, voussoirs=count, intrados=intrados, extrados=extrados, **shared)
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
    soffit = shapely.points(stonework(ring).cuts[:, 0])
    apart = shapely.distance(soffit, stonework(arch).shape.exterior)
    ends = length(stonework(ring).cuts[[0, -1], 0] - stonework(arch).cuts[[0, -1], 1])
    return bool(max(np.max(apart), ends.max()) <= _CLOSE * arch.thickness + 0.002)
