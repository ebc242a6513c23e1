"""A load that moves along an arch, and what it must weigh at each place to bring it down."""

import math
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
from statics.masonry.assembly import Member
from statics.masonry.equilibrium import Forces
from statics.model.study import STUDIES, Study
from statics.parts.stonework import Back
from statics.results.collapse import CANNOT_STAND, how_it_moves
from statics.views.diagrams.chart import Chart
from statics.views.diagrams.sheet import Words
from statics.views.studies.film import Film, Scene, Work, at_collapse, only_words

CAPTION = STUDIES["moving"]
PLACES = 100


def back_of(member: Member) -> Back:
    """A cross vault or a dome has no back to lay loads on, but the tops of its cuts serve."""
    if member.work.back is not None:
        return member.work.back
    points = member.work.cuts[:, 1]
    rises = np.flatnonzero(np.diff(points[:, 0]) > 1e-9)
    return Back(points[np.append(rises, rises[-1] + 1)], rises)


def places_on(back: Back) -> list[tuple[float, tuple[int, ...]]]:
    """Abscissae, each with the stones that the load may be on.

    Within one stone the collapse load is least at an end, so every joint is tried from both sides.
    """
    x = back.points[:, 0]
    changes = np.flatnonzero(np.diff(back.stone)) + 1
    places = {x[i]: (back.stone[i - 1], back.stone[i]) for i in changes}
    even = np.linspace(x[0], x[-1], PLACES + 1)
    clear = np.abs(even[:, None] - x[changes]).min(axis=1, initial=np.inf) > np.ptp(x) / PLACES / 3
    clear[[0, -1]] = True
    under = back.stone[(np.searchsorted(x, even, side="right") - 1).clip(0, len(back.stone) - 1)]
    found = {**{a: (stone,) for a, stone in zip(even[clear], under[clear], strict=True)}, **places}
    return [(float(at), tuple(map(int, found[at]))) for at in sorted(found)]


def moving_load(loading: MasonryAnalysis, study: Study) -> Work[Film]:
    spans = [member for member in loading.assembly.members if member.part.spans]
    if not spans:
        return only_words(loading, CAPTION, Words(None, f"{CAPTION}.", "There is no arch to load."))
    if not all(loading.limits(held).stands for held in dead_loads(loading)):
        return only_words(loading, CAPTION, Words(False, f"{CAPTION}.", f"{CANNOT_STAND}."))
    member = next((each for each in spans if each.part.name == study.part), spans[0])
    back, rest, scenes = back_of(member), Pose.at_rest(loading.assembly), list[Scene]()
    programmes = {
        held: JointProgramme(loading.assembly, loading.friction, loading.forces(held))
        for held in dead_loads(loading)
    }
    places = places_on(back)
    for x, stones in places:
        at = pair(np.array([x]), np.array([back.height(x)]))
        units = [
            Forces(np.array([member.stones.start + s]), at, np.array([(0.0, -1.0)])) for s in stones
        ]
        tried = [
            (each.collapse(unit), held, unit) for held, each in programmes.items() for unit in units
        ]
        found, held, unit = min(tried, key=lambda each: each[0].factor if each[0] else math.inf)
        where = f"At x = {metres(x)}"
        words = Words(True, f"{CAPTION}.", "", line=f"{where}, no load can bring it down.")
        scene = Scene(x, metres(x), words, rest, held, unit.times(0.0), plotted=(x, math.inf))
        if found is not None:
            moving = Kinematics(rest, found.motion, found.friction)
            line = f"{where} it falls under {figure(found.factor, 'kN')}. {how_it_moves(moving)}"
            scene = replace(
                scene,
                words=replace(words, stands=None, line=line),
                growing=unit.times(found.factor),
                state=at_collapse(loading, found),
                hinges=moving.hinges(rest),
                sliding=np.flatnonzero(moving.sliding),
                plotted=(x, found.factor),
            )
        scenes.append(scene)
        yield len(scenes) / len(places)
    return _film(loading, study, member, scenes)


def _film(loading: MasonryAnalysis, study: Study, member: Member, scenes: list[Scene]) -> Film:
    points = np.array([scene.plotted for scene in scenes])
    worst = int(np.argmax(points[:, 1] <= points[:, 1].min() * (1 + 1e-6)))
    (x, least), name = as_point(points[worst]), member.part.name
    reason = f"No load on “{name}” can bring it down, however great."
    if math.isfinite(least):
        reason = (
            f"The worst place on “{name}” is x = {metres(x)}, where it takes {figure(least, 'kN')}."
        )
    scenes = [
        replace(scene, words=replace(scene.words, reason=reason), climax=number == worst)
        for number, scene in enumerate(scenes)
    ]

    def handles(scene: Scene) -> list[Handle[Study]]:
        def move(to: Point, _: Grid) -> Study:
            return replace(study, at=tidy(points[np.abs(points[:, 0] - to[0]).argmin(), 0]))

        at = as_point(scene.growing.at[0])
        return [Handle("load", "Moving load", at, scene.caption, move, (1.0, 0.0), "load")]

    marks = [((x, least), f"worst: {figure(least, 'kN')}")] * math.isfinite(least)
    chart = Chart("Collapse load", "x of the load", points, marks, ("m", "kN"))
    return Film(loading, CAPTION, scenes, worst, chart, handles)
