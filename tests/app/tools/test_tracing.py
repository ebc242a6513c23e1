import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QColor, QDropEvent, QImage, QPainter, QPolygonF
from PySide6.QtWidgets import QApplication

import statics
import thrustline.actions.import_actions
import thrustline.tools.clicker
from statics import Model, ModelError, analyse
from statics.changes.records import UNDERLAY
from statics.editing import underlays
from statics.model.underlay import SQUARE, placement, projected, projection
from statics.parts.roles import stonework
from tests import drawings
from tests.drawings import ARCH, HALF, RADIUS, RISE
from tests.models import model

WIDTH, HEIGHT, TURN = 1500, 900, math.radians(7)


def in_picture(point):
    """As a share of the picture, y up."""
    x, y = np.array(point) - (4, 1.6)
    turned = np.array(
        [x * math.cos(TURN) - y * math.sin(TURN), x * math.sin(TURN) + y * math.cos(TURN)]
    )
    return 0.5 + turned * 140 / (WIDTH, HEIGHT)


@pytest.fixture
def picture(tmp_path):
    image = QImage(WIDTH, HEIGHT, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        painter.setBrush(QColor("black"))
        shares = map(in_picture, stonework(ARCH.parts[0]).outline)
        painter.drawPolygon(QPolygonF([QPointF(x * WIDTH, (1 - y) * HEIGHT) for x, y in shares]))
    image.save(str(tmp_path / "plate.png"))
    return tmp_path / "plate.png"


@pytest.fixture
def answers(monkeypatch):
    given = []
    for module in (thrustline.tools.clicker, thrustline.actions.import_actions):
        monkeypatch.setattr(
            module, "ask_lengths", lambda _, __, asked, *___: [given.pop(0) for _ in asked]
        )
    return given


def use(hand, label, *runs):
    hand.window.add.tracers[label].trigger()
    for run in runs:
        for point in run:
            hand.click(point)
        if hand.window.board.clicker.tracer and not hand.window.board.clicker.tracer.stages[0].most:
            hand.key(Qt.Key.Key_Return)


def shown(hand, *points):
    return [tuple(projected(placement(hand.model.underlay), in_picture(point))) for point in points]


def ring(outer, count=9, angles=(-HALF, HALF)):
    return [
        drawings.on_ring(a, outer) + np.array([4, RISE - RADIUS])
        for a in np.linspace(*angles, count)
    ]


@pytest.mark.parametrize("tool", ["Arch by Smooth Curves", "Arch by Fitted Arcs"])
def test_a_rotated_picture_is_traced_by_mouse_to_within_2_percent(hand, picture, answers, tool):
    hand.window.import_actions.bring(picture)
    assert hand.model.parts == ()
    answers.append(8.0)
    for point in shown(hand, (0, 0), (8, 0)):
        hand.click(point)
    use(hand, "Level", shown(hand, (0, 0), (8, 0)))
    (left, right), (on, off) = shown(hand, (0, 0), (8, 0)), shown(hand, (4, 3.3), (4, 2))
    assert (right[0] - left[0], left[1], right[1]) == pytest.approx((8, 0, 0), abs=0.02)
    image = hand.section.viewport().grab().toImage()
    dark, light = (
        image.pixelColor(hand.section.frame.pixel(x).toPoint()).lightness() for x in (on, off)
    )
    assert dark < 130 < 240 < light
    use(hand, tool, shown(hand, *ring(0)), shown(hand, *ring(1))[::-1])
    assert analyse(hand.model).safety_factor == pytest.approx(analyse(ARCH).safety_factor, rel=0.02)
    assert (
        sum(
            grip.handle.key.startswith(("intrados", "extrados")) for grip in hand.section.tool.grips
        )
        == 18
    )
    assert any("misfit" in label.text for label in hand.layers("name")) == ("Arcs" in tool)
    before = hand.model
    hand.drag("extrados 4", 0, 6)
    assert analyse(hand.model).weight > analyse(before).weight


def test_a_moved_model_finds_its_picture_and_a_lost_one_is_offered(
    hand, picture, tmp_path, monkeypatch
):
    hand.document.apply(underlays.with_picture(hand.model, picture, 5 / 3), "Underlay")
    (tmp_path / "models").mkdir()
    hand.document.save(tmp_path / "models" / "a.toml")
    assert 'file = "../plate.png"' in (tmp_path / "models" / "a.toml").read_text()
    assert statics.load(tmp_path / "models" / "a.toml") == hand.model
    elsewhere = picture.rename(tmp_path / "moved.png")
    hand.document.open(Model(parts=()), None)
    hand.window.file_actions.open(tmp_path / "models" / "a.toml")
    assert hand.window.verdict.words.stands
    assert hand.window.notices.find_underlay.isVisible()
    corners = hand.model.underlay.corners
    monkeypatch.setattr(hand.window.file_actions, "ask", lambda *_: elsewhere)
    hand.window.notices.find_underlay.click()
    assert not hand.window.notices.find_underlay.isVisible()
    assert hand.model.underlay.corners == corners


def test_a_locked_underlay_stays_put(hand, picture):
    hand.document.apply(underlays.with_picture(hand.model, picture, 5 / 3), "Underlay", UNDERLAY)
    hand.drag("place", 30, 0, "underlay")
    assert hand.document.history.count() == 2
    hand.window.side.inspector.editors["locked"].box.click()
    assert not [grip for grip in hand.section.tool.grips if grip.owner == UNDERLAY]
    with pytest.raises(ModelError, match="locked"):
        underlays.levelled(hand.model, np.array([(0, 0), (5, 1.0)]))


def test_an_oblique_photograph_is_straightened(picture):
    made = underlays.with_picture(Model(parts=()), picture, 1.5)
    camera = projection(
        SQUARE * (6, 4), np.array([(0.2, 0.2), (0.8, 0.3), (0.75, 0.7), (0.25, 0.8)])
    )
    clicks = projected(placement(made.underlay), projected(camera, SQUARE * (6, 4)))
    straight = underlays.straightened(made, clicks[[2, 0, 3, 1]], 6, 4).underlay
    points = projected(placement(straight), projected(camera, np.array([(0, 0), (1, 3), (5, 2.0)])))
    assert (points - points[0]).ravel() == pytest.approx([0, 0, 1, 3, 5, 2], abs=1e-5)


def test_a_pasted_picture_is_saved_beside_the_model(hand, picture, tmp_path):
    QApplication.clipboard().setImage(QImage(str(picture)))
    hand.window.edit.paste.trigger()
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml").underlay.file.startswith(str(tmp_path / "pasted-"))
    assert not hand.document.modified


def test_pasted_points_are_snapped_to(hand, answers):
    answers.append(0.01)
    QApplication.clipboard().setText("x\ty\r\n0\t0\r\n203,3\t0\r\n151,7\t612,9\r\n0\t612,9\r\n")
    hand.window.edit.paste.trigger()
    use(hand, "Pier by Outline", [(x + 0.02, y + 0.02) for x, y in hand.model.survey.points])
    assert set(hand.part.outline) == {(0, 0), (2.033, 0), (1.517, 6.129), (0, 6.129)}


def test_a_dropped_drawing_is_made_an_arch_by_one_click(hand, tmp_path):
    file = drawings.saved(tmp_path / "a.dxf", drawings.loose_arcs_in_inches, 1)
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(str(file))])
    hand.window.dropEvent(
        QDropEvent(QPointF(), copy, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    use(hand, "Region to Arch", [(0, 2)])
    assert "No closed region" in hand.window.status.readout.text()
    hand.click((0, RADIUS + 0.3))
    assert analyse(hand.model).safety_factor == pytest.approx(analyse(ARCH).safety_factor, rel=0.01)
    hand.document.select(UNDERLAY)
    hand.window.side.inspector.editors["hidden"].list.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert hand.model.underlay.hidden == ("0",)
    assert hand.window.board.clicker.tracer is None


def test_measuring_marking_cracks_and_drawing_joints(opened, tmp_path):
    hand = opened(
        replace(
            model(),
            parts=[
                *model().parts,
                statics.Pier(
                    name="p",
                    outline=[(10, 0), (12, 0), (12, 4), (10, 4)],
                    courses=2,
                    unit_weight=20,
                ),
            ],
        )
    )
    use(hand, "Measure", [(-0.9, 0), (8.9, 0)])
    assert hand.layers("value")[0].text.startswith("9.80 m")
    assert not hand.document.modified
    use(hand, "Observed Crack", [(4, 4.1)])
    assert hand.model.cracks[0].at == (4, 4)
    assert hand.window.verdict.words.line.startswith("The crack fits")
    use(hand, "Real Joint", [(10, 1.3), (12, 1.3)])
    assert hand.model.parts[1].beds == pytest.approx((1.3,), abs=0.02)
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml") == hand.model
    hand.document.history.setIndex(0)
    assert not hand.model.cracks


def test_switching_units_converts_and_fields_take_any(hand):
    before = hand.model.parts
    hand.window.view.units["ft"].trigger()
    assert hand.model.parts == before
    assert hand.window.side.inspector.editors["span"].entries[0].text() == "26.2467"
    assert hand.window.verdict.words.thrust.endswith(" lb")
    for text, span in (("30", 9.144), ("750 cm", 7.5), ("25' 6\"", 7.7724)):
        hand.type_into("span", text)
        assert hand.part.span == span
    hand.document.history.setIndex(0)
    assert hand.window.verdict.words.thrust.endswith(" kN")
