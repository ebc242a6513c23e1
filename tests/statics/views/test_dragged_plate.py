"""A frame of a drag takes short cuts from the last one, and draws what a fresh plate does."""

from dataclasses import replace

import numpy as np
import pytest

from statics import PointLoad
from statics.analysis.masonry_analysis import _cached_analysis
from statics.base.drawing import Label, points_of
from statics.base.handles import Grid
from statics.masonry.own_line import ENDS_AND_CROWN
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from statics.views.load_path.path import LoadPath, OwnPath
from tests.statics.basilica import BASILICA, handle, pulled

FLYER = "south upper inner flyer"


def with_line(made, line):
    parts = [replace(x, through=ENDS_AND_CROWN) if x.name == FLYER else x for x in made.parts]
    return replace(made, parts=parts, view=replace(made.view, line=line))


def dragged_plate(start, focus):
    plate = Plate(assess(start), focus)
    for inwards in (0.1, 0.2, 0.3):
        made = pulled(start, "south buttress", "corner 3", inwards, -inwards)
        plate = Plate(assess(made), focus, plate, dragged=True)
    return plate


def assert_alike(one, other):
    assert [x.role for x in one.layers] == [x.role for x in other.layers]
    for mine, theirs in zip(one.layers, other.layers, strict=True):
        if isinstance(mine, Label):
            assert mine.text == theirs.text
        else:
            np.testing.assert_allclose(points_of(mine), points_of(theirs), atol=1e-3)


@pytest.mark.parametrize(
    ("focus", "line"),
    [
        ("south clerestory", "safest"),
        ("nave vault", "least"),
        *((FLYER, line) for line in ("safest", "least", "most", "mine")),
    ],
)
def test_a_frame_is_drawn_as_a_fresh_plate_is(focus, line):
    plate = dragged_plate(with_line(BASILICA, line), focus)
    assert isinstance(plate.shown_path, OwnPath)
    _cached_analysis.cache_clear()
    fresh = Plate(assess(plate.model), focus, dragged=True)
    assert fresh.limits.start is None
    assert plate.limits.safety_factor == pytest.approx(fresh.limits.safety_factor, rel=1e-5)
    assert_alike(plate.section(), fresh.section())
    assert_alike(plate.forces(), fresh.forces())


def test_the_letters_follow_from_the_whole_path_again_at_rest():
    plate = dragged_plate(BASILICA, FLYER)
    carried = plate.own_letters()
    plate.come_to_rest()
    assert isinstance(plate.shown_path, LoadPath)
    assert len(carried) == 2
    assert plate.own_letters() == carried


def test_a_force_that_had_no_letter_brings_back_the_whole_path():
    last = Plate(assess(BASILICA), FLYER)
    assert isinstance(Plate(assess(BASILICA), "nave vault", last, True).shown_path, LoadPath)


def test_two_forces_that_grow_apart_stop_sharing_a_letter():
    last = Plate(assess(BASILICA), "nave vault")
    assert len(set(last.own_letters().values())) == 1
    pushed = replace(BASILICA, loads=[PointLoad(at=(2.0, 28.0), force=(0, -20))])
    plate = Plate(assess(pushed), "nave vault", last, dragged=True)
    assert len(set(plate.own_letters().values())) == 2


def test_a_drag_keeps_to_one_of_two_mirror_images_that_are_equally_to_blame():
    plate = Plate(assess(BASILICA), FLYER)
    blamed = set()
    for down in np.linspace(0.01, 0.06, 6).tolist():
        held = handle(BASILICA, FLYER, "head")
        made = held.move((held.at[0], held.at[1] - down), Grid(0.1, free=True))
        plate = Plate(assess(made), FLYER, plate, dragged=True)
        blamed.add(tuple(np.flatnonzero(plate.limits.blame)))
        fresh = plate.masonry_analysis.under(plate.limits.equilibrium.forces)
        assert np.sort(plate.limits.blame) == pytest.approx(np.sort(fresh.blame), abs=1e-3)
    assert len(blamed) == 1
