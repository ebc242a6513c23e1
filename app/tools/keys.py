"""What keys mean to the tools."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

_HELD = Qt.KeyboardModifier
PLAIN = _HELD.NoModifier
# Either of these frees a point from snapping.
FREE = _HELD.ShiftModifier | _HELD.AltModifier
# Either of these adds to the selection, or takes from it.
ADDING = _HELD.ShiftModifier | _HELD.ControlModifier
ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter
# A length begins with one of these. Its unit may then bring any letter.
_FIRST_LETTERS = "0123456789.,-x"


def typed_with(text: str, event: QKeyEvent) -> str | None:
    """A length that is being typed, after one more key; or None if that key is no part of it."""
    if event.modifiers() & (_HELD.ControlModifier | _HELD.MetaModifier):
        return None
    if event.key() == Qt.Key.Key_Backspace:
        return text[:-1] if text else None
    letter = event.text()
    is_part = letter and letter.isprintable() and (text or letter in _FIRST_LETTERS)
    return text + letter if is_part else None
