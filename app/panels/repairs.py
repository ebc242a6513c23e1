"""Buttons over the section that seat or fix each adrift foot, and that offer the joints tool."""

import functools
from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QWidget

from statics import Model, ModelError
from statics.editing import seating
from statics.views.diagrams.draft import Draft

from ..state.document import Document
from ..state.messages import complain

MOST_ROWS = 3


class RepairButtons(QWidget):
    # The user asks for the tool that changes joints.
    tool_asked = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self._shown: tuple[tuple[str, ...], bool] | None = None
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        self.rows: list[tuple[QLabel, QPushButton, QPushButton]] = []
        for number in range(MOST_ROWS):
            label = QLabel(textFormat=Qt.TextFormat.PlainText)
            label.setObjectName("warnings")
            seat = self._button("Seat it", "Move it on to the masonry", seating.seated, number)
            fix = self._button(
                "Fix to ground", "Put fixed ground where it is", seating.fixed_to_ground, number
            )
            self.rows.append((label, seat, fix))
            for column, widget in enumerate(self.rows[-1]):
                grid.addWidget(widget, number, column)
        self.change = QPushButton("Change joints and ground…")
        self.change.setToolTip("Click a joint to remove it, or a face to fix it to the ground")
        self.change.clicked.connect(self.tool_asked)
        grid.addWidget(self.change, MOST_ROWS, 0, Qt.AlignmentFlag.AlignLeft)

    def _button(
        self, text: str, tip: str, repair: Callable[[Model, int], Model], number: int
    ) -> QPushButton:
        button = QPushButton(text)
        button.setToolTip(tip)
        button.clicked.connect(functools.partial(self._apply, text, repair, number))
        return button

    def _apply(self, label: str, repair: Callable[[Model, int], Model], number: int) -> None:
        try:
            self._document.apply(repair(self._document.model, number), label)
        except ModelError as error:
            complain(self.window(), "That cannot be done.", str(error))

    def refresh(self, *, tool_in_hand: bool) -> None:
        document = self._document
        editing = document.sheet.editable and not (
            document.previewing or isinstance(document.plate, Draft)
        )
        names = seating.adrift_names(document.model)[:MOST_ROWS] if editing else ()
        offers_tool = editing and document.model.view.joints and not tool_in_hand
        if (names, offers_tool) == self._shown:
            return
        self._shown = names, offers_tool
        for number, row in enumerate(self.rows):
            for widget in row:
                widget.setVisible(number < len(names))
        for name, (label, seat, fix) in zip(names, self.rows, strict=False):
            label.setText(f"Adrift: {name}")
            seat.setAccessibleName(f"Seat {name}")
            fix.setAccessibleName(f"Fix {name} to the ground")
        self.change.setVisible(offers_tool)
        self.setVisible(bool(names) or offers_tool)
        self.adjustSize()
