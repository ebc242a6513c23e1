"""Walls that are laid in stones keep their shape and weight, and are bonded as a mason would."""

import itertools
import math

import numpy as np
import pytest
import shapely

from statics import Model, Pier, analyse
from statics.changes.records import assembly_of
from statics.changes.symmetry import twins
from statics.editing.bond.in_stones import laid_in_stones
from statics.editing.bond.stones import Bond
from statics.model.model import View
from statics.results.doubts.drawing import drawing_suspicions
from tests.models import rectangle

UNIT_WEIGHT = 20.0
ASHLAR = Bond(0.5, 1.0)


def arc(x, y, radius, start, end, steps=16):
    angles = np.radians(np.linspace(start, end, steps + 1))
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def wall(outline, *openings, **values):
    given = {"name": "wall", "courses": 4, "unit_weight": UNIT_WEIGHT, **values}
    return Pier(outline=outline, openings=openings, **given)


def with_door(head, width=6.0, height=4.5):
    (left, _), (right, _) = head[0], head[-1]
    return wall([(0, 0), (left, 0), *head, (right, 0), (width, 0), (width, height), (0, height)])


def laid(part, bond=ASHLAR, **tables):
    return laid_in_stones(Model(parts=[part], **tables), [0], bond).model


def shapes(model, word=""):
    return {x.name: shapely.Polygon(x.outline, x.openings) for x in model.parts if word in x.name}


def random_head(rng, left, right):
    span, y = right - left, rng.uniform(1.6, 2.2)
    steps = int(rng.choice([6, 16, 40]))
    half_angle = rng.uniform(30, 60)
    radius = span / 2 / math.sin(math.radians(half_angle))
    below = radius * math.cos(math.radians(half_angle))
    heads = [
        [(left, y), (right, y)],
        arc(left + span / 2, y, span / 2, 180, 0, steps),
        arc(left + span / 2, y - below, radius, 90 + half_angle, 90 - half_angle, steps),
        arc(right, y - 0.4, span, 180, 120, steps) + arc(left, y - 0.4, span, 60, 0, steps)[1:],
    ]
    return heads[rng.choice([0, 0, 1, 2, 3])]


def surveyed(rng, ring):
    """The ring with a point every 25 cm, each up to 5 mm out."""
    dense = shapely.Polygon(ring).simplify(0.004).segmentize(0.25)
    points = shapely.get_coordinates(dense)[:-1]
    return (points + rng.uniform(-0.005, 0.005, points.shape)).tolist()


def random_wall(seed):
    """A wall with doors and windows under a level, gabled, sloping or stepped top."""
    rng = np.random.default_rng(seed)
    width, height = rng.uniform(4, 7), rng.uniform(4, 5)
    foot, windows = [(0, 0)], []
    left = rng.uniform(0.8, 1.2)
    while (right := left + rng.uniform(0.6, 1.8)) < width - 0.8:
        head = random_head(rng, left, right)
        if rng.random() < 0.5:
            foot += [(left, 0), *head, (right, 0)]
        else:
            sill = rng.uniform(0.5, 1)
            windows.append([(left, sill), *head, (right, sill)])
        left = right + rng.uniform(0.8, 1.5)
    tops = [
        [(0, height)],
        [(width / 2, height + rng.uniform(0.3, 3)), (0, height)],
        [(0, height + rng.uniform(0, 1))],
        [(width / 2, height), (width / 2, height + 0.9), (0, height + 0.9)],
    ]
    batter = rng.choice([0, 0.3])
    rings = [[*foot, (width + batter, 0), (width, height), *tops[seed % 4]], *windows]
    if seed % 3 == 0:
        rings = [surveyed(rng, ring) for ring in rings]
    course = rng.uniform(0.35, 0.6)
    return wall(*rings), Bond(course, course * rng.uniform(1.5, 2.5), bool(seed % 2))


def perpends(stones):
    """The x, bottom and top of each upright joint between two of the stones."""
    for first, second in itertools.combinations(stones, 2):
        if first.intersects(second):
            left, bottom, right, top = first.intersection(second).bounds
            if right - left < 1e-6 and top - bottom > 0.05:
                yield left, bottom, top


@pytest.mark.parametrize("seed", range(24))
def test_any_wall_keeps_its_shape_in_sound_and_staggered_stones(seed):
    part, bond = random_wall(seed)
    drawn = shapely.Polygon(part.outline, part.openings)
    model = laid(part, bond)
    stones = shapes(model)
    whole = shapely.union_all(list(stones.values()), grid_size=1e-6)
    # A rough top or foot is taken at its mean height, which moves it by up to 5 mm.
    assert whole.symmetric_difference(drawn).area < 2e-3 * drawn.area
    assert sum(stone.area for stone in stones.values()) == pytest.approx(whole.area, rel=1e-4)
    for name, stone in stones.items():
        assert stone.area > 0.1 * bond.course**2, name
        assert not stone.buffer(-0.1 * bond.course).is_empty, name

    plain = [stone for name, stone in stones.items() if name.split()[1][0].isdigit()]
    for (x, _, top), (other, bottom, _) in itertools.permutations(list(perpends(plain)), 2):
        assert abs(top - bottom) > 1e-3 or abs(x - other) > 0.15 * bond.length

    assembly = assembly_of(model)
    assert assembly.weight.sum() == pytest.approx(UNIT_WEIGHT * drawn.area, rel=1e-3)
    assert all(len(member.joints) for member in assembly.members)
    assert not drawing_suspicions(assembly, model)


@pytest.mark.parametrize("seed", range(8))
def test_an_ordinary_wall_with_doors_and_windows_stands(seed):
    part, bond = random_wall(seed)
    assert analyse(laid(part, Bond(0.6, 1.2, bond.relieving_arches))).stands


def test_a_plain_wall_is_whole_and_half_stones_in_running_bond():
    stones = shapes(laid(wall(rectangle(0, 0, 3, 1))))
    assert {name: stone.bounds for name, stone in stones.items()} == {
        "wall 1.1": (0, 0, 1, 0.5),
        "wall 1.2": (1, 0, 2, 0.5),
        "wall 1.3": (2, 0, 3, 0.5),
        "wall 2.1": (0, 0.5, 0.5, 1),
        "wall 2.2": (0.5, 0.5, 1.5, 1),
        "wall 2.3": (1.5, 0.5, 2.5, 1),
        "wall 2.4": (2.5, 0.5, 3, 1),
    }


def test_a_pier_under_a_stone_and_a_half_wide_is_only_courses():
    assert list(shapes(laid(wall(rectangle(0, 0, 1.4, 2))))) == [f"wall {n}.1" for n in range(1, 5)]


def test_beds_fall_on_the_sill_the_head_and_the_set_off():
    outline = [(0, 0), (5, 0), (5, 3.3), (4.5, 3.3), (4.5, 4.4), (0, 4.4)]
    stones = shapes(laid(wall(outline, rectangle(1.7, 0.9, 2.9, 2.3))))
    beds = [stone.bounds[1] for name, stone in stones.items() if name.endswith(".1")]
    assert {0.9, 2.3, 3.3} <= set(beds)
    assert all(0.3 < course < 0.7 for course in np.diff(beds))


def test_a_lintel_bears_on_both_jambs_and_its_relieving_arch_spans_all_of_it():
    model = laid(with_door([(2.3, 2), (3.7, 2)]), Bond(0.4, 0.8, relieving_arches=True))
    left, bottom, right, top = shapes(model)["wall lintel 1"].bounds
    assert bottom == 2
    assert 0.2 < 2.3 - left == pytest.approx(right - 3.7)
    ring = shapely.union_all(list(shapes(model, "arch").values()))
    assert ring.bounds[0] < left < right < ring.bounds[2]
    assert ring.bounds[1] == top
    assert shapes(model, "infill")


def test_a_lintel_with_no_wall_above_it_is_left_unrelieved():
    model = Model(parts=[with_door([(2, 2), (4, 2)], height=2.8)], friction=0.7)
    result = laid_in_stones(model, [0], Bond(0.4, 0.8, relieving_arches=True))
    assert not shapes(result.model, "arch")
    assert result.remarks == ("There is no room for a relieving arch over 1 lintel.",)


@pytest.mark.parametrize("steps", [6, 16, 90])
def test_a_round_head_gets_a_keystone_and_radial_joints_down_to_its_springings(steps):
    ring = list(shapes(laid(with_door(arc(3, 2, 1, 180, 0, steps))), "arch").values())
    assert len(ring) % 2 == 1
    assert ring[0].bounds[1] == ring[-1].bounds[1] == 2
    for first, second in itertools.pairwise(ring):
        joint = shapely.get_coordinates(first.buffer(2e-4) & second.boundary) - (3, 2)
        assert np.ptp(np.arctan2(joint[:, 1], joint[:, 0])) < math.radians(1)


def test_a_pointed_head_gets_a_joint_at_its_apex():
    head = arc(4, 1.5, 2, 180, 120) + arc(2, 1.5, 2, 60, 0)[1:]
    ring = list(shapes(laid(with_door(head)), "arch").values())
    middle = len(ring) // 2
    assert ring[middle - 1].bounds[2] == ring[middle].bounds[0] == 3


def test_a_corbel_gets_no_lintel():
    assert not shapes(laid(wall([(0, 0), (2, 0), (2, 2), (2.3, 2), (2.3, 3), (0, 3)])), "lintel")


@pytest.mark.parametrize("width", [6.0, 6.5])
def test_a_wall_on_the_mirror_s_axis_is_laid_symmetrically(width):
    axis = width / 2
    model = laid(with_door(arc(axis, 2, 1, 180, 0), width), view=View(mirror=axis))
    assert len(twins(model.parts, axis)) == len(model.parts)


def test_walls_that_touch_share_their_beds():
    parts = [wall(rectangle(0, 0, 2, 3.1)), wall(rectangle(2, 0, 4, 1.7), name="annex")]
    model = laid_in_stones(Model(parts=parts), [0, 1], ASHLAR).model
    low, high = ({x.bounds[3] for x in shapes(model, name).values()} for name in ("annex", "wall"))
    assert low < high
