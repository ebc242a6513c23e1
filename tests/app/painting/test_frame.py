"""A frame maps a drawing, with y up, to pixels, with y down."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF

from thrustline.painting.frame import Frame


def test_a_box_is_fitted_by_its_tighter_side_and_centred_between_the_margins():
    # The room is 400 × 300 pixels, so a box of 8 × 2 gets 50 to the unit and 100 spare each way.
    frame = Frame.fitting((1, 0, 9, 2), QRectF(0, 0, 440, 400), margins=(20, 30, 20, 70))
    assert frame.scale == pytest.approx(50)
    assert frame.pixel((1, 2)).toTuple() == pytest.approx((20, 130))
    assert frame.pixel((9, 0)).toTuple() == pytest.approx((420, 230))


def test_points_and_pixels_convert_both_ways_in_a_rectangle_away_from_the_origin():
    frame = Frame(QRectF(100, 50, 200, 100), centre=(3, 4), scale=10)
    pixels = frame.pixels(np.array([(3, 4), (5, 7)]))
    assert pixels == pytest.approx(np.array([(200, 100), (220, 70)]))
    assert frame.point(QPointF(220, 70)) == pytest.approx((5, 7))
