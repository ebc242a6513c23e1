"""The Help menu opens its pages and the log."""

import logging
from pathlib import Path

from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QApplication,
)

from thrustline.base.glossary import explained
from thrustline.base.log import log_file, logging_to_file


def test_help_lists_the_keys_and_the_assumptions_and_tooltips_explain(hand):
    for action, said in (("keys", "Ctrl+J"), ("words", "voussoir"), ("about", "no tension")):
        getattr(hand.window.help, action).trigger()
        page = QApplication.activeModalWidget()
        assert said in page.text.toPlainText()
        page.reject()
    assert "wedge-shaped" in hand.window.side.inspector.editors["voussoirs"].toolTip()
    assert "<b>" not in explained("<b>haunches</b>")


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
