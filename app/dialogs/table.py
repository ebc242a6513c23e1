"""A dialog that edits some of the model as a table, with a free row at its end."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from statics import Model, ModelError

from ..state.document import Document


class TableDialog(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, title: str, note: str, columns: Sequence[str]
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self._document = document
        self.table = QTableWidget(0, len(columns))
        self.table.setAccessibleName(title)
        self.table.setHorizontalHeaderLabels(columns)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.itemChanged.connect(self._keep_a_row_free)
        self.complaint = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.complaint.setObjectName("complaint")
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (QLabel(note, wordWrap=True), self.table, self.complaint, self.buttons):
            column.addWidget(widget)

    def _fill(self, rows: Sequence[Sequence[str]]) -> None:
        with QSignalBlocker(self.table):
            self.table.clearContents()
            self.table.setRowCount(len(rows) + 1)
            for row, texts in enumerate(rows):
                for column, text in enumerate(texts):
                    self.table.setItem(row, column, QTableWidgetItem(text))

    def _keep_a_row_free(self, item: QTableWidgetItem) -> None:
        if item.row() == self.table.rowCount() - 1:
            self.table.setRowCount(item.row() + 2)

    def _rows(self) -> Iterator[list[str]]:
        """The texts of each row that has a name in its first column."""
        for row in range(self.table.rowCount()):
            items = (self.table.item(row, column) for column in range(self.table.columnCount()))
            texts = [item.text().strip() if item else "" for item in items]
            if texts[0]:
                yield texts

    def _edited(self) -> Model:
        """The model as the table now describes it. Raises ModelError for a bad entry."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self._document.apply(self._edited(), self.windowTitle())
        except ModelError as error:
            self.complaint.setText(str(error).replace("_", " "))
        else:
            super().accept()
