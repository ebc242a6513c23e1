"""The steps of a construction, as the headings, sentences and figures of a handout."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from statics.base.drawing import Drawing, Label, Layer, Room
from statics.base.errors import ModelError
from statics.views.diagrams.part_names import name_label
from statics.views.diagrams.sheet import NO_DETAILS, Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.page_blocks import Block, Figure, Heading, title_block_of
from statics.views.teaching.course import steps_of, with_step
from statics.views.teaching.showing import annotated, at_step
from statics.views.teaching.step import Step

# With more parts than this, the names of all would hide what a step draws.
MOST_NAMES = 10


def _section(sheet: Sheet, step: Step) -> Drawing:
    """A step's section with its parts named; or if they are many, those that it speaks of."""
    section = annotated(at_step(sheet, step, NO_DETAILS)[0], sheet, exported=True)
    parts = sheet.model.parts
    said = f"{step.title} {step.sentence}"
    spoken = [part.name for part in parts if f"“{part.name}”" in said]
    if len(parts) <= MOST_NAMES or not spoken:
        return section
    texts = {name_label(name, np.zeros(2), (0.0, 0.0)).text for name in spoken}

    def is_kept(layer: Layer) -> bool:
        return not isinstance(layer, Label) or layer.role != "part name" or layer.text in texts

    return replace(section, layers=tuple(filter(is_kept, section.layers)))


def _figures(sheet: Sheet, step: Step) -> Iterator[Figure]:
    """A step's two diagrams: side by side, or if it is crowded one over the other."""
    section = _section(sheet, step)

    def forces(room: Room) -> Drawing:
        return at_step(sheet, step, NO_DETAILS, room)[1]

    if step.crowded:
        yield Figure([section], 0.36)
        yield Figure([forces], 0.52)
    else:
        yield Figure([section, forces], 0.38, 0.58)


def handout(shown: Sheet) -> Iterator[Block]:
    """The blocks of the handout. Its steps have the numbers that they have in the window."""
    if type(shown) is Sheet:
        raise ModelError("The sheet is empty, so there are no steps.")
    model = with_step(shown, 1)
    focus = shown.framework.part.name if shown.framework else shown.focus
    sheet = sheet_of(replace(model, ghost=None), focus).settled()
    if sheet.failure is not None:
        raise sheet.failure
    yield Heading(model.title or "The construction, step by step", 0)
    if not (title_block := title_block_of(model)).is_blank:
        yield title_block
    for number, step in enumerate(steps_of(sheet), start=1):
        if not step.repeats:
            yield Heading(f"{number}. {step.title}", 2)
            yield step.sentence
            yield from _figures(sheet, step)
