"""The main window: it sets the panels and the menus around the diagrams."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QMainWindow,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from statics.views.diagrams.sheet import Words
from statics.views.teaching.showing import words

from .actions.clipboard import Clipboard
from .actions.export_actions import ExportActions
from .actions.file_actions import FileActions
from .actions.file_watcher import FileWatcher
from .actions.focus import next_pane
from .actions.import_actions import ImportActions
from .actions.presentation import Presentation
from .actions.recovery import Recovery
from .base import preferences, theme
from .base.theme import Theme
from .menus.add import AddMenus
from .menus.builder import Builder
from .menus.design import DesignMenu
from .menus.edit import EditMenu
from .menus.file import FileMenu
from .menus.help import HelpMenu
from .menus.teach import TeachMenu
from .menus.view import ViewMenus
from .panels import side
from .panels.board import Board
from .panels.joints import JointTable
from .panels.narration import Narration
from .panels.notices import Notices
from .panels.status import Status
from .panels.strip import Strip
from .panels.verdict import VerdictBar
from .state.document import Document


class Window(QMainWindow):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.verdict = VerdictBar()
        self.watcher = FileWatcher(document)
        self.board = Board(document)
        self.narration = Narration(document)
        self.strip = Strip(document)
        self.joints = JointTable(document)
        self.side = side.SideColumn(document)
        self.notices = Notices(self.board, document)
        self.status = Status(document)
        self.presentation = Presentation(self, self.board, self.narration)
        self.file_actions = FileActions(self, document)
        self.recovery = Recovery(self, document)
        self.export_actions = ExportActions(self, document, self.file_actions)
        self.import_actions = ImportActions(self, document, self.board, self.file_actions)
        self.clipboard = Clipboard(self, document, self.import_actions)
        # The width that the user chose for the side column, which a lesson may exceed.
        self._side_width = side.WIDTH
        # The view and the selection that the menus last showed.
        self._in_menus: object = None
        self._make_menus()
        self._lay_out()
        self._connect()
        self.setAcceptDrops(True)
        self._retheme()
        self.board.section.setFocus()
        document.changed.emit()
        document.reworded.emit()

    def _make_menus(self) -> None:
        self.build = build = Builder(self, self.document)
        self.file = FileMenu(build, self.file_actions, self.export_actions, self.import_actions)
        self.edit = EditMenu(
            build, self.board, self.side.contents, self.clipboard, self.export_actions
        )
        self.add = AddMenus(build, self.board, self.import_actions)
        self.view = ViewMenus(build, self.board, self.strip, self._retheme)
        self.design = DesignMenu(build)
        self.edit.more = [self.design.size, self.design.shape, self.add.note, self.add.dimension]
        self.teach = TeachMenu(
            build, self.narration, self.presentation, self.file_actions, self.export_actions
        )
        self.help = HelpMenu(build)
        self.table_switch = build.toggle(
            self.view.menu, "Table of &Joints or Bars", lambda: None, "Ctrl+J"
        )
        self.table_switch.toggled.connect(self.joints.setVisible)
        build.action(self.view.menu, "&Doubts", self.side.show_doubts)
        panes = (
            *self.board.views,
            self.narration,
            *self.strip.panes,
            self.joints,
            self.side.upper,
            self.side.tabs,
        )
        build.action(self.view.menu, "&Next Pane", lambda: next_pane(panes), "F6")
        self._make_corner_buttons()

    def _make_corner_buttons(self) -> None:
        """Put Examples, Lessons and Present beside the menus, where a newcomer will see them."""
        self._corner = QWidget()
        self._corner.setObjectName("corner")
        row = QHBoxLayout(self._corner)
        row.setContentsMargins(0, 0, 10, 0)
        for action in (self.file.gallery, self.teach.lessons, self.teach.present):
            row.addWidget(button := QToolButton())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setDefaultAction(action)
        self.menuBar().setCornerWidget(self._corner)

    def _lay_out(self) -> None:
        plate = QWidget()
        column = QVBoxLayout(plate)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for row in (self.verdict, self.watcher, self.board, self.narration, self.strip):
            column.addWidget(row, 1 if row is self.board else 0)
        self._left = QSplitter(Qt.Orientation.Vertical)
        self._whole = QSplitter()
        for splitter, widgets, sizes in (
            (self._left, (plate, self.joints), [600, 170]),
            (self._whole, (self._left, self.side), [1400 - side.WIDTH, side.WIDTH]),
        ):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(0, 1)
            splitter.setSizes(sizes)
        self.setCentralWidget(self._whole)
        self.setStatusBar(self.status)
        self.joints.hide()
        bars = self.menuBar(), self.build.bar, self.add.palette, self.status
        self.presentation.panels = *bars, self.joints
        room = self.screen().availableSize()
        self.resize(min(1400, room.width() - 10), min(850, room.height() - 40))

    def _connect(self) -> None:
        board = self.board
        document = self.document
        board.readout.connect(self.status.readout.setText)
        board.clicker.changed.connect(self._update_verdict)
        board.joint_pointed.connect(self.side.joint.point_at)
        board.joint_shown.connect(lambda: self.side.tabs.setCurrentWidget(self.side.joint))
        for chooser in (self.verdict, self.side.checks, self.joints):
            chooser.joint_chosen.connect(board.go_to)
        self.strip.design.comparison_asked.connect(self.design.compare.trigger)
        self.verdict.doubts_asked.connect(self.side.show_doubts)
        self.side.doubts.chosen.connect(board.go_to_doubt)
        for speaker in (self.watcher, self.recovery):
            speaker.said.connect(self.status.say)
        for panel in (self.verdict, board, self.narration, self.strip, self.side):
            self.presentation.magnified.connect(panel.set_magnification)
        self.notices.find_underlay.clicked.connect(self.import_actions.find)
        self.side.lesson.next_asked.connect(self.file_actions.new)
        self.side.width_needed.connect(self._widen_side)
        self._whole.splitterMoved.connect(self._remember_side_width)
        document.reworded.connect(self._refresh)
        document.progressed.connect(self._update_verdict)
        document.history.cleanChanged.connect(self._update_title)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._retheme)

    def _remember_side_width(self) -> None:
        self._side_width = self.side.width()

    def _widen_side(self, least: int) -> None:
        width = max(least, self._side_width)
        self._whole.setSizes([max(self._whole.width(), 1000) - width, width])

    def restore_layout(self) -> None:
        """Bring back the size of the window and of its panes, as they were when it last closed."""
        self.restoreGeometry(preferences.kept_state("window"))
        self._left.restoreState(preferences.kept_state("table's height"))
        if self.document.model.lesson is None:
            self.side.restoreState(preferences.kept_state("side"))
        if (width := preferences.kept_text("side's width")).isdecimal():
            self._side_width = min(int(width), self.width() // 2)
            self._widen_side(side.LESSON_WIDTH if self.document.model.lesson else 0)
        self.table_switch.setChecked(preferences.kept_text("table") == "shown")

    def _keep_layout(self) -> None:
        if self.presentation.showing:
            self.presentation.switch()
        else:
            preferences.keep("window", self.saveGeometry())
        preferences.keep("table's height", self._left.saveState())
        if self.document.model.lesson is None:
            preferences.keep("side", self.side.saveState())
        preferences.keep("side's width", self._side_width)
        preferences.keep("table", "shown" if self.table_switch.isChecked() else "hidden")

    def _retheme(self) -> None:
        self.set_theme(theme.chosen())

    def set_theme(self, colours: Theme) -> None:
        QApplication.setPalette(theme.palette(colours))
        self.setStyleSheet(theme.style_sheet(colours))
        self.board.set_theme(colours)
        self.add.palette.set_theme(colours)
        panels = self.side.checks, self.side.joint, self.side.lesson, self.side.doubts
        for panel in (self.verdict, self.side.contents, *panels):
            panel.theme = colours
            panel.update()
        self.side.doubts.refresh()
        self.side.contents.refresh()

    def _update_title(self) -> None:
        # Qt replaces "[*]" with its mark for unsaved changes, so one in the name is doubled.
        title = f"{self.file_actions.name.replace('[*]', '[*][*]')}[*] — Thrustline"
        # This runs in every frame, and setting either is a slow call to the window system.
        if (title, self.document.modified) != (self.windowTitle(), self.isWindowModified()):
            self.setWindowTitle(title)
            self.setWindowModified(self.document.modified)

    def _update_verdict(self) -> None:
        """Show the verdict, or the hint of a tracing tool that is in hand on an empty sheet."""
        tracer = self.board.clicker.tracer
        document = self.document
        if tracer is not None and not document.model.parts:
            hint = self.board.clicker.hint.removeprefix(f"{tracer.label}. ")
            self.verdict.show_words(Words(None, f"{tracer.label}.", hint))
        else:
            said = words(document.sheet, document.details)
            if document.is_cancelled and said.stands is None:
                said = replace(said, headline="No verdict.", reason="The work was cancelled.")
            self.verdict.show_words(said, moving=document.previewing)

    def _refresh(self) -> None:
        self._update_title()
        self._update_verdict()
        # In a drag, only these change what the menus show.
        shown = self.document.model.view, self.document.selection
        if not self.document.previewing or shown != self._in_menus:
            self._in_menus = shown
            for each in (
                self.build,
                self.file,
                self.edit,
                self.add,
                self.view,
                self.design,
                self.teach,
            ):
                each.refresh()
        self.status.refresh()
        self.notices.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        bars = self.menuBar(), self.build.bar, self.status
        self.add.palette.fit_into(self.height() - sum(bar.sizeHint().height() for bar in bars))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if data.hasUrls() or data.hasImage() or data.hasText():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.clipboard.take(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.file_actions.may_discard())
        if event.isAccepted():
            self._keep_layout()
            self.side.lesson.stop()
            self.recovery.close()
            self.document.close()
