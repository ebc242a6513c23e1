"""Lets the user type over a dimension or a note, in a field that opens on the drawing."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from statics import Model, ModelError
from statics.base import units
from statics.base.errors import as_sentence
from statics.changes.records import Address, address_of
from statics.changes.values import with_value
from statics.editing.annotating import drawn_sizes
from statics.editing.dragging import checked
from statics.editing.typed_dimensions import with_dimension_typed
from statics.views.diagrams.annotations import line_of

from ..canvas.view import DiagramView
from ..state.document import Document
from .picking import annotation_at, dimension_at

# The width of the field for a figure and for a note, in pixels.
FOR_A_FIGURE, FOR_A_NOTE = 90, 240


class TypingOver(QLineEdit):
    """The field. Enter or a click elsewhere keeps what was typed, and Esc drops it."""

    # Why what was typed is refused; or "" once that no longer holds.
    complained = Signal(str)

    def __init__(self, view: DiagramView, document: Document) -> None:
        super().__init__(view)
        self.setAccessibleName("Typed on the drawing")
        self._view = view
        self._document = document
        # Makes the model from the text. It is None while the field is closed.
        self._make: Callable[[str], Model] | None = None
        self._label = ""
        self._is_new = False
        self._opened_on = document.model
        self.hide()
        document.changed.connect(self._close_if_overtaken)

    def _open(
        self, pixel: QPointF, width: int, label: str, text: str, make: Callable[[str], Model]
    ) -> None:
        self._make = make
        self._label = label
        self._is_new = False
        self._opened_on = self._document.model
        self.setText(text)
        self.selectAll()
        self.resize(width, self.sizeHint().height())
        left = min(max(round(pixel.x()) - width // 2, 0), self._view.width() - width)
        self.move(left, max(round(pixel.y()) - self.height() // 2, 0))
        self.show()
        self.setFocus()

    def open_note(self, address: Address, pixel: QPointF, *, is_new: bool = False) -> None:
        """Open on a note. One that `is_new` is taken away again if nothing is typed."""
        model = self._document.model

        def make(text: str) -> Model:
            return with_value(model, address, "text", text.strip())

        self._open(pixel, FOR_A_NOTE, "Note", model.notes[address.number].text, make)
        self._is_new = is_new

    def open_at(self, pixel: QPointF) -> bool:
        """Open on the note or the dimension under a pixel, and return whether there is one."""
        model = self._document.model
        if (address := annotation_at(self._view, model, pixel)) is None:
            return self._open_size(pixel)
        if address.table == "notes":
            self.open_note(address, pixel)
            return True
        number = address.number
        text = units.for_reading(line_of(model.dimensions[number])[1], "m")

        def make(text: str) -> Model:
            return with_dimension_typed(model, number, units.typed(text, "m"))

        self._open(pixel, FOR_A_FIGURE, "Dimension", text, make)
        return True

    def is_on_a_size(self, pixel: QPointF) -> bool:
        return self._size_at(pixel) is not None

    def _size_at(self, pixel: QPointF) -> int | None:
        sheet = self._document.sheet
        drawn = [(size.line, size.text) for size in drawn_sizes(sheet) if size.line]
        return dimension_at(self._view, pixel, drawn, "dimension")

    def _open_size(self, pixel: QPointF) -> bool:
        sheet = self._document.sheet
        if (found := self._size_at(pixel)) is None or sheet.dimensioned is None:
            return False
        size = drawn_sizes(sheet)[found]
        address = address_of(sheet.model, sheet.dimensioned.name)
        unit = size.field.unit

        def make(text: str) -> Model:
            return with_value(sheet.model, address, size.key, units.typed(text, unit))

        self._open(pixel, FOR_A_FIGURE, size.field.label, units.for_reading(size.value, unit), make)
        return True

    def _close(self) -> None:
        self._make = None
        if self.hasFocus():
            self._view.setFocus()
        self.hide()
        self.complained.emit("")

    def _close_if_overtaken(self) -> None:
        if self._make is not None and self._document.model != self._opened_on:
            self._close()

    def _drop(self) -> None:
        self._close()
        if self._is_new:
            self._document.history.undo()

    def _keep(self) -> str:
        """Put what was typed into the model. Return why that is refused, or ""."""
        assert self._make is not None
        if not self.isModified():
            self._drop()
            return ""
        try:
            model = checked(self._make(self.text()))
        except ModelError as error:
            return as_sentence(error).replace("_", " ")
        self._close()
        self._document.apply(model, self._label, again=self._is_new)
        return ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._drop()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.complained.emit(self._keep())
        else:
            super().keyPressEvent(event)
            event.accept()  # Or an arrow would go on to nudge the part beneath.

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        stays = Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason
        if self._make is not None and event.reason() not in stays and (refusal := self._keep()):
            self._drop()
            self.complained.emit(refusal)
