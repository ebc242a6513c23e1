"""Turns a freehand stroke into a pier's outline, with clean faces and weathered set-offs.

Each side of the stroke is read as its reach at every height. That is fitted with the fewest
straight pieces that will do. Steep pieces become faces, and what lies between them set-offs.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, Point, edges
from statics.base.handles import Grid
from statics.base.units import round_step

LEVELS = 96
# How far a hand strays, as a share of the stroke's height.
STRAY = 0.012
# A face that leans less than the first angle is plumb. One that leans more than the second is none.
PLUMB, STEEPEST_BATTER = math.tan(math.radians(3.5)), math.tan(math.radians(20))
# A set-off is weathered at this angle, unless it was drawn steeper.
WEATHERING = math.tan(math.radians(50))
# A face is at least this share of the height.
SHORTEST_FACE = 0.07
# A shaky hand makes small loops. Those that enclose more than this share of a stroke are meant.
MOST_LOOPED = 0.05
HOW = "Draw up one face, over the top and down the other; or from the wall, out and down."


@dataclass(frozen=True)
class _Face:
    """A straight piece of one side. Its reach grows outwards."""

    bottom: float
    top: float
    # Its reach at half its height, and how much that grows for each metre upwards.
    reach: float
    batter: float

    def at(self, y: float) -> float:
        return self.reach + self.batter * (y - (self.bottom + self.top) / 2)


def _closed(stroke: Floats) -> Floats:
    """The stroke as a ring. One face by itself gets a plumb back, through its upper end."""
    low, high = sorted((stroke[0], stroke[-1]), key=lambda end: end[1])
    foot = stroke[:, 1].min()
    if high[1] - low[1] > 0.6 * np.ptp(stroke[:, 1]):
        return np.vstack([stroke, (high[0], foot)])
    if np.abs(high - low)[0] < 0.3 * np.ptp(stroke[:, 0]):
        return stroke
    return np.vstack([stroke, (stroke[-1, 0], foot), (stroke[0, 0], foot)])


def _crosses_itself(ring: Floats) -> bool:
    """Whether the ring has a real loop that runs the other way, whose area counts as negative."""
    drawn = shapely.Polygon(ring)
    whole = shapely.make_valid(drawn).area
    return bool((whole - drawn.area) / 2 > MOST_LOOPED * whole)


def _reaches(ring: Floats, levels: Floats, side: int) -> Floats:
    """How far the ring reaches to the left (-1) or to the right (1), at each level."""
    (x0, y0), (x1, y1) = edges(ring).transpose(1, 2, 0)
    y = levels[:, None]
    crosses = (y0 <= y) != (y1 <= y)
    x = x0 + (x1 - x0) * (y - y0) / np.where(y1 == y0, 1.0, y1 - y0)
    return np.asarray(np.where(crosses, side * x, -np.inf).max(axis=1))


def _pieces(reach: Floats, stray: float) -> list[tuple[int, int]]:
    """The runs of levels that straight lines fit best, when each line more has a price."""
    count = len(reach)
    t = np.arange(count, dtype=float)
    x = reach - reach.mean()
    sums = np.zeros((6, count + 1))
    sums[:, 1:] = np.cumsum([np.ones(count), t, t * t, x, t * x, x * x], axis=1)
    price = 5 * stray**2
    best, start = np.zeros(count + 1), np.zeros(count + 1, dtype=int)
    for end in range(1, count + 1):
        n, st, stt, sx, stx, sxx = sums[:, end, None] - sums[:, :end]
        plumb = sxx - sx * sx / n
        leaning = plumb - (stx - st * sx / n) ** 2 / np.maximum(stt - st * st / n, 1e-9)
        costs = best[:end] + np.minimum(plumb + price, leaning + 2 * price)
        start[end] = costs.argmin()
        best[end] = costs.min()
    bounds = [count]
    while bounds[0]:
        bounds.insert(0, int(start[bounds[0]]))
    return list(pairwise(bounds))


def _fitted(levels: Floats, reach: Floats, stray: float) -> _Face:
    half = (levels[-1] - levels[0]) / max(len(levels) - 1, 1) / 2
    batter = float(np.polyfit(levels, reach, 1)[0]) if len(levels) > 1 else math.inf
    bottom, top = float(levels[0] - half), float(levels[-1] + half)
    is_plumb = abs(batter) < PLUMB or abs(batter) * (top - bottom) < 2.2 * stray
    if is_plumb and abs(batter) < STEEPEST_BATTER:
        return _Face(bottom, top, float(np.median(reach)), 0.0)
    return _Face(bottom, top, float(reach.mean()), batter)


def _faces(levels: Floats, reach: Floats, stray: float) -> list[_Face]:
    """The faces of one side, from the foot up. Two with no real step between them are one."""

    def face(run: tuple[int, int]) -> _Face:
        return _fitted(levels[slice(*run)], reach[slice(*run)], stray)

    runs: list[tuple[int, int]] = []
    for run in _pieces(reach, stray):
        upper = face(run)
        if abs(upper.batter) > STEEPEST_BATTER or run[1] - run[0] < SHORTEST_FACE * LEVELS:
            continue
        if runs:
            lower = face(runs[-1])
            step = abs(lower.at(lower.top) - upper.at(upper.bottom))
            if step < 1.8 * stray and abs(lower.batter - upper.batter) < 2 * PLUMB:
                run = runs.pop()[0], run[1]
        runs.append(run)
    return list(map(face, runs)) or [face((0, len(levels)))]


def _drawn_to(value: float, lines: Floats, within: float, grid: Grid) -> float:
    """The nearest of some coordinates if it is near enough, or else the value on the grid."""
    if len(lines) and np.abs(lines - value).min() < within:
        return float(lines[np.abs(lines - value).argmin()])
    return grid.snap(value)


def _side(faces: list[_Face], foot: float, top: float, tip: float, grid: Grid) -> list[Point]:
    """The corners of one side as (reach, y), from the foot up. `tip` is its reach at the top."""

    def on(face: _Face, y: float) -> Point:
        return (grid.snap(face.at(y)) if face.batter else face.reach), y

    corners = [on(faces[0], foot)]
    for lower, upper in pairwise(faces):
        middle = (lower.top + upper.bottom) / 2
        step = abs(lower.at(lower.top) - upper.at(upper.bottom))
        if step < 0.025 * (top - foot) and lower.batter != upper.batter:
            # The face only turns here.
            corners.append(on(upper if lower.batter else lower, grid.snap(middle)))
            continue
        room = min(lower.top - lower.bottom, upper.top - upper.bottom) * 0.8
        rise = max(upper.bottom - lower.top, min(WEATHERING * step, room))
        corners += [
            on(lower, grid.snap(middle - rise / 2)),
            on(upper, grid.snap(middle + rise / 2)),
        ]
    last = faces[-1]
    # A hand rounds every corner, so only a long slope at the top is meant as one.
    if top - last.top > 0.06 * (top - foot):
        return [*corners, on(last, grid.snap(last.top)), (grid.snap(tip), top)]
    return [*corners, on(last, top)]


def cleaned(stroke: Floats, grid: Grid) -> tuple[Point, ...]:
    """The outline that a stroke is meant as. Its foot and its plumb faces go to magnets near them.

    Raises:
        ModelError: if the stroke encloses next to nothing, or crosses itself.
    """
    width, height = np.ptp(stroke, axis=0).tolist()
    if len(stroke) < 4 or height <= 0 or not 0.03 < width / height < 4:
        raise ModelError(f"That is no profile. {HOW}")
    ring = _closed(stroke)
    if _crosses_itself(ring):
        raise ModelError(f"That stroke crosses itself. {HOW}")
    low, high = float(ring[:, 1].min()), float(ring[:, 1].max())
    levels = low + (np.arange(LEVELS) + 0.5) * height / LEVELS
    stray = min(STRAY * height, 0.05 * width + 0.004 * height)
    grid = replace(grid, step=round_step(height / 250, "m"), free=False)
    lines = np.empty((0, 2, 2)) if grid.magnets is None else grid.magnets
    least, most = lines.min(axis=1), lines.max(axis=1)
    is_under = (least[:, 0] < ring[:, 0].max()) & (most[:, 0] > ring[:, 0].min())
    beds = least[is_under & (least[:, 1] == most[:, 1]), 1]
    foot = _drawn_to(low, beds, 0.07 * height, grid)
    top = _drawn_to(high - stray / 2, beds, 2 * stray, grid)
    sides = []
    for side in (-1, 1):
        reach = _reaches(ring, levels, side)
        faces = _faces(levels, reach, stray)
        for number, face in enumerate(faces):
            is_beside = (least[:, 1] < face.top) & (most[:, 1] > face.bottom)
            walls = side * least[is_beside & (least[:, 0] == most[:, 0]), 0]
            if not face.batter:
                faces[number] = replace(face, reach=_drawn_to(face.reach, walls, 2.5 * stray, grid))
        sides.append([(side * x + 0.0, y) for x, y in _side(faces, foot, top, reach[-1], grid)])
    return _joined(sides[0], sides[1], stray)


def _joined(left: list[Point], right: list[Point], stray: float) -> tuple[Point, ...]:
    """Two sides as one outline. Tops that nearly meet do so, on the side that is a face."""
    if right[-1][0] - left[-1][0] < 5 * stray:
        slopes = [abs(side[-1][0] - side[-2][0]) > stray for side in (left, right)]
        tips = [side[-1][0] for side, slope in zip((left, right), slopes, strict=True) if not slope]
        if len(tips) < 2:
            x = tips[0] if tips else round((left[-1][0] + right[-1][0]) / 2, 6)
            left[-1] = right[-1] = x, left[-1][1]
    return tuple(dict.fromkeys([left[0], *right, *left[:0:-1]]))
