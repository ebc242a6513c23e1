"""A stretch of one body's polygon: the forces that one step adds, and the drawing so far."""

import math
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import Area, Arrows, Drawing, Label, Layer, Marks, Segments, box_around
from statics.base.geometry import Flags, Floats, as_point, length, right_of, segments, unit
from statics.base.lazy import lazy
from statics.base.units import figure
from statics.views.diagrams.lens import Lens, details_of, entries_of
from statics.views.diagrams.numbering import numbered_fan
from statics.views.load_path.path import LoadPath
from statics.views.load_path.polygons import Polygon, Side
from statics.views.teaching.marking import called, mark, without_numbers

# The radius of an enlarged detail, and its distance from the polygon, as shares of its height.
LENS_RADIUS = 0.18
LENS_GAP = 0.22
# A polygon that is wider than this share of its height has room for numbers on its rays.
BROAD = 0.25
_POLE = np.zeros(2)


def kilonewtons(force: Floats) -> str:
    """The size of a force, as text in the units in use."""
    return figure(float(length(force)), "kN")


@dataclass(frozen=True, eq=False)
class Stretch:
    """A pier from one bed down to another, or with no beds the whole of any body."""

    path: LoadPath
    polygon: Polygon
    # The cut that it starts from, or None for the top; and the cut that it ends at.
    above: int | None = None
    bed: int | None = None

    @lazy
    def _corners(self) -> range:
        """The corners from which its forces run. At the foot it takes in those that close it."""
        rays = self.polygon.rays
        first = 0 if self.above is None else int(rays[self.above])
        return range(first, int(rays[self.bed]) if self.bed else len(self.polygon.sums) - 1)

    @lazy
    def sides(self) -> list[Side]:
        """Its forces from other bodies and from outside. A dome's rings join it only to itself."""
        return [x for x in self.polygon.sides if x.corner in self._corners and not _is_inner(x)]

    @property
    def courses(self) -> range:
        last = self.polygon.body.courses if self.above is None else self.above
        return range(self.bed or 0, last)

    @property
    def loads(self) -> str:
        """The words for its own loads."""
        if not self.polygon.body.cuts:
            return "its weight"
        return called("load", self.courses[0], self.courses[-1])

    @property
    def load(self) -> Floats:
        """The sum of its own loads."""
        lines = self._load_lines[self.courses]
        return np.asarray((lines[:, 1] - lines[:, 0]).sum(axis=0))

    def ray(self, cut: int) -> Floats:
        return np.asarray(self.polygon.corners[self.polygon.rays[cut]])

    def is_last_ray(self, side: Side) -> bool:
        """Whether the side is all that a pier stands on, and so is its ray 1."""
        closing = len(self.polygon.sums) - 2
        return self.bed == 0 and side.corner == self.polygon.rays[0] == closing

    def drawing(self, caption: str) -> Drawing:
        """The polygon as far as the end of the stretch, in kN."""
        polygon = self.polygon
        corners = polygon.corners[: self._corners.stop + 1]
        sides = [x for x in polygon.sides if x.corner < self._corners.stop]
        sides = [side for side in sides if not self.is_last_ray(side)]
        layers: list[Layer] = [
            Area("fan", corners),
            Segments("ray", self._rays),
            Segments("load line", self._loads),
            Marks("small division", self._loads.reshape(-1, 2)),
            *(Arrows(self._role(side), polygon.arrow(side)[None]) for side in sides),
        ]
        lens, enlarged = self._lens(corners, sides)
        for side in sides:
            if side not in enlarged:
                layers += self._label(side, polygon.arrow(side), corners.mean(axis=0))
        if polygon.body.cuts:
            layers += [Marks("small pole", _POLE[None]), *self._numbers(corners)]
        layers += self._own_marks(corners)
        points = np.vstack([corners, _POLE + self.path.state.noise])
        if lens is not None:
            layers += self._detail(lens, enlarged)
            points = np.vstack([points, lens.centre - lens.radius, lens.centre + lens.radius])
        return Drawing(tuple(layers), box_around(points), "kN", caption)

    @lazy
    def _load_lines(self) -> Floats:
        """The load of each of the body's courses, as a segment."""
        polygon = self.polygon
        return segments(polygon.corners[polygon.loads], polygon.corners[polygon.loads + 1])

    @lazy
    def _loads(self) -> Floats:
        """Those of them that are drawn so far."""
        return self._load_lines[self.bed or 0 :]

    @lazy
    def _has_ray(self) -> Flags:
        """True for each cut whose ray is drawn so far."""
        body = self.polygon.body
        return np.asarray(self.path.has_ray(body) & (np.arange(body.cuts) >= (self.bed or 0)))

    @lazy
    def _rays(self) -> Floats:
        return segments(_POLE, self.polygon.corners[self.polygon.rays[self._has_ray]])

    def _role(self, side: Side) -> str:
        if side.handover.giver is None:
            return "load"
        return "iron" if _is_inner(side) else "handed"

    def _label(self, side: Side, arrow: Floats, inside: Floats) -> list[Layer]:
        """A side's letter or name and its size, facing away from a point."""
        if _is_inner(side):
            return []
        handover = side.handover
        middle = arrow.mean(axis=0)
        square = right_of(unit(arrow[1] - arrow[0]))
        outwards = as_point(-square if square @ (inside - middle) > 0 else square)
        size = figure(handover.size, "kN")
        if letter := self.path.letters.get(handover):
            text = f"{letter} {size}" if side in self.sides else letter
            return [Label("letter", text, as_point(middle), outwards)]
        role = "small reaction" if handover.giver else "small load"
        text = f"{' '.join(handover.name.split())[:20]} {size}".strip()
        return [Label(role, text, as_point(middle), outwards)]

    def _numbers(self, corners: Floats) -> list[Layer]:
        polygon = self.polygon
        ends = polygon.corners[polygon.rays]
        width, height = np.ptp(corners, axis=0)
        rays_spread = polygon.body.spans or width > BROAD * height
        numbers = numbered_fan(_POLE, ends, self._load_lines, rays=rays_spread)
        marked = [cut for cut in (self.above, self.bed) if cut is not None]
        if marked and len(self.courses) == 1:
            numbers = without_numbers(numbers, loads=self.courses)
        undrawn = np.flatnonzero(~self._has_ray).tolist()
        return without_numbers(numbers, range(self.bed or 0), [*undrawn, *marked])

    @lazy
    def _outwards(self) -> Floats:
        """The level direction from the pole towards the load line."""
        middle = float(self._load_lines[..., 0].mean())
        return np.array([math.copysign(1.0, middle + self.path.state.noise), 0.0])

    def _own_marks(self, corners: Floats) -> list[Layer]:
        """The stretch's loads with their sum, and a pier's rays above and below them."""
        lines = self._load_lines[self.courses]
        middle = lines[len(lines) // 2].mean(axis=0)
        text = f"{self.loads}\n{kilonewtons(self.load)}"
        layers: list[Layer] = [Label("load", text, as_point(middle), as_point(self._outwards))]
        if self.bed is None:
            return layers
        ray = self.ray(self.bed)
        layers += [
            Segments("lit", lines),
            Arrows("fine handed", segments(_POLE, ray[None])),
            mark(f"ray {self.bed + 1}: {kilonewtons(ray)}", ray, (0.0, -1.0)),
        ]
        for side in filter(self.is_last_ray, self.sides):
            if letter := self.path.letters.get(side.handover):
                layers.append(Label("letter", letter, as_point(0.8 * ray), (-1.0, 0.0)))
        if self.above is not None:
            ray = self.ray(self.above)
            text = f"ray {self.above + 1}: {kilonewtons(ray)}"
            layers += [
                Arrows("fine handed", segments(_POLE, ray[None])),
                Label("thrust", text, as_point(ray), as_point(-self._outwards)),
            ]
        return layers

    def _lens(self, corners: Floats, drawn: list[Side]) -> tuple[Lens | None, tuple[Side, ...]]:
        """A lens on the last thrust that has come in, if that is too small to read; its sides."""
        height = float(np.ptp(corners[:, 1]))
        details = details_of(self.polygon, len(self.polygon.sides), height)
        entries = [sides for sides in entries_of(self.polygon) if sides[-1] in drawn]
        details = [detail for detail in details if [*detail.sides] in entries[-1:]]
        radius = LENS_RADIUS * height
        if not details or (power := details[-1].power(1.0, radius)) == 1:
            return None, ()
        detail = details[-1]
        reach = float((corners @ self._outwards).max()) + LENS_GAP * height + radius
        low, high = corners[:, 1].min() + radius, corners[:, 1].max() - radius
        centre = self._outwards * reach + (0.0, np.clip(detail.centre[1], low, high))
        return Lens(detail.centre, power, centre, radius), detail.sides

    def _detail(self, lens: Lens, sides: tuple[Side, ...]) -> list[Layer]:
        layers: list[Layer] = [
            *lens.layers(),
            Segments("ray", lens.lines(self._rays)),
            Segments("load line", lens.lines(self._loads)),
            Marks("small division", lens.points(self._loads.reshape(-1, 2))),
        ]
        for side in sides:
            arrow = lens.enlarged(self.polygon.arrow(side))
            layers.append(Arrows(self._role(side), arrow[None]))
            layers += self._label(side, arrow, lens.centre - self._outwards * lens.radius)
        return layers


def _is_inner(side: Side) -> bool:
    giver, receiver = side.handover.giver, side.handover.receiver
    return giver is not None and receiver is not None and giver.body is receiver.body


def stretches_of(path: LoadPath, polygon: Polygon) -> list[Stretch]:
    """A pier's stretches, each down to the bed under a thrust or to the foot; or else one."""
    body = polygon.body
    if body.spans or not body.cuts:
        return [Stretch(path, polygon)]
    is_crossed = np.isfinite(body.line_of_thrust(path.state)).all(axis=1)
    usable = (path.has_ray(body) & is_crossed)[:-1]
    beds = {0}
    for sides in entries_of(polygon):
        under = np.flatnonzero(usable & (polygon.rays[:-1] > sides[-1].corner))
        beds.add(int(under.max(initial=0)))
    downwards = sorted(beds, reverse=True)
    each = zip([None, *downwards], downwards, strict=False)
    return [Stretch(path, polygon, above, bed) for above, bed in each]
