"""The two diagrams as they are shown: at a step of their construction, or with the chain."""

from dataclasses import replace

import numpy as np

from statics.base.drawing import USUAL_ROOM, Drawing, Room, Text, box_around, points_of
from statics.changes.records import analysed
from statics.mechanics.combinations import calm_of
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed, framed_of
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import NO_DETAILS, Details, Sheet, Words
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.studies.scene_sheet import still_of
from statics.views.teaching.chain import with_chain
from statics.views.teaching.course import step_of
from statics.views.teaching.step import Step

# The roles of what a construction has yet to find.
_FOUND = {
    *("thrust", "fine thrust", "funicular", "envelope", "band", "stale band", "reaction", "pole"),
    *("astray", "failing", "fault", "hinge", "tightest", "name", "dimension", "tick", "selected"),
    *("doubted", "letter", "ribbon", "parallelogram", "component", "diagonal"),
    *("small load", "small thrust"),
}
# The roles that a thumbnail leaves out, and those that do not count towards its box.
_SMALL = {"dimension", "tick", "reaction", "axis", "tightest", "fault", "wind"}
_UNBOUNDED = {"thrust", "fine thrust", "astray"}
# The roles of bars that give their force away.
_BY_FORCE = {"compression", "fine compression", "tension", "idle bar"}


def at_step(
    sheet: Sheet, step: Step | None, details: Details, room: Room = USUAL_ROOM
) -> tuple[Drawing, Drawing]:
    """The section and the force diagram as they stand at a step, or finished for None."""
    section = sheet.section(details)
    if step is None or step.layers is None or step.forces is None:
        return section, sheet.forces(details, room)
    # A frame's steps draw its loads themselves.
    gone = _FOUND | ({"leader", "strip", "load"} if sheet.framework else set())
    bare = (
        replace(layer, role="bar") if layer.role in _BY_FORCE else layer
        for layer in section.layers
        if layer.role not in gone and not (step.box and isinstance(layer, Text))
    )
    return replace(section, layers=(*bare, *step.layers), box=step.box or section.box), step.forces


def section_share(model: Model, *, vault: bool = False) -> float:
    """The section's share of the width, beside the force diagram. Several polygons need more."""
    is_plain = len(model.parts) == 1 and model.parts[0].spans and not (model.study or vault)
    return 0.66 if is_plain else 0.55


def with_names(section: Drawing, sheet: Sheet, *, exported: bool) -> Drawing:
    """The section with its parts named, if the view asks for that in the window or in exports."""
    view = sheet.model.view
    if not (view.names_in_exports if exported else view.names):
        return section
    return replace(section, layers=(*section.layers, *sheet.part_names()))


def diagrams(
    sheet: Sheet, details: Details = NO_DETAILS, room: Room = USUAL_ROOM, *, exported: bool = False
) -> tuple[Drawing, Drawing]:
    """The section and the force diagram that the model's view asks for."""
    step = step_of(sheet)
    section, forces = at_step(sheet, step, details, room)
    if sheet.model.view.chain and isinstance(sheet, Plate) and not (step and step.forces):
        section = with_chain(section, sheet)
    return with_names(section, sheet, exported=exported), forces


def words(sheet: Sheet, details: Details) -> Words:
    """The words above the diagrams. They say nothing of a line that is not drawn yet."""
    said = sheet.words_with(details)
    step = step_of(sheet)
    return replace(said, line="", thrust="") if step and step.forces else said


def thumbnail(model: Model) -> Drawing:
    """A model's section with its line, and nothing that would be too small to read."""
    solid = any(isinstance(x, Framed) and framed_of(x).nodes.shape[1] == 3 for x in model.parts)
    view = replace(
        model.view,
        funicular=False,
        projection="axonometric" if solid and not analysed(model) else "elevation",
        combination=calm_of(cases_of(model).combinations).name,
    )
    sheet = sheet_of(replace(model, view=view), None)
    if model.study is not None and isinstance(sheet, Plate):
        sheet = still_of(sheet.assessment)
    section = diagrams(sheet, sheet.all_details() if view.band else NO_DETAILS)[0]
    layers = [x for x in section.layers if not isinstance(x, Text) and x.role not in _SMALL]
    shapes = [points_of(x).reshape(-1, 2) for x in layers if x.role not in _UNBOUNDED]
    points = np.concatenate(shapes)
    return replace(section, layers=tuple(layers), box=box_around(points[np.isfinite(points[:, 0])]))
