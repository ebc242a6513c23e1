"""Draws one polygon for each part, in the order that the load travels.

The drawing is laid out in pixels. Arches share one scale, and all other bodies another.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    Room,
    Scale,
    Segments,
)
from statics.base.geometry import Flags, Floats, Ints, Point, segments
from statics.base.lazy import lazy
from statics.base.units import figure
from statics.views.diagrams.force_diagram import ForceDiagram, ForceMap
from statics.views.diagrams.lens import Detail, Lens, details_of
from statics.views.diagrams.numbering import numbered_fan
from statics.views.diagrams.packing import Cell, Packing, pack
from statics.views.load_path.bodies import Body
from statics.views.load_path.path import PartOfPath, Way
from statics.views.load_path.polygons import Polygon, Side

# With so many square pixels for each polygon, there is room for every figure and every detail.
ROOMY = 36_000
MOST_DETAILS = 4
# The radius of a detail is at most this share of the side of the square that each polygon has on
# average. Smaller ones are tried too, down to the least.
LENS_SHARE = 0.26
LENS_SHRINKS = 1.0, 0.82, 0.66
# The best of those is then bettered by these steps, either way.
LENS_STEPS = 0.08, 0.04
LENS_RADII = 30.0, 110.0
# In a smaller detail, two forces have only their letters.
LENS_FOR_FIGURES = 45.0
# The space between two details, in pixels.
LENS_GAP = 20.0
# Divisions that are closer than this, in pixels, would only thicken the load line.
LEAST_DIVISION = 3.5
# How many times a polygon may grow, or the largest shrink, before all are laid out afresh.
SLACK_IN_A_DRAG = 1.7
SLACK_AT_REST = 1.06
_THIS_AND_NEXT = np.array([0, 1])


@dataclass(frozen=True)
class Arrangement:
    """Where the polygons lie. A drag keeps it for as long as it suits them."""

    # The room, and each polygon's title and number of details.
    key: object
    packing: Packing
    # The radius of each detail, in pixels.
    radius: float
    # The cells that it was made for.
    cells: tuple[Cell, ...]

    def suits(self, cells: Sequence[Cell], slack: float) -> bool:
        """Whether no figure has outgrown its cell, and each scale's largest still fills its own."""
        still_fills = dict.fromkeys((cell.group for cell in cells), False)
        for was, now in zip(self.cells, cells, strict=True):
            spare = 4 / self.packing.scales[now.group]
            if any(new > slack * old + spare for old, new in zip(was.size, now.size, strict=True)):
                return False
            still_fills[now.group] |= slack * max(now.size) >= max(was.size)
        return all(still_fills.values())


def _merit(arrangement: Arrangement) -> float:
    return arrangement.packing.merit * math.sqrt(arrangement.radius)


@dataclass(frozen=True, eq=False)
class _Placed:
    """A polygon on the page."""

    polygon: Polygon
    scale: float
    pole: Floats
    # Its corners, in pixels.
    corners: Floats
    # True for each cut that has its ray drawn.
    has_ray: Flags

    @lazy
    def points(self) -> list[complex]:
        """Its corners as complex numbers, which are quicker than an array to take one by one."""
        return [complex(x, y) for x, y in self.corners.tolist()]

    @lazy
    def rays(self) -> Floats:
        return segments(self.pole, self.corners.take(self.polygon.rays[self.has_ray], axis=0))

    @lazy
    def loads(self) -> Floats:
        ends: Ints = self.polygon.loads[:, None] + _THIS_AND_NEXT
        return self.corners.take(ends, axis=0)

    def arrow(self, side: Side) -> Floats:
        """A side as a segment that points the way that its force is handed on."""
        line = self.corners[side.corner : side.corner + 2]
        return line if side.received else line[::-1]


def _point(number: complex) -> Point:
    return number.real, number.imag


def _square_to(run: complex) -> complex:
    """The unit vector to the right of a run."""
    return complex(run.imag, -run.real) / max(abs(run), 1e-300)


class _Strokes:
    """Gathers the lines of all polygons by role, so that each role is painted in one call."""

    def __init__(self) -> None:
        self._arrays: dict[tuple[type[Segments | Arrows | Marks], str], list[Floats]] = {}
        self.others: list[Layer] = []

    def add(self, kind: type[Segments | Arrows | Marks], role: str, points: Floats) -> None:
        self._arrays.setdefault((kind, role), []).append(points)

    def layers(self) -> tuple[Layer, ...]:
        gathered = (kind(role, np.concatenate(each)) for (kind, role), each in self._arrays.items())
        return *gathered, *self.others


class PartPolygons(ForceDiagram):
    """The polygons of some bodies of a load path.

    The `last` arrangement is kept if it suits them, to within the `slack`.
    """

    def __init__(
        self,
        path: PartOfPath,
        bodies: Sequence[Body],
        room: Room,
        numbered: bool = False,
        last: Arrangement | None = None,
        slack: float = SLACK_AT_REST,
    ) -> None:
        self._path = path
        self._numbered = numbered
        self._roomy = room[0] * room[1] / len(bodies) >= ROOMY
        self._polygons = [path.polygons[body] for body in bodies]
        longest = max((x.size for x in self._polygons if not x.body.spans), default=0.0)
        most = MOST_DETAILS if self._roomy else 1
        self._details = [details_of(polygon, most, longest) for polygon in self._polygons]
        self._titles = [path.title(body) if len(bodies) > 1 else "" for body in bodies]
        key = room, *zip(self._titles, map(len, self._details), strict=True)
        self._cells = self._cells_for(last.radius) if last else ()
        if last is None or last.key != key or not last.suits(self._cells, slack):
            last = self._arrange(key, room)
            self._cells = last.cells
        self.arrangement = last
        self._radius = last.radius
        self._boxes = dict(zip(bodies, self.arrangement.packing.boxes, strict=True))
        self._placed = {x.body: self._place(i, x) for i, x in enumerate(self._polygons)}

    def _arrange(self, key: object, room: Room) -> Arrangement:
        """The best arrangement, among those with details of a few sizes."""
        largest = LENS_SHARE * math.sqrt(room[0] * room[1] / len(self._polygons))
        most = max(map(len, self._details))
        largest = min(largest, 0.45 * room[1] / max(most, 1) - LENS_GAP)
        tried: dict[int, Arrangement] = {}

        def merit(shrink: float) -> float:
            radius = round(np.clip(largest * min(shrink, 1.0), *LENS_RADII))
            if radius not in tried:
                cells = self._cells_for(radius)
                tried[radius] = Arrangement(key, pack(cells, room), radius, cells)
            return _merit(tried[radius])

        best = max(LENS_SHRINKS if most else LENS_SHRINKS[:1], key=merit)
        # The peak is sharp: smaller details hold the scale down, and larger ones take the width.
        for step in LENS_STEPS if most else ():
            best = max((best, best - step, best + step), key=merit)
        return max(tried.values(), key=_merit)

    def _cells_for(self, radius: float) -> tuple[Cell, ...]:
        each = zip(self._titles, self._polygons, self._details, strict=True)
        return tuple(self._cell(title, polygon, own, radius) for title, polygon, own in each)

    def _beside_pier(self, radius: float) -> float:
        """The room between a pier's polygon and its details, for letters and the small circles."""
        return max(26.0, radius / 2 + 4) if self._roomy else 14.0

    def _cell(self, title: str, polygon: Polygon, details: Sequence[Detail], radius: float) -> Cell:
        left, bottom, right, top = polygon.box
        size = right - left, top - bottom
        if polygon.body.spans:
            # An end ray that is nearly level, as a flyer's head is, has its label over or under it.
            above, below = (20.0 if rise < 0.4 * size[0] else 5.0 for rise in (top, -bottom))
            if self._roomy:
                return Cell(title, 0, size, (40.0, above + 4, 22.0, below + 30))
            return Cell(title, 0, size, (34.0, above, 6.0, below))
        beside = 36.0 if self._roomy or not details else 22.0
        in_full = len(polygon.sides) - sum(len(detail.sides) for detail in details) > 1
        if self._roomy and in_full and polygon.body.cuts:
            beside = 62.0
        if not details:
            return Cell(title, 1, size, (beside, 7.0, beside, 24.0))
        padding = beside, 7.0, self._beside_pier(radius) + 2 * radius + 4, 24.0
        stacked = (2 * radius + LENS_GAP) * len(details) - LENS_GAP
        # At any greater scale, a detail would be less than twice as large as what it shows.
        greatest = 0.48 * radius / max(detail.radius for detail in details)
        return Cell(title, 1, size, padding, (0.0, stacked), greatest)

    def _place(self, index: int, polygon: Polygon) -> _Placed:
        packing = self.arrangement.packing
        cell = self._cells[index]
        pole = packing.shift(index, cell, polygon.box)
        scale = packing.scales[cell.group]
        has_ray = self._path.has_ray(polygon.body)
        return _Placed(polygon, scale, pole, polygon.corners * scale + pole, has_ray)

    def drawing(self, caption: str) -> Drawing:
        packing = self.arrangement.packing
        strokes = _Strokes()
        strokes.add(Segments, "strip", packing.rules)
        for index, placed in enumerate(self._placed.values()):
            if self._cells[index].title:
                strokes.others.append(packing.title(index, self._cells[index]))
            self._draw_polygon(placed, self._details[index], strokes)
            self._draw_details(placed, self._details[index], strokes)
        groups = sorted({cell.group for cell in self._cells})
        names = ("arches", "piers") if len(groups) > 1 else ("", "")
        scales = tuple(Scale(names[group], "kN", packing.scales[group]) for group in groups)
        return Drawing(strokes.layers(), packing.page, "", caption, scales, laid_out=True)

    def _draw_polygon(self, placed: _Placed, details: Sequence[Detail], strokes: _Strokes) -> None:
        polygon = placed.polygon
        loads = placed.loads
        strokes.others.append(Area("fan", placed.corners))
        strokes.add(Segments, "ray", placed.rays)
        strokes.add(Segments, "load line", loads)
        if (polygon.box[3] - polygon.box[1]) * placed.scale > LEAST_DIVISION * len(loads):
            strokes.add(Marks, "small division", loads[:, 0])
        if polygon.body.cuts:
            strokes.add(Marks, "small pole", placed.pole[None])
        enlarged = [side for detail in details for side in detail.sides]
        for side in polygon.sides:
            self._draw_side(side, placed.arrow(side), strokes)
            strokes.others += self._side_labels(placed, side, side in enlarged)
        if self._roomy and polygon.body.spans:
            strokes.others += _thrust_dimension(placed)
        if self._numbered and polygon.body.cuts:
            ends = placed.corners.take(polygon.rays, axis=0)
            ends[~placed.has_ray] = np.nan
            strokes.others += numbered_fan(placed.pole, ends, loads, rays=polygon.body.spans)

    def _draw_side(self, side: Side, arrow: Floats, strokes: _Strokes) -> None:
        handover = side.handover
        if side.seat.cut == 0 and not side.seat.body.spans:
            # A pier's last force runs the length of its load line, and must not hide it.
            strokes.add(Arrows, "fine handed", arrow[None])
        elif handover.receiver is None:
            strokes.add(Arrows, "handed", arrow[None])
        elif handover.giver is None:
            strokes.add(Arrows, "load", arrow[None])
            strokes.add(Marks, "small division", arrow[:1])
        else:
            role = "handed" if handover in self._path.letters else "iron"
            strokes.add(Arrows, role, arrow[None])

    def _label(self, side: Side, at: complex, towards: complex, in_full: bool) -> list[Layer]:
        """A side's letter or name, and if `in_full` its size."""
        handover = side.handover
        size = figure(handover.size, "kN")
        if letter := self._path.letters.get(handover):
            role, text = "letter", f"{letter} {size}" if in_full else letter
        elif handover.receiver is None:
            role, text = "small reaction", size
        elif handover.giver is None and in_full:
            role, text = "small load", f"{' '.join(handover.name.split())[:20]} {size}".strip()
        else:
            return []
        return [Label(role, text, _point(at), _point(towards), self._boxes[side.seat.body])]

    def _side_labels(self, placed: _Placed, side: Side, is_enlarged: bool) -> list[Layer]:
        start, end = placed.points[side.corner : side.corner + 2]
        middle = (start + end) / 2
        if placed.polygon.body.spans or not placed.polygon.body.cuts:
            outwards = _square_to(end - start)
            inside = sum(placed.points) / len(placed.points) - middle
            faces_in = (outwards.conjugate() * inside).real > 0
            return self._label(side, middle, -outwards if faces_in else outwards, True)
        if side.seat.cut == 0:
            # A pier's last force runs its whole length, and is named at the foot.
            return self._label(side, start, complex(0, -1), True)
        comes_from = 1.0 if end.real < start.real - 1e-9 else -1.0
        return self._label(side, middle, complex(comes_from), self._roomy and not is_enlarged)

    def _draw_details(self, placed: _Placed, details: Sequence[Detail], strokes: _Strokes) -> None:
        if not details:
            return
        radius = self._radius
        step = 2 * radius + LENS_GAP
        across, up = placed.corners.T.tolist()
        x = max(across) + self._beside_pier(radius) + radius
        highest = max(up) - radius
        floor = min(min(up) + radius, highest - step * (len(details) - 1))
        for number, detail in enumerate(details):
            # It lies level with what it enlarges, as far as the others leave room.
            origin = detail.centre * placed.scale + placed.pole
            y = min(highest, max(origin[1], floor + step * (len(details) - 1 - number)))
            highest = y - step
            lens = Lens(origin, detail.power(placed.scale, radius), np.array([x, y]), radius)
            self._draw_detail(placed, detail, lens, strokes)

    def _draw_detail(self, placed: _Placed, detail: Detail, lens: Lens, strokes: _Strokes) -> None:
        strokes.others += lens.layers()
        groups = [("ray", placed.rays), ("load line", placed.loads)]
        others = [side for side in placed.polygon.sides if side not in detail.sides]
        for role, is_load in (("load line", True), ("part ray", False)):
            if arrows := [placed.arrow(x) for x in others if (x.handover.giver is None) == is_load]:
                groups.append((role, np.array(arrows)))
        roles, lines = zip(*groups, strict=True)
        for role, seen in zip(roles, lens.each_of(lines), strict=True):
            strokes.add(Segments, role, seen)
        strokes.add(Marks, "small division", lens.points(placed.loads.reshape(-1, 2)))
        in_full = self._roomy and (self._radius >= LENS_FOR_FIGURES or len(detail.sides) == 1)
        for side in detail.sides:
            arrow = lens.enlarged(placed.arrow(side))
            self._draw_side(side, arrow, strokes)
            tail, tip = (complex(x, y) for x, y in arrow.tolist())
            square = _square_to(tip - tail)
            upwards = square if square.imag > 0 else -square
            strokes.others += self._label(side, (tail + tip) / 2, upwards, in_full)

    def _map_of(self, body: Body) -> ForceMap:
        placed = self._placed.get(body) or self._placed[self._path.twins[body]]
        polygon, corners = placed.polygon, placed.corners
        has_ray = self._path.has_ray(body)[body.joint_cut]
        cut, course = body.joint_cut[has_ray], body.course
        if body.spans and polygon.body is not body:
            cut = body.cuts - 1 - cut
            course = body.courses - 1 - course
        starts = polygon.loads[course]
        rays = segments(placed.pole, corners[polygon.rays[cut]])
        loads = segments(corners[starts], corners[starts + 1])
        return ForceMap(body.joints[has_ray], rays, body.stones, loads)

    def map(self) -> ForceMap:
        twins = [twin for twin, first in self._path.twins.items() if first in self._placed]
        return ForceMap.joined([self._map_of(body) for body in (*self._placed, *twins)])

    def lit_way(self, way: Way) -> list[Layer]:
        path = self._path
        lit = {*way.handovers, *(path.images[x] for x in way.handovers if x in path.images)}
        bodies = {*way.bodies, *(path.twins[x] for x in way.bodies if x in path.twins)}
        layers: list[Layer] = []
        for body, placed in self._placed.items():
            if body in bodies:
                layers.append(Area("way fill", placed.corners))
                arrows = [placed.arrow(x) for x in placed.polygon.sides if x.handover in lit]
                layers.append(Arrows("way", np.array(arrows).reshape(-1, 2, 2)))
        return layers


def _thrust_dimension(placed: _Placed) -> list[Layer]:
    """An arch's thrust, dimensioned under its fan."""
    polygon = placed.polygon
    pole, first = placed.pole.item(0), placed.corners.item(polygon.rays.item(0), 0)
    level = min(point.imag for point in placed.points) - 10
    ends = np.array([(pole, level), (first, level)])
    thrust = f"thrust {figure(abs(float(polygon.corners[polygon.rays[0], 0])), 'kN')}"
    return [
        Segments("dimension", ends[None]),
        Marks("tick", ends),
        Label("small thrust", thrust, ((pole + first) / 2, level), (0.0, -1.0)),
    ]
