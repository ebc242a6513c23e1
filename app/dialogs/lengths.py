"""Asks for a length or two, in any unit."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit, QWidget

from statics import ModelError
from statics.base import units


class LengthsDialog(QDialog):
    def __init__(
        self, parent: QWidget, title: str, guesses: Mapping[str, float], note: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.lengths: list[float] = []
        self.entries = [
            QLineEdit(f"{units.for_typing(x, 'm', 4)} {units.shown('m')}") for x in guesses.values()
        ]
        self.complaint = QLabel(note, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for label, entry in zip(guesses, self.entries, strict=True):
            entry.setAccessibleName(label)
            form.addRow(label, entry)
        form.addRow(self.complaint)
        form.addRow(buttons)
        self.entries[0].selectAll()
        self.setMinimumWidth(360)

    def accept(self) -> None:
        try:
            self.lengths = [units.typed(entry.text(), "m") for entry in self.entries]
            if not all(1e-9 < length < 1e6 for length in self.lengths):
                raise ModelError("A length must be more than 0, and no more than a building's.")
        except ModelError as error:
            self.complaint.setText(f"⚠  {error}")
        else:
            super().accept()


def ask_lengths(
    parent: QWidget,
    title: str,
    guesses: Mapping[str, float],
    note: str = "Such as 12.5 m, 30 cm or 12' 6\".",
) -> list[float] | None:
    """Ask for each length in `guesses`, and return them in m, or None if the user cancels."""
    if not guesses:
        return []
    dialog = LengthsDialog(parent, title, guesses, note)
    lengths = dialog.lengths if dialog.exec() else None
    dialog.deleteLater()
    return lengths
