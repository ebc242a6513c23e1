"""The steps of a construction, as the headings, sentences and figures of a handout."""

from collections.abc import Iterator
from dataclasses import replace

from statics.base.drawing import Drawing, Room
from statics.base.errors import ModelError
from statics.views.diagrams.sheet import NO_DETAILS, Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.page_blocks import Block, Figure, Heading
from statics.views.teaching.course import steps_of, with_step
from statics.views.teaching.showing import at_step, with_names
from statics.views.teaching.step import Step


def _figures(sheet: Sheet, step: Step) -> Iterator[Figure]:
    """A step's two diagrams: side by side, or if it is crowded one over the other."""
    section = with_names(at_step(sheet, step, NO_DETAILS)[0], sheet, exported=True)

    def forces(room: Room) -> Drawing:
        return at_step(sheet, step, NO_DETAILS, room)[1]

    if step.crowded:
        yield Figure([section], 0.36)
        yield Figure([forces], 0.52)
    else:
        yield Figure([section, forces], 0.395, 0.58)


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
    for number, step in enumerate(steps_of(sheet), start=1):
        if not step.repeats:
            yield Heading(f"{number}. {step.title}", 2)
            yield step.sentence
            yield from _figures(sheet, step)
