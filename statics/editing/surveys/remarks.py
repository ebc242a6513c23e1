"""What an import tells its user: where it put ground, and what it closed or left out."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from statics.base.geometry import Floats

_MOST_PLACES = 8


class Remarks:
    """Collects the sentences of one import, with places given as the drawing has them.

    `unit` is the metres in one unit of the drawing, and `origin` is where the model's origin
    lies in the drawing, in m.
    """

    def __init__(self, unit: float = 1.0, origin: Floats | float = 0.0) -> None:
        self._unit = unit
        self._origin = origin
        # These lines bound no masonry. Some may be meant to, and fail to close.
        self.unused_lines: list[Floats] = []
        self._said: list[str] = []
        self._places: dict[str, list[Floats]] = {}

    def place(self, point: Floats) -> str:
        """Return a point of the model in the drawing's coordinates, to about a millimetre."""
        decimals = max(round(math.log10(self._unit / 0.001)), 0)
        # Adding zero turns -0 into 0.
        x, y = ((point + self._origin) / self._unit).round(decimals) + 0.0
        return f"({x:.10g}, {y:.10g})"

    def places(self, points: Sequence[Floats]) -> str:
        more = f" and {len(points) - _MOST_PLACES} more" if len(points) > _MOST_PLACES else ""
        return ", ".join(map(self.place, points[:_MOST_PLACES])) + more

    def say(self, sentence: str) -> None:
        self._said.append(sentence)

    def count(self, sentence: str, number: int, noun: str) -> None:
        """Say a sentence with a count such as "3 gaps" in its braces, unless the count is 0."""
        if number:
            nouns = f"{noun}s" if number > 1 else noun
            self.say(sentence.format(f"{number:,} {nouns}"))

    def list_place(self, what: str, shape: shapely.Polygon) -> None:
        """Add a shape's place to the list that follows these words."""
        self._places.setdefault(what, []).append(np.array(shape.point_on_surface().coords[0]))

    def left_out(self, what: str, shape: shapely.Polygon) -> None:
        self.list_place(f"Left out each {what}:", shape)

    def opening(self, shape: shapely.Polygon) -> None:
        self.list_place("Took each outline within another for an opening:", shape)

    @property
    def sentences(self) -> list[str]:
        listed = (f"{what} at {self.places(points)}." for what, points in self._places.items())
        return [*self._said, *listed]
