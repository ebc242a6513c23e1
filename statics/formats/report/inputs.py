"""The chapters on what the user gave: the parts as dimensioned drawings, and the loads."""

from collections.abc import Iterator, Sequence

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base import units
from statics.base.drawing import Label
from statics.base.units import bare, counted, figure, shown
from statics.formats.report.dimensioned import drawn_parts, part_drawing, whole_drawing
from statics.formats.report.values import in_a_line, single_values
from statics.masonry.places import listed
from statics.mechanics.weather import weather_summary
from statics.model.load_cases import cases_of
from statics.model.model import resolved_parts
from statics.results.assessment import Assessment
from statics.views.page_blocks import (
    INPUTS,
    Block,
    Card,
    Figure,
    Heading,
    Table,
)

# A part so many times as high as it is wide gets a card of this height, in pixels.
TALL = 1.8
TALL_CARD = 280


def inputs(assessment: Assessment, names: Sequence[Label]) -> Iterator[Block]:
    """The whole and each of its parts. `names` are the labels for the drawing of the whole."""
    model = assessment.model
    yield Heading(INPUTS)
    friction = "none is given, so no joint slides" if model.friction is None else model.friction
    yield (
        f"x runs to the right and y upwards. Friction: {friction}. "
        "Lists of coordinates are in the appendix."
    )
    if assessment.parts:
        gap = units.small_length(assessment.assembly.gaps.open)
        yield f"Faces of two parts make a joint if they are within {gap} of each other."
    if len(model.parts) > 1:
        yield Figure([whole_drawing(resolved_parts(model), names)], 0.4)
    drawn = drawn_parts(model)
    if undrawn := len(model.parts) - sum(1 + len(images) for _, images in drawn):
        yield f"The {counted(undrawn, 'single block')} are given in the appendix alone."
    for part, images in drawn:
        yield Heading(part.name, 2)
        rows = [("Kind", part.kind), *single_values(part)]
        if images:
            rows.append(("Mirrored as", listed(f"“{name}”" for name in images)))
        drawing = part_drawing(part)
        left, bottom, right, top = drawing.box
        is_tall = top - bottom > TALL * (right - left)
        yield Card(drawing, rows, TALL_CARD if is_tall else Card.height)


def loads(assessment: Assessment) -> Iterator[Block]:
    model = assessment.model
    weather = cases_of(model).weather
    yield Heading("Loads")
    rows = [
        (load.name or f"Load {number}", load.noun.lower(), in_a_line(load))
        for number, load in enumerate(model.loads, start=1)
    ]
    if weather is not None:
        rows.append(("", "weather", f"{weather_summary(weather)}; {in_a_line(weather)}"))
    if rows:
        yield Table(("Name", "Kind", "Values"), rows, 3)
    elif not assessment.parts:
        yield "There are none but those that the frames' own values give."
    if not assessment.parts:
        return
    analysis = assessment.masonry_analysis
    yield f"The masonry weighs {figure(assessment.weight, 'kN', 5)}, which is in the case “dead”."
    totals = [(case, *_resultant(analysis, case)) for case in analysis.cases]
    force = shown("kN")
    yield Table(("Case", f"To the right, {force}", f"Upwards, {force}"), totals)


def _resultant(analysis: MasonryAnalysis, case: str) -> Iterator[str]:
    """The total force of a load case, to the right and upwards, as text."""
    return (bare(round(x, 6), "kN", 4) for x in analysis.of_case(case, True).force.sum(axis=0))
