"""Shaky strokes round known profiles come back as those profiles."""

import numpy as np
import pytest
import shapely

from statics import ModelError
from statics.base.handles import Grid
from statics.parts.freehand import cleaned

GROUND = Grid(0.05, magnets=np.array([[(-100.0, 0.0), (100.0, 0.0)]]), reach=0.2)
STEPPED = [(0, 0), (0, 12), (1.6, 12), (1.6, 8), (2.4, 8), (2.4, 4), (3.2, 4), (3.2, 0)]
WEATHERED = [(0, 0), (0, 12), (1.5, 12), (1.5, 7), (2.8, 5.4), (2.8, 0)]
BATTERED = [(0, 0), (0, 10), (1.5, 10), (3.2, 0)]
PLAIN = [(0, 0), (0, 8), (1.5, 8), (1.5, 0)]
GABLED = [(0, 0), (0, 6), (1, 9), (2, 6), (2, 0)]


def shaky(corners, seed):
    """The line through some corners as a hand draws it: with round corners, drift and tremor."""
    random = np.random.default_rng(seed)
    line = shapely.LineString(corners)
    along = np.linspace(0, line.length, 260)
    points = shapely.get_coordinates(shapely.line_interpolate_point(line, along))
    padded = np.pad(points, ((2, 2), (0, 0)), mode="edge")
    rounded = sum(padded[i : i + len(points)] for i in range(5)) / 5
    size = np.ptp(points[:, 1])
    drift = sum(
        np.sin(along[:, None] / size * waves + random.uniform(0, 7, 2)) / waves**0.3
        for waves in (5, 11, 23)
    )
    return rounded + size * (0.005 * drift + random.normal(0, 0.001, points.shape))


def slopes(outline):
    """The angle of each edge from the level, in degrees."""
    run = np.abs(np.diff([*outline, outline[0]], axis=0))
    return np.degrees(np.arctan2(run[:, 1], run[:, 0]))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("corners", "count"), [(STEPPED, 8), (WEATHERED, 6), (BATTERED, 4), (PLAIN, 4), (GABLED, 5)]
)
def test_it_has_the_corners_that_were_meant_and_stands_on_the_ground(corners, count, seed):
    way = 1 if seed % 2 else -1
    outline = cleaned(shaky(corners, seed)[::way] * (way, 1), GROUND)
    meant, found = shapely.Polygon(np.array(corners) * (way, 1)), shapely.Polygon(outline)
    assert len(outline) == count
    assert found.symmetric_difference(meant).area < 0.12 * meant.area
    assert sum(y == 0 for _, y in outline) == 2


@pytest.mark.parametrize("seed", range(6))
def test_faces_are_plumb_and_a_square_step_is_weathered(seed):
    found = sorted(slopes(cleaned(shaky(STEPPED, seed), GROUND)))
    assert found[:2] == [0, 0]
    assert found[4:] == [90] * 4
    assert all(44 < each < 65 for each in found[2:4])


def test_one_face_drawn_from_a_wall_gets_that_wall_as_its_back():
    wall = Grid(0.05, magnets=np.array([[(-9.0, 0.0), (9.0, 0.0)], [(0.0, 0.0), (0.0, 15.0)]]))
    outline = cleaned(shaky(STEPPED[1:], 1) + np.array([0.1, 0.0]), wall)
    assert len(outline) == 8
    assert sum(x == 0 for x, _ in outline) == 2


def test_a_scratch_is_refused():
    with pytest.raises(ModelError, match="no profile"):
        cleaned(np.column_stack([np.zeros(9), np.arange(9.0)]), GROUND)
