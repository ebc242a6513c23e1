"""Roofs that stand round an upright axis, in rings of nodes: ribbed domes and spires."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

import numpy as np

from statics.base.fields import Number, Pair
from statics.base.geometry import Floats, Point, segments
from statics.base.handles import tidy
from statics.parts.framed import Framed
from statics.parts.part import flipped, shifted

CARRIED = Number(
    "Share carried", "Of all its loads, by the two walls of this section.", least=0.0, most=1.0
)


@dataclass(frozen=True, kw_only=True)
class Turned(Framed):
    """Its foot ring holds its thrust, so the two walls of a section share only its resultant."""

    slow: ClassVar[bool] = True

    origin: Annotated[Point, Pair("Origin", "The middle of its base.", "m")] = (0.0, 0.0)
    carried: Annotated[float, CARRIED] = 1.0
    bay: Annotated[float | None, Number("Bay", "", blank="", listed=False)] = None  # type: ignore[assignment]

    def _uses(self, key: str) -> bool:
        return key != "bay"

    @property
    def _meridian(self) -> Floats:
        """(radius, height) from the top down."""
        raise NotImplementedError

    def _widened(self, radius: float) -> Self:
        raise NotImplementedError

    @property
    def _breadth(self) -> float:
        return 2 * float(self._meridian[-1, 0])

    def _on_axis(self, points: Floats) -> Floats:
        return np.asarray(points + np.array([self.origin[0], 0.0, self.origin[1]]))

    def _slopes(self) -> Floats:
        profile = np.concatenate([self._meridian[::-1] * (-1, 1), self._meridian]) + self.origin
        slopes = segments(profile[:-1], profile[1:])
        return np.asarray(slopes[slopes[:, 1, 0] > slopes[:, 0, 0]])

    def _anchors(self) -> tuple[Point, ...]:
        half = self._breadth / 2
        return shifted(self.origin, (-half, 0.0)), shifted(self.origin, (half, 0.0))

    def _anchored(self, anchors: Sequence[Point]) -> Self:
        (left, y), (right, other) = anchors
        origin = tidy((left + right) / 2), other if y == self.origin[1] else y
        return self._widened(tidy((right - left) / 2))._as_is(origin=origin)

    def _moved(self, by: Point) -> Self:
        return self._as_is(origin=shifted(self.origin, by))

    def _mirrored(self, axis: float) -> Self:
        return self._as_is(origin=flipped(self.origin, axis))

    def _resultant(self, loads: Floats) -> tuple[float, float, float]:
        """To the right, downwards, and its moment about the base's middle, tipping it right."""
        x, z = (self._nodes[:, [0, 2]] - self.origin).T
        return (
            float(loads[:, 0].sum()),
            float(-loads[:, 2].sum()),
            float(z @ loads[:, 0] - x @ loads[:, 2]),
        )

    def _passed(self, loads: Floats) -> Floats:
        across, down, tipping = self._resultant(loads)
        couple = tipping / self._breadth
        whole: Floats = np.array([(across, 2 * couple - down), (across, -2 * couple - down)])
        return whole * self.carried / 2


def ring_of(radius: float, height: float, count: int, turn: float = 0.5) -> Floats:
    """Nodes anticlockwise, the first `turn` of a side round from x."""
    angles = (np.arange(count) + turn) * 2 * np.pi / count
    return np.column_stack(
        [radius * np.cos(angles), radius * np.sin(angles), np.full(count, height)]
    )
