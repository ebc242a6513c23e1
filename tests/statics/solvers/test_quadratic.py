"""What DAQP finds is used only once it has been checked."""

import daqp
import numpy as np
import pytest

from statics.solvers.quadratic import Workspace, minimise_linear, proof_of_no_margin
from statics.solvers.region_probe import RegionProbe

# The triangle x ≥ 0, y ≥ 0, x + 2y ≤ 4, and a point within it.
TRIANGLE = np.array([(-1.0, 0.0, 0.0), (0.0, -1.0, 0.0), (1.0, 2.0, -4.0)])
INSIDE = np.array([1.0, 1.0, 1.0])
MOST_X = np.array([-1.0, 0.0, 0.0])


def at_most_three(x):
    rows = np.array([(1.0, 0.0, -3.0)])
    return rows[rows @ x > 1e-9]


def test_a_linear_programme_ends_in_its_corner():
    found = minimise_linear(MOST_X, TRIANGLE, INSIDE, 1e-10, None)
    assert found == pytest.approx((4, 0, 1), abs=1e-9)


def test_a_lazy_limit_holds_a_linear_programme_back():
    assert minimise_linear(MOST_X, TRIANGLE, INSIDE, 1e-10, at_most_three)[0] == pytest.approx(3)


def test_a_cost_with_no_bound_gives_no_answer():
    assert minimise_linear(MOST_X, TRIANGLE[:2], INSIDE, 1e-10, None) is None


@pytest.mark.parametrize(
    ("move", "dual_values"),
    [
        ((0, 0), (0, 0, 0)),  # no proof
        ((0, 0), (0, 2, 1)),  # the proof of a corner that it has not reached
        ((9, 0), (0, 2, 1)),  # beyond a limit
    ],
)
def test_a_false_optimum_is_refused(monkeypatch, move, dual_values):
    def lie(_curvature, _slope, matrix, *_, **__):
        claimed = np.array(dual_values, dtype=float)[3 - len(matrix) :]
        return np.array(move, dtype=float), 0.0, 1, {"lam": claimed}

    monkeypatch.setattr(daqp, "solve", lie)
    assert minimise_linear(MOST_X, TRIANGLE, INSIDE, 1e-10, None) is None


def test_a_workspace_answers_one_slope_after_another():
    workspace = Workspace(np.eye(2) * 1e-3, TRIANGLE, INSIDE, 1e-9, at_most_three)
    for slope, corner in [((0, -1), (0, 2)), ((-1, -1), (3, 0.5)), ((1, 1), (0, 0))]:
        found = workspace.minimise(np.array(slope, dtype=float))
        assert found[:2] == pytest.approx(corner, abs=1e-8)


def margin_within(low, high):
    """The limits on a margin s and an x: low + s ≤ x ≤ high − s."""
    return np.array([(1.0, -1.0, low), (1.0, 1.0, -high)])


@pytest.mark.parametrize(("high", "proved"), [(1 - 1e-7, True), (1.0, False), (1 + 1e-7, False)])
def test_only_a_margin_below_nil_is_proved_so(high, proved):
    weights = proof_of_no_margin(margin_within(1.0, high), np.array([0.0, 1.0, 1.0]), 100.0)
    assert (weights is not None) == proved


@pytest.mark.parametrize("weights", [(1.0, 0.0), (0.0, 0.0), (-0.5, -0.5), (np.nan, 1.0)])
def test_wrong_dual_values_prove_nothing(monkeypatch, weights):
    monkeypatch.setattr(daqp, "solve", lambda *_, **__: (None, 0, 1, {"lam": np.array(weights)}))
    assert proof_of_no_margin(margin_within(1.0, 2.0), np.array([0.0, 1.0, 1.0]), 100.0) is None


def test_a_region_with_no_unknowns_is_its_one_point():
    probe = RegionProbe(np.array([[-1.0]]), np.ones(1), 200.0, None)
    assert probe.minimise(np.array([3.0])).tolist() == [1.0]
