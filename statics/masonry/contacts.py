"""Finds where the straight faces of parts lie against each other or against the ground."""

import numpy as np
import shapely

from statics.geometry import Floats, Ints, cross, dot, length, segments, unit


def tolerance(extent: float) -> float:
    """Faces this close touch: 0.01 % of the model's size, and never more than 2 mm."""
    return min(1e-4 * extent, 0.002)


def neighbours(faces: Floats, others: Floats, near: float) -> tuple[Ints, Ints]:
    """The pairs of lines whose boxes come near each other, in order."""
    boxes = [
        shapely.linestrings(np.sort(faces, axis=1) + np.array([[-near], [near]])),
        shapely.linestrings(others),
    ]
    mine, theirs = shapely.STRtree(np.asarray(boxes[1])).query(boxes[0])
    order = np.lexsort((theirs, mine))
    return mine[order].astype(np.intp), theirs[order].astype(np.intp)


def common_lengths(
    faces: Floats, others: Floats, near: float, *, facing: bool
) -> tuple[Floats, Ints, Ints]:
    """The stretches of `faces` that lie on `others`, and the two indices of each.

    With `facing`, the two must run opposite ways, as the faces of two stones that touch do.
    """
    if not len(faces) or not len(others):
        return np.empty((0, 2, 2)), np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp)
    mine, theirs = neighbours(faces, others, near)

    start, run = faces[mine, 0], faces[mine, 1] - faces[mine, 0]
    way, other_way = unit(run), unit(others[theirs, 1] - others[theirs, 0])
    along = np.sort(dot(others[theirs] - start[:, None], way[:, None]), axis=1)
    along = np.clip(along, 0.0, length(run)[:, None])
    common = segments(start + along[:, :1] * way, start + along[:, 1:] * way)
    gap = np.abs(cross(other_way[:, None], common - others[theirs, :1])).max(axis=1, initial=0.0)
    alike = dot(way, other_way)
    touch = (gap <= near) & (along[:, 1] - along[:, 0] > near)
    touch &= (-alike if facing else np.abs(alike)) > 0.99
    return common[touch], mine[touch], theirs[touch]
