"""Fixed ground, wherever the user puts it."""

from dataclasses import dataclass, replace
from typing import Annotated

from statics.errors import ModelError
from statics.fields import Points, Record
from statics.geometry import Point
from statics.handles import Grid, Handle
from statics.units import metres


@dataclass(frozen=True, kw_only=True)
class Support(Record):
    """Fixed ground for any edge that lies on its line."""

    line: Annotated[tuple[Point, ...], Points("Line", "Its two ends.", "m", count=2)]

    def _check(self) -> None:
        if self.line[0] == self.line[1]:
            raise ModelError("line has no length. Move its ends apart.", ("line",))

    def _handles(self) -> list[Handle["Support"]]:
        def end(index: int) -> Handle["Support"]:
            def move(to: Point, grid: Grid) -> "Support":
                return replace(
                    self,
                    line=tuple(grid.attract(to) if i == index else self.line[i] for i in (0, 1)),
                )

            at = self.line[index]
            return Handle(f"end {index}", "End", at, ", ".join(map(metres, at)), move)

        return [end(0), end(1)]
