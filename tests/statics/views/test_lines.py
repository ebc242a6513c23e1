import math

import highspy
import numpy as np
import pytest
import shapely
from hypothesis import assume, given

import statics
from statics import PointLoad, SolverError
from statics.masonry import envelope, own_line
from statics.results.assessing import assess
from statics.solvers.linear import Programme
from statics.views.diagrams.plate import Plate
from tests.models import model, models, sector


def band_of(plate):
    return envelope.band(plate.limits, plate.member)


def test_least_thrust_hinges_at_crown_and_haunches():
    hinges = assess(model()).parts["arch"].least.hinges
    assert [math.dist(hinge, (4, 0)) for hinge in hinges] == pytest.approx([4, 4.9, 4])


def test_my_line_passes_through_my_points():
    line = assess(model(through=[(0, 0.8), (0.5, 0.7), (1, 0.8)])).parts["arch"].mine
    points = np.array([line.joints[index].point for index in (0, 10, 20)])
    assert points == pytest.approx(np.array([(-0.72, 0), (4, 4.63), (8.72, 0)]))
    half = math.pi / 4 * (4.9**2 - 16) * 20
    arm = 4 / 3 / math.pi * (4.9**3 - 64) / (4.9**2 - 16)
    assert line.thrust == pytest.approx(half * (4.72 - arm) / 4.63)


def test_a_line_that_does_not_fit_is_not_a_verdict():
    shown = statics.Model(
        parts=model(through=[(0, 0), (0.5, 0), (1, 0)]).parts, view=statics.View(line="mine")
    )
    words = Plate(assess(shown)).words
    assert (words.stands, words.line_holds) == (True, False)
    assert "Other lines fit" in words.line


def test_three_points_in_a_row_give_no_line():
    flat = model(shape="flat", rise=0, through=[(0, 0.5), (0.5, 0.5), (1, 0.5)])
    assert assess(flat).parts["arch"].mine is None


def test_when_no_line_fits_the_least_bad_is_given():
    assessment = assess(sector(0.08))
    arch = assessment.parts["arch"]
    assert (assessment.stands, arch.thrust_min, arch.least) == (False, None, None)
    worst = max(abs(joint.eccentricity) for joint in arch.joints)
    assert worst == pytest.approx(0.04 / assessment.safety_factor, rel=1e-5)


def test_a_flat_arch_has_no_greatest_thrust_but_a_line_to_draw():
    assessment = assess(model(shape="flat", rise=0, joints="vertical"))
    arch = assessment.parts["arch"]
    moment = 18 * 8**2 / 8
    assert (assessment.safety_factor, arch.thrust_max) == (math.inf, math.inf)
    assert arch.thrust_min == pytest.approx(moment / 0.9)
    assert moment / 0.3 <= arch.safest.thrust <= 2 * moment / 0.3
    assert max(abs(joint.eccentricity) for joint in arch.joints) == pytest.approx(0.15, rel=1e-3)


def test_sliding_is_told_from_hinging():
    assessment = assess(sector(0.3, friction=0.3))
    assert "It slides" in assessment.verdict
    assert all(abs(joint.eccentricity) <= 0.15 + 1e-9 for joint in assessment.parts["arch"].joints)


def test_an_arch_pulled_upwards_does_not_stand():
    assert not assess(model(PointLoad(at=(4, 4.9), force=(0, 1000)))).stands


def test_a_heavy_load_does_not_drown_the_fall_of_a_light_arch():
    assert not assess(model(PointLoad(at=(-0.1, 0.1), force=(0, -1e9)), thickness=0.3)).stands


def test_a_failing_factor_is_never_printed_as_one():
    assert "factor 0.999;" in assess(sector(0.10745)).verdict


@pytest.mark.parametrize(("reach", "times_mean"), [(0, 1), (1 / 3, 2), (1 / 2, 8 / 3), (2 / 3, 4)])
def test_peak_stress_with_and_without_an_open_joint(reach, times_mean):
    joint = (
        assess(model(through=[(0, 0.5 + reach / 2), (0.5, 0.7), (1, 0.8)]))
        .parts["arch"]
        .mine.joints[0]
    )
    assert joint.stress == pytest.approx(times_mean * joint.normal / 900)


@given(models())
def test_a_line_fits_where_the_pole_region_says(made):
    plate = Plate(assess(made))
    corners = plate._region
    assume(corners is not None and len(corners) > 2)
    region = shapely.Polygon(corners)
    arch = plate.in_combination.parts["arch"]
    load = plate.limits.equilibrium.force_unit
    assume(abs(arch.thrust_min) < 100 * load)
    assert -region.bounds[2] == pytest.approx(arch.thrust_min, abs=1e-3 * load)
    for corner in corners[np.abs(corners).max(axis=1) < 20 * load]:
        outwards = corner - np.array(region.centroid.coords[0])
        inside = own_line.with_first_ray(plate.limits, plate.member, 0.01 * outwards - corner)
        assert inside.holds
        beyond = corner + outwards * 0.05 + outwards / np.hypot(*outwards) * 0.01 * load
        assert not own_line.with_first_ray(plate.limits, plate.member, -beyond).holds


@given(models())
def test_the_band_holds_every_line_that_fits(made):
    plate = Plate(assess(made))
    assume(plate.in_combination.stands)
    band = band_of(plate)
    arch = plate.in_combination.parts["arch"]
    assert np.all((band > -1e-4) & (band < 1 + 1e-4))
    for line in filter(None, (arch.safest, arch.least, arch.most)):
        assume(abs(line.thrust) < 20 * plate.limits.equilibrium.force_unit)
        for joint, (low, high) in zip(line.joints, band, strict=True):
            if joint.point is not None:
                share = 0.5 + joint.eccentricity / math.dist(joint.start, joint.end)
                assert low - 5e-3 <= share <= high + 5e-3


def test_the_band_is_a_hair_at_the_least_thickness():
    assert np.ptp(band_of(Plate(assess(sector(0.10747)))), axis=1).max() < 2e-3


def test_a_result_does_not_depend_on_what_came_before():
    first = assess(model(rise=3.1)).parts["arch"].joints
    for rise in (1.0, 2.0, 5.0, 6.0):
        assert assess(model(rise=rise)).verdict
    assert assess(model(rise=3.1)).parts["arch"].joints == first


def test_a_solver_that_gives_up_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(
        highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kUnknown
    )
    assessment = assess(model(rise=3.21))
    with pytest.raises(SolverError):
        _ = assessment.stands
    assert Plate(assessment).words.stands is None


def test_a_solver_that_lies_cannot_make_an_arch_stand(monkeypatch):
    monkeypatch.setattr(Programme, "minimise", lambda *_, **__: np.array([5.0, 0.0, 0.0, 0.0, 1.0]))
    with pytest.raises(SolverError):
        _ = assess(sector(0.0812)).stands
