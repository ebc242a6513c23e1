"""Reads the clip of a DXF block reference, and cuts strokes by it."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf import xclip
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import Floats
from statics.editing.surveys import curves, rings
from statics.editing.surveys.dxf_curves import as_array
from statics.editing.surveys.linework import Stroke, are_coordinates


class Clip(NamedTuple):
    """The boundary that a reference clips its block by, in the block's plane."""

    area: BaseGeometry
    # It hides what is within the area, and shows the rest.
    is_inverted: bool
    # It takes the block's points to the world.
    matrix: Floats

    def cut(self, strokes: list[Stroke]) -> list[Stroke] | None:
        """Return what is left of one entity's strokes in space, or None if they are untouched."""
        if not strokes or not all(are_coordinates(stroke.points) for stroke in strokes):
            return None
        to_block = np.linalg.inv(self.matrix).astype(float)
        in_block = [transformed(stroke, to_block) for stroke in strokes]
        flat = [stroke._replace(points=stroke.points[:, :2]) for stroke in in_block]
        shown = self._shown_round(flat)
        filled = strokes[0].hatch
        if rings.lie_within(flat, shown, filled=filled):
            return None
        elevation = in_block[0].points[0, 2]
        raised = [
            stroke._replace(points=np.insert(stroke.points, 2, elevation, axis=1))
            for stroke in rings.clipped(flat, shown, filled=filled)
        ]
        return [transformed(stroke, self.matrix) for stroke in raised]

    def _shown_round(self, strokes: list[Stroke]) -> BaseGeometry:
        """Return the area that shows. That of an inverted clip is ended past the strokes."""
        if not self.is_inverted:
            return self.area
        points = np.concatenate([stroke.points for stroke in strokes])
        margin = 1.0 + float(np.ptp(points, axis=0).max())
        left, bottom = (points.min(axis=0) - margin).tolist()
        right, top = (points.max(axis=0) + margin).tolist()
        surroundings: BaseGeometry = shapely.box(left, bottom, right, top)
        return surroundings.difference(self.area)


def transformed(stroke: Stroke, matrix: Floats) -> Stroke:
    """Return a stroke in space as a 4 × 4 matrix places it."""
    return stroke.moved(matrix[:3, :3], matrix[3, :3])


def clip_of(insert: Any) -> Clip | None:
    """Return a block reference's clip, with its block not yet placed. None if it has none on."""
    spatial_filter = xclip.get_spatial_filter(insert)
    if spatial_filter is None or not spatial_filter.dxf.is_clipping_enabled:
        return None
    boundary = as_array(spatial_filter.boundary_vertices)
    hidden = _inverted_boundary(spatial_filter, boundary)
    corners = boundary if hidden is None else hidden
    if len(corners) == 2:
        # The rectangle is upright as it was drawn, which in a turned block it is not.
        (left, bottom, _), (right, top, _) = corners
        corners = as_array([(left, bottom), (right, bottom), (right, top), (left, top)])
    in_block = as_array(spatial_filter.inverse_insert_matrix.transform_vertices(corners))
    area = rings.area_within(curves.closed(in_block[:, :2]))
    return Clip(area, is_inverted=hidden is not None, matrix=np.eye(4))


def _inverted_boundary(spatial_filter: Any, boundary: Floats) -> Floats | None:
    """Return the boundary that was drawn for an inverted clip, or None if the clip is plain.

    For programs that cannot invert a clip, the file's own boundary goes round the block and in
    through a slit, which would part the stones that it crosses. The one that was drawn is kept
    in a record, beside a copy of that stand-in.
    """
    record = xclip.get_roundtrip_xrecord(spatial_filter)
    if record is None:
        return None
    drawn, stand_in = (
        as_array(tag.value for tag in record.get_section(name))
        for name in (xclip.ACAD_INVERTEDCLIP_ROUNDTRIP, xclip.ACAD_INVERTEDCLIP_ROUNDTRIP_COMPARE)
    )
    # If the copy differs, such a program has since drawn a new clip and left the record behind.
    is_current = stand_in.shape == boundary.shape and np.allclose(
        stand_in[:, :2], boundary[:, :2], rtol=1e-12, atol=1e-6
    )
    return drawn if is_current and len(drawn) >= 2 else None
