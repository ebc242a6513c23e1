"""The log takes the solver's retries and unexpected errors, and never stops the program."""

import logging

from PySide6.QtWidgets import QApplication

from thrustline.base import log
from thrustline.base.background import Background
from thrustline.base.log import log_file, logging_to_file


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
