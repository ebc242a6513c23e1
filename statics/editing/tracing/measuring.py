"""The tool that measures between two points."""

import math

from statics.base.drawing import Label, Layer
from statics.base.geometry import Point
from statics.base.units import figure, metres
from statics.editing.tracing.tracer import Picks, Stage, Tracer, preview_line
from statics.model.model import Model


def measurement(first: Point, last: Point) -> str:
    """Return the distance between two points in words, with its run, rise and slope."""
    across, up = abs(last[0] - first[0]), abs(last[1] - first[1])
    slope = figure(round(math.degrees(math.atan2(up, across)), 2), "°")
    return f"{metres(math.dist(first, last))}  ({metres(across)} across, {metres(up)} up, {slope})"


def _preview_measurement(model: Model, picks: Picks) -> list[Layer]:
    first, last = picks[0][0], picks[0][-1]
    layers = preview_line(model, picks)
    if first != last:
        layers.append(Label("value", measurement(first, last), last, (0.6, 0.8)))
    return layers


MEASURE = Tracer(
    "Measure",
    (Stage("Click two points.", 2, 2),),
    lambda model, *_: (model, None),
    _preview_measurement,
    repeats=True,
)
