"""Roof loads and wind.

Ungewitter and Mohrmann, Lehrbuch der gotischen Konstruktionen, part II, chapter 6. Landsberg,
Handbuch der Architektur, part I, on the statics of roofs.
Each tolerance is half a unit of the last printed digit, unless a comment says otherwise.
"""

import math
from dataclasses import replace
from importlib import resources

import numpy as np
import pytest

import statics
from statics import Combination, Model, Pier, Roof, Weather, analyse
from tests.models import rectangle, roofed
from tests.validation.rows import rows_of
from tests.validation.units import KG

row = rows_of("roof loads")

WIND = Combination(name="wind", factors={"wind from left": 1})
BARE_WIND = Combination(name="bare wind", factors={"wind from left": 1, "roof": 0})


def in_kg(pitch, span=12.0, bay=7.0, sideways="in proportion", **weather):
    shown = roofed(span=span, pitch=pitch, bay=bay, sideways=sideways, weather=Weather(**weather))
    return {case: np.array(x) / KG for case, x in analyse(shown).roofs["roof"].cases.items()}


def test_mohrmann_roof():
    """The book rounds a slope of 65.3 m² up to 66, so its figures are 1 % high."""
    cases, area = in_kg(50, snow=30 * KG), 66 / (7 * 6 / math.cos(math.radians(50)))
    row(
        "Mohrmann's roof: weight on each pier, kg",
        "8,250",
        -cases["roof"][0, 1],
        "the book rounds 65.3 m² up to 66",
    )
    row("its snow", "1,260", -cases["snow"][0, 1])
    left, right = cases["wind from left"]
    row("its wind, on the windward pier", "1,584", -left[1], "it also rounds to whole kg/m²")
    row("on the leeward pier", "2,376", -right[1])
    row("and sideways", "4,752", left[0] + right[0])
    assert -cases["roof"][:, 1] * area == pytest.approx([8250, 8250])
    assert -cases["snow"][:, 1] == pytest.approx([1260, 1260])
    wind = cases["wind from left"] * area
    # Its table gives whole kg for each m²: 24, 36 and 72.
    assert -wind[:, 1] == pytest.approx([1584, 2376], abs=0.5 * 66)
    assert wind[:, 0].sum() == pytest.approx(4752, abs=0.5 * 66)
    assert wind[0, 0] / wind[1, 0] == pytest.approx(wind[0, 1] / wind[1, 1])


@pytest.mark.parametrize(
    ("pitch", "windward", "leeward", "sideways"),
    [
        (20, 21, 8, 11),
        (30, 30, 15, 26),
        (45, 29.75, 29.75, 59),
        (60, 0, 55, 96),
        (70, -48, 89, 114),
    ],
)
def test_mohrmann_table_of_wind_on_a_pitched_roof(pitch, windward, leeward, sideways):
    wind = in_kg(pitch)["wind from left"] * math.cos(math.radians(pitch)) / 42
    row(f"His table, {pitch}°: sideways wind, kg/m²", str(sideways), wind[:, 0].sum())
    # The book works the two bearings from forces that it has already rounded to whole kg.
    assert -wind[:, 1] == pytest.approx([windward, leeward], abs=1)
    assert wind[:, 0].sum() == pytest.approx(sideways, abs=0.5)


@pytest.mark.parametrize(("rise", "published"), [(1 / 2, 80.5), (1 / 3, 57.3), (1 / 4, 42.6)])
def test_landsberg_wind_pressures(rise, published):
    pitch = math.atan(2 * rise)
    force = in_kg(math.degrees(pitch), rule="Landsberg")["wind from left"].sum(axis=0)
    pressure = math.hypot(*force) * math.cos(pitch) / 42
    row(
        f"Landsberg's wind at rise/span 1/{1 / rise:.0f}, kg/m²",
        str(published),
        pressure,
        "recomputed",
    )
    assert pressure == pytest.approx(published, abs=0.05)


def test_landsberg_reactions_on_a_pin_and_a_roller():
    pitch = math.radians(35)
    wind = in_kg(35, sideways="left wall", rule="Landsberg")["wind from left"]
    whole = math.hypot(*wind.sum(axis=0))
    windward, leeward = math.cos(pitch) * (3 - math.tan(pitch) ** 2) / 4, 1 / (4 * math.cos(pitch))
    assert wind.ravel() / whole == pytest.approx([math.sin(pitch), -windward, 0, -leeward])


def moved_by_wind(wind, height):
    """A wall of 300,000 kg, so high that the wind on its face acts at that height."""
    top = 2 * height
    wall = Pier(
        name="wall",
        outline=rectangle(0, 0, 4, top),
        courses=8,
        unit_weight=300_000 * KG / (4 * top),
    )
    weather = Weather(bay=wind / 125 / top + 1e-12)
    result = analyse(Model(parts=[replace(wall, depth=1.0)], weather=weather, combinations=[WIND]))
    return result.combinations["wind"].parts["wall"].joints[0].eccentricity


@pytest.mark.parametrize(("wind", "height", "moved"), [(10_000, 16, 0.53), (20_000, 25, 1.67)])
def test_mohrmann_wind_on_a_basilica(wind, height, moved):
    found = moved_by_wind(wind, height)
    row(f"{wind:,} kg of wind, {height} m up, moves the line by, m", str(moved), found)
    assert found == pytest.approx(moved, abs=0.005)


def test_mohrmann_clerestory_catches_17000_kg():
    """A bay of 7 m stands 20 m clear of its aisle, at 120 kg/m²: 140 m², printed as 17,000 kg."""
    parts = [
        Pier(name=name, outline=rectangle(x, 0, x + 2, top), courses=5, unit_weight=20)
        for name, x, top in (("aisle wall", -8, 10), ("clerestory", 0, 30), ("far wall", 12, 30))
    ]
    parts += [
        Roof(name="roof", origin=(1, 30), span=12, pitch=50, bay=7),
        Roof(name="aisle roof", form="lean-to", origin=(-7, 10), span=7, pitch=10, bay=7),
    ]
    result = analyse(
        Model(parts=parts, weather=Weather(wind=120 * KG, bay=7), combinations=[BARE_WIND])
    )
    reactions = result.combinations["bare wind"].reactions
    row(
        "Wind on his clerestory, 7 × 20 m, kg",
        "17,000",
        -reactions[1].force[0] / KG,
        "printed as “about”",
    )
    assert [-each.force[0] / KG for each in reactions] == pytest.approx([8400, 16_800, 0], abs=1e-6)


def test_the_basilica_needs_its_upper_flyers_in_the_wind_and_only_then():
    """The book's rule for two tiers of flyers. It gives no figure."""
    calm = [
        Combination(name="roof", factors={}),
        Combination(name="no roof", factors={"roof": 0}),
        Combination(name="snow", factors={"snow": 1}),
    ]
    basilica = statics.load(resources.files("thrustline.resources") / "examples" / "15-wind.toml")
    basilica = replace(basilica, combinations=[*calm, WIND, BARE_WIND])
    result = analyse(basilica)
    assert result.stands
    assert result.collapse.wind > 1
    without = analyse(replace(basilica, parts=[p for p in basilica.parts if "upper" not in p.name]))
    assert not without.combinations["wind"].stands
    assert without.collapse.wind < 1
    assert all(without.combinations[each.name].stands for each in calm)
