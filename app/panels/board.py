"""The section and the force diagram side by side, redrawn from the document."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter

from statics import Doubt, Model
from statics.base.drawing import Layer, Marks, Segments
from statics.base.geometry import Point, as_point
from statics.changes.records import (
    SURVEY,
    UNDERLAY,
    Address,
    address_of,
    in_section,
    names,
    with_vault_view,
)
from statics.editing import dragging
from statics.editing.tracing.tracer import Tracer
from statics.views.diagrams import pointing
from statics.views.diagrams.joint import pin, pinned_joint
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.vaults.vault_sheet import VaultSheet
from statics.views.studies.scene_sheet import Still
from statics.views.teaching.course import step_of
from statics.views.teaching.showing import diagrams, section_share

from ..base.theme import Theme
from ..canvas.view import LEAST_WIDTH, DiagramView
from ..state.document import Document
from ..tools.clicker import Clicker
from ..tools.pointer import Diagram, Pointer

SECTION = Diagram(dragging.section_grips, pointing.in_section, 2.0, is_section=True)
FORCES = Diagram(dragging.force_grips, pointing.in_forces, 1.0, is_section=False)

HINT = (
    "Drag a handle, a line or the pole. Point at a stone or a ray for its figures. "
    "Double-click a dimension to type it. Space or the middle button pans."
)
GROUP_HINT = "Drag one to move them all, or set what they share under Values. Shift-click adds one."
BY_KEYS = "Or type its size. Esc puts the tool down."
STUDY_HINT = "Play it, or drag the slider or a handle. To edit by hand again, set Collapse to off."
VAULT_HINT = (
    "Drag the paper to turn the vault, or a handle to change it. Point at an edge for its force."
)
SLICES_HINT = "Change the vault under Values. Press Vault for the section."
HANDLE_HINT = "Type a length as you drag  ·  Shift frees it  ·  arrows nudge it  ·  Esc cancels"
POINT_HINT = "  ·  double-click: a corner, or on the curve a new point  ·  Delete removes it"
CORNER_HINT = "  ·  double-click an edge to add a corner  ·  Delete removes one"
NODE_HINT = "  ·  double-click: its next support, or on a bar a new node  ·  Delete removes it"
# What is added to HANDLE_HINT, by the first word of the handle's key.
MORE_HINTS = {
    "corner": CORNER_HINT,
    "edge": CORNER_HINT,
    "node": NODE_HINT,
    "intrados": POINT_HINT,
    "extrados": POINT_HINT,
}


def _idle_hint(sheet: Sheet) -> str:
    if not sheet.model.parts:
        return "Choose a tool on the left, drop a picture here to trace, or open an example."
    if isinstance(sheet, Still):
        return STUDY_HINT
    if isinstance(sheet, VaultSheet):
        return SLICES_HINT if sheet.sliced else VAULT_HINT
    if sheet.framework:
        return "Drag a handle. Point at a bar for its force; Ctrl+J lists them all."
    return HINT


class Board(QSplitter):
    """Holds the two views and their tools, and keeps what each highlights in step."""

    # A line for the status bar: a hint, or the figures of what is under the pointer.
    readout = Signal(str)
    # The joint under the pointer, or None.
    joint_pointed = Signal(object)
    # `go_to` has brought a joint into view.
    joint_shown = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._document = document
        # Slack leaves room for the drawing to grow during a drag, when neither view rescales.
        self.section = DiagramView("Section", slack=1.05)
        self.forces = DiagramView("Force diagram", slack=1.05)
        self.views = self.section, self.forces
        self.pointers = (
            Pointer(self.section, document, SECTION, self.forces),
            Pointer(self.forces, document, FORCES, self.forces),
        )
        for view, pointer, share in zip(self.views, self.pointers, (11, 9), strict=True):
            view.tool = pointer
            pointer.changed.connect(self._update_overlays)
            self.addWidget(view)
            self.setStretchFactor(self.count() - 1, share)
        self.forces.resized.connect(self._lay_out_again)
        self.clicker = Clicker(self.section, document, self.pointers[0])
        self.clicker.changed.connect(self._update_overlays)
        self.clicker.moved_underlay.connect(self.fit)
        self.clicker.placed_note.connect(self._type_note)
        self.pointers[0].taken.connect(lambda: self.clicker.take(None))
        # A frame that is a mechanism swings.
        self._phase = 0.0
        self._swing = QTimer(self, interval=50)
        self._swing.timeout.connect(self._advance_swing)
        self.setChildrenCollapsible(False)
        self.setHandleWidth(1)
        # What the last redraw showed. When one of these changes, the views are fitted afresh.
        self._forces_caption: str | None = None
        self._film: object = None
        self._mode: object = None
        # The place of the doubt that was last chosen, after the model that it was found in.
        self._ringed_doubt: tuple[Model, Point] | None = None
        document.changed.connect(self.redraw)
        document.replaced.connect(self.start_afresh)
        self.start_afresh()

    def _divide_width(self) -> None:
        """Divide the width for the model as it is opened. No edit changes it afterwards."""
        share = section_share(self._document.model)
        self.setSizes([round(2500 * share), round(2500 * (1 - share))])

    def set_magnification(self, magnified: float) -> None:
        for view in self.views:
            view.magnified = magnified
            view.setMinimumWidth(round(LEAST_WIDTH * magnified))

    def start_afresh(self) -> None:
        """Put down every tool and fit both views, as for a model that has just been opened."""
        self._divide_width()
        self.pointers[0].sketch = None
        self.clicker.take(None)
        self.fit()

    def take(self, tracer: Tracer, then: Tracer | None = None) -> None:
        """Take a tracing tool in hand, after leaving any study or vault view."""
        document = self._document
        document.apply(in_section(document.model), "Show the section")
        self.pointers[0].take(None)
        self.pointers[0].leave()
        self.clicker.take(tracer, then)

    def _type_note(self, address: Address) -> None:
        at = self.section.frame.pixel(self._document.model.notes[address.number].at)
        self.pointers[0].field.open_note(address, at + QPointF(0, -24), is_new=True)

    def set_theme(self, theme: Theme) -> None:
        for view in self.views:
            view.theme = theme
            view.viewport().update()

    def redraw(self) -> None:
        document = self._document
        plate = document.sheet
        section, forces = diagrams(plate, document.details, self.forces.room)
        traced = plate.editable
        self.section.backdrop.show(plate.model.underlay if traced else None)
        if traced and document.selection in (UNDERLAY, SURVEY):
            section = replace(section, box=plate.traced_box() or section.box)
        moving = document.previewing or (isinstance(plate, Still) and plate.film is self._film)
        self.section.show_drawing(section, moving=moving)
        self.forces.show_drawing(forces, moving=moving)
        if not document.previewing:
            self._refit(plate, forces.caption)
        for pointer in self.pointers:
            pointer.refresh()
        self.clicker.refresh()
        self._update_overlays()

    def _lay_out_again(self) -> None:
        """Make a force diagram that was laid out for its view anew, for the view's new size."""
        if self.forces.drawing is not None and self.forces.drawing.laid_out:
            self.redraw()
            self.forces.fit()

    def _refit(self, plate: Sheet, forces_caption: str) -> None:
        """Fit each view afresh if it now shows something else, or else only keep it in sight."""
        film = plate.film if isinstance(plate, Still) else None
        view = plate.model.view
        step = step_of(plate)
        mode: tuple[object, ...] = (
            plate.editable,
            view.projection,
            view.chain,
            bool(step),
            bool(step and step.box),
        )
        if isinstance(plate, VaultSheet):
            mode += plate.focus, view.vault
        section_is_new = film is not self._film or mode != self._mode
        # Another part's forces have nothing to do with how the last one's were zoomed.
        forces_are_new = section_is_new or forces_caption != self._forces_caption
        self._film = film
        self._mode = mode
        self._forces_caption = forces_caption

        for diagram, is_new in ((self.section, section_is_new), (self.forces, forces_are_new)):
            if is_new:
                diagram.fit()
            else:
                diagram.keep_in_sight()

    def _update_overlays(self) -> None:
        """Show the handles and highlights over both diagrams, and the line for the status bar."""
        on_section, on_forces = self.pointers
        plate = self._document.sheet
        pointed = on_section.pointed or on_forces.pointed
        layers: list[Layer] = [*(pointed.section if pointed else ()), *on_section.overlay()]
        if self.clicker.tracer is not None:
            layers = list(self.clicker.overlay())
        joint = pinned_joint(plate, self._document.joint)
        if joint is not None and isinstance(plate, Plate) and plate.editable:
            layers.append(Segments("pinned", plate.assembly.ends[joint][None]))
        if self._ringed_doubt is not None and self._ringed_doubt[0] is self._document.model:
            layers.append(Marks("sought", np.array([self._ringed_doubt[1]])))
        moving = [layer for each in plate.frameworks for layer in each.moving(self._phase)]
        if moving and not self._swing.isActive():
            self._swing.start()
        elif not moving and self._swing.isActive():
            self._swing.stop()
        self.section.show_overlay(layers + moving)
        self.forces.show_overlay([*(pointed.forces if pointed else ()), *on_forces.overlay()])
        self.joint_pointed.emit(pointed and pointed.joint)

        if self.clicker.tracer is not None:
            self.readout.emit(self.clicker.hint)
        elif complaint := on_section.complaint or on_forces.complaint:
            self.readout.emit(f"⚠  {complaint}")
        elif on_section.sketch is not None:
            self.readout.emit(f"{on_section.sketch.label}. {on_section.sketch.hint} {BY_KEYS}")
        elif grip := on_section.active or on_forces.active:
            self.readout.emit(HANDLE_HINT + MORE_HINTS.get(grip.handle.key.split()[0], ""))
        elif self._document.group and not pointed:
            self.readout.emit(f"{len(self._document.group)} selected. {GROUP_HINT}")
        else:
            self.readout.emit(pointed.text if pointed else _idle_hint(plate))

    def _advance_swing(self) -> None:
        self._phase += 0.2
        self._update_overlays()

    def _leave_vault_view(self) -> None:
        self._document.apply(with_vault_view(self._document.model, "off"), "Show the section")

    def go_to(self, joint: int) -> None:
        """Select the joint and bring it into view."""
        plate = self._document.sheet
        if isinstance(plate, Plate):
            self._leave_vault_view()
            pinned = pin(plate, joint)
            self._document.select(address_of(plate.model, pinned[0]), pinned)
            self.section.bring_into_view(as_point(plate.assembly.middle[joint]))
            self.joint_shown.emit()

    def go_to_doubt(self, doubt: Doubt) -> None:
        """Select its part, and ring its place until the model changes."""
        document = self._document
        self._leave_vault_view()
        if doubt.part in names(document.model):
            document.select(address_of(document.model, doubt.part))
        self._ringed_doubt = document.model, doubt.at
        self.section.bring_into_view(doubt.at)
        self._update_overlays()

    def fit(self) -> None:
        if not self._document.previewing:
            for view in self.views:
                view.fit()

    def zoom(self, factor: float) -> None:
        """Zoom the view under the pointer, or else the section."""
        (self.forces if self.forces.underMouse() else self.section).zoom(factor)
