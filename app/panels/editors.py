"""One editor for each kind of declared field."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QListWidget,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from statics import Model
from statics.base import fields, units
from statics.editing.underlays import linework_of
from statics.mechanics.materials import available

from ..base.glossary import explained

_TICKED = Qt.CheckState.Checked
_UNTICKED = Qt.CheckState.Unchecked
DIFFERS = "differs"


class Editor(QWidget):
    """The controls for one field of a record, in a row."""

    # The user has finished a change.
    edited = Signal()

    def __init__(self, field: fields.Field) -> None:
        super().__init__()
        self.field = field
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(4)
        self.setToolTip(explained(field.help, field.label))

    def _add(self, *controls: QWidget) -> None:
        for control in controls:
            control.setAccessibleName(control.accessibleName() or self.field.label)
            control.setAccessibleDescription(self.field.help)
            control.setMinimumWidth(40)
            control.installEventFilter(self)
            self._row.addWidget(control, 1)
        self.setFocusProxy(controls[0])

    def eventFilter(self, control: QObject, event: QEvent) -> bool:
        """Undo and redo go to the model, unless there is typing to take back."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        keys = QKeySequence.StandardKey
        typing = isinstance(control, _Entry) and control.typing
        return not typing and (event.matches(keys.Undo) or event.matches(keys.Redo))

    def _add_unit(self) -> None:
        unit = QLabel(units.shown(self.field.unit))
        unit.setForegroundRole(unit.palette().ColorRole.PlaceholderText)
        unit.setFixedWidth(unit.fontMetrics().horizontalAdvance("kg/cm²") + 2)
        self._row.addWidget(unit)

    def show_value(self, value: Any, model: Model) -> None:
        """Show the field's value, without emitting `edited`."""
        raise NotImplementedError

    def show_mixed(self, first: Any, model: Model) -> None:
        """Show that several records differ in this field. `first` is the value of one of them."""
        self.show_value(first, model)
        for entry in self.findChildren(_Entry):
            entry.show_text("", DIFFERS)

    def value(self) -> object:
        """The value that the user has entered. Raises ModelError if it cannot be read."""
        raise NotImplementedError


class _Entry(QLineEdit):
    """A line of text that reports only real changes, and that Esc puts back."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._shown = ""
        self.editingFinished.connect(self._finish)

    def show_text(self, text: str, placeholder: str = "") -> None:
        self._shown = text
        if (placeholder := placeholder or self._editor.field.blank or "") != self.placeholderText():
            self.setPlaceholderText(placeholder)
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    @property
    def typing(self) -> bool:
        return self.text() != self._shown

    def _finish(self) -> None:
        if self.typing:
            self._editor.edited.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._shown)
        else:
            super().keyPressEvent(event)


class TextEditor(Editor):
    def __init__(self, field: fields.Field) -> None:
        super().__init__(field)
        self.entry = _Entry(self)
        self._add(self.entry)

    def show_value(self, value: str, model: Model) -> None:
        self.entry.show_text(value or "")

    def value(self) -> object:
        return self.entry.text().strip()


class NumbersEditor(Editor):
    """Edits a number, or the coordinates of a point or a force."""

    def __init__(self, field: fields.Field) -> None:
        super().__init__(field)
        self.entries = []
        for axis in getattr(field, "axes", ("",)):
            self.entries.append(_Entry(self))
            self.entries[-1].setAccessibleName(f"{field.label} {axis}".strip())
        self._add(*self.entries)
        self._add_unit()
        self._numbers: tuple[float | None, ...] = ()

    def show_value(self, value: Any, model: Model) -> None:
        self._numbers = value if isinstance(value, tuple) else (value,)
        for entry in self.entries[2:]:
            entry.setVisible(len(self._numbers) > 2)
        for entry, number in zip(self.entries, self._numbers, strict=False):
            entry.show_text("" if number is None else units.for_reading(number, self.field.unit))

    def value(self) -> object:
        if self.field.blank is not None and not self.entries[0].text().strip():
            return None
        numbers = []
        for entry, old in zip(self.entries, self._numbers, strict=False):
            if old is not None and entry.text() == units.for_reading(old, self.field.unit):
                numbers.append(old)  # Untouched, it keeps the digits that are not shown.
            else:
                numbers.append(units.typed(entry.text(), self.field.unit))
        return numbers[0] if len(numbers) == 1 else tuple(numbers)


class ListEditor(TextEditor):
    """Edits a list of numbers, separated by semicolons."""

    def __init__(self, field: fields.Field) -> None:
        super().__init__(field)
        self._add_unit()

    def show_value(self, value: Any, model: Model) -> None:
        self.entry.show_text("; ".join(units.for_typing(each, self.field.unit) for each in value))

    def value(self) -> object:
        return [units.typed(x, self.field.unit) for x in self.entry.text().split(";") if x.strip()]


class LayersEditor(Editor):
    """Shows a tick for each layer of the drawing. Its value is the layers that are not ticked."""

    def __init__(self, field: fields.Field) -> None:
        super().__init__(field)
        self.list = QListWidget()
        self.list.itemChanged.connect(self.edited)
        self._add(self.list)

    def show_value(self, value: Any, model: Model) -> None:
        found = linework_of(model.underlay)
        names = found.layers if found else []
        with QSignalBlocker(self.list):
            if names != [self.list.item(row).text() for row in range(self.list.count())]:
                self.list.clear()
                self.list.addItems(names)
            for row, name in enumerate(names):
                self.list.item(row).setCheckState(_UNTICKED if name in value else _TICKED)

    def value(self) -> object:
        items = map(self.list.item, range(self.list.count()))
        return [item.text() for item in items if item.checkState() == _UNTICKED]


class CountEditor(Editor):
    def __init__(self, field: fields.Count) -> None:
        super().__init__(field)
        self.spin = QSpinBox(minimum=1, maximum=field.most)
        self.spin.setKeyboardTracking(False)
        self.spin.valueChanged.connect(self.edited)
        self._add(self.spin)
        self._add_unit()

    def show_value(self, value: int, model: Model) -> None:
        if value != self.spin.value():
            with QSignalBlocker(self.spin):
                self.spin.setMinimum(min(value, 1))
                self.spin.setSpecialValueText("" if value else DIFFERS)
                self.spin.setValue(value)

    def show_mixed(self, first: Any, model: Model) -> None:
        self.show_value(0, model)

    def value(self) -> object:
        return self.spin.value()


class SwitchEditor(Editor):
    def __init__(self, field: fields.Field) -> None:
        super().__init__(field)
        self.box = QCheckBox()
        self.box.clicked.connect(self.edited)
        self._add(self.box)

    def show_value(self, value: bool, model: Model) -> None:
        self.box.setTristate(False)
        self.box.setChecked(value)

    def show_mixed(self, first: Any, model: Model) -> None:
        self.box.setCheckState(Qt.CheckState.PartiallyChecked)

    def value(self) -> object:
        return self.box.isChecked()


class ChoiceEditor(Editor):
    """Chooses one of a list of words, or one of the model's parts or materials."""

    def __init__(self, field: fields.Field) -> None:
        super().__init__(field)
        self.combo = QComboBox()
        self.combo.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.combo.activated.connect(self.edited)
        self._add(self.combo)
        self._options: list[str | None] = []

    def show_value(self, value: str | None, model: Model) -> None:
        listed: Sequence[str | None] = getattr(self.field, "options", ())
        if isinstance(self.field, fields.PartName):
            listed = [part.name for part in model.parts if part.spans]
        elif isinstance(self.field, fields.MaterialName):
            listed = [None, *(each.name for each in available(model.materials).values())]
        options = list(dict.fromkeys([*listed, value]))
        if options != self._options:
            self._options = options
            self.combo.clear()
            self.combo.addItems([option or self.field.blank or "" for option in options])
        self.combo.setCurrentIndex(options.index(value))

    def show_mixed(self, first: Any, model: Model) -> None:
        self.show_value(first, model)
        self.combo.setPlaceholderText(DIFFERS)
        self.combo.setCurrentIndex(-1)

    def value(self) -> object:
        return self._options[self.combo.currentIndex()]


class PointsEditor(Editor):
    """A table of points. One of free length has buttons to add a row and to remove one."""

    def __init__(self, field: fields.Points) -> None:
        super().__init__(field)
        self.table = QTableWidget(0, 2)
        unit = f", {units.shown(field.unit)}" if field.unit else ""
        self.table.setHorizontalHeaderLabels([axis + unit for axis in field.axes])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.setTabKeyNavigation(False)
        self.table.itemChanged.connect(self._change)
        self._add(self.table)
        # The points with the user's changes, and as they were last shown.
        self._points: list[list[float]] = []
        self._shown: list[tuple[float, ...]] = []
        # The cell that the user has just typed in.
        self._cell: QTableWidgetItem | None = None
        self.buttons = []
        column = QVBoxLayout()
        column.setSpacing(1)
        if field.count is None:
            for text, tip, slot in (
                ("+", "Add a row", self._insert),
                ("−", "Remove the row", self._remove),
            ):
                button = QToolButton()
                self.buttons.append(button)
                button.setText(text)
                button.setToolTip(tip)
                button.setAccessibleName(tip)
                button.clicked.connect(slot)
                column.addWidget(button)
        column.addStretch()
        self._row.addLayout(column)

    def _change(self, item: QTableWidgetItem) -> None:
        self._cell = item
        self.edited.emit()

    def _insert(self) -> None:
        """Add a point half way between the current row and the next."""
        points = self._points
        if points:
            row = max(self.table.currentRow(), 0)
            following = points[(row + 1) % len(points)]
            middle = [(a + b) / 2 for a, b in zip(points[row], following, strict=True)]
            points.insert(row + 1, middle)
        else:
            points.append([0.0, 0.0])
        self.edited.emit()

    def _remove(self) -> None:
        if self._points:
            del self._points[self.table.currentRow()]
            self.edited.emit()

    def show_value(self, value: Any, model: Model) -> None:
        before = [] if self._cell else self._shown
        self._shown = list(value or ())
        self._points = [list(point) for point in self._shown]
        self._cell = None
        table = self.table
        with QSignalBlocker(table):
            table.setRowCount(len(self._points))
            for row, point in enumerate(self._shown):
                if row < len(before) and before[row] == point:
                    continue  # A drag changes few rows, and writing them all is slow.
                for column, number in enumerate(point):
                    if (item := table.item(row, column)) is None:
                        table.setItem(row, column, item := QTableWidgetItem())
                    item.setText(units.for_typing(round(number, 4), self.field.unit))
        if len(before) != len(self._shown) or not before:
            rows = min(len(self._points), 8) * table.verticalHeader().defaultSectionSize()
            self.setFixedHeight(rows + table.horizontalHeader().sizeHint().height() + 2)
            for button in self.buttons[1:]:
                button.setVisible(bool(value))

    def value(self) -> object:
        if self._cell is not None:
            self._points[self._cell.row()][self._cell.column()] = units.typed(
                self._cell.text(), self.field.unit
            )
        return self._points or None


_EDITORS: dict[type, Any] = {
    fields.Number: NumbersEditor,
    fields.Pair: NumbersEditor,
    fields.Numbers: ListEditor,
    fields.LayerNames: LayersEditor,
    fields.Vector: NumbersEditor,
    fields.Count: CountEditor,
    fields.Switch: SwitchEditor,
    fields.Choice: ChoiceEditor,
    fields.PartName: ChoiceEditor,
    fields.MaterialName: ChoiceEditor,
    fields.Text: TextEditor,
    fields.Points: PointsEditor,
}


def editor_for(field: fields.Field) -> Editor:
    """A new editor for the field, chosen by its class or by the nearest base class that has one."""
    kind = next(kind for kind in type(field).__mro__ if kind in _EDITORS)
    editor: Editor = _EDITORS[kind](field)
    return editor
