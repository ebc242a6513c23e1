"""A block: one rigid stone of any outline."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

import numpy as np
import shapely
import shapely.ops

from statics.base.fields import Outline
from statics.base.gaps import roughness, stone_size
from statics.base.geometry import Floats, Point, area_and_centroid, edges, length
from statics.base.outlines import holes_of, is_arched, listed, real_corners, ring_of
from statics.base.record import behaviour_for, values_of
from statics.parts.abilities import TakesJoints
from statics.parts.outlined import Outlined, OutlinedBehaviour
from statics.parts.part import USUAL_WEIGHT, Masonry
from statics.parts.pier import Pier
from statics.parts.roles import Sketch, stones_of, stonework
from statics.parts.solid import rectangle
from statics.parts.stonework import Edges, Stonework
from statics.parts.support import Support

# A block that is taller than this, in m, stands for masonry of many stones.
TALLEST_STONE = 3.0
OUTLINE = Outline("Outline", "The corners of the block, in order around it.", "m")


@dataclass(frozen=True, kw_only=True)
class Block(Outlined):
    """One rigid stone. It needs another part or a support to rest on.

    Attributes:
        outline: The corners in order, in m.
        openings: The outline of each hole right through it, in m.
        name, depth, material, unit_weight, strength, wind_breadth: As for all masonry: the name in
            the results, the size out of the plane in m, a named material, kN/m³, the allowed stress
            in MPa, and the breadth to the wind in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "block"

    outline: Annotated[tuple[Point, ...], OUTLINE]


@behaviour_for(Block)
class BlockBehaviour(OutlinedBehaviour[Block], TakesJoints):
    """Makes a block's one stone, and splits it where a joint is drawn."""

    is_one_stone = True

    @classmethod
    def sketches(cls) -> list[Sketch]:
        def make(first: Point, last: Point) -> list[Block | Support]:
            block = Block(name="block", outline=rectangle(first, last), unit_weight=USUAL_WEIGHT)
            # Unlike a pier it has no foot of its own, so on the ground line it brings its ground.
            if block.outline[0][1] == 0:
                return [block, Support(line=block.outline[:2])]
            return [block]

        def ground(first: Point, last: Point) -> list[Support]:
            return [Support(line=(first, last))]

        return [
            Sketch("Block", "Block", "Drag from corner to corner.", make, (1.0, 0.6)),
            Sketch(
                "Block", "Fixed ground", "Drag along the edge that it holds.", ground, (4.0, 0.0)
            ),
        ]

    def with_finer_stones(self, course: float) -> Masonry:
        """The block as a pier in courses if it is taller than any stone, or else unchanged."""
        ring = self.outline_ring()
        if np.ptp(ring[:, 1]) <= TALLEST_STONE or is_arched(shapely.Polygon(ring)):
            return self.part
        pier = Pier(courses=1, **values_of(self.part))  # type: ignore[arg-type]
        return stones_of(pier).with_finer_stones(course)

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        raise ValueError("A block is one stone, and has no cuts.")

    def with_joint(self, ends: Sequence[Point]) -> list[Block]:
        """The blocks into which the line through two points splits this one."""
        points = np.array(ends)
        long_line = shapely.LineString(points + (points - points[::-1]) * 100)
        pieces = shapely.get_parts(shapely.ops.split(stonework(self.part).shape, long_line))
        return [
            replace(
                self.part,
                outline=listed(ring_of(piece)),
                openings=tuple(map(listed, holes_of(piece))),
            )
            for piece in pieces
        ]

    def stone_count(self) -> int:
        return 1

    def cut_within(self, ring: Floats, openings: Sequence[Floats] = ()) -> Stonework:
        rings = [ring, *openings]
        measured = [area_and_centroid(each[None]) for each in rings]
        areas, centroids = map(np.concatenate, zip(*measured, strict=True))
        area = float(areas.sum())
        # The noise of a traced edge would give its faces any direction.
        size = stone_size(area, float(length(np.diff(edges(ring), axis=1)).sum()))
        slack = roughness(size) / 3
        smoothed = [each[real_corners(each, slack)] if len(each) > 4 else each for each in rings]
        lines = np.concatenate([edges(each) for each in smoothed])
        only_stone = np.zeros(max(len(lines), len(ring)), dtype=np.intp)
        faces = Edges.of(lines, only_stone[: len(lines)], self.part.depth)
        return Stonework(
            volume=np.array([area * self.part.depth]),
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
