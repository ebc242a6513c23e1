"""Words that are copied from cached pixels look as they do when they are written."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from thrustline.base.theme import LIGHT
from thrustline.painting.boxes import FEW, first_of_each_clash
from thrustline.painting.labels import style_of
from thrustline.painting.stamps import Atlas, stamp_figure, stamp_of


def painted(paint, density):
    image = QImage(round(200 * density), round(60 * density), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    image.fill(LIGHT.stone)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter)
    return np.frombuffer(image.constBits(), np.uint8).astype(int)


@pytest.mark.parametrize("density", [1.0, 2.0])
@pytest.mark.parametrize(
    ("role", "text"),
    [
        ("value", "Rise: 4.173 m"),
        ("letter", "A 1,256 kN"),
        ("sum", "69.8 and 70.3:\nresultant 128 kN"),
        ("note", "קשת 12 m"),
    ],
)
def test_a_figure_is_put_together_from_its_digits(qapp, role, text, density):
    style = style_of(role)

    def whole(text):
        return painted(lambda x: x.drawImage(9, 7, stamp_of(text, style, LIGHT, density)), density)

    pieced = painted(lambda x: stamp_figure(x, 9, 7, text, style, LIGHT, density), density)
    # A digit may lie a fraction of a pixel aside, which counts for far less than a wrong digit.
    wrong = whole(text.translate(str.maketrans("0123456789", "1234567890")))
    assert np.abs(pieced - whole(text)).sum() < 0.3 * np.abs(wrong - whole(text)).sum()


@pytest.mark.parametrize("density", [1.0, 2.0])
def test_an_atlas_paints_each_label_as_its_own_stamp_does(qapp, density):
    names = [("number", "7"), ("ray number", "7"), ("number", "120"), ("number", "7")]
    corners = np.array([(5.0, 5.0), (40.0, 9.0), (80.0, 30.0), (150.0, 2.0)])
    kept = np.array([1, 2, 3])

    def one_by_one(painter):
        for i in kept:
            role, text = names[i]
            painter.drawImage(*map(int, corners[i]), stamp_of(text, style_of(role), LIGHT, density))

    atlas = Atlas.of(names, LIGHT, density).only(kept)
    at_once = painted(lambda painter: atlas.paint(painter, corners[kept]), density)
    assert np.abs(at_once - painted(one_by_one, density)).max() <= 1


@pytest.mark.parametrize("seed", range(5))
def test_many_boxes_give_way_as_a_few_do(seed):
    corners = np.random.default_rng(seed).integers(-5, 95, (FEW + 2, 2))
    taken, boxes = np.split(np.hstack([corners, corners + 14.0]), [2])
    boxes[3] = np.nan
    room = QRectF(0, 0, 100, 100), taken.tolist()
    kept = first_of_each_clash(boxes.tolist(), *room)
    assert 0 < len(kept) < FEW
    assert first_of_each_clash(boxes, *room) == kept
