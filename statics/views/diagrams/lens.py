"""An enlarged detail of a thin polygon: of a pier's, where a thrust comes in."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import Area, Label, Layer, Segments
from statics.base.geometry import Flags, Floats, length
from statics.views.load_path.path import is_thrust
from statics.views.load_path.polygons import Polygon, Side

# The enlargements to choose from.
POWERS = 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500
# A detail takes in this much more than its thrusts.
MARGIN = 1.3
# A thrust that reaches over this share of the longest polygon can be read without a detail.
LEGIBLE = 0.3
# A fan that is narrower than this share of its height gets a detail too.
THIN_FAN = 0.09
_TURN = np.linspace(0.0, 2 * math.pi, 96, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


@dataclass(frozen=True, eq=False)
class Detail:
    """A circle of a polygon, in kN, round one thrust or several that come in together."""

    sides: tuple[Side, ...]
    centre: Floats
    radius: float

    def power(self, scale: float, pixels: float) -> int:
        """The most times that it can be enlarged from `scale`, to fit a radius of `pixels`."""
        return max((each for each in POWERS if each * scale * self.radius <= pixels), default=1)


def entries_of(polygon: Polygon) -> list[list[Side]]:
    """The thrusts that come in on a pier, in groups of those that are on one course or the next."""
    groups: list[list[Side]] = []
    for side in polygon.sides:
        at_foot = side.seat.cut == 0 or side.handover.receiver is None
        if at_foot or not is_thrust(side.handover):
            continue
        if groups and groups[-1][-1].seat.course - side.seat.course <= 1:
            groups[-1].append(side)
        else:
            groups.append([side])
    return groups


def details_of(polygon: Polygon, most: int, longest: float) -> list[Detail]:
    """The details of a pier's greatest thrusts, from the top down. An arch has none.

    `longest` is the size of the longest polygon that is drawn to the same scale.
    """
    if polygon.body.spans or not polygon.body.cuts:
        return []
    details = []
    for sides in entries_of(polygon):
        corners = polygon.corners[sides[0].corner : sides[-1].corner + 2].tolist()
        centre = [(min(axis) + max(axis)) / 2 for axis in zip(*corners, strict=True)]
        radius = max(math.dist(corner, centre) for corner in corners)
        if 2 * radius < LEGIBLE * longest:
            details.append(Detail(tuple(sides), np.array(centre), MARGIN * radius))
    greatest = sorted(details, key=lambda x: -max(abs(side.handover.wrench[0]) for side in x.sides))
    return [each for each in details if each in greatest[:most]]


def _within_circle(lines: Floats, radius: float) -> tuple[Floats, Flags]:
    """The piece of each segment that lies within a circle about the origin, and whether it has one.

    Points are taken as complex numbers, which takes fewer steps.
    """
    ends = lines.view(complex).reshape(-1, 2)
    start = ends[:, :1]
    run = ends[:, 1:] - start
    squared = np.maximum(np.abs(run), 1e-9 * radius) ** 2
    nearest = -(start * run.conj()).real / squared
    half = np.sqrt(np.maximum(nearest**2 - (np.abs(start) ** 2 - radius**2) / squared, 0.0))
    first = np.maximum(nearest - half, 0.0)
    last = np.minimum(nearest + half, 1.0)
    pieces = start + np.concatenate([first, last], axis=1) * run
    return pieces.view(float).reshape(-1, 2, 2), (first < last)[:, 0]


@dataclass(frozen=True, eq=False)
class Lens:
    """A circle of a drawing, shown again so many times larger at another place."""

    origin: Floats
    power: int
    # The circle that it is shown in.
    centre: Floats
    radius: float

    def enlarged(self, points: Floats) -> Floats:
        return (points - self.origin) * self.power + self.centre

    def lines(self, lines: Floats) -> Floats:
        """What is seen of these segments."""
        return self.each_of([lines])[0]

    def each_of(self, groups: Sequence[Floats]) -> list[Floats]:
        """What is seen of each of several groups of segments."""
        lines = np.ascontiguousarray((np.concatenate(groups) - self.origin) * self.power)
        pieces, is_seen = _within_circle(lines, self.radius)
        pieces += self.centre
        bounds = itertools.pairwise(itertools.accumulate(map(len, groups), initial=0))
        return [pieces[first:end][is_seen[first:end]] for first, end in bounds]

    def points(self, points: Floats) -> Floats:
        """What is seen of these points."""
        shown = self.enlarged(points)
        return shown[length(shown - self.centre) < 0.95 * self.radius]

    def layers(self) -> list[Layer]:
        """Its two circles, the line between them, and its power."""
        small = self.radius / self.power
        origin, centre = complex(*self.origin.tolist()), complex(*self.centre.tolist())
        way = (centre - origin) / max(abs(centre - origin), 1e-300)
        stem = np.array([origin + way * small, centre - way * self.radius]).view(float)
        under = centre.real, centre.imag - self.radius
        return [
            Area("lens", self.centre + self.radius * _CIRCLE),
            Area("lens mark", self.origin + small * _CIRCLE[::3]),
            Segments("lens mark", stem.reshape(1, 2, 2)),
            Label("small note", f"× {self.power}", under, (0.0, -1.0)),
        ]


def lens_on_pole(pole: Floats, load_line: Floats) -> Lens | None:
    """A lens on the middle of a fan that is too thin to read, as a dome's on its drum is."""
    low, high = load_line.min(axis=0), load_line.max(axis=0)
    width = float(high[0] - pole[0])
    height = float(high[1] - low[1])
    if not 0 < width < THIN_FAN * height:
        return None
    radius = 0.2 * height
    power = max(each for each in POWERS if each == 2 or 1.9 * width * each <= radius)
    origin = pole + np.array([width / 2, 0.0])
    centre = origin + np.array([1.25 * radius + radius / power, 0.0])
    return Lens(origin, power, centre, radius)
