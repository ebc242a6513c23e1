"""Places every label: clear of the others, of symbols and of the annotations, and off the lines.

Each label tries spots all round its point, and takes the free one that costs least. A spot costs
more the further it is from the point and from the side that was asked for, and the more ink it
covers. While a drawing moves, a label keeps its spot for as long as that is free.
"""

import functools
import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from statics.base.drawing import Drawing, Label, Layer, Numbers
from statics.base.geometry import Flags, Floats, length

from .frame import Frame
from .labels import Placed, Style, size_of, style_of
from .obstacles import Obstacles, mark_boxes

# The distances from its point that a label tries, in pixels, and the number of directions.
GAPS = 4.0, 9.0, 15.0, 24.0, 38.0, 56.0, 80.0, 115.0, 160.0
DIRECTIONS = 16
# What a spot costs for each pixel of distance, for each radian of turn, and for a leader.
DISTANCE_COST = 0.07
TURN_COST = 0.8
LEADER_COST = 0.8
CROSSING_COST = 3.0
# What it costs to leave its own figure for a neighbour's.
STRAYING_COST = 5.0
# Numbers are shown only so many pixels apart, and skip by these steps to keep so.
NUMBER_SPACING = 13.0
STRIDES = 1, 2, 5, 10, 20, 50, 100, 200, 500
_NO_FIGURES = str.maketrans("", "", "0123456789.,−")

# A label's role, its words without their figures, and its place among those that share both.
_Key = tuple[str, str, int]


class _Spot(NamedTuple):
    """Where a label stands beside its point, in a way that holds for any size of label."""

    # The step from the point to the label's edge, in pixels with y down.
    x: float
    y: float
    # The step on from there to its middle, as shares of its width and its height.
    across: float
    down: float


@functools.lru_cache(maxsize=512)
def _spots(side: float | None, style: Style) -> tuple[Floats, Floats]:
    """The spots to try, and the cost of each. `side` is an angle, or None to be centred."""
    gaps = np.array([gap for gap in GAPS if gap <= style.reach])
    turns = np.linspace(-math.pi, math.pi, DIRECTIONS, endpoint=False)
    gap, turn = (each.ravel() for each in np.meshgrid(gaps, turns, indexing="ij"))
    angle = turn + (math.pi / 2 if side is None else side)
    ways = np.column_stack([np.cos(angle), -np.sin(angle)])
    spots = np.hstack([ways * gap[:, None], np.clip(ways, -0.5, 0.5)])
    costs = DISTANCE_COST * gap + LEADER_COST * (gap >= style.leader_from)
    if side is None:
        return np.vstack([np.zeros(4), spots]), np.append(0.0, costs + 0.5 + 0.1 * np.abs(turn))
    return spots, costs + TURN_COST * np.abs(turn)


def _own_spot(label: Label) -> _Spot:
    """The spot of a label that looks for no other: close by on its own side."""
    x, y = label.side
    return _Spot(3 * x, -3 * y, min(max(x, -0.5), 0.5), min(max(-y, -0.5), 0.5))


def _boxes(at: Floats, sizes: Floats, spots: Floats) -> Floats:
    middles = at + spots[:, :2] + spots[:, 2:] * sizes
    return np.hstack([middles - sizes / 2, middles + sizes / 2])


def _overlaps(boxes: Floats, others: Floats) -> Flags:
    """True for each pair of one of the boxes and one of the others that overlap."""
    left, top, right, bottom = boxes.T[..., None]
    other_left, other_top, other_right, other_bottom = others.T
    across = (left < other_right) & (right > other_left)
    return np.asarray(across & (top < other_bottom) & (bottom > other_top))


def _within(boxes: Floats, rect: QRectF) -> Flags:
    inwards = (boxes - rect.getCoords()) * (1, 1, -1, -1)  # type: ignore[operator]
    return np.asarray((inwards >= 0).all(axis=1))


def _stride(numbers: Numbers, scale: float) -> int:
    """The least step in which the numbers can be shown without crowding."""
    steps = length(np.diff(numbers.points, axis=0))
    steps = steps[~np.isnan(steps)]
    spacing = scale * float(np.median(steps)) if len(steps) else math.inf
    return next((each for each in STRIDES if each * spacing >= NUMBER_SPACING), STRIDES[-1])


def _best_spot(
    label: Label, at: Floats, frame: Frame, taken: Floats, obstacles: Obstacles
) -> _Spot | None:
    """The free spot that costs least, or None if none is free."""
    style = style_of(label.role)
    side = round(math.atan2(label.side[1], label.side[0]), 1) if any(label.side) else None
    spots, costs = _spots(side, style)
    boxes = _boxes(at, np.array(size_of(label.text, style)), spots)
    free = _within(boxes, frame.rect) & ~_overlaps(boxes, taken).any(axis=1)
    if not free.any():
        return None
    costs = costs + style.shyness * obstacles.cost(boxes)
    if label.home is not None:
        left, bottom, right, top = label.home
        home = QRectF(frame.pixel((left, top)), frame.pixel((right, bottom)))
        costs += STRAYING_COST * ~_within(boxes, home.adjusted(-4, -2, 4, 2))
    # A leader that ran under another label would seem to be that label's.
    for share in (0.35, 0.7):
        steps = share * spots[:, :2]
        crosses = _overlaps(np.tile(at + steps, 2), taken).any(axis=1)
        costs += CROSSING_COST * (crosses & (length(steps) > 10))
    return _Spot(*spots[np.where(free, costs, np.inf).argmin()].tolist())


class Lettering:
    """Places the labels of a view, and remembers where each went until it is told to forget."""

    def __init__(self) -> None:
        # The labels as they were last placed, and those that found no room.
        self.placed: list[Placed] = []
        self.left_out: list[Label] = []
        self._spots: dict[_Key, tuple[Label, _Spot | None]] = {}
        self._strides: dict[tuple[str, int], int] = {}
        self._shown: tuple[Drawing | None, float, QRectF] = None, 0.0, QRectF()

    def forget(self) -> None:
        """Place the next labels afresh, so that the same drawing always looks the same."""
        self._spots = {}
        self._strides = {}

    def arrange(
        self, drawing: Drawing, overlay: Sequence[Layer], frame: Frame, covered: Sequence[QRectF]
    ) -> list[Placed]:
        """Place the labels of a drawing and its overlay, clear of the areas that are `covered`."""
        last_drawing, scale, rect = self._shown
        if rect != frame.rect or not math.isclose(scale, frame.scale):
            self.forget()
        self._shown = drawing, frame.scale, frame.rect
        layers = [*drawing.layers, *overlay]
        labels = self._labels_in_view(layers, frame)
        taken = np.concatenate(
            [np.array([x.getCoords() for x in covered]).reshape(-1, 4), *mark_boxes(layers, frame)]
        )
        obstacles = functools.cache(lambda: Obstacles(layers, frame))
        self._place(labels, frame, taken, obstacles, moved=drawing is not last_drawing)
        return self.placed

    def _labels_in_view(self, layers: Sequence[Layer], frame: Frame) -> dict[_Key, Label]:
        """The labels whose points are in view, in the order in which they choose their places."""
        found: dict[_Key, Label] = {}
        counts: Counter[tuple[str, str]] = Counter()
        for layer in layers:
            if isinstance(layer, Label):
                kind = layer.role, layer.text.translate(_NO_FIGURES)
                counts[kind] += 1
                found[(*kind, counts[kind])] = layer
            elif isinstance(layer, Numbers):
                counts[layer.role, "#"] += 1
                run = counts[layer.role, "#"]
                if (layer.role, run) not in self._strides:
                    self._strides[layer.role, run] = _stride(layer, frame.scale)
                for label in layer.labels(self._strides[layer.role, run]):
                    found[label.role, label.text, run] = label
        left, top = frame.point(frame.rect.topLeft())
        right, bottom = frame.point(frame.rect.bottomRight())
        seen = (
            x for x in found.items() if left <= x[1].at[0] <= right and bottom <= x[1].at[1] <= top
        )
        return dict(sorted(seen, key=lambda item: style_of(item[1].role).rank))

    def _wanted_spot(self, key: _Key, label: Label, moved: bool) -> tuple[bool, _Spot | None]:
        """Whether the label's spot is known without a search, and if so that spot or None."""
        before, spot = self._spots.get(key, (None, None))
        is_same = before is not None and (moved or before == label)
        if is_same and (spot is None or style_of(label.role).reach):
            return True, spot
        style = style_of(label.role)
        # What cannot move takes its own spot before any search, and so does the first rank.
        return (False, None) if style.reach and style.rank else (True, _own_spot(label))

    def _place(
        self,
        labels: dict[_Key, Label],
        frame: Frame,
        taken: Floats,
        obstacles: Callable[[], Obstacles],
        moved: bool,
    ) -> None:
        listed = list(labels.values())
        wanted = [self._wanted_spot(key, label, moved) for key, label in labels.items()]
        spots = [spot for _, spot in wanted]
        at = frame.pixels(np.array([label.at for label in listed]).reshape(-1, 2))
        sizes = np.array([size_of(x.text, style_of(x.role)) for x in listed]).reshape(-1, 2)
        boxes = _boxes(at, sizes, np.array([x or [np.nan] * 4 for x in spots]).reshape(-1, 4))

        # A known spot is kept if it is free. Of two that have come to overlap, the first is kept.
        kept = _within(boxes, frame.rect) & ~_overlaps(boxes, taken).any(axis=1)
        for later, first in np.argwhere(np.tril(_overlaps(boxes, boxes), -1)).tolist():
            kept[later] &= not kept[first]

        taken = np.concatenate([taken, boxes[kept]])
        for i in np.flatnonzero(~kept).tolist():
            # One that was left out stays out, or it would come and go.
            stays_out = wanted[i] == (True, None) or not style_of(listed[i].role).reach
            spots[i] = (
                None if stays_out else _best_spot(listed[i], at[i], frame, taken, obstacles())
            )
            if spots[i] is not None:
                boxes[i] = _boxes(at[i], sizes[i], np.array([spots[i]]))[0]
                taken = np.concatenate([taken, boxes[i, None]])

        self._spots = dict(zip(labels, zip(listed, spots, strict=True), strict=True))
        self.left_out = [label for label, spot in zip(listed, spots, strict=True) if spot is None]
        self.placed = [
            Placed(label, box, point if _needs_leader(label, spot) else None)
            for label, spot, box, point in zip(
                listed, spots, boxes.tolist(), at.tolist(), strict=True
            )
            if spot is not None
        ]


def _needs_leader(label: Label, spot: _Spot) -> bool:
    return math.hypot(spot.x, spot.y) > max(style_of(label.role).leader_from - 0.5, 3.5)
