"""Paints the labels and the numbers of a drawing, once they have their places."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from ..base.theme import Theme
from .labels import Placed, style_of, write
from .lettering import Lettering
from .stamps import stamp_figure, stamp_of
from .strokes import draw_lines


def paint_words(painter: QPainter, lettering: Lettering, theme: Theme) -> None:
    """Paint the numbers, the labels and their leaders, as they were last arranged."""
    _paint_leaders(painter, lettering.labels, theme)
    for role, text, (left, top, right, bottom), _, _ in lettering.placed:
        write(painter, text, style_of(role), QRectF(left, top, right - left, bottom - top), theme)


def stamp_words(painter: QPainter, lettering: Lettering, theme: Theme) -> None:
    """Do as `paint_words` does from cached pixels, with each label on whole pixels."""
    _paint_leaders(painter, lettering.labels, theme)
    density = painter.device().devicePixelRatioF()
    draw = painter.drawImage
    if (numbers := lettering.numbers) is not None:
        numbers.chosen.atlas(theme, density).paint(painter, numbers.boxes[:, :2])
    for role, text, box, _, fleeting in lettering.labels:
        x, y = round(box[0]), round(box[1])
        if fleeting:
            stamp_figure(painter, x, y, text, style_of(role), theme, density)
        else:
            draw(x, y, stamp_of(text, style_of(role), theme, density))


def _paint_leaders(painter: QPainter, labels: Sequence[Placed], theme: Theme) -> None:
    """Join each label that has a leader to its point, from the nearest point of its box."""
    lines = []
    dots = []
    for role, _, (left, top, right, bottom), leader, _ in labels:
        if leader is not None:
            x, y = leader
            lines.append((x, y, min(max(x, left), right), min(max(y, top + 3), bottom - 3)))
            if style_of(role).dotted:
                dots.append(QPointF(x, y))
    if lines:
        painter.setPen(theme.colour("faint"))
        draw_lines(painter, np.array(lines))
        painter.setBrush(theme.colour("ink"))
        for dot in dots:
            painter.drawEllipse(dot, 1.5, 1.5)
