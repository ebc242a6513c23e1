"""The time until the window is drawn, against an empty pyqtgraph window.

Run: python -m tests.benchmarks.start
"""

import os
import subprocess
import sys
import tempfile

from tests.benchmarks.timing import medians

TARGET = 2

# Each process ends as soon as its view has been painted once.
UNTIL_PAINTED = """
import os
import PySide6.QtCore
import pyqtgraph as pg
def end_after_painting(view):
    paint = view.paintEvent
    view.paintEvent = lambda *both: (paint(*both), os._exit(0))
"""
OURS = """
from thrustline.canvas.view import DiagramView
from thrustline.cli import main
end_after_painting(DiagramView)
main([])
"""
EMPTY = """
end_after_painting(pg.GraphicsView)
app = pg.mkQApp(); view = pg.PlotWidget(); view.resize(1400, 850); view.show(); app.exec()
"""


def main():
    with tempfile.TemporaryDirectory() as home:
        own = {**os.environ, "XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home}
        # Both run from compiled files, as anything that pip has installed does.
        own |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": home}

        def starts(code):
            def run(_):
                subprocess.run(
                    [sys.executable, "-c", UNTIL_PAINTED + code], check=True, env=own, timeout=60
                )

            return run

        ours, empty = medians([starts(OURS), starts(EMPTY)], 9)
    print(
        f"window {ours:.0f} ms, empty {empty:.0f} ms: {ours / empty:.2f} times (at most {TARGET})"
    )
    return ours / empty > TARGET


if __name__ == "__main__":
    sys.exit(main())
