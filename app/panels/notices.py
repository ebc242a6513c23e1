"""What lies over the top of the section: warnings, repairs, and the offer to find an underlay.

They are not in the layout, where they would resize the views in the middle of a drag.
"""

from pathlib import Path

from PySide6.QtWidgets import QPushButton

from statics.editing.tracing import JOINTS
from statics.views.teaching import showing

from ..state.document import Document
from .board import Board
from .repairs import RepairButtons
from .warning_banner import LEFT, SPACE, WarningBanner

# Where the notices begin in the view, in pixels.
TOP = 42


class Notices:
    def __init__(self, board: Board, document: Document) -> None:
        self._view = view = board.section
        self._board = board
        self._document = document
        self.repairs = RepairButtons(view, document)
        self.repairs.tool_asked.connect(lambda: board.take(JOINTS))
        board.clicker.changed.connect(self.refresh)
        self.banner = WarningBanner(view)
        self.banner.switched.connect(self.refresh)
        self.find_underlay = QPushButton(view)
        self.find_underlay.setAccessibleName("Find the underlay")
        view.resized.connect(self.refresh)
        view.box.sigRangeChanged.connect(self._place)
        document.replaced.connect(self._begin_afresh)
        # The height that the warnings take while they are open.
        self._for_warnings = 0

    @property
    def _top(self) -> int:
        return round(TOP * self._view.magnified)

    def _begin_afresh(self) -> None:
        self.banner.forget_wish()
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        warnings = showing.warnings(document.plate, document.details)
        self._for_warnings = height = self.banner.fill(warnings, self._top)
        self.repairs.refresh(tool_in_hand=self._board.clicker.tracer is not None)
        if not self.repairs.isHidden():
            height += self.repairs.height() + SPACE
        if not (document.previewing or self.banner.shows_all):
            self._view.keep_clear(height)
        self._place()

    def _place(self, *_: object) -> None:
        """Set the notices under each other. A pan or a zoom may fold or unfold the warnings."""
        view = self._view
        top = self._top
        if self.banner.unfold_if_clear():
            top += self._for_warnings
        if not self.repairs.isHidden():
            self.repairs.move(LEFT, top)
            top += self.repairs.height() + SPACE
        backdrop = view.backdrop
        self.find_underlay.setVisible(bool(backdrop.fault))
        if backdrop.fault and backdrop.underlay is not None:
            name = Path(backdrop.underlay.file).name.replace("&", "&&")
            why = backdrop.fault.split(". ")[0].rstrip(".")
            self.find_underlay.setText(f"{name} is not shown: {why}. Find it…")
            self.find_underlay.adjustSize()
            self.find_underlay.move(LEFT, top)
