"""An unexpected error is shown and logged, and the work is kept."""

import sys

import pytest
from PySide6.QtWidgets import QMessageBox

import statics
from statics.views.diagrams.plate import Plate
from thrustline.base.log import log_file, logging_to_file
from thrustline.state.messages import ErrorHook


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_a_message_and_keeps_the_work(hand, monkeypatch, qtbot, tmp_path):
    hand.drag("rise", 0, -30)
    kept = hand.model
    monkeypatch.setattr(sys, "excepthook", ErrorHook(hand.window, hand.document))
    hand.grab("span")
    with monkeypatch.context() as patch:
        patch.setattr(Plate, "forces", lambda *_: 1 / 0)
        hand.move(-30, 0)
        qtbot.waitUntil(lambda: "ZeroDivisionError" in hand.message)
    hand.release()
    assert hand.window.file_actions.save_as(tmp_path / "kept.toml")
    assert statics.load(tmp_path / "kept.toml") == kept


def test_an_unexpected_error_is_logged_once_with_its_traceback(qtbot, hand):
    hook = ErrorHook(hand.window, hand.document)
    with logging_to_file():
        for _ in range(3):
            try:
                {}["missing"]
            except KeyError:
                hook(*sys.exc_info())
    assert log_file().read_text().count("Traceback") == 1
    assert "KeyError: 'missing'" in log_file().read_text()
    qtbot.waitUntil(lambda: hand.window.findChild(QMessageBox) is not None)
    hand.window.findChild(QMessageBox).reject()
