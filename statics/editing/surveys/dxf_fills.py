"""Gives the boundaries of DXF's hatches and other filled areas."""

from collections import Counter
from typing import Any

import numpy as np
from ezdxf.entities.boundary_paths import ArcEdge, EllipseEdge, LineEdge, PolylinePath
from ezdxf.lldxf import const
from ezdxf.math import BSpline, Vec3, fit_points_to_cad_cv

from statics.base.geometry import Floats
from statics.editing.surveys import curves, dxf_curves
from statics.editing.surveys.linework import Stroke, are_coordinates
from statics.editing.surveys.rings import enclosing_rings

FILLS = ("HATCH", "MPOLYGON", "SOLID", "TRACE")

# How deep a hatch looks for islands, by its style. The normal style has no limit.
_DEEPEST_ISLAND = {const.HATCH_STYLE_OUTERMOST: 1, const.HATCH_STYLE_IGNORE: 0}
# Edges meet if their ends are within this share of the boundary's size.
_MEETING = 1e-6


def fill_strokes(entity: Any, layer: str, skipped: Counter[str]) -> list[Stroke]:
    """Return the closed rings of a filled entity, in space. Count any that are left out."""
    if entity.dxftype() in ("SOLID", "TRACE"):
        corners = dxf_curves.as_array(entity.wcs_vertices())
        return [Stroke(layer, curves.closed(corners), hatch=True)]

    rings = _hatch_rings(entity, skipped)
    deepest = _DEEPEST_ISLAND.get(_style(entity), len(rings))
    strokes = []
    # Programs set the flags for outer and inner boundaries carelessly, so the geometry decides.
    for ring, enclosing in zip(rings, enclosing_rings(rings), strict=True):
        if len(enclosing) > deepest:
            skipped["island that its hatch ignores"] += 1
            continue
        points = dxf_curves.from_object_plane(entity, ring, entity.dxf.elevation.z)
        strokes.append(Stroke(layer, points, hatch=True, hole=len(enclosing) % 2 == 1))
    return strokes


def _style(entity: Any) -> int:
    return int(entity.dxf.hatch_style) if entity.dxftype() == "HATCH" else const.HATCH_STYLE_NESTED


def _hatch_rings(entity: Any, skipped: Counter[str]) -> list[Floats]:
    """Return the rings in the hatch's own plane."""
    rings = []
    for path in entity.paths:
        if path.path_type_flags & const.BOUNDARY_PATH_TEXTBOX:
            skipped["gap in a hatch for text"] += 1
        elif isinstance(path, PolylinePath):
            rings.append(dxf_curves.bulged_points(path.vertices, is_closed=True))
        else:
            rings += _chained([_edge_points(edge) for edge in path.edges])
    # Without one of its rings the rest would be misread, so the whole hatch is refused.
    if not rings or not all(map(are_coordinates, rings)):
        raise ValueError("A hatch needs a sound boundary.")
    if entity.dxftype() == "MPOLYGON":
        offset = Vec3(entity.dxf.offset_vector)
        return [ring + np.array([offset.x, offset.y]) for ring in rings]
    return rings


def _edge_points(edge: Any) -> Floats:
    if isinstance(edge, LineEdge):
        return dxf_curves.as_array([edge.start, edge.end])[:, :2]
    if isinstance(edge, ArcEdge):
        points = dxf_curves.arc_points(edge)
    elif isinstance(edge, EllipseEdge):
        points = dxf_curves.ellipse_points(edge.construction_tool())[:, :2]
    else:
        return dxf_curves.spline_points(_edge_spline(edge))[:, :2]
    # The library holds every arc anticlockwise, whichever way the boundary runs.
    return points if edge.ccw else points[::-1]


def _edge_spline(edge: Any) -> BSpline:
    if edge.control_points:
        return BSpline(edge.control_points, edge.degree + 1, edge.knot_values or None, edge.weights)
    tangents = [edge.start_tangent, edge.end_tangent]
    return fit_points_to_cad_cv(edge.fit_points, tangents if all(tangents) else None)


def _chained(edges: list[Floats]) -> list[Floats]:
    """Join edges into rings. They may come in any order or direction, and leave gaps."""
    if not edges:
        return []
    ends = np.array([edge[[0, -1]] for edge in edges])
    tolerance = _MEETING * np.ptp(np.concatenate(edges), axis=0).max()
    waiting = list(range(len(edges)))
    rings = []
    while waiting:
        chain = [edges[waiting.pop(0)]]
        while waiting:
            tip = chain[-1][-1]
            closing_gap = np.abs(tip - chain[0][0]).max()
            place, is_reversed, gap = _nearest_edge(tip, ends, waiting, tolerance)
            is_one_line = len(chain) == 1 and len(chain[0]) == 2
            if closing_gap <= max(gap, tolerance) and not is_one_line:
                break
            edge = edges[waiting.pop(place)]
            if is_reversed:
                edge = edge[::-1]
            chain.append(edge if gap <= tolerance else np.vstack([tip, edge]))
        rings.append(curves.closed(curves.joined(chain)))
    return rings


def _nearest_edge(
    tip: Floats, ends: Floats, waiting: list[int], tolerance: float
) -> tuple[int, bool, float]:
    """Return the nearest edge's place in `waiting`, whether it ends there, and its distance."""
    gap_to_next = float(np.abs(ends[waiting[0], 0] - tip).max())
    if gap_to_next <= tolerance:  # This is the usual case, and needs no search.
        return 0, False, gap_to_next
    gaps = np.abs(ends[waiting] - tip).max(axis=2)
    place, end = divmod(int(gaps.argmin()), 2)
    return place, end == 1, float(gaps.min())
