"""What a kind of part must be able to do, by role: editing, drawing and making stones.

The rest of the engine reaches a part through `editing_of`, `drawing_of` and `stones_of`,
and so need not know its kind.
"""

import functools
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

from statics.base.drawing import Layer
from statics.base.geometry import Floats, Point
from statics.base.handles import Grid, Handle
from statics.base.lazy import lazy
from statics.base.record import Behaviour, behaviour_class, behaviour_of, replace_unchecked
from statics.base.sizes import Size, dimension_layers
from statics.mechanics.vaults.slicing import CrossVault
from statics.mechanics.vaults.web import Web
from statics.parts.part import Masonry, MasonryT, Part, PartT
from statics.parts.stonework import Bar, Stonework
from statics.parts.support import Support


@dataclass(frozen=True)
class Sketch:
    """A tool that draws new parts between the two ends of a drag."""

    group: str
    label: str
    hint: str
    make: Callable[[Point, Point], Sequence[Part | Support]]
    # The drag that draws a typical one, from (0, 0): for a mere click, and for the tool's icon.
    usual: Point
    # For a tool that follows the hand, what it makes of the points of a stroke.
    from_stroke: Callable[[Floats, Grid], Part] | None = None
    # For a tool whose ends must lie in other parts, where it puts those of a drag among them.
    aimed: Callable[[Point, Point, Sequence[Part]], tuple[Point, Point]] | None = None


class Role(Behaviour[PartT]):
    """Something that a part does. Each method returns a new part or a figure, and changes none."""

    def __init__(self, part: PartT) -> None:
        self.record = self.part = part


class EditingRole(Role[PartT]):
    """How a part is drawn in the first place, and how it is changed afterwards."""

    @classmethod
    @abstractmethod
    def sketches(cls) -> list[Sketch]:
        """The tools that draw new parts of this kind."""

    @abstractmethod
    def handles(self) -> Sequence[Handle[PartT]]:
        """The points that can be dragged while the part is selected."""

    def handles_like(self, key: str) -> Sequence[Handle[PartT]]:
        """Some of the handles, with any of this key among them. A drag needs no others."""
        return self.handles()

    @abstractmethod
    def moved(self, by: Point) -> PartT:
        """The part shifted by a vector, in m."""

    @abstractmethod
    def mirrored(self, axis: float) -> PartT:
        """The part's mirror image in the upright line x = axis."""

    @abstractmethod
    def anchors(self) -> tuple[Point, ...]:
        """The points by which the part holds on to piers, and follows them."""

    @abstractmethod
    def with_anchors(self, anchors: Sequence[Point]) -> PartT:
        """The part stretched so that its anchors lie at these points."""

    def sizes(self) -> Sequence[Size[PartT]]:
        """The sizes that are dimensioned while the part is selected, and that can be typed."""
        return ()

    def with_corner(self, near: Point, reach: float) -> PartT | None:
        """The part with a new point where it was double-clicked, or None if it takes none there."""
        return None

    def without_handle(self, handle: str) -> PartT | None:
        """The part without the point that a handle holds, or None if it holds none."""
        return None


class DrawingRole(Role[PartT]):
    """How a part looks, apart from any stones, which are drawn from the assembly."""

    @abstractmethod
    def layers(self, present: bool = True) -> list[Layer]:
        """The part's drawing. A roof is not `present` once it is taken off."""

    @abstractmethod
    def pick_lines(self) -> Floats:
        """The straight lines near which a click selects the part."""

    def dimensions(self) -> list[Layer]:
        """The dimension lines that are shown while the part is selected."""
        drawn = [(size.line, size.text) for size in editing_of(self.part).sizes() if size.line]
        return dimension_layers(drawn, "dimension")


class StonesRole(Role[MasonryT]):
    """How a part of masonry is cut into stones."""

    # Whether it is a bare stone, with no foot of its own and no meaning beyond its outline.
    is_one_stone: ClassVar[bool] = False

    @property
    def is_ceiling(self) -> bool:
        """Whether the part covers a room, so that what it stands on are walls."""
        return False

    @abstractmethod
    def cut_stones(self) -> Stonework:
        """The part's stones, joints and faces. Callers use `stonework`, which keeps them."""

    @abstractmethod
    def stone_count(self) -> int:
        """How many stones the part makes, worked out without making them."""

    @abstractmethod
    def place_of_cut(self, cut: int, work: Stonework) -> str:
        """Where a cut lies, in the words of the trade: "the left haunch"."""

    @abstractmethod
    def reference_point(self) -> Point:
        """Any one point of the part, by which it is told from a copy that lies elsewhere."""

    def with_finer_stones(self, course: float) -> Masonry:
        """The part with more joints between those that it has, in courses about so high."""
        return self.part

    def unit_weight(self) -> float | None:
        """The weight of its stone in kN/m³, or None if that is left to its material."""
        return self.part.unit_weight

    def ground_strength(self) -> float | None:
        """The pressure that the ground beneath the part may take, in MPa."""
        return None

    def sliced_vault(self) -> CrossVault | None:
        """The cross vault that the part stands for, if it stands for one."""
        return None

    @property
    def has_web(self) -> bool:
        """Whether it is a vault or a dome whose shape is known in three dimensions."""
        return False

    @property
    def is_idealised(self) -> bool:
        """Whether its stones only stand for its web, which must then say what thrust it has."""
        return False

    def web_part(self) -> Masonry:
        """The part at the origin, less whatever makes no difference to its web."""
        return self.at_origin[0]

    def with_web(self, thickness: float) -> Masonry:
        """The part with a web so thick at the crown, on the same soffit."""
        return self.part

    def web(self) -> Web | None:
        """The part in three dimensions under its own weights, if it `has_web`."""
        return None

    def web_origin(self) -> Point:
        """Where the middle of that web's plan lies in the section, at its springing."""
        return self.reference_point()

    def figures(self, unit_weight: float) -> Mapping[str, float]:
        """The figures that only this kind of part has, in kN."""
        return {}

    def load_range(self) -> tuple[float, float]:
        """The two abscissae between which loads on the part keep their place."""
        left, right = stonework(self.part).box[:, 0].tolist()
        return left, right

    @lazy
    def at_origin(self) -> tuple[MasonryT, Point]:
        """The part moved to the origin, and where it came from. Copies share their stones."""
        x, y = self.reference_point()
        moved = editing_of(self.part).moved((-x, -y))
        return replace_unchecked(moved, name="part"), (x, y)

    @lazy
    def keeps_shape_when_moved(self) -> bool:
        """Whether its numbers are so round that a move, which rounds them, changes no shape."""
        local, origin = self.at_origin
        return editing_of(local).moved(origin) == replace_unchecked(self.part, name=local.name)

    @lazy
    def stonework(self) -> Stonework:
        local, offset = self.at_origin
        return local_stonework(local).moved(offset)

    def take_shape(self, local: MasonryT) -> None:
        """Note that this is the part at the origin. What is kept of that is then quick to find."""
        self.at_origin = local, self.reference_point()


class PartBehaviour(EditingRole[PartT], DrawingRole[PartT]):
    """The roles that every part plays."""

    def bars(self) -> tuple[Bar, ...]:
        """The ties and struts that a part with no stones puts between other parts."""
        return ()


def editing_of(part: PartT) -> EditingRole[PartT]:
    return cast("EditingRole[PartT]", behaviour_of(part))


def sketches_of(kind: type[Part]) -> list[Sketch]:
    return cast("type[EditingRole[Part]]", behaviour_class(kind)).sketches()


def drawing_of(part: PartT) -> DrawingRole[PartT]:
    return cast("DrawingRole[PartT]", behaviour_of(part))


def stones_of(part: MasonryT) -> StonesRole[MasonryT]:
    return cast("StonesRole[MasonryT]", behaviour_of(part))


def is_one_stone(part: Part) -> bool:
    return isinstance(part, Masonry) and stones_of(part).is_one_stone


def bars_of(part: Part) -> tuple[Bar, ...]:
    return cast("PartBehaviour[Part]", behaviour_of(part)).bars()


def shifted_part(part: PartT, by: Point) -> PartT:
    """The part moved by a vector. Masonry takes along what is known of its shape."""
    moved = editing_of(part).moved(by)
    if isinstance(part, Masonry) and isinstance(moved, Masonry):
        stones = stones_of(part)
        if stones.keeps_shape_when_moved:
            stones_of(moved).take_shape(stones.at_origin[0])
    return moved


def stonework(part: Masonry) -> Stonework:
    """A part's stones as drawn, before they are fitted to other parts."""
    return stones_of(part).stonework


@functools.lru_cache(maxsize=128)
def local_stonework(local: Masonry) -> Stonework:
    """The stones of a part that lies at the origin."""
    return stones_of(local).cut_stones()
