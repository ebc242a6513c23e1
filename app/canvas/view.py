"""One diagram on the screen: it pans, zooms and fits, and hands the pointer to its tool."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)

from statics.base.drawing import Drawing, Layer, Marks, Room
from statics.base.geometry import Point

from ..base import theme
from ..painting.backdrop import Backdrop, with_translucent_stone
from ..painting.frame import Frame, room_in
from ..painting.lettering import Lettering
from ..painting.painter import paint
from .kept_picture import KeptPicture
from .wheel import swipe_of, zoom_of

# How far in and out the wheel goes from the fitted scale.
MOST_ZOOM = 200.0
LEAST_ZOOM = 1 / 30
LEAST_WIDTH = 230
CAPTION_HEIGHT = 44
ARROW_KEYS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1.0, 0.0),
    Qt.Key.Key_Right: (1.0, 0.0),
    Qt.Key.Key_Up: (0.0, 1.0),
    Qt.Key.Key_Down: (0.0, -1.0),
}


class Tool(Protocol):
    """What a view hands its mouse and keys to.

    The methods that return a flag say whether they used the event.
    """

    @property
    def busy(self) -> bool:
        """Whether it is in the middle of a drag."""

    @property
    def aims(self) -> bool:
        """Whether it takes points anywhere on the paper, so that the keys may move a cross."""

    def mark(self, pixel: QPointF) -> None:
        """Take the point under the cross, when Space is pressed."""

    def press(self, pixel: QPointF) -> bool:
        """Begin a drag. If it does not, the view pans instead."""

    def move(self, pixel: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """Follow the pointer, in a drag or not."""

    def release(self) -> None:
        """End the drag, and keep its result."""

    def cancel(self) -> None:
        """End any drag, and drop its result."""

    def click(self, pixel: QPointF) -> None:
        """Take a press and release that neither dragged nor panned."""

    def double_click(self, pixel: QPointF) -> bool: ...

    def leave(self) -> None:
        """Note that the pointer has left the view."""

    def wants(self, event: QKeyEvent) -> bool:
        """Whether it takes a key that would otherwise be a command's shortcut."""

    def key(self, event: QKeyEvent) -> bool: ...

    def choose_next(self, forwards: bool) -> bool:
        """Go to the next handle, for Tab. If there is none, the focus moves on."""


class DiagramView(pg.GraphicsView):  # type: ignore[misc]
    """Shows a drawing, with an overlay of handles and highlights above it.

    pyqtgraph supplies only the pan and the zoom. Everything is painted in `paintEvent`.
    """

    tool: Tool
    resized = Signal()
    # It carries the pixel at which the right button asks for a menu.
    menu_asked = Signal(QPointF)

    def __init__(self, name: str, slack: float) -> None:
        self.drawing: Drawing | None = None
        self.overlay: Sequence[Layer] = ()
        self.theme = theme.LIGHT
        self.backdrop = Backdrop()
        self.lettering = Lettering()
        # Until the user pans or zooms, the view keeps the drawing in sight by itself.
        self._follows = True
        self._slack = slack
        self._pressed_at: QPointF | None = None
        # How many times larger lines and type are drawn.
        self.magnified = 1.0
        # How many pixels at the top are covered by notices.
        self._covered_height = 0
        # The cross that the arrow keys move in place of the mouse.
        self._cross: QPointF | None = None
        # While Space is held, the left button pans whatever it is pressed on.
        self._space_is_held = False
        self._cursor = self._shown_cursor = Qt.CursorShape.ArrowCursor
        # Whether the right button has just cancelled a drag, and so asks for no menu.
        self._has_cancelled = False
        # The range and the size of the view when its frame was last made.
        self._framed: object = None
        super().__init__(background=None)
        self._kept_picture = KeptPicture(self._repaint, QTimer(self))
        self.setAccessibleName(name)
        self.setAcceptDrops(False)  # The window takes them.
        self.setMinimumSize(LEAST_WIDTH, 240)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        self.box = pg.ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0.0)
        self.box.disableAutoRange()
        self.setCentralItem(self.box)
        self.box.sigRangeChanged.connect(self._repaint)
        self.box.sigRangeChangedManually.connect(self._stop_following)

    @property
    def frame(self) -> Frame:
        """Where the drawing falls. It is kept until the view is panned, zoomed or resized."""
        (left, right), (bottom, top) = self.box.viewRange()
        rect = self.viewport().rect()
        if (shown := (left, right, bottom, top, rect)) != self._framed:
            self._framed = shown
            centre = (left + right) / 2, (bottom + top) / 2
            self._frame = Frame(QRectF(rect), centre, rect.width() / (right - left))
        return self._frame

    def show_drawing(self, drawing: Drawing, *, moving: bool = False) -> None:
        """Show a drawing. If it is `moving`, as in a drag or a film, labels keep their places."""
        if not moving:
            self.lettering.forget()
        self.drawing = drawing
        self._repaint()

    def show_overlay(self, overlay: Sequence[Layer]) -> None:
        if overlay or self.overlay:
            self.overlay = overlay
            self._repaint()

    @property
    def _clear_rect(self) -> QRectF:
        """The part of the view that no notice covers, in pixels before they are magnified."""
        size = self.viewport().size()
        height = size.height() - self._covered_height
        return QRectF(0, 0, size.width() / self.magnified, height / self.magnified)

    @property
    def room(self) -> Room:
        """The room for a drawing that is laid out to fill this view."""
        return room_in(self._clear_rect)

    def _fitted(self) -> Frame | None:
        """The frame that would just fit the drawing, or None if there is no drawing."""
        if self.drawing is None:
            return None
        clear = Frame.around(self.drawing, self._clear_rect, self._slack)
        scale = clear.scale * self.magnified
        x, y = clear.centre
        centre = x, y + self._covered_height / 2 / scale
        return Frame(QRectF(self.viewport().rect()), centre, scale)

    def keep_clear(self, height: int) -> None:
        """Note that the top `height` pixels are covered, and refit if that hides the drawing."""
        grown = height > self._covered_height
        self._covered_height = height
        clear_from = CAPTION_HEIGHT + height
        hidden = self.drawing and self.frame.pixel(self.drawing.box[2:]).y() < clear_from
        if grown and hidden and self._follows and not self.tool.busy:
            self.fit()

    def fit(self) -> None:
        if frame := self._fitted():
            corners = frame.point(frame.rect.bottomLeft()), frame.point(frame.rect.topRight())
            across, up = zip(*corners, strict=True)
            self.box.setRange(xRange=across, yRange=up, padding=0.0)
        self._follows = True

    def keep_in_sight(self) -> None:
        """Fit again, but only if the drawing has left the view or has shrunk in it."""
        fitted = self._fitted()
        if not (self._follows and self.drawing and fitted):
            return
        if not self.frame.holds(self.drawing.box) or fitted.scale > 1.9 * self.frame.scale:
            self.fit()

    def hold_still(self) -> None:
        """Stop following the drawing, as while the user lays one out."""
        self._follows = False

    def bring_into_view(self, point: Point) -> None:
        frame = self.frame
        if not frame.holds((*point, *point)):
            self.box.translateBy((point[0] - frame.centre[0], point[1] - frame.centre[1]))

    def _may_zoom(self, factor: float) -> bool:
        fitted = self._fitted()
        if fitted is None or self.tool.busy:
            return False
        zoom = self.frame.scale / fitted.scale
        return zoom < MOST_ZOOM if factor > 1 else zoom > LEAST_ZOOM

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Zoom about a pixel, or about the middle of the view."""
        if factor > 0 and self._may_zoom(factor):
            centre = None if about is None else QPointF(*self.frame.point(about))
            self.box.scaleBy((1 / factor, 1 / factor), centre)
            self._follows = False

    def pan(self, by: QPointF) -> None:
        """Move the paper by so many pixels."""
        if not self.tool.busy:
            self.box.translateBy((-by.x() / self.frame.scale, by.y() / self.frame.scale))
            self._follows = False

    def show_cursor(self, shape: Qt.CursorShape) -> None:
        """Show a tool's cursor, or the hand while Space is held."""
        self._cursor = shape
        shown = Qt.CursorShape.OpenHandCursor if self._space_is_held else shape
        if shown is not self._shown_cursor:
            self._shown_cursor = shown
            self.viewport().setCursor(shown)

    def _hold_space(self, held: bool) -> None:
        self._space_is_held = held
        self.show_cursor(self._cursor)

    def _repaint(self, *_: object) -> None:
        self.viewport().update()

    def _stop_following(self, *_: object) -> None:
        self._follows = False

    def paintEvent(self, _: QPaintEvent) -> None:
        # The scene has nothing to show, so it is not painted. A pan still needs its matrix.
        self.box.updateMatrix()
        frame = self.frame
        with QPainter(self.viewport()) as painter:
            traced = self.backdrop.underlay is not None
            if traced:
                self.backdrop.paint(painter, frame, self.theme)
            else:
                painter.fillRect(self.viewport().rect(), self.theme.colour("paper"))
            if self.drawing is None:
                return
            drawing = with_translucent_stone(self.drawing) if traced else self.drawing
            times = self.magnified
            overlay = self.overlay
            if self._cross is not None and self.tool.aims:
                overlay = [*overlay, Marks("cross", np.array([frame.point(self._cross)]))]
            kept = drawing.kept if times == 1 else 0
            if kept:
                self._kept_picture.paint(painter, drawing.layers[:kept], frame, self.theme)
            painter.scale(times, times)
            paint(
                painter,
                drawing,
                frame.shrunk(times),
                self.theme,
                overlay,
                self.lettering,
                on_screen=times == 1,
                painted=kept,
            )

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._follows and self.drawing is not None and not self.tool.busy:
            self.fit()
        self.resized.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if (swipe := swipe_of(event)) is not None:
            self.pan(swipe)
        else:
            self.zoom(zoom_of(event), event.position())

    def _take_gesture(self, event: QNativeGestureEvent) -> None:
        if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), event.position())
        elif event.gestureType() == Qt.NativeGestureType.PanNativeGesture:
            self.pan(event.delta())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            self._take_gesture(event)
            return True
        return bool(super().viewportEvent(event))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(self.hasFocus() and self.tool.wants(event))
            return True
        return bool(super().event(event))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not (self._has_cancelled or self.tool.busy):
            self.menu_asked.emit(QPointF(event.pos()))
        self._has_cancelled = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._has_cancelled = self.tool.busy
        if self.tool.busy:
            self.tool.cancel()  # A second button cancels, as in most drawing programs.
            return
        if event.button() == Qt.MouseButton.RightButton:
            return  # It asks for the menu, and pyqtgraph would zoom by it.
        if event.button() == Qt.MouseButton.LeftButton and not self._space_is_held:
            if self.tool.press(event.position()):
                return
            self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        is_left = event.button() == Qt.MouseButton.LeftButton and not self._space_is_held
        if is_left and (self.tool.double_click(at) or self.tool.press(at)):
            return
        super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._cross = None
        if self.tool.busy or event.buttons() == Qt.MouseButton.NoButton:
            self.tool.move(event.position(), event.modifiers())
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed_at = self._pressed_at
        self._pressed_at = None
        if self.tool.busy:
            self.tool.release()
            return
        super().mouseReleaseEvent(event)
        if pressed_at is not None and (event.position() - pressed_at).manhattanLength() < 4:
            self.tool.click(pressed_at)

    def leaveEvent(self, _: QEvent) -> None:
        self.tool.leave()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.tool.cancel()  # The release would never come.
        self._hold_space(False)
        super().focusOutEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        return self.tool.choose_next(forwards) or bool(super().focusNextPrevChild(forwards))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        way = ARROW_KEYS.get(event.key())
        held = event.modifiers()
        is_space = event.key() == Qt.Key.Key_Space and not self.tool.wants(event)
        by_keys = self._cross is not None or not self.underMouse()
        if way and held & Qt.KeyboardModifier.ControlModifier:
            self.pan(QPointF(-way[0], way[1]) * 60)
        elif is_space and not (self.tool.aims and by_keys):
            self._hold_space(True)
        elif self.tool.aims and (way or is_space):
            step = 1 if held & Qt.KeyboardModifier.ShiftModifier else 10
            x, y = way or (0.0, 0.0)
            start = QRectF(self.viewport().rect()).center() if self._cross is None else self._cross
            self._cross = start + QPointF(x, -y) * step
            self.tool.move(self._cross, Qt.KeyboardModifier.NoModifier)
            if not way:
                self.tool.mark(self._cross)
            self._repaint()
        else:
            event.setAccepted(self.tool.key(event))

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)
