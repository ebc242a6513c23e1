"""Paints the verdict, for the window and for a sheet alike."""

import functools
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen

from statics.views.diagrams.sheet import Words

from ..base.theme import Theme, serif
from .labels import PADDING, Style, baseline_of, pattern_of
from .stamps import stamp_figure

HEIGHT = 66
# The room for the sign, at the left.
SIGN_WIDTH = 62
# The words about the line are left out if a long verdict leaves them less room than this.
_LEAST_ROOM = 150

_Strokes = list[list[tuple[float, float]]]

# The name of each sign's colour, and its strokes.
_SIGNS: dict[bool | None, tuple[str, _Strokes]] = {
    True: ("good", [[(-6, 0), (-2, 5), (6, -5)]]),
    False: ("fault", [[(-5, -5), (5, 5)], [(-5, 5), (5, -5)]]),
    None: ("faint", [[(-6, 0), (6, 0)]]),
}
_DOUBT: tuple[str, _Strokes] = "doubt", [[(0, -7), (0, 2)], [(0, 7), (0, 7.1)]]


class Sign(NamedTuple):
    """The disc before the verdict, with its tick, cross, dash or "!"."""

    colour: str
    # In pixels from its centre.
    strokes: _Strokes
    is_hollow: bool

    @classmethod
    def of(cls, words: Words) -> "Sign":
        colour, strokes = _DOUBT if words.doubtful else _SIGNS[words.stands]
        # A tick stays hollow until every doubt has been looked for.
        return cls(colour, strokes, words.provisional and not words.doubtful)

    def paint(self, painter: QPainter, corner: QPointF, theme: Theme) -> None:
        """Paint it in a verdict whose top left is at `corner`."""
        centre = corner + QPointF(35, HEIGHT / 2)
        if self.is_hollow:
            outline = QPen(theme.colour(self.colour), 1.5)
            fill, mark = "paper", self.colour
            radius = 14.25
        else:
            outline = QPen(Qt.PenStyle.NoPen)
            fill, mark = self.colour, "paper"
            radius = 15.0
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(outline)
        painter.setBrush(theme.colour(fill))
        painter.drawEllipse(centre, radius, radius)
        painter.setPen(QPen(theme.colour(mark), 2.6, c=Qt.PenCapStyle.RoundCap))
        for stroke in self.strokes:
            painter.drawPolyline([centre + QPointF(*point) for point in stroke])


class _Type(NamedTuple):
    """The size and the style of the verdict's type."""

    pixels: int
    italic: bool = False
    bold: bool = False

    @property
    def font(self) -> QFont:
        return serif(self.pixels, italic=self.italic, bold=self.bold)

    def width_of(self, text: str) -> int:
        return _width(self, pattern_of(text))

    def shortened(self, text: str, room: float) -> str:
        return QFontMetrics(self.font).elidedText(text, Qt.TextElideMode.ElideRight, int(room))


@functools.lru_cache(maxsize=256)
def _width(style: _Type, text: str) -> int:
    return QFontMetrics(style.font).horizontalAdvance(text)


class Phrase(NamedTuple):
    """Some of the verdict's words, in their place. Sizes are in pixels from its top left."""

    text: str
    style: _Type
    colour: str
    left: float
    right: float
    baseline: float

    @property
    def area(self) -> tuple[float, float, float, float]:
        """The left, top, width and height of a box that holds all of its ink."""
        size = self.style.pixels
        return self.left - 4, self.baseline - 1.1 * size, self.right - self.left + 8, 1.5 * size

    def paint(self, painter: QPainter, corner: QPointF, theme: Theme) -> None:
        painter.setFont(self.style.font)
        painter.setPen(theme.colour(self.colour))
        painter.drawText(QPointF(corner.x() + self.left, corner.y() + self.baseline), self.text)

    def stamp(self, painter: QPainter, theme: Theme) -> None:
        """Do as `paint` does at the top left, from cached pixels, while its figures change."""
        style = _label_style(self.style, self.colour)
        left = round(self.left) - PADDING
        top = round(self.baseline - baseline_of(style))
        density = painter.device().devicePixelRatioF()
        stamp_figure(painter, left, top, self.text, style, theme, density)


@functools.cache
def _label_style(style: _Type, colour: str) -> Style:
    return Style(colour, style.pixels, style.italic, style.bold, backing=None)


def _phrase(
    text: str, style: _Type, colour: str, left: float, right: float, baseline: float
) -> Phrase:
    """The text from `left`, cut short if it would pass `right`."""
    text = " ".join(text.split())
    if style.width_of(text) > right - left:
        text = style.shortened(text, right - left)
    return Phrase(text, style, colour, left, left + style.width_of(text), baseline)


def phrases_of(words: Words, width: float) -> list[Phrase]:
    """The two rows: the verdict, and under it the drawn line and its thrust."""
    left, right = SIGN_WIDTH, width - 20
    large, small = _Type(17), _Type(14)
    headline = _phrase(words.headline, _Type(20, bold=True), Sign.of(words).colour, left, right, 29)

    reason = words.reason
    reason_left = headline.right + 9
    room = right - reason_left
    style = large if large.width_of(reason) <= room else small
    overflow = ""
    # A long verdict may take the second row, unless that row warns of a line that fails.
    if style.width_of(reason) > room and (words.line_holds or words.stands is False):
        cut = max(style.shortened(reason, room).rfind(" "), 0)
        reason, overflow = reason[:cut], reason[cut:]
    first_row = [headline, _phrase(reason, style, "ink", reason_left, right, 29)]

    text = f"{words.thrust} (catching up)" if words.stale else words.thrust
    colour = "joint" if words.stale else "thrust"
    thrust = _phrase(text, large, colour, right - large.width_of(text), right + 4, 52)
    line_right = thrust.left - 16
    if overflow:
        first_row.append(_phrase(overflow, small, "ink", left, line_right, 52))
        left = round(first_row[-1].right) + 16
        if line_right - left < _LEAST_ROOM:
            return [*first_row, thrust]
    style = _Type(15, italic=words.line_holds, bold=not words.line_holds)
    if style.width_of(words.line) > line_right - left:
        style = style._replace(pixels=13)
    colour = "faint" if words.line_holds else "fault"
    return [*first_row, thrust, _phrase(words.line, style, colour, left, line_right, 52)]


def paint_verdict(painter: QPainter, words: Words, rect: QRectF, theme: Theme) -> None:
    """Paint the sign and the two rows of words."""
    Sign.of(words).paint(painter, rect.topLeft(), theme)
    for phrase in phrases_of(words, rect.width()):
        phrase.paint(painter, rect.topLeft(), theme)
