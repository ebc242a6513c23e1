"""Sets a springer under an arch whose sloping end would touch a pier's top only at a point."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from statics.base.geometry import Floats, Point, around, length
from statics.parts.stonework import Edges, Stonework

# The springer's back slopes down this far outwards for each metre of its height.
SPREAD = 2.5


def with_springers(
    work: Stonework, solids: Sequence[tuple[Stonework, Point]], near: float
) -> Stonework:
    """The arch with a springer at each end that lies on a level top and has no wall behind it."""
    for end, outwards in enumerate((-1, 1)):
        (x, y), (x_top, y_top) = work.cuts[-end].tolist()
        top = _top_beyond((x, y), outwards, solids, near, (y_top - y) / 3)
        if y_top - y <= near or top is None:
            continue
        behind = (x + x_top) / 2 + outwards * 2 * near, (y + y_top) / 2
        if not any(
            shapely.contains_xy(solid.shape, behind[0] - at[0], behind[1] - at[1])
            for solid, at in solids
        ):
            reach = min(max(outwards * (x_top - x), 0.0) + SPREAD * (y_top - y), top)
            work = _with_stone(work, end, np.array([x + outwards * reach, y]))
    return work


def _top_beyond(
    point: Point,
    outwards: int,
    solids: Sequence[tuple[Stonework, Point]],
    near: float,
    sunk: float,
) -> float | None:
    """How far a level top runs outwards from a point that is on it, or up to `sunk` below it."""
    for solid, (right, up) in solids:
        x, y = point[0] - right, point[1] - up
        for (x0, y0), (x1, y1) in around(solid.outline.tolist()):
            level = abs(y0 - y1) <= near and -near <= (y0 + y1) / 2 - y <= max(near, sunk)
            on_top = level and x1 < x0 and x1 - near <= x <= x0 + near
            reach = x0 - x if outwards > 0 else x - x1
            if on_top and reach > 2 * near:
                return float(reach)
    return None


def _with_stone(work: Stonework, end: int, toe: Floats) -> Stonework:
    """The arch with a triangle between the toe and its left (0) or right (1) skewback."""
    count = len(work.volume)
    foot, head = work.cuts[-end]
    skewback = work.faces.take(np.array([end]))
    # A stone at the left end comes first, so the numbers of the others go up by one.
    shift = 0 if end else 1
    ring = np.array([foot, toe, head] if end else [foot, head, toe])
    volume = abs(toe[0] - foot[0]) * (head[1] - foot[1]) / 2 * skewback.breadth
    new_stone = np.array([count if end else 0])
    joint = np.array([count if end else 1])

    def grown(values: np.ndarray, more: np.ndarray) -> np.ndarray:
        return np.concatenate([values, more] if end else [more, values])

    def renumbered(edges: Edges) -> Edges:
        ahead, cut = (np.where(each < 0, -1, each + shift) for each in (edges.ahead, edges.cut))
        return edges.but(behind=edges.behind + shift, ahead=ahead, cut=cut)

    skewback = skewback.but(
        lines=work.cuts[-end][None],
        behind=joint - 1,
        ahead=joint,
        cut=joint,
        foot=np.array([False]),
    )
    if not end:  # as a face it ran the other way
        skewback = skewback.but(core=1 - skewback.core, plan=np.array([skewback.plan[0].reversed]))
    sole = Edges.of(
        np.array([[foot, toe] if end else [toe, foot]]),
        new_stone,
        skewback.breadth,
        cut=count + 1 if end else 0,
        foot=True,
    )
    faces = Edges.joined([renumbered(work.faces), sole])
    # The sole takes the skewback's place among the faces.
    order = np.arange(len(work.faces.cut))
    order[end] = len(order)
    joints = [renumbered(work.joints), skewback]
    corner = int(length(work.outline - foot).argmin()) + end
    return replace(
        work,
        volume=grown(work.volume, volume),
        centroid=grown(work.centroid, ring.mean(axis=0)[None]),
        course=np.arange(count + 1),
        corners=grown(work.corners, ring),
        corner_stone=grown(work.corner_stone + shift, new_stone.repeat(3)),
        outline=np.insert(work.outline, corner, toe, axis=0),
        joints=Edges.joined(joints if end else joints[::-1]),
        faces=faces.take(order),
        cuts=grown(work.cuts, np.array([[foot, toe]])),
        back=work.back and replace(work.back, stone=work.back.stone + shift),
        burden=None if work.burden is None else grown(work.burden, np.zeros(1)),
    )
