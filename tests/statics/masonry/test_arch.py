import math

import numpy as np
import pytest
import shapely
from hypothesis import assume, given

from statics import ModelError
from statics.base.geometry import length
from statics.parts import arched, intrados
from statics.parts.roles import stones_of, stonework
from tests.models import arch, arches


@pytest.mark.parametrize("voussoirs", [1, 2, 3, 7, 500])
@pytest.mark.parametrize("rise", [0.3, 4.0, 7.0])
def test_circular_voussoirs_are_true_sectors(voussoirs, rise):
    work = stonework(arch(rise=rise, voussoirs=voussoirs))
    inner = (16 + rise**2) / (2 * rise)
    outer, half = inner + 0.9, 2 * math.atan2(rise, 4) / voussoirs
    arm = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2) * math.sin(half) / half
    assert work.volume == pytest.approx(half * (outer**2 - inner**2), rel=1e-6)
    assert length(work.centroid - (4, rise - inner)) == pytest.approx(arm, rel=1e-6)


@pytest.mark.parametrize("shape", intrados.CURVES)
@pytest.mark.parametrize("step", [0.0, 1.5, -2.0])
@pytest.mark.parametrize("rise", [1.5, 6.0])
def test_the_intrados_passes_through_springings_and_crown(shape, step, rise):
    points, normals = intrados.CURVES[shape](8.0, rise, step).trace(np.linspace(0, 1, 4001))
    assert points[[0, -1]] == pytest.approx(np.array([[0, 0], [8, step]]), abs=1e-9)
    assert shapely.LineString(points).distance(shapely.Point(4, rise + step / 2)) < 1e-5
    # But for the one step across a pointed crown, joints are square to the curve.
    slant = np.abs((np.diff(points, axis=0) * (normals[1:] + normals[:-1])).sum(axis=1))
    assert np.sort(slant)[-2] < 1e-5


@pytest.mark.parametrize("shape", ["parabolic", "catenary", "elliptical", "basket-handle"])
def test_a_ring_of_even_thickness_has_the_area_that_steiner_gives(shape):
    points, normals = intrados.CURVES[shape](8.0, 1.0, 0.0).trace(np.linspace(0, 1, 200_001))
    turn = math.pi - 2 * math.atan2(normals[-1, 1], normals[-1, 0])
    area = length(np.diff(points, axis=0)).sum() * 0.9 + turn * 0.9**2 / 2
    work = stonework(arch(shape=shape, rise=1.0, voussoirs=3))
    assert work.volume.sum() == pytest.approx(area, rel=1e-5)


def test_the_catenary_is_the_chain():
    span, rise = 2 * 3.0, 2.0 * (math.cosh(1.5) - 1)
    x, y = intrados.catenary(span, rise, 0.0).trace(np.linspace(0, 1, 9))[0].T
    assert y == pytest.approx(2.0 * (math.cosh(1.5) - np.cosh((x - 3) / 2)), abs=1e-9)


def test_the_crown_joint_of_a_pointed_arch_reaches_the_extrados_apex():
    crown = stonework(arch(shape="pointed", span=6, rise=5, thickness=0.6, voussoirs=16)).cuts[8]
    radius = (9 + 25) / 6
    apex = math.sqrt((radius + 0.6) ** 2 - (radius - 3) ** 2)
    assert crown == pytest.approx(np.array([[3, 5], [3, apex]]))


def test_an_odd_count_gives_a_pointed_arch_a_keystone():
    odd, even = (stonework(arch(shape="pointed", rise=6, voussoirs=n)) for n in (9, 8))
    assert odd.centroid[4, 0] == pytest.approx(4)
    assert odd.volume.sum() == pytest.approx(even.volume.sum())


def test_a_drop_arch_keeps_its_point_and_passes_smoothly_through_the_semicircle():
    left, right = intrados.pointed(8.0, 2.5, 0.0).apex
    assert left.centre[1] < 0
    assert left.end > math.pi / 2 > right.start
    round_arch = stonework(arch()).cuts
    for rise in (3.9999, 4.0, 4.0001):
        assert stonework(arch(shape="pointed", rise=rise)).cuts == pytest.approx(
            round_arch, abs=1e-3
        )


def test_thickness_runs_from_crown_to_springing():
    cuts = stonework(arch(thickness=0.4, springing_thickness=1.2)).cuts
    assert length(cuts[:, 1] - cuts[:, 0])[[0, 5, 10, 20]] == pytest.approx([1.2, 0.6, 0.4, 1.2])


@pytest.mark.parametrize("shape", intrados.CURVES)
def test_vertical_joints_cut_the_same_ring_into_equal_widths(shape):
    upright = stonework(arch(shape=shape, rise=5, joints="vertical", voussoirs=8))
    assert upright.joints.lines[..., 0] == pytest.approx(
        np.arange(1, 8).repeat(2).reshape(7, 2), abs=1e-8
    )
    assert upright.volume.sum() == pytest.approx(stonework(arch(shape=shape, rise=5)).volume.sum())


def test_a_flat_arch_is_a_trapezium_between_its_skewbacks():
    work = stonework(arch(shape="flat", rise=0, skew=45))
    assert work.volume.sum() == pytest.approx(8.9 * 0.9)
    assert work.cuts[0] == pytest.approx(np.array([[0, 0], [-0.9, 0.9]]))


@given(arches())
def test_weights_and_centroids_are_right_to_a_ten_thousandth(part):
    """Against the same ring on a grid a hundred times finer."""
    try:
        work = stonework(part)
    except ModelError:
        assume(False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(intrados, "STEPS", 9600)
        # The cache would hand back the curve on its usual grid.
        patch.setattr(arched, "_curve", arched._curve.__wrapped__)
        fine = stones_of(part).cut_stones()
    assert part.shape == "flat" or len(fine.corners) > 10 * len(work.corners)
    assert shapely.is_valid(fine.polygons).all()
    assert work.volume / part.depth == pytest.approx(shapely.area(fine.polygons), rel=1e-4)
    centroids = shapely.get_coordinates(shapely.centroid(fine.polygons))
    assert np.all(length(work.centroid - centroids) < 1e-4 * np.sqrt(work.volume / part.depth))
