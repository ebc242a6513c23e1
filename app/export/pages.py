"""Sets blocks on numbered pages.

All pages are laid out before any is painted, since each must know how many there are.
"""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter, QPdfWriter

from statics.formats.assumptions import program
from statics.views.page_blocks import (
    Block,
    Card,
    Figure,
    FirstPage,
    Heading,
    Table,
    TitleBlock,
    Traced,
)

from ..painting.backdrop import Backdrop, with_translucent_stone
from . import title_block
from .bookmarks import Bookmark
from .first_page import FirstPagePainter
from .typesetter import HEADINGS, LEFT, RIGHT, SMALL, SMALL_ITALIC, TEXT, Typesetter

# The part of the page that is written on, in pixels of 1/96 inch.
BODY = QRectF(64, 56, 666, 1000)
# In pixels: the space at each side of a cell, the width of a card's list, and a picture's height.
PADDING = 5
LIST_WIDTH = 270
TRACED_HEIGHT = 480
# A heading stays with so many of the blocks that follow it.
LOOK_AHEAD = 3


class Pages:
    """Puts blocks one under another, and starts a new page whenever one is full."""

    def __init__(self, painter: QPainter, blocks: Sequence[Block]) -> None:
        self._setter = Typesetter(painter)
        # For each page, the calls that paint it.
        self._pages: list[list[Callable[[], None]]] = [[]]
        self._y = BODY.top()
        self.bookmarks: list[Bookmark] = []
        for number, block in enumerate(blocks):
            self._add(block, blocks[number + 1 : number + 2 + LOOK_AHEAD])

    def paint(self, writer: QPdfWriter, footer: str) -> None:
        setter = self._setter
        line = QRectF(BODY.left(), BODY.bottom() + 18, BODY.width(), 18)
        said = setter.shortened(f"{program()}  ·  {footer}", SMALL_ITALIC, line.width() - 90, 1)
        for number, calls in enumerate(self._pages, start=1):
            if number > 1:
                writer.newPage()
            for call in calls:
                call()
            setter.put(said, line, SMALL_ITALIC, colour="faint")
            setter.put(f"{number} of {len(self._pages)}", line, SMALL, RIGHT, "faint")

    def _later(self, call: Callable[[], None]) -> None:
        """Keep a call that paints on the page that is being laid out."""
        self._pages[-1].append(call)

    def _reserve(self, height: float, keep_with: float = 0.0) -> QRectF:
        """Take the next strip of the page, or of a new one if `keep_with` more would not fit."""
        if self._y + height + keep_with > BODY.bottom() and self._pages[-1]:
            self._pages.append([])
            self._y = BODY.top()
        self._y += height
        return QRectF(BODY.left(), self._y - height, BODY.width(), height)

    def _text(self, text: str, font: QFont, keep_with: float = 0.0) -> QRectF:
        height = self._setter.height(text, font, BODY.width()) + 6
        rect = self._reserve(height, keep_with)
        self._later(partial(self._setter.put, text, rect, font))
        return rect

    def _paragraph(self, text: str, keep_with: float = 0.0) -> None:
        """Set a text, in two halves if it is too long to keep on one page."""
        if self._setter.height(text, TEXT, BODY.width()) < BODY.height() / 2:
            self._text(text, TEXT, keep_with)
            return
        middle = len(text) // 2
        cut = max(text.rfind(" ", middle // 2, middle), text.rfind("\n", middle // 2, middle)) + 1
        self._paragraph(text[: cut or middle])
        self._paragraph(text[cut or middle :])

    def _heading(self, heading: Heading, following: Sequence[Block]) -> None:
        """Set a heading on the same page as what it heads, and give it a bookmark."""
        self._y += 14 if heading.level == 1 else 10
        keep_with = _kept_with(heading, following)
        if heading.new_page:
            keep_with = BODY.height()
        text = " ".join(heading.text.split())
        rect = self._text(text, HEADINGS[heading.level], keep_with)
        if heading.level:
            self.bookmarks.append(Bookmark(text, heading.level, len(self._pages) - 1, rect.top()))

    def _first_page(self, page: FirstPage) -> None:
        def paint() -> None:
            chapters = {each.title: each.page + 1 for each in self.bookmarks if each.level == 1}
            FirstPagePainter(self._setter, page, BODY, chapters).paint()

        self._reserve(BODY.height())
        self._later(paint)
        self.bookmarks.append(Bookmark("Summary", 1, len(self._pages) - 1, 0.0))

    def _figure(self, figure: Figure) -> None:
        rect = self._reserve(figure.height * BODY.height())
        if figure.columns:
            shares = [1 / figure.columns] * figure.columns
        else:
            shares = [figure.split, 1 - figure.split] if len(figure.drawings) > 1 else [1.0]
        left = rect.left()
        for drawing, share in zip(figure.drawings, shares, strict=False):
            column = QRectF(left, rect.top(), share * rect.width(), rect.height())
            self._later(partial(self._setter.drawing, drawing, column))
            left = column.right()

    def _traced(self, traced: Traced) -> None:
        backdrop = Backdrop()
        backdrop.show(traced.underlay)
        if backdrop.fault:
            name = Path(traced.underlay.file).name
            self._paragraph(f"“{name}” cannot be shown: {backdrop.fault}")
            return
        section = with_translucent_stone(traced.section)
        rect = self._reserve(TRACED_HEIGHT)
        self._later(partial(self._setter.drawing, section, rect, backdrop=backdrop))

    def _card(self, card: Card) -> None:
        setter = self._setter
        rows = []
        for label, text in card.rows:
            indent = setter.measure(label, SMALL).width() + 2 * PADDING
            rows.append((label, text, indent, setter.height(text, SMALL, LIST_WIDTH - indent) + 3))
        rect = self._reserve(max(card.height, sum(height for *_, height in rows) + 8))
        beside = rect.adjusted(0, 0, -LIST_WIDTH - 20, 0)
        self._later(partial(setter.drawing, card.drawing, beside, card.margins))
        top = rect.top()
        for label, text, indent, height in rows:
            line = QRectF(rect.right() - LIST_WIDTH, top + 1, LIST_WIDTH, height)
            top += height
            self._later(partial(setter.put, label, line, SMALL, colour="faint"))
            self._later(partial(setter.put, text, line.adjusted(indent, 0, 0, 0), SMALL, RIGHT))
            self._later(partial(setter.rule, line.left(), top, LIST_WIDTH))

    def _widths(self, table: Table) -> list[float]:
        """The width of each column. Figures get what they need, and words share the rest."""
        widths = []
        for number, column in enumerate(zip(*table.rows, strict=True)):
            words = table.headings[number].split() if table.headings else []
            longest = sorted(dict.fromkeys(column), key=len)[-12:]
            widths.append(
                max(self._setter.measure(x, SMALL).width() for x in (*longest, *words))
                + 2 * PADDING
                + 1
            )
        while sum(widths) > BODY.width():
            widest = max(range(table.worded), key=widths.__getitem__)
            widths[widest] -= 2
            if max(widths[: table.worded]) < 50:
                return [width * BODY.width() / sum(widths) for width in widths]
        spare = BODY.width() - sum(widths)
        of_words, of_figures = widths[: table.worded], widths[table.worded :]
        if not of_figures:
            return [*widths[:-1], widths[-1] + spare]
        return of_words + [width + spare / len(of_figures) for width in of_figures]

    def _row(self, table: Table, cells: Sequence[str], widths: list[float]) -> None:
        setter = self._setter
        is_head = cells is table.headings
        font = SMALL_ITALIC if is_head else SMALL
        texts = [" ".join(text.split()) for text in cells]
        sized = list(zip(texts, widths, strict=True))
        height = max(setter.height(text, font, width - 2 * PADDING) for text, width in sized) + 3
        if not is_head and table.headings and self._y + height > BODY.bottom():
            # Start a new page, and repeat the headings on it.
            self._y = BODY.bottom()
            self._row(table, table.headings, widths)
        rect = self._reserve(height, keep_with=40 if is_head else 0)
        left = rect.left()
        for number, (text, width) in enumerate(sized):
            cell = QRectF(left + PADDING, rect.top() + 1, width - 2 * PADDING, height)
            align = LEFT if number < table.worded else RIGHT
            self._later(partial(setter.put, text, cell, font, align))
            left += width
        colour = "ink" if is_head else "rule"
        self._later(partial(setter.rule, rect.left(), rect.bottom(), rect.width(), colour))

    def _table(self, table: Table) -> None:
        widths = self._widths(table)
        self._reserve(0, _kept_together(table))
        if table.headings:
            self._row(table, table.headings, widths)
        for cells in table.rows:
            self._row(table, cells, widths)
        self._y += 8

    def _add(self, block: Block, following: Sequence[Block]) -> None:
        match block:
            case Heading():
                self._heading(block, following)
            case Table() if block.rows:
                self._table(block)
            case Figure():
                self._figure(block)
            case Traced():
                self._traced(block)
            case Card():
                self._card(block)
            case TitleBlock():
                rect = self._reserve(title_block.HEIGHT)
                self._later(partial(title_block.paint_title_block, self._setter, block, rect))
            case FirstPage():
                self._first_page(block)
            case str() if block:
                # A sentence stays with the table or the figure that it leads to.
                led = [each for each in following[:1] if isinstance(each, Table | Figure)]
                self._paragraph(block, sum(map(_kept_together, led)))


def _kept_with(heading: Heading, following: Sequence[Block]) -> float:
    """About how many pixels of what it heads must be on a heading's page."""
    if following and isinstance(following[0], Heading):
        return 40 + _kept_with(following[0], following[1:])
    under_it = itertools.takewhile(
        lambda each: not isinstance(each, Heading) or each.level > heading.level,
        following[:LOOK_AHEAD],
    )
    return min(30 + sum(map(_kept_together, under_it)), 620)


def _kept_together(block: Block) -> float:
    """About how many pixels of a page the block needs before it may be broken."""
    match block:
        case Table():
            return 18 * (len(block.rows) + 2) if len(block.rows) < 14 else 80
        case Figure():
            return block.height * BODY.height()
        case Traced():
            return TRACED_HEIGHT
        case Card():
            return max(block.height, 19 * len(block.rows) + 8)
    return 25
