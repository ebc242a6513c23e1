"""The pressure of the wind by each set of rules."""

import numpy as np
import pytest

from statics import Weather
from statics.mechanics.weather import wind_on


def test_the_handbooks_wind_comes_down_at_ten_degrees():
    """The pressure is w·sin²(pitch + 10°), and the sines of 30°, 45° and 90° are known."""
    weather = Weather(rule="Landsberg", wind=2.0)
    pitches = np.array([20.0, 35.0, 80.0, 90.0])
    assert wind_on(weather, pitches, windward=True, roof=True) == pytest.approx([0.5, 1, 2, 2])
    assert not wind_on(weather, pitches, windward=False, roof=True).any()


@pytest.mark.parametrize(
    ("windward", "roof", "pressure"),
    [(True, False, 1.6), (False, False, -1.0), (True, True, 1.4), (False, True, -0.6)],
)
def test_todays_wind_is_a_coefficient_times_the_full_wind(windward, roof, pressure):
    weather = Weather(rule="today", wind=2.0)
    assert wind_on(weather, np.array([40.0]), windward, roof) == pytest.approx([pressure])
