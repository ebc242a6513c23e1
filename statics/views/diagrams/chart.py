"""A curve between two axes, drawn as the other diagrams are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base import units
from statics.base.drawing import Drawing, Label, Layer, Marks, Polyline, Segments
from statics.base.geometry import Floats, Point, as_point, pair, segments
from statics.base.units import round_step
from statics.base.wording import Wording

HEIGHT = 1.25
BOX = -0.04, -0.1, 1.0, HEIGHT
# A curve that soars is cut off at this many times its lowest value.
SOARING = 8.0
# From the foot of a tick to the axis.
TICK = np.array([0.0, 0.02])

# A point to pick out, and what is written at it.
ChartMark = tuple[Point, Wording]


def _ticks(low: float, high: float, most: int) -> Floats:
    """Round values from at most `low` to at least `high`, in about `most` steps or fewer."""
    step = round_step(max(high - low, 1e-9) / most)
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return np.arange(first, max(last, first + 1) + 1, dtype=np.float64) * step


def _tick_text(value: float) -> str:
    return f"{round(value, 12) + 0.0:,.6g}".replace("-", "−")


def _axes_for(points: Floats) -> tuple[Floats, Floats]:
    """The ticks along x and along y that take in these points."""
    x, y = points.T
    y = y[np.isfinite(y)] if np.isfinite(y).any() else np.ones(1)
    nears_zero = y.min() <= 0.02 * np.median(y)
    top = y.max() if nears_zero else min(y.max(), SOARING * y.min())
    return _ticks(x.min(), x.max(), 7), _ticks(min(y.min(), 0.0), max(top, 0.0), 6)


def _titled(title: str, unit: str) -> str:
    return f"{title}, {units.shown(unit)}" if unit else title


@dataclass(frozen=True, eq=False)
class Chart:
    """A curve in the engine's units. Its axes and words are made each time that it is drawn."""

    caption: str
    x_title: str
    points: Floats
    marks: Sequence[ChartMark] = ()
    # The engine's units of the two axes.
    measures: tuple[str, str] = "", ""

    def drawing(self, now: Point | None = None) -> Drawing:
        """The chart in the units in use, with a pointer at `now`."""
        if not len(self.points):
            return Drawing((), BOX, "", self.caption)
        unit_sizes = np.array([units.size(each) for each in self.measures])
        x, y = _axes_for(self.points / unit_sizes)

        def on_page(shown: Floats) -> Floats:
            across = (shown[:, 0] - x[0]) / np.ptp(x)
            height = (shown[:, 1] - y[0]) / np.ptp(y)
            return pair(across, HEIGHT * np.minimum(height, 1.04))

        along = on_page(pair(x, np.full_like(x, y[0])))
        up = on_page(pair(np.full_like(y, x[0]), y))
        x_unit, y_unit = self.measures
        curve = on_page(self.points / unit_sizes)
        # Off the top it is drawn only as it leaves and comes back.
        off = np.pad(curve[:, 1] > 1.03 * HEIGHT, 1, constant_values=True)
        curve[off[:-2] & off[1:-1] & off[2:]] = np.nan
        layers: list[Layer] = [
            Segments("strip", segments(up, up + np.array([1.0, 0.0]))),
            Segments("hatch", segments(along, along - TICK)),
            Segments("hatch", np.array([along[[0, -1]], up[[0, -1]]])),
            Polyline("curve", curve),
            *(
                Label("dimension", _tick_text(v), as_point(p), (0.0, -1.0))
                for v, p in zip(x, along - TICK, strict=True)
            ),
            *(
                Label("dimension", _tick_text(v), as_point(p), (-1.0, 0.0))
                for v, p in zip(y[1:], up[1:], strict=True)
            ),
            Label("name", _titled(self.x_title, x_unit), (0.5, -0.09), (0.0, -1.0)),
        ]
        for point, wording in self.marks:
            at = on_page(np.array([point]) / unit_sizes)
            layers += [Marks("worst", at), Label("fault", wording(), as_point(at[0]), (0.0, -1.0))]
        if now is not None:
            at = on_page(np.array([now]) / unit_sizes)
            layers += [Segments("leader", segments(at, at * (1, 0))), Marks("now", at)]
        return Drawing(tuple(layers), BOX, "", _titled(self.caption, y_unit))


NO_CHART = Chart("", "", np.empty((0, 2)))
