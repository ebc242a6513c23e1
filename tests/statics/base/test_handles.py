"""What a dragged point snaps to."""

import numpy as np

from statics.base.handles import Grid


def test_a_grid_rounds_to_its_step_and_a_free_one_to_a_hundredth_of_that():
    assert Grid(0.1).snap(0.2841) == 0.3
    assert Grid(0.1, free=True).snap(0.2841) == 0.284
    assert Grid(0.1).snap_size(1349.0) == 1300


def test_a_point_goes_to_a_corner_before_an_edge_and_to_an_edge_before_the_grid():
    grid = Grid(0.5, magnets=np.array([[(1.23, 0.0), (1.23, 4.1)]]), reach=0.2)
    assert grid.attract((1.3, 4.0)) == (1.23, 4.1)
    assert grid.attract((1.3, 2.1)) == (1.23, 2.0)
    assert grid.attract((1.6, 2.1)) == (1.5, 2.0)
