"""Message boxes, and the handling of unexpected errors."""

import logging
import sys
import traceback
from types import TracebackType

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from .document import Document

log = logging.getLogger(__name__)


def message_box(parent: QWidget, headline: str, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "Thrustline", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)  # names and paths are never markup
    box.setText(f"{headline}\n\n{text}")
    return box


def question(
    parent: QWidget, headline: str, text: str, *buttons: QMessageBox.StandardButton
) -> int:
    """Ask, and return the button that is chosen. Enter chooses the first."""
    box = message_box(parent, headline, text)
    for button in buttons:
        box.addButton(button)
    box.setDefaultButton(buttons[0])
    answer = box.exec()
    box.deleteLater()
    return answer


def complain(parent: QWidget, headline: str, text: str, details: str = "") -> QMessageBox:
    """Show a warning, without waiting for it to be closed."""
    box = message_box(parent, headline, text)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def inform(parent: QWidget, headline: str, text: str, details: str = "") -> None:
    complain(parent, headline, text, details).setIcon(QMessageBox.Icon.Information)


class ErrorHook:
    """A `sys.excepthook` that logs an error, tells the user and lets the program go on.

    Going on is safe, since the model is only ever replaced whole.
    """

    def __init__(self, window: QWidget, document: Document) -> None:
        self._window = window
        self._document = document
        self._showing = False
        self._last_logged: object = None
        self._last_shown: object = None

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if sys.stderr is not None:
            print(details, file=sys.stderr)
        # A fault in painting comes back with every frame; say it once for each step of work.
        fault = details, self._document.history.index()
        if fault != self._last_logged:
            self._last_logged = fault
            log.error("An unexpected error.", exc_info=(kind, error, trace))
        if not self._showing and fault != self._last_shown:
            self._showing = True
            self._last_shown = fault
            QTimer.singleShot(0, self._window, lambda: self._show(error, details))

    def _show(self, error: BaseException, details: str) -> None:
        text = f"Your work is still here, and you can save it.\n\n{type(error).__name__}: {error}"
        box = complain(self._window, "Something went wrong in Thrustline.", text, details)
        box.finished.connect(lambda: setattr(self, "_showing", False))
        self._document.cancel()
