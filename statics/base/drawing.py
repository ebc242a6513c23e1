"""A drawing as plain geometry. Each layer names its role; a theme gives the role its ink."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, Point, as_point

Box = tuple[float, float, float, float]  # left, bottom, right, top
# The width and the height that a drawing may be laid out in, in pixels.
Room = tuple[float, float]
USUAL_ROOM = 480.0, 560.0
# A point that breaks a line.
BREAK = np.full((1, 2), np.nan)


@dataclass(frozen=True, eq=False)
class Area:
    """A filled polygon."""

    role: str
    ring: Floats


@dataclass(frozen=True, eq=False)
class PiercedArea(Area):
    """An area with holes. `ring` holds its outline, and then each hole after a point of NaN."""

    @classmethod
    def of(cls, role: str, outline: Floats, holes: Sequence[Floats]) -> Area:
        """The area within an outline and outside its holes. With no holes it is a plain `Area`."""
        if not holes:
            return Area(role, outline)
        rings = [outline]
        for hole in holes:
            rings += [BREAK, hole]
        return cls(role, np.concatenate(rings))


def rings_in(points: Floats) -> list[Floats]:
    """The runs of points between those that are NaN."""
    runs = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
    return [runs[0], *(run[1:] for run in runs[1:])]


@dataclass(frozen=True, eq=False)
class Polyline:
    """Points joined in order. A point that is NaN breaks the line."""

    role: str
    points: Floats


@dataclass(frozen=True, eq=False)
class Segments:
    """Separate straight lines, as an array (n, 2, 2)."""

    role: str
    lines: Floats


@dataclass(frozen=True, eq=False)
class Arrows:
    """Segments with a head at the second point."""

    role: str
    lines: Floats


@dataclass(frozen=True, eq=False)
class Marks:
    """Symbols that keep their size on the page."""

    role: str
    points: Floats


@dataclass(frozen=True)
class Label:
    """Text at a point, which keeps its size on the page."""

    role: str
    text: str
    at: Point
    # The side of `at` that it prefers, y up; (0, 0) is centred on it.
    side: Point = (0.0, 0.0)
    # Where a drawing has several figures, the box of its own. It keeps within that if it can.
    home: Box | None = None


@dataclass(frozen=True, eq=False)
class Numbers:
    """The numbers 1, 2, 3 … at a run of points. A point that is NaN has none.

    Where they would crowd, only every second, fifth or tenth is shown, as on a ruler.
    """

    role: str
    points: Floats
    # The side of each point that its number stands on, as a label has it.
    sides: Floats

    def labels(self) -> list[Label]:
        """A label for each number."""
        each = enumerate(zip(self.points, self.sides, strict=True), start=1)
        return [
            Label(self.role, str(number), as_point(at), as_point(side))
            for number, (at, side) in each
            if not np.isnan(at[0])
        ]


Shape = Area | Polyline | Segments | Arrows | Marks
Text = Label | Numbers
Layer = Shape | Text
_OfLines = Segments | Arrows


def points_of(shape: Shape) -> Floats:
    """The array of points of any shape, whatever that shape calls it."""
    if isinstance(shape, Area):
        return shape.ring
    return shape.lines if isinstance(shape, _OfLines) else shape.points


def moved(shape: Shape, by: Floats) -> Shape:
    return type(shape)(shape.role, points_of(shape) + by)


def mapped(layer: Layer, place: Callable[[Floats], Floats]) -> Layer:
    """The layer with each of its points put somewhere else."""
    if isinstance(layer, Label):
        return replace(layer, at=as_point(place(np.array(layer.at))), home=None)
    if isinstance(layer, Numbers):
        return replace(layer, points=place(layer.points))
    return type(layer)(layer.role, place(points_of(layer)))


class Scale(NamedTuple):
    """One of the scales of a drawing, each of which has its bar."""

    # What is drawn to it, such as "arches".
    name: str
    unit: str
    # The length in the drawing of one of that unit.
    times: float = 1.0


@dataclass(frozen=True, eq=False)
class Drawing:
    """Layers, with what is needed to frame them. Their roles decide which lies on top."""

    layers: tuple[Layer, ...]
    # What a view should fit. A line that runs far astray does not count.
    box: Box
    unit: str  # of its scale bar; a chart has none
    caption: str
    # Further scale bars, for what is not drawn in `unit`.
    scales: tuple[Scale, ...] = ()
    # Whether it was laid out for a `Room`, in pixels, so that its box takes in its labels.
    laid_out: bool = False
    # So many of its first layers are slow to paint, and stay the same from frame to frame. A view
    # may keep their pixels, and paint the others over them.
    kept: int = 0

    @property
    def all_scales(self) -> tuple[Scale, ...]:
        return (Scale("", self.unit), *self.scales) if self.unit else self.scales


def box_around(points: Floats) -> Box:
    # numpy is many times quicker along rows than down columns.
    rows = points.T.copy()
    left, bottom = rows.min(axis=1).tolist()
    right, top = rows.max(axis=1).tolist()
    return float(left), float(bottom), float(right), float(top)
