"""A pier: any outline, laid in level courses."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from statics.fields import Count, Outline
from statics.geometry import Floats, Ints, Point, anticlockwise, area_and_centroid, edges, segments
from statics.parts.part import OutlinedPart, Stonework, stonework
from statics.units import metres

# Heights closer than this share of the pier's height are one bed joint.
SAME_LEVEL = 1e-6


@dataclass(frozen=True, kw_only=True)
class Pier(OutlinedPart):
    """A wall, buttress or pinnacle, with a bed joint at each course and at each corner."""

    kind: ClassVar[str] = "pier"

    outline: Annotated[tuple[Point, ...], Outline("Outline", "Its corners, in order.", "m")]
    courses: Annotated[int, Count("Courses", "The number of layers of equal height.")]

    def _beds(self) -> tuple[Floats, Floats, Ints]:
        """The heights of the beds, the outline's edges, and the beds that each edge joins."""
        ring = anticlockwise(self.outline)
        corners = np.unique(ring[:, 1])
        near = SAME_LEVEL * (corners[-1] - corners[0])
        corners = corners[np.diff(corners, prepend=-np.inf) > near]
        even = np.linspace(corners[0], corners[-1], self.courses + 1)
        clear = corners[np.searchsorted(corners, even - near)] > even + near
        levels = np.union1d(corners, even[clear])
        sides = edges(ring)
        return levels, sides, np.searchsorted(levels, sides[..., 1], side="right") - 1

    def _stone_count(self) -> int:
        beds = self._beds()[2]
        return int(np.abs(beds[:, 1] - beds[:, 0]).sum()) // 2

    def _cut(self) -> Stonework:
        levels, sides, beds = self._beds()
        rings, course = _trapezia(levels, sides, beds)
        area, centroid = area_and_centroid(rings)
        near = SAME_LEVEL * (levels[-1] - levels[0])
        bottoms, tops = rings[:, :2], rings[:, :1:-1]

        joints, above, below = _shared(bottoms, course, tops, course + 1, near)
        level = beds[:, 0] == beds[:, 1]
        under = level & (sides[:, 1, 0] > sides[:, 0, 0])
        over = level & ~under
        soles, sole_stone, _ = _shared(bottoms, course, sides[under], beds[under, 0], near)
        ledges, ledge_stone, _ = _shared(tops, course + 1, sides[over, ::-1], beds[over, 0], near)

        stones = np.arange(len(rings))
        last = len(levels) - 1
        face_cut = np.concatenate(
            [
                np.where(course[sole_stone] == 0, 0, -1),
                np.where(course[ledge_stone] == last - 1, last, -1),
                np.full(2 * len(rings), -1),
            ]
        )
        # Each cut reaches across the course above it, and the last across the top.
        first = np.searchsorted(course, np.arange(last))
        final = np.append(first[1:], len(rings)) - 1
        cuts = segments(
            np.vstack([bottoms[first, 0], tops[first[-1], 0]]),
            np.vstack([bottoms[final, 1], tops[-1, 1]]),
        )
        return Stonework(
            area=area,
            centroid=centroid,
            course=course,
            corners=rings.reshape(-1, 2),
            corner_stone=stones.repeat(4),
            outline=sides[:, 0],
            joints=joints,
            joint_stones=np.column_stack([above, below]),
            joint_cut=course[above],
            faces=np.concatenate([soles, ledges[:, ::-1], rings[:, 1:3], rings[:, [3, 0]]]),
            face_stone=np.concatenate([sole_stone, ledge_stone, stones, stones]),
            face_cut=face_cut,
            face_is_foot=face_cut == 0,
            cuts=cuts,
        )

    def _place(self, cut: int) -> str:
        heights = stonework(self).cuts[:, 0, 1]
        if cut in (0, len(heights) - 1):
            return "the top" if cut else "the foot"
        return f"the bed {metres(heights[cut] - heights[0])} up"


def _ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """All of start, start + 1 … for each count, and which start each came from."""
    source = np.repeat(np.arange(len(starts)), counts)
    return starts[source] + np.arange(len(source)) - (np.cumsum(counts) - counts)[source], source


def _trapezia(levels: Floats, sides: Floats, beds: Ints) -> tuple[Floats, Ints]:
    """The stones, anticlockwise from bottom left, and their courses.

    Every corner has its bed, so within a course the outline's edges pair off from left to right.
    """
    course, side = _ranges(beds.min(axis=1), np.abs(beds[:, 1] - beds[:, 0]))
    y = levels[np.column_stack([course, course + 1])]
    (y0, y1), (x0, x1) = levels[beds[side]].T[..., None], sides[side, :, 0].T[..., None]
    lines = np.stack([x0 + (x1 - x0) * (y - y0) / (y1 - y0), y], axis=-1)
    order = np.lexsort((lines[..., 0].sum(axis=1), course))
    left, right = lines[order[::2]], lines[order[1::2]]
    return np.stack([left[:, 0], right[:, 0], right[:, 1], left[:, 1]], axis=1), course[order[::2]]


def _shared(
    lines: Floats, beds: Ints, others: Floats, other_beds: Ints, near: float
) -> tuple[Floats, Ints, Ints]:
    """The lengths that two sets of level, rightward lines have in common, and whose they are."""
    order = np.argsort(other_beds, kind="stable")
    first = np.searchsorted(other_beds[order], beds)
    rank, mine = _ranges(first, np.searchsorted(other_beds[order], beds, side="right") - first)
    theirs = order[rank]
    common = lines[mine]
    common[:, 0, 0] = np.maximum(common[:, 0, 0], others[theirs, 0, 0])
    common[:, 1, 0] = np.minimum(common[:, 1, 0], others[theirs, 1, 0])
    real = common[:, 1, 0] - common[:, 0, 0] > near
    return common[real], mine[real], theirs[real]
