"""The list of materials: the handbook's values, which the model may change and add to."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from statics import Material, Model, ModelError
from statics.base.units import for_typing, shown, typed
from statics.mechanics.materials import HANDBOOK, available

from ..state.document import Document
from .table import TableDialog

NOTE = (
    "Mohrmann's weights, with the lowest of his allowed stresses. Changes are saved with this "
    "model. Type in the last row to add a material; clear its name to remove it again."
)


def _row_of(material: Material) -> tuple[str, str, str]:
    """The material's name, unit weight and allowed stress, as the table shows them."""
    strength = for_typing(material.strength, "MPa") if material.strength else ""
    return material.name, for_typing(material.unit_weight, "kN/m³"), strength


class MaterialsDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        columns = ["Name", f"Unit weight, {shown('kN/m³')}", f"Allowed stress, {shown('MPa')}"]
        super().__init__(parent, document, "Materials", NOTE, columns)
        materials = available(document.model.materials).values()
        self._listed = {_row_of(material): material for material in materials}
        self._fill(list(self._listed))
        self.resize(520, 400)

    def _edited(self) -> Model:
        found = []
        for name, weight, strength in self._rows():
            try:
                allowed = typed(strength, "MPa") if strength else None
                typed_in = Material(name=name, unit_weight=typed(weight, "kN/m³"), strength=allowed)
            except ModelError as error:
                raise ModelError(f"{name}: {error}") from None
            # A row that was not touched keeps the digits that are not shown.
            found.append(self._listed.get((name, weight, strength), typed_in))
        return replace(self._document.model, materials=[x for x in found if x not in HANDBOOK])
