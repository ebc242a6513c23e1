"""Paints the title block, for a sheet, a report and a handout alike."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPen

from statics.views.page_blocks import TitleBlock

from ..base.theme import PRINT, serif
from .typesetter import TEXT, Typesetter

HEIGHT = 46
_LABEL = serif(9, italic=True)
# For a text that needs two lines.
_CRAMPED = serif(10)
_PADDING = 7
_SHARES = {
    "Project": 5.0,
    "Design": 4.0,
    "Author": 4.0,
    "Date": 3.0,
    "Ghost": 3.5,
    "Signature": 4.5,
}


def paint_title_block(
    setter: Typesetter, block: TitleBlock, rect: QRectF, rule: str = "ink"
) -> None:
    """Paint the cells in a row that fills `rect`, ruled in the colour `rule`."""
    whole = sum(_SHARES[label] for label, _ in block.cells)
    left = rect.left()
    for label, text in block.cells:
        cell = QRectF(left, rect.top(), rect.width() * _SHARES[label] / whole, rect.height())
        setter.painter.setPen(QPen(PRINT.colour(rule), 0.7))
        setter.painter.setBrush(Qt.BrushStyle.NoBrush)
        setter.painter.drawRect(cell)
        inner = cell.adjusted(_PADDING, 3, -_PADDING, 0)
        setter.put(label, inner, _LABEL, colour="faint")
        said = " ".join(text.split())
        if setter.measure(said, TEXT).width() < inner.width():
            setter.put(said, inner.adjusted(0, 17, 0, 0), TEXT)
        else:
            said = setter.shortened(said, _CRAMPED, inner.width(), 2)
            height = setter.height(said, _CRAMPED, inner.width())
            setter.put(said, inner.adjusted(0, 27 - height / 2, 0, 0), _CRAMPED)
        left = cell.right()
