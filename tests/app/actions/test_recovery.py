"""Unsaved work outlives a crash."""

import os
import subprocess
import sys
from dataclasses import replace

from thrustline.actions import recovery
from thrustline.base import examples
from thrustline.base.folders import own_folder

EDIT_AND_WAIT = """
import pathlib, sys
from dataclasses import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from thrustline.actions import recovery
from thrustline.state.document import Document
from thrustline.base.examples import example
from thrustline.window import Window

recovery.own_folder = lambda _: pathlib.Path(sys.argv[1])
application = QApplication([])
window = Window(Document(example(), pathlib.Path("nave.toml").absolute()))
window.document.apply(replace(example(), title="Hours of work"), "Title")
window.document.preview(replace(example(), title="Half a drag"))
QTimer.singleShot(2 * recovery.DELAY, lambda: print("edited", flush=True))
application.exec()
"""


def test_work_is_offered_back_after_a_kill_and_not_before(hand):
    command = [sys.executable, "-c", EDIT_AND_WAIT, own_folder("recovery")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ) as process:
        try:
            assert process.stdout.readline() == b"edited" + os.linesep.encode()
            assert hand.window.recovery.offer() is None
        finally:
            process.kill()
    box = hand.window.recovery.offer()
    assert "nave.toml" in box.text()
    box.defaultButton().click()
    assert hand.model == replace(examples.example(), title="Hours of work")
    assert (hand.document.path.name, hand.document.modified) == ("nave.toml", True)
    assert len(list(own_folder("recovery").glob("*.toml"))) == 1
    hand.document.history.setClean()
    assert hand.window.close()
    assert not list(recovery.left_behind())
