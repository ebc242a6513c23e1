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
    """A joint that was seen to gape at one end, and so hinges at the other.

    Attributes:
        at: a point in m. Of all the ends of joints, the one nearest to it has opened.

    Raises:
        ModelError: if `at` is not two numbers.
    """

    at: Annotated[Point, Pair("At", "The end of a joint nearest to this has opened.", "m")]


def cracked_joint(crack: Crack, assembly: Assembly) -> tuple[int, int]:
    """The index of the joint that has cracked, and which of its ends is open: 0 or 1."""
    nearest_end = int(length(assembly.ends - crack.at).argmin())
    return divmod(nearest_end, 2)


def snapped_to_joint(crack: Crack, assembly: Assembly) -> Crack:
    """The crack, moved on to the nearest end of a joint."""
    x, y = assembly.ends[cracked_joint(crack, assembly)].round(4).tolist()
    return replace(crack, at=(x, y))


def crack_handles(crack: Crack, assembly: Assembly) -> list[Handle[Crack]]:
    def move(to: Point, _: Grid) -> Crack:
        return snapped_to_joint(Crack(at=to), assembly)

    at = snapped_to_joint(crack, assembly).at
    return [Handle("crack", "Crack", at, coordinates(at), move, role="load")]
