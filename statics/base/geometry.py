"""Plane geometry on arrays whose last axis is (x, y)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Point = tuple[float, float]

_RIGHT: Floats = np.array([1.0, -1.0])


def cross(a: Floats, b: Floats) -> Floats:
    """The z of the cross product, which is positive if b points to the left of a."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def length(vectors: Floats) -> Floats:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def unit(vectors: Floats) -> Floats:
    """The vectors at length 1. A null vector stays null."""
    return vectors / np.maximum(length(vectors), 1e-300)[..., None]


def right_of(vectors: Floats) -> Floats:
    """The vectors turned a quarter turn clockwise."""
    return vectors[..., ::-1] * _RIGHT


def pair(x: Floats, y: Floats) -> Floats:
    """An array (n, 2) of points, from their x and their y."""
    points = np.empty((len(x), 2))
    points[:, 0], points[:, 1] = x, y
    return points


def segments(starts: Floats, ends: Floats) -> Floats:
    """An array (n, 2, 2) of straight lines. Either argument may be one point."""
    lines = np.empty((len(starts) if starts.ndim == 2 else len(ends), 2, 2))
    lines[:, 0], lines[:, 1] = starts, ends
    return lines


def edges(ring: Floats) -> Floats:
    """The sides of a polygon, as an array (n, 2, 2)."""
    return segments(ring, np.concatenate([ring[1:], ring[:1]]))


def aligned(ring: Floats, like: Floats) -> Floats:
    """A polygon's corners in the order that best matches those of another with as many."""
    steps = np.arange(len(ring))
    turns = (steps[:, None] + steps) % len(ring)
    orders = ring[np.concatenate([turns, turns[:, ::-1]])]
    fits = (orders * (like - like.mean(axis=0))).sum(axis=(1, 2))
    return np.asarray(orders[fits.argmax()])


def around(ring: list[list[float]]) -> Iterator[tuple[list[float], list[float]]]:
    """The sides of a polygon that is a plain list. At a few corners that beats an array."""
    return zip(ring, ring[1:] + ring[:1], strict=True)


def as_point(vector: Floats) -> Point:
    return float(vector[0]), float(vector[1])


def share_along(lines: Floats, point: Floats) -> Floats:
    """Where the point's foot falls on each line: 0 at its start, 1 at its end."""
    run = lines[..., 1, :] - lines[..., 0, :]
    return dot(point - lines[..., 0, :], run) / np.maximum(dot(run, run), 1e-300)


def distance_to(lines: Floats, point: Floats) -> Floats:
    """The distance from the point to each segment; infinite for a segment with a gap."""
    share = np.clip(share_along(lines, point), 0.0, 1.0)[:, None]
    distance = length(lines[:, 0] + share * (lines[:, 1] - lines[:, 0]) - point)
    return np.where(np.isnan(distance), np.inf, distance)


def distance_from(ring: list[list[float]], point: Point) -> float:
    """How far a point lies outside a polygon; 0 if it is within.

    The polygon is a plain list, and its corners are taken as complex numbers. At a few corners
    that is quicker than arrays.
    """
    at = complex(*point)
    nearest = np.inf
    inside = False
    for first, last in around(ring):
        start = complex(*first) - at
        end = complex(*last) - at
        if start == end:
            continue
        share = min(max((start / (start - end)).real, 0.0), 1.0)
        nearest = min(nearest, abs(start + share * (end - start)))
        # A ray from the point crosses the sides an odd number of times if the point is inside.
        if (start.imag > 0) != (end.imag > 0):
            inside ^= ((start.conjugate() * end).imag > 0) == (end.imag > start.imag)
    return 0.0 if inside else nearest


def fan_moments(starts: Floats, ends: Floats) -> Floats:
    """The signed area and its two first moments, for the triangle from the origin to each edge.

    From a to b, the area is A = (a × b) / 2 and the moments are A (a + b) / 3.
    """
    area = cross(starts, ends) / 2
    moments = np.empty((*area.shape, 3))
    moments[..., 0] = area
    moments[..., 1:] = area[..., None] * (starts + ends) / 3
    return moments


def area_and_centroid(rings: Floats) -> tuple[Floats, Floats]:
    """Signed area (anticlockwise positive) and centroid of polygons (n, corners, 2)."""
    local = rings - rings[:, :1]  # far from the origin, the products would lose digits
    moments = fan_moments(local, np.roll(local, -1, axis=1)).sum(axis=1)
    return moments[:, 0], rings[:, 0] + moments[:, 1:] / moments[:, :1]


def anticlockwise(outline: tuple[Point, ...]) -> Floats:
    """The corners of an outline as an array, reversed if they ran clockwise."""
    pairs = zip(outline, (*outline[1:], outline[0]), strict=True)
    twice_area = sum((x0 - x1) * (y0 + y1) for (x0, y0), (x1, y1) in pairs)
    return np.array(outline if twice_area > 0 else outline[::-1], dtype=float)


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """The ranges of so many counts from each start, end to end, and the range that each is in.

    Starts (5, 9) and counts (2, 1) give (5, 6, 9) and (0, 0, 1).
    """
    source = np.arange(len(starts)).repeat(counts)
    offsets = starts + counts - counts.cumsum()
    return offsets[source] + np.arange(len(source)), source


def totals(group: Ints, values: Floats, groups: int = 0) -> Floats:
    """The sum of the values, or of each of their columns, in each group."""
    if values.ndim > 1:
        columns = [np.bincount(group, column, groups) for column in values.T]
        return np.array(columns, dtype=float).T.copy()
    return np.bincount(group, values, groups).astype(float)


def distances_along(points: Floats) -> Floats:
    """The distance along a polyline from its start to each of its points."""
    return np.append(0.0, length(np.diff(points, axis=0)).cumsum())
