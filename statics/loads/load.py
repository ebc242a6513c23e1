"""What every kind of load declares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple, Self

from statics.base.drawing import Layer
from statics.base.errors import ModelError
from statics.base.fields import Choice, PartName, Text
from statics.base.geometry import Point
from statics.base.handles import Handle, tidy
from statics.base.record import Record
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.mechanics.combinations import CASES
from statics.parts.part import Masonry, Part, stonework
from statics.parts.stonework import Back

CASE = Choice("Case", "The group of loads that it belongs to.", options=CASES, free=True)
ON = PartName("On", "The arch that carries it.", blank="the only arch")


class Miss(NamedTuple):
    """A load that does not act as it is drawn."""

    part: str
    # Each reads on from the load's name.
    finding: str
    condition: str
    at: Point
    # By how much it misses, in m.
    by: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Load(Record):
    kind: ClassVar[str]
    noun: ClassVar[str]
    listed_last: ClassVar[tuple[str, ...]] = ("on", "case", "name")

    name: Annotated[str | None, Text("Name", "For sizing it by name.", blank="none")] = None
    case: Annotated[str, CASE] = "dead"

    @classmethod
    def _typical(cls, assembly: Assembly, member: Member) -> Self:
        """A load of a sensible size on the part, for the user to drag from there."""
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    @property
    def _sideways(self) -> float:
        """Its whole force to the right, in kN."""
        return 0.0

    def _forces(self, assembly: Assembly) -> Forces:
        raise NotImplementedError

    def _layers(self, assembly: Assembly) -> list[Layer]:
        raise NotImplementedError

    def _handles(self, assembly: Assembly) -> Sequence[Handle["Load"]]:
        raise NotImplementedError

    def _carried(self, before: Masonry, after: Masonry) -> Self:
        """The load once a part has changed, if it lies on that part."""
        raise NotImplementedError

    def _lies_on(self, part: Part) -> bool:
        """Whether it belongs to that part, and goes when the part goes."""
        return False

    def _miss(self, assembly: Assembly, loads: Sequence["Load"]) -> Miss | None:
        """How it misses the masonry, if it does. `loads` are all of the model's."""
        return None

    def _holds(self, assembly: Assembly, point: Point) -> bool:
        """Whether it is a body that other loads may stand on, and has this point in or on it."""
        return False


@dataclass(frozen=True, kw_only=True)
class LoadOnBack(Load):
    """A load that lies on the back of one arch."""

    on: Annotated[str | None, ON] = None

    @staticmethod
    def _backed(assembly: Assembly, member: Member) -> Member:
        """The member if it has a back, or else the first that has."""
        for candidate in (member, *assembly.members):
            if candidate.work.back is not None:
                return candidate
        raise ModelError("This load lies on an arch, and the model has none.")

    def _bearer(self, assembly: Assembly) -> tuple[Member, Back]:
        found = [
            (member, member.work.back)
            for member in assembly.members
            if member.work.back is not None and self.on in (None, member.part.name)
        ]
        if len(found) != 1:
            fault = "is missing" if self.on is None else f'is "{self.on}", which is no arch'
            raise ModelError(f"on {fault}. Name the arch that carries this load.", ("on",))
        return found[0]

    def _lies_on(self, part: Part) -> bool:
        if self.on is not None:
            return self.on == part.name
        return isinstance(part, Masonry) and stonework(part).back is not None


def carried_x(x: float, before: Masonry, after: Masonry) -> float:
    """The abscissa that keeps its place along a part as the part changes."""
    (left, right), (new_left, new_right) = before._reach(), after._reach()
    if (left, right) == (new_left, new_right):
        return x
    return tidy(round(new_left + (x - left) / (right - left) * (new_right - new_left), 6))
