"""Gives the points of DXF's lines and curves."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.math import BSpline, Vec3, fit_points_to_cad_cv

from statics.base.geometry import Floats
from statics.editing.surveys import curves

# An arc with a smaller bulge is straight to within rounding.
_LEAST_BULGE = 1e-7
_CHORDS_IN_SPLINE = 2000
_FEWEST_CHORDS_IN_SPAN = 4
_MOST_CHORDS_IN_SPAN = 90


def as_array(vertices: Any) -> Floats:
    """Return the library's vectors as rows of x, y and z."""
    return np.array([Vec3(vertex).xyz for vertex in vertices], dtype=float).reshape(-1, 3)


def from_object_plane(entity: Any, points: Floats, elevation: float) -> Floats:
    """Return points of an entity's own plane (its OCS) in the coordinates of its block."""
    system = entity.ocs()
    axes = as_array([system.ux, system.uy, system.uz])
    return np.asarray(points @ axes[:2] + elevation * axes[2])


def anticlockwise_sweep(start: float, end: float) -> float:
    """Return the radians from one angle to another. Equal angles make a whole turn."""
    sweep = (end - start) % math.tau
    return sweep if sweep > 1e-9 else math.tau


def arc_points(arc: Any) -> Floats:
    """Return points in the plane for anything with a centre, a radius and angles in degrees."""
    start = math.radians(arc.start_angle)
    sweep = anticlockwise_sweep(start, math.radians(arc.end_angle))
    return curves.circular_arc(np.array([arc.center.x, arc.center.y]), arc.radius, start, sweep)


def ellipse_points(ellipse: Any) -> Floats:
    """Return points in space for the library's ConstructionEllipse."""
    centre, major, minor = as_array([ellipse.center, ellipse.major_axis, ellipse.minor_axis])
    sweep = anticlockwise_sweep(ellipse.start_param, ellipse.end_param)
    return curves.elliptical_arc(centre, major, minor, ellipse.start_param, sweep)


def spline_points(spline: BSpline) -> Floats:
    """Return points in space, span by span, so that each kink gets a point."""
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    if len(knots) < 2 or (np.diff(spline.knots()) < 0).any():
        raise ValueError("The knots of a spline must rise.")
    chords = np.clip(_CHORDS_IN_SPLINE // len(knots), _FEWEST_CHORDS_IN_SPAN, _MOST_CHORDS_IN_SPAN)
    if spline.degree == 1:
        chords = 1
    spans = np.arange((len(knots) - 1) * chords + 1) / chords
    return as_array(spline.points(np.interp(spans, range(len(knots)), knots)))


def bulged_points(vertices: Sequence[Sequence[float]], *, is_closed: bool) -> Floats:
    """Return points in the plane for a polyline whose vertices are x, y and bulge."""
    rows = np.array(vertices, dtype=float).reshape(-1, 3)
    if is_closed:
        rows = np.vstack([rows, rows[:1]])
    if not rows[:-1, 2].any():
        return rows[:, :2]
    segments = itertools.pairwise(rows)
    return curves.joined([_segment(start[:2], end[:2], start[2]) for start, end in segments])


def _segment(start: Floats, end: Floats, bulge: float) -> Floats:
    chord = end - start
    if abs(bulge) < _LEAST_BULGE or not chord.any():
        return np.array([start, end])
    # The bulge is the tangent of a quarter of the angle that the arc turns through.
    sweep = 4 * math.atan(bulge)
    leftwards = np.array([-chord[1], chord[0]])
    centre = (start + end) / 2 + leftwards * (1 - bulge**2) / (4 * bulge)
    radial = start - centre
    points = curves.elliptical_arc(centre, radial, np.array([-radial[1], radial[0]]), 0.0, sweep)
    points[[0, -1]] = start, end
    return points


def _line(entity: Any) -> Floats:
    return as_array([entity.dxf.start, entity.dxf.end])


def _arc(entity: Any) -> Floats:
    return from_object_plane(entity, arc_points(entity.dxf), entity.dxf.center.z)


def _circle(entity: Any) -> Floats:
    x, y, elevation = entity.dxf.center
    points = curves.circular_arc(np.array([x, y]), entity.dxf.radius, 0.0, math.tau)
    return from_object_plane(entity, points, elevation)


def _ellipse(entity: Any) -> Floats:
    return ellipse_points(entity.construction_tool())


def _spline(entity: Any) -> Floats:
    if entity.closed and not entity.control_point_count():
        # The library would leave a closed spline open if it has only its fit points.
        through = curves.closed(as_array(entity.fit_points))
        tangent = through[1] - through[-2]
        return spline_points(fit_points_to_cad_cv(through, tangents=[tangent, tangent]))
    return spline_points(entity.construction_tool())


def _light_polyline(entity: Any) -> Floats:
    points = bulged_points(entity.get_points("xyb"), is_closed=entity.closed)
    return from_object_plane(entity, points, entity.dxf.elevation)


def _polyline(entity: Any) -> Floats:
    # A spline-fit polyline lists the frame that steers it among the vertices that are drawn.
    vertices = [
        vertex.dxf
        for vertex in entity.vertices
        if not vertex.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT
    ]
    if entity.is_3d_polyline:
        points = as_array(vertex.location for vertex in vertices)
        return curves.closed(points) if entity.is_closed else points
    rows = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in vertices]
    elevation = Vec3(entity.dxf.elevation).z or vertices[0].location.z
    return from_object_plane(entity, bulged_points(rows, is_closed=entity.is_closed), elevation)


# For each type of entity that is a line, the function that gives its points in space.
CURVES: dict[str, Callable[[Any], Floats]] = {
    "ARC": _arc,
    "CIRCLE": _circle,
    "ELLIPSE": _ellipse,
    "LINE": _line,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
