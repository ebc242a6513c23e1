import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import statics
import thrustline.state.study_runner
from statics import Study
from statics.changes.records import WEATHER
from statics.model.study import STUDIES
from tests.models import model, roofed
from thrustline.base.examples import example
from thrustline.export.files import export


def studied(qtbot, hand, kind):
    hand.window.view.studies[kind].trigger()
    qtbot.waitUntil(lambda: hand.document.study_runner.film is not None, timeout=30_000)
    return hand.document.study_runner.film


def settle(qtbot, hand):
    qtbot.waitUntil(lambda: not hand.document.plate.waiting, timeout=30_000)


def test_a_roof_is_drawn_pitched_undone_and_saved(qtbot, opened, tmp_path):
    hand = opened(replace(roofed(), parts=roofed().parts[:2]))
    hand.window.add.palette.tools["Pitched roof"].trigger()
    hand.point((-1, 6))
    hand.press()
    hand.point((11, 6))
    hand.release()
    assert hand.window.verdict.words.stands is None
    settle(qtbot, hand)
    assert "Worst in" in hand.window.verdict.words.reason
    assert hand.window.verdict.words.stands
    assert not hand.document.plate.warnings()
    hand.window.board.fit()
    hand.drag("pitch", 0, -60)
    assert hand.model.parts[2].pitch < 50
    hand.document.save(tmp_path / "roof.toml")
    assert statics.load(tmp_path / "roof.toml") == hand.model
    hand.document.history.undo()
    assert hand.model.parts[2].pitch == 50


def test_the_wind_slider_eases_the_windward_flyer_and_loads_the_leeward(qtbot, opened):
    hand = opened(example("15-wind.toml"))
    settle(qtbot, hand)
    slider, verdict = hand.window.strip.picker.wind, hand.window.verdict.words.reason

    def thrusts():
        result = hand.document.plate.in_combination
        foot = next(x for x in result.reactions if x.part == "south buttress")
        names = "north lower flyer", "nave vault", "south lower flyer"
        return [*(result.parts[name].safest.thrust for name in names), -foot.force[0]]

    middle = QPoint(slider.width() // 2, slider.height() // 2)
    QTest.mousePress(slider, Qt.MouseButton.LeftButton, pos=middle)
    calm = thrusts()
    QTest.mouseMove(slider, middle + QPoint(slider.width() // 4, 0))
    QTest.mouseRelease(
        slider, Qt.MouseButton.LeftButton, pos=middle + QPoint(slider.width() // 4, 0)
    )
    assert 0.6 < hand.model.view.wind < 1
    assert [now > before for now, before in zip(thrusts(), calm, strict=True)] == [
        False,
        True,
        True,
        True,
    ]
    assert hand.window.verdict.words.reason == verdict
    assert hand.document.history.count() == 1


def test_wind_is_added_set_and_removed(hand):
    hand.window.add.loads["wind"].trigger()
    assert hand.document.selection == WEATHER
    hand.type_into("wind", "2")
    assert hand.model.weather.wind == 2
    hand.window.edit.delete.trigger()
    assert hand.model == model()


@pytest.mark.parametrize("kind", STUDIES)
def test_each_study_is_scrubbed_saved_exported_and_undone(qtbot, opened, tmp_path, kind):
    cart = statics.PointLoad(at=(2.5, 9.6), force=(0, -10), case="live")
    start = replace(example("14-tied-arch.toml"), loads=[cart], weather=statics.Weather())
    hand = opened(start)
    film = studied(qtbot, hand, kind)
    hand.window.strip.player.scrubber.setValue(3)
    assert hand.document.sheet.scene is film.scenes[3]
    hand.document.save(tmp_path / "study.toml")
    assert statics.load(tmp_path / "study.toml") == hand.model
    export(hand.document.sheet, tmp_path / "study.svg")
    assert STUDIES[kind] in (tmp_path / "study.svg").read_text()
    hand.document.history.setIndex(0)
    assert (hand.model, hand.document.sheet) == (start, hand.document.plate)


def test_other_units_reword_a_study_at_once(qtbot, hand):
    film = studied(qtbot, hand, "moving")
    assert " kN" in hand.window.verdict.words.reason
    hand.window.view.units["ft"].trigger()
    assert hand.document.study_runner.film is film
    assert hand.document.study_runner.progress is None
    assert " lb" in hand.window.verdict.words.reason
    assert hand.window.strip.player.caption.text().endswith(" ft")
    assert hand.forces.drawing.caption == "Collapse load, lb"


def test_playing_runs_to_the_end_as_one_step(qtbot, hand, monkeypatch):
    monkeypatch.setattr("thrustline.panels.player.MS_PER_SCENE", 1)
    monkeypatch.setattr("thrustline.panels.player.MS_AT_COLLAPSE", 1)
    film = studied(qtbot, hand, "tilt")
    hand.window.strip.player.play.click()
    qtbot.waitUntil(lambda: not hand.document.previewing)
    assert hand.document.sheet.scene is film.scenes[-1]
    assert len(hand.layers("hinge")[0].points) == 4
    assert hand.document.history.count() == 2


def test_the_load_and_the_abutment_are_dragged(qtbot, hand):
    film = studied(qtbot, hand, "moving")
    hand.drag("load", 60, 0)
    assert hand.document.sheet.scene.amount > film.scenes[film.home].amount + 0.5
    studied(qtbot, hand, "spread")
    hand.drag("support 0", 0, -30)
    assert (hand.model.study.direction, hand.model.study.support) == (270, (-0.45, 0))
    qtbot.waitUntil(lambda: "has gone down" in hand.window.verdict.words.reason, timeout=30_000)
    assert hand.model.parts == model().parts


def test_work_is_cancelled_and_an_old_result_is_never_shown(qtbot, hand, monkeypatch):
    gate, threads, real = threading.Event(), [], thrustline.state.study_runner.filmed

    def slowly(*asked):
        threads.append(threading.current_thread())
        yield 0.5
        gate.wait(10)
        yield from real(*asked)

    studied(qtbot, hand, "tilt")
    before, player = hand.window.verdict.words.reason, hand.window.strip.player
    monkeypatch.setattr(thrustline.state.study_runner, "filmed", slowly)
    hand.type_into("thickness", "1.4")
    assert hand.window.verdict.words.reason == "Working…"
    assert not hand.layers("thrust")
    qtbot.waitUntil(lambda: player.progress.value() == 50)
    player.play.click()
    gate.set()
    qtbot.wait(100)
    assert (hand.window.verdict.words.reason, player.play.text()) == ("Cancelled.", "Start again")
    player.play.click()
    qtbot.waitUntil(lambda: hand.document.study_runner.film is not None, timeout=30_000)
    assert hand.window.verdict.words.reason not in (before, "Working…")
    assert threading.main_thread() not in threads
    assert hand.model.study == Study(of="tilt")
