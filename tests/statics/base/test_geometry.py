"""Plane geometry, against figures that can be checked by eye."""

import math

import numpy as np
import pytest

from statics.base.geometry import area_and_centroid, distance_from, distance_to

# A 4 × 1 foot with a 1 × 2 leg on its left end.
ELL = [[0.0, 0.0], [4.0, 0.0], [4.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]]


@pytest.mark.parametrize("shift", [0.0, 5e6])
def test_an_ell_has_the_centroid_of_its_two_rectangles_even_far_from_the_origin(shift):
    """An area of 4 at (2, 0.5) and one of 2 at (0.5, 2) make 6 at (1.5, 1)."""
    areas, centroids = area_and_centroid(np.array([ELL, ELL[::-1]]) + shift)
    assert areas == pytest.approx([6, -6])
    assert (centroids - shift).ravel() == pytest.approx([1.5, 1, 1.5, 1], abs=1e-8)


@pytest.mark.parametrize(
    ("point", "distance"),
    [((0.5, 2), 0), ((0.5, 1), 0), ((3, 2), 1), ((7, 5), 5), ((-2, 1), 2)],
)
def test_the_distance_from_a_polygon_is_to_its_nearest_side_or_corner(point, distance):
    assert distance_from(ELL, point) == pytest.approx(distance)


def test_the_distance_to_a_segment_is_to_its_foot_or_its_end():
    lines = np.array([[(0, 0), (8, 0)], [(-2, 0), (0, 0)], [(0, 0), (math.nan, 0)]])
    assert distance_to(lines, np.array([3.0, 4.0])) == pytest.approx([4, 5, math.inf])
