from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTableWidgetItem

import statics
from statics import Model
from statics.editing import tools
from statics.results.assessing import assess
from tests.models import truss
from thrustline.base.examples import example
from thrustline.export.files import export
from thrustline.export.report import write_report

ALONE = {x.label: made for x in tools.groups()["Roof"] if (made := tools.alone(x))}


@pytest.mark.parametrize("label", ALONE)
def test_each_new_roof_is_dragged_saved_exported_and_undone(qtbot, hand, tmp_path, label):
    next(x for x in hand.window.file.roofs.actions() if x.text() == label).trigger()
    hand.drag(hand.section.tool.grips[0].handle.key, 3, 9)
    assert hand.model != ALONE[label]
    qtbot.waitUntil(lambda: hand.window.verdict.words.stands is not None, timeout=30_000)
    hand.document.save(tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml") == hand.model
    for ending in ("svg", "dxf", "csv"):
        export(hand.document.sheet, tmp_path / f"a.{ending}")
    write_report(assess(hand.model), tmp_path / "a.pdf")
    hand.document.history.undo()
    assert hand.model == ALONE[label]


def test_a_bar_and_its_line_light_each_other_and_the_table_lists_them(opened):
    hand = opened(Model(parts=[truss("Fink")]))
    hand.point((1.25, 0.75))
    assert hand.window.status.readout.text().startswith("Bar A-D")
    line = hand.layers("lit", hand.forces)[0].lines[0]
    hand.point(tuple(line[0] * 0.3 + line[1] * 0.7), hand.forces)
    assert hand.layers("lit")[0].lines[0].tolist() == [[0, 0], [2.5, 1.5]]
    hand.window.table_switch.trigger()
    QApplication.processEvents()
    assert hand.window.joints.model().rowCount() == 11


def test_a_frame_is_drawn_freely_loaded_and_swings_until_it_is_braced(qtbot, opened):
    hand = opened(Model(parts=()))
    hand.window.add.tracers["Nodes and Bars"].trigger()
    for point in ((0, 0), (12, 0), (0, 0), (6, 6)):
        hand.click(point)
    assert "mechanism" in hand.window.verdict.words.reason
    first = hand.layers("failing")[0].lines.copy()
    qtbot.waitUntil(lambda: (hand.layers("failing")[0].lines != first).any())
    hand.click((6, 6))
    hand.click((12, 0))
    hand.key(Qt.Key.Key_Escape)
    assert hand.window.verdict.words.stands
    hand.window.add.loads["point"].trigger()
    hand.click((6, 6))
    hand.document.select(hand.document.selection._replace(table="parts"))
    hand.drag("node C", 20, 0)
    assert hand.model.loads[0].at == hand.part.nodes["C"] != (6, 6)


def test_a_space_frame_is_seen_in_plan_and_turned(opened):
    hand = opened(example("20-spire.toml"))
    hand.document.select(hand.document.selection._replace(table="parts", number=0))
    hand.window.view.projections["plan"].trigger()
    assert hand.section.drawing.caption.startswith("Plan")
    hand.window.view.projections["axonometric"].trigger()
    hand.drag("turn", 25, 0)
    assert hand.model.view.turn > 20
    assert replace(hand.model, view=statics.View()).parts == example("20-spire.toml").parts


def test_nodes_and_bars_are_typed_in_tables(opened):
    hand = opened(Model(parts=[truss("Fink")]))

    def edit(title, cells):
        hand.window.side.inspector.listings[title].click()
        dialog = QApplication.activeModalWidget()
        for (row, column), text in cells.items():
            dialog.table.setItem(row, column, QTableWidgetItem(text))
        dialog.accept()
        return dialog

    edit("Nodes", {(0, 0): "foot", (1, 4): "Pin", (2, 2): "350 cm"})
    assert (hand.part.nodes["C"], hand.part.bars[0]) == ((5, 3.5), ("foot", "D"))
    assert hand.part.supports == {"foot": "pin", "B": "pin"}
    edit("Bars", {(11, 0): "D", (11, 1): "E", (11, 2): "yes", (11, 3): "0,5"})
    assert (hand.part.tension_only, hand.part.stiffness) == ((("D", "E"),), {"D-E": 0.5})
    dialog = edit("Bars", {(12, 0): "D", (12, 1): "Q"})
    assert "no node" in dialog.complaint.text()
    dialog.reject()
    edit("Nodes", {(row, 3): str(row) for row in range(7)})
    assert hand.document.sheet.framework.solid
    for _ in range(3):
        hand.document.history.undo()
    assert hand.part == truss("Fink")
