"""The two diagrams as they are shown: at a step of their construction, or with the chain."""

from dataclasses import replace

import numpy as np

from statics.base.drawing import (
    USUAL_ROOM,
    Drawing,
    Marks,
    Room,
    Segments,
    Text,
    box_around,
    points_of,
)
from statics.base.geometry import segments
from statics.changes.records import analysed
from statics.mechanics.combinations import calm_of
from statics.model.load_cases import cases_of
from statics.model.model import Model
from statics.parts.framed import Framed, framed_of
from statics.results.side_figures import NOT_FOUND
from statics.views.diagrams.annotations import annotations, line_of
from statics.views.diagrams.numbering import numbered_fan, numbered_member
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.pointing import Pointed
from statics.views.diagrams.sheet import NO_DETAILS, Details, Sheet, Words
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.studies.scene_sheet import still_of
from statics.views.teaching.chain import chain_of
from statics.views.teaching.course import step_of, unfinished_step
from statics.views.teaching.step import Step

# The roles of what a construction has yet to find.
_FOUND = {
    *("thrust", "fine thrust", "funicular", "envelope", "band", "stale band", "reaction", "pole"),
    *("astray", "failing", "fault", "hinge", "tightest", "name", "dimension", "tick", "selected"),
    *("doubted", "letter", "ribbon", "parallelogram", "component", "diagonal"),
    *("small load", "small thrust", "sum", "bar force", "adrift", "near miss", "doubt"),
    *("number", "ray number", "least edge", "least kern"),
}
# The roles that a thumbnail leaves out, and those that do not count towards its box.
_SMALL = {
    "dimension",
    "tick",
    "reaction",
    "axis",
    "tightest",
    "fault",
    "wind",
    "least edge",
    "least kern",
}
_UNBOUNDED = {"thrust", "fine thrust", "astray"}
# The roles of bars that give their force away.
_BY_FORCE = {"compression", "fine compression", "tension", "idle bar"}


def _numbered(sheet: Sheet, section: Drawing, forces: Drawing) -> tuple[Drawing, Drawing]:
    """The finished drawings of an arch with its numbers, unless the view has put them there."""
    if sheet.model.view.numbers or not (isinstance(sheet, Plate) and sheet.has_lines):
        return section, forces
    if (figures := sheet.figures) is None:
        return section, forces
    line = figures.load_line
    on_fan = numbered_fan(figures.pole, line, segments(line[:-1], line[1:]))
    return (
        replace(section, layers=(*section.layers, *numbered_member(sheet.assembly, sheet.member))),
        replace(forces, layers=(*forces.layers, *on_fan)),
    )


def at_step(
    sheet: Sheet, step: Step | None, details: Details, room: Room = USUAL_ROOM
) -> tuple[Drawing, Drawing]:
    """The section and the force diagram as they stand at a step, or finished for None."""
    section = sheet.section(details)
    if step is None:
        return section, sheet.forces(details, room)
    if step.layers is None or step.forces is None:
        return _numbered(sheet, section, sheet.forces(details, room))
    # A frame's steps draw its loads themselves.
    gone = _FOUND | ({"leader", "strip", "load"} if sheet.framework else set())
    bare = (
        replace(layer, role="bar") if layer.role in _BY_FORCE else layer
        for layer in section.layers
        if layer.role not in gone and not (step.box and isinstance(layer, Text))
    )
    section = replace(
        section, layers=(*bare, *step.added()), box=step.box or section.box, scales=()
    )
    return section, step.forces if isinstance(step.forces, Drawing) else step.forces(room)


def section_share(model: Model) -> float:
    """The section's share of the width, beside the force diagram. Several polygons need more."""
    has_more = model.study or model.view.vault != "off"
    is_plain = len(model.parts) == 1 and model.parts[0].spans and not has_more
    return 0.66 if is_plain else 0.55


def annotated(section: Drawing, sheet: Sheet, *, exported: bool) -> Drawing:
    """The section with the user's notes, dimensions and room for the ghost, and names if asked."""
    model = sheet.model
    layers = section.layers
    box = section.box
    is_turned = sheet.framework is not None and sheet.framework.solid
    if (model.notes or model.dimensions) and sheet.editable and not is_turned:
        layers += tuple(annotations(model, (box[0] + box[2]) / 2))
        ends = (end for each in model.dimensions for end in line_of(each)[0].ends)
        box = box_around(np.array([box[:2], box[2:], *ends, *(x.at for x in model.notes)]))
    if model.ghost is not None and sheet.editable and not is_turned:
        corners = [corner for ring in model.ghost.outlines for corner in ring]
        box = box_around(np.array([box[:2], box[2:], *corners]))
    if model.view.names_in_exports if exported else model.view.names:
        layers += tuple(sheet.part_names())
    if layers is section.layers and box == section.box:
        return section
    return replace(section, layers=layers, box=box)


def diagrams(
    sheet: Sheet, details: Details = NO_DETAILS, room: Room = USUAL_ROOM, *, exported: bool = False
) -> tuple[Drawing, Drawing]:
    """The section and the force diagram that the model's view asks for."""
    section, forces = at_step(sheet, step_of(sheet), details, room)
    if (chain := chain_of(sheet)) is not None:
        section = chain.hung_in(section)
    return annotated(section, sheet, exported=exported), forces


def words(sheet: Sheet, details: Details) -> Words:
    """The words above the diagrams. Before the last step they tell only of a solver's failure."""
    said = sheet.words_with(details)
    if sheet.failure is not None or unfinished_step(sheet) is None:
        return said
    line = said.line if NOT_FOUND in said.line else ""
    return Words(None, "Not judged yet.", "The verdict comes with the last step.", line=line)


def warnings(sheet: Sheet, details: Details) -> tuple[str, ...]:
    """The warnings that go with the verdict, and are held back with it."""
    return () if unfinished_step(sheet) else sheet.warnings(details)


def pointed_so_far(sheet: Sheet, pointed: Pointed | None, *, in_section: bool) -> Pointed | None:
    """What the pointer is on, less what the steps have not found yet or have drawn elsewhere."""
    step = unfinished_step(sheet)
    if pointed is None or step is None:
        return pointed
    has_true_fan = sheet.has_lines and step.line_of == sheet.focus
    has_cremona = sheet.framework is not None and isinstance(step.forces, Drawing)
    forces = pointed.forces if has_true_fan or has_cremona else ()
    if not (in_section or forces):
        return None
    section = (x for x in pointed.section if x.role != "way" and not isinstance(x, Marks))
    if pointed.joint is not None and isinstance(sheet, Plate):
        # Only the joint itself: its figures would say whether it holds.
        lit = Segments("lit", sheet.assembly.ends[pointed.joint][None])
        return replace(pointed, section=(lit,), forces=forces, text=pointed.text.split("  ·")[0])
    return replace(pointed, section=tuple(section), forces=forces)


def thumbnail(model: Model) -> Drawing:
    """A model's section with its line, and nothing that would be too small to read."""
    solid = any(isinstance(x, Framed) and framed_of(x).nodes.shape[1] == 3 for x in model.parts)
    view = replace(
        model.view,
        funicular=False,
        projection="axonometric" if solid and not analysed(model) else "elevation",
        combination=calm_of(cases_of(model).combinations).name,
    )
    sheet = sheet_of(replace(model, view=view, notes=(), dimensions=()), None)
    if model.study is not None and isinstance(sheet, Plate):
        sheet = still_of(sheet.assessment)
    section = diagrams(sheet, sheet.all_details() if view.band else NO_DETAILS)[0]
    layers = [x for x in section.layers if not isinstance(x, Text) and x.role not in _SMALL]
    shapes = [points_of(x).reshape(-1, 2) for x in layers if x.role not in _UNBOUNDED]
    points = np.concatenate(shapes)
    return replace(section, layers=tuple(layers), box=box_around(points[np.isfinite(points[:, 0])]))
