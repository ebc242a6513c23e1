"""The log takes the solver's retries and unexpected errors, and never stops the program."""

import logging
import sys
from pathlib import Path

from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QMessageBox

from thrustline.base import log
from thrustline.base.background import Background
from thrustline.base.log import log_file, logging_to_file
from thrustline.state.messages import ErrorHook


def test_help_opens_what_the_engine_has_logged(hand, monkeypatch):
    urls = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: urls.append(url) or True)
    with logging_to_file():
        logging.getLogger("statics.solvers").info("Trying again for “chœur”.")
        logging.getLogger("ezdxf").error("Not ours.")
        hand.window.help.log.trigger()
    [line] = Path(urls[0].toLocalFile()).read_text(encoding="utf-8").splitlines()
    assert line.endswith("Trying again for “chœur”.")


def test_with_no_viewer_help_says_where_the_log_is(hand, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: False)
    with logging_to_file():
        hand.window.help.log.trigger()
    box = QApplication.activeModalWidget()
    assert str(log_file()) in box.text()
    box.reject()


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


def test_an_error_on_the_worker_thread_is_logged_even_if_its_work_was_overtaken(qtbot, qapp):
    background = Background(qapp)

    def overtaken():
        background._wanted.clear()
        yield 1 / 0

    with logging_to_file():
        background.start(overtaken, print)
        qtbot.waitUntil(lambda: "ZeroDivisionError" in log_file().read_text())
    background.stop()
    assert "in overtaken" in log_file().read_text()


def test_the_log_stays_small():
    with logging_to_file():
        for _ in range(10):
            logging.getLogger("statics").info("x" * (log.MOST_BYTES // 3))
    sizes = [file.stat().st_size for file in log_file().parent.iterdir()]
    assert len(sizes) == 2
    assert max(sizes) <= log.MOST_BYTES


def test_a_folder_that_cannot_be_written_stops_nothing(hand, tmp_path, capsys):
    (tmp_path / "data").write_text("A file is in the folder's way.")
    with logging_to_file():
        logging.getLogger("statics").error("Nobody hears this.")
        hand.window.help.log.trigger()
    box = QApplication.activeModalWidget()
    assert "There is no log." in box.text()
    box.reject()
    assert capsys.readouterr().err == ""
