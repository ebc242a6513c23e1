"""The rules for snow and wind: Landsberg's, Mohrmann's and today's."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from statics.base.fields import Choice, Number, Switch
from statics.base.geometry import Floats
from statics.base.record import Behaviour, Record, behaviour_for
from statics.base.units import figure
from statics.mechanics.materials import KG

# Each rule's name in a sentence, and its usual wind and snow in kN/m².
RULES = {
    "Mohrmann": ("Mohrmann's rules", 125 * KG, 75 * KG),
    "Landsberg": ("Landsberg's rules", 120 * KG, 75 * KG),
    "today": ("today's rules", 1.0, 1.0),
}
MOHRMANN_STEEP_SNOW = 50 * KG

RULE = Choice(
    "Rules",
    "The handbooks press on windward faces only. Today's take the snow shape of EN 1991, and "
    "wind with pressure and suction.",
    options=tuple(RULES),
)
WIND = Number("Wind", "On a face square to it.", "kN/m²", blank="the rule's", least=0.0, most=100.0)
SNOW = Number(
    "Snow",
    "For each m² of plan; by today's rules, on the ground.",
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
    return Number(label, "Times the wind. Suction is negative.", least=-5.0, most=5.0)


@dataclass(frozen=True, kw_only=True)
class Weather(Record):
    """Snow and wind, and the rules by which they load roofs and walls."""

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
        return not key.endswith("ward") or self.record.rule == "today"


def full_wind(weather: Weather) -> float:
    return RULES[weather.rule][1] if weather.wind is None else weather.wind


def weather_summary(weather: Weather) -> str:
    return f"{RULES[weather.rule][0]}, wind {figure(full_wind(weather), 'kN/m²')}"


def snow_on(weather: Weather, pitch: Floats | float) -> Floats:
    """In kN for each m² of plan, on slopes of so many degrees."""
    snow, pitch = (
        RULES[weather.rule][2] if weather.snow is None else weather.snow,
        np.asarray(pitch),
    )
    if weather.rule == "today":
        return np.asarray(snow * np.interp(pitch, (30, 60), (0.8, 0.0)))
    steep = np.where(pitch > 60, 0.0, MOHRMANN_STEEP_SNOW if weather.snow is None else snow)
    return np.where((pitch <= 45) | (weather.rule == "Landsberg"), snow, steep)


def wind_on(weather: Weather, pitch: Floats, windward: bool, roof: bool) -> Floats:
    """The pressure square to faces that slope by so many degrees, in kN/m²."""
    if weather.rule == "today":
        shares = (
            (weather.roof_leeward, weather.roof_windward)
            if roof
            else (weather.leeward, weather.windward)
        )
        return np.full(len(pitch), full_wind(weather) * shares[windward])
    # The handbooks' wind comes down at 10°.
    square: Floats = np.sin(np.radians(np.minimum(pitch + 10, 90))) ** 2
    return full_wind(weather) * windward * square
