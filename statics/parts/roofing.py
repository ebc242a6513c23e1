"""What every roof shares: a covering that weighs and catches snow and wind, over a bay."""

import functools
from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, ClassVar, TypeVar, cast

import numpy as np

from statics.base.drawing import Area, Arrows, Layer
from statics.base.fields import Choice, Number
from statics.base.geometry import Floats, Ints, length, right_of, segments, unit
from statics.base.lazy import lazy
from statics.base.record import behaviour_of
from statics.base.units import KG
from statics.mechanics.combinations import ROOF, SNOWS, WINDS, Combination, factor_on
from statics.mechanics.weather import Weather, full_wind, snow_on, wind_on
from statics.parts.part import Part
from statics.parts.roles import PartBehaviour

# In kg for each m² of slope. Mohrmann's include the trusses, and Landsberg's do not.
COVERINGS = {
    "double tile": 150,
    "single tile": 120,
    "German slate": 125,
    "English slate": 90,
    "metal": 75,
    "double tile, no trusses": 127,
    "single tile, no trusses": 102,
    "interlocking tile, no trusses": 72,
    "slate, no trusses": 76,
    "felt, no trusses": 30,
    "sheet metal, no trusses": 41,
}

COVERING = Choice(
    "Covering",
    "Mohrmann's weights include the trusses. Those with no trusses are Landsberg's.",
    options=tuple(COVERINGS),
)
WEIGHT = Number(
    "Weight",
    "The weight of the roof on each m² of slope.",
    "kN/m²",
    blank="the covering's",
    least=0.0,
)
BAY = Number(
    "Bay",
    "The length of roof that this section carries. With Attach on, the whole building follows.",
    "m",
    least=1e-3,
)


@dataclass(frozen=True, kw_only=True)
class Roofing(Part):
    """A part that is no masonry, but hands forces to the masonry at its anchors."""

    listed_last: ClassVar[tuple[str, ...]] = ("bay", "covering", "weight")

    bay: Annotated[float, BAY]
    covering: Annotated[str, COVERING] = "German slate"
    weight: Annotated[float | None, WEIGHT] = None


RoofingT = TypeVar("RoofingT", bound=Roofing)


class RoofingBehaviour(PartBehaviour[RoofingT]):
    """Works out the weight, snow and wind on a roof's slopes, and draws them."""

    @property
    def is_roof(self) -> bool:
        """Whether the part has a covering, which a bare frame has not."""
        return True

    @property
    def breadth(self) -> float:
        """The size of the roof out of the plane of the section, in m."""
        return self.part.bay

    @abstractmethod
    def tilt_bearings(self, weather: Weather) -> Floats:
        """The force on the masonry at each anchor in kN, if the weight acted to the right."""

    @abstractmethod
    def slopes(self) -> Floats:
        """The straight pieces of its surface, each from left to right."""

    @property
    def covering_weight(self) -> float:
        """The weight of the covering in kN/m²: the one given, or else the named covering's."""
        part = self.part
        return COVERINGS[part.covering] * KG if part.weight is None else part.weight

    @lazy
    def _lie_of_slopes(self) -> tuple[Floats, Floats, Ints]:
        """The run of each slope, its pitch in degrees, and whether it faces left (-1) or right."""
        slopes = self.slopes()
        run = slopes[:, 1] - slopes[:, 0]
        pitch = np.degrees(np.arctan2(np.abs(run[:, 1]), run[:, 0]))
        return run, pitch, np.where(run[:, 1] > 0, -1, 1)

    def slope_loads(self, case: str, weather: Weather) -> Floats:
        """What a case puts on each slope, in kN."""
        run, pitch, facing = self._lie_of_slopes
        down = np.array([0.0, -self.part.bay])
        if case == ROOF:
            return np.asarray((length(run) * self.covering_weight)[:, None] * down)
        if case in SNOWS:
            snow = snow_on(weather, pitch.round(9))
            is_snowed_on = np.where(facing < 0, -1 in SNOWS[case], 1 in SNOWS[case])
            return np.asarray((snow * run[:, 0] * is_snowed_on)[:, None] * down)
        windward = wind_on(weather, pitch, True, True)
        leeward = wind_on(weather, pitch, False, True)
        pressure = np.where(facing == -WINDS[case], windward, leeward)
        return np.asarray(pressure[:, None] * right_of(run) * self.part.bay)

    @abstractmethod
    def case_bearings(self, case: str, weather: Weather) -> Floats:
        """The force that one load case puts on the masonry at each anchor, in kN."""

    def bearings(self, combination: Combination, weather: Weather) -> Floats:
        """The force on the masonry at each anchor in kN, which is zero if the roof is off."""
        total = np.zeros((len(self.anchors()), 2))
        if not factor_on(combination, ROOF):
            return total
        for case in (ROOF, *SNOWS, *WINDS):
            if factor := factor_on(combination, case):
                total += factor * self.case_bearings(case, weather)
        return total

    @functools.lru_cache(maxsize=16)  # noqa: B019  # bounded, and keyed by value
    def weather_layers(
        self, combination: Combination, weather: Weather, arrow: float
    ) -> list[Layer]:
        """The snow on it, and the wind as arrows that are `arrow` long at full pressure."""
        slopes = self.slopes()
        layers: list[Layer] = []
        if not factor_on(combination, ROOF) or self.part.bay is None or not len(slopes):
            return layers
        run = slopes[:, 1] - slopes[:, 0]

        def total(cases: Iterable[str]) -> Floats:
            loads = np.zeros_like(run)
            for case in cases:
                if factor := factor_on(combination, case):
                    loads += factor * self.slope_loads(case, weather)
            return loads

        snow, wind = total(SNOWS), total(WINDS)
        if len(slopes) > 30:  # a curve, drawn by a few of its pieces
            step = len(slopes) // 12
            slopes = segments(slopes[::step, 0], np.vstack([slopes[step::step, 0], slopes[-1, 1]]))
            snow, wind, run = (each[step // 2 :: step] for each in (snow, wind, run))
        for slope in slopes[snow[:, 1] < 0]:
            layers.append(
                Area("snow", np.vstack([slope, slope[::-1] + np.array([0.0, arrow / 4])]))
            )
        pressure = wind / (length(run)[:, None] * self.part.bay * (full_wind(weather) or 1.0))
        for slope, push in zip(slopes, pressure, strict=True):
            if push.any():
                count = max(round(float(length(slope[1] - slope[0])) / arrow * 1.3), 1)
                at = slope[0] + (np.arange(count)[:, None] + 0.5) / count * (slope[1] - slope[0])
                sucks = push @ unit(right_of(slope[1] - slope[0])) < 0
                tips = at + push * arrow if sucks else at
                layers.append(Arrows("wind", segments(tips - push * arrow, tips)))
        return layers


def roofing_of(part: RoofingT) -> RoofingBehaviour[RoofingT]:
    return cast("RoofingBehaviour[RoofingT]", behaviour_of(part))
