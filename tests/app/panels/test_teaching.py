import numpy as np
import pypdfium2
import pytest
from PySide6.QtCore import Qt

import statics
from statics.base.record import edited
from statics.views.teaching.course import step_of, steps_of
from tests.models import model, on_piers
from thrustline.base.theme import LIGHT
from thrustline.panels import narration

K = Qt.Key


def test_steps_go_both_ways_are_saved_and_are_undone_together(hand, tmp_path):
    start, said = hand.model, hand.window.narration.sentence
    hand.key(K.Key_S)
    assert "20 stones" in said.text()
    assert not hand.layers("thrust")
    for key in (K.Key_PageDown,) * 3 + (K.Key_PageUp,):
        hand.key(key)
    assert "Choose a trial pole" in hand.window.narration.title.text()
    hand.drag("trial", -30, 20)
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml").construction == hand.model.construction
    assert hand.model.construction.trial is not None
    for _ in range(3):
        hand.document.history.undo()
    assert hand.model == start
    assert not said.isVisible()


def test_handles_work_at_every_step(opened):
    made = on_piers()
    hand = opened(statics.Model(parts=[edited(made.parts[0], "voussoirs", 4), *made.parts[1:]]))
    hand.key(K.Key_S)
    for number in range(1, len(steps_of(hand.document.plate)) + 1):
        before, step = hand.part.thickness, step_of(hand.document.plate)
        hand.drag("thickness", *((3, 3) if number % 2 else (-3, -3)))
        assert hand.part.thickness != before
        assert hand.model.construction.step == number
        assert step_of(hand.document.plate) is not step
        if step.line_of:
            assert hand.handle("point 1")
            assert hand.handle("pole")
        hand.key(K.Key_PageDown)
    hand.click((9, 2))
    assert hand.model.construction.part == "arch"


def test_the_film_plays_to_the_end(qtbot, opened, monkeypatch):
    monkeypatch.setattr(narration, "MS_PER_WORD", 0)
    monkeypatch.setattr(narration, "MS_PER_REPEAT", 0)
    hand = opened(model(voussoirs=4))
    hand.window.teach.film.trigger()
    qtbot.waitUntil(lambda: "Judge it" in hand.window.narration.title.text())
    assert hand.window.narration.film.text() == "Play"
    assert hand.document.history.count() == 2


def test_the_handout_has_each_kind_of_step_with_its_sentence(opened, tmp_path):
    hand = opened(on_piers())
    hand.window.export_actions.handout(tmp_path / "a.pdf")
    with pypdfium2.PdfDocument(tmp_path / "a.pdf") as pdf:
        text = " ".join(" ".join(page.get_textpage().get_text_bounded() for page in pdf).split())
    for step in steps_of(hand.document.plate):
        assert step.repeats or step.sentence[:50] in text


def test_the_chain_follows_a_drag(hand):
    hand.key(K.Key_C)
    low = hand.layers("chain")[0].points[:, 1].min()
    hand.grab("rise")
    hand.move(0, 25)
    assert hand.layers("chain")[0].points[:, 1].min() < low - 0.2
    hand.release()


def test_a_weight_is_pulled_heavier_pushed_lighter_undone_and_saved(hand, tmp_path):
    hand.key(K.Key_C)
    start, chain = hand.model, hand.layers("chain")[0].points
    pole, line = hand.handle("pole")[1].at, hand.layers("thrust")[0].points
    before = hand.section.frame.pixel(hand.handle("weight 7")[1].at)
    hand.grab("weight 7")
    sizes = []
    for _ in range(3):
        hand.move(0, -12)
        (load,) = hand.model.loads
        sizes.append(-load.force[1])
    assert 0 < sizes[0] < sizes[1] < sizes[2]
    gone = hand.section.frame.pixel(hand.handle("weight 7")[1].at) - before
    assert abs(gone.x()) < 6
    assert 30 < gone.y() < 60
    assert hand.handle("pole")[1].at != pole
    assert not np.allclose(hand.layers("chain")[0].points, chain)
    assert not np.allclose(hand.layers("thrust")[0].points, line)
    hand.release()
    loads = -np.diff(hand.document.plate.figures.load_line[:, 1])
    assert loads - loads[0] == pytest.approx(sizes[2] * (np.arange(20) == 6), abs=1e-6)
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml") == hand.model

    hand.drag("weight 7", 0, 15)
    (lighter,) = hand.model.loads
    assert lighter.at == load.at
    assert 0 < -lighter.force[1] < sizes[2]
    for _ in range(2):
        hand.drag("weight 7", 0, 80)
        assert hand.model == start
    hand.key(K.Key_Down)
    assert len(hand.model.loads) == 1
    for _ in range(4):
        hand.document.history.undo()
    assert hand.model == start


def test_the_verdict_bar_waits_for_the_last_step(opened):
    hand = opened(model(thickness=0.3, voussoirs=8))
    bar = hand.window.verdict
    assert bar.words.stands is False
    hand.key(K.Key_S)
    while step_of(hand.document.plate).title != "Judge it":
        assert (bar.words.stands, bar.words.headline) == (None, "Not judged yet.")
        hand.point(tuple(hand.document.plate.assembly.middle[2]))
        assert hand.window.status.readout.text().startswith("Joint")
        assert "kN" not in hand.window.status.readout.text()
        hand.key(K.Key_PageDown)
    assert bar.words.headline == "Does not stand."


def test_in_a_presentation_handles_show_only_near_the_pointer_or_in_use(hand):
    def shown():
        marks = (x for x in hand.section.overlay if x.role.endswith("handle"))
        return [tuple(point) for x in marks for point in x.points.tolist()]

    count = len(shown())
    hand.key(K.Key_F5)
    assert count > 2
    assert not shown()
    x, y = hand.handle("rise")[1].at
    hand.point((x, y - 20 / hand.section.frame.scale))
    assert (x, y) in shown()
    assert len(shown()) < count
    hand.grab("rise")
    hand.move(200, -20)
    assert shown() == [hand.handle("rise")[1].at]
    hand.release()
    hand.point((4, 1.8))
    assert not shown()
    hand.key(K.Key_Tab)
    assert shown() == [hand.section.tool.active.handle.at]
    hand.key(K.Key_Escape)
    assert len(shown()) == count


def test_presenting_puts_the_panels_away_thickens_lines_and_steps_by_keys(hand):
    window = hand.window

    def width_of_line():
        image = hand.section.viewport().grab().toImage()
        x = round(
            hand.section.frame.pixel(tuple(hand.document.plate.figures.line_of_thrust[8])).x()
        )
        top = round(hand.section.frame.pixel((0, 3.9)).y())
        return sum(image.pixelColor(x, y).name() == LIGHT.thrust for y in range(top))

    hand.key(K.Key_F5)
    assert window.isFullScreen()
    assert hand.section.magnified > 1
    assert width_of_line() >= 2
    panels = window.side, window.menuBar(), window.add.palette, window.build.bar
    assert not any(panel.isVisible() for panel in panels)
    for key in (K.Key_Space, K.Key_Right, K.Key_PageDown, K.Key_Left, K.Key_C):
        hand.key(key)
    assert (hand.model.construction.step, hand.model.view.chain) == (2, True)
    hand.key(K.Key_Escape)
    assert not window.isFullScreen()
    assert all(panel.isVisible() for panel in panels)
    assert not window.joints.isVisible()
