"""Painted SVG shapes: what their fill rule makes of their rings, and what a clip leaves."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from tinycss2.color3 import RGBA

from statics.base.geometry import Floats
from statics.editing.surveys import curves, rings
from statics.editing.surveys.linework import Stroke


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


def area_filled(outlines: list[Floats], fill_rule: str) -> BaseGeometry:
    """Return the area that a fill rule gives to rings, which may cross in any way."""
    outlines = [ring for ring in outlines if len(ring) > 3]
    network = shapely.union_all([shapely.LineString(ring) for ring in outlines])
    filled = []
    for face in shapely.get_parts(shapely.polygonize([network])):
        point = shapely.get_coordinates(face.point_on_surface())[0]
        if _is_filled(sum(_winding(ring, point) for ring in outlines), fill_rule):
            filled.append(face)
    return shapely.union_all(filled)


def _winding(ring: Floats, point: Floats) -> int:
    """Return how many times a ring goes round a point, with a sign for its direction."""
    rays = (ring - point) @ (1, 1j)
    return round(float(np.angle(rays[1:] * rays[:-1].conj()).sum()) / math.tau)


def _is_filled(winding: int, fill_rule: str) -> bool:
    return winding % 2 == 1 if fill_rule == "evenodd" else winding != 0


def _encloses_area(line: Floats) -> bool:
    """True unless the line is straight, to within the rounding of a file's numbers."""
    if len(line) < 3:
        return False
    # As complex numbers, a quotient's imaginary part is a point's distance off the long axis.
    offsets = (line - line[0]) @ (1, 1j)
    furthest = offsets[np.abs(offsets).argmax()]
    return bool(np.abs((offsets / furthest).imag).max() > 1e-4)
