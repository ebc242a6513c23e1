"""How joints and ground are found, and how the user corrects them."""

import json
from dataclasses import replace

import numpy as np
import pytest
import shapely

from statics import (
    Block,
    DistributedLoad,
    Model,
    ModelError,
    NoJoint,
    Pier,
    PointLoad,
    SolverError,
    Support,
)
from statics.base.drawing import Polyline
from statics.changes.records import Address, with_record, with_view
from statics.changes.values import with_value
from statics.editing import jointing, seating
from statics.editing.adding import without
from statics.formats.reader import from_text
from statics.formats.summary import as_json, as_text
from statics.formats.writer import to_text
from statics.masonry.limits import Limits
from statics.parts.roles import editing_of, stonework
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from tests import rough
from tests.models import arch, block, model, on_piers, pier, rectangle

FLOOR = [Support(line=[(-10, 0), (20, 0)])]


def stone(name, outline):
    return Block(name=name, outline=outline, unit_weight=20)


def shaped(name, outline, **more):
    return Pier(name=name, outline=outline, **{"courses": 6, "unit_weight": 20, **more})


def factor(*parts, **more):
    return assess(Model(parts=parts, **more)).safety_factor


def lifted(by, **more):
    ring, *piers = on_piers().parts
    return Model(parts=[editing_of(ring).moved((0, by)), *piers], **more)


def test_a_joint_lies_in_the_middle_of_its_mortar_and_the_mortar_is_weighed():
    parts = [block("a", 0, 0, 2, 1), block("b", 0.5, 1.02, 3, 2)]
    result = assess(Model(parts=parts, supports=FLOOR))
    (joint,) = result.parts["b"].joints
    assert sorted([joint.start, joint.end]) == [
        pytest.approx((0.5, 1.01)),
        pytest.approx((2, 1.01)),
    ]
    assert result.weight == pytest.approx(20 * (2 + 2.5 * 0.98 + 1.5 * 0.02))


def test_the_gap_can_be_set_and_is_saved():
    assert not assess(lifted(0.05)).stands
    assert assess(lifted(0.05, gap=0.06)).stands
    assert not assess(lifted(0.01, gap=0.005)).stands
    assert assess(lifted(0, gap=0)).stands
    assert from_text(to_text(lifted(0, gap=0.06))).gap == 0.06


@pytest.mark.parametrize("depth", [0.005, 0.03, 0.1, 0.3])
@pytest.mark.parametrize("make", [stone, shaped])
@pytest.mark.parametrize("order", [1, -1])
def test_a_slab_sunk_into_a_corner_is_weighed_once_and_still_tips(depth, make, order):
    """Its weight acts at 1.8, which is 1 m from the middle of a seat 0.4 m long."""
    outlines = rectangle(-4, 0, 1, 1), rectangle(0.6, 1 - depth, 3, 1.4)
    parts = [make(str(i), outline) for i, outline in enumerate(outlines)]
    result = assess(Model(parts=parts[::order], supports=[Support(line=[(-5, 0), (2, 0)])]))
    assert result.safety_factor == pytest.approx(0.2, rel=0.01)
    assert result.weight == pytest.approx(20 * shapely.union_all(shapely.polygons(outlines)).area)


def test_a_step_that_is_drawn_does_not_lock_a_stone():
    notched = [(0.6, 1), (1, 1), (1, 0.94), (3, 0.94), (3, 1.4), (0.6, 1.4)]
    assert factor(block("a", -4, 0, 1, 1), stone("b", notched), supports=FLOOR) < 0.21


def test_a_rebate_is_two_joints():
    notched = [(0.5, 1), (1, 1), (1, 0.5), (3, 0.5), (3, 1.4), (0.5, 1.4)]
    result = assess(Model(parts=[block("a", -4, 0, 1, 1), stone("b", notched)], supports=FLOOR))
    assert len(result.parts["b"].joints) == 2


def test_a_sliver_is_no_seat_and_is_pointed_out():
    result = assess(
        Model(parts=[block("a", 0, 0, 1, 1), block("b", 0.99, 1, 2, 2)], supports=FLOOR)
    )
    assert "Nothing holds up “b”" in result.verdict
    assert "share only a sliver" in result.warnings[0]
    assert result.doubts[0].at == pytest.approx((0.995, 1.0))


def test_faces_that_nearly_meet_are_a_doubt_and_are_marked():
    result = assess(Model(parts=[pier("a", 0, 0, 1, 4), pier("b", 1.05, 0, 2, 3)]))
    (doubt,) = result.doubts
    assert doubt.at == pytest.approx((1.025, 1.5))
    assert "50 mm apart" in doubt.text
    assert doubt.text in result.warnings
    assert result.verdict.startswith("Stands if")
    assert "near miss" in {layer.role for layer in Plate(result).section().layers}


def test_a_ground_line_does_not_hold_down_the_footing_under_it():
    parts = [block("footing", -1, -0.5, 1, 0), block("post", -0.5, 0, 0.5, 3)]
    result = assess(Model(parts=parts, supports=FLOOR))
    assert [reaction.part for reaction in result.reactions] == ["post"]


def test_no_ground_is_assumed_above_an_end_that_looks_up():
    assert "adrift" in assess(model(shape="flat", rise=0, step=24, joints="radial", skew=0)).verdict


@pytest.mark.parametrize("graze", [0.0, 0.003, 0.02, 0.06])
@pytest.mark.parametrize("in_lifts", [False, True])
def test_grazing_a_wall_neither_unseats_an_arch_nor_bonds_it(graze, in_lifts):
    def section(face):
        ledge = [(-3, 0), (0, 0), (0, 5), (face, 5), (face, 9), (-3, 9)]
        lifts = [pier("low", -3, 0, 0, 5), pier("high", -3, 5, face, 9)]
        west = lifts if in_lifts else [shaped("wall", ledge)]
        east = [replace(editing_of(part).mirrored(4), name=f"east {part.name}") for part in west]
        return assess(Model(parts=[arch(origin=(0, 5), thickness=0.6), *west, *east]))

    grazing = section(graze - 0.6)
    assert grazing.safety_factor == pytest.approx(section(-0.8).safety_factor, rel=1e-3)
    assert not grazing.assembly.joints.bonded.any()


@pytest.mark.parametrize("rise", [4.0, 2.0])
@pytest.mark.parametrize("depth", [0.01, 0.05])
def test_an_arch_sunk_into_its_piers_is_not_bonded(rise, depth):
    def sunk(by):
        return assess(Model(parts=[arch(origin=(0, 5 - by), rise=rise), *on_piers(3).parts[1:]]))

    # What is sunk is no longer arch, so the factor does change a little.
    assert sunk(depth).safety_factor == pytest.approx(sunk(0).safety_factor, rel=0.03)
    assert not sunk(depth).assembly.joints.bonded.any()


@pytest.mark.parametrize("rise", [1.5, 4.0])
def test_lifts_behind_the_end_of_an_arch_change_no_figure(rise):
    ring = arch(origin=(0, 5), rise=rise, thickness=0.4)
    whole = [pier("west", -2.5, 0, 0, 12, courses=24), pier("east", 8, 0, 10.5, 12, courses=24)]
    lifts = [
        pier("west top", -2.5, 5.5, 0, 12, courses=13),
        pier("west", -2.5, 0, 0, 5.5, courses=11),
        pier("east", 8, 0, 10.5, 5, courses=10),
        pier("east top", 8, 5, 10.5, 12, courses=14),
    ]
    one, cut = (assess(Model(parts=[ring, *walls], friction=0.7)) for walls in (whole, lifts))
    for figure in (
        lambda x: x.safety_factor,
        lambda x: x.weight,
        lambda x: x.friction_needed,
        lambda x: x.parts["arch"].thrust_min,
        lambda x: x.parts["arch"].thrust_max,
        lambda x: x.collapse.tilt_left,
    ):
        assert figure(cut) == pytest.approx(figure(one), rel=1e-4)


def test_a_turret_on_a_crown_weighs_on_it_as_a_spread_load_does():
    ring = arch(span=6, rise=3, thickness=0.6, voussoirs=16)
    turret = assess(Model(parts=[ring, pier("turret", 2.75, 3.6, 3.25, 5.6)]))
    load = DistributedLoad(between=(2.75, 3.25), intensity=(0, -40))
    assert len(turret.reactions) == 2
    assert turret.safety_factor == pytest.approx(factor(ring, loads=[load]), rel=0.01)


@pytest.mark.parametrize("slope", [0.005, 0.025, 0.15])
def test_a_foot_that_is_out_of_level_stands_on_the_ground(slope):
    outline = [(0, 0), (2, 2 * slope), (2, 6), (0, 6)]
    result = assess(
        Model(parts=[shaped("p", outline)], loads=[PointLoad(at=(1, 6), force=(20, 0))])
    )
    assert len(result.reactions) == 1
    assert result.safety_factor == pytest.approx(2, rel=0.01)


def test_a_buttress_may_stand_higher_than_the_wall_beside_it():
    result = assess(Model(parts=[pier("wall", 0, 0, 1, 8), pier("buttress", 1, 0.5, 3, 6)]))
    assert result.stands
    assert "0.5 m above the lowest foot" in result.doubts[0].text


ADRIFT = {
    "an arch over its piers": lifted(0.5),
    "an arch over one pier": Model(parts=[*on_piers().parts[:2], pier("east", 8, 0, 10, 4.8)]),
    "an arch beside a pier": Model(parts=[*on_piers().parts[:2], pier("east", 9, 0, 11, 5)]),
    "a segment over its piers": Model(
        parts=[arch(origin=(0, 5.2), rise=2), *on_piers(3).parts[1:]]
    ),
    "a pinnacle over its pier": Model(parts=[pier("a", 0, 0, 2, 5), pier("b", 0.5, 5.3, 1.5, 7)]),
    "a pinnacle beside its pier": Model(parts=[pier("a", 0, 0, 2, 5), pier("b", 2.1, 5, 3, 7)]),
    "a turret over a crown": Model(parts=[arch(), pier("b", 3.8, 5.2, 4.2, 5.6)]),
}


@pytest.mark.parametrize("name", ADRIFT)
def test_what_is_adrift_does_not_stand_until_it_is_seated_or_fixed(name):
    made = ADRIFT[name]
    result, named = assess(made), seating.adrift_names(made)
    assert (result.stands, result.safety_factor) == (False, 0)
    assert named[0][1:] in result.verdict
    seated = assess(seating.seated(made, 0))
    assert (seated.stands, seated.doubts, seated.model.supports) == (True, (), ())
    for _ in named:
        made = seating.fixed_to_ground(made, 0)
    assert assess(made).stands
    assert made.parts == ADRIFT[name].parts


def side_by_side():
    parts = [pier("wall", 0, 0, 1, 6, courses=6), pier("buttress", 1, 0, 3, 6, courses=4)]
    return Model(parts=parts, loads=[PointLoad(at=(0.5, 6), force=(12, 0))])


def test_a_click_removes_a_joint_and_another_puts_it_back():
    start = side_by_side()
    parted = jointing.with_click(start, (1.01, 3.3))
    assert assess(start).stands
    assert assess(parted).safety_factor == pytest.approx(0.5 * 120 / (12 * 6))
    assert from_text(to_text(parted)) == parted
    assert jointing.with_click(parted, (1.01, 5)) == start


def test_a_removed_joint_follows_its_parts():
    parted = jointing.with_click(side_by_side(), (1, 3.3))
    renamed = with_value(parted, Address("parts", 1), "name", "stay")
    moved = with_record(renamed, Address("parts", 0), editing_of(renamed.parts[0]).moved((4, 0)))
    assert not assess(moved).stands
    assert without(moved, [Address("parts", 1)]).no_joints == ()
    with pytest.raises(ModelError, match='nearest is "wall"'):
        replace(parted, no_joints=[NoJoint(between=["wal"], at=(0, 0))])


def test_a_click_grounds_a_face_and_takes_ground_away():
    loose = Model(parts=[block("a", 0, 0, 2, 1)])
    grounded = jointing.with_click(loose, (1, -0.05))
    assert assess(grounded).stands
    assert jointing.with_click(grounded, (1, -0.05)) == loose
    one_legged = jointing.with_click(model(), (8.4, 0))
    assert [round(each.force[1]) for each in assess(one_legged).reactions] == [252]


def test_with_the_mirror_on_a_click_changes_both_sides():
    parted = jointing.with_click(with_view(on_piers(), "mirror", 4.0), (-0.4, 5))
    assert [each.between for each in parted.no_joints] == [("arch", "west"), ("arch", "east")]


@pytest.mark.parametrize("make", [stone, shaped])
def test_an_opening_weighs_nothing(make):
    hole = rectangle(0.4, 2, 1.0, 4)
    part = replace(make("p", rectangle(0, 0, 2, 6)), openings=[hole])
    made = Model(parts=[part], supports=FLOOR)
    result, shape = assess(made), shapely.Polygon(part.outline, [hole])
    assert result.weight == pytest.approx(20 * shape.area)
    assert result.reactions[0].at[0] == pytest.approx(shape.centroid.x)
    assert from_text(to_text(made)) == made
    assert stonework(editing_of(part).mirrored(1)).shape.centroid.x == pytest.approx(
        2 - shape.centroid.x
    )
    with pytest.raises(ModelError, match="no masonry round it"):
        replace(part, openings=[rectangle(1, 2, 2.5, 4)])


def test_a_pier_has_a_bed_in_each_jamb_of_a_passage():
    part = shaped("p", rectangle(0, 0, 2, 6), openings=[rectangle(0.7, 2, 1.3, 4)])
    joints = assess(Model(parts=[part])).parts["p"].joints
    at_mid_height = [(x.start[0], x.end[0]) for x in joints if x.start[1] == 3]
    assert sorted(at_mid_height) == [(0, 0.7), (1.3, 2)]


def test_an_arch_of_blocks_has_one_line_and_a_polygon_with_a_pole():
    made = rough.reordered(rough.arch_of_blocks(np.random.default_rng(1)), np.random.default_rng(2))
    plate = Plate(assess(made))
    (line,) = (x for x in plate.section().layers if x.role.endswith("thrust"))
    assert isinstance(line, Polyline)
    assert len(line.points) == len(made.parts) + 1
    assert (np.diff(plate.figures.rays[:, 1, 1]) < 0).all()
    assert np.ptp(plate.figures.load_line[:, 1]) == pytest.approx(plate.in_combination.weight)
    assert "pole" in {layer.role for layer in plate.forces().layers}


def test_a_ring_as_one_block_is_a_doubt_and_a_voussoir_is_not():
    ring = stonework(arch(thickness=0.3))
    rigid = assess(Model(parts=[stone("ring", ring.outline)], supports=FLOOR))
    assert "shaped like an arch" in rigid.doubts[0].text
    stones = stonework(arch(voussoirs=4)).polygons
    parts = [stone(str(i), shapely.get_coordinates(x)) for i, x in enumerate(stones)]
    assert assess(Model(parts=parts, supports=FLOOR)).doubts == ()


@pytest.mark.parametrize("friction", [None, 0.1])
def test_a_side_figure_that_fails_leaves_the_verdict(monkeypatch, friction):
    def fail(*_):
        raise SolverError("it gave up")

    monkeypatch.setattr(Limits, "_least_friction", property(fail))
    monkeypatch.setattr(Limits, "least", fail)
    result = assess(model(friction=friction, thickness=0.913))
    printed = json.loads(as_json(result))
    assert printed["stands"] is Plate(result).words.stands is (friction is None)
    assert printed["friction_needed"] is None
    assert "least friction" in printed["failed"]
    assert "The least friction could not be worked out" in as_text(result)


def test_a_thin_impost_is_no_gap():
    ring, west, east = on_piers().parts
    low = replace(west, outline=rectangle(-2, 0, 0, 4.95))
    assert assess(Model(parts=[ring, low, pier("impost", -2, 4.95, 0, 5), east])).doubts == ()


def test_seating_an_end_whose_joint_was_removed_puts_that_back():
    parted = jointing.with_click(on_piers(), (-0.4, 5))
    assert seating.seated(parted, 0) == on_piers()
