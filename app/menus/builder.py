"""Makes the entries of the menus and of the tool bar."""

import functools
from collections.abc import Callable, Mapping
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import (
    QLabel,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QWidget,
)

from statics import ModelError, SolverError, View
from statics.base.record import declared
from statics.changes.records import with_view

from ..base.glossary import explained
from ..state.document import Document
from ..state.messages import complain

Key = QKeySequence.StandardKey
Option = TypeVar("Option")


def keys(standard: Key, usual: str) -> list[QKeySequence]:
    """The usual shortcut, followed by any others that the platform has for the command."""
    found = QKeySequence.keyBindings(standard)
    return [QKeySequence(usual), *(key for key in found if key != QKeySequence(usual))]


def literal(text: str) -> str:
    """The text escaped for a menu, where "&" would mark a shortcut."""
    return text.replace("&", "&&")


class Builder:
    def __init__(self, window: QMainWindow, document: Document) -> None:
        self.window = window
        self.document = document
        self.bar = QToolBar("Tools", movable=False)
        self.bar.toggleViewAction().setVisible(False)
        self.bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        window.addToolBar(self.bar)
        # The switches of the model's view, by key.
        self.switches: dict[str, QAction] = {}

    def menu(self, title: str) -> QMenu:
        menu = self.window.menuBar().addMenu(title)
        menu.setToolTipsVisible(True)
        return menu

    def action(
        self, menu: QMenu, text: str, run: Callable[[], object], *shortcuts: QKeySequence | str
    ) -> QAction:
        """Add an entry that calls `run`, and shows any refusal in a message."""
        action = menu.addAction(text)
        action.triggered.connect(lambda: self._run(run))
        self.give_keys(action, *shortcuts)
        return action

    def give_keys(self, action: QAction, *shortcuts: QKeySequence | str) -> None:
        """Give a command its shortcuts. Qt fires neither of two commands that share a key.

        So a command's first key is taken from any other that had it as a spare, and a spare that
        is already in use is left out.
        """
        if not shortcuts:
            return
        first, *spares = (QKeySequence(key) for key in shortcuts)
        taken = []
        for other in self.window.actions():
            own, *its_spares = other.shortcuts()
            if first in its_spares:
                other.setShortcuts([own, *(key for key in its_spares if key != first)])
            taken += other.shortcuts()
        action.setShortcuts([first, *(key for key in spares if key not in taken)])
        self.window.addAction(action)  # So that it works while the menus are put away.

    def _run(self, run: Callable[[], object]) -> None:
        self.document.cancel()  # A shortcut may come in the middle of a drag.
        try:
            run()
        except (ModelError, SolverError) as error:
            complain(self.window, "That cannot be done.", str(error))
        self.document.changed.emit()  # This takes back a tick that was refused.

    def choices(
        self,
        menu: QMenu,
        names: Mapping[Option, str],
        choose: Callable[[Option], object],
        key: Callable[[int], str] | None = None,
    ) -> dict[Option, QAction]:
        """Add entries of which one is ticked. `key` gives the shortcut of each, by its place."""
        group = QActionGroup(menu)
        actions = {}
        for number, (option, name) in enumerate(names.items()):
            run = functools.partial(choose, option)
            shortcuts = [key(number)] if key else []
            action = self.action(menu, name, run, *shortcuts)
            action.setCheckable(True)
            actions[option] = group.addAction(action)
        return actions

    def heading(self, text: str) -> QLabel:
        """Begin a new group in the tool bar, under this name."""
        if self.bar.actions():
            gap = QWidget()
            gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            self.bar.addWidget(gap)
        self.bar.addWidget(label := QLabel(text))
        return label

    def show_in_bar(self, action: QAction, tip: str, short: str = "") -> QAction:
        """Add a menu's entry to the tool bar too, under the name `short` if one is given."""
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        if shortcut:
            tip += f" ({shortcut})"
        action.setToolTip(explained(tip, action.text()))
        action.setIconText(short)
        self.bar.addAction(action)
        return action

    def menu_in_bar(self, menu: QMenu, tip: str) -> None:
        """Add a button to the tool bar that opens a menu."""
        button = QToolButton()
        button.setText(f"{menu.title()} ▾")
        button.setToolTip(tip)
        button.setObjectName("menu")
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.bar.addWidget(button)

    def toggle(self, menu: QMenu, text: str, run: Callable[[], object], *shortcuts: str) -> QAction:
        """Add an entry that can be ticked."""
        action = self.action(menu, text, run, *shortcuts)
        action.setCheckable(True)
        return action

    def set_view(self, key: str, value: object) -> None:
        model = with_view(self.document.model, key, value)
        self.document.apply(model, declared(View)[key].label)

    def view_switch(self, menu: QMenu, key: str, *shortcuts: str, in_bar: bool = True) -> QAction:
        """Add a switch of the model's view to the menu, and if asked to the tool bar."""

        def switch() -> None:
            self.set_view(key, not getattr(self.document.model.view, key))

        field = declared(View)[key]
        self.switches[key] = self.toggle(menu, field.label, switch, *shortcuts)
        self.switches[key].setToolTip(field.help)
        return self.show_in_bar(self.switches[key], field.help) if in_bar else self.switches[key]

    def refresh(self) -> None:
        for key, action in self.switches.items():
            action.setChecked(getattr(self.document.model.view, key))
