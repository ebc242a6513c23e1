"""Starts the program."""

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
from .base.preferences import in_own_units
from .state.document import Document
from .state.messages import Net
from .window import Window


def run(model: Model | None, path: Path | None) -> int:
    application = QApplication(["thrustline"])
    application.setOrganizationName("Thrustline")
    application.setApplicationName("Thrustline")
    application.setStyle("Fusion")  # the one style that takes the plate's palette everywhere
    application.setWindowIcon(QIcon(str(resources.files("thrustline.resources") / "icon.svg")))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler never runs under Qt's loop
    window = Window(Document(model or in_own_units(example()), path and path.absolute()))
    window.restore_layout()
    sys.excepthook = Net(window, window.document)
    window.show()
    QTimer.singleShot(0, window.recovery.offer)
    with calm_collector():
        return application.exec()
