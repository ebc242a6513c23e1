"""Sorts out closed outlines that lie within each other: doubles, openings and stones."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from statics.errors import ModelError
from statics.geometry import Floats
from statics.outlines import polygons_in, thicker_than
from statics.surveys.linework import Stroke
from statics.surveys.remarks import Remarks
from statics.surveys.rings import area_within

# An outline lies within another if this share of its area does.
_WITHIN = 0.9


def _polygon(
    stroke: Stroke, reach: float, place: Callable[[Floats], str]
) -> shapely.Polygon | None:
    """A twist no larger than a gap is only a slip of the pen."""
    outline = shapely.Polygon(stroke.points)
    pieces = polygons_in(area_within(stroke.points))
    if len(pieces) > 1 and pieces[1].area > reach * outline.length / 40:
        found = re.findall(r"\[(\S+) (\S+?)[\] ]", shapely.is_valid_reason(outline))
        at = np.array(found[0], float) if found else stroke.points[0]
        raise ModelError(f"an outline crosses itself at {place(at)}. Untangle it there.")
    return pieces[0] if pieces else None


def unnested(rings: Sequence[Stroke], reach: float, remarks: Remarks) -> list[shapely.Polygon]:
    """The closed outlines, each with those that lie within it taken out."""
    made = ((_polygon(ring, reach, remarks.place), ring.hole) for ring in rings)
    largest_first = sorted(((x, hole) for x, hole in made if x), key=lambda each: -each[0].area)
    shapes = [shape for shape, _ in largest_first]
    if not shapes:
        return []
    parent: dict[int, int] = {}
    doubled = set()
    within = shapely.STRtree(shapely.point_on_surface(shapes)).query(shapes, "contains")
    for outer, inner in sorted(within.T.tolist()):
        if outer < inner and outer not in doubled:
            shared = shapes[outer].intersection(shapes[inner]).area
            rest = shapes[outer].area - shared
            if shared > _WITHIN * shapes[inner].area:
                parent[inner] = outer
                if rest < min(0.1 * shared, reach * shapes[outer].length / 4):
                    doubled.add(inner)
    remarks.count("Left out {} drawn twice.", len(doubled), "outline")
    children: dict[int, list[int]] = {}
    for inner in (each for each in range(len(shapes)) if each not in doubled):
        children.setdefault(parent.get(inner, -1), []).append(inner)

    def solid(number: int) -> list[shapely.Polygon]:
        shape, inside = shapes[number], children.get(number, [])
        if not inside:
            return [shape]
        held = [shapes[i] for i in inside]
        stones = []
        for i in inside:
            if largest_first[i][1] or _stands_alone(shapes[i], shape, held, reach):
                remarks.opening(shapes[i])
                # What stands in an opening, such as a shaft, reaches its edge.
                for k in children.get(i, []):
                    if shapes[k].dwithin(shapes[i].exterior, reach):
                        stones += solid(k)
                    else:
                        remarks.left_out("outline that floats in an opening", shapes[k])
            else:
                stones += solid(i)
        rest = shape.difference(shapely.union_all(held))
        # The stones may fill their outline, but for the mortar between them.
        body = shapely.make_valid(thicker_than(rest, reach / 2)).intersection(rest)
        return [*stones, *polygons_in(rest if not stones else body)]

    return [shape for number in children[-1] for shape in solid(number)]


def _stands_alone(
    shape: shapely.Polygon, outer: shapely.Polygon, beside: list[shapely.Polygon], reach: float
) -> bool:
    """Whether it is clear of the outline round it and of its fellows, as an opening is."""
    return not shape.dwithin(outer.exterior, reach / 2) and (
        int(shapely.dwithin(beside, shape, reach / 2).sum()) == 1
    )
