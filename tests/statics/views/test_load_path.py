"""The polygons of the parts, held against the joints' own forces and against sums by hand."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from statics import Block, Model, PointLoad, Support, Tie, View
from statics.base.drawing import Area, Arrows, Label, Numbers
from statics.base.geometry import cross, length, unit
from statics.formats.joint_table import joint_rows
from statics.parts.roles import stonework
from statics.results.assessing import assess
from statics.views.diagrams import pointing
from statics.views.diagrams.plate import Plate
from tests.models import between, block, model, on_piers, pier, roofed
from thrustline.base.examples import example

BASILICA = example("13-basilica.toml")
FLYER = example("10-flyer.toml")
SECTIONS = [
    *map(example, ["09-stepped-buttress.toml", "11-hall-church.toml", "12-dome.toml"]),
    *map(example, ["14-tied-arch.toml", "15-wind.toml", "16-fink-truss.toml"]),
    *(BASILICA, FLYER, on_piers(), on_piers(0.4), roofed()),
]


def plate_of(made, focus=None, **switches):
    return Plate(assess(replace(made, view=replace(made.view, **switches))), focus).settled()


def layers_of(drawing, role):
    return [layer for layer in drawing.layers if layer.role == role]


def in_blocks(made):
    """The same masonry, with every stone a block."""
    rings = [ring for part in made.parts for ring in stonework(part).polygons]
    blocks = [
        Block(name=f"b{i}", outline=ring.exterior.coords[:-1], unit_weight=20)
        for i, ring in enumerate(rings)
    ]
    return Model(parts=blocks, supports=[Support(line=((-9, 0), (19, 0)))])


@st.composite
def loaded_sections(draw):
    """A section with up to three loads, each at a corner or the centroid of one of its stones."""
    made = draw(st.sampled_from([*SECTIONS, in_blocks(on_piers())]))
    assembly = assess(made).assembly
    places = np.vstack([assembly.centroid, assembly.ends[:, 0]]).tolist()
    loads = [
        PointLoad(
            at=draw(st.sampled_from(places)), force=(draw(between(-30, 30)), draw(between(-90, -1)))
        )
        for _ in range(draw(st.integers(0, 3)))
    ]
    return replace(made, loads=[*made.loads, *loads])


@settings(max_examples=40)
@given(loaded_sections())
def test_every_polygon_closes_and_what_one_part_hands_on_the_next_receives(made):
    plate = Plate(assess(made))
    path, state = plate.path, plate.state
    small = 1e-7 * plate.limits.equilibrium.force_unit
    arrows = {}
    for body, polygon in path.polygons.items():
        assert np.abs(polygon.sums[-1] / (1, 1, plate.assembly.extent)).max() < small
        for side in polygon.sides:
            arrows.setdefault(side.handover, []).append(np.diff(polygon.arrow(side), axis=0)[0])
        if body.member is not None and body.cuts:
            # A ray is the force in its joint, but for a share of an arch's end in a bed below.
            has_ray = path.has_ray(body)
            across = state.across(body.member)[:, :2]
            assert polygon.corners[polygon.rays][has_ray] == pytest.approx(
                across[has_ray], abs=small
            )
    for handover, drawn in arrows.items():
        assert len(drawn) == sum(seat is not None for seat in (handover.giver, handover.receiver))
        assert drawn[0] == pytest.approx(drawn[-1], abs=small)
    to_the_ground = sum(x.force for x in path.handovers if x.receiver is None)
    assert to_the_ground == pytest.approx(state.load[:, :2].sum(axis=0), abs=small)


@pytest.mark.parametrize("made", SECTIONS, ids=lambda made: made.title or "plain")
def test_drawn_rays_are_parallel_to_the_forces_in_their_joints_and_to_scale(made):
    plate = plate_of(made)
    if not plate.whole:
        plate = plate_of(replace(made, parts=[*made.parts, pier("apart", 40, 0, 41, 2)]))
    drawing = plate.forces(room=(500.0, 600.0))
    places = plate.force_diagram((500.0, 600.0)).map()
    hidden = [body.joints for body in plate.path.twins]
    shown = ~np.isin(places.joints, np.concatenate([[-1], *hidden]))
    forces = plate.state.force[places.joints[shown]]
    rays = np.diff(places.rays[shown], axis=1)[:, 0]
    assert np.abs(cross(unit(rays), unit(forces))).max() < 1e-6
    scales = length(rays) / length(forces)
    assert all(any(x == pytest.approx(bar.times) for bar in drawing.scales) for x in scales)


def test_an_arch_on_piers_hands_each_half_its_weight():
    path = plate_of(on_piers()).path
    assert [path.title(body) for body in path.shown] == ["arch", "east, west"]
    half = 20 * np.pi / 4 * (4.9**2 - 4**2)
    handed = [each for each in path.handovers if each.receiver is not None]
    assert [each.force[1] for each in handed] == pytest.approx([-half] * 2, rel=5e-3)
    assert [path.letters[each] for each in handed] == ["A", "A"]
    feet = [each.force[1] for each in path.handovers if each.receiver is None]
    assert feet == pytest.approx([-half - 20 * 2 * 5] * 2, rel=5e-3)


def test_parts_come_in_the_order_that_the_load_travels():
    assert [x.name for x in plate_of(FLYER).path.shown] == ["wall", "flyer", "pinnacle", "buttress"]
    path = plate_of(BASILICA).path
    titles = [path.title(body) for body in path.shown]
    assert len(titles) == 13
    way = ["nave vault", "clerestory", "lower inner flyer", "aisle pier", "lower outer flyer"]
    assert [title for title in titles if title in way] == way
    assert titles[-1] == "buttress"


def test_the_order_is_the_same_however_the_file_lists_its_parts():
    turned = plate_of(replace(BASILICA, parts=BASILICA.parts[::-1])).path
    assert [x.name for x in turned.shown] == [x.name for x in plate_of(BASILICA).path.shown]


def test_twins_that_differ_in_their_forces_are_both_shown():
    pushed = replace(on_piers(), loads=[PointLoad(at=(10, 4), force=(-3, 0))])
    assert len(plate_of(pushed).path.shown) == 3


def test_single_blocks_are_gathered_into_an_arch_and_its_piers():
    path = plate_of(in_blocks(on_piers())).path
    assert [body.name for body in path.shown] == ["arch of 20 blocks", "pier of 4 blocks"]
    wall = [
        block(f"{i} {j}", i + j % 2 / 2, j, i + 1 + j % 2 / 2, j + 1)
        for i in range(3)
        for j in range(3)
    ]
    ground = [Support(line=((-1, 0), (5, 0)))]
    assert [x.name for x in plate_of(Model(parts=wall, supports=ground)).path.shown] == ["9 blocks"]


def test_a_stone_that_reaches_no_ground_leaves_one_polygon_and_no_path():
    parts = [pier("a", 0, 0, 1, 3), block("b", 5, 5, 6, 6)]
    plate = plate_of(Model(parts=parts, supports=[Support(line=((0, 0), (1, 0)))]))
    assert plate.path is None
    assert plate.forces().caption == "Forces on the whole section"


def test_a_tie_is_marked_on_both_piers():
    tied = replace(
        on_piers(0.8), parts=[*on_piers(0.8).parts, Tie(name="t", ends=((-0.4, 4.5), (8.4, 4.5)))]
    )
    path = plate_of(tied).path
    (pull,) = (each for each in path.handovers if each.in_bar)
    assert pull.size == pytest.approx(assess(tied).ties["t"].force)
    assert {pull.giver.body.name, pull.receiver.body.name} == {"east", "west"}


def way_names(plate, name):
    seat = plate.path.seats.of(plate.assembly.member(name).stones.start)
    return {body.name for body in plate.path.way_from(seat).bodies}


def test_the_nave_vault_goes_down_the_flyers_and_an_aisle_does_not():
    plate = plate_of(BASILICA)
    nave = way_names(plate, "nave vault")
    assert {"south upper outer flyer", "north buttress", "south nave pier"} <= nave
    assert not {"south inner aisle", "south pinnacle"} & nave
    assert way_names(plate, "south pinnacle") == {"south pinnacle", "south buttress"}
    aisle = way_names(plate, "south inner aisle")
    assert not {"south lower inner flyer", "nave vault", "north buttress"} & aisle


def test_pointing_at_a_load_lights_its_way_in_both_diagrams():
    plate = plate_of(FLYER)
    on_its_arrow = np.array([0.0, 15.7]) - 0.5 * unit(np.array([45.0, -120.0]))
    pointed = pointing.in_section(plate, tuple(on_its_arrow), 0.1)
    assert pointed.load == 0
    flyer = assess(FLYER).parts["flyer"].safest.joints
    ends = [f"{np.hypot(x.normal, x.shear):.1f} kN" for x in (flyer[0], flyer[-1])]
    said = sorted(x.text for x in pointed.section if isinstance(x, Label))
    assert said == ["128 kN", f"A: {ends[0]}", f"B: {ends[1]}"]
    assert sum(isinstance(layer, Area) for layer in pointed.forces) == 3


def test_a_pinnacle_lengthens_the_weight_in_the_parallelogram_and_steepens_its_diagonal():
    def sides(*more):
        parts = [pier("buttress", 0, 0, 3, 10, courses=10), *more]
        made = Model(parts=parts, loads=[PointLoad(at=(0, 8.5), force=(30, -40))])
        section = plate_of(made, parallelograms=True).section()
        ((corner, thrust, both, weight),) = (x.ring for x in layers_of(section, "parallelogram"))
        assert thrust + weight - corner == pytest.approx(both)
        # The thrust's line reaches the weight's.
        assert cross(corner - (0, 8.5), np.array([30, -40])) == pytest.approx(0, abs=1e-6)
        texts = [x.text for x in section.layers if x.role.startswith("small")]
        return (weight - corner) / length(thrust - corner) * 50, texts

    weight, texts = sides()
    assert weight == pytest.approx([0, -120])
    assert texts == ["thrust 50.0 kN", "163 kN", "weight 120 kN"]
    assert sides(pier("pinnacle", 0, 10, 1, 13))[0] == pytest.approx([0, -180])


def test_the_band_is_as_wide_as_the_force_by_its_scale_bar():
    section = plate_of(Model(parts=[pier("p", 0, 0, 2, 4)]), ribbon=True).section()
    (band,) = layers_of(section, "ribbon")
    (bar,) = section.scales
    widths = length(band.ring[:4] - band.ring[:3:-1])
    assert widths / bar.times == pytest.approx([160, 120, 80, 40])


def test_every_arch_has_its_funicular_polygon_with_nothing_selected():
    (polygon,) = layers_of(plate_of(BASILICA).section(), "funicular")
    arches = sum(part.spans for part in BASILICA.parts)
    assert np.isnan(polygon.points[:, 0]).sum() == arches - 1
    assert not layers_of(plate_of(BASILICA, funicular=False).section(), "funicular")


def test_a_number_means_the_same_on_the_section_in_the_fan_and_in_the_table():
    plate = plate_of(model(PointLoad(at=(2, 4.4), force=(5, -20))), "arch", numbers=True)
    section, forces = plate.section(), plate.forces()
    (joints,), (rays,) = (layers_of(each, "ray number") for each in (section, forces))
    (stones,), (loads,) = (layers_of(each, "number") for each in (section, forces))
    assert isinstance(rays, Numbers)
    (pole,) = layers_of(forces, "pole")
    for row in joint_rows(plate.state):
        number, start, beside = row.cells[1], row.cells[3:5], row.cells[-1]
        assert joints.points[number - 1] == pytest.approx(start)
        ray = rays.points[number - 1] - pole.points[0]
        assert cross(unit(ray), unit(plate.state.force[row.joint])) == pytest.approx(0, abs=1e-9)
        assert beside == " and ".join(str(x) for x in (number - 1, number) if 1 <= x <= 20)
    loaded = int(length(stones.points - (2, 4.4)).argmin())
    # Only the loaded stone's stretch of the load line is slanted, so its middle is half across.
    assert loads.points[loaded, 0] - loads.points[0, 0] == pytest.approx(2.5)


def test_a_detail_shows_the_thrust_at_the_power_that_it_states():
    plate = plate_of(FLYER, "buttress")
    drawing = plate.forces()
    (power,) = (int(x.text[2:]) for x in drawing.layers if x.role == "small note")
    (arrows,) = (x for x in layers_of(drawing, "handed") if isinstance(x, Arrows))
    foot = assess(FLYER).parts["flyer"].safest.joints[-1]
    expected = np.hypot(foot.normal, foot.shear) * drawing.scales[0].times * power
    assert power >= 2
    assert length(np.diff(arrows.lines[-1], axis=0)) == pytest.approx(expected)


def test_the_single_polygon_remains_a_choice():
    assert plate_of(BASILICA).forces().laid_out
    drawing = Plate(assess(replace(BASILICA, view=View(one_polygon=True)))).forces()
    assert (drawing.caption, drawing.unit) == ("Forces on the whole section", "kN")


def test_both_captions_name_the_combination():
    plate = plate_of(example("15-wind.toml"))
    name = plate.combination.name
    assert plate.section().caption.endswith(name)
    assert plate.forces().caption.endswith(name)
