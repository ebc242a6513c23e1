"""The flow of force in a wall."""

import numpy as np
import pytest

from statics.masonry.walls import least_strained
from statics.results.assessing import assess
from statics.views.diagrams.flow import flow_through, mean_stresses
from tests.walls import running_bond


def steps_of(wall, kind):
    layers = flow_through(least_strained(assess(wall).limits))
    return np.concatenate([np.empty((0, 2, 2)), *(x.lines for x in layers if kind in x.role)])


def test_a_plain_wall_has_the_stress_of_its_own_weight():
    state = least_strained(assess(running_bond(8, 10)).limits)
    assembly = state.assembly
    heights = assembly.centroid[:, 1].round(6)
    for height in np.unique(heights):
        course = heights == height
        mean = np.average(mean_stresses(state)[course, 1], weights=assembly.weight[course])
        assert mean == pytest.approx(20 * (2.0 - height), rel=1e-6)


def test_force_goes_straight_down_a_plain_wall():
    wall = running_bond(8, 10)
    assert not len(steps_of(wall, "leaning"))
    across, up = np.abs(np.diff(steps_of(wall, "plumb"), axis=1)[:, 0]).sum(axis=0)
    assert across < 0.05 * up


def test_an_arch_is_picked_out_over_a_door_and_nothing_crosses_the_doorway():
    wall = running_bond(14, 18, without=(2.2, 0, 3.4, 1.6))
    leaning = steps_of(wall, "leaning")
    over = leaning[(leaning[..., 0].min(axis=1) <= 2.8) & (leaning[..., 0].max(axis=1) >= 2.8)]
    assert len(over) >= 3
    assert over[..., 1].min() > 1.55
    x, y = steps_of(wall, "flow").reshape(-1, 2).T
    assert not ((np.abs(x - 2.8) < 0.55) & (y < 1.55)).any()
