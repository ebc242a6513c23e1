"""What a newcomer meets, and what keeps their work safe."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QMessageBox,
    QTabWidget,
    QWidget,
)

import statics
from statics.changes.records import contents
from tests.models import model
from thrustline.actions import recovery
from thrustline.base import examples
from thrustline.base.folders import own_folder
from thrustline.base.glossary import explained
from thrustline.base.theme import DARK
from thrustline.cli import main
from thrustline.export.files import FORMATS, export

K, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


@pytest.mark.parametrize("name", examples.names())
def test_every_example_opens_stands_and_exports(qtbot, opened, tmp_path, name):
    hand = opened(examples.example(name))
    document = hand.document
    qtbot.waitUntil(
        lambda: not document.plate.waiting and document.study_runner.progress is None,
        timeout=30_000,
    )
    assert document.plate.words.stands
    assert not document.plate.assessment.warnings
    assert hand.layers("stone") or hand.layers("tension")
    for ending in FORMATS.keys() - {".png"}:
        export(document.sheet, tmp_path / f"a{ending}")
        assert (tmp_path / f"a{ending}").stat().st_size > 200


def test_the_gallery_draws_every_example_and_opens_one(qtbot, hand):
    listed = [entry.name for group in examples.groups().values() for entry in group]
    assert sorted(listed) == sorted(examples.names() + examples.names(examples.LESSONS))
    assert len(examples.names()) >= 20
    hand.key(K.Key_G, CTRL)
    gallery = QApplication.activeModalWidget()
    qtbot.waitUntil(lambda: not gallery.undrawn, timeout=30_000)
    for shown in gallery.lists:
        for item in map(shown.item, range(shown.count())):
            assert len(set(bytes(item.icon().pixmap(180).toImage().constBits()))) > 50
    gallery.tabs.setCurrentIndex(2)
    gallery.accept()
    assert hand.model == examples.example("03-bridge.toml")


def test_the_command_lists_the_examples_and_copies_them_over_nothing(tmp_path, capsys):
    assert main(["examples"]) == 0
    assert "Round arch" in capsys.readouterr().out
    (tmp_path / "01-round-arch.toml").write_text("mine")
    assert main(["examples", str(tmp_path)]) == 0
    assert "left as it is" in capsys.readouterr().out
    assert (tmp_path / "01-round-arch.toml").read_text() == "mine"
    assert statics.load(tmp_path / "03-bridge.toml") == examples.example("03-bridge.toml")
    assert main(["examples", str(tmp_path / "03-bridge.toml")]) == 2


def test_help_lists_the_keys_and_the_assumptions_and_tooltips_explain(hand):
    for action, said in (("keys", "Ctrl+J"), ("words", "voussoir"), ("about", "no tension")):
        getattr(hand.window.help, action).trigger()
        page = QApplication.activeModalWidget()
        assert said in page.text.toPlainText()
        page.reject()
    assert "wedge-shaped" in hand.window.side.inspector.editors["voussoirs"].toolTip()
    assert "<b>" not in explained("<b>haunches</b>")


def unnamed(parent):
    def named(control):
        if isinstance(control.parent(), QComboBox | QAbstractSpinBox) or isinstance(
            control, QTabWidget
        ):
            return True
        return control.accessibleName() or (isinstance(control, QAbstractButton) and control.text())

    controls = (x for x in parent.findChildren(QWidget) if x.isVisible() and not x.focusProxy())
    return [x for x in controls if x.focusPolicy() & Qt.FocusPolicy.TabFocus and not named(x)]


@pytest.mark.parametrize(
    "name", ["09-stepped-buttress.toml", "16-fink-truss.toml", "28-step-by-step.toml"]
)
def test_controls_have_names_and_fit_a_small_screen(qtbot, opened, name):
    window = opened(examples.example(name)).window
    window.resize(1270, 680)
    for address in contents(window.document.model):
        window.document.select(address)
        QApplication.processEvents()
        assert not unnamed(window)
    assert window.size().toTuple() == (1270, 680)
    assert all(button.isVisible() for button in window.add.palette.buttons.values())
    for action in (window.edit.materials, window.design.size, window.file.gallery):
        action.trigger()
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, QDialog)
        assert dialog.height() < 680
        assert not unnamed(dialog)
        dialog.reject()


def test_a_pier_is_drawn_moved_and_reshaped_by_the_keys_alone(opened):
    hand = opened(statics.Model(parts=()))
    hand.window.add.palette.tools["Plain pier or wall"].trigger()
    for key in (K.Key_Space, *[K.Key_Right] * 3, *[K.Key_Up] * 10, K.Key_Space):
        hand.key(key)
    (left, foot), _, (right, top), _ = drawn = hand.part.outline
    assert (top - foot) / (right - left) == pytest.approx(10 / 3, rel=0.1)
    hand.key(K.Key_Escape)
    hand.key(K.Key_Right)
    shifts = {round(new[0] - old[0], 6) for new, old in zip(hand.part.outline, drawn, strict=True)}
    assert len(shifts) == 1
    assert min(shifts) > 0
    hand.key(K.Key_Tab)
    hand.key(K.Key_Right)
    assert hand.part.lean > 0
    seen = set()
    for _ in range(6):
        hand.key(K.Key_F6)
        seen.add(QApplication.focusWidget().accessibleName())
    assert {"Section", "Force diagram", "Collapse", "Parts and loads", "Panels"} <= seen


def test_layout_units_and_theme_are_remembered(opened):
    first = opened().window
    first.resize(790, 700)
    first.table_switch.trigger()
    first.view.units["ft"].trigger()
    first.view.themes["dark"].trigger()
    first.side.setSizes([300, 300])
    sizes = first.side.sizes()
    assert first.close()
    hand = opened()
    hand.window.restore_layout()
    QApplication.processEvents()
    assert hand.window.joints.isVisible()
    assert (hand.window.height(), hand.window.side.sizes()) == (700, sizes)
    assert hand.section.theme is DARK
    hand.key(K.Key_N, CTRL)
    assert hand.model.view.units == "ft"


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
