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
    """What a set of loose lines encloses."""

    regions: list[shapely.Polygon]
    # These short lines were added to close gaps.
    bridges: Floats
    # These ends met nothing, even so.
    loose_ends: Floats


def network_of(lines: Sequence[Floats], reach: float) -> Network:
    """Close the gaps between lines, and return the regions that they then enclose.

    `reach` is how far an end may overshoot or fall short, in the lines' unit.
    """
    nothing = np.empty((0, 2, 2))
    if not lines:
        return Network([], nothing, nothing[:, 0])
    drawn = np.array([shapely.LineString(line) for line in lines])
    _refuse_a_tangle(drawn)
    grid = float(10 ** np.floor(np.log10(reach / 1e4)))
    pieces = shapely.get_parts(shapely.union_all(drawn, grid_size=grid))
    pieces = pieces[~shapely.is_empty(pieces)]
    tips, directions, owner = _loose_ends(pieces, reach)
    reaches = np.minimum(reach, _SHORTFALL * shapely.length(pieces[owner]))
    tree = shapely.STRtree(pieces)
    targets = _extended_ends(tree, tips, directions, owner, reaches)
    missed = np.isnan(targets[:, 0])
    targets[missed] = _nearest(tree, tips[missed], owner[missed], reaches[missed])
    found = ~np.isnan(targets[:, 0])
    bridges = segments(tips[found], targets[found])
    if len(bridges):
        # Each bridge runs a hair past its line, so that rounding cannot leave it short.
        hairs = 3 * grid * unit(bridges[:, 1] - bridges[:, 0])
        past = segments(bridges[:, 1], bridges[:, 1] + hairs)
        added = np.asarray(shapely.linestrings(np.concatenate([bridges, past])))
        pieces = shapely.get_parts(shapely.union_all(np.append(pieces, added), grid_size=grid))
    return Network(polygons_in(shapely.polygonize(pieces)), bridges, tips[~found])


def _refuse_a_tangle(lines: Objects) -> None:
    """Raise ModelError if the lines cross too often."""
    tree = shapely.STRtree(lines)
    crossings = 0
    # They are counted a few lines at a time, so that a vast number is never listed.
    for start in range(0, len(lines), 50):
        crossings += tree.query(lines[start : start + 50], "crosses").shape[1]
        if crossings > 2 * MOST_CROSSINGS:
            raise ModelError(
                f"its loose lines cross over {MOST_CROSSINGS:,} times. Hide hatching and "
                "construction lines, or copy the section into a drawing of its own."
            )


def _loose_ends(pieces: Objects, reach: float) -> tuple[Floats, Floats, Ints]:
    """Return the point, direction and piece of each end that meets nothing and is no overshoot."""

    def points(*indices: int) -> Floats:
        return np.concatenate(
            [shapely.get_coordinates(shapely.get_point(pieces, i)) for i in indices]
        )

    ends = points(0, -1)
    before = points(1, -2)
    _, place, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    degree = counts[place.ravel()]
    owner = np.tile(np.arange(len(pieces)), 2)
    degree_at_other_end = np.roll(degree, len(pieces))
    overshoots = (degree_at_other_end > 2) & (shapely.length(pieces)[owner] <= reach)
    loose = (degree == 1) & ~overshoots
    return ends[loose], unit(ends - before)[loose], owner[loose]


def _shortest_links(count: int, tip: Ints, links: Objects) -> Floats:
    """Return, for each tip, the far end of the shortest of its links, or NaN if it has none."""
    targets = np.full((count, 2), np.nan)
    # The longest come first, so that shorter ones overwrite them.
    order = np.argsort(-shapely.length(links))
    targets[tip[order]] = shapely.get_coordinates(shapely.get_point(links[order], -1))
    return targets


def _extended_ends(
    tree: shapely.STRtree, tips: Floats, directions: Floats, owner: Ints, reach: Floats
) -> Floats:
    """Return where each end would meet another line if it ran on, or NaN if it would not."""
    rays = np.asarray(shapely.linestrings(segments(tips, tips + reach[:, None] * directions)))
    tip, piece = tree.query(rays, "intersects")
    is_other = piece != owner[tip]
    tip, piece = tip[is_other], piece[is_other]
    hits = shapely.intersection(rays[tip], tree.geometries[piece])
    is_hit = ~shapely.is_empty(hits)
    tip, hits = tip[is_hit], hits[is_hit]
    return _shortest_links(len(tips), tip, shapely.shortest_line(shapely.points(tips[tip]), hits))


def _nearest(tree: shapely.STRtree, tips: Floats, owner: Ints, reach: Floats) -> Floats:
    """Return the nearest point of another line, for corners at which both lines fall short."""
    points = np.asarray(shapely.points(tips))
    tip, piece = tree.query(points, "dwithin", reach)
    is_other = piece != owner[tip]
    tip, piece = tip[is_other], piece[is_other]
    return _shortest_links(
        len(tips), tip, shapely.shortest_line(points[tip], tree.geometries[piece])
    )
