"""The pointer on one diagram: hovering, selecting, dragging handles and nudging them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from statics.base.drawing import Label, Layer, Marks, Room
from statics.base.geometry import Point
from statics.base.handles import Grid
from statics.base.units import coordinates, metres, round_step
from statics.changes.records import WHOLE, Address, address_of
from statics.editing import dragging
from statics.editing.dragging import Grip, dragged, nudged
from statics.editing.tools import Sketch
from statics.views.diagrams.joint import pin
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.pointing import Pointed
from statics.views.diagrams.sheet import GROUND_LINE, Sheet
from statics.views.teaching.showing import pointed_so_far

from ..canvas.view import ARROW_KEYS, DiagramView
from ..state.document import Document

# How near the pointer must come to each thing, in pixels.
HANDLE_REACH = 11
LINE_REACH = 4
JOINT_REACH = 5
MAGNET_REACH = 8
# In a presentation a handle shows only this near, in pixels before they are magnified.
SHOWN_WITHIN = 45
# How many pixels it must move before a press becomes a drag.
DRAG_AFTER = 3

_PLAIN = Qt.KeyboardModifier.NoModifier
# Either of these keys frees a point from snapping.
FREE = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier


@dataclass(frozen=True)
class Diagram:
    """What one of the two diagrams offers to the pointer."""

    grips: Callable[[Sheet, Address], list[Grip]]
    pointed: Callable[[Sheet, Point, float, Room], Pointed | None]
    # The grid is the first round step that is at least this many pixels.
    grid_pixels: float
    # Whether parts and their lines can be taken hold of in it.
    is_section: bool


@dataclass
class _Drag:
    # The grip holds the model as it was at the press. Every frame is made from that model,
    # so errors cannot pile up.
    grip: Grip
    start: QPointF
    moving: bool = False


def _value_label(text: str, at: Point) -> Label:
    return Label("value", text, at, side=(0.6, 0.8))


class Pointer(QObject):
    """The usual tool of a view. It edits the model by its handles, and draws new parts."""

    # What it shows has changed, though the model has not.
    changed = Signal()
    # A tool has been taken, or put down.
    taken = Signal()

    def __init__(
        self, view: DiagramView, document: Document, diagram: Diagram, forces: DiagramView
    ) -> None:
        """`forces` is the view of the force diagram, which may be `view` itself."""
        super().__init__(view)
        self._view = view
        self._document = document
        self._diagram = diagram
        self._forces = forces
        self.enabled = True
        # Whether handles are hidden until the pointer comes near them.
        self.hides_handles = False
        # The tool in hand, if it is one that draws.
        self.sketch: Sketch | None = None
        self.grips: list[Grip] = []
        self.pointed: Pointed | None = None
        self._hovered: Grip | None = None
        # The key of the handle last touched, which the arrow keys nudge.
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

    @property
    def _edits_parts(self) -> bool:
        return self._diagram.is_section and self._document.sheet.editable

    def mark(self, pixel: QPointF) -> None:
        if self.busy:
            self._pixel = None  # Or the arrows would go on to nudge the handle that lies there.
            self.release()
        else:
            self.press(pixel)

    def take(self, sketch: Sketch | None) -> None:
        """Take a drawing tool in hand, or with None put it down."""
        if sketch is not None and not self._document.sheet.editable:
            self._document.apply(replace(self._document.model, study=None), "Leave the study")
        self.taken.emit()
        self.sketch = sketch
        self._view.setFocus()
        self._announce()

    def refresh(self) -> None:
        """Catch up with the document."""
        document = self._document
        self.grips = self._diagram.grips(document.sheet, document.selection) if self.enabled else []
        if self._drag is not None and self._drag.moving and not self._document.previewing:
            self._drag = None  # Something else has ended the drag.
        self._update_hover()

    @property
    def _chosen_grip(self) -> Grip | None:
        return next((grip for grip in self.grips if grip.key == self._chosen), None)

    @property
    def active(self) -> Grip | None:
        """The handle whose value shows."""
        if self._drag is not None:
            grip = self._chosen_grip if self._drag.moving else self._drag.grip
            return grip if grip and grip.handle.value else None
        return self._chosen_grip if self._nudging else self._hovered

    def overlay(self) -> list[Layer]:
        """What to draw over the diagram: the handles, or the marks of the tool in hand."""
        layers: list[Layer] = self._handle_marks() if self.sketch is None else [GROUND_LINE]
        if self.sketch is not None and self._pixel is not None:
            point = self._view.frame.point(self._pixel)
            if self._drag is not None:
                return layers + self._size_drawn(self.sketch, self._drag.grip.handle.at, point)
            if self._document.sheet.editable:
                return layers + self._starting_point(self.sketch, point)
        if active := self.active:
            handle = active.handle
            layers.append(Marks("hot", np.array([handle.at])))
            layers.append(_value_label(f"{handle.label}: {handle.value}", handle.at))
        return layers

    def _shown_grips(self) -> list[Grip]:
        """All the grips; or if they are hidden, the one in use or those near the pointer."""
        if not self.hides_handles:
            return self.grips
        if self.busy or self._nudging:
            return [grip for grip in self.grips if grip.key == self._chosen]
        if self._pixel is None:
            return []
        frame = self._view.frame
        point = frame.point(self._pixel)
        reach = SHOWN_WITHIN * self._view.magnified / frame.scale
        return [grip for grip in self.grips if math.dist(grip.handle.at, point) <= reach]

    def _handle_marks(self) -> list[Layer]:
        layers: list[Layer] = []
        shown = self._shown_grips()
        for role in ("shape", "edge", "load", "line"):
            if points := [grip.handle.at for grip in shown if grip.handle.role == role]:
                layers.append(Marks(f"{role} handle", np.array(points)))
        chosen = next((grip for grip in shown if grip.key == self._chosen), None)
        if chosen and self._view.hasFocus():
            layers.append(Marks("chosen", np.array([chosen.handle.at])))
        return layers

    def _size_drawn(self, sketch: Sketch, start: Point, end: Point) -> list[Layer]:
        """A mark where the new part was begun, and its size so far beside the pointer."""
        across, up = self._grid(_PLAIN).snap_point((end[0] - start[0], end[1] - start[1]))
        size = metres(abs(across))
        if sketch.usual[1]:
            size += f" × {metres(abs(up))}"
        return [Marks("hot", np.array([start])), _value_label(size, end)]

    def _starting_point(self, sketch: Sketch, point: Point) -> list[Layer]:
        """A mark where a new part would begin, with its coordinates."""
        at = dragging.sketch_grip(self._document.model, sketch, point, self._grid(_PLAIN)).handle.at
        return [Marks("picked", np.array([at])), _value_label(coordinates(at), at)]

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
        if not self.enabled:
            return None
        frame = self._view.frame
        reach = JOINT_REACH / frame.scale
        sheet = self._document.sheet
        pointed = self._diagram.pointed(sheet, frame.point(pixel), reach, self._forces.room)
        return pointed_so_far(sheet, pointed, in_section=self._diagram.is_section)

    def _update_hover(self) -> None:
        """Find what is under the pointer, and set the cursor to suit."""
        self._hovered = None
        self.pointed = None
        shape = Qt.CursorShape.ClosedHandCursor if self.busy else Qt.CursorShape.ArrowCursor
        if self.sketch is not None:
            shape = Qt.CursorShape.CrossCursor
        elif self._pixel is not None and not self.busy:
            self._hovered = self._handle_at(self._pixel)
            self.pointed = None if self._hovered else self._pointed_at(self._pixel)
            if self._hovered or self._line_at(self._pixel):
                shape = Qt.CursorShape.OpenHandCursor
        if self._view.tool is self and self._view.viewport().cursor().shape() != shape:
            self._view.viewport().setCursor(shape)

    def _announce(self) -> None:
        self._update_hover()
        self.changed.emit()

    def _grid(self, modifiers: Qt.KeyboardModifier) -> Grid:
        step = round_step(
            self._diagram.grid_pixels / self._view.frame.scale,
            "m" if self._diagram.is_section else "kN",
        )
        return Grid(step, free=bool(modifiers & FREE), reach=MAGNET_REACH / self._view.frame.scale)

    def _grip_at(self, pixel: QPointF) -> Grip | None:
        """What a press here would drag: a new part, a handle, a line of thrust or a whole part."""
        document = self._document
        point = self._view.frame.point(pixel)
        if self.sketch is not None and self.enabled and document.sheet.editable:
            self._view.hold_still()
            return dragging.sketch_grip(document.model, self.sketch, point, self._grid(_PLAIN))
        if grip := self._handle_at(pixel):
            return grip
        if self._edits_parts and (pointed := self._pointed_at(pixel)) and pointed.part:
            self._select(pointed)  # First, since only the selected part's line can be grabbed.
            return self._line_at(pixel) or dragging.body_grip(
                document.model, document.selection, point
            )
        return self._line_at(pixel)

    def _select(self, pointed: Pointed) -> None:
        sheet = self._document.sheet
        if pointed.part is None:
            assert pointed.load is not None
            self._document.select(Address("loads", pointed.load))
            return
        joint = None
        if pointed.joint is not None and isinstance(sheet, Plate):
            joint = pin(sheet, pointed.joint)
        self._document.select(address_of(sheet.model, pointed.part), joint)

    def press(self, pixel: QPointF) -> bool:
        grip = self._grip_at(pixel)
        if grip is None:
            return False
        self._drag = _Drag(grip, pixel)
        self._chosen = grip.key
        self._nudging = False
        if self.sketch is None:
            self._document.select(grip.owner)
        self._announce()
        return True

    def double_click(self, pixel: QPointF) -> bool:
        if self.sketch or not (self.enabled and self._edits_parts):
            return False
        document = self._document
        frame = self._view.frame
        model = dragging.with_corner(
            document.model, document.selection, frame.point(pixel), JOINT_REACH / frame.scale
        )
        if model is not None:
            document.apply(model, "Add corner")
        return model is not None

    def remove_corner(self) -> bool:
        """Remove the corner whose handle was last touched, and return whether there was one."""
        grip = self._chosen_grip
        model = grip and dragging.without_corner(self._document.model, grip)
        if model:
            self._chosen = None
            self._document.apply(model, "Delete corner")
        return bool(model)

    def move(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self._pixel = pixel
        self._nudging = False
        drag = self._drag
        if drag is None:
            self._announce()
            return
        shift = pixel - drag.start
        if drag.moving or shift.manhattanLength() >= DRAG_AFTER:
            handle = drag.grip.handle
            frame = self._view.frame
            if self.sketch is None:
                # It moves as far as the pointer has, so that it does not jump at the start.
                to = handle.at[0] + shift.x() / frame.scale, handle.at[1] - shift.y() / frame.scale
            else:
                to = frame.point(pixel)
            model = dragged(handle, to, self._grid(modifiers))
            drag.moving = True
            self._document.preview(model or self._document.model, drag.grip.owner)

    def release(self) -> None:
        if self._drag is not None:
            drag = self._drag
            sketch = self.sketch
            self._drag = None
            self.sketch = None  # A tool draws one part, and is then put down.
            handle = drag.grip.handle
            model = self._document.model
            if sketch and not drag.moving:  # A mere click draws one of the usual size.
                to = handle.at[0] + sketch.usual[0], handle.at[1] + sketch.usual[1]
                model = dragged(handle, to, Grid(0.1)) or model
            if sketch or drag.moving:
                self._document.apply(model, handle.label, drag.grip.owner)
        self._announce()

    def cancel(self) -> None:
        self._drag = None
        self._nudging = False
        self._document.cancel()
        self._announce()

    def click(self, pixel: QPointF) -> None:
        self._chosen = None
        if pointed := self._pointed_at(pixel):
            self._select(pointed)
        elif self.enabled and self._diagram.is_section and len(self._document.model.parts) > 1:
            self._document.select(WHOLE)
        self._announce()

    def leave(self) -> None:
        self._pixel = None
        self._announce()

    def choose_next(self, forwards: bool) -> bool:
        """Step through the handles, as Tab does. After the last, the focus moves on."""
        keys = [grip.key for grip in self.grips]
        if not forwards:
            keys.reverse()
        following = keys[keys.index(self._chosen) + 1 :] if self._chosen in keys else keys
        if not self.busy:
            self._chosen = following[0] if following else None
            self._nudging = True
            self._announce()
        return self._chosen is not None

    def key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            if not self.busy:
                self._chosen = None
            self.sketch = None
            self.cancel()
            return True
        grip = self._chosen_grip or self._hovered
        document = self._document
        if event.key() not in ARROW_KEYS or self.busy:
            return False
        if grip is not None:
            self._chosen = grip.key
            self._nudging = True
        elif document.selection.table == "parts" and self.grips and self._edits_parts:
            grip = dragging.body_grip(document.model, document.selection, self.grips[0].handle.at)
        else:
            return False
        model = nudged(grip.handle, ARROW_KEYS[event.key()], self._grid(event.modifiers()))
        if model is not None:
            self._document.apply(model, grip.handle.label, grip.owner, again=event.isAutoRepeat())
        return True
