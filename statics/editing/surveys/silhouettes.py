"""Cuts the arches out of a section that is drawn as one outline with its piers."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from statics.base.geometry import Floats, edges, length, segments, unit
from statics.base.outlines import holes_of, polygons_in, real_corners, ring_of, turns_of

# A side is part of a ceiling if it leans over by more than this sine.
_OVERHANGS = 0.12
# An opening of up to this many gaps across is a passage in a pier, and no room.
_PASSAGE = 80
# A corner that turns inwards by more than this is where an arch's back meets a pier.
_NOOK = math.radians(25)


class _TopFace(NamedTuple):
    """The upper face of the masonry over some point."""

    ring: int
    side: int
    height: float


def cut_apart(shape: shapely.Polygon, gap: float) -> list[tuple[shapely.Polygon, bool]]:
    """Return a shape's pieces, with True beside each that spans a room.

    A shape that spans none is left whole.
    """
    rings = [ring[real_corners(ring, gap / 2)] for ring in (ring_of(shape), *holes_of(shape))]
    cuts = []
    crowns = []
    for ring in rings:
        least_span = 0.0 if ring is rings[0] else _PASSAGE * gap
        for ceiling, jambs in _ceilings(ring):
            span = float(np.ptp(ceiling[:, 0]))
            middle = (ceiling[0, 0] + ceiling[-1, 0]) / 2
            crown = np.array([middle, np.interp(middle, *ceiling.T)])
            top = _face_above(rings, crown + np.array([0.0, gap]))
            # The masonry over a passage or a door is deep enough to need no arch.
            if top is None or span < max(1.5 * (top.height - crown[1]), least_span):
                continue
            found = [
                _end_joint(rings, top, ceiling[end], crown, span, step)
                for end, step, jamb in zip((0, -1), (1, -1), jambs, strict=True)
                if jamb
            ]
            if found:
                cuts += found
                crowns.append(shapely.Point(middle, (crown[1] + top.height) / 2))
    if not cuts:
        return [(shape, False)]
    # The cuts were found on the smoothed outline, so each runs on a little to cross the real one.
    lines = np.array(cuts)
    past = gap * unit(lines[:, 1] - lines[:, 0])[:, None] * np.array([[-1.0], [1.0]])
    inside = shapely.linestrings(lines + past)
    noded = shapely.union_all([shape.boundary, *inside], grid_size=1e-6 * gap)
    pieces = polygons_in(shapely.polygonize(shapely.get_parts(noded)))
    return [
        (piece, bool(shapely.intersects(piece, crowns).any()))
        for piece in pieces
        if shape.contains(piece.point_on_surface()) and piece.area > gap * piece.length / 2
    ]


def _ceilings(ring: Floats) -> Iterator[tuple[Floats, tuple[bool, bool]]]:
    """Yield the points, from left to right, of each run of undersides that spans.

    With them comes, for each end, whether a jamb goes on down from it.
    """
    directions = unit(np.roll(ring, -1, axis=0) - ring)
    under = directions[:, 0] > _OVERHANGS
    turns = turns_of(ring)
    count = len(ring)
    for first in np.flatnonzero(under & ~np.roll(under, 1)).tolist():
        size = next(i for i in range(count + 1) if not under[(first + i) % count])
        corners = (first + np.arange(size + 1)) % count
        # A run may take in the feet of a ring, or an impost. The ceiling lies between such corners.
        outward = [k for k in range(1, size) if turns[corners[k]] > 2 * _NOOK]
        for start, end in zip([0, *outward], [*outward, size], strict=True):
            left, right = corners[start], corners[end]
            jambs = (
                bool(turns[left] < _NOOK and directions[left - 1, 1] > 0.5),
                bool(turns[right] < _NOOK and directions[right, 1] < -0.5),
            )
            ceiling = ring[corners[start : end + 1]]
            rises = ceiling[:, 1].max() - ceiling[[0, -1], 1].max() > 0.1 * np.ptp(ceiling[:, 0])
            if all(jambs) or (any(jambs) and rises):
                yield ceiling, jambs


def _face_above(rings: list[Floats], point: Floats) -> _TopFace | None:
    """Return the first upper face over a point in the masonry."""
    x, y = point
    hits = []
    for number, ring in enumerate(rings):
        for side, ((x0, y0), (x1, y1)) in enumerate(edges(ring).tolist()):
            if x1 <= x < x0 and (level := y0 + (y1 - y0) * (x - x0) / (x1 - x0)) > y:
                hits.append(_TopFace(number, side, level))
    return min(hits, key=lambda hit: hit.height, default=None)


def _end_joint(
    rings: list[Floats],
    top: _TopFace,
    springing: Floats,
    crown: Floats,
    span: float,
    step: int,
) -> Floats:
    """Return the joint at an arch's left (`step` 1) or right (-1) end, by following its back."""
    number, side, level = top
    ring = rings[number]
    thickness = level - crown[1]
    turns = turns_of(ring)
    first = side + 1 if step > 0 else side
    back = [np.array([crown[0], level])]
    for corner in ((first + step * i) % len(ring) for i in range(len(ring))):
        back.append(ring[corner])
        beyond = step * (springing[0] - ring[corner, 0])
        if beyond > 2 * thickness or ring[corner, 1] < springing[1] - 2 * thickness:
            break
        meets_wall = ring[(corner + step) % len(ring), 1] > ring[corner, 1]
        if turns[corner] < -_NOOK and beyond > (-0.1 * span if meets_wall else 0.0):
            if beyond < 0.5 * thickness or ring[corner, 1] > springing[1] + thickness / 2:
                return np.array([springing, ring[corner]])
            # It stands on a pier's top, and its joint runs on from that.
            jamb = _level_with_nook(rings, ring[corner], springing, step)
            return np.array([jamb, ring[corner]])
    line = shapely.shortest_line(shapely.Point(springing), shapely.LineString(back))
    if line.length < 1.7 * thickness:
        return shapely.get_coordinates(line)
    over = _face_above(rings, springing + np.array([-step * 1e-6 * span, 1e-3 * span]))
    return np.array([springing, (springing[0], level if over is None else over.height)])


def _level_with_nook(rings: list[Floats], nook: Floats, springing: Floats, step: int) -> Floats:
    """Return the point level with a nook on the arch's inner face, or else the springing."""
    sides = np.concatenate([edges(ring) for ring in rings])
    reach = 1.3 * float(length(springing - nook))
    ray = shapely.LineString(segments(nook, (nook + np.array([step * reach, 0.0]))[None])[0])
    hits = shapely.get_coordinates(shapely.intersection(shapely.linestrings(sides), ray))
    hits = hits[length(hits - nook) > reach / 4]
    return springing if not len(hits) else np.asarray(hits[length(hits - nook).argmin()])
