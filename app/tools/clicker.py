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
from statics.editing.tracing import Tracer

from ..canvas.view import DiagramView, Tool
from ..dialogs.lengths import ask_lengths
from ..state.document import Document
from .pointer import FREE, MAGNET_REACH

# A click this many pixels from the last is the same one.
SAME = 3


class Clicker(QObject):
    changed = Signal()
    # The underlay has been scaled or turned.
    moved_underlay = Signal()
    busy, aims = False, True

    def __init__(self, view: DiagramView, document: Document, usual: Tool) -> None:
        super().__init__(view)
        self._view, self._document, self._usual = view, document, usual
        self.tracer: Tracer | None = None
        self._picks: list[list[Point]] = [[]]
        self._then: Tracer | None = None
        self._pointer: Point | None = None
        # What went wrong with the last try, and the last measurement.
        self._complaint, self._kept = "", list[Layer]()
        self._magnets: tuple[object, Floats] = None, np.empty(0)

    def take(self, tracer: Tracer | None, then: Tracer | None = None) -> None:
        self._then = then
        if tracer is not None and (why := tracer.hindrance(self._document.model)):
            raise ModelError(why)
        self.tracer, self._picks, self._complaint, self._kept = tracer, [[]], "", []
        self._view.tool = self._usual if tracer is None else self
        self._view.viewport().setCursor(
            Qt.CursorShape.CrossCursor if tracer else Qt.CursorShape.ArrowCursor
        )
        if tracer is not None:
            self._view.setFocus()
            self._view.hold_still()
        self.changed.emit()

    def refresh(self) -> None:
        """An undo may have taken away what the tool works on."""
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
        *done, points = self._picks
        if self._pointer is not None and not self._same(self._pointer):
            points = [*points, self._pointer]
        if self.tracer is None or not (points or done):
            return self._kept
        return self._kept + self.tracer.preview(self._document.model, [*done, points])

    def _same(self, point: Point) -> bool:
        last = self._picks[-1][-1:]
        return bool(last) and math.dist(point, last[0]) * self._view.frame.scale < SAME

    def _snapped(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> Point:
        frame, model = self._view.frame, self._document.model
        if self._magnets[0] is not model:
            self._magnets = model, tracing.magnets(model)
        magnets = (
            self._magnets[1] if self.tracer and self.tracer.snaps and not modifiers & FREE else None
        )
        grid = Grid(
            round_step(0.1 / frame.scale, "m"), False, magnets, 0.7 * MAGNET_REACH / frame.scale
        )
        point = frame.point(pixel)
        drawn = grid.attract(point)
        if magnets is None or self.tracer is None or self.tracer.curved:
            return drawn
        return tracing.squared(drawn, self._picks[-1], grid, held=drawn != grid.snap_point(point))

    def _attempt(self, work: Callable[[], None]) -> None:
        self._complaint = ""
        try:
            work()
        except ModelError as error:
            self._complaint = f"⚠  {as_sentence(error)}"
        self.changed.emit()

    def _end_stage(self) -> None:
        tracer, picks = self.tracer, self._picks
        assert tracer is not None
        stage = tracer.stages[len(picks) - 1]
        if len(set(picks[-1])) < stage.least:
            raise ModelError(f"It needs at least {stage.least} points.")
        if len(picks) < len(tracer.stages):
            picks.append([])
            return
        if stage.most is not None:  # a long tracing is kept if it fails, so that it can be mended
            self._picks = [[]]
        lengths = ask_lengths(self._view, tracer.label, tracer.asks(picks))
        if lengths is None:
            return
        model, address = tracer.make(self._document.model, picks, lengths)
        self._document.apply(model, tracer.label, address)
        self.take(tracer if tracer.repeats else self._then)
        self._kept = tracer.preview(model, picks) if tracer is tracing.MEASURE else []
        if address == UNDERLAY:
            self.moved_underlay.emit()

    def click(self, pixel: QPointF) -> None:
        assert self.tracer is not None
        modifiers, points = QApplication.keyboardModifiers(), self._picks[-1]
        point = self._snapped(pixel, modifiers)
        if self._same(point):
            return
        closes = (
            len(points) > 2 and math.dist(point, points[0]) * self._view.frame.scale < MAGNET_REACH
        )
        most = self.tracer.stages[len(self._picks) - 1].most
        closes &= most is None and not self.tracer.curved
        corner = self.tracer.curved and modifiers & Qt.KeyboardModifier.ControlModifier
        points += [point] * (0 if closes else 2 if corner and points else 1)
        self._kept = []
        self._attempt(self._end_stage if closes or len(points) == most else lambda: None)

    def mark(self, pixel: QPointF) -> None:
        self.click(pixel)

    def double_click(self, pixel: QPointF) -> bool:
        assert self.tracer is not None
        if self._picks[-1] and self.tracer.stages[len(self._picks) - 1].most is None:
            self._attempt(self._end_stage)
        return True

    def take_back(self) -> None:
        if not self._picks[-1] and len(self._picks) > 1:
            self._picks.pop()
        elif points := self._picks[-1]:
            last = points[-1]
            while points[-1:] == [last]:
                points.pop()
        self._attempt(lambda: None)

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
        """It never holds the pointer."""

    def cancel(self) -> None:
        """The points outlast a loss of the focus."""

    def choose_next(self, forwards: bool) -> bool:
        return False
