"""The pointer while a tool that works by clicks is in hand. Dragging still pans."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from statics import ModelError
from statics.base.drawing import Layer
from statics.base.errors import as_sentence
from statics.base.geometry import Floats, Point
from statics.base.handles import Grid
from statics.base.units import round_step
from statics.changes.records import UNDERLAY
from statics.editing import tracing
from statics.editing.tracing.tracer import Tracer

from ..canvas.view import DiagramView, Tool
from ..dialogs.lengths import ask_lengths
from ..state.document import Document
from .keys import FREE
from .pointer import MAGNET_REACH

# A click within this many pixels of the last one counts as the same click.
SAME_CLICK_PIXELS = 3


class Clicker(QObject):
    """Collects the clicks for a tracing tool, stage by stage, and then applies that tool."""

    changed = Signal()
    # The underlay has been scaled or turned.
    moved_underlay = Signal()
    # It carries the address of a note that has been placed, and has yet to be typed.
    placed_note = Signal(object)
    busy = False
    aims = True

    def __init__(self, view: DiagramView, document: Document, usual: Tool) -> None:
        super().__init__(view)
        self._view = view
        self._document = document
        self._usual_tool = usual
        self.tracer: Tracer | None = None
        # The points clicked so far, in one list for each stage that has begun.
        self._picks: list[list[Point]] = [[]]
        self._next_tracer: Tracer | None = None
        self._pointer: Point | None = None
        # What went wrong with the last try.
        self._complaint = ""
        # The last measurement, which stays in view until the next click.
        self._measurement: list[Layer] = []
        # The model that was last snapped to, and the lines in it that attract the pointer.
        self._magnets: tuple[object, Floats] = None, np.empty(0)

    def take(self, tracer: Tracer | None, then: Tracer | None = None) -> None:
        """Take a tool in hand, or with None put it down. `then` is taken once it has finished."""
        self._next_tracer = then
        if tracer is not None and (why := tracer.hindrance(self._document.model)):
            raise ModelError(why)
        self.tracer = tracer
        self._picks = [[]]
        self._complaint = ""
        self._measurement = []
        self._view.tool = self._usual_tool if tracer is None else self
        self._view.show_cursor(Qt.CursorShape.CrossCursor if tracer else Qt.CursorShape.ArrowCursor)
        if tracer is not None:
            self._view.setFocus()
            self._view.hold_still()
        self.changed.emit()

    def refresh(self) -> None:
        """Put the tool down if it can no longer be used, as after an undo."""
        if self.tracer and (
            self.tracer.hindrance(self._document.model) or not self._document.sheet.editable
        ):
            self.take(None)

    @property
    def hint(self) -> str:
        assert self.tracer is not None
        stage = self.tracer.stages[len(self._picks) - 1]
        return self._complaint or f"{self.tracer.label}. {stage.hint} Esc puts the tool down."

    def overlay(self) -> list[Layer]:
        """A preview of what the points so far, and the pointer, would make."""
        *done, points = self._picks
        if self._pointer is not None and not self._repeats_last_click(self._pointer):
            points = [*points, self._pointer]
        if self.tracer is None or not (points or done):
            return self._measurement
        return self._measurement + self.tracer.preview(self._document.model, [*done, points])

    def _repeats_last_click(self, point: Point) -> bool:
        points = self._picks[-1]
        return bool(points) and self._pixels_between(point, points[-1]) < SAME_CLICK_PIXELS

    def _pixels_between(self, first: Point, second: Point) -> float:
        return math.dist(first, second) * self._view.frame.scale

    def _snapped(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> Point:
        """The point under the pixel, snapped to a line near it, or else made level or plumb."""
        frame = self._view.frame
        model = self._document.model
        if self._magnets[0] is not model:
            self._magnets = model, tracing.magnets(model)
        snaps = self.tracer and self.tracer.snaps and not modifiers & FREE
        magnets = self._magnets[1] if snaps else None
        grid = Grid(
            round_step(0.1 / frame.scale, "m"), False, magnets, 0.7 * MAGNET_REACH / frame.scale
        )
        point = frame.point(pixel)
        attracted = grid.attract(point)
        if magnets is None or self.tracer is None or self.tracer.curved:
            return attracted
        is_on_a_line = attracted != grid.snap_point(point)
        return tracing.squared(attracted, self._picks[-1], grid, held=is_on_a_line)

    def _attempt(self, work: Callable[[], None]) -> None:
        """Do the work, and show any refusal in the hint."""
        self._complaint = ""
        try:
            work()
        except ModelError as error:
            self._complaint = f"⚠  {as_sentence(error)}"
        self.changed.emit()

    def _clear_complaint(self) -> None:
        self._complaint = ""
        self.changed.emit()

    def _end_stage(self) -> None:
        """Go on to the tool's next stage, or after the last one apply the tool."""
        tracer = self.tracer
        picks = self._picks
        assert tracer is not None
        stage = tracer.stages[len(picks) - 1]
        if len(set(picks[-1])) < stage.least:
            raise ModelError(f"It needs at least {stage.least} points.")
        if len(picks) < len(tracer.stages):
            picks.append([])
            return
        # A long tracing is kept if it fails, so that it can be mended. A short one starts again.
        if stage.most is not None:
            self._picks = [[]]
        lengths = ask_lengths(self._view, tracer.label, tracer.asks(picks))
        if lengths is None:
            return
        model, address = tracer.make(self._document.model, picks, lengths)
        self._document.apply(model, tracer.label, address)
        self.take(tracer if tracer.repeats else self._next_tracer)
        self._measurement = tracer.preview(model, picks) if tracer is tracing.MEASURE else []
        if address == UNDERLAY:
            self.moved_underlay.emit()
        if tracer is tracing.NOTE:
            self.placed_note.emit(address)

    def click(self, pixel: QPointF) -> None:
        assert self.tracer is not None
        modifiers = QApplication.keyboardModifiers()
        points = self._picks[-1]
        point = self._snapped(pixel, modifiers)
        if self._repeats_last_click(point):
            return
        most = self.tracer.stages[len(self._picks) - 1].most
        is_outline = most is None and not self.tracer.curved
        closes = (
            is_outline and len(points) > 2 and self._pixels_between(point, points[0]) < MAGNET_REACH
        )
        is_corner = self.tracer.curved and modifiers & Qt.KeyboardModifier.ControlModifier
        if is_corner and points:
            points += [point, point]  # In a curve, a point that is given twice is a corner.
        elif not closes:
            points.append(point)
        self._measurement = []
        if closes or len(points) == most:
            self._attempt(self._end_stage)
        else:
            self._clear_complaint()

    def mark(self, pixel: QPointF) -> None:
        self.click(pixel)

    def double_click(self, pixel: QPointF) -> bool:
        assert self.tracer is not None
        if self._picks[-1] and self.tracer.stages[len(self._picks) - 1].most is None:
            self._attempt(self._end_stage)
        return True

    def take_back(self) -> None:
        """Remove the last point, or with none in this stage go back to the one before."""
        if not self._picks[-1] and len(self._picks) > 1:
            self._picks.pop()
        elif points := self._picks[-1]:
            last = points[-1]
            while points[-1:] == [last]:
                points.pop()
        self._clear_complaint()

    def wants(self, event: QKeyEvent) -> bool:
        return False

    def key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            self.take(None)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._attempt(self._end_stage)
        elif event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self.take_back()
        else:
            return False
        return True

    def move(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._pointer = self._snapped(pixel, modifiers)
        self.changed.emit()

    def leave(self) -> None:
        self._pointer = None
        self.changed.emit()

    def press(self, pixel: QPointF) -> bool:
        return False

    def release(self) -> None:
        """Do nothing, since this tool never drags."""

    def cancel(self) -> None:
        """Do nothing, so that the points outlast a loss of the focus."""

    def choose_next(self, forwards: bool) -> bool:
        return False
