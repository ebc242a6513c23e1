"""The warnings over the section. They fold into one button, so as never to hide the drawing."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtWidgets import QLabel, QPushButton, QToolButton

from statics.base.units import counted

from ..canvas.view import DiagramView

MOST_WARNINGS = 3
# In pixels: the margin at the left, the space under each row, and the side of the closing button.
LEFT = 20
SPACE = 6
CROSS = 22


class WarningBanner(QObject):
    """It is open while that covers none of the drawing, unless the user opens or closes it."""

    # The user has opened it, closed it, or asked for more or fewer warnings.
    switched = Signal()

    def __init__(self, view: DiagramView) -> None:
        super().__init__(view)
        self._view = view
        self.text = QLabel(view, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.text.setObjectName("banner")
        self.text.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.cross = QToolButton(view, autoRaise=True)
        self.cross.setText("×")
        self.cross.setObjectName("cross")
        self.cross.setAccessibleName("Close the warnings")
        self.cross.setToolTip("Close the warnings")
        self.cross.setFixedSize(CROSS, CROSS)
        self.cross.clicked.connect(self._close)
        self.folded = QPushButton(view)
        self.folded.setToolTip("Show the warnings")
        self.folded.clicked.connect(self._open)
        self.more = QPushButton(view)
        self.more.setCheckable(True)
        self.more.toggled.connect(self.switched)
        for button in (self.cross, self.folded, self.more):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        # Whether the user wants it open; None if they have not said.
        self._wish: bool | None = None
        # How many warnings it has, and had when the user last opened or closed it.
        self._count = self._count_at_wish = 0
        self._hidden = 0
        self._shown: object = None

    def _switch(self, wish: bool) -> None:
        self._wish = wish
        self._count_at_wish = self._count
        self.switched.emit()

    def _open(self) -> None:
        self._switch(True)

    def _close(self) -> None:
        self._switch(False)

    def forget_wish(self) -> None:
        self._wish = None

    @property
    def shows_all(self) -> bool:
        """Whether the user has asked for more warnings than it usually makes room for."""
        return bool(self._hidden) and self.more.isChecked()

    def fill(self, warnings: Sequence[str], top: int) -> int:
        """Set the warnings from `top` down, and return the height that they would like."""
        view = self._view
        self._count = count = len(warnings)
        if count > self._count_at_wish:
            self.forget_wish()  # The user has not seen them all.
        self._hidden = count - MOST_WARNINGS + 1 if count > MOST_WARNINGS else 0
        listed = warnings if self.shows_all else warnings[: count - self._hidden]
        text = "\n".join(f"⚠  {each}" for each in listed)
        width = min(900, view.width() - 2 * LEFT)
        if (text, width, top) != self._shown:
            self._shown = text, width, top
            self.text.setText(text)
            self.text.setGeometry(LEFT, top, width, self.text.heightForWidth(width))
            self.cross.move(LEFT + width - CROSS - 3, top + 3)
        height = self.text.height() + SPACE if text else 0
        if self._hidden:
            self.more.setText("Show fewer" if self.shows_all else f"And {self._hidden} more…")
            self.more.adjustSize()
            self.more.move(LEFT, min(top + height, view.height() - self.more.height()))
            height += self.more.height() + SPACE
        return 0 if self._wish is False else height

    def _would_cover(self) -> bool:
        view = self._view
        if view.drawing is None:
            return False
        frame, box = view.frame, view.drawing.box
        drawn = QRectF(frame.pixel(box[:2]), frame.pixel(box[2:])).normalized()
        return drawn.intersects(QRectF(self.text.geometry()))

    def unfold_if_clear(self) -> bool:
        """Show it open or folded, for the drawing as it now lies. Return whether it is open."""
        wish = self._wish
        if wish is None:
            wish = not self._count or self.shows_all or not self._would_cover()
        is_open = wish and self._count > 0
        is_folded = not wish and self._count > 0
        self.text.setVisible(is_open)
        self.cross.setVisible(is_open)
        self.more.setVisible(is_open and self._hidden > 0)
        self.folded.setVisible(is_folded)
        if is_folded:
            self.folded.setText(f"⚠  {counted(self._count, 'warning')}")
            self.folded.adjustSize()
            self.folded.move(self._view.width() - LEFT - self.folded.width(), 10)
        return is_open
