"""A block: one rigid stone of any outline."""

from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np

from statics.fields import Outline
from statics.geometry import Point, anticlockwise, area_and_centroid, edges
from statics.parts.part import OutlinedPart, Stonework


@dataclass(frozen=True, kw_only=True)
class Block(OutlinedPart):
    """One rigid stone. It needs another part or a support to rest on."""

    kind: ClassVar[str] = "block"

    outline: Annotated[tuple[Point, ...], Outline("Outline", "Its corners, in order.", "m")]

    def _stone_count(self) -> int:
        return 1

    def _cut(self) -> Stonework:
        ring = anticlockwise(self.outline)
        area, centroid = area_and_centroid(ring[None])
        only_stone = np.zeros(len(ring), dtype=np.intp)
        return Stonework(
            area=area,
            centroid=centroid,
            course=only_stone[:1],
            corners=ring,
            corner_stone=only_stone,
            outline=ring,
            joints=np.empty((0, 2, 2)),
            joint_stones=np.empty((0, 2), dtype=np.intp),
            joint_cut=only_stone[:0],
            faces=edges(ring),
            face_stone=only_stone,
            face_cut=only_stone - 1,
            face_is_foot=np.zeros(len(ring), dtype=bool),
            cuts=np.empty((0, 2, 2)),
        )
