"""The check that an edit counts: that it can be saved, undone and opened again."""

from PySide6.QtCore import Qt


def check_undone_and_reopened(hand, before, folder, steps=1):
    after = hand.model
    assert after != before
    hand.document.save(folder / "kept.toml")
    hand.section.setFocus()
    for _ in range(steps):
        hand.key(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert hand.model == before
    hand.document.history.setClean()
    hand.window.file_actions.open(folder / "kept.toml")
    assert hand.model == after
