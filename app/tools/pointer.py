"""The pointer on one diagram: hovering, selecting, dragging handles and nudging them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from statics.base.drawing import Label, Layer, Marks
from statics.base.geometry import Point
from statics.base.handles import Grid
from statics.base.units import coordinates, metres, round_step
from statics.changes.records import WHOLE, Address, address_of
from statics.editing import dragging
from statics.editing.dragging import Grip, dragged, nudged
from statics.parts.roles import Sketch
from statics.views.diagrams.joint import pin
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.pointing import Pointed
from statics.views.diagrams.sheet import GROUND_LINE, Sheet

from ..canvas.view import WAYS, DiagramView
from ..state.document import Document

# In pixels.
HANDLE_REACH, LINE_REACH, JOINT_REACH, MAGNET_REACH, DRAG_AFTER = 11, 4, 5, 8, 3

_PLAIN = Qt.KeyboardModifier.NoModifier
FREE = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier


@dataclass(frozen=True)
class Diagram:
    """What one of the two diagrams offers to the pointer."""

    grips: Callable[[Sheet, Address], list[Grip]]
    pointed: Callable[[Sheet, Point, float], Pointed | None]
    # The grid is the first round step that is at least this many pixels.
    grid_pixels: float
    # Whether parts and their lines can be taken hold of in it.
    is_section: bool


@dataclass
class _Drag:
    # As it was at the press: every frame is made from that model, so errors cannot pile up.
    grip: Grip
    start: QPointF
    moving: bool = False


class Pointer(QObject):
    # What it shows has changed, though the model has not.
    changed = Signal()
    # A tool has been taken, or put down.
    taken = Signal()

    def __init__(self, view: DiagramView, document: Document, diagram: Diagram) -> None:
        super().__init__(view)
        self._view, self._document, self._diagram = view, document, diagram
        self.enabled = True
        # The tool in hand, if it is one that draws.
        self.sketch: Sketch | None = None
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

    @property
    def aims(self) -> bool:
        return self.sketch is not None

    def mark(self, pixel: QPointF) -> None:
        if self.busy:
            self._pixel = None  # or the arrows would go on to nudge the handle that lies there
            self.release()
        else:
            self.press(pixel)

    def take(self, sketch: Sketch | None) -> None:
        if sketch is not None and not self._document.sheet.editable:
            self._document.apply(replace(self._document.model, study=None), "Leave the study")
        self.taken.emit()
        self.sketch = sketch
        self._view.setFocus()
        self._show()

    def refresh(self) -> None:
        """Catch up with the document."""
        document = self._document
        self.grips = self._diagram.grips(document.sheet, document.selection) if self.enabled else []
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
            grip = self._chosen_grip if self._drag.moving else self._drag.grip
            return grip if grip and grip.handle.value else None
        return self._chosen_grip if self._nudging else self._hot

    def overlay(self) -> list[Layer]:
        layers: list[Layer] = []
        for role in ("shape", "edge", "load", "line") if self.sketch is None else ():
            if points := [grip.handle.at for grip in self.grips if grip.handle.role == role]:
                layers.append(Marks(f"{role} handle", np.array(points)))
        if self.sketch is not None:
            layers.append(GROUND_LINE)
        elif (chosen := self._chosen_grip) and self._view.hasFocus():
            layers.append(Marks("chosen", np.array([chosen.handle.at])))
        if self.sketch is not None and self._drag is not None and self._pixel is not None:
            start, end = self._drag.grip.handle.at, self._view.frame.point(self._pixel)
            across, up = self._grid(_PLAIN).snap_point((end[0] - start[0], end[1] - start[1]))
            size = metres(abs(across)) + (f" × {metres(abs(up))}" if self.sketch.usual[1] else "")
            layers += [Marks("hot", np.array([start])), Label("value", size, end, (0.6, 0.8))]
        elif self.sketch is not None and self._pixel is not None and self._document.sheet.editable:
            point, grid = self._view.frame.point(self._pixel), self._grid(_PLAIN)
            at = dragging.sketch_grip(self._document.model, self.sketch, point, grid).handle.at
            layers += [
                Marks("picked", np.array([at])),
                Label("value", coordinates(at), at, (0.6, 0.8)),
            ]
        elif active := self.active:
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
        if not (self.enabled and self._diagram.is_section):
            return None
        return dragging.line_grip(
            self._document.sheet, frame.point(pixel), LINE_REACH / frame.scale
        )

    def _pointed_at(self, pixel: QPointF) -> Pointed | None:
        frame, plate = self._view.frame, self._document.sheet
        return (
            self._diagram.pointed(plate, frame.point(pixel), JOINT_REACH / frame.scale)
            if self.enabled
            else None
        )

    def _look(self) -> None:
        self._hot = self.pointed = None
        shape = Qt.CursorShape.ClosedHandCursor if self.busy else Qt.CursorShape.ArrowCursor
        if self.sketch is not None:
            shape = Qt.CursorShape.CrossCursor
        elif self._pixel is not None and not self.busy:
            self._hot = self._handle_at(self._pixel)
            self.pointed = None if self._hot else self._pointed_at(self._pixel)
            if self._hot or self._line_at(self._pixel):
                shape = Qt.CursorShape.OpenHandCursor
        if self._view.tool is self and self._view.viewport().cursor().shape() != shape:
            self._view.viewport().setCursor(shape)

    def _show(self) -> None:
        self._look()
        self.changed.emit()

    def _grid(self, modifiers: Qt.KeyboardModifier) -> Grid:
        step = round_step(
            self._diagram.grid_pixels / self._view.frame.scale,
            "m" if self._diagram.is_section else "kN",
        )
        return Grid(step, free=bool(modifiers & FREE), reach=MAGNET_REACH / self._view.frame.scale)

    def _grip_at(self, pixel: QPointF) -> Grip | None:
        document, point = self._document, self._view.frame.point(pixel)
        if self.sketch is not None and self.enabled and document.sheet.editable:
            self._view.hold_still()
            return dragging.sketch_grip(document.model, self.sketch, point, self._grid(_PLAIN))
        if grip := self._handle_at(pixel):
            return grip
        if (
            self._diagram.is_section
            and document.sheet.editable
            and (pointed := self._pointed_at(pixel))
        ):
            self._select(pointed)  # first, since only the selected part's line can be grabbed
            return self._line_at(pixel) or dragging.body_grip(
                document.model, document.selection, point
            )
        return self._line_at(pixel)

    def _select(self, pointed: Pointed) -> None:
        plate = self._document.sheet
        joint = (
            pin(plate, pointed.joint)
            if pointed.joint is not None and isinstance(plate, Plate)
            else None
        )
        self._document.select(address_of(plate.model, pointed.part), joint)

    def press(self, pixel: QPointF) -> bool:
        grip = self._grip_at(pixel)
        if grip is None:
            return False
        self._drag, self._chosen, self._nudging = _Drag(grip, pixel), grip.key, False
        if self.sketch is None:
            self._document.select(grip.owner)
        self._show()
        return True

    def double_click(self, pixel: QPointF) -> bool:
        document, frame = self._document, self._view.frame
        if self.sketch or not (
            self.enabled and self._diagram.is_section and document.sheet.editable
        ):
            return False
        model = dragging.with_corner(
            document.model, document.selection, frame.point(pixel), JOINT_REACH / frame.scale
        )
        if model is not None:
            document.apply(model, "Add corner")
        return model is not None

    def remove_corner(self) -> bool:
        """Remove the corner last touched, if it was a corner."""
        grip = self._chosen_grip
        model = grip and dragging.without_corner(self._document.model, grip)
        if model:
            self._chosen = None
            self._document.apply(model, "Delete corner")
        return bool(model)

    def move(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._pixel, self._nudging, drag = pixel, False, self._drag
        if drag is None:
            self._show()
            return
        shift = pixel - drag.start
        if drag.moving or shift.manhattanLength() >= DRAG_AFTER:
            handle, scale = drag.grip.handle, self._view.frame.scale
            to = handle.at[0] + shift.x() / scale, handle.at[1] - shift.y() / scale
            to = to if self.sketch is None else self._view.frame.point(pixel)
            model = dragged(handle, to, self._grid(modifiers))
            drag.moving = True
            self._document.preview(model or self._document.model, drag.grip.owner)

    def release(self) -> None:
        drag, self._drag = self._drag, None
        sketch, self.sketch = self.sketch if drag else None, None if drag else self.sketch
        if drag is not None and (drag.moving or sketch):
            handle, model = drag.grip.handle, self._document.model
            if sketch and not drag.moving:  # a mere click draws one of the usual size
                to = handle.at[0] + sketch.usual[0], handle.at[1] + sketch.usual[1]
                model = dragged(handle, to, Grid(0.1)) or model
            self._document.apply(model, handle.label, drag.grip.owner)
        self._show()

    def cancel(self) -> None:
        self._drag, self._nudging = None, False
        self._document.cancel()
        self._show()

    def click(self, pixel: QPointF) -> None:
        self._chosen = None
        if pointed := self._pointed_at(pixel):
            self._select(pointed)
        elif self.enabled and self._diagram.is_section and len(self._document.model.parts) > 1:
            self._document.select(WHOLE)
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
            self._chosen, self.sketch = self._chosen if self.busy else None, None
            self.cancel()
            return True
        grip, document = self._chosen_grip or self._hot, self._document
        if event.key() not in WAYS or self.busy:
            return False
        if grip is not None:
            self._chosen, self._nudging = grip.key, True
        elif (
            document.selection.table == "parts"
            and self._diagram.is_section
            and self.grips
            and document.sheet.editable
        ):
            grip = dragging.body_grip(document.model, document.selection, self.grips[0].handle.at)
        else:
            return False
        model = nudged(grip.handle, WAYS[event.key()], self._grid(event.modifiers()))
        if model is not None:
            self._document.apply(model, grip.handle.label, grip.owner, again=event.isAutoRepeat())
        return True
