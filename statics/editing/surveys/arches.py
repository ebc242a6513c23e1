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

# A turn of more than this is a corner: on a clean curve, and on a rough one.
_KINK = math.radians(7)
_ROUGH_KINK = math.radians(25)
# An end face begins and finishes with a turn of more than this.
_END_CORNER = math.radians(20)
# A side with more smooth runs than this is rough, and is kept as straight lines.
_MOST_RUNS = 6
_MOST_SPLINE_POINTS = 40

_NO_ARCH = "it is not the shape of an arch: an underside, two ends and a back."


def _intrados_and_extrados(shape: shapely.Polygon) -> tuple[Floats, Floats]:
    """Return the intrados and the extrados of an outline, each from left to right.

    The intrados is the underside below the centroid, as far as the end face each way.
    """
    thickness = 2 * shape.area / shape.length
    ring = ring_of(shape)
    ring = ring[real_corners(ring, 1e-6 * shape.length)]
    # Coarse enough to pass over the notches between chamfered voussoirs.
    corners = real_corners(ring, thickness / 7)
    outline = ring[corners]
    sides = edges(outline)
    x = shape.centroid.x
    # The ring runs anticlockwise, so a side that runs to the right is an underside.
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
    """Return the corners of an end face without its chamfers, given two corners near them."""
    rough = ring[[first, last]]
    corners = real_corners(ring, thickness / 25)
    sides = edges(ring[corners])
    near = shapely.dwithin(shapely.points(sides), shapely.LineString(rough), thickness / 4)
    direction = unit(rough[1] - rough[0])
    along = dot(unit(sides[:, 1] - sides[:, 0]), direction) > math.cos(math.radians(25))
    faces = np.flatnonzero(np.asarray(near).all(axis=1) & along)
    if length(sides[faces, 1] - sides[faces, 0]).sum() < length(rough[1] - rough[0]) / 2:
        return first, last
    positions = dot(sides[faces].mean(axis=1), direction)
    first_face = faces[positions.argmin()]
    last_face = faces[positions.argmax()]
    return int(corners[first_face]), int(corners[(last_face + 1) % len(corners)])


def _end_face(
    outline: Floats, on_hull: list[bool], first: int, step: int, thickness: float
) -> tuple[int, int]:
    """Return the corners at which an end face begins and finishes.

    The search starts on the soffit at corner `first`, and goes round by `step`, 1 or -1.
    The indices that it returns are not wrapped to the length of the outline.
    """
    count = len(outline)
    turns = turns_of(outline)

    def turn(corner: int) -> float:
        return float(turns[corner % count])

    def length_after(corner: int) -> float:
        return math.dist(outline[corner % count], outline[(corner + step) % count])

    def starts_chamfer(corner: int) -> bool:
        following = corner + step
        is_short = length_after(corner) < min(0.5 * thickness, 0.6 * length_after(following))
        return is_short and turn(following) > _END_CORNER and turn(corner) + turn(following) < 2.4

    def starts_face(corner: int) -> bool:
        # The corners of a dropped keystone or a moulding lie within the hull.
        reaches_hull = on_hull[corner % count] or on_hull[(corner + step) % count]
        return turn(corner) > _END_CORNER and reaches_hull

    begins = next(filter(starts_face, range(first, first + step * count, step)), None)
    if begins is None:
        raise ModelError(_NO_ARCH)
    for _ in range(3):  # A rounded corner is a few chamfers.
        if starts_chamfer(begins):
            begins += step
    later = range(begins + step, begins + step * count, step)
    return begins, next((corner for corner in later if turn(corner) > _END_CORNER), later[-1])


def _smooth_runs(line: Floats, kink: float) -> list[Floats]:
    """Split a line wherever it turns by more than `kink` radians."""
    corners = [0, *(np.flatnonzero(np.abs(turns_of(line))[1:-1] > kink) + 1), len(line) - 1]
    return [line[first : last + 1] for first, last in itertools.pairwise(corners)]


def _densified(run: Floats) -> Floats:
    line = shapely.LineString(run)
    return shapely.get_coordinates(line.segmentize(line.length / 60))


def _as_arc(run: Floats, tolerance: float) -> Floats | None:
    """Return the points that define a run as one arc or line, or None if no arc follows it."""
    three: Floats = run[np.unique([0, len(run) // 2, len(run) - 1])]
    if len(run) == 2:
        return run
    circle = circle_through(three)
    if (
        circle is None
        or np.abs(length(_densified(run) - circle.centre) - circle.radius).max() >= tolerance
    ):
        return None
    return three


def _as_spline(run: Floats, tolerance: float) -> Floats | None:
    """Return a few points whose spline follows a run, or None if no spline does."""
    fine = _densified(run)
    chosen = {0, len(fine) - 1}
    points = shapely.points(fine)
    while True:
        kept: Floats = fine[sorted(chosen)]
        curve = shapely.LineString(sampled(listed(kept), "smooth")[0])
        miss = np.asarray(shapely.distance(points, curve))
        miss[list(chosen)] = 0.0
        if miss.max() < tolerance or len(chosen) >= _MOST_SPLINE_POINTS:
            return kept if miss.max() < 5 * tolerance else None
        chosen.add(int(miss.argmax()))


def _as_lines(side: Floats, tolerance: float) -> Floats:
    """Return a side as a simplified polyline, in which each real corner is given twice."""
    points = shapely.get_coordinates(shapely.LineString(side).simplify(tolerance))
    coarse = shapely.get_coordinates(shapely.LineString(points).simplify(8 * tolerance))
    corners = {tuple(run[0]) for run in _smooth_runs(coarse, _ROUGH_KINK)[1:]}
    return points.repeat([2 if tuple(point) in corners else 1 for point in points], axis=0)


def _wavers(side: Floats) -> bool:
    """True if a side turns now left and now right, as a line does that was traced by hand."""
    turns = turns_of(side)[1:-1]
    signs = np.sign(turns[np.abs(turns) > math.radians(0.2)])
    return int(np.count_nonzero(np.diff(signs))) > _MOST_RUNS


def _fit_curves(sides: tuple[Floats, Floats], tolerance: float) -> tuple[str, list[Floats]]:
    """Return the simplest kind of curve that follows both sides, and the points of each."""
    runs = [_smooth_runs(side, _KINK) for side in sides]
    if max(map(len, runs)) <= _MOST_RUNS and not any(map(_wavers, sides)):
        for fit, follow in (("arcs", _as_arc), ("smooth", _as_spline)):
            found = [[follow(run, tolerance) for run in side] for side in runs]
            kept = [[run for run in side if run is not None] for side in found]
            if list(map(len, kept)) == list(map(len, runs)):
                return fit, [np.concatenate(side) for side in kept]
    return "straight", [_as_lines(side, 3 * tolerance) for side in sides]


def arch_of(
    shape: shapely.Polygon,
    form: str | None,
    unit_weight: float,
    voussoirs: int,
    joints: Floats | None = None,
) -> TracedArch:
    """Make an arch or a flyer of an outline in m. Raises ModelError if the shape is neither.

    `form` is "arch" or "flyer", or None to tell by its ends. `joints` are the joints that are
    drawn in it, each from the intrados to the extrados.
    """
    sides = _intrados_and_extrados(shape)
    tolerance = max(2e-3 * shape.area / shape.length, 2e-5 * shape.length)
    fit, (intrados, extrados) = _fit_curves(sides, tolerance)
    if form is None:
        form = "flyer" if _is_flyer(*sides) else "arch"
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


def _is_flyer(intrados: Floats, extrados: Floats) -> bool:
    """True if one end is well above the other, and butts against a wall with an upright face."""
    across, up = intrados[-1] - intrados[0]
    upper_end = -1 if up > 0 else 0
    head = extrados[upper_end] - intrados[upper_end]
    is_upright = abs(head[0]) < 0.5 * abs(head[1])
    return bool(is_upright and abs(up) > 0.3 * abs(across))
