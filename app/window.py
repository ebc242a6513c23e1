"""The main window: it sets the panels around the diagrams."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QGuiApplication
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QMainWindow,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from app import theme
from app.canvas.board import Board
from app.commands import Commands
from app.document import Document
from app.filing import Filing
from app.panels.contents import Contents
from app.panels.inspector import Inspector
from app.panels.verdict import VerdictBar
from app.theme import Theme

SIDE_WIDTH = 290
MOST_WARNINGS = 4


class Window(QMainWindow):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.verdict = VerdictBar()
        self.board = Board(document)
        self.contents = Contents(document)
        self.inspector = Inspector(document)
        self.filing = Filing(self, document)
        self.commands = Commands(self, document, self.board, self.filing)
        # Over the drawing and not in the layout, where it would resize the views in mid-drag.
        self.warnings = QLabel(self.board.section, wordWrap=True)
        self.warnings.setObjectName("warnings")
        self.warnings.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout = QLabel()
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for label in (self.warnings, self.readout):
            label.setTextFormat(Qt.TextFormat.PlainText)
        self._lay_out()

        self.board.readout.connect(self.readout.setText)
        document.changed.connect(self._refresh)
        document.history.cleanChanged.connect(self._name)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)
        self._follow_system()
        self.board.section.setFocus()
        document.changed.emit()

    def _lay_out(self) -> None:
        plate = QWidget()
        column = QVBoxLayout(plate)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.verdict)
        column.addWidget(self.board, 1)
        side = QSplitter(Qt.Orientation.Vertical)
        side.setMinimumWidth(SIDE_WIDTH - 30)
        whole = QSplitter(Qt.Orientation.Horizontal)
        for splitter, widgets, sizes in (
            (side, (self.contents, self.inspector), [150, 600]),
            (whole, (plate, side), [1400 - SIDE_WIDTH, SIDE_WIDTH]),
        ):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(sizes.index(max(sizes)), 1)
            splitter.setSizes(sizes)
        self.setCentralWidget(whole)
        self.readout.setContentsMargins(12, 2, 0, 2)
        self.statusBar().addWidget(self.readout, 1)
        self.statusBar().setSizeGripEnabled(False)
        room = self.screen().availableSize()
        self.resize(min(1400, room.width() - 40), min(850, room.height() - 60))

    def _follow_system(self) -> None:
        self.set_theme(theme.of_system())

    def set_theme(self, inks: Theme) -> None:
        QApplication.setPalette(theme.palette(inks))
        self.setStyleSheet(theme.style_sheet(inks))
        self.board.set_theme(inks)
        self.verdict.theme = inks
        self.verdict.update()

    def _name(self) -> None:
        self.setWindowTitle(f"{self.filing.name.replace('[*]', '[*][*]')}[*] — Thrustline")
        self.setWindowModified(self.document.modified)

    def _refresh(self) -> None:
        self._name()
        self.verdict.show_words(self.document.plate.words)
        warnings = list(self.document.plate.result.warnings)
        if len(warnings) > MOST_WARNINGS:
            warnings[MOST_WARNINGS - 1 :] = [f"And {len(warnings) - MOST_WARNINGS + 1} more."]
        text = "\n".join(f"⚠  {warning}" for warning in warnings)
        if text != self.warnings.text():
            self.warnings.setText(text)
            width = min(560, self.board.section.width() - 40)
            self.warnings.setGeometry(20, 42, width, self.warnings.heightForWidth(width))
        self.warnings.setVisible(bool(text))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.filing.may_discard())
