"""The File menu."""

import functools

from PySide6.QtGui import QAction

from statics import Model
from statics.editing import tools

from ..actions.export_actions import Handing
from ..actions.file_actions import Filing
from ..actions.gallery import Gallery
from ..actions.import_actions import Laying
from ..base.examples import example
from .builder import Builder, Key, keys, literal


class FileMenu:
    def __init__(self, build: Builder, filing: Filing, handing: Handing, laying: Laying) -> None:
        self._build = build
        self._filing = filing
        menu = build.menu("&File")
        action = build.action
        action(menu, "&New", lambda: filing.new(example()), *keys(Key.New, "Ctrl+N"))
        action(menu, "New Empty S&heet", lambda: filing.new(Model(parts=())), "Ctrl+Shift+N")
        self.roofs = menu.addMenu("New Roo&f")
        for sketch in tools.groups()["Roof"]:
            if (alone := tools.alone(sketch)) is not None:
                action(self.roofs, sketch.label, functools.partial(filing.new, alone))
        self.gallery = action(
            menu, "E&xamples…", lambda: Gallery(build.window, filing).open(), "Ctrl+G"
        )
        action(menu, "&Open…", filing.open, *keys(Key.Open, "Ctrl+O"))
        action(menu, "&Import…", laying.choose, "Ctrl+I")
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(self._list_recent)
        menu.addSeparator()
        action(menu, "&Save", filing.save, *keys(Key.Save, "Ctrl+S"))
        action(menu, "Save &As…", filing.save_as, *keys(Key.SaveAs, "Ctrl+Shift+S"))
        menu.addSeparator()
        action(menu, "&Export…", handing.export, "Ctrl+E")
        action(menu, "Repor&t…", handing.report, "Ctrl+R")
        action(menu, "&Print…", handing.print, *keys(Key.Print, "Ctrl+P"))
        menu.addSeparator()
        leave = action(menu, "&Quit", build.window.close, "Ctrl+Q", *keys(Key.Close, "Ctrl+W"))
        leave.setMenuRole(QAction.MenuRole.QuitRole)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._filing.recent():
            text = literal(f"{path.name}  —  {path.parent}")
            self._build.action(self.recent, text, functools.partial(self._filing.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)
