"""Lays out a plate on a sheet of paper: title, verdict, warnings and both diagrams.

Sizes are in pixels of 1/96 inch, whatever the device.
"""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QPainter

from statics import ModelError
from statics.base.drawing import Drawing
from statics.formats.paper import PAPERS, next_scale
from statics.views.diagrams.sheet import Sheet
from statics.views.teaching.course import step_of
from statics.views.teaching.showing import diagrams, words

from ..base.theme import PRINT, serif
from ..painting.annotations import EDGE
from ..painting.frame import Frame
from ..painting.painter import paint
from ..painting.verdict import HEIGHT, paint_verdict

DPI = 96
PIXELS_IN_METRE = DPI / 0.0254
MARGIN, TITLE, WARNING = 24, 46, 20
SECTION_SHARE = 0.7
MOST_WARNINGS = 4


def at_scale(drawing: Drawing, rect: QRectF, scale: float | None) -> tuple[Drawing, Frame]:
    """At 1:scale, or at the largest usual scale that fits; its caption then states which."""
    frame = Frame.fitting(drawing.box, rect)
    if drawing.unit != "m":
        return drawing, frame
    fits = next_scale(PIXELS_IN_METRE / frame.scale)
    tight = Frame.fitting(drawing.box, rect, margins=(4, 4, 4, 4))
    if scale is not None and PIXELS_IN_METRE / scale > tight.scale:
        raise ModelError(
            f"At 1:{scale:g} the section does not fit this sheet. "
            f"Choose a larger sheet, or a scale of 1:{fits:g}."
        )
    scale = scale or fits
    frame = frame if PIXELS_IN_METRE / scale <= frame.scale else tight
    stated = replace(drawing, caption=f"{drawing.caption}, 1:{scale:g}")
    return stated, replace(frame, scale=PIXELS_IN_METRE / scale)


@dataclass(frozen=True)
class Layout:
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
    """Everything is worked out here, so that a refusal comes before any file is begun."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        sheet = sheet.settled()
        if type(sheet) is Sheet:
            raise ModelError("The sheet is empty, so there is nothing to export.")
        if sheet.failure is not None:
            raise sheet.failure
        self.sheet, self.layout, self.details = sheet, layout, sheet.all_details()
        self.words, self._warnings = words(sheet, self.details), sheet.warnings(self.details)
        if (more := len(self._warnings) - MOST_WARNINGS) > 1:
            self._warnings = (*self._warnings[:MOST_WARNINGS], f"{more} more are in the report.")
        if (step := step_of(sheet)) and step.forces:
            self.words = replace(self.words, line=step.title)
        self.title = sheet.model.title or "Line of thrust"
        self._inner = QRectF(QPointF(), layout.size).adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        room = self._inner.adjusted(0, TITLE + HEIGHT + WARNING * len(self._warnings), 0, 0)
        split = round(room.width() * SECTION_SHARE)
        section, forces = diagrams(sheet, self.details)
        self._diagrams = [
            at_scale(section, room.adjusted(0, 0, split - room.width(), 0), layout.scale),
            at_scale(forces, room.adjusted(split, 0, 0, 0), None),
        ]

    def paint(self, painter: QPainter) -> None:
        inner = self._inner

        def write(text: str, colour: str, baseline: float) -> None:
            elide, room = Qt.TextElideMode.ElideRight, int(inner.width()) - 2 * EDGE
            text = painter.fontMetrics().elidedText(" ".join(text.split()), elide, room)
            painter.setPen(PRINT.colour(colour))
            painter.drawText(inner.topLeft() + QPointF(EDGE, baseline), text)

        painter.fillRect(QRectF(QPointF(), self.layout.size), PRINT.colour("paper"))
        painter.setFont(serif(26))
        write(self.title, "ink", 36)
        paint_verdict(painter, self.words, inner.translated(0, TITLE), PRINT)
        painter.setFont(serif(14, bold=True))
        for row, warning in enumerate(self._warnings):
            write(f"Warning: {warning}", "load", TITLE + HEIGHT + 10 + row * WARNING)
        for drawing, frame in self._diagrams:
            painter.setClipRect(frame.rect)
            paint(painter, drawing, frame, PRINT)
        painter.setClipping(False)
        painter.setPen(PRINT.colour("rule"))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for rect in (inner, *(frame.rect for _, frame in self._diagrams)):
            painter.drawRect(rect)
