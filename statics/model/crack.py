"""A crack that was seen on the building."""

from dataclasses import dataclass, replace
from typing import Annotated

from statics.base.fields import Pair
from statics.base.geometry import Point, length
from statics.base.handles import Grid, Handle
from statics.base.record import Record
from statics.base.units import coordinates
from statics.masonry.assembly import Assembly


@dataclass(frozen=True, kw_only=True)
class Crack(Record):
    """A joint that gapes at one end, and so hinges at the other."""

    at: Annotated[Point, Pair("At", "The end of a joint nearest to this has opened.", "m")]

    def _joint(self, assembly: Assembly) -> tuple[int, int]:
        """The joint, and which of its ends is open."""
        return divmod(int(length(assembly.ends - self.at).argmin()), 2)

    def _on(self, assembly: Assembly) -> "Crack":
        x, y = assembly.ends[self._joint(assembly)].round(4).tolist()
        return replace(self, at=(x, y))

    def _handles(self, assembly: Assembly) -> list[Handle["Crack"]]:
        def move(to: Point, _: Grid) -> Crack:
            return Crack(at=to)._on(assembly)

        at = self._on(assembly).at
        return [Handle("crack", "Crack", at, coordinates(at), move, None, "load")]
