"""Building and checking whole sections, by mouse."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import statics
from statics import Model
from statics.changes import symmetry
from statics.changes.records import WHOLE, address_of
from tests.models import on_piers, pier
from thrustline.base.examples import example

CTRL = Qt.KeyboardModifier.ControlModifier


def select(hand, name):
    hand.document.select(address_of(hand.model, name))


def test_a_basilica_from_an_empty_sheet(opened, tmp_path):
    hand = opened(Model(parts=()))
    hand.window.design.mirror.trigger()
    # No point is exact: the grid and the magnets must close every gap.
    for step in [
        ("Plain pier or wall", (5.6, 0.2), (7.4, 30)),
        ("Plain pier or wall", (12.4, -0.2), (14, 26)),
        ("Stepped buttress", (19, 0.1), (23.6, 22)),
        ("Rib vault", (-5.4, 21.5), (5.3, 21.9)),
        ("Rib vault", (7.6, 7.5), (12.2, 7.5)),
        ("Rib vault", (13.8, 7.5), (18.8, 7.4)),
        ("Two tiers of flyers", (12.2, 18.6), (7.6, 22.4)),
        ("Two tiers of flyers", (18.8, 14), (14.2, 18)),
        ("Pinnacle", (12.3, 26.1), (14, 30)),
        ("Pinnacle", (19.1, 22.1), (21, 27)),
    ]:
        assert hand.draw(*step)
    built, result = hand.model, hand.document.plate.in_combination
    assert (result.stands, result.warnings, len(result.reactions)) == (True, (), 6)
    assert len(symmetry.twins(built.parts, 0.0)) == len(built.parts) == 23
    hand.window.file_actions.save_as(tmp_path / "built.toml")
    assert statics.load(tmp_path / "built.toml") == built
    for _ in range(11):
        hand.key(Qt.Key.Key_Z, CTRL)
    assert hand.model == Model(parts=())


def test_every_tool_draws_by_a_click_and_every_part_can_be_edited(opened):
    hand = opened(Model(parts=()))
    for tool in hand.window.add.palette.tools.values():
        tool.trigger()
        hand.click((0, 0))
        assert hand.section.tool.grips, tool.text()
        for grip in list(hand.section.tool.grips):
            before = hand.model
            hand.drag(grip.handle.key, 5, -5, grip.owner.table)
            if hand.model != before:
                hand.key(Qt.Key.Key_Z, CTRL)
        hand.key(Qt.Key.Key_Z, CTRL)
        assert hand.model == Model(parts=())


def test_a_block_stands_on_the_ground_line_or_on_ground_that_is_drawn(opened):
    hand = opened(Model(parts=()))
    assert hand.draw("Block", (0, 0.1), (4, 3))
    assert hand.window.verdict.words.stands
    assert hand.draw("Block", (10, 6), (14, 9))
    assert "Nothing holds up “block 2”" in hand.window.verdict.words.reason
    assert hand.draw("Fixed ground", (10.1, 6.1), (16, 6))
    assert hand.window.verdict.words.stands


def test_corners_are_added_by_double_click_and_deleted(opened):
    hand = opened(Model(parts=[pier("p", 0, 0, 2, 6)]))
    hand.point((2, 2))
    QTest.mouseDClick(hand.window.windowHandle(), Qt.MouseButton.LeftButton, pos=hand.at)
    assert hand.part.outline[2] == pytest.approx((2, 2), abs=0.05)
    hand.drag("corner 2", 40, 0)
    assert hand.part.outline[2][0] > 2.2
    hand.key(Qt.Key.Key_Delete)
    assert hand.part == pier("p", 0, 0, 2, 6)


def test_a_pier_dragged_by_its_body_takes_the_arch_with_it(opened):
    hand = opened(on_piers())
    hand.point((8.4, 1.9))
    hand.press()
    hand.point((9.4, 1.93))
    assert hand.part.span == pytest.approx(9, abs=0.06)
    assert (hand.part.step, len(hand.document.plate.in_combination.reactions)) == (0, 2)
    hand.release()


def test_duplicate_delete_and_select_the_whole(opened):
    hand = opened(on_piers())
    select(hand, "east")
    hand.key(Qt.Key.Key_D, CTRL)
    assert hand.model.parts[3].name == "east 2"
    assert min(x for x, _ in hand.model.parts[3].outline) > 10
    hand.key(Qt.Key.Key_Delete)
    assert hand.model == on_piers()
    select(hand, "east")
    hand.click((4, 2))
    assert (hand.document.selection, hand.forces.drawing.caption) == (
        WHOLE,
        "Forces, part by part; twins once",
    )


def test_slow_figures_are_stale_in_a_drag_and_follow_at_rest(opened, qtbot):
    hand = opened(example("13-basilica.toml"))
    hand.window.side.tabs.setCurrentWidget(hand.window.side.checks)
    select(hand, "south upper inner flyer")
    qtbot.waitUntil(
        lambda: hand.window.side.checks.isEnabled() and bool(hand.layers("region", hand.forces)),
        timeout=30_000,
    )
    before = hand.window.verdict.words.thrust
    hand.grab("head")
    hand.move(0, -12)
    assert (hand.window.verdict.words.stale, hand.window.side.checks.isEnabled()) == (True, False)
    assert hand.layers("stale region", hand.forces)
    qtbot.waitUntil(hand.window.side.checks.isEnabled, timeout=30_000)
    assert not hand.window.verdict.words.stale
    assert hand.window.verdict.words.thrust != before
    hand.release()


def test_mine_on_a_flyer_with_the_rest_solved_around_it(opened):
    hand = opened(example("10-flyer.toml"))
    select(hand, "flyer")
    plate = hand.document.plate
    hand.drag("pole", -6, 0)
    mine = hand.document.plate
    assert mine.state.thrust(mine.member) > plate.state.thrust(plate.member)
    foot = mine.assembly.member("buttress").joints[0]
    assert mine.state.point[foot, 0] > plate.state.point[foot, 0]


def test_a_click_on_the_verdict_or_a_check_goes_to_its_joint(opened, qtbot):
    hand = opened(example("13-basilica.toml"))
    window = hand.window
    QTest.mouseClick(window.verdict, Qt.MouseButton.LeftButton, pos=QPoint(300, 20))
    assert window.side.tabs.currentWidget() is window.side.joint
    part, _, place = window.side.joint.detail().title.partition(": ")
    assert f"{place} of “{part}”" in window.verdict.words.reason
    assert hand.layers("pinned")

    window.side.tabs.setCurrentWidget(window.side.checks)
    qtbot.waitUntil(window.side.checks.isEnabled, timeout=30_000)
    whole = window.side.checks.findItems("Whole section", Qt.MatchFlag.MatchExactly)[0]
    rows = map(whole.child, range(whole.childCount()))
    row = next(row for row in rows if "Peak stress" in row.text(0))
    window.side.checks.itemClicked.emit(row, 0)
    assert f"“{window.side.joint.detail().title.partition(':')[0]}”" in row.text(0)


def test_the_joint_panel_shows_the_opened_part(opened):
    post = Model(
        parts=[pier("p", 0, 0, 2, 5, courses=1)],
        loads=[statics.PointLoad(at=(1, 5), force=(20, 0))],
    )
    detail = opened(post).window.side.joint.detail()
    assert dict(detail.rows)["Open"] == "0.50 m, 25% of it"
    assert dict(detail.rows)["Peak stress"] == "0.267 MPa"
    assert {"opened", "kern of plan", "stress", "pressure"} <= {
        layer.role for layer in detail.drawing.layers
    }
