"""Finds the regions that loose lines enclose, though their ends overshoot or fall short."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, Ints, segments, unit
from statics.base.outlines import polygons_in
from statics.parts.stonework import Objects

MOST_CROSSINGS = 60_000
# A line may fall short by no more than this share of its own length.
_SHORTFALL = 0.25


class Network(NamedTuple):
    regions: list[shapely.Polygon]
    # The lines that were drawn in to close gaps, and the ends that were left loose.
    closed: Floats
    loose: Floats


def network_of(lines: Sequence[Floats], reach: float) -> Network:
    """`reach` is how far an end may overshoot or fall short, in the lines' unit."""
    nothing = np.empty((0, 2, 2))
    if not lines:
        return Network([], nothing, nothing[:, 0])
    drawn = np.array([shapely.LineString(line) for line in lines])
    _refuse_a_tangle(drawn)
    grid = float(10 ** np.floor(np.log10(reach / 1e4)))
    pieces = shapely.get_parts(shapely.union_all(drawn, grid_size=grid))
    pieces = pieces[~shapely.is_empty(pieces)]
    tips, ways, owner = _loose_ends(pieces, reach)
    reaches = np.minimum(reach, _SHORTFALL * shapely.length(pieces[owner]))
    tree = shapely.STRtree(pieces)
    targets = _run_on(tree, tips, ways, owner, reaches)
    missed = np.isnan(targets[:, 0])
    targets[missed] = _nearest(tree, tips[missed], owner[missed], reaches[missed])
    found = ~np.isnan(targets[:, 0])
    closed = segments(tips[found], targets[found])
    if len(closed):
        # A hair past its line, so that rounding cannot leave it short.
        past = segments(closed[:, 1], closed[:, 1] + 3 * grid * unit(closed[:, 1] - closed[:, 0]))
        bridges = np.asarray(shapely.linestrings(np.concatenate([closed, past])))
        pieces = shapely.get_parts(shapely.union_all(np.append(pieces, bridges), grid_size=grid))
    return Network(polygons_in(shapely.polygonize(pieces)), closed, tips[~found])


def _refuse_a_tangle(lines: Objects) -> None:
    """Counts the crossings a few lines at a time, so that a vast number is never listed."""
    tree, crossings = shapely.STRtree(lines), 0
    for start in range(0, len(lines), 50):
        crossings += tree.query(lines[start : start + 50], "crosses").shape[1]
        if crossings > 2 * MOST_CROSSINGS:
            raise ModelError(
                f"its loose lines cross over {MOST_CROSSINGS:,} times. Hide hatching and "
                "construction lines, or copy the section into a drawing of its own."
            )


def _loose_ends(pieces: Objects, reach: float) -> tuple[Floats, Floats, Ints]:
    """The ends that meet nothing and are no mere overshoot: where, which way, and whose."""

    def points(*indices: int) -> Floats:
        return np.concatenate(
            [shapely.get_coordinates(shapely.get_point(pieces, i)) for i in indices]
        )

    ends, before = points(0, -1), points(1, -2)
    _, place, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    degree = counts[place.ravel()]
    owner = np.tile(np.arange(len(pieces)), 2)
    overshoots = (np.roll(degree, len(pieces)) > 2) & (shapely.length(pieces)[owner] <= reach)
    loose = (degree == 1) & ~overshoots
    return ends[loose], unit(ends - before)[loose], owner[loose]


def _least_each(count: int, tip: Ints, links: Objects) -> Floats:
    """For each tip, the far end of the shortest of its links; NaN if it has none."""
    targets = np.full((count, 2), np.nan)
    order = np.argsort(-shapely.length(links))
    targets[tip[order]] = shapely.get_coordinates(shapely.get_point(links[order], -1))
    return targets


def _run_on(
    tree: shapely.STRtree, tips: Floats, ways: Floats, owner: Ints, reach: Floats
) -> Floats:
    """Where each end would meet another line if it ran on."""
    rays = np.asarray(shapely.linestrings(segments(tips, tips + reach[:, None] * ways)))
    tip, piece = tree.query(rays, "intersects")
    tip, piece = tip[piece != owner[tip]], piece[piece != owner[tip]]
    hits = shapely.intersection(rays[tip], tree.geometries[piece])
    tip, hits = tip[~shapely.is_empty(hits)], hits[~shapely.is_empty(hits)]
    return _least_each(len(tips), tip, shapely.shortest_line(shapely.points(tips[tip]), hits))


def _nearest(tree: shapely.STRtree, tips: Floats, owner: Ints, reach: Floats) -> Floats:
    """The nearest point of another line, for a corner at which both lines fall short."""
    points = np.asarray(shapely.points(tips))
    tip, piece = tree.query(points, "dwithin", reach)
    tip, piece = tip[piece != owner[tip]], piece[piece != owner[tip]]
    return _least_each(len(tips), tip, shapely.shortest_line(points[tip], tree.geometries[piece]))
