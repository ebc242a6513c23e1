"""A model that is too slow to solve under the hand: its shapes at once, and its figures later."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely

from statics.base.drawing import (
    USUAL_ROOM,
    Area,
    Drawing,
    Layer,
    PiercedArea,
    Room,
    Segments,
    Text,
    box_around,
)
from statics.base.errors import ModelError
from statics.base.geometry import Floats, Point
from statics.base.lazy import kept_with_first, lazy
from statics.changes.attachment import attachments_of
from statics.loads.load import action_of
from statics.model.model import Model
from statics.parts.part import Masonry, Part
from statics.parts.roles import stonework
from statics.views.diagrams import masonry, thrust
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import (
    NO_DETAILS,
    Details,
    Sheet,
    Words,
    same_figures,
    shown_combination,
)

# The roles that belong to the selection, which a draft draws afresh.
_OF_SELECTION = "selected", "dimension", "tick"


class Draft(Sheet):
    """It draws only the parts that have changed, over the picture of the last solved plate."""

    waiting = True

    def __init__(
        self,
        model: Model,
        focus: str | None,
        last: Sheet | None,
        dragged: bool,
        solve: Callable[[], Sheet],
    ) -> None:
        """`solve` makes the model's real sheet. It is slow, and may raise ModelError."""
        self.model = model
        self.focus = focus
        self.dragged = dragged
        self.key = object()
        self.combination = shown_combination(model, None, last)
        self._solve = solve
        self.earlier: Plate | None = last.earlier if isinstance(last, Draft) else None
        if isinstance(last, Plate):
            self.earlier = last
        earlier = self.earlier
        self._is_current = earlier is not None and same_figures(model, earlier.model)
        self.words = Words(None, "Working…", "")
        if earlier is not None and self._is_current:
            self.words = earlier.words
            self.assessment = earlier.assessment
            self.verdict_key = earlier.verdict_key

    @lazy
    def _solved(self) -> Sheet:
        return self._solve().settled()

    def settled(self) -> Sheet:
        return self._solved

    def details(self) -> Iterator[Details | None]:
        """Make the real sheet, and what is slow in its drawings."""
        sheet = self._solved
        yield None
        sheet.section()
        yield None
        sheet.forces()
        attachments_of(tuple(self.model.parts), self.model.gap)  # for the next drag
        yield Details()

    def words_with(self, details: Details) -> Words:
        if self._is_current or self.earlier is None:
            return super().words_with(details)
        before = self.earlier.words_with(details)
        return replace(self.words, line=f"Out of date: {before.headline} {before.reason}")

    @lazy
    def dimensioned(self) -> Part | None:
        return next((part for part in self.model.parts if part.name == self.focus), None)

    def part_at(self, point: Point) -> Masonry | None:
        """The masonry that holds a point."""
        parts, boxes = self._boxes
        near = np.flatnonzero(((boxes[:, 0] <= point) & (point <= boxes[:, 1])).all(axis=1))
        held = (parts[i] for i in near if shapely.contains_xy(stonework(parts[i]).shape, *point))
        return next(held, None)

    @lazy
    def _boxes(self) -> tuple[list[Masonry], Floats]:
        parts = [part for part in self.model.parts if isinstance(part, Masonry)]
        return parts, np.array([stonework(part).box for part in parts]).reshape(-1, 2, 2)

    def section(self, details: Details = NO_DETAILS) -> Drawing:
        earlier = self.earlier
        if earlier is None:
            parts, boxes = self._boxes
            kept = tuple(layer for part in parts for layer in _stones_of(part))
            box = box_around(boxes.reshape(-1, 2))
            layers = self.aids(box[1], box[3])
        elif self._is_current:
            kept, layers = _unselected(earlier), []
            box = _box_of(earlier)
        else:
            kept, box = _faded(earlier), _box_of(earlier)
            layers = [*self._changes(earlier.model), *self._loads(), *self.aids(box[1], box[3])]
        if isinstance(part := self.dimensioned, Masonry):
            layers += [Area("selected", stonework(part).outline), *self.dimensions()]
        return Drawing((*kept, *layers), box, "m", self.captioned("Section"), kept=len(kept))

    def _changes(self, before: Model) -> Iterator[Layer]:
        """Bare paper where a part has been, and the parts that are new or have changed."""
        old, new = ({id(x): x for x in each.parts} for each in (before, self.model))
        for key in old.keys() - new.keys():
            if isinstance(part := old[key], Masonry):
                yield replace(_stones_of(part)[0], role="vacated")
        for key in sorted(new.keys() - old.keys()):
            if isinstance(part := new[key], Masonry):
                yield from _stones_of(part)

    def _loads(self) -> Iterator[Layer]:
        assert self.earlier is not None
        for load in self.model.loads:
            with suppress(ModelError):  # it may lie on a part that is newer than that assembly
                yield from action_of(load).layers(self.earlier.assembly)

    def forces(self, details: Details = NO_DETAILS, room: Room = USUAL_ROOM) -> Drawing:
        if self.earlier is None:
            return super().forces()
        return _forces_of(self.earlier, room, self._is_current)


@kept_with_first
def _stones_of(part: Masonry) -> tuple[Layer, ...]:
    work = stonework(part)
    outline = PiercedArea.of("stone", work.outline, work.openings)
    return (outline, Segments("joint", work.joints.lines)) if len(work.volume) > 1 else (outline,)


@kept_with_first
def _box_of(plate: Plate) -> tuple[float, float, float, float]:
    return plate.section().box


@kept_with_first
def _unselected(plate: Plate) -> tuple[Layer, ...]:
    return tuple(x for x in plate.section().layers if x.role not in _OF_SELECTION)


@kept_with_first
def _faded(plate: Plate) -> tuple[Layer, ...]:
    """A plate's masonry, with its lines of thrust drawn faintly."""
    lines = [] if plate.state is None else thrust.lines(plate.state)
    faint = (replace(layer, role="stale line") for layer in lines)
    return *masonry.ground(plate.assembly), *masonry.stone(plate.assembly), *faint


@kept_with_first
def _forces_of(plate: Plate, room: Room, is_current: bool) -> Drawing:
    drawing = plate.forces(NO_DETAILS, room)
    if is_current:
        return drawing
    shapes = (x for x in drawing.layers if not isinstance(x, Text))
    faint = tuple(replace(x, role="stale line") for x in shapes if not isinstance(x, Area))
    caption = f"{drawing.caption} (out of date)"
    return replace(drawing, layers=faint, caption=caption, kept=len(faint))
