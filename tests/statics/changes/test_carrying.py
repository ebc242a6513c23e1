"""Notes and dimensions stay on the stone that they are about, and walls under their roofs."""

import itertools
from dataclasses import replace

import pytest
import shapely

from statics import Frame, Model, Note, Rib, View
from statics.changes.carrying import parts_under, shape_of
from statics.changes.records import Address
from statics.changes.values import with_value
from tests.models import pier, roofed
from thrustline.base.examples import example

STEPPED = example("09-stepped-buttress.toml")


def note_after(at, key, value):
    changed = with_value(
        replace(STEPPED, notes=[Note(at=at, text="x")]), Address("parts"), key, value
    )
    return changed.notes[0].at, shape_of(changed.parts[0])


@pytest.mark.parametrize("at", [(0.0, 3.26), (0.1, 3.26), (1.0, 3.26), (3.2, 1.0), (1.9, 9.0)])
def test_a_note_stays_put_when_only_the_top_moves(at):
    assert note_after(at, "height", 13.87)[0] == at


def test_a_note_on_the_top_goes_up_with_it():
    assert note_after((1.7, 12.0), "height", 13.87)[0] == (1.7, 13.87)


@pytest.mark.parametrize(("key", "value"), [("width", 1.2), ("width", 2.0), ("height", 5.0)])
def test_a_note_is_never_left_in_the_air(key, value):
    for at in ((1.2, 3.26), (2.5, 2.0), (2.8, 3.4), (1.0, 10.0), (2.0, 7.5)):
        moved, shape = note_after(at, key, value)
        assert shape.distance(shapely.Point(moved)) < 1e-5


def test_a_note_follows_a_twin_whose_outline_begins_at_another_corner():
    parts = [pier("west", -3, 0, -2, 5), pier("east", 2, 0, 3, 5)]
    model = Model(parts=parts, notes=[Note(at=(-3, 5), text="x")], view=View(mirror=0.0))
    assert with_value(model, Address("parts", 1), "height", 6.0).notes[0].at == (-3, 6)


def test_the_order_of_the_parts_does_not_decide_what_a_point_belongs_to():
    for parts in itertools.permutations(STEPPED.parts):
        for points, name in (([(0, 0), (3.2, 0)], "buttress"), ([(0, 12), (1.3, 12)], "pinnacle")):
            assert {parts[i].name for i in parts_under(parts, points)} == {name}


RIB = Rib(name="rib", origin=(-1, 6), span=12, rise=3, bay=6)


@pytest.mark.parametrize("roof", [roofed().parts[2], RIB], ids=["roof", "rib"])
@pytest.mark.parametrize(
    ("view", "lefts"),
    [(View(), [-2, 12]), (View(mirror=5.0), [-3, 11]), (View(attach=False), [-2, 10])],
)
def test_a_roof_takes_its_walls_along(roof, view, lefts):
    model = Model(parts=[*roofed().parts[:2], roof], view=view)
    changed = with_value(model, Address("parts", 2), "span", 14.0)
    assert [min(wall.outline)[0] for wall in changed.parts[:2]] == lefts


def test_a_frame_on_three_walls_takes_each_with_its_own_support():
    frame = Frame(
        name="frame",
        nodes={"A": (0, 5), "B": (6, 5), "C": (10, 5), "D": (5, 8)},
        bars=[("A", "B"), ("B", "C"), ("A", "D"), ("B", "D"), ("C", "D")],
        supports={"A": "pin", "B": "roller", "C": "roller"},
        bay=4,
    )
    walls = [pier(f"wall {x}", x - 0.5, 0, x + 0.5, 5) for x in (0, 6, 10)]
    changed = with_value(Model(parts=[frame, *walls]), Address("parts"), "span", 15.0)
    assert [min(wall.outline)[0] for wall in changed.parts[1:]] == [-0.5, 8.5, 14.5]
