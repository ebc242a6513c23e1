"""Paints the verdict, for the window and for a sheet alike."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen

from statics.views.diagrams.sheet import Words

from ..base.theme import Theme, serif

HEIGHT = 66

# The name of a sign's colour, and its strokes in pixels from its centre.
Sign = tuple[str, list[list[tuple[float, float]]]]

_SIGNS: dict[bool | None, Sign] = {
    True: ("good", [[(-6, 0), (-2, 5), (6, -5)]]),
    False: ("fault", [[(-5, -5), (5, 5)], [(-5, 5), (5, -5)]]),
    None: ("faint", [[(-6, 0), (6, 0)]]),
}
_DOUBT: Sign = "doubt", [[(0, -7), (0, 2)], [(0, 7), (0, 7.1)]]


def _paint_sign(painter: QPainter, words: Words, centre: QPointF, theme: Theme) -> str:
    """Paint the disc with its tick, cross, dash or "!", and return the name of its colour."""
    colour, strokes = _DOUBT if words.doubtful else _SIGNS[words.stands]
    # A tick stays hollow until every doubt has been looked for.
    if words.provisional and not words.doubtful:
        outline = QPen(theme.colour(colour), 1.5)
        fill, mark = "paper", colour
        radius = 14.25
    else:
        outline = QPen(Qt.PenStyle.NoPen)
        fill, mark = colour, "paper"
        radius = 15.0
    painter.setPen(outline)
    painter.setBrush(theme.colour(fill))
    painter.drawEllipse(centre, radius, radius)
    painter.setPen(QPen(theme.colour(mark), 2.6, c=Qt.PenCapStyle.RoundCap))
    for stroke in strokes:
        painter.drawPolyline([centre + QPointF(*point) for point in stroke])
    return colour


def paint_verdict(painter: QPainter, words: Words, rect: QRectF, theme: Theme) -> None:
    """Paint the sign and two rows: the verdict, and under it the drawn line and its thrust."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    sign_colour = _paint_sign(painter, words, rect.topLeft() + QPointF(35, HEIGHT / 2), theme)

    # Text is slow to measure, so each is measured once in the font that is set.
    widths: dict[str, int] = {}

    def set_font(font: QFont) -> None:
        painter.setFont(font)
        widths.clear()

    def width_of(text: str) -> int:
        if text not in widths:
            widths[text] = painter.fontMetrics().horizontalAdvance(text)
        return widths[text]

    def write(text: str, colour: str, left: float, right: float, baseline: float) -> float:
        """Write the text, cut short if need be, and return the x at which it ends."""
        text = " ".join(text.split())
        if width_of(text) > right - left:
            metrics = painter.fontMetrics()
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(right - left))
        painter.setPen(theme.colour(colour))
        painter.drawText(QPointF(left, rect.top() + baseline), text)
        return left + width_of(text)

    def fit(text: str, room: float, *fonts: QFont) -> bool:
        """Take the first font in which the text fits, or else the last."""
        for font in fonts:
            set_font(font)
            if width_of(text) <= room:
                return True
        return False

    left, right = rect.left() + 62, rect.right() - 20
    set_font(serif(20, bold=True))
    reason_left = write(words.headline, sign_colour, left, right, 29) + 9
    reason = words.reason
    overflow = ""
    # A long verdict may take the second row, unless that row warns of a line that fails.
    may_overflow = words.line_holds or words.stands is False
    if not fit(reason, right - reason_left, serif(17), serif(14)) and may_overflow:
        fitting = painter.fontMetrics().elidedText(
            reason, Qt.TextElideMode.ElideRight, int(right - reason_left)
        )
        cut = max(fitting.rfind(" "), 0)
        reason, overflow = reason[:cut], reason[cut:]
    write(reason, "ink", reason_left, right, 29)

    set_font(serif(17))
    thrust = f"{words.thrust} (catching up)" if words.stale else words.thrust
    thrust_left = right - width_of(thrust)
    write(thrust, "joint" if words.stale else "thrust", thrust_left, right + 4, 52)
    line_right = thrust_left - 16
    if overflow:
        set_font(serif(14))
        write(overflow, "ink", left, line_right, 52)
        return
    style = {"italic": words.line_holds, "bold": not words.line_holds}
    fit(words.line, line_right - left, serif(15, **style), serif(13, **style))
    write(words.line, "faint" if words.line_holds else "fault", left, line_right, 52)
