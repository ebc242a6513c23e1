"""Other designs that are kept in the same file, and the ghost of the one that was left last."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Field, Number, Outlines, Switch, Text
from statics.base.geometry import Point
from statics.base.record import Record
from statics.loads.load import Load
from statics.masonry.no_joint import NoJoint
from statics.mechanics.combinations import Combination
from statics.model.acceptance import Acceptance
from statics.model.annotations import Dimension, Note
from statics.model.crack import Crack
from statics.parts.part import Part
from statics.parts.support import Support

OUTLINES = Outlines("Outlines", "The outline of each of its parts.", "m")
IN_USE = Switch("In use", "It is the design that the rest of the file describes.")

# The tables of a model that each design has for itself. Designs share all the rest.
OF_A_DESIGN: dict[str, type[Record]] = {
    "parts": Part,
    "loads": Load,
    "supports": Support,
    "no_joints": NoJoint,
    "combinations": Combination,
    "cracks": Crack,
    "acceptances": Acceptance,
    "notes": Note,
    "dimensions": Dimension,
}


@dataclass(frozen=True, kw_only=True)
class Ghost(Record):
    """An earlier design, drawn as an outline to compare with.

    Attributes:
        name: the name of the alternative that it shows, if it shows one.
        volume: the volume of its masonry, in m³.
        thrust: the greatest horizontal reaction of any one abutment, in kN.
        safety_factor: its geometric safety factor; None if that was unlimited.
        outlines: the corners of each of its parts, in m.

    Raises:
        ModelError: if a field is of the wrong type or out of range.
    """

    name: Annotated[str | None, Text("Name", "The alternative that it shows.", blank="none")] = None
    volume: Annotated[float, Number("Volume", "The volume of its masonry.", "m³", least=0.0)]
    thrust: Annotated[float, Number("Thrust", "That of its hardest pushed abutment.", "kN")]
    safety_factor: Annotated[float | None, Number("Safety factor", "", blank="unlimited")] = None
    outlines: Annotated[tuple[tuple[Point, ...], ...], OUTLINES]


@dataclass(frozen=True)
class _Records(Field):
    """Records of one kind: a list of them, or a single one if the field may be blank."""

    kind: type[Record] = dataclasses.field(default=Record, kw_only=True)

    def clean(self, value: object) -> object:
        if self.blank is not None and isinstance(value, self.kind):
            return value
        is_list = self.blank is None and isinstance(value, list | tuple)
        if is_list and isinstance(value, Sequence) and all(isinstance(x, self.kind) for x in value):
            return tuple(value)
        raise ModelError(f"holds something that is not a {self.kind.__name__.lower()}.")


def _own(table: str) -> _Records:
    return _Records(table, f"The {table} of this design.", kind=OF_A_DESIGN[table])


OUTLINE_ONLY = _Records("Ghost", "All that is known of the design.", blank="none", kind=Ghost)


@dataclass(frozen=True, kw_only=True)
class Alternative(Record):
    """One of several named designs in a model.

    The one that is `in_use` has only its name here, since the model itself holds it.

    Attributes:
        name: What the design is called.
        in_use: Whether it is the one that the model describes.
        parts, loads, supports, no_joints, combinations, cracks, acceptances, notes, dimensions:
            As in a `Model`.
        ghost: For a design that is known only by its outline and its figures, those.

    Raises:
        ModelError: if a field is of the wrong type, or the one in use has records of its own.
    """

    name: Annotated[str, Text("Name", "What the design is called.", most=200)]
    in_use: Annotated[bool, IN_USE] = False
    parts: Annotated[Sequence[Part], _own("parts")] = ()
    loads: Annotated[Sequence[Load], _own("loads")] = ()
    supports: Annotated[Sequence[Support], _own("supports")] = ()
    no_joints: Annotated[Sequence[NoJoint], _own("no_joints")] = ()
    combinations: Annotated[Sequence[Combination], _own("combinations")] = ()
    cracks: Annotated[Sequence[Crack], _own("cracks")] = ()
    acceptances: Annotated[Sequence[Acceptance], _own("acceptances")] = ()
    notes: Annotated[Sequence[Note], _own("notes")] = ()
    dimensions: Annotated[Sequence[Dimension], _own("dimensions")] = ()
    ghost: Annotated[Ghost | None, OUTLINE_ONLY] = None

    def _check(self) -> None:
        if self.in_use and (self.ghost or any(getattr(self, table) for table in OF_A_DESIGN)):
            mend = "Its parts are the file's own, so give it only a name."
            raise ModelError(f"this is the design in use. {mend}", ("in_use",))
