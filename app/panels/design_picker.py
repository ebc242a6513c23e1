"""The choice of the design that is in use."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from statics import ModelError
from statics.design import alternatives

from ..state.document import Document
from ..state.messages import complain

NEW, COMPARE = "New alternative", "Compare…"


class DesignPicker(QComboBox):
    comparison_asked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Design")
        self.setToolTip("Keep several designs in one file, and compare them.")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.view().setMinimumWidth(200)
        self._document = document
        self._names: list[str] = []
        self.activated.connect(self._choose)

    def refresh(self) -> None:
        model = self._document.model
        designs = [each for each in alternatives.designs_of(model) if each.ghost is None]
        if (names := [each.name for each in designs]) != self._names:
            self._names = names
            self.clear()
            self.addItems([*(" ".join(name.split()) for name in names), NEW, COMPARE])
            self.insertSeparator(len(names))
        self.setCurrentIndex([each.in_use for each in designs].index(True))
        self.setEnabled(bool(model.parts or model.alternatives))

    def _choose(self, index: int) -> None:
        document = self._document
        document.cancel()
        try:
            if index < len(self._names):
                model = alternatives.with_design_in_use(document.model, self._names[index])
                document.apply(model, "Use an alternative")
            elif self.itemText(index) == NEW:
                document.apply(alternatives.with_new_design(document.model), NEW)
            else:
                self.comparison_asked.emit()
        except ModelError as error:
            complain(self.window(), "That cannot be done.", str(error))
        self.refresh()
