"""Puts the report's chapters in order."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from statics.base.errors import ModelError
from statics.formats import joint_table
from statics.formats.assumptions import FRAMES, MASONRY, RESPONSIBILITY, program
from statics.formats.report.alternatives import alternatives
from statics.formats.report.appendix import appendix
from statics.formats.report.checks import checks, governing_joints
from statics.formats.report.collapse import collapse
from statics.formats.report.equilibrium import combinations
from statics.formats.report.first_page import findings, first_page, names_on
from statics.formats.report.inputs import inputs, loads
from statics.formats.report.plates import figures, frame_sheet, overview, plate_in, with_notes
from statics.formats.report.webs import webs
from statics.model.model import Model
from statics.results.assessment import Assessment
from statics.views.diagrams.sheet import Sheet
from statics.views.page_blocks import (
    Block,
    Figure,
    Heading,
    Table,
    Traced,
)

# However faint the user keeps the picture while tracing, the report shows it this strongly.
LEAST_OPACITY = 0.6


def title_of(model: Model) -> str:
    return model.title or "Calculation report"


def _traced(sheet: Sheet) -> Iterator[Block]:
    underlay = sheet.model.underlay
    if underlay is None:
        return
    yield Heading("The traced picture")
    section = replace(with_notes(sheet), caption=f"Section over “{Path(underlay.file).name}”")
    yield Traced(section, replace(underlay, opacity=max(underlay.opacity, LEAST_OPACITY)))


def _cracks(assessment: Assessment) -> Iterator[Block]:
    if assessment.cracks is None:
        return
    yield Heading("Observed cracks")
    yield assessment.cracks.note
    calm = assessment.masonry_analysis.calm.name
    yield Figure([plate_in(assessment, calm, cracked=True, small=True).section()], 0.35)


def _frames(assessment: Assessment) -> Iterator[Block]:
    for name, frame in assessment.frames.items():
        sheet = frame_sheet(assessment, name)
        found = frame.findings
        yield Heading(f"Forces in “{name}”")
        yield sheet.words.line
        yield from figures(sheet, 0.42)
        if found.rows:
            yield "Tension is positive."
            measures = [unit for _, unit in found.columns]
            rows = [list(map(joint_table.cell_text, row, measures)) for row in found.rows]
            yield Table(joint_table.headings(found.columns), rows)


def report(assessment: Assessment) -> Iterator[Block]:
    """The blocks of the calculation report, in the units in use.

    Raises:
        ModelError: if the model has neither masonry nor frames.
        SolverError: if the solver fails on anything that the verdict rests on.
    """
    model = assessment.model
    if not (assessment.parts or assessment.frames):
        raise ModelError("The sheet is empty, so there is nothing to report.")
    whole = overview(assessment)
    plate = plate_in(assessment, assessment.combination) if assessment.parts else None
    yield first_page(assessment, whole, title_of(model))
    yield from _traced(whole)
    if plate:
        yield from _cracks(assessment)
        yield from collapse(assessment)
    if len(model.alternatives) > 1:
        yield from alternatives(model)
    yield from findings(assessment)
    if plate:
        yield Heading("Forces in the masonry")
        yield from figures(plate, 0.42)
    yield from webs(assessment)
    yield from _frames(assessment)
    yield from inputs(assessment, names_on(whole))
    yield from loads(assessment)
    yield from combinations(assessment)
    if plate:
        yield from governing_joints(assessment, plate)
    yield from checks(assessment)
    yield Heading("Assumptions and their limits")
    if plate:
        yield from MASONRY
    if assessment.frames:
        yield FRAMES
    yield RESPONSIBILITY
    yield f"Worked out by {program()}."
    yield from appendix(assessment)
