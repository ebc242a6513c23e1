"""What only some kinds of part can do. A tool asks for the ability, and not for the kind."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple, TypeVar, cast

from statics.base.geometry import Floats, Point
from statics.base.record import Record, behaviour_of
from statics.parts.part import Masonry, Part
from statics.parts.solid import Solid


class TakesJoints(ABC):
    """Masonry in which the user can draw a joint."""

    @abstractmethod
    def with_joint(self, ends: Sequence[Point]) -> Sequence[Masonry]:
        """The part with a joint along the line through two points, then any pieces cut off it."""


class TakesBars(ABC):
    """A frame that the user can draw bar by bar."""

    @abstractmethod
    def open_nodes(self) -> Floats:
        """The nodes at which a new bar may start, each as (x, y)."""

    @abstractmethod
    def node_at(self, point: Point) -> str | None:
        """The name of the open node at a point, if there is one."""

    @abstractmethod
    def with_bar(self, ends: Sequence[Point]) -> Part:
        """The frame with a bar between two points; or, if it has one there, without it."""


class Reshapeable(ABC):
    """A ring that can be rebuilt round its own line of thrust."""

    @abstractmethod
    def crown_to_keep(self) -> Point:
        """The crown of the intrados. Raises ModelError if something would be lost by reshaping."""


class Profiled(ABC):
    """A solid in courses, whose outer face can be shaped for the forces on it."""

    @abstractmethod
    def upright(self) -> Solid:
        """The part without any lean."""

    @abstractmethod
    def with_profile(self, outline: Sequence[Point]) -> Solid:
        """The part, upright, within another outline."""


Rows = Sequence[Sequence[str]]


class TextTable(NamedTuple):
    """Some of a part's values, as text for the user to edit."""

    title: str
    note: str
    columns: Sequence[str]
    rows: Rows
    # Makes the part with other rows. Raises ModelError.
    read: Callable[[Rows], Part]


class Tabulated(ABC):
    """A part that has more values than a form can hold."""

    table_titles: ClassVar[tuple[str, ...]]

    @abstractmethod
    def table(self, title: str) -> TextTable:
        """The table that has one of `table_titles`."""


Ability = TypeVar("Ability", TakesJoints, TakesBars, Reshapeable, Profiled, Tabulated)


def ability_of(record: Record, ability: "Callable[[], Ability]") -> Ability | None:
    """The record's behaviour, if that has the ability.

    An ability is typed by its constructor, since mypy takes no abstract class as a `type`.
    """
    behaviour = behaviour_of(record)
    return behaviour if isinstance(behaviour, cast("type[Ability]", ability)) else None
