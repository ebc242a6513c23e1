"""Says what is being worked out in the background, and lets the user give it up."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QToolButton, QWidget

from ..state.document import Document


class Progress(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText)
        # No solver knows how many steps it will take, so the bar only shows that it is busy.
        self.bar = QProgressBar(maximum=0, textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedSize(90, 10)
        self.button = QToolButton()
        self.button.clicked.connect(document.switch_work)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 6, 0)
        for widget in (self.label, self.bar, self.button):
            row.addWidget(widget)
        # No taller than a line of text, or the diagrams would move as it comes and goes.
        self.button.setStyleSheet("padding: 0 8px")
        self.setFixedHeight(self.fontMetrics().height() + 2)
        document.progressed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        is_cancelled = document.is_cancelled
        self.setVisible(is_cancelled or bool(document.working_on))
        self.bar.setVisible(not is_cancelled)
        self.label.setText("Cancelled." if is_cancelled else f"Working out {document.working_on}…")
        self.button.setText("Work it out" if is_cancelled else "Cancel")
