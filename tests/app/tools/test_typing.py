"""Typed lengths, notes, dimensions and freehand profiles, by the mouse and keys."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

import statics
from statics.changes.records import WHOLE, Address
from tests.app.keeping import check_undone_and_reopened
from tests.models import pier
from tests.statics.parts.test_freehand import WEATHERED, shaky
from thrustline.base.examples import example

K = Qt.Key
EMPTY = statics.Model(parts=())
ARCH = statics.Arch(
    name="a", origin=(0, 4), span=8, rise=4, thickness=0.8, voussoirs=12, unit_weight=20
)
GATE = statics.Model(parts=[ARCH, pier("left", -2.5, 0, 0, 4), pier("right", 8, 0, 10.5, 4)])


def size(part):
    return np.ptp(part.outline, axis=0).tolist()


@pytest.mark.parametrize(
    ("typed", "meant"), [("1.2x9", [1.2, 9]), ("120 cm\t3", [1.2, 3]), ("2", [2, 6])]
)
def test_digits_typed_while_drawing_a_pier_give_its_size(opened, tmp_path, typed, meant):
    hand = opened(EMPTY)
    hand.window.add.palette.tools["Plain pier or wall"].trigger()
    hand.point((0, 0))
    hand.press()
    hand.point((-4, 6))
    for letter in typed:
        hand.key(K.Key_Tab if letter == "\t" else letter)
    hand.key(K.Key_Return)
    hand.release()
    assert size(hand.part) == pytest.approx(meant, abs=0.01 if len(typed) > 1 else 0.11)
    assert max(x for x, _ in hand.part.outline) == pytest.approx(0, abs=0.11)
    check_undone_and_reopened(hand, EMPTY, tmp_path)


def test_a_size_typed_first_is_placed_by_a_click(opened):
    hand = opened(EMPTY)
    hand.window.add.palette.tools["Stepped buttress"].trigger()
    hand.point((0, 0))
    hand.write("3x14")
    hand.click((0, 0))
    assert size(hand.part) == pytest.approx([3, 14])


def test_a_length_typed_in_a_drag_is_the_handle_s_own_or_the_way_moved(opened, tmp_path):
    hand = opened(GATE)
    hand.document.select(Address("parts", 0))
    hand.grab("rise")
    hand.move(0, -10)
    hand.write("3.255")
    hand.key(K.Key_Backspace)
    hand.release()
    assert hand.part.rise == 3.25
    hand.point((9, 1.2))
    hand.press()
    hand.move(30, 4)
    hand.write("0.75")
    hand.key(K.Key_Return)
    hand.release()
    assert min(hand.model.parts[2].outline) == (8.75, 0)
    check_undone_and_reopened(hand, GATE, tmp_path, steps=2)


def test_a_bad_length_says_why_and_enter_waits_for_a_better(opened):
    hand = opened(GATE)
    hand.document.select(Address("parts", 0))
    hand.grab("rise")
    hand.write("3 kN")
    hand.key(K.Key_Return)
    assert "no unit for this" in hand.window.status.readout.text()
    hand.key(K.Key_Escape)
    hand.release()
    assert hand.model == GATE


@pytest.mark.parametrize(("number", "text", "key"), [(0, "8.00 m", "span"), (2, "2.50 m", "width")])
def test_a_double_click_on_a_dimension_types_it(opened, tmp_path, number, text, key):
    hand = opened(GATE)
    hand.document.select(Address("parts", number))
    hand.double_click_label("dimension", text)
    hand.write("9")
    hand.key(K.Key_Return)
    part = hand.model.parts[number]
    assert (part.span if key == "span" else size(part)[0]) == 9
    check_undone_and_reopened(hand, GATE, tmp_path)


def test_a_point_load_lands_where_it_is_clicked_whatever_is_selected(opened, tmp_path):
    hand = opened(GATE)
    hand.document.select(Address("parts", 1))
    hand.window.add.loads["point"].trigger()
    assert hand.model == GATE
    hand.click((6, 8.7))
    x, y = hand.model.loads[0].at
    assert x == pytest.approx(6, abs=0.03)
    assert np.hypot(x - 4, y - 4) == pytest.approx(4.8, abs=0.01)
    check_undone_and_reopened(hand, GATE, tmp_path)


def test_a_note_is_typed_in_place_follows_its_part_and_stays_text(opened, tmp_path):
    hand = opened(GATE)
    hand.key(K.Key_T)
    hand.click((9.2, 2.2))
    hand.write("<i>1 & 2")
    hand.key(K.Key_Return)
    (note,) = hand.model.notes
    assert [label.text for label in hand.layers("note")] == ["<i>1 & 2"]
    check_undone_and_reopened(hand, GATE, tmp_path)
    hand.document.select(Address("parts", 0))
    hand.type_into("span", "10")
    assert hand.model.notes[0].at == pytest.approx((note.at[0] + 2, note.at[1]))
    hand.double_click_label("note", "<i>1 & 2")
    hand.write("new")
    hand.key(K.Key_Return)
    assert hand.model.notes[0].text == "new"


def test_a_note_that_is_never_typed_is_not_kept(opened):
    hand = opened(GATE)
    hand.key(K.Key_T)
    hand.click((9.2, 2.2))
    hand.key(K.Key_Escape)
    assert hand.model == GATE


def test_a_dimension_follows_its_parts_and_typing_it_moves_one(opened, tmp_path):
    hand = opened(GATE)
    hand.key(K.Key_D)
    for point in ((0, 0), (8, 0), (4, 1.5)):
        hand.click(point)
    assert hand.model.dimensions[0].between == ((0, 0), (8, 0))
    check_undone_and_reopened(hand, GATE, tmp_path)
    hand.document.select(WHOLE)
    hand.double_click_label("measure", "8.00 m")
    hand.write("7")
    hand.key(K.Key_Return)
    assert hand.part.span == 7
    assert [x.text for x in hand.layers("measure") if hasattr(x, "text")] == ["7.00 m"]


def test_a_freehand_stroke_draws_a_buttress_and_another_over_it_redraws_it(opened, tmp_path):
    hand = opened(EMPTY)
    for width in (1.0, 1.3):
        hand.window.add.palette.tools["Freehand buttress"].trigger()
        hand.sweep(*map(tuple, shaky(WEATHERED, 2)[::4] * (width, 1)))
        assert len(hand.model.parts) == 1
        assert len(hand.part.outline) == 6
        assert size(hand.part) == pytest.approx([2.8 * width, 12], abs=0.3)
    check_undone_and_reopened(hand, EMPTY, tmp_path, steps=2)


def test_the_least_profile_follows_a_drag_of_the_selected_buttress(opened):
    flyer = example("10-flyer.toml")
    hand = opened(replace(flyer, parts=flyer.parts[:3]))
    assert not hand.layers("least kern")
    hand.document.select(Address("parts", 2))
    (before,) = hand.layers("least kern")
    top = max(
        hand.section.tool.grips, key=lambda x: (x.handle.key.startswith("edge"), x.handle.at[1])
    )
    hand.grab(top.handle.key)
    hand.move(0, 70)
    (kern,), (edge,) = hand.layers("least kern"), hand.layers("least edge")
    hand.release()
    assert edge.points[-1, 0] < kern.points[-1, 0] < before.points[-1, 0]


def test_with_the_mirror_on_a_typed_dimension_ends_at_what_was_typed(opened, tmp_path):
    across = statics.Dimension(between=((0, 0), (8, 0)), offset=1.5)
    start = replace(GATE, dimensions=[across], view=statics.View(mirror=4.0))
    hand = opened(start)
    hand.double_click_label("measure", "8.00 m")
    hand.write("7")
    hand.key(K.Key_Return)
    assert hand.model.dimensions[0].between == ((0.5, 0), (7.5, 0))
    assert hand.part.span == 7
    check_undone_and_reopened(hand, start, tmp_path)


def test_a_dimension_still_follows_its_part_after_a_cut_and_a_paste(opened):
    across = statics.Dimension(between=((0, 0), (3.2, 0)), offset=-2)
    hand = opened(replace(example("09-stepped-buttress.toml"), dimensions=[across]))
    hand.click((1, 5.2))
    for key in (K.Key_X, K.Key_V):
        hand.key(key, Qt.KeyboardModifier.ControlModifier)
    assert hand.model.parts[-1].name == "buttress"
    hand.type_into("width", "3.6")
    assert hand.model.dimensions[0].between == ((0, 0), (3.6, 0))


def test_a_truss_takes_its_wall_along_when_its_span_is_typed_or_dragged(opened, tmp_path):
    start = example("16-fink-truss.toml")
    hand = opened(start)
    hand.type_into("span", "12")
    assert min(hand.model.parts[2].outline) == (11.4, 0)
    hand.drag("node B", -40, 0)
    x, _ = hand.part.nodes["B"]
    assert x < 11.9
    assert min(hand.model.parts[2].outline) == pytest.approx((x - 0.6, 0))
    assert hand.model.parts[1] == start.parts[1]
    check_undone_and_reopened(hand, start, tmp_path, steps=2)


def test_a_freehand_stroke_that_crosses_itself_is_refused(opened):
    hand = opened(EMPTY)
    hand.window.add.palette.tools["Freehand buttress"].trigger()
    hand.sweep(*map(tuple, shaky([(0, 0), (5, 16), (0, 16), (5, 0)], 1)[::4]))
    assert hand.model == EMPTY
    assert "crosses itself" in hand.window.status.readout.text()
