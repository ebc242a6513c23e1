import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from statics import (
    Dome,
    Flyer,
    Footing,
    Material,
    Model,
    ModelError,
    PointLoad,
    Tie,
    Vault,
)
from statics.parts.flyer import BULGES
from statics.parts.roles import editing_of, stonework
from statics.results.assessing import assess
from statics.views.diagrams.joint import kern_of
from tests.models import arch, model, on_piers, pier

TEE = {"plan": "T", "wall_thickness": 0.5, "wall_length": 4.0}


def test_the_drawn_kern_of_a_rectangle_is_a_rhombus():
    kern = kern_of(np.array([(0, -1.5), (6, -1.5), (6, 1.5), (0, 1.5)]))
    assert sorted(map(tuple, kern.round(9).tolist())) == [(2, 0), (3, -0.5), (3, 0.5), (4, 0)]


@pytest.mark.parametrize(
    ("changes", "volume", "x"),
    [
        ({"plan": "circle"}, 6 * math.pi, 1),
        ({"plan": "octagon"}, 48 * math.tan(math.pi / 8), 1),
        (TEE, 6 * 3.5, (2 * 0.25 + 1.5 * 1.25) / 3.5),
        ({**TEE, "wall_side": "right"}, 6 * 3.5, 2 - (2 * 0.25 + 1.5 * 1.25) / 3.5),
        ({"plan": "polygon", "plan_outline": [(5, -1), (8, 0), (5, 1)]}, 12, 2 / 3),
        ({"depths": [(0, 2), (2.5, 2), (2.5, 1), (6, 0.5)]}, 2 * (5 + 3.5 * 0.75), 1),
        ({"lean": 5}, 12, 1 + 3 * math.tan(math.radians(5))),
    ],
)
def test_a_piers_weight_follows_its_plan_depth_and_lean(changes, volume, x):
    result = assess(Model(parts=[replace(pier("p", 0, 0, 2, 6), **changes)]))
    assert (result.volume, result.reactions[0].at[0]) == pytest.approx((volume, x), rel=1e-5)


def test_a_joint_has_the_plan_that_its_two_sides_share():
    parts = [replace(pier("round", 0, 0, 2, 3), plan="circle"), pier("wall", 0, 3, 2, 4)]
    joint = assess(Model(parts=parts)).parts["wall"].joints[0]
    assert joint.normal / joint.stress / 1000 == pytest.approx(
        math.sqrt(3) / 2 + math.pi / 3, rel=1e-5
    )


def test_backing_carries_thrust_where_fill_only_weighs():
    backed = assess(model(thickness=0.3, backing=2.5, backing_width=1.5))
    assert backed.stands
    assert not assess(model(thickness=0.3)).stands
    ring = shapely.Point(4, 0).buffer(4.3, 2000) | shapely.box(-1.5, 0, 9.5, 2.5)
    solid = (ring - shapely.Point(4, 0).buffer(4, 2000)) & shapely.box(-2, 0, 10, 9)
    assert backed.volume == pytest.approx(solid.area, rel=1e-4)
    assert assess(
        model(thickness=0.3, backing=2.5, backing_width=1.5, joints="vertical")
    ).volume == pytest.approx(backed.volume)


def flyer(**changes):
    usual = {"head": (0, 14), "foot": (5, 10), "thickness": 1, "unit_weight": 20}
    return Flyer(**{"name": "flyer", **usual, **changes})


def between_towers(part, lean=0.0):
    buttress = replace(
        pier("buttress", 5 - 10 * math.tan(math.radians(lean)), 0, 12, 20), lean=lean
    )
    towers = [replace(each, depth=30) for each in (pier("wall", -6, 0, 0, 20), buttress)]
    return assess(Model(parts=[part, *towers]))


@pytest.mark.parametrize("form", BULGES)
def test_a_flyer_is_the_same_either_way_round(form):
    part = flyer(form=form)
    one, other = (
        assess(Model(parts=[part])),
        assess(Model(parts=[editing_of(part).mirrored(0.0)])),
    )
    assert one.stands
    assert (other.weight, other.safety_factor) == pytest.approx(
        (one.weight, one.safety_factor), rel=1e-5
    )
    assert other.parts["flyer"].notes == one.parts["flyer"].notes


def test_a_flyer_fills_the_space_between_intrados_and_coping():
    work = stonework(flyer(head=(0, 15), foot_thickness=6))
    assert work.volume.sum() == pytest.approx(5 * 6 - 25 * math.pi / 4, rel=1e-6)


def test_a_passive_flyer_loads_the_wall_and_an_active_steep_one_lifts_it():
    assert "loads the wall" in between_towers(flyer()).parts["flyer"].notes["passive"]
    steep = between_towers(flyer(form="steep", head=(0, 17))).parts["flyer"]
    assert "lifts the wall" in steep.notes["active"]


def test_the_strut_of_an_open_flyer_takes_a_straight_thrust():
    light = {"thickness": 0.5, "curvature": 1.2, "strength": 1.0}
    closed, opened = (
        between_towers(flyer(form=form, **light)).parts["flyer"] for form in ("steep", "open")
    )
    assert opened.thrust_max > 200 + closed.thrust_max


@pytest.mark.parametrize("lean", [-4.0, 4.0])
def test_a_flyer_meets_a_leaning_face(lean):
    result = between_towers(flyer(), lean)
    foot = result.parts["flyer"].joints[-1]
    assert np.divide(*np.subtract(foot.end, foot.start)) == pytest.approx(
        math.tan(math.radians(lean))
    )
    assert len(result.reactions) == 2


def test_a_flyer_that_just_misses_its_wall_is_named():
    result = between_towers(flyer(head=(0.05, 14)))
    assert not result.stands
    assert "The head of “flyer” is adrift" in result.verdict


def vault(**changes):
    usual = {
        "shape": "circular",
        "span": 8,
        "rise": 4,
        "bay": 8,
        "thickness": 0.2,
        "unit_weight": 20,
    }
    return Vault(**{"name": "vault", **usual, **changes})


def test_a_round_groin_vault_has_the_surface_of_two_crossing_cylinders():
    work = stonework(vault(form="groin", backing=0))
    assert work.volume.sum() == pytest.approx(0.2 * 16 * 4 * (math.pi - 2), rel=1e-3)


def test_ribs_and_fill_add_their_weight():
    groin, ribbed = (
        stonework(vault(form=form, backing=0)).volume.sum() for form in ("groin", "rib")
    )
    ribs = 4 * math.pi + 2 * 15.28  # a semicircle, and two half ellipses
    assert ribbed - groin == pytest.approx(0.2 * 0.25 * ribs, rel=0.01)
    filled = stonework(vault(form="groin", backing=0, fill=4.2, fill_weight=10)).volume.sum()
    assert (filled - groin) * 2 == pytest.approx(4**3 * (4 + 8 / 3 - 2 * math.pi), rel=5e-3)


def test_a_short_bay_thrusts_less_and_a_raised_crown_lifts_the_line():
    def figures(**changes):
        part = assess(Model(parts=[vault(**changes)])).parts["vault"]
        return part.figures["mean_thrust"], part.joints[8].point[1]

    thrust, crown = figures()
    assert 0.4 * thrust < figures(bay=4)[0] < 0.7 * thrust
    assert crown + 0.1 < figures(raised=0.8)[1] < crown + 0.8


def test_between_stout_walls_a_cross_vault_has_just_the_thrusts_of_its_networks():
    walls = [replace(pier(f"{x}", x, -2, x + 5, 6), depth=30) for x in (-5, 8)]
    part = assess(Model(parts=[vault(thickness=0.12, form="rib"), *walls])).parts["vault"]
    networks = part.web.thrust_min, part.web.thrust_max
    assert (part.thrust_min, part.thrust_max) == pytest.approx(networks)


def test_a_web_too_thin_for_its_point_is_named():
    thin = assess(Model(parts=[vault(shape="pointed", rise=7, thickness=0.1)]))
    assert thin.stands
    assert "within the web of “vault”" in thin.warnings[0]
    assert assess(Model(parts=[vault()])).warnings == ()


def dome(**changes):
    usual = {"span": 10, "rise": 5, "thickness": 0.4, "courses": 40, "unit_weight": 20}
    return Dome(**{"name": "dome", **usual, **changes})


def test_oculus_lantern_and_drum_are_all_in_the_reactions():
    result = assess(Model(parts=[dome(oculus=2, lantern=80, drum=3, drum_thickness=1, lunes=8)]))
    shell = 2 / 3 * math.pi * (5.4**3 - 125) * math.sqrt(1 - 0.2**2)
    whole = 20 * (shell + 3 * math.pi * (36 - 25))
    assert result.parts["dome"].figures["whole_weight"] == pytest.approx(whole, rel=1e-4)
    assert 8 * result.reactions[0].force[1] == pytest.approx(whole + 80, rel=1e-4)


def test_a_tie_saves_an_arch_on_slender_piers_if_it_is_strong_enough():
    weak = on_piers(0.9)
    tie = Tie(name="tie", ends=[(-0.5, 4.9), (8.5, 4.9)])
    tied = assess(replace(weak, parts=[*weak.parts, tie]))
    least = tied.ties["tie"].force_min
    assert (assess(weak).stands, tied.stands) == (False, True)
    assert tied.ties["tie"].iron_area == pytest.approx(tied.ties["tie"].force / 6.86)
    for share in (0.99, 1.01):
        result = assess(replace(weak, parts=[*weak.parts, replace(tie, capacity=share * least)]))
        assert result.stands == (share > 1)
        assert "“tie”" in result.verdict


def test_a_tie_cannot_push_and_one_in_the_air_is_named():
    posts = [pier("a", 0, 0, 1, 5), pier("b", 4, 0, 9, 5)]
    leaning = [PointLoad(at=(0, 5), force=(30, 0))]
    assert not assess(
        Model(parts=[*posts, Tie(name="t", ends=[(1, 4), (4, 4)])], loads=leaning)
    ).stands
    loose = assess(Model(parts=[*posts, Tie(name="t", ends=[(1, 4), (3, 4)])]))
    assert "“t” does not reach masonry" in loose.warnings[0]


def test_a_hoop_carries_the_thrust_all_round_over_two_pi():
    hoop = Tie(name="hoop", ends=[(-0.2, 0.05), (10.2, 0.05)])
    free = assess(Model(parts=[dome()])).parts["dome"].figures["thrust_all_round"]
    result = assess(Model(parts=[dome(), hoop], friction=None))
    state, member = result.limits.best, result.assembly.members[0]
    taken = 16 * (state.across(member)[1, 0] - state.across(member)[0, 0])
    assert result.ties["hoop"].force == pytest.approx(taken / (2 * math.pi), abs=1e-6)
    sliding = assess(Model(parts=[replace(dome(), drum=20), hoop]))
    assert sliding.ties["hoop"].force == pytest.approx(free / (2 * math.pi), rel=0.5)


def loaded_pier(across, **more):
    return Model(
        parts=[replace(pier("p", 0, 0, 2, 5), **more)],
        loads=[PointLoad(at=(1, 5), force=(across, 0))],
    )


def test_strength_limits_the_equilibrium():
    """200 kN a quarter of the way in from the edge: 2·200/(3·0.5) = 267 kPa."""
    assert assess(loaded_pier(20, strength=0.268)).stands
    result = assess(loaded_pier(20, strength=0.266))
    assert not result.stands
    assert "allowed stress at the foot" in result.verdict


def test_strength_narrows_the_range_of_thrust_and_bounds_a_flat_arch():
    free, limited = (assess(model(strength=each)).parts["arch"] for each in (None, 1.0))
    assert free.thrust_min < limited.thrust_min < limited.thrust_max < free.thrust_max
    for line in (limited.least, limited.most):
        assert 0.995 < max(joint.stress for joint in line.joints) <= 1 + 1e-6
    flat = assess(model(shape="flat", rise=0, joints="vertical", strength=3.0)).parts["arch"]
    # Elastic, with the moment shared between ends and middle: H/A + (wL²/16)/W = 3 MPa.
    assert flat.thrust_max == pytest.approx((3000 - 72 / 0.135) * 0.9, rel=2e-3)


def test_a_footing_is_limited_by_its_soil():
    def on_soil(allowed):
        footing = Footing(name="f", at=(1, 0), width=4, height=1, soil=allowed, unit_weight=20)
        return assess(replace(loaded_pier(10), parts=[pier("p", 0, 0, 2, 5), footing]))

    pressure = next(each for each in on_soil(1).checks if each.name == "soil pressure")
    assert pressure.value == pytest.approx((280 / 4 + 60 * 6 / 16) / 1000)
    assert "soil pressure at the sole of “f”" in on_soil(0.09).verdict
    assert (on_soil(0.09).stands, on_soil(0.1).stands) == (False, True)


def test_materials_give_weight_and_strength_and_the_model_may_change_them():
    brick = loaded_pier(0, material="Brick in lime", unit_weight=None)
    assert assess(brick).weight == pytest.approx(156.9)
    assert not assess(
        replace(brick, materials=[Material(name="brick in lime", unit_weight=18, strength=0.05)])
    ).stands
    with pytest.raises(ModelError, match='nearest is "sandstone"'):
        loaded_pier(0, material="sandston")


def test_my_line_in_one_arch_leaves_the_rest_to_find_its_own():
    second = arch(name="b", origin=(20, 0))
    result = assess(Model(parts=[arch(through=[(0, 0), (0.5, 0), (1, 0)]), second]))
    state = result.parts["arch"].state_of("mine")
    assert not state.holds
    assert 1 / state.reach[result.assembly.member("b").joints].max() == pytest.approx(
        assess(model()).safety_factor, rel=1e-4
    )


def test_where_no_line_fits_strength_does_not_hide_the_factor():
    plain, limited = (assess(model(thickness=0.4, strength=each)) for each in (None, 5.0))
    assert limited.safety_factor == pytest.approx(plain.safety_factor)
    assert limited.verdict == plain.verdict
