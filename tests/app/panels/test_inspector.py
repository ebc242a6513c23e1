"""The inspector shows and sets exact values."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

import statics
from statics import Model
from statics.base.record import declared
from statics.changes.records import WHOLE, Address, with_view
from tests.models import model, pier

CTRL = Qt.KeyboardModifier.ControlModifier


def test_the_inspector_has_every_declared_field_and_sets_exact_values(hand):
    assert list(hand.window.side.inspector.editors) == list(declared(statics.Arch))
    hand.type_into("thickness", "0,3125")
    assert hand.part.thickness == 0.3125
    assert hand.window.verdict.words.headline == "Does not stand."
    hand.key(Qt.Key.Key_Z, CTRL)
    assert hand.model == model()


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("-1", "greater than 0"),
        ("abc", "not a number"),
        ("nan", "not a number"),
        ("1,250", "either"),
    ],
)
def test_the_inspector_refuses_a_bad_value_in_words(hand, text, word):
    hand.type_into("span", text)
    assert word in hand.window.side.inspector.complaint.text()
    assert hand.window.side.inspector.editors["span"].entries[0].text() == "8"
    assert not hand.document.modified


def test_every_shape_can_be_chosen(hand):
    combo = hand.window.side.inspector.editors["shape"].combo
    for index in [*range(combo.count()), 0]:
        combo.setCurrentIndex(index)
        combo.activated.emit(index)
        assert hand.part.shape == combo.itemText(index)
        assert hand.window.side.inspector.editors["rise"].isHidden() == (hand.part.shape == "flat")


def test_friction_is_set_and_cleared_on_the_whole_model(hand):
    tree = hand.window.side.contents
    tree.setCurrentItem(tree.topLevelItem(0))
    assert hand.document.selection == WHOLE
    hand.type_into("friction", "0.2")
    assert "slides" in hand.window.verdict.words.reason
    hand.type_into("friction", "")
    assert hand.model.friction is None


def test_a_short_form_with_a_table_keeps_to_the_top_of_the_inspector(opened, qtbot):
    support = statics.Support(line=((20, 0), (24, 0)))
    window = opened(replace(model(), supports=[support])).window
    window.document.select(Address("supports", 0))
    editor = window.side.inspector.editors["line"]
    qtbot.waitUntil(editor.isVisible)
    qtbot.wait(20)
    assert editor.y() < 4 * editor.fontMetrics().height()


def test_every_plan_and_a_list_of_depths_can_be_chosen(opened):
    hand = opened(Model(parts=[pier("p", 0, 0, 2, 6)]))
    editors = hand.window.side.inspector.editors
    for index in [*range(editors["plan"].combo.count()), 0]:
        editors["plan"].combo.setCurrentIndex(index)
        editors["plan"].combo.activated.emit(index)
        assert hand.part.plan == editors["plan"].combo.currentText()
    editors["depths"].buttons[0].click()
    editors["depths"].table.item(0, 1).setText("3")
    assert hand.document.plate.in_combination.volume == pytest.approx(24)


def test_other_units_change_the_values_and_their_labels_and_undo_changes_them_back(hand):
    def span():
        editor = hand.window.side.inspector.editors["span"]
        return editor.entries[0].text(), editor.findChild(QLabel).text()

    hand.document.apply(with_view(hand.model, "units", "mm"), "Units")
    assert span() == ("8000", "mm")
    hand.document.history.undo()
    assert span() == ("8", "m")
    hand.document.open(with_view(hand.model, "units", "mm"), None)
    assert span() == ("8000", "mm")
