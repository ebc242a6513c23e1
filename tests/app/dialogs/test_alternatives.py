"""Several designs in one file: kept, switched, compared, saved, and made of an old ghost."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import statics
from statics.base.units import factor
from statics.changes.records import WHOLE
from statics.design.alternatives import name_in_use, with_new_design
from statics.design.ghost import ghost_of
from tests.app.keeping import check_undone_and_reopened
from tests.models import buttressed, pier
from thrustline.dialogs.alternatives import AlternativesDialog

K = Qt.Key
CONTROL = Qt.KeyboardModifier.ControlModifier
FIRST = statics.Model(
    parts=[pier("buttress", 0, 0, 2, 10)], loads=[statics.PointLoad(at=(0, 8), force=(20, 0))]
)


def three_designs(hand):
    for width in ("3", "0.5"):
        hand.section.setFocus()
        hand.key(K.Key_K, CONTROL)
        hand.type_into("width", width)


def compare(hand, qtbot):
    hand.window.design.compare.trigger()
    dialog = hand.window.findChild(AlternativesDialog)
    qtbot.waitUntil(lambda: bool(dialog.found), timeout=20_000)
    return dialog


def test_three_designs_are_compared_and_one_is_taken_up_again(opened, qtbot):
    hand = opened(FIRST)
    three_designs(hand)
    dialog = compare(hand, qtbot)
    assert [each.volume for each in dialog.found] == pytest.approx([20, 30, 5])
    assert [each.thrust for each in dialog.found] == pytest.approx([20, 20, 20])
    # The line at the foot lies 160 kN·m over the weight from the middle.
    assert dialog.found[0].safety_factor == pytest.approx(1 / (160 / 400))
    assert [each.stands for each in dialog.found] == [True, True, False]
    QTest.mouseClick(dialog.buttons["Design 1", "Use"], Qt.MouseButton.LeftButton)
    assert (hand.model.parts, name_in_use(hand.model)) == (FIRST.parts, "Design 1")
    assert not dialog.found  # No figure is shown that may be of another model.


def test_they_are_undone_saved_and_opened(opened, tmp_path):
    hand = opened(FIRST)
    three_designs(hand)
    check_undone_and_reopened(hand, FIRST, tmp_path, steps=4)
    hand.key(K.Key_K)
    assert hand.model.parts == FIRST.parts


def test_a_typed_file_keeps_its_comments_beside_its_alternatives(opened, tmp_path):
    statics.save(FIRST, file := tmp_path / "typed.toml")
    file.write_text(f"# my own words\n{file.read_text()}")
    hand = opened(FIRST)
    hand.window.file_actions.open(file)
    for _ in range(2):
        hand.window.design.new.trigger()
        hand.document.save(file)
        hand.document.reread_text()
    assert file.read_text().startswith("# my own words")
    assert statics.load(file) == hand.model


def test_a_name_is_typed_over_and_one_that_is_taken_is_refused(opened, qtbot):
    hand = opened(FIRST)
    three_designs(hand)
    dialog = compare(hand, qtbot)
    for typed in ("Design 2", "<b>Slim"):
        entry = dialog.names[0]
        entry.selectAll()
        QTest.keyClicks(entry, typed)
        QTest.keyClick(entry, K.Key_Return)
        assert ("is taken" in dialog.note.text()) == (typed == "Design 2")
    assert hand.window.strip.design.itemText(0) == "<b>Slim"


def test_deleting_the_design_in_use_takes_up_the_one_before(opened, qtbot):
    hand = opened(FIRST)
    three_designs(hand)
    compare(hand, qtbot).buttons["Design 3", "Delete"].click()
    assert [each.name for each in hand.model.alternatives] == ["Design 1", "Design 2"]
    assert statics.analyse(hand.model).weight == pytest.approx(600)


def test_the_ghost_of_an_older_file_becomes_the_first_and_can_be_worked_on(opened):
    hand = opened(replace(FIRST, parts=[pier("buttress", 0, 0, 3, 10)], ghost=ghost_of(FIRST)))
    assert [each.name for each in hand.model.alternatives] == ["Ghost", "Design 2"]
    hand.window.design.next.trigger()
    assert statics.analyse(hand.model).weight == pytest.approx(400)


def test_a_ghost_that_cannot_be_rebuilt_is_kept_as_its_outline(opened, qtbot, tmp_path):
    old = statics.load(Path(__file__).parents[2] / "promises" / "ef9b7a4" / "chapel.toml")
    old = replace(old, ghost=replace(old.ghost, volume=2 * old.ghost.volume))
    hand = opened(old)
    hand.window.design.new.trigger()
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml").alternatives[0].ghost == old.ghost
    dialog = compare(hand, qtbot)
    assert dialog.found[0].volume == old.ghost.volume
    assert not dialog.buttons["Ghost", "Use"].isEnabled()


def test_one_name_after_another_is_typed_and_no_figure_is_lost(opened, qtbot):
    hand = opened(FIRST)
    three_designs(hand)
    dialog = compare(hand, qtbot)
    with qtbot.waitActive(dialog):
        dialog.activateWindow()
    for place, name in enumerate(("Plain", "Stout")):
        QTest.mouseClick(dialog.names[place], Qt.MouseButton.LeftButton)
        QTest.keyClick(QApplication.focusWidget(), K.Key_A, CONTROL)
        QTest.keyClicks(QApplication.focusWidget(), name)
        assert dialog.found
    QTest.keyClick(QApplication.focusWidget(), K.Key_Return)
    assert [each.name for each in hand.model.alternatives] == ["Plain", "Stout", "Design 3"]


def test_a_name_that_is_half_typed_outlasts_the_coming_of_the_figures(opened, qtbot):
    hand = opened(with_new_design(FIRST))
    hand.window.design.compare.trigger()
    dialog = hand.window.findChild(AlternativesDialog)
    QTest.keyClicks(dialog.names[0], " of")
    qtbot.waitUntil(lambda: bool(dialog.found), timeout=20_000)
    QTest.keyClicks(dialog.names[0], " old")
    QTest.keyClick(dialog.names[0], K.Key_Return)
    assert hand.model.alternatives[0].name == "Design 1 of old"


def test_a_verdict_with_doubts_is_a_whole_sentence_and_the_usual_friction_is_told(opened, qtbot):
    astray = statics.PointLoad(at=(5, 14), force=(0, -1))
    doubted = replace(buttressed(), loads=[*buttressed().loads, astray])
    dialog = compare(opened(with_new_design(doubted)), qtbot)
    texts = [label.text() for label in dialog.findChildren(QLabel)]
    assert texts.count("Stands if its doubts are settled.") == 2
    assert sum("With the usual friction" in text for text in texts) == 2


def test_the_ghost_s_figures_follow_a_setting_that_the_designs_share(opened, qtbot):
    hand = opened(with_new_design(buttressed()))
    status = hand.window.status.comparison
    qtbot.waitUntil(lambda: "volume" in status.text(), timeout=20_000)
    hand.document.select(WHOLE)
    hand.type_into("friction", "0.6")
    assert factor(statics.analyse(buttressed()).safety_factor) not in status.text()
    held = factor(statics.analyse(buttressed(0.6)).safety_factor)
    qtbot.waitUntil(lambda: status.text().endswith(f"factor {held} → {held}"), timeout=20_000)
