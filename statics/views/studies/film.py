"""What a study finds."""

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
class Scene:
    # Where it lies on the slider, and what is written beside that.
    amount: float
    caption: str
    words: Words
    pose: Pose
    # The loads that are held, and the one that the study is about.
    held: Combination
    growing: Forces = NO_FORCES
    state: State | None = None
    hinges: Floats | None = None
    sliding: Ints | None = None
    tilt: float = 0.0  # radians, to the right
    plotted: Point | None = None
    # Whether a film that is playing should dwell on it.
    climax: bool = False

    @property
    def roofed(self) -> bool:
        return bool(factor_on(self.held, ROOF))


@dataclass(frozen=True, eq=False)
class Film:
    loading: MasonryAnalysis
    caption: str
    scenes: Sequence[Scene]  # by their amounts
    # The scene that it opens on.
    home: int = 0
    chart: Chart = NO_CHART
    handles: Callable[[Scene], Sequence[Handle[Study]]] = lambda _: ()
    # The scene in which nothing has happened yet. A film may run both ways from it.
    start: int = 0

    @lazy
    def _amounts(self) -> Floats:
        return np.array([scene.amount for scene in self.scenes])

    def index(self, amount: float | None) -> int:
        return self.home if amount is None else int(np.abs(self._amounts - amount).argmin())

    def run_from(self, index: int) -> range:
        """The scenes that playing shows: on from this one, or from the start if it is the end."""
        way, end = (-1, 0) if index < self.start else (1, len(self.scenes) - 1)
        return range(self.start if index == end else index, end + way, way)


def only_words(loading: MasonryAnalysis, caption: str, words: Words) -> Film:
    """For a study that has nothing to show but the masonry and a sentence."""
    scene = Scene(0.0, "", words, Pose.at_rest(loading.assembly), loading.combinations[0])
    return Film(loading, caption, [scene])


def portion(work: Work[Found], start: float, end: float) -> Work[Found]:
    """Work that is only that stretch of a larger one."""
    try:
        while True:
            yield start + (end - start) * next(work)
    except StopIteration as done:
        found: Found = done.value
        return found


def is_heavy(loading: MasonryAnalysis) -> bool:
    assembly = loading.assembly
    return 3 * (len(assembly.ends) - len(assembly.weight)) > MANY_UNKNOWNS


def at_collapse(loading: MasonryAnalysis, found: Solution) -> State:
    """The state at collapse. In parts that stay still, it is the tie-break's and not just any."""
    if is_heavy(loading) or len(loading.assembly.members) == 1:
        return found.state
    state = loading.under(found.load).best
    return state if state.holds else found.state


def falling(last: Scene, moving: Kinematics, reach: float, line: str) -> Work[list[Scene]]:
    """The scenes after a collapse. `reach` is how far along the slider they go."""
    poses = yield from moving.fall()
    words = replace(last.words, stands=False, line=line, line_holds=False)
    return [
        replace(
            last,
            amount=last.amount + reach * number / len(poses),
            caption="falling",
            words=words,
            pose=pose,
            state=None,
            hinges=moving.hinges(pose),
            sliding=np.flatnonzero(moving.sliding),
            climax=False,
        )
        for number, pose in enumerate(poses, start=1)
    ]
