"""Draws Cremona's figure in its own kN, and the small figure of the trial pole in a corner."""

from dataclasses import replace

import numpy as np
import shapely

from statics.base.drawing import Drawing, Label, Layer, Marks, Polyline, Scale, Segments, box_around
from statics.base.geometry import Floats, as_point, segments, unit
from statics.mechanics.frames.bar_layers import by_force
from statics.mechanics.frames.reciprocal import Reciprocal
from statics.views.diagrams.bar_forces import beside, signed, without_rounding
from statics.views.diagrams.truss import FEW

# A line has its force written beside it if it is longer than this share of the figure.
LONG_ENOUGH = 0.14
# The scale of the trial pole's figure, as a share of the scale of Cremona's.
TRIAL_SCALE = 0.3
# The room for that figure's title and the space over it, as a share of the size of Cremona's.
TRIAL_GAP = 0.13


def _size(found: Reciprocal) -> float:
    return max(float(np.ptp(found.points, axis=0).max()), 1e-6)


def _names(found: Reciprocal) -> list[Layer]:
    """The name of each point, on the side away from the middle of the figure."""
    away = unit(found.points - found.points.mean(axis=0))
    each = zip(found.names, found.points, away, strict=True)
    return [Label("name", name, as_point(at), as_point(side)) for name, at, side in each]


def _written_forces(found: Reciprocal, forces: Floats) -> list[Layer]:
    """The force of each line that is long enough. Lines overlap, so each is named by its ends."""
    forces = without_rounding(forces)
    # The length of a bar's line is its force.
    bars = np.flatnonzero(np.abs(forces) > LONG_ENOUGH * _size(found))
    texts = []
    for bar in bars.tolist():
        first, last = (found.names[space] for space in sorted(found.sides[bar]))
        texts.append(f"{first}–{last}: {signed(float(forces[bar]))}")
    return beside(found.lines[bars], texts, found.points.mean(axis=0))


def cremona(found: Reciprocal, forces: Floats, caption: str, *, written: bool) -> Drawing:
    """Cremona's figure. If the bars' forces are `written`, those that there is room for are."""
    outer = found.points[: found.outer]
    layers: list[Layer] = [
        Polyline("load line", np.vstack([outer, outer[:1]])),
        *by_force(found.lines, forces),
        Marks("node", found.points),
    ]
    if len(found.names) <= FEW:
        layers += _names(found)
        if written and len(forces) <= FEW:
            layers += _written_forces(found, forces)
    box = box_around(np.vstack([found.points, found.points[0] + 1e-6]))
    return Drawing(tuple(layers), box, "kN", caption)


def with_trial_pole(figure: Drawing, found: Reciprocal, pole: Floats) -> Drawing:
    """The figure with the rays of the pole that finds the reactions, small and at its lower left.

    They lie only as far below the figure as they must, so that they never jump in a drag.
    """
    points = TRIAL_SCALE * np.vstack([pole, found.points[: found.outer]])
    width, height = np.ptp(points, axis=0)
    left, bottom, right, top = figure.box
    gap = TRIAL_GAP * _size(found)
    lines = shapely.multilinestrings(found.lines)
    over = shapely.clip_by_rect(lines, left - gap, bottom - gap, left + width + gap / 2, top + gap)
    # If every bar is idle there is no line to keep under, and the bounds are NaN.
    ceiling = float(np.fmin(shapely.bounds(over)[1] - gap, bottom + height))
    points += (left - points[:, 0].min(), ceiling - points[:, 1].max())
    pole, outer = points[0], points[1:]
    title_at = float(left + width), float(ceiling - 0.85 * height)
    layers = (
        Segments("ray", segments(pole, outer)),
        Polyline("load line", np.vstack([outer, outer[:1]])),
        Marks("small division", outer),
        Marks("small pole", pole[None]),
        Label("title", "Trial pole, for\nthe reactions", title_at, (1.0, 0.0)),
    )
    return replace(
        figure,
        layers=figure.layers + layers,
        box=(left, min(bottom, ceiling - height), max(right, left + width), top),
        scales=(Scale("trial pole", "kN", TRIAL_SCALE),),
    )
