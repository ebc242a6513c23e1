import math
import socket

import numpy as np
import pytest
import shapely

from app.cli import main
from statics import ModelError
from statics.surveys.reading import metres_in_unit, read_linework
from statics.surveys.svg import read_svg
from tests import drawings

PAGE = 'width="200mm" height="100mm" viewBox="0 0 200 100"'
PIER = '<rect x="10" y="20" width="20" height="60"/>'
# A square of area 100, with room for more attributes.
SQUARE = '<rect x="50" y="50" width="10" height="10" {}/>'


def document(body, page=PAGE):
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f"{page}>{body}</svg>"
    )


def read(body, page=PAGE):
    return read_svg(document(body, page).encode())


def areas(found):
    """The area of each ring, negative for a hole."""
    assert all(stroke.is_ring for stroke in found.strokes)
    return [
        shapely.Polygon(stroke.points).area * (-1 if stroke.hole else 1) for stroke in found.strokes
    ]


def left_width_height(found):
    return found.box[0, 0], *np.ptp(found.box, axis=0)


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        ('<circle cx="50" cy="50" r="10"/>', 100 * math.pi),
        ('<ellipse cx="50" cy="50" rx="20" ry="10" transform="skewX(30)"/>', 200 * math.pi),
        ('<rect width="40" height="20" rx="5"/>', 700 + 25 * math.pi),
        ('<rect width="10%" height="10%"/>', 200),
        ('<rect width="0.5in" height="6pt"/>', 48 * 8),
        ('<path d="M10 90a40 40 0 0180 0h-10a30 30 0 00-60 0z"/>', 350 * math.pi),
        ('<path d="M50 10A20 10 90 0 1 50 50"/>', 100 * math.pi),
        ('<path d="M10 50A-1 1 0 0 1 50 50"/>', 200 * math.pi),
        ('<path d="M0 60Q30 0 60 60"/>', 1200),
        ('<path d="M0 60C20 20 40 20 60 60"/>', 1200),
        ('<polyline points="0,0 10,0 10,30 0,30" fill="gray"/>', 300),
    ],
)
def test_a_filled_shape_is_closed_and_has_its_true_area(shape, area):
    assert areas(read(shape)) == pytest.approx([area], rel=2e-4)


def test_lines_that_no_fill_closes_stay_open():
    bent = '<polyline points="0,0 10,0 10,30" fill="none"/>'
    straight = '<path d="M0 0L5 5L9 9"/>'
    found = read(f'<g stroke="black">{bent}{straight}</g>')
    assert [len(stroke.points) for stroke in found.strokes] == [3, 3]


@pytest.mark.parametrize(
    ("inner", "more", "rings"),
    [
        ("v10h10v-10", "", [900, -100]),
        ("h10v10h-10", 'fill-rule="evenodd"', [900, -100]),
        ("h10v10h-10", "", [900]),
        ("h10v10h-10", 'stroke="red"', [900, 100]),
        ("v10h10v-10", 'stroke="red" fill="none"', [900, 100]),
    ],
)
def test_holes_follow_the_fill_rule(inner, more, rings):
    assert areas(read(f'<path d="M0 0h30v30h-30z M10 10{inner}z" {more}/>')) == rings


@pytest.mark.parametrize(
    ("fitting", "place"),
    [
        ("", (30, 20, 60)),
        ('preserveAspectRatio="xMaxYMin"', (50, 20, 60)),
        ('preserveAspectRatio="none"', (10, 60, 60)),
        ('preserveAspectRatio="xMidYMid slice"', (10, 60, 60)),
        ('preserveAspectRatio="xMidYMin slice" overflow="visible"', (10, 60, 180)),
    ],
)
def test_a_symbol_and_a_nested_svg_are_fitted_to_their_frames(fitting, place):
    frame = 'x="10" y="20" width="60" height="60"'
    content = f'viewBox="5 5 10 30" {fitting}><rect x="5" y="5" width="10" height="30"/>'
    symbol = f'<symbol id="s" {content}</symbol><use xlink:href="#s" {frame}/>'
    for body in (symbol, f"<svg {frame} {content}</svg>"):
        assert left_width_height(read(body, 'viewBox="0 0 300 300"')) == pytest.approx(place)


@pytest.mark.parametrize(
    ("attributes", "place"),
    [
        ('transform="translate(5) scale(2 1)"', (105, 20, 10)),
        ('transform="rotate(90 55 60)"', (55, 10, 10)),
        ('style="transform: translateX(10%)"', (70, 10, 10)),
        ('style="transform:scale(2);transform-box:fill-box;transform-origin:center"', (45, 20, 20)),
    ],
)
def test_transforms(attributes, place):
    assert left_width_height(read(SQUARE.format(attributes))) == pytest.approx(place)


@pytest.mark.parametrize(
    ("page", "unit"),
    [
        ('width="400mm" viewBox="0 0 200 100"', 0.002),
        ('height="10cm" viewBox="0 0 200 100"', 0.001),
        ('width="100%" height="1in" viewBox="0,0,200,100"', 0.000254),
        ('width="400mm" height="100mm" viewBox="0 0 200 100"', 0.001),
        ('style="width:100%" width="400mm" viewBox="0 0 200 100"', 0.002),
        ('width="400mm"', 0.0254 / 96),
        ('width="400" viewBox="0 0 200 100"', None),
        ("", None),
    ],
)
def test_the_unit_follows_from_the_page(page, unit):
    found = read(PIER, page)
    assert found.unit == pytest.approx(unit)
    assert areas(found) == pytest.approx([1200])


@pytest.mark.parametrize(("unit", "in_an_inch"), [("pt", 72), ("PX", 96), ("mm", 25.4)])
def test_a_unit_may_be_named(unit, in_an_inch):
    assert metres_in_unit(read(PIER), unit) * in_an_inch == pytest.approx(0.0254)


def test_an_unknown_unit_is_refused_with_the_choices():
    with pytest.raises(ModelError, match=r"“ell” is no unit.*pt or px"):
        metres_in_unit(read(PIER), "ell")


@pytest.mark.parametrize(
    ("clip", "area"),
    [
        ('><rect width="200" height="50"/>', 600),
        ('><rect width="200" height="30"/><rect y="70" width="200" height="30"/>', 400),
        ('transform="scale(1 2)"><rect width="200" height="20" fill="none"/>', 400),
        ('clipPathUnits="objectBoundingBox"><rect width="0.5" height="0.5"/>', 300),
        ('clip-path="url(#left)"><rect width="200" height="50"/>', 150),
        ('><use href="#strip"/>', 300),
        ('><path clip-rule="evenodd" d="M0 0h99v99h-99z M15 30h10v10h-10z"/>', 1100),
    ],
)
def test_a_clip_cuts_a_shape(clip, area):
    left = '<clipPath id="left"><rect id="strip" width="15" height="100"/></clipPath>'
    body = f'<g style="clip-path: url(\'#c\')">{PIER}</g>{left}<clipPath id="c" {clip}</clipPath>'
    found = read(body)
    assert sum(areas(found)) == pytest.approx(area)
    assert found.skipped == {"clipped part of a shape": 1}


def test_a_ring_clipped_to_its_half_is_one_arch():
    ring = "M10 50a40 40 0 0180 0a40 40 0 01-80 0z M20 50a30 30 0 0060 0a30 30 0 00-60 0z"
    clip = '<clipPath id="c"><rect width="200" height="50"/></clipPath>'
    found = read(f'{clip}<path clip-path="url(#c)" d="{ring}"/>')
    assert areas(found) == pytest.approx([350 * math.pi], rel=1e-4)


def test_a_clip_moves_with_its_shape_and_cuts_open_lines():
    clip = '<clipPath id="c"><rect width="10" height="10"/></clipPath>'
    line = '<path d="M0 5H50" stroke="red" clip-path="url(#c)" transform="translate(100)"/>'
    assert left_width_height(read(clip + line)) == (100, 10, 0)


def test_a_mask_shows_what_is_under_its_light_shapes():
    mask = '<rect width="99" height="99" fill="white"/><rect width="99" height="50"/>'
    assert areas(read(f'<mask id="m">{mask}</mask><g mask="url(#m)">{PIER}</g>')) == [600]


def test_what_is_off_the_page_is_cut_and_the_user_is_told():
    found = read('<rect y="90" width="10" height="30"/><rect x="300" width="9" height="9"/>')
    assert areas(found) == [100]
    assert found.skipped == {"shape off the page": 1}
    assert "edge of its page" in found.notes[0]


@pytest.mark.parametrize(
    ("attributes", "sheet", "shows"),
    [
        ('class="a"', ".a {display: none}", False),
        ('class="a" fill="red"', ".a {fill: none}", False),
        ('class="a" style="fill: red"', ".a {fill: none}", True),
        ('class="a" style="fill: red"', ".a {fill: none !important}", False),
        ('class="a" id="b"', "#b {fill: red} .a {fill: none}", True),
        ('class="a b"', ".b {fill: red} .a {fill: none}", False),
        ('class="a"', "g > .a {opacity: 0} .a {opacity: 1}", False),
        ("", "g {visibility: hidden}", False),
        ('visibility="visible"', "g {visibility: hidden}", True),
        ('display="inline"', "g {display: none}", False),
        ("", "@media print { g {display: none} }", True),
        ("", "<![CDATA[ /* old */ @media screen { g {display: none} } ]]>", False),
        ('style="fill: var(--stone)"', ":root {--stone: none}", False),
        ('fill="currentColor"', "g {color: transparent}", False),
    ],
)
def test_a_style_sheet_that_comes_last_follows_the_cascade(attributes, sheet, shows):
    found = read(f"{PIER}<g>{SQUARE.format(attributes)}</g><style>{sheet}</style>")
    assert areas(found) == ([1200, 100] if shows else [1200])
    assert found.skipped.total() == (0 if shows else 1)


@pytest.mark.parametrize(
    ("body", "listed"),
    [
        (SQUARE.format('fill="none"'), {"unpainted shape": 1}),
        (SQUARE.format('fill="#fff0" stroke="red" stroke-width="0"'), {"unpainted shape": 1}),
        (SQUARE.format('fill-opacity="0" stroke="rgba(0,0,0,0)"'), {"unpainted shape": 1}),
        ('<line x2="9" y2="9"/>', {"unpainted shape": 1}),
        ('<path/><path d=""/><path d="M1 1z"/><polygon/><rect/>', {"empty shape": 5}),
        ('<path d="M"/>', {"damaged end of a path": 1, "empty shape": 1}),
        ('<rect width="wide" height="9"/>', {"element with a bad number": 1}),
        ('<rect width="1e999" height="9"/>', {"element with a bad number": 1}),
        (f"<flowRoot><flowRegion>{SQUARE.format('')}</flowRegion></flowRoot>", {"text": 1}),
        (
            SQUARE.format('id="frame"') + '<text style="shape-inside:url(#frame)">Nave</text>',
            {"text frame": 1, "text": 1},
        ),
        (f"<defs>{PIER}</defs><symbol>{PIER}</symbol><marker>{PIER}</marker>", {}),
        ("<style>@import 'other.css';</style>", {"style sheet in another file": 1}),
    ],
)
def test_what_is_no_masonry_is_listed_and_does_no_harm(body, listed):
    found = read(body + PIER)
    assert areas(found) == [1200]
    assert found.skipped == listed


def test_a_switch_draws_its_first_choice_that_a_browser_can():
    body = f'<foreignObject requiredExtensions="editor"/><g>{PIER}</g>{SQUARE.format("")}'
    assert areas(read(f"<switch>{body}</switch>")) == [1200]


@pytest.mark.parametrize(
    "background",
    [
        '<rect width="100%" height="100%" fill="ivory"/>',
        '<rect x="-5" y="-5" width="300" height="300" fill="#222"/>',
        '<path d="M0 0H200V100H0z" fill="white" stroke="black"/>',
        '<rect x="5" y="5" width="150" height="90" fill="white"/>',
    ],
)
def test_a_background_is_no_masonry(background):
    found = read(background + PIER)
    assert areas(found) == [1200]
    assert found.skipped == {"page background": 1}


@pytest.mark.parametrize("joint", ["", '<path d="M10 50h20"/>'])
def test_a_pier_that_fills_its_page_is_no_background(joint):
    found = read(f'<g fill="gray" stroke="black">{PIER}{joint}</g>', 'viewBox="10 20 20 60"')
    assert left_width_height(found) == (0, 20, 60)


def test_a_layer_is_named_by_its_outermost_group():
    label = 'xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:label="North wall"'
    body = f'<g id="layer1" {label}><g id="g7">{PIER}</g></g><g id="roof">{PIER}</g>{PIER}'
    assert read(body).layers == ["0", "North wall", "roof"]


@pytest.mark.parametrize(
    ("declared", "encoding", "name"),
    [
        ("Shift_JIS", "shift_jis", "石壁"),
        ("windows-1251", "cp1251", "Свод"),
        ("UTF-8", "utf-16", "Gewölbe"),
        ("UTF-8", "cp1252", "Gewölbe"),
    ],
)
def test_other_encodings_are_read(declared, encoding, name):
    text = f'\n<?xml version="1.0" encoding="{declared}"?>' + document(f'<g id="{name}">{PIER}</g>')
    assert read_svg(text.encode(encoding)).layers == [name]


def test_deep_groups_are_not_said_to_hold_themselves():
    assert areas(read("<g>" * 100 + PIER + "</g>" * 100)) == [1200]
    with pytest.raises(ModelError, match="deep"):
        read("<g>" * 3000 + PIER + "</g>" * 3000)


BOMB = "".join(f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 10 + "</g>" for i in range(9))


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("plan.svg", drawings.svg()[:-20], "cut short"),
        ("plan.svg", drawings.svg(more='<g id="g0"/>' + BOMB), "100,000 lines"),
        ("plan.svg", drawings.svg(more='<g id="a"><use href="#a"/></g>'), "holds itself"),
        ("plan.svg", '<!DOCTYPE svg [<!ENTITY x SYSTEM "other.txt">]><svg>&x;</svg>', "never read"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, capsys, name, data, said):
    (tmp_path / name).write_text(data)
    assert main(["import", str(tmp_path / name), str(tmp_path / "out.toml")]) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out.toml").exists()


def test_an_svg_reads_nothing_else(tmp_path, monkeypatch):
    (tmp_path / "other.svg").write_text('<svg><rect id="r" width="5" height="5"/></svg>')
    links = f'<use href="{tmp_path}/other.svg#r"/><image href="{tmp_path}/other.svg"/>'
    (tmp_path / "arch.svg").write_text(drawings.svg(more=links))
    monkeypatch.setattr(socket, "socket", None)
    found = read_linework(tmp_path / "arch.svg")
    assert (len(found.strokes), found.skipped) == (1, {"link to elsewhere": 1, "image": 1})
