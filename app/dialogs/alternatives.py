"""The model's designs side by side, to compare, rename and choose from."""

import functools
from collections.abc import Callable, Iterator

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from statics import Model, ModelError
from statics.base.drawing import Drawing
from statics.base.errors import as_sentence
from statics.design import alternatives
from statics.views.comparison import HEADINGS, Compared, compared, to_one_scale

from ..base import theme
from ..base.background import Background
from ..painting.frame import Frame
from ..painting.painter import paint_shapes
from ..state.document import Document

COLUMN_WIDTH = 230
# The name in the style sheet of a verdict, by whether it stands.
_COLOURED = {True: "stands", False: "complaint", None: ""}
THRUST = "The greatest horizontal force on the ground, in the safest state."


class _Picture(QWidget):
    def __init__(self, drawing: Drawing | None) -> None:
        super().__init__()
        self._drawing = drawing
        self.setMinimumSize(COLUMN_WIDTH, 240)

    def paintEvent(self, _: QPaintEvent) -> None:
        colours = theme.chosen()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.colour("paper"))
            if self._drawing is not None:
                frame = Frame.fitting(self._drawing.box, QRectF(self.rect()), (10, 10, 10, 10))
                paint_shapes(painter, self._drawing.layers, frame, colours)


def _label(text: str, name: str = "") -> QLabel:
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setObjectName(name)
    label.setIndent(0)
    label.setAlignment(Qt.AlignmentFlag.AlignTop)
    return label


def _button(text: str, run: Callable[[], None], *, enabled: bool = True) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.setEnabled(enabled)
    button.clicked.connect(lambda: run())
    return button


def _solved(model: Model) -> Iterator[list[Compared] | None]:
    found = []
    for design in alternatives.designs_of(model):
        found.append(compared(model, design))
        yield None
    yield to_one_scale(found)


class AlternativesDialog(QDialog):
    """It stays open beside the window, and follows each edit."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Alternatives")
        self._document = document
        self._background = Background(self)
        self._asked: Model | None = None
        # The figures that are shown. They are empty until they are true of the model.
        self.found: list[Compared] = []
        self.names: list[QLineEdit] = []
        self.buttons: dict[tuple[str, str], QPushButton] = {}
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        self.note = _label("")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        buttons.rejected.connect(self.reject)
        new = functools.partial(self._change, "New alternative", alternatives.with_new_design)
        self.new = _button("New Alternative", new)
        foot = QHBoxLayout()
        foot.addWidget(self.new)
        foot.addWidget(self.note, 1)
        foot.addWidget(buttons)
        column = QVBoxLayout(self)
        column.addWidget(self._scroll, 1)
        column.addLayout(foot)
        count = max(len(alternatives.designs_of(document.model)), 2)
        self.resize(min(140 + count * (COLUMN_WIDTH + 40), parent.width() - 60), 600)
        document.changed.connect(self._refresh)
        self.finished.connect(self._background.stop)
        self._refresh()

    def _change(self, label: str, change: Callable[..., Model], *names: str | None) -> None:
        document = self._document
        try:
            document.apply(change(document.model, *names), label)
        except ModelError as error:
            self.note.setText(f"⚠  {as_sentence(error)}")

    def _refresh(self) -> None:
        model = self._document.model
        if model == self._asked:
            return
        self.found = []
        self._scroll.setEnabled(False)
        self.note.setText("Working out the figures…")
        self.new.setEnabled(bool(model.parts))
        self._background.stop()
        self._asked = None
        if not self._document.previewing:
            self._asked = model
            self._background.start(functools.partial(_solved, model), self._show)

    def _show(self, found: list[Compared]) -> None:
        self.found = found
        self.names = []
        self.buttons = {}
        page = QWidget()
        grid = QGridLayout(page)
        grid.setHorizontalSpacing(14)
        grid.setRowStretch(1, 1)
        for row, heading in enumerate(HEADINGS, start=2):
            grid.addWidget(label := _label(heading, "heading"), row, 0)
            label.setWordWrap(False)
            label.setToolTip(THRUST if heading == "Thrust" else "")
        for column, design in enumerate(found, start=1):
            self._add_column(grid, column, design)
        # The old page may be in the middle of one of its own signals.
        if old := self._scroll.takeWidget():
            old.deleteLater()
        self._scroll.setWidget(page)
        self._scroll.setEnabled(True)
        self.note.setText("All are drawn to one scale. Type over a name to change it.")

    def _add_column(self, grid: QGridLayout, column: int, design: Compared) -> None:
        name = QLineEdit(design.name)
        name.setAccessibleName("Name of the design")
        name.setFont(theme.serif(16, bold=design.in_use))
        name.editingFinished.connect(lambda: self._rename(design.name, name))
        self.names.append(name)
        grid.setColumnStretch(column, 1)
        grid.addWidget(name, 0, column)
        grid.addWidget(_Picture(design.section), 1, column)
        verdict, *figures, doubts = design.cells()
        kind = "doubted" if design.doubts else _COLOURED[design.stands]
        doubts = "\n".join(f"If {each}" for each in (design.doubts or ())[:3]) or doubts
        if (more := len(design.doubts or ()) - 3) > 0:
            doubts += f"\nAnd {more} more"
        labels = _label(verdict, kind), *map(_label, (*figures, doubts))
        for row, label in enumerate(labels, start=2):
            grid.addWidget(label, row, column)
        grid.addLayout(self._commands(design), 2 + len(labels), column)

    def _commands(self, design: Compared) -> QHBoxLayout:
        model = self._document.model
        usable = [x.name for x in alternatives.designs_of(model) if x.ghost is None]
        is_ghost = model.ghost is not None and model.ghost.name == design.name
        row = QHBoxLayout()
        for text, change, enabled in (
            ("Use", alternatives.with_design_in_use, design.name in usable and not design.in_use),
            ("Ghost", alternatives.with_ghost_of, not (design.in_use or is_ghost)),
            ("Delete", alternatives.without_design, usable != [design.name]),
        ):
            run = functools.partial(self._change, f"{text} an alternative", change, design.name)
            button = self.buttons[design.name, text] = _button(text, run, enabled=enabled)
            button.setMinimumWidth(50)
            row.addWidget(button)
        if design.in_use:
            self.buttons[design.name, "Use"].setText("In use")
        return row

    def _rename(self, old: str, entry: QLineEdit) -> None:
        if entry.isModified():
            entry.setModified(False)
            self._change("Rename", alternatives.with_design_renamed, old, entry.text().strip())
            if self.found:  # The name was refused.
                entry.setText(old)
