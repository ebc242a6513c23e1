"""Sorts out closed outlines that lie within each other: doubles, openings and stones."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.outlines import polygons_in, thicker_than
from statics.editing.surveys.linework import Stroke
from statics.editing.surveys.remarks import Remarks
from statics.editing.surveys.rings import area_within

# An outline lies within another if this share of its area does.
_WITHIN = 0.9
# An outline that doubles another leaves less than this share of its own area between them.
_BETWEEN_DOUBLES = 0.1


@dataclass
class _Outline:
    """A closed outline, with those that lie directly within it."""

    shape: shapely.Polygon
    # The drawing itself says that it is a hole.
    is_hole: bool
    children: list["_Outline"] = field(default_factory=list)


def unnested(rings: Sequence[Stroke], reach: float, remarks: Remarks) -> list[shapely.Polygon]:
    """Return the closed outlines, each with those that lie within it taken out.

    `reach` is how far a line may overshoot or fall short. An outline that crosses itself by more
    raises ModelError.
    """
    outlines = []
    for ring in rings:
        if shape := _untwisted(ring, reach, remarks):
            outlines.append(_Outline(shape, ring.hole))
    if not outlines:
        return []
    outlines.sort(key=lambda outline: -outline.shape.area)
    outermost = _nest(outlines, reach, remarks)
    return [shape for outline in outermost for shape in _masonry(outline, reach, remarks)]


def _untwisted(ring: Stroke, reach: float, remarks: Remarks) -> shapely.Polygon | None:
    """Return a ring's area, if it has any. A twist no larger than a gap is a slip of the pen."""
    outline = shapely.Polygon(ring.points)
    pieces = polygons_in(area_within(ring.points))
    if len(pieces) > 1 and pieces[1].area > reach * outline.length / 40:
        # The library tells where only in words, as in "Self-intersection[2 3]".
        found = re.search(r"\[(\S+) (\S+?)[\] ]", shapely.is_valid_reason(outline))
        place = remarks.place(np.array(found.groups(), float) if found else ring.points[0])
        raise ModelError(f"an outline crosses itself at {place}. Untangle it there.")
    return pieces[0] if pieces else None


def _nest(largest_first: list[_Outline], reach: float, remarks: Remarks) -> list[_Outline]:
    """Give each outline to the least one round it, drop doubles, and return the outermost."""
    shapes = [outline.shape for outline in largest_first]
    parent_of: dict[int, int] = {}
    doubles = set()
    pairs = shapely.STRtree(shapely.point_on_surface(shapes)).query(shapes, "contains")
    for outer, inner in sorted(pairs.T.tolist()):
        if outer >= inner or outer in doubles:
            continue
        shared = shapes[outer].intersection(shapes[inner]).area
        if shared > _WITHIN * shapes[inner].area:
            parent_of[inner] = outer
            between = shapes[outer].area - shared
            if between < min(_BETWEEN_DOUBLES * shared, reach * shapes[outer].length / 4):
                doubles.add(inner)
    remarks.count("Left out {} drawn twice.", len(doubles), "outline")

    outermost = []
    for index, outline in enumerate(largest_first):
        if index in doubles:
            continue
        if index in parent_of:
            largest_first[parent_of[index]].children.append(outline)
        else:
            outermost.append(outline)
    return outermost


def _masonry(outline: _Outline, reach: float, remarks: Remarks) -> list[shapely.Polygon]:
    """Return the stones within an outline, and then what they and its openings leave of it."""
    if not outline.children:
        return [outline.shape]
    held = [child.shape for child in outline.children]
    stones = []
    for child in outline.children:
        if child.is_hole or _stands_alone(child.shape, outline.shape, held, reach):
            remarks.opening(child.shape)
            stones += _standing_in(child, reach, remarks)
        else:
            stones += _masonry(child, reach, remarks)
    rest = outline.shape.difference(shapely.union_all(held))
    if stones:
        # The stones may fill their outline, but for the mortar between them.
        rest = shapely.make_valid(thicker_than(rest, reach / 2)).intersection(rest)
    return [*stones, *polygons_in(rest)]


def _standing_in(opening: _Outline, reach: float, remarks: Remarks) -> list[shapely.Polygon]:
    """Return the masonry that stands in an opening, such as a shaft. It must reach the edge."""
    stones = []
    for child in opening.children:
        if child.shape.dwithin(opening.shape.exterior, reach):
            stones += _masonry(child, reach, remarks)
        else:
            remarks.left_out("outline that floats in an opening", child.shape)
    return stones


def _stands_alone(
    shape: shapely.Polygon, outer: shapely.Polygon, held: list[shapely.Polygon], reach: float
) -> bool:
    """True if it is clear of the outer outline and of the others in it, as an opening is."""
    if shape.dwithin(outer.exterior, reach / 2):
        return False
    # It is one of those that are held, and so is near itself.
    return int(shapely.dwithin(held, shape, reach / 2).sum()) == 1
