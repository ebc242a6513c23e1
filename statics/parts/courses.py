"""Lays an outline in level courses."""

import bisect
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.gaps import WIDEST_GAP, roughness, stone_size
from statics.base.geometry import Floats, Ints, around, edges, ranges, segments
from statics.base.lazy import lazy
from statics.base.outlines import real_corners
from statics.base.units import rough_length
from statics.mechanics import plans
from statics.parts.stonework import Edges, Objects, Stonework

# Heights closer than this share of the whole height are one bed joint.
SAME_LEVEL = 1e-6
# An edge that rises by less than this in each metre is a bed that is out of level.
GENTLE = 0.26

# From the widths of level slices and their heights, to their plans and greatest breadths.
Planner = Callable[[Floats, Floats], tuple[Objects, Floats]]

# Gauss's three points are exact for a plan that tapers both ways.
_GAUSS_AT = 0.5 + np.array([-1.0, 0.0, 1.0]) * 0.15**0.5
_GAUSS_WEIGHT = np.array([5.0, 8.0, 5.0]) / 18


def levelled(ring: Floats) -> Floats:
    """The outline with each bed that is level but for its roughness at its mean height.

    Beds are level, so a rough one would be cut into slivers of stone.
    """
    rises = [abs(y1 - y0) for (_, y0), (_, y1) in around(ring.tolist())]
    if not any(0 < rise <= WIDEST_GAP for rise in rises):
        return ring
    shape = shapely.Polygon(ring)
    gap = roughness(stone_size(shape.area, shape.length))
    corners = real_corners(ring, gap / 2).tolist()
    level = ring.copy()
    kept = np.ones(len(ring), dtype=bool)
    for first, last in zip(corners, [*corners[1:], corners[0] + len(ring)], strict=True):
        side = np.arange(first, last + 1) % len(ring)
        x, y = ring[side].T
        if 0 < np.ptp(y) <= min(gap, GENTLE * abs(x[-1] - x[0])):
            level[side[[0, -1]], 1] = np.trapezoid(y, x) / (x[-1] - x[0])
            kept[side[1:-1]] = False
    return level[kept] if shapely.Polygon(level[kept]).is_valid else ring


def _with_feet_level(ring: Floats) -> Floats:
    """The outline with soles that are level with the lowest, but for roughness, brought down to it.

    Only the lowest bed is a foot, so one jamb of a door would otherwise hang in the air.
    """
    points = ring.tolist()
    low = min(y for _, y in points)
    soles = {y for (x, y), (right, up) in around(points) if y == up and x < right}
    if not (near := [y for y in soles if 0 < y - low <= WIDEST_GAP]) or low not in soles:
        return ring
    shape = shapely.Polygon(ring)
    gap = roughness(stone_size(shape.area, shape.length))
    level = ring.copy()
    level[np.isin(ring[:, 1], near) & (ring[:, 1] - low <= gap), 1] = low
    return level if shapely.Polygon(level).is_valid else ring


@dataclass(frozen=True, eq=False)
class Beds:
    """The heights of the bed joints that cut an outline into courses."""

    levels: Floats
    rings: tuple[Floats, ...]  # the outline, and then the openings
    sides: Floats  # their edges
    joined: Ints  # the two beds that each edge runs between

    @classmethod
    def of(cls, rings: Sequence[Floats], courses: int, more: Floats) -> "Beds":
        """The beds at each corner, at `courses` equal heights, and at the heights `more`."""
        rings = tuple(map(levelled, rings))
        rings = _with_feet_level(rings[0]), *rings[1:]
        sides = np.concatenate([edges(ring) for ring in rings])
        # Plain lists, which at this size are quicker than arrays.
        listed = sides.tolist()
        corners = sorted({y for (_, y), _ in listed})
        low, high = corners[0], corners[-1]
        near = SAME_LEVEL * (high - low)
        found = [y for below, y in itertools.pairwise([-math.inf, *corners]) if y - below > near]
        even = [low + (high - low) / courses * course for course in range(1, courses)]
        for (x0, y0), (x1, y1) in listed:
            # A foot or a top that is out of level stays one face.
            if 0 < abs(y1 - y0) < GENTLE * abs(x1 - x0):
                even = [y for y in even if not min(y0, y1) < y < max(y0, y1)]
        for y in (*more.tolist(), *even):
            place = bisect.bisect_left(found, y - near)
            if low < y < high and place < len(found) and found[place] > y + near:
                found.insert(place, y)
        levels = np.array(found)
        joined = np.searchsorted(levels, sides[..., 1], side="right") - 1
        return cls(levels, rings, sides, joined)

    @lazy
    def stones(self) -> int:
        """The number of stones. Each has two sides, which each cross one course."""
        return int(np.abs(self.joined[:, 1] - self.joined[:, 0]).sum()) // 2

    def trapezia(self) -> tuple[Floats, Ints]:
        """The stones, anticlockwise from bottom left, and their courses.

        Every corner has its bed, so within a course the edges pair off from left to right.
        """
        levels, joined = self.levels, self.joined
        course, side = ranges(joined.min(axis=1), np.abs(joined[:, 1] - joined[:, 0]))
        y = levels[np.column_stack([course, course + 1])]
        y0, y1 = levels[joined[side]].T[..., None]
        x0, x1 = self.sides[side, :, 0].T[..., None]
        lines = np.stack([x0 + (x1 - x0) * (y - y0) / (y1 - y0), y], axis=-1)
        order = np.lexsort((lines[..., 0].sum(axis=1), course))
        left, right = lines[order[::2]], lines[order[1::2]]
        rings = np.stack([left[:, 0], right[:, 0], right[:, 1], left[:, 1]], axis=1)
        return rings, course[order[::2]]


def lay(beds: Beds, planner: Planner) -> Stonework:
    """The stones between these beds, each weighed by the plan that `planner` gives it."""
    rings, course = beds.trapezia()
    count = len(rings)
    last = len(beds.levels) - 1
    near = SAME_LEVEL * (beds.levels[-1] - beds.levels[0])
    bottoms, tops = rings[:, :2], rings[:, :1:-1]
    stones = np.arange(count)

    # Five slices of each stone: three to weigh it by, and just inside its bottom and top.
    up = np.append(_GAUSS_AT, (1e-7, 1 - 1e-7))[:, None, None, None]
    slices = bottoms + up * (tops - bottoms)
    x, y = slices[..., 0, 0], slices[..., 0, 1]
    width = np.diff(slices[..., 0])[..., 0]
    plan, breadth = planner(width.ravel(), y.ravel())
    plan, breadth = plan.reshape(5, count), breadth.reshape(5, count)
    area = np.ones(3 * count)
    centroid = np.full(3 * count, 0.5)
    for i in np.flatnonzero(plan[:3] != plans.RECTANGLE):
        area[i], centroid[i] = plan.flat[i].area, plan.flat[i].centroid
    height = tops[:, 0, 1] - bottoms[:, 0, 1]
    pieces = area.reshape(3, -1) * (width * breadth)[:3] * _GAUSS_WEIGHT[:, None] * height
    pieces = np.maximum(pieces, 1e-30)  # cutting an outline back can leave a stone of no width
    middles = np.stack([x[:3] + centroid.reshape(3, -1) * width[:3], y[:3]], axis=-1)
    under = Edges.of(bottoms, stones, breadth[3], plan=plan[3], cut=course)
    over = Edges.of(tops, stones, breadth[4], plan=plan[4], cut=course + 1)

    lines, above, below = _overlaps(under, tops, over.cut, near)
    joints = narrowed(lines, under.take(above), over.take(below)).but(ahead=below)

    # Level edges of the outline are faces: soles look down, and ledges look up.
    level = beds.joined[:, 0] == beds.joined[:, 1]
    faces_down = level & (beds.sides[:, 1, 0] > beds.sides[:, 0, 0])
    faces_up = level & ~faces_down
    lines, stone, _ = _overlaps(under, beds.sides[faces_down], beds.joined[faces_down, 0], near)
    soles = narrowed(lines, under.take(stone))
    soles = soles.but(cut=np.where(soles.cut == 0, 0, -1), foot=soles.cut == 0)
    lines, stone, _ = _overlaps(over, beds.sides[faces_up, ::-1], beds.joined[faces_up, 0], near)
    ledges = narrowed(lines[:, ::-1], over.take(stone))
    ledges = ledges.but(cut=np.where(ledges.cut == last, last, -1))

    # Each cut reaches across the course above it, and the last across the top.
    first = np.searchsorted(course, np.arange(last))
    final = np.append(first[1:], count) - 1
    cuts = segments(
        np.vstack([bottoms[first, 0], tops[first[-1], 0]]),
        np.vstack([bottoms[final, 1], tops[-1, 1]]),
    )
    lines = np.concatenate([rings[:, 1:3], rings[:, [3, 0]]])
    flanks = Edges.of(lines, np.tile(stones, 2), np.tile(breadth[1], 2))
    if not soles.foot.any():
        flanks, foot = _with_sloping_foot(flanks)
        if foot is not None:
            cuts[0] = foot
    return Stonework(
        volume=pieces.sum(axis=0),
        centroid=(pieces[..., None] * middles).sum(axis=0) / pieces.sum(axis=0)[:, None],
        course=course,
        corners=rings.reshape(-1, 2),
        corner_stone=stones.repeat(4),
        outline=beds.rings[0],
        openings=beds.rings[1:],
        joints=joints,
        faces=Edges.joined([soles, ledges, flanks]),
        cuts=cuts,
    )


def _with_sloping_foot(flanks: Edges) -> tuple[Edges, Floats | None]:
    """The flanks of a pier that has no level sole, foot first, and the chord of that foot.

    The foot is the run of gentle undersides through the lowest corner.
    """
    run = flanks.lines[:, 1] - flanks.lines[:, 0]
    gentle = np.flatnonzero(np.abs(run[:, 1]) < GENTLE * run[:, 0])
    if not len(gentle):
        return flanks, None
    gentle = gentle[np.argsort(flanks.lines[gentle, 0, 0])]
    lines = flanks.lines[gentle]
    lowest = int(lines[..., 1].min(axis=1).argmin())
    if lines[lowest, :, 1].min() > flanks.lines[..., 1].min():
        return flanks, None
    foot = [lowest]
    for face in range(lowest + 1, len(lines)):
        if math.dist(lines[foot[-1], 1], lines[face, 0]) < 1e-9:
            foot.append(face)
    for face in range(lowest - 1, -1, -1):
        if math.dist(lines[face, 1], lines[foot[0], 0]) < 1e-9:
            foot.insert(0, face)
    order = np.append(gentle[foot], np.delete(np.arange(len(run)), gentle[foot]))
    is_foot = np.arange(len(run)) < len(foot)
    chord = np.array([lines[foot[0], 0], lines[foot[-1], 1]])
    return flanks.take(order).but(foot=is_foot, cut=np.where(is_foot, 0, -1)), chord


def narrowed(lines: Floats, *sides: Edges) -> Edges:
    """The first edges, cut down to these lines and to the plan that one or two sides share."""
    plan = sides[0].plan.copy()
    breadth = np.minimum(sides[0].breadth, sides[-1].breadth)
    shaped = np.flatnonzero((plan != plans.RECTANGLE) | (sides[-1].plan != plans.RECTANGLE))
    if len(shaped):
        alike = [
            (side.plan == plan) & (np.abs(side.lines - lines).max(axis=(1, 2)) < 1e-9)
            for side in sides
        ]
        for i in shaped[~np.all(alike, axis=0)[shaped]]:
            each = ((side.plan[i], side.breadth[i], side.lines[i]) for side in sides)
            plan[i], breadth[i] = plans.common(lines[i], *each)
    return sides[0].but(lines=lines, plan=plan, breadth=breadth)


def _overlaps(
    mine: Edges, others: Floats, other_beds: Ints, near: float
) -> tuple[Floats, Ints, Ints]:
    """The lengths that two sets of level, rightward lines have in common, and whose they are."""
    order = np.argsort(other_beds, kind="stable")
    first = np.searchsorted(other_beds[order], mine.cut)
    rank, own = ranges(first, np.searchsorted(other_beds[order], mine.cut, side="right") - first)
    theirs = order[rank]
    common = mine.lines[own]
    common[:, 0, 0] = np.maximum(common[:, 0, 0], others[theirs, 0, 0])
    common[:, 1, 0] = np.minimum(common[:, 1, 0], others[theirs, 1, 0])
    real = common[:, 1, 0] - common[:, 0, 0] > near
    return common[real], own[real], theirs[real]


def bed_name(cut: int, work: Stonework) -> str:
    """The name of a bed joint: the foot, the top, or its height above the foot."""
    heights = work.cuts[:, 0, 1]
    if cut in (0, len(heights) - 1):
        return "the top" if cut else "the foot"
    return f"the bed {rough_length(heights[cut] - heights[0])} up"
