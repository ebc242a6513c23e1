"""Gives the points of SVG's shapes, in their own coordinates."""

import math
from collections import Counter
from typing import Any

import numpy as np
import svgelements

from statics.base.geometry import Floats
from statics.editing.surveys import curves
from statics.editing.surveys.linework import MOST_POINTS, too_large
from statics.editing.surveys.svg_coordinates import Box, box_of, length, numbers_in
from statics.editing.surveys.svg_styles import Style

SHAPES = ("circle", "ellipse", "line", "path", "polygon", "polyline", "rect")


def shape_lines(tag: str, style: Style, viewport: Box, skipped: Counter[str]) -> list[Floats]:
    """Return one line for each subpath of a shape. A bad length raises ValueError."""
    if tag == "path":
        lines = path_lines(style.get("d", ""), skipped)
    elif tag == "rect":
        lines = _rectangle(style, viewport)
    elif tag in ("circle", "ellipse"):
        lines = _ellipse(tag, style, viewport)
    elif tag == "line":
        ends = [length(style, name, viewport) for name in ("x1", "y1", "x2", "y2")]
        lines = [np.reshape(ends, (2, 2))]
    else:
        numbers = numbers_in(style.get("points", ""))
        points = np.reshape(numbers[: len(numbers) // 2 * 2], (-1, 2))
        lines = [curves.closed(points) if tag == "polygon" and len(points) else points]
    return [line for line in lines if (line != line[:1]).any()]


def _radii(style: Style, viewport: Box) -> Floats:
    """Return rx and ry, of which either stands for the other if that is not given."""
    rx = length(style, "rx", viewport, default=length(style, "ry", viewport))
    return np.array([rx, length(style, "ry", viewport, default=rx)])


def _rectangle(style: Style, viewport: Box) -> list[Floats]:
    box = box_of(style, viewport)
    if box.is_empty:
        return []
    radii = np.minimum(_radii(style, viewport), (box.width / 2, box.height / 2))
    return [rounded_ring(box, np.tile(radii, (4, 1)))]


def rounded_ring(box: Box, radii: Floats) -> Floats:
    """Return the outline of a box. Each corner has two radii, clockwise from the top left."""
    if radii.max() <= 0:
        return box.ring
    inwards = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    pieces = []
    for quarter, corner in enumerate(box.ring[:4]):
        if radii[quarter].min() <= 0:
            pieces.append(np.array([corner]))
            continue
        centre = corner + inwards[quarter] * radii[quarter]
        x_axis, y_axis = np.diag(radii[quarter])
        start = math.pi * (1 + quarter / 2)
        pieces.append(curves.elliptical_arc(centre, x_axis, y_axis, start, math.pi / 2))
    return curves.closed(np.concatenate(pieces))


def _ellipse(tag: str, style: Style, viewport: Box) -> list[Floats]:
    centre = np.array([length(style, "cx", viewport), length(style, "cy", viewport)])
    radii = np.full(2, length(style, "r", viewport)) if tag == "circle" else _radii(style, viewport)
    return [ellipse_ring(centre, radii)] if radii.min() > 0 else []


def ellipse_ring(centre: Floats, radii: Floats) -> Floats:
    """Return the outline of an upright ellipse."""
    x_axis, y_axis = np.diag(radii)
    return curves.elliptical_arc(centre, x_axis, y_axis, 0.0, math.tau)


def path_lines(data: str, skipped: Counter[str]) -> list[Floats]:
    """Return one line for each subpath of path data. A fault in it is counted."""
    path = svgelements.Path()
    try:
        path.parse(data)
    except Exception:  # The library raises every kind. A browser draws the path up to its fault.
        skipped["damaged end of a path"] += 1
    subpaths: list[list[Floats]] = [[]]
    point_count = 0
    for segment in path:
        if isinstance(segment, svgelements.Move):
            subpaths.append([])
        elif segment.start is not None and segment.end is not None:
            points = _segment_points(segment)
            subpaths[-1].append(points)
            point_count += len(points) - 1
        if isinstance(segment, svgelements.Close):
            subpaths.append([])
        if point_count > MOST_POINTS:
            raise too_large()
    return [curves.joined(pieces) for pieces in subpaths if pieces]


def _segment_points(segment: Any) -> Floats:
    if isinstance(segment, svgelements.CubicBezier):
        return curves.bezier(_rows(segment.start, segment.control1, segment.control2, segment.end))
    if isinstance(segment, svgelements.QuadraticBezier):
        return curves.bezier(_rows(segment.start, segment.control, segment.end))
    ends = _rows(segment.start, segment.end)
    if not isinstance(segment, svgelements.Arc) or segment.sweep == 0:
        return ends
    centre, x_end, y_end = _rows(segment.center, segment.prx, segment.pry)
    axes = np.array([x_end, y_end]) - centre
    # A negative radius counts as a positive one, so the axes must turn the usual way.
    axes[1] *= np.sign(np.linalg.det(axes))
    cosine, sine = np.linalg.solve(axes.T, ends[0] - centre)
    start = math.atan2(sine, cosine)
    points = curves.elliptical_arc(centre, axes[0], axes[1], start, segment.sweep)
    points[[0, -1]] = ends
    return points


def _rows(*points: Any) -> Floats:
    return np.array([(point.x, point.y) for point in points], dtype=float)
