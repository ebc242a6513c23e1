"""How each kind of label is set in type."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from statics.base.geometry import Point
from statics.base.lazy import lazy

from ..base.inks import INKS
from ..base.theme import Theme, serif
from .annotations import BACKING_ALPHA

# The space between a label's words and the left and right of its box, in pixels.
PADDING = 3
# The diameter of the ring round a letter.
RING = 15
_AS_ZEROS = str.maketrans("123456789", "000000000")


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


def pattern_of(text: str) -> str:
    """The text with 0 for every digit.

    Digits all take the same room, so a figure that changes in a drag is measured only once.
    """
    return text.translate(_AS_ZEROS)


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


def _width(line: str, style: Style) -> float:
    return _metrics(style).horizontalAdvance(pattern_of(line))


def baseline_of(style: Style) -> float:
    """How far the baseline of a label of one line lies under the top of its box, in pixels."""
    # Capitals and figures are about 0.7 of the size high, and are centred in the box.
    return (style.pixels + 3) / 2 + round(0.35 * style.pixels)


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
    # Whether its words have changed in this drag, as a figure's do, and so will again.
    fleeting: bool = False


@functools.cache
def _letter_style(style: Style) -> Style:
    return Style(style.colour, 10, bold=True, backing=None)


def write(
    painter: QPainter,
    text: str,
    style: Style,
    rect: QRectF,
    theme: Theme,
    write_line: Callable[[QPointF, str], None] | None = None,
) -> None:
    """Paint a label in its box. `write_line` may stand in for the painter's `drawText`."""
    if style.ringed:
        letter, _, text = text.partition(" ")
        ring = QRectF(rect.left(), rect.top(), _ring_width(letter), RING)
        painter.setPen(theme.colour(style.colour))
        painter.setBrush(theme.colour("paper"))
        painter.drawRoundedRect(ring.adjusted(0.5, 0.5, -0.5, -0.5), RING / 2, RING / 2)
        write(painter, letter, _letter_style(style), ring, theme, write_line)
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
        (write_line or painter.drawText)(QPointF(left, baseline + number * step), line)
