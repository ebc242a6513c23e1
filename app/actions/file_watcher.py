"""Notices when the open model's file changes on the disk, and asks what to do."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

import statics
from statics.base.disk import stamp

from ..state.document import Document

# In ms. Asking is sure where a system's own notices are not, as on a network drive.
EVERY = 1000


class Watch(QFrame):
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("warnings")
        self._document = document
        self._seen: object = None
        self._theirs: statics.Model | None = None
        self.text = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.load, self.keep = QPushButton("Load It"), QPushButton("Keep Mine")
        self.load.clicked.connect(self._load)
        self.keep.clicked.connect(document.accept_disk)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 0, 0)
        row.addWidget(self.text, 1)
        row.addWidget(self.load)
        row.addWidget(self.keep)
        self.hide()
        self._timer = QTimer(self, interval=EVERY)
        self._timer.timeout.connect(self.look)
        self._timer.start()
        document.filed.connect(self.hide)

    def look(self) -> None:
        document, path = self._document, self._document.path
        if path is None or document.previewing:
            return
        before, self._seen = self._seen, stamp(path)
        if self._seen == document.stamp:
            self.hide()
        elif self._seen != before:
            self._changed()

    def _changed(self) -> None:
        document, path = self._document, self._document.path
        assert path is not None
        self._theirs, text = None, f"{path.name} is no longer on the disk. Save to put it back."
        try:
            self._theirs = statics.load(path)
            text = f"{path.name} has changed on the disk, and you have changes of your own."
        except statics.ModelError as error:
            text = f"The file has changed, and cannot be read. {error}" if self._seen else text
        if self._theirs is not None and self._theirs == document.on_disk:  # the same model
            document.reread_text()
            document.accept_disk()
        elif self._theirs is not None and not document.modified:
            self._load()
        else:
            document.lose_disk()
            self.text.setText(text)
            self.load.setVisible(self._theirs is not None)
            self.show()

    def _load(self) -> None:
        assert self._theirs is not None
        self._document.reload(self._theirs, self._seen)
        self.said.emit("The file changed on the disk, and is loaded again. Undo takes that back.")
