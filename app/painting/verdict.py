"""Paints the verdict, for the window and for a sheet alike."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen

from statics.views.diagrams.sheet import Words

from ..base.theme import Theme, serif

HEIGHT = 66

Sign = tuple[str, list[list[tuple[float, float]]]]

_SIGNS: dict[bool | None, Sign] = {
    True: ("good", [[(-6, 0), (-2, 5), (6, -5)]]),
    False: ("fault", [[(-5, -5), (5, 5)], [(-5, 5), (5, -5)]]),
    None: ("faint", [[(-6, 0), (6, 0)]]),
}
_DOUBT: Sign = "doubt", [[(0, -7), (0, 2)], [(0, 7), (0, 7.1)]]


def paint_verdict(painter: QPainter, words: Words, rect: QRectF, inks: Theme) -> None:
    name, strokes = _DOUBT if words.doubtful else _SIGNS[words.stands]
    centre = rect.topLeft() + QPointF(35, HEIGHT / 2)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    # A tick stays hollow until every doubt has been looked for.
    hollow = words.provisional and not words.doubtful
    painter.setPen(QPen(inks.colour(name), 1.5) if hollow else Qt.PenStyle.NoPen)
    painter.setBrush(inks.colour("paper" if hollow else name))
    painter.drawEllipse(centre, 15 - 0.75 * hollow, 15 - 0.75 * hollow)
    painter.setPen(QPen(inks.colour(name if hollow else "paper"), 2.6, c=Qt.PenCapStyle.RoundCap))
    for stroke in strokes:
        painter.drawPolyline([centre + QPointF(*point) for point in stroke])

    def write(text: str, colour: str, left: float, right: float, baseline: float) -> float:
        metrics = painter.fontMetrics()
        text = " ".join(text.split())
        width = metrics.horizontalAdvance(text)
        if width > right - left:
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(right - left))
            width = metrics.horizontalAdvance(text)
        painter.setPen(inks.colour(colour))
        painter.drawText(QPointF(left, rect.top() + baseline), text)
        return left + width

    def fit(text: str, room: float, *fonts: QFont) -> bool:
        """Take the first font in which the text fits, or else the last."""
        for font in fonts:
            painter.setFont(font)
            if painter.fontMetrics().horizontalAdvance(text) <= room:
                return True
        return False

    left, right = rect.left() + 62, rect.right() - 20
    painter.setFont(serif(20, bold=True))
    after = write(words.headline, name, left, right, 29) + 9
    reason, rest, spare = words.reason, "", words.line_holds or words.stands is False
    if not fit(reason, right - after, serif(17), serif(14)) and spare:
        # The verdict matters more than the words on the line, and takes their place.
        fitting = painter.fontMetrics().elidedText(
            reason, Qt.TextElideMode.ElideRight, int(right - after)
        )
        reason, rest = reason[: (cut := max(fitting.rfind(" "), 0))], reason[cut:]
    write(reason, "ink", after, right, 29)
    painter.setFont(serif(17))
    reach = words.thrust + " (catching up)" * words.stale
    thrust = right - painter.fontMetrics().horizontalAdvance(reach)
    write(reach, "joint" if words.stale else "thrust", thrust, right + 4, 52)
    if rest:
        painter.setFont(serif(14))
        write(rest, "ink", left, thrust - 16, 52)
        return
    style = {"italic": words.line_holds, "bold": not words.line_holds}
    fit(words.line, thrust - 16 - left, serif(15, **style), serif(13, **style))
    write(words.line, "faint" if words.line_holds else "fault", left, thrust - 16, 52)
