"""How masonry is cut into parts changes neither its wind nor what it takes to overturn it."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely

from statics import Block, Model, Pier, PointLoad, Roof, Support, Weather, analyse
from statics.base.outlines import ring_of
from statics.base.units import KG
from statics.changes.records import address_of
from statics.changes.values import with_value
from statics.editing.adding import with_new_parts
from statics.parts.roles import editing_of
from tests.models import arch, pier, roofed, truss

STEPPED = [(0, 0), (3, 0), (3, 4), (2.2, 4), (2.2, 8), (1.6, 9), (1.6, 12), (0, 12)]


def in_lifts(part, levels):
    """Cut at these heights, with courses of 1 m."""
    shape = shapely.Polygon(part.outline)
    left, foot, right, top = shape.bounds
    return [
        replace(
            part,
            name=f"{part.name} {low}",
            outline=ring_of(shape.intersection(shapely.box(left, low, right, high).buffer(-1e-12))),
            courses=max(round(high - low), 1),
        )
        for low, high in itertools.pairwise([foot, *levels, top])
    ]


def overturning(parts, **more):
    thrust = PointLoad(at=(0, 10.5), force=(45, -30))
    result = analyse(Model(parts=parts, loads=[thrust], **more))
    checks = [x for part in result.parts.values() for x in part.checks if "overturning" in x.name]
    return [x.value for x in sorted(checks, key=lambda x: (x.name, x.value))]


BUTTRESS = Pier(name="buttress", outline=STEPPED, courses=12, unit_weight=20)


@pytest.mark.parametrize("levels", [[1], [4], [11], [2, 4, 9], [3, 6, 8, 10]])
def test_lifts_change_no_figure_of_overturning(levels):
    whole = overturning([BUTTRESS])
    assert len(whole) == 6
    assert overturning(in_lifts(BUTTRESS, levels)[::-1]) == pytest.approx(whole, rel=1e-6)


def test_a_buttress_of_single_blocks_splits_as_a_pier_does():
    lifts = in_lifts(BUTTRESS, range(1, 12))
    blocks = [Block(name=x.name, outline=x.outline, unit_weight=20) for x in lifts]
    found = overturning(blocks, supports=[Support(line=[(0, 0), (3, 0)])])
    assert found == pytest.approx(overturning([BUTTRESS]), rel=1e-6)


def test_a_passage_does_not_hide_the_wedge():
    plain = pier("p", 0, 0, 2.7, 13.4, courses=10)
    pierced = replace(plain, openings=[[(1, 5), (1.6, 5), (1.6, 7), (1, 7)]])
    made = Model(parts=[pierced], loads=[PointLoad(at=(0, 12.5), force=(68, -64))])
    assert [doubt.kind for doubt in analyse(made).doubts] == ["wedge"]


def test_uplift_gives_no_negative_thrust():
    made = Model(parts=[pier("p", 0, 0, 3, 4, courses=8)])
    result = analyse(replace(made, loads=[PointLoad(at=(1.5, 4), force=(1, 10))]))
    solid = next(check for check in result.checks if check.name == "overturning, solid")
    # The top course weighs 30 kN, of which 10 are lifted, and the push is 0.5 m above its bed.
    assert solid.value == pytest.approx((30 - 10) * 1.5 / 0.5)


def wind_on(made):
    """Its whole force and its moment about the origin, with the roof off where there is one."""
    found = []
    for name, each in analyse(made).combinations.items():
        if "wind" in name and "snow" not in name:
            at, force = (np.array([getattr(x, k) for x in each.reactions]) for k in ("at", "force"))
            found += [*force.sum(axis=0), at[:, 0] @ force[:, 1] - at[:, 1] @ force[:, 0]]
    return found


def nave(random):
    """Walls with cornices under a roof, or with pinnacles beside an arch that may overhang."""
    height, lip = float(random.integers(5, 9)), random.uniform(0, 0.3)
    top = [(-2, height - 1), (-2 - lip, height - 1), (-2 - lip, height)]
    if random.random() < 0.5:
        cover = Roof(name="roof", origin=(-2, height), span=12, pitch=40, bay=5)
    else:
        cover = arch(origin=(random.choice([0, 0.01, -0.01]), height))
        top = [(-2, height + 1), (-1.55, height + 3), (-1.1, height + 1), (-1.1, height)]
    outline = [(0, 0), (-2, 0), *top, (0, height)]
    west = Pier(name="west", outline=outline, courses=8, unit_weight=20)
    return Model(
        parts=[west, replace(editing_of(west).mirrored(4), name="east"), cover],
        weather=Weather(bay=5),
    )


@pytest.mark.parametrize("seed", range(12))
def test_splitting_a_part_never_changes_the_wind(seed):
    random = np.random.default_rng(seed)
    whole = nave(random)
    *walls, cover = whole.parts
    height = cover.origin[1]
    levels = sorted(
        {random.uniform(1, height - 2), height - 1, height} - {max(y for _, y in walls[0].outline)}
    )
    cut = replace(whole, parts=[*(x for wall in walls for x in in_lifts(wall, levels)), cover])
    assert wind_on(cut) == pytest.approx(wind_on(whole), rel=1e-6, abs=1e-6)


def test_a_wall_beside_its_buttress_is_one_mass():
    whole = roofed()
    halves = [replace(pier(name, x, 0, x + 1, 6), depth=2.0) for name, x in (("a", -2), ("b", -1))]
    roof = replace(whole.parts[2], origin=(-0.5, 6), span=11.5)
    cut, whole = (
        replace(whole, parts=[*x, whole.parts[1], roof]) for x in (halves, whole.parts[:1])
    )
    assert wind_on(cut) == pytest.approx(wind_on(whole), rel=1e-6)


def test_a_pinnacle_is_as_broad_as_itself_and_a_wall_as_the_bay():
    spire = Pier(name="spire", outline=[(-2, 6), (-1.2, 6), (-1.6, 9)], courses=2, unit_weight=20)
    result = analyse(replace(roofed(), parts=[*roofed().parts, spire]))
    (wall,) = result.parts["west"].wind
    assert (wall.side, wall.bottom, wall.top, wall.breadth) == ("left", 0, 6, 6)
    assert {each.breadth for each in result.parts["spire"].wind if each.side == "left"} == {1.0}


def test_the_user_sets_the_breadth():
    made = with_value(roofed(), address_of(roofed(), "west"), "wind_breadth", 2.5)
    reactions = analyse(made).combinations["no roof, wind from the left"].reactions
    # The east wall takes the wind that passes the narrower one.
    assert [x.force[0] for x in reactions] == pytest.approx(-125 * KG * 6 * np.array([2.5, 3.5]))


def test_a_new_truss_takes_the_bay_and_one_change_changes_all():
    made = with_new_parts(roofed(bay=7.5), [truss("Fink")])
    assert made.parts[-1].bay == 7.5
    changed = with_value(made, address_of(made, "roof"), "bay", 5.0)
    assert [part.bay for part in changed.parts[2:]] == [5.0, 5.0]
    apart = replace(made, view=replace(made.view, attach=False))
    assert with_value(apart, address_of(made, "roof"), "bay", 5.0).parts[-1].bay == 7.5
