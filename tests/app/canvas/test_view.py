"""A view pans, zooms and fits its drawing."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from tests.models import model
from thrustline.base.theme import DARK, LIGHT


def test_the_wheel_zooms_about_the_pointer_and_fit_undoes_it(hand):
    view, fitted = hand.section, hand.section.frame
    pixel = fitted.pixel((1.0, 3.0)).toPoint().toPointF()
    buttons = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    anywhere = QPointF(view.viewport().mapToGlobal(pixel))
    wheel = QWheelEvent(
        pixel, anywhere, QPoint(), QPoint(0, 360), *buttons, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view.viewport(), wheel)
    assert view.frame.scale > 1.5 * fitted.scale
    assert view.frame.point(pixel) == pytest.approx((1, 3), abs=0.03)
    hand.key(Qt.Key.Key_F)
    assert view.frame.scale == pytest.approx(fitted.scale)


def test_dragging_the_paper_of_the_force_diagram_pans(hand, qtbot):
    before = hand.forces.frame
    hand.point(before.point(QPointF(30, 80)), hand.forces)
    hand.press()
    for _ in range(4):
        qtbot.wait(15)  # pyqtgraph drops moves that come faster
        hand.move(20, 0)
    hand.release()
    assert (before.centre[0] - hand.forces.frame.centre[0]) * before.scale == pytest.approx(
        80, abs=2
    )
    assert not hand.document.modified


def test_the_dark_theme_repaints_the_plate(hand):
    hand.window.set_theme(DARK)
    assert hand.painted((2, 1), DARK.paper)
    hand.window.set_theme(LIGHT)


def test_zooming_in_stops_at_its_limit_and_can_be_reversed(hand):
    view = hand.section
    view.fit()
    fitted = view.frame.scale
    for _ in range(20):
        view.zoom(2)
    assert view.frame.scale == pytest.approx(256 * fitted)  # the first doubling past 200
    view.zoom(0.5)
    assert view.frame.scale == pytest.approx(128 * fitted)


def test_a_view_follows_its_drawing_until_the_user_zooms(hand):
    view = hand.section

    def sees(point):
        return view.frame.rect.contains(view.frame.pixel(point))

    hand.document.apply(model(span=30), "Span")
    assert sees((30, 0))
    view.zoom(1.1)
    hand.document.apply(model(span=90), "Span")
    assert not sees((90, 0))
