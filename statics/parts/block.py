"""A block: one rigid stone of any outline."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from statics.fields import Outline
from statics.geometry import Floats, Point, area_and_centroid, edges
from statics.parts.part import USUAL_WEIGHT, Sketch
from statics.parts.solid import Outlined, rectangle
from statics.parts.stonework import Edges, Stonework
from statics.support import Support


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

    def _stone_count(self) -> int:
        return 1

    def _cut_ring(self, ring: Floats) -> Stonework:
        area, centroid = area_and_centroid(ring[None])
        only_stone = np.zeros(len(ring), dtype=np.intp)
        faces = Edges.of(edges(ring), only_stone, self.depth)
        return Stonework(
            volume=area * self.depth,
            centroid=centroid,
            course=only_stone[:1],
            corners=ring,
            corner_stone=only_stone,
            outline=ring,
            joints=faces.take(only_stone[:0]),
            faces=faces,
            cuts=np.empty((0, 2, 2)),
        )
