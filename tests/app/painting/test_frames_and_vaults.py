"""Frames with their bar forces, and the vault view, can be read in a small window."""

from dataclasses import replace

import pytest
from PySide6.QtGui import QFontMetricsF

import statics
from statics.changes.records import address_of
from statics.model.load_cases import cases_of
from statics.views.diagrams.sheet_choice import sheet_of
from tests.app.painting.test_every_example import assert_board_readable, settled
from thrustline.base.examples import example
from thrustline.base.theme import serif
from thrustline.painting.annotations import EDGE

FRAMES = {
    "16-fink-truss.toml": "truss",
    "17-three-hinged-frame.toml": "truss",
    "18-two-ribs.toml": "tied rib",
    "19-schwedler-dome.toml": "dome",
    "20-spire.toml": "spire",
    "21-pyramid-roof.toml": "roof",
}


@pytest.mark.parametrize("name", FRAMES)
def test_bar_forces_all_find_room_and_are_saved_and_undone(qtbot, opened, tmp_path, name):
    hand = settled(qtbot, opened, example(name), 1280, 720)
    hand.document.select(address_of(hand.model, FRAMES[name]))
    hand.window.build.switches["bar_forces"].trigger()
    qtbot.waitUntil(lambda: bool(hand.layers("bar force")), timeout=30_000)
    assert_board_readable(hand)
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml").view.bar_forces
    hand.document.history.undo()
    assert not hand.layers("bar force")


@pytest.mark.parametrize("name", ["11-hall-church.toml", "13-basilica.toml"])
def test_the_vault_view_fills_both_panes(qtbot, opened, name):
    hand = settled(qtbot, opened, example(name), 1280, 720)
    hand.document.select(address_of(hand.model, "nave vault"))
    hand.window.view.vault.trigger()
    assert "network" in hand.section.drawing.caption
    assert_board_readable(hand)
    hand.window.view.slices.trigger()
    assert hand.section.drawing.caption.startswith("Slices")
    assert_board_readable(hand)


def test_a_long_name_gives_way_to_the_combination_in_a_narrow_pane(qapp):
    model = example("17-three-hinged-frame.toml")
    part = replace(model.parts[0], name="the principal truss over the third bay of the nave")
    metrics = QFontMetricsF(serif(13, italic=True))
    for combination in cases_of(model).combinations:
        view = replace(model.view, combination=combination.name)
        caption = sheet_of(replace(model, parts=[part], view=view), None).forces().caption
        assert caption.endswith(combination.name)
        assert metrics.horizontalAdvance(caption) <= 420 - 2 * EDGE
