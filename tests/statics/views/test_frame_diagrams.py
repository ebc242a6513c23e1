"""The force diagrams of frames, vaults and studies: their figures, scales and captions."""

import math
from dataclasses import replace

import numpy as np
import pytest

from statics import Frame, Model, PointLoad, Study
from statics.base.drawing import Label, Polyline, Segments
from statics.base.geometry import cross, distance_to, length, unit
from statics.changes.records import with_vault_view
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.studies.scene_sheet import Still
from tests.models import film_of, roofed
from thrustline.base.examples import example

ROOM = 392.0, 447.0
# Rafters at 3 in 4 under 12 kN: each pushes with 6 × 5/3 = 10, and the tie pulls with 6 × 4/3 = 8.
TRIANGLE = Frame(
    name="couple",
    nodes={"A": (0, 0), "B": (8, 0), "C": (4, 3)},
    bars=[("A", "B"), ("A", "C"), ("C", "B")],
    supports={"A": "pin", "B": "roller"},
)
ON_APEX = PointLoad(at=(4, 3), force=(0, -12))


def viewed(model, **changes):
    return replace(model, view=replace(model.view, **changes))


def labels(drawing, role):
    return [x for x in drawing.layers if isinstance(x, Label) and x.role == role]


def number(text):
    return float(text.replace("−", "-").replace(",", ""))


def test_each_bar_has_its_signed_force_at_its_middle_and_by_its_line():
    model = Model(parts=[TRIANGLE], loads=[ON_APEX])
    assert not labels(sheet_of(model, None).section(), "bar force")
    sheet = sheet_of(viewed(model, bar_forces=True), None)
    written = {x.at: x.text for x in labels(sheet.section(), "bar force")}
    assert [written[at] for at in ((4, 0), (2, 1.5), (6, 1.5))] == ["+8.00", "−10.0", "−10.0"]
    in_figure = {x.text for x in labels(sheet.forces(), "bar force")}
    assert in_figure == {"a–1: −10.0", "b–1: −10.0", "c–1: +8.00"}


def test_crossed_diagonals_have_their_forces_apart_and_each_on_its_own_bar():
    square = Frame(
        name="panel",
        nodes={"A": (0, 0), "B": (4, 0), "C": (4, 4), "D": (0, 4)},
        bars=[tuple(bar) for bar in ("AB", "BC", "CD", "DA", "AC", "BD")],
        supports={"A": "pin", "B": "roller"},
    )
    model = Model(parts=[square], loads=[PointLoad(at=(0, 4), force=(10, 0))])
    section = sheet_of(viewed(model, bar_forces=True), None).section()
    written = {x.at: x.text for x in labels(section, "bar force")}
    assert (written[1, 1][0], written[3, 1][0]) == ("+", "−")


def test_a_truss_that_is_not_selected_has_its_forces_too():
    sheet = sheet_of(viewed(example("16-fink-truss.toml"), bar_forces=True), "west wall").settled()
    assert sheet.framework is None
    places = np.array([x.at for x in labels(sheet.section(), "bar force")])
    middles = sheet.frameworks[0].lines.mean(axis=1)
    assert len(middles) == 11
    assert length(middles[:, None] - places).min(axis=1).max() < 1e-9


def test_a_space_frame_names_one_pull_and_one_push_of_each_kind_at_most():
    model = viewed(example("20-spire.toml"), bar_forces=True, projection="axonometric")
    sheet = sheet_of(model, "spire").settled()
    written = [x.text.split() for x in labels(sheet.section(), "bar force")]
    assert {kind for kind, *_ in written} == {"rib", "ring", "brace"}
    assert len({(kind, force[0]) for kind, force, _ in written}) == len(written)
    forces = sheet.framework.outcome.forces.bars
    figures = [number(force) for _, force, _ in written]
    assert (min(figures), max(figures)) == pytest.approx((forces.min(), forces.max()), rel=5e-3)


def test_a_tie_in_masonry_shows_the_pull_that_is_drawn():
    plate = sheet_of(viewed(example("14-tied-arch.toml"), bar_forces=True), None).settled()
    ((tie, pull),) = (
        x for x in zip(plate.assembly.links, plate.state.bars, strict=True) if x[0].bar.pulls
    )
    (label,) = (
        x
        for x in labels(plate.section(), "bar force")
        if distance_to(tie.bar.line[None], np.array(x.at))[0] < 1e-9
    )
    assert label.text.startswith("+")
    assert number(label.text.split()[0]) == pytest.approx(pull, rel=5e-3)


def test_the_trial_poles_rays_are_true_to_their_scale_bar_and_clear_of_cremonas_figure():
    sheet = sheet_of(example("16-fink-truss.toml"), "truss").settled()
    drawing = sheet.forces(room=ROOM)
    (rays,) = (x.lines for x in drawing.layers if isinstance(x, Segments) and x.role == "ray")
    (scale,) = drawing.scales
    found = sheet.framework.reciprocal
    loads = np.diff(found.points[: found.outer], axis=0)
    assert np.diff(rays[:, 1], axis=0) == pytest.approx(scale.times * loads)
    (funicular,) = (x.points for x in sheet.section().layers if x.role == "funicular")
    sides = unit(np.diff(funicular, axis=0))
    for ray in unit(rays[:, 1] - rays[:, 0])[:-1]:
        assert np.abs(cross(sides, ray)).min() < 1e-9
    clear = min(distance_to(found.lines, point).min() for point in rays.reshape(-1, 2))
    assert clear > 0.08 * np.ptp(found.points, axis=0).max()


def test_a_truss_whose_loads_all_stand_on_its_supports_can_still_be_drawn():
    loads = [PointLoad(at=(x, 0), force=(0, -5)) for x in (0, 8)]
    sheet = sheet_of(viewed(Model(parts=[TRIANGLE], loads=loads), funicular=True), None)
    assert all(map(math.isfinite, sheet.forces(room=ROOM).box))


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("16-fink-truss.toml", "truss"),
        ("18-two-ribs.toml", "tied rib"),
        ("19-schwedler-dome.toml", "dome"),
        ("20-spire.toml", "spire"),
        ("21-pyramid-roof.toml", "roof"),
    ],
)
def test_both_panes_name_the_same_combination(name, part):
    sheet = sheet_of(viewed(example(name), combination="snow"), part).settled()
    assert sheet.section().caption.endswith(": snow")
    assert sheet.forces().caption.endswith(f" {part}: snow")


def test_schwedlers_polygon_follows_even_snow_and_says_that_it_ignores_the_wind():
    def under(combination):
        model = viewed(example("19-schwedler-dome.toml"), combination=combination)
        sheet = sheet_of(model, "dome").settled()
        assert sheet.combination.name == combination
        drawing = sheet.forces()
        (line,) = (x.points for x in drawing.layers if x.role == "load line")
        return sheet.framework, drawing, np.ptp(line[:, 1])

    framework, _, in_snow = under("snow")
    # One of 32 ribs carries its share of all that does not stand on the feet.
    above = framework.skeleton.nodes[:, 2] > framework.skeleton.nodes[:, 2].min() + 1e-9
    assert in_snow == pytest.approx(-framework.outcome.loads[above, 2].sum() / 32)
    _, drawing, in_wind = under("wind from the left")
    assert drawing.caption == "One rib under dead load, not the combination shown"
    assert in_wind < in_snow / 2


def test_each_slice_has_its_name_in_both_panes_and_its_polygon_to_its_scale_bar():
    plate = sheet_of(with_vault_view(example("11-hall-church.toml"), "slices"), "nave vault")
    slices, polygons = plate.section(), plate.forces(room=ROOM)
    names = {f"{web}{number}" for web in "AB" for number in range(1, 9)}
    assert names <= {x.text for x in slices.layers if isinstance(x, Label)}
    assert names <= {x.text for x in labels(polygons, "title")}
    vault = plate.sliced
    strips, rib = polygons.scales
    pieces = [(x, strips) for web in vault.strips for x in web] + [(vault.diagonal, rib)]
    lines = [x.points for x in polygons.layers if isinstance(x, Polyline)]
    for line, (piece, scale) in zip(lines, pieces, strict=True):
        force = piece.force * plate.member.part.unit_weight
        assert line - line[0] == pytest.approx(scale.times * (force - force[0]))


def test_a_study_names_the_loads_that_it_starts_from():
    made = roofed()
    film = film_of(made, Study(of="tilt"))
    still = Still(made, film, film.home)
    assert still.section().caption == f"Tilting table, with “{still.scene.held.name}”"
    assert f"“{still.scene.held.name}”" in still.forces().caption
