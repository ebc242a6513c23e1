import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

import statics
from statics.base.record import declared
from statics.changes.records import WHOLE, Address, with_view
from statics.views.diagrams.plate import Plate
from tests.models import block, model, on_piers, pier
from thrustline.base.theme import DARK, LIGHT
from thrustline.state.messages import ErrorHook

CTRL = Qt.KeyboardModifier.ControlModifier
Button = QMessageBox.StandardButton


def message(hand):
    return " ".join(box.text() for box in hand.window.findChildren(QMessageBox) if box.isVisible())


@pytest.mark.parametrize(("key", "hinges"), [(Qt.Key.Key_2, 3), (Qt.Key.Key_3, 4)])
def test_the_extreme_lines_show_their_hinges(hand, key, hinges):
    hand.key(key)
    assert len(hand.layers("hinge")[0].points) == hinges
    assert "Hinges at" in hand.window.verdict.words.line


def test_pointing_at_a_joint_lights_its_ray(hand):
    hand.point((4, 4.25))
    (ray,) = hand.layers("lit", hand.forces)[0].lines
    assert ray == pytest.approx(hand.document.plate.figures.rays[10])
    assert hand.painted(ray.mean(axis=0), LIGHT.lit, hand.forces)
    for word in ("crown", "normal", "shear", "eccentricity", "friction needed"):
        assert word in hand.window.status.readout.text()


def test_pointing_at_a_ray_lights_its_joint(hand):
    ray = hand.document.plate.figures.rays[7]
    hand.point(0.4 * ray[0] + 0.6 * ray[1], hand.forces)
    assert hand.layers("lit")[0].lines[0] == pytest.approx(hand.document.plate.member.work.cuts[7])


def test_pointing_at_a_stone_lights_its_weight_and_back(hand):
    plate = hand.document.plate
    hand.point(plate.assembly.centroid[3])
    assert hand.layers("lit", hand.forces)[1].lines[0] == pytest.approx(
        plate.figures.load_line[3:5]
    )
    assert "Stone 4 of 20" in hand.window.status.readout.text()
    hand.point(plate.figures.load_line[15:17].mean(axis=0), hand.forces)
    assert hand.layers("centroid")[0].points[0] == pytest.approx(plate.assembly.centroid[15])


def test_the_band_is_marked_stale_until_it_has_caught_up(hand, qtbot):
    for key in ("band", "middle_third"):
        hand.window.build.switches[key].trigger()
    qtbot.waitUntil(lambda: bool(hand.layers("band")))
    assert hand.layers("kern")
    hand.grab("rise")
    hand.move(0, -40)
    assert (len(hand.layers("stale band")), hand.layers("band")) == (1, [])
    qtbot.waitUntil(lambda: bool(hand.layers("band")))
    hand.release()


def test_the_inspector_has_every_declared_field_and_sets_exact_values(hand):
    assert list(hand.window.side.inspector.editors) == list(declared(statics.Arch))
    hand.type_into("thickness", "0,3125")
    assert hand.part.thickness == 0.3125
    assert hand.window.verdict.words.headline == "Does not stand."
    hand.key(Qt.Key.Key_Z, CTRL)
    assert hand.model == model()


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("-1", "greater than 0"),
        ("abc", "not a number"),
        ("nan", "not a number"),
        ("1,250", "either"),
    ],
)
def test_the_inspector_refuses_a_bad_value_in_words(hand, text, word):
    hand.type_into("span", text)
    assert word in hand.window.side.inspector.complaint.text()
    assert hand.window.side.inspector.editors["span"].entries[0].text() == "8"
    assert not hand.document.modified


def test_every_shape_can_be_chosen(hand):
    combo = hand.window.side.inspector.editors["shape"].combo
    for index in [*range(combo.count()), 0]:
        combo.setCurrentIndex(index)
        combo.activated.emit(index)
        assert hand.part.shape == combo.itemText(index)
        assert hand.window.side.inspector.editors["rise"].isHidden() == (hand.part.shape == "flat")


def test_friction_is_set_and_cleared_on_the_whole_model(hand):
    hand.window.side.contents.setCurrentRow(0)
    assert hand.document.selection == WHOLE
    hand.type_into("friction", "0.2")
    assert "slides" in hand.window.verdict.words.reason
    hand.type_into("friction", "")
    assert hand.model.friction is None


def test_everything_added_is_saved_opened_again_and_deleted(hand, tmp_path):
    for action in hand.window.add.loads.values():
        action.trigger()
    hand.drag("pole", -5, 0)
    hand.type_into("name", "nave & <b>choir")
    made, path = hand.model, tmp_path / "made.toml"
    assert (len(made.loads), made.loads[2].on) == (3, "nave & <b>choir")
    assert hand.window.file_actions.save_as(path)
    assert not hand.window.isWindowModified()

    hand.key(Qt.Key.Key_N, CTRL)
    assert hand.model != made
    hand.window.file.recent.aboutToShow.emit()
    hand.window.file.recent.actions()[0].trigger()
    assert hand.model == made
    hand.document.select(Address("loads", 2))
    hand.section.setFocus()
    hand.key(Qt.Key.Key_Delete)
    assert hand.model.loads == made.loads[:2]


@pytest.mark.parametrize(
    ("answer", "closes", "saved"),
    [(Button.Cancel, False, False), (Button.Discard, True, False), (Button.Save, True, True)],
)
def test_closing_asks_about_unsaved_changes(hand, monkeypatch, tmp_path, answer, closes, saved):
    path = tmp_path / "asked.toml"
    monkeypatch.setattr(QMessageBox, "exec", lambda _: answer)
    monkeypatch.setattr(QFileDialog, "exec", lambda _: True)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(path)])
    hand.drag("rise", 0, -30)
    assert (hand.window.close(), path.exists()) == (closes, saved)


def test_a_bad_file_leaves_the_document_as_it_was(hand, tmp_path):
    hand.drag("rise", 0, -30)
    before, path = hand.model, tmp_path / "bad.toml"
    path.write_text("format = 1\ntitel = 'x'\n")
    hand.window.file_actions.open(path)
    assert 'nearest is "title"' in message(hand)
    assert (hand.model, hand.document.modified) == (before, True)


def test_a_failed_save_says_why_and_the_work_stays_unsaved(hand, tmp_path):
    hand.drag("rise", 0, -30)
    assert not hand.window.file_actions.save_as(tmp_path / "nowhere" / "a.toml")
    assert "folder does not exist" in message(hand)
    assert (hand.document.path, hand.document.modified) == (None, True)


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_a_message_and_keeps_the_work(hand, monkeypatch, qtbot, tmp_path):
    hand.drag("rise", 0, -30)
    kept = hand.model
    monkeypatch.setattr(sys, "excepthook", ErrorHook(hand.window, hand.document))
    hand.grab("span")
    with monkeypatch.context() as patch:
        patch.setattr(Plate, "forces", lambda *_: 1 / 0)
        hand.move(-30, 0)
        qtbot.waitUntil(lambda: "ZeroDivisionError" in message(hand))
    hand.release()
    assert hand.window.file_actions.save_as(tmp_path / "kept.toml")
    assert statics.load(tmp_path / "kept.toml") == kept


def test_a_click_selects_a_part_and_warnings_show(opened):
    whole = on_piers()
    hand = opened(
        replace(whole, parts=[*whole.parts, block("cap", -2, 5, -1, 6), pier("post", 3, 1, 4, 2)])
    )
    assert "“post” touches nothing" in hand.window.notices.warnings.text()
    hand.click((9.9, 3))
    assert hand.forces.drawing.caption == "Forces: east"
    hand.drag("corner 1", 30, 0)
    assert hand.model.parts[2].outline[1][0] > 10
    hand.click((-1.5, 5.8))
    assert hand.document.plate.focus == "cap"


def test_the_dark_theme_repaints_the_plate(hand):
    hand.window.set_theme(DARK)
    assert hand.painted((2, 1), DARK.paper)
    hand.window.set_theme(LIGHT)


def test_the_slow_figures_come_back_when_the_same_model_is_opened_again(hand, qtbot):
    document = hand.window.document
    qtbot.waitUntil(lambda: bool(document.details.checks))
    before = document.details.checks()
    document.open(document.model, None)
    qtbot.waitUntil(lambda: bool(document.details.checks))
    assert document.details.checks() == before


def test_a_short_form_with_a_table_keeps_to_the_top_of_the_inspector(opened, qtbot):
    support = statics.Support(line=((20, 0), (24, 0)))
    window = opened(replace(model(), supports=[support])).window
    window.document.select(Address("supports", 0))
    editor = window.side.inspector.editors["line"]
    qtbot.waitUntil(editor.isVisible)
    qtbot.wait(20)
    assert editor.y() < 4 * editor.fontMetrics().height()


def test_other_units_reword_the_checks_at_once(hand, qtbot):
    document, checks = hand.window.document, hand.window.side.checks
    hand.window.side.tabs.setCurrentWidget(checks)
    qtbot.waitUntil(lambda: bool(document.details.checks))

    def texts():
        rows = checks.findItems("Weight", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
        return [row.text(0) for row in rows]

    assert texts()[0].endswith(" kN")
    document.apply(with_view(document.model, "units", "ft"), "Units")
    assert (checks.isEnabled(), texts()[0].endswith(" lb")) == (True, True)
