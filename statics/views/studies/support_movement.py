"""Films of a support that gives way: it spreads or sinks, or turns so that its buttress leans."""

import math
from dataclasses import dataclass, replace

import numpy as np

from statics.analysis.collapse.pose import Pose
from statics.analysis.collapse.programme import JointProgramme, Solution
from statics.analysis.collapse.settlement import Path, followed, footholds
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Floats, Ints, Point, as_point, distance_to, length
from statics.base.handles import Grid, Handle, tidy
from statics.base.lazy import lazy
from statics.base.units import figure, metres
from statics.masonry.assembly import Assembly, Member
from statics.model.study import STUDIES, Study
from statics.parts.roles import stones_of
from statics.results.collapse import CANNOT_STAND, SLIDING
from statics.solvers.highs import NoOptimum
from statics.views.diagrams.chart import Chart
from statics.views.diagrams.sheet import Words
from statics.views.studies.film import OVERRUN, Film, Scene, Work, falling, only_words, portion

MOST_LEAN = 30.0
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
class _Giving:
    """One support, and the way it goes."""

    loading: MasonryAnalysis
    study: Study
    supports: list[_Support]

    @property
    def leans(self) -> bool:
        return self.study.of == "lean"

    @lazy
    def support(self) -> _Support:
        if (near := self.study.support) is None:
            return self.supports[-1]
        return min(self.supports, key=lambda each: math.dist(each.middle, near))

    @lazy
    def direction(self) -> float:
        """Unless it is given, the way that the masonry pushes it."""
        if self.study.direction is not None:
            return self.study.direction
        state = self.loading.limits(self.loading.combinations[0]).best
        return 180.0 if state.force[self.support.joints, 0].sum() < -state.noise else 0.0

    @property
    def way(self) -> Floats:
        return np.array(
            [math.cos(math.radians(self.direction)), math.sin(math.radians(self.direction))]
        )

    @lazy
    def arch(self) -> Member | None:
        """The one whose thrust is plotted: the one asked for, or else the nearest."""
        spans = [member for member in self.loading.assembly.members if member.part.spans]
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
        return (
            float(np.ptp(stones_of(self.arch.part).load_range()))
            if self.arch
            else self.loading.assembly.extent
        )

    def move(self, pose: Pose, amount: float) -> Pose:
        if self.leans:
            angle = -math.copysign(math.radians(amount), self.way[0])
            return pose.on_ground(np.zeros(2), angle, self.support.middle)
        return pose.on_ground(amount * self.way, 0.0, self.support.middle)

    def how_far(self, amount: float) -> str:
        if self.leans:
            return figure(amount, "°")
        return metres(amount) + f", {figure(100 * amount / self.span)} % of the span" * bool(
            self.arch
        )

    def reason(self, path: Path) -> str:
        way = _WAYS[round(self.direction / 45) % 8]
        name, far = f"“{self.support.member.part.name}”", self.how_far(path.amounts[-1])
        gone = (
            f"{name} leans {far}"
            if self.leans
            else f"the support of {name} has gone {way} by {far}"
        )
        if path.end is NoOptimum.UNBOUNDED:
            when = f" once {gone}" * bool(path.amounts[-1])
            return f"The stones jam{when}: they cannot follow without sliding or crushing."
        if path.end is None:
            return f"It still stands when {gone}."
        return (
            f"It falls when {gone}." if path.amounts[-1] else "The least movement brings it down."
        )

    def scene(self, amount: float, found: Solution, reason: str) -> Scene:
        pose, state, crack = found.pose, found.state, CRACK * self.loading.assembly.extent
        first, second, slip = pose.openings.T
        hinged = (np.abs(second - first) > crack) & (state.normal > state.noise)
        sliding = np.flatnonzero((np.abs(slip) > crack) & (state.normal > state.noise))
        if self.arch is not None:
            value = state.thrust(self.arch)
            line = f"the thrust of “{self.arch.part.name}” is {figure(value, 'kN')}"
        else:
            joints = self.support.joints
            pressing = state.normal[joints] / max(state.normal[joints].sum(), state.noise)
            value = float(
                length(pressing @ np.nan_to_num(state.point[joints]) - self.support.middle)
            )
            line = f"the line meets the ground {metres(value)} from the middle"
        count = int(hinged.sum())
        line = f"At {self.how_far(amount)}, {line}, with {count or 'no'} hinge{'s' * (count != 1)}."
        return Scene(
            amount,
            figure(amount, "°") if self.leans else metres(amount),
            Words(
                True,
                f"{STUDIES[self.study.of]}.",
                reason,
                line=line + f" {SLIDING}" * bool(len(sliding)),
            ),
            pose,
            self.loading.combinations[0],
            state=state,
            hinges=state.point[hinged],
            sliding=sliding,
            plotted=(amount, value),
        )

    def handles(self, scene: Scene) -> list[Handle[Study]]:
        return [self._handle(number, each, scene) for number, each in enumerate(self.supports)]

    def _handle(self, number: int, support: _Support, scene: Scene) -> Handle[Study]:
        chosen, rest = support is self.support, support.top if self.leans else support.middle
        at = scene.pose.carry(rest, -2) if chosen else rest
        height = float(support.top[1] - support.middle[1])

        def move(to: Point, grid: Grid) -> Study:
            across, up = to - rest
            if self.leans:
                direction = 180.0 * (across < 0)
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
        return Handle(
            f"support {number}", "Lean" if self.leans else "Support", as_point(at), value, move
        )


def giving_way(loading: MasonryAnalysis, study: Study) -> Work[Film]:
    assembly, held, caption = loading.assembly, loading.combinations[0], STUDIES[study.of]
    if not loading.limits(held).stands:
        why = CANNOT_STAND if len(loading.cases) == 1 else f"It does not stand in “{held.name}”"
        return only_words(loading, caption, Words(False, f"{caption}.", f"{why}."))
    supports = [_Support(assembly, joints) for joints in footholds(assembly)]
    supports = [each for each in supports if study.of != "lean" or not each.member.part.spans]
    if not supports:
        return only_words(
            loading, caption, Words(None, f"{caption}.", "No pier stands on the ground.")
        )
    giving = _Giving(loading, study, supports)
    programme = JointProgramme(assembly, loading.friction, loading.forces(held))
    start = Pose.at_rest(assembly, giving.support.joints)
    most = MOST_LEAN if giving.leans else giving.span / 2
    path = yield from portion(followed(programme, start, giving.move, most), 0.0, 0.9)
    reason = giving.reason(path)
    if not path.solutions:
        film = only_words(loading, caption, Words(None, f"{caption}.", reason))
        return replace(film, handles=giving.handles)
    scenes = [
        giving.scene(*each, reason) for each in zip(path.amounts, path.solutions, strict=True)
    ]
    points, last, marks = np.array([scene.plotted for scene in scenes]), len(scenes) - 1, []
    if path.end is NoOptimum.INFEASIBLE:
        scenes[-1] = replace(scenes[-1], words=replace(scenes[-1].words, stands=None), climax=True)
        marks = [(as_point(points[-1]), "falls")]
    if path.fall is not None:
        reach, line = OVERRUN * max(path.amounts[-1], 1e-6), "No line fits any more."
        scenes += yield from portion(falling(scenes[-1], path.fall, reach, line), 0.9, 1.0)
    title, up = ("Thrust", "kN") if giving.arch else ("Line from the middle", "m")
    across, along = ("lean", "°") if giving.leans else ("movement of the support", "m")
    chart = Chart(title, across, points, marks, (along, up))
    return Film(loading, caption, scenes, last // 2, chart, giving.handles)
