"""Presentation: the diagrams alone on the whole screen, with thick lines and large type."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow, QWidget

from ..panels.board import Board
from ..panels.narration import Narration

# Lines and type grow with the screen, so that a projector of any height shows the same picture.
USUAL_HEIGHT = 600
LEAST_MAGNIFICATION = 1.3


class Presentation(QObject):
    # It carries how many times larger everything is to be drawn.
    magnified = Signal(float)
    ended = Signal()

    def __init__(self, window: QMainWindow, board: Board, narration: Narration) -> None:
        super().__init__(window)
        self._window = window
        self._board = board
        self.showing = False
        # These are hidden during a presentation.
        self.panels: Sequence[QWidget] = ()
        self._hidden: list[QWidget] = []
        self._state_before = window.windowState()
        self._keys = [
            self._key(lambda: narration.go(1), "Space", "Right", "Down"),
            self._key(lambda: narration.go(-1), "Left", "Up"),
            self._key(self._escape, "Esc"),
        ]

    def _key(self, run: Callable[[], None], *keys: str) -> QShortcut:
        shortcut = QShortcut(self._window)
        shortcut.setKeys([QKeySequence(key) for key in keys])
        shortcut.setEnabled(False)
        shortcut.activated.connect(run)
        return shortcut

    def _escape(self) -> None:
        """Cancel a drag if one is under way, or else end the presentation."""
        dragging = [view.tool for view in self._board.views if view.tool.busy]
        if dragging:
            dragging[0].cancel()
        else:
            self.switch()

    def switch(self) -> None:
        """Begin the presentation, or end it."""
        window = self._window
        self.showing = not self.showing
        if self.showing:
            self._state_before = window.windowState()
            self._hidden = [panel for panel in self.panels if not panel.isHidden()]
        for panel in self._hidden:
            panel.setVisible(not self.showing)
        for key in self._keys:
            key.setEnabled(self.showing)
        for pointer in self._board.pointers:
            pointer.hides_handles = self.showing
            pointer.leave()  # Where it last was means nothing once the window has changed size.
        if self.showing:
            magnification = window.screen().size().height() / USUAL_HEIGHT
            self.magnified.emit(max(magnification, LEAST_MAGNIFICATION))
            window.showFullScreen()
        else:
            self.magnified.emit(1.0)
            window.setWindowState(self._state_before)
        self._board.start_afresh()
        self._board.section.setFocus()
        if not self.showing:
            self.ended.emit()
