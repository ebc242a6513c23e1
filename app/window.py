"""The main window: it sets the panels around the diagrams."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QMainWindow,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app import theme
from app.canvas.board import Board
from app.commands import Commands
from app.document import Document
from app.filing import Filing
from app.panels.checks import Checks
from app.panels.contents import Contents
from app.panels.inspector import Inspector
from app.panels.joint import JointPanel
from app.panels.joints import JointTable
from app.panels.strip import Strip
from app.panels.verdict import VerdictBar
from app.theme import Theme
from statics.design.ghost import comparison
from statics.diagrams.plate import Plate

SIDE_WIDTH = 290
MOST_WARNINGS = 3


class Window(QMainWindow):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.verdict = VerdictBar()
        self.board = Board(document)
        self.strip = Strip(document)
        self.contents = Contents(document)
        self.inspector = Inspector(document)
        self.checks = Checks(document)
        self.joint = JointPanel(document)
        self.joints = JointTable(document)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setDrawBase(False)
        self.filing = Filing(self, document)
        self.commands = Commands(self, document, self.board, self.strip, self.filing)
        # Over the drawing and not in the layout, where it would resize the views in mid-drag.
        self.warnings = QLabel(self.board.section, wordWrap=True)
        self.warnings.setObjectName("warnings")
        self.warnings.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.lost = QPushButton(self.board.section)
        self.lost.clicked.connect(self.commands.laying.find)
        self.setAcceptDrops(True)
        self.readout = QLabel()
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.comparison = QLabel()
        self.comparison.setObjectName("ghost")
        for label in (self.warnings, self.readout, self.comparison):
            label.setTextFormat(Qt.TextFormat.PlainText)
        self._lay_out()

        self.board.readout.connect(self.readout.setText)
        self.board.joint_pointed.connect(self.joint.point_at)
        self.board.joint_shown.connect(lambda: self.tabs.setCurrentWidget(self.joint))
        self.verdict.joint_chosen.connect(self.board.go_to)
        self.checks.joint_chosen.connect(self.board.go_to)
        self.joints.joint_chosen.connect(self.board.go_to)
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
        column.addWidget(self.strip)
        for panel, name in (
            (self.inspector, "Values"),
            (self.checks, "Checks"),
            (self.joint, "Joint"),
        ):
            self.tabs.addTab(panel, name)
        side = QSplitter(Qt.Orientation.Vertical)
        side.setMinimumWidth(SIDE_WIDTH - 30)
        left = QSplitter(Qt.Orientation.Vertical)
        whole = QSplitter(Qt.Orientation.Horizontal)
        for splitter, widgets, sizes in (
            (side, (self.contents, self.tabs), [170, 600]),
            (left, (plate, self.joints), [560, 220]),
            (whole, (left, side), [1400 - SIDE_WIDTH, SIDE_WIDTH]),
        ):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(sizes.index(max(sizes)), 1)
            splitter.setSizes(sizes)
        self.setCentralWidget(whole)
        self.joints.hide()
        self.table_switch = self.commands.view_menu.addAction("Table of &Joints or Bars")
        self.table_switch.setCheckable(True)
        self.table_switch.setShortcut("Ctrl+J")
        self.table_switch.toggled.connect(self.joints.setVisible)
        self.readout.setContentsMargins(12, 2, 0, 2)
        self.statusBar().addWidget(self.readout, 1)
        self.comparison.setContentsMargins(10, 2, 10, 2)
        self.statusBar().addPermanentWidget(self.comparison)
        self.statusBar().setSizeGripEnabled(False)
        room = self.screen().availableSize()
        self.resize(min(1400, room.width() - 40), min(850, room.height() - 60))

    def _follow_system(self) -> None:
        self.set_theme(theme.of_system())

    def set_theme(self, inks: Theme) -> None:
        QApplication.setPalette(theme.palette(inks))
        self.setStyleSheet(theme.style_sheet(inks))
        self.board.set_theme(inks)
        self.commands.palette.set_theme(inks)
        for panel in (self.verdict, self.checks, self.joint):
            panel.theme = inks
            panel.update()

    def _name(self) -> None:
        title = f"{self.filing.name.replace('[*]', '[*][*]')}[*] — Thrustline"
        # Asked in every frame, and each setting is a word with the window system.
        if (title, self.document.modified) != (self.windowTitle(), self.isWindowModified()):
            self.setWindowTitle(title)
            self.setWindowModified(self.document.modified)

    def _refresh(self) -> None:
        self._name()
        plate, details = self.document.plate, self.document.details
        self.verdict.show_words(self.document.sheet.words_with(details))
        solved = isinstance(plate, Plate) and plate.failure is None and not plate.waiting
        compared = (
            comparison(plate.overall, plate.model.ghost)
            if solved and isinstance(plate, Plate) and plate.model.ghost
            else ""
        )
        self.comparison.setText(compared)
        self.comparison.setVisible(bool(compared))
        warnings = list(plate.warnings(details))
        if len(warnings) > MOST_WARNINGS:
            warnings[MOST_WARNINGS - 1 :] = [f"And {len(warnings) - MOST_WARNINGS + 1} more."]
        text = "\n".join(f"⚠  {warning}" for warning in warnings)
        if text != self.warnings.text():
            self.warnings.setText(text)
            width = min(900, self.board.section.width() - 40)
            self.warnings.setGeometry(20, 42, width, self.warnings.heightForWidth(width))
        self.warnings.setVisible(bool(text))
        self._offer_to_find()

    def _offer_to_find(self) -> None:
        backdrop = self.board.section.backdrop
        self.lost.setVisible(bool(backdrop.fault))
        if backdrop.fault and backdrop.underlay is not None:
            name = Path(backdrop.underlay.file).name.replace("&", "&&")
            self.lost.setText(
                f"{name} is not shown: {backdrop.fault.split('. ')[0].rstrip('.')}. Find it…"
            )
            self.lost.adjustSize()
            self.lost.move(20, 42 + (self.warnings.height() + 6) * bool(self.warnings.text()))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if data.hasUrls() or data.hasImage() or data.hasText():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.commands.laying.take(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.filing.may_discard())
        if event.isAccepted():
            self.document.close()
