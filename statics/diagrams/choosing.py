"""Chooses the kind of sheet that shows a model."""

from statics.diagrams.frames import FrameSheet
from statics.diagrams.plate import Plate
from statics.diagrams.sheet import Sheet
from statics.editing.records import analysed
from statics.loads.framing import framing_of
from statics.model import Model
from statics.result import analyse


def sheet_of(
    model: Model,
    focus: str | None,
    last: Sheet | None = None,
    dragged: bool = False,
    load: int | None = None,
) -> Sheet:
    result, frames = analysed(model), framing_of(model).parts
    if result is None:
        return FrameSheet(analyse(model), focus, last) if frames else Sheet(model)
    # Masonry has no plan, so a space frame that is turned is seen by itself.
    solid = any(part.name == focus and part._nodes.shape[1] == 3 for part in frames)
    if solid and model.view.projection != "elevation":
        return FrameSheet(result, focus, last)
    return Plate(result, focus, last, dragged, load)
