"""Films of a load that grows from nothing until the model falls: live load, wind, or a tilt."""

import math
from dataclasses import dataclass, replace

import numpy as np

from statics.analysis.collapse.growth import Growth
from statics.analysis.collapse.pose import Pose
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.units import factor, figure, round_step
from statics.masonry.equilibrium import NO_FORCES
from statics.model.study import STUDIES
from statics.results.collapse import CollapseAssessment, how_much, in_figures, note_on
from statics.views.diagrams.chart import Chart
from statics.views.diagrams.sheet import Words
from statics.views.studies.film import (
    OVERRUN,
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
ENDLESS_FACTOR, ENDLESS_TILT = 10.0, 60.0


@dataclass(frozen=True)
class _Side:
    way: str
    sign: int
    growth: Growth
    words: Words

    @property
    def tilts(self) -> bool:
        return self.way.startswith("tilt")

    def amount(self, load: float) -> float:
        return math.degrees(math.atan(load)) if self.tilts else load

    def scene(self, amount: float) -> Scene:
        """With no state yet."""
        load = math.tan(math.radians(amount)) if self.tilts else amount
        caption = (
            f"{figure(amount, '°')}, {figure(load, 'g')}" if self.tilts else f"× {figure(load)}"
        )
        return Scene(
            self.sign * amount + 0.0,
            caption,
            self.words,
            Pose.at_rest(self.growth.analysis.assembly),
            self.growth.held,
            NO_FORCES if self.tilts else self.growth.growing.times(load),
            tilt=self.sign * math.radians(amount) * self.tilts,
        )

    def standing(self, amount: float) -> Scene:
        load = math.tan(math.radians(amount)) if self.tilts else amount
        limits, scene = self.growth.analysis.under(self.growth.at(load)), self.scene(amount)
        at = f"At {how_much(self.way, load)}" if load else "Under its dead load"
        line = f"{at}, the geometric safety factor is {factor(limits.safety_factor)}."
        return replace(
            scene,
            words=replace(self.words, stands=limits.stands, line=line),
            state=limits.best,
            plotted=(scene.amount, limits.safety_factor),
        )

    def scenes(self) -> Work[list[Scene]]:
        """From nothing outwards."""
        growth, found, moving = self.growth, self.growth.collapse, self.growth.kinematics
        endless = ENDLESS_TILT if self.tilts else ENDLESS_FACTOR
        limit = endless if found is None else max(self.amount(found.factor), 1e-9)
        step = round_step(limit / (5 if is_heavy(growth.analysis) else 45))
        scenes = []
        for amount in np.arange(0.0, max(limit - step / 5, step / 2), step).round(12):
            scenes.append(self.standing(float(amount)))
            yield 0.85 * amount / limit
        if found is None or moving is None:
            return scenes
        state, scene = at_collapse(growth.analysis, found), self.scene(limit)
        how = note_on(self.way, growth)[-1]
        last = replace(
            scene,
            words=replace(self.words, stands=None, line=how),
            state=state,
            hinges=moving.hinges(scene.pose),
            sliding=np.flatnonzero(moving.sliding),
            plotted=(scene.amount, 1 / max(float(np.nanmax(state.reach, initial=0.0)), 1e-6)),
            climax=True,
        )
        reach = self.sign * OVERRUN * max(limit, 1e-6)
        return [*scenes, last, *(yield from portion(falling(last, moving, reach, how), 0.85, 1.0))]


def overload(loading: MasonryAnalysis, kind: str) -> Work[Film]:
    collapse, caption = CollapseAssessment(loading), STUDIES[kind]
    found = {}
    for way in SIDES[kind]:
        if (growth := collapse.growth(way)) is not None:
            found[way] = growth
        yield 0.1
    if not found:
        return only_words(loading, caption, Words(None, f"{caption}.", MISSING[kind]))
    for way, growth in found.items():
        if growth.factor is None:
            return only_words(
                loading, caption, Words(False, f"{caption}.", note_on(way, growth)[0])
            )
    scenes: dict[float, Scene] = {}
    for number, (way, growth) in enumerate(found.items()):
        other = (_briefly(each, found[each]) for each in found if each != way)
        words = Words(None, f"{caption}.", " ".join([note_on(way, growth)[0], *other]))
        stretch = 0.1 + 0.9 * np.array([number, number + 1]) / len(found)
        side = yield from portion(_Side(way, SIDES[kind][way], growth, words).scenes(), *stretch)
        scenes |= {scene.amount: scene for scene in side}
    ordered = [scenes[amount] for amount in sorted(scenes)]
    ends = [i for i, scene in enumerate(ordered) if scene.climax][::-1]
    home = min(ends, key=lambda i: round(abs(ordered[i].amount), 5), default=len(ordered) - 1)
    points = np.array(list(dict.fromkeys(scene.plotted for scene in ordered)))
    marks = [
        (scene.plotted, scene.caption.split(",")[0])
        for scene in ordered
        if scene.climax and scene.plotted
    ]
    chart = Chart("Safety factor", AXES[kind], points, marks)
    return Film(loading, caption, ordered, home, chart, start=sorted(scenes).index(0.0))


def _briefly(way: str, growth: Growth) -> str:
    assert growth.factor is not None
    if math.isinf(growth.factor):
        return "The other way, nothing brings it down."
    return f"The other way: {in_figures(way, growth.factor)}."
