"""A table that the selected part offers, such as its nodes."""

from PySide6.QtWidgets import QWidget

from statics import Model
from statics.editing.listings import listing

from ..state.document import Document
from .table import TableDialog


class ListingDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document, title: str) -> None:
        self._listing = listing(document.model, document.selection, title)
        super().__init__(parent, document, title, self._listing.note, self._listing.columns)
        self._fill(self._listing.rows)
        self.resize(540, 480)

    def _edited(self) -> Model:
        return self._listing.read(list(self._rows()))
