"""Lay it in stones counts the stones, and lays them as one step that can be saved."""

from statics import Model, load
from statics.changes.records import WHOLE, Address
from tests.statics.editing.test_bond import with_door
from thrustline.dialogs.bond import BondDialog


def dialog_on_a_wall(opened):
    hand = opened(Model(parts=[with_door([(1.5, 2), (2.5, 2)], width=4, height=4)]))
    hand.document.select(Address("parts", 0))
    hand.window.edit.lay.trigger()
    return hand, hand.window.findChild(BondDialog)


def test_a_wall_is_laid_undone_saved_and_opened_again(opened, qtbot, tmp_path):
    hand, dialog = dialog_on_a_wall(opened)
    first = hand.model
    dialog.course.setText("50 cm")
    dialog.length.setText("1")
    dialog.heads.setCurrentIndex(1)
    qtbot.waitUntil(dialog.apply.isEnabled, timeout=30_000)
    said = dialog.answer.text()
    dialog.apply.click()
    laid = hand.model
    assert f"{len(laid.parts)} stones" in said
    assert "friction is set to the usual 0.6" in said
    assert {"wall 1.1", "wall lintel 1", "wall arch 1.1"} <= {part.name for part in laid.parts}

    hand.document.history.undo()
    assert hand.model == first
    hand.document.history.redo()
    path = tmp_path / "wall.toml"
    assert hand.window.file_actions.save_as(path)
    again = opened(load(path))
    assert again.model == laid


def test_too_many_stones_and_sizes_that_are_no_lengths_are_refused(opened, qtbot):
    hand, dialog = dialog_on_a_wall(opened)
    for course, reason in (("tall", "not a number"), ("0", "at least 1 mm"), ("2 mm", "5,000")):
        dialog.course.setText(course)
        qtbot.waitUntil(lambda reason=reason: reason in dialog.answer.text(), timeout=30_000)
        assert not dialog.apply.isEnabled()
    dialog.accept()
    assert not hand.document.modified


def test_it_is_offered_only_for_piers_and_blocks(hand):
    for address in (WHOLE, Address("parts", 0)):
        hand.document.select(address)
        assert not hand.window.edit.lay.isEnabled()
