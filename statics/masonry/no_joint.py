"""A joint that the user has removed."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

from statics.base.errors import ModelError
from statics.base.fields import Names, Pair
from statics.base.geometry import Point
from statics.base.record import Record

BETWEEN = Names(
    "Between",
    "The two parts that meet there, or one part for its joint with the ground.",
    listed=False,
)
AT = Pair("At", "The joint between them that is nearest to this point is removed.", "m")


@dataclass(frozen=True, kw_only=True)
class NoJoint(Record):
    """Two faces that meet in the drawing, but pass no force: an open joint, or a soft one."""

    noun: ClassVar[str] = "Removed joint"

    between: Annotated[tuple[str, ...], BETWEEN]
    at: Annotated[Point, AT]

    def _check(self) -> None:
        if not 1 <= len(self.between) == len(set(self.between)) <= 2:
            mend = "Name two parts, or one for its joint with the ground."
            raise ModelError(f"between names no joint. {mend}", ("between",))
