"""Films of a load that grows from nothing until the model falls: live load, wind, or a tilt."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from statics.analysis.collapse.growth import Growth
from statics.analysis.collapse.pose import Pose
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.units import factor, figure, round_step
from statics.masonry.equilibrium import NO_FORCES
from statics.masonry.walls import least_strained
from statics.model.study import STUDIES
from statics.results.collapse import CollapseAssessment, how_much, in_figures, note_on
from statics.views.diagrams.chart import Chart
from statics.views.diagrams.flow import flow_through
from statics.views.studies.film import (
    OVERRUN,
    Commentary,
    Film,
    Scene,
    Work,
    at_collapse,
    falling,
    is_heavy,
    only_words,
    portion,
)

# The ways that run to the left of the slider's middle, and to its right.
SIDES = {
    "live": {"live": 1},
    "wind": {"wind_from_right": -1, "wind_from_left": 1},
    "tilt": {"tilt_left": -1, "tilt_right": 1},
}
MISSING = {
    "live": "There is no live load. Add a load and set its case to “live”, or try the moving load.",
    "wind": "There is no wind. Add a roof, or choose Add → Wind.",
}
AXES = {
    "live": "times the live load",
    "wind": "times the wind, from the left",
    "tilt": "tilt to the right, °",
}
# Where nothing brings it down, the slider ends at this factor or this many degrees.
ENDLESS_FACTOR = 10.0
ENDLESS_TILT = 60.0


@dataclass(frozen=True)
class _Side:
    """One way in which the load grows, which fills the slider on one side of zero."""

    way: str
    sign: int
    growth: Growth
    commentary: Commentary

    @property
    def tilts(self) -> bool:
        return self.way.startswith("tilt")

    def amount(self, load: float) -> float:
        """The place on the slider of a load factor. A tilt is in degrees there."""
        return math.degrees(math.atan(load)) if self.tilts else load

    def load(self, amount: float) -> float:
        """The load factor at a place on the slider. That of a tilt is its tangent, in g."""
        return math.tan(math.radians(amount)) if self.tilts else amount

    def scene(self, amount: float) -> Scene:
        """The scene at that amount, with nothing solved yet."""
        load = self.load(amount)

        def label() -> str:
            brief = _brief_label(amount, self.tilts)
            return f"{brief}, {figure(load, 'g')}" if self.tilts else brief

        return Scene(
            self.sign * amount + 0.0,  # adding zero turns −0 into 0
            label,
            self.commentary,
            Pose.at_rest(self.growth.analysis.assembly),
            self.growth.held,
            NO_FORCES if self.tilts else self.growth.growing.times(load),
            tilt=self.sign * math.radians(amount) if self.tilts else 0.0,
        )

    def standing(self, amount: float) -> Scene:
        """The scene at an amount short of collapse, with its safest line."""
        load = self.load(amount)
        limits = self.growth.analysis.under(self.growth.at(load))
        safety_factor = limits.safety_factor
        state = least_strained(limits) or limits.best
        flow_through(state)  # it is slow to trace, and so is made here and kept
        scene = self.scene(amount)

        def line() -> str:
            at = f"At {how_much(self.way, load)}" if load else "Under its dead load"
            return f"{at}, the geometric safety factor is {factor(safety_factor)}."

        return replace(
            scene,
            commentary=replace(self.commentary, stands=limits.stands, line=line),
            state=state,
            plotted=(scene.amount, safety_factor),
        )

    def scenes(self) -> Work[list[Scene]]:
        """The scenes from no load outwards, through the collapse and the fall."""
        growth = self.growth
        found = growth.collapse
        kinematics = growth.kinematics
        endless = ENDLESS_TILT if self.tilts else ENDLESS_FACTOR
        limit = endless if found is None else max(self.amount(found.factor), 1e-9)
        step = round_step(limit / (5 if is_heavy(growth.analysis) else 45))
        scenes = []
        for amount in np.arange(0.0, max(limit - step / 5, step / 2), step).round(12):
            scenes.append(self.standing(float(amount)))
            yield 0.85 * amount / limit
        if found is None or kinematics is None:
            return scenes
        state = at_collapse(growth.analysis, found)
        scene = self.scene(limit)
        safety_factor = 1 / max(float(np.nanmax(state.reach, initial=0.0)), 1e-6)

        def how() -> str:
            return note_on(self.way, growth)[-1]

        last = replace(
            scene,
            commentary=replace(self.commentary, stands=None, line=how),
            state=state,
            hinges=kinematics.hinges(scene.pose),
            sliding=np.flatnonzero(kinematics.sliding),
            plotted=(scene.amount, safety_factor),
            climax=True,
        )
        reach = self.sign * OVERRUN * max(limit, 1e-6)
        fall = yield from portion(falling(last, kinematics, reach, how), 0.85, 1.0)
        return [*scenes, last, *fall]


def overload(analysis: MasonryAnalysis, kind: str) -> Work[Film]:
    """The film of one of the kinds of growing load in `SIDES`."""
    collapse = CollapseAssessment(analysis)
    caption = STUDIES[kind]
    growths = {}
    for way in SIDES[kind]:
        if (growth := collapse.growth(way)) is not None:
            growths[way] = growth
        yield 0.1
    if not growths:
        return only_words(analysis, caption, lambda: MISSING[kind])
    for way, growth in growths.items():
        if growth.factor is None:
            why = functools.partial(_reason, way, {way: growth})
            return only_words(analysis, caption, why, stands=False)
    by_amount: dict[float, Scene] = {}
    for number, (way, growth) in enumerate(growths.items()):
        commentary = Commentary(caption, None, functools.partial(_reason, way, growths))
        side = _Side(way, SIDES[kind][way], growth, commentary)
        stretch = 0.1 + 0.9 * np.array([number, number + 1]) / len(growths)
        found = yield from portion(side.scenes(), *stretch)
        by_amount |= {scene.amount: scene for scene in found}
    amounts = sorted(by_amount)
    scenes = [by_amount[amount] for amount in amounts]
    # It opens on the earlier collapse, or on the right-hand one if the two are alike.
    ends = [i for i, scene in enumerate(scenes) if scene.climax][::-1]
    home = min(ends, key=lambda i: round(abs(amounts[i]), 5), default=len(scenes) - 1)
    points = np.array(list(dict.fromkeys(scene.plotted for scene in scenes)))
    marks = [
        (scene.plotted, functools.partial(_brief_label, abs(scene.amount), kind == "tilt"))
        for scene in scenes
        if scene.climax and scene.plotted
    ]
    chart = Chart("Safety factor", AXES[kind], points, marks)
    return Film(analysis, caption, scenes, home, chart, start=amounts.index(0.0))


def _brief_label(amount: float, tilts: bool) -> str:
    return figure(amount, "°") if tilts else f"× {figure(amount)}"


def _reason(way: str, growths: Mapping[str, Growth]) -> str:
    """What brings it down this way, and in brief what does so the other way."""
    others = (_other_way(other, growth) for other, growth in growths.items() if other != way)
    return " ".join([note_on(way, growths[way])[0], *others])


def _other_way(way: str, growth: Growth) -> str:
    assert growth.factor is not None
    if math.isinf(growth.factor):
        return "The other way, nothing brings it down."
    return f"The other way: {in_figures(way, growth.factor)}."
