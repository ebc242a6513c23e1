import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest

import statics
from statics import Crack, Model, ModelError, TracedArch
from statics.base import units
from statics.base.record import behaviour_of
from statics.editing.surveys.importing import imported
from statics.editing.surveys.reading import read_linework
from statics.editing.surveys.shapes import part_of
from statics.formats.dxf_writer import as_dxf
from statics.formats.summary import as_json
from statics.parts.roles import editing_of, stonework
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from tests import drawings
from tests.drawings import ARCH, HALF, saved
from tests.models import model, on_piers, rectangle
from thrustline.base.examples import example
from thrustline.cli import main


def same(made, right, within):
    got, wanted = assess(made), assess(right)
    assert got.weight == pytest.approx(wanted.weight, rel=within)
    assert got.safety_factor == pytest.approx(wanted.safety_factor, rel=within)


@pytest.mark.parametrize(
    ("draw", "unit", "form"),
    [
        (drawings.mirrored_block_in_mm, 4, "asc"),
        (drawings.mirrored_block_in_mm, 4, "bin"),
        (drawings.loose_arcs_in_inches, 1, "asc"),
        (drawings.ellipse_and_spline, 6, "asc"),
    ],
)
def test_an_arch_from_dxf_is_the_parametric_one(tmp_path, draw, unit, form):
    file = saved(tmp_path / "arch.dxf", draw, unit, fmt=form)
    assert main(["import", str(file), str(tmp_path / "arch.toml"), "--as", "arch"]) == 0
    made = statics.load(tmp_path / "arch.toml")
    same(made, ARCH, 0.005)
    assert np.abs(made.parts[0].intrados).max() < 20
    assert len(made.parts[0].intrados) < 15


def test_an_arch_from_svg_is_the_parametric_one(tmp_path):
    file = tmp_path / "arch.svg"
    file.write_text(drawings.svg(more="<text>1:50</text>"))
    made, notes = imported(file, "arch", scale=50)
    same(made, ARCH, 0.005)
    assert "Skipped: 1 × text." in notes
    assert read_linework(file).layers == ["ring"]
    file.write_text(drawings.svg('width="2000" height="1000" viewBox="0 0 1000 500"'))
    with pytest.raises(ModelError, match="--unit"):
        imported(file, "arch")
    same(imported(file, "arch", "cm")[0], ARCH, 0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"rise": 1.5},
        {"rise": 5.0},
        {"shape": "pointed", "rise": 7.0},
        {"shape": "elliptical", "rise": 3.0},
        {"shape": "basket-handle", "rise": 3.0},
        {"step": 1.5, "rise": 3.0},
    ],
)
def test_the_outline_of_any_arch_is_cut_as_that_arch(changes):
    right = model(voussoirs=40, **changes)
    shape = stonework(replace(right.parts[0], voussoirs=200)).shape
    same(Model(parts=[part_of(shape, "arch", 20.0, 40)]), right, 0.005)


def test_the_outline_of_a_flyer_is_that_flyer():
    right = example("10-flyer.toml")
    flyer = right.parts[0]
    traced = part_of(stonework(flyer).shape, "flyer", 1.0, flyer.voussoirs)
    traced = replace(
        traced,
        name="flyer",
        depth=flyer.depth,
        material=flyer.material,
        unit_weight=flyer.unit_weight,
    )
    same(replace(right, parts=[traced, *right.parts[1:]]), right, 0.005)


@pytest.mark.parametrize("made", [ARCH, model(depth=0.6, unit_weight=24), on_piers()])
@pytest.mark.parametrize("system", ["m", "ft"])
def test_stones_come_back_from_dxf(tmp_path, made, system):
    plate = Plate(assess(made))
    with units.using(system):
        (tmp_path / "out.dxf").write_bytes(as_dxf(plate, plate.all_details()))
    again = imported(tmp_path / "out.dxf")[0]
    assert len(again.parts) == len(plate.assembly.weight)
    same(again, made, 2e-4)


def ring_of_stones(edge):
    """Twenty voussoirs, each its own outline, with `edge` giving the points inside each joint."""

    def draw(_, space):
        angles = np.linspace(-HALF, HALF, 21)
        for first, last in itertools.pairwise(angles):
            along = np.linspace(first, last, 5)
            points = [drawings.on_ring(a, 0) for a in along] + edge(last, 1)
            points += [drawings.on_ring(a, 1) for a in along[::-1]] + edge(first, -1)[::-1]
            space.add_lwpolyline(points, close=True)

    return draw


def curved(angle, _):
    shares = np.linspace(0, 1, 12)[1:-1] if abs(angle) < HALF - 1e-9 else []
    return [drawings.on_ring(angle + 0.008 * math.sin(math.pi * s), s) for s in shares]


def uneven(angle, side):
    random = np.random.default_rng([round(1000 * (angle + 2)), side + 1])
    shares = np.linspace(0, 1, 7)[1:-1] if abs(angle) < HALF - 1e-9 else []
    return [drawings.on_ring(angle + random.uniform(-5e-4, 5e-4), s) for s in shares]


@pytest.mark.parametrize("edge", [curved, uneven])
def test_stones_with_curved_or_uneven_edges_get_one_joint_each(tmp_path, edge):
    made = imported(saved(tmp_path / "ring.dxf", ring_of_stones(edge)))[0]
    assert (len(made.parts), len(assess(made).assembly.ends)) == (20, 21)
    same(made, replace(ARCH, parts=[replace(ARCH.parts[0], voussoirs=20)]), 0.01)


def test_an_opening_is_no_stone_and_a_frame_is_listed(tmp_path):
    def draw(_, space):
        for box in ((0, 0, 1, 3), (3, 0, 4, 3), (0, 3, 4, 4), (-5, -5, 9, 9)):
            space.add_lwpolyline(rectangle(*box), close=True)
        space.add_line((-1, 0), (5, 0))

    made, notes = imported(saved(tmp_path / "gate.dxf", draw))
    assert assess(made).weight == pytest.approx(200)
    assert assess(made).stands
    assert any("frames everything" in note for note in notes)


def crossing(_, space):
    space.add_lwpolyline([(0, 0), (2, 2), (2, 0), (0, 2)], close=True)


@pytest.mark.parametrize(
    ("draw", "unit", "said"),
    [
        (crossing, 6, r"crosses itself at \(1, 1\)"),
        (drawings.ellipse_and_spline, 0, "--unit"),
    ],
)
def test_a_bad_drawing_is_refused_with_its_cause(tmp_path, draw, unit, said):
    with pytest.raises(ModelError, match=said):
        imported(saved(tmp_path / "bad.dxf", draw, unit))


def test_a_real_joint_lies_where_it_was_drawn():
    arch = part_of(stonework(ARCH.parts[0]).shape, "arch", 20.0, 12)
    assert isinstance(arch, TracedArch)
    (drawn,) = behaviour_of(arch).with_joint([(2.0, 2.0), (2.0, 3.4)])
    cuts = stonework(drawn).cuts
    assert len(cuts) == 13
    assert np.abs(cuts[..., 0] - 2).max(axis=1).min() < 1e-3
    assert stonework(editing_of(drawn).mirrored(4)).volume == pytest.approx(
        stonework(drawn).volume[::-1], rel=1e-6
    )


def cracked(*hinges):
    """Each crack is at the far end of its hinge's joint."""
    ends = assess(model()).assembly.ends
    gaps = [np.hypot(*(ends - hinge).T).T for hinge in hinges]
    places = [divmod(int(gap.argmin()), 2) for gap in gaps]
    return assess(replace(model(), cracks=[Crack(at=tuple(ends[j, 1 - end])) for j, end in places]))


def test_cracks_give_the_thrust_of_their_hinges_or_fit_nothing():
    part = assess(model()).parts["arch"]
    spread = cracked(*part.least.hinges)
    assert spread.cracks.thrust["arch"] == pytest.approx((part.thrust_min,) * 2, rel=1e-4)
    assert Plate(spread).state.hinged.sum() == 3
    assert json.loads(as_json(spread))["cracks"]["fit"]
    low, high = cracked((4, 4.9)).cracks.thrust["arch"]
    assert part.thrust_min - 1e-3 <= low < high < part.thrust_max
    impossible = cracked((4, 4.9), (0, 0), (1.17, 2.83), (8.9, 0), (5.2, 3.8))
    assert (impossible.cracks.fit, impossible.stands) == (False, True)
    assert "fit no state" in Plate(impossible).words.line
