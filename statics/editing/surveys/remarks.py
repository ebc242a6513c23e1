"""What an import tells its user: where it put ground, and what it closed or left out."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from statics.base.geometry import Floats

MOST_PLACES = 8


class Remarks:
    def __init__(self, unit: float = 1.0, origin: Floats | float = 0.0) -> None:
        """Places are given as the drawing has them: in its `unit`, with the model's `origin`."""
        self._unit, self._origin = unit, origin
        # The lines that bound no masonry. Some may be meant to, and fail to close.
        self.unused: list[Floats] = []
        self._said: list[str] = []
        self._places: dict[str, list[Floats]] = {}

    def place(self, point: Floats) -> str:
        millimetre = max(round(math.log10(self._unit / 0.001)), 0)
        x, y = ((point + self._origin) / self._unit).round(millimetre) + 0.0
        return f"({x:.10g}, {y:.10g})"

    def places(self, points: Sequence[Floats]) -> str:
        more = f" and {len(points) - MOST_PLACES} more" if len(points) > MOST_PLACES else ""
        return ", ".join(map(self.place, points[:MOST_PLACES])) + more

    def say(self, sentence: str) -> None:
        self._said.append(sentence)

    def count(self, sentence: str, number: int, noun: str) -> None:
        """Say a sentence with so many of the noun in place of its braces, if there are any."""
        if number:
            self.say(sentence.format(f"{number:,} {noun}{'s' * (number > 1)}"))

    def at(self, what: str, shape: shapely.Polygon) -> None:
        """Add a shape's place to the list that follows these words."""
        self._places.setdefault(what, []).append(np.array(shape.point_on_surface().coords[0]))

    def left_out(self, what: str, shape: shapely.Polygon) -> None:
        self.at(f"Left out each {what}:", shape)

    def opening(self, shape: shapely.Polygon) -> None:
        self.at("Took each outline within another for an opening:", shape)

    @property
    def sentences(self) -> list[str]:
        listed = (f"{what} at {self.places(points)}." for what, points in self._places.items())
        return [*self._said, *listed]
