"""Places every label: clear of the others, of symbols and of the annotations, and off the lines.

Each label tries spots all round its point, and takes the free one that costs least. A spot costs
more the further it is from the point and from the side that was asked for, and the more ink it
covers. While a drawing moves, a label keeps its spot for as long as that is free.
"""

import functools
import math
from collections.abc import Sequence
from typing import cast

import numpy as np
from PySide6.QtCore import QRectF

from statics.base.drawing import Drawing, Label, Layer, Numbers
from statics.base.geometry import Floats, length, segments, unit

from .boxes import Box, box_at, boxes_at, crossed, diagonals, free, is_free, within
from .frame import Frame
from .labels import Placed, Style, size_of, style_of
from .numbers import Numbering
from .obstacles import Obstacles, mark_boxes

# The distances from its point that a label tries, in pixels, and the number of directions.
GAPS = 4.0, 9.0, 15.0, 24.0, 38.0, 56.0, 80.0, 115.0, 160.0
DIRECTIONS = 16
# What a spot costs for each pixel of distance, and for each radian of turn.
DISTANCE_COST = 0.07
TURN_COST = 0.8
# What it costs to need a leader, for that to run under a label, and to stray to another figure.
LEADER_COST = 0.8
CROSSING_COST = 5.0
STRAYING_COST = 5.0
# How many of the cheapest spots are searched for tangled leaders.
CLOSE_LOOK = 40
_NO_FIGURES = str.maketrans("", "", "0123456789.,−")

# A label's role, its words without their figures, and its place among those that share both.
_Key = tuple[str, str, int]
# As `boxes_at` takes it.
_Spot = Sequence[float]
_CENTRED = 0.0, 0.0, 0.0, 0.0
# These two stand for a label that found no room, and for one that has yet to look.
_LEFT_OUT = (math.nan,) * 4
_UNKNOWN = (math.inf, math.nan, 0.0, 0.0)


@functools.lru_cache(maxsize=512)
def _spots(side: float | None, style: Style) -> tuple[Floats, Floats]:
    """The spots to try, and the cost of each. `side` is an angle, or None to be centred."""
    gaps = np.array([gap for gap in GAPS if gap <= max(style.reach, GAPS[0])])
    turns = np.linspace(-math.pi, math.pi, DIRECTIONS, endpoint=False)
    gap, turn = (each.ravel() for each in np.meshgrid(gaps, turns, indexing="ij"))
    angle = turn + (math.pi / 2 if side is None else side)
    ways = np.column_stack([np.cos(angle), -np.sin(angle)])
    spots = np.hstack([ways * gap[:, None], np.clip(ways, -0.5, 0.5)])
    costs = DISTANCE_COST * gap + LEADER_COST * (gap >= style.leader_from)
    if side is None:
        return np.vstack([_CENTRED, spots]), np.append(0.0, costs + 0.5 + 0.1 * np.abs(turn))
    return spots, costs + TURN_COST * np.abs(turn)


def _best_spot(
    label: Label, at: Floats, frame: Frame, taken: Floats, leaders: Floats, ink: Obstacles
) -> _Spot:
    """The free spot that costs least. `leaders` are those of the labels that have their places."""
    style = style_of(label.role)
    side = round(math.atan2(label.side[1], label.side[0]), 1) if any(label.side) else None
    spots, costs = _spots(side, style)
    boxes = boxes_at(at, np.array(size_of(label.text, style)), spots)
    has_room = free(boxes, frame.rect, taken)
    if not has_room.any():
        return _LEFT_OUT
    costs = costs + style.shyness * ink.cost(boxes)
    if label.home is not None:
        left, bottom, right, top = label.home
        home = QRectF(frame.pixel((left, top)), frame.pixel((right, bottom)))
        costs += STRAYING_COST * ~within(boxes, home.adjusted(-4, -2, 4, 2))
    # Only the cheapest few can win, and the rest need not be looked at closely.
    best = np.argsort(np.where(has_room, costs, np.inf), kind="stable")[
        : min(CLOSE_LOOK, has_room.sum())
    ]
    costs = costs[best] + CROSSING_COST * _tangles(at, spots[best], boxes[best], taken, leaders)
    return tuple(spots[best[costs.argmin()]].tolist())


def _tangles(at: Floats, spots: Floats, boxes: Floats, taken: Floats, leaders: Floats) -> Floats:
    """For each spot, how often it would leave in doubt which leader belongs to which label."""
    steps = spots[:, :2]
    own = segments(at + 8 * unit(steps), at + steps)
    under_labels = crossed(own, diagonals(taken)).any(axis=1)
    count = (under_labels + 0.5 * crossed(own, leaders).sum(axis=1)) * (length(steps) > 10)
    on_leaders = crossed(diagonals(boxes), leaders).any(axis=1).reshape(2, -1).any(axis=0)
    return np.asarray(count + on_leaders)


def _leaders(at: Floats, spots: Sequence[_Spot]) -> Floats:
    """The line from each point to its label, if that is far enough for another to come between."""
    steps = np.array(spots).reshape(-1, 4)[:, :2]
    far = np.isfinite(steps).all(axis=1) & (np.abs(steps).max(axis=1) > 10)
    return segments(at[far], at[far] + steps[far])


def _in_view(layers: Sequence[Layer], frame: Frame) -> dict[_Key, Label]:
    """The labels whose points are in view, in the order in which they choose their places."""
    left, top = frame.point(frame.rect.topLeft())
    right, bottom = frame.point(frame.rect.bottomRight())
    labels = (layer for layer in layers if type(layer) is Label)
    found = {}
    counts: dict[tuple[str, str], int] = {}
    for label in sorted(labels, key=lambda label: style_of(label.role).rank):
        kind = label.role, label.text.translate(_NO_FIGURES)
        counts[kind] = counts.get(kind, 0) + 1
        if left <= label.at[0] <= right and bottom <= label.at[1] <= top:
            found[(*kind, counts[kind])] = label
    return found


def _placed(
    label: Label, spot: _Spot, box: Sequence[float], at: Sequence[float], fleeting: bool
) -> Placed:
    # A label that names the very place where it stands needs a leader as soon as it leaves it.
    least = style_of(label.role).leader_from if any(label.side) else 0.0
    has_leader = math.hypot(spot[0], spot[1]) > max(least - 0.5, 3.5)
    return Placed(label.role, label.text, box, at if has_leader else None, fleeting)


def _box_of(rect: QRectF) -> Box:
    return cast(Box, rect.getCoords())


class Lettering:
    """Places the labels of a view, and remembers where each went until it is told to forget."""

    def __init__(self) -> None:
        # The labels and numbers as they were last placed, and the labels that found no room.
        self.placed: list[Placed] = []
        self.left_out: list[Label] = []
        self._spots: dict[_Key, tuple[Label, _Spot]] = {}
        self._numbering = Numbering()
        self._shown: tuple[Drawing | None, float, QRectF] = None, 0.0, QRectF()

    def forget(self) -> None:
        """Place the next labels afresh, so that the same drawing always looks the same."""
        self._spots = {}
        self._numbering.forget()

    def _known_spot(self, key: _Key, label: Label, moved: bool) -> _Spot:
        before, spot = self._spots.get(key, (None, _UNKNOWN))
        if before is not None and (moved or before == label):
            return spot
        # The first rank has room made for it, and takes that before the numbers can.
        return _UNKNOWN if style_of(label.role).rank or any(label.side) else _CENTRED

    def arrange(
        self, drawing: Drawing, overlay: Sequence[Layer], frame: Frame, covered: Sequence[QRectF]
    ) -> list[Placed]:
        """Place the labels of a drawing and its overlay, clear of the areas that are `covered`."""
        last_drawing, scale, rect = self._shown
        if rect != frame.rect or not math.isclose(scale, frame.scale):
            self.forget()
        moved = drawing is not last_drawing
        self._shown = drawing, frame.scale, frame.rect
        layers = [*drawing.layers, *overlay]
        keyed = _in_view(layers, frame)
        labels = list(keyed.values())
        spots = [self._known_spot(key, label, moved) for key, label in keyed.items()]
        at = frame.coordinates([label.at for label in labels])
        sizes = [size_of(label.text, style_of(label.role)) for label in labels]
        boxes = list(map(box_at, at, sizes, spots))

        taken = [*(_box_of(area) for area in covered), *mark_boxes(layers, frame)]
        bounds = _box_of(frame.rect)
        seeking = []
        for i, box in enumerate(boxes):
            if is_free(box, bounds, taken):
                taken.append(box)
            elif spots[i] is not _LEFT_OUT:  # one that was left out stays out, or would come and go
                seeking.append(i)
        runs = [layer for layer in layers if type(layer) is Numbers]
        numbers = self._numbering.arrange(runs, frame, taken, moved and bool(self._spots))
        taken += [number.box for number in numbers]

        if seeking:
            ink = Obstacles(layers, frame)
            points = np.array(at)
            for i in seeking:
                spots[i] = _UNKNOWN
                others = np.array(taken).reshape(-1, 4)
                leaders = _leaders(points, spots)
                spots[i] = _best_spot(labels[i], points[i], frame, others, leaders, ink)
                boxes[i] = box_at(at[i], sizes[i], spots[i])
                taken.append(boxes[i])

        fleeting = [x.text != self._spots.get(key, (x,))[0].text for key, x in keyed.items()]
        self._spots = dict(zip(keyed, zip(labels, spots, strict=True), strict=True))
        self.left_out = [label for label, spot in self._spots.values() if spot is _LEFT_OUT]
        each = zip(labels, spots, boxes, at, fleeting, strict=True)
        self.placed = numbers + [_placed(*one) for one in each if one[1] is not _LEFT_OUT]
        return self.placed
