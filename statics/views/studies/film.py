"""What a study finds: a film, whose scenes a slider runs through.

A film holds figures and no text with a unit in it. Its words are made when they are shown, so the
same film serves in every system of units.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from statics.analysis.collapse.mechanism import Kinematics
from statics.analysis.collapse.pose import Pose
from statics.analysis.collapse.programme import Solution
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Floats, Ints, Point
from statics.base.handles import Handle
from statics.base.lazy import lazy
from statics.base.wording import Wording
from statics.masonry.equilibrium import NO_FORCES, Forces
from statics.masonry.state import State
from statics.mechanics.combinations import ROOF, Combination, factor_on
from statics.model.study import Study
from statics.views.diagrams.chart import NO_CHART, Chart
from statics.views.diagrams.sheet import Words

Found = TypeVar("Found")
# Work that yields the share of it that is done.
Work = Generator[float, None, Found]
# The slider's fall runs on past the collapse by this share of the way there.
OVERRUN = 0.3
# With more unknowns than this, each safest line takes long enough to ration them.
MANY_UNKNOWNS = 90


@dataclass(frozen=True, eq=False)
class Commentary:
    """What is said of one scene. A wording solves nothing: it only writes out known figures."""

    # The name of the study.
    title: str
    # None when there is no verdict, as at the very point of collapse.
    stands: bool | None
    # What the whole study found.
    reason: Wording = str
    # What is happening in this scene.
    line: Wording = str
    line_holds: bool = True


@dataclass(frozen=True, eq=False)
class Scene:
    """The masonry at one place on the slider."""

    # Where it lies on the slider, and what is written beside that.
    amount: float
    label: Wording
    commentary: Commentary
    pose: Pose
    # The loads that are held, and the one that the study is about.
    held: Combination
    growing: Forces = NO_FORCES
    state: State | None = None
    hinges: Floats | None = None
    sliding: Ints | None = None
    tilt: float = 0.0  # radians, to the right
    # Its point on the chart, in the engine's units.
    plotted: Point | None = None
    # Whether a film that is playing should dwell on it.
    climax: bool = False

    @property
    def caption(self) -> str:
        """The label, in the units that are now in use."""
        return self.label()

    @property
    def words(self) -> Words:
        """The commentary, in the units that are now in use."""
        said = self.commentary
        headline = f"{said.title}."
        return Words(
            said.stands, headline, said.reason(), line=said.line(), line_holds=said.line_holds
        )

    @property
    def roofed(self) -> bool:
        return bool(factor_on(self.held, ROOF))


@dataclass(frozen=True, eq=False)
class Film:
    """The scenes of one study, with its chart and the handles that steer it."""

    masonry_analysis: MasonryAnalysis
    caption: str
    scenes: Sequence[Scene]  # in order of their amounts
    # The scene that it opens on.
    home: int = 0
    chart: Chart = NO_CHART
    handles: Callable[[Scene], Sequence[Handle[Study]]] = lambda _: ()
    # The scene in which nothing has happened yet. A film may run both ways from it.
    start: int = 0

    @lazy
    def _amounts(self) -> Floats:
        return np.array([scene.amount for scene in self.scenes])

    @lazy
    def held(self) -> list[Combination]:
        """The combinations that its scenes start from. Each scene takes the worst for itself."""
        return list(dict.fromkeys(scene.held for scene in self.scenes))

    def index(self, amount: float | None) -> int:
        """The number of the scene nearest to that amount, or of the home scene for None."""
        return self.home if amount is None else int(np.abs(self._amounts - amount).argmin())

    def run_from(self, index: int) -> range:
        """The scenes that playing shows: on from this one, or from the start if it is the end."""
        way, end = (-1, 0) if index < self.start else (1, len(self.scenes) - 1)
        return range(self.start if index == end else index, end + way, way)


def only_words(
    analysis: MasonryAnalysis, caption: str, reason: Wording, stands: bool | None = None
) -> Film:
    """The film of a study that has nothing to show but the masonry and a sentence."""
    commentary = Commentary(caption, stands, reason)
    scene = Scene(0.0, str, commentary, Pose.at_rest(analysis.assembly), analysis.combinations[0])
    return Film(analysis, caption, [scene])


def portion(work: Work[Found], start: float, end: float) -> Work[Found]:
    """Do some work as part of a larger one, reporting its progress from `start` to `end`."""
    try:
        while True:
            yield start + (end - start) * next(work)
    except StopIteration as done:
        found: Found = done.value
        return found


def is_heavy(analysis: MasonryAnalysis) -> bool:
    """Whether the model is so large that a film of it should solve few safest lines."""
    assembly = analysis.assembly
    unknowns = 3 * (len(assembly.ends) - len(assembly.weight))
    return unknowns > MANY_UNKNOWNS


def at_collapse(analysis: MasonryAnalysis, found: Solution) -> State:
    """The state at collapse.

    The collapse leaves the line undecided in parts that stay still. Where there is time, it is
    solved again under the collapse load, so that those parts show their safest line.
    """
    if is_heavy(analysis) or len(analysis.assembly.members) == 1:
        return found.state
    state = analysis.under(found.load).best
    return state if state.holds else found.state


def falling(last: Scene, kinematics: Kinematics, reach: float, line: Wording) -> Work[list[Scene]]:
    """The scenes after a collapse. `reach` is how far along the slider they go."""
    poses = yield from kinematics.fall()
    commentary = replace(last.commentary, stands=False, line=line, line_holds=False)
    return [
        replace(
            last,
            amount=last.amount + reach * number / len(poses),
            label=lambda: "falling",
            commentary=commentary,
            pose=pose,
            state=None,
            hinges=kinematics.hinges(pose),
            sliding=np.flatnonzero(kinematics.sliding),
            climax=False,
        )
        for number, pose in enumerate(poses, start=1)
    ]
