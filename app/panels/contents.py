"""The tree of what the model holds, with each part's state beside it."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from statics import ModelError
from statics.base.errors import as_sentence
from statics.changes.records import WHOLE
from statics.editing.contents import Row, renamed, tree_of
from statics.editing.dragging import checked
from statics.results.glance import Glance
from statics.views.teaching.course import unfinished_step

from ..base import theme
from ..state.document import Document
from ..state.messages import complain

Index = QModelIndex | QPersistentModelIndex
# The sign, the colour and the meaning of each state, from the worst to the best.
STATES = {
    "fails": ("✗", "fault", "It fails here."),
    "doubted": ("⚠", "doubt", "There is an open doubt about it."),
    "unknown": ("", "faint", "The model fails elsewhere."),
    "stands": ("✓", "good", "It stands."),
}
FIGURE = " The figure is the least safety factor of its joints in the safest lines."


class _Item(QTreeWidgetItem):
    def __init__(self, parent: QTreeWidget | QTreeWidgetItem, row: Row) -> None:
        super().__init__(parent)
        self.row = row
        self.setText(0, row.text)
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if row.name is not None:
            self.setFlags(self.flags() | Qt.ItemFlag.ItemIsEditable)


class _Renamer(QStyledItemDelegate):
    """Edits a row's name, which may be less than its text, and leaves the rest to the model."""

    typed = Signal(object, str)

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def _row(self, index: Index) -> Row:
        item = self._tree.itemFromIndex(index)
        assert isinstance(item, _Item)
        return item.row

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(self._row(index).name or "")

    def setModelData(self, editor: QWidget, _: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self.typed.emit(self._row(index), editor.text().strip())


class Contents(QTreeWidget):
    # It carries the height, in pixels, that would show every row that is open.
    height_needed = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(columnCount=2)
        self.setHeaderHidden(True)
        self.setIndentation(14)
        self.setUniformRowHeights(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Parts and loads")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setExpandsOnDoubleClick(False)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, self.fontMetrics().horizontalAdvance("unlimited ✓") + 12)
        self.theme = theme.LIGHT
        self._document = document
        self.items: list[_Item] = []
        # The rows, the selection and the states as they were last shown.
        self._rows: list[Row] = []
        self._model: object = None
        self._selected: object = None
        self._states: object = None
        renamer = _Renamer(self)
        # The rows are made anew, so that must wait until the editor has closed.
        renamer.typed.connect(self._rename, Qt.ConnectionType.QueuedConnection)
        self.setItemDelegate(renamer)
        self.itemSelectionChanged.connect(self._choose)
        self.itemDoubleClicked.connect(self._open_editor)
        self.itemExpanded.connect(self.ask_for_room)
        document.reworded.connect(self.refresh)
        document.units_changed.connect(self._forget)

    def _forget(self) -> None:
        self._model = None

    def _make(self, parent: QTreeWidget | _Item, rows: Sequence[Row]) -> Iterator[_Item]:
        for row in rows:
            yield (item := _Item(parent, row))
            yield from self._make(item, row.children)

    def _fill(self, rows: list[Row]) -> None:
        """Show these rows. Those that were open or shut stay so."""
        was_open = {x.row.addresses[0]: x.isExpanded() for x in self.items[::-1] if x.childCount()}
        scrolled = self.verticalScrollBar().value()
        self.clear()
        self.items = list(self._make(self, rows))
        for item in self.items:
            row = item.row
            is_one = len(row.addresses) == 1 and row.name is not None
            item.setExpanded(is_one or was_open.get(row.addresses[0], False))
        self.items[0].setFont(0, theme.serif(15, italic=True))
        self._rows = rows
        self._selected = self._states = None
        self.verticalScrollBar().setValue(scrolled)

    @staticmethod
    def _is_in_sight(item: QTreeWidgetItem) -> bool:
        parent = item.parent()
        return parent is None or (parent.isExpanded() and Contents._is_in_sight(parent))

    def _nearest_in_sight(self, item: _Item) -> _Item:
        parent = item.parent()
        if isinstance(parent, _Item) and not self._is_in_sight(item):
            return self._nearest_in_sight(parent)
        return item

    def ask_for_room(self) -> None:
        self.height_needed.emit(
            sum(map(self._is_in_sight, self.items)) * self.sizeHintForRow(0) + 14
        )

    def refresh(self) -> None:
        document = self._document
        with QSignalBlocker(self):
            is_new = document.model is not self._model and not document.previewing
            if is_new:
                self._model = document.model
                if (rows := tree_of(document.model)) != self._rows:
                    self._fill(rows)
            if document.selected != self._selected:
                self._show_selection()
            self._show_states()
        if is_new:
            self.ask_for_room()

    def _show_selection(self) -> None:
        self._selected = self._document.selected
        chosen = set(self._document.selected) or {WHOLE}
        lit = [item for item in self.items if chosen.issuperset(item.row.addresses)]
        # One twin that is selected shows in their row, while that is shut.
        lit += [self._nearest_in_sight(item) for item in lit]
        if lit and self.currentItem() not in lit:
            self.setCurrentItem(
                next(filter(self._is_in_sight, lit)), 0, QItemSelectionModel.SelectionFlag.NoUpdate
            )
        for item in self.items:
            item.setSelected(item in lit)

    def _show_states(self) -> None:
        """Show each part's state. One that is not yet known for this model is left blank."""
        document = self._document
        plate = document.plate
        judgement = None if unfinished_step(plate) else plate.judgement(document.details)
        if (judgement, self.theme) == self._states:
            return
        self._states = judgement, self.theme
        glances = judgement.glances if judgement else {}
        for item in self.items:
            own = [x.number for x in item.row.addresses if x.table == "parts"] if glances else []
            self._show_state(item, [glances[document.model.parts[i].name] for i in own])

    def _show_state(self, item: _Item, glances: list[Glance]) -> None:
        if not glances:
            item.setText(1, "")
            item.setToolTip(1, "")
            return
        sign, colour, meaning = STATES[min((x.state for x in glances), key=list(STATES).index)]
        figure = min(glances, key=lambda each: each.safety_factor or 0.0).text
        item.setText(1, f"{figure} {sign}".strip())
        item.setForeground(1, self.theme.colour(colour))
        item.setToolTip(1, meaning + (FIGURE if figure else ""))

    def _choose(self) -> None:
        rows = [item.row for item in self.items if item.isSelected()]
        chosen = [address for row in rows for address in row.addresses]
        # With the mirror on, an edit of one twin is an edit of both.
        if len(rows) == 1 and self._document.model.view.mirror is not None and rows[0].name:
            chosen = chosen[:1]
        self._selected = None
        self._document.select_all(chosen)

    def _open_editor(self, item: QTreeWidgetItem) -> None:
        if item.flags() & Qt.ItemFlag.ItemIsEditable:
            self.editItem(item, 0)

    def item_to_rename(self) -> _Item | None:
        """The row that is selected by itself and has a name."""
        lit = [x for x in self.items if x.isSelected() and self._is_in_sight(x)]
        lit = [item for item in lit if item.parent() not in lit]
        return lit[0] if len(lit) == 1 and lit[0].row.name is not None else None

    def rename(self) -> None:
        if item := self.item_to_rename():
            self.setFocus()
            self._open_editor(item)

    def _rename(self, row: Row, name: str) -> None:
        document = self._document
        try:
            document.apply(checked(renamed(document.model, row, name)), "Rename")
        except ModelError as error:
            complain(self.window(), "It cannot be called that.", as_sentence(error))
