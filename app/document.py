"""The open model: its history, its selection and its file. Views redraw on its one signal."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

import statics
from statics import Model
from statics.diagrams.plate import Plate
from statics.editing.records import Address, address_of, analysed, exists


class _Step(QUndoCommand):
    def __init__(self, document: "Document", after: Model, label: str, again: bool) -> None:
        super().__init__(label)
        self._document, self._before, self.after, self.again = (
            document,
            document._kept,
            after,
            again,
        )

    def redo(self) -> None:
        self._document._keep(self.after)

    def undo(self) -> None:
        self._document._keep(self._before)

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Step) and other.again and other.text() == self.text()):
            return False
        self.after = other.after
        return True


class Document(QObject):
    changed = Signal()
    # After `changed`, when another model has taken the place of this one.
    replaced = Signal()

    def __init__(self, model: Model, path: Path | None = None) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self.open(model, path)

    def open(self, model: Model, path: Path | None) -> None:
        self.plate = Plate(analysed(model))
        self._kept, self.path, self.previewing = model, path, False
        self.selection = address_of(model, self.plate.focus)
        self.history.clear()
        self.changed.emit()
        self.replaced.emit()

    @property
    def model(self) -> Model:
        """What is shown, which during a drag is ahead of what is kept."""
        return self.plate.model

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def _plate_of(self, model: Model) -> Plate:
        part = self.selection.table == "parts" and exists(model, self.selection)
        return Plate(
            analysed(model), model.parts[self.selection.number].name if part else self.plate.focus
        )

    def _keep(self, model: Model) -> None:
        if model != self.model:
            self.plate = self._plate_of(model)
        self._kept, self.previewing = model, False
        if not exists(model, self.selection):
            self.selection = address_of(model, self.plate.focus)
        self.changed.emit()

    def select(self, address: Address) -> None:
        if address != self.selection:
            self.selection = address
            self.plate = self._plate_of(self.model)
            self.changed.emit()

    def preview(self, model: Model) -> None:
        """Show one frame of a drag. Nothing is kept until `apply`."""
        self.previewing = True
        if model != self.model:
            self.plate = self._plate_of(model)
            self.changed.emit()

    def cancel(self) -> None:
        if self.previewing:
            self._keep(self._kept)

    def apply(
        self, model: Model, label: str, select: Address | None = None, *, again: bool = False
    ) -> None:
        """One step of history, or with `again` more of the last. A bad model changes nothing."""
        if model != self.model:
            self.plate = self._plate_of(model)
        if model == self._kept:
            self._keep(model)
        else:
            self.history.push(_Step(self, model, label, again))
        if select is not None:
            self.select(select)

    def save(self, path: Path) -> None:
        self.cancel()
        statics.save(self._kept, path)
        self.path = path
        self.history.setClean()
        self.changed.emit()
