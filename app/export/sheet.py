"""Lays out a plate on a sheet: title, verdict, warnings and both diagrams."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter

from app.canvas.frame import Frame
from app.canvas.furniture import EDGE
from app.canvas.painter import paint
from app.panels.verdict import HEIGHT, paint_verdict
from app.theme import LIGHT, serif
from statics.diagrams.sheet import Details, Sheet

WIDTH, DIAGRAMS, TITLE, WARNING = 1400, 780, 52, 22
SECTION_SHARE = 0.66


def sheet_size(plate: Sheet, details: Details) -> QSize:
    title = TITLE if plate.model.title else 0
    return QSize(WIDTH, title + HEIGHT + WARNING * len(plate.warnings(details)) + DIAGRAMS)


def paint_sheet(painter: QPainter, plate: Sheet, details: Details) -> None:
    def write(text: str, colour: str, baseline: float) -> None:
        elide = Qt.TextElideMode.ElideRight
        text = painter.fontMetrics().elidedText(" ".join(text.split()), elide, WIDTH - 2 * EDGE)
        painter.setPen(LIGHT.colour(colour))
        painter.drawText(QPointF(EDGE, baseline), text)

    painter.fillRect(
        QRectF(0, 0, WIDTH, sheet_size(plate, details).height()), LIGHT.colour("paper")
    )
    top = 0
    if plate.model.title:
        painter.setFont(serif(26))
        write(plate.model.title, "ink", 40)
        top += TITLE
    paint_verdict(painter, plate.words_with(details), QRectF(0, top, WIDTH, HEIGHT), LIGHT)
    top += HEIGHT
    painter.setFont(serif(14, bold=True))
    for warning in plate.warnings(details):
        write(f"Warning: {warning}", "load", top + 12)
        top += WARNING

    split = round(WIDTH * SECTION_SHARE)
    for drawing, left, width in (
        (plate.section(details), 0, split),
        (plate.forces(details), split, WIDTH - split),
    ):
        rect = QRectF(left, top, width, DIAGRAMS)
        painter.setClipRect(rect)
        paint(painter, drawing, Frame.fitting(drawing.box, rect, 1.05), LIGHT)
    painter.setClipping(False)
    painter.fillRect(QRectF(EDGE, top, WIDTH - 2 * EDGE, 1), LIGHT.colour("rule"))
    painter.fillRect(QRectF(split, top, 1, DIAGRAMS - EDGE), LIGHT.colour("rule"))
