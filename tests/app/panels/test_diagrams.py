"""The force diagrams in the window, by the mouse and keys."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import statics
from statics.changes.records import WHOLE, Address
from statics.results.assessing import assess
from tests.models import model
from thrustline.base.examples import example
from thrustline.export.files import export
from thrustline.export.report import write_report

K = Qt.Key
SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier
FLYER = example("10-flyer.toml")


def places(view):
    """The middle of each label on the screen, in order, with its role."""
    view.viewport().repaint()
    placed = view.lettering.placed
    return [x.role for x in placed], np.array([np.add(x.box[:2], x.box[2:]) / 2 for x in placed])


@pytest.mark.parametrize(
    ("switch", "key", "modifier", "role"),
    [
        ("parallelograms", K.Key_G, None, "parallelogram"),
        ("ribbon", K.Key_W, None, "ribbon"),
        ("numbers", K.Key_N, None, "ray number"),
        ("names", K.Key_N, SHIFT, "part name"),
    ],
)
def test_a_switch_is_drawn_undone_saved_and_opened(opened, tmp_path, switch, key, modifier, role):
    hand = opened(FLYER)
    assert not hand.layers(role)
    hand.key(key, *filter(None, [modifier]))
    assert hand.layers(role)
    hand.document.save(tmp_path / "a.toml")
    hand.key(K.Key_Z, CONTROL)
    assert not hand.layers(role)
    again = opened(statics.load(tmp_path / "a.toml"))
    assert again.layers(role)
    assert again.window.build.switches[switch].isChecked()


def test_one_polygon_takes_the_place_of_the_parts(opened):
    hand = opened(FLYER)
    titles = [layer.text for layer in hand.layers("title", hand.forces)]
    assert titles == ["wall", "flyer", "pinnacle", "buttress"]
    hand.window.build.switches["one_polygon"].trigger()
    assert not hand.layers("title", hand.forces)
    assert hand.forces.frame.holds(hand.forces.drawing.box)


def test_pointing_at_a_ray_of_a_part_s_polygon_finds_its_joint_and_a_click_selects_it(opened):
    hand = opened(FLYER)
    plate = hand.document.plate
    joint = plate.assembly.member("flyer").joints[9]
    found = plate.force_diagram(hand.forces.room).map()
    (ray,) = found.rays[found.joints == joint]
    hand.point(tuple(ray[0] + 0.8 * (ray[1] - ray[0])), hand.forces)
    assert hand.layers("lit")[-2].lines[0] == pytest.approx(plate.assembly.ends[joint])
    assert hand.layers("way")
    hand.press()
    hand.release()
    assert hand.forces.drawing.caption == "Forces on flyer"


def test_a_click_on_a_load_s_arrow_selects_it(opened):
    hand = opened(FLYER)
    tip, tail = (np.array(hand.handle(key, "loads")[1].at) for key in ("place", "direction"))
    hand.click(tuple((tip + tail) / 2))
    assert hand.document.selection == Address("loads", 0)


def test_in_a_drag_labels_neither_jump_nor_vanish_and_the_polygons_keep_their_scales(opened):
    hand = opened(replace(FLYER, view=statics.View(names=True, parallelograms=True)))
    hand.grab("size", "loads")
    hand.move(1, -3)
    scales = hand.forces.drawing.scales
    before = [places(view) for view in hand.window.board.views]
    jumps = 0
    for _ in range(6):
        hand.move(0, -1)
        now = [places(view) for view in hand.window.board.views]
        for (roles, at), (roles_before, at_before) in zip(now, before, strict=True):
            assert roles == roles_before
            jumps += int((np.abs(at - at_before).max(axis=1) > 8).sum())
        before = now
    assert hand.model != FLYER
    assert hand.forces.drawing.scales == scales
    assert jumps <= 1  # A label steps aside, once, if another runs into it.
    hand.release()


def test_hovering_moves_no_label(opened):
    hand = opened(example("11-hall-church.toml"))
    roles, before = places(hand.section)
    hand.point((5.1, 14.5))
    assert hand.layers("way")
    assert places(hand.section)[1][: len(roles)] == pytest.approx(before)


def test_the_panes_keep_their_size_and_the_section_its_zoom_when_parts_are_added(opened):
    hand = opened(model())
    hand.section.zoom(0.5)
    before = hand.window.board.sizes(), hand.section.frame.scale
    hand.draw("Plain pier or wall", (-2, -3), (0, 0))
    hand.draw("King post", (0, 6), (8, 6))
    hand.document.select(WHOLE)
    assert len(hand.model.parts) == 3
    assert (hand.window.board.sizes(), hand.section.frame.scale) == before


def test_the_polygons_are_laid_out_again_for_a_wider_pane(opened):
    hand = opened(FLYER)
    hand.window.board.setSizes([300, 740])
    QApplication.processEvents()
    left, _, right, _ = hand.forces.drawing.box
    assert right - left == pytest.approx(hand.forces.width(), abs=25)
    assert hand.forces.frame.scale == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("ending", [".svg", ".dxf"])
def test_an_export_names_its_parts_unless_the_model_says_not_to(opened, tmp_path, ending):
    named = replace(model(), parts=[replace(model().parts[0], name="a<b>&c")])
    hand = opened(named)
    file = tmp_path / f"a{ending}"
    spelt = "a&lt;b&gt;&amp;c" if ending == ".svg" else "a<b>&c"
    export(hand.document.sheet, file)
    annotated = file.read_text().count(spelt)
    hand.window.build.switches["names_in_exports"].trigger()
    export(hand.document.sheet, file)
    assert annotated == file.read_text().count(spelt) + 1


def test_the_report_has_the_polygon_of_each_part(qapp, tmp_path):
    import pypdfium2

    write_report(assess(example("13-basilica.toml")), tmp_path / "a.pdf")
    with pypdfium2.PdfDocument(tmp_path / "a.pdf") as pages:
        text = " ".join(page.get_textpage().get_text_range() for page in pages)
    assert "Forces, part by part" in text
    assert "aisle pinnacle" in text


def test_a_part_drawn_by_a_drag_ends_with_the_layout_that_its_file_opens_with(opened):
    hand = opened(FLYER)
    hand.draw("Plain pier or wall", (12, 0), (14, 9))
    again = opened(hand.model)
    again.document.select(hand.document.selection)
    (drawn,), (fresh,) = (each.forces.drawing.scales for each in (hand, again))
    assert drawn.times == pytest.approx(fresh.times, rel=0.07)


def test_a_selected_flyer_keeps_its_letters_in_both_diagrams(opened):
    hand = opened(FLYER)
    hand.document.select(Address("parts", [x.name for x in FLYER.parts].index("flyer")))
    for view in (hand.section, hand.forces):
        assert [label.text[0] for label in hand.layers("letter", view)] == ["A", "B"]
