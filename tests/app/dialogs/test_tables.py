"""The dialogs that edit the model as a table."""

import pytest

from tests.models import model, roofed
from thrustline.dialogs.combinations import CombinationsDialog
from thrustline.dialogs.materials import MaterialsDialog


def test_the_material_list_can_be_changed(opened):
    hand = opened(model(material="rubble", unit_weight=None))
    weight = hand.document.plate.in_combination.weight
    hand.window.edit.materials.trigger()
    dialog = hand.window.findChild(MaterialsDialog)
    dialog.table.item(3, 1).setText("-1")
    dialog.accept()
    assert "rubble: unit weight is -1" in dialog.complaint.text()
    dialog.table.item(3, 1).setText("47,08")
    dialog.accept()
    assert hand.document.plate.in_combination.weight == pytest.approx(2 * weight)


def test_combinations_are_chosen_overlaid_and_edited(qtbot, opened):
    hand = opened(roofed())
    picker = hand.window.strip.picker
    picker.combination.activated.emit(picker.combination.findText("snow"))
    assert hand.layers("snow")
    assert not hand.layers("wind")
    picker.envelope.click()
    qtbot.waitUntil(lambda: bool(hand.layers("envelope")))
    dialog = CombinationsDialog(hand.window, hand.document)
    dialog.table.item(1, 1).setText("x")
    dialog.accept()
    assert "roof: “x” is not a number" in dialog.complaint.text()
    dialog.table.item(1, 1).setText("1,35")
    dialog.accept()
    assert hand.model.combinations[1].factors == {"dead": 1.35, "roof": 1.0}
    dialog = CombinationsDialog(hand.window, hand.document)
    dialog.usual.click()
    dialog.accept()
    assert hand.model.combinations == ()
