"""The table of joints. A row and its joint in the drawing select each other."""

import math
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSortFilterProxyModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTableView

from app.document import Document
from statics import units
from statics.diagrams.joint import pinned_joint
from statics.diagrams.plate import Plate
from statics.files.joint_table import COLUMNS, JointRow, cell_text, headings, joint_rows

Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole


class _Rows(QAbstractTableModel):
    rows: list[JointRow] = []  # noqa: RUF012  # only ever replaced whole

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, way: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        wanted = role == _ROLE.DisplayRole and way == Qt.Orientation.Horizontal
        return headings()[section] if wanted else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        cell = self.rows[index.row()].cells[index.column()]
        if role == _ROLE.DisplayRole:
            return cell_text(cell, COLUMNS[index.column()][1])
        if role == _ROLE.TextAlignmentRole and not isinstance(cell, str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return (-math.inf if cell is None else cell) if role == _ROLE.UserRole else None


class JointTable(QTableView):
    joint_chosen = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Table of joints")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._document, self._rows = document, _Rows(self)
        self._shown: object = None
        self._sorted = QSortFilterProxyModel(self, sortRole=_ROLE.UserRole)
        self._sorted.setSourceModel(self._rows)
        self.setModel(self._sorted)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setResizeContentsPrecision(60)
        self.setSortingEnabled(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self._following = False
        self.selectionModel().currentRowChanged.connect(self._choose)
        document.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self.joint_chosen.emit(self._rows.rows[self._sorted.mapToSource(index).row()].joint)

    def refresh(self) -> None:
        """It is greyed during a drag, and catches up at the end."""
        document, plate = self._document, self._document.plate
        self.setEnabled(not document.previewing)
        if not self.isVisible() or document.previewing:
            return
        state = plate.state if isinstance(plate, Plate) else None
        self._following = True
        if (state, units.in_use()) != self._shown:
            self._shown = state, units.in_use()
            self._rows.beginResetModel()
            self._rows.rows = [] if state is None else joint_rows(state)
            self._rows.endResetModel()
            self.resizeColumnsToContents()
        joint = pinned_joint(plate, document.joint)
        for number, row in enumerate(self._rows.rows):
            if row.joint == joint:
                self.selectRow(self._sorted.mapFromSource(self._rows.index(number, 0)).row())
        self._following = False
