"""The window that shows the manual: a list of its pages, the page, Back and Find."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QSignalBlocker, QSize, Qt, QTimer, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QShowEvent,
    QTextCursor,
)
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QSplitter,
    QTextBrowser,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ..base import theme
from .manual_pages import ManualPage, has_words, titles

# A page is set again this many milliseconds after its width last changed.
SETTLE = 80


class Place(NamedTuple):
    """A page, and the position in its text that is at the top of the view."""

    page: str
    position: int = 0


class _Reader(QTextBrowser):
    """Shows one page, and sets it again whenever its width or the theme changes."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.setAccessibleName("Page of the manual")
        self.setOpenLinks(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        # A bar that came and went would change the width that the pictures are fitted to.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._settle = QTimer(self, singleShot=True, interval=SETTLE)
        self._settle.timeout.connect(self._set_again)
        self.show_page(page)

    def _look(self) -> tuple[theme.Theme, int, float]:
        is_dark = self.palette().base().color().lightness() < 128
        colours = theme.DARK if is_dark else theme.LIGHT
        return colours, self.viewport().width(), self.devicePixelRatioF()

    def show_page(self, name: str) -> None:
        self._name = name
        self._set_for = self._look()
        page = ManualPage(name, *self._set_for)
        self.setDocument(page)
        # Only now may the last page go, since Qt does not own it.
        self.page = page

    @property
    def place(self) -> Place:
        if not self.verticalScrollBar().value():
            return Place(self._name)
        return Place(self._name, self.cursorForPosition(QPoint(0, 8)).position())

    def scroll_to(self, position: int) -> None:
        """Bring a position in the text to the top, and let a search go on from there."""
        cursor = QTextCursor(self.page)
        cursor.setPosition(position)
        self.setTextCursor(cursor)
        self.page.size()  # This finishes the layout, and so gives the bar its range.
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + self.cursorRect(cursor).top() - 4 if position else 0)

    def _set_again(self) -> None:
        if self._look() != self._set_for:
            page, position = self.place
            self.show_page(page)
            self.scroll_to(position)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._settle.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._settle.start()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._set_again()


class Manual(QWidget):
    """It is a window of its own, so that a tutorial can stay open beside the drawing."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Thrustline Manual")
        listed = titles()
        self._names = list(listed)
        self._history: list[Place] = []
        self.text = _Reader(self._names[0])
        self.text.anchorClicked.connect(self._follow)
        self.pages = QListWidget()
        self.pages.setAccessibleName("Pages")
        self.pages.setWordWrap(True)
        self.pages.setSpacing(3)
        self.pages.setFrameShape(QFrame.Shape.NoFrame)
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pages.addItems(list(listed.values()))
        self.pages.setCurrentRow(0)
        self.pages.currentRowChanged.connect(lambda row: self.go(self._names[row]))
        self.back = QToolButton()
        self.back.setText("← Back")
        self.back.setEnabled(False)
        self.back.clicked.connect(self._go_back)
        self.search = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Find")
        self.search.returnPressed.connect(self._find_next)
        self.remark = QLabel()
        self.search.textChanged.connect(self.remark.clear)
        self._lay_out()
        keys = QKeySequence.StandardKey
        for key, run in (
            (keys.Back, self._go_back),
            (keys.Find, self._begin_search),
            (keys.FindNext, self._find_next),
            (keys.Cancel, self.close),
        ):
            QShortcut(key, self).activated.connect(run)

    def _lay_out(self) -> None:
        bar = QHBoxLayout()
        bar.setContentsMargins(8, 6, 8, 6)
        bar.addWidget(self.back)
        bar.addStretch()
        bar.addWidget(self.remark)
        bar.addWidget(self.search)
        self.search.setFixedWidth(260)
        panes = QSplitter(childrenCollapsible=False, handleWidth=1)
        panes.addWidget(self.pages)
        panes.addWidget(self.text)
        panes.setStretchFactor(1, 1)
        panes.setSizes([250, 800])
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(bar)
        column.addWidget(panes, 1)
        self.resize(QSize(1050, 780).boundedTo(self.screen().availableSize() * 0.92))
        self.text.setFocus()

    def _turn_to(self, page: str) -> None:
        self.text.show_page(page)
        with QSignalBlocker(self.pages):
            self.pages.setCurrentRow(self._names.index(page))
        self.back.setEnabled(bool(self._history))

    def go(self, page: str, anchor: str = "") -> None:
        """Show a page from its top or from one of its headings, and remember the way back."""
        self._history.append(self.text.place)
        self._turn_to(page)
        self.text.scroll_to(self.text.page.headings.get(anchor, 0))

    def _go_back(self) -> None:
        if self._history:
            page, position = self._history.pop()
            self._turn_to(page)
            self.text.scroll_to(position)

    def _follow(self, link: QUrl) -> None:
        if not link.isRelative():
            QDesktopServices.openUrl(link)
        elif (page := link.path() or self.text.place.page) in self._names:
            self.go(page, link.fragment())

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _find_next(self) -> None:
        """Select the next place with the words: on this page, or else on the next that has one."""
        words = self.search.text().strip()
        if not words or self.text.find(words):
            return
        after = self._names.index(self.text.place.page) + 1
        onwards = self._names[after:] + self._names[:after]
        if (page := next((name for name in onwards if has_words(name, words)), None)) is None:
            self.remark.setText("Not found.")
            return
        self.go(page)
        self.text.find(words)
