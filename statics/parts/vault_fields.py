"""The fields of a vault."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

from statics.base.fields import Choice, Count, Number, Switch
from statics.mechanics.vaults import table
from statics.parts.arched import Arched

FORM = Choice(
    "Form",
    "Groin and rib vaults stand on four corners, and a cloister vault on four walls. A quick one "
    "is read from Mohrmann's table.",
    options=("barrel", "groin", "rib", "quick", "cloister"),
)
SHAPE = Choice("Shape", "The curve across the nave.", options=("circular", "pointed", "elliptical"))
BAY = Number(
    "Bay",
    "The length of one bay, along the nave. With Attach on, the whole building follows.",
    "m",
    least=1e-3,
)
WEB = Number("Web", "The thickness of the web.", "m", least=1e-4)
RIB_WIDTH = Number("Rib width", "The width of the diagonal and transverse ribs.", "m", least=1e-3)
RIB_DEPTH = Number("Rib depth", "The depth by which the ribs stand below the web.", "m", least=1e-3)
RAISED = Number(
    "Raised crown", "The height of the boss above the crown of the transverse arch.", "m", least=0.0
)
DOMING = Number(
    "Doming", "How far each web is cambered between the ribs, along its ridge.", "m", least=0.0
)
BOSS = Number("Boss", "The weight of the keystone at the crown.", "kN", least=0.0)
PLASTER = Number("Plaster", "The thickness of the plaster on the soffit.", "m", least=0.0)
WALL_RIBS = Switch("Wall ribs", "Whether a rib of half the width runs along each wall.")
RIDGE_WEIGHT = Number(
    "Ridge weight", "A weight along the ridges, which steadies a pointed web.", "kN/m", least=0.0
)
BACKING = Number(
    "Backing",
    "Solid masonry backs the vault up to this height above the springing.",
    "m",
    blank="half the rise",
    least=0.0,
)
FILL = Number(
    "Fill", "Loose fill lies on the vault up to this height above the springing.", "m", least=0.0
)
FILL_WEIGHT = Number("Fill weight", "The unit weight of the fill.", "kN/m³", least=0.0)
CONSTRUCTION = Choice(
    "Construction",
    "The kind of construction, which chooses the row of Mohrmann's table.",
    options=tuple(table.CONSTRUCTIONS),
)


@dataclass(frozen=True, kw_only=True)
class Vault(Arched):
    """One bay of vaulting.

    Attributes:
        form: "barrel", "groin", "rib" or "cloister"; or "quick", a cross vault that is read from
            Mohrmann's table.
        shape: The curve across the nave: "circular", "pointed" or "elliptical".
        origin: The left springing, in m.
        span: The clear distance across the nave, in m.
        rise: The height of the soffit of the web above the springing, in m.
        bay: The length along the nave, in m.
        thickness: The thickness of the web, in m.
        construction: The row of the table for a quick vault, such as "half brick".
        rib_width, rib_depth: The section of the ribs below the web, in m.
        raised: The height of the boss above the crown of the transverse arch, in m.
        doming: How far each web is cambered along its ridge, in m.
        boss: The weight of the keystone, in kN.
        plaster: The thickness of the plaster, in m.
        wall_ribs: Whether a rib of half the width runs along each wall.
        ridge_weight: A weight along the ridges, in kN/m.
        backing: The height of solid masonry above the springing in m, or None for half the rise.
        fill: The height of loose fill above the springing, in m.
        fill_weight: The unit weight of the fill, in kN/m³.
        voussoirs: The number of stones in the section.
        through: Three points of the user's own line of thrust, each as shares (along, across).
        name, material, unit_weight, strength, wind_breadth: As for all masonry: the name in the
            results, a named material, kN/m³, the allowed stress in MPa, and the breadth to the wind
            in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "vault"

    shape: Annotated[str, SHAPE] = "pointed"
    thickness: Annotated[float, WEB] = 0.15
    form: Annotated[str, FORM] = "rib"
    bay: Annotated[float, BAY]
    construction: Annotated[str, CONSTRUCTION] = "half brick"
    rib_width: Annotated[float, RIB_WIDTH] = 0.2
    rib_depth: Annotated[float, RIB_DEPTH] = 0.25
    raised: Annotated[float, RAISED] = 0.0
    doming: Annotated[float, DOMING] = 0.0
    boss: Annotated[float, BOSS] = 0.0
    plaster: Annotated[float, PLASTER] = 0.0
    wall_ribs: Annotated[bool, WALL_RIBS] = False
    ridge_weight: Annotated[float, RIDGE_WEIGHT] = 0.0
    backing: Annotated[float | None, BACKING] = None
    fill: Annotated[float, FILL] = 0.0
    fill_weight: Annotated[float, FILL_WEIGHT] = 16.0
    voussoirs: Annotated[int, Count("Slices", "The number of stones in the section.")] = 16
