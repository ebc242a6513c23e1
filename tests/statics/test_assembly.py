from dataclasses import replace

import pytest
import shapely

from statics import Model, ModelError, Pier, PointLoad, Support, analyse
from statics.parts.part import stonework
from tests import oracle
from tests.models import arch, block, on_piers, pier

FLOOR = [Support(line=[(-10, 0), (20, 0)])]


def test_weak_piers_bring_down_a_sound_arch():
    assert analyse(on_piers(2.5)).stands
    assert not analyse(on_piers(0.9)).stands


def test_a_pier_has_a_bed_at_each_course_and_each_corner():
    outline = [(0, 0), (0, 6), (1, 6), (1, 2.5), (3, 2.5), (3, 0)]
    result = analyse(Model(parts=[Pier(name="p", outline=outline, courses=3, unit_weight=20)]))
    beds = [(joint.start, joint.end) for joint in result.parts["p"].joints]
    assert beds == [((0, 0), (3, 0)), ((0, 2), (3, 2)), ((0, 2.5), (1, 2.5)), ((0, 4), (1, 4))]
    assert result.weight == pytest.approx(20 * 11)


def test_a_pier_may_stand_on_two_legs():
    outline = [(0, 0), (1, 0), (1, 2), (2, 3), (3, 2), (3, 0), (4, 0), (4, 5), (0, 5)]
    part = Pier(name="gate", outline=outline, courses=5, unit_weight=20)
    result = analyse(Model(parts=[part]))
    assert len(stonework(part).area) == part._stone_count() == 8
    assert result.weight == pytest.approx(20 * shapely.Polygon(outline).area)
    assert [each.force[1] for each in result.reactions] == pytest.approx([result.weight / 2] * 2)


@pytest.mark.parametrize(("shift", "stands"), [(0.99, True), (1.01, False)])
def test_a_block_overhangs_by_at_most_half(shift, stands):
    parts = [block("under", -3, 0, 2, 1), block("over", shift, 1, shift + 2, 2)]
    assert analyse(Model(parts=parts, supports=FLOOR)).stands == stands


def test_a_part_in_the_air_is_named():
    result = analyse(Model(parts=[arch(), block("lost", 3, 9, 4, 10)]))
    assert (result.stands, result.safety_factor) == (False, 0)
    assert "“lost”" in result.verdict
    assert not analyse(Model(parts=[block("alone", 0, 0, 1, 1)])).stands


def test_ground_assumed_above_the_lowest_foot_is_named():
    sound = on_piers()
    assert analyse(sound).warnings == ()
    missed = replace(sound, parts=[*sound.parts[:2], pier("east", 8, 0, 10, 4.98)])
    (warning,) = analyse(missed).warnings
    assert "“arch” touches nothing at the right springing" in warning
    assert analyse(replace(missed, supports=[Support(line=[(8, 5), (10, 5)])])).warnings == ()


def test_overlapping_parts_are_named():
    result = analyse(Model(parts=[pier("a", 0, 0, 2, 4), pier("b", 1, 0, 3, 4)]))
    assert "“a” and “b” overlap" in result.warnings[0]


def test_endless_thrust_in_one_part_does_not_hide_the_fall_of_another():
    parts = [arch(shape="flat", rise=0), pier("post", 20, 0, 21, 6)]
    assert not analyse(Model(parts=parts, loads=[PointLoad(at=(20, 6), force=(11, 0))])).stands


@pytest.mark.parametrize("friction", [None, 0.0, 0.5])
def test_joints_that_carry_nothing_do_not_stall_the_search(friction):
    parts = [
        block(f"{x} {y}", x + y / 4, y, x + y / 4 + 1, y + 1) for x in range(3) for y in range(3)
    ]
    parts.append(block("corbel", 2.75, 3, 3.75, 4))
    result = analyse(Model(parts=parts, supports=FLOOR, friction=friction))
    assert oracle.fits(result, result.safety_factor * 0.9999)
    assert not oracle.fits(result, result.safety_factor * 1.0001)


def test_too_many_loops_are_refused_before_the_matrix_is_made():
    parts = [block(f"{x} {y}", x, y, x + 1, y + 1) for x in range(30) for y in range(30)]
    with pytest.raises(ModelError, match="loops"):
        analyse(Model(parts=parts, supports=[Support(line=[(0, 0), (30, 0)])]))
