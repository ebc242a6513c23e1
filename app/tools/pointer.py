"""The pointer on one diagram: hovering, selecting, dragging handles and nudging them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from app.canvas.view import DiagramView
from app.document import Document
from statics.diagrams.plate import Plate
from statics.diagrams.pointing import Pointed
from statics.drawing import Label, Layer, Marks
from statics.editing.dragging import Grip, dragged, nudged
from statics.editing.records import Address, address_of
from statics.geometry import Point
from statics.handles import Grid
from statics.units import round_step

# In pixels.
HANDLE_REACH, LINE_REACH, JOINT_REACH, DRAG_AFTER = 11, 4, 5, 3

_FREE = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier
_WAYS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1.0, 0.0),
    Qt.Key.Key_Right: (1.0, 0.0),
    Qt.Key.Key_Up: (0.0, 1.0),
    Qt.Key.Key_Down: (0.0, -1.0),
}


@dataclass(frozen=True)
class Diagram:
    """What one of the two diagrams offers to the pointer."""

    grips: Callable[[Plate, Address], list[Grip]]
    pointed: Callable[[Plate, Point, float], Pointed | None]
    line: Callable[[Plate, Point, float], Grip | None]
    # The grid is the first round step that is at least this many pixels.
    grid_pixels: float


@dataclass
class _Drag:
    # As it was at the press: every frame is made from that model, so errors cannot pile up.
    grip: Grip
    start: QPointF
    moving: bool = False


class Pointer(QObject):
    # What it shows has changed, though the model has not.
    changed = Signal()

    def __init__(self, view: DiagramView, document: Document, diagram: Diagram) -> None:
        super().__init__(view)
        self._view, self._document, self._diagram = view, document, diagram
        self.grips: list[Grip] = []
        self.pointed: Pointed | None = None
        self._hot: Grip | None = None
        self._chosen: tuple[Address, str] | None = None
        self._nudging = False
        self._drag: _Drag | None = None
        self._pixel: QPointF | None = None

    @property
    def busy(self) -> bool:
        return self._drag is not None

    def refresh(self) -> None:
        """Catch up with the document."""
        self.grips = self._diagram.grips(self._document.plate, self._document.selection)
        if self._drag is not None and self._drag.moving and not self._document.previewing:
            self._drag = None  # something else has ended the drag
        self._look()

    @property
    def _chosen_grip(self) -> Grip | None:
        return next((grip for grip in self.grips if grip.key == self._chosen), None)

    @property
    def active(self) -> Grip | None:
        """The handle whose value shows."""
        if self._drag is not None:
            return self._chosen_grip if self._drag.moving else self._drag.grip
        return self._chosen_grip if self._nudging else self._hot

    def overlay(self) -> list[Layer]:
        layers: list[Layer] = []
        for role in ("shape", "load", "line"):
            if points := [grip.handle.at for grip in self.grips if grip.handle.role == role]:
                layers.append(Marks(f"{role} handle", np.array(points)))
        if (chosen := self._chosen_grip) and self._view.hasFocus():
            layers.append(Marks("chosen", np.array([chosen.handle.at])))
        if active := self.active:
            handle = active.handle
            layers.append(Marks("hot", np.array([handle.at])))
            layers.append(Label("value", f"{handle.label}: {handle.value}", handle.at, (0.6, 0.8)))
        return layers

    def _handle_at(self, pixel: QPointF) -> Grip | None:
        frame = self._view.frame
        point = frame.point(pixel)
        # Of two handles on one spot the later wins: a load's before the part's.
        nearest = min(self.grips[::-1], key=lambda g: math.dist(g.handle.at, point), default=None)
        if nearest and math.dist(nearest.handle.at, point) * frame.scale <= HANDLE_REACH:
            return nearest
        return None

    def _line_at(self, pixel: QPointF) -> Grip | None:
        frame = self._view.frame
        return self._diagram.line(
            self._document.plate, frame.point(pixel), LINE_REACH / frame.scale
        )

    def _pointed_at(self, pixel: QPointF) -> Pointed | None:
        frame, plate = self._view.frame, self._document.plate
        return self._diagram.pointed(plate, frame.point(pixel), JOINT_REACH / frame.scale)

    def _look(self) -> None:
        self._hot = self.pointed = None
        shape = Qt.CursorShape.ClosedHandCursor if self.busy else Qt.CursorShape.ArrowCursor
        if self._pixel is not None and not self.busy:
            self._hot = self._handle_at(self._pixel)
            self.pointed = None if self._hot else self._pointed_at(self._pixel)
            if self._hot or self._line_at(self._pixel):
                shape = Qt.CursorShape.OpenHandCursor
        if self._view.viewport().cursor().shape() != shape:
            self._view.viewport().setCursor(shape)

    def _show(self) -> None:
        self._look()
        self.changed.emit()

    def _grid(self, modifiers: Qt.KeyboardModifier) -> Grid:
        step = round_step(self._diagram.grid_pixels / self._view.frame.scale)
        return Grid(step, free=bool(modifiers & _FREE))

    def press(self, pixel: QPointF) -> bool:
        grip = self._handle_at(pixel) or self._line_at(pixel)
        if grip is None:
            return False
        self._drag, self._chosen, self._nudging = _Drag(grip, pixel), grip.key, False
        self._document.select(grip.owner)
        self._show()
        return True

    def move(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._pixel, self._nudging, drag = pixel, False, self._drag
        if drag is None:
            self._show()
            return
        shift = pixel - drag.start
        if drag.moving or shift.manhattanLength() >= DRAG_AFTER:
            handle, scale = drag.grip.handle, self._view.frame.scale
            to = handle.at[0] + shift.x() / scale, handle.at[1] - shift.y() / scale
            model = dragged(handle, to, self._grid(modifiers))
            drag.moving = True
            self._document.preview(model or self._document.model)

    def release(self) -> None:
        drag, self._drag = self._drag, None
        if drag is not None and drag.moving:
            self._document.apply(self._document.model, drag.grip.handle.label)
        self._show()

    def cancel(self) -> None:
        self._drag, self._nudging = None, False
        self._document.cancel()
        self._show()

    def click(self, pixel: QPointF) -> None:
        self._chosen = None
        if pointed := self._pointed_at(pixel):
            self._document.select(address_of(self._document.model, pointed.part))
        self._show()

    def leave(self) -> None:
        self._pixel = None
        self._show()

    def choose_next(self, forwards: bool) -> bool:
        """Step through the handles, as Tab does. After the last, the focus moves on."""
        keys = [grip.key for grip in self.grips][:: 1 if forwards else -1]
        following = keys[keys.index(self._chosen) + 1 :] if self._chosen in keys else keys
        if not self.busy:
            self._chosen, self._nudging = next(iter(following), None), True
            self._show()
        return self._chosen is not None

    def key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            self._chosen = self._chosen if self.busy else None
            self.cancel()
            return True
        grip = self._chosen_grip or self._hot
        if event.key() not in _WAYS or grip is None or self.busy:
            return False
        self._chosen, self._nudging = grip.key, True
        model = nudged(grip.handle, _WAYS[event.key()], self._grid(event.modifiers()))
        if model is not None:
            self._document.apply(model, grip.handle.label, grip.owner, again=event.isAutoRepeat())
        return True
