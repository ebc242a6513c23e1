"""What can happen between a press and its release: a drag of a handle, a box or a stroke."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF

from statics import Model, ModelError
from statics.base.drawing import Area, Label, Layer, Marks, Polyline
from statics.base.errors import as_sentence
from statics.base.geometry import Point
from statics.base.handles import Grid
from statics.base.units import metres, shown
from statics.changes.records import WHOLE
from statics.editing import groups, typed_lengths
from statics.editing.dragging import Grip, checked, dragged
from statics.editing.strokes import outline_drawn, with_stroke
from statics.editing.tools import Sketch

from ..canvas.view import DiagramView
from ..state.document import Document

# How many pixels the pointer must move before a press becomes a drag.
DRAG_AFTER = 3


def value_label(text: str, at: Point) -> Label:
    return Label("value", text, at, side=(0.6, 0.8))


class Gesture(ABC):
    """One press of the button, until its release. `clicked` is called if it never moves."""

    # Whether it shows its frames in the document, so that the end of that preview ends it too.
    previews = False

    def __init__(
        self, view: DiagramView, document: Document, pixel: QPointF, clicked: Callable[[], None]
    ) -> None:
        self.view = view
        self.document = document
        self.start = self.pixel = pixel
        self.clicked = clicked
        self.moving = False
        # What went wrong, for the status bar.
        self.complaint = ""

    def move(self, pixel: QPointF, grid: Grid) -> None:
        self.pixel = pixel
        self.moving |= (pixel - self.start).manhattanLength() >= DRAG_AFTER
        if self.moving:
            self.follow(grid)

    def release(self, grid: Grid) -> None:
        if self.moving:
            self.finish(grid)
        else:
            self.clicked()

    @abstractmethod
    def follow(self, grid: Grid) -> None:
        """Take the pointer's new place."""

    @abstractmethod
    def finish(self, grid: Grid) -> None:
        """Keep the result of a gesture that has moved."""

    def overlay(self) -> list[Layer]:
        return []


class Drag(Gesture):
    """Drags a handle or a whole part. A length that is typed meanwhile overrules the pointer."""

    previews = True

    def __init__(
        self,
        view: DiagramView,
        document: Document,
        pixel: QPointF,
        clicked: Callable[[], None],
        grip: Grip,
    ) -> None:
        super().__init__(view, document, pixel, clicked)
        # The grip holds the model as it was at the press. Every frame is made from that model,
        # so errors cannot pile up.
        self.grip = grip
        self.before = document.model
        self.typed = ""
        # A group stays selected as it is.
        self._select = None if grip.owner == WHOLE else grip.owner

    @property
    def so_far(self) -> Point:
        """How far the pointer has gone, in the drawing."""
        shift = (self.pixel - self.start) / self.view.frame.scale
        return shift.x(), -shift.y()

    def target(self) -> Point:
        """Where the handle is pulled to. It moves as far as the pointer, so that it never jumps."""
        (x, y), (right, up) = self.grip.handle.at, self.so_far
        return x + right, y + up

    def as_typed(self) -> Model:
        return typed_lengths.with_typed(self.before, self.grip, self.typed, self.so_far)

    def type(self, text: str, grid: Grid) -> None:
        self.typed = text
        self.moving = True
        self.follow(grid)

    def follow(self, grid: Grid) -> None:
        model = None
        self.complaint = ""
        if self.typed:
            try:
                model = self.as_typed()
            except ModelError as error:
                self.complaint = as_sentence(error).replace("_", " ")
        model = model or dragged(self.grip.handle, self.target(), grid)
        self.document.preview(model or self.document.model, self._select)

    def finish(self, grid: Grid) -> None:
        self.document.apply(self.document.model, self.grip.handle.label, self._select)

    def prompt(self) -> str:
        """What is being typed, with what it means."""
        if (field := typed_lengths.typed_field(self.before, self.grip)) is not None:
            return f"{field.label}, {shown(field.unit)}: {self.typed}_"
        return f"Move by, {shown('m')}: {self.typed}_"

    def overlay(self) -> list[Layer]:
        return [value_label(self.prompt(), self.view.frame.point(self.pixel))] if self.typed else []


class Drawing(Drag):
    """Draws a new part between the two ends of a drag. A mere click draws one of the usual size."""

    def __init__(
        self, view: DiagramView, document: Document, pixel: QPointF, grip: Grip, sketch: Sketch
    ) -> None:
        super().__init__(view, document, pixel, self._draw_usual, grip)
        self._sketch = sketch
        self._grid = Grid(0.1)

    def _moved_by(self, size: Point) -> Point:
        x, y = self.grip.handle.at
        return x + size[0], y + size[1]

    def _draw_usual(self) -> None:
        handle = self.grip.handle
        if model := dragged(handle, self._moved_by(self._sketch.usual), Grid(0.1)):
            self.document.apply(model, handle.label, self.grip.owner)

    def target(self) -> Point:
        return self.view.frame.point(self.pixel)

    def _size(self) -> Point:
        """The run and the rise that the pointer has drawn."""
        if (self.pixel - self.start).manhattanLength() < DRAG_AFTER:
            return 0.0, 0.0
        (x, y), (right, top) = self.grip.handle.at, self.target()
        return self._grid.snap_point((right - x, top - y))

    def as_typed(self) -> Model:
        size = typed_lengths.drawn_size(self._sketch, self.typed, self._size())
        return checked(self.grip.handle.move(self._moved_by(size), typed_lengths.EXACT))

    def follow(self, grid: Grid) -> None:
        self._grid = grid
        super().follow(grid)

    def prompt(self) -> str:
        return size_prompt(self._sketch, self.typed)

    def overlay(self) -> list[Layer]:
        """A mark where the new part was begun, and its size so far beside the pointer."""
        across, up = self._size()
        size = metres(abs(across)) + (f" × {metres(abs(up))}" if self._sketch.usual[1] else "")
        label = value_label(self.prompt() if self.typed else size, self.target())
        return [Marks("hot", np.array([self.grip.handle.at])), label]


def size_prompt(sketch: Sketch, typed: str) -> str:
    return f"{'Width x height' if sketch.usual[1] else 'Span'}, {shown('m')}: {typed}_"


class Box(Gesture):
    """Selects what a box takes in. If it `adds`, what was selected stays so."""

    adds = False

    def follow(self, grid: Grid) -> None:
        """Do nothing, since only the release selects."""

    def _corners(self) -> tuple[Point, Point]:
        return self.view.frame.point(self.start), self.view.frame.point(self.pixel)

    def finish(self, grid: Grid) -> None:
        kept = self.document.selected if self.adds else ()
        self.document.select_all([*kept, *groups.in_box(self.document.model, *self._corners())])

    def overlay(self) -> list[Layer]:
        (x0, y0), (x1, y1) = self._corners()
        ring = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        return [Area("box", ring)] if self.moving else []


class Stroke(Gesture):
    """Follows the hand round a profile, and shows what it is taken to mean."""

    def __init__(
        self,
        view: DiagramView,
        document: Document,
        pixel: QPointF,
        clicked: Callable[[], None],
        sketch: Sketch,
    ) -> None:
        super().__init__(view, document, pixel, clicked)
        self._sketch = sketch
        self._points = [view.frame.point(pixel)]
        self._meant: list[Layer] = []

    def follow(self, grid: Grid) -> None:
        self._points.append(self.view.frame.point(self.pixel))
        outline = outline_drawn(self.document.model, self._sketch, np.array(self._points), grid)
        self._meant = [] if outline is None else [Area("box", outline)]

    def finish(self, grid: Grid) -> None:
        try:
            made = with_stroke(self.document.model, self._sketch, np.array(self._points), grid)
        except ModelError as error:
            self.complaint = as_sentence(error)
        else:
            self.document.apply(made[0], self._sketch.label, made[1])

    def overlay(self) -> list[Layer]:
        return [*self._meant, Polyline("picked", np.array(self._points))]
