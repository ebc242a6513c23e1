"""Asks for the sheet and the scale, and shows the page as it will be."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QWidget

from statics import ModelError, SolverError
from statics.base.errors import as_sentence
from statics.formats.paper import PAPERS, scale_named
from statics.views.diagrams.sheet import Sheet

from ..export.sheet import Layout, Page

PREVIEW_SIZE = 560, 400


class LayoutDialog(QDialog):
    def __init__(self, parent: QWidget, sheet: Sheet, start: Layout) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sheet and scale")
        self._sheet = sheet
        self.chosen = start
        self.paper = QComboBox()
        self.scale = QComboBox(editable=True)
        self.paper.setAccessibleName("Sheet")
        self.scale.setAccessibleName("Scale")
        self.paper.addItems(list(PAPERS))
        self.paper.setCurrentText(start.paper)
        self.scale.addItems(["fit", "1:20", "1:50", "1:100", "1:200", "1:500"])
        self.scale.setCurrentText("fit" if start.scale is None else f"1:{start.scale:g}")
        self.preview = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setObjectName("complaint")
        self.preview.setFixedSize(*PREVIEW_SIZE)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("S&heet", self.paper)
        form.addRow("&Scale", self.scale)
        form.addRow(self.preview)
        form.addRow(buttons)
        for box in (self.paper, self.scale):
            box.currentTextChanged.connect(self._update_preview)
        self._update_preview()

    def _update_preview(self) -> None:
        self.ok.setEnabled(False)
        try:
            self.chosen = Layout(self.paper.currentText(), scale_named(self.scale.currentText()))
            page = Page(self._sheet, self.chosen)
        except (ModelError, SolverError) as error:
            self.preview.setText(as_sentence(error))
            return
        size = self.chosen.size
        # Painted at twice the size and then shrunk, which keeps fine lines smooth.
        zoom = 2 * min(PREVIEW_SIZE[0] / size.width(), PREVIEW_SIZE[1] / size.height())
        picture = QPixmap(size * zoom)
        with QPainter(picture) as painter:
            painter.scale(zoom, zoom)
            page.paint(painter)
        picture = picture.scaledToWidth(
            round(picture.width() / 2 * self.devicePixelRatio()),
            Qt.TransformationMode.SmoothTransformation,
        )
        picture.setDevicePixelRatio(self.devicePixelRatio())
        self.preview.setPixmap(picture)
        self.ok.setEnabled(True)
