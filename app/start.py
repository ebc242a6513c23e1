"""Starts the program."""

import logging
import signal
import sys
from importlib import resources
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from statics import Model

from .base.collector import calm_collector
from .base.examples import example
from .base.heap import share_one_heap
from .base.log import logging_to_file
from .base.preferences import in_own_units
from .state.document import Document
from .state.messages import ErrorHook
from .window import Window

log = logging.getLogger(__name__)


def run(model: Model | None, path: Path | None) -> int:
    """Open the window on the model, or on the first example, and return the exit status."""
    application = QApplication(["thrustline"])
    application.setOrganizationName("Thrustline")
    application.setApplicationName("Thrustline")
    application.setStyle("Fusion")  # the one style that takes the plate's palette everywhere
    application.setWindowIcon(QIcon(str(resources.files("thrustline.resources") / "icon.svg")))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler never runs under Qt's loop
    with logging_to_file():
        try:
            return _run_window(application, model or in_own_units(example()), path)
        except Exception:
            log.exception("The window could not be opened.")
            raise


def _run_window(application: QApplication, model: Model, path: Path | None) -> int:
    window = Window(Document(model, path.absolute() if path else None))
    window.restore_layout()
    sys.excepthook = ErrorHook(window, window.document)
    window.show()
    QTimer.singleShot(0, window.recovery.offer)
    share_one_heap()
    with calm_collector():
        return application.exec()
