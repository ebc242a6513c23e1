import json
from dataclasses import replace

import numpy as np
import pytest

from statics import (
    Combination,
    Model,
    ModelError,
    PointLoad,
    Roof,
    SolverError,
    Study,
    View,
    Weather,
    size,
)
from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.units import KG
from statics.changes.records import Address
from statics.changes.values import with_value
from statics.editing.adding import without
from statics.formats.reader import from_text
from statics.formats.summary import as_json, as_text
from statics.formats.writer import to_text
from statics.parts.roles import editing_of
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from tests.models import model, pier, roofed
from thrustline.base.examples import example


def pushed(result, name):
    return -np.sum([each.force for each in result.combinations[name].reactions], axis=0)


def test_a_roof_brings_the_usual_combinations_and_the_verdict_names_the_worst():
    result = assess(roofed())
    assert len(result.combinations) == 15
    weight = result.roofs["roof"].weight
    assert pushed(result, "no roof") == pytest.approx((0, -result.weight))
    assert pushed(result, "roof") == pytest.approx((0, -result.weight - weight))
    snow = pushed(result, "snow") - pushed(result, "roof")
    assert snow == pytest.approx((0, -75 * KG * 12 * 6))
    assert pushed(result, "snow on the left") - pushed(result, "roof") == pytest.approx(snow / 2)
    least = min(each.safety_factor for each in result.combinations.values())
    assert result.safety_factor == pytest.approx(least, rel=1e-4)
    assert f"Worst in “{result.combination}”" in result.verdict
    assert "wind from the left" in result.combination


def test_a_section_that_stands_only_under_its_roof_does_not_stand():
    push = PointLoad(at=(-1, 6), force=(-90, 0))
    result = assess(roofed(loads=[push], weight=5.0, weather=Weather(wind=0)))
    assert result.combinations["roof"].stands
    assert (result.stands, result.combination) == (False, "no roof")
    named = replace(result.model, combinations=[Combination(name="mine", factors={})])
    assert (assess(named).stands, list(assess(named).combinations)) == (
        False,
        ["mine", "no roof"],
    )


@pytest.mark.parametrize(
    ("rule", "pitch", "snow"),
    [
        ("today", 30, 0.8),
        ("today", 45, 0.4),
        ("today", 60, 0),
        ("Mohrmann", 45, 75 * KG),
        ("Mohrmann", 50, 50 * KG),
        ("Mohrmann", 61, 0),
        ("Landsberg", 61, 75 * KG),
    ],
)
def test_snow_by_each_rule(rule, pitch, snow):
    cases = assess(roofed(pitch=pitch, weather=Weather(rule=rule))).roofs["roof"].cases
    assert -np.sum(cases["snow"], axis=0)[1] == pytest.approx(snow * 72)


def test_todays_wind_presses_and_sucks():
    weather = Weather(rule="today", wind=2.0, windward=0.9, leeward=-0.4)
    result = assess(roofed(pitch=45, weather=weather))
    walls, slopes = 2.0 * 1.3 * 6 * 6, 2.0 * (0.7 + 0.3) * 6 * 6
    assert pushed(result, "no roof, wind from the right")[0] == pytest.approx(-walls)
    assert pushed(result, "wind from the left")[0] == pytest.approx(walls + slopes)


def test_the_wind_meets_each_height_of_a_basilica_once():
    """Flyers and buttresses take their own depth, and the clerestory the rest of the bay."""
    result = assess(
        replace(example("15-wind.toml"), weather=Weather(rule="today", leeward=0, windward=1))
    )
    forces = result.masonry_analysis.of_case("wind from left", roofed=False)
    assert forces.force[forces.at[:, 1] < 29, 0].sum() == pytest.approx(29 * 6)
    names = [result.assembly.member_of(stone).part.name for stone in forces.stone]
    on = {name: forces.force[np.equal(names, name), 0].sum() for name in names}
    assert on["north clerestory"] > 17 * 4.5
    assert not any(push for name, push in on.items() if "south" in name and "pinnacle" not in name)


def test_a_lean_to_loads_both_ends_alike_and_catches_one_wind():
    parts = [pier("low", -2, 0, 0, 4), pier("high", 5, 0, 7.5, 9)]
    roof = Roof(name="roof", form="lean-to", origin=(-1, 4), span=6, pitch=30, bay=5)
    result = assess(Model(parts=[*parts, roof]))
    cases = result.roofs["roof"].cases
    assert cases["wind from left"][0] == pytest.approx(cases["wind from left"][1])
    assert not np.any(cases["wind from right"])
    assert not result.warnings
    assert editing_of(editing_of(roof).mirrored(0)).mirrored(0) == roof


def test_warnings_of_uplift_a_missed_wall_and_an_idle_case():
    def warned(made):
        return " ".join(assess(made).warnings)

    assert "lifts off its left bearing" in warned(roofed(pitch=72, covering="felt, no trusses"))
    assert "lifts" not in warned(roofed())
    loose = replace(roofed(), view=View(attach=False))
    adrift = with_value(loose, Address("parts", 2), "span", 15.0)
    assert "reaches no masonry" in warned(adrift)
    assert pushed(assess(adrift), "roof")[1] < pushed(assess(roofed()), "roof")[1]
    idle = replace(
        model(PointLoad(at=(4, 5), force=(0, -1), case="crowd")),
        combinations=[Combination(name="a", factors={})],
    )
    assert "“crowd” are in no combination" in warned(idle)


FACTORED = replace(
    model(PointLoad(at=(2.5, 4.66), force=(0, -10), case="Heavy cart")),
    combinations=[
        Combination(name="ultimate", factors={"dead": 1.35, "heavy-cart": 1.5}),
        Combination(name="bare", factors={}),
    ],
)


def test_factors_scale_their_cases():
    result = assess(FACTORED)
    assert pushed(result, "ultimate")[1] == pytest.approx(-1.35 * result.weight - 15)
    assert pushed(result, "bare")[1] == pytest.approx(-result.weight)
    assert without(FACTORED, [Address("loads", 0)]).combinations[0].factors == {"dead": 1.35}


def test_everything_is_saved_and_read_again():
    for made in (
        FACTORED,
        replace(model(), weather=Weather()),
        replace(
            roofed(weather=Weather(rule="today", leeward=-0.3)),
            study=Study(of="spread", support=(1, 0), at=0.1),
            view=View(combination="snow", envelope=True, wind=-0.5),
        ),
    ):
        assert from_text(to_text(made)) == made


@pytest.mark.parametrize(
    ("factors", "said"),
    [
        ("{ liv = 1.5 }", 'nearest is "live"'),
        ("{ dead = 0 }", "weightless"),
        ("1.5", "Write a table"),
        ('{ live = "1,5" }', "decimal comma"),
        ("{ live = -1 }", "at least 0"),
    ],
)
def test_bad_factors_are_refused(factors, said):
    with pytest.raises(ModelError, match=said):
        from_text(f'{to_text(model())}[[combination]]\nname = "a"\nfactors = {factors}\n')


def test_check_reports_each_combination_and_the_worst_at_the_top():
    result = assess(roofed())
    figures = json.loads(as_json(result))
    worst = figures["combinations"][figures["combination"]]
    assert (figures["safety_factor"], figures["reactions"]) == (
        worst["safety_factor"],
        worst["reactions"],
    )
    assert figures["collapse"]["wind"] == result.collapse.wind > 1
    text = as_text(result)
    assert text.startswith(result.verdict)
    assert "Mohrmann's rules" in text
    assert all(name in text for name in result.combinations)


def test_sizing_meets_every_combination():
    made = roofed()
    depth = size(made, "east", "depth", factor=3, alone=True)
    result = assess(with_value(made, Address("parts", 1), "depth", depth))
    least = min(x.parts["east"].checks[0].value for x in result.combinations.values())
    assert least == pytest.approx(3, rel=1e-3)


def test_a_plate_says_stands_only_when_every_combination_is_solved(monkeypatch):
    plate = Plate(assess(roofed(weather=Weather(wind=9.0))))
    assert plate.limits.stands
    assert plate.words.stands is None
    assert plate.settled().words.stands is False

    def fail(*_):
        raise SolverError("it broke")

    plate = Plate(assess(roofed(pitch=41)))
    monkeypatch.setattr(MasonryAnalysis, "under", fail)
    assert plate.settled().words.headline == "No verdict."
