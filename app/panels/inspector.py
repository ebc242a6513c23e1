"""The exact values of whatever is selected, in a form made from its declared fields."""

import functools

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from statics import ModelError
from statics.base.errors import as_sentence
from statics.base.fields import Field
from statics.changes.records import WHOLE, Address, noun, record_at
from statics.editing.dragging import checked
from statics.editing.groups import MIXED, common_fields, common_values, with_common_value
from statics.editing.listings import listing_titles

from ..base.theme import serif
from ..dialogs.listing import ListingDialog
from ..state.document import Document
from .editors import Editor, editor_for


class Inspector(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._document = document
        # The selection that the form was built for, the class of its first record and its keys.
        self._built_for: object = None
        # The value that each editor shows, so that a drag updates only those that change.
        self._values: dict[str, object] = {}
        # The keys of the rows that are hidden.
        self._hidden: set[str] = set()
        self._choices: object = None
        # The model in which an edit was refused. The complaint stays until that changes.
        self._refused_in: object = None
        self.editors: dict[str, Editor] = {}
        document.reworded.connect(self.refresh)
        document.units_changed.connect(self._forget)

    def _forget(self) -> None:
        """Have the next refresh build the form anew, since its labels name the units."""
        self._built_for = None

    def _build(self, title: str, fields: dict[str, Field]) -> None:
        """Replace the form with one for these fields."""
        page = QWidget()
        column = QVBoxLayout(page)
        self._form = QFormLayout()
        column.setContentsMargins(12, 10, 10, 10)
        column.addLayout(self._form)
        self.listings = {}
        row = QHBoxLayout()
        for name in listing_titles(self._document.model, self._document.selection):
            button = self.listings[name] = QPushButton(f"{name}…")
            button.clicked.connect(functools.partial(self._open_listing, name))
            row.addWidget(button)
        column.addLayout(row)
        column.addStretch(1)  # Or a table of points spreads the rows over the spare height.
        self._form.setVerticalSpacing(5)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        heading = QLabel(title)
        heading.setFont(serif(17, italic=True))
        self._form.addRow(heading)
        self.complaint = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.complaint.setObjectName("complaint")
        self._form.addRow(self.complaint)
        self.complaint.hide()
        self.editors = {}
        self._hidden = set()
        self._values = {}
        for key, field in fields.items():
            if not field.listed:
                continue
            editor = self.editors[key] = editor_for(field)
            editor.edited.connect(functools.partial(self._edit, key, editor))
            label = QLabel(field.label)
            label.setToolTip(editor.toolTip())
            label.setBuddy(editor)
            self._form.addRow(label, editor)
        # The old page may be in the middle of one of its own signals.
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(page)

    def _open_listing(self, title: str) -> None:
        ListingDialog(self.window(), self._document, title).open()

    def _edited(self) -> tuple[Address, ...]:
        """What the form is about. Of a mixed group it is the parts, or else the loads."""
        selected = self._document.selected or (WHOLE,)
        table = min((x.table for x in selected), key=lambda x: (x != "parts", x != "loads"))
        return tuple(address for address in selected if address.table == table)

    def refresh(self) -> None:
        model = self._document.model
        selected = self._edited()
        records = [record_at(model, address) for address in selected]
        fields = common_fields(records)
        if self._built_for != (built_for := (selected, type(records[0]), tuple(fields))):
            self._built_for = built_for
            self._build(
                noun(records[0]) if len(records) == 1 else f"{len(records)} {selected[0].table}",
                fields,
            )
        if self.complaint.text() and model is not self._refused_in:
            self.complaint.clear()
            self.complaint.hide()
        # Some editors offer choices from elsewhere in the model, and must then be shown again.
        underlay_file = model.underlay and model.underlay.file
        choices = model.materials, underlay_file, [part.name for part in model.parts]
        if choices != self._choices:
            self._choices = choices
            self._values = {}
        in_use = common_values(model, records)
        for key, editor in self.editors.items():
            value = in_use.get(key)
            # A table of a fixed number of points has no way to be filled in from nothing.
            is_unset_table = value is None and getattr(editor.field, "count", None)
            wanted = key in in_use and not is_unset_table
            if wanted == (key in self._hidden):
                self._hidden ^= {key}
                self._form.setRowVisible(editor, wanted)
            if wanted and (key not in self._values or self._values[key] != value):
                self._values[key] = value
                if value is MIXED:
                    editor.show_mixed(getattr(records[0], key, 0.0), model)
                else:
                    editor.show_value(value, model)

    def _edit(self, key: str, editor: Editor) -> None:
        if self.editors.get(key) is not editor:  # It is in a form that has been replaced.
            return
        document = self._document
        self._values.pop(key, None)
        try:
            model = with_common_value(document.model, self._edited(), key, editor.value())
            document.apply(checked(model), editor.field.label)
        except ModelError as error:
            self.refresh()
            self._refused_in = document.model
            self.complaint.setText(as_sentence(error).replace("_", " "))
            self.complaint.show()
            self.ensureWidgetVisible(self.complaint)
