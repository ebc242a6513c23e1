"""A whole drag frame, against a bare repaint. Run: python -m tests.benchmarks.drag"""

import sys
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import statics
from app.canvas.view import pg
from app.document import Document
from app.theme import INKS, LIGHT
from app.window import Window
from statics.drawing import Area, Arrows, Polyline, Segments
from tests.benchmarks.timing import medians

SIZE, TARGET = (1400, 850), 2.5

ARCH = statics.Model(
    parts=[statics.Arch(name="a", span=9.1, rise=4.55, thickness=0.9, voussoirs=60, unit_weight=20)]
)
LOADED = replace(
    ARCH,
    loads=[
        statics.Fill(level=5.0, unit_weight=18),
        statics.PointLoad(at=(2.5, 5.049752), force=(0, -15)),
    ],
)
CASES = [
    ("crown", ARCH, "rise", TARGET),
    ("thickness", ARCH, "thickness", TARGET),
    ("pole", ARCH, "pole", TARGET),
    ("crown, with fill and a load", LOADED, "rise", TARGET),
]


def lines_of(drawing):
    """The drawing's lines by role, without its fills, symbols and text."""
    lines = {}
    for layer in drawing.layers:
        if isinstance(layer, Segments | Arrows):
            points, connect = layer.lines.reshape(-1, 2), "pairs"
        elif isinstance(layer, Polyline | Area):
            points = (
                layer.points
                if isinstance(layer, Polyline)
                else layer.ring[[*range(len(layer.ring)), 0]]
            )
            points, connect = np.vstack([points, (np.nan, np.nan)]), "finite"
        else:
            continue
        if INKS[layer.role].line:
            lines.setdefault((layer.role, connect), []).append(points)
    return {key: np.concatenate(points) for key, points in lines.items()}


class Bare:
    """Two pyqtgraph views at the window's scales, with one curve for each kind of line."""

    def __init__(self, views):
        self.widget = pg.GraphicsLayoutWidget(size=SIZE)
        self.widget.setBackground(LIGHT.paper)
        self.curves = []
        for column, view in enumerate(views):
            box = self.widget.addViewBox(lockAspect=True, enableMouse=False)
            self.widget.ci.layout.setColumnStretchFactor(column, view.width())
            for (role, connect), points in lines_of(view.drawing).items():
                ink = INKS[role]
                pen = pg.mkPen(LIGHT.colour(ink.line), width=ink.width)
                curve = pg.PlotCurveItem(pen=pen, antialias=True)
                box.addItem(curve)
                self.curves.append((curve, points, connect, 0.01 / view.frame.scale))
        self.widget.show()
        QTest.qWaitForWindowExposed(self.widget)
        for box, view in zip(self.widget.ci.items, views, strict=True):
            (x, y), half = view.frame.centre, box.width() / 2 / view.frame.scale
            box.setRange(xRange=(x - half, x + half), yRange=(y - 1e-9, y + 1e-9), padding=0)

    def frame(self, number):
        for curve, points, connect, step in self.curves:
            curve.setData(points[:, 0], points[:, 1] + number % 50 * step, connect=connect)
        QApplication.processEvents()  # the scene asks for its repaint a turn later
        QApplication.processEvents()


def measure(model, key, turns=20):
    window = Window(Document(model))
    window.resize(*SIZE)
    window.show()
    QTest.qWaitForWindowExposed(window)
    QTest.qWait(100)
    view, grip = next(
        (view, grip)
        for view in window.board.views
        for grip in view.tool.grips
        if grip.key[1] == key
    )
    bare = Bare(window.board.views)
    start = view.frame.pixel(grip.handle.at).toPoint()
    free = Qt.KeyboardModifier.ShiftModifier

    def drag(number):
        # Always onwards and off the grid, so that no model is met twice or comes from a cache.
        to = QPointF(start) + QPointF(-0.1, 0.15) * (number + 20)
        before = window.document.plate
        buttons = Qt.MouseButton.NoButton, Qt.MouseButton.LeftButton
        QApplication.sendEvent(
            view.viewport(), QMouseEvent(QEvent.MouseMove, to, to, *buttons, free)
        )
        QApplication.processEvents()
        QApplication.processEvents()
        return window.document.plate is before

    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, free, start)
    times = medians([drag, bare.frame], turns, repeats=[10, 10])
    QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, free, start)
    window.close()
    bare.widget.close()
    return times


def main():
    application = QApplication(["benchmark"])
    application.setStyle("Fusion")
    print(f"{SIZE[0]} x {SIZE[1]} on {application.platformName()}")
    missed = False
    for name, model, key, target in CASES:
        frame, bare = measure(model, key)
        missed |= frame / bare > target
        print(
            f"{name:<30} frame {frame:5.1f} ms, bare repaint {bare:4.1f} ms: "
            f"{frame / bare:.2f} times (at most {target})"
        )
    return missed


if __name__ == "__main__":
    sys.exit(main())
