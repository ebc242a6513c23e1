"""Hooke's hanging chain: an arch's funicular polygon, mirrored beneath it."""

import functools
import math
from dataclasses import replace

import numpy as np

from statics.base.drawing import Area, Drawing, Label, Layer, Marks, Polyline, Segments, box_around
from statics.base.geometry import Floats, as_point, length, segments, unit
from statics.base.units import figure
from statics.loads.point import PointLoad, bearers
from statics.masonry.assembly import Member
from statics.masonry.state import State
from statics.mechanics.combinations import factor_on_load
from statics.views.diagrams.figures import figures_of
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.teaching.course import unfinished_step

# A string stretches by this share of the arch's size each time that its weight grows e times.
STRETCH = 0.08
# The greatest radius of a weight, as a share of the arch's size.
GREATEST = 0.08
_TURN = np.linspace(0.0, 2 * np.pi, 24, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


class HangingChain:
    """The chain under one arch, with a weight for each of its loads.

    The area of each weight is in proportion to its force. A point load on a stone stretches the
    string of that stone's weight, so that a weight which is pulled down stays down.
    """

    def __init__(self, plate: Plate, state: State, arch: Member) -> None:
        self.plate = plate
        self.arch = arch
        work = arch.work
        figures = figures_of(state, arch)
        self._level = float(work.cuts[[0, -1], 0, 1].min())
        self._size = size = float(np.ptp(work.box, axis=0).max())
        near = length(figures.funicular - work.box.mean(axis=0)) < 2 * size
        self.line = self._mirrored(figures.funicular[near])
        # The course that each weight stands for.
        self.courses = np.flatnonzero(near[1:-1])
        self._links = self._mirrored(figures.funicular[1:-1][self.courses])
        # Mirrored, and then reversed, since the chain pulls where the arch pushes.
        loads = np.diff(figures.load_line, axis=0)[self.courses] * (-1, 1)
        self.forces = length(loads)
        self._usual = float(plate.assembly.weight[arch.stones].sum()) / (len(work.cuts) - 1)
        # For each course that has a plumb point load, that load's place and its size.
        self.added = self._added()

        # Sizes go by the weights without those loads, so that pulling one does not shrink the rest.
        count = max(len(loads), 1)
        radius = min(0.03, 0.3 / count) * size
        plain = (self.forces.sum() - sum(force for _, force in self.added.values())) / count
        radii = radius * np.sqrt(self.forces / max(plain, self._usual, 1e-300))
        self._radii = radii / max(radii.max(initial=0.0) / (GREATEST * size), 1.0)
        strings = 0.05 * size + radius + np.array([*map(self.stretch, self.courses.tolist())])
        self.centres = self._links + unit(loads) * np.maximum(strings, self._radii)[:, None]

    def _mirrored(self, points: Floats) -> Floats:
        return np.asarray(points * (1, -1) + (0.0, 2 * self._level))

    def _added(self) -> dict[int, tuple[int, float]]:
        plate = self.plate
        arch = self.arch
        added = {}
        for number, load in enumerate(plate.model.loads):
            if not isinstance(load, PointLoad) or number in plate.masonry_analysis.frames.taken:
                continue
            is_weight = load.force[0] == 0 and load.force[1] < 0
            if is_weight and factor_on_load(plate.combination, load.case, number):
                stones, _ = bearers(load.at, plate.assembly)
                if len(stones) == 1 and arch.holds(stones).all():
                    course = int(arch.work.course[stones[0] - arch.stones.start])
                    added[course] = number, -load.force[1]
        return added

    def stretch(self, course: int) -> float:
        """How far the point load on a course stretches its string, in m."""
        _, force = self.added.get(course, (None, 0.0))
        return STRETCH * self._size * math.log1p(force / self._usual)

    def load_for(self, stretch: float) -> float:
        """The point load that stretches a string so far, up to a thousand stones' weight."""
        return self._usual * math.expm1(min(stretch / (STRETCH * self._size), math.log(1001)))

    def hung_in(self, section: Drawing) -> Drawing:
        """The section with the chain under its arch."""
        centres = self.centres
        heaviest = int((self.forces.round(6) - 1e-9 * centres[:, 1]).argmax())
        under = centres[heaviest] - (0.0, self._radii[heaviest])
        discs = centres[:, None] + self._radii[:, None, None] * _CIRCLE
        layers: list[Layer] = [
            Area("mirrored", self._mirrored(self.arch.work.outline)),
            Segments("timber", segments(self._links, centres)),
            *(Area("weight", disc) for disc in discs),
            Polyline("chain", self.line),
            Marks("anchor", self.line),
            Label("load", figure(float(self.forces[heaviest]), "kN"), as_point(under), (0.0, -1.0)),
        ]
        # There is room beneath to pull a weight down into.
        beneath = centres - (0.0, self._size / 10)
        box = box_around(np.vstack([np.reshape(section.box, (2, 2)), self.line, beneath]))
        return replace(section, layers=(*section.layers, *layers), box=box)


@functools.lru_cache(maxsize=1)
def chain_of(sheet: Sheet) -> HangingChain | None:
    """The chain that is shown, under the arch in focus or else under the first arch; or None."""
    if not (sheet.model.view.chain and isinstance(sheet, Plate)) or unfinished_step(sheet):
        return None
    arches = [member for member in (sheet.member, *sheet.assembly.members) if member.part.spans]
    if sheet.state is None or not arches:
        return None
    chain = HangingChain(sheet, sheet.state, arches[0])
    return chain if len(chain.line) >= 3 else None
