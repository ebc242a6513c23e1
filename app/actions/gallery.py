"""The examples and lessons, each with a picture drawn from its model."""

from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from statics import Model
from statics.views.teaching.showing import thumbnail

from ..base import examples, theme
from ..painting.frame import Frame
from ..painting.painter import paint_shapes
from .file_actions import FileActions

PICTURE_SIZE = QSize(180, 112)
CELL_SIZE = QSize(200, 160)
# Lines have this share of the width that they have in the window.
LINE_SCALE = 0.55


def picture(model: Model | None, colours: theme.Theme, density: float) -> QPixmap:
    """A thumbnail of the model, or a blank for None. `density` is the screen's pixel ratio."""
    pixmap = QPixmap(PICTURE_SIZE * density)
    pixmap.setDevicePixelRatio(density)
    pixmap.fill(colours.colour("paper"))
    if model is not None:
        drawing = thumbnail(model)
        rect = QRectF(0, 0, PICTURE_SIZE.width() / LINE_SCALE, PICTURE_SIZE.height() / LINE_SCALE)
        with QPainter(pixmap) as painter:
            painter.scale(LINE_SCALE, LINE_SCALE)
            frame = Frame.fitting(drawing.box, rect, margins=(12, 10, 12, 10))
            paint_shapes(painter, drawing.layers, frame, colours)
    return pixmap


class Gallery(QDialog):
    def __init__(
        self, parent: QWidget, file_actions: FileActions, group: str | None = None
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Examples and lessons")
        self._file_actions = file_actions
        self._groups = examples.groups()
        self.tabs = QTabWidget()
        self.about = QLabel()
        self.tabs.tabBar().setAccessibleName("Groups")
        self.lists = [self._list(name) for name in self._groups]
        # The pictures are drawn one at a time, so that the dialog opens at once.
        self.undrawn = [
            (tab, row) for tab, shown in enumerate(self.lists) for row in range(shown.count())
        ]
        self._drawing = QTimer(self, interval=0)
        self._drawing.timeout.connect(self._draw_next)
        self._drawing.start()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.tabs, self.about, buttons):
            column.addWidget(widget)
        self.tabs.currentChanged.connect(self._describe)
        self.tabs.setCurrentIndex(list(self._groups).index(group) if group else 0)
        self.lists[self.tabs.currentIndex()].setFocus()
        self._describe()
        self.resize(
            4 * CELL_SIZE.width() + 56, min(3 * CELL_SIZE.height() + 130, parent.height() - 30)
        )

    def _list(self, group: str) -> QListWidget:
        shown = QListWidget()
        shown.setViewMode(QListWidget.ViewMode.IconMode)
        shown.setWordWrap(True)
        shown.setAccessibleName(group)
        shown.setMovement(QListWidget.Movement.Static)
        shown.setResizeMode(QListWidget.ResizeMode.Adjust)
        shown.setIconSize(PICTURE_SIZE)
        shown.setGridSize(CELL_SIZE)
        blank = QIcon(picture(None, theme.chosen(), 1.0))
        for entry in self._groups[group]:
            item = QListWidgetItem(blank, examples.title(entry.name, entry.folder), shown)
            item.setSizeHint(CELL_SIZE - QSize(8, 4))
            item.setToolTip(entry.about)
        shown.setCurrentRow(0)
        shown.currentRowChanged.connect(self._describe)
        shown.itemDoubleClicked.connect(self.accept)
        self.tabs.addTab(shown, group)
        return shown

    def _entry(self, group: int, row: int | None = None) -> examples.Entry:
        """The entry in that row of the group, or else in its selected row."""
        if row is None:
            row = max(self.lists[group].currentRow(), 0)
        return list(self._groups.values())[group][row]

    def _describe(self) -> None:
        self.about.setText(self._entry(self.tabs.currentIndex()).about)

    def _draw_next(self) -> None:
        in_view = (place for place in self.undrawn if place[0] == self.tabs.currentIndex())
        group, row = next(in_view, self.undrawn[0])
        self.undrawn.remove((group, row))
        if not self.undrawn:
            self._drawing.stop()
        entry = self._entry(group, row)
        model = examples.example(entry.name, entry.folder)
        pixmap = picture(model, theme.chosen(), self.devicePixelRatioF())
        icon = QIcon()
        for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
            icon.addPixmap(pixmap, mode)
        self.lists[group].item(row).setIcon(icon)

    def done(self, result: int) -> None:
        self._drawing.stop()
        entry = self._entry(self.tabs.currentIndex())
        super().done(result)
        if result == QDialog.DialogCode.Accepted:
            self._file_actions.new(examples.example(entry.name, entry.folder))
