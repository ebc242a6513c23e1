"""Painted SVG shapes: their holes, their clipping, and which of them are only background."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from tinycss2.color3 import RGBA

from statics.geometry import Floats
from statics.surveys import curves, rings
from statics.surveys.linework import Stroke
from statics.surveys.svg_coordinates import Box

# A background may fall short of the page's edges by this share of its size.
_BACKGROUND_MARGIN = 0.01
# A colour is that of blank paper if each of its components reaches this.
_WHITE = 0.98


class Figure(NamedTuple):
    """The lines of one shape that shows, and how it is painted."""

    strokes: list[Stroke]
    fill: RGBA | None
    is_stroked: bool
    # A clip, a mask or an edge of its frame has taken part of it.
    is_cut: bool = False

    def transformed(self, matrix: Floats) -> "Figure":
        """Return the figure as a 3 × 3 matrix places it."""
        moved = [stroke.moved(matrix[:2, :2], matrix[2, :2]) for stroke in self.strokes]
        return self._replace(strokes=moved)

    def clipped(self, area: BaseGeometry) -> "Figure":
        """Return what is left within the area, which may be no strokes at all."""
        strokes = rings.clipped(self.strokes, area, filled=self.fill is not None)
        return self._replace(strokes=strokes, is_cut=True)

    def filled_area(self) -> BaseGeometry:
        """Return the area that its fill covers."""
        closed = [stroke for stroke in self.strokes if stroke.is_ring and self.fill]
        return shapely.union_all([solid for _, solid in rings.solids(closed)])


def painted(
    lines: list[Floats], layer: str, fill: RGBA | None, fill_rule: str, *, is_stroked: bool
) -> Figure:
    """Return what shows of a shape's lines. A fill closes each one that encloses anything."""
    filled = []
    unfilled = []
    for line in lines:
        if fill is not None and _encloses_area(line):
            filled.append(curves.closed(line))
        elif is_stroked:
            unfilled.append(Stroke(layer, line))

    strokes = []
    turns = [1 if shapely.LinearRing(ring).is_ccw else -1 for ring in filled]
    for ring, turn, enclosing in zip(filled, turns, rings.enclosing_rings(filled), strict=True):
        winding = sum(turns[outer] for outer in enclosing)
        filled_outside = _is_filled(winding, fill_rule)
        filled_inside = _is_filled(winding + turn, fill_rule)
        # A ring with fill on both sides shows only by its stroke.
        if is_stroked or filled_inside != filled_outside:
            strokes.append(Stroke(layer, ring, hole=not filled_inside))
    return Figure(strokes + unfilled, fill if filled else None, is_stroked)


def _is_filled(winding: int, fill_rule: str) -> bool:
    return winding % 2 == 1 if fill_rule == "evenodd" else winding != 0


def _encloses_area(line: Floats) -> bool:
    """True unless the line is straight, to within the rounding of a file's numbers."""
    if len(line) < 3:
        return False
    offsets = (line - line[0]) @ (1, 1j)
    furthest = offsets[np.abs(offsets).argmax()]
    return bool(np.abs((offsets / furthest).imag).max() > 1e-4)


def bounding_box(figures: Sequence[Figure]) -> Box:
    """Return the least upright rectangle round one or more figures."""
    points = np.concatenate([stroke.points for figure in figures for stroke in figure.strokes])
    return Box(*points.min(axis=0), *np.ptp(points, axis=0))


def without_background(figures: list[Figure], page: Box | None) -> list[Figure]:
    """Return the figures less the filled rectangles that are only the paper behind the rest."""
    is_paper_white = True
    kept: list[Figure] = []
    for place, figure in enumerate(figures):
        if not _is_filled_rectangle(figure):
            is_background = False
        elif page is not None and _covers(figure, page):
            is_background = not _is_wall(figure, [*kept, *figures[place + 1 :]])
        else:
            # White on white shows nothing. Plotting programs lay this under their axes.
            is_blank = is_paper_white and not kept and _is_white(figure) and not figure.is_stroked
            rest = figures[place + 1 :] if is_blank else []
            is_background = bool(rest) and _covers(figure, bounding_box(rest))
        if is_background:
            is_paper_white = _is_white(figure)
        else:
            kept.append(figure)
    return kept


def _is_wall(rectangle: Figure, others: list[Figure]) -> bool:
    """True if a rectangle that fills the page is masonry, to which the page was cropped."""
    if not others:
        return rectangle.is_stroked or not _is_white(rectangle)
    only_joints = not any(stroke.is_ring for other in others for stroke in other.strokes)
    return only_joints and rectangle.is_stroked and not _is_white(rectangle)


def _is_white(figure: Figure) -> bool:
    return figure.fill is not None and min(figure.fill[:3]) >= _WHITE


def _is_filled_rectangle(figure: Figure) -> bool:
    if figure.fill is None or len(figure.strokes) != 1:
        return False
    outline = shapely.Polygon(figure.strokes[0].points)
    return outline.area >= (1 - _BACKGROUND_MARGIN) * outline.envelope.area


def _covers(rectangle: Figure, box: Box) -> bool:
    own = bounding_box([rectangle]).ring
    wanted = box.ring
    margin = _BACKGROUND_MARGIN * np.array([box.width, box.height])
    return bool((own[0] <= wanted[0] + margin).all() and (own[2] >= wanted[2] - margin).all())
