"""The menus, the tool bar and their shortcuts."""

import functools
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QLabel, QMainWindow, QMenu, QSizePolicy, QToolBar, QWidget

from app.canvas.board import Board
from app.dialogs.combinations import CombinationsDialog
from app.dialogs.materials import MaterialsDialog
from app.dialogs.sizing import SizeDialog
from app.document import Document
from app.examples import example, examples
from app.filing import Filing
from app.handing import Handing
from app.laying import TABLES, Laying
from app.messages import complain
from app.panels.strip import Strip
from app.tools.palette import Palette
from statics import Model, ModelError, View
from statics.design.ghost import with_ghost_switched
from statics.design.shaping import can_shape, shaped
from statics.diagrams.vault import sliced_vault
from statics.editing import mine, records, tools, tracing
from statics.editing.loading import with_weather
from statics.fields import declared
from statics.model import LINES, PROJECTIONS
from statics.study import STUDIES
from statics.units import SYSTEMS

Key = QKeySequence.StandardKey

LINE_TIPS = {
    "safest": "The line that keeps furthest from the edges of the joints",
    "least": "The steepest line that fits: the arch as its abutments give way",
    "most": "The flattest line that fits: the arch as its abutments push in",
    "mine": "Your own line: drag its three points, or the pole",
}


def _keys(standard: Key, usual: str) -> list[QKeySequence]:
    """The platform's keys, and the usual one where the platform leaves it out."""
    keys = QKeySequence.keyBindings(standard)
    return keys if QKeySequence(usual) in keys else [*keys, QKeySequence(usual)]


def _literal(text: str) -> str:
    return text.replace("&", "&&")


class Commands:
    def __init__(
        self, window: QMainWindow, document: Document, board: Board, strip: Strip, filing: Filing
    ) -> None:
        self._window, self._document, self._filing, self._board = window, document, filing, board
        self.handing = Handing(window, document, filing)
        self.laying = Laying(window, document, board, filing)
        self._bar = QToolBar("Tools", movable=False)
        self._bar.toggleViewAction().setVisible(False)
        self._bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        window.addToolBar(self._bar)
        menu = window.menuBar().addMenu
        self._file_menu(menu("&File"))
        self._edit_menu(menu("&Edit"))
        self._add_menu(menu("&Add"))
        self._trace_menu(menu("&Trace"), board)
        self._line_menu(menu("&Line"))
        self._view_menu(menu("&View"), board)
        self._collapse_menu(menu("&Collapse"), strip)
        self._design_menu(menu("&Design"))
        document.changed.connect(self.refresh)

    def _action(
        self, menu: QMenu, text: str, run: Callable[[], object], *keys: QKeySequence | str
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: self._run(run))
        return action

    def _run(self, run: Callable[[], object]) -> None:
        self._document.cancel()  # a shortcut in the middle of a drag
        try:
            run()
        except ModelError as error:
            complain(self._window, "That cannot be done.", str(error))
        self.refresh()

    def _heading(self, text: str) -> QLabel:
        if self._bar.actions():
            gap = QWidget()
            gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            self._bar.addWidget(gap)
        self._bar.addWidget(label := QLabel(text))
        return label

    def _file_menu(self, menu: QMenu) -> None:
        filing = self._filing
        self._action(menu, "&New", lambda: filing.new(example()), *_keys(Key.New, "Ctrl+N"))
        self.empty = self._action(
            menu, "New Empty S&heet", lambda: filing.new(Model(parts=())), "Ctrl+Shift+N"
        )
        self.roofs = menu.addMenu("New Roo&f")
        for sketch in tools.groups()["Roof"]:
            if (alone := tools.alone(sketch)) is not None:
                self._action(self.roofs, sketch.label, functools.partial(filing.new, alone))
        self.examples = menu.addMenu("New from E&xample")
        self.examples.aboutToShow.connect(self._list_examples)
        self._action(menu, "&Open…", filing.open, *_keys(Key.Open, "Ctrl+O"))
        self._action(menu, "&Import…", self.laying.choose, "Ctrl+I")
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(self._list_recent)
        menu.addSeparator()
        self._action(menu, "&Save", filing.save, *_keys(Key.Save, "Ctrl+S"))
        self._action(menu, "Save &As…", filing.save_as, *_keys(Key.SaveAs, "Ctrl+Shift+S"))
        menu.addSeparator()
        self._action(menu, "&Export…", self.handing.export, "Ctrl+E")
        self._action(menu, "Repor&t…", self.handing.report, "Ctrl+R")
        self._action(menu, "&Print…", self.handing.print, *_keys(Key.Print, "Ctrl+P"))
        menu.addSeparator()
        leave = self._action(
            menu, "&Quit", self._window.close, "Ctrl+Q", *_keys(Key.Close, "Ctrl+W")
        )
        leave.setMenuRole(QAction.MenuRole.QuitRole)

    def _list_examples(self) -> None:
        if self.examples.isEmpty():
            for model in examples().values():
                self._action(self.examples, model.title, functools.partial(self._filing.new, model))

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._filing.recent():
            text = _literal(f"{path.name}  —  {path.parent}")
            self._action(self.recent, text, functools.partial(self._filing.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _edit_menu(self, menu: QMenu) -> None:
        history = self._document.history
        self.undo = history.createUndoAction(menu, "&Undo")
        self.undo.setShortcuts(_keys(Key.Undo, "Ctrl+Z"))
        self.redo = history.createRedoAction(menu, "&Redo")
        self.redo.setShortcuts(_keys(Key.Redo, "Ctrl+Shift+Z"))
        menu.addActions([self.undo, self.redo])
        menu.addSeparator()
        self.copy = self._action(
            menu, "Cop&y Drawing", self.handing.copy, *_keys(Key.Copy, "Ctrl+C")
        )
        self.paste = self._action(
            menu, "&Paste Picture or Points", self.laying.paste, *_keys(Key.Paste, "Ctrl+V")
        )
        self.duplicate = self._action(menu, "D&uplicate", self._duplicate, "Ctrl+D")
        self.delete = self._action(menu, "&Delete", self._delete, *_keys(Key.Delete, "Backspace"))
        menu.addSeparator()
        self.materials = self._action(
            menu, "&Materials…", lambda: MaterialsDialog(self._window, self._document).open()
        )

        self.combinations = self._action(
            menu, "&Combinations…", lambda: CombinationsDialog(self._window, self._document).open()
        )

    def _duplicate(self) -> None:
        model, chosen = self._document.model, self._document.selection
        copy = chosen._replace(number=len(getattr(model, chosen.table)))
        self._document.apply(records.duplicated(model, chosen), "Duplicate", copy)

    def _delete(self) -> None:
        document = self._document
        if self._board.clicker.tracer is not None:
            self._board.clicker.take_back()
        elif not (self._board.section.hasFocus() and self._board.pointers[0].remove_corner()):
            document.apply(
                records.without(document.model, document.selection), "Delete", records.WHOLE
            )

    def _add_menu(self, menu: QMenu) -> None:
        self.add = {
            kind: self._action(menu, noun, functools.partial(self._add_load, kind))
            for kind, noun in records.LOAD_KINDS.items()
        }
        self.add["wind"] = self._action(menu, "Wind", self._add_wind)
        self.palette = Palette(self._board.pointers[0], menu, list(self.add.values()))
        self._window.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.palette)

    def _add_load(self, kind: str) -> None:
        document = self._document
        on = (
            document.plate.framework.part.name if document.plate.framework else document.plate.focus
        )
        model = records.with_new_load(document.model, kind, on)
        added = records.Address("loads", len(model.loads) - 1)
        document.apply(model, f"Add {records.LOAD_KINDS[kind].lower()}", added)

    def _trace_menu(self, menu: QMenu, board: Board) -> None:
        self._action(menu, "&Underlay: Picture, PDF, DXF or SVG…", self.laying.choose, "Ctrl+U")
        self._action(menu, "Surveyed &Points…", lambda: self.laying.choose(TABLES))
        self.tracers = {}
        for group in tracing.GROUPS:
            menu.addSeparator()
            for tracer in group:
                take = functools.partial(board.take, tracer)
                self.tracers[tracer.label] = self._action(menu, tracer.label, take)
        self.tracers[tracing.MEASURE.label].setShortcut("M")
        self.tracers[tracing.BAR.label] = draw = self._action(
            menu, tracing.BAR.label, functools.partial(board.take, tracing.BAR)
        )
        if roofs := self.palette.buttons["Roof"].menu():
            roofs.addAction(draw)
        self.palette.add_tracing(menu, board.clicker)

    def _add_wind(self) -> None:
        self._document.apply(with_weather(self._document.model), "Add wind", records.WEATHER)

    def _collapse_menu(self, menu: QMenu, strip: Strip) -> None:
        group = QActionGroup(menu)
        self.studies = {}
        for number, (study, name) in enumerate([(None, "Off"), *STUDIES.items()]):
            action = self._action(
                menu, name, functools.partial(strip.choose, study), f"Alt+{number}"
            )
            action.setCheckable(True)
            self.studies[study] = group.addAction(action)
        menu.addSeparator()
        self.play = menu.addAction("&Play or Pause")
        self.play.setShortcut("P")
        self.play.triggered.connect(strip.player.switch)

    def _line_menu(self, menu: QMenu) -> None:
        self._first_heading = self._heading("Line")
        group = QActionGroup(menu)
        self.lines = {}
        for number, (line, name) in enumerate(LINES.items(), start=1):
            action = self._action(menu, name, functools.partial(self._choose, line), str(number))
            action.setCheckable(True)
            action.setToolTip(f"{LINE_TIPS[line]} ({number})")
            self.lines[line] = group.addAction(action)
        self._bar.addActions(group.actions())

    def _choose(self, line: str) -> None:
        self._document.apply(mine.with_line(self._document.plate, line), LINES[line])

    def _view_menu(self, menu: QMenu, board: Board) -> None:
        self._heading("Show")
        self.switches = {
            key: self._view_switch(menu, key) for key in ("funicular", "band", "middle_third")
        }
        self.vault = self._toggle(
            menu, "Vault", "The slices of the selected cross vault", board.switch_vault
        )
        menu.addSeparator()
        self.view_menu, systems, group = menu, menu.addMenu("&Units"), QActionGroup(menu)
        self.units, self.projections, seen = {}, {}, QActionGroup(menu)
        for number, key in enumerate(PROJECTIONS, start=7):
            action = self._action(
                menu,
                key.capitalize(),
                functools.partial(self._set_view, "projection", key),
                str(number),
            )
            action.setCheckable(True)
            self.projections[key] = seen.addAction(action)
        self._bar.insertActions(self.lines["safest"], seen.actions())
        for system, (name, _) in SYSTEMS.items():
            action = self._action(systems, name, functools.partial(self._set_view, "units", system))
            action.setCheckable(True)
            self.units[system] = group.addAction(action)
        self._action(menu, "Zoom &In", lambda: board.zoom(1.4), *_keys(Key.ZoomIn, "Ctrl+="))
        self._action(menu, "Zoom &Out", lambda: board.zoom(1 / 1.4), *_keys(Key.ZoomOut, "Ctrl+-"))
        self.fit = self._action(menu, "&Fit", board.fit, "Ctrl+0", "F")
        self.fit.setToolTip("Fit both diagrams to their views (F)")
        self._bar.addAction(self.fit)

    def _set_view(self, key: str, value: str) -> None:
        self._document.apply(records.with_view(self._document.model, key, value), key.capitalize())

    def _toggle(
        self, menu: QMenu, text: str, tip: str, run: Callable[[], object], checkable: bool = True
    ) -> QAction:
        action = self._action(menu, text, run)
        action.setCheckable(checkable)
        action.setToolTip(tip)
        self._bar.addAction(action)
        return action

    def _view_switch(self, menu: QMenu, key: str) -> QAction:
        field = declared(View)[key]
        return self._toggle(menu, field.label, field.help, functools.partial(self._switch, key))

    def _design_menu(self, menu: QMenu) -> None:
        document = self._document

        def edit(
            label: str, change: Callable[[Model, records.Address], Model]
        ) -> Callable[[], None]:
            return lambda: document.apply(change(document.model, document.selection), label)

        self._heading("Design")
        self.switches["attach"] = self._view_switch(menu, "attach")
        tip = "Keep the section symmetric, about the selected arch if there is one"
        self.mirror = self._toggle(
            menu, "Mirror", tip, edit("Mirror", records.with_mirror_switched)
        )
        tip = "Keep this design as an outline, and compare with it"
        self.ghost = self._toggle(
            menu, "Ghost", tip, edit("Ghost", lambda model, _: with_ghost_switched(model))
        )
        menu.addSeparator()
        tip = "The least size of what is selected that reaches a safety factor or a stress"
        self.size = self._toggle(
            menu, "Size it…", tip, lambda: SizeDialog(self._window, document).open(), False
        )
        tip = "The buttress of least masonry that keeps the line in the kern"
        self.shape = self._toggle(menu, "Shape it", tip, edit("Shape it", shaped), False)

    def _switch(self, key: str) -> None:
        model = self._document.model
        changed = records.with_view(model, key, not getattr(model.view, key))
        self._document.apply(changed, self.switches[key].text())

    def refresh(self) -> None:
        model, sheet = self._document.model, self._document.sheet
        has_lines = sheet.has_lines
        self.studies[model.study.of if model.study else None].setChecked(True)
        self.units[model.view.units].setChecked(True)
        self.play.setEnabled(sheet is not self._document.plate)
        # A space frame has no line, so its views take that room in the bar.
        solid = bool(sheet.framework and sheet.framework.solid)
        self._first_heading.setText("View" if solid else "Line")
        for key, action in self.projections.items():
            action.setChecked(key == model.view.projection)
            action.setVisible(solid)
        self.lines[model.view.line if has_lines else "safest"].setChecked(True)
        for line, action in self.lines.items():
            action.setEnabled(has_lines or line == "safest")
            action.setVisible(not solid)
        for key, action in self.switches.items():
            action.setChecked(getattr(model.view, key))
        chosen = self._document.selection
        self.delete.setEnabled(chosen != records.WHOLE)
        for action in (self.duplicate, self.size):
            action.setEnabled(chosen not in (records.WHOLE, *records.SINGLE))
        self.shape.setEnabled(can_shape(model, chosen))
        self.mirror.setChecked(model.view.mirror is not None)
        self.ghost.setChecked(model.ghost is not None)
        if not self._document.previewing:  # asking would slice it again in every frame
            self.vault.setEnabled(sliced_vault(sheet) is not None)
        self.vault.setChecked(self._board.shows_vault)
