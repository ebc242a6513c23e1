"""One step of a construction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from statics.base.drawing import Box, Drawing, Layer, Room
from statics.base.handles import Handle
from statics.model.model import Model


@dataclass(frozen=True, eq=False)
class Step:
    title: str
    sentence: str
    # What it adds to the bare section, and its force diagram; None for the finished drawings.
    # Either may be a function, since a drag makes every step anew but shows only one.
    layers: Sequence[Layer] | Callable[[], Sequence[Layer]] | None = None
    forces: Drawing | Callable[[Room], Drawing] | None = None
    # The part of the section to look at, if not all of it.
    box: Box | None = None
    # The handle of the trial pole, in the force diagram.
    trial: Handle[Model] | None = None
    # The arch whose three points and true pole have been drawn, and so can be dragged.
    line_of: str | None = None
    # A handout leaves out a step that only repeats the last.
    repeats: bool = False
    # A handout gives a page to a step that shows many polygons.
    crowded: bool = False

    def added(self) -> Sequence[Layer]:
        """What it adds to the bare section."""
        return self.layers() if callable(self.layers) else self.layers or ()

    def after(self, done: Sequence[Layer]) -> "Step":
        """The same step, over what earlier ones have left on the section."""
        kept = tuple(done)
        return replace(self, layers=lambda: (*kept, *self.added()))
