"""The page that a client reads: the drawing, the verdict, the doubts and what governs."""

import math
from collections.abc import Iterator
from dataclasses import replace

from statics.base.drawing import Label
from statics.base.units import HIGHEST_FACTOR, coordinates, factor
from statics.formats.report.collapse import weakest_ways
from statics.formats.report.plates import with_notes
from statics.masonry.places import place_named
from statics.results.assessment import Assessment
from statics.results.collapse import SLIDING, note_on
from statics.results.schedule import (
    acceptance_of,
    combination_rows,
    row_of,
)
from statics.results.side_figures import NOT_FOUND, SideFigures
from statics.views.diagrams.frames import UNCHECKED
from statics.views.diagrams.sheet import Sheet, Words
from statics.views.page_blocks import (
    FINDINGS,
    Block,
    FirstPage,
    Heading,
    Table,
    title_block_of,
)

# More names than this would hide the drawing.
MOST_NAMES = 30


def names_on(sheet: Sheet) -> list[Label]:
    """The labels of as many parts as a drawing of the whole has room for."""
    return sheet.part_names()[:MOST_NAMES]


def _margin(safety_factor: float) -> str:
    """What a geometric safety factor of 1 or more means, in plain words."""
    if safety_factor > HIGHEST_FACTOR:
        return "The line of thrust can run at or near the middle of every joint."
    # Rounded up, so that it never claims more than was found.
    share = min(math.ceil(100 / safety_factor), 100)
    return (
        f"The line of thrust, the path of the weight to the ground, can keep within the middle "
        f"{share}% of every joint. That is the safety factor of {factor(safety_factor)}: "
        "it is of the shape, and is no factor on the loads."
    )


def _collapse(assessment: Assessment) -> str:
    ways = SideFigures().attempt("load at collapse", lambda: weakest_ways(assessment))
    if ways is None:
        return f"The load at collapse {NOT_FOUND}."
    sentences = [note_on(way, growth)[0] for way, growth in ways]
    if any(x.kinematics is not None and x.kinematics.sliding.any() for _, x in ways):
        sentences.append(SLIDING)
    return " ".join(dict.fromkeys(sentences))


def _what_governs(assessment: Assessment) -> Iterator[tuple[str, str]]:
    """A label and a sentence for each thing that decides. A model that falls has no margins."""
    if (joint := assessment.full_verdict.joint) is not None:
        yield "Place", f"At {place_named(assessment.assembly, joint)}."
    if not assessment.is_worst_of_several:
        yield "Loads", f"“{assessment.combination}”, the only combination."
    elif assessment.parts or not assessment.stands:
        count = len(assessment.combinations)
        yield "Loads", f"“{assessment.combination}”, the worst of {count} combinations."
    else:
        yield "Loads", f"Each of {len(assessment.combinations)} combinations was checked."
    if assessment.parts:
        for check in assessment.checks:
            if check.ok is False and assessment.stands:
                row = row_of(check, name_part=True)
                said = "The line that is drawn fails this check, which the verdict leaves out."
                yield "Check", f"{said} {row.label}: {row.text}."
    if assessment.parts and assessment.cracks is not None:
        yield "Cracks", assessment.cracks.note
    if assessment.parts and assessment.stands:
        yield "Margin", _margin(assessment.safety_factor)
        if assessment.model.friction is None:
            unchecked = "It is not checked, since no friction is given."
            yield "Sliding", f"{unchecked} {assessment.friction_caution}".strip()
        yield "Collapse", _collapse(assessment)
    if any(frame.bars for frame in assessment.frames.values()):
        yield "Frames", UNCHECKED


def _doubts(assessment: Assessment) -> list[str]:
    """The open doubts, then the other warnings, and last the doubts that were accepted."""
    return [
        *(doubt.finding for doubt in assessment.doubts),
        *assessment.notices,
        *map(acceptance_of, assessment.accepted),
    ]


def first_page(assessment: Assessment, sheet: Sheet, title: str) -> FirstPage:
    names = names_on(sheet)
    section = with_notes(sheet)
    return FirstPage(
        title=title,
        title_block=title_block_of(assessment.model),
        words=Words(assessment.stands, "", "").saying(assessment.full_verdict),
        section=replace(section, layers=(*section.layers, *names)),
        unnamed=len(assessment.model.parts) - len(names),
        governs=list(_what_governs(assessment)),
        doubts=_doubts(assessment),
    )


def findings(assessment: Assessment) -> Iterator[Block]:
    """The chapter that has in full whatever the first page may have to cut short."""
    model = assessment.model
    yield Heading(FINDINGS)
    yield assessment.verdict
    yield from (f"Warning: {warning}" for warning in assessment.warnings)
    if assessment.accepted:
        yield Heading("Doubts that the user has accepted", 2)
        yield "The verdict takes these on trust."
        yield from map(acceptance_of, assessment.accepted)
    yield Heading("What governs", 2)
    yield Table((), list(_what_governs(assessment)), 2)
    if assessment.parts and assessment.is_worst_of_several:
        yield Heading("In each combination", 2)
        yield Table((), [(row.label, row.text) for row in combination_rows(assessment)], 2)
    if model.notes:
        yield Heading("Notes on the drawing", 2)
        yield from (f"At {coordinates(note.at)}: {note.text}" for note in model.notes)
    if given := [row for row in (("Title", model.title), *title_block_of(model).cells) if row[1]]:
        yield Heading("Title block", 2)
        yield Table((), given, 2)
