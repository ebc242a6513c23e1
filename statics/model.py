"""The model: parts, loads and supports, and how it is shown. It is all that a file holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from statics.errors import ModelError
from statics.fields import Choice, Number, Points, Record, Switch, Text, suggestion
from statics.geometry import Point
from statics.loads.load import Load
from statics.parts.part import Part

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


@dataclass(frozen=True, kw_only=True)
class Support(Record):
    """Fixed ground for any edge that lies on its line."""

    line: Annotated[tuple[Point, ...], Points("Line", "Its two ends.", "m", count=2)]

    def _check(self) -> None:
        if self.line[0] == self.line[1]:
            raise ModelError("line has no length. Move its ends apart.", ("line",))


@dataclass(frozen=True, kw_only=True)
class View(Record):
    """What is drawn. It makes no difference to the verdict."""

    line: Annotated[str, Choice("Line", "Which line is drawn.", options=tuple(LINES))] = "safest"
    funicular: Annotated[bool, Switch("Funicular", "The polygon parallel to the rays.")] = True
    band: Annotated[bool, Switch("Band", "The band of all lines that fit.")] = False
    middle_third: Annotated[bool, Switch("Middle third", "Where no joint opens.")] = False


@dataclass(frozen=True, kw_only=True)
class Model(Record):
    """A section to analyse, in m and kN. Change one with `dataclasses.replace`."""

    title: Annotated[str, TITLE] = ""
    friction: Annotated[float | None, FRICTION] = None
    parts: Sequence[Part]
    loads: Sequence[Load] = ()
    supports: Sequence[Support] = ()
    view: View = field(default_factory=View)

    def _check(self) -> None:
        for key, kind in (("parts", Part), ("loads", Load), ("supports", Support)):
            items = tuple(getattr(self, key))
            if not all(isinstance(item, kind) for item in items):
                raise ModelError(f"{key} holds something that is not a {kind.__name__.lower()}.")
            object.__setattr__(self, key, items)
        if not self.parts:
            raise ModelError("the model has no parts. Add a [[part]] table.")
        if len(self.loads) + len(self.supports) > MOST_LOADS:
            raise ModelError(f"there are over {MOST_LOADS:,} loads and supports. Merge some.")

        names: set[str] = set()
        stones = 0
        for index, part in enumerate(self.parts):
            if part.name in names:
                message = f'name "{part.name}" is taken by another part. Give each its own.'
                raise ModelError(message, ("part", index, "name"))
            names.add(part.name)
            stones += part._stone_count()
            if stones > MOST_STONES:
                message = (
                    f"this brings the model to {stones:,} stones. Use at most {MOST_STONES:,}."
                )
                raise ModelError(message, ("part", index))
        for index, load in enumerate(self.loads):
            on = getattr(load, "on", None)
            if on is not None and on not in names:
                message = f'on is "{on}", which names no part. {suggestion(on, sorted(names))}'
                raise ModelError(message, ("load", index, "on"))
