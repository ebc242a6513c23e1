"""The line of progress on a terminal."""

import io
import signal

import statics
from statics.base.progress import report_progress, working_out
from statics.solvers import interior
from tests.walls import running_bond
from thrustline.base import terminal
from thrustline.cli import main


class Terminal(io.StringIO):
    def isatty(self):
        return True


def written(stream):
    with terminal.progress_on(stream), working_out("the joints"):
        report_progress()
    return stream.getvalue()


def test_long_work_has_a_line_that_is_wiped_at_the_end(monkeypatch):
    monkeypatch.setattr(terminal, "PATIENCE", 0.0)
    *_, shown, wiped, last = written(Terminal()).split("\r")
    assert shown.startswith("Working out the joints…")
    assert (wiped, last) == (" " * len(shown), "")
    assert not written(io.StringIO())


def test_quick_work_says_nothing():
    assert not written(Terminal())


def test_an_interrupt_within_a_solve_cancels_the_command(monkeypatch, tmp_path, capsys):
    statics.save(running_bond(10, 7), tmp_path / "wall.toml")
    monkeypatch.setattr(interior, "report_progress", lambda: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["check", str(tmp_path / "wall.toml")]) == 130
    finally:
        signal.signal(signal.SIGINT, before)
    assert capsys.readouterr() == ("", "thrustline: cancelled.\n")
