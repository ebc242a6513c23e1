"""Fits the parts to each other, so that stone which two of them share is counted once.

A slight overlap is left to the joint there. Each part is fitted about its own origin, so parts
that move together are not fitted again.
"""

import bisect
import functools
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from statics.base.errors import ModelError, placed
from statics.base.gaps import stone_size, usual_gap
from statics.base.geometry import Floats, Point, around
from statics.base.outlines import closed_up, polygons_in
from statics.base.progress import with_progress
from statics.masonry.contacts import Gaps
from statics.masonry.overlaps import Others, cut_back, deep_overlap, overlap_of, shape_at
from statics.masonry.springers import with_springers
from statics.masonry.trimming import grazes, lightened, trimmed
from statics.parts.masonry_roles import span_of
from statics.parts.part import Masonry, Part, Span, shifted
from statics.parts.roles import editing_of, local_stonework, stones_of
from statics.parts.solid import Solid
from statics.parts.stonework import Stonework

Pair = tuple[int, int]


class Site(NamedTuple):
    """A fitted part about its own origin, and its place in the model."""

    number: int
    work: Stonework
    origin: Point
    spans: bool
    # Where its stones and its joints begin among those of all parts.
    first_stone: int
    first_joint: int


@dataclass(frozen=True, eq=False)
class Layout:
    """The stones of each part that is masonry, once the parts are fitted to each other."""

    sites: Sequence[Site]
    # The same stones, moved to their places in the model.
    works: Sequence[Stonework]
    spans: Sequence[bool]
    boxes: Floats
    gaps: Gaps
    # The parts that come near each other, and how deep those overlapped that were cut back.
    pairs: Sequence[Pair]
    overlaps: Mapping[Pair, float]
    # Where each part's stones begin, and then how many there are.
    first_stones: Sequence[int]

    def in_span(self, stone: int) -> bool:
        """Whether a stone is part of an arch. The ground is not."""
        return stone >= 0 and self.spans[bisect.bisect_right(self.first_stones, stone) - 1]


def gaps_of(works: Sequence[Stonework], extent: float, gap: float | None) -> Gaps:
    """The tolerances for these parts. `gap` is the model's own, if it gives one."""
    size = stone_size(sum(work.area for work in works), sum(work.perimeter for work in works))
    usual = usual_gap(size, extent)
    return Gaps.of(usual if gap is None else gap, usual)


def fitted(parts: Sequence[Part], gap: float | None) -> Layout:
    """The masonry among the parts, with its solids cut back and its arches let into them.

    Raises ModelError if there is none, or if a part lies wholly inside others.
    """
    numbers = [i for i, part in enumerate(parts) if isinstance(part, Masonry)]
    if not numbers:
        raise ModelError("the model has no masonry. Add a [[part]] table.")
    masonry, origins = zip(
        *(stones_of(x).at_origin for x in parts if isinstance(x, Masonry)), strict=True
    )
    local = []
    for number, part in zip(with_progress(numbers, "the stones"), masonry, strict=True):
        with placed("part", number):
            local.append(local_stonework(part))
    boxes = np.array([work.box for work in local]) + np.array(origins)[:, None]
    extent = float((boxes[:, 1].max(axis=0) - boxes[:, 0].min(axis=0)).max())
    gaps = gaps_of(local, extent, gap)
    pairs = _near_each_other(boxes, gaps.reach)
    overlaps: dict[Pair, float] = {}
    if pairs:
        fitter = _Fitter(masonry, numbers, origins, pairs, gaps)
        local, overlaps = fitter.solids(local)
        local = fitter.spans(local)
    works = [work.moved(at) for work, at in zip(local, origins, strict=True)]
    spans = [part.spans for part in masonry]
    first_stones = [0, *itertools.accumulate(len(work.volume) for work in local)]
    first_joints = [0, *itertools.accumulate(len(work.joints.cut) for work in local)]
    return Layout(
        sites=list(map(Site, itertools.count(), local, origins, spans, first_stones, first_joints)),
        works=works,
        spans=spans,
        boxes=np.array([work.box for work in works]) if pairs else boxes,
        gaps=gaps,
        pairs=pairs,
        overlaps=overlaps,
        first_stones=first_stones,
    )


def _near_each_other(boxes: Floats, reach: float) -> list[Pair]:
    """The pairs of boxes within reach of each other, in order, and each with its lower first."""
    if len(boxes) == 1:
        return []
    if len(boxes) <= 64:  # for so few, a tree costs more than it saves
        left, bottom, right, top = boxes.reshape(-1, 4).T
        before = (left[:, None] <= right + reach) & (bottom[:, None] <= top + reach)
        firsts, seconds = (before & before.T).nonzero()
    else:
        grown = shapely.linestrings(boxes + np.array([[-reach], [reach]]))
        firsts, seconds = shapely.STRtree(np.asarray(shapely.linestrings(boxes))).query(grown)
    found = zip(firsts.tolist(), seconds.tolist(), strict=True)
    return sorted([pair for pair in found if pair[0] < pair[1]])


@dataclass(frozen=True, eq=False)
class _Fitter:
    """Fits the parts that come near each other. An index is a place in `parts`."""

    parts: Sequence[Masonry]
    # The place of each among all the model's parts, for messages.
    numbers: Sequence[int]
    origins: Sequence[Point]
    pairs: Sequence[Pair]
    gaps: Gaps

    def _offset(self, index: int, other: int) -> Point:
        """Where the other part's origin lies from this part's."""
        x, y = self.origins[index]
        return shifted(self.origins[other], (-x, -y))

    def _others(self, index: int, chosen: Sequence[int], works: Sequence[Stonework]) -> Others:
        return tuple((works[i], self._offset(index, i)) for i in chosen)

    def solids(self, works: list[Stonework]) -> tuple[list[Stonework], dict[Pair, float]]:
        """The stones with each solid cut back where it loses an overlap, and each one's depth."""
        depths, kept_by_first = {}, {}
        for pair in with_progress(self.pairs, "the joints"):
            first, second = pair
            if not (self.parts[first].spans or self.parts[second].spans):
                at = self._offset(first, second)
                depth, keeps = overlap_of(works[first], works[second], at, self.gaps)
                if depth:
                    depths[pair], kept_by_first[pair] = depth, keeps
        try:
            return self._cut_back(works, kept_by_first), depths
        except ModelError:
            # That would swallow a part or cut it in two, so the earlier of each two keeps it.
            return self._cut_back(works, dict.fromkeys(depths, True)), depths

    def _cut_back(self, works: list[Stonework], kept_by_first: dict[Pair, bool]) -> list[Stonework]:
        keepers: dict[int, list[int]] = {}
        for pair, keeps in kept_by_first.items():
            keeper, loser = pair if keeps else pair[::-1]
            keepers.setdefault(loser, []).append(keeper)
        cut = list(works)
        for index, chosen in sorted(keepers.items()):
            part = self.parts[index]
            assert isinstance(part, Solid)
            with placed("part", self.numbers[index]):
                cut[index] = cut_back(
                    part, works[index], self._others(index, chosen, works), self.gaps
                )
        return cut

    def spans(self, works: list[Stonework]) -> list[Stonework]:
        """The stones with each arch fitted to the solids, and to the arches before it."""
        works = list(works)
        close: dict[int, list[int]] = {}
        for first, second in self.pairs:
            close.setdefault(first, []).append(second)
            close.setdefault(second, []).append(first)
        for index, near in sorted(close.items()):
            part = self.parts[index]
            if isinstance(part, Span):
                solids = self._others(index, [i for i in near if not self.parts[i].spans], works)
                arches = [i for i in near if self.parts[i].spans and i < index]
                with placed("part", self.numbers[index]):
                    works[index] = _fitted_span(
                        part, solids, self._others(index, arches, works), self.gaps
                    )
        return works


def _leans(part: Span, solids: Others, near: float) -> tuple[float, float]:
    """The slope dx/dy of the face that rises from each anchor, or 0 if there is none."""
    leans = [0.0, 0.0]
    anchors = editing_of(part).anchors()
    for solid, (right, up) in solids:
        for (x0, y0), (x1, y1) in around(solid.outline.tolist()):
            # A short edge says too little of the face that it lies in.
            if not 0 < abs(x1 - x0) < abs(y1 - y0) or abs(y1 - y0) < 10 * near:
                continue
            lean = (x1 - x0) / (y1 - y0)
            for end, (x, y) in enumerate(anchors):
                rises = min(y0, y1) - near <= y - up < max(y0, y1) - near
                beside = x0 + lean * (y - up - y0) - x + right
                if rises and abs(beside) <= near:
                    leans[end] = round(lean, 9)
    return leans[0], leans[1]


@functools.lru_cache(maxsize=64)
def _fitted_span(part: Span, solids: Others, arches: Others, gaps: Gaps) -> Stonework:
    """The stones of an arch, fitted to the solids and the earlier arches near it."""
    leans = _leans(part, solids, gaps.open) if solids else (0.0, 0.0)
    work = span_of(part).cut_against(leans) if any(leans) else local_stonework(part)
    own = gaps.for_stones(work.size)
    if stones_of(part).is_ceiling:
        work = with_springers(work, solids, own.open)
    if any(deep_overlap(work, *solid, gaps) for solid in solids):
        work = _let_into_solids(work, solids, own)
    # Two arches that spring from one pier each keep their joints, but weigh what they share once.
    shared = [shape_at(*arch) for arch in arches if deep_overlap(work, *arch, gaps)]
    return lightened(work, shapely.union_all(shared))[0] if shared else work


def _let_into_solids(work: Stonework, solids: Others, gaps: Gaps) -> Stonework:
    """An arch without what lies in solids, which count as one mass however they are divided."""
    shapes = [piece for solid in solids for piece in polygons_in(shape_at(*solid))]
    grazed, entered = [], []
    for mass in polygons_in(closed_up(shapes, gaps.overlap)):
        found = grazes(work, mass, gaps.overlap)
        if found is None:
            entered.append(mass)
        else:
            grazed += found
    if grazed:
        work = lightened(work, shapely.union_all(grazed))[0]
    return trimmed(work, shapely.union_all(entered), gaps.grain) if entered else work
