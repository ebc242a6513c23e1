"""One step of a construction."""

from collections.abc import Sequence
from dataclasses import dataclass

from statics.base.drawing import Box, Drawing, Layer
from statics.base.handles import Handle
from statics.model.model import Model


@dataclass(frozen=True, eq=False)
class Step:
    title: str
    sentence: str
    # What it adds to the bare section, and the force diagram; None for the finished drawings.
    layers: Sequence[Layer] | None = None
    forces: Drawing | None = None
    # The part of the section to look at, if not all of it.
    box: Box | None = None
    # The handle of the trial pole, in the force diagram.
    trial: Handle[Model] | None = None
    # The arch whose three points and true pole have been drawn, and so can be dragged.
    line_of: str | None = None
    # A handout leaves out a step that only repeats the last.
    repeats: bool = False
