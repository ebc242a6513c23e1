"""The model's designs side by side, to compare, rename and choose from."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace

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
from statics.model.alternative import Alternative
from statics.views.comparison import HEADINGS, THRUST, Compared, compared, to_one_scale

from ..base import theme
from ..base.background import Background
from ..painting.frame import Frame
from ..painting.painter import paint_shapes
from ..state.document import Document

COLUMN_WIDTH = 230
# The name in the style sheet of a verdict, by whether it stands.
_COLOURED = {True: "stands", False: "complaint", None: ""}
MOST_DOUBTS = 3
_READY = "All are drawn to one scale. Type over a name to change it."
_COMMANDS = {
    "Use": alternatives.with_design_in_use,
    "Ghost": alternatives.with_ghost_of,
    "Delete": alternatives.without_design,
}


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._drawing: Drawing | None = None
        self.setMinimumSize(COLUMN_WIDTH, 240)

    def show_drawing(self, drawing: Drawing | None) -> None:
        self._drawing = drawing
        self.update()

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


def _button(text: str, run: Callable[[], None]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: run())
    return button


def _solved(model: Model) -> Iterator[list[Compared] | None]:
    found = []
    for design in alternatives.designs_of(model):
        found.append(compared(model, design))
        yield None
    yield to_one_scale(found)


def _basis(model: Model) -> object:
    """All that the comparison follows from. The names and the ghost change no figure."""
    designs = [replace(each, name="design") for each in alternatives.designs_of(model)]
    return replace(model, alternatives=(), ghost=None), designs


class _Column:
    """The widgets of one design. They outlast each edit, and so does a name that is being typed."""

    def __init__(self, grid: QGridLayout, column: int, change: Callable[..., None]) -> None:
        self._change = change
        self.design_name = ""
        self.entry = QLineEdit()
        self.entry.setAccessibleName("Name of the design")
        self.entry.editingFinished.connect(self._rename)
        self._picture = _Picture()
        self._labels = [_label("") for _ in HEADINGS]
        self.buttons = {x: _button(x, functools.partial(self._run, x)) for x in _COMMANDS}
        commands = QHBoxLayout()
        for button in self.buttons.values():
            button.setMinimumWidth(50)
            commands.addWidget(button)
        for row, widget in enumerate((self.entry, self._picture, *self._labels)):
            grid.addWidget(widget, row, column)
        grid.addLayout(commands, 2 + len(HEADINGS), column)
        grid.setColumnStretch(column, 1)

    def _run(self, command: str) -> None:
        self._change(f"{command} an alternative", _COMMANDS[command], self.design_name)

    def _rename(self) -> None:
        if self.entry.isModified():
            self.entry.setModified(False)
            typed = self.entry.text().strip()
            self._change("Rename", alternatives.with_design_renamed, self.design_name, typed)
            self.entry.setText(self.design_name)  # This takes back a name that was refused.

    def show_design(self, design: Alternative, model: Model) -> None:
        """Show what is known without solving: its name, and what can be done with it."""
        if design.name != self.design_name:
            self.design_name = design.name
            self.entry.setText(design.name)
        self.entry.setFont(theme.serif(16, bold=design.in_use))
        usable = [x.name for x in alternatives.designs_of(model) if x.ghost is None]
        is_ghost = model.ghost is not None and model.ghost.name == design.name
        self.buttons["Use"].setText("In use" if design.in_use else "Use")
        self.buttons["Use"].setEnabled(design.name in usable and not design.in_use)
        self.buttons["Ghost"].setEnabled(not (design.in_use or is_ghost))
        self.buttons["Delete"].setEnabled(usable != [design.name])

    def await_figures(self) -> None:
        for label in self._labels:
            label.setText("…")

    def show_figures(self, design: Compared) -> None:
        self._picture.show_drawing(design.section)
        *figures, safety, count = design.cells()
        doubts = [f"If {each}" for each in design.doubts or ()]
        if (more := len(doubts) - MOST_DOUBTS) > 0:
            doubts[MOST_DOUBTS:] = [f"And {more} more"]
        texts = *figures, f"{safety}\n{design.caution}".strip(), "\n".join(doubts) or count
        for label, text in zip(self._labels, texts, strict=True):
            label.setText(text)
        verdict = self._labels[0]
        verdict.setObjectName("doubted" if design.doubts else _COLOURED[design.stands])
        # The style sheet goes by the name, and is not read again by itself.
        verdict.style().unpolish(verdict)
        verdict.style().polish(verdict)


class AlternativesDialog(QDialog):
    """It stays open beside the window, and follows each edit."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Alternatives")
        self._document = document
        self._background = Background(self)
        # The model whose designs are shown, and the basis of the figures that were asked for.
        self._model: Model | None = None
        self._asked: object = None
        # The figures that are shown. They are empty until they are true of the model.
        self.found: list[Compared] = []
        self._columns: list[_Column] = []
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

    @property
    def names(self) -> list[QLineEdit]:
        return [column.entry for column in self._columns]

    @property
    def buttons(self) -> dict[tuple[str, str], QPushButton]:
        """Each button, by the name of its design and its command."""
        return {
            (x.design_name, key): each for x in self._columns for key, each in x.buttons.items()
        }

    def _change(self, label: str, change: Callable[..., Model], *names: str | None) -> None:
        document = self._document
        try:
            document.apply(change(document.model, *names), label)
        except ModelError as error:
            self.note.setText(f"⚠  {as_sentence(error)}")

    def _refresh(self) -> None:
        document = self._document
        model = document.model
        if model is self._model and (document.previewing or self._asked is not None):
            return
        self._model = model
        designs = alternatives.designs_of(model)
        if len(designs) != len(self._columns):
            self._lay_out(len(designs))
        for column, design in zip(self._columns, designs, strict=True):
            column.show_design(design, model)
        self.new.setEnabled(bool(model.parts))
        basis = None if document.previewing else _basis(model)
        if basis is None or basis != self._asked:
            self._ask(basis)
        self.note.setText(_READY if self.found else "Working out the figures…")

    def _ask(self, basis: object) -> None:
        """Drop the figures, and have them solved anew unless a drag is under way."""
        self._asked = basis
        self.found = []
        for column in self._columns:
            column.await_figures()
        self._background.stop()
        if basis is not None:
            self._background.start(functools.partial(_solved, self._document.model), self._show)

    def _show(self, found: list[Compared]) -> None:
        self.found = found
        for column, design in zip(self._columns, found, strict=True):
            column.show_figures(design)
        self.note.setText(_READY)

    def _lay_out(self, count: int) -> None:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setHorizontalSpacing(14)
        grid.setRowStretch(1, 1)
        for row, heading in enumerate(HEADINGS, start=2):
            grid.addWidget(label := _label(heading, "heading"), row, 0)
            label.setWordWrap(False)
            label.setToolTip(THRUST if heading == "Thrust" else "")
        for old_entry in self.names:
            old_entry.setModified(False)  # Its design may be gone.
        self._columns = [_Column(grid, 1 + place, self._change) for place in range(count)]
        # The old page may be in the middle of one of its own signals.
        if old := self._scroll.takeWidget():
            old.deleteLater()
        self._scroll.setWidget(page)
