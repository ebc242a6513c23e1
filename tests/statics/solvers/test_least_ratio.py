"""The search for the least greatest ratio."""

from dataclasses import replace

import numpy as np
import pytest

import statics
from statics.results.assessing import assess
from statics.solvers import least_ratio
from statics.solvers.least_ratio import Ratios
from statics.solvers.rows import checking_once
from tests.statics.basilica import BASILICA


def test_the_quick_search_agrees_with_the_plain_one(monkeypatch):
    quick = [assess(replace(BASILICA, friction=mu)).safety_factor for mu in (None, 0.75)]
    monkeypatch.setattr(least_ratio, "FEW_UNKNOWNS", 1000)
    statics.analysis.masonry_analysis._cached_analysis.cache_clear()
    assert [
        assess(replace(BASILICA, friction=mu)).safety_factor for mu in (None, 0.75)
    ] == pytest.approx(quick, rel=2e-5)


def deviations(lazy_limits=None):
    """The ratios |x − 1| / 1 and |x − 4| / 2."""
    numerators = np.array([(1.0, -1.0), (1.0, -4.0), (-1.0, 1.0), (-1.0, 4.0)])
    denominators = np.array([(0.0, 1.0), (0.0, 2.0)] * 2)
    return Ratios(numerators, denominators, np.empty((0, 2)), 1e-9, lazy_limits)


def at_least_three(x):
    rows = np.array([(-1.0, 3.0)])
    return rows[rows @ x > 1e-9]


def test_the_least_lies_where_two_ratios_are_equal():
    found = deviations().minimise(np.array([10.0, 1.0]))
    assert (found.ratio, found.x[0]) == pytest.approx((1, 2))


def test_a_lazy_limit_holds_the_least_back():
    found = deviations(checking_once(at_least_three)).minimise(np.array([10.0, 1.0]))
    assert (found.ratio, found.x[0]) == pytest.approx((2, 3))


def test_only_a_sound_answer_is_spared_a_second_check():
    asked = []

    def noted(x):
        asked.append(x[0])
        return at_least_three(x)

    limits = checking_once(noted)
    assert [len(limits(np.array([x, 1.0]))) for x in (5, 5, 1, 1)] == [0, 0, 1, 1]
    assert asked == [5, 1, 1]
