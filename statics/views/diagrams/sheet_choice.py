"""Chooses the kind of sheet that shows a model."""

import functools

from statics.analysis.frame_analysis import frame_analysis_of
from statics.changes.records import analysed, is_slow
from statics.model.model import Model
from statics.parts.framed import framed_of
from statics.results.assessing import assess
from statics.results.assessment import Assessment
from statics.views.diagrams.draft import Draft
from statics.views.diagrams.frames import FrameSheet
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.solved import Solved
from statics.views.diagrams.vaults.vault_sheet import VaultSheet


def _vault_to_show(
    assessment: Assessment, focus: str | None, last: Sheet | None, load: int | None
) -> str | None:
    """The selected vault, or the one under the selected load, or the last, or else the first."""
    model = assessment.model
    if model.view.vault == "off" or model.study or model.construction or model.view.chain:
        return None
    webs = assessment.masonry_analysis.webs
    names = [member.part.name for member in webs.members]
    wanted = focus, *webs.names_under(load), last and last.focus, *names
    return next((name for name in wanted if name in names), None)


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
    if vault := _vault_to_show(assessment, focus, last, load):
        return VaultSheet(assessment, vault, last, dragged, load)
    # Masonry has no plan, so a space frame that is turned is seen by itself.
    solid = any(part.name == focus and framed_of(part).nodes.shape[1] == 3 for part in frames)
    if solid and model.view.projection != "elevation":
        return FrameSheet(assessment, focus, last)
    return Plate(assessment, focus, last, dragged, load)


def sheet_at_once(
    model: Model,
    focus: str | None,
    last: Sheet | None = None,
    dragged: bool = False,
    load: int | None = None,
) -> Sheet:
    """As `sheet_of`, but a draft if the model is slow. Its details bring the real sheet."""
    if not is_slow(model):
        return sheet_of(model, focus, last, dragged, load)
    if isinstance(last, Solved) and last.would_show(model, focus, load):
        return last.showing(model)
    return Draft(model, focus, last, dragged, functools.partial(sheet_of, model, focus, load=load))
