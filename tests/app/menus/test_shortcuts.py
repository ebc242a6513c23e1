"""No shortcut is ambiguous, each one fires, and a command is enabled only when it can work."""

from collections import Counter

import pytest
from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QToolButton

import statics
from statics.changes.records import contents
from thrustline.base.examples import example

MODELS = {
    "empty": lambda: statics.Model(parts=()),
    "arch": lambda: example("01-round-arch.toml"),
    "buttress": lambda: example("09-stepped-buttress.toml"),
    "frame": lambda: example("17-three-hinged-frame.toml"),
}


def commands(window):
    menus = window.menuBar().findChildren(QMenu)
    return list(
        dict.fromkeys(x for menu in menus for x in menu.actions() if x.text() and not x.menu())
    )


def test_no_two_commands_share_a_key_nor_two_entries_of_a_menu_a_letter(hand):
    keys = Counter(
        key.toString() for x in hand.window.findChildren(QAction) for key in x.shortcuts()
    )
    keys.update(QKeySequence.mnemonic(x.text()).toString() for x in hand.window.menuBar().actions())
    assert len(keys) > 50
    assert [key for key, count in keys.items() if count > 1] == []
    for menu in hand.window.menuBar().findChildren(QMenu):
        letters = Counter(QKeySequence.mnemonic(x.text()).toString() for x in menu.actions())
        assert [x for x, count in letters.items() if x and count > 1] == [], menu.title()


def test_a_spare_key_gives_way_to_a_command_s_own(hand):
    build, menu = hand.window.build, hand.window.view.menu
    first = build.action(menu, "first", lambda: None, "F7", "F8", "Ctrl+D")
    build.action(menu, "second", lambda: None, "F8")
    assert first.shortcuts() == [QKeySequence("F7")]


def test_every_shortcut_fires_its_own_command(hand):
    fired = []
    keyed = [action for action in commands(hand.window) if action.shortcuts()]
    for action in keyed:
        action.triggered.disconnect()
        action.triggered.connect(lambda *_, action=action: fired.append(action))
    for action in keyed:
        with QSignalBlocker(action):
            action.setVisible(True)
            action.setEnabled(True)
        for key in action.shortcuts():
            hand.section.setFocus()
            fired.clear()
            QTest.keySequence(hand.window.windowHandle(), key)
            assert fired == [action], key.toString()


@pytest.mark.parametrize("name", MODELS)
def test_the_tool_bar_holds_the_menus_own_commands(opened, name):
    window = opened(MODELS[name]()).window
    buttons = [x for x in window.build.bar.findChildren(QToolButton) if x.defaultAction()]
    assert len(buttons) > 15
    for button in buttons:
        assert button.defaultAction() in commands(window)
        assert button.isEnabled() == button.defaultAction().isEnabled()


@pytest.mark.parametrize("name", MODELS)
def test_no_command_that_is_enabled_is_refused(opened, name, monkeypatch):
    monkeypatch.setattr(QDialog, "exec", lambda _: 0)
    hand = opened(model := MODELS[name]())
    window = hand.window
    QApplication.clipboard().clear()
    menus = [
        x for x in window.menuBar().actions() if x.text() in ("&Edit", "&Add", "T&race", "&Design")
    ]
    actions = [x for menu in menus for x in menu.menu().actions() if x.text() and not x.menu()]
    actions += [*window.view.lines.values(), *window.view.studies.values(), window.teach.steps]
    tried = 0
    for address in list(contents(model))[:3]:
        for action in actions:
            hand.document.select(address)
            if action.isEnabled() and action is not window.edit.paste:
                action.trigger()
                tried += 1
                assert not hand.message, (address, action.text())
            for dialog in window.findChildren(QDialog):
                dialog.close()
            window.board.start_afresh()
            hand.document.history.setIndex(0)
    assert tried > 10
