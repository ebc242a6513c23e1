"""Notices when the open model's file changes on the disk, and asks what to do."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

import statics
from statics.base.disk import stamp
from statics.design.alternatives import with_ghost_as_design

from ..state.document import Document

# The file is polled this often, in ms. A system's own notices are unreliable on a network drive.
POLL_INTERVAL = 1000


class FileWatcher(QFrame):
    """Reloads a changed file, or shows itself as a bar if the user has changes too."""

    # It carries a message for the status bar.
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("warnings")
        self._document = document
        # The file's stamp at the last look, and its model if that could be read.
        self._last_stamp: object = None
        self._disk_model: statics.Model | None = None
        self.text = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.load = QPushButton("Load It")
        self.keep = QPushButton("Keep Mine")
        self.load.clicked.connect(self._load)
        self.keep.clicked.connect(document.accept_disk)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 0, 0)
        row.addWidget(self.text, 1)
        row.addWidget(self.load)
        row.addWidget(self.keep)
        self.hide()
        self._timer = QTimer(self, interval=POLL_INTERVAL)
        self._timer.timeout.connect(self.look)
        self._timer.start()
        document.filed.connect(self.hide)

    def look(self) -> None:
        """See whether the file has changed. It does nothing while a drag is under way."""
        document = self._document
        if document.path is None or document.previewing:
            return
        before = self._last_stamp
        self._last_stamp = stamp(document.path)
        if self._last_stamp == document.stamp:
            self.hide()
        elif self._last_stamp != before:
            self._changed(document.path)

    def _changed(self, path: Path) -> None:
        document = self._document
        try:
            self._disk_model = with_ghost_as_design(statics.load(path))
            text = f"{path.name} has changed on the disk, and you have changes of your own."
        except statics.ModelError as error:
            self._disk_model = None
            if self._last_stamp is None:
                text = f"{path.name} is no longer on the disk. Save to put it back."
            else:
                text = f"The file has changed, and cannot be read. {error}"
        if self._disk_model is not None and self._disk_model == document.on_disk:
            # At most its comments or its layout have changed.
            document.reread_text()
            document.accept_disk()
        elif self._disk_model is not None and not document.modified:
            self._load()
        else:
            document.lose_disk()
            self.text.setText(text)
            self.load.setVisible(self._disk_model is not None)
            self.show()

    def _load(self) -> None:
        assert self._disk_model is not None
        self._document.reload(self._disk_model, self._last_stamp)
        self.said.emit("The file changed on the disk, and is loaded again. Undo takes that back.")
