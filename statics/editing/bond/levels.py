"""Chooses the beds of a wall, so that courses fall on its set-offs, sills and springings."""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from statics.base.geometry import edges
from statics.base.outlines import holes_of, real_corners, ring_of, turns_of

# No course is lower than this share of the height that was asked for.
_LOWEST_COURSE = 0.5
# The claims to a bed, the strongest first.
REAL_BED, HEAD, LEDGE, SPRINGING, CORNER = range(5)


class Claim(NamedTuple):
    """A height at which a bed is wanted."""

    rank: int
    y: float
    # Of two claims of one rank, the wider wins.
    width: float = 0.0


def claims_of_outline(wall: shapely.Polygon, roughness: float) -> list[Claim]:
    """A claim for each sill, ledge and soffit, and for each sharp corner, as of a weathering."""
    claims = []
    for ring in (ring_of(wall), *holes_of(wall)):
        corners = ring[real_corners(ring, roughness)]
        for (x0, y0), (x1, y1) in edges(corners).tolist():
            width = abs(x1 - x0)
            if abs(y1 - y0) <= min(2 * roughness, width / 4):
                claims.append(Claim(LEDGE, (y0 + y1) / 2, width))
        turns = turns_of(corners)
        # A curve is a row of slight turns, and wants no bed at each.
        claims += [Claim(CORNER, y) for y in corners[np.abs(turns) > 0.55, 1].tolist()]
    return claims


def levels_between(
    bottom: float, top: float, claims: Iterable[Claim], course: float
) -> list[float]:
    """The heights of the beds from the bottom to the top, both included.

    A claim is met unless a stronger one is too near. Between those, the courses are equal.
    """
    fixed = [bottom, top]
    for claim in sorted(claims, key=lambda each: (each.rank, -round(each.width, 6), each.y)):
        is_clear = min(abs(claim.y - y) for y in fixed) >= _LOWEST_COURSE * course - 1e-9
        if is_clear and bottom < claim.y < top:
            fixed.append(claim.y)
    levels = [bottom]
    for low, high in itertools.pairwise(sorted(fixed)):
        count = max(round((high - low) / course + 1e-6), 1)
        levels += np.linspace(low, high, count + 1)[1:].tolist()
    return levels


def nearest(levels: Sequence[float], y: float) -> float:
    return min(levels, key=lambda level: abs(level - y))
