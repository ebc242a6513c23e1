"""Doubts in the window: the amber verdict, the list, and accepting one."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import statics
from statics import PointLoad
from statics.changes.records import Address
from tests.models import roofed
from tests.statics.model.test_load_states import post, push
from tests.statics.results.test_doubts import DOUBTFUL
from thrustline.base.examples import example


def settled(window, qtbot):
    qtbot.waitUntil(lambda: not window.verdict.words.provisional, timeout=30_000)
    return window.verdict.words


def test_the_tick_is_hollow_until_no_doubt_is_found(opened, qtbot):
    hand = opened()
    assert not settled(hand.window, qtbot).doubtful
    hand.grab("rise")
    hand.move(0, -10)
    words = hand.window.verdict.words
    assert (words.stands, words.provisional) == (True, True)
    hand.release()
    assert settled(hand.window, qtbot).headline == "Stands."


def test_a_doubt_is_reached_accepted_undone_and_saved(opened, qtbot, tmp_path):
    hand = opened(DOUBTFUL["wedge"])
    window, panel = hand.window, hand.window.side.doubts
    assert settled(window, qtbot).doubtful
    assert window.side.tabs.tabText(window.side.tabs.indexOf(panel)) == "Doubts (1)"
    QTest.mouseClick(window.verdict, Qt.MouseButton.LeftButton, pos=QPoint(300, 20))
    assert window.side.tabs.currentWidget() is panel
    assert hand.document.selection == Address("parts", 1)
    assert hand.layers("sought")[0].points[0] == pytest.approx((1.35, 0))
    assert "longer or heavier" in panel.remedy.text()

    QTest.keyClicks(panel.reason, "Bonded ashlar")
    QTest.mouseClick(panel.button, Qt.MouseButton.LeftButton)
    assert settled(window, qtbot).reason.endswith("One doubt is accepted.")
    assert (window.verdict.words.doubtful, panel.button.text()) == (False, "Open It Again")
    hand.document.save(tmp_path / "accepted.toml")
    (accepted,) = statics.analyse(statics.load(tmp_path / "accepted.toml")).accepted
    assert accepted.reason == "Bonded ashlar"
    hand.document.history.undo()
    assert settled(window, qtbot).doubtful


def test_a_verdict_stays_amber_through_a_drag(opened, qtbot):
    hand = opened(DOUBTFUL["few stones"])
    assert settled(hand.window, qtbot).doubtful
    hand.grab("corner 1")
    hand.move(8, 0)
    assert hand.window.verdict.words.doubtful
    hand.release()


def test_a_selected_live_load_is_drawn_acting_though_it_helps(opened):
    hand = opened(post(PointLoad(at=(0.5, 6), force=(0, -50), case="live"), push(5)))
    assert hand.document.plate.combination.name == "dead load alone"
    hand.document.select(Address("loads", 0))
    assert hand.document.plate.combination.name == "all loads"
    assert "“dead load alone”" in hand.window.verdict.words.reason


def test_the_winds_breadth_is_shown_and_typed(opened, qtbot):
    windy = replace(roofed(), view=statics.View(combination="wind from the left"))
    hand = opened(windy)
    qtbot.waitUntil(lambda: hand.document.plate.judgement(hand.document.details) is not None)
    assert "wind on a face\n6 m broad" in [
        getattr(layer, "text", None) for layer in hand.layers("wind")
    ]
    hand.document.select(Address("parts", 0))
    hand.type_into("wind_breadth", "3,5")
    qtbot.waitUntil(lambda: hand.document.plate.judgement(hand.document.details) is not None)
    assert "wind on a face\n3.5 m broad" in [
        getattr(layer, "text", None) for layer in hand.layers("wind")
    ]
    assert opened().window.side.inspector.editors["wind_breadth"].isHidden()


def test_a_long_number_is_read_short_and_kept_whole(opened):
    hand = opened(example("01-round-arch.toml"))
    hand.document.apply(roofed(pitch=24.443955), "Roof", Address("parts", 2))
    assert hand.window.side.inspector.editors["pitch"].entries[0].text() == "24.44"
    hand.type_into("span", "11.5")
    assert hand.model.parts[2].pitch == 24.443955
