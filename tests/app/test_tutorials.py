"""The three tutorials of the manual, done as they are written. They also take its pictures."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication

import statics
from statics.results.assessing import assess
from statics.views.diagrams.masonry import ground, stone
from statics.views.teaching.course import step_of
from tests.manual.pictures import PICTURES
from thrustline.base.examples import LESSONS, example
from thrustline.base.theme import PRINT
from thrustline.painting.frame import Frame
from thrustline.painting.painter import paint_shapes
from thrustline.tools import clicker

K = Qt.Key


@pytest.fixture
def desk(opened):
    def open_on(made):
        QApplication.setStyle("Fusion")
        hand = opened(made)
        hand.window.resize(1280, 780)
        QApplication.processEvents()
        return hand

    return open_on


def picture(name, hand):
    hand.section.tool.leave()
    PICTURES.take(name, hand.window)


def test_the_first_picture(desk):
    hand = desk(example("10-flyer.toml"))
    hand.window.resize(1400, 850)
    hand.key(K.Key_G)
    hand.key(K.Key_N, Qt.KeyboardModifier.ShiftModifier)
    picture("window", hand)
    assert hand.window.verdict.words.stands


def test_following_a_force_through_the_basilica(desk):
    hand = desk(example("13-basilica.toml"))
    hand.window.resize(1400, 850)
    QApplication.processEvents()
    assembly = hand.document.plate.assembly
    hand.point(tuple(assembly.centroid[assembly.member("nave vault").stones][12]))
    PICTURES.take("following", hand.window.board)
    # Of its thirteen polygons, only the aisles' and the pinnacles' stay unlit.
    assert len(hand.layers("way fill", hand.forces)) == 13 - 4


def test_sketching_a_buttress_for_a_vault(desk):
    hand = desk(statics.Model(parts=()))
    window = hand.window
    window.design.mirror.trigger()
    hand.draw("Stepped buttress", (4, 0), (7, 13))
    hand.draw("Rib vault", (-4, 8), (4, 8))
    hand.key(K.Key_F)
    hand.click((6.5, 1.5))
    window.build.switches["middle_third"].trigger()
    picture("sketch-drawn", hand)
    before = assess(hand.model)
    assert (before.stands, before.warnings) == (True, ())
    window.design.ghost.trigger()
    window.design.shape.trigger()
    window.side.tabs.setCurrentWidget(window.side.checks)
    picture("sketch-shaped", hand)
    after = assess(hand.model)
    assert after.stands
    assert after.volume < 0.8 * before.volume


def test_giving_the_flyer_lesson(qtbot, desk):
    hand = desk(example("07-flyer.toml", LESSONS))
    hand.click((4.5, 10.8))
    hand.pull("head", (1.2, 14))
    qtbot.waitUntil(lambda: hand.window.side.lesson.solved)
    picture("teach-lesson", hand)
    hand.document.open(example("28-step-by-step.toml"), None)
    while step_of(hand.document.plate).title != "Correct the pole":
        hand.key(K.Key_PageDown)
    picture("teach-steps", hand)
    assert "thrust of" in hand.window.narration.sentence.text()


def test_checking_a_traced_section(desk, tmp_path, monkeypatch):
    truth = example("23-traced-arch.toml")
    assembly = assess(truth).assembly
    frame = Frame(QRectF(0, 0, 1500, 1100), (3.5, 3.3), 120.0)
    plate = QImage(1500, 1100, QImage.Format.Format_RGB32)
    plate.fill("#efe6d2")
    with QPainter(plate) as painter:
        paint_shapes(painter, stone(assembly) + ground(assembly), frame, PRINT)
    plate.save(str(tmp_path / "plate.png"))
    hand = desk(statics.Model(parts=()))
    window = hand.window

    def click(*points):
        for point in points:
            (left, bottom), _, (right, top), _ = hand.model.underlay.corners
            x, y = frame.pixels(np.array(point)) / (1500, 1100)
            hand.click((left + x * (right - left), top - y * (top - bottom)))

    window.import_actions.bring(tmp_path / "plate.png")
    monkeypatch.setattr(clicker, "ask_lengths", lambda _, __, guesses: [7.0] * len(guesses))
    click((0, 0), (7, 0), (-1.6, 0), (8.7, 0))
    for pier in truth.parts[1:]:
        window.add.tracers["Pier by Outline"].trigger()
        click(*pier.outline)
        hand.key(K.Key_Return)
    window.add.tracers["Arch by Smooth Curves"].trigger()
    click(*truth.parts[0].intrados)
    hand.key(K.Key_Return)
    click(*truth.parts[0].extrados[:5])
    picture("check-tracing", hand)
    click(*truth.parts[0].extrados[5:])
    hand.key(K.Key_Return)
    result = assess(hand.model)
    assert not result.warnings
    assert result.safety_factor == pytest.approx(assess(truth).safety_factor, rel=0.05)
    window.add.tracers["Observed Crack"].trigger()
    hand.click(result.parts["arch"].joints[16].start)
    hand.key(K.Key_Escape)
    window.side.tabs.setCurrentWidget(window.side.joint)
    picture("check-cracked", hand)
    assert "fits a state of equilibrium" in window.verdict.words.line


def test_a_vault_in_three_dimensions(qtbot, opened):
    hand = opened(example("29-rib-vault.toml"))
    hand.window.resize(1400, 850)
    hand.key(Qt.Key.Key_2)
    qtbot.waitUntil(lambda: not hand.document.plate.waiting, timeout=30_000)
    assert hand.section.drawing.caption == "Least thrust in “vault”"
    PICTURES.take("vault", hand.window.board)
