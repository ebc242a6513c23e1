"""Joints on the back and the soffit of an arch."""

import math
from dataclasses import replace

import numpy as np
import pytest

from statics import Arch, Block, Model, Pier, Support, analyse
from statics.results.assessing import assess
from tests.models import pier

FLOOR = Support(line=[(-6, 0), (6, 0)])


def ring(name, radius, thickness=0.4, voussoirs=24):
    sizes = {"span": 2 * radius, "rise": radius, "thickness": thickness, "voussoirs": voussoirs}
    return Arch(name=name, origin=(-radius, 0), unit_weight=20, **sizes)


def arc(radius, first, last, count=9):
    angles = np.radians(np.linspace(first, last, count))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def sector(name, inner, outer, first, last):
    outline = arc(inner, first, last, 4) + arc(outer, last, first, 4)
    return Block(name=name, outline=outline, unit_weight=20)


def between(made):
    """The length of the joints between the first part and the others."""
    assembly = assess(made).assembly
    first = assembly.members[0]
    return float(2 * assembly.half_length[first.joints[first.cut < 0]].sum())


def tilt(*parts, friction=0.6):
    return analyse(Model(parts=parts, supports=[FLOOR], friction=friction)).collapse.tilt_right


@pytest.mark.parametrize(("voussoirs", "apart"), [(24, 0.0), (25, 0.0), (31, 0.015), (24, -0.01)])
def test_two_rings_meet_all_along(voussoirs, apart):
    rings = Model(parts=[ring("a", 3), ring("b", 3.4 + apart, voussoirs=voussoirs)])
    assert between(rings) == pytest.approx(math.pi * 3.4, rel=0.02)


def test_rings_that_nearly_meet_are_a_doubt():
    result = analyse(Model(parts=[ring("a", 3, 0.5), ring("b", 3.56, 0.5)]))
    assert "near miss" in [doubt.kind for doubt in result.doubts]


def test_two_rings_lie_between_one_thin_ring_and_one_thick():
    two = tilt(ring("a", 3), ring("b", 3.4))
    assert tilt(ring("a", 3)) < two < tilt(ring("a", 3, 0.8))
    assert tilt(ring("a", 3), ring("b", 3.4), friction=0.45) < two


def test_rings_count_the_same_in_any_order_and_as_single_stones():
    arches = ring("a", 3, voussoirs=12), ring("b", 3.4, voussoirs=12)
    stones = [
        sector(f"{radius} {step}", radius, radius + 0.4, 15 * step, 15 * step + 15)
        for radius in (3, 3.4)
        for step in range(12)
    ]
    assert tilt(*arches[::-1]) == pytest.approx(tilt(*arches), rel=1e-3)
    assert tilt(*stones) == pytest.approx(tilt(*arches), rel=0.03)


def test_the_outer_ring_of_a_segment_shares_the_inner_ones_ground():
    inner = Arch(
        name="a", origin=(-4, 0), span=8, rise=2, thickness=0.25, voussoirs=40, unit_weight=20
    )
    outer = replace(inner, name="b", origin=(-4.2, 0.15), span=8.4, rise=2.1)
    assert not analyse(Model(parts=[inner, outer], friction=0.6)).doubts


def test_a_wall_that_is_cut_to_the_back_stands_on_it_and_weighs_on_it():
    outline = [*arc(3.6, 150, 30, 30), (3.1177, 4.5), (-3.1177, 4.5)]
    wall = Pier(name="wall", outline=outline, courses=8, unit_weight=20)
    made = Model(parts=[ring("a", 3, 0.6), wall], friction=0.6)
    result = analyse(made)
    assert between(made) == pytest.approx(3.6 * math.radians(120), rel=0.05)
    assert sum(each.force[1] for each in result.reactions) == pytest.approx(result.weight)
    assert [doubt.kind for doubt in result.doubts] == ["rigid arch"]


def test_infill_that_is_cut_to_the_soffit_bears_the_arch():
    infill = Block(name="infill", outline=arc(3, 0, 180, 40), unit_weight=20)
    thin = ring("a", 3, 0.2)
    assert not analyse(Model(parts=[thin])).stands
    assert analyse(Model(parts=[thin, infill], supports=[FLOOR], friction=0.6)).stands


def test_a_plumb_wall_that_only_touches_the_back_makes_no_joint():
    wall = pier("wall", 3.4, 0, 4.4, 4, courses=20)
    assert between(Model(parts=[ring("a", 3), wall])) == 0
