"""What stood on a wall, or named it, keeps working once the wall is laid in stones."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from statics import Arch, DistributedLoad, Fill, Model, ModelError, Push, Support, analyse
from statics.base import units
from statics.changes.records import assembly_of
from statics.changes.symmetry import twins
from statics.editing.bond.in_stones import laid_in_stones, usual_bond
from statics.editing.bond.stones import Bond
from statics.loads.load import action_of
from statics.masonry.no_joint import NoJoint
from statics.model.acceptance import Acceptance
from statics.model.model import View
from statics.model.study import Study
from statics.results.doubts.drawing import drawing_suspicions
from tests.models import block, rectangle
from tests.statics.editing.test_bond import ASHLAR, UNIT_WEIGHT, arc, laid, shapes, wall
from thrustline.base.examples import example

RING = Arch(
    name="ring", origin=(2, 2), span=2, rise=1, thickness=0.4, voussoirs=9, unit_weight=UNIT_WEIGHT
)


def around_ring(radius=1.4):
    """A wall whose door is cut back to this radius above the springings."""
    head = [(2, 2), *arc(3, 2, radius, 180, 0, 36), (4, 2)] if radius > 1 else arc(3, 2, 1, 180, 0)
    return wall([(0, 0), (2, 0), *head, (4, 0), (6, 0), (6, 4), (0, 4)])


def resultant(model):
    """The loads' force, and their moment about the origin."""
    total = np.zeros(3)
    for load in model.loads:
        forces = action_of(load).forces(assembly_of(model))
        (x, y), (right, up) = forces.at.T, forces.force.T
        total += right.sum(), up.sum(), (x * up - y * right).sum()
    return total


def test_stones_are_of_the_wall_s_stone_and_stand_on_its_ground():
    values = {"depth": 0.7, "material": "sandstone", "unit_weight": None, "strength": 2.0}
    result = laid_in_stones(Model(parts=[wall(rectangle(0, 0, 3, 1), **values)]), [0], ASHLAR)
    for part in result.model.parts:
        assert {key: getattr(part, key) for key in values} == values
    assert result.model.supports == (Support(line=((0, 0), (3, 0))),)
    assert (result.stones, result.model.friction) == (7, 0.6)
    assert "0.6" in result.remarks[0]


def test_a_friction_that_is_given_is_kept():
    assert laid(wall(rectangle(0, 0, 3, 1)), friction=0.4).friction == 0.4


def test_raised_ground_stays_a_doubt_unless_it_was_accepted():
    model = Model(parts=[wall(rectangle(0, 0, 2, 2)), wall(rectangle(5, 1, 7, 3), name="high")])
    assert laid_in_stones(model, [1], ASHLAR).model.supports[0].assumed
    model = replace(model, acceptances=[Acceptance(doubt="assumed ground", part="high")])
    changed = laid_in_stones(model, [1], ASHLAR).model
    assert not changed.supports[0].assumed
    assert not changed.acceptances


def test_both_jambs_of_a_surveyed_door_get_ground():
    outline = [(0, 0), (1.5, 0), (1.5, 2), (2.5, 2), (2.5, 0.004), (4, 0.004), (4, 3), (0, 3)]
    model = laid(wall(outline))
    assert [support.line for support in model.supports] == [
        ((0, 0), (1.5, 0)),
        ((2.5, 0), (4, 0)),
    ]
    assert analyse(model).stands


def test_a_varying_depth_keeps_the_weight():
    part = wall(rectangle(0, 0, 2, 4), depths=((0, 2), (1.2, 2), (1.2, 1.5), (4, 0.5)))
    volume = 2 * (1.2 * 2 + 2.8 * 1)
    assert assembly_of(laid(part)).weight.sum() == pytest.approx(UNIT_WEIGHT * volume, rel=1e-4)


def test_stone_that_two_walls_share_is_laid_once():
    parts = [wall(rectangle(0, 0, 3, 2)), wall(rectangle(2.5, 0, 5, 3), name="tower")]
    model = laid_in_stones(Model(parts=parts), [0, 1], ASHLAR).model
    assert sum(stone.area for stone in shapes(model).values()) == pytest.approx(2.5 * 2 + 2.5 * 3)


@pytest.mark.parametrize(
    ("values", "bond", "reason"),
    [
        ({"plan": "circle"}, ASHLAR, "rectangle in plan"),
        ({"proportion": 0.5}, ASHLAR, "follows its width"),
        ({}, Bond(0.01, 0.02), "about 180,000 stones, and it may have 5,000"),
    ],
)
def test_what_cannot_be_laid_is_refused_with_the_reason(values, bond, reason):
    with pytest.raises(ModelError, match=reason):
        laid(wall(rectangle(0, 0, 6, 6), **values), bond)


def test_the_stones_of_other_parts_count_towards_the_limit():
    tower = wall(rectangle(5, 0, 6, 50), name="tower", courses=4995)
    with pytest.raises(ModelError, match="5,002 stones"):
        laid_in_stones(Model(parts=[wall(rectangle(0, 0, 3, 1)), tower]), [0], ASHLAR)


def test_a_name_that_is_taken_is_not_used_again():
    parts = [wall(rectangle(0, 0, 1, 1)), block("wall 2.1", 0, 1, 1, 1.5)]
    model = laid_in_stones(Model(parts=parts), [0], ASHLAR).model
    assert list(shapes(model)) == ["wall (2) 1.1", "wall (2) 2.1", "wall 2.1"]


@pytest.mark.parametrize("radius", [1.0, 1.4, 1.42], ids=["overlapping", "fitting", "in mortar"])
def test_an_arch_in_the_wall_becomes_voussoirs_that_the_wall_is_cut_to(radius):
    model = laid_in_stones(Model(parts=[around_ring(radius), RING]), [0], ASHLAR).model
    assert list(shapes(model, "ring")) == [f"ring {place}" for place in range(1, 10)]
    assert not shapes(model, "arch")
    area = sum(stone.area for stone in shapes(model).values())
    assert area == pytest.approx(6 * 4 - 2 * 2 - np.pi / 2, rel=1e-3)
    assert not drawing_suspicions(assembly_of(model), model)
    assert analyse(model).stands


def test_loads_on_that_arch_keep_their_resultant_and_stay_on_the_voussoirs():
    loads = [
        Fill(level=4, unit_weight=18, name="earth"),
        DistributedLoad(between=(2.2, 3.1), intensity=(1, -10), case="live"),
    ]
    before = Model(parts=[around_ring(), RING], loads=loads, study=Study(of="tilt", part="ring"))
    result = laid_in_stones(before, [0], ASHLAR)
    after = result.model
    assert resultant(after) == pytest.approx(resultant(before), rel=1e-5)
    ring = shapely.union_all(list(shapes(after, "ring").values()))
    assert all(ring.dwithin(shapely.Point(load.at), 1e-4) for load in after.loads)
    assert {load.case for load in after.loads} == {"dead", "live"}
    assert sum("point load" in remark for remark in result.remarks) == 2
    assert after.study == Study(of="tilt")


@pytest.mark.parametrize("others", [[], [wall(rectangle(5, 0, 6, 1), name="other")]])
def test_a_push_on_the_wall_pushes_all_its_stones_and_no_more(others):
    before = Model(parts=[wall(rectangle(0, 0, 3, 2)), *others], loads=[Push(share=0.1, on="wall")])
    push = 0.1 * 6 * UNIT_WEIGHT
    assert resultant(laid_in_stones(before, [0], ASHLAR).model) == pytest.approx([push, 0, -push])


def test_a_removed_joint_stays_open_all_along():
    parts = [wall(rectangle(0, 0, 2, 2)), wall(rectangle(2, 0, 4, 2), name="annex")]
    before = Model(parts=parts, no_joints=[NoJoint(between=("wall", "annex"), at=(2, 1))])
    for numbers in ([0], [0, 1]):
        ends = assembly_of(laid_in_stones(before, numbers, ASHLAR).model).ends
        assert not np.isclose(ends[:, :, 0], 2).all(axis=1).any()


def test_a_flyer_that_springs_from_the_wall_stays_and_still_bears_on_it():
    before = example("10-flyer.toml")
    after = laid_in_stones(before, range(len(before.parts)), Bond(1.0, 1.6)).model
    assert [x for x in after.parts if x.spans] == [x for x in before.parts if x.spans]
    assert not len(assembly_of(after).assumed)
    assert analyse(after).stands


def test_with_the_mirror_on_the_twin_is_laid_as_its_image():
    left = wall([(0, 0), (2.6, 0), (2.6, 3), (0.7, 3)])
    right = wall([(10, 0), (7.4, 0), (7.4, 3), (9.3, 3)], name="twin")
    model = laid_in_stones(Model(parts=[left, right], view=View(mirror=5)), [0], ASHLAR).model
    assert len(twins(model.parts, 5)) == len(model.parts) > 2


@pytest.mark.parametrize(
    ("system", "size", "course"), [("m", 6, 0.4), ("ft", 6, 0.3048), ("m", 0.3, 0.05)]
)
def test_the_usual_sizes_suit_the_wall_and_are_round(system, size, course):
    with units.using(system):
        bond = usual_bond(Model(parts=[wall(rectangle(0, 0, size, size))]), [0])
    assert (bond.course, bond.length) == pytest.approx((course, 2 * course))
