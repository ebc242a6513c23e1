"""Moves the keyboard's focus from pane to pane."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget


def _takes_keys(control: QWidget) -> bool:
    by_tab = bool(control.focusPolicy() & Qt.FocusPolicy.TabFocus)
    return by_tab and control.isVisible() and control.isEnabled() and not control.focusProxy()


def next_pane(panes: Sequence[QWidget]) -> None:
    """Give the focus to the next pane that can take it, going round to the first."""
    focus = QApplication.focusWidget()
    current = next((i for i, pane in enumerate(panes) if focus and pane.isAncestorOf(focus)), -1)
    for pane in (*panes[current + 1 :], *panes):
        # A tab widget's own control is its bar.
        own = pane.focusProxy() or pane
        if control := next(filter(_takes_keys, (own, *pane.findChildren(QWidget))), None):
            control.setFocus(Qt.FocusReason.TabFocusReason)
            return
