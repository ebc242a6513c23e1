"""The ground: where supports hold a part, and what becomes of a foot that touches nothing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.geometry import Floats, dot, length, right_of, unit
from statics.masonry.contacts import Gaps, Meeting, meeting_of
from statics.masonry.faces import GROUND, Face, faces_in
from statics.masonry.fitting import Layout
from statics.parts.stonework import Stonework

# A face looks up if its normal rises by more than this. Ground would then hold it from above.
_FACING_UP = 0.7
# A foot just misses masonry that is within its own length, kept between these numbers of grains.
_LEAST_MISS, _GREATEST_MISS = 6, 20


class Foot(NamedTuple):
    """The foot of a pier or the end of an arch, where it touches nothing."""

    member: int
    # The cut of its part that it lies in, and the faces of that part that make it up.
    cut: int
    faces: tuple[int, ...]
    # Its line, which runs with the stone on the left.
    line: Floats


def on_supports(layout: Layout, supports: Floats) -> list[tuple[int, Meeting]]:
    """The number of each part that comes near a support, and how they meet about its origin."""
    if not len(supports):
        return []
    gaps = layout.gaps
    reach = np.array([[-gaps.reach], [gaps.reach]])
    around = np.sort(supports, axis=1) + reach
    tree = shapely.STRtree(shapely.linestrings(around))
    nearby: dict[int, list[int]] = {}
    for number, support in tree.query(shapely.linestrings(layout.boxes)).T.tolist():
        nearby.setdefault(number, []).append(support)

    def meetings(sides: list[list[Face]]) -> list[tuple[int, Meeting]]:
        found = []
        for number, near in nearby.items():
            site = layout.sites[number]
            work, origin = site.work, site.origin
            box = np.array([around[near, 0].min(axis=0), around[near, 1].max(axis=0)])
            by = -complex(*origin)
            ground = [
                face._replace(start=face.start + by, end=face.end + by)
                for support in near
                for face in sides[support]
            ]
            own = gaps.for_stones(work.size)
            found.append((number, meeting_of(faces_in(work.faces, box - origin), ground, own)))
        return found

    sides = [_sides_of(line, number) for number, line in enumerate(supports.tolist())]
    found = meetings(sides)
    # Ground that something stands on is a floor, and no ceiling for what lies just under it.
    floors: set[int] = set()
    ceilings: set[int] = set()
    for _, meeting in found:
        for stretch in (each.stretch for each in meeting.contacts if not each.sliver):
            if stretch.way.real > _FACING_UP:
                floors.add(stretch.other.number)
            elif stretch.way.real < -_FACING_UP:
                ceilings.add(stretch.other.number)
    if not floors & ceilings:
        return found
    for number in floors:
        sides[number] = [face for face in sides[number] if face.end.real < face.start.real]
    return meetings(sides)


def _sides_of(line: list[list[float]], number: int) -> list[Face]:
    """A support as two faces, since masonry may touch it from either side."""
    first, last = complex(*line[0]), complex(*line[1])
    return [Face(first, last, GROUND, number=number), Face(last, first, GROUND, number=number)]


def is_adrift(
    foot: Foot, works: Sequence[Stonework], spans: Sequence[bool], lowest: float, gaps: Gaps
) -> bool:
    """Whether a foot was meant to rest on other masonry, so that no ground may be assumed.

    `lowest` is the level of the model's lowest point.
    """
    (x0, y0), (x1, y1) = foot.line.tolist()
    faces_down = x1 > x0
    if faces_down and max(y0, y1) <= lowest + gaps.grain:
        return False
    size = math.hypot(x1 - x0, y1 - y0)
    faces_up = x0 - x1 > _FACING_UP * size
    if faces_up:
        return True
    if len(works) == 1:
        return False
    miss = min(max(size, _LEAST_MISS * gaps.grain), _GREATEST_MISS * gaps.grain)
    # Ground may step up beside a wall, but a foot high on the wall's side belongs to the wall.
    height = 0.0 if spans[foot.member] else float(np.ptp(works[foot.member].box[:, 1]))
    high_up = min(y0, y1) - lowest > max(size, height / 4)
    line = shapely.LineString(foot.line)
    beneath = _beneath(foot.line, lowest, gaps.grain)
    ahead = _ahead(foot.line, max(size, miss), miss)
    for number, work in enumerate(works):
        if number == foot.member:
            continue
        if beneath.intersects(work.shape) or _has_face_opposite(work, foot.line, ahead, gaps):
            return True
        if high_up and not spans[number] and line.dwithin(work.shape, miss):
            return True
    return False


def _beneath(line: Floats, lowest: float, grain: float) -> BaseGeometry:
    """All that lies under a line, clear of whatever merely stands beside it."""
    run = line[1] - line[0]
    inset = min(2 * grain / max(abs(run[0]), 1e-300), 0.5) * run
    ends = np.array([line[0] + inset, line[1] - inset]) - (0.0, grain)
    ends[:, 1] = np.minimum(ends[:, 1], line[:, 1].min() - grain)
    floor = np.column_stack([ends[:, 0], np.full(2, lowest - 2 * grain)])
    return shapely.MultiPoint(np.vstack([ends, floor])).convex_hull


def _ahead(line: Floats, depth: float, side: float) -> shapely.Polygon:
    """The room in front of a face, and a little to each side of that."""
    way = unit(line[1] - line[0])
    ends = line + side * np.array([-way, way])
    return shapely.Polygon([*ends, *(ends[::-1] + depth * right_of(way))])


def _has_face_opposite(work: Stonework, line: Floats, ahead: shapely.Polygon, gaps: Gaps) -> bool:
    """Whether the part has a face in front of the line, and looking back at it."""
    lines = work.faces.lines
    runs = lines[:, 1] - lines[:, 0]
    opposed = dot(runs, unit(line[1] - line[0])) < -0.7 * length(runs)
    opposed &= length(runs) > gaps.grain
    return bool(shapely.dwithin(shapely.linestrings(lines[opposed]), ahead, gaps.grain).any())
