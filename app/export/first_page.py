"""Paints the report's first page. Whatever would overfill it is counted, and referred to."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont

from statics.base.units import counted
from statics.formats.assumptions import RESPONSIBILITY
from statics.views.diagrams.sheet import Words
from statics.views.page_blocks import FINDINGS, INPUTS, FirstPage, TitleBlock

from ..base.theme import PRINT, serif
from ..painting.verdict import paint_verdict
from . import title_block
from .typesetter import HEADINGS, RIGHT, SMALL_ITALIC, TEXT, Typesetter

# In pixels: the most that each list may take. The drawing gets what they leave.
MOST_FOR_DOUBTS = 170
MOST_FOR_GOVERNS = 180
LABEL_WIDTH = 76
NUMBER_WIDTH = 22
# No more than these could fit, so no more are measured.
MOST_DOUBTS = 12
# The verdict's sign stands in this margin, and its headline takes this height.
SIGN_WIDTH = 48
HEADLINE_HEIGHT = 30
_REASON = serif(15)
_BODY = serif(12)
_LABEL = serif(12, italic=True)


class _Line(NamedTuple):
    """A paragraph with its height, which may have a label in its margin."""

    text: str
    font: QFont
    height: float
    label: str = ""
    indent: float = 0.0
    colour: str = "ink"


class FirstPagePainter:
    """`chapters` has the number of the page on which each chapter begins, by its heading."""

    def __init__(
        self, setter: Typesetter, page: FirstPage, body: QRectF, chapters: Mapping[str, int]
    ) -> None:
        self._setter = setter
        self._page = page
        self._body = body
        self._where = f"page {chapters[FINDINGS]}"
        self._inputs = f"page {chapters[INPUTS]}"

    def _line(
        self, text: str, font: QFont, most_lines: int, label: str = "", indent: float = 0.0
    ) -> _Line:
        width = self._body.width() - indent
        text = self._setter.shortened(text, font, width, most_lines, f"… (see {self._where})")
        return _Line(text, font, self._setter.height(text, font, width) + 3, label, indent)

    def _listed(self, lines: Sequence[_Line], count: int, room: float, colour: str) -> list[_Line]:
        """Those of `count` entries that fit the room, and a line that counts the others."""
        kept: list[_Line] = []
        for line in lines:
            room -= line.height
            if room < 0:
                break
            kept.append(line)
        if more := count - len(kept):
            said = f"And {more} more: all are given from {self._where}."
            kept.append(self._line(said, serif(12, bold=True), 1)._replace(colour=colour))
        return kept

    def _doubts(self) -> list[_Line]:
        doubts = self._page.doubts
        if not doubts and self._page.words.stands:
            return [self._line("None was found.", _BODY, 1)]
        if not doubts:
            return [self._line("Most are not looked for in a model that does not stand.", _BODY, 1)]
        lines = [
            self._line(text, _BODY, 3, f"{number}.", NUMBER_WIDTH)
            for number, text in enumerate(doubts[:MOST_DOUBTS], start=1)
        ]
        return self._listed(lines, len(doubts), MOST_FOR_DOUBTS, "doubt")

    def _lower_lines(self) -> list[_Line]:
        """All that stands between the drawing and the title block."""
        gap = _Line("", TEXT, 8)
        governs = [self._line(x, _BODY, 3, label, LABEL_WIDTH) for label, x in self._page.governs]
        heading = "What governs"
        if self._page.words.doubtful:
            heading += ", if the doubts are settled"
        return [
            self._line("Doubts", HEADINGS[2], 1),
            *self._doubts(),
            gap,
            self._line(heading, HEADINGS[2], 1),
            *self._listed(governs, len(governs), MOST_FOR_GOVERNS, "ink"),
            gap,
            self._line(RESPONSIBILITY, SMALL_ITALIC, 2)._replace(colour="faint"),
        ]

    def _write(self, lines: Sequence[_Line], top: float) -> float:
        """Paint the lines downwards from `top`, and return where they end."""
        for line in lines:
            rect = QRectF(self._body.left(), top, self._body.width(), line.height)
            self._setter.put(line.label, rect, _LABEL, colour="faint")
            indented = rect.adjusted(line.indent, 0, 0, 0)
            self._setter.put(line.text, indented, line.font, colour=line.colour)
            top += line.height
        return top

    def _verdict(self, top: float) -> float:
        words = self._page.words
        headline = Words(words.stands, words.headline, "", doubtful=words.doubtful)
        # The window's bar has margins of its own, which a page does not want.
        bar = QRectF(self._body.left() - 14, top - 8, self._body.width(), 0)
        paint_verdict(self._setter.painter, headline, bar, PRINT)
        reason = self._line(words.reason, _REASON, 5, indent=SIGN_WIDTH)
        return self._write([reason], top + HEADLINE_HEIGHT)

    def _section(self, rect: QRectF) -> None:
        if unnamed := self._page.unnamed:
            said = f"Not named here: {counted(unnamed, 'more part')}. See {self._inputs}."
            rect = rect.adjusted(0, 0, 0, -16)
            under = QRectF(rect.left(), rect.bottom(), rect.width(), 16)
            self._setter.put(said, under, SMALL_ITALIC, RIGHT, "faint")
        self._setter.drawing(self._page.section, rect)

    def paint(self) -> None:
        body = self._body
        top = self._write([self._line(self._page.title, HEADINGS[0], 2)], body.top()) + 4
        self._setter.rule(body.left(), top, body.width(), "ink")
        top = self._verdict(top + 12) + 4
        signed = TitleBlock([*self._page.title_block.cells, ("Signature", "")])
        foot = body.adjusted(0, body.height() - title_block.HEIGHT, 0, 0)
        title_block.paint_title_block(self._setter, signed, foot)
        lines = self._lower_lines()
        bottom = foot.top() - 6 - sum(line.height for line in lines)
        self._write(lines, bottom)
        self._section(QRectF(body.left(), top, body.width(), bottom - top - 6))
