import math

import numpy as np
import pytest

from statics import ModelError
from statics.editing.surveys.points import read_points
from statics.editing.surveys.reading import read_linework


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n1.5,2.25\n3,0",
        "Survey of 3 May, 2nd bay\n\nName;X [m];Y [m]\nA;0;0\n;;\nB;1,5;2,25\nC;3;0\n",
        "1\t0\t0\n2\t1,5\t2,25\n3\t3\t0\n",
        "y,x\n0,0\n2.25,1.5\n0,3",
        'x,y\n"0","0"\n"1,5","2,25"\n"3","0"',
        "0 0\n1,5  2,25\n3,0 0,0",
        "# x y\n0 0\n1.5 2.25\n3 0",
        "N,X,Z\n1,0,0\n2,1.5,2.25\n3,3,0",
        "x,y,z\n0,0,\n1.5,2.25,\n3,0,",
        "x,y,z\n0,0,7\n1.5,2.25,7\n3,0,7",
        "x,y\nm,m\n0,0\n1.5,2.25\n3,0",
        "101,0,0\n102,1.5,2.25\n103,3,0",
        "Offset,R.L.\n0,0\n1.5,2.25\n3,0",
        'x,note,y\n0,"foot;\nsee 4,5,6\n\n# 7",0\n1.5,12" pipe,2.25\n3,"the ""end""",0',
        '"x\n[m]"\t"y\n[m]"\r\n0\t0\r\n1.5\t2.25\r\n3\t0',
        "id,x,y,z\n7,0,9,0\n8,1.5,9,2.25\n9,3,9,0",
    ],
)
def test_points_are_read_as_people_save_them(text):
    assert read_points(text)[0].tolist() == [[0, 0], [1.5, 2.25], [3, 0]]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("x,y\n1,2\n3,oops", "line 3"),
        ("1\t1,250\n2\t3,500", "could be"),
        ("5,6,7\n8,9,1", "Head the right"),
        ('x,y,note\n1,2,"two\nlines"\n3,oops,', "line 4"),
        ('x,y,note\n1,2,"open\n3,4,\n5,6,', "line 2 opens a quote"),
        ("x [m],y [mm]\n1,2", "one unit"),
        ("Lat,Lon,Height\n51.1,0.2,3", "latitude"),
        ("0 0 0\n4 0 1\n4 4 3\n0 4 0", "Head the right"),
        ("Point no E N H\n1 2 3 4", "more headings"),
        ("x,y\n#DIV/0!,2\n3,4", "line 2"),
        ("x,y\n(1),(2)\n3,4", "line 2"),
        ("x,y\n1 m,2 m\n3 m,4 m", 'line 2: "1 m"'),
        ("hello", "two numbers"),
        ("x,y\nn/a,2\n3,4", "line 2"),
        ("x,y\n1,5,2,5", "line 2"),
        ("x;y\n1 200;5\n12 3456;7", 'line 3: "12 3456"'),
    ],
)
def test_doubtful_points_are_refused(text, said):
    with pytest.raises(ModelError, match=said):
        read_points(text)


OUTLINE = np.array([(0, 0), (2, 0), (2, 3), (0, 3)], dtype=float)


def surveyed(headings, bearing=50.0, scatter=0.0):
    """The outline as numbered points on a grid, each that far to one side of its plane."""
    east = math.sin(math.radians(bearing))
    north = math.cos(math.radians(bearing))
    lines = [headings]
    for number, (along, up) in enumerate(OUTLINE):
        aside = scatter * (-1) ** number
        x = 451000 + along * east + aside * north
        y = 5402000 + along * north - aside * east
        lines.append(f"{101 + number},{x:.6f},{y:.6f},{50 + up}")
    return "\n".join(lines)


def from_corner(points):
    return np.abs(points - points[0])


@pytest.mark.parametrize("bearing", [0, 17, 45, 90, 135, 200, 315])
def test_points_are_laid_in_their_own_plane_at_any_bearing(bearing):
    points, unit, notes = read_points(surveyed("No,E [m],N [m],H [m]", bearing, scatter=0.006))
    assert from_corner(points) == pytest.approx(OUTLINE, abs=1e-5)
    assert unit == 1
    (note,) = notes
    assert "at most 0.006 m" in note
    assert any(f"bearing of {way % 360}.0°" in note for way in (bearing, bearing + 180))


@pytest.mark.parametrize(
    ("headings", "unit"),
    [
        ("", None),
        ("#,E,N,H", None),
        ("Pt,Easting,Northing,Elevation", None),
        ("Pt,EAST,NORTH,Level", None),
        ("Pt,Eastings (m),Northings (m),RL (mAOD)", 1),
        ("Pt,X_coord,Y_coord,Z_coord", None),
        ("Pt,PositionX,PositionY,PositionZ", None),
        ("Pt,Easting in feet,Northing in feet,Reduced Level", 0.3048),
        ("Nr,Rechtswert,Hochwert,Höhe", None),
        ("Pt,Northing,Easting,Ortho. Height", None),
    ],
)
def test_the_usual_headings_are_known(headings, unit):
    found = read_points(surveyed(headings))
    assert from_corner(found.points) == pytest.approx(OUTLINE, abs=1e-5)
    assert found.unit == unit
    assert ("taken as east, north and height" in found.notes[0]) == (headings == "")


def test_the_height_of_a_target_is_no_coordinate():
    text = "E,N,Target height,Level\n0,0,1.3,5\n2,0,1.8,5\n2,0,0.1,8"
    assert read_points(text).points.tolist() == [[0, 5], [2, 5], [2, 8]]


def test_points_far_from_one_plane_are_doubted():
    assert "far from one plane" in read_points(surveyed("No,E,N,H", scatter=0.3)).notes[1]


def test_a_file_of_points_is_one_closed_stroke_with_its_notes(tmp_path):
    file = tmp_path / "pier.TXT"
    file.write_text(surveyed("No,E,N,H", scatter=0.006), encoding="utf-16")
    found = read_linework(file)
    (stroke,) = found.strokes
    assert from_corner(stroke.points) == pytest.approx(OUTLINE[[0, 1, 2, 3, 0]], abs=1e-5)
    assert "at most 0.006 units" in found.notes[0]


def test_a_point_that_is_marked_as_a_comment_is_listed():
    points, _, notes = read_points("no,x,y\n1,0,0\n#2,9,9\n3,3,0")
    assert points.tolist() == [[0, 0], [3, 0]]
    assert "line 3" in notes[0]


def test_a_row_of_totals_is_listed():
    points, _, notes = read_points("no,x,y\n1,1,2\n2,3,4\nTotal,4,6")
    assert points.tolist() == [[1, 2], [3, 4]]
    assert notes == ["Skipped: 1 × row of totals, the first on line 4."]


def test_remarks_in_any_code_page_do_no_harm(tmp_path):
    file = tmp_path / "pier.csv"
    file.write_text("x,y,note\n0,0,основание\n2,0,\n2,3,", encoding="cp1251")
    assert read_linework(file).box.tolist() == [[0, 0], [2, 3]]


def test_heights_under_an_unknown_heading_are_asked_for():
    assert "head it Z" in read_points(surveyed("No,E,N,Korkeus", scatter=0.002)).notes[0]
