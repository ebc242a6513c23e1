"""Sets a report or a handout on pages. All text is painted as plain text."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QPainter, QPdfWriter, QTextOption

from statics import ModelError
from statics.base.disk import write_atomically
from statics.base.drawing import Drawing, Room
from statics.formats.assumptions import program
from statics.formats.report import report
from statics.results.assessment import Assessment
from statics.views.diagrams.joint import JointDetail
from statics.views.diagrams.sheet import Sheet
from statics.views.page_blocks import Block, Figure, Heading, Table
from statics.views.teaching.handout import handout

from ..base.theme import PRINT, serif
from ..painting.frame import Frame, Margins, margins_of, room_in
from ..painting.painter import paint
from .files import pdf_of

A4 = QSizeF(210, 297)
# The part of the page that is written on, in pixels of 1/96 inch.
BODY = QRectF(64, 56, 666, 1000)
# Figures are painted this much smaller than on the screen, to suit the type.
SHRINK = 0.72
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
_HEADINGS = {0: serif(26), 1: serif(18, bold=True), 2: serif(14, italic=True, bold=True)}
_TEXT = serif(13)
_CELL = serif(11)
_HEAD = serif(11, italic=True)
# In pixels: the space at each side of a cell, and the height of a joint's drawing.
PADDING = 5
JOINT_HEIGHT = 205


def _wrapping(align: Qt.AlignmentFlag = _LEFT) -> QTextOption:
    option = QTextOption(align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option


class _Pages:
    """Paints blocks one under another, and starts a new page whenever one is full."""

    def __init__(self, painter: QPainter, writer: QPdfWriter, title: str) -> None:
        self._painter = painter
        self._writer = writer
        self._title = title
        self._y = BODY.top()
        self._page = 1
        self._footer()

    def _footer(self) -> None:
        line = QRectF(BODY.left(), BODY.bottom() + 18, BODY.width(), 16)
        self._put(
            f"{program()}  ·  {' '.join(self._title.split())[:80]}", line, _HEAD, colour="faint"
        )
        self._put(str(self._page), line, _CELL, _RIGHT, "faint")

    def _put(
        self,
        text: str,
        rect: QRectF,
        font: QFont,
        align: Qt.AlignmentFlag = _LEFT,
        colour: str = "ink",
    ) -> None:
        self._painter.setFont(font)
        self._painter.setPen(PRINT.colour(colour))
        self._painter.drawText(rect, text, _wrapping(align))

    def _measure(self, text: str, font: QFont, width: float = 1e5) -> QRectF:
        self._painter.setFont(font)
        return self._painter.boundingRect(QRectF(0, 0, width, 1e6), text, _wrapping())

    def _reserve(self, height: float, keep_with: float = 0.0) -> QRectF:
        """Take the next strip of the page, or of a new one if `keep_with` more would not fit."""
        if self._y + height + keep_with > BODY.bottom() and self._y > BODY.top():
            self._writer.newPage()
            self._y = BODY.top()
            self._page += 1
            self._footer()
        self._y += height
        return QRectF(BODY.left(), self._y - height, BODY.width(), height)

    def _text(self, text: str, font: QFont, keep_with: float = 0.0) -> None:
        height = self._measure(text, font, BODY.width()).height() + 6
        self._put(text, self._reserve(height, keep_with), font)

    def _drawing(
        self,
        given: Drawing | Callable[[Room], Drawing],
        rect: QRectF,
        margins: Margins | None = None,
    ) -> None:
        painter = self._painter
        large = QRectF(0, 0, rect.width() / SHRINK, rect.height() / SHRINK)
        drawing = given if isinstance(given, Drawing) else given(room_in(large))
        painter.save()
        painter.translate(rect.topLeft())
        painter.scale(SHRINK, SHRINK)
        painter.setClipRect(large)
        frame = Frame.fitting(drawing.box, large, margins or margins_of(drawing, large))
        paint(painter, drawing, frame, PRINT)
        painter.restore()

    def _figure(self, figure: Figure) -> None:
        rect = self._reserve(figure.height * BODY.height())
        split = rect.width() * (figure.split if len(figure.drawings) > 1 else 1.0)
        halves = rect.adjusted(0, 0, split - rect.width(), 0), rect.adjusted(split, 0, 0, 0)
        for drawing, half in zip(figure.drawings, halves, strict=False):
            self._drawing(drawing, half)

    def _joint(self, detail: JointDetail) -> None:
        self._text(detail.title, _HEADINGS[2], JOINT_HEIGHT + 30)
        rect = self._reserve(JOINT_HEIGHT)
        self._drawing(detail.drawing, rect.adjusted(0, 0, -300, 0), (60, 6, 60, 70))
        for number, (label, text) in enumerate(detail.rows):
            line = QRectF(rect.right() - 280, rect.top() + 8 + 20 * number, 280, 20)
            self._put(label, line, _TEXT, colour="faint")
            self._put(text, line, _TEXT, _RIGHT)

    def _widths(self, table: Table) -> list[float]:
        """The width of each column. Figures get what they need, and words share the rest."""
        widths = []
        for number, column in enumerate(zip(*table.rows, strict=True)):
            words = table.headings[number].split() if table.headings else []
            longest = sorted(column, key=len)[-3:]
            widths.append(
                max(self._measure(x, _CELL).width() for x in (*longest, *words)) + 2 * PADDING + 1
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
        font = _HEAD if cells is table.headings else _CELL
        sized = zip(cells, widths, strict=True)
        height = max(self._measure(text, font, x - 2 * PADDING).height() for text, x in sized) + 3
        if font is _CELL and table.headings and self._y + height > BODY.bottom():
            # Start a new page, and repeat the headings on it.
            self._y = BODY.bottom()
            self._row(table, table.headings, widths)
        rect = self._reserve(height, keep_with=40 if font is _HEAD else 0)
        left = rect.left()
        for number, (text, width) in enumerate(zip(cells, widths, strict=True)):
            cell = QRectF(left + PADDING, rect.top() + 1, width - 2 * PADDING, height)
            self._put(text, cell, font, _LEFT if number < table.worded else _RIGHT)
            left += width
        rule = QRectF(rect.left(), rect.bottom(), rect.width(), 0.5)
        self._painter.fillRect(rule, PRINT.colour("ink" if font is _HEAD else "rule"))

    def add(self, block: Block, following: Sequence[Block]) -> None:
        """Paint one block. A heading looks at those `following`, to stay on their page."""
        match block:
            case Heading():
                self._y += 10
                # It stays with what it heads, and a combination's words with their figure.
                under_it = itertools.takewhile(
                    lambda each: not isinstance(each, Heading) or each.level > block.level,
                    following,
                )
                keep_with = min(40 + sum(map(_kept_together, under_it)), 620)
                self._text(block.text, _HEADINGS[block.level], keep_with)
            case Table() if block.rows:
                widths = self._widths(block)
                self._reserve(0, _kept_together(block))
                if block.headings:
                    self._row(block, block.headings, widths)
                for cells in block.rows:
                    self._row(block, cells, widths)
                self._y += 8
            case Figure():
                self._figure(block)
            case JointDetail():
                self._joint(block)
            case str() if block:
                self._text(block, _TEXT)

    def add_all(self, blocks: list[Block]) -> None:
        for number, block in enumerate(blocks):
            self.add(block, blocks[number + 1 : number + 4])


def _kept_together(block: Block) -> float:
    """About how many pixels of a page the block needs before it may be broken."""
    match block:
        case Table():
            return 18 * (len(block.rows) + 2) if len(block.rows) < 14 else 80
        case Figure():
            return block.height * BODY.height()
        case JointDetail():
            return JOINT_HEIGHT + 30
    return 25


def _write(blocks: Iterable[Block], title: str, path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise ModelError(f"{path}: this is written as a PDF. End its name in .pdf.")
    listed = list(blocks)
    data = pdf_of(title, A4, lambda painter, writer: _Pages(painter, writer, title).add_all(listed))
    write_atomically(path, data)


def write_report(result: Assessment, path: Path) -> None:
    _write(report(result), result.model.title or "Calculation report", path)


def write_handout(sheet: Sheet, path: Path) -> None:
    _write(handout(sheet), sheet.model.title or "Handout", path)
