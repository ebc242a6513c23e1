"""Keeps a copy of unsaved work, and offers it back after a crash."""

import contextlib
import functools
import json
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QDateTime, QLockFile, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

import statics
from statics import Model
from statics.base.disk import read_text, reason, stamp, write_atomically
from statics.changes.records import has_many_parts
from statics.formats.writer import to_text

from ..base.background import Background
from ..base.folders import own_folder
from ..state.document import Document
from ..state.messages import complain, message_box

# A change is on the disk after this long, in ms.
DELAY = 400


@dataclass(frozen=True)
class RecoveryCopy:
    """A copy of unsaved work. Holding its lock keeps any other window from it."""

    file: Path
    lock: QLockFile

    @property
    def origin(self) -> Path | None:
        """The file that was open, which the first line names."""
        with contextlib.suppress(ValueError, TypeError):
            first_line = read_text(self.file).partition("\n")[0]
            return Path(json.loads(first_line.lstrip("#")))
        return None

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.file.unlink()
        self.lock.unlock()


def _lock(file: Path) -> QLockFile | None:
    """Take the lock on a copy, or return None if it cannot be had."""
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only a dead process frees it, however long a live one has run
    return lock if lock.tryLock(0) else None


def left_behind() -> Iterator[RecoveryCopy]:
    """The copies whose programs have died, the newest first."""
    files: list[Path] = []
    with contextlib.suppress(OSError):
        files = sorted(own_folder("recovery").glob("*.toml"), key=lambda x: -x.stat().st_mtime)
    return (RecoveryCopy(file, lock) for file in files if (lock := _lock(file)))


def _with_text(model: Model) -> Iterator[tuple[Model, str]]:
    yield model, to_text(model)


class Recovery(QObject):
    # It carries a message for the status bar.
    said = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._file = own_folder("recovery") / f"{secrets.token_hex(8)}.toml"
        self._lock: QLockFile | None = None
        # The model that the copy holds, and its path.
        self._written: object = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self._write_in_time)
        self._background = Background(self)
        document.history.indexChanged.connect(self._write_soon)
        document.history.cleanChanged.connect(self._write_soon)
        document.replaced.connect(self._write_soon)

    def _write_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _write_in_time(self) -> None:
        """Write the copy. The text of a model with many parts is made off the window's thread."""
        model = self._document.kept
        if has_many_parts(model) and self._document.modified:
            self._background.start(functools.partial(_with_text, model), self._take_text)
        else:
            self.write()

    def _take_text(self, made: tuple[Model, str]) -> None:
        model, text = made
        if model is self._document.kept:
            self.write(text)

    def write(self, text: str | None = None) -> bool:
        """Bring the copy up to date, and return False if it cannot be written."""
        document = self._document
        if not document.worth_saving:
            self.close()
        elif self._written != (document.kept, document.path):
            origin = json.dumps(document.path and str(document.path))
            try:
                self._file.parent.mkdir(parents=True, exist_ok=True)
                self._lock = self._lock or _lock(self._file)
                write_atomically(
                    self._file, f"# {origin}\n{text or to_text(document.kept)}".encode()
                )
            except OSError as error:
                self.said.emit(f"No copy for recovery could be kept: {reason(error)}.")
                return False
            self._written = document.kept, document.path
        return True

    def close(self) -> None:
        """Delete this window's copy, which is no longer needed."""
        self._timer.stop()
        if self._lock is not None:
            RecoveryCopy(self._file, self._lock).discard()
        self._lock = None
        self._written = None

    def offer(self) -> QMessageBox | None:
        """Offer back the newest work that was left. Any other waits for the next start."""
        if (copy := next(left_behind(), None)) is None:
            return None
        when = QDateTime.fromSecsSinceEpoch(int(copy.file.stat().st_mtime))
        name = origin.name if (origin := copy.origin) else "an untitled model"
        box = message_box(
            self._window,
            "Thrustline did not close properly.",
            f"Your unsaved work on {name}, of {when.toString('d MMMM, HH:mm')}, was kept.",
        )
        recover = box.addButton("&Recover It", QMessageBox.ButtonRole.AcceptRole)
        recover.clicked.connect(lambda: self._recover(copy))
        discard = box.addButton("&Discard It", QMessageBox.ButtonRole.DestructiveRole)
        discard.clicked.connect(lambda: copy.discard())
        box.setEscapeButton(box.addButton("&Ask Next Time", QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(recover)
        box.destroyed.connect(lambda: copy.lock.unlock())
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()
        return box

    def _recover(self, copy: RecoveryCopy) -> None:
        try:
            model = statics.load(copy.file)
            origin = copy.origin
        except statics.ModelError as error:
            complain(self._window, "It cannot be recovered.", str(error))
            return
        saved_since = origin is not None and (stamp(origin) or ()) > (stamp(copy.file) or ())
        self._document.recover(model, origin, overtaken=saved_since)
        if self.write():  # the old copy goes only once there is a new one
            copy.discard()
