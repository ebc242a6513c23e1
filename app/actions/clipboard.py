"""Copies parts to the clipboard as the file's own text, and pastes whatever it holds."""

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtWidgets import QApplication, QMainWindow

from statics import Model, ModelError
from statics.base.errors import as_sentence
from statics.base.geometry import Point
from statics.base.units import counted
from statics.editing.copying import piece_of, with_piece
from statics.editing.dragging import checked
from statics.editing.groups import everything
from statics.formats.clipboard import is_model_text, piece_from_text
from statics.formats.writer import to_text

from ..state.document import Document
from ..state.messages import complain
from .import_actions import ImportActions


def _held() -> QMimeData | None:
    return QApplication.clipboard().mimeData()


class Clipboard(QObject):
    # It carries whether there is now anything that might be pasted.
    filled = Signal(bool)

    def __init__(self, window: QMainWindow, document: Document, imports: ImportActions) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._imports = imports
        QApplication.clipboard().dataChanged.connect(self.look)

    def look(self) -> None:
        data = _held()
        self.filled.emit(bool(data and (data.hasText() or data.hasImage() or data.hasUrls())))

    def has_parts(self) -> bool:
        return is_model_text(QApplication.clipboard().text())

    def copy(self) -> None:
        piece = piece_of(self._document.model, self._document.selected)
        QApplication.clipboard().setText(to_text(piece))
        self._say(piece, "copied, as text")

    def _say(self, piece: Model, done: str) -> None:
        said = f"{counted(len(everything(piece)), 'thing')} {done}."
        self._window.statusBar().showMessage(said, 4000)

    def paste(self, at: Point | None = None) -> None:
        self.take(_held(), at)

    def take(self, data: QMimeData | None, at: Point | None = None) -> None:
        """Bring in what was pasted or dropped. Parts go `at` a point, or else where they were."""
        if data is None or data.hasUrls() or not is_model_text(data.text()):
            self._imports.take(data)
            return
        document = self._document
        try:
            piece = piece_from_text(data.text())
            model, added = with_piece(document.model, piece, at, document.selected)
            document.apply(checked(model), "Paste", added)
            self._say(piece, "pasted")
        except ModelError as error:
            complain(self._window, "That cannot be pasted.", as_sentence(error))
