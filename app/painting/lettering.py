"""Places every label: clear of the others, of symbols and of the annotations, and off the lines.

Each label tries spots all round its point, and takes the free one that costs least. A spot costs
more the further it is from the point and from the side that was asked for, and the more ink it
covers. While a drawing moves, a label keeps its spot for as long as that is free.
"""

import functools
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np
from PySide6.QtCore import QRectF

from statics.base.drawing import Drawing, Label, Layer, Numbers
from statics.base.geometry import Floats, Point, length, segments, unit

from .boxes import (
    Box,
    box_at,
    boxes_at,
    crossed,
    diagonals,
    first_of_each_clash,
    free,
    overlaps,
    within,
)
from .frame import Frame
from .labels import Placed, Style, pattern_of, size_of, style_of
from .numbers import Numbering, PlacedNumbers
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
_Key = tuple[tuple[str, str], int]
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


def _range_of(label: Label, at: Point) -> QRectF:
    """A rectangle that holds a label and its leader, whichever spot it takes."""
    style = style_of(label.role)
    across, down = (max(style.reach, GAPS[0]) + side + 1 for side in size_of(label.text, style))
    return QRectF(at[0] - across, at[1] - down, 2 * across, 2 * down)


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


def _leaders(at: Floats, spots: Floats) -> Floats:
    """The line from each point to its label, if that is far enough for another to come between."""
    steps = spots[:, :2]
    far = np.isfinite(steps).all(axis=1) & (np.abs(steps).max(axis=1) > 10)
    return segments(at[far], at[far] + steps[far])


class _Setting(NamedTuple):
    """What follows from a label's role and the pattern of its text."""

    rank: int
    # Its role, and its words without their figures.
    kind: tuple[str, str]
    size: Point


@functools.lru_cache(maxsize=4096)
def _setting(role: str, text: str) -> _Setting:
    if (pattern := pattern_of(text)) != text:
        return _setting(role, pattern)
    style = style_of(role)
    return _Setting(style.rank, (role, text.translate(_NO_FIGURES)), size_of(text, style))


@dataclass(slots=True)
class _Seat:
    """A label, and the spot that it keeps from one frame to the next."""

    label: Label
    size: Point
    spot: _Spot = _UNKNOWN
    has_leader: bool = False
    # As `Placed` has it.
    fleeting: bool = False

    def take(self, spot: _Spot) -> None:
        self.spot = spot
        # A label that names the very place where it stands needs a leader as soon as it leaves it.
        least = style_of(self.label.role).leader_from if any(self.label.side) else 0.0
        self.has_leader = math.hypot(spot[0], spot[1]) > max(least - 0.5, 3.5)


def _surroundings(
    seats: Sequence[_Seat], seeking: Sequence[int], at: Sequence[Point], frame: Frame
) -> Frame:
    """The part of the frame in which the labels that are `seeking` may find their spots."""
    ranges = (_range_of(seats[i].label, at[i]) for i in seeking)
    around = functools.reduce(QRectF.united, ranges) & frame.rect
    return frame.cropped(QRectF(around.toRect()))


def _find_spots(
    seats: Sequence[_Seat],
    seeking: Sequence[int],
    at: Sequence[Point],
    frame: Frame,
    taken: Floats,
    ink: Obstacles,
) -> None:
    """Give each label that is `seeking` the best spot that those before it have left."""
    points = np.array(at)
    spots = np.array([seat.spot for seat in seats])
    for i in seeking:
        seat = seats[i]
        spots[i] = _UNKNOWN
        nearby = overlaps(np.array([_box_of(_range_of(seat.label, at[i]))]), taken)[0]
        leaders = _leaders(points, spots)
        seat.take(_best_spot(seat.label, points[i], frame, taken[nearby], leaders, ink))
        spots[i] = seat.spot
        taken = np.concatenate([taken, [box_at(at[i], seat.size, seat.spot)]])


def _box_of(rect: QRectF) -> Box:
    return cast(Box, rect.getCoords())


class Lettering:
    """Places the labels of a view, and remembers where each went until it is told to forget."""

    def __init__(self) -> None:
        # The labels and the numbers as they were last placed.
        self.labels: list[Placed] = []
        self.numbers: PlacedNumbers | None = None
        self._seats: dict[_Key, _Seat] = {}
        self._numbering = Numbering()
        self._shown: tuple[Drawing | None, float, QRectF] = None, 0.0, QRectF()

    @property
    def placed(self) -> list[Placed]:
        """The numbers, and then the labels."""
        return self.labels if self.numbers is None else self.numbers.as_labels() + self.labels

    @property
    def left_out(self) -> list[Label]:
        """The labels that found no room."""
        return [seat.label for seat in self._seats.values() if seat.spot is _LEFT_OUT]

    def forget(self) -> None:
        """Place the next labels afresh, so that the same drawing always looks the same."""
        self._seats = {}
        self._numbering.forget()

    def _seats_in_view(
        self, layers: Sequence[Layer], frame: Frame, moved: bool
    ) -> dict[_Key, _Seat]:
        """The labels whose points are in view, in the order in which they choose their places."""
        left, bottom, right, top = frame.box
        labels = [(*_setting(x.role, x.text), x) for x in layers if type(x) is Label]
        labels.sort(key=operator.itemgetter(0))
        seats = {}
        counts: dict[tuple[str, str], int] = {}
        for rank, kind, size, label in labels:
            count = counts[kind] = counts.get(kind, 0) + 1
            x, y = label.at
            if not (left <= x <= right and bottom <= y <= top):
                continue
            seat = self._seats.get((kind, count))
            if seat is not None and (moved or seat.label == label):
                seat.fleeting |= label.text != seat.label.text
                seat.label = label
                seat.size = size
            else:
                # The first rank has room made for it, and takes that before the numbers can.
                seat = _Seat(label, size, _UNKNOWN if rank or any(label.side) else _CENTRED)
            seats[kind, count] = seat
        return seats

    def arrange(
        self, drawing: Drawing, overlay: Sequence[Layer], frame: Frame, covered: Sequence[QRectF]
    ) -> None:
        """Place the labels of a drawing and its overlay, clear of the areas that are `covered`."""
        last_drawing, scale, rect = self._shown
        if rect != frame.rect or not math.isclose(scale, frame.scale):
            self.forget()
        moved = drawing is not last_drawing
        has_moved_on = moved and bool(self._seats)
        self._shown = drawing, frame.scale, frame.rect
        layers = [*drawing.layers, *overlay]
        if drawing.kept:  # its stones are too many to look at, and labels hardly shun them
            layers = [layer for layer in layers if layer.role != "stone"]
        self._seats = self._seats_in_view(layers, frame, moved)
        seats = list(self._seats.values())
        at = frame.coordinates([seat.label.at for seat in seats])

        taken = [*map(_box_of, covered), *mark_boxes(layers, frame)]
        boxes = [box_at(point, x.size, x.spot) for point, x in zip(at, seats, strict=True)]
        seated = first_of_each_clash(boxes, frame.rect, taken)
        taken += [boxes[i] for i in seated]
        # One that was left out stays out, or it would come and go.
        unseated = sorted(set(range(len(seats))).difference(seated))
        seeking = [i for i in unseated if seats[i].spot is not _LEFT_OUT]
        runs = [layer for layer in layers if type(layer) is Numbers]
        self.numbers = self._numbering.arrange(runs, frame, taken, has_moved_on)

        if seeking:
            others = np.array(taken).reshape(-1, 4)
            if self.numbers is not None:
                others = np.concatenate([others, self.numbers.boxes])
            # In a drag few labels are astray, and only their surroundings need be looked at.
            mapped = _surroundings(seats, seeking, at, frame) if has_moved_on else frame
            _find_spots(seats, seeking, at, frame, others, Obstacles(layers, mapped))
            for i in seeking:
                boxes[i] = box_at(at[i], seats[i].size, seats[i].spot)

        self.labels = [
            Placed(x.label.role, x.label.text, box, point if x.has_leader else None, x.fleeting)
            for x, box, point in zip(seats, boxes, at, strict=True)
            if x.spot is not _LEFT_OUT
        ]
