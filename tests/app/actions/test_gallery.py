"""The gallery shows and opens the examples."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
)

from thrustline.base import examples

CTRL = Qt.KeyboardModifier.ControlModifier


def test_the_gallery_draws_every_example_and_opens_one(qtbot, hand):
    listed = [entry.name for group in examples.groups().values() for entry in group]
    assert sorted(listed) == sorted(examples.names() + examples.names(examples.LESSONS))
    assert len(examples.names()) >= 20
    hand.key(Qt.Key.Key_G, CTRL)
    gallery = QApplication.activeModalWidget()
    qtbot.waitUntil(lambda: not gallery.undrawn, timeout=30_000)
    for shown in gallery.lists:
        for item in map(shown.item, range(shown.count())):
            assert len(set(bytes(item.icon().pixmap(180).toImage().constBits()))) > 50
    gallery.tabs.setCurrentIndex(2)
    gallery.accept()
    assert hand.model == examples.example("03-bridge.toml")
