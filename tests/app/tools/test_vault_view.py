"""The vault view, by the mouse and keys."""

import io
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
from PySide6.QtCore import Qt

import statics
from statics.changes.records import address_of
from statics.formats.dxf_writer import as_dxf
from statics.formats.report.chapters import report
from statics.results.assessing import assess
from statics.views.page_blocks import Heading
from thrustline.base.examples import example


def at_rest(qtbot, hand):
    def is_done():
        plate = hand.document.plate
        return (
            not plate.waiting
            and hand.document.details.key == plate.key
            and "rests" not in plate.words.line
        )

    qtbot.waitUntil(is_done, timeout=60_000)
    return hand


@pytest.fixture
def rib(qtbot, opened):
    return at_rest(qtbot, opened(example("29-rib-vault.toml")))


def test_the_view_shows_the_selected_vault_and_is_left_by_undo_or_a_tool(qtbot, opened):
    assert not opened(example("01-round-arch.toml")).window.view.vault.isEnabled()
    hand = opened(example("11-hall-church.toml"))
    hand.key(Qt.Key.Key_V, Qt.KeyboardModifier.ShiftModifier)
    assert "“nave vault”" in hand.section.drawing.caption
    for name in ("south aisle", "south pier"):
        hand.document.select(address_of(hand.model, name))
        assert "“south aisle”" in hand.section.drawing.caption
    hand.window.view.slices.trigger()
    assert len(hand.layers("part ray")) == len(hand.layers("load line", hand.forces)) == 17
    hand.window.add.palette.tools["Pitched roof"].trigger()
    assert hand.section.drawing.caption == "Section"
    for _ in range(3):
        hand.document.history.undo()
    assert hand.model == example("11-hall-church.toml")


def test_dragging_the_paper_turns_the_vault_and_that_is_saved_and_undone(rib, tmp_path):
    before = rib.model
    rib.sweep((0, -2), (-1.0, -2.5), (-2.0, -3))
    view = rib.model.view
    assert (view.turn > before.view.turn + 10, view.tilt > before.view.tilt + 5) == (True, True)
    assert rib.model.parts == before.parts
    rib.document.save(tmp_path / "turned.toml")
    assert statics.load(tmp_path / "turned.toml") == rib.model
    rib.document.history.undo()
    assert rib.model == before


@pytest.mark.parametrize("key", ["span", "bay", "rise", "raised", "doming", "thickness", "backing"])
def test_each_handle_keeps_under_the_pointer_and_the_network_follows(qtbot, rib, key):
    before, network = rib.part, rib.document.plate.network
    handle = rib.handle(key)[1]
    to = np.add(handle.at, np.multiply(handle.axis, 0.25))
    rib.grab(key)
    rib.point(tuple(to))
    assert getattr(rib.part, key) > (getattr(before, key) or before.rise / 2)
    assert rib.document.plate.network.is_sound
    assert rib.document.plate.network.weight != network.weight
    assert rib.handle(key)[1].at == pytest.approx(to, abs=0.06)
    rib.release()
    at_rest(qtbot, rib)
    assert rib.document.plate.network.need == assess(rib.model).parts["vault"].web.shown.safest.need
    rib.document.history.undo()
    assert rib.part == before


def test_the_walls_follow_a_span_that_is_dragged_in_the_vault_view(qtbot, opened):
    model = example("11-hall-church.toml")
    hand = opened(replace(model, view=replace(model.view, vault="network")))
    hand.grab("span")
    hand.move(6, 0)
    hand.write("9.6")
    hand.key(Qt.Key.Key_Return)
    hand.release()
    assert hand.part.span == 9.6
    assert not assess(hand.model).assembly.adrift
    assert hand.model.parts[1:] != model.parts[1:]


def test_least_and_most_show_their_networks_with_cracks(qtbot, rib):
    web = assess(rib.model).parts["vault"].web
    assert not rib.layers("extrados crack")
    for key, thrust in ((Qt.Key.Key_2, web.thrust_min), (Qt.Key.Key_3, web.thrust_max)):
        rib.key(key)
        assert rib.document.plate.network.thrust == thrust
        assert rib.layers("extrados crack")
        assert rib.layers("intrados contact in plan", rib.forces)


def test_pointing_at_an_edge_in_any_figure_lights_it_in_all_three(rib):
    sheet = rib.document.plate
    edge = int(sheet.network.forces.argmax())
    plan, reciprocal = (x[edge] for x in sheet.plan_and_forces(rib.forces.room).lines)
    for line, view in (
        (sheet.seen_lines[edge], rib.section),
        (plan, rib.forces),
        (reciprocal, rib.forces),
    ):
        rib.point(tuple(line.mean(axis=0)), view)
        (in_space,), (on_paper,) = rib.layers("pinned"), rib.layers("pinned", rib.forces)
        lit = np.abs(sheet.seen_lines - in_space.lines).max(axis=(1, 2)).argmin()
        lines = sheet.plan_and_forces(rib.forces.room).lines
        assert on_paper.lines == pytest.approx(np.array([each[lit] for each in lines]))


def test_edges_are_as_wide_as_their_forces(rib):
    sheet = rib.document.plate
    forces = sheet.network.forces
    for tenth in range(1, 11):
        for layer in rib.layers(f"edge {tenth}"):
            drawn = np.abs(sheet.seen_lines - layer.lines[0]).max(axis=(1, 2)).argmin()
            assert tenth - 1 < 10 * forces[drawn] / forces.max() <= tenth + 1e-9
    assert rib.layers("edge 10")


def test_a_load_is_dragged_about_the_plan_and_stays_on_the_vault(qtbot, opened):
    hand = opened(example("30-groin-vault.toml"))
    hand.drag("place", -60, 10, "loads")
    (load,) = hand.model.loads
    assert (load.at[0] < 1.0, load.along != -0.8) == (True, True)
    hand.drag("size", 0, -10, "loads")
    assert -10 < hand.model.loads[0].force[1] < 0
    hand.drag("rise", 0, -40)
    assert [x for x in assess(hand.model).quick_doubts if "load" in x.kind] == []


def test_the_dxf_has_the_network_in_space_with_its_forces(rib):
    sheet = rib.document.plate
    document = ezdxf.read(io.StringIO(as_dxf(sheet, rib.document.details).decode()))
    lines = document.modelspace().query('LINE[layer=="NETWORK"]')
    ends = np.array([(tuple(x.dxf.start), tuple(x.dxf.end)) for x in lines])
    assert np.ptp(ends.reshape(-1, 3), axis=0)[:2] == pytest.approx((9, 6), abs=0.01)
    assert 5.6 < ends[..., 2].max() < 5.95
    forces = [next(iter(x.xdata.data.values()))[1].value for x in lines]
    assert max(forces) == pytest.approx(sheet.network.forces.max())
    assert len(document.modelspace().query("3DFACE")) > 100


def test_the_report_shows_each_distinct_vault_once():
    blocks = report(assess(example("11-hall-church.toml")))
    assert [x.text for x in blocks if isinstance(x, Heading) and "three dimensions" in x.text] == [
        "“nave vault” in three dimensions",
        "“south aisle” and “north aisle” in three dimensions",
    ]
