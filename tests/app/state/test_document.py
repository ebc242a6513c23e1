"""The document's slow figures follow its model."""


def test_the_slow_figures_come_back_when_the_same_model_is_opened_again(hand, qtbot):
    document = hand.window.document
    qtbot.waitUntil(lambda: bool(document.details.checks))
    before = document.details.checks()
    document.open(document.model, None)
    qtbot.waitUntil(lambda: bool(document.details.checks))
    assert document.details.checks() == before
