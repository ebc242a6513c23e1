import math
import socket

import numpy as np
import pytest
import shapely

from statics import ModelError
from statics.editing.surveys.reading import metres_in_unit, read_linework
from statics.editing.surveys.svg import read_svg
from tests import drawings
from thrustline.cli import main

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


# It is 80 wide and 60 high, so its diagonal is 100.
WALL = '<rect x="100" y="20" width="80" height="60" {}/>'
# The corner that a quarter circle of radius 1 takes off a square.
SPANDREL = 1 - math.pi / 4


def bounds(found):
    """The left, top, right and bottom of all but the last stroke, which is a line along y = 100."""
    points = np.concatenate([stroke.points for stroke in found.strokes[:-1]])
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    return left, 100 - top, right, 100 - bottom


def read_with_ground(body):
    """Read a drawing with a line along the foot of its page, from which heights then count."""
    return read(body + '<path d="M0 100h1" stroke="red"/>')


def area_above_ground(found):
    found.strokes.pop()
    return sum(areas(found))


@pytest.mark.parametrize(
    ("clip", "box", "area"),
    [
        ("inset(10px)", (110, 30, 170, 70), 2400),
        ("INSET(10% 25%)", (120, 26, 160, 74), 40 * 48),
        ("inset(0 10px 50%)", (110, 20, 170, 50), 1800),
        ("inset(1px 2px 3px 4px)", (104, 21, 178, 77), 74 * 56),
        ("inset(1em 0.25in -9px)", (124, 36, 156, 80), 32 * 44),
        ("inset(0 calc(100% - 2 * (4px + 6px)) 0 calc(10px / 2))", (105, 20, 120, 80), 900),
        ("inset(10px round 5px)", (110, 30, 170, 70), 2400 - 4 * 25 * SPANDREL),
        ("inset(0 round 50% 0 0 / 10px)", (100, 20, 180, 80), 4800 - 400 * SPANDREL),
        # The radii shrink to 40, which makes a round head.
        ("inset(0 round 99px 99px 0 0)", (100, 20, 180, 80), 1600 + 800 * math.pi),
        ("rect(10px 50% auto 5px)", (105, 30, 140, 80), 35 * 50),
        ("xywh(25% 10px 30px 50%)", (120, 30, 150, 60), 900),
        ("xywh(0 0 20px 20px round 10px)", (100, 20, 120, 40), 100 * math.pi),
        ("circle()", (110, 20, 170, 80), 900 * math.pi),
        # 100 % is 100 / √2, so the square of the radius is 200.
        ("circle(20%)", (125.858, 35.858, 154.142, 64.142), 200 * math.pi),
        ("circle(20px at bottom)", (120, 60, 160, 80), 200 * math.pi),
        ("circle(20px at top right)", (160, 20, 180, 40), 100 * math.pi),
        ("circle(at bottom 10px right 25%)", (150, 60, 170, 80), 100 * math.pi),
        ("circle(closest-side at 15px 50%)", (100, 35, 130, 65), 225 * math.pi),
        # The radius is 80, and it leaves the bottom edge at x = √(80² − 60²).
        (
            "circle(farthest-side at 0 0)",
            (100, 20, 180, 80),
            30 * math.sqrt(2800) + 3200 * math.asin(0.75),
        ),
        ("ellipse()", (100, 20, 180, 80), 1200 * math.pi),
        ("ellipse(25% 50% at left)", (100, 20, 120, 80), 300 * math.pi),
        ("ellipse(closest-side farthest-side at 10px 0)", (100, 20, 120, 80), 300 * math.pi),
        ("polygon(50% 0, 100% 100%, 0 60px)", (100, 20, 180, 80), 2400),
        ("polygon(0 0, 100% 100%, 100% 0, 0 100%)", (100, 20, 180, 80), 2400),
        ("path('M10 10h20V40H10z')", (110, 30, 130, 60), 600),
        # Two squares of 400 that share 100.
        ("path('M0 0h20v20h-20z M10 10h20v20h-20z')", (100, 20, 130, 50), 700),
        ("path(evenodd, 'M0 0h20v20h-20z M10 10h20v20h-20z')", (100, 20, 130, 50), 600),
        ("inset(0 40% 50% 0) view-box", (100, 20, 120, 50), 600),
        ("view-box circle(10px)", (100, 40, 110, 60), 50 * math.pi),
    ],
)
def test_a_css_shape_cuts_a_shape(clip, box, area):
    found = read_with_ground(WALL.format(f'style="clip-path: {clip}"'))
    assert bounds(found) == pytest.approx(box, abs=1e-3)
    assert area_above_ground(found) == pytest.approx(area, rel=2e-4)
    assert found.skipped == {"clipped part of a shape": 1}


@pytest.mark.parametrize(("rule", "area"), [("nonzero", 2400), ("evenodd", 2000)])
def test_a_polygon_that_winds_twice_follows_its_fill_rule(rule, area):
    outer = "0 0, 60px 0, 60px 40px, 0 40px, 0 0"
    inner = "10px 10px, 30px 10px, 30px 30px, 10px 30px, 10px 10px"
    assert sum(areas(read(WALL.format(f'clip-path="polygon({rule}, {outer}, {inner})"')))) == area


@pytest.mark.parametrize(
    ("box", "left"),
    [("", 105), ("stroke-box", 105), ("margin-box", 105), ("fill-box", 110), ("content-box", 110)],
)
def test_a_css_shape_is_measured_from_the_stroke_unless_told_not_to(box, left):
    wall = WALL.format(f'stroke="red" stroke-width="10" clip-path="inset(10px) {box}"')
    assert read(wall).box[0, 0] == pytest.approx(left)


@pytest.mark.parametrize(
    ("path", "more", "top"),
    [
        # Each side rises 4 in 3, so the mitre is 5 / 3 half widths long.
        ("M70 90L100 50L130 90z", "", 50 - 10),
        ("M100 50L130 90L70 90z", "", 50 - 10),
        ("M70 90L100 50L130 90", 'stroke-miterlimit="1.6"', 50 - 3.6),
        ("M70 90L100 50L130 90", 'stroke-linejoin="bevel"', 50 - 3.6),
        ("M70 90L100 50L130 90", 'stroke-linejoin="round"', 50 - 6),
        ("M70 90L100 50", 'stroke-linejoin="round"', 50 - 3.6),
        ("M70 90L100 50", 'stroke-linecap="round"', 50 - 6),
        ("M70 90L100 50", 'stroke-linecap="square"', 50 - 3.6 - 4.8),
    ],
)
def test_the_stroke_box_takes_in_corners_and_ends(path, more, top):
    gable = f'<path d="{path}" stroke="red" stroke-width="12" opacity="0" {more}/>'
    post = '<rect x="95" y="55" width="10" height="30"/>'
    found = read_with_ground(f'<g clip-path="inset(20px 0 0)">{gable}{post}</g>')
    assert bounds(found)[1] == pytest.approx(top + 20, abs=1e-3)


def test_a_box_alone_is_a_clip():
    wall = WALL.format('clip-path="view-box"')
    assert areas(read(f'<svg width="150" overflow="visible">{wall}</svg>')) == [50 * 60]


def test_a_css_shape_on_the_root_is_in_the_pixels_of_the_page():
    page = 'width="400" height="200" viewBox="100 0 200 100" style="clip-path: inset(0 0 0 20px)"'
    assert areas(read(WALL.format(""), page)) == pytest.approx([70 * 60])


@pytest.mark.parametrize("clip", ["inset(60%)", "circle(0)", "polygon(0 0, 9px 9px)"])
def test_a_css_shape_of_no_area_hides_everything(clip):
    found = read(PIER + WALL.format(f'clip-path="{clip}"'))
    assert (areas(found), found.skipped) == ([1200], {"shape hidden by a clip": 1})


@pytest.mark.parametrize(
    "clip",
    [
        "inset()",
        "inset(1px 2px 3px 4px 5px)",
        "inset(1px round)",
        "inset(1px) paper-box",
        "inset(calc(1px / 0))",
        "inset(1px) circle()",
        "circle(1e999px)",
        "circle(-5px)",
        "circle(5px at left right)",
        "ellipse(5px)",
        "rect(0 5px 5px)",
        "xywh(0 0 5px)",
        "polygon()",
        "polygon(0 0, 5px)",
        "path('M0 0h9v')",
        "shape(from 0 0, line to 9px 9px)",
        "url(#lost)",
    ],
)
def test_a_clip_that_cannot_be_read_is_listed_and_cuts_nothing(clip):
    found = read(WALL.format(f'clip-path="{clip}"'))
    assert (areas(found), found.skipped) == ([4800], {"clip that cannot be read": 1})


LEFT_HALF = '<rect width="0.5" height="1" fill="white"/>'
HALVES = (
    f'<clipPath id="c" clipPathUnits="objectBoundingBox">{LEFT_HALF}</clipPath>'
    f'<mask id="m" maskContentUnits="objectBoundingBox">{LEFT_HALF}</mask>'
    '<clipPath id="nothing"/><rect id="far" x="500" width="10" height="10" fill="none"/>'
)
# With the wall it makes a box from x = 100 to 200, whose left half ends at 150 and not 140.
BESIDE = '<rect x="190" y="20" width="10" height="10" {}/>'


@pytest.mark.parametrize(
    "halving", ['clip-path="url(#c)"', 'mask="url(#m)"', 'clip-path="inset(0 50% 0 0) fill-box"']
)
@pytest.mark.parametrize(
    ("other", "right"),
    [
        (BESIDE.format('fill="none"'), 150),
        (BESIDE.format('visibility="hidden"'), 150),
        (f'<g opacity="0">{BESIDE.format("")}</g>', 150),
        (BESIDE.format('clip-path="url(#nothing)"'), 150),
        (BESIDE.format('stroke="red" stroke-width="30"'), 150),
        (f'<svg width="5" height="5">{BESIDE.format("")}</svg>', 150),
        ('<svg x="190" width="10" height="10" viewBox="0 0 1 1"><path d="M0 0h1"/></svg>', 150),
        ('<use href="#far" x="-310"/>', 150),
        ('<image x="190" width="10" height="10"/>', 150),
        # A circle's box is no wider for being turned.
        ('<g transform="rotate(45 190 50)"><circle cx="190" cy="50" r="10"/></g>', 150),
        (BESIDE.format('display="none"'), 140),
        (f'<g display="none">{BESIDE.format("")}</g>', 140),
        (f"<defs>{BESIDE.format('')}</defs>", 140),
        ('<rect x="190" width="10" height="0"/>', 140),
        ('<rect x="190" width="wide" height="10"/>', 140),
    ],
)
def test_the_box_of_a_group_is_that_of_its_geometry(halving, other, right):
    found = read(f"{HALVES}<g {halving}>{WALL.format('')}{other}</g>")
    assert areas(found) == pytest.approx([(right - 100) * 60], rel=1e-5)


def test_measuring_a_group_lists_nothing_twice_but_lists_its_text():
    others = '<use href="#lost"/><path d="M"/><text x="300">Nave</text>'
    clip = 'clipPathUnits="objectBoundingBox"'
    body = f'<clipPath id="c" {clip}>{LEFT_HALF}</clipPath><g clip-path="url(#c)">'
    assert read(f"{body}{WALL.format('')}{others}</g>").skipped == {
        "clipped part of a shape": 1,
        "damaged end of a path": 1,
        "empty shape": 1,
        "link to elsewhere": 1,
        "text": 1,
        "text left out of a bounding box": 1,
    }


def test_a_transform_about_the_fill_box_counts_what_is_unpainted():
    turned = "transform: scaleX(-1); transform-box: fill-box; transform-origin: center"
    unpainted = BESIDE.format('fill="none"')
    found = read(f'<g style="{turned}">{WALL.format("")}{unpainted}</g>')
    assert left_width_height(found) == pytest.approx((120, 80, 60))


@pytest.mark.parametrize(
    ("region", "area"),
    [
        ("", 4800),
        ('x="0.25" width="50%"', 40 * 60),
        ('y="0.5"', 80 * 30),
        ('maskUnits="userSpaceOnUse" x="0" width="55%"', 10 * 60),
    ],
)
def test_a_mask_shows_nothing_outside_its_region(region, area):
    mask = f'<mask id="m" {region}><rect width="200" height="100" fill="white"/></mask>'
    assert areas(read(mask + WALL.format('mask="url(#m)"'))) == pytest.approx([area])


@pytest.mark.parametrize(
    "clip", ['clip-path="url(#c)">' + PIER, ">" + SQUARE.format('clip-path="url(#c)"')]
)
def test_a_clip_that_holds_itself_is_refused(clip):
    with pytest.raises(ModelError, match="holds itself"):
        read(f'<clipPath id="c" {clip}</clipPath>' + WALL.format('clip-path="url(#c)"'))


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
    assert areas(read('<g clip-path="fill-box">' * 150 + PIER + "</g>" * 150)) == [1200]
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
