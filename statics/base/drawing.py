"""A drawing as plain geometry. Each layer names its role; a theme gives the role its ink."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from statics.base.geometry import Floats, Point, as_point

Box = tuple[float, float, float, float]  # left, bottom, right, top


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
        gap = np.full((1, 2), np.nan)
        rings = [outline]
        for hole in holes:
            rings += [gap, hole]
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


Shape = Area | Polyline | Segments | Arrows | Marks
Layer = Shape | Label


def points_of(shape: Shape) -> Floats:
    """The array of points of any shape, whatever that shape calls it."""
    if isinstance(shape, Area):
        return np.asarray(shape.ring)
    return np.asarray(shape.lines if isinstance(shape, Segments | Arrows) else shape.points)


def moved(shape: Shape, by: Floats) -> Shape:
    return type(shape)(shape.role, points_of(shape) + by)


def mapped(layer: Layer, place: Callable[[Floats], Floats]) -> Layer:
    """The layer with each of its points put somewhere else."""
    if isinstance(layer, Label):
        return replace(layer, at=as_point(place(np.array(layer.at))))
    return type(layer)(layer.role, place(points_of(layer)))


@dataclass(frozen=True, eq=False)
class Drawing:
    """Layers, with what is needed to frame them. Their roles decide which lies on top."""

    layers: tuple[Layer, ...]
    # What a view should fit. A line that runs far astray does not count.
    box: Box
    unit: str  # of its scale bar; a chart has none
    caption: str


def box_around(points: Floats) -> Box:
    left, bottom = points.min(axis=0)
    right, top = points.max(axis=0)
    return float(left), float(bottom), float(right), float(top)
