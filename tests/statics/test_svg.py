import socket

import pytest

from app.cli import main
from statics.surveys.reading import read_linework
from tests import drawings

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
