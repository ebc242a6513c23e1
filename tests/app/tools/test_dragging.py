"""Every check of a drawing here is made while the button is still down."""

import math

import numpy as np
import pytest
from PySide6.QtCore import Qt

from statics import DistributedLoad, Fill, PointLoad, analyse
from statics.parts.roles import stonework
from tests.models import model
from thrustline.base.theme import LIGHT

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
POINT = PointLoad(at=(2.0, math.sqrt(4.9**2 - 4)), force=(0, -10))
SPREAD = DistributedLoad(between=(1, 3), intensity=(0, -4))
FILL = Fill(level=5.4, unit_weight=18)


def line(hand):
    return hand.layers("thrust")[0].points


def pole(hand):
    return hand.layers("pole", hand.forces)[0].points[0]


def test_both_diagrams_follow_the_crown_before_the_release(hand):
    old_line, old_pole, old_words = line(hand), pole(hand), hand.window.verdict.words
    frames = hand.section.frame, hand.forces.frame
    assert hand.painted(old_line[8], LIGHT.thrust)
    hand.grab("rise")
    hand.point((4, 2.5))

    assert hand.part.rise == pytest.approx(2.5)
    expected = [joint.point for joint in analyse(model(rise=2.5)).parts["arch"].joints]
    assert line(hand) == pytest.approx(np.array(expected))
    assert hand.painted(expected[8], LIGHT.thrust)
    assert not hand.painted(old_line[8], LIGHT.thrust)
    assert pole(hand)[0] < old_pole[0]
    assert hand.painted(pole(hand), LIGHT.thrust, hand.forces)
    assert hand.window.verdict.words != old_words
    assert hand.layers("value")[0].text == "Rise: 2.50 m"
    assert hand.window.side.inspector.editors["rise"].entries[0].text() == "2.5"
    assert (hand.section.frame, hand.forces.frame) == frames
    hand.release()


@pytest.mark.parametrize(
    ("load", "key", "way", "changed"),
    [
        (None, "span", (-30, 0), {"span", "origin"}),
        (None, "left", (20, 30), {"span", "origin", "step"}),
        (None, "right", (20, 30), {"span", "step"}),
        (None, "thickness", (15, 20), {"thickness"}),
        (None, "flare", (25, 0), {"springing_thickness"}),
        (POINT, "place", (40, 10), {"at"}),
        (POINT, "size", (0, 25), {"force"}),
        (POINT, "direction", (-25, 0), {"force"}),
        (SPREAD, "from", (-25, 0), {"between"}),
        (SPREAD, "to", (25, 0), {"between"}),
        (SPREAD, "place", (25, 0), {"between"}),
        (SPREAD, "size", (0, 20), {"intensity"}),
        (SPREAD, "direction", (20, 0), {"intensity"}),
        (FILL, "level", (0, -30), {"level"}),
        (FILL, "left", (0, -40), {"level", "slope"}),
        (FILL, "right", (0, -40), {"level", "slope"}),
    ],
)
def test_each_handle_moves_its_fields_and_is_one_step_to_undo(opened, load, key, way, changed):
    first = model(*filter(None, [load]))
    hand, table = opened(first), "loads" if load else "parts"
    before = line(hand)
    hand.grab(key, table)
    for _ in range(5):
        hand.move(way[0] // 5, way[1] // 5)
    old, new = (vars(getattr(each, table)[0]) for each in (first, hand.model))
    assert {field for field in old if old[field] != new[field]} == changed
    assert not np.allclose(line(hand), before)
    assert hand.layers("value")
    hand.release()

    last = hand.model
    hand.key(Qt.Key.Key_Z, CTRL)
    assert (hand.model, hand.document.modified) == (first, False)
    hand.key(Qt.Key.Key_Z, CTRL | SHIFT)
    assert hand.model == last


def test_turning_a_load_keeps_its_size(opened):
    hand = opened(model(POINT))
    hand.drag("direction", -30, 0, "loads")
    x, y = hand.model.loads[0].force
    assert math.hypot(x, y) == pytest.approx(10)
    assert round(math.degrees(math.atan2(x, -y)), 6) % 5 == 0 < x


def test_a_load_rides_on_the_arch(opened):
    hand = opened(model(POINT))
    hand.drag("rise", 0, -60)
    assert hand.model.loads[0].at == pytest.approx(
        (2, stonework(hand.part).back.height(2)), abs=1e-5
    )


def test_handles_snap_unless_shift_is_held(hand):
    hand.grab("rise")
    hand.point((4, 3.39))
    assert hand.part.rise == 3.4
    hand.point((4, 3.323), modifier=SHIFT)
    assert hand.part.rise == pytest.approx(3.323, abs=0.02)
    assert hand.part.rise not in (3.3, 3.35)
    hand.release()


def test_escape_cancels_a_drag(hand):
    before = line(hand)
    hand.grab("rise")
    hand.move(0, -50)
    hand.key(Qt.Key.Key_Escape)
    hand.move(0, -10)
    assert line(hand) == pytest.approx(before)
    hand.release()
    assert (hand.model, hand.document.history.count()) == (model(), 0)


def test_undo_in_the_middle_of_a_drag_ends_it(hand):
    hand.drag("rise", 0, -30)
    hand.grab("span")
    hand.move(-30, 0)
    hand.key(Qt.Key.Key_Z, CTRL)
    hand.move(-10, 0)
    hand.release()
    assert hand.model == model()


def test_a_handle_stops_at_the_last_valid_shape(hand):
    hand.grab("rise")
    hand.point((4, -1.5))
    assert 0 < hand.part.rise <= 0.1
    hand.point((4, 3))
    assert hand.part.rise == 3
    hand.release()


def test_a_click_on_a_handle_changes_nothing(opened):
    hand = opened(model(rise=3.987))
    hand.click((4, 3.987))
    assert not hand.document.modified


def test_arrow_keys_nudge_the_handle_last_touched(hand):
    hand.click((4, 4))
    for key in (Qt.Key.Key_Up, Qt.Key.Key_Up, Qt.Key.Key_Up, Qt.Key.Key_Down):
        hand.key(key)
    assert hand.part.rise == 4.1
    hand.key(Qt.Key.Key_Up, SHIFT)
    assert 4.1 < hand.part.rise < 4.11


def test_tab_and_the_arrows_work_every_handle(opened):
    hand = opened(model(POINT, SPREAD, FILL))
    hand.key(Qt.Key.Key_4)
    for _ in range(len(hand.section.tool.grips) + 1):
        before = hand.model
        hand.key(Qt.Key.Key_Tab)
        if hand.forces.hasFocus():
            hand.key(Qt.Key.Key_Tab)
        hand.key(Qt.Key.Key_Right)
        assert hand.model != before
    assert hand.forces.hasFocus()


def test_a_handle_answers_to_hover(hand):
    hand.point((4, 4))
    assert hand.layers("hot")
    assert hand.section.viewport().cursor().shape() == Qt.CursorShape.OpenHandCursor
    hand.point((2, 1))
    assert not hand.layers("hot")


def test_grabbing_the_line_switches_to_mine_and_the_pole_follows(hand):
    before = pole(hand)
    hand.point(line(hand)[10])
    hand.press()
    hand.point((4, 4.45))
    assert hand.window.view.lines["mine"].isChecked()
    assert line(hand)[10] == pytest.approx((4, 4.45))
    assert pole(hand)[0] < before[0]
    hand.release()
    hand.key(Qt.Key.Key_Z, CTRL)
    assert hand.model == model()


def test_dragging_the_pole_out_of_its_region_takes_the_line_out_of_the_stone(hand):
    y = pole(hand)[1]
    hand.grab("pole")
    hand.point((-55, y), hand.forces)
    assert hand.model.view.line == "mine"
    assert pole(hand) == pytest.approx((-55, y), abs=1)
    assert hand.window.verdict.words.line_holds
    assert not hand.layers("astray")

    hand.point((-80, y), hand.forces)
    assert pole(hand)[0] < hand.layers("region", hand.forces)[0].ring[:, 0].min()
    assert hand.painted(hand.layers("fault")[0].points[0], LIGHT.fault)
    assert hand.window.verdict.words.stands
    assert "leaves the stone" in hand.window.verdict.words.line

    hand.point((30, y), hand.forces)
    assert pole(hand)[0] < 0
    hand.release()


@pytest.mark.parametrize("key", ["rise", "thickness", "pole"])
@pytest.mark.parametrize("cancelled", [False, True])
def test_the_section_shows_no_other_handle_until_the_drag_ends(hand, key, cancelled):
    def keys():
        return {grip.handle.key for grip in hand.section.tool.grips}

    before = keys()
    hand.grab(key)
    hand.move(4, -6)
    assert keys() == before & {key}
    if cancelled:
        hand.key(Qt.Key.Key_Escape)
    hand.release()
    assert keys() >= before


def test_the_verdict_that_is_repainted_piecemeal_is_as_if_painted_whole(hand):
    bar = hand.window.verdict

    def on_screen():
        corner = bar.mapTo(hand.window, bar.rect().topLeft())
        whole = bar.screen().grabWindow(hand.window.winId())
        return whole.copy(bar.rect().translated(corner)).toImage()

    hand.grab("rise")
    seen = []
    for _ in range(8):
        hand.move(0, -14)
        seen.append(on_screen())
        bar.repaint()
        assert seen[-1] == on_screen()
    assert seen[0] != seen[-1]


def test_a_drag_is_worded_at_a_pace_but_a_fall_at_once(opened, monkeypatch):
    monkeypatch.setattr("thrustline.state.document.READING_PACE", 3_600_000)
    hand = opened()
    bar = hand.window.verdict
    hand.grab("thickness")
    hand.move(0, -6)
    first = bar.words
    hand.move(0, -3)
    assert bar.words.reason == first.reason != hand.document.sheet.words.reason
    for _ in range(60):
        hand.move(0, -1)
        assert bar.words.stands == hand.document.sheet.words.stands
    assert bar.words.stands is False
    hand.release()
    assert bar.words.reason == hand.document.sheet.words.reason
