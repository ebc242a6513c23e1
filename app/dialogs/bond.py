"""Lay it in stones: asks for the sizes of the stones, and counts them before they are laid."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QWidget,
)

from statics import ModelError, SolverError
from statics.base import units
from statics.base.errors import as_sentence
from statics.changes.records import WHOLE
from statics.editing.bond.in_stones import InStones, laid_in_stones, usual_bond
from statics.editing.bond.stones import Bond
from statics.editing.groups import numbers_in

from ..base.background import Background
from ..state.document import Document


class BondDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._model = document.model
        self._numbers = numbers_in(document.selected, "parts")
        usual = usual_bond(self._model, self._numbers)
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Lay it in stones")
        self._document = document
        self._background = Background(self)
        self._background.failed.connect(lambda: self._show("These stones could not be laid."))
        self._found: InStones | None = None

        self.course = _length_entry(usual.course, "It is adjusted to meet sills and set-offs.")
        self.length = _length_entry(usual.length, "It is adjusted to fit the wall's length.")
        self.heads = QComboBox()
        self.heads.addItem("a lintel", False)
        self.heads.addItem("a lintel under a relieving arch", True)
        self.heads.setToolTip("An opening with a curved head always gets a ring of voussoirs.")
        self.answer = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.answer.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply = buttons.addButton("Lay It", QDialogButtonBox.ButtonRole.AcceptRole)
        self.apply.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        form = QFormLayout(self)
        for label, control in (
            ("Course &height", self.course),
            ("Stone &length", self.length),
            ("Over a &flat head", self.heads),
        ):
            control.setAccessibleName(label.replace("&", ""))
            form.addRow(label, control)
        form.addRow(self.answer)
        form.addRow(buttons)
        self.answer.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.setMinimumWidth(420)
        self.course.selectAll()
        for signal in (
            self.course.textChanged,
            self.length.textChanged,
            self.heads.currentIndexChanged,
        ):
            signal.connect(self._count)
        self._count()

    def _count(self) -> None:
        """Start laying the stones in the background, with the values now in the dialog."""
        self._background.stop()
        try:
            course, length = (units.typed(x.text(), "m") for x in (self.course, self.length))
            bond = Bond(course, length, self.heads.currentData())
        except ModelError as error:
            self._show(as_sentence(error))
            return
        # The work runs on another thread, and so must not hold this dialog.
        model = self._model
        numbers = self._numbers

        def work() -> Iterator[InStones | str]:
            try:
                yield laid_in_stones(model, numbers, bond)
            except ModelError as error:
                yield as_sentence(error)

        self._found = None
        self.apply.setEnabled(False)
        self.answer.setText("Counting…")
        self._background.start(work, self._show)

    def _show(self, found: InStones | str) -> None:
        """Show what laying the stones would do, or why it is refused."""
        if isinstance(found, str):
            self._found = None
            self.answer.setText(f"⚠  {found}")
        else:
            self._found = found
            count = f"That makes {units.counted(found.stones, 'stone')}."
            self.answer.setText("\n".join([count, *found.remarks]))
        self.apply.setEnabled(self._found is not None)
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def accept(self) -> None:
        if self._found is None:
            return
        try:
            self._document.apply(self._found.model, "Lay it in stones", WHOLE)
        except (ModelError, SolverError) as error:
            self._show(as_sentence(error))
        else:
            super().accept()


def _length_entry(metres: float, tip: str) -> QLineEdit:
    entry = QLineEdit(f"{units.for_typing(metres, 'm', 4)} {units.shown('m')}")
    entry.setToolTip(tip)
    return entry
