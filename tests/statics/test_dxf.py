import pytest

from app.cli import main
from statics import ModelError
from statics.surveys.reading import read_linework
from tests.drawings import saved


def in_itself(document, space):
    document.blocks.new("a").add_blockref("a", (0, 0))
    space.add_blockref("a", (0, 0))


def vast(document, space):
    document.blocks.new("a").add_line((0, 0), (1, 1))
    space.add_blockref("a", (0, 0)).grid((3000, 3000), (1, 1))


@pytest.mark.parametrize(("draw", "said"), [(in_itself, "holds itself"), (vast, "100,000 lines")])
def test_a_bad_drawing_is_refused_with_its_cause(tmp_path, draw, said):
    with pytest.raises(ModelError, match=said):
        read_linework(saved(tmp_path / "bad.dxf", draw))


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("plan.dxf", "AC1032\0\0", "DWG"),
        ("plan.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n", "cut short at line 6"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, capsys, name, data, said):
    (tmp_path / name).write_text(data)
    assert main(["import", str(tmp_path / name), str(tmp_path / "out.toml")]) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out.toml").exists()
