"""Qt's pen and brush for each ink. They are shared, and must not be changed."""

import functools

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QPen

from ..base.inks import Ink
from ..base.theme import Theme


@functools.cache
def pen(ink: Ink, theme: Theme) -> QPen:
    if ink.line is None:
        return QPen(Qt.PenStyle.NoPen)
    made = QPen(theme.colour(ink.line), ink.width)
    made.setCapStyle(Qt.PenCapStyle.FlatCap if ink.dashed else Qt.PenCapStyle.SquareCap)
    if ink.dashed:
        # The pattern is in widths of the line, which would leave a thick one with few dashes.
        made.setDashPattern([size / max(ink.width / 1.8, 1.0) for size in (4.0, 3.0)])
    return made


@functools.cache
def brush(ink: Ink, theme: Theme) -> QBrush:
    return QBrush() if ink.fill is None else QBrush(theme.colour(ink.fill, ink.alpha))
