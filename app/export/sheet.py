"""Lays out a plate on a sheet of paper: title block, verdict, warnings and both diagrams.

Sizes are in pixels of 1/96 inch, whatever the device.
"""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QPainter

from statics import ModelError
from statics.base.drawing import Drawing
from statics.formats.paper import PAPERS, next_scale
from statics.views.diagrams.sheet import Sheet
from statics.views.page_blocks import TitleBlock, title_block_of
from statics.views.teaching.course import step_of
from statics.views.teaching.showing import diagrams, section_share, warnings, words

from ..base.theme import PRINT, serif
from ..painting.annotations import EDGE
from ..painting.frame import Frame, room_in
from ..painting.painter import paint
from ..painting.verdict import HEIGHT, paint_verdict
from . import title_block
from .typesetter import Typesetter

DPI = 96
PIXELS_IN_METRE = DPI / 0.0254
MARGIN = 24
TITLE_HEIGHT = title_block.HEIGHT
# The title block takes this width, or this share of a narrow sheet's.
BLOCK_WIDTH = 620
BLOCK_SHARE = 0.55
WARNING_HEIGHT = 20
# The least and the most of the width that the section takes, and how much of that it fills.
LEAST_SHARE, MOST_SHARE = 0.42, 0.7
SECTION_FILLS = 0.86
MOST_WARNINGS = 4


def at_scale(drawing: Drawing, rect: QRectF, scale: float | None) -> tuple[Drawing, Frame]:
    """Frame the drawing at 1:scale, or with None at the largest usual scale that fits.

    The drawing is returned with the scale in its caption.
    """
    frame = Frame.around(drawing, rect)
    fits = next_scale(PIXELS_IN_METRE / frame.scale)
    tight = Frame.fitting(drawing.box, rect, margins=(4, 4, 4, 4))
    if scale is not None and PIXELS_IN_METRE / scale > tight.scale:
        raise ModelError(
            f"At 1:{scale:g} the section does not fit this sheet. "
            f"Choose a larger sheet, or a scale of 1:{fits:g}."
        )
    scale = scale or fits
    if PIXELS_IN_METRE / scale > frame.scale:
        frame = tight  # It fits only by running into the margins.
    stated = replace(drawing, caption=f"{drawing.caption}, 1:{scale:g}")
    return stated, replace(frame, scale=PIXELS_IN_METRE / scale)


def _left_of(room: QRectF, share: float) -> QRectF:
    return QRectF(room.left(), room.top(), round(room.width() * share), room.height())


@dataclass(frozen=True)
class Layout:
    """The size of paper and the scale that the user has chosen."""

    paper: str = "A3"
    # The 100 of 1:100, or None to fit.
    scale: float | None = None

    @property
    def millimetres(self) -> QSizeF:
        return QSizeF(*PAPERS[self.paper])

    @property
    def size(self) -> QSize:
        return (self.millimetres * PIXELS_IN_METRE / 1000).toSize()


class Page:
    """A sheet laid out on paper, ready to paint.

    Everything is worked out at once, so that a refusal comes before any file is begun.
    """

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        sheet = sheet.settled()
        if type(sheet) is Sheet:
            raise ModelError("The sheet is empty, so there is nothing to export.")
        if sheet.failure is not None:
            raise sheet.failure
        self.sheet = sheet
        self.layout = layout
        self.details = sheet.all_details()
        self.words = words(sheet, self.details)
        self._warnings = warnings(sheet, self.details)
        if (more := len(self._warnings) - MOST_WARNINGS) > 1:
            self._warnings = (*self._warnings[:MOST_WARNINGS], f"{more} more are in the report.")
        if (step := step_of(sheet)) and step.forces:
            self.words = replace(self.words, line=step.title)
        self.title = sheet.model.title or "Line of thrust"
        self._inner = QRectF(QPointF(), layout.size).adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        room = self._inner.adjusted(
            0, TITLE_HEIGHT + HEIGHT + WARNING_HEIGHT * len(self._warnings), 0, 0
        )
        # The section comes first, since its scale decides how much of the width it needs.
        section = diagrams(sheet, self.details, exported=True)[0]
        most = MOST_SHARE if layout.scale else min(section_share(sheet.model) + 0.07, MOST_SHARE)
        section, frame = at_scale(section, _left_of(room, most), layout.scale)
        needed = (section.box[2] - section.box[0]) * frame.scale / SECTION_FILLS / room.width()
        for_section = _left_of(room, min(max(needed, LEAST_SHARE), most))
        for_forces = room.adjusted(for_section.width(), 0, 0, 0)
        forces = diagrams(sheet, self.details, room_in(for_forces), exported=True)[1]
        self.diagrams = [
            (section, replace(frame, rect=for_section)),
            (forces, Frame.around(forces, for_forces)),
        ]

    def _paint_title_block(self, painter: QPainter) -> float:
        """Paint it at the top right, unless it is blank, and return the width that it takes."""
        model = self.sheet.model
        block = title_block_of(model)
        if model.ghost is not None and model.ghost.name and self.sheet.editable:
            block = TitleBlock([*block.cells, ("Ghost", model.ghost.name)])
        if block.is_blank:
            return 0.0
        width = min(BLOCK_WIDTH, BLOCK_SHARE * self._inner.width())
        rect = QRectF(self._inner.right() - width, self._inner.top(), width, TITLE_HEIGHT)
        title_block.paint_title_block(Typesetter(painter), block, rect, "joint")
        return width

    def paint(self, painter: QPainter) -> None:
        inner = self._inner

        def write(text: str, colour: str, baseline: float, taken: float = 0.0) -> None:
            width = int(inner.width() - taken) - 2 * EDGE
            text = " ".join(text.split())
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, width)
            painter.setPen(PRINT.colour(colour))
            painter.drawText(inner.topLeft() + QPointF(EDGE, baseline), text)

        painter.fillRect(QRectF(QPointF(), self.layout.size), PRINT.colour("paper"))
        taken = self._paint_title_block(painter)
        painter.setFont(serif(26))
        if painter.fontMetrics().horizontalAdvance(self.title) > inner.width() - taken - 2 * EDGE:
            painter.setFont(serif(18))
        write(self.title, "ink", 36, taken)
        paint_verdict(painter, self.words, inner.translated(0, TITLE_HEIGHT), PRINT)
        painter.setFont(serif(14, bold=True))
        for row, warning in enumerate(self._warnings):
            write(f"Warning: {warning}", "load", TITLE_HEIGHT + HEIGHT + 10 + row * WARNING_HEIGHT)
        for drawing, frame in self.diagrams:
            painter.setClipRect(frame.rect)
            paint(painter, drawing, frame, PRINT)
        painter.setClipping(False)
        painter.setPen(PRINT.colour("rule"))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for rect in (inner, *(frame.rect for _, frame in self.diagrams)):
            painter.drawRect(rect)
