"""The list of checks and the table of joints."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from statics.changes.records import with_view


def test_other_units_reword_the_checks_at_once(hand, qtbot):
    document, checks = hand.window.document, hand.window.side.checks
    hand.window.side.tabs.setCurrentWidget(checks)
    qtbot.waitUntil(lambda: bool(document.details.checks))

    def texts():
        rows = checks.findItems("Weight", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
        return [row.text(0) for row in rows]

    assert texts()[0].endswith(" kN")
    document.apply(with_view(document.model, "units", "ft"), "Units")
    assert (checks.isEnabled(), texts()[0].endswith(" lb")) == (True, True)


def test_the_table_of_joints_sorts_and_is_linked_both_ways(hand):
    table = hand.window.joints
    hand.window.table_switch.trigger()
    QApplication.processEvents()
    table.sortByColumn(9, Qt.SortOrder.AscendingOrder)
    table.selectRow(0)
    assert hand.document.joint == ("arch", 10)  # the crown is pressed least
    hand.window.board.go_to(0)
    assert table.currentIndex().siblingAtColumn(1).data() == "2"
