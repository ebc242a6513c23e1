"""Chooses the kind of sheet that shows a model."""

from statics.analysis.frame_analysis import frame_analysis_of
from statics.changes.records import analysed
from statics.model.model import Model
from statics.parts.framed import framed_of
from statics.results.assessing import assess
from statics.views.diagrams.frames import FrameSheet
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet


def sheet_of(
    model: Model,
    focus: str | None,
    last: Sheet | None = None,
    dragged: bool = False,
    load: int | None = None,
) -> Sheet:
    """The sheet that shows a model with the part called `focus` in focus.

    `last` is the sheet that it replaces. `dragged` says that it is one frame of a drag, and `load`
    is the place of a selected load.
    """
    assessment = analysed(model)
    frames = frame_analysis_of(model).parts
    if assessment is None:
        return FrameSheet(assess(model), focus, last) if frames else Sheet(model)
    # Masonry has no plan, so a space frame that is turned is seen by itself.
    solid = any(part.name == focus and framed_of(part).nodes.shape[1] == 3 for part in frames)
    if solid and model.view.projection != "elevation":
        return FrameSheet(assessment, focus, last)
    return Plate(assessment, focus, last, dragged, load)
