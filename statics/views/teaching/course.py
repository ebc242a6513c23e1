"""All the steps for whatever model is open."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.base.drawing import Arrows, Drawing, Layer
from statics.base.geometry import segments
from statics.base.units import figure
from statics.masonry.state import State
from statics.model.construction import Construction
from statics.model.model import Model
from statics.views.diagrams.numbering import numbered_member
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.teaching.step import Step
from statics.views.teaching.truss import found_bars, frame_steps
from statics.views.teaching.way_down import WayDown


def _weighing(state: State) -> Step:
    """The first step for masonry that has no arch in it."""
    assembly = state.assembly
    weight = assembly.weight
    reach = np.sqrt(weight / weight.max())[:, None] * (0.0, -0.04 * assembly.extent)
    layers: list[Layer] = [Arrows("spread", segments(assembly.centroid, assembly.centroid + reach))]
    for member in assembly.members:
        if len(member.work.cuts):
            layers += numbered_member(assembly, member)[:1]
    return Step(
        "Weigh the stones",
        f"The masonry weighs {figure(float(weight.sum()), 'kN')}, and the weight of each stone "
        "acts at its centroid.",
        layers,
        Drawing((), (-1.0, -1.0, 1.0, 1.0), "", "Force diagram"),
    )


def _steps(sheet: Sheet, name: str | None) -> Iterator[Step]:
    """The steps of the frame or arch with that name, or else of the first arch, and of the rest."""
    frames = {each.part.name: each for each in sheet.frameworks}
    path = sheet.path if isinstance(sheet, Plate) else None
    framework = frames.get(name or "", None if isinstance(sheet, Plate) else sheet.framework)
    if framework is not None:
        yield from frame_steps(framework)
    if not isinstance(sheet, Plate) or path is None:
        return
    if framework is not None:
        yield from WayDown(sheet, path, None, found_bars(framework))
        return
    arches = [member for member in sheet.assembly.members if member.part.spans]
    arch = min(arches, key=lambda member: member.part.name != name, default=None)
    if arch is None:
        yield _weighing(path.state)
    yield from WayDown(sheet, path, arch)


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


def unfinished_step(sheet: Sheet) -> Step | None:
    """The step that is shown, unless it is the last. Until then the verdict is held back."""
    step = step_of(sheet)
    return step if step is not None and step.forces is not None else None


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
