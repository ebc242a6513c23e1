"""The Edit menu."""

from statics.changes import records
from statics.editing.adding import duplicated, without

from ..actions.export_actions import ExportActions
from ..actions.import_actions import ImportActions
from ..dialogs.combinations import CombinationsDialog
from ..dialogs.materials import MaterialsDialog
from ..panels.board import Board
from .builder import Builder, Key, keys


class EditMenu:
    def __init__(
        self,
        build: Builder,
        board: Board,
        export_actions: ExportActions,
        import_actions: ImportActions,
    ) -> None:
        self._document = build.document
        self._board = board
        menu = build.menu("&Edit")
        action = build.action
        window = build.window
        document = build.document
        undo = document.history.createUndoAction(menu, "&Undo")
        undo.setShortcuts(keys(Key.Undo, "Ctrl+Z"))
        redo = document.history.createRedoAction(menu, "&Redo")
        redo.setShortcuts(keys(Key.Redo, "Ctrl+Shift+Z"))
        for owner in (menu, window):
            owner.addActions([undo, redo])
        menu.addSeparator()
        self.copy = action(menu, "Cop&y Drawing", export_actions.copy, *keys(Key.Copy, "Ctrl+C"))
        self.paste = action(
            menu, "&Paste Picture or Points", import_actions.paste, *keys(Key.Paste, "Ctrl+V")
        )
        self.duplicate = action(menu, "Dupl&icate", self._duplicate, "Ctrl+D")
        self.delete = action(menu, "&Delete", self._delete, "Del", "Backspace")
        menu.addSeparator()
        self.materials = action(
            menu, "&Materials…", lambda: MaterialsDialog(window, document).open()
        )
        action(menu, "&Combinations…", lambda: CombinationsDialog(window, document).open())

    def _duplicate(self) -> None:
        model = self._document.model
        chosen = self._document.selection
        copy = chosen._replace(number=len(getattr(model, chosen.table)))
        self._document.apply(duplicated(model, chosen), "Duplicate", copy)

    def _delete(self) -> None:
        """Delete the last traced point, or else the corner last touched, or else the selection."""
        document = self._document
        if self._board.clicker.tracer is not None:
            self._board.clicker.take_back()
            return
        if self._board.section.hasFocus() and self._board.pointers[0].remove_corner():
            return
        document.apply(without(document.model, document.selection), "Delete", records.WHOLE)

    def refresh(self) -> None:
        chosen = self._document.selection
        self.delete.setEnabled(chosen != records.WHOLE)
        self.duplicate.setEnabled(chosen not in (records.WHOLE, *records.SINGLE))
