"""What a section is traced from: a picture or a drawing, and surveyed points."""

import functools
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import numpy as np

from statics.base.errors import ModelError
from statics.base.fields import Count, LayerNames, Number, Points, Switch, Text
from statics.base.geometry import Floats, Point, as_point, cross
from statics.base.handles import Grid, Handle
from statics.base.record import Behaviour, Record, behaviour_for
from statics.base.units import coordinates, metres

DRAWINGS = ".dxf", ".svg", ".dwg"
SQUARE = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])

CORNERS = Points(
    "Corners",
    "The places of its corners, anticlockwise from the bottom left.",
    "m",
    count=4,
    listed=False,
)
SOURCE = Points(
    "Source",
    "The bottom left and top right of a drawing, in its own units.",
    blank="",
    count=2,
    listed=False,
)
OPACITY = Number("Opacity", "It is unseen at 0, and opaque at 1.", least=0.0, most=1.0)
HIDDEN = LayerNames("Layers", "The layers that are ticked are shown.")
POINTS = Points("Points", "The points that were measured on the building.", "m")


def projection(sources: Floats, targets: Floats) -> Floats:
    """The 3 × 3 matrix of the perspective that takes four points to four others.

    It solves (u, v) = (a x + b y + c, d x + e y + f) / (g x + h y + 1) for a to h.
    """
    homogeneous = np.column_stack([sources, np.ones(4)])
    rows = np.zeros((8, 8))
    rows[:4, :3] = rows[4:, 3:6] = homogeneous
    rows[:, 6:] = -targets.T.reshape(8, 1) * np.tile(sources, (2, 1))
    return np.append(np.linalg.solve(rows, targets.T.ravel()), 1.0).reshape(3, 3)


def projected(matrix: Floats, points: Floats) -> Floats:
    """The points as the matrix of a perspective maps them."""
    homogeneous = points @ matrix[:, :2].T + matrix[:, 2]
    return np.asarray(homogeneous[..., :2] / homogeneous[..., 2:])


def is_convex(corners: Floats) -> bool:
    """Whether the corners make a convex polygon, and run anticlockwise round it."""
    sides = np.roll(corners, -1, axis=0) - corners
    return bool((cross(sides, np.roll(sides, -1, axis=0)) > 1e-9 * np.ptp(sides) ** 2).all())


@dataclass(frozen=True, kw_only=True)
class Underlay(Record):
    """A picture or a drawing behind the section. It makes no difference to the verdict.

    Attributes:
        file: its path. A saved model holds the path from the model's folder.
        page: the page of a PDF or a TIFF, from 1.
        opacity: from 0, unseen, to 1.
        locked: whether the window refuses to move, scale or turn it.
        hidden: the names of a drawing's layers that are not shown.
        corners: where its four corners lie, in m, anticlockwise from the bottom left.
        source: the bottom left and top right of the rectangle in a drawing that is laid on
            `corners`, in the drawing's own units; None for the box round all its lines.

    Raises:
        ModelError: if `corners` are not convex and anticlockwise, `source` does not run up and to
            the right, or another field is out of range.
    """

    file: Annotated[str, Text("File", "A saved model holds its path from the model's folder.")]
    page: Annotated[int, Count("Page", "The page of a PDF or a TIFF that is shown.")] = 1
    opacity: Annotated[float, OPACITY] = 0.6
    locked: Annotated[bool, Switch("Locked", "It cannot be moved, scaled or turned.")] = False
    hidden: Annotated[tuple[str, ...], HIDDEN] = ()
    corners: Annotated[tuple[Point, ...], CORNERS]
    source: Annotated[tuple[Point, ...] | None, SOURCE] = None

    def _check(self) -> None:
        if not is_convex(np.array(self.corners)):
            raise ModelError("corners must run anticlockwise round the picture.", ("corners",))
        if self.source is not None and not (np.diff(self.source, axis=0) > 0).all():
            raise ModelError("source must run from bottom left to top right.", ("source",))


@behaviour_for(Underlay)
class UnderlayBehaviour(Behaviour[Underlay]):
    def uses(self, key: str) -> bool:
        if key == "page":
            return Path(self.record.file).suffix.lower() in (".pdf", ".tif", ".tiff")
        if key == "hidden":
            return is_drawing(self.record)
        return True


def is_drawing(underlay: Underlay) -> bool:
    return Path(underlay.file).suffix.lower() in DRAWINGS


@functools.lru_cache(maxsize=4)
def placement(underlay: Underlay) -> Floats:
    """The matrix that maps the picture, as a unit square with y up, into the model."""
    return projection(SQUARE, np.array(underlay.corners))


def with_corners(underlay: Underlay, corners: Floats) -> Underlay:
    """The underlay with its corners moved. Raises ModelError if it is locked."""
    if underlay.locked:
        raise ModelError("The underlay is locked. Unlock it first.")
    return replace(underlay, corners=tuple(map(as_point, corners.round(7) + 0.0)))


def underlay_handles(underlay: Underlay) -> list[Handle[Underlay]]:
    if underlay.locked:
        return []
    corners = np.array(underlay.corners)
    middle = corners.mean(axis=0)
    diagonal = corners[2] - corners[0]

    def move(to: Point, grid: Grid) -> Underlay:
        return with_corners(underlay, corners + grid.snap_point(as_point(to - middle)))

    def resize(to: Point, _: Grid) -> Underlay:
        share = max(float((to - corners[0]) @ diagonal / (diagonal @ diagonal)), 1e-3)
        return with_corners(underlay, corners[0] + share * (corners - corners[0]))

    width = metres(float(np.ptp(corners[:, 0])))
    return [
        Handle("place", "Underlay", as_point(middle), coordinates(as_point(middle)), move),
        Handle("size", "Width", underlay.corners[2], width, resize),
    ]


@dataclass(frozen=True, kw_only=True)
class Survey(Record):
    """Points that were measured on the building, which the tracing tools snap to.

    Attributes:
        points: the (x, y) of each, in m.

    Raises:
        ModelError: if a point is not two numbers, or there are over 5,000.
    """

    points: Annotated[tuple[Point, ...], POINTS]
