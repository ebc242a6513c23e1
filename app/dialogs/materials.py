"""The list of materials: the handbook's values, which the model may change and add to."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from app.dialogs.table import TableDialog
from app.document import Document
from app.panels.editors import number_text, read_number
from statics import Material, Model, ModelError
from statics.materials import HANDBOOK, available

NOTE = (
    "Mohrmann's weights, with the lowest of his allowed stresses. Changes are saved with this "
    "model. Type in the last row to add a material; clear a name to remove it."
)


class MaterialsDialog(TableDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        columns = ["Name", "Unit weight, kN/m³", "Allowed stress, MPa"]
        super().__init__(parent, document, "Materials", NOTE, columns)
        self._fill(
            [
                (x.name, number_text(x.unit_weight), number_text(x.strength) if x.strength else "")
                for x in available(document.model.materials).values()
            ]
        )
        self.resize(520, 400)

    def _edited(self) -> Model:
        found = []
        for name, weight, strength in self._rows():
            try:
                allowed = read_number(strength) if strength else None
                found.append(Material(name=name, unit_weight=read_number(weight), strength=allowed))
            except ModelError as error:
                raise ModelError(f"{name}: {error}") from None
        return replace(self._document.model, materials=[x for x in found if x not in HANDBOOK])
