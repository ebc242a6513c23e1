"""Films of a support that gives way: it spreads or sinks, or turns so that its buttress leans."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from statics.analysis.collapse.pose import Pose
from statics.analysis.collapse.programme import JointProgramme, Solution
from statics.analysis.collapse.settlement import Path, first_cracks, followed
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Floats, Ints, Point, as_point, distance_to, length
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.units import counted, figure, metres
from statics.base.wording import Wording
from statics.masonry.assembly import Assembly, Member
from statics.masonry.state import State
from statics.masonry.walls import footholds, in_walls
from statics.model.study import STUDIES, Study
from statics.parts.roles import stones_of
from statics.results.collapse import CANNOT_STAND, SLIDING
from statics.solvers.highs import NoOptimum
from statics.views.diagrams.chart import Chart, ChartMark
from statics.views.studies.film import (
    OVERRUN,
    Commentary,
    Film,
    Scene,
    Work,
    falling,
    only_words,
    portion,
)

MOST_LEAN = 30.0  # degrees
# A wall of more stones than this is not followed to its fall, and its ground leans only so far.
MOST_FOLLOWED = 60
CRACKING_LEAN = 2.0
# A joint has cracked once it is open by this share of the model.
CRACK = 1e-6
_WAYS = (
    "right",
    "up and right",
    "up",
    "up and left",
    "left",
    "down and left",
    "down",
    "down and right",
)


@dataclass(frozen=True, eq=False)
class _Support:
    """The joints with the ground that move together as one support."""

    assembly: Assembly
    joints: Ints

    @lazy
    def middle(self) -> Floats:
        ends = self.assembly.ends[self.joints].reshape(-1, 2)
        return np.asarray((ends.min(axis=0) + ends.max(axis=0)) / 2)

    @property
    def member(self) -> Member:
        return self.assembly.member_of(self.assembly.sides[self.joints[0], 0])

    @property
    def top(self) -> Floats:
        return np.array([self.middle[0], self.member.work.box[1, 1]])


@dataclass(frozen=True, eq=False)
class _Movement:
    """The support that moves, among all the supports, and the way that it goes."""

    masonry_analysis: MasonryAnalysis
    study: Study
    supports: list[_Support]

    @property
    def leans(self) -> bool:
        return self.study.of == "lean"

    @property
    def only_cracks(self) -> bool:
        return int(in_walls(self.masonry_analysis.assembly).sum()) > MOST_FOLLOWED

    @lazy
    def support(self) -> _Support:
        """The support nearest to the study's point, or else the last."""
        if (near := self.study.support) is None:
            return self.supports[-1]
        return min(self.supports, key=lambda each: math.dist(each.middle, near))

    @lazy
    def direction(self) -> float:
        """Degrees anticlockwise from the right. By default it goes the way that it is pushed."""
        if self.study.direction is not None:
            return self.study.direction
        state = self.masonry_analysis.limits(self.masonry_analysis.combinations[0]).best
        push = state.force[self.support.joints, 0].sum()
        return 180.0 if push < -state.noise else 0.0

    @property
    def way(self) -> Floats:
        """The direction, as a unit vector."""
        angle = math.radians(self.direction)
        return np.array([math.cos(angle), math.sin(angle)])

    @lazy
    def arch(self) -> Member | None:
        """The arch whose thrust is plotted: the one asked for, or else the nearest."""
        spans = [member for member in self.masonry_analysis.assembly.members if member.part.spans]
        return min(
            spans,
            key=lambda each: (
                each.part.name != self.study.part,
                distance_to(each.work.cuts, self.support.top).min(),
            ),
            default=None,
        )

    @property
    def span(self) -> float:
        if self.arch is None:
            return self.masonry_analysis.assembly.extent
        return float(np.ptp(stones_of(self.arch.part).load_range()))

    def move(self, pose: Pose, amount: float) -> Pose:
        """The pose with the support moved by `amount`: degrees if it leans, and else metres."""
        if self.leans:
            angle = -math.copysign(math.radians(amount), self.way[0])
            return pose.on_ground(np.zeros(2), angle, self.support.middle)
        return pose.on_ground(amount * self.way, 0.0, self.support.middle)

    def label(self, amount: float) -> str:
        return figure(amount, "°") if self.leans else metres(amount)

    def how_far(self, amount: float) -> str:
        if self.leans or self.arch is None:
            return self.label(amount)
        return f"{metres(amount)}, {figure(100 * amount / self.span)} % of the span"

    def reason(self, path: Path) -> str:
        """How the movement ends: in a jam, in a fall, or with the masonry still standing."""
        name = f"“{self.support.member.part.name}”"
        amount = path.amounts[-1]
        if self.leans:
            gone = f"{name} leans {self.how_far(amount)}"
        else:
            way = _WAYS[round(self.direction / 45) % 8]
            gone = f"the support of {name} has gone {way} by {self.how_far(amount)}"
        if path.end is NoOptimum.UNBOUNDED:
            when = f" once {gone}" if amount else ""
            return f"The stones jam{when}: they cannot follow without sliding or crushing."
        if path.end is None and self.only_cracks:
            return "These are the wall's first cracks, enlarged. It is not followed to its fall."
        if path.end is None:
            return f"It still stands when {gone}."
        return f"It falls when {gone}." if amount else "The least movement brings it down."

    def measured(self, state: State) -> float:
        """The arch's thrust; or with no arch, how far the line is from the support's middle."""
        if self.arch is not None:
            return state.thrust(self.arch)
        joints = self.support.joints
        shares = state.normal[joints] / max(state.normal[joints].sum(), state.noise)
        centre_of_pressure = shares @ np.nan_to_num(state.point[joints])
        return float(length(centre_of_pressure - self.support.middle))

    def line(self, amount: float, measured: float, hinges: int, slides: bool) -> str:
        """What is said of one scene."""
        if self.only_cracks:
            return f"They are drawn as wide as {self.label(amount)} would make them."
        if self.arch is not None:
            finding = f"the thrust of “{self.arch.part.name}” is {figure(measured, 'kN')}"
        else:
            finding = f"the line meets the ground {metres(measured)} from the middle"
        hinging = counted(hinges, "hinge") if hinges else "no hinges"
        said = f"At {self.how_far(amount)}, {finding}, with {hinging}."
        return f"{said} {SLIDING}" if slides else said

    def scene(self, amount: float, found: Solution, reason: Wording) -> Scene:
        state = found.state
        crack = CRACK * self.masonry_analysis.assembly.extent
        first, second, slip = found.pose.openings.T
        pressed = state.normal > state.noise
        hinged = (np.abs(second - first) > crack) & pressed
        sliding = np.flatnonzero((np.abs(slip) > crack) & pressed)
        measured = self.measured(state)
        line = functools.partial(self.line, amount, measured, int(hinged.sum()), len(sliding) > 0)
        return Scene(
            amount,
            lambda: self.label(amount),
            Commentary(STUDIES[self.study.of], None if self.only_cracks else True, reason, line),
            found.pose,
            self.masonry_analysis.combinations[0],
            state=state,
            hinges=state.point[hinged],
            sliding=sliding,
            plotted=(amount, measured),
        )

    def handles(self, scene: Scene) -> list[Handle[Study]]:
        return [self._handle(number, each, scene) for number, each in enumerate(self.supports)]

    def _handle(self, number: int, support: _Support, scene: Scene) -> Handle[Study]:
        chosen = support is self.support
        rest = support.top if self.leans else support.middle
        at = scene.pose.carry(rest, -2) if chosen else rest
        height = float(support.top[1] - support.middle[1])

        def move(to: Point, grid: Grid) -> Study:
            across, up = to - rest
            if self.leans:
                direction = 180.0 if across < 0 else 0.0
                amount = math.degrees(math.atan2(abs(across), height))
            else:
                angle = math.degrees(math.atan2(up, across))
                direction = round(angle / 45) % 8 * 45.0
                # It keeps to its track until pulled well off it: each is worked out anew.
                off = math.radians(angle - self.direction)
                astray = math.hypot(across, up) * abs(math.sin(off)) > 1.5 * grid.reach
                if chosen and math.cos(off) > 0 and not (astray and math.cos(off) < 0.88):
                    direction = self.direction
                amount = math.hypot(across, up) * math.cos(math.radians(angle - direction))
            if chosen and direction == self.direction:
                return replace(self.study, at=tidy(round(amount, 6)))
            x, y = support.middle.round(4).tolist()
            return replace(
                self.study, support=(x, y), direction=direction, at=tidy(round(amount, 6))
            )

        value = scene.caption if chosen else "drag it"
        title = "Lean" if self.leans else "Support"
        return Handle(f"support {number}", title, as_point(at), value, move)


def giving_way(analysis: MasonryAnalysis, study: Study) -> Work[Film]:
    """The film of a support that moves further and further, until the masonry falls or jams."""
    assembly = analysis.assembly
    held = analysis.combinations[0]
    caption = STUDIES[study.of]
    if not analysis.limits(held).stands:
        why = CANNOT_STAND if len(analysis.cases) == 1 else f"It does not stand in “{held.name}”"
        return only_words(analysis, caption, lambda: f"{why}.", stands=False)
    supports = [_Support(assembly, joints) for joints in footholds(assembly)]
    if study.of == "lean":
        supports = [each for each in supports if not each.member.part.spans]
    if not supports:
        return only_words(analysis, caption, lambda: "No pier stands on the ground.")
    movement = _Movement(analysis, study, supports)
    programme = JointProgramme(assembly, analysis.friction, analysis.forces(held))
    start = Pose.at_rest(assembly, movement.support.joints)
    if movement.only_cracks:
        most = CRACKING_LEAN if movement.leans else assembly.extent / 50
        path = first_cracks(programme, start, movement.move, most)
    else:
        most = MOST_LEAN if movement.leans else movement.span / 2
        path = yield from portion(followed(programme, start, movement.move, most), 0.0, 0.9)
    reason = functools.partial(movement.reason, path)
    if not path.solutions:
        return replace(only_words(analysis, caption, reason), handles=movement.handles)
    scenes = [
        movement.scene(*each, reason) for each in zip(path.amounts, path.solutions, strict=True)
    ]
    halfway = (len(scenes) - 1) // 2
    if movement.only_cracks:
        # The forces belong to the stones at rest.
        scenes[1:] = [replace(x, state=None, hinges=None, sliding=None) for x in scenes[1:]]
        return Film(analysis, caption, scenes, halfway, handles=movement.handles)
    points = np.array([scene.plotted for scene in scenes])
    marks: list[ChartMark] = []
    if path.end is NoOptimum.INFEASIBLE:
        on_the_brink = replace(scenes[-1].commentary, stands=None)
        scenes[-1] = replace(scenes[-1], commentary=on_the_brink, climax=True)
        marks.append((as_point(points[-1]), lambda: "falls"))
    if path.fall is not None:
        reach = OVERRUN * max(path.amounts[-1], 1e-6)
        fall = falling(scenes[-1], path.fall, reach, lambda: "No line fits any more.")
        scenes += yield from portion(fall, 0.9, 1.0)
    title, y_unit = ("Thrust", "kN") if movement.arch else ("Line from the middle", "m")
    x_title, x_unit = ("lean", "°") if movement.leans else ("movement of the support", "m")
    chart = Chart(title, x_title, points, marks, (x_unit, y_unit))
    return Film(analysis, caption, scenes, halfway, chart, movement.handles)
