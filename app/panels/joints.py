"""The table of joints, or of the selected frame's bars.

A row and its joint in the drawing select each other.
"""

import math
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSortFilterProxyModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTableView

from statics.formats.joint_table import COLUMNS, Columns, JointRow, cell_text, headings, joint_rows
from statics.views.diagrams.joint import pinned_joint
from statics.views.diagrams.plate import Plate

from ..state.document import Document

Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole


class _Rows(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: list[JointRow] = []
        self.columns: Columns = COLUMNS

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def headerData(self, section: int, way: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        wanted = role == _ROLE.DisplayRole and way == Qt.Orientation.Horizontal
        return headings(self.columns)[section] if wanted else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        cell = self.rows[index.row()].cells[index.column()]
        if role == _ROLE.DisplayRole:
            return cell_text(cell, self.columns[index.column()][1])
        if role == _ROLE.TextAlignmentRole and self.columns[index.column()] is COLUMNS[-1]:
            return Qt.AlignmentFlag.AlignCenter  # clear of the joint's number beside it
        if role == _ROLE.TextAlignmentRole and not isinstance(cell, str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _ROLE.UserRole:  # The table sorts by this.
            return -math.inf if cell is None else cell
        return None


class JointTable(QTableView):
    joint_chosen = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName("Table of joints")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._document = document
        self._rows = _Rows(self)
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
        self._refreshing = False
        self.selectionModel().currentRowChanged.connect(self._choose)
        document.reworded.connect(self.refresh)
        document.units_changed.connect(self._forget)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._refreshing and self._rows.columns is COLUMNS:
            self.joint_chosen.emit(self._rows.rows[self._sorted.mapToSource(index).row()].joint)

    def _forget(self) -> None:
        """Have the next refresh fill the table anew."""
        self._shown = object()

    def _put_stones_beside_joints(self) -> None:
        """Show the last column of joints, which is their stones, after their numbers."""
        header = self.horizontalHeader()
        for column in range(header.count()):
            header.moveSection(header.visualIndex(column), column)
        if self._rows.columns is COLUMNS:
            header.moveSection(len(COLUMNS) - 1, 2)

    def refresh(self) -> None:
        """Catch up with the document. During a drag the table is only greyed."""
        document = self._document
        plate = document.plate
        self.setEnabled(not document.previewing)
        if not self.isVisible() or document.previewing:
            return
        state = plate.state if isinstance(plate, Plate) else None
        self._refreshing = True
        framework = None if plate.waiting or plate.failure else plate.framework
        shown = state if framework is None else (framework.frame_analysis, framework.part)
        if shown != self._shown:
            self._shown = shown
            self._rows.beginResetModel()
            self._rows.columns = COLUMNS
            self._rows.rows = [] if state is None else joint_rows(state)
            if framework is not None:
                found = framework.frame_analysis.findings(framework.part)
                self._rows.columns = found.columns
                self._rows.rows = [JointRow(-1, tuple(row)) for row in found.rows]
            self._rows.endResetModel()
            self._put_stones_beside_joints()
            self.resizeColumnsToContents()
        joint = pinned_joint(plate, document.joint)
        for number, row in enumerate(self._rows.rows):
            if row.joint == joint:
                self.selectRow(self._sorted.mapFromSource(self._rows.index(number, 0)).row())
        self._refreshing = False
