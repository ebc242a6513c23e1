"""The pictures that the tutorials' tests take, if the manual is being remade."""

import time

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget


class Pictures(dict[str, QImage]):
    """Screenshots by name. None is taken unless `wanted` is set."""

    wanted = False

    def take(self, name: str, widget: QWidget) -> None:
        if self.wanted:
            for _ in range(75):  # Give the slow figures time to arrive.
                time.sleep(0.02)
                QApplication.processEvents()
            self[name] = widget.grab().toImage()


PICTURES = Pictures()
