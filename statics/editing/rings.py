"""Adds a ring of voussoirs to an arch."""

from dataclasses import replace

from statics.base.errors import ModelError
from statics.changes.records import Address, names
from statics.changes.rings import ring_on, takes_a_ring
from statics.changes.symmetry import twins
from statics.editing.adding import unused_name, with_bearers_named
from statics.loads.load import action_of
from statics.model.model import Model
from statics.parts.arch import Arch
from statics.results.usual_friction import USUAL_FRICTION


def with_ring(model: Model, number: int) -> tuple[Model, Address]:
    """The model with a ring on an arch and on its mirror twin, and that ring's address.

    What lay on the arch then lies on the ring. A model with no friction gets the usual, without
    which the rings would lock each other.
    """
    axis = model.view.mirror
    twin = number if axis is None else twins(model.parts, axis).get(number, number)
    address = Address("parts", len(model.parts))
    model = with_bearers_named(model)
    for index in dict.fromkeys([number, twin]):
        arch = model.parts[index]
        if not (isinstance(arch, Arch) and takes_a_ring(arch)):
            raise ModelError("Select a curved arch with no backing.")
        # With more stones than the arch, the ring's joints are staggered.
        count = arch.voussoirs + (2 if arch.shape == "pointed" else 1)
        ring = ring_on(
            arch, replace(arch, name=unused_name(arch.name, names(model)), voussoirs=count)
        )
        loads = [action_of(load).carried(arch, ring) for load in model.loads]
        model = replace(model, parts=(*model.parts, ring), loads=loads)
    if model.friction is None:
        model = replace(model, friction=USUAL_FRICTION)
    return model, address
