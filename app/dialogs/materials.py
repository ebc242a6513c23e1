"""The list of materials: the handbook's values, which the model may change and add to."""

from dataclasses import replace

from PySide6.QtCore import Qt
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

from app.document import Document
from app.panels.editors import number_text, read_number
from statics import Material, ModelError
from statics.materials import HANDBOOK, available

NOTE = (
    "Mohrmann's weights, with the lowest of his allowed stresses. Changes are saved with this "
    "model. Type in the last row to add a material; clear a name to remove it."
)


class MaterialsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Materials")
        self._document = document
        materials = list(available(document.model.materials).values())
        self.table = QTableWidget(len(materials) + 1, 3)
        self.table.setAccessibleName("Materials")
        self.table.setHorizontalHeaderLabels(["Name", "Unit weight, kN/m³", "Allowed stress, MPa"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        for row, material in enumerate(materials):
            strength = "" if material.strength is None else number_text(material.strength)
            for column, text in enumerate(
                (material.name, number_text(material.unit_weight), strength)
            ):
                self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.itemChanged.connect(self._keep_a_row_free)
        self.complaint = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.complaint.setObjectName("complaint")
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column_of = QVBoxLayout(self)
        for widget in (QLabel(NOTE, wordWrap=True), self.table, self.complaint, buttons):
            column_of.addWidget(widget)
        self.resize(520, 400)

    def _keep_a_row_free(self, item: QTableWidgetItem) -> None:
        if item.row() == self.table.rowCount() - 1:
            self.table.setRowCount(item.row() + 2)

    def _materials(self) -> list[Material]:
        found = []
        for row in range(self.table.rowCount()):
            name, weight, strength = (
                item.text().strip() if (item := self.table.item(row, i)) else "" for i in range(3)
            )
            try:
                if name:
                    allowed = read_number(strength) if strength else None
                    found.append(
                        Material(name=name, unit_weight=read_number(weight), strength=allowed)
                    )
            except ModelError as error:
                raise ModelError(f"{name}: {error}") from None
        return [material for material in found if material not in HANDBOOK]

    def accept(self) -> None:
        try:
            self._document.apply(
                replace(self._document.model, materials=self._materials()), "Materials"
            )
        except ModelError as error:
            self.complaint.setText(str(error).replace("_", " "))
        else:
            super().accept()
