"""The thrust on the ground is that of a whole abutment, however its feet share it."""

import pytest

import statics
from statics.masonry.abutments import greatest_thrust
from statics.results.assessing import assess
from tests.models import buttressed, model, on_piers


@pytest.mark.parametrize("friction", [None, 0.6])
def test_a_wall_and_its_buttress_count_as_one(friction):
    assert greatest_thrust(assess(buttressed(friction)).limits.best) == pytest.approx(45)


@pytest.mark.parametrize("arched", [model(), on_piers()])
def test_the_two_sides_of_an_arch_do_not_cancel(arched):
    thrust = abs(statics.analyse(arched).reactions[0].force[0])
    assert greatest_thrust(assess(arched).limits.best) == pytest.approx(thrust)
