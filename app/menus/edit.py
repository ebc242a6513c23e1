"""The Edit menu, and the menu on the right button."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from statics import Model
from statics.changes.records import WEATHER, WHOLE
from statics.changes.rings import takes_a_ring
from statics.editing import copying, groups, rings
from statics.editing.adding import without
from statics.editing.bond.in_stones import walls_among
from statics.editing.dragging import checked

from ..actions.clipboard import Clipboard
from ..actions.export_actions import ExportActions
from ..dialogs.bond import BondDialog
from ..dialogs.combinations import CombinationsDialog
from ..dialogs.materials import MaterialsDialog
from ..panels.board import Board
from ..panels.contents import Contents
from .builder import Builder, Key, keys


class EditMenu:
    def __init__(
        self,
        build: Builder,
        board: Board,
        contents: Contents,
        clipboard: Clipboard,
        export_actions: ExportActions,
    ) -> None:
        self._document = document = build.document
        self._build = build
        self._board = board
        self._contents = contents
        self._clipboard = clipboard
        menu = build.menu("&Edit")
        action = build.action
        window = build.window
        undo = document.history.createUndoAction(menu, "&Undo")
        build.give_keys(undo, *keys(Key.Undo, "Ctrl+Z"))
        redo = document.history.createRedoAction(menu, "&Redo")
        build.give_keys(redo, *keys(Key.Redo, "Ctrl+Shift+Z"))
        menu.addActions([undo, redo])
        menu.addSeparator()
        self.cut = action(menu, "Cu&t", self._cut, *keys(Key.Cut, "Ctrl+X"))
        self.copy = action(menu, "&Copy", clipboard.copy, *keys(Key.Copy, "Ctrl+C"))
        self.paste = action(menu, "&Paste", clipboard.paste, *keys(Key.Paste, "Ctrl+V"))
        self.paste.setToolTip("Parts and loads, a picture to trace, or a table of points")
        self.duplicate = action(
            menu, "Dupl&icate", self._adds("Duplicate", copying.duplicated), "Ctrl+D"
        )
        self.delete = action(menu, "&Delete", self._delete, "Del", "Backspace")
        self.copy_drawing = action(menu, "Cop&y as a Picture", export_actions.copy, "Ctrl+Shift+C")
        menu.addSeparator()
        self.select_all = action(
            menu, "Select &All", self._select_all, *keys(Key.SelectAll, "Ctrl+A")
        )
        self.rename = action(menu, "Re&name", contents.rename, "F2")
        self.flip = action(menu, "&Flip Left to Right", self._flip, "Ctrl+Shift+F")
        mirror = self._adds("Mirror a copy", copying.mirrored_copy)
        self.mirror = action(menu, "Mirr&or a Copy", mirror, "Ctrl+Shift+M")
        self.lay = action(menu, "&Lay It in Stones…", lambda: BondDialog(window, document).open())
        self.lay.setToolTip("Turn a pier or a wall into single stones, in running bond")
        self.ring = action(menu, "Add a Rin&g", self._add_ring)
        self.ring.setToolTip("Lay another ring of voussoirs on the back of an arch")
        menu.addSeparator()
        self.materials = action(
            menu, "&Materials…", lambda: MaterialsDialog(window, document).open()
        )
        action(menu, "Com&binations…", lambda: CombinationsDialog(window, document).open())
        # The commands of other menus that the right button offers too.
        self.more: list[QAction] = []
        board.section.menu_asked.connect(self._pop_up_in_section)
        contents.customContextMenuRequested.connect(self._pop_up_in_contents)
        clipboard.filled.connect(self.paste.setEnabled)
        clipboard.look()

    def _adds(
        self, label: str, add: Callable[[Model, groups.Group], copying.Pasted]
    ) -> Callable[[], None]:
        """A command that adds something made from the selection, and selects that."""

        def run() -> None:
            model, added = add(self._document.model, self._document.selected)
            self._document.apply(model, label, added)

        return run

    def _select_all(self) -> None:
        self._document.select_all(groups.everything(self._document.model))

    def _flip(self) -> None:
        document = self._document
        document.apply(checked(groups.flipped_over(document.model, document.selected)), "Flip")

    def _add_ring(self) -> None:
        document = self._document
        model, ring = rings.with_ring(document.model, document.selection.number)
        document.apply(checked(model), "Add a ring", ring)

    def _cut(self) -> None:
        document = self._document
        model = without(document.model, document.selected)
        self._clipboard.copy()
        document.apply(model, "Cut", WHOLE)

    def _delete(self) -> None:
        """Delete the last traced point, or else the corner last touched, or else the selection."""
        document = self._document
        if self._board.clicker.tracer is not None:
            self._board.clicker.take_back()
            return
        if self._board.section.hasFocus() and self._board.pointers[0].remove_corner():
            return
        document.apply(without(document.model, document.selected), "Delete", WHOLE)

    def _pop_up(self, at: QPoint, pixel: QPointF | None) -> None:
        menu = QMenu(self._build.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([self.cut, self.copy, self.paste])
        if pixel is not None and self._clipboard.has_parts():
            point = self._board.pointers[0].snapped(pixel)
            self._build.action(menu, "Paste &Here", lambda: self._clipboard.paste(point))
        for actions in (
            (self.duplicate, self.delete, self.rename, self.flip, self.mirror, self.lay, self.ring),
            (*self.more, self.select_all),
        ):
            menu.addSeparator()
            menu.addActions([action for action in actions if action.isEnabled()])
        menu.popup(at)

    def _pop_up_in_section(self, pixel: QPointF) -> None:
        """Offer the commands for what is under the pointer, which is first selected."""
        document = self._document
        address = self._board.pointers[0].record_at(pixel)
        if address is not None and address not in document.selected:
            document.select(address)
        self._pop_up(self._board.section.viewport().mapToGlobal(pixel.toPoint()), pixel)

    def _pop_up_in_contents(self, pixel: QPoint) -> None:
        self._pop_up(self._contents.viewport().mapToGlobal(pixel), None)

    def refresh(self) -> None:
        document = self._document
        model = document.model
        is_placed = any(address.table in groups.PLACED for address in document.selected)
        for action in (self.cut, self.copy, self.duplicate):
            action.setEnabled(is_placed)
        parts = groups.numbers_in(document.selected, "parts")
        for action in (self.flip, self.mirror):
            action.setEnabled(bool(parts))
        self.lay.setEnabled(bool(walls_among(model, parts)))
        self.ring.setEnabled(len(parts) == 1 and takes_a_ring(model.parts[parts[0]]))
        is_a_roof_s = document.selection == WEATHER and model.weather is None
        self.delete.setEnabled(bool(document.selected) and not is_a_roof_s)
        self.select_all.setEnabled(bool(groups.everything(model)))
        self.rename.setEnabled(self._contents.item_to_rename() is not None)
        self.copy_drawing.setEnabled(document.has_drawing)
