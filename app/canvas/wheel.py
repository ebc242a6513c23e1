"""Tells two fingers on a touchpad from the wheel of a mouse."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QInputDevice, QWheelEvent

# One notch of a wheel is 120 of Qt's steps, and zooms by this much.
ZOOM_A_NOTCH = 1.35


def swipe_of(event: QWheelEvent) -> QPointF | None:
    """How many pixels two fingers have moved the paper, or None if the event is to zoom.

    Some systems send a pinch as the wheel with Ctrl held.
    """
    is_touchpad = (
        event.phase() != Qt.ScrollPhase.NoScrollPhase
        or event.deviceType() == QInputDevice.DeviceType.TouchPad
        or event.angleDelta().x() != 0
    )
    if not is_touchpad or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return None
    pixels = event.pixelDelta()
    return QPointF(event.angleDelta()) / 2 if pixels.isNull() else QPointF(pixels)


def zoom_of(event: QWheelEvent) -> float:
    return float(ZOOM_A_NOTCH ** (event.angleDelta().y() / 120))
