"""Size it shows its answer, and applies it as one step."""

from statics.changes.records import address_of
from thrustline.base.examples import example
from thrustline.dialogs.sizing import SizeDialog


def select(hand, name):
    hand.document.select(address_of(hand.model, name))


def test_size_it_and_shape_it_are_steps_to_undo(opened, qtbot):
    hand = opened(example("10-flyer.toml"))
    first = hand.model
    select(hand, "buttress")
    hand.window.design.ghost.trigger()
    hand.window.design.size.trigger()
    dialog = hand.window.findChild(SizeDialog)
    qtbot.waitUntil(dialog.apply.isEnabled, timeout=30_000)
    dialog.apply.click()
    qtbot.waitUntil(lambda: "volume" in hand.window.status.comparison.text(), timeout=30_000)
    assert hand.model.parts != first.parts
    hand.document.history.undo()
    hand.window.design.shape.trigger()
    assert hand.document.plate.in_combination.volume < hand.model.ghost.volume
    hand.document.history.setIndex(0)
    assert hand.model == first
