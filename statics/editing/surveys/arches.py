"""Makes an arch or a flyer of its outline, whether that was traced or read from a drawing."""

import itertools
import math

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, dot, edges, length, unit
from statics.base.outlines import listed, real_corners, ring_of, turns_of
from statics.parts.curves import circle_through, sampled
from statics.parts.traced import TracedArch

# A turn of more than this is a corner of a clean curve, and of a rough one.
KINK, ROUGH_KINK = math.radians(7), math.radians(25)
# An end face begins and finishes with a turn of more than this.
CORNER = math.radians(20)
# A side with more corners than this is rough, and is kept as straight lines.
MOST_RUNS = 6
MOST_POINTS = 40

_NO_ARCH = "it is not the shape of an arch: an underside, two ends and a back."


def sides_of(shape: shapely.Polygon) -> tuple[Floats, Floats]:
    """The intrados and the extrados, each from left to right.

    The intrados is the underside below the centroid, as far as the end face each way.
    """
    thickness = 2 * shape.area / shape.length
    ring = ring_of(shape)
    ring = ring[real_corners(ring, 1e-6 * shape.length)]
    # Coarse enough to pass over the notches between chamfered voussoirs.
    corners = real_corners(ring, thickness / 7)
    outline = ring[corners]
    sides, x = edges(outline), shape.centroid.x
    under = np.flatnonzero((sides[:, 0, 0] <= x) & (sides[:, 1, 0] > x))
    if not len(under):
        raise ModelError(_NO_ARCH)
    start = int(under[sides[under, :, 1].sum(axis=1).argmin()])
    hull = shape.convex_hull.boundary
    on_hull = [hull.dwithin(shapely.Point(corner), thickness / 8) for corner in outline]
    left, outer_left = _end_face(outline, on_hull, start, -1, thickness)
    right, outer_right = _end_face(outline, on_hull, start + 1, 1, thickness)
    if outer_right >= outer_left + len(outline):
        raise ModelError(_NO_ARCH)

    left, outer_left, right, outer_right = (
        int(corners[each % len(corners)]) for each in (left, outer_left, right, outer_right)
    )
    outer_left, left = _bearing_face(ring, outer_left, left, thickness)
    right, outer_right = _bearing_face(ring, right, outer_right, thickness)

    def between(start: int, end: int) -> Floats:
        return np.asarray(ring[(start + np.arange((end - start) % len(ring) + 1)) % len(ring)])

    return between(left, right), between(outer_right, outer_left)[::-1]


def _bearing_face(ring: Floats, first: int, last: int, thickness: float) -> tuple[int, int]:
    """The corners of an end face without its chamfers, from two corners that are near them."""
    rough = ring[[first, last]]
    corners = real_corners(ring, thickness / 25)
    sides = edges(ring[corners])
    near = shapely.dwithin(shapely.points(sides), shapely.LineString(rough), thickness / 4)
    way = unit(rough[1] - rough[0])
    along = dot(unit(sides[:, 1] - sides[:, 0]), way) > math.cos(math.radians(25))
    faces = np.flatnonzero(np.asarray(near).all(axis=1) & along)
    if length(sides[faces, 1] - sides[faces, 0]).sum() < length(rough[1] - rough[0]) / 2:
        return first, last
    places = dot(sides[faces].mean(axis=1), way)
    return int(corners[faces[places.argmin()]]), int(
        corners[(faces[places.argmax()] + 1) % len(corners)]
    )


def _end_face(
    outline: Floats, on_hull: list[bool], first: int, way: int, thickness: float
) -> tuple[int, int]:
    """The corners at which an end face begins and finishes, going one way from the soffit."""
    count, turns = len(outline), turns_of(outline)

    def turn(corner: int) -> float:
        return float(turns[corner % count])

    def size(corner: int) -> float:
        """Of the side that follows the corner."""
        return math.dist(outline[corner % count], outline[(corner + way) % count])

    def is_chamfer(corner: int) -> bool:
        short = size(corner) < min(0.5 * thickness, 0.6 * size(corner + way))
        return short and turn(corner + way) > CORNER and turn(corner) + turn(corner + way) < 2.4

    steps = range(first, first + way * count, way)
    # The corners of a dropped keystone or a moulding lie within the hull.
    begins = next(
        (
            i
            for i in steps
            if turn(i) > CORNER and (on_hull[i % count] or on_hull[(i + way) % count])
        ),
        None,
    )
    if begins is None:
        raise ModelError(_NO_ARCH)
    for _ in range(3):  # a rounded corner is a few chamfers
        begins += way * is_chamfer(begins)
    steps = range(begins + way, begins + way * count, way)
    return begins, next((i for i in steps if turn(i) > CORNER), steps[-1])


def _runs(line: Floats, kink: float) -> list[Floats]:
    corners = [0, *(np.flatnonzero(np.abs(turns_of(line))[1:-1] > kink) + 1), len(line) - 1]
    return [line[first : last + 1] for first, last in itertools.pairwise(corners)]


def _fine(run: Floats) -> Floats:
    line = shapely.LineString(run)
    return shapely.get_coordinates(line.segmentize(line.length / 60))


def _as_arc(run: Floats, slack: float) -> Floats | None:
    three: Floats = run[np.unique([0, len(run) // 2, len(run) - 1])]
    if len(run) == 2:
        return run
    circle = circle_through(three)
    if circle is None or np.abs(length(_fine(run) - circle.centre) - circle.radius).max() >= slack:
        return None
    return three


def _as_spline(run: Floats, slack: float) -> Floats | None:
    """Few enough of its points to be handles; None if no smooth curve follows it."""
    fine = _fine(run)
    chosen, points = {0, len(fine) - 1}, shapely.points(fine)
    while True:
        kept: Floats = fine[sorted(chosen)]
        curve = shapely.LineString(sampled(listed(kept), "smooth")[0])
        miss = np.asarray(shapely.distance(points, curve))
        miss[list(chosen)] = 0.0
        if miss.max() < slack or len(chosen) >= MOST_POINTS:
            return kept if miss.max() < 5 * slack else None
        chosen.add(int(miss.argmax()))


def _as_lines(side: Floats, slack: float) -> Floats:
    """Its points, without those that say little, and with each real corner given twice."""
    points = shapely.get_coordinates(shapely.LineString(side).simplify(slack))
    coarse = shapely.get_coordinates(shapely.LineString(points).simplify(8 * slack))
    corners = {tuple(run[0]) for run in _runs(coarse, ROUGH_KINK)[1:]}
    return points.repeat([2 if tuple(point) in corners else 1 for point in points], axis=0)


def _wavers(side: Floats) -> bool:
    """Whether it turns now this way and now that, as a line does that was traced by hand."""
    turns = turns_of(side)[1:-1]
    signs = np.sign(turns[np.abs(turns) > math.radians(0.2)])
    return int(np.count_nonzero(np.diff(signs))) > MOST_RUNS


def _fitted(sides: tuple[Floats, Floats], slack: float) -> tuple[str, list[Floats]]:
    """The simplest kind of curve that follows both sides, and the points of each."""
    runs = [_runs(side, KINK) for side in sides]
    if max(map(len, runs)) <= MOST_RUNS and not any(map(_wavers, sides)):
        for fit, follow in (("arcs", _as_arc), ("smooth", _as_spline)):
            found = [[follow(run, slack) for run in side] for side in runs]
            kept = [[run for run in side if run is not None] for side in found]
            if list(map(len, kept)) == list(map(len, runs)):
                return fit, [np.concatenate(side) for side in kept]
    return "straight", [_as_lines(side, 3 * slack) for side in sides]


def arch_of(
    shape: shapely.Polygon,
    form: str | None,
    unit_weight: float,
    voussoirs: int,
    joints: Floats | None = None,
) -> TracedArch:
    """Raises ModelError if the shape is none. With no `form`, its ends say if it is a flyer.

    `joints` are those that are drawn in it, each from the intrados to the extrados.
    """
    inner, outer = sides = sides_of(shape)
    fit, (intrados, extrados) = _fitted(
        sides, max(2e-3 * shape.area / shape.length, 2e-5 * shape.length)
    )
    if form is None:
        run = inner[-1] - inner[0]
        head = (outer - inner[-1])[-1] if run[1] > 0 else outer[0] - inner[0]
        butts = abs(head[0]) < 0.5 * abs(head[1])
        form = "flyer" if butts and abs(run[1]) > 0.3 * abs(run[0]) else "arch"
    return TracedArch(
        name=form,
        form=form,
        fit=fit,
        voussoirs=voussoirs,
        intrados=listed(intrados),
        extrados=listed(extrados),
        joints=() if joints is None else tuple(map(listed, joints)),
        unit_weight=unit_weight,
    )
