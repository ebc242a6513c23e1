"""The column on the right: the lesson or the list of parts, over the panels of figures."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget

from ..state.document import Document
from .checks import Checks
from .contents import Contents
from .doubts import Doubts
from .inspector import Inspector
from .joint import JointPanel
from .lesson import LessonPanel

WIDTH, LESSON_WIDTH = 290, 370


def _tabs(name: str) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.tabBar().setDrawBase(False)
    tabs.tabBar().setAccessibleName(name)
    return tabs


class Side(QSplitter):
    # It wants to be at least this wide, or with 0 as it was.
    needs = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._document, self._magnified = document, 1.0
        self.contents, self.lesson = Contents(document), LessonPanel(document)
        self.inspector, self.checks = Inspector(document), Checks(document)
        self.joint, self.doubts = JointPanel(document), Doubts(document)
        self.doubts.counted.connect(self._count_doubts)
        self.upper, self.tabs = _tabs("Lesson or parts"), _tabs("Panels")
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
        document.changed.connect(self.refresh)

    def _count_doubts(self, count: int) -> None:
        index, text = self.tabs.indexOf(self.doubts), f"Doubts ({count})" if count else "Doubts"
        if text != self.tabs.tabText(index):
            self.tabs.setTabText(index, text)

    def show_doubts(self) -> None:
        self.tabs.setCurrentWidget(self.doubts)
        self.doubts.show_first()

    def present(self, magnified: float) -> None:
        self._magnified = magnified
        self.lesson.present(max(0.85 * magnified, 1.0))
        self.refresh()

    def refresh(self) -> None:
        lesson, presenting = self._document.model.lesson, self._magnified > 1
        if self._shown == (shown := (lesson, presenting)):
            return
        self._shown = shown
        self.upper.setCurrentWidget(self.lesson if lesson else self.contents)
        self.upper.tabBar().setVisible(bool(lesson) and not presenting)
        self.tabs.setVisible(not presenting)
        self.setVisible(bool(lesson) or not presenting)
        height = max(self.height(), 600)
        upper = round(0.7 * height) if lesson else 170
        self.setSizes([upper, height - upper])
        self.needs.emit(round(LESSON_WIDTH * max(0.7 * self._magnified, 1.0)) if lesson else 0)
