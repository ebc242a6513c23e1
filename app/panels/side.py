"""The column on the right: the lesson or the list of parts, over the panels of figures."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget

from ..state.document import Document
from .checks import Checks
from .contents import Contents
from .doubts import Doubts
from .inspector import Inspector
from .joint import JointPanel
from .lesson import LessonPanel

WIDTH = 290
LESSON_WIDTH = 370
MOST_FOR_PARTS = 0.52


def _tabs(name: str) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.tabBar().setDrawBase(False)
    tabs.tabBar().setAccessibleName(name)
    return tabs


class SideColumn(QSplitter):
    # It carries the least width that is now needed, or 0 for the width that the user chose.
    width_needed = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._document = document
        self._magnified = 1.0
        self.contents = Contents(document)
        self.lesson = LessonPanel(document)
        self.inspector = Inspector(document)
        self.checks = Checks(document)
        self.joint = JointPanel(document)
        self.doubts = Doubts(document)
        self.doubts.counted.connect(self._count_doubts)
        self.upper = _tabs("Lesson or parts")
        self.tabs = _tabs("Panels")
        self.upper.addTab(self.lesson, "Lesson")
        self.upper.addTab(self.contents, "Parts")
        for panel, name in (
            (self.inspector, "Values"),
            (self.checks, "Checks"),
            (self.joint, "Joint"),
            (self.doubts, "Doubts"),
        ):
            self.tabs.addTab(panel, name)
        self.addWidget(self.upper)
        self.addWidget(self.tabs)
        self.setStretchFactor(1, 1)
        self.setMinimumWidth(WIDTH - 30)
        self._shown: object = None
        self.contents.height_needed.connect(self._make_room)
        document.reworded.connect(self.refresh)
        document.replaced.connect(self._begin_afresh)

    def _begin_afresh(self) -> None:
        """Take back the room that the last model's list of parts grew to."""
        self._shown = None
        self.refresh()

    def _make_room(self, needed: int) -> None:
        """Let the list of parts grow to show its rows, up to a share of the column."""
        height = max(self.height(), 600)
        upper = min(needed, round(MOST_FOR_PARTS * height))
        if self._document.model.lesson is None and upper > self.sizes()[0]:
            self.setSizes([upper, height - upper])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.contents.ask_for_room()

    def _count_doubts(self, count: int) -> None:
        index = self.tabs.indexOf(self.doubts)
        text = f"Doubts ({count})" if count else "Doubts"
        if text != self.tabs.tabText(index):
            self.tabs.setTabText(index, text)

    def show_doubts(self) -> None:
        self.tabs.setCurrentWidget(self.doubts)
        self.doubts.show_first()

    def set_magnification(self, magnified: float) -> None:
        self._magnified = magnified
        self.lesson.set_magnification(max(0.85 * magnified, 1.0))
        self.refresh()

    def refresh(self) -> None:
        lesson = self._document.model.lesson
        presenting = self._magnified > 1
        shown = lesson, presenting
        if shown == self._shown:
            return
        self._shown = shown
        self.upper.setCurrentWidget(self.lesson if lesson else self.contents)
        self.upper.tabBar().setVisible(bool(lesson) and not presenting)
        self.tabs.setVisible(not presenting)
        self.setVisible(bool(lesson) or not presenting)
        height = max(self.height(), 600)
        upper = round(0.7 * height) if lesson else 170
        self.setSizes([upper, height - upper])
        self.contents.ask_for_room()
        self.width_needed.emit(
            round(LESSON_WIDTH * max(0.7 * self._magnified, 1.0)) if lesson else 0
        )
