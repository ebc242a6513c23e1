"""The Add and Trace menus, and the bar of tools that repeats them."""

import functools

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from statics.changes import records
from statics.editing import tracing
from statics.editing.adding import can_bear_fill, with_new_load
from statics.editing.load_settings import with_weather
from statics.editing.sections import can_recognise

from ..actions.import_actions import TABLES, ImportActions
from ..panels.board import Board
from ..tools.palette import Palette
from .builder import Builder


class AddMenus:
    def __init__(self, build: Builder, board: Board, import_actions: ImportActions) -> None:
        self._document = build.document
        action = build.action
        menu = build.menu("&Add")
        # The commands that take a tool in hand, by that tool.
        self._takers: dict[tracing.Tracer, QAction] = {}

        def taker(menu: QMenu, tracer: tracing.Tracer, *keys: str) -> QAction:
            take = functools.partial(board.take, tracer)
            return self._takers.setdefault(tracer, action(menu, tracer.label, take, *keys))

        self.loads = {"point": taker(menu, tracing.POINT_LOAD)}
        for kind, noun in records.LOAD_KINDS.items():
            if kind not in self.loads:
                self.loads[kind] = action(menu, noun, functools.partial(self._add_load, kind))
        self.loads["wind"] = action(menu, "Wind", self._add_wind)
        self.palette = Palette(board.pointers[0], menu, list(self.loads.values()))
        menu.addSeparator()
        self.note = taker(menu, tracing.NOTE, "T")
        self.dimension = taker(menu, tracing.DIMENSION, "D")
        self.palette.add_notes([self.note, self.dimension])
        build.window.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.palette)

        menu = build.menu("T&race")
        action(menu, "&Underlay: Picture, PDF, DXF or SVG…", import_actions.choose, "Ctrl+U")
        action(menu, "Surveyed &Points…", lambda: import_actions.choose(TABLES))
        self.recognise = action(
            menu, "&Whole Section to Parts", import_actions.recognise, "Ctrl+Shift+U"
        )
        self.recognise.setToolTip(
            "Make arches, flyers, piers and blocks of the whole drawing, each by its shape"
        )
        self.tracers = {}
        for group in (*tracing.GROUPS, [tracing.BAR]):
            menu.addSeparator()
            for tracer in group:
                keys = ["M"] if tracer is tracing.MEASURE else []
                self.tracers[tracer.label] = taker(menu, tracer, *keys)
        if roofs := self.palette.buttons["Roof"].menu():
            roofs.addAction(self.tracers[tracing.BAR.label])
        self.palette.add_tracing(menu, board.clicker)

    def _add_load(self, kind: str) -> None:
        document = self._document
        model = with_new_load(document.model, kind, document.plate.focus)
        added = records.Address("loads", len(document.model.loads))
        document.apply(model, f"Add {records.LOAD_KINDS[kind].lower()}", added)

    def _add_wind(self) -> None:
        self._document.apply(with_weather(self._document.model), "Add wind", records.WEATHER)

    def refresh(self) -> None:
        model = self._document.model
        for action in self.loads.values():
            action.setEnabled(can_bear_fill(model))
        self.loads["wind"].setEnabled(self._document.has_drawing)
        self.recognise.setEnabled(can_recognise(model))
        for tracer, action in self._takers.items():
            hindrance = tracer.hindrance(model)
            action.setEnabled(not hindrance)
            action.setToolTip(hindrance)
