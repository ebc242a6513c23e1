"""The drawings of the whole model that the report's chapters share."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from statics.base.drawing import Drawing, Label, Layer
from statics.model.model import View
from statics.results.assessment import Assessment
from statics.views.diagrams.frames import FrameSheet
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import NO_DETAILS, Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.page_blocks import (
    Figure,
)
from statics.views.teaching.showing import annotated, section_share

# More polygons than this get the page's whole width.
MOST_BESIDE = 4
SheetT = TypeVar("SheetT", bound=Sheet)
_KEPT_SWITCHES = (
    *("units", "funicular", "ribbon", "parallelograms", "numbers", "names_in_exports"),
    *("bar_forces", "one_polygon"),
)


def plain_view(view: View) -> View:
    """The view with only its units, and the switches that say how forces are drawn."""
    return View(**{key: getattr(view, key) for key in _KEPT_SWITCHES})


def _section(sheet: Sheet) -> Drawing:
    """A sheet's section as it is exported, less the slider that turns a space frame."""
    section = annotated(sheet.section(), sheet, exported=True)
    if not (isinstance(sheet, FrameSheet) and sheet.turned):
        return section

    def is_slider(layer: Layer) -> bool:
        return layer.role == "dimension" or (
            isinstance(layer, Label) and layer.role == "name" and layer.text == "turn"
        )

    return replace(section, layers=tuple(x for x in section.layers if not is_slider(x)))


def figures(sheet: Sheet, height: float) -> Iterator[Figure]:
    """A sheet's named section beside its forces; or above them, if they are many polygons."""
    section = _section(sheet)
    forces = functools.partial(sheet.forces, NO_DETAILS)
    polygons = len(sheet.path.shown) if isinstance(sheet, Plate) and sheet.path else 0
    if sheet.framework or sheet.model.view.one_polygon or polygons <= MOST_BESIDE:
        yield Figure([section, forces], height, section_share(sheet.model))
    else:
        yield Figure([section], 0.38)
        yield Figure([forces], 0.56)


def plate_in(
    assessment: Assessment, name: str, cracked: bool = False, small: bool = False
) -> Plate:
    """The plate of the named combination: in the safest state, or the one that fits the cracks.

    One that is `small` has no aids on its section.
    """
    model = assessment.model
    view = replace(plain_view(model.view), combination=name)
    if small:
        view = View(combination=name, funicular=False, one_polygon=True, units=view.units)
    cracks = model.cracks if cracked else ()
    plain = replace(model, view=view, ghost=None, study=None, cracks=cracks, construction=None)
    return _solved(Plate(Assessment(plain)).settled())


def _solved(sheet: SheetT) -> SheetT:
    """The sheet itself. If its solver has failed there is no report, so that error is raised."""
    if sheet.failure is not None:
        raise sheet.failure
    return sheet


def frame_sheet(assessment: Assessment, name: str, projection: str = "axonometric") -> Sheet:
    """The sheet of one frame: where the model falls, or else where the frame works hardest."""
    view = replace(plain_view(assessment.model.view), projection=projection)
    if not assessment.stands:
        view = replace(view, combination=assessment.combination)
    plain = replace(assessment.model, view=view, ghost=None, study=None, construction=None)
    return _solved(sheet_of(plain, name).settled())


def overview(assessment: Assessment) -> Sheet:
    """The whole model in the combination that governs, with no aids on it."""
    if assessment.parts:
        return plate_in(assessment, assessment.combination, small=True)
    model = assessment.model
    # A space frame that is turned is seen by itself, with nothing else that the user has drawn.
    has_more = len(model.parts) > 1 or model.notes or model.dimensions or model.underlay
    first = next(iter(assessment.frames))
    return frame_sheet(assessment, first, "elevation" if has_more else "axonometric")


def with_notes(sheet: Sheet) -> Drawing:
    """A sheet's section with the user's notes and dimensions, and with no part named."""
    section = _section(sheet)
    return replace(section, layers=tuple(x for x in section.layers if x.role != "part name"))
