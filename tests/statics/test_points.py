import pytest

from statics import ModelError
from statics.surveys.points import read_points


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n1.5,2.25\n3,0",
        "Survey of 3 May, 2nd bay\n\nName;X [m];Y [m]\nA;0;0\n;;\nB;1,5;2,25\nC;3;0\n",
        "1\t0\t0\n2\t1,5\t2,25\n3\t3\t0\n",
        "y,x\n0,0\n2.25,1.5\n0,3",
        'x,y\n"0","0"\n"1,5","2,25"\n"3","0"',
        "0 0\n1,5  2,25\n3,0 0,0",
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
        ("hello", "two numbers"),
        ("x,y\nn/a,2\n3,4", "line 2"),
        ("x,y\n1,5,2,5", "line 2"),
    ],
)
def test_doubtful_points_are_refused(text, said):
    with pytest.raises(ModelError, match=said):
        read_points(text)
