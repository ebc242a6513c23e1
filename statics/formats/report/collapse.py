"""The chapter on collapse: at what load the masonry falls, and its mechanism."""

import functools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.analysis.collapse.growth import Growth
from statics.analysis.collapse.pose import Pose
from statics.base.drawing import Drawing
from statics.masonry.equilibrium import NO_FORCES
from statics.model.model import Model
from statics.results.assessment import Assessment
from statics.results.collapse import WAYS, note_on
from statics.results.side_figures import SideFigures
from statics.views.page_blocks import (
    Block,
    Figure,
    Heading,
)
from statics.views.studies.film import Commentary, Film, Scene, at_collapse, falling
from statics.views.studies.overload import SIDES
from statics.views.studies.scene_sheet import Still


def weakest_ways(assessment: Assessment) -> list[tuple[str, Growth]]:
    """For each kind of growing load that the model has, the way in which it falls soonest."""
    found = []
    for ways in SIDES.values():
        growths = [(way, x) for way in ways if (x := assessment.collapse.growth(way))]
        if growths:
            # Rounding keeps noise from choosing between the two sides of a symmetric model.
            found.append(min(growths, key=lambda each: round(each[1].factor or 0.0, 6)))
    return found


def _scene_at_collapse(way: str, growth: Growth) -> Scene:
    assert growth.collapse is not None
    assert growth.kinematics is not None
    load = growth.collapse.factor
    pose = Pose.at_rest(growth.analysis.assembly)
    tilt = SIDES["tilt"].get(way, 0) * math.atan(load)
    return Scene(
        0.0,
        str,
        Commentary("", None),
        pose,
        growth.held,
        NO_FORCES if way in SIDES["tilt"] else growth.growing.times(load),
        state=at_collapse(growth.analysis, growth.collapse),
        hinges=growth.kinematics.hinges(pose),
        sliding=np.flatnonzero(growth.kinematics.sliding),
        tilt=tilt,
    )


def _mechanism(model: Model, way: str, growth: Growth) -> list[Drawing]:
    """The masonry with its line at the point of collapse, and then as it falls."""
    assert growth.kinematics is not None
    first = _scene_at_collapse(way, growth)
    work = falling(first, growth.kinematics, 1.0, str)
    try:
        while True:
            next(work)
    except StopIteration as done:
        fall: list[Scene] = done.value
    film = Film(growth.analysis, "", [first, *fall[-1:]])
    captions = f"At collapse: {WAYS[way]}", "The mechanism"
    return [
        replace(Still(model, film, index).section(), caption=captions[index])
        for index in range(len(film.scenes))
    ]


def collapse(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Mechanism of collapse")
    side = SideFigures()
    ways = side.attempt("load at collapse", lambda: weakest_ways(assessment)) or []
    if any(growth.kinematics for _, growth in ways):
        yield (
            "The dead loads are held, and one other load grows until the masonry falls. "
            "A tilt stands for a push from the side, as in an earthquake."
        )
    if not assessment.stands:
        yield "The model does not stand as it is. No figure here is a margin of safety."
    said = set()
    for way, growth in ways:
        both = next(each for each in SIDES.values() if way in each)
        others = (assessment.collapse.growth(other) for other in both)
        notes = [" ".join(note_on(x, each)) for x, each in zip(both, others, strict=True) if each]
        yield from (note for note in dict.fromkeys(notes) if note not in said)
        said.update(notes)
        if growth.kinematics is None:
            continue
        draw = functools.partial(_mechanism, assessment.model, way, growth)
        if drawings := side.attempt("mechanism", draw):
            yield Figure(drawings, 0.3, 0.5)
    yield from side.warnings
