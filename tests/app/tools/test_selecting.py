"""Several parts at once, the clipboard, and getting about, by the mouse and keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import statics
from statics.changes.records import Address
from tests.app.keeping import check_undone_and_reopened
from tests.models import on_piers, pier
from thrustline.base.examples import example

K = Qt.Key
SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier
PUSH = statics.PointLoad(at=(4, 5), force=(10, -20), name="push")
ROW = statics.Model(
    parts=[pier("a", 0, 0, 2, 6), pier("b", 4, 0, 6, 6), pier("c", 8, 0, 10, 8)], loads=[PUSH]
)


def lefts(model):
    return [min(x for x, _ in part.outline) for part in model.parts]


def names(hand):
    return [hand.model.parts[x.number].name for x in hand.document.selected if x.table == "parts"]


def test_shift_click_adds_and_takes_away(opened):
    hand = opened(ROW)
    hand.click((1, 2.2))
    hand.click((9, 2.2), SHIFT)
    hand.click((5, 2.2), SHIFT)
    assert names(hand) == ["a", "c", "b"]
    assert len(hand.layers("grouped")) == 3
    hand.click((9, 2.2), SHIFT)
    assert names(hand) == ["a", "b"]
    hand.click((1, 2.2))
    assert names(hand) == ["a"]


def test_a_box_selects_and_does_not_pan(opened):
    hand = opened(ROW)
    centre = hand.section.frame.centre
    hand.sweep((-0.4, 7), (8.5, -0.4))
    assert names(hand) == ["a", "b"]
    hand.sweep((9, 8.5), (5, 3))
    assert names(hand) == ["b", "c"]
    assert (hand.section.frame.centre, hand.model) == (centre, ROW)


def test_a_group_moves_with_its_loads_and_keeps_its_selection(opened, tmp_path):
    hand = opened(ROW)
    hand.sweep((7, 7), (1, 3))
    hand.sweep((1, 2.2), (2, 2.2))
    assert lefts(hand.model) == pytest.approx([1, 5, 8], abs=0.06)
    assert hand.model.loads[0].at == (lefts(hand.model)[1], 5)
    assert names(hand) == ["a", "b"]
    check_undone_and_reopened(hand, ROW, tmp_path)


def test_select_all_moves_a_mirrored_basilica_whole(opened):
    hand = opened(basilica := example("13-basilica.toml"))
    hand.section.setFocus()
    hand.key(K.Key_A, CONTROL)
    hand.key(K.Key_Right)
    shift = hand.model.view.mirror - basilica.view.mirror
    assert shift > 0
    found, before = statics.analyse(hand.model), statics.analyse(basilica)
    assert found.safety_factor == pytest.approx(before.safety_factor, rel=1e-4)
    assert found.weight == pytest.approx(before.weight)


def test_common_values_are_shown_and_set_together(opened, tmp_path):
    hand = opened(ROW)
    hand.section.setFocus()
    hand.key(K.Key_A, CONTROL)
    editors = hand.window.side.inspector.editors
    assert "name" not in editors
    assert editors["width"].entries[0].text() == "2"
    assert (
        editors["height"].entries[0].text(),
        editors["height"].entries[0].placeholderText(),
    ) == ("", "differs")
    hand.type_into("height", "7")
    assert [max(y for _, y in part.outline) for part in hand.model.parts] == [7, 7, 7]
    check_undone_and_reopened(hand, ROW, tmp_path)


def test_a_group_is_deleted_with_its_loads(opened, tmp_path):
    hand = opened(ROW)
    hand.click((1, 2.2))
    hand.click((5, 2.2), SHIFT)
    hand.key(K.Key_Delete)
    assert (hand.model.parts, hand.model.loads) == (ROW.parts[2:], ())
    check_undone_and_reopened(hand, ROW, tmp_path)


def test_flip_turns_a_group_and_its_loads(opened, tmp_path):
    hand = opened(ROW)
    hand.click((5, 2.2))
    hand.click((9, 2.2), SHIFT)
    hand.key(K.Key_F, CONTROL | SHIFT)
    assert lefts(hand.model) == [0, 8, 4]
    assert hand.model.loads == (replace(PUSH, at=(10, 5), force=(-10, -20)),)
    check_undone_and_reopened(hand, ROW, tmp_path)


@pytest.mark.parametrize("how", ["switch", "copy"])
def test_mirror_takes_loads_too(opened, tmp_path, how):
    hand = opened(half := replace(ROW, parts=ROW.parts[1:]))
    hand.click((5, 2.2))
    if how == "switch":
        hand.window.design.mirror.trigger()
    else:
        hand.key(K.Key_M, CONTROL | SHIFT)
    assert [(x.at, x.force) for x in hand.model.loads] == [
        ((4, 5), (10, -20)),
        ((-4, 5), (-10, -20)),
    ]
    check_undone_and_reopened(hand, half, tmp_path)


def test_with_the_mirror_on_a_load_s_twin_follows_it_and_goes_with_it(opened):
    hand = opened(replace(ROW, parts=ROW.parts[1:]))
    hand.window.design.mirror.trigger()
    hand.document.select(Address("loads", 0))
    hand.type_into("force", "25")
    assert [load.force for load in hand.model.loads] == [(25, -20), (-25, -20)]
    hand.window.edit.delete.trigger()
    assert hand.model.loads == ()


def test_a_copied_part_is_the_file_s_own_text_and_is_pasted_clear_with_its_load(opened, tmp_path):
    hand = opened(ROW)
    hand.click((5, 2.2))
    hand.key(K.Key_C, CONTROL)
    (tmp_path / "copied.toml").write_text(QApplication.clipboard().text())
    assert statics.load(tmp_path / "copied.toml") == replace(ROW, parts=ROW.parts[1:2])
    hand.key(K.Key_V, CONTROL)
    assert names(hand) == ["b 2"]
    assert lefts(hand.model)[3] > 10
    assert hand.model.loads[1] == replace(PUSH, at=(lefts(hand.model)[3], 5), name="push 2")
    check_undone_and_reopened(hand, ROW, tmp_path)


def test_what_is_cut_in_one_window_lands_in_its_place_in_another(opened):
    stone = statics.Material(name="ours", unit_weight=19)
    arch = statics.Arch(name="a", span=6, rise=3, thickness=0.8, voussoirs=9, material="ours")
    first = statics.Model(
        parts=[arch], loads=[statics.Fill(level=4, unit_weight=16)], materials=[stone]
    )
    hand = opened(first)
    hand.section.setFocus()
    hand.key(K.Key_X, CONTROL)
    assert hand.model.parts == hand.model.loads == ()
    other = opened(
        statics.Model(parts=[pier("a", 20, 0, 22, 3)], materials=[replace(stone, unit_weight=25)])
    )
    other.key(K.Key_V, CONTROL)
    assert other.model.parts[1] == replace(arch, name="a 2", material="ours 2")
    assert other.model.loads[0].on == "a 2"
    assert statics.analyse(other.model).parts["a 2"].weight == statics.analyse(first).weight


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Dear client, it stands.", "this text is no part"),
        ('[[part]]\nkind = "peir"', 'nearest is "pier"'),
        ("[[part]\nkind = 3", "line 1"),
        ("format = 1", "no part, load"),
    ],
)
def test_text_that_is_no_part_gets_a_clear_message(opened, text, words):
    hand = opened(ROW)
    QApplication.clipboard().setText(text)
    hand.key(K.Key_V, CONTROL)
    assert words in hand.message.lower()
    assert hand.model == ROW


def test_control_d_duplicates(opened):
    hand = opened(ROW)
    hand.click((9, 2.2))
    hand.key(K.Key_D, CONTROL)
    assert names(hand) == ["c 2"]


def menu_at(hand, point):
    pixel = hand.section.frame.pixel(point).toPoint()
    hand.click(point, button=Qt.MouseButton.RightButton)
    if QApplication.activePopupWidget() is None:  # Some platforms make no such event of a click.
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, pixel, pixel)
        QApplication.sendEvent(hand.section.viewport(), event)
    return QApplication.activePopupWidget()


def choose(menu, text):
    action = next(x for x in menu.actions() if x.text().replace("&", "") == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
    QApplication.processEvents()


def test_the_right_button_copies_what_it_is_on_and_pastes_where_it_is(opened):
    hand = opened(ROW)
    choose(menu_at(hand, (1, 2.2)), "Copy")
    choose(menu_at(hand, (4.02, 6.03)), "Paste Here")
    assert min(hand.model.parts[3].outline) == (4, 6)


@pytest.mark.parametrize("by", ["middle", "space"])
def test_the_middle_button_and_space_pan_even_on_a_part(opened, by):
    hand = opened(ROW)
    hand.section.setFocus()
    x, _ = hand.section.frame.centre
    if by == "space":
        QTest.keyPress(hand.window.windowHandle(), K.Key_Space)
    hand.point((1, 2.2))
    button = Qt.MouseButton.MiddleButton if by == "middle" else Qt.MouseButton.LeftButton
    hand.press(button)
    for _ in range(3):
        QTest.qWait(15)  # pyqtgraph takes no more than a hundred moves a second.
        hand.move(20, 0)
    hand.release(button)
    assert (x - hand.section.frame.centre[0]) * hand.section.frame.scale == pytest.approx(60, abs=2)
    assert hand.model == ROW


def test_two_fingers_pan_and_a_pinch_zooms_about_them(opened):
    view = opened(ROW).section
    before, at = view.frame, QPointF(120, 200)
    buttons, plain = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    swipe = QWheelEvent(
        at, at, QPoint(0, 30), QPoint(0, 60), buttons, plain, Qt.ScrollPhase.ScrollUpdate, False
    )
    QApplication.sendEvent(view.viewport(), swipe)
    assert view.frame.scale == pytest.approx(before.scale)
    assert (view.frame.pixel((0, 0)) - before.pixel((0, 0))).toTuple() == pytest.approx((0, 30))
    under = view.frame.point(at)
    device = QPointingDevice.primaryPointingDevice()
    pinch = QNativeGestureEvent(
        Qt.NativeGestureType.ZoomNativeGesture, device, 2, at, at, at, 0.25, QPointF()
    )
    QApplication.sendEvent(view.viewport(), pinch)
    assert view.frame.scale == pytest.approx(1.25 * before.scale)
    assert view.frame.point(at) == pytest.approx(under)


def test_a_small_pinnacle_can_be_moved_by_its_middle(opened):
    small = pier("small", 0.3, 30, 1.3, 31.8, courses=2)
    hand = opened(statics.Model(parts=[pier("tall", 0, 0, 4, 30), small]))
    hand.document.select(Address("parts", 1))
    assert hand.section.frame.scale < 20
    hand.sweep((0.8, 30.7), (2.8, 30.7))
    assert lefts(hand.model)[1] == pytest.approx(2.3, abs=0.21)
    assert statics.analyse(hand.model).parts["small"].weight == pytest.approx(
        1.8 * small.unit_weight
    )


def test_a_mirror_copy_onto_a_taken_place_is_refused_with_the_name_of_what_is_there(opened):
    hand = opened(start := on_piers())
    hand.click((9, 2.2))
    hand.key(K.Key_M, CONTROL | SHIFT)
    assert "“west” already stands where the mirror image would go" in hand.message
    assert hand.model == start


def test_the_status_bar_tells_of_a_paste(opened):
    hand = opened(on_piers())
    hand.click((9, 2.2))
    hand.key(K.Key_C, CONTROL)
    hand.key(K.Key_V, CONTROL)
    assert hand.window.status.currentMessage() == "1 thing pasted."
