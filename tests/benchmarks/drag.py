"""A whole drag frame, against a bare repaint. Run: python -m tests.benchmarks.drag"""

import atexit
import resource
import shutil
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import statics
from statics.base.drawing import Area, Arrows, Polyline, Segments
from statics.changes.records import Address, address_of
from statics.editing.underlays import with_picture
from statics.masonry.own_line import ENDS_AND_CROWN
from statics.results.assessing import assess
from tests.benchmarks.timing import medians
from thrustline.base.collector import calm_collector
from thrustline.base.examples import example
from thrustline.base.heap import share_one_heap
from thrustline.base.inks import INKS
from thrustline.base.theme import LIGHT
from thrustline.base.threads import algebra_on_one_thread
from thrustline.canvas.view import pg
from thrustline.state.document import Document
from thrustline.window import Window

SIZE = 1400, 850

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
BASILICA = example("13-basilica.toml")
WINDY = example("15-wind.toml")
# The same basilica under a roof, in half the usual wind. Narrowing its nave overstresses it.
ROOFED = replace(
    BASILICA,
    parts=[
        *BASILICA.parts,
        statics.Roof(name="roof", origin=(-6.4, 30), span=12.8, pitch=55, bay=6),
    ],
    weather=statics.Weather(wind=0.6),
)
DOME = example("19-schwedler-dome.toml")
_NODES = {f"N{i}": (i * 0.8, (i % 2) * (1 + min(i, 30 - i) * 0.2)) for i in range(31)} | {
    "E": (25.0, 0.5)
}
_BARS = [(f"N{i}", f"N{i + step}") for step in (1, 2) for i in range(31 - step)]
_BARS += [("N29", "E"), ("N30", "E")]
TRUSS = statics.Model(
    parts=[
        statics.Frame(
            name="t", nodes=_NODES, bars=_BARS, supports={"N0": "pin", "N30": "roller"}, bay=4
        )
    ]
)
# While a load is dragged, the force diagram has the polygon of every part.
PUSHED = replace(BASILICA, loads=[statics.PointLoad(at=(6.4, 30.0), force=(-10, -150))])


def with_aids(model):
    """The model with every aid to reading the diagrams switched on."""
    aids = "funicular", "ribbon", "parallelograms", "numbers", "names", "bar_forces"
    return replace(model, view=replace(model.view, **dict.fromkeys(aids, True)))


def with_line(model, line):
    """The model with another line than the safest drawn in the selected arch."""
    parts = [
        replace(part, through=ENDS_AND_CROWN) if part.spans and line == "mine" else part
        for part in model.parts
    ]
    return replace(model, parts=parts, view=replace(model.view, line=line))


RIB_VAULT = example("29-rib-vault.toml")
FLYER = "south upper inner flyer"
# What is dragged, in which part of which model, and the greatest ratio allowed.
CASES = [
    ("crown", ARCH, "a", "rise", 2),
    ("thickness", ARCH, "a", "thickness", 2),
    ("pole", ARCH, "a", "pole", 2),
    ("crown, with fill and a load", LOADED, "a", "rise", 2),
    ("basilica: a buttress's corner", BASILICA, "south buttress", "corner 3", 2.5),
    ("basilica: a flyer's head", BASILICA, FLYER, "head", 2.5),
    ("basilica: the nave's span", BASILICA, "nave vault", "span", 2.5),
    ("arch in wind: the crown", replace(ARCH, weather=statics.Weather()), "a", "rise", 2),
    ("roofed, in wind: the corner", ROOFED, "south buttress", "corner 3", 2.5),
    ("roofed, in wind: the head", ROOFED, FLYER, "head", 2.5),
    ("roofed, in wind: the span", ROOFED, "nave vault", "span", 2.5),
    ("frame of 61 bars: a node", TRUSS, "t", "node N15", 2.5),
    ("frame of 32 ribs: the meridian", DOME, "dome", "ring 3", 2.5),
    ("full wind: a corner", WINDY, "south buttress", "corner 3", 2.5),
    ("full wind: a flyer's head", WINDY, "south upper flyer", "head", 2.5),
    ("all aids: the crown", with_aids(ARCH), "a", "rise", 2),
    ("all aids: the basilica's corner", with_aids(BASILICA), "south buttress", "corner 3", 2.5),
    ("all aids: the basilica's span", with_aids(BASILICA), "nave vault", "span", 2.5),
    ("all aids: the truss's node", with_aids(TRUSS), "t", "node N15", 2.5),
    ("polygons: a load in the basilica", PUSHED, None, "direction", 2.5),
    ("polygons and all aids: the load", with_aids(PUSHED), None, "direction", 2.5),
    ("vault view: a rib vault's rise", RIB_VAULT, "vault", "rise", 2.5),
    ("vault view: its web", RIB_VAULT, "vault", "thickness", 2.5),
    (
        "vault view: a dome's rise",
        with_line(example("32-dome-network.toml"), "safest"),
        "dome",
        "rise",
        2.5,
    ),
    ("least line: the flyer's head", with_line(BASILICA, "least"), FLYER, "head", 2.5),
    ("most line: the flyer's head", with_line(BASILICA, "most"), FLYER, "head", 2.5),
    ("my line: the flyer's head", with_line(BASILICA, "mine"), FLYER, "head", 2.5),
    ("least line: the nave's span", with_line(BASILICA, "least"), "nave vault", "span", 2.5),
    ("most line: the nave's span", with_line(BASILICA, "most"), "nave vault", "span", 2.5),
    ("my line: the nave's span", with_line(BASILICA, "mine"), "nave vault", "span", 2.5),
]


def finer(model, times):
    def part_of(part):
        key = "courses" if hasattr(part, "courses") else "voussoirs"
        return replace(part, **{key: round(getattr(part, key) * times)})

    return replace(model, parts=[part_of(part) for part in model.parts])


def over_a_scan(model):
    noise = np.random.default_rng(0).integers(200, 256, (6000, 8400), dtype=np.uint8)
    file = Path(tempfile.mkdtemp()) / "scan.jpg"
    atexit.register(shutil.rmtree, file.parent)
    QImage(noise.data, 8400, 6000, QImage.Format.Format_Grayscale8).save(str(file))
    return with_picture(model, file, 1.4)


def stones(model):
    return len(assess(model).assembly.weight)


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


def measure(model, name, key, turns=20):
    window = Window(Document(model))
    window.document.select(address_of(model, name) if name else Address("loads", 0))
    window.resize(*SIZE)
    window.show()
    QTest.qWaitForWindowExposed(window)
    QTest.qWait(100)
    while not window.document.details.checks or window.document.plate.waiting:
        time.sleep(0.02)  # unlike Qt's wait, it lets the other thread work
        QApplication.processEvents()
    view, grip = next(
        (view, grip)
        for view in window.board.views
        for grip in view.tool.grips
        if grip.key[1] == key
    )
    bare = Bare(window.board.views)
    start = view.frame.pixel(grip.handle.at).toPoint()
    free = Qt.KeyboardModifier.ShiftModifier

    # A head slides down its wall; everything else goes down and inwards.
    way = QPointF(0.0 if key == "head" else -0.07, 0.07) * (0.2 if key == "ring 3" else 1)

    def drag(number):
        # Always onwards and off the grid, so that no model is met twice or comes from a cache.
        to = QPointF(start) + way * (number + (250 if key == "ring 3" else 50))
        before = window.document.plate
        buttons = Qt.MouseButton.NoButton, Qt.MouseButton.LeftButton
        QApplication.sendEvent(
            view.viewport(), QMouseEvent(QEvent.MouseMove, to, to, *buttons, free)
        )
        QApplication.processEvents()
        QApplication.processEvents()
        return window.document.plate is before

    def bare_frame(number):
        # The document's timers must not fire now, or their work would be charged to the rival.
        for timer in window.document.findChildren(QTimer):
            timer.stop()
        bare.frame(number)

    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, free, start)
    times = medians([drag, bare_frame], turns, repeats=[10, 10])
    QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, free, start)
    window.close()
    bare.widget.close()
    return times


def missed_a_target():
    # First, while the memory of this process is still that of the program alone.
    fine, dragged = finer(BASILICA, 10.6), CASES[4][2:4]
    (few, _), (many, _) = measure(BASILICA, *dragged, turns=4), measure(fine, *dragged, turns=4)
    print(
        f"{stones(fine)} stones against {stones(BASILICA)}: {many:.0f} ms, "
        f"{many / few:.1f} times (at most 20)"
    )
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"peak memory with both open: {megabytes:.0f} MB (under 400)")
    missed = many / few > 20 or megabytes >= 400
    for name, *dragged, target in [
        *CASES,
        ("crown, over 50 megapixels", over_a_scan(ARCH), *CASES[0][2:]),
    ]:
        if not name.startswith(tuple(sys.argv[1:]) or ""):
            continue
        frame, bare = measure(*dragged)
        missed |= frame / bare > target
        print(
            f"{name:<32} frame {frame:5.1f} ms, bare repaint {bare:4.1f} ms: "
            f"{frame / bare:.2f} times (at most {target})"
        )

    return missed


def main():
    application = QApplication(["benchmark"])
    application.setStyle("Fusion")
    print(f"{SIZE[0]} x {SIZE[1]} on {application.platformName()}")
    share_one_heap()
    with calm_collector(), algebra_on_one_thread():
        return missed_a_target()


if __name__ == "__main__":
    sys.exit(main())
