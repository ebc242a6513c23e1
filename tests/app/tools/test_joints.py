"""Joints, ground and whole sections in the window."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import statics
from statics import Model, analyse
from statics.changes.records import address_of, with_record
from statics.parts.roles import editing_of
from tests import church, rough
from tests.manual.pictures import PICTURES
from tests.models import on_piers, pier


def hovering():
    ring, *piers = on_piers().parts
    return Model(parts=[editing_of(ring).moved((0, 0.4)), *piers])


def roles(hand):
    return {layer.role for layer in hand.section.drawing.layers}


@pytest.mark.parametrize(("button", "clicks"), [(1, 1), (2, 2)])
def test_what_is_adrift_is_mended_by_its_buttons(opened, button, clicks):
    hand = opened(hovering())
    repairs = hand.window.notices.repairs
    assert "adrift" in roles(hand)
    assert repairs.rows[0][0].text() == "Adrift: the left springing of “arch”"
    for _ in range(clicks):
        repairs.rows[0][button].click()
    assert hand.window.verdict.words.stands
    assert repairs.isHidden()
    hand.document.history.setIndex(0)
    assert hand.model == hovering()


def test_joints_are_shown_removed_and_saved(opened, tmp_path):
    hand = opened(on_piers())
    hand.key(Qt.Key.Key_J)
    assert {"found joint", "assumed ground"} <= roles(hand)
    hand.window.notices.repairs.change.click()
    hand.click((-0.4, 5))
    assert "removed joint" in roles(hand)
    assert hand.window.verdict.words.stands is False
    hand.click((10, 3))
    assert "found ground" in roles(hand)
    hand.document.save(tmp_path / "a.toml")
    again = statics.load(tmp_path / "a.toml")
    assert (len(again.no_joints), len(again.supports), again.view.joints) == (1, 1, True)


def test_an_opening_is_drawn_dragged_and_deleted(opened):
    hand = opened(Model(parts=[pier("wall", 0, 0, 3, 6)]))
    hand.window.add.tracers["Opening"].trigger()
    hand.click((1, 2))
    hand.click((2, 4))
    hand.key(Qt.Key.Key_Return)
    assert analyse(hand.model).weight == pytest.approx(20 * 16, rel=0.005)
    before = np.array(hand.part.openings)
    hand.point(before[0].mean(axis=0))
    hand.press()
    hand.move(0, 40)
    hand.release()
    assert (np.array(hand.part.openings) - before)[0, :, 1].min() > 0.2
    hand.window.edit.delete.trigger()
    assert hand.part.openings == ()


def test_a_doubt_turns_the_verdict_amber(opened):
    hand = opened(Model(parts=[pier("a", 0, 0, 1, 4), pier("b", 1.05, 0, 2, 3)]))
    assert hand.window.verdict.words.doubtful
    assert "50 mm apart" in hand.window.notices.banner.text.text()


def test_a_rough_survey_becomes_a_section_by_one_command_and_can_be_dragged(hand, tmp_path):
    clean = church.church()
    lines = church.as_loose_lines(clean, np.random.default_rng(0), 0.002)
    hand.window.import_actions.bring(church.saved(tmp_path / "church.dxf", lines))
    hand.window.add.recognise.trigger()
    box = QApplication.activeModalWidget()
    assert "6 × pier, 3 × arch, 2 × flyer" in box.text()
    box.close()
    PICTURES.take("joints", hand.window)
    result = analyse(hand.model)
    assert result.safety_factor == pytest.approx(analyse(clean).safety_factor, rel=0.03)
    address = address_of(hand.model, "pier 2")
    moved = with_record(
        hand.model, address, editing_of(hand.model.parts[address.number]).moved((-0.3, 0))
    )
    assert (len(analyse(moved).reactions), analyse(moved).doubts) == (4, ())
    assert analyse(moved).stands
    hand.document.history.undo()
    assert hand.model.parts == ()


def test_the_same_command_sorts_out_blocks(opened):
    ring = rough.arch_of_blocks(np.random.default_rng(3))
    ring = replace(ring, parts=[replace(part, depth=0.5) for part in ring.parts])
    hand = opened(ring)
    hand.window.add.recognise.trigger()
    QApplication.activeModalWidget().close()
    assert [part.kind for part in hand.model.parts] == ["traced"]
    assert analyse(hand.model).weight == pytest.approx(analyse(ring).weight, rel=1e-3)
    assert analyse(hand.model).safety_factor == pytest.approx(analyse(ring).safety_factor, rel=1e-3)
