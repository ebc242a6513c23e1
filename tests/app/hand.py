"""Works a window by the mouse and keys, through the window system's own event path."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

NONE = Qt.KeyboardModifier.NoModifier
LEFT = Qt.MouseButton.LeftButton


class Hand:
    def __init__(self, window):
        self.window = window
        self.document = window.document
        self.section, self.forces = window.board.views
        self.at = QPoint()
        self.move(1, -1)  # from wherever the last test left the pointer

    @property
    def model(self):
        return self.document.model

    @property
    def part(self):
        return self.model.parts[0]

    @property
    def message(self):
        """The text of the message boxes that are open."""
        boxes = self.window.findChildren(QMessageBox)
        return " ".join(box.text() for box in boxes if box.isVisible())

    def _send(self, action, button, modifier=NONE):
        QTest.mouseEvent(action, self.window.windowHandle(), button, modifier, self.at)
        QApplication.processEvents()

    def point(self, point, view=None, modifier=NONE):
        view = view or self.section
        self.at = view.viewport().mapTo(self.window, view.frame.pixel(point).toPoint())
        self._send(QTest.MouseAction.MouseMove, Qt.MouseButton.NoButton, modifier)

    def move(self, right, up, modifier=NONE):
        self.at += QPoint(right, -up)
        self._send(QTest.MouseAction.MouseMove, Qt.MouseButton.NoButton, modifier)

    def press(self, button=LEFT, modifier=NONE):
        self._send(QTest.MouseAction.MousePress, button, modifier)

    def release(self, button=LEFT, modifier=NONE):
        self._send(QTest.MouseAction.MouseRelease, button, modifier)

    def click(self, point, modifier=NONE, button=LEFT):
        self.point(point)
        self.press(button, modifier)
        self.release(button, modifier)

    def sweep(self, *points, button=LEFT):
        """Press at the first point, go through the others, and release."""
        self.point(points[0])
        self.press(button)
        for point in points[1:]:
            self.point(point)
        self.release(button)

    def double_click_label(self, role, text):
        """Double-click the label on the section that has these words."""
        self.section.viewport().repaint()
        label = next(x for x in self.section.lettering.placed if (x.role, x.text) == (role, text))
        left, top, right, bottom = label.box
        self.point(self.section.frame.point(QPointF(left + right, top + bottom) / 2))
        self._send(QTest.MouseAction.MouseDClick, LEFT)

    def write(self, text):
        for letter in text:
            self.key(letter)

    def handle(self, key, table="parts"):
        return next(
            (view, grip.handle)
            for view in (self.section, self.forces)
            for grip in view.tool.grips
            if (grip.owner.table, grip.handle.key) == (table, key)
        )

    def grab(self, key, table="parts"):
        view, handle = self.handle(key, table)
        self.point(handle.at, view)
        self.press()

    def drag(self, key, right, up, table="parts"):
        self.grab(key, table)
        self.move(right, up)
        self.release()

    def pull(self, key, to):
        view = self.handle(key)[0]
        self.grab(key)
        self.point(tuple(to), view)
        self.release()

    def draw(self, tool, start, end):
        """Draw a part with the tool, and return whether what was kept is what the drag showed."""
        self.window.add.palette.tools[tool].trigger()
        QApplication.processEvents()
        self.point(start)
        self.press()
        self.point(end)
        shown = self.model
        self.release()
        return shown == self.model

    def key(self, key, modifier=NONE):
        QTest.keyClick(self.window.windowHandle(), key, modifier)
        QApplication.processEvents()

    def type_into(self, key, text):
        editor = self.window.side.inspector.editors[key]
        editor.setFocus()
        self.key(Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        self.key(Qt.Key.Key_Backspace)
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.key(Qt.Key.Key_Return)

    def layers(self, role, view=None):
        view = view or self.section
        return [layer for layer in (*view.drawing.layers, *view.overlay) if layer.role == role]

    def painted(self, point, colour, view=None):
        """Whether the colour is on the screen within two pixels of the point."""
        view = view or self.section
        image, centre = view.viewport().grab().toImage(), view.frame.pixel(point).toPoint()
        near = [centre + QPoint(x, y) for x in range(-2, 3) for y in range(-2, 3)]
        return any(
            image.pixelColor(each * image.devicePixelRatio()) == QColor(colour) for each in near
        )
