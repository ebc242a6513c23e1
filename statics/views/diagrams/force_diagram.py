"""What every kind of force diagram offers: its drawing, and where each stone and joint is in it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import Drawing, Layer, Segments
from statics.base.geometry import Floats, Ints, Point, distance_to
from statics.views.load_path.path import Way


@dataclass(frozen=True, eq=False)
class ForceMap:
    """The ray of each joint and the load of each stone, as segments of a force diagram."""

    joints: Ints
    rays: Floats
    stones: Ints
    loads: Floats

    @classmethod
    def joined(cls, maps: Sequence["ForceMap"]) -> "ForceMap":
        return cls(
            np.concatenate([each.joints for each in maps]),
            np.concatenate([each.rays for each in maps]),
            np.concatenate([each.stones for each in maps]),
            np.concatenate([each.loads for each in maps]),
        )

    def stone_at(self, point: Point, reach: float) -> int | None:
        return _nearest(self.stones, self.loads, point, reach)

    def joint_at(self, point: Point, reach: float) -> int | None:
        return _nearest(self.joints, self.rays, point, reach)


def _nearest(owners: Ints, lines: Floats, point: Point, reach: float) -> int | None:
    distance = distance_to(lines, np.array(point))
    return int(owners[distance.argmin()]) if distance.min(initial=np.inf) <= reach else None


class ForceDiagram(ABC):
    @abstractmethod
    def drawing(self, caption: str) -> Drawing: ...

    @abstractmethod
    def map(self) -> ForceMap: ...

    def lit_stone(self, stone: int) -> list[Layer]:
        found = self.map()
        return [Segments("lit", found.loads[found.stones == stone])]

    def lit_joint(self, joint: int) -> list[Layer]:
        found = self.map()
        return [Segments("lit", found.rays[found.joints == joint])]

    def lit_way(self, way: Way) -> list[Layer]:
        """What lights up for the way that a force takes: the last ray of each body on it."""
        found = self.map()
        ends = [
            body.joints[(body.joint_cut == 0) | (body.spans & (body.joint_cut == body.cuts - 1))]
            for body in way.bodies
        ]
        return [Segments("way", found.rays[np.isin(found.joints, np.concatenate(ends))])]
