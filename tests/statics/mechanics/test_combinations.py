"""The factors that a combination puts on each load case."""

from statics import Combination
from statics.mechanics.combinations import factor_on, in_wind, wind_factor, with_roof_off

ULTIMATE = Combination(name="ultimate", factors={"Dead": 1.35, "wind_from_left": 1.5})


def test_the_roof_follows_the_dead_load_and_other_cases_are_off():
    factors = [factor_on(ULTIMATE, case) for case in ("dead", "roof", "wind from left", "live")]
    assert factors == [1.35, 1.35, 1.5, 0]
    assert factor_on(Combination(name="plain", factors={}), "dead") == 1


def test_a_share_of_wind_replaces_the_combinations_own():
    turned = in_wind(ULTIMATE, -0.4)
    assert turned.name == "40% wind from the right"
    assert (wind_factor(turned), factor_on(turned, "dead")) == (-0.4, 1.35)


def test_a_combination_with_no_roof_is_added_only_if_it_is_missing():
    completed = with_roof_off([ULTIMATE])
    assert [factor_on(each, "roof") for each in completed] == [1.35, 0]
    assert with_roof_off(completed) == completed
