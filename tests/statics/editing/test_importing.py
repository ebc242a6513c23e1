"""How the lines of a drawing become stones, parts and ground."""

import itertools
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
import shapely

from statics import Model, ModelError
from statics.editing.surveys.importing import imported
from statics.formats.dxf_writer import as_dxf
from statics.parts.roles import stonework
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from tests.drawings import saved
from tests.models import arch, model, on_piers, rectangle


@pytest.fixture
def read(tmp_path):
    """Imports closed outlines and open lines, which are in m."""

    def run(outlines=(), lines=(), kind="block", hatches=()):
        def draw(_, space):
            for outline in outlines:
                space.add_lwpolyline(np.asarray(outline), close=True)
            for line in lines:
                space.add_lwpolyline(np.asarray(line))
            for outline in hatches:
                space.add_hatch().paths.add_polyline_path(outline)

        made, notes = imported(saved(tmp_path / "drawing.dxf", draw), kind)
        return assess(made), "\n".join(notes)

    return run


def voussoirs(part):
    return [shapely.get_coordinates(stone)[:-1] for stone in stonework(part).polygons]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"rise": 1.0},
        {"rise": 5.0, "thickness": 1.4},
        {"rise": 3.0, "step": 2.0},
        {"rise": 2.0, "step": -3.0},
        {"shape": "pointed", "rise": 7.0, "voussoirs": 9},
        {"shape": "flat", "rise": 0.0, "thickness": 0.6},
    ],
)
@pytest.mark.parametrize("kind", ["block", "arch", "auto"])
def test_a_ring_gets_ground_at_its_two_ends_and_keeps_its_joints(read, changes, kind):
    right = model(**{"voussoirs": 10, **changes})
    result, notes = read(voussoirs(right.parts[0]), kind=kind)
    assert len(result.parts) == (right.parts[0].voussoirs if kind == "block" else 1)
    assert len(result.assembly.ends) == right.parts[0].voussoirs + 1
    assert 1 / result.safety_factor == pytest.approx(1 / assess(right).safety_factor, rel=0.01)
    assert notes.count(") to (") == 2
    assert "shaped like an arch" not in notes


@pytest.mark.parametrize("kind", ["block", "auto"])
def test_a_dropped_keystone_gets_no_ground(read, kind):
    stones = voussoirs(arch(rise=1.0, voussoirs=9))
    cuts = stonework(arch(rise=1.0, voussoirs=9)).cuts[4:6]
    stones[4] = [*(cuts[:, 0] + 0.3 * (cuts[:, 0] - cuts[:, 1])), *cuts[::-1, 1]]
    result, _ = read(stones, kind=kind)
    assert len(result.reactions) == 2
    assert len(result.parts) == (9 if kind == "block" else 1)


def test_a_ring_that_lacks_a_stone_is_not_grounded_at_the_gap(read):
    stones = voussoirs(arch(voussoirs=12))
    result, _ = read(stones[:3] + stones[4:])
    assert (result.stands, len(result.reactions)) == (False, 2)


@pytest.mark.parametrize("kind", ["block", "pier", "auto"])
def test_feet_at_different_heights_and_out_of_level_each_get_ground(read, kind):
    west, east = [(0, 0), (1, 0.06), (1, 3), (0, 3)], [(3, 1), (4, 0.97), (4, 3), (3, 3)]
    result, notes = read([west, east, rectangle(0, 3, 4, 3.6)], kind=kind)
    assert (result.stands, len(result.reactions)) == (True, 2)
    assert "from (0, 0) to (1, 0.06); from (3, 1) to (4, 0.97)" in notes


def test_a_stepped_foundation_gets_ground_and_an_overhang_does_not(read):
    stepped = [rectangle(0, 0, 1, 5), rectangle(1, 0.3, 2, 5)]
    assert len(read(stepped)[0].reactions) == 2
    assert not read([rectangle(0, 0, 1, 0.3), rectangle(0.6, 0.3, 2, 5)])[0].stands


def test_a_stone_that_hovers_gets_no_ground(read):
    assert not read([rectangle(0, 0, 1, 2), rectangle(0, 2.2, 1, 3)])[0].stands


@pytest.mark.parametrize("corner", [0, 1])
def test_a_chamfer_is_not_the_springing(read, corner):
    ring = stonework(arch(voussoirs=60)).shape
    for at in stonework(arch()).cuts[[0, -1], corner]:
        ring = ring.difference(shapely.Point(at).buffer(0.06, quad_segs=1))
    result, _ = read([shapely.get_coordinates(ring)], kind="arch")
    ends = result.assembly.ends[result.assembly.grounded]
    assert np.abs(ends[..., 1]).max() < 1e-3
    assert np.abs(np.diff(ends[..., 0])).ravel() == pytest.approx([0.84, 0.84], abs=0.005)


@pytest.mark.parametrize("depth", [0.005, 0.08])
def test_overlaps_make_no_extra_stones(read, depth):
    result, _ = read([rectangle(0.02 * i, i, 1, i + 1 + depth) for i in range(3)])
    assert (len(result.parts), result.stands) == (3, True)


def test_a_wall_with_a_window_is_no_border_and_a_sheet_is(read):
    result, notes = read([rectangle(0, 0, 4, 6), rectangle(1, 2, 2, 4)], kind="pier")
    assert result.weight == pytest.approx(20 * 22)
    assert "for an opening" in notes
    result, notes = read([rectangle(-2, -1, 6.91, 5.3), rectangle(1, 0, 2, 4)])
    assert result.weight == pytest.approx(20 * 4)
    assert "frames everything" in notes


def test_a_title_block_goes_with_its_border(read):
    sheet = [rectangle(-3, -3, 14, 8), rectangle(10, -3, 14, -1.5)]
    assert len(read([*sheet, *voussoirs(arch(voussoirs=8))])[0].parts) == 8


def test_hatching_adds_no_stones_to_those_that_are_outlined(read):
    stones = [rectangle(0, i, 1, i + 1) for i in range(3)]
    result, _ = read(stones, hatches=[rectangle(0, 0, 1, 3), rectangle(3, 0, 4, 1)])
    assert (len(result.parts), result.weight) == (4, pytest.approx(80))


def test_a_doorway_that_loose_lines_close_is_no_stone(read):
    lines = [[(-1, 0), (6, 0)], [(0, 3), (5, 3)], [(0, 0), (0, 3.5), (5, 3.5), (5, 0)]]
    result, notes = read(lines=[*lines, [(1, 0), (1, 3)], [(4, 0), (4, 3)]])
    assert result.weight == pytest.approx(20 * (6 + 2.5))
    assert "a room or a doorway" in notes


def test_the_drip_of_a_cornice_does_not_bring_a_pier_down(read):
    outline = [(0, 0), (2, 0), (2, 5), (2.2, 4.95), (2.2, 6), (0, 6)]
    assert read([outline], kind="pier")[0].stands


def test_auto_makes_an_arch_on_two_piers(read):
    ring, *piers = on_piers().parts
    result, _ = read([*voussoirs(ring), *(part.outline for part in piers)], kind="auto")
    assert [part.kind for part in result.model.parts] == ["pier", "pier", "traced"]
    assert result.safety_factor == pytest.approx(assess(on_piers()).safety_factor, rel=0.005)


def test_a_ring_as_one_outline_is_an_arch_to_auto_and_a_doubt_as_a_block(read):
    outline = stonework(arch(thickness=0.3)).outline
    assert not read([outline], kind="auto")[0].stands
    result, notes = read([outline])
    assert result.verdict.startswith("Stands if")
    assert "shaped like an arch" in notes


def test_what_a_user_adds_to_an_export_is_taken_or_listed(tmp_path):
    plate = Plate(assess(Model(parts=on_piers().parts[1:2])))
    (tmp_path / "out.dxf").write_bytes(as_dxf(plate, plate.all_details()))
    document = ezdxf.readfile(tmp_path / "out.dxf")
    document.modelspace().add_lwpolyline(
        rectangle(-2, 5, 0, 6), close=True, dxfattribs={"layer": "New"}
    )
    document.modelspace().add_line((5, 5), (6, 6))
    document.saveas(tmp_path / "out.dxf")
    made, notes = imported(tmp_path / "out.dxf")
    assert (assess(made).weight, assess(made).stands) == (pytest.approx(240), True)
    assert "Left out 1 loose line" in "".join(notes)
    assert assess(replace(made, parts=made.parts[:-1])).weight == pytest.approx(200)


def test_a_tangle_of_lines_is_refused(read):
    across = [[(0, i), (400, i + 0.5)] for i in range(400)]
    up = [[(i, 0), (i + 0.5, 400)] for i in range(400)]
    with pytest.raises(ModelError, match="cross over"):
        read(lines=list(itertools.chain(across, up)))


@pytest.mark.parametrize("kind", ["block", "auto"])
def test_a_leaning_pier_gets_no_ground_along_its_overhang(read, kind):
    """Its weight acts 0.5 m from the middle of a foot that is 0.6 m long."""
    result, _ = read([[(0, 0), (0.6, 0), (1.6, 4), (1, 4)]], kind=kind)
    assert result.safety_factor == pytest.approx(0.3 / 0.5)


def test_a_foot_of_two_facets_is_grounded_on_both(read):
    result, _ = read([[(0, 0.08), (0.4, 0), (0.8, 0.1), (0.8, 3), (0, 3)]])
    ends = result.assembly.ends[result.assembly.grounded]
    assert np.ptp(ends[..., 0]) == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize("pieces", [1, 3])
@pytest.mark.parametrize("rise", [4.0, 5.0])
def test_auto_gives_a_ring_with_few_joints_or_none_joints_of_its_own(read, pieces, rise):
    thin = arch(thickness=0.3, rise=rise, voussoirs=60)
    result, _ = read(voussoirs(replace(thin, voussoirs=pieces)), kind="auto")
    assert len(result.parts) == 1
    right = assess(Model(parts=[thin])).safety_factor
    assert result.safety_factor == pytest.approx(right, rel=0.01)


@pytest.mark.parametrize(
    "aids",
    [
        [[(-4, 0), (12, 0)], [(-3, 5), (11, 5)]],
        [[(-4, 0), (12, 0)], [(4, -1), (4, 11)]],
        [[(4, 5), cut[1]] for cut in stonework(on_piers().parts[0]).cuts[::2]],
    ],
    ids=["springing line", "axis", "radii"],
)
@pytest.mark.parametrize("closed", [True, False])
def test_construction_lines_do_not_fill_an_arch(read, aids, closed):
    ring, *piers = on_piers().parts
    outlines = [*voussoirs(ring), *(np.array(part.outline) for part in piers)]
    if closed:
        result, _ = read(outlines, aids, "auto")
    else:
        halves = [half for x in outlines for half in (x[:3], [*x[2:], x[0]])]
        result, _ = read([], [*halves, *aids], "auto")
    assert result.weight == pytest.approx(assess(on_piers()).weight, rel=0.002)


@pytest.mark.parametrize("kind", ["block", "auto"])
def test_ground_high_in_the_air_is_a_doubt(read, kind):
    ring, west, _ = on_piers().parts
    result, _ = read([*voussoirs(ring), west.outline], kind=kind)
    assert "5 m above the lowest foot" in result.doubts[0].text


def test_a_pier_that_spans_like_an_arch_is_a_doubt(read):
    wall = shapely.box(-1, 0, 7, 7).difference(
        shapely.Point(3, 3).buffer(3) | shapely.box(0, -1, 6, 3)
    )
    assert "shaped like an arch" in read([shapely.get_coordinates(wall)], kind="pier")[1]


def test_rings_of_blocks_that_lock_are_a_doubt_until_a_friction_is_given(read):
    inner = arch(thickness=0.15, voussoirs=12)
    outer = arch(origin=(-0.15, 0), span=8.3, rise=4.15, thickness=0.15, voussoirs=13)
    result, _ = read([*voussoirs(inner), *voussoirs(outer)])
    assert "Give the model a friction" in result.doubts[0].text
    with_friction = assess(replace(result.model, friction=0.6))
    assert (with_friction.stands, with_friction.doubts) == (False, ())


def test_an_outline_that_others_cover_or_cross_does_not_stop_the_import(read):
    stones = [rectangle(0, 0, 1, 1), rectangle(1, 0, 2, 1), rectangle(0.5, 0.3, 1.5, 0.6)]
    result, notes = read(stones)
    assert result.weight == pytest.approx(40)
    assert "others cover" in notes


def test_a_long_dashed_line_parts_no_stone(tmp_path):
    def draw(_, space):
        space.add_lwpolyline(rectangle(0, 0, 2, 4), close=True)
        space.add_line((1, -1), (1, 5), dxfattribs={"linetype": "CENTER"})

    made, notes = imported(saved(tmp_path / "axis.dxf", draw))
    assert len(made.parts) == 1
    assert "Left out 1 dashed line." in notes


def test_chamfered_voussoirs_are_one_arch_that_stands_on_its_feet(read):
    ring = arch(span=4, rise=2, thickness=0.4, voussoirs=13)
    cores = shapely.buffer(stonework(ring).polygons, -0.02, join_style="mitre")
    stones = [shapely.get_coordinates(x) for x in shapely.buffer(cores, 0.02, join_style="bevel")]
    result, _ = read(stones, kind="arch")
    assert len(result.parts) == 1
    assert result.safety_factor == pytest.approx(read(stones)[0].safety_factor, rel=0.05)


def test_auto_keeps_a_flat_arch_apart_from_its_piers(read):
    flat = arch(shape="flat", rise=0, span=4, origin=(0, 3), thickness=0.4, joints="vertical")
    piers = [rectangle(-0.6, 0, 0, 3.4), rectangle(4, 0, 4.6, 3.4)]
    result, _ = read([stonework(flat).outline, *piers], kind="auto")
    assert [part.kind for part in result.model.parts] == ["pier", "pier", "traced"]
    assert not result.stands


def test_auto_leaves_the_passages_of_a_pier_as_openings(read):
    outlines = [rectangle(0, 0, 2, 6), rectangle(0.6, 1, 1.4, 3), rectangle(0.6, 3.4, 1.4, 5.6)]
    (part,) = read(outlines, kind="auto")[0].model.parts
    assert (part.kind, len(part.openings)) == ("pier", 2)


def test_bricks_may_have_thick_joints(read):
    work = stonework(arch(span=2, rise=1, thickness=0.215, voussoirs=41))
    mortar = shapely.MultiLineString(list(work.cuts[1:-1])).buffer(0.009)
    bricks = [shapely.get_coordinates(x) for x in shapely.get_parts(work.shape - mortar)]
    result, _ = read(bricks, kind="arch")
    assert (len(result.parts), len(result.assembly.ends), result.stands) == (1, 42, True)


def test_an_export_that_is_sorted_by_shape_keeps_its_weights(tmp_path):
    ring, *piers = on_piers().parts
    right = assess(Model(parts=[replace(ring, depth=0.5, unit_weight=24), *piers]))
    plate = Plate(right)
    (tmp_path / "out.dxf").write_bytes(as_dxf(plate, plate.all_details()))
    again = assess(imported(tmp_path / "out.dxf", "auto", voussoirs=20)[0])
    assert again.weight == pytest.approx(right.weight, rel=1e-3)
    assert again.safety_factor == pytest.approx(right.safety_factor, rel=0.01)


SLENDER = on_piers(0.9)
RING, PIERS = voussoirs(SLENDER.parts[0]), [np.array(x.outline) for x in SLENDER.parts[1:]]
GRID = [[(-3, 0), (11, 0)], [(-3, 5), (11, 5)], [(-2, -1), (-2, 11)], [(10, -1), (10, 11)]]
SCALE_BAR = [rectangle(x, -1.5, x + 1, -1.4) for x in range(4)]
FOOTED = [
    shapely.get_coordinates(shapely.union(shapely.Polygon(x), shapely.box(*slab)))[:-1]
    for x, slab in zip(PIERS, [(-0.9, -0.5, 4, 0), (4, -0.5, 8.9, 0)], strict=True)
]


@pytest.mark.parametrize(
    ("outlines", "lines"),
    [
        (RING, [x[[1, 2, 3, 0]] for x in PIERS]),
        ([*RING, *PIERS], GRID),
        ([*RING, *PIERS, *SCALE_BAR], []),
        ([*RING, *FOOTED], []),
    ],
    ids=["piers left open below", "grid lines", "a scale bar", "piers with a floor"],
)
def test_an_arch_on_slender_piers_falls_however_it_is_annotated(read, outlines, lines):
    result, _ = read(outlines, lines, "auto")
    assert result.safety_factor == pytest.approx(assess(SLENDER).safety_factor, rel=0.02)
    assert not result.stands


@pytest.mark.parametrize("kind", ["block", "auto"])
def test_piers_that_do_not_close_leave_the_ground_in_doubt(read, kind):
    result, notes = read(
        RING, [np.array(x.outline)[[3, 0, 1, 2]] for x in on_piers().parts[1:]], kind
    )
    assert "assumed ground" in [doubt.kind for doubt in result.doubts]
    assert "loose line" in notes


def test_a_corbel_gets_no_ground_at_its_tip(read):
    courses = [rectangle(0, y / 2, 1 + y, y / 2 + 0.5) for y in range(5)]
    assert not read(courses)[0].stands
