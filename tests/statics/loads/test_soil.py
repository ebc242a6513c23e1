"""Fill that spreads a load, and resists an arch that moves into it."""

import math
from dataclasses import replace

import numpy as np
import pytest

import statics
from statics import Arch, DistributedLoad, Fill, Model, ModelError, Pier, PointLoad, analyse
from statics.results.assessing import assess
from tests.models import rectangle

ARCH = Arch(name="a", span=8, rise=2, thickness=0.35, voussoirs=30, depth=2, unit_weight=20)
FILL = Fill(level=3.0, unit_weight=18)
WHEEL = PointLoad(at=(2.0, 3.0), force=(10, -100), case="live")


def bridge(load=WHEEL, **fields):
    return Model(parts=[ARCH], loads=[replace(FILL, **fields), load], friction=0.6)


def on_stones(made):
    analysis = assess(made).masonry_analysis
    return analysis.forces_of(made.loads[1]).wrenches(analysis.assembly)


@pytest.mark.parametrize("x", [0.1, 2.0, 4.0, 7.5])
def test_a_spread_load_keeps_its_force_and_its_moment(x):
    wheel = replace(WHEEL, at=(x, 3.0))
    plain, spread = on_stones(bridge(wheel)), on_stones(bridge(wheel, spread=30))
    assert spread.sum(axis=0) == pytest.approx(plain.sum(axis=0))
    assert np.count_nonzero(spread[:, 1]) >= 2


def test_a_load_spreads_as_far_as_its_angle():
    made = bridge(PointLoad(at=(4.0, 4.35), force=(0, -1)), spread=30, level=4.35)
    x = assess(made).assembly.centroid[on_stones(made)[:, 1] != 0, 0]
    # The crown is 2 m under it. The back falls away a little, and a stone is 0.3 m long.
    assert np.abs(x - 4).max() == pytest.approx(2 * math.tan(math.radians(30)), abs=0.2)


def test_a_strip_stands_on_the_surface_and_is_spread():
    strip = DistributedLoad(between=(1.5, 2.5), intensity=(0, -50))
    plain, spread = on_stones(bridge(strip)), on_stones(bridge(strip, spread=30))
    assert spread.sum(axis=0) == pytest.approx(plain.sum(axis=0), rel=1e-3, abs=1e-9)
    assert np.count_nonzero(spread[:, 1]) > np.count_nonzero(plain[:, 1])


def test_a_load_on_the_stone_itself_is_not_spread():
    on_crown = PointLoad(at=(4.0, 2.35), force=(0, -100))
    assert on_stones(bridge(on_crown, spread=30)) == pytest.approx(on_stones(bridge(on_crown)))


def test_the_most_that_fill_resists_is_a_share_of_rankines_trapezium():
    props = assess(bridge(passive=0.5)).assembly.props
    # With a radius of 5 m, the back runs from 0.21 m up to 2.35 m. At 30°, Kp is 3.
    whole = 3 * 18 * 2 * ((3.0 - 0.21) ** 2 - (3.0 - 2.35) ** 2) / 2
    for way in (1, -1):
        assert props.capacity[props.way[:, 0] == way].sum() == pytest.approx(whole / 2, rel=1e-3)


def test_fill_resists_only_where_the_arch_moves_into_it():
    found = assess(bridge(passive=1 / 3)).collapse.growth("live").collapse
    assembly = found.pose.assembly
    props = assembly.props
    moved = found.pose.advanced(found.motion * 1e-6 / np.abs(found.motion).max())
    inwards = ((moved.carry(props.at, props.stone) - props.at) * props.way).sum(axis=1)
    pushes = np.abs(found.resisted.force[:, 0])
    assert (inwards > 1e-9).any()
    assert pushes[inwards > 1e-9] == pytest.approx(0, abs=1e-6)
    assert pushes[inwards < -1e-9] == pytest.approx(props.capacity[inwards < -1e-9])


def test_the_verdict_says_when_it_leans_on_the_fill():
    limit = analyse(bridge()).collapse.live
    heavy = replace(WHEEL, force=tuple(1.15 * limit * np.array(WHEEL.force)))
    assert not analyse(bridge(heavy)).stands
    helped = analyse(bridge(heavy, passive=1 / 3, spread=30))
    assert helped.stands
    assert "It leans on its fill: were that only a weight, it would not stand." in helped.verdict
    assert "help of the fill" in helped.collapse.notes["live"]
    assert "fill" not in analyse(bridge()).verdict


def test_the_reactions_balance_the_loads_and_the_fill():
    result = assess(bridge(passive=1 / 3))
    pushed = result.limits.best.resisted.force[:, 0].sum()
    assert abs(pushed) > 1
    assert sum(each.force[0] for each in result.reactions) == pytest.approx(-10 - pushed)


def test_fill_that_helps_is_saved_and_fill_that_does_not_gains_no_keys(tmp_path):
    helped = bridge(passive=0.33, spread=25, friction_angle=35)
    statics.save(helped, tmp_path / "a.toml")
    assert statics.load(tmp_path / "a.toml") == helped
    statics.save(bridge(), tmp_path / "b.toml")
    assert not {"passive", "spread", "friction_angle"} & {
        *(tmp_path / "b.toml").read_text().split()
    }


def test_fill_that_comes_and_goes_cannot_help():
    with pytest.raises(ModelError, match="always there"):
        replace(FILL, passive=0.3, case="live")


def test_fill_over_an_arch_on_free_piers_is_doubted_but_not_over_one_on_the_ground():
    piers = [
        Pier(name=name, outline=rectangle(x, -3, x + 0.9, 0), depth=2, courses=6, unit_weight=20)
        for name, x in (("left", -0.9), ("right", 8))
    ]
    made = Model(parts=[replace(ARCH, rise=4), *piers], friction=0.6)
    assert not analyse(replace(made, loads=[replace(FILL, level=4.6)])).stands
    held = analyse(replace(made, loads=[replace(FILL, level=4.6, passive=0.33)]))
    assert held.stands
    assert "unheld fill" in [x.kind for x in held.doubts]
    assert not analyse(bridge(passive=0.33)).doubts
