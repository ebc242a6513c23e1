"""Materials: the handbook's, and the model's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from statics.base.fields import Number, Text, spelling
from statics.base.record import Record
from statics.base.units import KG

# The handbooks' kg/cm² in MPa.
KG_PER_CM2 = 0.0980665

UNIT_WEIGHT = Number("Unit weight", "The weight of a cubic metre.", "kN/m³", least=1e-6)
STRENGTH = Number(
    "Allowed stress", "No joint's peak stress may pass this.", "MPa", blank="no limit", least=1e-6
)


@dataclass(frozen=True, kw_only=True)
class Material(Record):
    """A kind of masonry. One with a handbook material's name takes its place.

    Attributes:
        name: what parts call it.
        unit_weight: the weight of a cubic metre, in kN/m³.
        strength: the peak stress allowed in a joint, in MPa; None for no limit.

    Raises:
        ModelError: if `name` is empty, or `unit_weight` or `strength` is not positive.
    """

    name: Annotated[str, Text("Name", "Parts choose the material by this name.")]
    unit_weight: Annotated[float, UNIT_WEIGHT]
    strength: Annotated[float | None, STRENGTH] = None


# Mohrmann's weights in kg/m³, with the lowest of his allowed stresses in kg/cm².
HANDBOOK = tuple(
    Material(name=name, unit_weight=round(weight * KG, 2), strength=round(stress * KG_PER_CM2, 3))
    for name, weight, stress in (
        ("brick in lime", 1600, 7),
        ("porous brick", 1250, 7),
        ("brick in cement", 1600, 12),
        ("rubble", 2400, 5),
        ("sandstone", 2000, 15),
        ("limestone", 2400, 15),
    )
)
# The usual allowed stresses of soil and of iron, in MPa.
SOIL = round(2.5 * KG_PER_CM2, 3)
IRON = round(700 * KG_PER_CM2, 1)


def available(own: Sequence[Material]) -> dict[str, Material]:
    """The handbook's materials and the model's own, by the standard spelling of their names."""
    return {spelling(material.name): material for material in (*HANDBOOK, *own)}
