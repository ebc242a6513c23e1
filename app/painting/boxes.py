"""The boxes of labels, as rows of left, top, right and bottom in pixels."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

from statics.base.geometry import Flags, Floats, Point, cross

Box = Sequence[float]
# So few boxes are quicker to go through one by one than as an array.
FEW = 24


def box_at(at: Point, size: Point, spot: Sequence[float]) -> Box:
    """What `boxes_at` gives, for one label."""
    width, height = size
    left = at[0] + spot[0] + (spot[2] - 0.5) * width
    top = at[1] + spot[1] + (spot[3] - 0.5) * height
    return left, top, left + width, top + height


def _is_free(box: Box, bounds: Box, taken: Sequence[Box]) -> bool:
    """What `free` gives, for one box."""
    left, top, right, bottom = box
    if not (left >= bounds[0] and top >= bounds[1] and right <= bounds[2] and bottom <= bounds[3]):
        return False
    for other in taken:
        if left < other[2] and right > other[0] and top < other[3] and bottom > other[1]:
            return False
    return True


def boxes_at(at: Floats, sizes: Floats, spots: Floats) -> Floats:
    """The boxes of labels of these sizes, at these spots beside their points.

    A spot is a step from the point to the label's edge, in pixels with y down, and then the step
    on to its middle, as shares of its width and height. So it holds for any size of label.
    """
    corners = at + spots[:, :2] + (spots[:, 2:] - 0.5) * sizes
    return np.concatenate([corners, corners + sizes], axis=1)


def boxes_beside(at: Floats, sizes: Floats, sides: Floats) -> Floats:
    """The boxes of labels close by their points, on these sides, which have y up."""
    ways = sides.view(complex).conj().view(float)
    corners = at + 3 * ways + (np.minimum(np.maximum(ways, -0.5), 0.5) - 0.5) * sizes
    return np.concatenate([corners, corners + sizes], axis=1)


def overlaps(boxes: Floats, others: Floats) -> Flags:
    """True for each pair of one of the boxes and one of the others that overlap."""
    left, top, right, bottom = boxes.T.copy()[..., None]
    other_left, other_top, other_right, other_bottom = others.T.copy()
    across = (left < other_right) & (right > other_left)
    return np.asarray(across & (top < other_bottom) & (bottom > other_top))


def crossed(lines: Floats, others: Floats) -> Flags:
    """True for each pair of one of the lines and one of the others that cross."""
    start, run = lines[:, None, 0], (lines[:, 1] - lines[:, 0])[:, None]
    other_run = others[:, 1] - others[:, 0]
    between = others[:, 0] - start
    turn = cross(run, other_run)
    shares = np.stack([cross(between, other_run), cross(between, run)]) * np.sign(turn)
    return np.asarray(((shares > 0) & (shares < np.abs(turn))).all(axis=0))


def diagonals(boxes: Floats) -> Floats:
    """Both diagonals of every box: first all that fall, and then all that rise."""
    return np.concatenate([boxes, boxes[:, [0, 3, 2, 1]]]).reshape(-1, 2, 2)


def within(boxes: Floats, rect: QRectF) -> Flags:
    left, top, right, bottom = boxes.T
    across = (left >= rect.left()) & (right <= rect.right())
    return np.asarray(across & (top >= rect.top()) & (bottom <= rect.bottom()))


def free(boxes: Floats, rect: QRectF, taken: Floats) -> Flags:
    """True for each box that lies within `rect` and clear of those that are taken."""
    return np.asarray(within(boxes, rect) & ~overlaps(boxes, taken).any(axis=1))


def first_of_each_clash(
    boxes: Floats | Sequence[Box], rect: QRectF, taken: Sequence[Box]
) -> list[int]:
    """The indices of the boxes that are `free`, less each that overlaps an earlier one of them."""
    bounds = rect.left(), rect.top(), rect.right(), rect.bottom()
    if isinstance(boxes, np.ndarray) or len(boxes) > FEW:
        return _first_of_many(np.asarray(boxes), bounds, taken)
    others = list(taken)
    kept = []
    for i, box in enumerate(boxes):
        if _is_free(box, bounds, others):
            others.append(box)
            kept.append(i)
    return kept


def _first_of_many(boxes: Floats, bounds: Box, taken: Sequence[Box]) -> list[int]:
    left, top, right, bottom = bounds
    far = math.inf
    beyond_edges = [
        (-far, -far, left, far),
        (-far, -far, far, top),
        (right, -far, far, far),
        (-far, bottom, far, far),
    ]
    count = len(boxes)
    # Single precision is ample for pixels, and twice as quick to compare.
    every: NDArray[Any] = np.concatenate([boxes, [*beyond_edges, *taken]], dtype=np.float32)
    clashes = overlaps(every[:count], every)
    # A box overlaps itself, unless it has no place at all.
    is_kept = clashes.diagonal().tolist()
    if np.count_nonzero(clashes) > sum(is_kept):
        for clash in np.flatnonzero(clashes).tolist():
            box, other = divmod(clash, len(every))
            if other >= count or (other < box and is_kept[other]):
                is_kept[box] = False
    return list(itertools.compress(range(count), is_kept))
