"""Finds the closed regions in a drawing, and makes neighbours meet in straight joints."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon

from statics.geometry import Floats

# Gaps and doubled lines up to this share of the drawing's size are mended.
GAP = 1.5e-3


def gap_for(lines: Sequence[Floats]) -> float:
    """Less in a drawing of many small shapes, so that none of them is mended away."""
    sizes = [np.ptp(line, axis=0).max() for line in lines]
    whole = float(np.ptp(np.concatenate(lines), axis=0).max())
    return min(GAP * whole, 0.02 * float(np.median(sizes)))


def is_closed(line: Floats, gap: float) -> bool:
    return len(line) > 3 and float(np.abs(line[0] - line[-1]).max()) <= gap


def _grid(gap: float) -> float:
    return float(10 ** np.floor(np.log10(gap / 1000)))


def _faces(lines: Sequence[LineString], gap: float) -> list[Polygon]:
    """Each loose end is first joined to the nearest other line, if one is within the gap."""
    if not lines:
        return []
    noded = shapely.get_parts(shapely.union_all(lines, grid_size=_grid(gap)))
    ends = [
        (line.coords[i], n) for n, line in enumerate(noded) for i in (0, -1) if not line.is_empty
    ]
    degree, tree, bridges = Counter(end for end, _ in ends), shapely.STRtree(noded), []
    loose = [(shapely.Point(end), own) for end, own in ends if degree[end] == 1]
    tips = shapely.STRtree([end for end, _ in loose])
    for end, own in loose:
        others = [tips.geometries[i] for i in tips.query(end, "dwithin", gap)]
        others = [x for x in others if x != end]
        lines_near = [noded[i] for i in tree.query(end, "dwithin", gap) if i != own]
        if nearest := min(others or lines_near, key=end.distance, default=None):
            start, stop = shapely.get_coordinates(shapely.shortest_line(end, nearest))
            # A hair past a line, so that rounding cannot leave it short.
            past = 0 if others else 3 * _grid(gap) / max(end.distance(nearest), 1e-300)
            bridges.append(LineString([start, stop + (stop - start) * past]))
    mended = shapely.union_all([*noded, *bridges], grid_size=_grid(gap))
    return list(shapely.get_parts(shapely.polygonize(shapely.get_parts(mended))))


def _without_slivers(faces: list[Polygon], gap: float) -> list[Polygon]:
    """A sliver between doubled lines goes to the neighbour that it shares most with."""
    solid = [face for face in faces if face.area > gap * face.length / 2]
    tree = shapely.STRtree(solid)
    for sliver in (face for face in faces if face.area <= gap * face.length / 2):
        shared = {i: solid[i].intersection(sliver).length for i in tree.query(sliver)}
        if shared and shared[best := max(shared, key=shared.__getitem__)] > 0:
            solid[best] = _largest(solid[best].union(sliver))
    return solid


def _largest(shape: shapely.Geometry) -> Polygon:
    found: Polygon = max(shapely.get_parts(shape), key=lambda part: part.area)
    return found


def every_region(lines: Sequence[Floats], gap: float) -> list[Polygon]:
    return _without_slivers(_faces([LineString(line) for line in lines], gap), gap)


def frame_among(lines: Sequence[Floats], gap: float) -> set[int]:
    """The lines of a border: they run round the drawing's box, and nothing else comes near that."""
    box = shapely.box(
        *np.concatenate(lines).min(axis=0), *np.concatenate(lines).max(axis=0)
    ).exterior
    shapes, rim = [LineString(line) for line in lines], box.buffer(gap)
    on_it = {number for number, shape in enumerate(shapes) if rim.intersects(shape)}
    border = shapely.union_all([shapes[number] for number in on_it])
    closed = rim.contains(border) and border.buffer(2 * gap).contains(box)
    rest = [shape for number, shape in enumerate(shapes) if number not in on_it]
    return on_it if closed and _faces(rest, gap) else set()


def solid_regions(lines: Sequence[Floats], gap: float) -> list[Polygon]:
    """Those that are drawn as outlines. The opening that such outlines stand round is not."""
    closed = [shapely.make_valid(Polygon(line)) for line in lines if is_closed(line, gap)]
    drawn = shapely.STRtree(
        closed + _faces([LineString(x) for x in lines if not is_closed(x, gap)], gap)
    )
    return [
        face
        for face in every_region(lines, gap)
        if len(drawn.query(face.point_on_surface(), "within"))
    ]


def _closed_up(stones: list[Polygon], gap: float) -> list[Polygon]:
    """With the hair gaps between neighbours filled."""
    stones = list(stones)
    for first, second in shapely.STRtree(stones).query(stones, "dwithin", gap).T.tolist():
        one, other = stones[first], stones[second]
        if first < second:
            both = one.union(other)
            between = (
                both.buffer(gap / 2, join_style="mitre")
                .buffer(-gap / 2, join_style="mitre")
                .difference(both)
            )
            long = [
                x
                for x in shapely.get_parts(between)
                if x.length > 12 * gap and x.area > 1e-4 * gap * x.length
            ]
            if long:
                filling = shapely.union_all(long).buffer(3 * _grid(gap), join_style="mitre")
                stones[second] = _largest(other.union(filling).difference(one))
    return stones


def jointed(stones: list[Polygon], gap: float) -> list[Polygon]:
    """The stones with each edge that two of them share made straight, or as near as it may be.

    Left as it is, a curved edge would be many tiny joints. Each would shrink about its own middle,
    and the safety factor would be too high.
    """
    if len(stones) < 2:
        return stones
    stones = _closed_up(stones, gap)
    rims = [stone.exterior for stone in stones]
    faces = _without_slivers(_faces([LineString(rim) for rim in rims], gap), gap)
    tree = shapely.STRtree(stones)
    faces = [face for face in faces if len(tree.query(face.point_on_surface(), "within"))]
    chains = shapely.get_parts(shapely.line_merge(shapely.union_all([x.boundary for x in faces])))
    tree, straightened = shapely.STRtree(faces), []
    for chain in chains:
        beside = [
            faces[i]
            for i in tree.query(chain.interpolate(0.5, normalized=True), "dwithin", _grid(gap))
        ]
        thinnest = min((2 * face.area / face.length for face in beside), default=0.0)
        slack = min(0.15 * chain.length, 0.35 * thinnest) if len(beside) > 1 else _grid(gap)
        straightened.append(chain.simplify(slack))
    found = shapely.get_parts(
        shapely.polygonize(shapely.get_parts(shapely.union_all(straightened)))
    )
    kept = [
        x for x in found if sum(x.intersection(faces[i]).area for i in tree.query(x)) > x.area / 2
    ]
    return kept if len(kept) == len(faces) else faces
