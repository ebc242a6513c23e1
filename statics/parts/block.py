"""A block: one rigid stone of any outline."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import shapely

from statics.base.fields import Outline
from statics.base.gaps import roughness, stone_size
from statics.base.geometry import Floats, Point, area_and_centroid, edges, length
from statics.base.outlines import is_arched, real_corners
from statics.parts.part import USUAL_WEIGHT, Masonry, Sketch
from statics.parts.pier import Pier
from statics.parts.solid import Outlined, rectangle
from statics.parts.stonework import Edges, Stonework
from statics.parts.support import Support

# A block that is taller than this, in m, stands for masonry of many stones.
TALLEST_STONE = 3.0


@dataclass(frozen=True, kw_only=True)
class Block(Outlined):
    """One rigid stone. It needs another part or a support to rest on."""

    kind: ClassVar[str] = "block"

    outline: Annotated[tuple[Point, ...], Outline("Outline", "Its corners, in order.", "m")]

    @classmethod
    def _sketches(cls) -> list[Sketch]:
        def make(first: Point, last: Point) -> list[Block | Support]:
            block = cls(name="block", outline=rectangle(first, last), unit_weight=USUAL_WEIGHT)
            # Unlike a pier it has no foot of its own, so on the ground line it brings its ground.
            return [block, *([Support(line=block.outline[:2])] if block.outline[0][1] == 0 else [])]

        return [
            Sketch("Block", "Block", "Drag from corner to corner.", make, (1.0, 0.6)),
            Sketch(
                "Block",
                "Fixed ground",
                "Drag along the edge that it holds.",
                lambda *ends: [Support(line=ends)],
                (4.0, 0.0),
            ),
        ]

    def _finer(self, course: float) -> Masonry:
        """One that is taller than any stone stands for a pier."""
        ring = self._ring()
        if np.ptp(ring[:, 1]) <= TALLEST_STONE or is_arched(shapely.Polygon(ring)):
            return self
        return Pier(courses=1, **self.__getstate__())._finer(course)  # type: ignore[arg-type]

    def _stone_count(self) -> int:
        return 1

    def _cut_ring(self, ring: Floats, openings: Sequence[Floats] = ()) -> Stonework:
        rings = [ring, *openings]
        areas, centroids = map(
            np.concatenate, zip(*(area_and_centroid(x[None]) for x in rings), strict=True)
        )
        area = float(areas.sum())
        # The noise of a traced edge would give its faces any direction.
        size = stone_size(area, float(length(np.diff(edges(ring), axis=1)).sum()))
        slack = roughness(size) / 3
        lines = np.concatenate(
            [edges(x[real_corners(x, slack)] if len(x) > 4 else x) for x in rings]
        )
        only_stone = np.zeros(max(len(lines), len(ring)), dtype=np.intp)
        faces = Edges.of(lines, only_stone[: len(lines)], self.depth)
        return Stonework(
            volume=np.array([area * self.depth]),
            centroid=(areas / area @ centroids)[None],
            course=only_stone[:1],
            corners=ring,
            corner_stone=only_stone[: len(ring)],
            outline=ring,
            joints=faces.take(only_stone[:0]),
            faces=faces,
            cuts=np.empty((0, 2, 2)),
            openings=tuple(openings),
        )
