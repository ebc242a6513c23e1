"""Size it: asks what to vary and what to reach, and shows the answer before it is applied."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QWidget,
)

from statics import ModelError, SolverError
from statics.base.units import figure, round_step, shown, size
from statics.changes.records import contents
from statics.design.sizing import Sized, sized, variables

from ..base.background import Background
from ..state.document import Document


class SizeDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._model = document.model
        self._address = document.selection
        self._variables = variables(self._model, self._address)
        if not self._variables or self._address.table == "model":
            raise ModelError("Select a part or a load to size.")
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"Size {contents(self._model)[self._address]}")
        self._document = document
        self._background = Background(self)
        self._found: Sized | None = None

        self.vary = QComboBox()
        for key, variable in self._variables.items():
            self.vary.addItem(variable.label, key)
        self.factor = QDoubleSpinBox(minimum=0.1, maximum=1000, value=3, singleStep=0.25)
        self.factor.setToolTip("1 brings the line to the edge, and 3 to the kern.")
        self.stress = QDoubleSpinBox(
            minimum=0,
            maximum=1e5,
            decimals=3,
            singleStep=round_step(0.05 / size("MPa")),
            suffix=f" {shown('MPa')}",
        )
        self.stress.setSpecialValueText("as in the model")
        self.alone = QCheckBox("Of this part alone; the rest need only stand")
        self.alone.setEnabled(self._address.table == "parts" and len(self._model.parts) > 1)
        self.alone.setChecked(self.alone.isEnabled())
        self.answer = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.answer.setMinimumHeight(3 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply = buttons.addButton("Apply", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        form = QFormLayout(self)
        form.addRow("Find the &least", self.vary)
        form.addRow("for a safety &factor of", self.factor)
        form.addRow("", self.alone)
        form.addRow("and a peak &stress within", self.stress)
        form.addRow(self.answer)
        form.addRow(buttons)
        for control, name in (
            (self.vary, "What to vary"),
            (self.factor, "Safety factor"),
            (self.stress, "Peak stress"),
        ):
            control.setAccessibleName(name)
        for signal in (
            self.vary.currentIndexChanged,
            self.factor.valueChanged,
            self.stress.valueChanged,
            self.alone.toggled,
        ):
            signal.connect(self._search)
        self._search()

    def _search(self) -> None:
        """Start looking for the size in the background, with the values now in the dialog."""
        asked = (
            self.vary.currentData(),
            self.factor.value(),
            self.stress.value() * size("MPa") or None,
            self.alone.isChecked(),
        )
        # The work runs on another thread, and so must not hold this dialog.
        model = self._model
        address = self._address

        def work() -> Iterator[Sized | str]:
            try:
                found = sized(model, address, *asked)
                yield found or "No size reaches that. Something else must change too."
            except (ModelError, SolverError) as error:
                yield f"There is no answer: {error}"

        self._show("Working…")
        self._background.start(work, self._show)

    def _show(self, found: Sized | str) -> None:
        """Show the size that was found, or a message in its place."""
        self._found = None if isinstance(found, str) else found
        self.apply.setEnabled(self._found is not None)
        if isinstance(found, Sized):
            now = figure(self._variables[self.vary.currentData()].value, found.unit, 4)
            least = figure(found.value, found.unit, 4)
            remark = found.remark(self.factor.value())
            self.answer.setText(f"The least is {least}. It is now {now}.{remark}")
        else:
            self.answer.setText(found)

    def accept(self) -> None:
        if self._found is not None:
            self._document.apply(self._found.model, "Size it")
            super().accept()
