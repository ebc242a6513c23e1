"""Fixed ground, wherever the user puts it."""

from dataclasses import dataclass, replace
from typing import Annotated

from statics.errors import ModelError
from statics.fields import Points
from statics.geometry import Point
from statics.handles import Handle, end_handles
from statics.record import Record


@dataclass(frozen=True, kw_only=True)
class Support(Record):
    """Fixed ground for any edge that lies on its line."""

    line: Annotated[tuple[Point, ...], Points("Line", "Its two ends.", "m", count=2)]

    def _check(self) -> None:
        if self.line[0] == self.line[1]:
            raise ModelError("line has no length. Move its ends apart.", ("line",))

    def _handles(self) -> list[Handle["Support"]]:
        return end_handles(self.line, lambda line: replace(self, line=line))
