"""The section and the force diagram side by side, redrawn from the document."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter

from app.canvas.view import DiagramView
from app.document import Document
from app.theme import Theme
from app.tools.pointer import Diagram, Pointer
from statics.diagrams import pointing
from statics.editing import dragging
from statics.geometry import Floats

SECTION = Diagram(dragging.section_grips, pointing.in_section, dragging.line_grip, 3.0)
FORCES = Diagram(
    lambda plate, _: dragging.force_grips(plate), pointing.in_forces, lambda *_: None, 1.0
)

HINT = (
    "Drag a handle, the line of thrust or the pole. Point at a stone, joint or ray for its figures."
)
HANDLE_HINT = "Shift frees it from the grid  ·  arrow keys nudge it  ·  Esc cancels a drag"
# The hand counts as resting after this long, in ms.
REST = 80


class Board(QSplitter):
    # A line about what is under the pointer.
    readout = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._document = document
        # Slack leaves room for the drawing to grow during a drag, when neither view rescales.
        self.section = DiagramView("Section", slack=1.08)
        self.forces = DiagramView("Force diagram", slack=1.1)
        self.views = self.section, self.forces
        self.pointers = (
            Pointer(self.section, document, SECTION),
            Pointer(self.forces, document, FORCES),
        )
        for view, pointer, share in zip(self.views, self.pointers, (17, 8), strict=True):
            view.tool = pointer
            pointer.changed.connect(self._overlay)
            self.addWidget(view)
            self.setStretchFactor(self.count() - 1, share)
        self.setSizes([1700, 800])
        self.setChildrenCollapsible(False)
        self.setHandleWidth(1)

        self._band: Floats | None = None
        self._band_key: object = None
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(self._catch_up)
        document.changed.connect(self.redraw)
        document.replaced.connect(self.fit)

    def set_theme(self, theme: Theme) -> None:
        for view in self.views:
            view.theme = theme
            view.viewport().update()

    def redraw(self) -> None:
        plate = self._document.plate
        stale = plate.has_band and plate.band_key != self._band_key
        if stale:
            self._rest.start()
        self.section.show_drawing(plate.section(self._band if plate.has_band else None, stale))
        self.forces.show_drawing(plate.forces())
        for view, pointer in zip(self.views, self.pointers, strict=True):
            if not self._document.previewing:
                view.keep_in_sight()
            pointer.refresh()
        self._overlay()

    def _catch_up(self) -> None:
        plate = self._document.plate
        if plate.has_band:
            self._band, self._band_key = plate.band(), plate.band_key
            self.redraw()

    def _overlay(self) -> None:
        in_section, in_forces = self.pointers
        pointed = in_section.pointed or in_forces.pointed
        self.section.show_overlay([*(pointed.section if pointed else ()), *in_section.overlay()])
        self.forces.show_overlay([*(pointed.forces if pointed else ()), *in_forces.overlay()])
        on_handle = in_section.active or in_forces.active
        self.readout.emit(HANDLE_HINT if on_handle else pointed.text if pointed else HINT)

    def fit(self) -> None:
        if not self._document.previewing:
            for view in self.views:
                view.fit()

    def zoom(self, factor: float) -> None:
        """Zoom the view under the pointer, or else the section."""
        (self.forces if self.forces.underMouse() else self.section).zoom(factor)
