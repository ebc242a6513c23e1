import math

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import xclip
from ezdxf.lldxf.types import dxftag
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

from statics import ModelError
from statics.editing.surveys.reading import read_linework
from tests.drawings import saved
from tests.models import rectangle
from thrustline.cli import main

PIER = rectangle(0, 0, 1, 3)


@pytest.fixture
def read(tmp_path):
    def read_drawn(draw, **how):
        return read_linework(saved(tmp_path / "drawing.dxf", draw, **how))

    return read_drawn


def area(stroke):
    assert stroke.points[0].tolist() == stroke.points[-1].tolist()
    return shapely.Polygon(stroke.points).area


def hatched(space, *rings, **attributes):
    hatch = space.add_hatch(dxfattribs=attributes)
    for ring in rings:
        hatch.paths.add_polyline_path(ring)
    return hatch


def ring_of_bulges(paths):
    paths.add_polyline_path([(4, 0, 1), (-4, 0, 0), (-3, 0, -1), (3, 0, 0)])


def ring_of_arcs(paths):
    path = paths.add_edge_path()
    path.add_line((3, 0), (4, 0))
    path.add_arc((0, 0), 4, 0, 180)
    path.add_line((-4, 0), (-3, 0))
    path.add_arc((0, 0), 3, 0, 180, ccw=False)


def ring_out_of_order(paths):
    path = paths.add_edge_path()
    path.add_line((3, 0), (4, 0))
    path.add_arc((0, 0), 3, 0, 180)
    path.add_line((-3, 0), (-3.9999, 0))
    path.add_arc((0, 0), 4, 0, 180)


def quarter_ellipse(paths):
    path = paths.add_edge_path()
    path.add_line((0, 0), (0, 2))
    path.add_ellipse((0, 0), (4, 0), 0.5, 0, 90, ccw=False)
    path.add_line((4, 0), (0, 0))


def parabola(paths):
    path = paths.add_edge_path()
    controls = [(0, 0), (3, 4), (6, 0)]
    path.add_spline(control_points=controls, knot_values=[0, 0, 0, 1, 1, 1], degree=2)
    path.add_line((6, 0), (0, 0))


def rational_quadrant(paths):
    path = paths.add_edge_path()
    path.add_spline(
        control_points=[(2, 0), (2, 2), (0, 2)],
        knot_values=[0, 0, 0, 1, 1, 1],
        weights=[1, math.sqrt(0.5), 1],
        degree=2,
    )
    path.add_line((0, 2), (0, 0))
    path.add_line((0, 0), (2, 0))


def whole_circle(paths):
    paths.add_edge_path().add_arc((0, 0), 2, 0, 360)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize(
    ("bound", "true_area", "top"),
    [
        (ring_of_bulges, 3.5 * math.pi, 4),
        (ring_of_arcs, 3.5 * math.pi, 4),
        (ring_out_of_order, 3.5 * math.pi, 4),
        (quarter_ellipse, 2 * math.pi, 2),
        (parabola, 8, 2),
        (rational_quadrant, math.pi, 2),
        (whole_circle, 4 * math.pi, 2),
    ],
)
def test_a_hatch_gives_its_true_boundary(read, bound, true_area, top, form):
    found = read(lambda _, space: bound(space.add_hatch().paths), fmt=form)
    (stroke,) = found.strokes
    assert (stroke.hatch, stroke.hole) == (True, False)
    assert area(stroke) == pytest.approx(true_area, rel=2e-4)
    assert found.box[1, 1] == pytest.approx(top, rel=1e-4)


@pytest.mark.parametrize(
    ("style", "rings"),
    [
        (0, [(4, False), (100, False), (36, True)]),
        (1, [(100, False), (36, True)]),
        (2, [(100, False)]),
    ],
)
def test_islands_are_holes_by_the_style_of_their_hatch(read, style, rings):
    squares = rectangle(4, 4, 6, 6), rectangle(0, 0, 10, 10), rectangle(2, 2, 8, 8)
    found = read(lambda _, space: hatched(space, *squares, hatch_style=style))
    assert [(area(stroke), stroke.hole) for stroke in found.strokes] == rings
    assert found.skipped["island that its hatch ignores"] == 3 - len(rings)


def test_the_gap_that_a_hatch_leaves_for_text_is_no_hole(read):
    def draw(_, space):
        hatched(space, PIER).paths.add_polyline_path(rectangle(0.2, 1, 0.8, 1.2), flags=8)

    found = read(draw)
    assert [area(stroke) for stroke in found.strokes] == [3]
    assert found.skipped == {"gap in a hatch for text": 1}


def test_a_mirrored_hatch_in_a_block_is_set_in_its_place(read):
    def draw(document, space):
        hatched(document.blocks.new("pier"), PIER, extrusion=(0, 0, -1))
        space.add_blockref("pier", (10, 1), {"xscale": 2, "layer": "walls"})

    found = read(draw)
    assert found.box == pytest.approx(np.array([(8, 1), (10, 4)]))
    assert found.layers == ["walls"]


def test_other_fills_are_marked_as_hatches_and_outlines_are_not(read):
    def draw(_, space):
        space.add_mpolygon().paths.add_polyline_path(PIER)
        space.add_solid([(0, 0), (2, 0), (0, 2), (2, 2)])
        space.add_trace([(0, 0), (5, 0), (0, 2)])
        space.add_lwpolyline(PIER, close=True)

    rings = [(area(stroke), stroke.hatch) for stroke in read(draw).strokes]
    assert rings == [(3, True), (4, True), (5, True), (3, False)]


def test_what_is_invisible_is_listed_and_not_read(read):
    def draw(document, space):
        block = document.blocks.new("pier")
        block.add_lwpolyline(PIER, close=True)
        block.add_circle((0, 0), 9, {"invisible": 1})
        space.add_blockref("pier", (0, 0)).add_attrib("note", "old").is_invisible = True
        space.add_blockref("pier", (5, 0), {"invisible": 1})
        hatched(space, rectangle(7, 0, 8, 1), invisible=1)

    found = read(draw)
    assert found.box.tolist() == [[0, 0], [1, 3]]
    assert found.skipped == {"invisible entity": 4}


@pytest.mark.parametrize(("hide", "layers"), [("off", ["0", "walls"]), ("freeze", ["0"])])
def test_a_frozen_layer_hides_a_whole_block_and_one_that_is_off_does_not(read, hide, layers):
    def draw(document, space):
        getattr(document.layers.add("blocks"), hide)()
        block = document.blocks.new("bay")
        block.add_line((0, 0), (1, 0))
        block.add_line((0, 1), (1, 1), {"layer": "walls"})
        space.add_blockref("bay", (0, 0), {"layer": "blocks"})
        space.add_line((0, 2), (1, 2))

    assert read(draw).layers == layers


@pytest.mark.parametrize("add", ["add_polyline2d", "add_polyline3d"])
def test_the_frame_of_a_spline_fit_polyline_is_not_read(read, add):
    def draw(_, space):
        line = getattr(space, add)([], dxfattribs={"flags": 4})
        line.append_vertices([(0, 0), (2, 9), (4, 0)], {"flags": 16})
        line.append_vertices([(0, 0), (1, 3), (3, 3), (4, 0)], {"flags": 8})

    assert read(draw).strokes[0].points.tolist() == [[0, 0], [1, 3], [3, 3], [4, 0]]


@pytest.mark.parametrize(("linetype", "dashed"), [("DASHED", True), ("CONTINUOUS", False)])
def test_a_line_drawn_by_block_takes_the_linetype_of_its_reference(read, linetype, dashed):
    def draw(document, space):
        document.blocks.new("axis").add_line((0, 0), (0, 9), {"linetype": "ByBlock"})
        document.blocks.new("bay").add_blockref("axis", (0, 0), {"linetype": "ByBlock"})
        space.add_blockref("bay", (0, 0), {"linetype": linetype})

    assert [stroke.dashed for stroke in read(draw).strokes] == [dashed]


def test_a_closed_spline_through_fit_points_is_closed(read):
    def draw(_, space):
        angles = np.radians(range(0, 360, 20))
        space.add_spline(np.column_stack([np.cos(angles), np.sin(angles)])).closed = True

    (stroke,) = read(draw).strokes
    assert shapely.Polygon(stroke.points).area == pytest.approx(math.pi, rel=1e-3)
    assert stroke.is_ring


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_everything_that_is_left_out_is_listed(read, form):
    def draw(document, space):
        space.add_lwpolyline(PIER, close=True)
        document.add_xref_def("nave.dwg", "nave")
        space.add_blockref("nave", (0, 0))
        space.add_blockref("lost", (0, 0))
        space.add_open_spline([(0, 0), (1, 1), (2, 1), (3, 0)]).knots = [0, 1]
        space.add_hatch()
        space.add_line((1, 1), (1, 1))
        space.add_mtext("Section")
        space.add_polyface().append_face([(0, 0), (1, 0), (1, 1)])
        document.paperspace().add_line((0, 0), (1, 1))

    found = read(draw, fmt=form)
    assert len(found.strokes) == 1
    assert found.skipped == {
        "external reference": 1,
        "reference to a missing block": 1,
        "damaged spline": 1,
        "damaged hatch": 1,
        "line of no length": 1,
        "text": 1,
        "mesh": 1,
        "entity in paper space": 1,
    }


def test_a_clipped_block_shows_only_what_is_within_its_clip(read):
    def draw(document, space):
        block = document.blocks.new("piers")
        block.add_lwpolyline(PIER, close=True)
        block.add_lwpolyline(rectangle(5, 0, 6, 3), close=True)
        XClip(space.add_blockref("piers", (10, 0))).set_block_clipping_path([(-1, -1), (2, 2)])

    found = read(draw)
    assert found.box == pytest.approx(np.array([(10, 0), (11, 2)]))
    assert found.skipped == {"clipped part of an entity": 1, "entity hidden by a clip": 1}


def inverted(insert, corners):
    clip = XClip(insert)
    clip.set_block_clipping_path(corners)
    clip.invert_clipping_path([(-9, -9), (9, 9)], ignore_acad_compatibility=True)
    return clip


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_an_inverted_clip_hides_what_is_within_it(read, form):
    def draw(document, space):
        block = document.blocks.new("bay")
        block.add_lwpolyline(PIER, close=True)
        block.add_circle((2, 3), 0.5)
        block.add_line((-2, 3.5), (12, 3.5))
        hatched(block, rectangle(-10, -10, 10, 10))
        inverted(space.add_blockref("bay", (10, 0), {"xscale": 2}), [(-1, 2), (3, 4)])

    found = read(draw, fmt=form)
    pier, *lines, wall, hole = found.strokes
    assert shapely.Polygon(pier.points).bounds == (10, 0, 12, 2)
    assert sorted(sorted(line.points[:, 0]) for line in lines) == [[6, 8], [16, 34]]
    assert [(area(ring), ring.hole) for ring in (wall, hole)] == [(800, False), (16, True)]
    assert found.skipped == {"clipped part of an entity": 3, "entity hidden by a clip": 1}


def test_an_inverted_clip_may_be_two_corners_in_the_world_as_autocad_writes_it(read):
    def draw(document, space):
        document.blocks.new("pier").add_lwpolyline(PIER, close=True)
        clip = inverted(space.add_blockref("pier", (5, 0)), [(0, 0), (1, 1)])
        stored = clip.get_spatial_filter()
        stored.set_inverse_insert_matrix(Matrix44.translate(-5, 0, 0))
        record = xclip.get_roundtrip_xrecord(stored)
        corners = [dxftag(10, (4, -1, 0)), dxftag(10, (7, 1, 0))]
        record.set_section("ACAD_INVERTEDCLIP_ROUNDTRIP", corners)

    assert read(draw).box.tolist() == [[5, 1], [6, 3]]


def test_a_clip_that_was_redrawn_by_an_older_program_is_no_longer_inverted(read):
    def draw(document, space):
        document.blocks.new("pier").add_lwpolyline(PIER, close=True)
        clip = inverted(space.add_blockref("pier", (0, 0)), [(-1, -1), (2, 2)])
        clip.get_spatial_filter().set_boundary_vertices([(-1, -1), (2, 1)])

    assert read(draw).box.tolist() == [[0, 0], [1, 1]]


def test_a_rectangular_clip_of_a_turned_block_is_upright_in_the_world(read):
    def draw(document, space):
        hatched(document.blocks.new("wall"), rectangle(-9, -9, 9, 9))
        clip = XClip(space.add_blockref("wall", (0, 0), {"rotation": 30}))
        clip.set_block_clipping_path([(0, 0), (4, 1)])
        clip.get_spatial_filter().set_inverse_insert_matrix(Matrix44.z_rotate(-math.pi / 6))

    found = read(draw)
    assert found.box == pytest.approx(np.array([(0, 0), (4, 1)]))
    assert area(found.strokes[0]) == pytest.approx(4)


def test_blocks_may_nest_to_any_depth(read):
    def draw(document, space):
        document.blocks.new("level 0").add_lwpolyline(PIER, close=True)
        for level in range(1500):
            document.blocks.new(f"level {level + 1}").add_blockref(f"level {level}", (1, 0))
        space.add_blockref("level 1500", (0, 0))

    assert read(draw).box.tolist() == [[1500, 0], [1501, 3]]


def test_a_section_that_stands_up_is_laid_flat_and_its_scatter_is_told(read):
    def draw(_, space):
        along = np.array([0.6, 0.8, 0.0])
        across = np.array([-0.8, 0.6, 0.0])
        offsets = [0.004, -0.004, 0.004, -0.004]
        corners = [
            x * along + offset * across + (500, 700, 50 + y)
            for (x, y), offset in zip(PIER, offsets, strict=True)
        ]
        space.add_polyline3d(corners, close=True)

    found = read(draw)
    assert area(found.strokes[0]) == pytest.approx(3)
    assert "bearing of 36.9°" in found.notes[0]
    assert "at most 0.004 m" in found.notes[0]


def test_a_stray_line_far_above_does_not_stand_a_drawing_up(read):
    def draw(_, space):
        space.add_lwpolyline(PIER, close=True)
        space.add_line((0, 1, 900), (1, 1, 900))

    found = read(draw)
    assert found.box.tolist() == [[0, 0], [1, 3]]
    assert found.notes == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_drawing_saved_by_a_text_editor_is_read(tmp_path, encoding):
    document = ezdxf.new("R2010")
    document.modelspace().add_lwpolyline(PIER, close=True, dxfattribs={"layer": "Gewölbe"})
    file = tmp_path / "drawing.dxf"
    with file.open("w", encoding=encoding) as stream:
        document.write(stream)
    assert read_linework(file).layers == ["Gewölbe"]


def in_each_other(document, space):
    document.blocks.new("a").add_blockref("b", (0, 0))
    document.blocks.new("b").add_blockref("A", (0, 0))
    space.add_blockref("a", (0, 0))


def in_itself(document, space):
    document.blocks.new("a").add_blockref("a", (0, 0))
    space.add_blockref("a", (0, 0))


def vast(document, space):
    document.blocks.new("a").add_line((0, 0), (1, 1))
    space.add_blockref("a", (0, 0)).grid((3000, 3000), (1, 1))


@pytest.mark.parametrize(
    ("draw", "said"),
    [(in_itself, "holds itself"), (in_each_other, "holds itself"), (vast, "100,000 lines")],
)
def test_a_bad_drawing_is_refused_with_its_cause(tmp_path, draw, said):
    with pytest.raises(ModelError, match=said):
        read_linework(saved(tmp_path / "bad.dxf", draw))


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("plan.dxf", "", "it is empty"),
        ("plan.dxf", "AC1032\0\0", "DWG"),
        ("plan.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n", "cut short at line 6"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, capsys, name, data, said):
    (tmp_path / name).write_text(data)
    assert main(["import", str(tmp_path / name), str(tmp_path / "out.toml")]) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out.toml").exists()
