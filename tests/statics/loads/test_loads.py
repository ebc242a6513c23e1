import math
from dataclasses import replace

import numpy as np
import pytest

from statics import DistributedLoad, Fill, Model, ModelError, PointLoad
from statics.results.assessing import assess
from tests.models import arch, model


def carried(load, **changes):
    """The force that the load puts on each stone."""
    result = assess(model(load, **changes))
    return result.limits.equilibrium.load[:, :2] + result.assembly.weight[:, None] * (0, 1)


@pytest.mark.parametrize("y", [4.0, 4.3, 4.9, 9.0])
def test_a_load_on_a_joint_is_shared(y):
    assert carried(PointLoad(at=(4, y), force=(2, -10)))[9:11] == pytest.approx(
        np.array([[1, -5]] * 2)
    )


@pytest.mark.parametrize("at", [(4.01, 4.5), (4.4, 7.0), (4.2, 3.9)])
def test_a_load_goes_to_the_stone_that_holds_it_or_lies_nearest(at):
    assert carried(PointLoad(at=at, force=(0, -10)))[10] == pytest.approx([0, -10])


def test_a_distributed_load_is_shared_by_width_on_plan():
    load = DistributedLoad(between=(0.5, 3), intensity=(1, -4))
    shares = carried(load, joints="vertical", voussoirs=8)
    assert shares == pytest.approx(np.outer([0.5, 1, 1, 0, 0, 0, 0, 0], (1, -4)), abs=1e-6)


def test_what_misses_the_arch_is_pointed_out():
    result = assess(model(DistributedLoad(between=(4, 12), intensity=(0, -1))))
    (doubt,) = result.doubts
    assert doubt.finding == "Load 1 runs 3.1 m past “arch”, and that much of it is left out."
    assert result.warnings == (doubt.text,)
    assert "weighs nothing" in assess(model(Fill(level=-1, unit_weight=18))).warnings[0]


def test_fill_to_the_crown_is_a_rectangle_less_a_semicircle():
    weight = -carried(Fill(level=4.9, unit_weight=18), depth=2).sum(axis=0)[1]
    assert weight == pytest.approx(36 * 4.9**2 * (2 - math.pi / 2), rel=2e-4)  # chords for the arc


def test_low_fill_loads_only_the_haunches():
    loads = carried(Fill(level=2.45, unit_weight=18))[:, 1]
    corner = 4.9 * 2.45 - 2.45 * math.sqrt(4.9**2 - 2.45**2) / 2 - 4.9**2 * math.pi / 12
    assert loads[4:16] == pytest.approx(0, abs=1e-9)
    assert -loads.sum() == pytest.approx(2 * 18 * corner, rel=1e-3)


def test_sloping_fill_on_a_flat_arch_is_a_wedge():
    wedge = model(
        Fill(level=4.9, slope=45, unit_weight=10), shape="flat", rise=0, joints="vertical"
    )
    result = assess(wedge)
    load = result.limits.equilibrium.load.sum(axis=0)
    assert -load[1] - result.weight == pytest.approx(10 * 8 * 8 / 2)
    assert -load[2] == pytest.approx(320 * (8 * 2 / 3 - 4))


def test_fill_among_several_arches_must_name_its_own():
    two = Model(
        parts=[arch(), arch(name="b", origin=(20, 0))], loads=[Fill(level=5, unit_weight=18)]
    )
    with pytest.raises(ModelError, match="on is missing"):
        assess(two)
    result = assess(replace(two, loads=[Fill(on="b", level=5, unit_weight=18)]))
    assert result.parts["b"].thrust_min > result.parts["arch"].thrust_min
