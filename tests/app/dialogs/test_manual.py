"""Help → Manual shows the installed pages, and its links, Back and Find work."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QWidget

from thrustline.base import theme
from thrustline.dialogs.manual import Manual
from thrustline.dialogs.manual_pages import ManualPage, titles

PAGES = sorted((Path(__file__).parents[3] / "docs").glob("*.md"))


@pytest.fixture
def manual(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    manual = Manual(parent)
    manual.show()
    qtbot.waitExposed(manual)
    yield manual
    manual.close()


def top_line(manual):
    return manual.text.page.findBlock(manual.text.place.position).text()


def click_on(qtbot, manual, words):
    cursor = manual.text.page.find(words)
    cursor.movePosition(QTextCursor.MoveOperation.Left, n=1)
    cursor.movePosition(QTextCursor.MoveOperation.Right, n=2)
    at = manual.text.cursorRect(cursor).center()
    qtbot.mouseClick(manual.text.viewport(), Qt.MouseButton.LeftButton, pos=at)


def test_f1_opens_one_manual_that_lists_every_page(hand):
    action = hand.window.help.manual
    assert action.shortcut().toString() == "F1"
    action.trigger()
    action.trigger()
    [manual] = hand.window.findChildren(Manual)
    assert manual.isVisible()
    assert manual.pages.count() == len(PAGES)
    manual.close()


def test_a_link_leads_to_its_heading_and_back_returns(qtbot, manual):
    manual.pages.setCurrentItem(manual.pages.findItems("Theory", Qt.MatchFlag.MatchExactly)[0])
    click_on(qtbot, manual, "a joint, the two lines")
    assert top_line(manual) == "A joint and its kern"
    manual.text.anchorClicked.emit(QUrl("window.md#keys"))
    assert manual.pages.currentItem().text() == "The window"
    assert top_line(manual) == "Keys"
    for line in ("A joint and its kern", "Theory", "The window"):
        manual.back.click()
        assert top_line(manual) == line
    assert not manual.back.isEnabled()


def test_every_link_of_the_manual_has_its_page_and_heading(qapp):
    headings = {x.name: ManualPage(x.name, theme.LIGHT, 800, 1.0).headings for x in PAGES}
    broken = [
        (file.name, page, anchor)
        for file in PAGES
        for page, anchor in re.findall(r"\]\(([\w-]+\.md)?(?:#([^)]+))?\)", file.read_text("utf-8"))
        if (page or file.name) not in headings
        or (anchor and anchor not in headings[page or file.name])
    ]
    assert broken == []


def test_find_goes_on_to_other_pages_and_says_when_it_fails(qtbot, manual):
    qtbot.keyClicks(manual.search, "title_block")
    qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.text.textCursor().selectedText() == "TITLE_BLOCK"
    assert manual.text.place.page != "window.md"
    qtbot.keyClicks(manual.search, "zzz")
    qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.remark.text() == "Not found."


def test_pictures_follow_the_width_and_links_the_theme(qtbot, manual):
    manual.resize(1100, 600)
    manual.go("tutorial-checking.md")
    manual.resize(640, 600)
    manual.setPalette(theme.palette(theme.DARK))

    def has_followed():
        formats = manual.text.page.allFormats()
        width = manual.text.viewport().width()
        assert max(x.toImageFormat().width() for x in formats) == pytest.approx(width, abs=70)
        assert manual.text.horizontalScrollBar().maximum() == 0

    qtbot.waitUntil(has_followed)
    manual.go("theory.md")
    link = manual.text.page.find("the two lines").charFormat()
    assert link.foreground().color().name() == theme.DARK.thrust


def test_editing_follows_the_tutorials_and_the_pages_for_programmers_come_last():
    order = list(titles())
    assert order[order.index("tutorial-checking.md") + 1] == "editing.md"
    assert order[-2:] == ["contributing.md", "architecture.md"]
