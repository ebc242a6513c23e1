"""The model: parts, loads and supports, and how it is shown. It is all that a file holds."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from statics.errors import ModelError
from statics.fields import (
    Choice,
    Number,
    Outlines,
    Record,
    Switch,
    Text,
    spelling,
    suggestion,
)
from statics.geometry import Point
from statics.loads.load import Load
from statics.materials import Material, available
from statics.parts.part import Masonry, Part
from statics.support import Support

MOST_STONES = 5000
MOST_LOADS = 5000

LINES = {"safest": "Safest", "least": "Least thrust", "most": "Most thrust", "mine": "Mine"}

TITLE = Text("Title", "Printed on exported drawings.", may_be_empty=True)
FRICTION = Number(
    "Friction",
    "The coefficient in every joint; about 0.6 for dry stone. Left out, joints never slide.",
    blank="no sliding",
    least=0.0,
    most=100.0,
)
MIRROR = Number("Mirror", "Edits are mirrored about this x.", "m", blank="off")


@dataclass(frozen=True, kw_only=True)
class View(Record):
    """What is drawn, and how it is edited. It makes no difference to the verdict."""

    line: Annotated[str, Choice("Line", "Which line is drawn.", options=tuple(LINES))] = "safest"
    funicular: Annotated[bool, Switch("Funicular", "The polygon parallel to the rays.")] = True
    band: Annotated[bool, Switch("Band", "The band of all lines that fit.")] = False
    middle_third: Annotated[bool, Switch("Middle third", "Where no joint opens.")] = False
    attach: Annotated[bool, Switch("Attach", "Parts follow what they rest on.")] = True
    mirror: Annotated[float | None, MIRROR] = None


@dataclass(frozen=True, kw_only=True)
class Ghost(Record):
    """An earlier design, kept to compare with."""

    volume: Annotated[float, Number("Volume", "Of its masonry.", "m³", least=0.0)]
    thrust: Annotated[float, Number("Thrust", "Its greatest horizontal reaction.", "kN")]
    safety_factor: Annotated[float | None, Number("Safety factor", "", blank="unlimited")] = None
    outlines: Annotated[tuple[tuple[Point, ...], ...], Outlines("Outlines", "Of its parts.", "m")]


@dataclass(frozen=True, kw_only=True)
class Model(Record):
    """A section to analyse, in m and kN. Change one with `dataclasses.replace`."""

    title: Annotated[str, TITLE] = ""
    friction: Annotated[float | None, FRICTION] = None
    parts: Sequence[Part]
    loads: Sequence[Load] = ()
    supports: Sequence[Support] = ()
    materials: Sequence[Material] = ()
    view: View = field(default_factory=View)
    ghost: Ghost | None = None

    def _check(self) -> None:
        for key, kind in TABLES.items():
            items = tuple(getattr(self, key))
            if not all(isinstance(item, kind) for item in items):
                raise ModelError(f"{key} holds something that is not a {kind.__name__.lower()}.")
            object.__setattr__(self, key, items)
        if len(self.loads) + len(self.supports) > MOST_LOADS:
            raise ModelError(f"there are over {MOST_LOADS:,} loads and supports. Merge some.")

        names: set[str] = set()
        stones, known = 0, available(self.materials)
        for index, part in enumerate(self.parts):
            if part.name in names:
                message = f'name "{part.name}" is taken by another part. Give each its own.'
                raise ModelError(message, ("part", index, "name"))
            names.add(part.name)
            material = getattr(part, "material", None)
            if material is not None and spelling(material) not in known:
                hint = suggestion(material, [each.name for each in known.values()])
                message = f'material is "{material}", which is not known. {hint}'
                raise ModelError(message, ("part", index, "material"))
            stones += part._stone_count()
            if stones > MOST_STONES:
                message = (
                    f"this brings the model to {stones:,} stones. Use at most {MOST_STONES:,}."
                )
                raise ModelError(message, ("part", index))
        named: set[str] = set()
        for index, load in enumerate(self.loads):
            if load.name in names | named:
                message = f'name "{load.name}" is taken. Give each part and load its own.'
                raise ModelError(message, ("load", index, "name"))
            named.update(filter(None, [load.name]))
            on = getattr(load, "on", None)
            if on is not None and on not in names:
                hint = suggestion(on, sorted(names) or ["none"])
                message = f'on is "{on}", which names no part. {hint}'
                raise ModelError(message, ("load", index, "on"))

    def _resolved(self) -> tuple[Part, ...]:
        """The parts for the analysis: with their materials' values, and no own lines."""
        known = available(self.materials)
        return tuple(
            _resolved(part, known.get(spelling(getattr(part, "material", None) or "")))
            for part in self.parts
        )


TABLES: dict[str, type[Record]] = {
    "materials": Material,
    "parts": Part,
    "loads": Load,
    "supports": Support,
}


@functools.lru_cache(maxsize=256)
def _resolved(part: Part, material: Material | None) -> Part:
    part = part._bare()
    if material is None or not isinstance(part, Masonry):
        return part
    weight, strength = part.unit_weight or material.unit_weight, part.strength or material.strength
    return part._as_is(unit_weight=weight, strength=strength)
