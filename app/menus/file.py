"""The File menu."""

import functools

from PySide6.QtGui import QAction

from statics import Model
from statics.editing import tools

from ..actions.export_actions import ExportActions
from ..actions.file_actions import FileActions
from ..actions.gallery import Gallery
from ..actions.import_actions import ImportActions
from ..base.examples import example
from .builder import Builder, Key, keys, literal


class FileMenu:
    def __init__(
        self,
        build: Builder,
        file_actions: FileActions,
        export_actions: ExportActions,
        import_actions: ImportActions,
    ) -> None:
        self._build = build
        self._file_actions = file_actions
        menu = build.menu("&File")
        action = build.action
        action(menu, "&New", lambda: file_actions.new(example()), *keys(Key.New, "Ctrl+N"))
        action(menu, "New Empty S&heet", lambda: file_actions.new(Model(parts=())), "Ctrl+Shift+N")
        self.roofs = menu.addMenu("New Roo&f")
        for sketch in tools.groups()["Roof"]:
            if (alone := tools.alone(sketch)) is not None:
                action(self.roofs, sketch.label, functools.partial(file_actions.new, alone))
        self.gallery = action(
            menu, "E&xamples…", lambda: Gallery(build.window, file_actions).open(), "Ctrl+G"
        )
        action(menu, "&Open…", file_actions.open, *keys(Key.Open, "Ctrl+O"))
        action(menu, "&Import…", import_actions.choose, "Ctrl+I")
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(self._list_recent)
        menu.addSeparator()
        action(menu, "&Save", file_actions.save, *keys(Key.Save, "Ctrl+S"))
        action(menu, "Save &As…", file_actions.save_as, *keys(Key.SaveAs, "Ctrl+Shift+S"))
        menu.addSeparator()
        self._need_a_drawing = (
            action(menu, "&Export…", export_actions.export, "Ctrl+E"),
            action(menu, "Repor&t…", export_actions.report, "Ctrl+R"),
            action(menu, "&Print…", export_actions.print, *keys(Key.Print, "Ctrl+P")),
        )
        menu.addSeparator()
        leave = action(menu, "&Quit", build.window.close, "Ctrl+Q", *keys(Key.Close, "Ctrl+W"))
        leave.setMenuRole(QAction.MenuRole.QuitRole)

    def refresh(self) -> None:
        for action in self._need_a_drawing:
            action.setEnabled(self._build.document.has_drawing)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._file_actions.recent():
            text = literal(f"{path.name}  —  {path.parent}")
            self._build.action(self.recent, text, functools.partial(self._file_actions.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)
