"""The kern of a joint, and the stress in it when it takes no tension."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from statics.mechanics import plans
from tests.models import between

PLANS = [
    *plans.REGULAR.values(),
    plans.RECTANGLE,
    plans.of_polygon(((0, 0), (3, 1), (3, 2), (1, 2), (1, 4), (0, 4)))[0],
]


@given(st.sampled_from(PLANS), between(0.02, 0.98))
def test_the_stress_balances_the_force_and_takes_no_tension(plan, at):
    start, end, first, last = plan.pressure(at)
    u = start + (end - start) * (np.arange(100_000) + 0.5) / 100_000
    force = np.interp(u, (start, end), (first, last)) * np.interp(u, plan.along, plan.breadth)
    assert min(first, last) >= -1e-9
    assert force.mean() * (end - start) == pytest.approx(1, abs=2e-4)
    assert force @ u / force.sum() == pytest.approx(at, abs=2e-5)


@given(st.sampled_from(PLANS), between(0.02, 0.98))
def test_the_linear_limit_on_stress_errs_a_little_on_the_safe_side(plan, at):
    force = 1 / max(plan.pressure(at)[2:])

    def excess(rows, share):
        return (rows @ (share * force, share * force * (2 * at - 1), -1)).max()

    assert excess(plan.envelope, 0.99) <= 0 < excess(plan.envelope, 1.0002)
    assert excess(plan.rough_envelope, 1.0002) > 0


@pytest.mark.parametrize(
    ("plan", "area", "half_kern"),
    [
        (plans.RECTANGLE, 1, 1 / 6),
        (plans.REGULAR["circle"], math.pi / 4, 1 / 8),
        (plans.REGULAR["diagonal"], 1 / 2, 1 / 12),
    ],
)
def test_the_kern_reaches_the_section_modulus_over_the_area(plan, area, half_kern):
    assert plan.area == pytest.approx(area)
    assert plan.kern == pytest.approx((0.5 - half_kern, 0.5 + half_kern), rel=1e-5)


def test_a_triangular_plan_has_its_centroid_at_a_third():
    """With r² = 1/18, the kern runs from 1/3 − (1/18)/(2/3) to 1/3 + (1/18)/(1/3)."""
    plan, breadth = plans.of_polygon(((0, -1), (3, 0), (0, 1)))
    assert (breadth, plan.centroid) == pytest.approx((2, 1 / 3))
    assert plan.kern == pytest.approx((1 / 4, 1 / 2))


def test_an_open_rectangle_bears_on_three_times_the_distance_to_its_edge():
    """A unit force 0.1 from the edge bears on 0.3, with a peak of 2 / 0.3."""
    assert plans.RECTANGLE.pressure(0.9) == pytest.approx((0.7, 1, 0, 2 / 0.3), rel=1e-5)
