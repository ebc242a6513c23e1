"""Layers are painted where the frame puts them, and read back from the pixels."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from statics.base.drawing import Area, PiercedArea, Polyline
from tests.models import rectangle
from thrustline.base.theme import LIGHT
from thrustline.painting.frame import Frame
from thrustline.painting.painter import paint_shapes

WHITE = "#ffffff"


def ring(*sides):
    return np.array(rectangle(*sides), dtype=float)


def colours(layers, *pixels):
    """The colour of each pixel, once the square from (0, 0) to (10, 10) fills 100 × 100 of them."""
    image = QImage(100, 100, QImage.Format.Format_RGB32)
    image.fill(WHITE)
    with QPainter(image) as painter:
        paint_shapes(painter, layers, Frame(QRectF(0, 0, 100, 100), (5, 5), 10), LIGHT)
    return [image.pixelColor(*pixel).name() for pixel in pixels]


def test_a_stone_is_filled_except_for_its_hole():
    stone = PiercedArea.of("stone", ring(1, 1, 9, 6), [ring(4, 2, 6, 4)])
    assert colours([stone], (20, 70), (50, 70), (20, 20)) == [LIGHT.stone, WHITE, WHITE]


@pytest.mark.parametrize("line_first", [False, True])
def test_the_line_of_thrust_lies_over_the_stone_whichever_is_listed_first(line_first):
    stone = Area("stone", ring(1, 1, 9, 9))
    line = Polyline("thrust", np.array([(0.0, 5.0), (10.0, 5.0)]))
    layers = [line, stone] if line_first else [stone, line]
    assert colours(layers, (50, 50), (50, 60)) == [LIGHT.thrust, LIGHT.stone]


@pytest.mark.parametrize("count", [2, 200])  # A long line is painted in another way.
def test_a_point_that_is_nan_breaks_a_line(count):
    x = np.concatenate([np.linspace(0, 4, count), [np.nan], np.linspace(6, 10, count)])
    line = Polyline("thrust", np.column_stack([x, np.full_like(x, 5)]))
    assert colours([line], (20, 50), (50, 50), (80, 50)) == [LIGHT.thrust, WHITE, LIGHT.thrust]
