"""Opening, saving and closing never lose work."""

import pytest
from PySide6.QtWidgets import (
    QFileDialog,
    QMessageBox,
)

import statics
from tests.models import model

Button = QMessageBox.StandardButton


@pytest.mark.parametrize(
    ("answer", "closes", "saved"),
    [(Button.Cancel, False, False), (Button.Discard, True, False), (Button.Save, True, True)],
)
def test_closing_asks_about_unsaved_changes(hand, monkeypatch, tmp_path, answer, closes, saved):
    path = tmp_path / "asked.toml"
    monkeypatch.setattr(QMessageBox, "exec", lambda _: answer)
    monkeypatch.setattr(QFileDialog, "exec", lambda _: True)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(path)])
    hand.drag("rise", 0, -30)
    assert (hand.window.close(), path.exists()) == (closes, saved)


def test_a_bad_file_leaves_the_document_as_it_was(hand, tmp_path):
    hand.drag("rise", 0, -30)
    before, path = hand.model, tmp_path / "bad.toml"
    path.write_text("format = 1\ntitel = 'x'\n")
    hand.window.file_actions.open(path)
    assert 'nearest is "title"' in hand.message
    assert (hand.model, hand.document.modified) == (before, True)


def test_a_failed_save_says_why_and_the_work_stays_unsaved(hand, tmp_path):
    hand.drag("rise", 0, -30)
    assert not hand.window.file_actions.save_as(tmp_path / "nowhere" / "a.toml")
    assert "folder does not exist" in hand.message
    assert (hand.document.path, hand.document.modified) == (None, True)


def test_a_file_that_changes_on_the_disk_is_noticed(hand, tmp_path, monkeypatch):
    path, watch, document = tmp_path / "a.toml", hand.window.watcher, hand.document
    document.save(path)
    statics.save(model(span=9), path)
    watch.look()
    assert (hand.part.span, document.modified, watch.isVisible()) == (9, False, False)
    hand.type_into("rise", "3")
    statics.save(model(span=10), path)
    watch.look()
    assert (hand.part.span, watch.isVisible()) == (9, True)
    monkeypatch.setattr(QMessageBox, "exec", lambda _: QMessageBox.StandardButton.Cancel)
    assert not hand.window.file_actions.save()
    watch.load.click()
    assert (hand.part.span, document.modified, watch.isVisible()) == (10, False, False)
    document.history.undo()
    assert hand.part.rise == 3
    path.write_text("format = 1\n[[part]]\nkind = arch")
    watch.look()
    assert "line 3" in watch.text.text()
    path.unlink()
    watch.look()
    assert "no longer" in watch.text.text()
    assert hand.window.file_actions.save()
    assert statics.load(path) == hand.model
