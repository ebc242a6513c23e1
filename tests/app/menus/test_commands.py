"""The menus' commands, by their entries and their keys."""

import pytest
from PySide6.QtCore import Qt

from statics.changes.records import Address

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.mark.parametrize(("key", "hinges"), [(Qt.Key.Key_2, 3), (Qt.Key.Key_3, 4)])
def test_the_extreme_lines_show_their_hinges(hand, key, hinges):
    hand.key(key)
    assert len(hand.layers("hinge")[0].points) == hinges
    assert "Hinges at" in hand.window.verdict.words.line


def test_everything_added_is_saved_opened_again_and_deleted(hand, tmp_path):
    for kind, action in hand.window.add.loads.items():
        action.trigger()
        if kind == "point":
            hand.click((3, 5))
    hand.drag("pole", -5, 0)
    hand.type_into("name", "nave & <b>choir")
    made, path = hand.model, tmp_path / "made.toml"
    assert (len(made.loads), made.loads[2].on) == (4, "nave & <b>choir")
    assert hand.window.file_actions.save_as(path)
    assert not hand.window.isWindowModified()

    hand.key(Qt.Key.Key_N, CTRL)
    assert hand.model != made
    hand.window.file.recent.aboutToShow.emit()
    hand.window.file.recent.actions()[0].trigger()
    assert hand.model == made
    hand.document.select(Address("loads", 2))
    hand.section.setFocus()
    hand.key(Qt.Key.Key_Delete)
    assert hand.model.loads == (*made.loads[:2], made.loads[3])
