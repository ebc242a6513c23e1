"""Work that the window waits for, such as an export. If it lasts, it can be cancelled."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from statics.base.progress import Cancelled, watched_by

from ..base.background import PATIENCE


class _Watch:
    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        self._started = time.monotonic()
        self._is_in_events = False
        self.dialog: QProgressDialog | None = None

    def __call__(self, subject: str) -> None:
        if self._is_in_events or time.monotonic() - self._started < PATIENCE:
            return
        if self.dialog is None:
            self.dialog = QProgressDialog("", "Cancel", 0, 0, self._parent)
            self.dialog.setWindowTitle("Thrustline")
            self.dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
            self.dialog.show()
        self.dialog.setLabelText(f"Working out {subject}…")
        self._is_in_events = True
        try:
            QApplication.processEvents()
        finally:
            self._is_in_events = False
        if self.dialog.wasCanceled() or not self.dialog.isVisible():
            raise Cancelled


@contextmanager
def long_work(parent: QWidget) -> Iterator[None]:
    """Show the wait cursor, and in time a dialog. Raises Cancelled if the user gives up."""
    watch = _Watch(parent)
    QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    try:
        with watched_by(watch):
            yield
    finally:
        QApplication.restoreOverrideCursor()
        if watch.dialog is not None:
            watch.dialog.hide()
            watch.dialog.deleteLater()
