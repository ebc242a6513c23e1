"""The checks of the whole section and of each part. A click on one goes to its joint."""

from PySide6.QtCore import QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem

from statics.editing.load_settings import with_combination_shown
from statics.results.schedule import COMBINATIONS
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import NO_DETAILS
from statics.views.teaching.course import unfinished_step

from ..base import theme
from ..base.glossary import explained
from ..state.document import Document

_JOINT = Qt.ItemDataRole.UserRole
_COMBINATION = _JOINT + 1
_GROUPS = {None: "Whole section", COMBINATIONS: "Combinations"}
_SIGNS = {True: "✓ ", False: "✗ ", None: ""}


class Checks(QTreeWidget):
    joint_chosen = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.theme = theme.LIGHT
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Checks")
        self.setIndentation(12)
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._document = document
        self._shown = NO_DETAILS
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        document.reworded.connect(self.refresh)
        document.units_changed.connect(self._reword)

    def _reword(self) -> None:
        self._fill()
        self._fit_row_heights()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_row_heights()

    def _fit_row_heights(self) -> None:
        """Make each row as tall as its wrapped text, which a tree does not do by itself."""
        width = self.viewport().width() - 2 * self.indentation() - 12
        for group in map(self.topLevelItem, range(self.topLevelItemCount())):
            if group is None:
                continue
            for item in map(group.child, range(group.childCount())):
                if item is not None:
                    text = self.fontMetrics().boundingRect(
                        0, 0, width, 999, Qt.TextFlag.TextWordWrap, item.text(0)
                    )
                    item.setSizeHint(0, QSize(width, text.height() + 7))

    def refresh(self) -> None:
        if not self.isVisible():
            return
        plate = self._document.plate
        details = self._document.details
        if details is not self._shown and (details.checks or details is NO_DETAILS):
            self._shown = details
            self._fill()
            self._fit_row_heights()
        current = self._shown.key == plate.key
        held_back = unfinished_step(plate) is not None
        self.setEnabled(current)
        for row in range(self.topLevelItemCount()):
            self.setRowHidden(row, QModelIndex(), held_back)
        if held_back:
            self.setHeaderLabel("The checks come with the last step")
        elif not current:
            self.setHeaderLabel("Out of date: catching up…")
        elif isinstance(plate, Plate) and plate.one_of_several:
            self.setHeaderLabel(f"In “{plate.combination.name}”")
        else:
            self.setHeaderLabel("In the safest state")

    def _fill(self) -> None:
        self.clear()
        document = self._document
        whole = document.selection.table != "parts"
        chosen = None if whole else document.model.parts[document.selection.number].name
        checks = self._shown.checks() if self._shown.checks else {}
        # The selected part comes first.
        for name in sorted(checks, key=lambda name: name != chosen):
            fails = any(row.ok is False for row in checks[name])
            title = _GROUPS.get(name, name or "")
            group = QTreeWidgetItem(self, [_SIGNS[False] + title if fails else title])
            group.setFont(0, theme.serif(15, bold=True))
            for row in checks[name]:
                item = QTreeWidgetItem(group, [f"{_SIGNS[row.ok]}{row.label}: {row.text}"])
                item.setToolTip(0, explained("", item.text(0)))
                item.setData(0, _JOINT, row.check.joint if row.check else None)
                item.setData(0, _COMBINATION, row.combination and row.combination[0])
                if row.ok is False:
                    item.setForeground(0, self.theme.colour("fault"))
            group.setExpanded(
                name == chosen or (whole and name == COMBINATIONS) or len(checks) <= 2
            )

    def _choose(self, item: QTreeWidgetItem) -> None:
        if (joint := item.data(0, _JOINT)) is not None:
            self.joint_chosen.emit(joint)
        elif name := item.data(0, _COMBINATION):
            self._document.apply(with_combination_shown(self._document.model, name), "Combination")
