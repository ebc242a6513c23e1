"""Pages to read: the keys, the words of the trade, and what the analysis assumes."""

from collections.abc import Iterable, Iterator
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QMainWindow,
    QMenu,
    QTextBrowser,
    QVBoxLayout,
)

from statics.formats.assumptions import FRAMES, MASONRY, RESPONSIBILITY, program

from ..base.glossary import glossary

GESTURES = {
    "In a drawing": (
        ("Tab, Shift+Tab", "step through the handles"),
        ("Arrows", "nudge the handle, or else the selected part; with Shift, finely"),
        ("Shift, in a drag", "frees the handle from the grid"),
        ("A length, in a drag", "sets the handle's size, or moves it so far; Enter ends the drag"),
        ("Esc", "cancels a drag, or puts a tool down"),
        ("Shift+click", "adds to the selection, or takes from it"),
        ("Drag on the paper", "selects all within the box; leftwards, all that it touches"),
        ("Double click", "types over a dimension or a note"),
        ("Right button", "the menu for what is under the pointer"),
        ("Middle button, Space+drag, two fingers, Ctrl+arrows", "pan"),
        ("Wheel, pinch", "zoom about the pointer"),
    ),
    "With a tool in hand": (
        ("3 x 9, then Enter or a click", "draws a part of that width and height"),
        ("Arrows", "move a cross in place of the pointer; with Shift, finely"),
        ("Space", "clicks at that cross, or begins and ends a drag"),
        ("Enter", "ends a traced curve or outline"),
    ),
    "While presenting": (("Space or →, and ←", "the next step, and the last"), ("Esc", "leaves")),
}


class HelpPage(QDialog):
    """A dialog that shows a page of HTML."""

    def __init__(self, parent: QMainWindow, title: str, html: str, *, icon: bool = False) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.text = QTextBrowser()
        self.text.setAccessibleName(title)
        self.text.document().setDocumentMargin(14)
        self.text.setHtml(html)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        if icon:
            column.addWidget(
                QLabel(pixmap=self.windowIcon().pixmap(64)), 0, Qt.AlignmentFlag.AlignHCenter
            )
        column.addWidget(self.text)
        column.addWidget(buttons)
        self.resize(640, min(620, parent.height() - 40))


def _table(groups: Iterable[tuple[str, Iterable[tuple[str, str]]]]) -> str:
    """An HTML table of terms and their meanings, in groups under headings."""
    rows = []
    for heading, entries in groups:
        cells = [f"<tr><td><b>{escape(a)}</b></td><td>{escape(b)}</td></tr>" for a, b in entries]
        if cells and heading:
            rows.append(f"<tr><td colspan='2'><h3><i>{escape(heading)}</i></h3></td></tr>")
        rows += cells
    return f"<table cellpadding='3'>{''.join(rows)}</table>"


def _shortcuts(menu: QMenu) -> Iterator[tuple[str, str]]:
    """The key and the name of each entry of the menu that has a key."""
    for action in menu.actions():
        if key := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            yield key, action.text().replace("&", "").rstrip("…")


def keys(window: QMainWindow) -> HelpPage:
    menus = window.menuBar().findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly)
    named = ((menu.title().replace("&", ""), _shortcuts(menu)) for menu in menus)
    return HelpPage(window, "Keys", _table([*GESTURES.items(), *named]))


def words(window: QMainWindow) -> HelpPage:
    return HelpPage(window, "Words of the trade", _table([("", sorted(glossary().items()))]))


def about(window: QMainWindow) -> HelpPage:
    assumed = "".join(f"<p>{escape(text)}</p>" for text in (*MASONRY, FRAMES))
    html = (
        f"<h2>{escape(program())}</h2><p>Interactive graphic statics for masonry and its roofs.</p>"
        f"<p><b>{escape(RESPONSIBILITY)}</b></p><h3>What the analysis assumes</h3>{assumed}"
    )
    return HelpPage(window, "About Thrustline", html, icon=True)
