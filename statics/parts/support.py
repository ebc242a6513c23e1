"""Fixed ground, wherever the user puts it."""

from dataclasses import dataclass, replace
from typing import Annotated

from statics.base.errors import ModelError
from statics.base.fields import Points, Switch
from statics.base.geometry import Point
from statics.base.handles import Handle, end_handles
from statics.base.record import Record

ASSUMED = Switch("Assumed", "An import guessed it. It is a doubt until this is switched off.")
LINE = Points("Line", "The two ends of the line of fixed ground.", "m", count=2)


@dataclass(frozen=True, kw_only=True)
class Support(Record):
    """Fixed ground for any edge that lies on its line.

    Attributes:
        line: Its two ends, in m.
        assumed: Whether an import guessed it. If so, the verdict names it as a doubt.

    Raises:
        ModelError: if the line is not two different points.
    """

    line: Annotated[tuple[Point, ...], LINE]
    assumed: Annotated[bool, ASSUMED] = False

    def _check(self) -> None:
        if self.line[0] == self.line[1]:
            raise ModelError("line has no length. Move its ends apart.", ("line",))


def support_handles(support: Support) -> list[Handle[Support]]:
    return end_handles(support.line, lambda line: replace(support, line=line))
