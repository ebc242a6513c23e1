"""Circular arches under their own weight, as quoted in the literature on limit analysis.

R is the centre-line radius, and joints are radial. The figures are credited to Milankovitch,
to Cocchetti and Rizzi, and to Block, DeJong and Ochsendorf; see docs/validation.md.
Each tolerance is half a unit of the last printed digit, unless a comment says otherwise.
"""

import math

import pytest

from statics import analyse
from tests.models import sector
from tests.validation.rows import rows_of

row = rows_of("arches")


def least_thickness(half_angle, voussoirs):
    low, high = 0.005, 0.6
    while high - low > 1e-9:
        middle = (low + high) / 2
        stands = analyse(sector(middle, half_angle, voussoirs)).stands
        low, high = (low, middle) if stands else (middle, high)
    return high


@pytest.fixture(scope="module")
def thinnest():
    """The continuous arch, stood in for by joints a twentieth of a degree apart."""
    ratio = least_thickness(90, 3600)
    return ratio, analyse(sector(ratio, voussoirs=3600))


def test_milankovitch_least_thickness(thinnest):
    assert row(
        "Semicircle, least t/R", "0.107478", thinnest[0], "Milankovitch; 3,600 voussoirs"
    ) == pytest.approx(0.107478, abs=5e-7)


def test_milankovitch_hinges(thinnest):
    joints = thinnest[1].parts["arch"].least.joints
    haunch = min(joints[:1800], key=lambda joint: joint.eccentricity)
    from_crown = math.degrees(math.atan2(1 - thinnest[0] / 2 - haunch.start[0], haunch.start[1]))
    assert haunch.hinge
    row("its haunch hinge, degrees from the crown", "54.48", from_crown, "the nearest joint")
    assert from_crown == pytest.approx(54.48, abs=0.03)  # half the spacing of the joints


def test_milankovitch_thrust(thinnest):
    ratio, result = thinnest
    assert row(
        "its thrust, H/γtR", "0.62088", result.parts["arch"].thrust_min / (20 * ratio)
    ) == pytest.approx(0.62088, abs=5e-6)


def test_least_thickness_with_60_voussoirs():
    assert row(
        "its least t/R with 60 voussoirs", "0.10746", least_thickness(90, 60), "recomputed"
    ) == pytest.approx(0.10746, abs=5e-6)


@pytest.mark.parametrize(
    ("half_angle", "ratio", "digit"), [(60, 0.02285, 5e-6), (120, 0.3276, 5e-5)]
)
def test_cocchetti_and_rizzi_least_thickness(half_angle, ratio, digit):
    found = least_thickness(half_angle, 1200)
    row(f"Half angle {half_angle}°, least t/R", str(ratio), found, "Cocchetti and Rizzi")
    assert found == pytest.approx(ratio, abs=digit)


def test_block_dejong_and_ochsendorf_range_of_thrust():
    """They print 16 % and 25 %. The test holds the figures recomputed for 60 voussoirs."""
    result = analyse(sector(0.18))
    arch = result.parts["arch"]
    credit = "Block, DeJong and Ochsendorf"
    row("Semicircle, t/R = 0.18: least H/W", "0.16", arch.thrust_min / result.weight, credit)
    row("its greatest H/W", "0.25", arch.thrust_max / result.weight, "given as a round 25 %")
    assert arch.thrust_min / result.weight == pytest.approx(0.1624, abs=5e-5)
    assert arch.thrust_max / result.weight == pytest.approx(0.2442, abs=5e-5)


def test_cocchetti_and_rizzi_friction_for_pure_hinging(thinnest):
    """Quoted as 0.396. It is H/V at the springing, so Milankovitch's H makes it 0.3953."""
    row("Friction for pure hinging", "0.396", thinnest[1].friction_needed, "see below")
    assert thinnest[1].friction_needed == pytest.approx(0.62088 / (math.pi / 2), abs=5e-6)


def test_cocchetti_and_rizzi_least_friction():
    needed = analyse(sector(0.5, voussoirs=720)).friction_needed
    row("Friction below which no semicircle stands", "0.309", needed, "Cocchetti and Rizzi")
    assert needed == pytest.approx(0.309, abs=5e-4)
    assert analyse(sector(0.5, voussoirs=720, friction=0.310)).stands
    assert not analyse(sector(0.5, voussoirs=720, friction=0.308)).stands
