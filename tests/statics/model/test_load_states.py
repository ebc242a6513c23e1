"""A model that names no combinations is checked in each state that its loads can be in."""

from dataclasses import replace

import numpy as np
import pytest

from statics import Combination, Model, PointLoad, analyse
from statics.parts.roles import stonework
from tests.models import model, pier, roofed


def post(*loads):
    """It weighs 120 kN, so that a push of H at 5 m up gives it a factor of 12 / H."""
    return Model(parts=[pier("post", 0, 0, 1, 6, courses=6)], loads=loads)


def push(size, case="dead"):
    return PointLoad(at=(0.5, 5), force=(size, 0), case=case)


def test_dead_loads_alone_have_one_combination():
    assert list(analyse(post(push(3))).combinations) == ["all loads"]


@pytest.mark.parametrize("case", ["live", "roof", "snow", "crowd"])
def test_what_comes_and_goes_is_no_help(case):
    weight = PointLoad(at=(0.5, 6), force=(0, -120), case=case)
    result = analyse(post(push(15), weight))
    assert result.combinations["all loads"].safety_factor == pytest.approx(24 / 15)
    assert (result.stands, result.safety_factor) == (False, pytest.approx(12 / 15))


def test_a_load_of_case_roof_is_taken_off_in_named_combinations_too():
    weight = PointLoad(at=(0.5, 6), force=(0, -120), case="roof")
    named = replace(post(push(15), weight), combinations=[Combination(name="mine", factors={})])
    assert (analyse(named).stands, analyse(named).combination) == (False, "no roof")


@pytest.mark.parametrize("cases", [("wind from left", "wind from right"), ("West wind", "wind_e")])
def test_opposite_winds_never_act_together(cases):
    result = analyse(post(push(4, cases[0]), push(-6, cases[1])))
    sideways = {round(each.reactions[0].force[0]) for each in result.combinations.values()}
    assert sideways == {-4, 0, 6}
    assert result.safety_factor == pytest.approx(2)
    assert "all loads" in result.combinations
    assert cases[1] in result.combination


def test_one_live_load_does_not_steady_another():
    result = analyse(post(push(4, "live"), push(-6, "live")))
    assert (result.safety_factor, result.combination) == (pytest.approx(2), "load 2 alone")
    assert result.combinations["all loads"].safety_factor == pytest.approx(6)


def test_the_loads_of_a_case_of_ones_own_act_together():
    assert analyse(post(push(4, "cart"), push(-6, "cart"))).safety_factor == pytest.approx(6)


def test_a_live_load_does_not_steady_a_wall_against_the_wind():
    weights = [PointLoad(at=(x, 6), force=(0, -200), case="live") for x in (-1, 11)]
    result = analyse(roofed(loads=weights))
    assert result.safety_factor == pytest.approx(analyse(roofed()).safety_factor)
    assert {"no roof", "snow, wind from the left", "dead load alone"} < set(result.combinations)


def test_too_many_patterns_to_try_are_a_doubt_unless_the_loads_are_slight():
    slight = post(*(push(0.1 * (-1) ** i, "live") for i in range(12)))
    assert analyse(slight).doubts == ()
    made = post(*(push(1.2 * (-1) ** i, "live") for i in range(12)))
    result = analyse(made)
    assert [doubt.kind for doubt in result.doubts] == ["untried loads"]
    assert {"all loads", "dead load alone"} < set(result.combinations)
    together = replace(made, loads=[replace(load, case="crowd") for load in made.loads])
    assert analyse(together).doubts == ()


@pytest.mark.parametrize("seed", range(16))
def test_adding_a_live_load_never_raises_the_factor(seed):
    random = np.random.default_rng(seed)
    made = [model(shape="pointed", rise=6), model(), post(push(5)), roofed()][seed % 4]
    corners = stonework(made.parts[0]).corners
    before = analyse(made).safety_factor
    for _ in range(3):
        at, force = random.choice(corners), (random.uniform(-4, 4), random.uniform(-30, 2))
        made = replace(made, loads=[*made.loads, PointLoad(at=at, force=force, case="live")])
        after = analyse(made).safety_factor
        assert after <= before * (1 + 1e-4)
        before = after
