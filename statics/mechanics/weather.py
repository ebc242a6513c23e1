"""The rules for snow and wind: Landsberg's, Mohrmann's and today's."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from statics.base.fields import Choice, Number, Switch
from statics.base.geometry import Floats
from statics.base.record import Behaviour, Record, behaviour_for
from statics.base.units import KG, figure


class Rule(NamedTuple):
    """A set of rules: its name in a sentence, and its usual wind and snow in kN/m²."""

    name: str
    wind: float
    snow: float


RULES = {
    "Mohrmann": Rule("Mohrmann's rules", 125 * KG, 75 * KG),
    "Landsberg": Rule("Landsberg's rules", 120 * KG, 75 * KG),
    "today": Rule("today's rules", 1.0, 1.0),
}
MOHRMANN_STEEP_SNOW = 50 * KG

RULE = Choice(
    "Rules",
    "The handbooks press on windward faces only. Today's take the snow shape of EN 1991, and "
    "wind with pressure and suction.",
    options=tuple(RULES),
)
WIND = Number(
    "Wind",
    "The pressure on a face that is square to the wind.",
    "kN/m²",
    blank="the rule's",
    least=0.0,
    most=100.0,
)
SNOW = Number(
    "Snow",
    "The weight of snow on each m² of plan or, by today's rules, of the ground.",
    "kN/m²",
    blank="the rule's",
    least=0.0,
    most=100.0,
)
WALLS = Switch("Wind on walls", "Whether the wind also presses on exposed masonry.")
BAY = Number(
    "Bay", "The length of wall that hands its wind to this section.", "m", "the roof's", least=1e-3
)


def _coefficient(label: str) -> Number:
    return Number(
        label,
        "The wind's pressure is multiplied by this. Suction is negative.",
        least=-5.0,
        most=5.0,
    )


@dataclass(frozen=True, kw_only=True)
class Weather(Record):
    """Snow and wind, and the rules by which they load roofs and walls.

    The four coefficients multiply the wind under today's rules alone. Suction is negative.

    Attributes:
        rule: "Mohrmann", "Landsberg" or "today".
        wind: the pressure on a face square to the wind, in kN/m²; None for the rule's.
        snow: the snow on plan, or by today's rules on the ground, in kN/m²; None for the rule's.
        walls: whether the wind also presses on exposed masonry.
        bay: the length of wall that hands its wind to this section, in m. With None it is the
            longest bay of any roof or vault, or else each part's depth.
        windward: the coefficient on a wall that faces the wind.
        leeward: the coefficient on a wall that faces away from it.
        roof_windward: the coefficient on a slope that faces the wind.
        roof_leeward: the coefficient on a slope that faces away from it.

    Raises:
        ModelError: if `rule` is not known, or another field is out of range.
    """

    rule: Annotated[str, RULE] = "Mohrmann"
    wind: Annotated[float | None, WIND] = None
    snow: Annotated[float | None, SNOW] = None
    walls: Annotated[bool, WALLS] = True
    bay: Annotated[float | None, BAY] = None
    windward: Annotated[float, _coefficient("Windward wall")] = 0.8
    leeward: Annotated[float, _coefficient("Leeward wall")] = -0.5
    roof_windward: Annotated[float, _coefficient("Windward roof")] = 0.7
    roof_leeward: Annotated[float, _coefficient("Leeward roof")] = -0.3


@behaviour_for(Weather)
class WeatherBehaviour(Behaviour[Weather]):
    def uses(self, key: str) -> bool:
        if key in ("bay", "windward", "leeward") and not self.record.walls:
            return False
        is_coefficient = key.endswith(("windward", "leeward"))
        return self.record.rule == "today" or not is_coefficient


def full_wind(weather: Weather) -> float:
    """The pressure on a face square to the wind, in kN/m²."""
    return RULES[weather.rule].wind if weather.wind is None else weather.wind


def weather_summary(weather: Weather) -> str:
    return f"{RULES[weather.rule].name}, wind {figure(full_wind(weather), 'kN/m²')}"


def snow_on(weather: Weather, pitch: Floats | float) -> Floats:
    """The snow on slopes of so many degrees, in kN for each m² of plan.

    Today's rules give μ s, where μ falls from 0.8 at 30° to 0 at 60°. Landsberg's give s at any
    pitch. Mohrmann's give s up to 45° and none above 60°. Between those they give 50 kg/m², or
    s if the model gives its own.
    """
    snow = RULES[weather.rule].snow if weather.snow is None else weather.snow
    pitch = np.asarray(pitch)
    if weather.rule == "today":
        return np.asarray(snow * np.interp(pitch, (30, 60), (0.8, 0.0)))
    steep = np.where(pitch > 60, 0.0, MOHRMANN_STEEP_SNOW if weather.snow is None else snow)
    return np.where((pitch <= 45) | (weather.rule == "Landsberg"), snow, steep)


def wind_on(weather: Weather, pitch: Floats, windward: bool, roof: bool) -> Floats:
    """The pressure square to faces that slope by so many degrees, in kN/m².

    For a full wind w, today's rules give c w, with the face's coefficient c. The handbooks give
    w sin²(pitch + 10°) on a windward face, up to w, and nothing on a leeward one.
    """
    if weather.rule == "today":
        if roof:
            coefficient = weather.roof_windward if windward else weather.roof_leeward
        else:
            coefficient = weather.windward if windward else weather.leeward
        return np.full(len(pitch), full_wind(weather) * coefficient)
    if not windward:
        return np.zeros(np.shape(pitch))
    # The handbooks' wind comes down at 10°.
    share: Floats = np.sin(np.radians(np.minimum(pitch + 10, 90))) ** 2
    return full_wind(weather) * share
