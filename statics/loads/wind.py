"""Wind on masonry: which faces it reaches, and over what breadth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from statics.base.drawing import Arrows, Label, Layer
from statics.base.geometry import Floats, Ints, pair, ranges, right_of, segments
from statics.base.record import behaviour_of
from statics.base.units import rough_length
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Forces
from statics.mechanics.weather import Weather, wind_on
from statics.parts.roofing import Roofing, roofing_of

MOST_LABELS = 3


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """A stretch of a part's left or right side, and how broad it is to the wind.

    Attributes:
        side: "left" or "right".
        bottom, top: The y of the two ends of the stretch, in m.
        breadth: The breadth that the wind reaches, beyond whatever stands in front, in m.
    """

    side: str
    bottom: float
    top: float
    breadth: float


@dataclass(frozen=True, eq=False)
class Faces:
    """Straight faces, each with its stone on its left."""

    lines: Floats
    stone: Ints  # -1 for a roof, which only shelters
    breadth: Floats
    # Below this height it stands for a wall, which is as broad as the bay.
    wall_top: Floats
    # The breadth that the user has set, or NaN.
    given: Floats


def faces_of(assembly: Assembly, wall_tops: Floats, roofs: Sequence[Roofing]) -> Faces:
    """The sides of piers, the backs of arches and the slopes of these roofs."""
    spans = [member for member in assembly.members if member.part.spans]
    solids = [member for member in assembly.members if not member.part.spans]
    lines = [member.work.faces.lines for member in solids]
    stones = [member.work.faces.behind + member.stones.start for member in solids]
    breadths = [member.work.faces.breadth for member in solids]
    if spans:
        backs = [member.work.cuts[:, 1] for member in spans]
        ends = np.concatenate([back[:-1] for back in backs])
        starts = np.concatenate([back[1:] for back in backs])
        lines.append(segments(starts, ends))
        stones += [np.arange(member.stones.start, member.stones.stop) for member in spans]
        breadths.append(
            np.repeat([m.work.faces.breadth[0] for m in spans], [len(x) - 1 for x in backs])
        )
    for roof in roofs:
        lines.append(roofing_of(roof).slopes()[:, ::-1])
        stones.append(np.full(len(lines[-1]), -1))
        breadths.append(np.full(len(lines[-1]), roofing_of(roof).breadth))
    stone = np.concatenate(stones)
    member = assembly.stone_member[stone]
    tops = np.where(stone < 0, np.inf, wall_tops[member])
    given = np.array([each.part.wind_breadth for each in assembly.members], dtype=float)
    given = np.where(stone < 0, np.nan, given[member])
    return Faces(np.concatenate(lines), stone, np.concatenate(breadths), tops, given)


def exposed(faces: Faces, side: int, bay: float | None) -> tuple[Floats, Ints, Floats]:
    """The pieces of face that are seen from the left (-1) or the right, their stones and breadths.

    At each height, a face is seen over whatever breadth it has beyond those in front of it.
    """
    y = faces.lines[..., 1]
    facing = np.flatnonzero(side * (y[:, 1] - y[:, 0]) > 1e-9)
    y = np.sort(y[facing], axis=1)
    tops = faces.wall_top[facing]
    levels = np.unique(np.append(y, tops[np.isfinite(tops)]))
    first, last = np.searchsorted(levels, y).T
    band, face = ranges(first, last - first)
    face = facing[face]
    low, high = levels[band], levels[band + 1]
    (x0, y0), (x1, y1) = faces.lines[face].transpose(1, 2, 0)
    x = [x0 + (x1 - x0) * (level - y0) / (y1 - y0) for level in (low, high)]
    breadth = faces.breadth[face]
    if bay is not None:
        breadth = np.where(low < faces.wall_top[face], bay, np.minimum(breadth, bay))
    breadth = np.where(np.isnan(faces.given[face]), breadth, faces.given[face])
    order = np.lexsort((-side * (x[0] + x[1]), band))
    # Each band is lifted clear of the last, so that one running maximum serves them all.
    floor = band[order] * 2 * breadth.max(initial=0.0)
    covered = np.maximum.accumulate(floor + breadth[order])
    seen = covered - np.maximum(np.append(0.0, covered[:-1]), floor)
    hit = (seen > 1e-9) & (faces.stone[face[order]] >= 0)
    chosen = order[hit]
    ends = pair(x[0][chosen], low[chosen]), pair(x[1][chosen], high[chosen])
    return segments(*ends[::side]), faces.stone[face[chosen]], seen[hit]


@dataclass(frozen=True, eq=False)
class Wind:
    """A wind of full strength on the masonry."""

    lines: Floats
    stone: Ints
    breadth: Floats
    pressure: Floats  # kN/m², and negative where it sucks

    @classmethod
    def on(cls, faces: Faces, way: int, weather: Weather, bay: float | None) -> "Wind":
        """The wind that blows to the right (`way` is 1) or to the left (-1) on these faces."""
        found = []
        sides = (True, False) if behaviour_of(weather).uses("leeward") else (True,)
        for windward in sides:
            lines, stone, breadth = exposed(faces, -way if windward else way, bay)
            run = np.abs(lines[:, 1] - lines[:, 0])
            pitch = np.degrees(np.arctan2(run[:, 1], run[:, 0]))
            found.append((lines, stone, breadth, wind_on(weather, pitch, windward, False)))
        return cls(*map(np.concatenate, zip(*found, strict=True)))

    @property
    def forces(self) -> Forces:
        """The force square to each piece of face, in kN: pressure times breadth times length."""
        outward = right_of(self.lines[:, 1] - self.lines[:, 0])
        push = -(self.pressure * self.breadth)[:, None] * outward
        return Forces(self.stone, self.lines.mean(axis=1), push)

    def exposures(self, stones: slice) -> list[Exposure]:
        """How broad these stones are to the wind, from the foot up."""
        own = (self.stone >= stones.start) & (self.stone < stones.stop)
        low, high = np.sort(self.lines[own, :, 1]).T
        sides = np.where(self.lines[own, 1, 1] > self.lines[own, 0, 1], "right", "left")
        pieces = zip(sides.tolist(), low.tolist(), high.tolist(), self.breadth[own], strict=True)
        found: list[Exposure] = []
        for side, bottom, top, breadth in sorted(pieces):
            last = found[-1] if found else None
            if last and last.side == side and abs(last.breadth - breadth) < 1e-6:
                found[-1] = replace(last, top=max(top, last.top))
            else:
                found.append(Exposure(side=side, bottom=bottom, top=top, breadth=float(breadth)))
        return found

    def labels(self, arrow: float) -> list[Layer]:
        """Labels that give the breadth of the tallest runs of face that the wind presses on."""
        runs: dict[float, list[tuple[float, list[float]]]] = {}
        side = 0.0
        pressed = self.pressure > 0
        for (start, end), breadth in zip(
            self.lines[pressed].tolist(), self.breadth[pressed].round(2).tolist(), strict=True
        ):
            side = 1.0 if end[1] > start[1] else -1.0
            runs.setdefault(breadth, []).append((abs(end[1] - start[1]), start))
        heights = {breadth: sum(height for height, _ in run) for breadth, run in runs.items()}
        labels: list[Layer] = []
        for breadth in sorted(heights, key=heights.__getitem__)[-MOST_LABELS:]:
            if heights[breadth] > arrow:
                # Among several faces it goes high up, where a wall is clear of its flyers.
                sixths = 5 if len(runs) > 1 else 2
                _, (x, y) = runs[breadth][len(runs[breadth]) * sixths // 6]
                text = f"wind on a face\n{rough_length(breadth)} broad"
                labels.append(Label("wind", text, (x, y), (side, 0.0)))
        return labels

    def layer(self, gap: float, arrow: float) -> Layer:
        """Arrows at heights `gap` apart, `arrow` long for each kN/m² on the broadest face."""
        (x0, y0), (x1, y1) = self.lines.transpose(1, 2, 0)
        first, last = (np.ceil(y / gap - 0.5).astype(int) for y in np.sort([y0, y1], axis=0))
        share = self.breadth / self.breadth.max(initial=1e-9)
        counts = np.where(share > 0.15, last - first, 0)  # narrow faces get no arrows
        step, piece = ranges(first, counts)
        y = (step + 0.5) * gap
        run = pair(x1 - x0, y1 - y0)[piece]
        at = pair(x0[piece] + run[:, 0] * (y - y0[piece]) / run[:, 1], y)
        pressure = (self.pressure * np.sqrt(share))[piece, None]
        push = -right_of(run) / np.hypot(run[:, :1], run[:, 1:]) * pressure * arrow
        tips = np.where(pressure < 0, at + push, at)  # suction points away from the face
        return Arrows("wind", segments(tips - push, tips))
