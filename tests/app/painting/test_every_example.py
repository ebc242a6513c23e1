"""Every example can be read: in a small window, and on an A3 sheet."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from statics.base.drawing import Marks, Text, points_of
from statics.changes.records import WHOLE
from statics.results.assessing import assess
from thrustline.base import examples
from thrustline.base.examples import example
from thrustline.base.theme import PRINT
from thrustline.export.files import opening_sheet
from thrustline.export.sheet import Layout, Page
from thrustline.painting.annotations import Annotations
from thrustline.painting.lettering import Lettering
from thrustline.painting.painter import paint

NAMES = examples.names()
AIDS = dict.fromkeys(["parallelograms", "numbers", "names", "bar_forces", "ribbon"], True)


def assert_readable(drawing, frame, lettering, overlay=(), whole=True):
    """No label meets another, a pole, a handle or the key, or leaves the pane; which is filled."""
    boxes = [
        (x.text, QRectF(x.box[0], x.box[1], *np.subtract(x.box[2:], x.box[:2])))
        for x in lettering.placed
    ]
    for (one, first), (other, second) in itertools.combinations(boxes, 2):
        assert not first.intersects(second), (one, other)
    image = QImage(10, 10, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        clear = Annotations.of(drawing, frame, PRINT).paint(painter, frame.rect)
    for layer in (*drawing.layers, *overlay):
        if isinstance(layer, Marks) and (layer.role == "pole" or layer.role.endswith("handle")):
            clear += [QRectF(x - 3, y - 3, 6, 6) for x, y in frame.pixels(layer.points).tolist()]
    for text, box in boxes:
        assert frame.rect.contains(box), text
        assert not any(map(box.intersects, clear)), text
    if whole:
        assert [x.text for x in lettering.left_out] == []

    shapes = (
        x for x in drawing.layers if not isinstance(x, Text) and x.role not in ("strip", "axis")
    )
    pixels = frame.pixels(np.concatenate([points_of(x).reshape(-1, 2) for x in shapes]))
    left, top, right, bottom = frame.rect.getCoords()
    pixels = pixels[((pixels >= (left, top)) & (pixels <= (right, bottom))).all(axis=1)]
    assert (np.ptp(pixels, axis=0) / (right - left, bottom - top)).max() >= 0.7, drawing.caption


def settled(qtbot, opened, model, width, height):
    hand = opened(model)
    hand.window.resize(width, height)
    document = hand.document
    qtbot.waitUntil(lambda: document.details.judgement is not None, timeout=60_000)
    if model.study is not None:
        qtbot.waitUntil(lambda: document.study_runner.film is not None, timeout=60_000)
    assert hand.window.size().toTuple() == (width, height)
    return hand


def assert_board_readable(hand, whole=True):
    for view in hand.window.board.views:
        view.viewport().repaint()
        if view.drawing.layers:
            assert_readable(view.drawing, view.frame, view.lettering, view.overlay, whole)


@pytest.mark.parametrize("name", NAMES)
def test_in_a_small_window(qtbot, opened, name):
    hand = settled(qtbot, opened, example(name), 1280, 720)
    assert_board_readable(hand)
    hand.document.select(WHOLE)
    assert_board_readable(hand)
    hand.document.apply(replace(hand.model, view=replace(hand.model.view, **AIDS)), "Aids")
    assert_board_readable(hand, whole=False)


@pytest.mark.parametrize("name", NAMES)
def test_on_an_a3_sheet(qapp, name):
    page = Page(opening_sheet(assess(example(name))), Layout("A3"))
    image = QImage(page.layout.size, QImage.Format.Format_RGB32)
    for drawing, frame in page.diagrams:
        lettering = Lettering()
        with QPainter(image) as painter:
            paint(painter, drawing, frame, PRINT, lettering=lettering)
        if drawing.layers:
            assert_readable(drawing, frame, lettering)


@pytest.mark.parametrize("name", ["10-flyer.toml", "11-hall-church.toml", "13-basilica.toml"])
def test_every_fan_is_60_pixels_across(qtbot, opened, name):
    hand = settled(qtbot, opened, example(name), 1400, 850)
    view = hand.forces
    plate = hand.document.plate
    places = plate.force_diagram(view.room).map()
    arches = [member for member in plate.assembly.members if member.part.spans]
    assert arches
    for member in arches:
        # An arch's end joints are its piers' too, so its fan is found by its inner ones.
        pole = places.rays[places.joints == member.joints[1]][0, 0]
        fan = places.rays[(places.rays[:, 0] == pole).all(axis=1)]
        assert np.ptp(view.frame.pixels(fan.reshape(-1, 2)), axis=0).max() >= 60, member.part.name
