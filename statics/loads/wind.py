"""Wind on masonry: which faces it reaches, and over what breadth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.drawing import Arrows, Layer
from statics.geometry import Floats, Ints, pair, ranges, right_of, segments
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Forces
from statics.parts.roofing import Roofing
from statics.weather import Weather


@dataclass(frozen=True, eq=False)
class Faces:
    """Straight faces, each with its stone on its left."""

    lines: Floats
    stone: Ints  # -1 for a roof, which only shelters
    breadth: Floats
    # Below this height it stands for a wall, which is as broad as the bay.
    wall_top: Floats


def _wall_tops(assembly: Assembly, roofs: Sequence[Roofing]) -> Floats:
    """How high each part closes the building: up to whatever covers the room beside it.

    Above that, a buttress is only as broad as itself. The highest walls count to their tops.
    """
    boxes, near = assembly.boxes, assembly.gaps.grain
    covers = [member for member in assembly.members if member.part._covers]
    ends = [(x, boxes[m.number, 1, 1]) for m in covers for x, _ in m.part._anchors()]
    ends += [anchor for roof in roofs for anchor in roof._anchors()]
    if not ends:
        return np.array([-np.inf if member.part.spans else np.inf for member in assembly.members])
    x, y = np.array(ends).T
    beside = (boxes[:, :1, 0] - near <= x) & (x <= boxes[:, 1:, 0] + near)
    tops: Floats = np.where(beside, y, -np.inf).max(axis=1)
    tops[(tops >= y.max() - near) & (boxes[:, 0, 1] < tops - near)] = np.inf
    for member in assembly.members:
        if member.part.spans:
            tops[member.number] = np.inf if member.part._covers else -np.inf
    return tops


def faces_of(assembly: Assembly, roofs: Sequence[Roofing], roofed: bool) -> Faces:
    """The sides of piers, the backs of arches and, if they are on, the slopes of roofs."""
    spans = [member for member in assembly.members if member.part.spans]
    solids = [member for member in assembly.members if not member.part.spans]
    lines = [member.work.faces.lines for member in solids]
    stones = [member.work.faces.behind + member.stones.start for member in solids]
    breadths = [member.work.faces.breadth for member in solids]
    if spans:
        backs = [member.work.cuts[:, 1] for member in spans]
        ends, starts = (
            np.concatenate([back[cut] for back in backs]) for cut in (np.s_[:-1], np.s_[1:])
        )
        lines.append(segments(starts, ends))
        stones += [np.arange(member.stones.start, member.stones.stop) for member in spans]
        breadths.append(
            np.repeat([m.work.faces.breadth[0] for m in spans], [len(x) - 1 for x in backs])
        )
    for roof in roofs if roofed else ():
        lines.append(roof._slopes()[:, ::-1])
        stones.append(np.full(len(lines[-1]), -1))
        breadths.append(np.full(len(lines[-1]), roof._breadth))
    stone = np.concatenate(stones)
    tops = np.where(stone < 0, np.inf, _wall_tops(assembly, roofs)[assembly.stone_member[stone]])
    return Faces(np.concatenate(lines), stone, np.concatenate(breadths), tops)


def exposed(faces: Faces, side: int, bay: float | None) -> tuple[Floats, Ints, Floats]:
    """The pieces of face that are seen from the left (-1) or the right, their stones and breadths.

    At each height, a face is seen over whatever breadth it has beyond those in front of it.
    """
    y = faces.lines[..., 1]
    facing = np.flatnonzero(side * (y[:, 1] - y[:, 0]) > 1e-9)
    y, tops = np.sort(y[facing], axis=1), faces.wall_top[facing]
    levels = np.unique(np.append(y, tops[np.isfinite(tops)]))
    first, last = np.searchsorted(levels, y).T
    band, face = ranges(first, last - first)
    face, low, high = facing[face], levels[band], levels[band + 1]
    (x0, y0), (x1, y1) = faces.lines[face].transpose(1, 2, 0)
    x = [x0 + (x1 - x0) * (level - y0) / (y1 - y0) for level in (low, high)]
    breadth = faces.breadth[face]
    if bay is not None:
        breadth = np.where(low < faces.wall_top[face], bay, np.minimum(breadth, bay))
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
        found = []
        for windward in (True, False)[: 1 + weather._uses("leeward")]:
            lines, stone, breadth = exposed(faces, -way if windward else way, bay)
            run = np.abs(lines[:, 1] - lines[:, 0])
            pitch = np.degrees(np.arctan2(run[:, 1], run[:, 0]))
            found.append((lines, stone, breadth, weather._wind_on(pitch, windward, False)))
        return cls(*map(np.concatenate, zip(*found, strict=True)))

    @property
    def forces(self) -> Forces:
        outward = right_of(self.lines[:, 1] - self.lines[:, 0])
        push = -(self.pressure * self.breadth)[:, None] * outward
        return Forces(self.stone, self.lines.mean(axis=1), push)

    def layer(self, gap: float, arrow: float) -> Layer:
        """Arrows at heights `gap` apart, `arrow` long for each kN/m² on the broadest face."""
        (x0, y0), (x1, y1) = self.lines.transpose(1, 2, 0)
        first, last = (np.ceil(y / gap - 0.5).astype(int) for y in np.sort([y0, y1], axis=0))
        share = self.breadth / self.breadth.max(initial=1e-9)
        step, piece = ranges(first, (last - first) * (share > 0.15))
        y, run = (step + 0.5) * gap, pair(x1 - x0, y1 - y0)[piece]
        at = pair(x0[piece] + run[:, 0] * (y - y0[piece]) / run[:, 1], y)
        pressure = (self.pressure * np.sqrt(share))[piece, None]
        push = -right_of(run) / np.hypot(run[:, :1], run[:, 1:]) * pressure * arrow
        tips = at + push * (pressure < 0)
        return Arrows("wind", segments(tips - push, tips))
