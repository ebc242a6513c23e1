"""A model that is too slow for a drag: the shapes follow the hand, and the figures come later."""

import threading
import time
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog

import statics
from statics import Block, Fill, Model
from statics.analysis import masonry_analysis
from statics.base.progress import report_progress
from statics.changes.records import Address
from statics.solvers import interior
from statics.views.diagrams.draft import Draft
from tests.models import arch, pier, rectangle
from tests.walls import running_bond
from thrustline.base.examples import example
from thrustline.export import files

WALL = running_bond(14, 12, without=(2.2, 0, 3.4, 1.2))


def wait_for(is_so):
    deadline = time.monotonic() + 60
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.01)  # unlike Qt's wait, it lets the other thread work
        QApplication.processEvents()


def solved(hand):
    wait_for(lambda: hand.document.plate.judgement(hand.document.details) is not None)
    wait_for(lambda: not isinstance(hand.document.plate, Draft))
    return hand.window.verdict.words


@pytest.fixture
def threads(monkeypatch):
    """The threads that have assembled or solved anything."""
    seen = set()

    def noted(work):
        return lambda *given: (seen.add(threading.current_thread()), work(*given))[1]

    monkeypatch.setattr(interior, "_run", noted(interior._run))
    monkeypatch.setattr(masonry_analysis, "assemble", noted(masonry_analysis.assemble))
    return seen


@pytest.fixture
def held_up(monkeypatch):
    """While it is set, each sparse solve waits, and goes on reporting."""
    is_held = threading.Event()
    run = interior._run

    def waiting(solver):
        while is_held.is_set():
            report_progress()
            time.sleep(0.005)
        return run(solver)

    monkeypatch.setattr(interior, "_run", waiting)
    is_held.set()
    yield is_held
    is_held.clear()


def test_a_stone_follows_the_hand_and_the_figures_are_marked_stale(opened, threads):
    hand = opened(WALL)
    assert solved(hand).stands
    hand.point((2.6, 2.3))
    hand.press()
    hand.point((2.6, 3.3))
    moved = [new for new, old in zip(hand.model.parts, WALL.parts, strict=True) if new != old]
    assert len(moved) == 1
    assert any((area.ring[:, 1] > 3).all() for area in hand.layers("stone"))
    words = hand.window.verdict.words
    assert (words.stands, words.line[:20]) == (None, "Out of date: Stands.")
    assert hand.layers("stale line")
    assert "out of date" in hand.forces.drawing.caption
    hand.release()
    assert "Nothing holds up" in solved(hand).reason
    hand.document.history.undo()
    assert solved(hand).stands
    assert threads
    assert threading.main_thread() not in threads


def test_selecting_a_stone_keeps_the_verdict(opened):
    hand = opened(WALL)
    before = solved(hand)
    hand.click((0.3, 0.5))
    assert hand.document.selection.table == "parts"
    assert hand.window.verdict.words.reason == before.reason


def test_piers_side_by_side_are_not_solved_in_a_drag(opened, threads):
    piers = [pier("a", 0, 0, 1, 9, courses=30), pier("b", 1, 0, 2, 9, courses=30)]
    hand = opened(Model(parts=piers, friction=0.6))
    solved(hand)
    hand.click((1.5, 4))
    hand.grab("corner 2")
    hand.move(15, 0)
    assert hand.model.parts[1] != piers[1]
    assert isinstance(hand.document.plate, Draft)
    hand.release()
    assert solved(hand).stands


def test_long_work_is_shown_and_can_be_cancelled_and_taken_up(opened, held_up):
    hand = opened(running_bond(9, 11))
    progress = hand.window.status.progress
    height = hand.section.height()
    wait_for(lambda: "safety factor" in progress.label.text())
    assert progress.isVisible()
    assert hand.section.height() == height
    progress.button.click()
    assert hand.window.verdict.words.headline == "No verdict."
    held_up.clear()
    progress.button.click()
    assert solved(hand).stands
    wait_for(progress.isHidden)


def test_an_export_can_be_cancelled_and_leaves_no_file(opened, held_up, tmp_path):
    hand = opened(running_bond(9, 12))

    def cancel():
        for dialog in hand.window.findChildren(QProgressDialog):
            dialog.cancel()

    timer = QTimer(hand.window, interval=20)
    timer.timeout.connect(cancel)
    timer.start()
    hand.window.export_actions.report(tmp_path / "wall.pdf")
    assert not (tmp_path / "wall.pdf").exists()
    assert "Cancelled" in hand.window.status.currentMessage()


def test_an_export_waits_for_the_figures(opened, tmp_path):
    hand = opened(running_bond(9, 13))
    files.export(hand.document.sheet, tmp_path / "wall.svg", hand.window.export_actions.layout)
    assert "Stands" in (tmp_path / "wall.svg").read_text()


def test_an_edit_that_turns_out_invalid_is_taken_back(opened):
    hand = opened(WALL)
    solved(hand)
    inside = Block(name="inside", outline=rectangle(0.3, 0.05, 0.5, 0.15), unit_weight=20)
    hand.document.apply(replace(WALL, parts=[*WALL.parts, inside]), "Add")
    wait_for(lambda: hand.model == WALL)
    assert "wholly inside" in hand.window.status.currentMessage()


def test_the_stones_of_a_wall_share_one_row(opened):
    hand = opened(example("33-wall-with-a-door.toml"))
    solved(hand)
    assert "wall, 149 stones" in [item.text(0) for item in hand.window.side.contents.items]


def test_a_ring_is_added_by_the_menu_and_fill_is_made_to_help(opened, tmp_path):
    made = Model(parts=[arch()], loads=[Fill(level=7, unit_weight=18)], friction=0.6)
    hand = opened(made)
    hand.window.edit.ring.trigger()
    assert len(hand.model.parts) == 2
    hand.document.select(Address("loads", 0))
    hand.type_into("passive", "0.33")
    hand.type_into("spread", "30")
    assert (hand.model.loads[0].passive, hand.model.loads[0].spread) == (0.33, 30)
    hand.document.save(tmp_path / "rings.toml")
    assert statics.load(tmp_path / "rings.toml") == hand.model
    for _ in range(3):
        hand.document.history.undo()
    assert hand.model == made
