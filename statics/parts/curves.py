"""Curves through traced points. A point that is given twice is a corner."""

import functools
from typing import NamedTuple

import numpy as np
import scipy

from statics.base.geometry import Floats, Ints, Point, cross, distances_along, length, pair

SAMPLES = 200


class Circle(NamedTuple):
    """A circle that is fitted to points."""

    centre: Floats
    radius: float
    # How far the furthest point lies from it.
    misfit: float


def runs_of(points: Floats) -> list[Floats]:
    """The stretches of a curve between its corners."""
    doubled = np.flatnonzero((points[1:] == points[:-1]).all(axis=1)) + 1
    return [run for run in np.split(points, doubled) if len(run) > 1]


def circle_through(points: Floats) -> Circle | None:
    """The circle that fits the points by least squares, or None if they lie straight."""
    middle = points.mean(axis=0)
    local = points - middle
    chord = points[-1] - points[0]
    if np.abs(cross(chord, points - points[0])).max() < 1e-6 * chord @ chord:
        return None
    ones = np.ones(len(local))
    centre = np.linalg.lstsq(np.column_stack([2 * local, ones]), length(local) ** 2)[0][:2]
    for _ in range(4):  # from that algebraic fit to the geometric one
        away = length(local - centre)
        slopes = np.column_stack([(local - centre) / away[:, None], ones])
        centre += np.linalg.lstsq(slopes, away)[0][:2]
    away = length(local - centre)
    return Circle(centre + middle, float(away.mean()), float(np.abs(away - away.mean()).max()))


def _fitted_run(points: Floats, fit: str, count: int) -> Floats:
    """A polyline of about `count` pieces that follows one stretch between corners."""
    if fit == "straight" or len(points) == 2:
        return points
    if fit == "smooth":
        along = distances_along(points)
        even = np.linspace(0.0, along[-1], count + 1)
        return np.asarray(scipy.interpolate.CubicSpline(along, points)(even))
    if (circle := circle_through(points)) is None:
        return points[[0, -1]]
    angles = np.unwrap(np.angle((points - circle.centre) @ (1, 1j)))
    even = np.linspace(angles[0], angles[-1], count + 1)
    return circle.centre + circle.radius * pair(np.cos(even), np.sin(even))


@functools.lru_cache(maxsize=64)
def sampled(points: tuple[Point, ...], fit: str) -> tuple[Floats, Ints]:
    """The curve as a fine polyline, and which of its points are corners."""
    runs = runs_of(np.array(points))
    sizes = np.array([distances_along(run)[-1] for run in runs])
    counts = np.maximum(SAMPLES * sizes / sizes.sum(), 8).astype(int)
    fine = [_fitted_run(run, fit, count) for run, count in zip(runs, counts, strict=True)]
    # Fitted arcs miss the points a little. Each is eased to meet the next, and the two ends.
    for number, (run, line) in enumerate(zip(runs, fine, strict=True)):
        misses = run[[0, -1]] - line[[0, -1]]
        share = np.linspace(0.0, 1.0, len(line))[:, None]
        fine[number] = line + misses[0] * (1 - share) ** 8 + misses[1] * share**8
    corners = np.cumsum([len(line) - 1 for line in fine])[:-1]
    return np.concatenate([fine[0][:1], *(line[1:] for line in fine)]), corners
