"""What every kind of load declares."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, NamedTuple, TypeVar, cast

from statics.base.drawing import Layer
from statics.base.errors import ModelError
from statics.base.fields import Choice, PartName, Text
from statics.base.geometry import Floats, Point, as_point
from statics.base.handles import Handle, tidy
from statics.base.record import Behaviour, Record, behaviour_class, behaviour_of
from statics.base.wording import Wording
from statics.masonry.assembly import Assembly, Member
from statics.masonry.equilibrium import Forces
from statics.masonry.props import NO_PROPS, Props
from statics.mechanics.combinations import CASES
from statics.mechanics.vaults.loading import Patch
from statics.parts.part import Masonry, Part
from statics.parts.roles import stones_of, stonework
from statics.parts.stonework import Back

CASE = Choice("Case", "The group of loads that it belongs to.", options=CASES, free=True)
ON = PartName("On", "The arch that carries it.", blank="the only arch")
NAME = Text("Name", "A load needs a name only if it is to be sized by name.", blank="none")


class Miss(NamedTuple):
    """A load that does not act as it is drawn."""

    part: str
    # What is wrong, and what must be true if that is to do no harm. Each follows the load's name.
    finding: str | Wording
    condition: str
    at: Point
    # By how much it misses, in m.
    by: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Load(Record):
    """The fields that all loads have. What a load does is in its `LoadBehaviour`."""

    kind: ClassVar[str]
    noun: ClassVar[str]
    listed_last: ClassVar[tuple[str, ...]] = ("on", "case", "name")

    name: Annotated[str | None, NAME] = None
    case: Annotated[str, CASE] = "dead"

    def _check(self) -> None:
        behaviour_of(self).check()


LoadT = TypeVar("LoadT", bound=Load)


class LoadBehaviour(Behaviour[LoadT]):
    """How a load acts on the masonry, how it is drawn, and how it is edited."""

    def __init__(self, load: LoadT) -> None:
        self.record = self.load = load

    @classmethod
    @abstractmethod
    def typical(cls, assembly: Assembly, member: Member) -> LoadT:
        """A load of a sensible size on the part, for the user to drag from there."""

    @abstractmethod
    def summary(self) -> str:
        """The load's size in a few words, for a list of loads."""

    @property
    def sideways_force(self) -> float:
        """The load's whole force to the right, in kN."""
        return 0.0

    @abstractmethod
    def forces(self, assembly: Assembly) -> Forces:
        """The forces on the stones in kN, each with its stone and the point where it acts."""

    @abstractmethod
    def layers(self, assembly: Assembly) -> list[Layer]:
        """The load's drawing."""

    @abstractmethod
    def handles(self, assembly: Assembly) -> Sequence[Handle[LoadT]]:
        """The points that can be dragged while the load is selected."""

    @abstractmethod
    def carried(self, before: Masonry, after: Masonry) -> LoadT:
        """The load once a part has changed, if it lies on that part."""

    @abstractmethod
    def moved(self, by: Point) -> LoadT:
        """The load shifted by a vector, in m."""

    @abstractmethod
    def mirrored(self, axis: float) -> LoadT:
        """The load's mirror image in the upright line x = axis."""

    def on_web(self, forces: Forces, member: Member) -> tuple[float, list[Patch]]:
        """How its forces on a vault or a dome act in three dimensions.

        Return the share of the web's weight that it pushes sideways with, and its patches of load.
        Unless a kind says otherwise, it lies all along the bay.
        """
        middle = stones_of(member.part).web_origin()[0]
        half_width = float(member.work.box[1, 0] - middle) / len(member.work.volume)
        return 0.0, [
            Patch((tidy(x - middle), 0.0), as_point(force), (half_width, math.inf))
            for (x, _), force in zip(forces.at.tolist(), forces.force, strict=True)
        ]

    def lies_on(self, part: Part) -> bool:
        """Whether it belongs to that part, and goes when the part goes."""
        return False

    def miss(self, assembly: Assembly, loads: Sequence[LoadT]) -> Miss | None:
        """How it misses the masonry, if it does. `loads` are all of the model's."""
        return None

    def standing_on(self, assembly: Assembly, surface: Callable[[Floats], Floats]) -> Forces | None:
        """Its forces as they stand on fill whose surface has these heights; None if none can."""
        return None

    def spreading(self, assembly: Assembly, load: Load, forces: Forces) -> Forces:
        """The forces of another load, once this one has spread them, as fill may."""
        return forces

    def spread_lines(self, assembly: Assembly, load: Load) -> list[Layer]:
        """The drawing of how it spreads another load."""
        return []

    def props(self, assembly: Assembly) -> Props:
        """What it can give back to stones that move into it."""
        return NO_PROPS

    def as_weight(self) -> LoadT:
        """The load without any help that it gives to the masonry."""
        return self.load

    def holds(self, assembly: Assembly, point: Point) -> bool:
        """Whether it is a body that other loads may stand on, and has this point in or on it."""
        return False


def typical_load(kind: type[Load], assembly: Assembly, member: Member) -> Load:
    """A load of that kind and of a sensible size on a part, for the user to drag from there."""
    return cast("type[LoadBehaviour[Load]]", behaviour_class(kind)).typical(assembly, member)


def action_of(load: LoadT) -> LoadBehaviour[LoadT]:
    """The behaviour of a load."""
    return cast("LoadBehaviour[LoadT]", behaviour_of(load))


@dataclass(frozen=True, kw_only=True)
class LoadOnBack(Load):
    """A load that lies on the back of one arch."""

    on: Annotated[str | None, ON] = None


LoadOnBackT = TypeVar("LoadOnBackT", bound=LoadOnBack)


class LoadOnBackBehaviour(LoadBehaviour[LoadOnBackT]):
    """Finds the arch that a load lies on."""

    @staticmethod
    def member_with_back(assembly: Assembly, member: Member) -> Member:
        """The member if it has a back, or else the first that has."""
        for candidate in (member, *assembly.members):
            if candidate.work.back is not None:
                return candidate
        raise ModelError("This load lies on an arch, and the model has none.")

    def bearer(self, assembly: Assembly) -> tuple[Member, Back]:
        """The arch that carries the load, and its back. Raises ModelError if there is none."""
        load = self.load
        found = [
            (member, member.work.back)
            for member in assembly.members
            if member.work.back is not None and load.on in (None, member.part.name)
        ]
        if len(found) != 1:
            fault = "is missing" if load.on is None else f'is "{load.on}", which is no arch'
            raise ModelError(f"on {fault}. Name the arch that carries this load.", ("on",))
        return found[0]

    def lies_on(self, part: Part) -> bool:
        if self.load.on is not None:
            return self.load.on == part.name
        return isinstance(part, Masonry) and stonework(part).back is not None


def carried_x(x: float, before: Masonry, after: Masonry) -> float:
    """The x that keeps its place along a part as the part changes."""
    left, right = stones_of(before).load_range()
    new_left, new_right = stones_of(after).load_range()
    if (left, right) == (new_left, new_right):
        return x
    return tidy(round(new_left + (x - left) / (right - left) * (new_right - new_left), 6))
