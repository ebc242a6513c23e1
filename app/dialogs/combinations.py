"""The combinations in which the model must stand, with the factor on each case."""

from dataclasses import replace

from PySide6.QtWidgets import QDialogButtonBox, QHeaderView, QWidget

from statics import Combination, Model, ModelError
from statics.base.units import for_typing, typed
from statics.mechanics.combinations import Pattern, factor_on
from statics.model.load_cases import cases_of

from ..state.document import Document
from .table import TableDialog

NOTE = (
    "The factor on each case. A roof at 0 is taken off, with its snow and its wind, and one "
    "combination is always without it. Type in the last row to add one; clear a name to remove it. "
    "The usual ones also try each live load without the others; once you change them, the loads "
    "of a case act together."
)


class CombinationsDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._cases = cases_of(document.model).names
        columns = [
            "Name",
            *(case.replace(" on ", "\non ").replace(" from ", "\nfrom ") for case in self._cases),
        ]
        super().__init__(parent, document, "Combinations", NOTE, columns)
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        self.table.setColumnWidth(0, 210)
        self._usual = replace(document.model, combinations=())
        self.usual = self.buttons.addButton("The usual ones", QDialogButtonBox.ButtonRole.ResetRole)
        self.usual.clicked.connect(lambda: self._fill(self._texts(self._usual)))
        self._fill(self._texts(document.model))
        self.resize(min(330 + 70 * len(self._cases), 1100), 520)

    def _texts(self, model: Model) -> list[list[str]]:
        """The table's rows for this model: each combination's name, and then its factors."""
        rows = []
        for combination in cases_of(model).combinations:
            if not isinstance(combination, Pattern):
                factors = [factor_on(combination, case) for case in self._cases]
                rows.append([combination.name, *(for_typing(x) if x else "" for x in factors)])
        return rows

    def _edited(self) -> Model:
        rows = list(self._rows())
        if rows == self._texts(self._usual):
            return self._usual  # These go on following the model's loads.
        found = []
        for name, *texts in rows:
            try:
                factors = {c: typed(x or "0") for c, x in zip(self._cases, texts, strict=True)}
                kept = {case: x for case, x in factors.items() if x or case in ("dead", "roof")}
                found.append(Combination(name=name, factors=kept))
            except ModelError as error:
                raise ModelError(f"{name}: {error}") from None
        return replace(self._document.model, combinations=found)
