"""How each kind of label is set in type, and painted once it has its place."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from statics.base.geometry import Point
from statics.base.lazy import lazy

from ..base.inks import INKS
from ..base.theme import Theme, serif
from .annotations import BACKING_ALPHA

# The space between a label's words and the left and right of its box, in pixels.
PADDING = 3
# The diameter of the ring round a letter.
RING = 15


@dataclass(frozen=True, eq=False)
class Style:
    """How the labels of one role are set. Colours are named as in Theme."""

    colour: str
    pixels: int = 14
    italic: bool = False
    bold: bool = False
    # The colour behind its words, or None for none.
    backing: str | None = "paper"
    # Whether its first word stands in a ring, as the letter of a force does.
    ringed: bool = False
    # Labels of a lower rank have the first choice of place.
    rank: int = 5
    # How far it may go from its point, in pixels. A number goes nowhere.
    reach: float = 80.0
    # From this distance on, a leader joins it to its point.
    leader_from: float = 20.0
    # Whether its leader ends in a dot, as one does that points into an area.
    dotted: bool = False
    # How many times more than usual it minds lying on what is drawn.
    shyness: float = 1.0

    @lazy
    def font(self) -> QFont:
        font = QFont(serif(self.pixels, italic=self.italic, bold=self.bold))
        # Cached pixels have no coloured fringes, so a label must have none when it is written anew.
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        return font


_STYLES = {
    "value": Style("paper", 15, bold=True, backing="ink", rank=9, shyness=0.0, reach=120),
    "title": Style("ink", 13, italic=True, rank=0, reach=14, shyness=0.0),
    "number": Style("load", 11, backing=None, rank=1, reach=0),
    "ray number": Style("thrust", 11, italic=True, rank=1, reach=0),
    "fault": Style("fault", bold=True, rank=2),
    "letter": Style("thrust", 12, ringed=True, rank=3, reach=40, leader_from=8),
    "small thrust": Style("thrust", 12, reach=40),
    "small load": Style("load", 12, reach=56),
    "sum": Style("load", 11, reach=115, leader_from=0, shyness=2.0),
    "small reaction": Style("ink", 12, rank=4, reach=40),
    "small note": Style("faint", 12, italic=True, reach=24),
    "bar force": Style("ink", 11, rank=6, reach=115, leader_from=9),
    "reaction": Style("ink", shyness=3.0),
    "wind": Style("load", 12, rank=6, reach=160, leader_from=0, shyness=3.0),
    "name": Style("ink", italic=True, rank=2),
    "dimension": Style("faint", 13),
    "measure": Style("ink", 13, rank=2, leader_from=12),
    "note": Style("ink", 13, rank=2, reach=160, leader_from=0, dotted=True, shyness=3.0),
    "part name": Style(
        "ink", 13, italic=True, rank=7, reach=160, leader_from=0, dotted=True, shyness=3.0
    ),
    "way": Style("doubt", 12, bold=True, rank=8, leader_from=8),
}


@functools.cache
def style_of(role: str) -> Style:
    """The style of a role. Unless it has one of its own, it takes the colour of its ink."""
    return _STYLES.get(role) or Style(INKS[role].line or "ink")


@functools.lru_cache(maxsize=4096)
def size_of(text: str, style: Style) -> Point:
    """The width and the height of a label's box, in pixels."""
    if style.ringed:
        letter, _, rest = text.partition(" ")
        words = math.ceil(_width(rest, style)) + PADDING if rest else 0
        return _ring_width(letter) + words, RING
    lines = text.split("\n")
    width = math.ceil(max(_width(line, style) for line in lines))
    height = len(lines) * (style.pixels + 2) + 1
    return width + (2 * PADDING if style.reach else 2), height


@functools.lru_cache(maxsize=1024)
def _width(line: str, style: Style) -> float:
    return _metrics(style).horizontalAdvance(line)


def _ring_width(letter: str) -> int:
    return RING + 7 * (len(letter) - 1)


@functools.cache
def _metrics(style: Style) -> QFontMetricsF:
    return QFontMetricsF(style.font)


class Placed(NamedTuple):
    """A label with its place on the page, in pixels."""

    role: str
    text: str
    # Left, top, right and bottom.
    box: Sequence[float]
    # The point that its leader runs to, or None if it needs none.
    leader: Sequence[float] | None
    # Whether its words have just changed, as a figure's do in a drag, and so will again.
    fleeting: bool = False


@functools.cache
def _letter_style(style: Style) -> Style:
    return Style(style.colour, 10, bold=True, backing=None)


def _write(painter: QPainter, text: str, style: Style, rect: QRectF, theme: Theme) -> None:
    if style.ringed:
        letter, _, text = text.partition(" ")
        ring = QRectF(rect.left(), rect.top(), _ring_width(letter), RING)
        painter.setPen(theme.colour(style.colour))
        painter.setBrush(theme.colour("paper"))
        painter.drawRoundedRect(ring.adjusted(0.5, 0.5, -0.5, -0.5), RING / 2, RING / 2)
        _write(painter, letter, _letter_style(style), ring, theme)
        rect = rect.adjusted(ring.width() + 1, 0, 0, 0)
    if text and style.backing is not None:
        alpha = BACKING_ALPHA if style.backing == "paper" else 255
        painter.fillRect(rect, theme.colour(style.backing, alpha))
    painter.setFont(style.font)
    painter.setPen(theme.colour(style.colour))
    lines = text.split("\n")
    step = style.pixels + 2
    # Capitals and figures are about 0.7 of the size high, and are centred in the box.
    baseline = rect.center().y() + round(0.35 * style.pixels) - step * (len(lines) - 1) / 2
    for number, line in enumerate(lines):
        left = rect.center().x() - _width(line, style) / 2
        painter.drawText(QPointF(left, baseline + number * step), line)


@functools.lru_cache(maxsize=1024)
def _stamp(text: str, style: Style, theme: Theme, density: float) -> QImage:
    """A label as pixels."""
    width, height = size_of(text, style)
    size = math.ceil(width * density), math.ceil(height * density)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _write(painter, text, style, QRectF(0, 0, width, height), theme)
    return image


def _leader(box: Sequence[float], x: float, y: float) -> QLineF:
    """The line from a point to the nearest point of a box."""
    left, top, right, bottom = box
    return QLineF(x, y, min(max(x, left), right), min(max(y, top + 3), bottom - 3))


def paint_labels(
    painter: QPainter, placed: Sequence[Placed], theme: Theme, *, on_screen: bool
) -> None:
    """Paint labels and their leaders.

    With `on_screen` they lie on whole pixels, and all but the `fleeting` come from cached pixels.
    """
    if leaders := [_leader(each.box, *each.leader) for each in placed if each.leader]:
        painter.setPen(theme.colour("faint"))
        painter.drawLines(leaders)
        painter.setBrush(theme.colour("ink"))
        for each in placed:
            if each.leader and style_of(each.role).dotted:
                painter.drawEllipse(QPointF(*each.leader), 1.5, 1.5)
    density = painter.device().devicePixelRatioF()
    for role, text, (left, top, right, bottom), _, fleeting in placed:
        style = style_of(role)
        if on_screen and not fleeting:
            painter.drawImage(round(left), round(top), _stamp(text, style, theme, density))
        else:
            rect = QRectF(left, top, right - left, bottom - top)
            if on_screen:
                rect.moveTo(round(left), round(top))
            _write(painter, text, style, rect, theme)
