import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from statics import Model, ModelError, Pier, PointLoad, Support
from statics.parts.roles import stones_of, stonework
from statics.results.assessing import assess
from tests import oracle
from tests.models import arch, between, block, on_piers, pier

FLOOR = [Support(line=[(-10, 0), (20, 0)])]


def test_weak_piers_bring_down_a_sound_arch():
    assert assess(on_piers(2.5)).stands
    assert not assess(on_piers(0.9)).stands


def test_a_pier_has_a_bed_at_each_course_and_each_corner():
    outline = [(0, 0), (0, 6), (1, 6), (1, 2.5), (3, 2.5), (3, 0)]
    result = assess(Model(parts=[Pier(name="p", outline=outline, courses=3, unit_weight=20)]))
    beds = [(joint.start, joint.end) for joint in result.parts["p"].joints]
    assert beds == [((0, 0), (3, 0)), ((0, 2), (3, 2)), ((0, 2.5), (1, 2.5)), ((0, 4), (1, 4))]
    assert result.weight == pytest.approx(20 * 11)


def test_a_pier_may_stand_on_two_legs():
    outline = [(0, 0), (1, 0), (1, 2), (2, 3), (3, 2), (3, 0), (4, 0), (4, 5), (0, 5)]
    part = Pier(name="gate", outline=outline, courses=5, unit_weight=20)
    result = assess(Model(parts=[part]))
    assert len(stonework(part).volume) == stones_of(part).stone_count() == 8
    assert result.weight == pytest.approx(20 * shapely.Polygon(outline).area)
    assert [each.force[1] for each in result.reactions] == pytest.approx([result.weight / 2] * 2)


@pytest.mark.parametrize(("shift", "stands"), [(0.99, True), (1.01, False)])
def test_a_block_overhangs_by_at_most_half(shift, stands):
    parts = [block("under", -3, 0, 2, 1), block("over", shift, 1, shift + 2, 2)]
    assert assess(Model(parts=parts, supports=FLOOR)).stands == stands


def test_a_part_in_the_air_is_named():
    result = assess(Model(parts=[arch(), block("lost", 3, 9, 4, 10)]))
    assert (result.stands, result.safety_factor) == (False, 0)
    assert "“lost”" in result.verdict
    assert not assess(Model(parts=[block("alone", 0, 0, 1, 1)])).stands


def test_ground_assumed_above_the_lowest_foot_is_named():
    sound = on_piers()
    assert assess(sound).warnings == ()
    missed = replace(sound, parts=sound.parts[:2])
    (warning,) = assess(missed).warnings
    assert "“arch” touches nothing at the right springing" in warning
    assert assess(replace(missed, supports=[Support(line=[(8, 5), (10, 5)])])).warnings == ()


def test_stone_that_two_piers_share_is_counted_once():
    result = assess(Model(parts=[pier("a", 0, 0, 2, 4), pier("b", 1, 0, 3, 3)]))
    assert [part.weight for part in result.parts.values()] == pytest.approx([160, 60])
    with pytest.raises(ModelError, match="wholly inside"):
        assess(Model(parts=[pier("a", 0, 0, 2, 4), pier("b", 1, 1, 1.5, 3)]))


def sunk_between_walls(part, courses=9):
    walls = [
        pier("west", -3, 0, 0, 12, courses=courses),
        pier("east", 8, 0, 11, 12, courses=courses),
    ]
    return assess(Model(parts=[part, *walls]))


@pytest.mark.parametrize("rise", [1.5, 4.0])
def test_an_arch_that_runs_into_piers_has_one_joint_at_each_face(rise):
    result = sunk_between_walls(arch(origin=(0, 5), rise=rise))
    joints, inner = result.parts["arch"].joints, (16 + rise**2) / (2 * rise)

    def under(radius):
        return 4 * math.sqrt(radius**2 - 16) + radius**2 * math.asin(4 / radius)

    assert result.parts["arch"].weight == pytest.approx(
        20 * (under(inner + 0.9) - under(inner)), rel=1e-4
    )
    assert joints[0].start == pytest.approx((0, 5))
    assert joints[0].end == pytest.approx(
        (0, 5 + rise - inner + math.sqrt((inner + 0.9) ** 2 - 16)), abs=1e-3
    )
    assert (result.limits.equilibrium.unknowns, len(result.reactions), result.warnings) == (
        3,
        2,
        (),
    )


def test_piers_hold_up_the_haunches_of_an_arch_too_thin_to_stand_free():
    assert not assess(Model(parts=[arch(thickness=0.3)])).stands
    assert sunk_between_walls(arch(origin=(0, 5), thickness=0.3)).stands
    assert not sunk_between_walls(arch(origin=(0, 5), thickness=0.05)).stands


def test_a_joint_across_several_courses_loads_each_bed_as_a_linear_stress_would():
    result = sunk_between_walls(arch(origin=(0, 5)), courses=48)
    face, wall = result.parts["arch"].joints[0], result.parts["west"].joints
    size = face.end[1] - face.start[1]
    for bed in wall[:48]:
        y = np.linspace(max(bed.start[1], 5), max(bed.start[1], face.end[1]), 2001)
        off = y - 5 - size / 2
        stress = face.normal / size * (1 + 12 * face.eccentricity * off / size**2)
        assert -bed.shear == pytest.approx(np.trapezoid(stress, y), abs=1e-4)
        assert bed.normal * bed.eccentricity == pytest.approx(
            1.5 * face.shear * (y[-1] - y[0]) / size - np.trapezoid(stress * (y - bed.start[1]), y),
            abs=1e-3,
        )


@pytest.mark.parametrize("rise", [3.8, 3.0, 1.5])
def test_a_segment_on_level_piers_gets_a_springer_at_each_end(rise):
    whole = on_piers(3)
    result = assess(replace(whole, parts=[replace(whole.parts[0], rise=rise), *whole.parts[1:]]))
    joints, work = result.parts["arch"].joints, result.assembly.members[0].work
    assert (len(joints), len(result.reactions), result.quick_doubts) == (23, 2, ())
    assert joints[0].normal == pytest.approx(joints[-1].normal)
    assert work.volume.sum() == pytest.approx(work.shape.area, rel=3e-4)
    assert oracle.fits(result, result.safety_factor * 0.999)
    assert not oracle.fits(result, result.safety_factor * 1.001)


def test_two_arches_on_one_pier_weigh_what_they_share_once():
    first, second = arch(), arch(name="b", origin=(9, 0))
    result = assess(Model(parts=[first, second]))
    both = shapely.union(stonework(first).shape, stonework(second).shape)
    assert result.weight == pytest.approx(20 * both.area, rel=3e-4)


def test_a_wall_let_into_the_back_of_an_arch_stands_on_it():
    result = assess(Model(parts=[arch(rise=2), pier("wall", 3.5, 2.7, 4.5, 4)]))
    assert result.stands
    assert (len(result.reactions), result.warnings) == (2, ())


def test_endless_thrust_in_one_part_does_not_hide_the_fall_of_another():
    parts = [arch(shape="flat", rise=0), pier("post", 20, 0, 21, 6)]
    assert not assess(Model(parts=parts, loads=[PointLoad(at=(20, 6), force=(11, 0))])).stands


@pytest.mark.parametrize("friction", [None, 0.0, 0.5])
def test_joints_that_carry_nothing_do_not_stall_the_search(friction):
    parts = [
        block(f"{x} {y}", x + y / 4, y, x + y / 4 + 1, y + 1) for x in range(3) for y in range(3)
    ]
    parts.append(block("corbel", 2.75, 3, 3.75, 4))
    result = assess(Model(parts=parts, supports=FLOOR, friction=friction))
    assert oracle.fits(result, result.safety_factor * 0.9999)
    assert not oracle.fits(result, result.safety_factor * 1.0001)


@given(between(0.5, 2.5), between(0.5, 1.2), st.none() | between(0.3, 0.8))
def test_an_arcade_agrees_with_the_textbook_matrix(width, thickness, friction):
    arches = [
        arch(name=f"a{i}", origin=(i * 10.5, 5), thickness=thickness, voussoirs=8) for i in range(3)
    ]
    piers = [
        pier(f"p{i}", x - (2.5 if i else width), 0, x, 5, courses=2)
        for i, x in enumerate((0, 10.5, 21, 31.5))
    ]
    result = assess(Model(parts=[*arches, *piers], friction=friction))
    assert not result.safety_factor or oracle.fits(result, result.safety_factor * 0.999)
    assert not oracle.fits(result, max(result.safety_factor * 1.001, 1e-3))
