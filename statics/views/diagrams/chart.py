"""A curve between two axes, drawn as the other diagrams are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base import units
from statics.base.drawing import Drawing, Label, Layer, Marks, Polyline, Segments
from statics.base.geometry import Floats, Point, as_point, pair, segments
from statics.base.lazy import lazy
from statics.base.units import round_step

HEIGHT = 1.25
BOX = -0.04, -0.1, 1.0, HEIGHT
# A curve that soars is cut off at this many times its lowest value.
SOARING = 8.0


def _ticks(low: float, high: float, most: int) -> Floats:
    step = round_step(max(high - low, 1e-9) / most)
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return np.arange(first, max(last, first + 1) + 1, dtype=np.float64) * step


def _text(value: float) -> str:
    return f"{round(value, 12) + 0.0:,.6g}".replace("-", "−")


@dataclass(frozen=True, eq=False)
class Chart:
    caption: str
    across: str
    points: Floats
    marks: Sequence[tuple[Point, str]] = ()
    # The engine's units of the two axes.
    measures: tuple[str, str] = "", ""

    @lazy
    def _axes(self) -> tuple[Floats, Floats]:
        x, y = (self.points / [units.size(each) for each in self.measures]).T
        y = y[np.isfinite(y)] if np.isfinite(y).any() else np.ones(1)
        top = min(y.max(), SOARING * y.min()) if y.min() > 0.02 * np.median(y) else y.max()
        return _ticks(x.min(), x.max(), 6), _ticks(min(y.min(), 0.0), max(top, 0.0), 6)

    def _placed(self, points: Floats, convert: bool = True) -> Floats:
        points = points / [units.size(each) for each in self.measures] if convert else points
        x, y = ((points[:, i] - ticks[0]) / np.ptp(ticks) for i, ticks in enumerate(self._axes))
        return pair(x, HEIGHT * np.minimum(y, 1.04))

    def drawing(self, now: Point | None = None) -> Drawing:
        if not len(self.points):
            return Drawing((), BOX, "", self.caption)
        x, y = self._axes
        along, up = (
            self._placed(each, False) for each in (pair(x, 0 * x + y[0]), pair(0 * y + x[0], y))
        )
        across, caption = (
            f"{text}, {units.shown(unit)}" if unit else text
            for text, unit in zip((self.across, self.caption), self.measures, strict=True)
        )
        curve = self._placed(self.points)
        # Off the top it is drawn only as it leaves and comes back.
        off = np.pad(curve[:, 1] > 1.03 * HEIGHT, 1, constant_values=True)
        curve[off[:-2] & off[1:-1] & off[2:]] = np.nan
        layers: list[Layer] = [
            Segments("strip", segments(up, up + np.array([1.0, 0.0]))),
            Segments("hatch", segments(along, along - np.array([0.0, 0.02]))),
            Segments("hatch", np.array([along[[0, -1]], up[[0, -1]]])),
            Polyline("curve", curve),
            *(
                Label("dimension", _text(v), as_point(p), (0.0, -1.0))
                for v, p in zip(x, along, strict=True)
            ),
            *(
                Label("dimension", _text(v), as_point(p), (-1.0, 0.0))
                for v, p in zip(y[1:], up[1:], strict=True)
            ),
            Label("name", across, (0.5, -0.09), (0.0, -1.0)),
        ]
        for point, text in self.marks:
            at = self._placed(np.array([point]))
            layers += [Marks("worst", at), Label("fault", text, as_point(at[0]), (0.0, -1.0))]
        if now is not None:
            at = self._placed(np.array([now]))
            layers += [Segments("leader", segments(at, at * (1, 0))), Marks("now", at)]
        return Drawing(tuple(layers), BOX, "", caption)


NO_CHART = Chart("", "", np.empty((0, 2)))
