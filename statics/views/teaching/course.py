"""All the steps for whatever model is open."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.base.drawing import Arrows, Drawing, Label, Marks, Polyline, box_around
from statics.base.geometry import as_point, length, segments
from statics.base.units import figure
from statics.masonry.state import State
from statics.model.construction import Construction
from statics.model.model import Model
from statics.views.diagrams.figures import whole_polygon
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.teaching.arch import ArchSteps
from statics.views.teaching.buttress import buttress_steps
from statics.views.teaching.step import Step
from statics.views.teaching.truss import frame_steps


def _weighing(state: State) -> Iterator[Step]:
    """The first two steps for masonry that has no arch in it."""
    assembly = state.assembly
    line = whole_polygon(state).load_line
    weight = assembly.weight
    total = figure(float(length(line[-1] - line[0])), "kN")
    reach = np.sqrt(weight / weight.max())[:, None] * (0.0, -0.04 * assembly.extent)
    arrows = [Arrows("spread", segments(assembly.centroid, assembly.centroid + reach))]
    empty = Drawing((), box_around(np.vstack([line, line[0] + state.noise])), "kN", "Force diagram")
    yield Step(
        "Weigh the stones",
        f"The masonry weighs {figure(float(weight.sum()), 'kN')}, and the weight of each stone "
        "acts at its centroid.",
        arrows,
        empty,
    )
    label = Label("load", f"loads {total}", as_point(line[0]), (0.0, 1.0))
    yield Step(
        "Lay off the load line",
        f"Set the weights and any other loads end to end, to a scale of forces: they make {total}.",
        arrows,
        replace(empty, layers=(Polyline("load line", line), Marks("division", line), label)),
    )


def _steps(sheet: Sheet, name: str | None) -> Iterator[Step]:
    """The steps for the part with that name, or else for the first arch or the heaviest part."""
    frames = {each.part.name: each for each in sheet.frameworks}
    if name in frames or not isinstance(sheet, Plate):
        if framework := frames.get(name or "", sheet.framework):
            yield from frame_steps(framework)
    elif (state := sheet.state) is not None and not sheet.limits.equilibrium.loose.any():
        members = sheet.assembly.members
        arches = sorted((x for x in members if x.part.spans), key=lambda x: x.part.name != name)
        if arches:
            first = arches[0]
            yield from ArchSteps(sheet.model, state, first)
        else:
            first = max(members, key=lambda x: sheet.assembly.weight[x.stones].sum())
            yield from _weighing(state)
        yield from buttress_steps(state, first, sheet.limits.equilibrium.gravity)


@functools.lru_cache(maxsize=2)
def steps_of(sheet: Sheet) -> list[Step]:
    """The steps of a sheet's construction. The last is always the finished drawing."""
    construction = sheet.model.construction
    words = sheet.words
    said = f"{words.headline} {words.reason}"
    if words.stands and sheet.assessment is not None:
        said = sheet.assessment.verdict  # with its doubts
    last = Step("Judge it", said)
    return [*_steps(sheet, construction.part if construction else None), last]


def step_of(sheet: Sheet) -> Step | None:
    """The step that is shown, or None if no construction is."""
    if sheet.model.construction is None or sheet.model.study is not None:
        return None
    steps = steps_of(sheet)
    return steps[min(sheet.model.construction.step, len(steps)) - 1]


def with_step(sheet: Sheet, number: int | None) -> Model:
    """The model at that step of its construction, or with none for None.

    A new construction is of the part in focus, and keeps to that part.
    """
    model = sheet.model
    if number is None:
        return replace(model, construction=None)
    focus = sheet.framework.part.name if sheet.framework else sheet.focus
    begun = model.construction or Construction(step=1, part=focus)
    return replace(model, construction=replace(begun, step=number), study=None)
