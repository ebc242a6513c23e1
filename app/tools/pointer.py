"""The pointer on one diagram: hovering, selecting, dragging handles and nudging them."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from statics.base.drawing import Layer, Marks, Room
from statics.base.geometry import Point
from statics.base.handles import Grid
from statics.base.units import coordinates, round_step
from statics.changes.records import WHOLE, Address, address_of, in_section
from statics.editing import dragging, groups
from statics.editing.dragging import Grip, GripKey, nudged
from statics.editing.tools import Sketch
from statics.views.diagrams.joint import pin
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.pointing import Pointed
from statics.views.diagrams.sheet import GROUND_LINE, Sheet
from statics.views.teaching.showing import pointed_so_far

from ..canvas.view import ARROW_KEYS, DiagramView
from ..state.document import Document
from . import picking
from .gestures import Box, Drag, Drawing, Gesture, Stroke, size_prompt, value_label
from .keys import ADDING, ENTER, FREE, PLAIN, typed_with
from .typing_over import TypingOver

# How near the pointer must come to each thing, in pixels.
JOINT_REACH = 5
MAGNET_REACH = 8
# In a presentation a handle shows only this near, in pixels before they are magnified.
SHOWN_WITHIN = 45


@dataclass(frozen=True)
class Diagram:
    """What one of the two diagrams offers to the pointer."""

    grips: Callable[[Sheet, Address, GripKey | None], list[Grip]]
    pointed: Callable[[Sheet, Point, float, Room], Pointed | None]
    # The grid is the first round step that is at least this many pixels.
    grid_pixels: float
    # Whether parts and their lines can be taken hold of in it.
    is_section: bool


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
        self.field = TypingOver(view, document)
        self.field.complained.connect(self._complain)
        # Whether handles are hidden until the pointer comes near them.
        self.hides_handles = False
        # The tool in hand, if it is one that draws.
        self.sketch: Sketch | None = None
        self.grips: list[Grip] = []
        self.pointed: Pointed | None = None
        self._hovered: Grip | None = None
        # The key of the handle last touched, which the arrow keys nudge.
        self._chosen: GripKey | None = None
        self._nudging = False
        self._gesture: Gesture | None = None
        self._pixel: QPointF | None = None
        # The length that is being typed, for the drag or for the part about to be drawn.
        self._typed = ""
        self._complaint = ""

    @property
    def busy(self) -> bool:
        return self._gesture is not None

    @property
    def aims(self) -> bool:
        return self.sketch is not None

    @property
    def complaint(self) -> str:
        """Why the last thing that was typed or drawn is refused, or ""."""
        return self._gesture.complaint if self._gesture else self._complaint

    def _complain(self, text: str) -> None:
        self._complaint = text
        self.changed.emit()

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
            self._document.apply(in_section(self._document.model), "Show the section")
        self.taken.emit()
        self.sketch = sketch
        self._typed = self._complaint = ""
        self._view.setFocus()
        self._announce()

    def refresh(self) -> None:
        """Catch up with the document."""
        document = self._document
        gesture = self._gesture
        if gesture and gesture.previews and gesture.moving and not document.previewing:
            self._gesture = None  # Something else has ended the drag.
            self._typed = ""
        # No other handle can be taken until the one that is dragged has been let go.
        held = self._chosen if self._gesture and self._gesture.moving else None
        drags_pole = self._diagram.is_section and document.previewing and self._forces.tool.busy
        self.grips = []
        if not drags_pole:
            self.grips = self._diagram.grips(document.sheet, document.selection, held)
        self._update_hover()

    @property
    def _chosen_grip(self) -> Grip | None:
        return next((grip for grip in self.grips if grip.key == self._chosen), None)

    @property
    def active(self) -> Grip | None:
        """The handle whose value shows."""
        if isinstance(self._gesture, Drag):
            grip = self._chosen_grip if self._gesture.moving else self._gesture.grip
            return grip if grip and grip.handle.value else None
        return self._chosen_grip if self._nudging else self._hovered

    def overlay(self) -> list[Layer]:
        """What to draw over the diagram: the handles, or the marks of the tool in hand."""
        layers: list[Layer] = self._handle_marks() if self.sketch is None else [GROUND_LINE]
        if self._edits_parts:
            layers += self._selection_marks()
        if self._gesture is not None:
            layers += self._gesture.overlay()
        elif self.sketch is not None and self._edits_parts and self._pixel is not None:
            layers += self._starting_point(self.sketch, self._view.frame.point(self._pixel))
        if (active := self.active) and self.sketch is None and not self._typed:
            handle = active.handle
            layers.append(Marks("hot", np.array([handle.at])))
            layers.append(value_label(f"{handle.label}: {handle.value}", handle.at))
        return layers

    def _selection_marks(self) -> list[Layer]:
        document = self._document
        return [layer for x in document.group for layer in groups.marked(document.model, x)]

    def _roomy_grips(self) -> list[Grip]:
        """The grips that there is room for, and the one last touched."""
        if len(self.grips) < 2:
            return self.grips
        roomy = picking.uncrowded(self.grips, self._view.frame.scale)
        chosen = self._chosen_grip
        return roomy if chosen is None or any(x is chosen for x in roomy) else [*roomy, chosen]

    def _shown_grips(self) -> list[Grip]:
        """All the grips; or if they are hidden, the one in use or those near the pointer."""
        if not self.hides_handles:
            return self._roomy_grips()
        if self.busy or self._nudging:
            return [grip for grip in self.grips if grip.key == self._chosen]
        if self._pixel is None:
            return []
        frame = self._view.frame
        point = frame.point(self._pixel)
        reach = SHOWN_WITHIN * self._view.magnified / frame.scale
        return [grip for grip in self._roomy_grips() if math.dist(grip.handle.at, point) <= reach]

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

    def _starting_point(self, sketch: Sketch, point: Point) -> list[Layer]:
        """A mark where a new part would begin, with its coordinates or its typed size."""
        at = dragging.sketch_grip(self._document.model, sketch, point, self._grid()).handle.at
        text = size_prompt(sketch, self._typed) if self._typed else coordinates(at)
        return [Marks("picked", np.array([at])), value_label(text, at)]

    def _handle_at(self, pixel: QPointF) -> Grip | None:
        frame = self._view.frame
        return picking.handle_at(self._roomy_grips(), frame.point(pixel), frame.scale)

    def _line_at(self, pixel: QPointF) -> Grip | None:
        frame = self._view.frame
        if not self._diagram.is_section or self._document.group:
            return None
        reach = picking.LINE_REACH / frame.scale
        return dragging.line_grip(self._document.sheet, frame.point(pixel), reach)

    def _pointed_at(self, pixel: QPointF) -> Pointed | None:
        frame = self._view.frame
        reach = JOINT_REACH / frame.scale
        sheet = self._document.sheet
        pointed = self._diagram.pointed(sheet, frame.point(pixel), reach, self._forces.room)
        return pointed_so_far(sheet, pointed, in_section=self._diagram.is_section)

    def _annotation_at(self, pixel: QPointF) -> Address | None:
        model = self._document.model
        return picking.annotation_at(self._view, model, pixel) if self._edits_parts else None

    def record_at(self, pixel: QPointF) -> Address | None:
        """The note, dimension, part or load under a pixel."""
        if annotation := self._annotation_at(pixel):
            return annotation
        if (pointed := self._pointed_at(pixel)) is None:
            return None
        if pointed.part is not None:
            return address_of(self._document.model, pointed.part)
        return None if pointed.load is None else Address("loads", pointed.load)

    def _update_hover(self) -> None:
        """Find what is under the pointer, and set the cursor to suit."""
        self._hovered = None
        self.pointed = None
        is_dragging = isinstance(self._gesture, Drag)
        shape = Qt.CursorShape.ClosedHandCursor if is_dragging else Qt.CursorShape.ArrowCursor
        if self.sketch is not None:
            shape = Qt.CursorShape.CrossCursor
        elif self._pixel is not None and not self.busy:
            self._hovered = self._handle_at(self._pixel)
            is_on_words = not self._hovered and self._annotation_at(self._pixel)
            self.pointed = None if self._hovered or is_on_words else self._pointed_at(self._pixel)
            if self._hovered or is_on_words or self._line_at(self._pixel):
                shape = Qt.CursorShape.OpenHandCursor
            elif self._edits_parts and self.field.is_on_a_size(self._pixel):
                shape = Qt.CursorShape.IBeamCursor
        if self._view.tool is self:
            self._view.show_cursor(shape)

    def _announce(self) -> None:
        self._update_hover()
        self.changed.emit()

    def _grid(self, modifiers: Qt.KeyboardModifier = PLAIN) -> Grid:
        step = round_step(
            self._diagram.grid_pixels / self._view.frame.scale,
            "m" if self._diagram.is_section else "kN",
        )
        return Grid(step, free=bool(modifiers & FREE), reach=MAGNET_REACH / self._view.frame.scale)

    def snapped(self, pixel: QPointF) -> Point:
        """The point under a pixel: on the ground or a pier if it is near, or else on the grid."""
        grid = replace(self._grid(), magnets=dragging.magnets(self._document.model))
        return grid.attract(self._view.frame.point(pixel), 1.5)

    def _drawing_at(self, pixel: QPointF, sketch: Sketch) -> Gesture:
        view, document = self._view, self._document
        view.hold_still()
        grip = dragging.sketch_grip(document.model, sketch, view.frame.point(pixel), self._grid())
        drawing = Drawing(view, document, pixel, grip, sketch)
        if sketch.from_stroke is None or self._typed:
            return drawing
        return Stroke(view, document, pixel, drawing.clicked, sketch)

    def _gesture_at(self, pixel: QPointF) -> Gesture | None:
        """What a press here begins: a new part, a drag of a handle, a line or a part, or a box."""
        view, document = self._view, self._document
        if self.sketch is not None and self._edits_parts:
            return self._drawing_at(pixel, self.sketch)
        adds = self._edits_parts and bool(QApplication.keyboardModifiers() & ADDING)
        clicked = functools.partial(self._toggle if adds else self._select_at, pixel)
        if handle := self._handle_at(pixel):
            if not adds:
                document.select(handle.owner)
            return Drag(view, document, pixel, clicked if adds else lambda: None, handle)
        address = self.record_at(pixel) if self._edits_parts else None
        if address is not None and (address.table != "loads" or address in document.group):
            held = document.group if address in document.group else (address,)
            if len(held) == 1 and not adds:
                self._select_at(pixel)  # First, since only the selected part's line can be grabbed.
            line = self._line_at(pixel) if address.table == "parts" else None
            grip = line or dragging.body_grip(document.model, held, view.frame.point(pixel))
            return Drag(view, document, pixel, clicked, grip)
        if line := self._line_at(pixel):
            return Drag(view, document, pixel, lambda: document.select(line.owner), line)
        if not self._edits_parts or self.hides_handles:
            return None
        box = Box(view, document, pixel, clicked)
        box.adds = adds
        return box

    def _select_at(self, pixel: QPointF) -> None:
        document = self._document
        if self._edits_parts and self.field.is_on_a_size(pixel) and not self._annotation_at(pixel):
            return  # It may be the first half of a double click on that size.
        if address := self.record_at(pixel):
            pointed, sheet = self._pointed_at(pixel), document.sheet
            joint = pointed.joint if pointed and address.table == "parts" else None
            pinned = pin(sheet, joint) if joint is not None and isinstance(sheet, Plate) else None
            document.select(address, pinned)
        elif self._diagram.is_section:
            # A lone part stays selected, since there is nothing else to see.
            document.select(Address("parts") if len(document.model.parts) == 1 else WHOLE)

    def _toggle(self, pixel: QPointF) -> None:
        if address := self.record_at(pixel):
            selected = self._document.selected
            others = [each for each in selected if each != address]
            self._document.select_all(others if address in selected else [*others, address])

    def press(self, pixel: QPointF) -> bool:
        self._complaint = ""
        if (gesture := self._gesture_at(pixel)) is None:
            return False
        self._gesture = gesture
        self._chosen = gesture.grip.key if isinstance(gesture, Drag) else None
        self._nudging = False
        if self._typed and isinstance(gesture, Drag):
            gesture.type(self._typed, self._grid())
        self._announce()
        return True

    def double_click(self, pixel: QPointF) -> bool:
        if self.sketch or not self._edits_parts:
            return False
        if not self._handle_at(pixel) and self.field.open_at(pixel):
            return True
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
        gesture = self._gesture
        before = self._document.plate
        if gesture is not None:
            gesture.move(pixel, self._grid(modifiers))
        if self._document.plate is before:  # Otherwise the document has announced it.
            self._announce()

    def release(self) -> None:
        if (gesture := self._gesture) is not None:
            sketch = self.sketch
            self._gesture = None
            self._typed = ""
            self.sketch = None  # A tool draws one part, and is then put down.
            gesture.release(self._grid())
            self._complaint = gesture.complaint
            if isinstance(gesture, Stroke) and gesture.complaint:
                self.sketch = sketch
        self._announce()

    def cancel(self) -> None:
        self._gesture = None
        self._nudging = False
        self._typed = ""
        self._document.cancel()
        self._announce()

    def click(self, pixel: QPointF) -> None:
        self._chosen = None
        self._select_at(pixel)
        self._announce()

    def leave(self) -> None:
        self._pixel = None
        self._announce()

    def choose_next(self, forwards: bool) -> bool:
        """Step through the handles, as Tab does. After the last, the focus moves on."""
        if self._typed:
            self._type(f"{self._typed} x ")  # Tab goes from the width to the height.
            return True
        keys = [grip.key for grip in self.grips]
        if not forwards:
            keys.reverse()
        following = keys[keys.index(self._chosen) + 1 :] if self._chosen in keys else keys
        if not self.busy:
            self._chosen = following[0] if following else None
            self._nudging = True
            self._announce()
        return self._chosen is not None

    def wants(self, event: QKeyEvent) -> bool:
        takes_lengths = isinstance(self._gesture, Drag) or (self.aims and not self.busy)
        is_deleting = event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)
        is_typing = typed_with(self._typed, event) is not None
        return (takes_lengths and is_typing) or (is_deleting and self.busy)

    def _type(self, text: str) -> None:
        self._typed = text
        if isinstance(self._gesture, Drag):
            self._gesture.type(text, self._grid())
        self._announce()

    def _enter(self) -> None:
        """End the drag with what was typed, or draw the part where the pointer is."""
        if not self.busy and self._pixel is not None:
            self.press(self._pixel)
        if not self.complaint:
            self.release()

    def key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            is_idle = not (self.busy or self.sketch or self._chosen)
            if is_idle and self._document.group:
                self._document.select(WHOLE)
            if not self.busy:
                self._chosen = None
            self.sketch = None
            self._complaint = ""
            self.cancel()
        elif self.wants(event):
            self._type(typed_with(self._typed, event) or "")
        elif event.key() in ENTER and self._typed:
            self._enter()
        else:
            return event.key() in ARROW_KEYS and not self.busy and self._nudge(event)
        return True

    def _nudge(self, event: QKeyEvent) -> bool:
        """Nudge the handle last touched or pointed at, or else what is selected."""
        document = self._document
        if grip := self._chosen_grip or self._hovered:
            self._chosen = grip.key
            self._nudging = True
        elif self._edits_parts and (document.group or document.selection.table == "parts"):
            _, bottom, right, _ = groups.box_of(document.model, document.selected)
            grip = dragging.body_grip(document.model, document.selected, (right, bottom))
        else:
            return False
        model = nudged(grip.handle, ARROW_KEYS[event.key()], self._grid(event.modifiers()))
        if model is not None:
            select = None if grip.owner == WHOLE else grip.owner
            document.apply(model, grip.handle.label, select, again=event.isAutoRepeat())
        return True
