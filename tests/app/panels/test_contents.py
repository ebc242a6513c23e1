"""The tree of parts, and the warnings over the section."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import statics
from statics.changes.records import Address
from tests.app.keeping import check_undone_and_reopened
from tests.models import pier
from thrustline.base.examples import example

BASILICA = example("13-basilica.toml")


def top_rows(hand):
    return {x.text(0): x for x in hand.window.side.contents.items if x.parent() is None}


def click(tree, item, modifier=Qt.KeyboardModifier.NoModifier):
    at = tree.visualItemRect(item).center()
    QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, modifier, at)


def test_a_whole_basilica_shows_with_twins_as_one_row_and_each_part_s_state(opened, qtbot):
    hand = opened(BASILICA)
    tree = hand.window.side.contents
    rows = top_rows(hand)
    assert len(rows) == 1 + (len(BASILICA.parts) + 1) // 2
    assert tree.verticalScrollBar().maximum() == 0
    qtbot.waitUntil(lambda: rows["clerestory  × 2"].text(1) != "", timeout=30_000)
    assert rows["clerestory  × 2"].text(1) == f"{statics.analyse(BASILICA).safety_factor:.2f} ✓"


def test_no_part_has_a_tick_while_the_model_falls(opened, qtbot):
    push = statics.PointLoad(at=(5, 6), force=(90, 0))
    hand = opened(
        statics.Model(parts=[pier("calm", 0, 0, 2, 5), pier("pushed", 5, 0, 6, 6)], loads=[push])
    )
    rows = top_rows(hand)
    qtbot.waitUntil(lambda: rows["pushed"].text(1) == "✗")
    assert rows["calm"].text(1) == ""


def test_twins_are_renamed_in_place_and_keep_what_tells_them_apart(opened, tmp_path):
    hand = opened(BASILICA)
    click(hand.window.side.contents, top_rows(hand)["buttress  × 2"])
    hand.key(Qt.Key.Key_F2)
    hand.write("<b>pile")
    hand.key(Qt.Key.Key_Return)
    QApplication.processEvents()
    assert {"north <b>pile", "south <b>pile"} <= {part.name for part in hand.model.parts}
    assert "<b>pile  × 2" in top_rows(hand)
    check_undone_and_reopened(hand, BASILICA, tmp_path)


def test_a_renamed_part_keeps_its_goals_in_a_lesson(opened):
    lesson = statics.Lesson(text="x", goals={"Keep it": "stands; p.weight = 5"})
    hand = opened(statics.Model(parts=[pier("p", 0, 0, 2, 5)], lesson=lesson))
    hand.type_into("name", "q")
    assert hand.model.lesson.goals["Keep it"] == "stands; q.weight = 5"


def test_rows_are_gathered_with_control(opened):
    hand = opened(example("10-flyer.toml"))
    tree, rows = hand.window.side.contents, top_rows(hand)
    click(tree, rows["flyer"])
    click(tree, rows["buttress"], Qt.KeyboardModifier.ControlModifier)
    assert hand.document.group == (Address("parts", 0), Address("parts", 2))


def test_and_so_many_more_opens(opened, qtbot):
    model = statics.Model(parts=[pier("p", 0, 0, 9, 5)])
    astray = [statics.PointLoad(at=(x, 8), force=(0, -1), name=f"load {x}") for x in range(1, 7)]
    notices = opened(replace(model, loads=astray)).window.notices
    qtbot.waitUntil(lambda: notices.banner.more.text() == "And 4 more…")
    QTest.mouseClick(notices.banner.more, Qt.MouseButton.LeftButton)
    assert all(f"load {x}" in notices.banner.text.text() for x in range(1, 7))


def warned(opened, qtbot):
    astray = statics.PointLoad(at=(1, 14), force=(0, -1))
    hand = opened(statics.Model(parts=[pier("p", 0, 0, 3, 9)], loads=[astray]))
    qtbot.waitUntil(lambda: hand.document.details.judgement is not None)
    assert hand.window.notices.banner.text.isVisible()
    return hand, hand.window.notices.banner


def test_the_warnings_are_closed_until_there_is_a_new_one(opened, qtbot):
    hand, banner = warned(opened, qtbot)
    QTest.mouseClick(banner.cross, Qt.MouseButton.LeftButton)
    hand.type_into("width", "3.5")
    assert not banner.text.isVisible()
    assert banner.folded.text() == "⚠  1 warning"
    another = statics.PointLoad(at=(2, 12), force=(0, -1))
    hand.document.apply(replace(hand.model, loads=[*hand.model.loads, another]), "Load")
    assert banner.text.isVisible()


def test_the_warnings_fold_rather_than_cover_the_drawing(opened, qtbot):
    hand, banner = warned(opened, qtbot)
    hand.sweep((5, 2), (5, 7), button=Qt.MouseButton.MiddleButton)
    assert not banner.text.isVisible()
    hand.key(Qt.Key.Key_F)
    assert banner.text.isVisible()
    hand.sweep((5, 2), (5, 7), button=Qt.MouseButton.MiddleButton)
    QTest.mouseClick(banner.folded, Qt.MouseButton.LeftButton)
    assert banner.text.isVisible()


def test_the_list_gives_its_room_back_for_a_smaller_model(opened):
    hand = opened(BASILICA)
    grown = hand.window.side.sizes()[0]
    hand.document.open(example("01-round-arch.toml"), None)
    assert hand.window.side.sizes()[0] < 200 < grown
