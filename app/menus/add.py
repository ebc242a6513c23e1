"""The Add and Trace menus, and the bar of tools that repeats them."""

import functools

from PySide6.QtCore import Qt

from statics.changes import records
from statics.editing import tracing
from statics.editing.adding import with_new_load
from statics.editing.load_settings import with_weather

from ..actions.import_actions import TABLES, ImportActions
from ..panels.board import Board
from ..tools.palette import Palette
from .builder import Builder


class AddMenus:
    def __init__(self, build: Builder, board: Board, import_actions: ImportActions) -> None:
        self._document = build.document
        action = build.action
        menu = build.menu("&Add")
        self.loads = {
            kind: action(menu, noun, functools.partial(self._add_load, kind))
            for kind, noun in records.LOAD_KINDS.items()
        }
        self.loads["wind"] = action(menu, "Wind", self._add_wind)
        self.palette = Palette(board.pointers[0], menu, list(self.loads.values()))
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
                take = functools.partial(board.take, tracer)
                keys = ["M"] if tracer is tracing.MEASURE else []
                self.tracers[tracer.label] = action(menu, tracer.label, take, *keys)
        if roofs := self.palette.buttons["Roof"].menu():
            roofs.addAction(self.tracers[tracing.BAR.label])
        self.palette.add_tracing(menu, board.clicker)

    def _add_load(self, kind: str) -> None:
        document = self._document
        plate = document.plate
        on = plate.framework.part.name if plate.framework else plate.focus
        model = with_new_load(document.model, kind, on)
        added = records.Address("loads", len(model.loads) - 1)
        document.apply(model, f"Add {records.LOAD_KINDS[kind].lower()}", added)

    def _add_wind(self) -> None:
        self._document.apply(with_weather(self._document.model), "Add wind", records.WEATHER)
