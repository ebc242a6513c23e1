"""Makes a part of an outline, whether that was traced or read from a drawing."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import shapely

from statics.errors import ModelError
from statics.geometry import Floats, Point, as_point, cross, dot, edges, length
from statics.parts.block import Block
from statics.parts.curves import circle_through, sampled
from statics.parts.part import Masonry
from statics.parts.pier import Pier
from statics.parts.traced import TracedArch
from statics.support import Support

MADE_AS = "block", "pier", "arch", "flyer"
# A turn of more than this is a corner of a curve; and of more than these, the start and the finish
# of an arch's end face.
KINK, SPRINGING, BACK = math.radians(7), math.radians(35), math.radians(20)
MOST_POINTS = 40


def _turns(ring: Floats) -> Floats:
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    return np.arctan2(cross(before, after), dot(before, after))


def _listed(points: Floats) -> tuple[Point, ...]:
    return tuple(map(as_point, points.round(7) + 0.0))


def _ring(shape: shapely.Polygon, slack: float) -> Floats:
    """Anticlockwise."""
    return shapely.get_coordinates(
        shapely.get_exterior_ring(shapely.orient_polygons(shape.simplify(slack)))
    )[:-1]


def sides_of(shape: shapely.Polygon) -> tuple[Floats, Floats]:
    """The intrados and the extrados, each from left to right.

    The intrados is the underside below the centroid, as far as the first sharp corner each way.
    """
    ring = _ring(shape, 1e-6 * shape.length)
    # The hair that closes a gap is no side.
    long = length(ring - np.roll(ring, 1, axis=0)) > 0.02 * shape.area / shape.length
    ring = ring[long] if long.mean() > 0.7 else ring
    turns, x, sides = _turns(ring), shape.centroid.x, edges(ring)
    under = np.flatnonzero((sides[:, 0, 0] <= x) & (sides[:, 1, 0] > x))
    start = int(under[sides[under, :, 1].sum(axis=1).argmin()])

    def corner(first: int, way: int, sharp: float) -> int:
        steps = range(first, first + way * len(ring), way)
        return next((i for i in steps if turns[i % len(ring)] > sharp), first + way * len(ring))

    left, right = corner(start, -1, SPRINGING), corner(start + 1, 1, SPRINGING)
    outer_right, outer_left = corner(right + 1, 1, BACK), corner(left - 1, -1, BACK) + len(ring)
    if outer_right >= outer_left:
        raise ModelError("it is not the shape of an arch: an underside, two ends and a back.")
    inner, outer = np.arange(left, right + 1), np.arange(outer_left, outer_right - 1, -1)
    return ring[inner % len(ring)], ring[outer % len(ring)]


def _runs(line: Floats) -> list[Floats]:
    corners = [0, *(np.flatnonzero(np.abs(_turns(line))[1:-1] > KINK) + 1), len(line) - 1]
    return [line[first : last + 1] for first, last in itertools.pairwise(corners)]


def _fine(run: Floats) -> Floats:
    line = shapely.LineString(run)
    return shapely.get_coordinates(line.segmentize(line.length / 60))


def _as_arc(run: Floats, slack: float) -> Floats | None:
    three = run[np.unique([0, len(run) // 2, len(run) - 1])]
    if len(run) == 2 or (circle := circle_through(three)) is None:
        return run if len(run) == 2 else None
    return (
        three if np.abs(length(_fine(run) - circle.centre) - circle.radius).max() < slack else None
    )


def _as_spline(run: Floats, slack: float) -> Floats:
    """Few enough of its points to be handles."""
    fine = _fine(run)
    chosen, points = {0, len(fine) - 1}, shapely.points(fine)
    while True:
        kept = fine[sorted(chosen)]
        miss = np.asarray(
            shapely.distance(points, shapely.LineString(sampled(_listed(kept), "smooth")[0]))
        )
        miss[list(chosen)] = 0.0
        if miss.max() < slack or len(chosen) >= MOST_POINTS:
            return kept
        chosen.add(int(miss.argmax()))


def _arch(shape: shapely.Polygon, form: str, voussoirs: int) -> TracedArch:
    runs = [_runs(side) for side in sides_of(shape)]
    slack = max(2e-3 * shape.area / shape.length, 2e-5 * shape.length)
    arcs = [[_as_arc(run, slack) for run in side] for side in runs]
    kept = [[run for run in side if run is not None] for side in arcs]
    circular = list(map(len, kept)) == list(map(len, runs))
    kept = kept if circular else [[_as_spline(run, slack) for run in side] for side in runs]
    intrados, extrados = (_listed(np.concatenate(side)) for side in kept)
    return TracedArch(
        name=form,
        form=form,
        fit="arcs" if circular else "smooth",
        voussoirs=voussoirs,
        intrados=intrados,
        extrados=extrados,
        unit_weight=1.0,
    )


def part_of(shape: shapely.Polygon, kind: str, unit_weight: float, voussoirs: int = 30) -> Masonry:
    if kind in ("arch", "flyer"):
        return _arch(shape, kind, voussoirs)._edited("unit_weight", unit_weight)
    if kind == "block":
        return Block(
            name="stone",
            outline=_listed(_ring(shape, 1e-6 * shape.length)),
            unit_weight=unit_weight,
        )
    # Each corner of a pier is a bed, so a curve keeps only those that it needs.
    ring = _ring(shape, 2e-3 * shape.area / shape.length)
    width, height = np.ptp(ring, axis=0)
    courses = int(min(max(round(3 * height / width), 4), 24))
    return Pier(name="pier", outline=_listed(ring), courses=courses, unit_weight=unit_weight)


def ground_under(outlines: Sequence[Sequence[Point]], near: float) -> list[Support]:
    """Along the lowest level edges; if there are none, along the skewbacks that reach lowest."""
    sides = np.concatenate([edges(_ring(shapely.Polygon(each), 0.0)) for each in outlines])
    sides = sides[sides[:, 1, 0] - sides[:, 0, 0] > near / 100]  # those that face down
    lowest = sides[..., 1].min()
    level = sides[(sides[..., 1] < lowest + near).all(axis=1)]
    level = level[
        np.abs(level[:, 1, 1] - level[:, 0, 1]) < 0.05 * (level[:, 1, 0] - level[:, 0, 0])
    ]
    if len(level) and not np.ptp(level[..., 1]):
        return [
            Support(
                line=_listed(
                    np.array([(level[..., 0].min(), lowest), (level[..., 0].max(), lowest)])
                )
            )
        ]
    if not len(level):
        level = sides[sides[..., 1].min(axis=1) < lowest + near]
        # Of the two edges at each springing, the one that falls towards the middle.
        inwards = np.sign(sides[..., 0].mean() - level[..., 0].mean(axis=1))
        level = level[(level[:, 0, 1] - level[:, 1, 1]) * inwards > 0]
    return [Support(line=_listed(line)) for line in level]
