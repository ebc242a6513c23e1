"""The fields of a frame. What it does is in `frame.py`, and its tables in `frame_tables.py`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

from statics.base.fields import Choice, Keyed, NamePairs, Number, Vector
from statics.parts.framed import Framed
from statics.parts.roofing import BAY

# The axes that each support holds, the last being up; in a plane and in space.
HOLDS = {
    "pin": ((0, 1), (0, 1, 2)),
    "roller": ((1,), (2,)),
    "side": ((0,), (0,)),
    "line x": ((1,), (1, 2)),
    "line y": ((0, 1), (0, 2)),
}
HOLDS |= {"fixed": HOLDS["pin"], "plane": HOLDS["roller"]}

NODES = Keyed(
    "Nodes",
    "The name and the place of each node.",
    "m",
    listed=False,
    each=Vector("", ""),
    example="{ A = [0, 0], B = [8, 0] }",
)
BARS = NamePairs(
    "Bars", "Each bar is given by the names of the two nodes that it joins.", listed=False
)
SUPPORTS = Keyed(
    "Supports",
    "The kind of support at each node that is held.",
    listed=False,
    each=Choice("", "", options=tuple(HOLDS)),
    example='{ A = "pin", B = "roller" }',
)
TENSION_ONLY = NamePairs("Tension only", "The bars that go slack rather than push.", listed=False)
STIFFNESS = Keyed(
    "Stiffness",
    "The axial stiffness EA of the bars that are named. Any other bar has 1.",
    listed=False,
    each=Number("", "", least=1e-6, most=1e6),
    example="{ A-B = 2.5 }",
)


@dataclass(frozen=True, kw_only=True)
class Frame(Framed):
    """A pin-jointed frame of weightless bars. With a bay, the topmost bars carry a roof.

    Attributes:
        nodes: The place of each node by name, in m: (x, y), or (x, y, z) with z up.
        bars: The names of the two nodes of each bar.
        supports: The support of each held node: "pin", "roller" or "side"; in space, "fixed",
            "plane", "line x" or "line y".
        tension_only: The bars that go slack rather than push.
        stiffness: The EA of bars by label, such as "A-B", against 1 for any other.
        bay: The length of roof that a plane frame carries in m, or None for no roof.
        name, covering, weight: As for all roofs: the name in the results, a named covering, and a
            weight in kN/m² of slope to use in place of the covering's.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "frame"
    pushes: ClassVar[bool] = True

    nodes: Annotated[Mapping[str, tuple[float, ...]], NODES]
    bars: Annotated[tuple[tuple[str, str], ...], BARS]
    supports: Annotated[Mapping[str, str], SUPPORTS] = None  # type: ignore[assignment]
    tension_only: Annotated[tuple[tuple[str, str], ...], TENSION_ONLY] = ()
    stiffness: Annotated[Mapping[str, float] | None, replace(STIFFNESS, blank="all alike")] = None
    bay: Annotated[float | None, replace(BAY, blank="no roof on it")] = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if self.supports is None:
            object.__setattr__(self, "supports", {})
        super().__post_init__()
