"""The pictures that the tutorials' tests take, if the manual is being remade."""

import time

from PySide6.QtWidgets import QApplication


class Pictures(dict):
    wanted = False

    def take(self, name, widget):
        if self.wanted:
            for _ in range(75):  # until the slow figures have come
                time.sleep(0.02)
                QApplication.processEvents()
            self[name] = widget.grab().toImage()


PICTURES = Pictures()
