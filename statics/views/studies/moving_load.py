"""A load that moves along an arch, and what it must weigh at each place to bring it down."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from statics.analysis.collapse.growth import dead_loads
from statics.analysis.collapse.mechanism import Kinematics
from statics.analysis.collapse.pose import Pose
from statics.analysis.collapse.programme import JointProgramme
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Point, as_point, pair
from statics.base.handles import Grid, Handle, tidy
from statics.base.units import figure, metres
from statics.changes.rings import rings_of
from statics.loads.fill import Fill, fill_surface
from statics.loads.load import action_of
from statics.loads.point import PointLoad
from statics.masonry.assembly import Member
from statics.masonry.equilibrium import Forces
from statics.mechanics.combinations import Combination
from statics.model.study import STUDIES, Study
from statics.parts.stonework import Back
from statics.results.collapse import CANNOT_STAND, COUNTS_ON_FILL, how_it_moves
from statics.views.diagrams.chart import Chart, ChartMark
from statics.views.studies.film import Commentary, Film, Scene, Work, at_collapse, only_words

CAPTION = STUDIES["moving"]
# The load is tried at so many even steps along the arch, as well as at every joint.
PLACES = 100


def back_of(member: Member) -> Back:
    """The surface that the load moves on. A cross vault or a dome lends the tops of its cuts."""
    if member.work.back is not None:
        return member.work.back
    points = member.work.cuts[:, 1]
    rises = np.flatnonzero(np.diff(points[:, 0]) > 1e-9)
    return Back(points[np.append(rises, rises[-1] + 1)], rises)


def places_on(back: Back) -> list[tuple[float, tuple[int, ...]]]:
    """Each x at which to try the load, with the stones that it may be on there.

    Within one stone the collapse load is least at an end, so every joint is tried from both sides.
    """
    x = back.points[:, 0]
    changes = np.flatnonzero(np.diff(back.stone)) + 1
    at_joints = {x[i]: (back.stone[i - 1], back.stone[i]) for i in changes}
    even = np.linspace(x[0], x[-1], PLACES + 1)
    from_joint = np.abs(even[:, None] - x[changes]).min(axis=1, initial=np.inf)
    clear = from_joint > np.ptp(x) / PLACES / 3
    clear[[0, -1]] = True
    under = back.stone[(np.searchsorted(x, even, side="right") - 1).clip(0, len(back.stone) - 1)]
    between = {at: (stone,) for at, stone in zip(even[clear], under[clear], strict=True)}
    places = between | at_joints
    return [(float(at), tuple(map(int, places[at]))) for at in sorted(places)]


def moving_load(analysis: MasonryAnalysis, study: Study) -> Work[Film]:
    """The film of a point load that crosses the chosen arch, or else the first."""
    arches = [member for member in analysis.assembly.members if member.part.spans]
    if not arches:
        words = "There is no arch to load. On single stones, use a point load and Live load."
        return only_words(analysis, CAPTION, lambda: words)
    if not all(analysis.limits(held).stands for held in dead_loads(analysis)):
        return only_words(analysis, CAPTION, lambda: f"{CANNOT_STAND}.", stands=False)
    member = next((each for each in arches if each.part.name == study.part), arches[0])
    member = _outermost(member, arches)
    back = back_of(member)
    rest = Pose.at_rest(analysis.assembly)
    programmes = {
        held: JointProgramme(analysis.assembly, analysis.friction, analysis.forces(held))
        for held in dead_loads(analysis)
    }
    places = places_on(back)
    scenes: list[Scene] = []
    for x, stones in places:
        at = pair(np.array([x]), np.array([back.height(x)]))
        down = np.array([(0.0, -1.0)])
        unit_loads = [Forces(np.array([member.stones.start + stone]), at, down) for stone in stones]
        if (on_fill := _on_fill(analysis, member, x)) is not None:
            unit_loads = [on_fill]
        scenes.append(_scene_at(analysis, rest, programmes, x, unit_loads))
        yield len(scenes) / len(places)
    return _film(analysis, study, member, scenes)


def _outermost(member: Member, arches: Sequence[Member]) -> Member:
    """The outermost of the rings on an arch, or else that arch."""
    rings = rings_of([each.part for each in arches])
    index = arches.index(member)
    while index in rings:
        index = rings[index]
    return arches[index]


def _on_fill(analysis: MasonryAnalysis, member: Member, x: float) -> Forces | None:
    """A unit load on the surface of fill that spreads it; None if there is no such fill at x."""
    for fill in analysis.given.loads:
        if isinstance(fill, Fill) and fill.spread and action_of(fill).lies_on(member.part):
            at = x, fill_surface(fill, member, x)
            if at[1] > back_of(member).height(x):
                return analysis.forces_of(PointLoad(at=at, force=(0.0, -1.0)))
    return None


def _scene_at(
    analysis: MasonryAnalysis,
    rest: Pose,
    programmes: Mapping[Combination, JointProgramme],
    x: float,
    unit_loads: Sequence[Forces],
) -> Scene:
    """The collapse under the least load at x, among the dead loads and the stones it may be on."""
    tried = [
        (programme.collapse(load), held, load)
        for held, programme in programmes.items()
        for load in unit_loads
    ]
    found, held, load = min(tried, key=lambda each: each[0].factor if each[0] else math.inf)
    safe = Commentary(CAPTION, True, line=lambda: f"At x = {metres(x)}, no load can bring it down.")
    scene = Scene(x, lambda: metres(x), safe, rest, held, load.times(0.0), plotted=(x, math.inf))
    if found is None:
        return scene
    kinematics = Kinematics(rest, found.motion, found.friction)
    weight = found.factor

    def line() -> str:
        falls = f"At x = {metres(x)} it falls under {figure(weight, 'kN')}."
        return f"{falls} {how_it_moves(kinematics)}"

    return replace(
        scene,
        commentary=Commentary(CAPTION, None, line=line),
        growing=load.times(weight),
        state=at_collapse(analysis, found),
        hinges=kinematics.hinges(rest),
        sliding=np.flatnonzero(kinematics.sliding),
        plotted=(x, weight),
    )


def _film(analysis: MasonryAnalysis, study: Study, member: Member, scenes: list[Scene]) -> Film:
    """The film of these scenes, which opens at the worst place for the load."""
    points = np.array([scene.plotted for scene in scenes])
    worst = int(np.argmax(points[:, 1] <= points[:, 1].min() * (1 + 1e-6)))
    x, least = as_point(points[worst])
    name = member.part.name

    def reason() -> str:
        if not math.isfinite(least):
            return f"No load on “{name}” can bring it down, however great."
        load = figure(least, "kN")
        found = f"The worst place on “{name}” is x = {metres(x)}, where it takes {load}."
        return f"{found} {COUNTS_ON_FILL}" if analysis.has_helping_fill else found

    scenes = [
        replace(scene, commentary=replace(scene.commentary, reason=reason), climax=number == worst)
        for number, scene in enumerate(scenes)
    ]

    def handles(scene: Scene) -> list[Handle[Study]]:
        def move(to: Point, _: Grid) -> Study:
            nearest = np.abs(points[:, 0] - to[0]).argmin()
            return replace(study, at=tidy(points[nearest, 0]))

        at = as_point(scene.growing.at[0])
        return [Handle("load", "Moving load", at, scene.caption, move, (1.0, 0.0), "load")]

    marks: list[ChartMark] = []
    if math.isfinite(least):
        marks.append(((x, least), lambda: f"worst: {figure(least, 'kN')}"))
    chart = Chart("Collapse load", "x of the load", points, marks, ("m", "kN"))
    return Film(analysis, CAPTION, scenes, worst, chart, handles)
