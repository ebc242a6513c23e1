"""Finds the masonry in a drawing: each closed outline, and each region that loose lines close.

Outlines are taken as they are drawn. Their gaps and overlaps are left to the joints.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.gaps import WIDEST_GAP
from statics.base.geometry import Flags, Floats, edges, length
from statics.base.outlines import polygons_in, ring_of
from statics.base.units import small_length
from statics.editing.surveys.annotations import grid_lines, is_bounded_by, scale_bars
from statics.editing.surveys.borders import without_border
from statics.editing.surveys.linework import Stroke
from statics.editing.surveys.nesting import unnested
from statics.editing.surveys.network import network_of
from statics.editing.surveys.remarks import Remarks
from statics.editing.surveys.rings import solids
from statics.editing.surveys.voids import is_void
from statics.model.model import MOST_STONES
from statics.parts.stonework import Objects


def reach_for(lines: Sequence[Floats]) -> float:
    """Return how far a line may overshoot or fall short, in m. It is more in a large drawing."""
    extent = float(np.ptp(np.concatenate(lines), axis=0).max())
    return max(min(2 * WIDEST_GAP, extent / 50), 1.5e-3 * extent)


def refuse_too_many(outlines: int) -> None:
    if outlines > MOST_STONES:
        raise ModelError(f"it has {outlines:,} outlines. Keep at most {MOST_STONES:,}.")


def masonry_in(strokes: Sequence[Stroke], remarks: Remarks) -> list[shapely.Polygon]:
    """Return the shape of each stone or part, from strokes in m. Raises ModelError if none is."""
    reach = reach_for([stroke.points for stroke in strokes])
    extent = np.ptp(np.concatenate([stroke.points for stroke in strokes]), axis=0).max()
    # Axes and springing lines are drawn broken, and bound no stone. A short one may be a joint.
    broken = [
        x.dashed and not x.is_ring and np.ptp(x.points, axis=0).max() > extent / 5 for x in strokes
    ]
    if not all(broken):
        remarks.count("Left out {}.", int(sum(broken)), "dashed line")
        strokes = [stroke for stroke, dashed in zip(strokes, broken, strict=True) if not dashed]
    drawn = _joined_up([stroke for stroke in strokes if not stroke.hatch], reach)
    hatching = [stroke for stroke in strokes if stroke.hatch]
    fills = [piece for _, solid in solids(hatching) for piece in polygons_in(solid)]
    while drawn and (inner := without_border([*drawn, *hatching], reach)) is not None:
        remarks.say("Skipped a rectangle that frames everything else.")
        drawn = [stroke for stroke in inner if not stroke.hatch]
    outlines = unnested([stroke for stroke in drawn if stroke.is_ring], reach, remarks)
    loose = [stroke.points for stroke in drawn if not stroke.is_ring]
    loose += _missing_floor(loose, outlines, reach, remarks)
    found = _with_loose_lines(outlines, loose, fills, reach)
    if bare := _not_outlined(fills, found.shapes):
        remarks.count("Took {} from hatching alone.", len(bare), "outline")
        found = _with_loose_lines([*outlines, *bare], loose, fills, reach)
    if not found.shapes:
        where = ""
        if len(found.loose_ends):
            where = f" One line ends loose at {remarks.place(found.loose_ends[0])}."
        raise ModelError(f"its lines close no outline.{where} Close it, or trace it in the window.")
    found.report(remarks)
    bars = scale_bars(found.shapes, reach)
    for bar in bars:
        remarks.left_out("box that is taken for part of a scale bar", bar)
    return [shape for shape in found.shapes if shape not in bars]


def _missing_floor(
    loose: list[Floats], outlines: list[shapely.Polygon], reach: float, remarks: Remarks
) -> list[Floats]:
    """Return a line along the bottom of a drawing whose piers were left open there, if any."""
    if not loose:
        return []
    lowest = min(*(line[:, 1].min() for line in loose), *(x.bounds[1] for x in outlines), np.inf)
    ends = np.concatenate([line[[0, -1]] for line in loose])
    tree = shapely.STRtree([*map(shapely.LineString, loose), *(x.boundary for x in outlines)])
    ends = ends[ends[:, 1] <= lowest + reach]
    tips = tree.query(shapely.points(ends), "dwithin", reach)[0]
    free = ends[np.bincount(tips, minlength=len(ends)) == 1]
    # A level line that ends there is a ground line already.
    has_floor = any(line[:, 1].max() <= lowest + reach for line in loose)
    if has_floor or len(free) < 2:
        return []
    remarks.say("Closed the lines that were left open along the bottom of the drawing.")
    return [free[free[:, 0].argsort()]]


def _joined_up(strokes: Sequence[Stroke], reach: float) -> list[Stroke]:
    """Return the strokes with lines that follow on merged, and those that nearly close closed."""
    kept = [stroke for stroke in strokes if stroke.is_ring]
    by_layer: dict[str, list[shapely.LineString]] = {}
    for stroke in strokes:
        if not stroke.is_ring:
            by_layer.setdefault(stroke.layer, []).append(shapely.LineString(stroke.points))
    for layer, lines in by_layer.items():
        for line in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))):
            points = shapely.get_coordinates(line)
            apart = float(length(points[0] - points[-1]))
            if len(points) > 3 and 0 < apart <= min(reach, line.length / 20):
                points = np.vstack([points, points[:1]])
            kept.append(Stroke(layer, points))
    return kept


@dataclass
class _Regions:
    """The masonry that was found among the lines, and what was left out on the way."""

    shapes: list[shapely.Polygon]
    voids: list[shapely.Polygon] = field(default_factory=list)
    slivers: int = 0
    bridges: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))
    loose_ends: Floats = field(default_factory=lambda: np.empty((0, 2)))
    unused: list[Floats] = field(default_factory=list)

    def report(self, remarks: Remarks) -> None:
        gaps = length(self.bridges[:, 1] - self.bridges[:, 0])
        if len(gaps):
            where = remarks.place(self.bridges[gaps.argmax(), 0])
            widest = f"The widest is {small_length(float(gaps.max()))}, at {where}."
            remarks.count("Closed {} where lines fall short. " + widest, len(gaps), "gap")
        for void in self.voids:
            remarks.left_out("region that is taken for a room or a doorway", void)
        remarks.count("Left {} between doubled lines to the joints.", self.slivers, "sliver")
        remarks.count("Left out {} with no masonry on either side.", len(self.unused), "loose line")
        remarks.unused_lines += self.unused


def _with_loose_lines(
    outlines: list[shapely.Polygon], loose: list[Floats], fills: list[shapely.Polygon], reach: float
) -> _Regions:
    """Return the outlines as loose lines part them, and the regions that those lines close."""
    if not loose:
        shapes = _without_slivers(outlines, reach)
        return _Regions(shapes, slivers=len(outlines) - len(shapes))
    lines = np.array([shapely.LineString(line) for line in loose])
    tree = shapely.STRtree(lines)
    shapes = []
    rims: list[Floats] = []
    for outline in outlines:
        own = [shapely.get_coordinates(ring) for ring in shapely.get_rings(outline)]
        rims += own
        inner = outline.buffer(-min(reach, outline.area / outline.length / 2))
        across = [loose[i] for i in tree.query(inner, "intersects")]
        if across:
            parted = network_of([*own, *across], reach)
            shapes += [x for x in parted.regions if outline.contains(x.point_on_surface())]
        else:
            shapes.append(outline)
    network = network_of([*loose, *rims], reach)
    drawn = shapely.STRtree(outlines)
    free: list[shapely.Polygon] = []
    rooms: list[shapely.Polygon] = []
    grid = grid_lines(loose, rims, reach) if outlines else []
    for region in network.regions:
        if len(drawn.query(region.point_on_surface(), "within")):
            continue
        if is_bounded_by(region, grid, reach) or not _is_roofed_by(region, tree, reach):
            rooms.append(region)
        else:
            free.append(region)
    every = _without_slivers([*shapes, *free], reach)
    slivers = len(shapes) + len(free) - len(every)
    refuse_too_many(len(every))
    voids = _voids(every, {id(region) for region in free}, rooms, fills, reach)
    left_out = set(map(id, voids))
    stones = [shape for shape in every if id(shape) not in left_out]
    unused = [loose[i] for i in np.flatnonzero(~_bound_stones(lines, stones, reach))]
    return _Regions(stones, voids, slivers, network.bridges, network.loose_ends, unused)


def _bound_stones(lines: Objects, stones: list[shapely.Polygon], reach: float) -> Flags:
    """Return True for each line that lies along a stone at two or more of three points."""
    probes = shapely.line_interpolate_point(lines[:, None], [0.2, 0.5, 0.8], normalized=True)
    boundaries = shapely.STRtree([stone.boundary for stone in stones])
    on_stone = np.unique(boundaries.query(probes.ravel(), "dwithin", reach)[0])
    return np.bincount(on_stone // 3, minlength=len(lines)) >= 2


def _is_roofed_by(region: shapely.Polygon, loose: shapely.STRtree, reach: float) -> bool:
    """True if loose lines close more than its floor. A ground line makes no stone of a doorway."""
    sides = edges(ring_of(region))
    runs = sides[:, 1] - sides[:, 0]
    upper = sides[runs[:, 0] < 0.7 * length(runs)]
    on_line = np.unique(loose.query(shapely.points(upper.mean(axis=1)), "dwithin", reach / 100)[0])
    sizes = length(upper[:, 1] - upper[:, 0])
    return bool(sizes[on_line].sum() > 0.1 * sizes.sum())


def _without_slivers(shapes: list[shapely.Polygon], reach: float) -> list[shapely.Polygon]:
    """Return the shapes less mortar joints and doubled lines, which are far thinner than stones."""
    if not shapes:
        return []
    areas = shapely.area(shapes)
    widths = 2 * areas / shapely.length(shapes)
    usual = float(np.average(widths, weights=areas))
    least = min(max(reach / 2, min(WIDEST_GAP, 2 * reach)), usual / 4)
    return [shape for shape, width in zip(shapes, widths, strict=True) if width > least]


def _hatched(shapes: Sequence[shapely.Polygon], fills: Sequence[shapely.Polygon]) -> list[bool]:
    """Return True for each shape that lies mostly in the fills."""
    tree = shapely.STRtree(fills)
    return [
        sum(shape.intersection(fills[i]).area for i in tree.query(shape)) > shape.area / 2
        for shape in shapes
    ]


def _not_outlined(
    fills: list[shapely.Polygon], shapes: list[shapely.Polygon]
) -> list[shapely.Polygon]:
    """Return the fills that are all that is drawn of their masonry, each once."""
    bare: list[shapely.Polygon] = []
    for fill, is_outlined in zip(fills, _hatched(fills, shapes), strict=True):
        if is_outlined:
            continue
        near = [other for other in bare if other.intersects(fill)]
        if not _hatched([fill], near)[0]:
            bare.append(fill)
    return bare


def _voids(
    shapes: list[shapely.Polygon],
    doubtful: set[int],
    rooms: list[shapely.Polygon],
    fills: list[shapely.Polygon],
    reach: float,
) -> list[shapely.Polygon]:
    """Return the doubtful shapes that are no masonry. Where most shapes are hatched, that decides.

    `doubtful` holds the `id` of each shape to judge. `rooms` are already known to be voids.
    """
    hatched = _hatched(shapes, fills)
    judged = [i for i, shape in enumerate(shapes) if id(shape) in doubtful and not hatched[i]]
    if 2 * sum(hatched) >= len(shapes):
        return [shapes[i] for i in judged]
    every = [*shapes, *_without_slivers(rooms, reach)]
    tree = shapely.STRtree(every)
    voids = set(range(len(shapes), len(every)))
    # The broadest go first, since a pier between two rooms is shut in only by those.
    pending = sorted(judged, key=lambda i: -shapes[i].area / shapes[i].length)
    for number in pending:
        near = set(tree.query(shapes[number], "dwithin", reach).tolist()) - {number}
        stones = [every[i] for i in near - voids]
        empty = [every[i] for i in near & voids]
        if number not in voids and is_void(shapes[number], stones, empty, reach):
            voids.add(number)
            # What lies under it may now turn out to be open too.
            pending += [i for i in near - voids if id(every[i]) in doubtful and not hatched[i]]
    return [shapes[i] for i in sorted(voids) if i < len(shapes)]
